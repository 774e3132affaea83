//! What all the searches of one program share.

use confute_core::{Effects, ExprId, Program, Sample, StatementId, Traits};
use rustc_hash::FxHashMap;

pub struct Analysis<'a> {
    pub(crate) program: &'a Program,
    pub(crate) effects: Effects,
    /// The values of some statements, which are known not to fail.
    pub(crate) constants: FxHashMap<StatementId, Sample>,
}

impl<'a> Analysis<'a> {
    pub(crate) fn of(program: &'a Program) -> Self {
        Analysis {
            program,
            effects: Effects::of(program),
            constants: FxHashMap::default(),
        }
    }

    pub fn program(&self) -> &'a Program {
        self.program
    }

    pub fn effects(&self) -> &Effects {
        &self.effects
    }

    pub fn traits(&self, expr: ExprId) -> Traits {
        self.effects.traits(expr)
    }
}
