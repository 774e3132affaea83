//! Integers in a program that holds them as doubles, as JavaScript does.

use crate::data::Value;
use crate::machine::{Machine, Step};
use confute_core::{OpError, Scalar};
use confute_solver::{Bounds, Solver};

impl<'a> Machine<'a> {
    /// A constant as the program holds it. Proofs do not follow an integer that has overflowed.
    pub(crate) fn rounded(&self, scalar: Scalar) -> Result<Scalar, OpError> {
        let Scalar::Int(exact) = scalar else {
            return Ok(scalar);
        };
        let nearest = self.program.integers.nearest(exact);
        if self.program.integers.is_infinite(&nearest) {
            return Err(OpError::TooLarge);
        }
        Ok(Scalar::Int(nearest))
    }

    /// Keeps the lowest 32 bits. If the path shows that there are no others, the term stays as it
    /// is, so that linear facts about it survive.
    pub(crate) fn signed32(&mut self, integer: Value<'a>) -> Value<'a> {
        let term = self.term(integer);
        let range = Bounds {
            low: Some(i32::MIN.into()),
            high: Some(i32::MAX.into()),
        };
        let fits = self.solver.within(term, &range);
        if self.entails(fits) {
            return integer;
        }
        let shifted = self.binary(Solver::add, integer, Value::Int(1 << 31));
        let wraps = self.binary(Solver::shift_right, shifted, Value::Int(32));
        let excess = self.binary(Solver::mul, wraps, Value::Int(1 << 32));
        let wrapped = self.binary(Solver::sub, integer, excess);
        self.choose_scalar(fits, integer, wrapped)
    }

    /// Assumes that a length is below [`confute_core::Integers::length_limit`].
    pub(crate) fn limit_length(&mut self, length: Value<'a>) -> Step<'a> {
        let Some(limit) = self.program.integers.length_limit() else {
            return Step::unit();
        };
        let is_short = self.binary(Solver::less, length, Value::Int(limit));
        self.assume(is_short)
    }
}
