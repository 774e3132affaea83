//! Where a symbolic variable comes from.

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
    /// It stands for nothing that the target's own code builds, as the argument of an inner function does.
    pub is_from_caller: bool,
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
        is_from_caller: true,
        subjects: 0,
    };

    pub const COMPUTED: Provenance = Provenance {
        sealed: false,
        varies: false,
        has_free_arrow: false,
        is_shared: false,
        may_be_anew: false,
        computed: true,
        is_from_caller: false,
        subjects: 0,
    };

    #[must_use]
    pub fn sealed_if(self, sealed: bool) -> Provenance {
        Provenance { sealed, ..self }
    }
}
