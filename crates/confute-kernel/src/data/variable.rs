//! Symbolic variables, and what a path knows of each. They are initialised lazily.

use super::{Dict, Kinds, List, Trust, Ty, Value};
use confute_core::Traits;
use confute_solver::Term;

/// The part of a generated value that is the same on every path.
#[non_exhaustive]
pub struct SymbolicVar<'a> {
    /// Later variables have larger ids.
    pub id: u32,
    /// The type that it was generated from.
    pub ty: Ty<'a>,
    /// That type, as the only fact known at first.
    pub facts: List<'a, Fact<'a>>,
    pub provenance: Provenance,
    pub source: Source<'a>,
}

/// What the parts of a generated value inherit from it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Provenance {
    /// It is wrapped in the type that it was generated from, so it shows nothing that this type
    /// does not declare.
    pub sealed: bool,
    /// Its functions may make choices.
    pub varies: bool,
    /// It is in a type that allows such functions, though the type that it was generated from may
    /// not say so.
    pub has_free_arrow: bool,
    /// It stands for two equal values, whose modules and functions may be wrapped differently.
    pub is_shared: bool,
    /// It stands for the results of several calls, each of which may have made its functions,
    /// modules and types anew.
    pub may_be_anew: bool,
    /// It stands for what the program computed, and is no input.
    pub computed: bool,
    /// A bit for each proof by induction on a made-up value that is under way, set if it is that
    /// value or a part of it.
    pub subjects: u8,
}

impl Provenance {
    pub const INPUT: Provenance = Provenance {
        sealed: true,
        varies: true,
        has_free_arrow: false,
        is_shared: false,
        may_be_anew: false,
        computed: false,
        subjects: 0,
    };

    pub const COMPUTED: Provenance = Provenance {
        sealed: false,
        varies: false,
        has_free_arrow: false,
        is_shared: false,
        may_be_anew: false,
        computed: true,
        subjects: 0,
    };

    #[must_use]
    pub fn sealed_if(self, sealed: bool) -> Provenance {
        Provenance { sealed, ..self }
    }
}

#[derive(Clone, Copy)]
pub enum Source<'a> {
    Fresh,
    /// Another lazy value, wrapped in the variable's type.
    View(Value<'a>, Trust),
}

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

#[derive(Clone, Copy)]
pub struct Fact<'a> {
    pub ty: Ty<'a>,
    /// The value is wrapped in this type.
    pub sealed: bool,
}
