//! Filling in what a failing path has not looked at.

use confute_core::Symbol;
use confute_kernel::{Form, Head, Kinds, List, Machine, Step, SymbolicVar, Value};
use confute_solver::{Solver, Sort};

/// The work for one value on which nothing else depends.
const FILL_WORK: u64 = 20_000;

/// Gives the other values the first shapes that fit. It is false if an input has none.
pub(super) fn fill_the_rest<'a>(m: &mut Machine<'a>) -> bool {
    m.open_vars().into_iter().all(|(var, _)| {
        let fill = move |m: &mut Machine<'a>| {
            let older = m.state.path.open;
            m.assuming(|m| fill(m, var).then(m, move |m, _| fill_newer_than(m, older)))
        };
        m.find_path(FILL_WORK, fill) || var.provenance.computed
    })
}

fn fill_newer_than<'a>(m: &mut Machine<'a>, older: List<'a, &'a SymbolicVar<'a>>) -> Step<'a> {
    if m.must_pause() {
        return m.later(move |m| fill_newer_than(m, older));
    }
    let (all, mut rest, mut newer) = (m.state.path.open, m.state.path.open, List::EMPTY);
    while let Some((var, others)) = rest.split().filter(|_| !rest.is(older)) {
        newer.push(var, m.arena);
        rest = others;
    }
    if newer.is_empty() {
        return Step::unit();
    }
    let oldest_first = m.slice(&newer.iter().collect::<Vec<_>>());
    m.each(oldest_first, fill)
        .then(m, move |m, _| fill_newer_than(m, all))
}

fn fill<'a>(m: &mut Machine<'a>, var: &'a SymbolicVar<'a>) -> Step<'a> {
    let constraints = m.constraints(var);
    if let (Form::Array(_), Some(length), true) = (
        var.ty.form,
        constraints.length,
        constraints.known.is_empty(),
    ) {
        return fill_array(m, var, Value::Term(Sort::Int, length));
    }
    m.force(Value::Lazy(var)).then(m, |m, seen| {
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
fn fill_array<'a>(m: &mut Machine<'a>, var: &'a SymbolicVar<'a>, length: Value<'a>) -> Step<'a> {
    let is_empty = m.binary(Solver::equal, length, Value::Int(0));
    let parts = m.constraints(var).parts.oldest_first(m.arena);
    Step::Done(is_empty).decide(m, move |m, is_empty| {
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
