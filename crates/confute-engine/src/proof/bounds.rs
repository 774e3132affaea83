//! Linear bounds on the integers and lengths in some values. All are believed at first, and each is weakened when a
//! model breaks it.

use super::measures::Measure;
use crate::data::Value;
use crate::machine::{Machine, Step};
use confute_core::{Expr, ExprId, Scalar};
use confute_solver::{Constant, Term};
use smallvec::{SmallVec, smallvec};

/// All sums of two are tried among this many measures.
const MAX_FOR_SUMS: usize = 7;
const MAX_CONSTANTS: usize = 4;

/// The sum of some measures, less some others, is at least a constant.
#[derive(Clone)]
struct Bound {
    added: SmallVec<[usize; 2]>,
    subtracted: SmallVec<[usize; 2]>,
    at_least: i64,
    /// The sum is also at most the constant.
    is_exact: bool,
}

#[derive(Clone, Default)]
pub(super) struct Bounds<'a> {
    measures: Vec<Measure<'a>>,
    bounds: Vec<Bound>,
    /// The constants that a bound on one measure may have, largest first.
    ladder: Vec<i64>,
}

impl<'a> Bounds<'a> {
    /// Each bound mentions one of the measures from `first_own` on.
    pub fn all(measures: Vec<Measure<'a>>, first_own: usize, constants: &[i64], exact_sums: bool) -> Self {
        let near = |c: &i64| [*c, -c, 1 - c];
        let mut ladder: Vec<i64> = constants.iter().flat_map(near).chain([1, 0, -1]).collect();
        ladder.sort_unstable_by_key(|step| -step);
        ladder.dedup();
        let (count, mut bounds) = (measures.len(), Vec::new());
        let mut both_ways =
            |added: SmallVec<[usize; 2]>, subtracted: SmallVec<[usize; 2]>, at_least, is_exact: bool| {
                if added.iter().chain(&subtracted).any(|index| *index >= first_own) {
                    let reverse = Bound { added: subtracted.clone(), subtracted: added.clone(), at_least, is_exact };
                    bounds.push(Bound { added, subtracted, at_least, is_exact });
                    bounds.extend((!is_exact).then_some(reverse));
                }
            };
        for x in 0..count {
            both_ways(smallvec![x], smallvec![], ladder[0], false);
            for y in 0..x {
                both_ways(smallvec![x], smallvec![y], 1, false);
                for z in (0..count).filter(|z| *z != x && *z != y && may_add(&measures, [x, y, *z])) {
                    both_ways(smallvec![x, y], smallvec![z], 0, exact_sums);
                }
            }
        }
        Bounds { measures, bounds, ladder }
    }
}

/// Among many measures, only the sums that are likely to mean something are tried.
fn may_add(measures: &[Measure], three: [usize; 3]) -> bool {
    let [x, y, z] = three.map(|index| &measures[index]);
    let is_plain = three.iter().all(|index| !measures[*index].is_call());
    match measures.len() {
        ..=MAX_FOR_SUMS => true,
        _ if is_plain => measures.iter().filter(|measure| !measure.is_call()).count() <= MAX_FOR_SUMS,
        _ => x.has_gauge_of(y) || y.has_gauge_of(z) || z.has_gauge_of(x),
    }
}

impl Bound {
    /// Lowers it to hold of a sum with this value. It is false if nothing is left of it.
    fn lower_to(&mut self, sum: Option<i64>, ladder: &[i64]) -> bool {
        let steps = match self.added.len() + self.subtracted.len() {
            _ if self.is_exact => &[],
            1 => ladder,
            2 => &[0, -1][..],
            _ => &[-1],
        };
        let lower = steps.iter().find(|step| **step < self.at_least && sum.is_some_and(|sum| **step <= sum));
        lower.inspect(|step| self.at_least = **step).is_some()
    }
}

impl<'a> Machine<'a> {
    /// The sum of each bound and its formula, where the subjects have its measures.
    fn formulas(&mut self, bounds: &Bounds<'a>, subjects: &[Value<'a>]) -> Vec<Option<(Term, Term)>> {
        // A measure is known to be defined only where a bound on it holds.
        let is_used =
            |index| bounds.bounds.iter().any(|it| it.added.contains(&index) || it.subtracted.contains(&index));
        let term = |(index, measure)| is_used(index).then(|| self.measure(measure, subjects))?;
        let terms: Vec<Option<Term>> = bounds.measures.iter().enumerate().map(term).collect();
        self.charge(bounds.bounds.len() as u64 / 2);
        let formula = |bound: &Bound| {
            let solver = &mut self.solver;
            let (zero, least) = (solver.small(0), solver.small(bound.at_least));
            let sum = bound.added.iter().try_fold(zero, |sum, index| Some(solver.add(sum, terms[*index]?)))?;
            let sum = bound.subtracted.iter().try_fold(sum, |sum, index| Some(solver.sub(sum, terms[*index]?)))?;
            Some((sum, if bound.is_exact { solver.equal(least, sum) } else { solver.less_or_equal(least, sum) }))
        };
        bounds.bounds.iter().map(formula).collect()
    }

    fn conjunction(&mut self, formulas: &[Option<(Term, Term)>]) -> Term {
        formulas.iter().flatten().fold(Term::TRUE, |all, formula| self.solver.and(all, formula.1))
    }

    pub(super) fn assume_within(&mut self, bounds: &Bounds<'a>, subjects: &[Value<'a>]) -> Step<'a> {
        let formulas = self.formulas(bounds, subjects);
        let all = self.conjunction(&formulas);
        self.assume_term(all)
    }

    pub(super) fn is_within_bounds(&mut self, bounds: &Bounds<'a>, subjects: &[Value<'a>]) -> bool {
        let formulas = self.formulas(bounds, subjects);
        if bounds.measures.iter().any(Measure::is_call) {
            self.unfold_ready_calls();
        }
        formulas.iter().all(|formula| formula.is_some_and(|formula| self.entails(formula.1)))
    }

    /// Weakens the bounds until they hold of `subjects`. It is true if any changed.
    pub(super) fn weaken(&mut self, bounds: &mut Bounds<'a>, subjects: &[Value<'a>]) -> bool {
        let (mut changed, mut next) = (false, 0);
        let mut formulas = self.formulas(bounds, subjects);
        if bounds.measures.iter().any(Measure::is_call) {
            self.unfold_ready_calls();
        }
        while let Some(formula) = formulas.get(next) {
            let outside = formula.map(|formula| {
                let broken = self.solver.not(formula.1);
                self.solver.assume(self.state.path, broken)
            });
            let model = match outside {
                Some(None) => {
                    next += 1;
                    continue;
                }
                Some(Some(path)) => Some(path),
                None => None,
            };
            // One model usually breaks many bounds.
            let mut index = 0;
            bounds.bounds.retain_mut(|bound| {
                let (formula, is_suspect) = (formulas[index], index == next);
                index += 1;
                let Some((sum, formula)) = formula else { return index <= next };
                let is_broken =
                    index > next && model.is_some_and(|path| self.solver.holds(path, formula) == Some(false));
                let value = |m: &mut Self| match m.solver.value(model?, sum)? {
                    Constant::Int(value) => i64::try_from(&value).ok(),
                    _ => None,
                };
                !(is_broken || is_suspect) || bound.lower_to(value(self), &bounds.ladder)
            });
            (changed, formulas) = (true, self.formulas(bounds, subjects));
        }
        changed
    }

    /// The first few integers that these expressions mention.
    pub fn constants_in(&mut self, mut pending: Vec<ExprId>) -> Vec<i64> {
        let (mut found, mut next) = (Vec::new(), 0);
        while let Some(&expr) = pending.get(next).filter(|_| found.len() < MAX_CONSTANTS && next < 600) {
            next += 1;
            match &self.program[expr] {
                Expr::Literal(Scalar::Int(n)) => {
                    found.extend(i32::try_from(n).ok().map(i64::from).filter(|n| n.abs() > 1 && !found.contains(n)));
                }
                Expr::Var(confute_core::Slot::Global(id))
                    if self.globals.get(id).is_some_and(|it| !it.is_function()) =>
                {
                    pending.push(self.program[*id].value);
                }
                other => other.for_each_part(|part| pending.push(part)),
            }
        }
        self.charge(next as u64 / 4);
        found
    }
}
