//! Unbounded integers in two words.

use dashu_int::IBig;
use dashu_int::ops::{BitTest, Gcd, UnsignedAbs};
use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, BitAnd, BitOr, BitXor, Mul, Neg, Sub};
use std::sync::Arc;

/// `Big` never holds a value that fits `Small`, so the derived equality is right.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Int {
    Small(i64),
    Big(Arc<IBig>),
}

impl Int {
    pub const ZERO: Int = Int::Small(0);
    pub const ONE: Int = Int::Small(1);
    pub const MINUS_ONE: Int = Int::Small(-1);

    pub fn power_of_two(exponent: usize) -> Int {
        if exponent < 63 {
            Int::Small(1 << exponent)
        } else {
            (IBig::ONE << exponent).into()
        }
    }

    pub fn to_big(&self) -> IBig {
        match self {
            Int::Small(value) => IBig::from(*value),
            Int::Big(value) => IBig::clone(value),
        }
    }

    pub fn to_small(&self) -> Option<i64> {
        match self {
            Int::Small(value) => Some(*value),
            Int::Big(_) => None,
        }
    }

    /// The nearest count: zero for a negative number, and `usize::MAX` for a huge one.
    pub fn to_count(&self) -> usize {
        if self.is_negative() {
            0
        } else {
            self.to_small()
                .and_then(|n| n.try_into().ok())
                .unwrap_or(usize::MAX)
        }
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Int::Small(0))
    }

    pub fn is_negative(&self) -> bool {
        match self {
            Int::Small(value) => *value < 0,
            Int::Big(value) => **value < IBig::ZERO,
        }
    }

    pub fn is_positive(&self) -> bool {
        !self.is_negative() && !self.is_zero()
    }

    pub fn abs(&self) -> Int {
        if self.is_negative() {
            -self
        } else {
            self.clone()
        }
    }

    pub fn next(&self) -> Int {
        self + &Int::ONE
    }

    pub fn previous(&self) -> Int {
        self - &Int::ONE
    }

    /// The length of the magnitude.
    pub fn bits(&self) -> usize {
        match self {
            Int::Small(value) => 64 - value.unsigned_abs().leading_zeros() as usize,
            Int::Big(value) => (&**value).unsigned_abs().bit_len(),
        }
    }

    /// What arithmetic on this number costs, in ticks.
    pub fn weight(&self) -> usize {
        match self {
            Int::Small(_) => 1,
            Int::Big(value) => {
                let words = value.as_sign_words().1.len();
                6 + words + words * words / 16
            }
        }
    }

    /// Truncates toward zero. Division by zero gives zero.
    pub fn quotient(&self, divisor: &Int) -> Int {
        if divisor.is_zero() {
            Int::ZERO
        } else {
            self.combine(divisor, i64::checked_div, |a, b| a / b)
        }
    }

    /// Has the sign of `self`. Division by zero leaves `self`.
    pub fn remainder(&self, divisor: &Int) -> Int {
        if divisor.is_zero() {
            self.clone()
        } else {
            self.combine(divisor, i64::checked_rem, |a, b| a % b)
        }
    }

    pub fn floor_div(&self, divisor: &Int) -> Int {
        let quotient = self.quotient(divisor);
        let rounded_up =
            self.is_negative() != divisor.is_negative() && !self.remainder(divisor).is_zero();
        if rounded_up {
            quotient.previous()
        } else {
            quotient
        }
    }

    pub fn ceil_div(&self, divisor: &Int) -> Int {
        -&(-self).floor_div(divisor)
    }

    pub fn exact_div(&self, divisor: &Int) -> Option<Int> {
        self.remainder(divisor)
            .is_zero()
            .then(|| self.quotient(divisor))
    }

    pub fn gcd(&self, other: &Int) -> Int {
        if let (Int::Small(a), Int::Small(b)) = (self, other) {
            let (mut a, mut b) = (a.unsigned_abs(), b.unsigned_abs());
            while b > 1 {
                (a, b) = (b, a % b);
            }
            let divisor = if b == 1 { 1 } else { a };
            return i64::try_from(divisor).map_or_else(|_| IBig::from(divisor).into(), Int::Small);
        }
        IBig::from(self.to_big().gcd(other.to_big())).into()
    }

    /// Rounds down.
    pub fn shift_right(&self, count: usize) -> Int {
        match self {
            Int::Small(value) => Int::Small(value >> count.min(63)),
            Int::Big(value) => (&**value >> count.min(self.bits() + 1)).into(),
        }
    }

    /// In two's complement.
    pub fn bit(&self, index: usize) -> bool {
        !self.shift_right(index).remainder(&Int::Small(2)).is_zero()
    }

    /// The root of the magnitude, rounded down.
    pub fn root(&self, degree: usize) -> Int {
        IBig::from(self.to_big().unsigned_abs().nth_root(degree)).into()
    }

    #[inline]
    fn combine(
        &self,
        other: &Int,
        small: impl Fn(i64, i64) -> Option<i64>,
        big: fn(IBig, IBig) -> IBig,
    ) -> Int {
        if let (Int::Small(a), Int::Small(b)) = (self, other)
            && let Some(result) = small(*a, *b)
        {
            return Int::Small(result);
        }
        self.combine_big(other, big)
    }

    #[cold]
    fn combine_big(&self, other: &Int, big: fn(IBig, IBig) -> IBig) -> Int {
        big(self.to_big(), other.to_big()).into()
    }
}

macro_rules! operator {
    ($name:ident, $method:ident, $small:expr) => {
        impl $name for &Int {
            type Output = Int;
            #[inline]
            fn $method(self, other: &Int) -> Int {
                self.combine(other, $small, IBig::$method)
            }
        }
    };
}

operator!(Add, add, i64::checked_add);
operator!(Sub, sub, i64::checked_sub);
operator!(Mul, mul, i64::checked_mul);
operator!(BitAnd, bitand, |a, b| Some(a & b));
operator!(BitOr, bitor, |a, b| Some(a | b));
operator!(BitXor, bitxor, |a, b| Some(a ^ b));

impl Neg for &Int {
    type Output = Int;
    #[inline]
    fn neg(self) -> Int {
        &Int::ZERO - self
    }
}

impl From<IBig> for Int {
    fn from(value: IBig) -> Int {
        i64::try_from(&value).map_or_else(|_| Int::Big(Arc::new(value)), Int::Small)
    }
}

impl From<usize> for Int {
    fn from(value: usize) -> Int {
        i64::try_from(value).map_or_else(|_| IBig::from(value).into(), Int::Small)
    }
}

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Int) -> Ordering {
        match (self, other) {
            (Int::Small(a), Int::Small(b)) => a.cmp(b),
            (Int::Big(a), Int::Big(b)) => a.cmp(b),
            (Int::Big(a), Int::Small(_)) => (**a).cmp(&IBig::ZERO),
            (Int::Small(_), Int::Big(b)) => IBig::ZERO.cmp(b),
        }
    }
}

impl PartialOrd for Int {
    #[inline]
    fn partial_cmp(&self, other: &Int) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Int {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Int::Small(value) => value.fmt(out),
            Int::Big(value) => value.fmt(out),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_wide_arithmetic_at_the_edges_of_a_word() {
        let edge = i128::from(i64::MAX);
        let samples = [
            0,
            1,
            -1,
            2,
            -2,
            7,
            -7,
            edge,
            edge + 1,
            edge + 2,
            -edge,
            -edge - 1,
            -edge - 2,
        ];
        let int = |value: i128| Int::from(IBig::from(value));
        for a in samples {
            for count in [0, 1, 62, 63, 64, 100] {
                assert_eq!(int(a).shift_right(count), int(a >> count));
                assert_eq!(int(a).bit(count), (a >> count) & 1 == 1);
            }
            for b in samples {
                assert_eq!(&int(a) + &int(b), int(a + b));
                assert_eq!(&int(a) - &int(b), int(a - b));
                assert_eq!(&int(a) * &int(b), int(a * b));
                assert_eq!(&int(a) & &int(b), int(a & b));
                assert_eq!(&int(a) | &int(b), int(a | b));
                assert_eq!(&int(a) ^ &int(b), int(a ^ b));
                assert_eq!(int(a).cmp(&int(b)), a.cmp(&b));
                assert_eq!(int(a).quotient(&int(b)), int(a.checked_div(b).unwrap_or(0)));
                assert_eq!(
                    int(a).remainder(&int(b)),
                    int(a.checked_rem(b).unwrap_or(a))
                );
                if b > 0 {
                    assert_eq!(int(a).floor_div(&int(b)), int(a.div_euclid(b)));
                    assert_eq!(int(-a).floor_div(&int(-b)), int(a.div_euclid(b)));
                }
            }
            assert_eq!(int(a).gcd(&Int::ZERO), int(a.abs()));
        }
    }
}
