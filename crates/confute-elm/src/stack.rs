//! Recursion that cannot overflow the stack.

/// Takes one step of a recursion whose depth the input decides.
pub fn deep<T>(step: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 4 << 20, step)
}
