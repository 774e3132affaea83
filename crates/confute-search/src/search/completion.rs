//! Filling in what a failing path has not looked at.

use crate::analysis::Traits;
use crate::data::{Cell, Form, Kinds, List, Seed, Value};
use crate::machine::{Machine, Step};
use crate::proof::is_in_doubt;
use crate::types::Head;
use confute_core::Symbol;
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
        let cells = self.open_cells();
        let step = match self.catch_up(&cells) {
            Some(step) => step,
            None if runs_calls && let Some(call) = self.folded_calls().pop() => {
                self.unfold_call(call, false)
            }
            None => {
                let constrained: Vec<&'a Seed<'a>> = cells
                    .iter()
                    .filter(|it| is_constrained(&it.1))
                    .map(|it| it.0)
                    .collect();
                if constrained.is_empty() {
                    return Step::unit();
                }
                self.each(self.slice(&constrained), Self::bear_out)
            }
        };
        step.then(self, move |m, _| m.complete(runs_calls))
    }

    /// Gives the other values the first shapes that fit. It is false if an input has none.
    pub(super) fn fill_the_rest(&mut self) -> bool {
        self.open_cells().into_iter().all(|(seed, _)| {
            let fill = move |m: &mut Self| {
                let older = m.state.open;
                m.assuming(|m| m.fill(seed).then(m, move |m, _| m.fill_newer_than(older)))
            };
            self.find_path(FILL_WORK, fill) || seed.lineage.computed
        })
    }

    fn fill_newer_than(&mut self, older: List<'a, &'a Seed<'a>>) -> Step<'a> {
        if self.must_pause() {
            return self.later(move |m| m.fill_newer_than(older));
        }
        let (all, mut rest, mut newer) = (self.state.open, self.state.open, List::EMPTY);
        while let Some((seed, others)) = rest.split().filter(|_| !rest.is(older)) {
            (newer, rest) = (newer.with(seed, self.arena), others);
        }
        if newer.is_empty() {
            return Step::unit();
        }
        let oldest_first = self.slice(&newer.iter().collect::<Vec<_>>());
        self.each(oldest_first, Self::fill)
            .then(self, move |m, _| m.fill_newer_than(all))
    }

    fn fill(&mut self, seed: &'a Seed<'a>) -> Step<'a> {
        let cell = self.cell(seed);
        if let (Form::Array(_), Some(length), true) =
            (seed.ty.form, cell.length, cell.known.is_empty())
        {
            return self.fill_array(seed, Value::Term(Sort::Int, length));
        }
        self.force(Value::Lazy(seed)).then(self, |m, seen| {
            let Value::Lazy(seed) = seen else {
                return Step::unit();
            };
            let kinds = m.cell(seed).kinds();
            if kinds.contains(Kinds::TOKEN) && m.is_abstract(seed) {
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
    fn fill_array(&mut self, seed: &'a Seed<'a>, length: Value<'a>) -> Step<'a> {
        let is_empty = self.binary(Solver::equal, length, Value::Int(0));
        let parts = self.cell(seed).parts.oldest_first(self.arena);
        Step::Done(is_empty).decide(self, move |m, is_empty| {
            if is_empty {
                return Step::unit();
            }
            m.generate(m.intersection_of(parts), seed.lineage)
                .then(m, move |m, item| {
                    m.update_cell(seed, |cell, arena| {
                        cell.entries.push((Value::Unit, Some(item)), arena)
                    });
                    Step::unit()
                })
        })
    }
}

/// Whether the choice of its value may depend on the rest of the path.
fn is_constrained(cell: &Cell) -> bool {
    is_in_doubt(cell)
        || cell.value.is_none()
            && !cell.pending.is_empty()
            && (cell.has(Traits::CODE) || cell.length.is_some())
}
