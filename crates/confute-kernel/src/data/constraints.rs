//! What a path knows of a symbolic variable, which is initialised lazily.

use super::{Dict, Fact, Kinds, List, Ty, Value};
use confute_core::Traits;
use confute_solver::Term;

/// What a path knows of a generated value.
#[derive(Clone, Copy, Default)]
pub struct Constraints<'a> {
    pub value: Option<Value<'a>>,
    /// Types that it is in.
    pub known: List<'a, Fact<'a>>,
    /// Those of them that have not shaped it yet.
    pub pending: List<'a, Fact<'a>>,
    /// Those of them whose predicates have not been run on it yet.
    pub unrun: List<'a, Fact<'a>>,
    /// Types that it is not in.
    pub excluded: List<'a, Ty<'a>>,
    /// Values that it does not equal.
    pub distinct: List<'a, Value<'a>>,
    /// It stands for a value that it equals as well.
    pub is_shared: bool,
    /// Its length, if it is a list that was measured before it was looked at.
    pub length: Option<Term>,
    /// The arrows of a function, or the item types of an array.
    pub parts: List<'a, Ty<'a>>,
    /// Calls of a function, items of an array, keys of a dictionary or further fields of a record.
    pub entries: List<'a, (Value<'a>, Option<Value<'a>>)>,
    /// Every call of a function, repeats included.
    pub log: List<'a, (Value<'a>, Value<'a>)>,
    /// A dictionary that has the same bindings, apart from `entries`.
    pub like: Option<&'a Dict<'a>>,
}

impl Constraints<'_> {
    pub fn kinds(&self) -> Kinds {
        self.known
            .iter()
            .fold(Kinds::all(), |kinds, fact| kinds & fact.ty.kinds())
    }

    pub fn has(&self, traits: Traits) -> bool {
        self.known.iter().any(|fact| fact.ty.has(traits))
    }

    /// Whether looking at it would tell nothing new.
    pub fn is_shapeless(&self) -> bool {
        self.pending.is_empty() && self.unrun.is_empty()
    }
}
