//! A persistent stack.

use bumpalo::Bump;

pub struct List<'a, T>(Option<&'a (T, List<'a, T>)>);

impl<T> Clone for List<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for List<'_, T> {}

impl<T> Default for List<'_, T> {
    fn default() -> Self {
        List(None)
    }
}

impl<'a, T: Copy> List<'a, T> {
    pub const EMPTY: Self = List(None);

    #[must_use]
    pub fn with(self, item: T, arena: &'a Bump) -> Self {
        List(Some(arena.alloc((item, self))))
    }

    pub fn push(&mut self, item: T, arena: &'a Bump) {
        *self = self.with(item, arena);
    }

    /// The newest item, and the others.
    pub fn split(self) -> Option<(T, Self)> {
        self.0.copied()
    }

    pub fn is_empty(self) -> bool {
        self.0.is_none()
    }

    /// Whether both are the very same list.
    pub fn is(self, other: Self) -> bool {
        self.0.map(std::ptr::from_ref) == other.0.map(std::ptr::from_ref)
    }

    /// Without the items that `unwanted` picks.
    #[must_use]
    pub fn without(self, unwanted: impl Fn(T) -> bool, arena: &'a Bump) -> Self {
        let kept: smallvec::SmallVec<[T; 8]> =
            self.iter().filter(|item| !unwanted(*item)).collect();
        kept.into_iter()
            .rev()
            .fold(List::EMPTY, |list, item| list.with(item, arena))
    }

    /// Newest first.
    pub fn iter(self) -> impl Iterator<Item = T> + use<'a, T> {
        std::iter::successors(self.0, |node| node.1.0).map(|node| node.0)
    }

    pub fn oldest_first(self, arena: &'a Bump) -> &'a [T] {
        let mut items = self.iter();
        let Some((newest, _)) = self.split() else {
            return &[];
        };
        let slice =
            arena.alloc_slice_fill_with(self.iter().count(), |_| items.next().unwrap_or(newest));
        slice.reverse();
        slice
    }
}
