//! Puts what stopped a proof into Elm's words, in which the insides of the models have no names.

use crate::syntax::Name;
use crate::world::{DefinitionId, Role, World};
use crate::{Elm, Objection, natives};
use confute_core::{Op, ScalarKind};

const COMPARISON: &str = "== ";
const HANDING: &str = "|> ";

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
        ("Basics", name) => name.to_owned(),
        (_, name) if definition.role == Role::Exposed => format!("{home}.{name}"),
        _ => home.to_string(),
    }
}

impl Elm {
    /// For a failure that depends on an opaque result, unless the words for any language will do.
    pub fn explain_opaque(&self, name: &str) -> Option<Objection> {
        if let Some(source) = name.strip_prefix(COMPARISON) {
            return Some(Objection {
                reason: format!("it uses `==` on values from `{source}`, which may hold functions"),
                help: "if that is in a package, `elm make` puts it in `ELM_HOME`, where Confute reads it".into(),
            });
        }
        if let Some(receiver) = name.strip_prefix(HANDING) {
            return Some(Objection {
                reason: format!(
                    "it gives `{receiver}` a function that may fail, or a value that may break its invariant"
                ),
                help: format!(
                    "`{receiver}` may call a function with any argument: guard this place, or rule the argument out with an invariant"
                ),
            });
        }
        let Op::Native(native) = natives::named(name)? else {
            return None;
        };
        let is_float = native
            .params
            .iter()
            .chain([&native.result])
            .any(|kind| *kind == ScalarKind::Float);
        let subject = if is_float {
            "arithmetic on `Float`"
        } else {
            "the characters of a `String`"
        };
        Some(Objection {
            reason: format!("it depends on {subject}, of which proofs know little"),
            help: "no input that was tried fails; to prove that none does, test the result before relying on it".into(),
        })
    }

    /// For a failure that more knowledge of what this function returns might rule out.
    pub fn explain_result(&self, function: &str) -> Objection {
        let is_named = |it: &&crate::world::Definition| {
            &*it.name.text == function && !self.world.is_model(it.module)
        };
        let is_module = function.starts_with(char::is_uppercase) && !function.contains('.');
        let callee = if is_module {
            format!("a function of `{function}`")
        } else {
            format!("`{function}`")
        };
        let help = match self.world.definitions.iter().find(is_named) {
            Some(own) if own.refinement.is_some() => {
                "add the fact that is needed here to its refinement".to_owned()
            }
            Some(_) => format!(
                "state the fact that is needed here: `{{-@ {function} : .. -> {{ v : .. | .. }} @-}}`"
            ),
            None => "move the work into a top-level recursive function, and give that a refinement"
                .to_owned(),
        };
        Objection {
            reason: format!("too little is known of what {callee} returns"),
            help,
        }
    }
}
