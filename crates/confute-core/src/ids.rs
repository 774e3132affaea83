//! The numbers by which a program refers to its names and statements.

/// An interned name, label or tag.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StatementId(pub u32);

impl Symbol {
    /// A tag or label that no program mentions, for counterexamples that need one.
    pub const UNUSED: Symbol = Symbol(u32::MAX);
}
