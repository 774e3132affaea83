//! Intervals: the result of a monotone native lies between its results at the ends of its operands'
//! intervals. Those are computed with the native itself, so they round as the program does. The
//! rule runs only on a path that fails, where all that the program has tested is known.
//!
//! Side condition, [`CLASSES`]: no interval of an operand spans a zero or an infinity, since no
//! operation is monotone across those. Here `1 / x` is 1 or -1 at the ends, and unbounded between:
//!
//! ```elm
//! f x = if -1 <= x && x <= 1 then round (1 / x) else 0
//! ```

use crate::builtins::floats::{INFINITY, NEGATIVE_INFINITY, between, float_of_rank, rank_of};
use crate::data::Value;
use crate::machine::Machine;
use confute_core::{IBig, InProofs, Integers, Native, Scalar};
use confute_solver::{Bounds, Term};

/// The ranks of each class of floats but NaN, in order.
const CLASSES: [(i64, i64); 5] = [
    (NEGATIVE_INFINITY, NEGATIVE_INFINITY),
    (NEGATIVE_INFINITY + 1, -2),
    (-1, 0),
    (1, INFINITY - 1),
    (INFINITY, INFINITY),
];

/// The rule looks at this many of the path's latest calls.
const MAX_CALLS: usize = 64;

/// An integer that the path does not bound is taken to be below 2 to this power in size. It is far
/// beyond what [`Integers::Doubles`] assumes.
const INTEGER_BITS: usize = 64;

/// The least and the greatest value that a number may have in one class.
type Piece = [Scalar; 2];

impl<'a> Machine<'a> {
    /// Bounds the results of the path's monotone natives, and tells whether the path is still
    /// possible.
    pub(crate) fn assume_intervals(&mut self) -> bool {
        // Only programs with doubles have such natives. A look at the path would keep the others
        // from sharing what they find.
        if self.program.integers != Integers::Doubles {
            return true;
        }
        let is_monotone =
            |native: &Native| matches!(native.in_proofs, InProofs::Monotone | InProofs::FloatSum);
        let calls = self.state.path.natives.iter();
        let calls: Vec<_> = calls
            .filter(|call| is_monotone(call.0))
            .take(MAX_CALLS)
            .collect();
        for (native, operands, result) in calls.into_iter().rev() {
            let Some(formula) = self.bound_on(native, operands, result) else {
                continue;
            };
            match self.solver.assume(self.state.path.condition, formula) {
                Some(path) => self.state.path.condition = path,
                None => return false,
            }
        }
        true
    }

    fn bound_on(
        &mut self,
        native: &Native,
        operands: &[Value<'a>],
        result: Value<'a>,
    ) -> Option<Term> {
        let cases: Vec<Vec<Piece>> = match *operands {
            [a] => self.pieces(a).into_iter().map(|it| vec![it]).collect(),
            // One value is in one class, which makes `x * x` positive.
            [a, b] if a.is(b) => self.pieces(a).into_iter().map(|it| vec![it; 2]).collect(),
            [a, b] => {
                let (firsts, seconds) = (self.pieces(a), self.pieces(b));
                let with_each =
                    |a: &Piece| Vec::from_iter(seconds.iter().map(|b| vec![a.clone(), b.clone()]));
                firsts.iter().flat_map(with_each).collect()
            }
            _ => return None,
        };
        self.charge(4 * cases.len() as u64);
        let mut floats = FloatSet::default();
        let mut integers = Vec::new();
        let mut may_be_wild = Term::FALSE;
        for case in cases {
            let mut ends = Vec::new();
            for corner in corners(&case) {
                match (native.apply)(&corner)? {
                    Scalar::Float(x) => ends.push(x),
                    Scalar::Int(n) => integers.push(n),
                    _ => return None,
                }
            }
            if ends.iter().any(|end| !end.is_finite()) {
                let is_this_case = self.are_in(operands, &case);
                may_be_wild = self.solver.or(may_be_wild, is_this_case);
            }
            let is_sum = native.in_proofs == InProofs::FloatSum;
            floats.add(&ends, if is_sum { least_sum(&case) } else { 0.0 });
        }
        if let Value::SomeFloat(rank) = result {
            // Naming the operands that can give NaN or an infinity leads the solver to real ones.
            let is_finite = self
                .solver
                .within(rank, &between(NEGATIVE_INFINITY + 1, INFINITY - 1));
            let has_cause = self.solver.or(is_finite, may_be_wild);
            let is_in_set = self.is_in(result, &floats);
            return Some(self.solver.and(is_in_set, has_cause));
        }
        let hull = Bounds {
            low: integers.iter().min().cloned(),
            high: integers.iter().max().cloned(),
        };
        let term = self.term(result);
        Some(self.solver.within(term, &hull))
    }

    fn pieces(&mut self, number: Value<'a>) -> Vec<Piece> {
        match (self.constant(number), number) {
            (Some(known), _) => vec![[known.clone(), known]],
            (None, Value::SomeFloat(rank)) => self.pieces_of_float(rank),
            (None, _) => {
                let term = self.term(number);
                self.pieces_of_integer(term)
            }
        }
    }

    fn pieces_of_float(&mut self, rank: Term) -> Vec<Piece> {
        let mut pieces = Vec::new();
        for (low, high) in CLASSES {
            let path = self.state.path.condition;
            let Some(found) = self.solver.narrow(path, rank, &between(low, high)) else {
                continue;
            };
            let end = |end: Option<IBig>, outer| {
                let rank = end.and_then(|end| i64::try_from(end).ok());
                Scalar::Float(float_of_rank(rank.unwrap_or(outer)))
            };
            pieces.push([end(found.low, low), end(found.high, high)]);
        }
        let is_nan = self.is_nan(Value::SomeFloat(rank));
        let is_number = self.solver.not(is_nan);
        if !self.entails(is_number) {
            pieces.push([f64::NAN; 2].map(Scalar::Float));
        }
        pieces
    }

    fn pieces_of_integer(&mut self, term: Term) -> Vec<Piece> {
        let far = IBig::ONE << INTEGER_BITS;
        let mut pieces = Vec::new();
        for (low, high) in [(None, Some(-1)), (Some(0), Some(0)), (Some(1), None)] {
            let class = Bounds {
                low: low.map(IBig::from),
                high: high.map(IBig::from),
            };
            let Some(found) = self.solver.narrow(self.state.path.condition, term, &class) else {
                continue;
            };
            // If the path asks for an integer beyond the assumption, nothing is assumed.
            let beyond =
                |end: &Option<IBig>| end.as_ref().is_some_and(|end| *end >= far || *end <= -&far);
            let open = if beyond(&found.low) || beyond(&found.high) {
                IBig::ONE << f64::MAX_EXP as usize
            } else {
                far.clone()
            };
            let low = found.low.unwrap_or_else(|| -&open);
            pieces.push([low, found.high.unwrap_or(open)].map(Scalar::Int));
        }
        pieces
    }

    /// A formula that holds wherever each operand is in its piece.
    fn are_in(&mut self, operands: &[Value<'a>], pieces: &[Piece]) -> Term {
        let mut all = Term::TRUE;
        for (operand, piece) in operands.iter().zip(pieces) {
            let formula = match (*operand, piece) {
                (Value::SomeFloat(_), [Scalar::Float(end), _]) if end.is_nan() => {
                    self.is_nan(*operand)
                }
                (Value::SomeFloat(rank), [Scalar::Float(low), Scalar::Float(high)]) => self
                    .solver
                    .within(rank, &between(rank_of(*low), rank_of(*high))),
                _ => Term::TRUE,
            };
            all = self.solver.and(all, formula);
        }
        all
    }

    fn is_in(&mut self, float: Value<'a>, set: &FloatSet) -> Term {
        let rank = self.rank(float);
        let parts: Vec<(i64, i64)> = set.hulls.into_iter().flatten().collect();
        let mut formula = match (parts.first(), parts.last()) {
            (Some(first), Some(last)) => self.solver.within(rank, &between(first.0, last.1)),
            _ => Term::FALSE,
        };
        for (before, after) in parts.iter().zip(parts.iter().skip(1)) {
            if before.1 + 1 < after.0 {
                let in_gap = self
                    .solver
                    .within(rank, &between(before.1 + 1, after.0 - 1));
                let outside_gap = self.solver.not(in_gap);
                formula = self.solver.and(formula, outside_gap);
            }
        }
        if set.has_nan {
            let is_nan = self.is_nan(float);
            formula = self.solver.or(formula, is_nan);
        }
        formula
    }
}

/// Each way to pick one end of each piece.
fn corners(pieces: &[Piece]) -> impl Iterator<Item = Vec<Scalar>> {
    (0..1_usize << pieces.len()).map(|choice| {
        let ends = pieces.iter().enumerate();
        ends.map(|(place, piece)| piece[choice >> place & 1].clone())
            .collect()
    })
}

/// The least size that a sum of floats from these pieces has, unless it is zero.
fn least_sum(pieces: &[Piece]) -> f64 {
    let least_size = |piece: &Piece| match piece {
        [Scalar::Float(low), Scalar::Float(high)] => low.abs().min(high.abs()),
        _ => 0.0,
    };
    pieces.iter().map(least_size).fold(0.0, f64::max) / (1_u64 << 54) as f64
}

/// An interval of ranks in each class, and perhaps NaN.
#[derive(Default)]
struct FloatSet {
    hulls: [Option<(i64, i64)>; CLASSES.len()],
    has_nan: bool,
}

impl FloatSet {
    /// Adds all floats from the least of `ends` to the greatest, but for those that are not zero
    /// and smaller than `least` in size.
    fn add(&mut self, ends: &[f64], least: f64) {
        self.has_nan |= ends.iter().any(|end| end.is_nan());
        let ranks = ends
            .iter()
            .filter(|end| !end.is_nan())
            .map(|end| rank_of(*end));
        let (Some(lowest), Some(highest)) = (ranks.clone().min(), ranks.max()) else {
            return;
        };
        for (hull, class) in self.hulls.iter_mut().zip(CLASSES) {
            let (mut low, mut high) = (lowest.max(class.0), highest.min(class.1));
            if class.0 > 0 {
                low = low.max(rank_of(least));
            } else if class.1 < 0 {
                high = high.min(rank_of(-least));
            } else if low <= high {
                // JavaScript's integers have both zeros, so either may come out.
                low = class.0;
                high = class.1;
            }
            if low <= high {
                *hull = Some(hull.map_or((low, high), |old| (old.0.min(low), old.1.max(high))));
            }
        }
    }
}
