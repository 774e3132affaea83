//! An `unknown`: what stopped the proof, what was covered, and what might help.

use super::quote::{quote, statement_name};
use crate::finding::{Finding, Rule};
use crate::text::count;
use confute_core::Statement;
use confute_frontend::Explanation;
use confute_frontend::{Item, Unit};
use confute_search::{Obstacle, Unknown};

const MAY_FAIL: &str = "a failure here is not ruled out";

pub fn finding(unit: &dyn Unit, item: &Item, unknown: &Unknown) -> Finding {
    let name_of = |symbol| format!("`{}`", unit.program().name(symbol));
    let mut finding = Finding::new(Rule::Unknown, "");
    finding.label(unit.place(item.name_span), "");
    let mut label = |span, text: &str| finding.label(unit.place(span), text);
    let (reason, help) = match &unknown.obstacle {
        Obstacle::Budget | Obstacle::Stopped => (
            "the budget ran out with paths still open".to_owned(),
            "give types to the functions that it calls, or allow more time with `--timeout 10`"
                .to_owned(),
        ),
        Obstacle::Timeout => (
            "the time ran out with paths still open".to_owned(),
            "give types to the functions that it calls, or raise `--timeout`".to_owned(),
        ),
        Obstacle::WeakType {
            callee,
            call,
            failure,
        } => {
            label(*call, "too little is known of this result");
            label(*failure, MAY_FAIL);
            let callee = callee
                .map(name_of)
                .or_else(|| quote(unit, *call))
                .unwrap_or("a function".to_owned());
            (
                format!("the type of {callee} says too little"),
                format!("strengthen the result type of {callee} with the fact that is needed here"),
            )
        }
        Obstacle::Recursion { function, call } => {
            label(*call, "this call can go on to any depth");
            let is_built_in =
                |it: &Statement| it.name == *function && unit.place(it.name_span).is_none();
            let name = name_of(*function);
            let help = match unit.program().statements.iter().any(is_built_in) {
                true => {
                    format!(
                        "write the recursion of {name} yourself, with a type that states the fact that is needed"
                    )
                }
                false => format!(
                    "give {name} a type that says what holds of its arguments and its result"
                ),
            };
            (format!("no invariant was found for {name}"), help)
        }
        Obstacle::Unproved(statement) => {
            let lemma = &unit.program()[*statement];
            label(lemma.name_span, "this is not proved");
            let lemma = statement_name(unit, *statement).unwrap_or_else(|| name_of(lemma.name));
            (
                format!("it relies on {lemma}, which is not proved"),
                format!("mend or prove {lemma} first"),
            )
        }
        Obstacle::Undecided { failure, external } => {
            label(*failure, MAY_FAIL);
            let (solver, help) = if *external {
                (
                    "the external solver",
                    "state the fact that is needed in a small function of its own, or bound the numbers",
                )
            } else {
                (
                    "the built-in solver",
                    "Z3 may decide it: `pip install z3-solver`, and check with `--solver auto`",
                )
            };
            (
                format!("{solver} cannot decide a condition"),
                help.to_owned(),
            )
        }
        // The engine describes its own limits in words, where code that it cannot see has a name.
        Obstacle::Opaque { name, failure }
            if name.contains(' ') && unit.explain_opaque(name).is_none() =>
        {
            label(*failure, "the search stops here");
            (
                format!("it needs {name}, which is past what Confute can reason about"),
                "make it smaller or simpler, or bound the arguments that lead here".to_owned(),
            )
        }
        Obstacle::Opaque { name, failure } => {
            label(*failure, MAY_FAIL);
            (
                format!("it depends on `{name}`, which Confute cannot see into"),
                format!("test the result of `{name}` before relying on it"),
            )
        }
        Obstacle::Unconfirmed { failure } => {
            label(*failure, MAY_FAIL);
            (
                "a failure seems possible, but no input that was tried shows it".to_owned(),
                "state what rules it out in a type, or search for longer with `--timeout 10`"
                    .to_owned(),
            )
        }
        Obstacle::MayNotEnd {
            function,
            code,
            in_predicate,
        } => {
            let (subject, help) = match function {
                Some(function) => (
                    name_of(*function),
                    "make some argument smaller with each call, or rule out the arguments on which none is",
                ),
                None if unit.program().typing.is_some() => (
                    "a call".to_owned(),
                    "call the recursive function by its name",
                ),
                None => (
                    "a call".to_owned(),
                    "if it calls a function that it is given, give that a `total` type",
                ),
            };
            label(*code, "this may run for ever");
            let whose = if *in_predicate {
                ", which a predicate needs,"
            } else {
                ""
            };
            (
                format!("{subject}{whose} is not shown to end"),
                help.to_owned(),
            )
        }
        Obstacle::Internal(message) => {
            let is_worded = message.starts_with("internal error");
            let reason = if is_worded {
                message.clone()
            } else {
                format!("internal error in Confute: {message}")
            };
            (
                reason,
                "this is a bug in Confute; please report it with this file".to_owned(),
            )
        }
    };
    let general = Explanation { reason, help };
    let Explanation { reason, help } = own_words(unit, &unknown.obstacle).unwrap_or(general);
    if let Obstacle::WeakType { failure, .. }
    | Obstacle::Undecided { failure, .. }
    | Obstacle::Opaque { failure, .. }
    | Obstacle::Unconfirmed { failure } = unknown.obstacle
    {
        finding.site = unit.place(failure);
    }
    finding.title = format!("cannot prove `{}`: {reason}", item.name);
    if !matches!(
        unknown.obstacle,
        Obstacle::Internal(_) | Obstacle::MayNotEnd { .. }
    ) {
        finding.note_on("searched", coverage(unknown));
    }
    finding.note_on("help", help);
    finding
}

/// The language's own words, where the general ones would not fit.
fn own_words(unit: &dyn Unit, obstacle: &Obstacle) -> Option<Explanation> {
    match obstacle {
        Obstacle::Opaque { name, .. } => unit.explain_opaque(name),
        Obstacle::WeakType {
            callee: Some(function),
            ..
        }
        | Obstacle::Recursion { function, .. } => {
            unit.explain_weak_result(unit.program().name(*function))
        }
        _ => None,
    }
}

fn coverage(unknown: &Unknown) -> String {
    let depth = count(unknown.depth, "decision");
    match (unknown.paths, unknown.depth) {
        (0, 0) => "no path came to an end".to_owned(),
        (0, _) => format!("no path came to an end, and none failed within {depth}"),
        (paths, 0) => format!("{} to the end, with no failure", count(paths, "path")),
        (paths, _) => format!(
            "{} to the end, up to {depth} deep, with no failure",
            count(paths, "path")
        ),
    }
}
