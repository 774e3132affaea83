//! The versions that a program goes through while it is edited.

use super::files::split;
use super::mutate::mutant;
use super::writer::Writer;
use crate::subject::Subject;
use confute_core::{Expr, ExprId, TypeExpr};

/// Statements that no declaration mentions, and that still change what a proof may assume.
const BYSTANDERS: &[&str] = &[
    "let _ = assume (input == 0)\n",
    "let _ = assume false\n",
    "let same a b = a == b\n",
    "let is_number a = a is int\n",
];

/// A few versions in a random order, so each edit is made or undone. Either all of them import
/// their first declarations, or none does.
pub fn history(writer: &mut Writer, first: Subject) -> Vec<Subject> {
    let declarations = first.unit.bindings.len();
    let imported = match writer.random.chance(60) {
        true => writer.random.late_index(declarations),
        false => 0,
    };
    let mut versions = vec![first];
    if writer.random.chance(50)
        && let Some(open) = with_hole(writer, &versions[0])
    {
        versions.push(open);
    }
    for _ in 0..3 {
        let earlier = &versions[writer.random.index(versions.len())];
        if let Some(edited) = edit(writer, earlier) {
            versions.push(edited);
        }
    }
    let versions = writer.random.sample(versions, usize::MAX);
    if imported == 0 {
        return versions;
    }
    let versions = versions.iter().filter_map(|it| split(it, imported));
    versions.collect()
}

fn edit(writer: &mut Writer, subject: &Subject) -> Option<Subject> {
    let bindings = &subject.unit.bindings;
    let binding = bindings[writer.random.index(bindings.len())].span.range();
    match writer.random.below(10) {
        0 => with_hole(writer, subject),
        1..3 => {
            let statement = writer.random.one_of(BYSTANDERS);
            subject.edited(binding.start..binding.start, statement)
        }
        // A copy hides the first from the later declarations, but not from those between.
        3 => {
            let copy = format!("\n{}\n", &subject.text[binding]);
            let place = bindings[writer.random.index(bindings.len())]
                .span
                .range()
                .end;
            subject.edited(place..place, &copy)
        }
        _ => mutant(writer, subject),
    }
}

/// Puts a `?` in the place of a predicate. The first is likeliest, as most code depends on it.
fn with_hole(writer: &mut Writer, subject: &Subject) -> Option<Subject> {
    let program = &subject.unit.program;
    let predicate = |expr: ExprId| match &program[expr] {
        Expr::Type(TypeExpr::Refine { predicate, .. }) => match &program[*predicate] {
            Expr::Lambda(lambda) => Some(lambda.body),
            _ => None,
        },
        _ => None,
    };
    let predicates: Vec<ExprId> = subject.expressions().filter_map(predicate).collect();
    if predicates.is_empty() {
        return None;
    }
    let chosen = match writer.random.chance(50) {
        true => predicates[0],
        false => writer.random.one_of(&predicates),
    };
    subject.edited(program.span(chosen).range(), "?")
}
