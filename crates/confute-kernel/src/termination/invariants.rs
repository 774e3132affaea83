//! Solves the clauses: of the claims that a guide offers, it keeps those that are inductive together
//! (the Houdini algorithm).

use super::gauges::Reading;
use super::guide::{Claim, Gauge, Guide, Quantity};
use super::state::{Guard, Interpreter, Recursion};
use super::values::Val;
use confute_solver::{Path, Term};

/// Reading a number of one value may show that it is needed of another.
const MAX_PASSES: usize = 6;
const MAX_RESULT_GAUGES: usize = 6;

/// What is claimed of one recursion.
#[derive(Default)]
pub struct Claims {
    pub call: Vec<Reading>,
    pub gauges: Vec<Gauge>,
    result: Vec<Reading>,
    invariants: Vec<Claim>,
    postconditions: Vec<Claim>,
}

pub struct Checker<'i, 'a> {
    pub interpreter: &'i mut Interpreter<'a>,
    pub guide: &'i dyn Guide,
    /// By recursion.
    pub claims: Vec<Claims>,
    /// The caller's path, with the first `known` facts.
    path: Path,
    known: usize,
    /// The solver's work past which nothing more is shown.
    limit: u64,
}

impl<'i, 'a> Checker<'i, 'a> {
    pub fn new(
        interpreter: &'i mut Interpreter<'a>,
        guide: &'i dyn Guide,
        path: Path,
        work: u64,
    ) -> Self {
        let claims = interpreter
            .clauses
            .recursions
            .iter()
            .map(|_| Claims::default())
            .collect();
        let limit = interpreter.solver.work() + work;
        Checker {
            interpreter,
            guide,
            claims,
            path,
            known: 0,
            limit,
        }
    }

    pub fn is_spent(&self) -> bool {
        self.interpreter.solver.work() > self.limit
    }

    /// Takes each reading of a recursion of all the values that it is compared with.
    pub fn choose_gauges(&mut self, recursion: usize) {
        let it = &mut *self.interpreter;
        let (first, own) = (
            it.clauses.recursions[recursion].first,
            &mut self.claims[recursion],
        );
        let Some(later) = it.clauses.recursions[recursion].later else {
            return;
        };
        (own.call, own.gauges) = it.gauges(first, later);
        let calls = it
            .clauses
            .calls
            .iter()
            .filter(|call| call.recursion == recursion)
            .map(|call| call.call);
        for call in calls.chain([first, later]).collect::<Vec<_>>() {
            it.read_all(call, &own.call);
        }
    }

    fn choose_result_gauges(&mut self, recursion: usize) {
        let (it, own) = (&mut *self.interpreter, &mut self.claims[recursion].result);
        let hypotheses = it
            .clauses
            .hypotheses
            .iter()
            .filter(|it| it.recursion == recursion);
        let mut results: Vec<Val> = hypotheses.filter_map(|it| Some(it.returned?.1)).collect();
        for reading in results.iter().flat_map(|result| it.readings(*result)) {
            let is_bounded = !matches!(reading.1, Quantity::Magnitude | Quantity::Tag);
            if is_bounded && own.len() < MAX_RESULT_GAUGES && !own.contains(&reading) {
                own.push(reading);
            }
        }
        results.extend(
            it.clauses.recursions[recursion]
                .result
                .as_ref()
                .map(|result| result.1),
        );
        for result in results {
            it.read_all(result, own);
        }
    }

    /// The recursions whose claims bear on these guards.
    fn relevant(&self, mut pending: Vec<usize>, seeks_loop: bool) -> Vec<usize> {
        let (clauses, mut found) = (&self.interpreter.clauses, Vec::new());
        while let Some(index) = pending.pop() {
            let hypothesis = &clauses.hypotheses[index];
            let is_read = |(_, result)| !self.interpreter.readings(result).is_empty();
            if found.contains(&hypothesis.recursion)
                || !(seeks_loop || hypothesis.returned.is_none_or(is_read))
            {
                continue;
            }
            found.push(hypothesis.recursion);
            let calls = clauses
                .calls
                .iter()
                .filter(|it| it.recursion == hypothesis.recursion)
                .map(|it| &it.guard);
            let result = clauses.recursions[hypothesis.recursion]
                .result
                .iter()
                .map(|it| &it.0);
            pending.extend(calls.chain(result).flat_map(|guard| &guard.hypotheses));
        }
        found
    }

    /// Finds claims for these hypotheses. With `seeks_loop`, one is that a call never returns.
    pub fn infer(&mut self, hypotheses: &[usize], seeks_loop: bool) {
        let mut relevant = Vec::new();
        for _ in 0..MAX_PASSES {
            let views = self.interpreter.values.views.len();
            relevant = self.relevant(hypotheses.to_vec(), seeks_loop);
            for recursion in &relevant {
                self.choose_result_gauges(*recursion);
                self.choose_gauges(*recursion);
            }
            if views == self.interpreter.values.views.len() {
                break;
            }
        }
        for recursion in &relevant {
            let own = &mut self.claims[*recursion];
            let gauge = |reading: &Reading| Gauge {
                quantity: reading.1,
                varies: true,
            };
            let result: Vec<Gauge> = own.result.iter().map(gauge).collect();
            // The members of a group stand for all their calls from the start.
            let Recursion { first, later, .. } = self.interpreter.clauses.recursions[*recursion];
            own.invariants = if later == Some(first) {
                Vec::new()
            } else {
                self.guide.invariants(&own.gauges)
            };
            own.postconditions = self.guide.postconditions(&result, &own.gauges);
            own.postconditions.extend(seeks_loop.then(|| Claim {
                least: 1,
                ..Claim::default()
            }));
        }
        relevant.sort_unstable();
        while relevant
            .iter()
            .fold(false, |any, recursion| any | self.weaken(*recursion))
        {}
    }

    /// Drops the claims that do not follow from the others, and tells whether there were any.
    fn weaken(&mut self, recursion: usize) -> bool {
        let (clauses, mut has_changed) = (&self.interpreter.clauses, false);
        let own = &clauses.recursions[recursion];
        let (first, later, result) = (own.first, own.later, own.result.clone());
        let calls = clauses.calls.iter().filter(|it| it.recursion == recursion);
        for (guard, call) in calls
            .map(|it| (it.guard.clone(), it.call))
            .collect::<Vec<_>>()
        {
            let formulas = self.invariants(recursion, first, call);
            let verdicts = self.entailed(&guard, &formulas);
            has_changed |= keep(&mut self.claims[recursion].invariants, verdicts);
        }
        if let (Some(later), Some((guard, result))) = (later, result) {
            let formulas = self.postconditions(recursion, later, result);
            let verdicts = self.entailed(&guard, &formulas);
            has_changed |= keep(&mut self.claims[recursion].postconditions, verdicts);
        }
        has_changed
    }

    fn invariants(&mut self, recursion: usize, first: Val, call: Val) -> Vec<Term> {
        let own = &self.claims[recursion];
        self.interpreter
            .formulas(&own.invariants, (call, &own.call), (first, &own.call))
    }

    fn postconditions(&mut self, recursion: usize, call: Val, result: Val) -> Vec<Term> {
        let own = &self.claims[recursion];
        self.interpreter.formulas(
            &own.postconditions,
            (result, &own.result),
            (call, &own.call),
        )
    }

    /// The path on which the guard and the claims behind it hold, unless there is none.
    pub fn path_of(&mut self, guard: &Guard) -> Option<Path> {
        let mut terms = guard.conditions.clone();
        for index in &guard.hypotheses {
            let clauses = &self.interpreter.clauses;
            let (hypothesis, own) = (
                &clauses.hypotheses[*index],
                &clauses.recursions[clauses.hypotheses[*index].recursion],
            );
            let flag = hypothesis.flag;
            let formulas = match (hypothesis.returned, own.later) {
                (Some((call, result)), _) => {
                    self.postconditions(hypothesis.recursion, call, result)
                }
                (None, Some(later)) => self.invariants(hypothesis.recursion, own.first, later),
                (None, None) => Vec::new(),
            };
            let claimed = self.interpreter.all(&formulas);
            terms.push(if guard.conditions.contains(&flag) {
                claimed
            } else {
                self.interpreter.solver.implies(flag, claimed)
            });
        }
        let it = &mut *self.interpreter;
        let facts = it.values.facts[self.known..].to_vec();
        let (facts, all) = (it.all(&facts), it.all(&terms));
        self.path = it.solver.assume(self.path, facts)?;
        self.known = it.values.facts.len();
        it.solver.assume(self.path, all)
    }

    /// For each formula, whether it is shown to hold wherever the guard does.
    fn entailed(&mut self, guard: &Guard, formulas: &[Term]) -> Vec<bool> {
        if formulas.is_empty() || self.is_spent() {
            return vec![false; formulas.len()];
        }
        let mut verdicts = vec![true; formulas.len()];
        let Some(path) = self.path_of(guard) else {
            return verdicts;
        };
        let mut against = path;
        for (index, formula) in formulas.iter().enumerate() {
            let is_spent = self.is_spent();
            let solver = &mut *self.interpreter.solver;
            // The model that refuted one claim often refutes the next.
            if is_spent || solver.holds(against, *formula) == Some(false) {
                verdicts[index] = false;
                continue;
            }
            let broken = solver.not(*formula);
            if let Some(found) = solver.assume(path, broken) {
                (verdicts[index], against) = (false, found);
            }
        }
        verdicts
    }
}

fn keep(claims: &mut Vec<Claim>, verdicts: Vec<bool>) -> bool {
    let (count, mut verdicts) = (claims.len(), verdicts.into_iter());
    claims.retain(|_| verdicts.next() == Some(true));
    claims.len() < count
}

impl Interpreter<'_> {
    fn formulas(
        &mut self,
        claims: &[Claim],
        later: (Val, &[Reading]),
        earlier: (Val, &[Reading]),
    ) -> Vec<Term> {
        if claims.is_empty() {
            return Vec::new();
        }
        let [later, earlier] =
            [later, earlier].map(|(value, readings)| self.read_all(value, readings));
        let formula = |claim: &Claim| {
            let (a, b) = (
                self.combine(&claim.later, &later),
                self.combine(&claim.earlier, &earlier),
            );
            let (least, sum) = (self.solver.small(claim.least), self.solver.add(a, b));
            self.solver.less_or_equal(least, sum)
        };
        claims.iter().map(formula).collect()
    }
}
