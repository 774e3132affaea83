//! What is printed for the made-up types of a witness, and for the tokens that are their members.

use super::code::Code;
use crate::unit::Unit;
use confute_core::{Expr, Family, Sample, TypeExpr, Witness};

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
pub(super) enum Familiar {
    Int,
    Bool,
    Unit,
    /// Integers under the n-th unused tag.
    Tagged(usize),
}

pub(super) struct StandIns {
    pub style: Style,
    /// The tokens of each type that no earlier type has.
    pub own_tokens: Vec<Vec<u32>>,
    /// For each type, the parameter for which it is offered.
    pub names: Vec<Option<String>>,
    /// Tokens, in the order in which they were printed.
    pub seen: Vec<u32>,
    /// The `let`s that must stand before the printed text.
    pub definitions: Vec<(String, String)>,
    pub open_types: Vec<usize>,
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
    pub fn owner(&self, id: u32) -> Option<(usize, usize)> {
        let position = |tokens: &Vec<u32>| tokens.iter().position(|token| *token == id);
        self.own_tokens
            .iter()
            .enumerate()
            .find_map(|(index, tokens)| Some((index, position(tokens)?)))
    }

    pub fn familiar(&self, first: usize, index: usize) -> Familiar {
        let tokens = self.own_tokens.get(index).map_or(0, Vec::len);
        match (first + index) % 3 {
            _ if index >= 3 => Familiar::Tagged(index),
            0 => Familiar::Int,
            1 if tokens <= 2 => Familiar::Bool,
            2 if tokens <= 1 => Familiar::Unit,
            _ => Familiar::Tagged(index),
        }
    }

    pub fn number(&mut self, id: u32) -> usize {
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
pub(super) fn letter(number: usize) -> String {
    let letter = char::from(b'A' + (number % 26) as u8);
    if number < 26 {
        letter.to_string()
    } else {
        format!("{letter}{}", number / 26 + 1)
    }
}
