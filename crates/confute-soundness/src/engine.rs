//! The engine under test, and its answers as plain data that a test can also make up.

use confute_core::{Program, StatementId, Witness};
use confute_search::{Obstacle, Options};
use std::panic::{AssertUnwindSafe, catch_unwind};

#[derive(Clone, Debug, PartialEq)]
pub enum Verdict {
    Proved(Rules),
    Refuted(Box<Witness>),
    /// With what stopped the proof.
    Unknown(String),
    /// A panic or an internal error, with its message.
    Crashed(String),
}

/// The rules that a proof used.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rules {
    pub induction: bool,
    pub inference: bool,
    pub lemmas: bool,
}

/// Gives a verdict for each target, in order.
#[derive(Clone, Copy)]
pub struct Engine(pub fn(&Program, &[StatementId], &Options) -> Vec<Verdict>);

impl Default for Engine {
    fn default() -> Self {
        Engine(|program, targets, options| {
            let report = confute_search::check(program, targets, options);
            report.verdicts.into_iter().map(Verdict::from).collect()
        })
    }
}

impl Engine {
    /// A panic costs the verdicts of all the targets.
    pub fn check(
        self,
        program: &Program,
        targets: &[StatementId],
        options: &Options,
    ) -> Vec<Verdict> {
        let verdicts = catch_unwind(AssertUnwindSafe(|| self.0(program, targets, options)));
        verdicts.unwrap_or_else(|panic| {
            let message = match panic.downcast_ref::<String>() {
                Some(message) => message.as_str(),
                None => panic.downcast_ref::<&str>().copied().unwrap_or_default(),
            };
            vec![Verdict::Crashed(message.to_owned()); targets.len()]
        })
    }

    /// Tries every proof rule with the search for failures off, as a quick refutation would hide a
    /// false proof.
    pub fn prove(self, program: &Program, target: StatementId) -> Verdict {
        let options = Options {
            proofs_only: true,
            ..Options::default()
        };
        self.check(program, &[target], &options).remove(0)
    }
}

impl From<confute_search::Verdict> for Verdict {
    fn from(verdict: confute_search::Verdict) -> Verdict {
        match verdict {
            confute_search::Verdict::Proved(proof) => Verdict::Proved(Rules {
                induction: proof.by_induction(),
                inference: proof.by_inference(),
                lemmas: !proof.lemmas().is_empty(),
            }),
            confute_search::Verdict::Refuted(witness) => Verdict::Refuted(witness),
            confute_search::Verdict::Unknown(unknown) => match unknown.obstacle {
                Obstacle::Internal(message) => Verdict::Crashed(message),
                obstacle => Verdict::Unknown(format!("{obstacle:?}")),
            },
        }
    }
}
