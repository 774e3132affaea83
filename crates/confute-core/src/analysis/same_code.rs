//! Whether two expressions are the same code, written twice.

use crate::{Expr, ExprId, Op, Pattern, Program, Symbol, TypeExpr};
use smallvec::SmallVec;
use std::mem::discriminant;

/// Larger expressions count as different.
const MAX_SIZE: u32 = 200;

pub fn same_code(program: &Program, a: ExprId, b: ExprId) -> bool {
    let (mut pending, mut fuel) = (
        SmallVec::<[(ExprId, ExprId); 16]>::from_slice(&[(a, b)]),
        MAX_SIZE,
    );
    while let Some((a, b)) = pending.pop() {
        if a == b {
            continue;
        }
        if fuel == 0 || !same_node(&program[a], &program[b]) {
            return false;
        }
        fuel -= 1;
        let [left, right] = [a, b].map(|expr| {
            let mut parts = SmallVec::<[ExprId; 4]>::new();
            program[expr].for_each_part(|part| parts.push(part));
            parts
        });
        if left.len() != right.len() {
            return false;
        }
        pending.extend(left.into_iter().zip(right));
    }
    true
}

/// Compares all but the parts. A form that is not listed counts as different.
fn same_node(a: &Expr, b: &Expr) -> bool {
    use Expr::*;
    match (a, b) {
        (Literal(a), Literal(b)) => a == b && !matches!(a, crate::Scalar::Float(_)),
        (Var(a), Var(b)) => a == b,
        (Lambda(a), Lambda(b)) => a.captures == b.captures && a.params.len() == b.params.len(),
        (Logic(a, ..), Logic(b, ..)) => a == b,
        (Op(a, _), Op(b, _)) => same_op(*a, *b),
        (Prim(a, _), Prim(b, _)) => a == b,
        (Times(.., a), Times(.., b)) => a == b,
        (Variant(a, _), Variant(b, _)) | (Field(_, a), Field(_, b)) => a == b,
        (Record(k, a), Record(l, b)) => k == l && same_labels(a, b),
        (AsType { lenient: a, .. }, AsType { lenient: b, .. }) => a == b,
        (Match { arms: a, .. }, Match { arms: b, .. }) => a
            .iter()
            .zip(b)
            .all(|(a, b)| a.bindings == b.bindings && same_pattern(&a.pattern, &b.pattern, 0)),
        (Type(a), Type(b)) => same_type_node(a, b),
        (
            Apply(..)
            | Let { .. }
            | If { .. }
            | Pair(..)
            | List(_)
            | Cons(..)
            | Is { .. }
            | Hole
            | Vouched { .. },
            _,
        ) => discriminant(a) == discriminant(b),
        _ => false,
    }
}

fn same_op(a: Op, b: Op) -> bool {
    match (a, b) {
        (Op::Native(a), Op::Native(b)) => std::ptr::eq(a, b),
        _ => discriminant(&a) == discriminant(&b),
    }
}

fn same_labels(a: &[(Symbol, ExprId)], b: &[(Symbol, ExprId)]) -> bool {
    a.iter().map(|part| part.0).eq(b.iter().map(|part| part.0))
}

fn same_type_node(a: &TypeExpr, b: &TypeExpr) -> bool {
    use TypeExpr::*;
    match (a, b) {
        (Base(a), Base(b)) => a == b,
        (Pair(_, a), Pair(_, b)) => discriminant(a) == discriminant(b),
        (
            Arrow {
                codomain: a,
                determinism: d,
                ..
            },
            Arrow {
                codomain: b,
                determinism: e,
                ..
            },
        ) => discriminant(a) == discriminant(b) && d == e,
        (Record(a), Record(b)) | (Variant(a), Variant(b)) => same_labels(a, b),
        (
            Sig {
                captures: c,
                members: a,
            },
            Sig {
                captures: d,
                members: b,
            },
        ) => c == d && same_labels(a, b),
        (
            Mu {
                captures: c,
                params: a,
                ..
            },
            Mu {
                captures: d,
                params: b,
                ..
            },
        ) => c == d && a == b,
        _ => discriminant(a) == discriminant(b),
    }
}

fn same_pattern(a: &Pattern, b: &Pattern, depth: u32) -> bool {
    use Pattern::*;
    let same = |a, b| same_pattern(a, b, depth + 1);
    match (a, b) {
        _ if depth > MAX_SIZE => false,
        (Any, Any) | (Nil, Nil) => true,
        (Literal(a), Literal(b)) => a == b,
        (Bind(i, a), Bind(j, b)) => i == j && same(a, b),
        (Variant(s, a), Variant(t, b)) => s == t && same(a, b),
        (Cons(a), Cons(b)) | (Pair(a), Pair(b)) | (Or(a), Or(b)) => {
            same(&a.0, &b.0) && same(&a.1, &b.1)
        }
        _ => false,
    }
}
