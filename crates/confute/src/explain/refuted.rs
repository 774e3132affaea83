//! From a witness to a counterexample that the user can run.

use super::failure::{Teller, Tense};
use super::{Judged, unknown};
use crate::frontend::{Item, Run, Unit};
use crate::guard;
use crate::output::terminal::shell_word;
use crate::report::{Counterexample, Declaration, Finding, Kind, Note, Status, TRY_IT};
use crate::source::Source;
use confute_core::{Effects, Failure, StatementId, Witness};
use confute_engine::{Obstacle, Unknown, Verdict};
use confute_interp::{Goal, Outcome, Replay, RunOptions, Target};
use rustc_hash::FxHashMap;
use std::mem::discriminant;
use std::path::Path;

/// The engine has replayed each witness within its own budget, so this is only a backstop.
const REPLAY_FUEL: u64 = 1 << 32;
/// A candidate call may be wrong, and loop.
const CALL_FUEL: u64 = 50_000_000;

/// The replays of a file's witnesses, by the index of their declaration. An error is a bug in Confute.
#[derive(Default)]
pub struct Refutations(FxHashMap<usize, Result<Replayed, String>>);

struct Replayed {
    failure: Box<Failure>,
    /// The same, with an answer for each function that the run did not call. It reads better.
    illustrated: Option<(Witness, Box<Failure>)>,
    /// Expressions that may show the failure. In the end, only the first that does.
    calls: Vec<(String, StatementId)>,
}

impl Replayed {
    fn of(target: &Target, witness: &Witness) -> Result<Replayed, String> {
        let Replay::Failed(failure) = target.replay(witness, &mut { REPLAY_FUEL }) else {
            return Err("a counterexample did not fail when it was run again".to_owned());
        };
        Ok(Replayed { illustrated: target.illustrate(witness, &failure, CALL_FUEL), failure, calls: Vec::new() })
    }

    /// Best first.
    fn runs<'a>(&'a self, witness: &'a Witness) -> impl Iterator<Item = Run<'a>> {
        let illustrated = self.illustrated.iter().map(|(witness, failure)| Run { witness, failure });
        illustrated.chain([Run { witness, failure: &self.failure }])
    }
}

impl Refutations {
    /// All calls are appended before any is run, so that the program is analysed twice, and not once for each.
    pub fn confirm(unit: &mut dyn Unit, judged: &[Judged]) -> Refutations {
        let mut witnesses = judged.iter().enumerate().filter_map(|(index, judged)| match &judged.verdict {
            Verdict::Refuted(witness) => Some((index, judged.item.statement, &**witness)),
            _ => None,
        });
        let Some(first) = witnesses.next() else { return Refutations::default() };
        let effects = Effects::of(unit.program());
        let replay = |(index, statement, witness): (usize, StatementId, &Witness)| {
            let target = Target::new(unit.program(), &effects, statement);
            (index, guard::catch(|| Replayed::of(&target, witness)).flatten())
        };
        let mut replays: FxHashMap<_, _> = [first].into_iter().chain(witnesses).map(replay).collect();
        for (index, Judged { item, verdict }) in judged.iter().enumerate() {
            if let (Some(Ok(replayed)), Verdict::Refuted(witness)) = (replays.get_mut(&index), verdict) {
                let calls: Vec<String> =
                    replayed.runs(witness).flat_map(|run| unit.candidate_calls(item.statement, run)).collect();
                for call in calls {
                    let appended = unit.append_expression(Source::new("--eval", call.as_str()));
                    replayed.calls.extend(appended.ok().map(|statement| (call, statement)));
                }
            }
        }
        let effects = Effects::of(unit.program());
        for Replayed { failure, calls, .. } in replays.values_mut().flatten() {
            let options = RunOptions { inputs: &failure.inputs, fuel: CALL_FUEL, cancel: None };
            let run = |statement| confute_interp::run(unit.program(), &effects, Goal::Value(statement), &options);
            let shows = |call: &(String, StatementId)| match guard::catch(|| run(call.1)) {
                Ok(Outcome::Failed(other)) => is_alike(failure, &other),
                _ => false,
            };
            *calls = Vec::from_iter(std::mem::take(calls).into_iter().find(shows));
        }
        Refutations(replays)
    }

    pub fn explain(
        &self,
        unit: &dyn Unit,
        index: usize,
        item: &Item,
        witness: &Witness,
        declaration: &mut Declaration,
    ) {
        let Replayed { failure, illustrated, calls } = match &self.0[&index] {
            Ok(replayed) => replayed,
            Err(message) => {
                let unknown = Unknown { obstacle: Obstacle::Internal(message.clone()), paths: 0, depth: 0 };
                return declaration.settle(Status::Unknown, unknown::finding(unit, item, &unknown));
            }
        };
        let run = illustrated.as_ref().map_or(Run { witness, failure }, |(witness, failure)| Run { witness, failure });
        let teller = Teller { unit, run, subject: format!("`{}`", item.name), tense: Tense::Possible };
        let mut finding = teller.finding(Kind::Refuted);
        if !finding.labels.iter().any(|label| unit.place_or_start(item.span).contains(&label.place)) {
            finding.label(unit.place(item.name_span), "");
        }
        if let Some((reason, help)) = unit.objection(item.statement, run) {
            let title = format!("cannot prove `{}`: {reason}", item.name);
            finding = Finding { kind: Kind::Unknown, title, ..finding };
            finding.note_on("help", help);
            return declaration.settle(Status::Unknown, finding);
        }
        let call = calls.first().map(|call| call.0.clone());
        let inputs: Vec<String> = failure.inputs.iter().map(ToString::to_string).collect();
        let mut notes = if call.is_some() { Vec::new() } else { teller.arguments(&item.name) };
        notes.extend(teller.choices());
        finding.notes.splice(0..0, notes.into_iter().map(|text| Note { topic: None, text }));
        let notes = finding.notes.iter().map(ToString::to_string).collect();
        if let Some(call) = &call {
            finding.notes.insert(0, Note { topic: Some("counterexample"), text: call.clone() });
            command(&unit.root().path, call, &inputs).into_iter().for_each(|text| finding.note_on(TRY_IT, text));
        }
        declaration.counterexample = Some(Counterexample { call, inputs, notes });
        declaration.settle(Status::Refuted, finding);
    }
}

/// A call that fails for a reason of its own, such as an argument that was printed badly, shows nothing.
fn is_alike(replayed: &Failure, run: &Failure) -> bool {
    run.culprit == replayed.culprit
        || run.place() == replayed.place() && discriminant(&run.fault) == discriminant(&replayed.fault)
}

fn command(path: &Path, call: &str, inputs: &[String]) -> Option<String> {
    // `<stdin>` and `<repl>` are no files.
    let path = path.to_str().filter(|path| !(path.starts_with('<') && path.ends_with('>')))?;
    let path = if path.starts_with('-') { format!("./{path}") } else { path.to_owned() };
    let inputs = if inputs.is_empty() { String::new() } else { format!(" --input={}", inputs.join(",")) };
    Some(format!("confute run {} --eval {}{inputs}", shell_word(&path), shell_word(call)))
}
