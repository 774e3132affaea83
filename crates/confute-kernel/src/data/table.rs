//! A persistent map from numbers.

use bumpalo::Bump;

/// A trie over the digits of the key, lowest first. Every node holds an entry, so a small table is
/// shallow.
pub struct Table<'a, T>(Option<&'a Node<'a, T>>);

struct Node<'a, T> {
    key: u32,
    item: &'a T,
    children: [Table<'a, T>; 4],
}

impl<T> Clone for Table<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Table<'_, T> {}

impl<T> Default for Table<'_, T> {
    fn default() -> Self {
        Table(None)
    }
}

impl<'a, T: Copy> Table<'a, T> {
    pub fn get(self, key: u32) -> Option<&'a T> {
        let (mut node, mut digits) = (self.0?, key);
        while node.key != key {
            node = node.children[digits as usize % 4].0?;
            digits /= 4;
        }
        Some(node.item)
    }

    pub fn set(&mut self, key: u32, item: T, arena: &'a Bump) {
        *self = self.with(key, key, arena.alloc(item), arena);
    }

    /// Whether both are the very same table.
    pub fn is(self, other: Self) -> bool {
        self.0.map(std::ptr::from_ref) == other.0.map(std::ptr::from_ref)
    }

    fn with(self, key: u32, digits: u32, item: &'a T, arena: &'a Bump) -> Self {
        let node = match self.0 {
            None => Node {
                key,
                item,
                children: [Table(None); 4],
            },
            Some(node) if node.key == key => Node {
                key,
                item,
                children: node.children,
            },
            Some(node) => {
                let mut children = node.children;
                let child = &mut children[digits as usize % 4];
                *child = child.with(key, digits / 4, item, arena);
                Node {
                    key: node.key,
                    item: node.item,
                    children,
                }
            }
        };
        Table(Some(arena.alloc(node)))
    }
}
