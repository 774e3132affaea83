//! What reports, editors and inference need to know about the text of a program.

use crate::dialect::Dialect;
use confute_core::{Span, StatementId, Symbol};

/// A top-level `let`, or one member of a top-level `let rec`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Binding {
    /// The name, or else the text of the pattern, such as `_` or `(a, b)`.
    pub name: String,
    /// The statement to check.
    pub statement: StatementId,
    /// From its `let` or `and` to the end of its value.
    pub span: Span,
    pub name_span: Span,
    pub annotated: bool,
    /// The names that a pattern such as `(a, b)` binds. Empty for a plain name.
    pub pattern_names: Vec<Definition>,
    /// If the value is a `struct`, its members.
    pub members: Vec<Definition>,
    /// Those before the `=`, then those of a `fun` that directly follows it.
    pub parameters: Vec<Parameter>,
    /// The name, the parameters before the `=` and the result type. A signature replaces it, or
    /// goes at its end.
    pub header: Span,
    /// The type after the last `:` of the header.
    pub result_type: Option<Span>,
}

/// A name that is bound inside a [`Binding`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Definition {
    pub name: String,
    pub span: Span,
    pub name_span: Span,
    pub is_function: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parameter {
    /// `None` for `_` and other patterns.
    pub name: Option<String>,
    /// With its parentheses and its type, if it has them. The names of one `(type a b)` share a
    /// span.
    pub span: Span,
    pub annotated: bool,
    /// Whether it stands before the `=`.
    pub in_header: bool,
}

/// A use of a name, and the place that binds it. An `import` refers to the start of its file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reference {
    pub span: Span,
    pub definition: Span,
    /// Set if the name is a top-level one.
    pub statement: Option<StatementId>,
}

/// A `?` in the predicate of a refinement. To fill it, replace `span` in the text and load the file
/// again.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hole {
    pub span: Span,
    pub statement: StatementId,
    pub dialect: Dialect,
    /// The local names in scope, outermost first.
    pub scope: Vec<Symbol>,
    /// How many names at the end of `scope` the refinement binds, as it does the `v` of
    /// `{ v : T | ? }`.
    pub subjects: usize,
    /// It stands for a function, as in `{ T | ? }`.
    pub is_function: bool,
}
