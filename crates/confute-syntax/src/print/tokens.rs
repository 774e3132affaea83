//! Prints the made-up types of a witness, and the tokens that are their members.

use super::code::{Code, Level};
use super::printer::Printer;
use super::samples::snapshot;
use super::stand_ins::{Familiar, Style, letter};
use confute_core::{Sample, Snapshot};

impl Printer<'_> {
    fn unused_tag(&self, number: usize) -> String {
        let mut unused = (0..)
            .map(letter)
            .filter(|tag| self.unit.program.symbol(tag).is_none());
        unused.nth(number).unwrap_or_default()
    }

    pub(super) fn type_variable(&mut self, index: usize) -> Code {
        let members = self.witness.types.get(index).map_or(&[][..], Vec::as_slice);
        let owns_all = self
            .stand_ins
            .own_tokens
            .get(index)
            .is_none_or(|own| own.len() == members.len());
        match self.stand_ins.style {
            Style::Described => match self.stand_ins.names.get(index).cloned().flatten() {
                Some(name) => Code::atom(name),
                None => self.not_source("<some type>"),
            },
            Style::Familiar(first) if owns_all => match self.stand_ins.familiar(first, index) {
                Familiar::Int => Code::atom("int"),
                Familiar::Bool => Code::atom("bool"),
                Familiar::Unit => Code::atom("unit"),
                Familiar::Tagged(tag) => {
                    Code::new(Level::Open, format!("`{} of int", self.unused_tag(tag)))
                }
            },
            Style::Abstract if owns_all => Code::atom(self.abstract_type(index)),
            _ if self.stand_ins.open_types.contains(&index) => self.not_source("..."),
            _ => {
                self.stand_ins.open_types.push(index);
                let listed = self.listed_type(members);
                self.stand_ins.open_types.pop();
                listed
            }
        }
    }

    fn listed_type(&mut self, members: &[Sample]) -> Code {
        let stands_for_itself = self.unit.dialect.rules().values_are_types && members.len() > 1;
        let mut member = |sample: &Sample| match snapshot(sample) {
            value @ (Snapshot::Scalar(_) | Snapshot::Token(_)) if stands_for_itself => {
                self.value(&value)
            }
            value => Code::atom("singleton").applied_to(self.value(&value)),
        };
        match members {
            [] => Code::atom("bottom"),
            [only] => member(only),
            _ => Code::new(
                Level::Union,
                members
                    .iter()
                    .map(|it| member(it).text)
                    .collect::<Vec<_>>()
                    .join(" \\/ "),
            ),
        }
    }

    fn abstract_type(&mut self, index: usize) -> String {
        let unused = |name: &String| {
            self.unit.lookup(name).is_none() && !name.starts_with(['w', 'x', 'y', 'z'])
        };
        let name = (0..)
            .map(|number| letter(number).to_lowercase())
            .filter(unused)
            .nth(index)
            .unwrap_or_default();
        self.define(&name, "abstract".to_owned());
        name
    }

    pub(super) fn define(&mut self, name: &str, value: String) {
        if self
            .stand_ins
            .definitions
            .iter()
            .all(|definition| definition.0 != name)
        {
            self.stand_ins.definitions.push((name.to_owned(), value));
        }
    }

    pub(super) fn token(&mut self, id: u32) -> Code {
        let (owner, number) = (self.stand_ins.owner(id), self.stand_ins.number(id));
        match (self.stand_ins.style, owner) {
            (Style::Described, _) => self.described_token(owner),
            (Style::Familiar(first), Some((index, position))) => {
                match self.stand_ins.familiar(first, index) {
                    Familiar::Int => Code::atom(position.to_string()),
                    Familiar::Bool => Code::atom((position == 1).to_string()),
                    Familiar::Unit => Code::atom("()"),
                    Familiar::Tagged(tag) => {
                        Code::tagged(&self.unused_tag(tag), Code::atom(position.to_string()))
                    }
                }
            }
            // A token of no type is any value that the program has no test for.
            (Style::Familiar(0) | Style::Numbers, _) => Code::atom(number.to_string()),
            (Style::Familiar(1), None) => Code::atom((number % 2 == 1).to_string()),
            (Style::Familiar(_), None) => Code::atom("()"),
            (Style::Tags, _) => Code::tagged(&self.unused_tag(number), Code::atom("()")),
            (Style::Abstract, _) => {
                let (index, position) = owner.unwrap_or((self.witness.types.len() + number, 0));
                let ty = self.abstract_type(index);
                if self
                    .stand_ins
                    .own_tokens
                    .get(index)
                    .is_none_or(|tokens| tokens.len() == 1)
                {
                    return Code::atom("pick").applied_to(Code::atom(ty));
                }
                let name = format!("{ty}_{}", position + 1);
                self.define(&name, format!("pick {ty}"));
                Code::atom(name)
            }
        }
    }

    fn described_token(&mut self, owner: Option<(usize, usize)>) -> Code {
        let named = owner.and_then(|(index, position)| {
            Some((self.stand_ins.names[index].as_deref()?, position))
        });
        let text = match named {
            Some((name, 0)) => format!("<a member of {name}>"),
            Some((name, 1)) => format!("<another member of {name}>"),
            Some((name, position)) => format!("<member {} of {name}>", position + 1),
            None if owner.is_some_and(|owner| owner.1 > 0) => "<another abstract value>".to_owned(),
            None => "<an abstract value>".to_owned(),
        };
        self.not_source(text)
    }
}
