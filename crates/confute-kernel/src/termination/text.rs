//! The first step for a statement of a typed program. Most have no recursion, or one that takes an
//! argument apart, and then the text is enough.

use confute_core::{Effects, Expr, Pattern, Program, Slot, StatementId, Typing, parts_of};

pub enum Scan {
    /// It ends if these earlier statements do.
    EndsIf(Vec<StatementId>),
    Doubtful,
}

pub fn scan(program: &Program, effects: &Effects, id: StatementId) -> Scan {
    let statement = &program[id];
    let Some(typing) = program.typing.as_ref().filter(|_| !effects.is_partial(id)) else {
        return Scan::Doubtful;
    };
    let descends = matches!(&program[statement.value], Expr::Lambda(it) if it.recursive.is_some());
    let mut others = Vec::new();
    for part in parts_of(program, [statement.value]) {
        match &program[part] {
            Expr::Var(Slot::Global(other)) if *other != id => others.push(*other),
            Expr::Var(Slot::Global(_)) if !descends => return Scan::Doubtful,
            Expr::LetRec { .. } => return Scan::Doubtful,
            Expr::Variant(tag, _) if typing.left_out == Some(*tag) => return Scan::Doubtful,
            Expr::Match { arms, .. } if arms.iter().any(|arm| opens_knot(&arm.pattern, typing)) => {
                return Scan::Doubtful;
            }
            _ => {}
        }
    }
    Scan::EndsIf(others)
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
