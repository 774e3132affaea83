//! SimpleTypes under inference. Unification never fails: a node that meets two kinds of value becomes
//! their union.

use confute_core::{ScalarKind, Symbol};
use rustc_hash::FxHashMap;

/// Past this many nodes, a copy says nothing about its original.
const MAX_NODES: usize = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Node(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Head {
    Scalar(ScalarKind),
    Dict,
    List,
    Array,
    Pair,
    Function,
    /// A type. Its part is the type of its members.
    Type,
    Tag(Symbol),
    Field(Symbol),
    /// The fields are those of a module.
    Module,
}

/// One way for a value to look, with its parts.
pub type Form = (Head, Vec<Node>);

#[derive(Default)]
pub struct Graph {
    parents: Vec<Node>,
    /// Of the nodes that are their own parents. No head is there twice.
    forms: Vec<Vec<Form>>,
}

impl Graph {
    pub fn fresh(&mut self) -> Node {
        let node = Node(self.parents.len() as u32);
        self.parents.push(node);
        self.forms.push(Vec::new());
        node
    }

    pub fn of(&mut self, head: Head, parts: &[Node]) -> Node {
        self.of_all(vec![(head, parts.to_vec())])
    }

    pub fn of_all(&mut self, forms: Vec<Form>) -> Node {
        let node = self.fresh();
        self.forms[node.0 as usize] = forms;
        node
    }

    pub fn find(&self, mut node: Node) -> Node {
        while self.parents[node.0 as usize] != node {
            node = self.parents[node.0 as usize];
        }
        node
    }

    fn compress(&mut self, mut node: Node) -> Node {
        let root = self.find(node);
        while node != root {
            node = std::mem::replace(&mut self.parents[node.0 as usize], root);
        }
        root
    }

    pub fn forms(&self, node: Node) -> &[Form] {
        &self.forms[self.find(node).0 as usize]
    }

    pub fn parts(&self, node: Node, head: Head) -> Option<&[Node]> {
        self.forms(node)
            .iter()
            .find(|form| form.0 == head)
            .map(|form| &form.1[..])
    }

    /// Lets `node` have this head, and gives its parts.
    pub fn demand<const N: usize>(&mut self, node: Node, head: Head) -> [Node; N] {
        let root = self.compress(node);
        if let Some(parts) = self
            .parts(root, head)
            .and_then(|parts| parts.try_into().ok())
        {
            return parts;
        }
        let parts = [(); N].map(|()| self.fresh());
        self.forms[root.0 as usize].push((head, parts.to_vec()));
        parts
    }

    /// Gives the node that both now are.
    pub fn unify(&mut self, first: Node, second: Node) -> Node {
        let mut pending = vec![(first, second)];
        while let Some((first, second)) = pending.pop() {
            let (first, second) = (self.compress(first), self.compress(second));
            // The older node stays, so that a long run of unifications with new nodes builds no
            // chain.
            let (kept, merged) = if first.0 < second.0 {
                (first, second)
            } else {
                (second, first)
            };
            if kept == merged {
                continue;
            }
            self.parents[merged.0 as usize] = kept;
            for (head, parts) in std::mem::take(&mut self.forms[merged.0 as usize]) {
                match self.parts(kept, head) {
                    Some(known) => pending.extend(known.iter().copied().zip(parts)),
                    None => self.forms[kept.0 as usize].push((head, parts)),
                }
            }
        }
        self.find(first)
    }

    /// A copy that shares nothing with the original.
    pub fn copy(&mut self, node: Node) -> Node {
        let (root, copy) = (self.find(node), self.fresh());
        let (mut copies, mut pending) = (FxHashMap::from_iter([(root, copy)]), vec![(root, copy)]);
        while let Some((original, copy)) = pending.pop().filter(|_| self.parents.len() < MAX_NODES)
        {
            let mut forms = self.forms(original).to_vec();
            for part in forms.iter_mut().flat_map(|form| &mut form.1) {
                let original = self.find(*part);
                *part = *copies.entry(original).or_insert_with(|| {
                    let copy = self.fresh();
                    pending.push((original, copy));
                    copy
                });
            }
            self.forms[copy.0 as usize] = forms;
        }
        copy
    }
}
