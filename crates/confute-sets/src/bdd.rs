//! Lazy binary decision diagrams: boolean combinations of numbered atoms.
//!
//! A third branch holds what does not depend on a node's atom. So a union of atoms stays a list of
//! them, where an ordinary diagram would negate each one in all the cases after it.

use rustc_hash::FxHashMap;

use crate::interner::Interner;
use crate::meter::{Meter, TooHard, deeper};

/// The root of a diagram, or of a set of literals. The two share their constants.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Root(u32);

impl Root {
    pub(crate) const NONE: Root = Root(0);
    pub(crate) const ALL: Root = Root(1);

    pub(crate) fn of_node(number: u32) -> Root {
        Root(number + 2)
    }

    /// The number of the node, unless this is a constant.
    pub(crate) fn node(self) -> Option<u32> {
        self.0.checked_sub(2)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Op {
    Union,
    Intersection,
    Difference,
}

impl Op {
    /// The result, if it follows without looking inside the operands.
    pub(crate) fn shortcut<T: Copy + Eq>(self, a: T, b: T, none: T, all: T) -> Option<T> {
        match self {
            Op::Union if a == b || a == all || b == none => Some(a),
            Op::Union if b == all || a == none => Some(b),
            Op::Intersection if a == b || a == none || b == all => Some(a),
            Op::Intersection if b == none || a == all => Some(b),
            Op::Difference if a == b || a == none || b == all => Some(none),
            Op::Difference if b == none => Some(a),
            _ => None,
        }
    }

    /// The same key for both orders of the operands, where the order does not matter.
    pub(crate) fn key<T: Ord>(self, a: T, b: T) -> (Op, T, T) {
        if self != Op::Difference && a < b {
            (self, b, a)
        } else {
            (self, a, b)
        }
    }
}

/// `(atom & inside) \/ either \/ (~atom & outside)`. The branches hold only smaller atoms.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Node {
    pub(crate) atom: u32,
    pub(crate) inside: Root,
    pub(crate) either: Root,
    pub(crate) outside: Root,
}

#[derive(Clone, Default)]
pub(crate) struct Diagrams {
    nodes: Interner<Node>,
    results: FxHashMap<(Op, Root, Root), Root>,
}

impl Diagrams {
    pub(crate) fn atom(&mut self, atom: u32) -> Root {
        Root::of_node(self.nodes.intern(Node {
            atom,
            inside: Root::ALL,
            either: Root::NONE,
            outside: Root::NONE,
        }))
    }

    pub(crate) fn node(&self, root: Root) -> Option<Node> {
        root.node().map(|number| self.nodes[number])
    }

    pub(crate) fn combine(
        &mut self,
        op: Op,
        a: Root,
        b: Root,
        meter: &mut Meter,
    ) -> Result<Root, TooHard> {
        if let Some(result) = op.shortcut(a, b, Root::NONE, Root::ALL) {
            return Ok(result);
        }
        let key = op.key(a, b);
        if let Some(&result) = self.results.get(&key) {
            return Ok(result);
        }
        meter.spend(3)?;
        let result = deeper(|| {
            let node = self.merge(op, a, b, meter)?;
            self.reduce(node, meter)
        })?;
        self.results.insert(key, result);
        Ok(result)
    }

    /// `root` as a node on `atom`, which is no smaller than any atom in it.
    fn split(&self, root: Root, atom: u32) -> Node {
        let independent = Node {
            atom,
            inside: Root::NONE,
            either: root,
            outside: Root::NONE,
        };
        self.node(root)
            .filter(|node| node.atom == atom)
            .unwrap_or(independent)
    }

    fn merge(&mut self, op: Op, a: Root, b: Root, meter: &mut Meter) -> Result<Node, TooHard> {
        let top = |root| self.node(root).map_or(0, |node| node.atom);
        let atom = top(a).max(top(b));
        let (a, b) = (self.split(a, atom), self.split(b, atom));
        let mut apply = |op, x, y| self.combine(op, x, y, meter);
        let (inside, either, outside) = match op {
            Op::Union => (
                apply(op, a.inside, b.inside)?,
                apply(op, a.either, b.either)?,
                apply(op, a.outside, b.outside)?,
            ),
            Op::Intersection => {
                let mut branch = |x, y| {
                    let all_of_b = apply(Op::Union, y, b.either)?;
                    let (left, right) = (apply(op, x, all_of_b)?, apply(op, a.either, y)?);
                    apply(Op::Union, left, right)
                };
                let (inside, outside) =
                    (branch(a.inside, b.inside)?, branch(a.outside, b.outside)?);
                (inside, apply(op, a.either, b.either)?, outside)
            }
            Op::Difference if b.inside == Root::NONE && b.outside == Root::NONE => (
                apply(op, a.inside, b.either)?,
                apply(op, a.either, b.either)?,
                apply(op, a.outside, b.either)?,
            ),
            Op::Difference => {
                let mut branch = |x, y| {
                    let (kept, removed) = (
                        apply(Op::Union, x, a.either)?,
                        apply(Op::Union, y, b.either)?,
                    );
                    apply(op, kept, removed)
                };
                (
                    branch(a.inside, b.inside)?,
                    Root::NONE,
                    branch(a.outside, b.outside)?,
                )
            }
        };
        Ok(Node {
            atom,
            inside,
            either,
            outside,
        })
    }

    fn reduce(&mut self, mut node: Node, meter: &mut Meter) -> Result<Root, TooHard> {
        if node.either == Root::ALL {
            return Ok(Root::ALL);
        }
        for branch in [&mut node.inside, &mut node.outside] {
            if *branch == node.either {
                *branch = Root::NONE;
            }
        }
        if node.inside == node.outside {
            return self.combine(Op::Union, node.inside, node.either, meter);
        }
        Ok(Root::of_node(self.nodes.intern(node)))
    }
}
