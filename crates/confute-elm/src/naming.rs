//! The names that statements and opaque calls have in the IR.

use crate::syntax::Name;
use crate::world::{DefinitionId, Role, World};

pub const COMPARISON: &str = "== ";
pub const HANDING: &str = "|> ";
/// The opaque name of the later rounds of a loop whose closures cannot be followed.
pub const SHARED_CLOSURE: &str = "a closure in a loop";

/// The opaque name of `==` on values that `source` defines or gives.
pub fn comparison_of(source: &str) -> Name {
    format!("{COMPARISON}{source}").into()
}

/// The opaque name of what `receiver` does with a value that it is given.
pub fn handing_to(receiver: &str) -> Name {
    format!("{HANDING}{receiver}").into()
}

/// What a statement is called. A private function of a model goes by the name of its module.
pub fn name_of(world: &World, id: DefinitionId) -> String {
    let (definition, home) = (&world[id], &world[world[id].module].name);
    match (&**home, &*definition.name.text) {
        (_, name) if !world.is_model(definition.module) => name.to_owned(),
        ("Basics", "appendLists") => "(++)".to_owned(),
        ("Basics", "naturalPower") => "(^)".to_owned(),
        ("Basics", "lessLists") => "(<)".to_owned(),
        ("Elm.Kernel.Tree", _) => "Dict".to_owned(),
        ("Basics", name) => name.to_owned(),
        (_, name) if definition.role == Role::Exposed => format!("{home}.{name}"),
        _ => home.to_string(),
    }
}
