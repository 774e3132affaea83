//! The declarations of a file, as checks and editors list them.

use confute_core::{Span, StatementId};

/// A top-level declaration.
#[derive(Clone, Debug)]
pub struct Item {
    pub name: String,
    /// The statement to check.
    pub statement: StatementId,
    /// Reports give its start as the line of the declaration.
    pub span: Span,
    pub name_span: Span,
    pub annotated: bool,
    /// Nothing in it can fail, or nothing is claimed of it, so a proof says little.
    pub has_nothing_to_check: bool,
    /// What a proof of it would take for granted. Each follows "the proofs assume that".
    pub assumes: Vec<&'static str>,
    /// Copies of the statement at other types, which have to hold too.
    pub instances: Vec<StatementId>,
    /// If it can fail only in code that cannot be read, so that no search will refute it: the name
    /// of that code, and the place where it is used.
    pub opaque_risk: Option<(String, Span)>,
}

/// An entry of the outline that an editor shows.
#[derive(Clone, Debug)]
pub struct Heading {
    pub name: String,
    pub kind: HeadingKind,
    pub span: Span,
    /// Lies in `span`.
    pub name_span: Span,
    pub children: Vec<Heading>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HeadingKind {
    Function,
    Value,
    Module,
    Type,
}

impl Item {
    /// All that have to hold.
    pub fn statements(&self) -> impl Iterator<Item = StatementId> {
        [self.statement]
            .into_iter()
            .chain(self.instances.iter().copied())
    }
}
