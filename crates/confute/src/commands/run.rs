//! `confute run`, and the evaluation that the REPL shares with it.

use super::args::RunArgs;
use super::{Exit, tell};
use crate::discover::Input;
use crate::explain;
use crate::frontend::{self, Unit};
use crate::output::terminal::{Stream, inert};
use crate::report::{Finding, Kind};
use crate::source::{Files, Source};
use confute_core::{Diagnostic, Effects, Snapshot};
use confute_interp::{Goal, Limit, Outcome, RunOptions, Stuck};

pub fn main(args: &RunArgs) -> Result<Exit, String> {
    let source = Input::named(&args.file, None).read();
    let source =
        source.map_err(|reason| format!("cannot read {}: {reason}", args.file.display()))?;
    let unit = &mut *frontend::load(source, &Files::default());
    let goal = match &args.eval {
        _ if !unit.errors().is_empty() => Err(unit.errors().to_vec()),
        Some(text) => unit
            .append_expression(Source::new("--eval", text.as_str()))
            .map(Goal::Value),
        None => Ok(Goal::All),
    };
    let goal = match goal {
        Ok(goal) => goal,
        Err(errors) => {
            tell_errors(Stream::Err, unit, &errors);
            return Ok(Exit::Error);
        }
    };
    match evaluate(
        unit,
        goal,
        &RunOptions {
            inputs: &args.input.0,
            ..RunOptions::default()
        },
    ) {
        Ok(_) if goal == Goal::All => Ok(Exit::Success),
        Ok(value) => {
            Stream::Out.write(&format!("{}\n", inert(&unit.show_value(&value, None))));
            Ok(Exit::Success)
        }
        Err(finding) => {
            tell(Stream::Err, &finding);
            Ok(match finding.kind {
                Kind::Failed => Exit::Failure,
                Kind::Ended => Exit::Success,
                _ => Exit::Error,
            })
        }
    }
}

pub fn tell_errors(stream: Stream, unit: &dyn Unit, errors: &[Diagnostic]) {
    errors
        .iter()
        .for_each(|error| tell(stream, &unit.finding(error)));
}

/// The value of `goal`, or why there is none.
pub fn evaluate(
    unit: &dyn Unit,
    goal: Goal,
    options: &RunOptions,
) -> Result<Snapshot, Box<Finding>> {
    let at = |kind, title: &str, span| {
        let mut finding = Finding::new(kind, title);
        finding.label(unit.place(span), "");
        finding
    };
    let error = |title: String| Finding::new(Kind::Error, title);
    Err(Box::new(
        match confute_interp::run(unit.program(), &Effects::of(unit.program()), goal, options) {
            Outcome::Finished(value) => return Ok(value),
            Outcome::NotSubtype(value) => {
                let title = format!(
                    "{} is in the first type, and not in the second",
                    unit.show_value(&value, None)
                );
                Finding::new(Kind::Ended, title)
            }
            Outcome::Failed(failure) => explain::of_run(unit, &failure),
            Outcome::Assumed(span) => at(
                Kind::Ended,
                "the run ended at an `assume` that is false",
                span,
            ),
            Outcome::Stuck(Stuck::NoMember, span) => at(
                Kind::Ended,
                "the run ended: no member of this type was found",
                span,
            ),
            Outcome::Stuck(Stuck::Undecidable, span) => {
                at(Kind::Error, "a run cannot decide this test", span)
            }
            Outcome::Opaque(name) => error(format!(
                "the run needs `{}`, whose code Confute cannot see",
                unit.program().name(name)
            )),
            Outcome::Limit(Limit::Cancelled) => error("interrupted".to_owned()),
            Outcome::Limit(Limit::Fuel) => error("the run took too many steps".to_owned()),
            Outcome::Limit(Limit::Memory) => {
                error("the run met the memory limit; is a recursion endless?".to_owned())
            }
            Outcome::Limit(Limit::Size) => {
                error("the run met the limit on the size of an integer or a string".to_owned())
            }
        },
    ))
}
