//! What the text of a program shows. Most code has no recursion, and then that is enough.

use confute_core::{Expr, ExprId, Pattern, Prim, Program, Slot, StatementId, Typing, parts_of};

pub struct Scan {
    /// It ends if the statements that it mentions, and the functions that it is given, do.
    pub is_plain: bool,
    pub mentioned: Vec<StatementId>,
}

pub fn scan(program: &Program, code: ExprId) -> Scan {
    let mut found = Scan {
        is_plain: true,
        mentioned: Vec::new(),
    };
    for part in parts_of(program, [code]) {
        match (&program[part], &program.typing) {
            (Expr::Var(Slot::Global(id)), _) => found.mentioned.push(*id),
            (
                Expr::LetRec { .. } | Expr::Is { .. } | Expr::AssertSubtype(..) | Expr::Pick(_),
                _,
            ) => found.is_plain = false,
            // It may run the code in a recursive type.
            (Expr::Prim(prim, _), None) => {
                found.is_plain &= matches!(prim, Prim::Equal(_) | Prim::ListLength)
            }
            (Expr::Variant(tag, _), Some(typing)) => {
                found.is_plain &= typing.left_out != Some(*tag)
            }
            (Expr::Match { arms, .. }, Some(typing)) => {
                found.is_plain &= !arms.iter().any(|arm| opens_knot(&arm.pattern, typing))
            }
            _ => {}
        }
    }
    found
}

fn opens_knot(pattern: &Pattern, typing: &Typing) -> bool {
    let mut pending = Vec::from_iter((!typing.knots.is_empty()).then_some(pattern));
    while let Some(pattern) = pending.pop() {
        match pattern {
            Pattern::Variant(tag, _) if typing.knots.contains(tag) => return true,
            Pattern::Variant(_, inner) | Pattern::Bind(_, inner) => pending.push(inner),
            Pattern::Cons(both) | Pattern::Pair(both) | Pattern::Or(both) => {
                pending.extend([&both.0, &both.1])
            }
            Pattern::Record(fields) => pending.extend(fields.iter().map(|field| &field.1)),
            Pattern::Any | Pattern::Literal(_) | Pattern::Nil => {}
        }
    }
    false
}
