//! Walks over the IR: what an expression or a statement refers to.

use crate::{Expr, ExprId, Lambda, Program, Slot, StatementId, TypeExpr};
use rustc_hash::FxHashSet;

/// The statements that the value or the annotation of `id` mentions.
pub fn mentions(program: &Program, id: StatementId) -> Vec<StatementId> {
    let statement = &program[id];
    let mut pending: Vec<ExprId> = statement
        .annotation
        .iter()
        .map(|annotation| annotation.ty)
        .collect();
    pending.push(statement.value);
    let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
    while let Some(expr) = pending.pop() {
        match &program[expr] {
            Expr::Var(Slot::Global(mentioned)) => found.push(*mentioned),
            other if seen.insert(expr) => other.for_each_part(|part| pending.push(part)),
            _ => {}
        }
    }
    found.sort_unstable();
    found.dedup();
    found
}

/// `roots`, and every statement that they mention, directly or not.
pub fn dependencies(
    program: &Program,
    roots: impl IntoIterator<Item = StatementId>,
) -> FxHashSet<StatementId> {
    let mut pending: Vec<StatementId> = roots.into_iter().collect();
    let mut found = FxHashSet::default();
    while let Some(id) = pending.pop() {
        if found.insert(id) {
            pending.extend(mentions(program, id));
        }
    }
    found
}

/// Whether it may read a local of the frame that it is in.
pub fn reads_locals(program: &Program, expr: ExprId) -> bool {
    let mut pending = vec![expr];
    let is_local = |slot: &Slot| matches!(slot, Slot::Local(_));
    while let Some(expr) = pending.pop() {
        match &program[expr] {
            Expr::Var(Slot::Local(_)) | Expr::LetRec { .. } => return true,
            Expr::Lambda(Lambda { captures, .. })
            | Expr::Type(TypeExpr::Sig { captures, .. } | TypeExpr::Mu { captures, .. }) => {
                if captures.iter().any(is_local) {
                    return true;
                }
            }
            other => other.for_each_part(|part| pending.push(part)),
        }
    }
    false
}

/// Each expression of a statement's value and annotation, once. The order depends only on the code.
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
