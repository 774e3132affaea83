//! Answers for the made-up functions that gave none, so that a report can print each as a member of its type.

use crate::machine::Context;
use crate::{Replay, Target};
use confute_core::{Failure, Sample, Witness};

/// What the search for all the answers may spend.
const FUEL: u64 = 100_000;
/// How many functions get an answer. An answer may be a new function, without end.
const MAX_FUNCTIONS: usize = 32;

impl Target<'_> {
    /// A witness and its failure that differ from `witness` and `failure` only in what the run never looked at.
    pub fn illustrate(&self, witness: &Witness, failure: &Failure, mut fuel: u64) -> Option<(Witness, Box<Failure>)> {
        failure.made_up_calls.iter().find(|calls| calls.is_empty())?;
        let mut witness = witness.clone();
        for (index, members) in witness.types.iter_mut().enumerate().filter(|(_, members)| members.is_empty()) {
            members.push(Sample::Token { id: u32::MAX - index as u32, home: None });
        }
        let replay = self.replay_then(&witness, &mut fuel, |machine, failure| {
            (machine.fuel, machine.context) = (FUEL, Context::of(machine.context.owner));
            // A function with no answer to find stays as it is.
            (0..MAX_FUNCTIONS).for_each(|index| drop(machine.find_answer(index)));
            failure.made_up_calls = machine.made_up_calls();
        });
        match replay {
            Replay::Failed(again) if again.span == failure.span => Some((witness, again)),
            _ => None,
        }
    }
}
