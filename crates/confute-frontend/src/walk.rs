//! The expressions of a statement.

use confute_core::{ExprId, Program, StatementId};
use rustc_hash::FxHashSet;

/// Each expression of a statement's value and annotation, once.
pub fn exprs_of(program: &Program, id: StatementId) -> Vec<ExprId> {
    let statement = &program[id];
    parts_of(
        program,
        statement
            .annotation
            .map(|annotation| annotation.ty)
            .into_iter()
            .chain([statement.value]),
    )
}

/// The roots and all that is in them, once each.
pub fn parts_of(program: &Program, roots: impl IntoIterator<Item = ExprId>) -> Vec<ExprId> {
    let (mut found, mut seen, mut next) = (Vec::from_iter(roots), FxHashSet::default(), 0);
    while let Some(&expr) = found.get(next) {
        program[expr].for_each_part(|part| {
            if seen.insert(part) {
                found.push(part);
            }
        });
        next += 1;
    }
    found
}
