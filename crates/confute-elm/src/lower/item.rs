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
}
