//! What a run keeps in order to notice that it does not end, or that its stack gets deep.

use crate::value::Env;
use confute_core::{Datum, ExprId, Quarry, StatementId};

/// Tells whether a call is proved never to return.
pub type Oracle<'a> = &'a dyn Fn(&Datum) -> bool;

pub struct Watch {
    /// The statement to blame, where that is not the one under way.
    pub culprit: Option<StatementId>,
    pub sought: Sought,
}

pub enum Sought {
    /// Brent's algorithm: one call that is under way is compared with each later one, and is replaced
    /// at intervals that double.
    Loop {
        marked: Option<Marked>,
        /// The first that was replaced while it was under way, and had been called again.
        oldest: Option<Marked>,
        calls: u64,
        interval: u64,
    },
    Depth {
        limit: u32,
        stack: Vec<Position>,
    },
}

/// A call has returned once a value is given to a frame that is not above this.
#[derive(Clone, Copy)]
pub struct Position {
    /// How many loops of the interpreter are under way.
    pub drives: usize,
    pub frames: usize,
}

pub struct Marked {
    pub position: Position,
    pub code: ExprId,
    /// It, and the first few calls of the same function since.
    pub calls: Vec<Env>,
    pub omitted: u64,
    /// The place of the latest of those.
    pub again_at: ExprId,
    /// How many choices the run had made.
    pub choices: usize,
}

impl Watch {
    pub fn for_loops(culprit: Option<StatementId>) -> Watch {
        Watch {
            culprit,
            sought: Sought::Loop {
                marked: None,
                oldest: None,
                calls: 0,
                interval: 2,
            },
        }
    }

    pub fn of(quarry: Quarry, culprit: Option<StatementId>) -> Option<Watch> {
        match quarry {
            Quarry::Failure => None,
            Quarry::Loop => Some(Watch::for_loops(culprit)),
            Quarry::Depth(limit) => Some(Watch {
                culprit,
                sought: Sought::Depth {
                    limit,
                    stack: Vec::new(),
                },
            }),
        }
    }

    /// Forgets the calls that are over once a value is given at `now`.
    #[inline]
    pub fn note_return(&mut self, now: Position) {
        let is_over = |call: &Position| (now.drives, now.frames) <= (call.drives, call.frames);
        match &mut self.sought {
            Sought::Loop { marked, oldest, .. } => {
                marked.take_if(|it| is_over(&it.position));
                oldest.take_if(|it| is_over(&it.position));
            }
            Sought::Depth { stack, .. } => while stack.pop_if(|it| is_over(it)).is_some() {},
        }
    }
}
