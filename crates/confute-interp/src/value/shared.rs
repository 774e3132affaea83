//! Reference counting that knows how much memory is alive, and frees without deep recursion.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::ops::Deref;
use std::rc::{self, Rc};

/// How many nested drops run on the stack before the rest wait in a queue.
const MAX_DROP_DEPTH: u32 = 48;
/// The counts of an `Rc`, and the allocator's header.
const OVERHEAD: usize = 32;

// `Drop` takes no context, so these belong to the thread. The first two are back at their start
// after every run.
thread_local! {
    static LIVE_BYTES: Cell<usize> = const { Cell::new(0) };
    static DROP_DEPTH: Cell<u32> = const { Cell::new(0) };
    static POSTPONED: RefCell<Vec<Rc<dyn Any>>> = const { RefCell::new(Vec::new()) };
}

/// About how many bytes the values of this thread hold.
pub fn live_bytes() -> usize {
    LIVE_BYTES.get()
}

struct Weighed<T> {
    bytes: usize,
    content: T,
}

/// The option is empty only during `drop`.
pub struct Shared<T: 'static>(Option<Rc<Weighed<T>>>);

pub struct Weak<T>(rc::Weak<Weighed<T>>);

impl<T> Shared<T> {
    pub fn new(content: T) -> Self {
        Shared::holding(content, 0)
    }

    /// For content that owns `extra_bytes` more on the heap.
    pub fn holding(content: T, extra_bytes: usize) -> Self {
        let bytes = OVERHEAD + size_of::<T>() + extra_bytes;
        LIVE_BYTES.set(LIVE_BYTES.get() + bytes);
        Shared(Some(Rc::new(Weighed { bytes, content })))
    }

    fn rc(&self) -> &Rc<Weighed<T>> {
        self.0.as_ref().expect("only drop empties the pointer")
    }

    pub fn address(&self) -> usize {
        Rc::as_ptr(self.rc()).addr()
    }

    pub fn is(&self, other: &Self) -> bool {
        self.address() == other.address()
    }

    pub fn downgrade(&self) -> Weak<T> {
        Weak(Rc::downgrade(self.rc()))
    }
}

impl<T> Weak<T> {
    pub fn upgrade(&self) -> Option<Shared<T>> {
        self.0.upgrade().map(|rc| Shared(Some(rc)))
    }
}

impl<T> Default for Weak<T> {
    fn default() -> Self {
        Weak(rc::Weak::new())
    }
}

impl<T> Clone for Shared<T> {
    fn clone(&self) -> Self {
        Shared(self.0.clone())
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.rc().content
    }
}

impl<T> Drop for Shared<T> {
    #[inline]
    fn drop(&mut self) {
        if let Some(last) = self.0.take().filter(|rc| Rc::strong_count(rc) == 1) {
            free(last.bytes, last);
        }
    }
}

fn free(bytes: usize, last: Rc<dyn Any>) {
    LIVE_BYTES.set(LIVE_BYTES.get() - bytes);
    let depth = DROP_DEPTH.get();
    if depth == MAX_DROP_DEPTH {
        return POSTPONED.with_borrow_mut(|queue| queue.push(last));
    }
    DROP_DEPTH.set(depth + 1);
    drop(last);
    if depth == 0 {
        while let Some(next) = POSTPONED.with_borrow_mut(Vec::pop) {
            drop(next);
        }
    }
    DROP_DEPTH.set(depth);
}
