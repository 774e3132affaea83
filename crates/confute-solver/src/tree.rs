//! Persistent state as a tree of edits, with one mutable copy that is moved from node to node.

use smallvec::SmallVec;

pub(crate) type NodeId = u32;
pub(crate) const ROOT: NodeId = 0;

struct Node<T> {
    parent: NodeId,
    item: T,
}

/// A node is always newer than its parent.
pub(crate) struct Tree<T> {
    nodes: Vec<Node<T>>,
}

/// The way between two nodes: leave each of `up`, then enter each of `down`.
#[derive(Default)]
pub(crate) struct Route {
    pub up: SmallVec<[NodeId; 8]>,
    pub down: SmallVec<[NodeId; 8]>,
}

impl<T> Tree<T> {
    pub fn new(root: T) -> Tree<T> {
        Tree {
            nodes: vec![Node {
                parent: ROOT,
                item: root,
            }],
        }
    }

    pub fn memory(&self) -> usize {
        self.nodes.capacity() * size_of::<Node<T>>()
    }

    pub fn push(&mut self, parent: NodeId, item: T) -> NodeId {
        let id =
            NodeId::try_from(self.nodes.len()).expect("memory runs out long before 2^32 nodes");
        self.nodes.push(Node { parent, item });
        id
    }

    pub fn item(&self, id: NodeId) -> &T {
        &self.nodes[id as usize].item
    }

    pub fn parent(&self, id: NodeId) -> NodeId {
        self.nodes[id as usize].parent
    }

    pub fn route(&self, mut from: NodeId, mut to: NodeId) -> Route {
        let mut route = Route::default();
        while from != to {
            if from > to {
                route.up.push(from);
                from = self.parent(from);
            } else {
                route.down.push(to);
                to = self.parent(to);
            }
        }
        route.down.reverse();
        route
    }
}
