//! The inputs that are one and the same in the model of a path.

use confute_core::Scalar;
use confute_kernel::{Machine, Value};

#[derive(Default)]
pub struct Aliases<'a> {
    /// Each has at least two members.
    classes: Vec<Vec<Value<'a>>>,
}

impl<'a> Aliases<'a> {
    pub fn in_model(m: &mut Machine<'a>) -> Aliases<'a> {
        let mut aliases = Aliases::default();
        for (pair, truth) in m.state.path.aliases.oldest_first(m.arena) {
            let is_same =
                truth.as_term().and_then(|term| m.in_model(term)) == Some(Scalar::Bool(true));
            if is_same && pair[0].input_id() != pair[1].input_id() {
                aliases.join(*pair);
            }
        }
        aliases
    }

    fn join(&mut self, pair: [Value<'a>; 2]) {
        let mut joined = Vec::new();
        for input in pair {
            if has(&joined, input.input_id()) {
                continue;
            }
            match self
                .classes
                .iter()
                .position(|class| has(class, input.input_id()))
            {
                Some(index) => joined.append(&mut self.classes.remove(index)),
                None => joined.push(input),
            }
        }
        self.classes.push(joined);
    }

    /// The inputs that are the one with this id, if there are others.
    pub fn class_of(&self, id: u32) -> Option<&[Value<'a>]> {
        self.classes
            .iter()
            .find(|class| has(class, Some(id)))
            .map(Vec::as_slice)
    }

    /// The id that stands for all those of its class.
    pub fn representative(&self, id: u32) -> u32 {
        self.class_of(id)
            .and_then(|class| class[0].input_id())
            .unwrap_or(id)
    }
}

fn has(class: &[Value], id: Option<u32>) -> bool {
    class.iter().any(|input| input.input_id() == id)
}
