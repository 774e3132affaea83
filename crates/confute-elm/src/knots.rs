//! Finds the types through which code can loop with no recursion:
//!
//! ```elm
//! type Self = Self (Self -> Bool)
//!
//! apply ((Self f) as whole) = f whole  -- `apply (Self apply)` never returns
//! ```

use crate::types::{Type, TypeId};
use crate::world::{TypeNameId, World};
use rustc_hash::FxHashSet;

/// Whether a value of this type may hold a function that takes such a value.
pub fn is_knot(world: &World, name: TypeNameId) -> bool {
    if !world.is_recursive(name) || !world.contents_of_name(name).function {
        return false;
    }
    let leads_back = |ty: &TypeId| {
        let inside = reached(world, vec![*ty]);
        inside
            .into_iter()
            .any(|it| matches!(world.types[it], Type::Named(other, _) if other == name))
    };
    reached(world, fields(world, name))
        .into_iter()
        .any(|ty| match &world.types[ty] {
            Type::Arrow(from, _) => leads_back(from),
            Type::Named(other, arguments) => {
                world.contents_of_name(*other).function && arguments.iter().any(leads_back)
            }
            _ => false,
        })
}

fn fields(world: &World, name: TypeNameId) -> Vec<TypeId> {
    world
        .constructors_of(name)
        .iter()
        .flat_map(|id| world[*id].fields.to_vec())
        .collect()
}

/// These types, their parts, and the fields of each custom type among them.
fn reached(world: &World, mut pending: Vec<TypeId>) -> FxHashSet<TypeId> {
    let mut found = FxHashSet::default();
    while let Some(ty) = pending.pop() {
        if found.insert(ty) {
            pending.extend(world.types.parts(ty));
            if let Type::Named(name, _) = world.types[ty] {
                pending.extend(fields(world, name));
            }
        }
    }
    found
}
