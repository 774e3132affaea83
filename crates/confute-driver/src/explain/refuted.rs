//! From a witness to a counterexample that the user can run.

use super::describer::{Describer, Tense};
use super::guesses;
use super::judged::{Fallback, Judged};
use super::unknown;
use crate::finding::{COUNTEREXAMPLE, Finding, Note, Rule, TRY_IT};
use crate::guard;
use crate::report::{Counterexample, Declaration, Status};
use crate::text::shell_word;
use confute_core::{Datum, Failure, Fault, FileId, Program, Quarry, StatementId, Witness};
use confute_frontend::Explanation;
use confute_frontend::source::Source;
use confute_frontend::{Item, Kind, Run, Unit};
use confute_interp::{Goal, Outcome, Replay, RunOptions, Target};
use confute_search::{Obstacle, Termination, Unknown, Verdict};
use std::cell::LazyCell;
use std::collections::BTreeMap;
use std::mem::discriminant;
use std::ops::Range;
use std::path::Path;

/// The engine has replayed each witness within its own budget, so this is only a backstop.
const REPLAY_FUEL: u64 = 1 << 32;
/// A candidate call may be wrong, and loop.
const CALL_FUEL: u64 = 50_000_000;
/// Once one candidate has looped, the others probably do too.
const FUEL_AFTER_A_LOOP: u64 = 500_000;

/// The replays of a file's witnesses, by the index of their declaration. An error is a bug in
/// Confute.
#[derive(Default)]
pub struct Refutations(BTreeMap<usize, Result<Replayed, String>>);

struct Replayed {
    statement: StatementId,
    witness: Witness,
    failure: Box<Failure>,
    /// The same, with an answer for each function that the run did not call. It reads better.
    illustrated: Option<(Witness, Box<Failure>)>,
    /// An expression that shows the failure.
    call: Option<String>,
    /// What the next candidate for that may spend.
    fuel: u64,
}

impl Replayed {
    fn of(
        program: &Program,
        termination: &Termination,
        statement: StatementId,
        witness: &Witness,
    ) -> Result<Self, String> {
        let oracle = |call: &Datum| termination.never_returns(call);
        let target = Target::new(program, termination.effects(), statement).with_oracle(&oracle);
        let Replay::Failed(failure) = target.replay(witness, &mut { REPLAY_FUEL }) else {
            return Err("a counterexample did not fail when it was run again".to_owned());
        };
        let illustrated = target.illustrate(witness, &failure, CALL_FUEL);
        Ok(Replayed {
            statement,
            witness: witness.clone(),
            failure,
            illustrated,
            call: None,
            fuel: CALL_FUEL,
        })
    }

    /// Best first.
    fn runs(&self) -> impl Iterator<Item = Run<'_>> {
        let illustrated = self
            .illustrated
            .iter()
            .map(|(witness, failure)| Run { witness, failure });
        illustrated.chain([Run {
            witness: &self.witness,
            failure: &self.failure,
        }])
    }

    fn is_shown_by(
        &mut self,
        program: &Program,
        termination: &Termination,
        call: StatementId,
    ) -> bool {
        let (effects, is_endless) = (
            termination.effects(),
            matches!(self.failure.fault, Fault::Endless(_)),
        );
        let options = RunOptions {
            inputs: &self.failure.inputs,
            fuel: self.fuel,
            cancel: None,
            quarry: if is_endless {
                Quarry::Loop
            } else {
                self.witness.quarry
            },
            oracle: Some(&|call| termination.never_returns(call)),
        };
        let outcome =
            guard::catch(|| confute_interp::run(program, effects, Goal::Value(call), &options));
        if let Ok(Outcome::Limit(_)) = outcome {
            self.fuel = FUEL_AFTER_A_LOOP;
        }
        matches!(outcome, Ok(Outcome::Failed(failure)) if is_alike(&self.failure, &failure))
    }
}

impl Refutations {
    pub fn confirm(unit: &mut dyn Unit, judged: &[Judged]) -> Refutations {
        let termination = LazyCell::new(|| Termination::of(unit.program()));
        let replay = |(index, Judged { item, verdict, .. }): (usize, &Judged)| {
            let Verdict::Refuted(witness) = verdict else {
                return None;
            };
            Some((
                index,
                guard::catch(|| {
                    Replayed::of(unit.program(), &termination, item.statement, witness)
                })
                .flatten(),
            ))
        };
        let mut refutations = Refutations(judged.iter().enumerate().filter_map(replay).collect());
        // The first candidate nearly always serves, and then the others are not loaded.
        refutations.try_calls(unit, 0..1);
        refutations.try_calls(unit, 1..usize::MAX);
        refutations.try_guesses(unit, judged);
        refutations
    }

    pub fn has(&self, index: usize) -> bool {
        self.0.contains_key(&index)
    }

    fn try_guesses(&mut self, unit: &mut dyn Unit, judged: &[Judged]) {
        let is_open = |index: &usize| match (&judged[*index].verdict, self.0.get(index)) {
            (verdict @ Verdict::Unknown(_), _) => Fallback::applies_to(verdict),
            (_, Some(Ok(it))) => it.runs().take(1).any(|run| {
                unit.explain_unrealisable(it.statement, run, it.call.as_deref())
                    .is_some()
            }),
            _ => false,
        };
        let open: Vec<usize> = (0..judged.len())
            .filter(|it| judged[*it].fallback == Fallback::GuessedCalls)
            .filter(is_open)
            .collect();
        let targets: Vec<_> = open.iter().map(|it| judged[*it].item.statement).collect();
        for (index, found) in open.into_iter().zip(guesses::failing_calls(unit, &targets)) {
            let Some(found) = found else {
                continue;
            };
            let replayed = Replayed {
                statement: found.statement,
                witness: Witness::default(),
                failure: found.failure,
                illustrated: None,
                call: Some(found.text),
                fuel: CALL_FUEL,
            };
            self.0.insert(index, Ok(replayed));
        }
    }

    /// All calls are appended before any is run, so that the program is analysed once, and not once
    /// for each.
    fn try_calls(&mut self, unit: &mut dyn Unit, ranks: Range<usize>) {
        let mut pending = Vec::new();
        for replayed in self
            .0
            .values_mut()
            .flatten()
            .filter(|replayed| replayed.call.is_none())
        {
            let candidates = replayed
                .runs()
                .flat_map(|run| unit.candidate_calls(replayed.statement, run));
            let candidates: Vec<String> = candidates.take(ranks.end).skip(ranks.start).collect();
            let append = |call: String| {
                Some((
                    unit.append_expression(Source::new("--eval", call.as_str()))
                        .ok()?,
                    call,
                ))
            };
            pending.push((
                replayed,
                candidates
                    .into_iter()
                    .filter_map(append)
                    .collect::<Vec<_>>(),
            ));
        }
        let termination = LazyCell::new(|| Termination::of(unit.program()));
        for (replayed, calls) in pending {
            let found = calls
                .into_iter()
                .find(|call| replayed.is_shown_by(unit.program(), &termination, call.0));
            replayed.call = found.map(|call| call.1);
        }
    }

    pub fn explain(
        &self,
        unit: &dyn Unit,
        index: usize,
        item: &Item,
        declaration: &mut Declaration,
    ) {
        let Replayed {
            witness,
            failure,
            illustrated,
            call,
            ..
        } = match &self.0[&index] {
            Ok(replayed) => replayed,
            Err(message) => {
                let unknown = Unknown {
                    obstacle: Obstacle::Internal(message.clone()),
                    paths: 0,
                    depth: 0,
                };
                return declaration.settle(Status::Unknown, unknown::finding(unit, item, &unknown));
            }
        };
        let run = illustrated
            .as_ref()
            .map_or(Run { witness, failure }, |(witness, failure)| Run {
                witness,
                failure,
            });
        let describer = Describer {
            unit,
            run,
            subject: format!("`{}`", item.name),
            tense: Tense::Possible,
        };
        let mut finding = describer.finding(Rule::Refuted);
        if !finding
            .labels
            .iter()
            .any(|label| unit.place_or_start(item.span).contains(&label.place))
        {
            finding.label(unit.place(item.name_span), "");
        }
        if let Some(Explanation { reason, help }) =
            unit.explain_unrealisable(item.statement, run, call.as_deref())
        {
            let title = format!("cannot prove `{}`: {reason}", item.name);
            finding = Finding {
                site: finding.site,
                labels: finding.labels,
                notes: finding.notes,
                ..Finding::new(Rule::Unknown, title)
            };
            finding.note_on("help", help);
            return declaration.settle(Status::Unknown, finding);
        }
        let call = call.clone();
        let inputs: Vec<String> = failure.inputs.iter().map(ToString::to_string).collect();
        let mut notes = if call.is_some() {
            Vec::new()
        } else {
            describer.arguments(&item.name)
        };
        notes.extend(describer.choices());
        finding.notes.splice(
            0..0,
            notes.into_iter().map(|text| Note { topic: None, text }),
        );
        let notes = finding.notes.iter().map(ToString::to_string).collect();
        if let Some(call) = &call {
            finding.notes.insert(
                0,
                Note {
                    topic: Some(COUNTEREXAMPLE),
                    text: call.clone(),
                },
            );
            // `confute run` has no limit on its stack.
            command(&unit.root().path, call, &inputs)
                .filter(|_| finding.kind != Kind::DeepStack)
                .into_iter()
                .for_each(|text| finding.note_on(TRY_IT, text));
        }
        if let Some(advice) = unit.advise(item.statement, run) {
            finding.note_on("help", advice);
        }
        declaration.counterexample = Some(Counterexample {
            call,
            inputs,
            notes,
        });
        declaration.settle(Status::Refuted, finding);
    }
}

/// A call that fails for a reason of its own, such as an argument that was printed badly, shows
/// nothing.
fn is_alike(replayed: &Failure, run: &Failure) -> bool {
    // A declaration that only names a built-in function, as `f = modBy` does, has no place of its
    // own in a failure.
    let is_same_place =
        run.place() == replayed.place() || replayed.place().file == FileId::BUILT_IN;
    let is_same_fault = discriminant(&run.fault) == discriminant(&replayed.fault);
    match replayed.fault {
        Fault::Endless(_) | Fault::DeepStack { .. } => is_same_fault,
        _ => run.culprit == replayed.culprit || is_same_place && is_same_fault,
    }
}

fn command(path: &Path, call: &str, inputs: &[String]) -> Option<String> {
    // `<stdin>` and `<repl>` are no files.
    let path = path
        .to_str()
        .filter(|path| !(path.starts_with('<') && path.ends_with('>')))?;
    let path = if path.starts_with('-') {
        format!("./{path}")
    } else {
        path.to_owned()
    };
    let inputs = if inputs.is_empty() {
        String::new()
    } else {
        format!(" --input={}", inputs.join(","))
    };
    Some(format!(
        "confute run {} --eval {}{inputs}",
        shell_word(&path),
        shell_word(call)
    ))
}
