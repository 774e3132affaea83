//! Runs a program on the reference interpreter, and puts the outcome into words.

use crate::explain;
use crate::finding::{Finding, Rule};
use confute_core::{Quarry, Snapshot};
use confute_frontend::Unit;
use confute_interp::{Goal, Limit, Outcome, RunOptions, Stuck};
use confute_search::Termination;

/// The value of `goal`, or why there is none.
pub fn evaluate(
    unit: &dyn Unit,
    goal: Goal,
    options: &RunOptions,
) -> Result<Snapshot, Box<Finding>> {
    let at = |rule, title: &str, span| {
        let mut finding = Finding::new(rule, title);
        finding.label(unit.place(span), "");
        finding
    };
    let error = |title: String| Finding::new(Rule::Error, title);
    let (program, termination) = (unit.program(), Termination::of(unit.program()));
    let options = RunOptions {
        quarry: if program.accepts_endless_predicates {
            Quarry::Failure
        } else {
            Quarry::Loop
        },
        oracle: Some(&|call| termination.never_returns(call)),
        ..*options
    };
    Err(Box::new(
        match confute_interp::run(program, termination.effects(), goal, &options) {
            Outcome::Finished(value) => return Ok(value),
            Outcome::NotSubtype(value) => {
                let title = format!(
                    "{} is in the first type, and not in the second",
                    unit.show_value(&value, None)
                );
                Finding::new(Rule::Ended, title)
            }
            Outcome::Failed(failure) => explain::of_run(unit, &failure),
            Outcome::Assumed(span) => at(
                Rule::Ended,
                "the run ended at an `assume` that is false",
                span,
            ),
            Outcome::Stuck(Stuck::NoMember, span) => at(
                Rule::Ended,
                "the run ended: no member of this type was found",
                span,
            ),
            Outcome::Stuck(Stuck::Undecidable, span) => {
                at(Rule::Error, "a run cannot decide this test", span)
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
