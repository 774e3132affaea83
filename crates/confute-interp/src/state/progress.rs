//! What a run has taken from its witness.

use crate::value::{Identity, Type, Value};
use confute_core::Witness;

/// How much of the witness has been used, and what has been settled about its functions and tokens.
#[derive(Clone, Default)]
pub struct Progress {
    pub next_probe: usize,
    pub inputs_read: usize,
    pub picked: Vec<Value>,
    pub tables: Vec<Table>,
    /// The value of each shared sample that was built.
    pub shared: Vec<(u32, Value)>,
    /// Whether a token is in an abstract type, once that has been asked.
    pub homes: Vec<(u32, Identity, bool)>,
    /// How many arrows and homes were given out.
    pub grants: usize,
    /// How many calls reached a made-up function.
    pub calls: usize,
    /// How many of those calls, inputs and picks could have given something else.
    pub choices: usize,
}

impl Progress {
    pub fn new(witness: &Witness) -> Progress {
        Progress {
            tables: vec![Table::default(); witness.functions.len()],
            ..Progress::default()
        }
    }
}

#[derive(Clone, Default)]
pub struct Table {
    pub arrows: Vec<Type>,
    pub answers: Vec<Answer>,
    /// The entries of the function's sample that calls have taken, oldest first.
    pub used: Vec<usize>,
    /// It has failed a call, which a further arrow might have allowed.
    pub closed: bool,
    /// If it stands for a member of a set: the arguments on which that fails.
    pub refusals: Vec<Value>,
}

#[derive(Clone)]
pub struct Answer {
    pub argument: Value,
    pub result: Value,
    pub entry: usize,
}

/// A sample with a function or a token may join any of several arms of a union, and the witness
/// does not say which. A replay is repeated with each sequence of such decisions.
#[derive(Default)]
pub struct Arms {
    /// Whether to pass over the left arm, at each decision.
    script: Vec<bool>,
    asked: usize,
}

impl Arms {
    pub fn passes_over(&mut self) -> bool {
        if self.asked == self.script.len() {
            self.script.push(false);
        }
        self.asked += 1;
        self.script[self.asked - 1]
    }

    /// The next sequence to try, if any is left.
    pub fn advance(&mut self) -> Option<Arms> {
        let last_taken = self.script.iter().rposition(|passed_over| !passed_over)?;
        Some(Arms {
            script: [&self.script[..last_taken], &[true]].concat(),
            asked: 0,
        })
    }
}
