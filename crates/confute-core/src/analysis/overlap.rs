//! Whether two types may share a member, judged from the constructors at their heads.

use crate::{Base, Expr, ExprId, Program, Slot, Symbol, TypeExpr};

/// How many expressions are looked at, for each type, before the worst is assumed.
const FUEL: usize = 256;

/// What a member of both types may be.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Overlap {
    Nothing,
    Scalar,
    Anything,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Head {
    Scalar,
    List,
    Array,
    Pair,
    Record,
    Module,
    Function,
    Variant(Symbol),
    Unknown,
}

pub(super) fn overlap(program: &Program, a: ExprId, b: ExprId) -> Overlap {
    let others = heads(program, b);
    let shared = |a: Head, b: Head| match (a, b) {
        _ if a != b && a != Head::Unknown && b != Head::Unknown => Overlap::Nothing,
        (Head::Scalar, _) | (_, Head::Scalar) => Overlap::Scalar,
        _ => Overlap::Anything,
    };
    heads(program, a)
        .into_iter()
        .flat_map(|head| others.iter().map(move |other| shared(head, *other)))
        .max()
        .unwrap_or(Overlap::Nothing)
}

fn heads(program: &Program, ty: ExprId) -> Vec<Head> {
    let (mut pending, mut heads) = (vec![ty], Vec::new());
    for _ in 0..FUEL {
        let Some(ty) = pending.pop() else {
            return heads;
        };
        match &program[ty] {
            Expr::AsType { value: inner, .. }
            | Expr::Type(TypeExpr::Refine { base: inner, .. }) => pending.push(*inner),
            Expr::Var(Slot::Global(id))
                if let Some(statement) = program.statements.get(id.0 as usize) =>
            {
                pending.push(statement.value)
            }
            Expr::Type(TypeExpr::Union(a, b)) => pending.extend([*a, *b]),
            Expr::Type(TypeExpr::Variant(cases)) => {
                heads.extend(cases.iter().map(|case| Head::Variant(case.0)))
            }
            other => heads.push(head(other)),
        }
    }
    vec![Head::Unknown]
}

fn head(ty: &Expr) -> Head {
    match ty {
        Expr::Literal(_)
        | Expr::Type(TypeExpr::Base(
            Base::Int | Base::Bool | Base::Unit | Base::String | Base::Float | Base::Bottom,
        )) => Head::Scalar,
        Expr::List(_) | Expr::Cons(..) | Expr::Type(TypeExpr::List(_)) => Head::List,
        Expr::Type(TypeExpr::Array(_)) => Head::Array,
        // A product of integers is a scalar, which wrapping leaves alone and no predicate guards.
        Expr::Pair(..) | Expr::Times(..) | Expr::Type(TypeExpr::Pair(..)) => Head::Pair,
        Expr::Type(TypeExpr::Record(_)) => Head::Record,
        Expr::Type(TypeExpr::Sig { .. }) => Head::Module,
        Expr::Type(TypeExpr::Arrow { .. }) => Head::Function,
        Expr::Variant(tag, _) => Head::Variant(*tag),
        _ => Head::Unknown,
    }
}
