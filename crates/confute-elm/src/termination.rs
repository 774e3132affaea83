//! Tells whether a recursion is on the structure of an argument, and so always ends.

use crate::kernel::Kernel;
use crate::syntax::{Expr, Node, Pat, Pattern};
use crate::world::{DefinitionId, World, kernel_of};
use rustc_hash::{FxHashMap, FxHashSet};

/// More parameters than this are not tried.
const MAX_SUBJECTS: usize = 8;
const MAX_PREPENDED: usize = 8;

/// Whether the function mentions itself only in calls that, in one same place, pass a part of what
/// it was given.
pub fn descends(world: &World, function: DefinitionId) -> bool {
    let Expr::Lambda(params, body) = &world.ast[world[function].value] else {
        return false;
    };
    let descends_on = |(place, subject): (usize, &Pat)| {
        let (mut margins, mut descents) = (
            Margins {
                world,
                known: FxHashMap::default(),
            },
            FxHashSet::default(),
        );
        margins.bind(*subject, 0);
        // An expression comes before its parts.
        world.ast.subexpressions(*body).all(|node| {
            match &world.ast[node] {
                Expr::Case(scrutinee, arms) => arms
                    .iter()
                    .for_each(|arm| margins.take_apart(*scrutinee, arm.0)),
                Expr::Call(callee, arguments) => {
                    let is_smaller =
                        arguments.get(place).and_then(|it| margins.of(*it, 0)) > Some(0);
                    if is_smaller {
                        descents.insert(*callee);
                    }
                }
                Expr::Global(id) if *id == function => return descents.contains(&node),
                _ => {}
            }
            true
        })
    };
    params
        .iter()
        .enumerate()
        .take(MAX_SUBJECTS)
        .any(descends_on)
}

/// At least how many levels shallower than the subject each variable is.
struct Margins<'a> {
    world: &'a World,
    known: FxHashMap<Pat, i32>,
}

impl Margins<'_> {
    fn of(&self, node: Node, prepended: usize) -> Option<i32> {
        match &self.world.ast[node] {
            Expr::Local(variable) => self.known.get(variable).copied(),
            Expr::Call(cons, parts)
                if matches!(kernel_of(self.world, *cons), Some(Kernel::Cons)) =>
            {
                let (&[head, tail], ..MAX_PREPENDED) = (&parts[..], prepended) else {
                    return None;
                };
                Some(
                    self.of(head, MAX_PREPENDED)?
                        .min(self.of(tail, prepended + 1)?)
                        - 1,
                )
            }
            _ => None,
        }
    }

    fn take_apart(&mut self, value: Node, pattern: Pat) {
        let both = match (&self.world.ast[value], &self.world.ast[pattern]) {
            (Expr::Tuple(values), Pattern::Tuple(patterns)) => {
                values.iter().copied().zip(patterns.to_vec()).collect()
            }
            _ => vec![(value, pattern)],
        };
        for (value, pattern) in both {
            self.of(value, 0)
                .into_iter()
                .for_each(|margin| self.bind(pattern, margin));
        }
    }

    fn bind(&mut self, pattern: Pat, margin: i32) {
        let mut pending = vec![(pattern, margin)];
        while let Some((pattern, margin)) = pending.pop() {
            match &self.world.ast[pattern] {
                Pattern::Variable(_) => _ = self.known.insert(pattern, margin),
                Pattern::Alias(whole, name) => pending.extend([(*whole, margin), (*name, margin)]),
                Pattern::Cons(head, tail) => {
                    pending.extend([(*head, margin + 1), (*tail, margin + 1)])
                }
                Pattern::Tuple(parts)
                | Pattern::List(parts)
                | Pattern::Record(parts)
                | Pattern::Constructor(_, parts) => {
                    pending.extend(parts.iter().map(|part| (*part, margin + 1)));
                }
                _ => {}
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::load::Source;
    use crate::module::Elm;
    use confute_core::FileId;

    fn loops(definition: &str) -> bool {
        let text = format!("import Far\n{definition}\nlaw xs = f (0 :: xs)").into();
        let elm = Elm::load(
            &Source {
                file: FileId(0),
                text,
                is_package: false,
            },
            &mut |_, _| None,
        );
        elm.world[elm.declarations().last().unwrap().definition]
            .effects
            .may_loop
    }

    #[test]
    fn only_a_recursion_that_descends_is_known_to_end() {
        let recursion =
            |pattern, call| format!("f xs =\n  case xs of\n    {pattern} -> {call}\n    _ -> True");
        for (ends, may_loop) in [
            (
                recursion("_ :: rest", "f rest"),
                recursion("_ :: rest", "f xs"),
            ),
            (
                recursion("_ :: ((_ :: _) as rest)", "f rest"),
                recursion("(_ :: _) as all", "f all"),
            ),
            (
                recursion("_ :: rest", "List.all not [ f rest ]"),
                recursion("_ :: rest", "List.all f [ xs, rest ]"),
            ),
            (
                recursion("_ :: b :: rest", "f (b :: rest)"),
                recursion("a :: b :: rest", "f (b :: a :: rest)"),
            ),
            (
                recursion("x :: _", "x > 0"),
                recursion("x :: _", "Far.test x"),
            ),
            (
                recursion("x :: _", "let go n = n in go True"),
                recursion("x :: _", "let go n = go n in go x"),
            ),
            (
                "type Self = Self (Int -> Bool)\ng (Self h) = h 0\nf _ = g (Self (always True))"
                    .to_owned(),
                "type Self = Self (Self -> Bool)\ng (Self h) = h (Self h)\nf _ = g (Self g)"
                    .to_owned(),
            ),
        ] {
            assert!(!loops(&ends), "{ends}");
            assert!(loops(&may_loop), "{may_loop}");
        }
    }
}
