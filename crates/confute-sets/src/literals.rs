//! Finite and cofinite sets of numbered literals, as hash-consed trees of 64-bit words.
//!
//! Word 0 is at the root, and word `w` has words `2w + 1` and `2w + 2` below it. Sets with the same
//! members have the same root, and sets over the first 64 literals combine in one machine
//! operation.

use crate::bdd::{Op, Root};
use crate::interner::Interner;
use crate::meter::{Meter, TooHard};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Node {
    word: u64,
    below: [Root; 2],
}

const NONE: Node = Node {
    word: 0,
    below: [Root::NONE; 2],
};
const ALL: Node = Node {
    word: u64::MAX,
    below: [Root::ALL; 2],
};

#[derive(Clone, Default)]
pub(crate) struct Literals {
    nodes: Interner<Node>,
}

impl Literals {
    pub(crate) fn singleton(&mut self, literal: u32) -> Root {
        let mut root = self.intern(Node {
            word: 1 << (literal % 64),
            ..NONE
        });
        let mut position = literal / 64;
        while position > 0 {
            let mut parent = NONE;
            parent.below[(position as usize - 1) % 2] = root;
            root = self.intern(parent);
            position = (position - 1) / 2;
        }
        root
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
        meter.spend(1)?;
        let (a, b) = (self.node(a), self.node(b));
        let word = match op {
            Op::Union => a.word | b.word,
            Op::Intersection => a.word & b.word,
            Op::Difference => a.word & !b.word,
        };
        let left = self.combine(op, a.below[0], b.below[0], meter)?;
        let right = self.combine(op, a.below[1], b.below[1], meter)?;
        Ok(self.intern(Node {
            word,
            below: [left, right],
        }))
    }

    pub(crate) fn is_cofinite(&self, mut root: Root) -> bool {
        while root.node().is_some() {
            root = self.node(root).below[0];
        }
        root == Root::ALL
    }

    /// The members of a finite set, or what a cofinite set lacks, in increasing order.
    pub(crate) fn exceptions(&self, root: Root) -> Vec<u32> {
        let flip = if self.is_cofinite(root) { u64::MAX } else { 0 };
        let mut found = Vec::new();
        let mut pending = vec![(root, 0)];
        while let Some((root, position)) = pending.pop() {
            if root.node().is_some() {
                let Node { word, below } = self.node(root);
                found.extend(
                    (0..64)
                        .filter(|bit| (word ^ flip) >> bit & 1 == 1)
                        .map(|bit| position * 64 + bit),
                );
                pending.extend([(below[0], 2 * position + 1), (below[1], 2 * position + 2)]);
            }
        }
        found.sort_unstable();
        found
    }

    fn node(&self, root: Root) -> Node {
        match root.node() {
            Some(number) => self.nodes[number],
            None if root == Root::ALL => ALL,
            None => NONE,
        }
    }

    fn intern(&mut self, node: Node) -> Root {
        match node {
            NONE => Root::NONE,
            ALL => Root::ALL,
            _ => Root::of_node(self.nodes.intern(node)),
        }
    }
}
