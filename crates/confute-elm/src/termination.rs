//! Tells whether a recursion is on the structure of an argument, and so always ends.

use crate::kernel::Kernel;
use crate::risk::kernel_of;
use crate::syntax::{Expr, Node, Pat, Pattern};
use crate::world::{DefinitionId, World};
use rustc_hash::{FxHashMap, FxHashSet};

/// More parameters than this are not tried.
const MAX_SUBJECTS: usize = 8;
const MAX_PREPENDED: usize = 8;

/// Whether the function mentions itself only in calls that, in one same place, pass a part of what it was given.
pub fn descends(world: &World, function: DefinitionId) -> bool {
    let Expr::Lambda(params, body) = &world.ast[world[function].value] else { return false };
    let descends_on = |(place, subject): (usize, &Pat)| {
        let (mut margins, mut descents) = (Margins { world, known: FxHashMap::default() }, FxHashSet::default());
        margins.bind(*subject, 0);
        // An expression comes before its parts.
        world.ast.subexpressions(*body).all(|node| {
            match &world.ast[node] {
                Expr::Case(scrutinee, arms) => arms.iter().for_each(|arm| margins.take_apart(*scrutinee, arm.0)),
                Expr::Call(callee, arguments) => {
                    let is_smaller = arguments.get(place).and_then(|it| margins.of(*it, 0)) > Some(0);
                    descents.extend(is_smaller.then_some(*callee));
                }
                Expr::Global(id) if *id == function => return descents.contains(&node),
                _ => {}
            }
            true
        })
    };
    params.iter().enumerate().take(MAX_SUBJECTS).any(descends_on)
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
            Expr::Call(cons, parts) if matches!(kernel_of(self.world, *cons), Some(Kernel::Cons)) => {
                let (&[head, tail], ..MAX_PREPENDED) = (&parts[..], prepended) else { return None };
                Some(self.of(head, MAX_PREPENDED)?.min(self.of(tail, prepended + 1)?) - 1)
            }
            _ => None,
        }
    }

    fn take_apart(&mut self, value: Node, pattern: Pat) {
        let both = match (&self.world.ast[value], &self.world.ast[pattern]) {
            (Expr::Tuple(values), Pattern::Tuple(patterns)) => values.iter().copied().zip(patterns.to_vec()).collect(),
            _ => vec![(value, pattern)],
        };
        for (value, pattern) in both {
            self.of(value, 0).into_iter().for_each(|margin| self.bind(pattern, margin));
        }
    }

    fn bind(&mut self, pattern: Pat, margin: i32) {
        let mut pending = vec![(pattern, margin)];
        while let Some((pattern, margin)) = pending.pop() {
            match &self.world.ast[pattern] {
                Pattern::Variable(_) => _ = self.known.insert(pattern, margin),
                Pattern::Alias(whole, name) => pending.extend([(*whole, margin), (*name, margin)]),
                Pattern::Cons(head, tail) => pending.extend([(*head, margin + 1), (*tail, margin + 1)]),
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
