//! Floats. A float that is not known is an integer term, its *rank*: its place among all floats in
//! IEEE 754's total order. So the solver decides comparisons exactly, and a model gives real floats.
//!
//! `0.0` has rank 0 and `-0.0` has rank -1. Every rank beyond those of the infinities is NaN.

use crate::data::Value;
use crate::machine::Machine;
use confute_solver::{Bounds, Sort, Term};

pub(crate) const INFINITY: i64 = f64::INFINITY.to_bits() as i64;
pub(crate) const NEGATIVE_INFINITY: i64 = -1 - INFINITY;

pub(crate) fn rank_of(x: f64) -> i64 {
    let size = (x.abs().to_bits() as i64).min(INFINITY + 1);
    if x.is_sign_negative() {
        -1 - size
    } else {
        size
    }
}

pub fn float_of_rank(rank: i64) -> f64 {
    if rank < 0 {
        -f64::from_bits((-1 - rank) as u64)
    } else {
        f64::from_bits(rank as u64)
    }
}

pub(crate) fn between(low: i64, high: i64) -> Bounds {
    Bounds {
        low: Some(low.into()),
        high: Some(high.into()),
    }
}

/// The ranks of the floats that are equal to `x`.
fn equals_of(x: f64) -> (i64, i64) {
    if x == 0.0 {
        (-1, 0)
    } else {
        (rank_of(x), rank_of(x))
    }
}

impl<'a> Machine<'a> {
    pub(crate) fn any_float(&mut self) -> Value<'a> {
        let rank = self.fresh(Sort::Int);
        Value::SomeFloat(self.term(rank))
    }

    pub(crate) fn rank(&mut self, float: Value<'a>) -> Term {
        match float {
            Value::SomeFloat(rank) => rank,
            Value::Float(x) => self.solver.small(rank_of(x)),
            _ => {
                self.note_broken("a value that is no float was given a rank");
                self.solver.small(0)
            }
        }
    }

    fn has_rank(&mut self, float: Value<'a>, low: i64, high: i64) -> Term {
        let rank = self.rank(float);
        self.solver.within(rank, &between(low, high))
    }

    pub(crate) fn is_nan(&mut self, float: Value<'a>) -> Term {
        let is_number = self.has_rank(float, NEGATIVE_INFINITY, INFINITY);
        self.solver.not(is_number)
    }

    /// `formula`, between two floats that are not known, corrected for NaN and the two zeros.
    fn ordered(&mut self, [a, b]: [Value<'a>; 2], formula: Term, of_zeros: Term) -> Term {
        let [a_is_zero, b_is_zero] = [a, b].map(|it| self.has_rank(it, -1, 0));
        let are_zeros = self.solver.and(a_is_zero, b_is_zero);
        let mut all = self.solver.ite(are_zeros, of_zeros, formula);
        for float in [a, b] {
            let is_number = self.has_rank(float, NEGATIVE_INFINITY, INFINITY);
            all = self.solver.and(is_number, all);
        }
        all
    }

    pub(crate) fn less_floats(&mut self, a: Value<'a>, b: Value<'a>) -> Value<'a> {
        let formula = match (a, b) {
            (Value::Float(x), _) | (_, Value::Float(x)) if x.is_nan() => Term::FALSE,
            (Value::Float(x), _) => self.has_rank(b, equals_of(x).1 + 1, INFINITY),
            (_, Value::Float(x)) => self.has_rank(a, NEGATIVE_INFINITY, equals_of(x).0 - 1),
            _ => {
                let (first, second) = (self.rank(a), self.rank(b));
                let is_before = self.solver.less(first, second);
                self.ordered([a, b], is_before, Term::FALSE)
            }
        };
        self.value_of(formula)
    }

    pub(crate) fn equal_floats(&mut self, a: Value<'a>, b: Value<'a>) -> Value<'a> {
        let formula = match (a, b) {
            (Value::Float(x), _) | (_, Value::Float(x)) if x.is_nan() => Term::FALSE,
            (Value::Float(x), other) | (other, Value::Float(x)) => {
                let (low, high) = equals_of(x);
                self.has_rank(other, low, high)
            }
            _ => {
                let are_same = self.same_floats(a, b);
                self.ordered([a, b], are_same, Term::TRUE)
            }
        };
        self.value_of(formula)
    }

    /// The formula that no operation can tell them apart.
    pub(crate) fn same_floats(&mut self, a: Value<'a>, b: Value<'a>) -> Term {
        let (a, b) = (self.rank(a), self.rank(b));
        self.solver.equal(a, b)
    }

    pub(crate) fn negate_float(&mut self, float: Value<'a>) -> Value<'a> {
        let (minus_one, rank) = (self.solver.small(-1), self.rank(float));
        Value::SomeFloat(self.solver.sub(minus_one, rank))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranks_follow_the_order_of_floats() {
        let sizes = [0.0, 5e-324, f64::MIN_POSITIVE, 1.0, f64::MAX, f64::INFINITY];
        let all = [sizes, sizes.map(|x| -x)].concat();
        for a in &all {
            assert_eq!(float_of_rank(rank_of(*a)).to_bits(), a.to_bits());
            assert_eq!(rank_of(-a), -1 - rank_of(*a));
            for b in &all {
                assert_eq!(rank_of(*a).cmp(&rank_of(*b)), a.total_cmp(b));
            }
        }
        assert!(float_of_rank(INFINITY + 1).is_nan() && float_of_rank(i64::MIN).is_nan());
    }
}
