//! Finds bounds on an integer term. Beyond those that are plain, it tries the constants of the
//! constraints around the term, and keeps a bound only if the path entails it.

use crate::glance;
use crate::number::{Int, Interval};
use crate::term::{Node, Term};
use crate::{Path, Solver};
use dashu_int::IBig;

/// The most subterms that are searched for constants.
const NEIGHBOURHOOD: usize = 48;

/// Both ends are included, and `None` is infinite.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bounds {
    pub low: Option<IBig>,
    pub high: Option<IBig>,
}

impl Solver {
    /// The formula that `term` is within `bounds`.
    pub fn within(&mut self, term: Term, bounds: &Bounds) -> Term {
        let mut formula = Term::TRUE;
        if let Some(low) = &bounds.low {
            formula = self.terms.at_least(term, &low.clone().into());
        }
        if let Some(high) = &bounds.high {
            let at_most = self.terms.at_most(term, &high.clone().into());
            formula = self.terms.and(formula, at_most);
        }
        formula
    }

    /// Bounds on the values within `outer` that `term` has on the path. Gives `None` if it is
    /// proved to have none.
    pub fn narrow(&mut self, path: Path, term: Term, outer: &Bounds) -> Option<Bounds> {
        let is_within = self.within(term, outer);
        let path = self.assume(path, is_within)?;
        self.visit_path(path);
        let mut range = glance::range(&mut self.terms, &self.facts, term).meet(&Interval {
            low: outer.low.clone().map(Int::from),
            high: outer.high.clone().map(Int::from),
        });
        let mut candidates = self.thresholds(term);
        candidates.retain(|it| range.contains(it) && range.as_point().is_none());
        let low = last_that_holds(&candidates, |low| {
            let formula = self.terms.at_least(term, low);
            self.entails(path, formula)
        });
        candidates.reverse();
        let high = last_that_holds(&candidates, |high| {
            let formula = self.terms.at_most(term, high);
            self.entails(path, formula)
        });
        range = range.meet(&Interval { low, high });
        Some(Bounds {
            low: range.low.as_ref().map(Int::to_big),
            high: range.high.as_ref().map(Int::to_big),
        })
    }

    /// The constants near a term, their negations, and the neighbours of both, in ascending order.
    fn thresholds(&mut self, term: Term) -> Vec<Int> {
        let mut constants = Vec::new();
        for near in self.facts.around(&mut self.terms, term, NEIGHBOURHOOD) {
            if let Node::AtMost(_, constant) | Node::Equals(_, constant) = self.terms.node(near) {
                constants.push(constant.clone());
            }
            let known = self.facts.interval(near);
            constants.extend(known.low.iter().chain(&known.high).cloned());
        }
        let mut thresholds = Vec::new();
        for constant in constants {
            // `-1 - c` is the mirror image of `c` among the ranks of floats.
            for centre in [(-&constant).previous(), constant] {
                thresholds.extend([centre.previous(), centre.next(), centre]);
            }
        }
        thresholds.sort();
        thresholds.dedup();
        thresholds
    }
}

/// A binary search, which gives only a candidate that passed the test.
fn last_that_holds(mut candidates: &[Int], mut holds: impl FnMut(&Int) -> bool) -> Option<Int> {
    let mut best = None;
    while let (before, [middle, after @ ..]) = candidates.split_at(candidates.len() / 2) {
        if holds(middle) {
            best = Some(middle.clone());
            candidates = after;
        } else {
            candidates = before;
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Sort;

    fn between(low: i64, high: i64) -> Bounds {
        Bounds {
            low: Some(low.into()),
            high: Some(high.into()),
        }
    }

    #[test]
    fn bounds_are_found_behind_a_disjunction_and_another_variable() {
        let mut solver = Solver::new(None);
        let (x, y) = (solver.fresh(Sort::Int), solver.fresh(Sort::Int));
        let cases = [between(0, 0), between(10, 500)].map(|it| solver.within(x, &it));
        let constraints = [
            solver.or(cases[0], cases[1]),
            solver.less_or_equal(x, y),
            solver.within(y, &between(0, 70)),
        ];
        let path = constraints
            .into_iter()
            .fold(Path::ROOT, |path, it| solver.assume(path, it).unwrap());
        assert_eq!(
            solver.narrow(path, x, &between(1, 1000)),
            Some(between(10, 70))
        );
        assert_eq!(
            solver.narrow(path, x, &between(-5, 1000)),
            Some(between(0, 70))
        );
        assert_eq!(solver.narrow(path, x, &between(1, 9)), None);
    }
}
