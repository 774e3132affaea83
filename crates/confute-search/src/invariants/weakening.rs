//! Houdini over linear facts: all are believed at first, and each is weakened when a model breaks it.

use super::candidates::lower_to;
use super::equations::Equations;
use confute_kernel::{Bound, LinearFact, LinearFacts, Machine, Measure, Value};
use confute_solver::Term;

#[derive(Clone, Default)]
pub(super) struct Bounds<'a> {
    pub measures: Vec<Measure<'a>>,
    pub bounds: Vec<Bound>,
    pub equations: Vec<Equations>,
    /// The constants that a bound on one measure may have, largest first.
    pub thresholds: Vec<i64>,
}

impl<'a> Bounds<'a> {
    /// What the kernel is to check and assume.
    pub fn claimed(&self) -> LinearFacts<'a> {
        let unguarded = |claim: &Bound| LinearFact {
            claim: claim.clone(),
            guard: None,
        };
        let mut facts: Vec<LinearFact> = self.bounds.iter().map(unguarded).collect();
        facts.extend(self.equations.iter().flat_map(claims_of));
        LinearFacts {
            measures: self.measures.clone(),
            facts,
        }
    }
}

fn claims_of(equations: &Equations) -> impl Iterator<Item = LinearFact> {
    equations.claims().map(|claim| LinearFact {
        claim,
        guard: equations.guard.clone(),
    })
}

/// The sum of a bound and what it says of that, if the subjects have its measures.
type Formula = Option<(Term, Term)>;

/// A measure is known to be defined only where a fact about it holds, so the others are left
/// out.
fn measured<'a>(
    m: &mut Machine<'a>,
    bounds: &Bounds<'a>,
    subjects: &[Value<'a>],
) -> Vec<Option<Term>> {
    let is_bounded = |index| bounds.bounds.iter().any(|bound| bound.mentions(index));
    let is_used = |index| is_bounded(index) || bounds.equations.iter().any(|it| it.mention(index));
    let term = |(index, measure)| is_used(index).then(|| m.measure(measure, subjects))?;
    bounds.measures.iter().enumerate().map(term).collect()
}

fn formulas_of<'a>(m: &mut Machine<'a>, bounds: &[Bound], terms: &[Option<Term>]) -> Vec<Formula> {
    m.charge(bounds.len() as u64 / 2);
    bounds.iter().map(|bound| m.formula(bound, terms)).collect()
}

/// Weakens the facts until they hold of `subjects`.
pub(super) fn weaken<'a>(m: &mut Machine<'a>, bounds: &mut Bounds<'a>, subjects: &[Value<'a>]) {
    let terms = measured(m, bounds, subjects);
    if bounds.measures.iter().any(Measure::is_call) {
        m.unfold_ready_calls();
    }
    lower_bounds(m, bounds, &terms);
    for equations in &mut bounds.equations {
        drop_equations(m, equations, &terms);
    }
}

fn lower_bounds<'a>(m: &mut Machine<'a>, bounds: &mut Bounds<'a>, terms: &[Option<Term>]) {
    let mut next = 0;
    let mut formulas = formulas_of(m, &bounds.bounds, terms);
    while let Some(formula) = formulas.get(next) {
        let model = match formula.map(|formula| m.path_against(formula.1)) {
            Some(None) => {
                next += 1;
                continue;
            }
            outside => outside.flatten(),
        };
        // One model usually breaks many bounds.
        let mut index = 0;
        bounds.bounds.retain_mut(|bound| {
            let (formula, is_suspect) = (formulas[index], index == next);
            index += 1;
            let Some((sum, formula)) = formula else {
                return index <= next;
            };
            let is_broken =
                index > next && model.is_some_and(|path| m.truth_in(path, formula) == Some(false));
            !(is_broken || is_suspect)
                || lower_to(
                    bound,
                    model.and_then(|path| m.small_value(path, sum)),
                    &bounds.thresholds,
                )
        });
        formulas = formulas_of(m, &bounds.bounds, terms);
    }
}

fn drop_equations(m: &mut Machine, equations: &mut Equations, terms: &[Option<Term>]) {
    (0..terms.len())
        .filter(|index| terms[*index].is_none())
        .for_each(|index| equations.forget(index));
    loop {
        let outside = claims_of(equations).find_map(|fact| {
            let formula = m.formula_of_fact(&fact, terms).unwrap_or(Term::FALSE);
            m.path_against(formula)
        });
        let Some(path) = outside else {
            return;
        };
        let value = |term: &Option<Term>| term.map_or(Some(0), |term| m.small_value(path, term));
        if !terms
            .iter()
            .map(value)
            .collect::<Option<Vec<_>>>()
            .is_some_and(|point| equations.admit(&point))
        {
            *equations = Equations::default();
        }
    }
}
