//! Size-change termination, by the heights of data.
//!
//! Recursions end if along each endless chain of calls some height would fall endlessly often. That is
//! so if each graph that equals its own square has a falling arc from a parameter to itself.

use super::heights::Scale;
use super::state::{Active, Flow, Interpreter, Recursion, Shape, Stop};
use super::values::Val;
use confute_core::{Code, ExprId};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;
use std::ops::Range;

const MAX_SLOTS: usize = 16;
const MAX_GRAPHS: usize = 4_000;

/// How the arguments of a call compare with those of its caller.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Graph {
    from: usize,
    to: usize,
    /// From a height in the caller to one in the callee that is no greater: whether it is less.
    arcs: BTreeMap<(usize, usize), bool>,
}

impl Graph {
    fn then(&self, next: &Graph) -> Graph {
        let mut arcs = BTreeMap::new();
        for (&(start, middle), first) in &self.arcs {
            for (&(_, end), second) in next.arcs.range((middle, 0)..(middle + 1, 0)) {
                *arcs.entry((start, end)).or_insert(false) |= first | second;
            }
        }
        Graph {
            from: self.from,
            to: next.to,
            arcs,
        }
    }

    fn may_repeat_for_ever(&self) -> bool {
        let falls = self
            .arcs
            .iter()
            .any(|((start, end), is_smaller)| start == end && *is_smaller);
        self.from == self.to && !falls && self.then(self) == *self
    }
}

impl Interpreter<'_> {
    /// Follows statements that call one another, each once and on unknown arguments. They become the
    /// first recursions. Gives the caller of each call in the clauses.
    pub fn follow_group(&mut self, members: &[ExprId]) -> Flow<Vec<usize>> {
        for (recursion, site) in members.iter().copied().enumerate() {
            let lambda = self
                .lambda(site)
                .filter(|it| it.recursive.is_some())
                .ok_or(Stop::Lost(site))?;
            let shape = Shape::Function(
                Code::Lambda(site),
                vec![Shape::Varying(None); lambda.params.len()],
            );
            let first = self.instance(&shape);
            self.clauses.recursions.push(Recursion {
                site,
                first,
                later: Some(first),
                result: None,
                is_owed: false,
            });
            self.active.push(Active {
                recursion,
                shape,
                is_later: true,
                has_widened: false,
            });
        }
        let mut callers = Vec::new();
        for (recursion, site) in members.iter().copied().enumerate() {
            self.aside(|this| {
                this.follow_body(recursion, this.clauses.recursions[recursion].first, site)
            })?;
            callers.resize(self.clauses.calls.len(), recursion);
        }
        Ok(callers)
    }

    /// Whether heights show that these recursions end. `caller` tells which of them makes each call
    /// of the clauses.
    pub fn descends(&mut self, members: Range<usize>, caller: impl Fn(usize) -> usize) -> bool {
        let sources = self.sources(members.end);
        let later = |recursion: usize| self.clauses.recursions[recursion].later;
        let slots: Vec<_> = members
            .clone()
            .map(|it| later(it).map_or(Vec::new(), |call| self.slots(call)))
            .collect();
        let steps = self
            .clauses
            .calls
            .iter()
            .enumerate()
            .filter(|(_, it)| it.is_step && members.contains(&it.recursion));
        let steps: Vec<_> = steps
            .map(|(index, it)| (index, caller(index), it.recursion, it.call))
            .collect();
        let (mut known, mut graphs) = (FxHashMap::default(), Vec::new());
        for (index, from, to, call) in steps {
            let arguments: Vec<Val> = slots[to - members.start]
                .iter()
                .map(|slot| self.follow(call, &slot.0))
                .collect();
            let mut arcs = BTreeMap::new();
            for (old, (_, anchor)) in slots[from - members.start]
                .iter()
                .enumerate()
                .take(MAX_SLOTS)
            {
                for (rank, scale) in [Scale::All, Scale::Variants].into_iter().enumerate() {
                    let heights = known
                        .entry((*anchor, rank))
                        .or_insert_with(|| self.heights(*anchor, scale, &sources));
                    for (new, argument) in arguments.iter().enumerate().take(MAX_SLOTS) {
                        let is_lower = self.compare_height(
                            *argument,
                            &self.clauses.calls[index].guard,
                            heights,
                        );
                        arcs.extend(
                            is_lower.map(|is_lower| ((2 * old + rank, 2 * new + rank), is_lower)),
                        );
                    }
                }
            }
            graphs.push(Graph { from, to, arcs });
        }
        has_no_endless_chain(&graphs)
    }
}

fn has_no_endless_chain(calls: &[Graph]) -> bool {
    let (mut seen, mut pending) = (FxHashSet::default(), calls.to_vec());
    while let Some(graph) = pending.pop() {
        if !seen.insert(graph.clone()) {
            continue;
        }
        if graph.may_repeat_for_ever() || seen.len() > MAX_GRAPHS {
            return false;
        }
        pending.extend(
            calls
                .iter()
                .filter(|next| next.from == graph.to)
                .map(|next| graph.then(next)),
        );
    }
    true
}
