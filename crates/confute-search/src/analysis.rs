//! What all the searches of one program share.

use confute_core::{Effects, ExprId, Program, Sample, StatementId, Traits};
use rustc_hash::FxHashMap;

pub struct Analysis<'a> {
    pub program: &'a Program,
    pub effects: Effects,
    /// The values of some statements, which are known not to fail.
    pub constants: FxHashMap<StatementId, Sample>,
}

impl<'a> Analysis<'a> {
    pub fn of(program: &'a Program) -> Self {
        Analysis {
            program,
            effects: Effects::of(program),
            constants: FxHashMap::default(),
        }
    }

    pub fn traits(&self, expr: ExprId) -> Traits {
        self.effects.traits(expr)
    }
}
