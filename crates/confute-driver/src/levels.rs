//! The levels that a user gives to kinds of finding.

use crate::finding::{Finding, Level, Rule};
use confute_frontend::Kind;
use serde::Deserialize;
use std::str::FromStr;

/// Some kinds of finding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(try_from = "String")]
pub enum Selector {
    Refuted,
    Kind(Kind),
}

impl Selector {
    pub fn all() -> impl Iterator<Item = Selector> {
        [Selector::Refuted]
            .into_iter()
            .chain(Kind::ADJUSTABLE.iter().copied().map(Selector::Kind))
    }

    pub fn name(self) -> &'static str {
        match self {
            Selector::Refuted => Rule::Refuted.id(),
            Selector::Kind(kind) => kind.name(),
        }
    }

    pub fn selects(self, finding: &Finding) -> bool {
        match self {
            Selector::Refuted => finding.rule == Rule::Refuted,
            Selector::Kind(kind) => finding.kind == kind,
        }
    }
}

impl FromStr for Selector {
    type Err = String;

    fn from_str(name: &str) -> Result<Selector, String> {
        Selector::all().find(|it| it.name() == name).ok_or_else(|| {
            let names: Vec<&str> = Selector::all().map(Selector::name).collect();
            format!(
                "`{name}` is not a kind of finding; the kinds are {}",
                names.join(", ")
            )
        })
    }
}

impl TryFrom<String> for Selector {
    type Error = String;

    fn try_from(name: String) -> Result<Selector, String> {
        name.parse()
    }
}

#[derive(Clone, Debug, Default)]
pub struct Levels {
    pub allow: Vec<Selector>,
    pub warn: Vec<Selector>,
    pub deny: Vec<Selector>,
}

impl Levels {
    /// The level that is given to this kind by name.
    pub fn of_kind(&self, kind: Kind) -> Option<Level> {
        self.of(&Finding {
            kind,
            ..Finding::new(Rule::Suspect, "")
        })
    }

    /// A kind wins over `refuted`, and then the strictest level does.
    pub fn of(&self, finding: &Finding) -> Option<Level> {
        let lists = [
            (Level::Allow, &self.allow),
            (Level::Warn, &self.warn),
            (Level::Deny, &self.deny),
        ];
        let given = lists
            .into_iter()
            .flat_map(|(level, list)| list.iter().map(move |it| (*it, level)));
        let matching = given.filter(|(selector, _)| selector.selects(finding));
        let (_, level) =
            matching.max_by_key(|(selector, level)| (*selector != Selector::Refuted, *level))?;
        Some(level)
    }
}
