//! Filling in what a failing path has not looked at.

use crate::data::{Constraints, Form, Kinds, List, SymbolicVar, Value};
use crate::machine::{Machine, Step};
use crate::proof::is_in_doubt;
use crate::types::Head;
use confute_core::Symbol;
use confute_core::Traits;
use confute_solver::{Solver, Sort};

/// The work for one value on which nothing else depends.
const FILL_WORK: u64 = 20_000;

impl<'a> Machine<'a> {
    /// Looks at each value that may not exist, in every way. With `runs_calls`, it runs the
    /// remembered calls too.
    pub(super) fn complete(&mut self, runs_calls: bool) -> Step<'a> {
        if self.must_pause() {
            return self.later(move |m| m.complete(runs_calls));
        }
        self.state.context.abstracting = false;
        let vars = self.open_vars();
        let step = match self.assume_deferred(&vars) {
            Some(step) => step,
            None if runs_calls && let Some(call) = self.folded_calls().pop() => {
                self.unfold_call(call, false)
            }
            None => {
                let constrained: Vec<&'a SymbolicVar<'a>> = vars
                    .iter()
                    .filter(|it| is_constrained(&it.1))
                    .map(|it| it.0)
                    .collect();
                if constrained.is_empty() {
                    return Step::unit();
                }
                self.each(self.slice(&constrained), Self::initialise)
            }
        };
        step.then(self, move |m, _| m.complete(runs_calls))
    }

    /// Gives the other values the first shapes that fit. It is false if an input has none.
    pub(super) fn fill_the_rest(&mut self) -> bool {
        self.open_vars().into_iter().all(|(var, _)| {
            let fill = move |m: &mut Self| {
                let older = m.state.open;
                m.assuming(|m| m.fill(var).then(m, move |m, _| m.fill_newer_than(older)))
            };
            self.find_path(FILL_WORK, fill) || var.provenance.computed
        })
    }

    fn fill_newer_than(&mut self, older: List<'a, &'a SymbolicVar<'a>>) -> Step<'a> {
        if self.must_pause() {
            return self.later(move |m| m.fill_newer_than(older));
        }
        let (all, mut rest, mut newer) = (self.state.open, self.state.open, List::EMPTY);
        while let Some((var, others)) = rest.split().filter(|_| !rest.is(older)) {
            (newer, rest) = (newer.with(var, self.arena), others);
        }
        if newer.is_empty() {
            return Step::unit();
        }
        let oldest_first = self.slice(&newer.iter().collect::<Vec<_>>());
        self.each(oldest_first, Self::fill)
            .then(self, move |m, _| m.fill_newer_than(all))
    }

    fn fill(&mut self, var: &'a SymbolicVar<'a>) -> Step<'a> {
        let constraints = self.constraints(var);
        if let (Form::Array(_), Some(length), true) = (
            var.ty.form,
            constraints.length,
            constraints.known.is_empty(),
        ) {
            return self.fill_array(var, Value::Term(Sort::Int, length));
        }
        self.force(Value::Lazy(var)).then(self, |m, seen| {
            let Value::Lazy(var) = seen else {
                return Step::unit();
            };
            let kinds = m.constraints(var).kinds();
            if kinds.contains(Kinds::TOKEN) && m.is_abstract(var) {
                return Step::unit();
            }
            let heads: Vec<Head> = Head::of_kinds(kinds)
                .chain([Head::Variant(Symbol::UNUSED)])
                .collect();
            let start = m.state;
            for head in heads {
                let ty = m.head_type(head);
                if m.find_path(FILL_WORK, move |m| {
                    m.constrain(seen, ty).then(m, move |m, _| m.force(seen))
                }) {
                    return Step::unit();
                }
            }
            m.state = start;
            Step::unit()
        })
    }

    /// An entry with no index stands for all the items that were not read.
    fn fill_array(&mut self, var: &'a SymbolicVar<'a>, length: Value<'a>) -> Step<'a> {
        let is_empty = self.binary(Solver::equal, length, Value::Int(0));
        let parts = self.constraints(var).parts.oldest_first(self.arena);
        Step::Done(is_empty).decide(self, move |m, is_empty| {
            if is_empty {
                return Step::unit();
            }
            m.generate(m.intersection_of(parts), var.provenance)
                .then(m, move |m, item| {
                    m.update_constraints(var, |constraints, arena| {
                        constraints.entries.push((Value::Unit, Some(item)), arena)
                    });
                    Step::unit()
                })
        })
    }
}

/// Whether the choice of its value may depend on the rest of the path.
fn is_constrained(constraints: &Constraints) -> bool {
    is_in_doubt(constraints)
        || constraints.value.is_none()
            && !constraints.pending.is_empty()
            && (constraints.has(Traits::CODE) || constraints.length.is_some())
}
