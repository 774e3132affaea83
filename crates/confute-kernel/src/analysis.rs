//! What all the searches of one program share.

use crate::termination::{Guide, Judge, Knowledge};
use confute_core::{Effects, ExprId, Program, Sample, StatementId, Traits};
use rustc_hash::FxHashMap;

pub struct Analysis<'a> {
    pub(crate) program: &'a Program,
    pub(crate) effects: Effects,
    /// The values of some statements, which are known not to fail.
    pub(crate) constants: FxHashMap<StatementId, Sample>,
    termination: Knowledge,
}

impl<'a> Analysis<'a> {
    /// It has no constants, so it is cheaper than [`analyse`](crate::analyse), and as sound.
    pub fn of(program: &'a Program, guide: &'static dyn Guide) -> Self {
        Analysis {
            program,
            effects: Effects::of(program),
            constants: FxHashMap::default(),
            termination: Knowledge::new(program, guide),
        }
    }

    pub fn program(&self) -> &'a Program {
        self.program
    }

    pub fn termination(&self) -> Judge<'_> {
        Judge {
            program: self.program,
            effects: &self.effects,
            known: &self.termination,
        }
    }

    pub fn effects(&self) -> &Effects {
        &self.effects
    }

    pub fn traits(&self, expr: ExprId) -> Traits {
        self.effects.traits(expr)
    }
}
