//! The tree of the paths of a proof, with the reason that closed each.
//!
//! Every fork adds nodes, also in attempts that are later dropped. A node is shown only once a path
//! through it has been closed for good. Side proofs are left out.

use crate::reason::Reason;
use confute_core::{ExprId, Program, Span};

/// A larger tree is cut short.
const MAX_NODES: usize = 200_000;

/// A rule that stands in for some runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    RememberedCall,
    Summary,
    StructuralInduction,
    Inclusion,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TraceEvent {
    Fork,
    /// The branch of a fork with this number, from 0.
    Case(usize),
    Used(Rule),
    Closed(Reason),
    /// The tree was too large to keep.
    CutShort,
}

/// A node of the tree. Its children follow it, one level deeper.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TraceLine {
    pub depth: u32,
    pub event: TraceEvent,
    pub span: Span,
}

struct Node {
    parent: u32,
    event: TraceEvent,
    site: ExprId,
    /// The ends of the cases of a fork that were closed at once.
    ends: Vec<u32>,
    is_shown: bool,
}

/// Node 0 is the root, which also stands for every node that there was no room for.
pub(crate) struct Trace {
    nodes: Vec<Node>,
}

impl Trace {
    pub fn new(site: ExprId) -> Trace {
        let root = Node {
            parent: 0,
            event: TraceEvent::Fork,
            site,
            ends: Vec::new(),
            is_shown: true,
        };
        Trace { nodes: vec![root] }
    }

    pub fn add(&mut self, parent: u32, event: TraceEvent, site: ExprId) -> u32 {
        if self.nodes.len() == MAX_NODES {
            return 0;
        }
        self.nodes.push(Node {
            parent,
            event,
            site,
            ends: Vec::new(),
            is_shown: false,
        });
        self.nodes.len() as u32 - 1
    }

    /// Shows `end` whenever `fork` is shown.
    pub fn attach(&mut self, fork: u32, end: u32) {
        if fork != 0 {
            self.nodes[fork as usize].ends.push(end);
        }
    }

    pub fn show(&mut self, end: u32) {
        let mut pending = vec![end];
        while let Some(id) = pending.pop() {
            let node = &mut self.nodes[id as usize];
            if !std::mem::replace(&mut node.is_shown, true) {
                pending.push(node.parent);
                pending.append(&mut node.ends);
            }
        }
    }

    pub fn lines(&self, program: &Program) -> Vec<TraceLine> {
        let mut children = vec![Vec::new(); self.nodes.len()];
        for (id, node) in self.nodes.iter().enumerate().skip(1) {
            if node.is_shown && node.event != TraceEvent::Closed(Reason::AllCases) {
                children[node.parent as usize].push(id);
            }
        }
        let mut lines = Vec::new();
        let mut pending = Vec::from_iter(children[0].iter().rev().map(|id| (*id, 0)));
        while let Some((id, depth)) = pending.pop() {
            let Node { event, site, .. } = self.nodes[id];
            lines.push(TraceLine {
                depth,
                event,
                span: program.span(site),
            });
            let inner = depth + u32::from(!matches!(event, TraceEvent::Used(_)));
            pending.extend(children[id].iter().rev().map(|id| (*id, inner)));
        }
        if self.nodes.len() == MAX_NODES {
            lines.push(TraceLine {
                depth: 0,
                event: TraceEvent::CutShort,
                span: program.span(self.nodes[0].site),
            });
        }
        lines
    }
}
