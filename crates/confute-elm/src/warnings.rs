//! Valid Elm that does not do what it seems to.

use crate::loops;
use crate::module::Elm;
use confute_frontend::{Kind, Warning};

impl Elm {
    /// The closures that a loop passes on, and that will not see the values that they were made with.
    pub(crate) fn shared_closures(&self) -> Vec<Warning> {
        let world = &self.world;
        let module = self.module.filter(|_| self.errors.is_empty());
        let definitions = module.iter().flat_map(|it| &world[*it].definitions);
        let mut holds_functions = |ty| {
            let contents = world.contents(ty);
            contents.function || contents.unseen.is_some()
        };
        let mut warnings = Vec::new();
        for (function, value) in definitions.flat_map(|id| loops::candidates(world, *id)) {
            let found = loops::analyse(world, function, value, &mut holds_functions);
            let Some((span, name)) = found.and_then(|found| found.example) else {
                continue;
            };
            warnings.push(Warning {
                kind: Kind::LoopClosure,
                message: format!(
                    "this closure will see the latest value of `{name}`, as the tail call is compiled \
                     to a loop; make it in a function that takes `{name}`"
                ),
                span: Some(span),
            });
        }
        warnings
    }
}
