//! How large the parts of a program may be. Past a limit, loading stops with an error that names
//! it.

use std::cell::Cell;

/// Bytes in one file.
pub const FILE_BYTES: usize = 32 << 20;
/// Levels of expressions inside one another. Each `else if`, `let .. in` and operator of a chain is
/// one level.
pub const NESTING: u32 = 50_000;
/// Levels of patterns inside one another. Each element of a list or tuple pattern is one level.
pub const PATTERN_NESTING: u32 = 1_000;
/// Parameters of one function, and names in one pattern.
pub const PARAMETERS: usize = 1_000;
/// Digits in an integer literal.
pub const INTEGER_DIGITS: usize = 10_000;
/// Variables captured by all the functions of one file together.
pub const CAPTURES: usize = 5_000_000;
/// Files in a chain of imports.
pub const IMPORT_DEPTH: usize = 200;
/// Errors reported for one file.
pub const ERRORS: usize = 100;

/// Runs `work` with enough stack for one more level of a recursion.
pub(crate) fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    // The first question about the main thread's stack costs more than loading a typical file.
    const UNCHECKED_LEVELS: u32 = 32;
    thread_local!(static LEVELS: Cell<u32> = const { Cell::new(0) });
    let levels = LEVELS.replace(LEVELS.get() + 1);
    let result = if levels < UNCHECKED_LEVELS {
        work()
    } else {
        stacker::maybe_grow(128 << 10, 4 << 20, work)
    };
    LEVELS.set(levels);
    result
}

pub(crate) fn too_deep() -> String {
    format!("this expression is nested more than {NESTING} levels deep, which is the limit")
}
