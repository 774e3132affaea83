//! Sets of integers between two bounds.

use super::Int;

/// Both ends are included, and `None` is infinite.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Interval {
    pub low: Option<Int>,
    pub high: Option<Int>,
}

fn both(a: &Option<Int>, b: &Option<Int>, combine: impl Fn(&Int, &Int) -> Int) -> Option<Int> {
    Some(combine(a.as_ref()?, b.as_ref()?))
}

impl Interval {
    pub const ALL: Interval = Interval {
        low: None,
        high: None,
    };
    pub const NATURAL: Interval = Interval {
        low: Some(Int::ZERO),
        high: None,
    };

    /// Computed bounds longer than this are dropped, so that they stay cheap.
    pub const MAX_BITS: usize = 512;

    pub fn new(low: Int, high: Int) -> Interval {
        Interval {
            low: Some(low),
            high: Some(high),
        }
    }

    pub fn point(value: Int) -> Interval {
        Interval::new(value.clone(), value)
    }

    /// The integers at most `bound`, or else the rest.
    pub fn beside(bound: &Int, at_most: bool) -> Interval {
        if at_most {
            Interval {
                low: None,
                high: Some(bound.clone()),
            }
        } else {
            Interval {
                low: Some(bound.next()),
                high: None,
            }
        }
    }

    pub fn ends(&self) -> Option<(&Int, &Int)> {
        self.low.as_ref().zip(self.high.as_ref())
    }

    pub fn as_point(&self) -> Option<&Int> {
        self.ends()
            .filter(|(low, high)| low == high)
            .map(|(low, _)| low)
    }

    pub fn is_empty(&self) -> bool {
        self.ends().is_some_and(|(low, high)| low > high)
    }

    pub fn is_natural(&self) -> bool {
        self.low.as_ref().is_some_and(|low| !low.is_negative())
    }

    pub fn contains(&self, value: &Int) -> bool {
        self.low.as_ref().is_none_or(|low| low <= value)
            && self.high.as_ref().is_none_or(|high| value <= high)
    }

    /// The member nearest to `value`.
    pub fn clamp(&self, value: Int) -> Int {
        match (&self.low, &self.high) {
            (Some(low), _) if value < *low => low.clone(),
            (_, Some(high)) if value > *high => high.clone(),
            _ => value,
        }
    }

    /// Whether members are at most `bound`, if they all agree.
    pub fn at_most(&self, bound: &Int) -> Option<bool> {
        if self.high.as_ref().is_some_and(|high| high <= bound) {
            return Some(true);
        }
        self.low
            .as_ref()
            .is_some_and(|low| low > bound)
            .then_some(false)
    }

    /// Whether members equal `value`, if they all agree.
    pub fn equals(&self, value: &Int) -> Option<bool> {
        if self.contains(value) {
            self.as_point().map(|_| true)
        } else {
            Some(false)
        }
    }

    /// The greatest absolute value.
    pub fn magnitude(&self) -> Option<Int> {
        self.ends().map(|(low, high)| low.abs().max(high.abs()))
    }

    pub fn meet(&self, other: &Interval) -> Interval {
        let high = both(&self.high, &other.high, |a, b| a.min(b).clone());
        Interval {
            low: self.low.clone().max(other.low.clone()),
            high: high
                .or_else(|| self.high.clone())
                .or_else(|| other.high.clone()),
        }
    }

    pub fn hull(&self, other: &Interval) -> Interval {
        Interval {
            low: both(&self.low, &other.low, |a, b| a.min(b).clone()),
            high: both(&self.high, &other.high, |a, b| a.max(b).clone()),
        }
    }

    /// The image under a function that never decreases.
    pub fn map(&self, function: impl Fn(&Int) -> Int) -> Interval {
        Interval {
            low: self.low.as_ref().map(&function),
            high: self.high.as_ref().map(&function),
        }
    }

    pub fn add(&self, other: &Interval) -> Interval {
        Interval {
            low: both(&self.low, &other.low, |a, b| a + b),
            high: both(&self.high, &other.high, |a, b| a + b),
        }
    }

    pub fn scale(&self, factor: &Int) -> Interval {
        let Interval { low, high } = self.map(|end| end * factor);
        if factor.is_negative() {
            Interval {
                low: high,
                high: low,
            }
        } else {
            Interval { low, high }
        }
    }

    pub fn multiply(&self, other: &Interval) -> Interval {
        match (self.ends(), other.ends()) {
            (Some((low, high)), Some(_)) => other.scale(low).hull(&other.scale(high)),
            _ if self.is_natural() && other.is_natural() => Interval {
                low: both(&self.low, &other.low, |a, b| a * b),
                high: None,
            },
            _ => Interval::ALL,
        }
    }

    pub fn without_huge_ends(self) -> Interval {
        let keep = |end: Option<Int>| end.filter(|end| end.bits() <= Interval::MAX_BITS);
        Interval {
            low: keep(self.low),
            high: keep(self.high),
        }
    }
}
