//! What inference is asked about, and what it answers.

use crate::edits::Edit;
use crate::template::Template;
use confute_core::Span;

/// Chooses declarations, by their name and its place.
pub type Filter<'a> = &'a dyn Fn(&str, Span) -> bool;

/// A top-level function with no annotation.
pub struct Function {
    pub name: String,
    pub name_span: Span,
    pub span: Span,
    /// The signatures to try, best first.
    pub templates: Result<Vec<Template>, Trouble>,
}

/// A type with which the engine has proved a declaration.
#[derive(Clone, Debug)]
pub struct Signature {
    pub name: String,
    pub name_span: Span,
    /// What it is about: a declaration, or an annotation.
    pub span: Span,
    pub ty: String,
    /// The signature as a reader would write it.
    pub source: String,
    /// They put it into the file.
    pub edits: Vec<Edit>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trouble {
    /// It has a counterexample that no candidate precondition excludes.
    Fails,
    /// No candidate was proved.
    Unproved,
    /// It takes functions of several types, so its type would need parameters.
    Polymorphic,
    /// Its plain type has too many parts for anyone to read.
    TooLarge,
}
