//! The atoms of diagrams.

use std::sync::Arc;

use crate::set::Set;

/// An atom of a diagram. The part that holds the diagram says what it means.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Constructor {
    /// A pair, a head and a tail, or a domain and a range.
    Two(Set, Set),
    Variant(u32, Set),
    Array(Set),
    /// Sorted by label, each once. A dictionary's label is the number of a string.
    Fields(Arc<[(u32, Set)]>),
}

impl Constructor {
    pub(crate) fn two(&self) -> (Set, Set) {
        match *self {
            Constructor::Two(first, second) => (first, second),
            _ => unreachable!("pairs, lists and functions have atoms of two sets"),
        }
    }

    pub(crate) fn variant(&self) -> (u32, Set) {
        match *self {
            Constructor::Variant(tag, payload) => (tag, payload),
            _ => unreachable!("variants have variant atoms"),
        }
    }

    pub(crate) fn element(&self) -> Set {
        match *self {
            Constructor::Array(element) => element,
            _ => unreachable!("arrays have array atoms"),
        }
    }

    pub(crate) fn fields(&self) -> &[(u32, Set)] {
        match self {
            Constructor::Fields(fields) => fields,
            _ => unreachable!("records, modules and dictionaries have atoms of fields"),
        }
    }
}
