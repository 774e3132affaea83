//! Builds operations on unbounded two's complement.

use super::{Node, Sort, Term, Terms};
use crate::number::{Int, MAX_BITS};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum BitOp {
    And,
    Or,
    Xor,
}

impl BitOp {
    pub fn apply(self, a: &Int, b: &Int) -> Int {
        match self {
            BitOp::And => a & b,
            BitOp::Or => a | b,
            BitOp::Xor => a ^ b,
        }
    }
}

impl Terms {
    pub fn bits(&mut self, op: BitOp, a: Term, b: Term) -> Term {
        let (a, b) = (a.min(b), a.max(b));
        if let (Some(a), Some(b)) = (self.as_int(a), self.as_int(b)) {
            return self.int(op.apply(a, b));
        }
        if a == b {
            return if op == BitOp::Xor { self.small(0) } else { a };
        }
        for (mask, other) in [(a, b), (b, a)] {
            match (op, self.as_int(mask).and_then(Int::to_small)) {
                (BitOp::And, Some(0)) | (BitOp::Or, Some(-1)) => return mask,
                (BitOp::And, Some(-1)) | (BitOp::Or | BitOp::Xor, Some(0)) => return other,
                (BitOp::Xor, Some(-1)) => return self.sub(mask, other),
                _ => {}
            }
        }
        match *self.node(b) {
            Node::Bits(BitOp::Xor, x, y) if op == BitOp::Xor && (a == x || a == y) => {
                if a == x {
                    y
                } else {
                    x
                }
            }
            Node::Bits(inner, x, y) if inner == op && (a == x || a == y) => b,
            _ => self.intern(Sort::Int, Node::Bits(op, a, b)),
        }
    }

    pub fn power(&mut self, exponent: Term) -> Term {
        match self.as_int(exponent).map(Int::to_count) {
            Some(exponent) if exponent < MAX_BITS => self.int(Int::power_of_two(exponent)),
            _ => self.intern(Sort::Int, Node::Power(exponent)),
        }
    }

    pub fn shift_left(&mut self, a: Term, count: Term) -> Term {
        let power = self.power(count);
        self.mul(a, power)
    }

    pub fn shift_right(&mut self, a: Term, count: Term) -> Term {
        match (self.as_int(a), self.as_int(count).map(Int::to_count)) {
            (Some(value), Some(count)) => self.int(value.shift_right(count)),
            (Some(Int::Small(0 | -1)), _) | (_, Some(0)) => a,
            _ => self.intern(Sort::Int, Node::ShiftRight(a, count)),
        }
    }

    pub fn test_bit(&mut self, a: Term, index: usize) -> Term {
        match self.as_int(a) {
            Some(value) => Term::from_bool(value.bit(index)),
            None => self.intern(Sort::Bool, Node::TestBit(a, index)),
        }
    }
}
