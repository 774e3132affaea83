//! The kinds of value, and the parts in which a set stores them.

/// The kinds are disjoint, and every value has one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Kind {
    Int,
    Bool,
    Unit,
    String,
    Float,
    Pair,
    List,
    Array,
    Variant,
    Record,
    Module,
    Dict,
    Function,
    Type,
    Token,
}

impl Kind {
    pub const ALL: [Kind; 15] = [
        Kind::Int,
        Kind::Bool,
        Kind::Unit,
        Kind::String,
        Kind::Float,
        Kind::Pair,
        Kind::List,
        Kind::Array,
        Kind::Variant,
        Kind::Record,
        Kind::Module,
        Kind::Dict,
        Kind::Function,
        Kind::Type,
        Kind::Token,
    ];
}

/// A kind, with the empty list apart from the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Int,
    Bool,
    Unit,
    String,
    Nil,
    Float,
    Variant,
    Pair,
    Cons,
    Array,
    Record,
    Module,
    Dict,
    Function,
    Type,
    Token,
}

impl Part {
    /// Plain values come first, since a sample is taken from the first part that has one.
    pub(crate) const ALL: [Part; 16] = [
        Part::Int,
        Part::Bool,
        Part::Unit,
        Part::String,
        Part::Nil,
        Part::Float,
        Part::Variant,
        Part::Pair,
        Part::Cons,
        Part::Array,
        Part::Record,
        Part::Module,
        Part::Dict,
        Part::Function,
        Part::Type,
        Part::Token,
    ];

    pub(crate) fn kind(self) -> Kind {
        match self {
            Part::Int => Kind::Int,
            Part::Bool => Kind::Bool,
            Part::Unit => Kind::Unit,
            Part::String => Kind::String,
            Part::Nil | Part::Cons => Kind::List,
            Part::Float => Kind::Float,
            Part::Variant => Kind::Variant,
            Part::Pair => Kind::Pair,
            Part::Array => Kind::Array,
            Part::Record => Kind::Record,
            Part::Module => Kind::Module,
            Part::Dict => Kind::Dict,
            Part::Function => Kind::Function,
            Part::Type => Kind::Type,
            Part::Token => Kind::Token,
        }
    }

    /// Whether the part is stored as a set of literals, and not as a diagram over constructors.
    pub(crate) fn has_literals(self) -> bool {
        matches!(self, Part::Int | Part::Bool | Part::String)
    }
}
