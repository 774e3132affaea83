//! What the termination analysis is told of the program, beside its code.

use super::*;
use crate::knots::is_knot;
use crate::loops;
use confute_core::Typing;

const HANDED_OVER: &str = "<handed over>";
const LEFT_OUT: &str = "<left out>";

/// The recursions of these stand for loops of `elm/core` that end, all but one.
const ENDING_MODELS: [&str; 7] = [
    "Array",
    "Basics",
    "Dict",
    "Elm.Kernel.Tree",
    "List",
    "Set",
    "String",
];
const ENDLESS_MODEL: &str = "pastTheStart";

impl Lowered {
    pub(super) fn begin_typing(&mut self) {
        let program = &mut self.draft.program;
        let [handed_over, left_out] = [HANDED_OVER, LEFT_OUT].map(|tag| Some(program.intern(tag)));
        program.typing.get_or_insert_with(|| Typing {
            handed_over,
            left_out,
            ..Typing::default()
        });
    }

    pub(super) fn finish_typing(&mut self, world: &World) {
        let ends = |id: DefinitionId| {
            let (home, name) = (world[id].module, &*world[id].name.text);
            world[id].cycle.is_some()
                && world.is_model(home)
                && ENDING_MODELS.contains(&&*world[home].name)
                && name != ENDLESS_MODEL
        };
        let ending_recursions = self
            .instances()
            .filter(|it| ends(it.0))
            .map(|it| it.1)
            .collect();
        // Code can open only the constructors whose tags the program has.
        let program = &mut self.draft.program;
        let constructors = (0..world.constructors.len()).map(ConstructorId);
        let tags =
            constructors.filter_map(|id| Some((program.symbol(&world.tag(id))?, world[id].owner)));
        let mut known = FxHashMap::default();
        let knots = tags.filter(|(_, owner)| {
            *known
                .entry(*owner)
                .or_insert_with(|| is_knot(world, *owner))
        });
        let knots = knots.map(|it| it.0).collect();
        if let Some(typing) = &mut program.typing {
            (typing.knots, typing.ending_recursions) = (knots, ending_recursions);
        }
    }
}

impl Lowering<'_> {
    pub(super) fn note_jumps(&mut self, id: DefinitionId) {
        let (world, Some(typing)) = (self.world, &mut self.draft.program.typing) else {
            return;
        };
        if world[id].effects.heavy && !world.is_model(world[id].module) {
            typing.jumps.extend(
                loops::jumps(world, id)
                    .into_iter()
                    .map(|call| world.ast.span(call)),
            );
        }
    }

    /// Evaluates `rest`, once unseen code has got hold of the functions in `value`.
    pub(super) fn hand_over(&mut self, value: ExprId, ty: Ty, rest: ExprId) -> ExprId {
        if !self.monos.facts(ty).contents.function {
            return rest;
        }
        let marker = self.variant(HANDED_OVER, value);
        self.after(marker, rest)
    }

    /// In the place of a call that is not lowered, and so may do anything.
    pub(super) fn left_out(&mut self, name: &Name, ty: Ty) -> ExprId {
        let unit = self.unit();
        let (marker, anything) = (self.variant(LEFT_OUT, unit), self.unknowable(name, ty));
        self.after(marker, anything)
    }
}
