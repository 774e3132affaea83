//! A wrong answer of the engine, with the program that shows it.

use std::fmt;

/// From worst to least bad.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Flaw {
    /// It is proved, and a run fails.
    FalseProof,
    /// It is refuted, and the witness does not fail.
    FalseAlarm,
    Panic,
    /// A run fails by its own fault, and it is unknown even with the default budget.
    MissedFailure,
}

#[derive(Clone, Debug)]
pub struct Finding {
    pub flaw: Flaw,
    /// The declaration that got the wrong answer.
    pub name: String,
    pub detail: String,
    pub program: String,
}

impl Finding {
    pub fn new(flaw: Flaw, name: &str, detail: String, program: impl Into<String>) -> Finding {
        Finding {
            flaw,
            name: name.to_owned(),
            detail,
            program: program.into(),
        }
    }
}

/// The program, under a comment that says what is wrong.
impl fmt::Display for Finding {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Finding {
            flaw, name, detail, ..
        } = self;
        writeln!(out, "(* {flaw:?} of `{name}`: {detail} *)")?;
        let mut lines = self.program.lines().filter(|line| !line.trim().is_empty());
        lines.try_for_each(|line| writeln!(out, "{line}"))
    }
}
