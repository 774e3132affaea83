//! Fractions for the simplex, which are mostly whole.

use super::Int;
use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// In lowest terms, with a positive denominator.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Ratio {
    numerator: Int,
    denominator: Int,
}

impl Ratio {
    pub const ZERO: Ratio = Ratio {
        numerator: Int::ZERO,
        denominator: Int::ONE,
    };
    pub const ONE: Ratio = Ratio {
        numerator: Int::ONE,
        denominator: Int::ONE,
    };

    fn new(numerator: Int, denominator: Int) -> Ratio {
        let divisor = numerator.gcd(&denominator);
        let divisor = if denominator.is_negative() {
            -&divisor
        } else {
            divisor
        };
        if divisor == Int::ONE {
            return Ratio {
                numerator,
                denominator,
            };
        }
        Ratio {
            numerator: numerator.quotient(&divisor),
            denominator: denominator.quotient(&divisor),
        }
    }

    #[inline]
    pub fn is_whole(&self) -> bool {
        matches!(self.denominator, Int::Small(1))
    }

    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    pub fn is_negative(&self) -> bool {
        self.numerator.is_negative()
    }

    pub fn floor(&self) -> Int {
        if self.is_whole() {
            self.numerator.clone()
        } else {
            self.numerator.floor_div(&self.denominator)
        }
    }

    #[inline]
    pub fn compare(&self, other: &Int) -> Ordering {
        if self.is_whole() {
            self.numerator.cmp(other)
        } else {
            self.numerator.cmp(&(other * &self.denominator))
        }
    }

    /// What arithmetic on this number costs, in ticks.
    pub fn weight(&self) -> usize {
        if self.is_whole() {
            self.numerator.weight()
        } else {
            4 * (self.numerator.weight() + self.denominator.weight())
        }
    }
}

impl From<Int> for Ratio {
    fn from(numerator: Int) -> Ratio {
        Ratio {
            numerator,
            denominator: Int::ONE,
        }
    }
}

impl Add for &Ratio {
    type Output = Ratio;
    #[inline]
    fn add(self, other: &Ratio) -> Ratio {
        if self.is_whole() && other.is_whole() {
            return (&self.numerator + &other.numerator).into();
        }
        let numerator =
            &(&self.numerator * &other.denominator) + &(&other.numerator * &self.denominator);
        Ratio::new(numerator, &self.denominator * &other.denominator)
    }
}

impl Sub for &Ratio {
    type Output = Ratio;
    fn sub(self, other: &Ratio) -> Ratio {
        self + &-other
    }
}

impl Mul for &Ratio {
    type Output = Ratio;
    #[inline]
    fn mul(self, other: &Ratio) -> Ratio {
        if self.is_whole() && other.is_whole() {
            return (&self.numerator * &other.numerator).into();
        }
        Ratio::new(
            &self.numerator * &other.numerator,
            &self.denominator * &other.denominator,
        )
    }
}

impl Div for &Ratio {
    type Output = Ratio;
    fn div(self, other: &Ratio) -> Ratio {
        Ratio::new(
            &self.numerator * &other.denominator,
            &self.denominator * &other.numerator,
        )
    }
}

impl Neg for &Ratio {
    type Output = Ratio;
    fn neg(self) -> Ratio {
        Ratio {
            numerator: -&self.numerator,
            denominator: self.denominator.clone(),
        }
    }
}
