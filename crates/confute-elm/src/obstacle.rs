//! Puts what stopped a proof into Elm's words, in which the insides of the models have no names.

use crate::module::Elm;
use crate::naming::{COMPARISON, HANDING};
use crate::natives;
use confute_core::{Op, ScalarKind};
use confute_frontend::Explanation;

impl Elm {
    /// For a failure that depends on an opaque result, unless the words for any language will do.
    pub fn explain_opaque(&self, name: &str) -> Option<Explanation> {
        if let Some(source) = name.strip_prefix(COMPARISON) {
            return Some(Explanation {
                reason: format!("it uses `==` on values from `{source}`, which may hold functions"),
                help: "if that is in a package, `elm make` puts it in `ELM_HOME`, where Confute reads it".into(),
            });
        }
        if let Some(receiver) = name.strip_prefix(HANDING) {
            return Some(Explanation {
                reason: format!(
                    "it gives `{receiver}` a function that may fail, or a value that may break its invariant"
                ),
                help: format!(
                    "`{receiver}` may call a function with any argument: guard this place, or rule the argument out with an invariant"
                ),
            });
        }
        if name == crate::naming::SHARED_CLOSURE {
            return Some(Explanation {
                reason: "a tail call passes on a closure whose variables the compiled loop assigns again".into(),
                help: "make the closure in a function of its own, which takes those variables as arguments".into(),
            });
        }
        if matches!(name, "giveUp" | "toCode") {
            return Some(Explanation {
                reason: "it can meet a value that Confute does not follow, such as half of a surrogate pair".into(),
                help: "if `Char.fromCode` makes it, keep the code outside 0xD800 to 0xDBFF".into(),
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
        Some(Explanation {
            reason: format!("it depends on {subject}, of which proofs know little"),
            help: "no input that was tried fails; to prove that none does, test the result before relying on it".into(),
        })
    }

    /// For a failure that more knowledge of what this function returns might rule out.
    pub fn explain_result(&self, function: &str) -> Explanation {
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
        Explanation {
            reason: format!("too little is known of what {callee} returns"),
            help,
        }
    }
}
