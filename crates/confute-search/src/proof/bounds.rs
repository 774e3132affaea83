//! Linear facts about the integers and lengths in some values. All are believed at first, and each
//! is weakened when a model breaks it.

use super::candidates::{Bound, Relation};
use super::equations::Equations;
use super::measures::Measure;
use crate::data::Value;
use crate::machine::{Machine, Step};
use confute_solver::{Constant, Path, Term};

#[derive(Clone, Default)]
pub(super) struct Bounds<'a> {
    pub measures: Vec<Measure<'a>>,
    pub bounds: Vec<Bound>,
    pub equations: Vec<Equations>,
    /// The constants that a bound on one measure may have, largest first.
    pub thresholds: Vec<i64>,
}

/// The sum of a bound and what it says of that, if the subjects have its measures.
type Formula = Option<(Term, Term)>;

impl<'a> Machine<'a> {
    /// A measure is known to be defined only where a fact about it holds, so the others are left
    /// out.
    fn measured(&mut self, bounds: &Bounds<'a>, subjects: &[Value<'a>]) -> Vec<Option<Term>> {
        let is_bounded = |index| bounds.bounds.iter().any(|bound| bound.mentions(index));
        let is_used =
            |index| is_bounded(index) || bounds.equations.iter().any(|it| it.mention(index));
        let term = |(index, measure)| is_used(index).then(|| self.measure(measure, subjects))?;
        bounds.measures.iter().enumerate().map(term).collect()
    }

    fn formula(&mut self, bound: &Bound, terms: &[Option<Term>]) -> Formula {
        let solver = &mut self.solver;
        let (zero, constant) = (solver.small(0), solver.small(bound.constant));
        let sum = bound.sum.iter().try_fold(zero, |sum, &(index, factor)| {
            let (term, size) = (terms[index]?, solver.small(factor.abs()));
            let part = if factor.abs() == 1 {
                term
            } else {
                solver.mul(size, term)
            };
            Some(if factor > 0 {
                solver.add(sum, part)
            } else {
                solver.sub(sum, part)
            })
        })?;
        let formula = match bound.relation {
            Relation::AtLeast => solver.less_or_equal(constant, sum),
            Relation::Equal => solver.equal(constant, sum),
            Relation::EqualModulo(modulus) => {
                let (difference, modulus) = (solver.sub(sum, constant), solver.small(modulus));
                let remainder = solver.rem(difference, modulus);
                solver.equal(remainder, zero)
            }
        };
        Some((sum, formula))
    }

    fn guarded_formula(
        &mut self,
        equations: &Equations,
        claim: &Bound,
        terms: &[Option<Term>],
    ) -> Formula {
        let (sum, formula) = self.formula(claim, terms)?;
        let Some((guard, truth)) = &equations.guard else {
            return Some((sum, formula));
        };
        let guard = self.formula(guard, terms)?.1;
        let guard = if *truth {
            guard
        } else {
            self.solver.not(guard)
        };
        Some((sum, self.solver.implies(guard, formula)))
    }

    fn formulas(&mut self, bounds: &[Bound], terms: &[Option<Term>]) -> Vec<Formula> {
        self.charge(bounds.len() as u64 / 2);
        bounds
            .iter()
            .map(|bound| self.formula(bound, terms))
            .collect()
    }

    fn all_formulas(&mut self, bounds: &Bounds<'a>, subjects: &[Value<'a>]) -> Vec<Formula> {
        let terms = self.measured(bounds, subjects);
        let mut formulas = self.formulas(&bounds.bounds, &terms);
        for equations in &bounds.equations {
            formulas.extend(
                equations
                    .claims()
                    .map(|claim| self.guarded_formula(equations, &claim, &terms)),
            );
        }
        formulas
    }

    pub(super) fn assume_within(
        &mut self,
        bounds: &Bounds<'a>,
        subjects: &[Value<'a>],
    ) -> Step<'a> {
        let formulas = self.all_formulas(bounds, subjects);
        let all = formulas
            .iter()
            .flatten()
            .fold(Term::TRUE, |all, formula| self.solver.and(all, formula.1));
        self.assume_term(all)
    }

    pub(super) fn is_within_bounds(&mut self, bounds: &Bounds<'a>, subjects: &[Value<'a>]) -> bool {
        let formulas = self.all_formulas(bounds, subjects);
        if bounds.measures.iter().any(Measure::is_call) {
            self.unfold_ready_calls();
        }
        formulas
            .iter()
            .all(|formula| formula.is_some_and(|formula| self.entails(formula.1)))
    }

    /// Weakens the facts until they hold of `subjects`. It is true if any changed.
    pub(super) fn weaken(&mut self, bounds: &mut Bounds<'a>, subjects: &[Value<'a>]) -> bool {
        let terms = self.measured(bounds, subjects);
        if bounds.measures.iter().any(Measure::is_call) {
            self.unfold_ready_calls();
        }
        let changed = self.lower_bounds(bounds, &terms);
        bounds
            .equations
            .iter_mut()
            .fold(changed, |changed, equations| {
                changed | self.drop_equations(equations, &terms)
            })
    }

    fn lower_bounds(&mut self, bounds: &mut Bounds<'a>, terms: &[Option<Term>]) -> bool {
        let (mut changed, mut next) = (false, 0);
        let mut formulas = self.formulas(&bounds.bounds, terms);
        while let Some(formula) = formulas.get(next) {
            let model = match formula.map(|formula| self.path_against(formula.1)) {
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
                let is_broken = index > next
                    && model.is_some_and(|path| self.solver.holds(path, formula) == Some(false));
                !(is_broken || is_suspect)
                    || bound.lower_to(
                        model.and_then(|path| self.small_value(path, sum)),
                        &bounds.thresholds,
                    )
            });
            (changed, formulas) = (true, self.formulas(&bounds.bounds, terms));
        }
        changed
    }

    fn drop_equations(&mut self, equations: &mut Equations, terms: &[Option<Term>]) -> bool {
        let before: Vec<Bound> = equations.claims().collect();
        (0..terms.len())
            .filter(|index| terms[*index].is_none())
            .for_each(|index| equations.forget(index));
        loop {
            let outside = equations.claims().find_map(|claim| {
                let formula = self
                    .guarded_formula(equations, &claim, terms)
                    .map_or(Term::FALSE, |formula| formula.1);
                self.path_against(formula)
            });
            let Some(path) = outside else {
                return !equations.claims().eq(before);
            };
            let value =
                |term: &Option<Term>| term.map_or(Some(0), |term| self.small_value(path, term));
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

    /// This path with `formula` false, unless there is none.
    fn path_against(&mut self, formula: Term) -> Option<Path> {
        let broken = self.solver.not(formula);
        self.solver.assume(self.state.path, broken)
    }

    fn small_value(&mut self, path: Path, term: Term) -> Option<i64> {
        match self.solver.value(path, term)? {
            Constant::Int(value) => i64::try_from(&value).ok(),
            _ => None,
        }
    }
}
