//! What is printed for the made-up types of a witness, and for the tokens that are their members.

use super::samples::snapshot;
use super::{Code, Level, Printer};
use crate::Unit;
use confute_core::{Expr, Family, Sample, Snapshot, TypeExpr, Witness};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Style {
    /// In words, by the names of the program's type parameters.
    Described,
    /// Each type is another of `int`, `bool` and `unit`. The number says with which to begin.
    Familiar(usize),
    /// Tokens are integers, and each type has just the members that the witness gives it.
    Numbers,
    /// The same, with tags that the program does not know.
    Tags,
    /// Each type is `abstract`, and its members are picked.
    Abstract,
}

impl Style {
    /// Best first.
    pub const OF_CALLS: [Style; 6] = [
        Style::Familiar(0),
        Style::Familiar(1),
        Style::Familiar(2),
        Style::Numbers,
        Style::Tags,
        Style::Abstract,
    ];
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Familiar {
    Int,
    Bool,
    Unit,
    /// Integers under the n-th unused tag.
    Tagged(usize),
}

pub(super) struct StandIns {
    style: Style,
    /// The tokens of each type that no earlier type has.
    own_tokens: Vec<Vec<u32>>,
    /// For each type, the parameter for which it is offered.
    names: Vec<Option<String>>,
    /// Tokens, in the order in which they were printed.
    seen: Vec<u32>,
    /// The `let`s that must stand before the printed text.
    definitions: Vec<(String, String)>,
    open_types: Vec<usize>,
}

impl StandIns {
    pub fn new(unit: &Unit, witness: &Witness, style: Style) -> StandIns {
        let mut taken = rustc_hash::FxHashSet::default();
        let mut own = |members: &Vec<Sample>| {
            let tokens = members.iter().filter_map(|it| {
                if let Sample::Token { id, .. } = it {
                    Some(*id)
                } else {
                    None
                }
            });
            tokens.filter(|id| taken.insert(*id)).collect()
        };
        let own_tokens = witness.types.iter().map(&mut own).collect();
        let names = (0..witness.types.len())
            .map(|index| parameter_name(unit, witness, index))
            .collect();
        StandIns {
            style,
            own_tokens,
            names,
            seen: Vec::new(),
            definitions: Vec::new(),
            open_types: Vec::new(),
        }
    }

    /// Puts the definitions that `code` needs before it.
    pub fn define_in(&self, code: Code) -> String {
        let definitions = self
            .definitions
            .iter()
            .map(|(name, value)| format!("let {name} = {value} in "));
        definitions.chain([code.text]).collect()
    }

    pub fn is_owned(&self, id: u32) -> bool {
        self.owner(id).is_some()
    }

    /// The type that owns a token, and which of its tokens it is.
    fn owner(&self, id: u32) -> Option<(usize, usize)> {
        let position = |tokens: &Vec<u32>| tokens.iter().position(|token| *token == id);
        self.own_tokens
            .iter()
            .enumerate()
            .find_map(|(index, tokens)| Some((index, position(tokens)?)))
    }

    fn familiar(&self, first: usize, index: usize) -> Familiar {
        let tokens = self.own_tokens.get(index).map_or(0, Vec::len);
        match (first + index) % 3 {
            _ if index >= 3 => Familiar::Tagged(index),
            0 => Familiar::Int,
            1 if tokens <= 2 => Familiar::Bool,
            2 if tokens <= 1 => Familiar::Unit,
            _ => Familiar::Tagged(index),
        }
    }

    fn number(&mut self, id: u32) -> usize {
        self.seen
            .iter()
            .position(|seen| *seen == id)
            .unwrap_or_else(|| {
                self.seen.push(id);
                self.seen.len() - 1
            })
    }
}

/// The name of the parameter, or the path such as `M.t` from one, whose sample is this type.
fn parameter_name(unit: &Unit, witness: &Witness, index: usize) -> Option<String> {
    let program = &unit.program;
    witness.probes.iter().find_map(|probe| {
        let parameter = match program.exprs().get(probe.site.0 as usize)? {
            Expr::Type(TypeExpr::Arrow {
                codomain: Family::Dependent(family),
                ..
            }) => match &program[*family] {
                Expr::Lambda(lambda) => program.name(lambda.params[0]?),
                _ => return None,
            },
            _ => return None,
        };
        match &probe.value {
            Sample::Type(found) if *found == index => Some(parameter.to_owned()),
            Sample::Record(_, fields) => {
                let field = fields
                    .iter()
                    .find(|field| matches!(field.1, Sample::Type(found) if found == index))?;
                Some(format!("{parameter}.{}", program.name(field.0)))
            }
            _ => None,
        }
    })
}

/// `A` to `Z`, then `A2` and so on.
fn letter(number: usize) -> String {
    let letter = char::from(b'A' + (number % 26) as u8);
    if number < 26 {
        letter.to_string()
    } else {
        format!("{letter}{}", number / 26 + 1)
    }
}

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

    fn define(&mut self, name: &str, value: String) {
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
