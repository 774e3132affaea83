//! The public builders. Each simplifies, so two ways to write one polynomial or comparison give the
//! same term.

use crate::term::{BitOp, Node, Sort, Term};
use crate::{Constant, Solver};
use dashu_int::IBig;

macro_rules! builders {
    ($($(#[$doc:meta])* $name:ident($($operand:ident),+);)+) => {$(
        $(#[$doc])*
        pub fn $name(&mut self, $($operand: Term),+) -> Term {
            self.terms.$name($($operand),+)
        }
    )+};
}

impl Solver {
    builders! {
        add(a, b);
        sub(a, b);
        mul(a, b);
        /// Truncates toward zero. `a / 0` is `0`.
        div(a, b);
        /// Has the sign of `a`. `a % 0` is `a`.
        rem(a, b);
        neg(a);
        less(a, b);
        less_or_equal(a, b);
        /// Of two terms of any one sort.
        equal(a, b);
        and(a, b);
        or(a, b);
        implies(a, b);
        /// Between two terms of any one sort.
        ite(condition, a, b);
        concat(a, b);
        /// In Unicode scalar values.
        length(text);
        /// Stops at the end of `text`, and is empty if `start` is negative.
        substring(text, start, length);
        contains(text, part);
        /// A negative count counts as zero.
        shift_left(a, count);
        /// Rounds down. A negative count counts as zero.
        shift_right(a, count);
    }

    pub fn fresh(&mut self, sort: Sort) -> Term {
        self.terms.fresh(sort)
    }

    pub fn int(&mut self, value: IBig) -> Term {
        self.terms.int(value.into())
    }

    pub fn small(&mut self, value: i64) -> Term {
        self.terms.small(value)
    }

    pub fn boolean(&mut self, value: bool) -> Term {
        Term::from_bool(value)
    }

    pub fn string(&mut self, value: &str) -> Term {
        self.terms.text(value)
    }

    pub fn not(&mut self, a: Term) -> Term {
        debug_assert_eq!(self.sort(a), Sort::Bool);
        a.negated()
    }

    /// In decimal, with `-` before a negative number.
    pub fn of_int(&mut self, a: Term) -> Term {
        self.terms.digits(a)
    }

    pub fn bit_and(&mut self, a: Term, b: Term) -> Term {
        self.terms.bits(BitOp::And, a, b)
    }

    pub fn bit_or(&mut self, a: Term, b: Term) -> Term {
        self.terms.bits(BitOp::Or, a, b)
    }

    pub fn bit_xor(&mut self, a: Term, b: Term) -> Term {
        self.terms.bits(BitOp::Xor, a, b)
    }

    pub fn sort(&self, term: Term) -> Sort {
        self.terms.sort(term)
    }

    pub fn constant(&self, term: Term) -> Option<Constant> {
        match self.terms.node(term) {
            Node::True => Some(Constant::Bool(term == Term::TRUE)),
            Node::Int(value) => Some(Constant::Int(value.to_big())),
            Node::Text(text) => Some(Constant::String(text.clone())),
            _ => None,
        }
    }

    /// The term's value, if it is an integer constant that fits.
    pub fn as_small(&self, term: Term) -> Option<i64> {
        self.terms.as_int(term)?.to_small()
    }
}
