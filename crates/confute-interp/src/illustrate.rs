//! What a report needs to print each made-up function as source: an answer for one that gave none,
//! and a test for one that told functions apart.

use crate::machine::{Context, Machine, Run};
use crate::value::Value;
use crate::{Replay, Target};
use confute_core::{Failure, Sample, Snapshot, Witness};

/// What the search for all the answers may spend.
const FUEL: u64 = 100_000;
/// How many functions get an answer. An answer may be a new function, without end.
const MAX_FUNCTIONS: usize = 32;
/// On how many arguments two functions are compared.
const MAX_POINTS: usize = 8;
const MAX_CURRIED: usize = 3;

impl Target<'_> {
    /// A witness and its failure that differ from `witness` and `failure` only in what the run
    /// never looked at.
    pub fn illustrate(
        &self,
        witness: &Witness,
        failure: &Failure,
        mut fuel: u64,
    ) -> Option<(Witness, Box<Failure>)> {
        failure
            .made_up_calls
            .iter()
            .find(|calls| calls.is_empty() || tells_functions_apart(calls))?;
        let mut witness = witness.clone();
        for (index, members) in witness
            .types
            .iter_mut()
            .enumerate()
            .filter(|(_, members)| members.is_empty())
        {
            members.push(Sample::Token {
                id: u32::MAX - index as u32,
                home: None,
            });
        }
        let replay = self.replay_then(&witness, &mut fuel, |machine, failure| {
            (machine.fuel, machine.context) = (FUEL, Context::of(machine.context.owner));
            // A function with no answer to find stays as it is.
            (0..MAX_FUNCTIONS).for_each(|index| drop(machine.find_answer(index)));
            failure.made_up_calls = machine.made_up_calls();
            for (index, calls) in failure.made_up_calls.iter_mut().enumerate() {
                if tells_functions_apart(calls) {
                    machine.sketch_arguments(index, calls);
                }
            }
        });
        match replay {
            Replay::Failed(again) if again.span == failure.span => Some((witness, again)),
            _ => None,
        }
    }
}

fn tells_functions_apart(calls: &[(Snapshot, Snapshot)]) -> bool {
    calls
        .iter()
        .all(|call| matches!(call.0, Snapshot::Function { .. } | Snapshot::MadeUp(_)))
        && calls.iter().any(|call| call.1 != calls[0].1)
}

impl Machine<'_> {
    /// Replaces each argument by what it gives on one point, if there is a point that explains the
    /// different answers.
    fn sketch_arguments(&mut self, made_up: usize, calls: &mut [(Snapshot, Snapshot)]) {
        let answers = self.progress.tables[made_up]
            .answers
            .iter()
            .take(calls.len());
        let arguments: Vec<Value> = answers.map(|answer| answer.argument.clone()).collect();
        let hints = self
            .witness
            .functions
            .get(made_up)
            .map_or(Vec::new(), |function| function.experiments.concat());
        if let Ok(Some(sketches)) = self.sketches(&arguments, calls, &hints, MAX_CURRIED) {
            calls
                .iter_mut()
                .zip(sketches)
                .for_each(|(call, sketch)| call.0 = sketch);
        }
    }

    /// Copies of `values` that differ wherever the answers of `calls` do.
    fn sketches(
        &mut self,
        values: &[Value],
        calls: &[(Snapshot, Snapshot)],
        hints: &[Sample],
        depth: usize,
    ) -> Run<Option<Vec<Snapshot>>> {
        if !values
            .iter()
            .any(|value| matches!(value, Value::Function(_)))
        {
            let copies: Vec<Snapshot> = values.iter().map(|value| self.snapshot(value)).collect();
            let rows = || copies.iter().zip(calls);
            return Ok(rows()
                .all(|a| rows().all(|b| a.0 != b.0 || a.1.1 == b.1.1))
                .then_some(copies));
        }
        let Some(domain) = self.domains(&values[0]).pop().filter(|_| depth > 0) else {
            return Ok(None);
        };
        let mut found = None;
        let mut explains = |machine: &mut Self, point: &Value| {
            let outcomes = values
                .iter()
                .map(|it| machine.call(it, point.clone()))
                .collect::<Run<Vec<_>>>()?;
            let copies = machine.sketches(&outcomes, calls, hints, depth - 1)?;
            let sketch = |outcome| Snapshot::Sketch(vec![(machine.snapshot(point), Some(outcome))]);
            found = copies.map(|copies| copies.into_iter().map(sketch).collect());
            Ok(found.is_some())
        };
        for hint in hints {
            if let Some(point) = self.try_admit(hint, std::slice::from_ref(&domain))?
                && explains(self, &point)?
            {
                return Ok(found);
            }
        }
        self.find_member(&domain, MAX_POINTS, explains)?;
        Ok(found)
    }
}
