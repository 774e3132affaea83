//! What a language says of failures in its own words.

use confute_core::{Failure, Witness};

/// A replayed counterexample. It knows what the made-up functions and types in its values are.
#[derive(Clone, Copy, Debug)]
pub struct Run<'a> {
    pub witness: &'a Witness,
    pub failure: &'a Failure,
}

/// What a failing program did, as a verb phrase in two forms, with a label for the place.
#[derive(Clone, Debug)]
pub struct Phrase {
    /// Follows "`f` can", as "divide by zero" does.
    pub base: String,
    /// Follows "`f`", as "divided by zero" does.
    pub past: String,
    pub label: String,
}

/// Why a declaration is neither proved nor refuted, and what the user can do about it.
#[derive(Clone, Debug)]
pub struct Explanation {
    pub reason: String,
    pub help: String,
}
