//! What the statements of a lowered program stand for.

use super::mono::Ty;
use crate::ids::{DefinitionId, ModuleId};

/// What a statement holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Item {
    /// If `unchecked`, invariants are no contracts in it: it is part of the test of an invariant.
    Instance {
        definition: DefinitionId,
        ty: Ty,
        unchecked: bool,
    },
    /// An instance that cannot fail, and so has no annotation, once more with one.
    Claim(DefinitionId, Ty),
    Type(Ty, Invariants),
    Derived(Derived, Ty),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Derived {
    /// Puts each dictionary in a value into its one sorted form, so that `==` can compare
    /// structures.
    Canonical,
    /// `Debug.toString`.
    ToString,
}

impl Derived {
    pub fn name(self) -> &'static str {
        match self {
            Derived::Canonical => "==",
            Derived::ToString => "Debug.toString",
        }
    }
}

/// Which invariants a type includes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Invariants {
    None,
    All,
    /// Private code may break its own module's invariants, and no others.
    Outside(ModuleId),
    /// For a type with no invariants: each `Float` that the caller gives is ordinary. `is_given`
    /// says whether the caller gives this part of the value.
    OrdinaryFloats {
        is_given: bool,
    },
}

impl Invariants {
    /// Those of the parameter of a function type that has these.
    pub fn of_parameter(self) -> Invariants {
        match self {
            Invariants::OrdinaryFloats { is_given } => Invariants::OrdinaryFloats {
                is_given: !is_given,
            },
            other => other,
        }
    }
}
