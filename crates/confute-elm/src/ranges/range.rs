//! Sets of doubles: an interval for each sign, the two zeros, and NaN.
//!
//! An `Int` is a double too. The gap around zero is what shows that a quotient is finite.

/// The least positive double.
const TINY: f64 = 5e-324;
/// Up to this size, doubles hold every integer.
pub const EXACT: f64 = (1u64 << 53) as f64;
pub const MAX_LENGTH: f64 = (1 << 30) as f64;
/// A bound that keeps moving jumps to the next of these, so that loops settle in a few steps.
const THRESHOLDS: [f64; 10] = [
    TINY,
    1e-40,
    1.0 / EXACT,
    1.0,
    MAX_LENGTH,
    EXACT,
    1e40,
    1e100,
    f64::MAX,
    f64::INFINITY,
];

/// The least and the greatest size, as bits. Those of positive doubles are in the same order.
type Sizes = Option<(u64, u64)>;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Range {
    /// This and the next are indexed by whether the sign is negative.
    sizes: [Sizes; 2],
    zeros: [bool; 2],
    pub nan: bool,
}

fn sizes(low: f64, high: f64) -> Sizes {
    let low = low.max(TINY);
    (low <= high).then_some((low.to_bits(), high.to_bits()))
}

fn ends((low, high): (u64, u64)) -> (f64, f64) {
    (f64::from_bits(low), f64::from_bits(high))
}

impl Range {
    /// With both zeros, if it has one. It is empty if the ends are out of order.
    pub fn between(low: f64, high: f64) -> Range {
        Range {
            sizes: [sizes(low, high), sizes(-high, -low)],
            zeros: [low <= 0.0 && 0.0 <= high; 2],
            nan: false,
        }
    }

    pub fn point(x: f64) -> Range {
        if x.is_nan() {
            return Range::default().with_nan(true);
        }
        let mut range = Range::between(x, x);
        range.zeros[usize::from(x.is_sign_positive())] = false;
        range
    }

    /// All but NaN.
    pub fn numbers() -> Range {
        Range::between(f64::NEG_INFINITY, f64::INFINITY)
    }

    pub fn with_nan(self, nan: bool) -> Range {
        Range { nan, ..self }
    }

    pub fn is_empty(self) -> bool {
        self == Range::default()
    }

    pub fn has_zero(self) -> bool {
        self.zeros != [false; 2]
    }

    /// The intervals of which it consists, apart from NaN. Each is a zero, an infinity, or finite
    /// and of one sign.
    fn pieces(self) -> Vec<(f64, f64)> {
        let mut pieces = Vec::new();
        for (side, sign) in [(0, 1.0), (1, -1.0)] {
            if self.zeros[side] {
                pieces.push((sign * 0.0, sign * 0.0));
            }
            let Some((low, high)) = self.sizes[side].map(ends) else {
                continue;
            };
            if high.is_infinite() {
                pieces.push((sign * high, sign * high));
            }
            if low.is_finite() {
                pieces.push((sign * low, sign * high.min(f64::MAX)));
            }
        }
        pieces
    }

    /// The least and the greatest member, apart from NaN.
    pub fn bounds(self) -> Option<(f64, f64)> {
        let [positive, negative] = self.sizes.map(|it| it.map(ends));
        let zero = self.has_zero().then_some(0.0);
        let low = negative
            .map(|it| -it.1)
            .or(zero)
            .or(positive.map(|it| it.0));
        let high = positive
            .map(|it| it.1)
            .or(zero)
            .or(negative.map(|it| -it.0));
        low.zip(high)
    }

    /// Its one member, if the two zeros count as one.
    pub fn single(self) -> Option<f64> {
        let (low, high) = self.bounds()?;
        (low == high && !self.nan).then_some(low)
    }

    pub fn is_within(self, low: f64, high: f64) -> bool {
        self.meet(Range::between(low, high)) == self
    }

    pub fn join(self, other: Range) -> Range {
        let hull = |a: Sizes, b: Sizes| match (a, b) {
            (Some(a), Some(b)) => Some((a.0.min(b.0), a.1.max(b.1))),
            _ => a.or(b),
        };
        Range {
            sizes: [0, 1].map(|side| hull(self.sizes[side], other.sizes[side])),
            zeros: [0, 1].map(|side| self.zeros[side] || other.zeros[side]),
            nan: self.nan || other.nan,
        }
    }

    pub fn meet(self, other: Range) -> Range {
        let common = |a: Sizes, b: Sizes| {
            let (low, high) = (a?.0.max(b?.0), a?.1.min(b?.1));
            (low <= high).then_some((low, high))
        };
        Range {
            sizes: [0, 1].map(|side| common(self.sizes[side], other.sizes[side])),
            zeros: [0, 1].map(|side| self.zeros[side] && other.zeros[side]),
            nan: self.nan && other.nan,
        }
    }

    /// A join that can grow only a few times.
    pub fn widen(self, other: Range) -> Range {
        let mut joined = self.join(other);
        let thresholds = THRESHOLDS.map(f64::to_bits);
        for (old, new) in self.sizes.iter().zip(&mut joined.sizes) {
            let (Some(old), Some((low, high))) = (old, new) else {
                continue;
            };
            if *low < old.0 {
                *low = *thresholds.iter().rfind(|it| **it <= *low).unwrap_or(low);
            }
            if *high > old.1 {
                *high = *thresholds.iter().find(|it| **it >= *high).unwrap_or(high);
            }
        }
        joined
    }

    /// The integers in it. The sign of an integer zero is not followed.
    pub fn whole(self) -> Range {
        let inwards = |(low, high): (f64, f64)| sizes(low.ceil(), high.floor());
        Range {
            sizes: self.sizes.map(|it| it.map(ends).and_then(inwards)),
            zeros: [self.has_zero(); 2],
            nan: self.nan,
        }
    }

    /// Without the numbers that are `==` to `x`, as far as intervals can tell.
    pub fn without(self, x: f64) -> Range {
        let mut rest = self.meet(Range::default().with_nan(true));
        if x > f64::NEG_INFINITY {
            rest = rest.join(self.meet(Range::between(f64::NEG_INFINITY, x.next_down())));
        }
        if x < f64::INFINITY {
            rest = rest.join(self.meet(Range::between(x.next_up(), f64::INFINITY)));
        }
        rest
    }

    /// The results of an operation that is monotone on each piece, and NaN on all of it or none.
    pub fn map(self, operation: impl Fn(f64) -> f64) -> Range {
        self.combine(Range::point(1.0), |x, _| operation(x))
    }

    /// The same for two operands.
    pub fn combine(self, other: Range, operation: impl Fn(f64, f64) -> f64) -> Range {
        self.by_pieces(other, |a, b| corners(a, b, &operation))
    }

    /// A sum is zero, or at least 2^-54 times the size of its larger operand.
    pub fn add(self, other: Range) -> Range {
        self.by_pieces(other, |a, b| {
            let gap = a.0.abs().max(b.0.abs()) / (2.0 * EXACT);
            let possible = Range {
                sizes: [sizes(gap, f64::INFINITY); 2],
                zeros: [true; 2],
                nan: true,
            };
            corners(a, b, |x, y| x + y).meet(possible)
        })
    }

    pub fn negate(self) -> Range {
        self.map(|x| -x)
    }

    fn by_pieces(self, other: Range, result: impl Fn((f64, f64), (f64, f64)) -> Range) -> Range {
        let mut all = Range::default().with_nan(self.nan || other.nan);
        let others = other.pieces();
        for a in self.pieces() {
            for b in &others {
                all = all.join(result(a, *b));
            }
        }
        all
    }
}

fn corners(a: (f64, f64), b: (f64, f64), operation: impl Fn(f64, f64) -> f64) -> Range {
    let results = [(a.0, b.0), (a.0, b.1), (a.1, b.0), (a.1, b.1)].map(|(x, y)| operation(x, y));
    if results
        .iter()
        .all(|it| it.to_bits() == results[0].to_bits())
    {
        return Range::point(results[0]);
    }
    let low = results.into_iter().fold(f64::INFINITY, f64::min);
    let high = results.into_iter().fold(f64::NEG_INFINITY, f64::max);
    Range::between(low, high).with_nan(results.iter().any(|it| it.is_nan()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn samples() -> Vec<f64> {
        let sizes = [
            0.0,
            TINY,
            1e-200,
            0.1,
            1.0,
            1.0f64.next_up(),
            3.0,
            EXACT,
            1e200,
            f64::MAX,
            f64::INFINITY,
        ];
        let signed = sizes.into_iter().flat_map(|it| [it, -it]);
        signed.chain([f64::NAN]).collect()
    }

    fn has(range: Range, x: f64) -> bool {
        range.join(Range::point(x)) == range
    }

    /// Each hull of two samples, with the samples in it.
    fn ranges() -> Vec<(Range, Vec<f64>)> {
        let mut all = Vec::new();
        for (index, a) in samples().into_iter().enumerate() {
            for b in &samples()[index..] {
                let range = Range::point(a).join(Range::point(*b));
                let members = samples().into_iter().filter(|it| has(range, *it));
                all.push((range, members.collect()));
            }
        }
        all
    }

    #[test]
    fn an_operation_on_ranges_holds_its_results_on_members() {
        let ranges = ranges();
        for (a, xs) in &ranges {
            for (b, ys) in &ranges {
                let (sum, widened) = (a.add(*b), a.widen(*b));
                let product = a.combine(*b, |x, y| x * y);
                let quotient = a.combine(*b, |x, y| x / y);
                for (x, y) in xs.iter().flat_map(|x| ys.iter().map(move |y| (*x, *y))) {
                    assert!(has(sum, x + y), "{x} + {y}");
                    assert!(has(product, x * y), "{x} * {y}");
                    assert!(has(quotient, x / y), "{x} / {y}");
                    assert!(has(widened, x) && has(widened, y), "{x}, {y}");
                    assert!(x == y || y.is_nan() || has(a.without(y), x), "{x} /= {y}");
                }
            }
        }
    }

    #[test]
    fn a_difference_keeps_away_from_the_smallest_doubles() {
        let sizes = Range::between(1.0, 8.0);
        let difference = sizes.add(sizes.negate());
        assert!(difference.has_zero() && !has(difference, 1e-20));
    }
}
