//! Checks the rules of the IR on which the engine and the interpreter rely.

use confute_core::{Expr, ExprId, Family, Integers, Program, Slot, TypeExpr};

/// How many slots of each kind an expression can see.
#[derive(Clone, Copy)]
struct Frame {
    locals: usize,
    captured: usize,
    globals: u32,
}

impl Frame {
    fn check(self, slot: Slot) {
        match slot {
            Slot::Local(back) => assert!((back as usize) < self.locals),
            Slot::Captured(index) => assert!((index as usize) < self.captured),
            Slot::Global(id) => assert!(id.0 < self.globals),
        }
    }

    fn inner(self, captures: &[Slot], locals: usize) -> Frame {
        captures.iter().for_each(|slot| self.check(*slot));
        Frame {
            locals,
            captured: captures.len(),
            ..self
        }
    }

    fn with(self, locals: usize) -> Frame {
        Frame {
            locals: self.locals + locals,
            ..self
        }
    }
}

pub fn check(program: &Program) {
    // In Elm, the one language with doubles, a value too may mention its group, from inside a
    // function.
    let has_cyclic_values = program.integers == Integers::Doubles;
    let mut pending = Vec::new();
    for (id, statement) in (0..).zip(&program.statements) {
        assert!(statement.group.contains(&id));
        let is_recursive =
            matches!(&program[statement.value], Expr::Lambda(lambda) if lambda.recursive.is_some());
        let frame = Frame {
            locals: 0,
            captured: 0,
            globals: if is_recursive || has_cyclic_values {
                statement.group.end
            } else {
                id
            },
        };
        pending.push((statement.value, frame));
        statement
            .annotation
            .iter()
            .for_each(|annotation| require_type(program, annotation.ty));
        pending.extend(
            statement
                .annotation
                .map(|annotation| (annotation.ty, frame)),
        );
    }
    while let Some((id, frame)) = pending.pop() {
        check_types(program, &program[id]);
        program[id].for_each_part(|part| assert!(part < id));
        match &program[id] {
            Expr::Var(slot) => frame.check(*slot),
            Expr::Lambda(lambda) => pending.push((
                lambda.body,
                frame.inner(&lambda.captures, lambda.params.len()),
            )),
            Expr::Let { value, body } => pending.extend([(*value, frame), (*body, frame.with(1))]),
            Expr::LetRec { group, body } => {
                let inner = frame.inner(&group.captures, group.members.len());
                let parts = group
                    .members
                    .iter()
                    .flat_map(|member| member.ty.into_iter().chain([member.function]));
                pending.extend(parts.map(|part| (part, inner)));
                pending.push((*body, frame.with(group.members.len())));
            }
            Expr::Match { scrutinee, arms } => {
                pending.push((*scrutinee, frame));
                pending.extend(
                    arms.iter()
                        .map(|arm| (arm.body, frame.with(arm.bindings as usize))),
                );
            }
            Expr::Type(TypeExpr::Sig { captures, members }) => {
                pending.extend(
                    members
                        .iter()
                        .enumerate()
                        .map(|(index, it)| (it.1, frame.inner(captures, index))),
                );
            }
            Expr::Type(TypeExpr::Mu {
                captures,
                params,
                body,
            }) => {
                pending.push((*body, frame.inner(captures, 1 + *params as usize)));
            }
            other => other.for_each_part(|part| pending.push((part, frame))),
        }
    }
}

fn require_type(program: &Program, id: ExprId) {
    assert!(
        matches!(program[id], Expr::Type(_) | Expr::AsType { .. }),
        "{:?} is no type",
        program[id]
    );
}

fn check_types(program: &Program, expr: &Expr) {
    let require = |id: ExprId| require_type(program, id);
    match expr {
        Expr::Seal { ty, .. } | Expr::Is { ty, .. } | Expr::Pick(ty) => require(*ty),
        Expr::Type(TypeExpr::Refine { base: ty, .. } | TypeExpr::Field { value: ty, .. }) => {
            require(*ty)
        }
        Expr::Type(TypeExpr::Singleton(_)) => {}
        Expr::Type(
            TypeExpr::Pair(first, family)
            | TypeExpr::Arrow {
                domain: first,
                codomain: family,
                ..
            },
        ) => {
            require(*first);
            match (family, &program[family.expr()]) {
                (Family::Fixed(ty), _) => require(*ty),
                (Family::Dependent(_), Expr::Lambda(lambda)) if lambda.params.len() == 1 => {
                    require(lambda.body)
                }
                (_, other) => panic!("{other:?} is no family"),
            }
        }
        Expr::Type(_) | Expr::AssertSubtype(..) => expr.for_each_part(require),
        _ => {}
    }
}
