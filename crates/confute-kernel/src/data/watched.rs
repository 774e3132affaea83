//! A value whose uses are counted.

use std::cell::Cell;
use std::ops::{Deref, DerefMut};

/// Every read or write counts, so a computation during which the count stands still does not depend
/// on the value. That is what lets paths share caches.
#[derive(Clone, Copy)]
pub struct Watched<'a, T> {
    value: T,
    uses: &'a Cell<u64>,
}

impl<'a, T> Watched<'a, T> {
    pub(crate) fn new(value: T, uses: &'a Cell<u64>) -> Self {
        Watched { value, uses }
    }

    pub(super) fn unwatched(&self) -> &T {
        &self.value
    }
}

impl<T> Deref for Watched<'_, T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        self.uses.update(|uses| uses + 1);
        &self.value
    }
}

impl<T> DerefMut for Watched<'_, T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut T {
        self.uses.update(|uses| uses + 1);
        &mut self.value
    }
}
