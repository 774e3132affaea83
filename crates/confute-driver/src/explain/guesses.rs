//! Runs the calls that a front end guesses, for declarations that the search left open.

use crate::guard;
use confute_core::{Effects, Failure, Fault, StatementId};
use confute_frontend::Unit;
use confute_frontend::source::Source;
use confute_interp::{Goal, Outcome, RunOptions};

/// For each run. A failure that a short call shows seldom takes longer.
const FUEL: u64 = 50_000;

/// A call that fails by the fault of the function that it calls.
pub struct FailingCall {
    pub text: String,
    pub statement: StatementId,
    pub failure: Box<Failure>,
}

/// For each target, the first guess that fails. All are appended before any is run, so that the
/// program is analysed once.
pub fn failing_calls(unit: &mut dyn Unit, targets: &[StatementId]) -> Vec<Option<FailingCall>> {
    let mut appended = Vec::new();
    for target in targets {
        let guesses = unit.guess_calls(*target).into_iter();
        let mut append = |text: &str| unit.append_expression(Source::new("--eval", text)).ok();
        let runs =
            guesses.filter_map(|it| Some((append(&it.call)?, append(&it.without_call)?, it.call)));
        appended.push(runs.collect::<Vec<_>>());
    }
    let program = unit.program();
    let effects = std::cell::LazyCell::new(|| Effects::of(program));
    let run = |statement| {
        let options = RunOptions {
            fuel: FUEL,
            ..RunOptions::default()
        };
        guard::catch(|| confute_interp::run(program, &effects, Goal::Value(statement), &options))
    };
    let fails = |(statement, arguments, text)| {
        let Ok(Outcome::Failed(mut failure)) = run(statement) else {
            return None;
        };
        // A failure in the guess's own text is the client's, as when its lambda breaks a contract.
        let own_file = program[statement].span.file;
        let is_to_blame = failure.culprit.is_none_or(|it| it == statement)
            && failure.place().file != own_file
            && !matches!(failure.fault, Fault::Endless(_) | Fault::DeepStack { .. })
            && matches!(run(arguments), Ok(Outcome::Finished(_)));
        // The report shows the call as its counterexample, and not among the places.
        failure.calls.retain(|it| it.file != own_file);
        is_to_blame.then_some(FailingCall {
            text,
            statement,
            failure,
        })
    };
    let first = |runs: Vec<_>| runs.into_iter().find_map(fails);
    appended.into_iter().map(first).collect()
}
