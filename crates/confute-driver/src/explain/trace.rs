//! The tree of a proof's paths, as indented lines.

use super::quote::quote;
use confute_frontend::Unit;
use confute_search::{Reason, Rule, TraceEvent, TraceLine};

/// Deeper lines are not indented further.
const MAX_INDENT: usize = 60;

pub fn text(unit: &dyn Unit, lines: &[TraceLine]) -> Vec<String> {
    let line = |line: &TraceLine| {
        let indent = "  ".repeat((line.depth as usize).min(MAX_INDENT));
        match line.event {
            TraceEvent::Fork => format!("{indent}split{}", place(unit, line)),
            TraceEvent::Case(index) => format!("{indent}case {}", index + 1),
            TraceEvent::Used(rule) => format!("{indent}{}{}", name(rule), place(unit, line)),
            TraceEvent::Closed(reason) => format!("{indent}closed: {}", why(reason)),
            TraceEvent::CutShort => "(the rest is left out)".to_owned(),
        }
    };
    lines.iter().map(line).collect()
}

fn place(unit: &dyn Unit, line: &TraceLine) -> String {
    let Some(place) = unit.place(line.span) else {
        return " in built-in code".to_owned();
    };
    let (row, column) = place.start();
    match quote(unit, line.span) {
        Some(code) => format!(" at {row}:{column}, {code}"),
        None => format!(" at {row}:{column}"),
    }
}

fn name(rule: Rule) -> &'static str {
    match rule {
        Rule::RememberedCall => "remembered call",
        Rule::Summary => "inferred summary",
        Rule::StructuralInduction => "structural induction",
        Rule::Inclusion => "inclusion of types",
    }
}

fn why(reason: Reason) -> &'static str {
    match reason {
        Reason::Passed => "every check passed",
        Reason::Contradiction => "its conditions contradict one another",
        Reason::NoMember => "no value is in all the types required",
        Reason::Clash => "one value would need two shapes",
        Reason::FalseAssumption => "an `assume` is false",
        Reason::Trusted => "it fails in code that is known not to fail",
        Reason::Coinduction => "an enclosing test covers this function",
        Reason::Indistinguishable => "nothing tells the two values apart",
        Reason::AllCases => "all its cases are",
        Reason::RuledOut => "its failure is ruled out by the calls and types on it",
    }
}
