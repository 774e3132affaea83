//! Whether two types may share a member, judged from the constructors at their heads.

use crate::{Base, Expr, ExprId, Program, Scalar, ScalarKind, Slot, Symbol, TypeExpr};

/// How many expressions are looked at, for each type, before the worst is assumed.
const FUEL: usize = 256;

/// What a member of both types may be.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Overlap {
    Nothing,
    Scalar,
    Anything,
}

#[derive(Clone, Copy, PartialEq)]
enum Head<'a> {
    /// Of this kind, and with this value if it has only one.
    Scalar(ScalarKind, Option<&'a Scalar>),
    List,
    Array,
    /// With the type of its first part, which may be a tag.
    Pair(ExprId),
    Record,
    Module,
    Function,
    Variant(Symbol),
    Unknown,
}

pub(super) fn overlap(program: &Program, a: ExprId, b: ExprId) -> Overlap {
    overlap_within(program, a, b, true)
}

fn overlap_within(program: &Program, a: ExprId, b: ExprId, looks_into_pairs: bool) -> Overlap {
    let others = heads(program, b);
    let shared = |a: Head, b: Head| match (a, b) {
        (Head::Scalar(_, Some(a)), Head::Scalar(_, Some(b))) if a != b => Overlap::Nothing,
        (Head::Scalar(a, _), Head::Scalar(b, _)) if a == b => Overlap::Scalar,
        (Head::Pair(a), Head::Pair(b)) => {
            if looks_into_pairs && overlap_within(program, a, b, false) == Overlap::Nothing {
                Overlap::Nothing
            } else {
                Overlap::Anything
            }
        }
        _ if a != b && a != Head::Unknown && b != Head::Unknown => Overlap::Nothing,
        (Head::Scalar(..), _) | (_, Head::Scalar(..)) => Overlap::Scalar,
        _ => Overlap::Anything,
    };
    heads(program, a)
        .into_iter()
        .flat_map(|head| others.iter().map(move |other| shared(head, *other)))
        .max()
        .unwrap_or(Overlap::Nothing)
}

fn heads(program: &Program, ty: ExprId) -> Vec<Head<'_>> {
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
            Expr::Times(first, ..) => {
                heads.extend([Head::Pair(*first), Head::Scalar(ScalarKind::Int, None)])
            }
            Expr::Type(TypeExpr::Variant(cases)) => {
                heads.extend(cases.iter().map(|case| Head::Variant(case.0)))
            }
            other => heads.push(head(other)),
        }
    }
    vec![Head::Unknown]
}

fn head(ty: &Expr) -> Head<'_> {
    match ty {
        Expr::Literal(Scalar::Float(_)) => Head::Scalar(ScalarKind::Float, None),
        Expr::Literal(only) => Head::Scalar(only.kind(), Some(only)),
        Expr::Type(TypeExpr::Base(Base::Int)) => Head::Scalar(ScalarKind::Int, None),
        Expr::Type(TypeExpr::Base(Base::Bool)) => Head::Scalar(ScalarKind::Bool, None),
        Expr::Type(TypeExpr::Base(Base::Unit)) => Head::Scalar(ScalarKind::Unit, None),
        Expr::Type(TypeExpr::Base(Base::String)) => Head::Scalar(ScalarKind::String, None),
        Expr::Type(TypeExpr::Base(Base::Float)) => Head::Scalar(ScalarKind::Float, None),
        Expr::List(_) | Expr::Cons(..) | Expr::Type(TypeExpr::List(_)) => Head::List,
        Expr::Type(TypeExpr::Array(_)) => Head::Array,
        Expr::Pair(first, _) | Expr::Type(TypeExpr::Pair(first, _)) => Head::Pair(*first),
        Expr::Type(TypeExpr::Record(_)) => Head::Record,
        Expr::Type(TypeExpr::Sig { .. }) => Head::Module,
        Expr::Type(TypeExpr::Arrow { .. }) => Head::Function,
        Expr::Variant(tag, _) => Head::Variant(*tag),
        _ => Head::Unknown,
    }
}
