//! Unfolding: a failure is ruled out by the true facts that its path has put off. The result of a
//! remembered call equals its body, and a lazy value is in its types.
//!
//! Side condition, [`Machine::folded_calls`]: an equation is used only on a path on which the call
//! has returned. As a general law, the equation of `f` would be a contradiction, and prove anything:
//!
//! ```text
//! let rec f (n : int) : int = 1 + f n
//! let wrong (n : int) : true = if n > 0 then f n > 0 else false
//! ```

use crate::data::{Call, Checking, Constraints, Context, List, SymbolicVar, Ty, Value};
use crate::machine::{End, Explored, Machine, Step};
use crate::reason::Reason;
use confute_core::Traits;

/// How often one path may gather facts that cost no fork of their own.
const MAX_PASSES: u8 = 40;
/// Calls that this many unfoldings led to stay folded.
const MAX_GENERATION: u8 = 12;
/// How many calls one pass tries to unfold.
const MAX_READY: usize = 24;

#[derive(Clone, Copy)]
struct Fuel {
    forks: u8,
    passes: u8,
    /// Variables after this one came from the attempt itself.
    start: u32,
}

impl<'a> Machine<'a> {
    /// Whether `body` is shown not to fail, within `work`.
    pub(crate) fn proves(
        &mut self,
        work: u64,
        body: impl Fn(&mut Self) -> Step<'a> + Copy + 'a,
    ) -> bool {
        self.explore(work, body, |m, end| {
            matches!(end, End::Returned(_)) || m.is_infeasible()
        }) == Explored::Closed
    }

    /// Whether it is shown that no run takes this path.
    pub(crate) fn is_infeasible(&mut self) -> bool {
        if self.summaries.discharging > 1 {
            return false;
        }
        let forks = self.strategy.unfoldings
            >> (2 * self.summaries.discharging + u8::from(!self.strategy.inferring));
        self.summaries.discharging += 1;
        let explored = self.explore(self.share(2), move |m| m.refine_path(forks), |_, _| false);
        self.summaries.discharging -= 1;
        explored == Explored::Closed
    }

    /// Adds true facts to the path, of which at most `forks` split it into cases.
    pub fn refine_path(&mut self, forks: u8) -> Step<'a> {
        self.state.context.speculation = 0;
        let start = self.next_id();
        self.assuming(|m| {
            m.gather_facts(Fuel {
                forks,
                passes: MAX_PASSES,
                start,
            })
        })
    }

    /// Adds the equations of the remembered calls that take no fork.
    pub fn unfold_ready_calls(&mut self) {
        for call in self.folded_calls().into_iter().take(MAX_READY) {
            self.try_value(move |m| m.unfold_call(call, true));
        }
    }

    /// The generated values that are still lazy, or whose predicates have not been run, oldest
    /// first.
    pub fn open_vars(&mut self) -> Vec<(&'a SymbolicVar<'a>, Constraints<'a>)> {
        let mut open = Vec::new();
        for var in self.state.path.open.iter() {
            self.charge(1);
            let constraints = self.constraints(var);
            if constraints.value.is_none() || !constraints.unrun.is_empty() {
                open.push((var, constraints));
            }
        }
        open.reverse();
        open
    }

    /// Assumes the predicates and constraints that were put off. It is `None` if there are none.
    pub(crate) fn assume_deferred(
        &mut self,
        vars: &[(&'a SymbolicVar<'a>, Constraints<'a>)],
    ) -> Option<Step<'a>> {
        let unrun: Vec<&'a SymbolicVar<'a>> = vars
            .iter()
            .filter(|it| !it.1.unrun.is_empty())
            .map(|it| it.0)
            .collect();
        let deferred =
            std::mem::replace(&mut self.state.path.deferred, List::EMPTY).oldest_first(self.arena);
        (unrun.len() + deferred.len() > 0).then(|| {
            self.each(self.slice(&unrun), Self::assume_predicates)
                .then(self, move |m, _| m.each(deferred, Self::enforce))
        })
    }

    fn gather_facts(&mut self, fuel: Fuel) -> Step<'a> {
        if self.must_pause() {
            return self.later(move |m| m.gather_facts(fuel));
        }
        let Some(passes) = fuel.passes.checked_sub(1) else {
            return Step::unit();
        };
        let (fuel, vars) = (Fuel { passes, ..fuel }, self.open_vars());
        if vars
            .iter()
            .any(|(_, constraints)| constraints.value.is_none() && self.has_no_value(constraints))
        {
            return Step::Closed(Reason::NoMember);
        }
        if let Some(step) = self.assume_deferred(&vars) {
            return step.then(self, move |m, _| m.gather_facts(fuel));
        }
        self.equate_calls()
            .then(self, move |m, _| m.unfold_further(fuel))
    }

    /// Whether what is known of a lazy value contradicts what it was assumed not to be.
    fn has_no_value(&mut self, constraints: &Constraints<'a>) -> bool {
        if constraints.excluded.is_empty() {
            return false;
        }
        self.is_contradictory(constraints)
            || constraints
                .excluded
                .iter()
                .any(|ty| !ty.has(Traits::CODE | Traits::VARIABLE))
                && self.is_unsatisfiable(constraints)
    }

    pub(crate) fn is_unsatisfiable(&mut self, constraints: &Constraints<'a>) -> bool {
        let approximation = self.approximate_constraints(constraints);
        self.is_empty_set(approximation.over)
    }

    fn unfold_further(&mut self, fuel: Fuel) -> Step<'a> {
        let mut calls = self.folded_calls();
        calls.retain(|call| call.context.generation < MAX_GENERATION);
        calls.sort_by_key(|call| call.context.generation);
        calls.truncate(MAX_READY);
        let (mut has_grown, mut stuck) = (false, Vec::new());
        for call in calls {
            let start = self.state;
            match self.without_forking(move |m| m.unfold_call(call, true)) {
                Some(closed @ Step::Closed(_)) => return closed,
                Some(Step::Done(_)) => has_grown = true,
                _ => {
                    self.state = start;
                    stuck.push(call);
                }
            }
        }
        if has_grown {
            return self.gather_facts(fuel);
        }
        let Some(forks) = fuel.forks.checked_sub(1) else {
            return Step::unit();
        };
        let call = stuck
            .into_iter()
            .map(|call| (self.cost_of_unfolding(call), call))
            .min_by_key(|it| it.0);
        let vars = self
            .open_vars()
            .into_iter()
            .filter(|(_, constraints)| is_in_doubt(constraints));
        let var = vars
            .map(|(var, _)| (if var.id > fuel.start { 4 } else { 1 }, var))
            .min_by_key(|it| it.0);
        let step = match (call, var) {
            (Some((cost, call)), var) if var.is_none_or(|var| cost <= var.0) => {
                self.unfold_call(call, true)
            }
            (_, Some((_, var))) => self.initialise(var),
            _ => return Step::unit(),
        };
        step.then(self, move |m, _| m.gather_facts(Fuel { forks, ..fuel }))
    }

    /// A call is likelier to tell something if the path has looked at its data or its result.
    fn cost_of_unfolding(&mut self, call: &'a Call<'a>) -> u32 {
        let mut is_seen = |value: &Value<'a>| {
            matches!(
                self.resolve(*value),
                Value::Cons(_) | Value::Nil | Value::Variant(..)
            )
        };
        let is_relevant = call.arguments.iter().any(&mut is_seen) || is_seen(&call.result);
        2 * u32::from(call.context.generation) + if is_relevant { 0 } else { 3 }
    }

    /// Looks at a lazy value, so that the tests of it that were put off are made.
    pub(crate) fn initialise(&mut self, var: &'a SymbolicVar<'a>) -> Step<'a> {
        let constraints = self.constraints(var);
        if !constraints.is_shapeless() || constraints.value.is_some() {
            return self.force(Value::Lazy(var));
        }
        let (kept, tested) = (
            constraints.excluded.without(runs_code, self.arena),
            constraints
                .excluded
                .without(|ty| !runs_code(ty), self.arena),
        );
        self.set_constraints(
            var,
            Constraints {
                excluded: kept,
                ..constraints
            },
        );
        self.each(tested.oldest_first(self.arena), move |m, ty| {
            m.test(Value::Lazy(var), ty).assumed(m, false)
        })
    }

    /// The calls whose equations are not on the path, newest first.
    pub fn folded_calls(&mut self) -> Vec<&'a Call<'a>> {
        let unfolded = self.state.path.unfolded;
        let (mut count, mut folded) = (0, Vec::new());
        for call in self.state.path.calls.iter() {
            count += 1;
            if unfolded.get(call.id).is_none() {
                folded.push(call);
            }
        }
        self.charge(count / 4);
        folded
    }

    /// Assumes that the result of a call is what its body gives. The call returned, so nothing in
    /// it is checked.
    pub(crate) fn unfold_call(&mut self, call: &'a Call<'a>, abstracting: bool) -> Step<'a> {
        self.state.path.unfolded.set(call.id, (), self.arena);
        let generation = call.context.generation.saturating_add(1);
        let context = Context {
            checking: Checking::Trusted,
            abstracting,
            generation,
            speculation: 0,
            must_return: None,
            suspicion: None,
            ..call.context
        };
        let equation = move |m: &mut Self| {
            m.run_body(call.function, call.arguments)
                .then(m, move |m, value| {
                    call.seal.map_or(Step::Done(value), |ty| {
                        m.wrap(value, ty, m.trust_in_checks())
                    })
                })
                .then(m, move |m, value| m.unify(call.result, value))
        };
        self.within(|outer| *outer = context, equation)
    }

    /// Looks at each value that may not exist, in every way. With `runs_calls`, it runs the
    /// remembered calls too.
    pub(crate) fn complete(&mut self, runs_calls: bool) -> Step<'a> {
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
}

fn runs_code(ty: Ty) -> bool {
    ty.has(Traits::CODE) && !ty.has(Traits::RECURSIVE)
}

/// Whether looking at the value may show that there is none.
fn is_in_doubt(constraints: &Constraints) -> bool {
    match constraints.pending.iter().count() {
        _ if constraints.value.is_some() => false,
        0 => constraints.excluded.iter().any(runs_code),
        1 => !constraints.excluded.is_empty() || !constraints.distinct.is_empty(),
        _ => true,
    }
}

/// Whether the choice of its value may depend on the rest of the path.
fn is_constrained(constraints: &Constraints) -> bool {
    is_in_doubt(constraints)
        || constraints.value.is_none()
            && !constraints.pending.is_empty()
            && (constraints.has(Traits::CODE) || constraints.length.is_some())
}
