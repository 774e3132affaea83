//! Whether two expressions are different code, whatever their variables are called.

use confute_core::{Expr, ExprId, Program, Slot};
use rustc_hash::FxHashSet;
use std::mem::discriminant;

/// `true` is certain. The number is the work that it took.
pub fn code_differs(program: &Program, a: ExprId, b: ExprId) -> (bool, usize) {
    let (mut pending, mut seen) = (vec![(a, b)], FxHashSet::default());
    let parts = |expr: &Expr| {
        let mut parts = Vec::new();
        expr.for_each_part(|part| parts.push(part));
        parts
    };
    while let Some((a, b)) = pending.pop() {
        if a == b || !seen.insert((a, b)) {
            continue;
        }
        let (a, b) = (&program[a], &program[b]);
        if let (Expr::Var(Slot::Global(x)), Expr::Var(Slot::Global(y))) = (a, b) {
            let values = (program[*x].value, program[*y].value);
            let is_own_value = |expr| matches!(program[expr], Expr::Lambda(_) | Expr::Literal(_));
            pending.extend((is_own_value(values.0) && is_own_value(values.1)).then_some(values));
        }
        let (left, right) = (parts(a), parts(b));
        if heads_differ(a, b) || left.len() != right.len() {
            return (true, 4 * seen.len());
        }
        pending.extend(left.into_iter().zip(right));
    }
    (false, 4 * seen.len())
}

/// Compares two expressions without their parts.
fn heads_differ(a: &Expr, b: &Expr) -> bool {
    match (a, b) {
        (Expr::Literal(x), Expr::Literal(y)) => x != y,
        (Expr::Var(Slot::Local(x)), Expr::Var(Slot::Local(y))) => x != y,
        (Expr::Var(Slot::Local(_)), Expr::Var(_)) | (Expr::Var(_), Expr::Var(Slot::Local(_))) => {
            true
        }
        (Expr::Lambda(x), Expr::Lambda(y)) => x.params.len() != y.params.len(),
        (Expr::Logic(x, ..), Expr::Logic(y, ..)) => x != y,
        (Expr::Op(x, _), Expr::Op(y, _)) => discriminant(x) != discriminant(y),
        (Expr::Prim(x, _), Expr::Prim(y, _)) => x != y,
        (Expr::Variant(x, _), Expr::Variant(y, _)) | (Expr::Field(_, x), Expr::Field(_, y)) => {
            x != y
        }
        (Expr::Record(_, x), Expr::Record(_, y)) => x.iter().zip(y).any(|(x, y)| x.0 != y.0),
        (Expr::Type(x), Expr::Type(y)) => discriminant(x) != discriminant(y),
        _ => discriminant(a) != discriminant(b),
    }
}
