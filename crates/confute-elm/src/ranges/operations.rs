//! The built-in operations on sets of values. Only the models use those that can fail, and they
//! guard each use.

use super::domain::{Part, Shape};
use super::range::{EXACT, MAX_LENGTH, Range};
use super::state::both;
use super::{Analysis, Cases, Outcome, Stop, Value};
use crate::natives::to_float;
use confute_core::{Equality, IBig, InProofs, Native, Op, Prim, Scalar, ScalarKind};

const MIN_32: f64 = i32::MIN as f64;
const MAX_32: f64 = i32::MAX as f64;

impl Analysis<'_> {
    pub(super) fn operation(&mut self, op: Op, operands: &[Value]) -> Outcome<Value> {
        match (op, operands) {
            (Op::Native(native), _) => self.native(native, operands),
            (Op::Less, &[a, b]) => self.less(a, b, false),
            (Op::Greater, &[a, b]) => self.less(b, a, false),
            (Op::GreaterOrEqual, &[a, b]) => self.less(a, b, true),
            (Op::LessOrEqual, &[a, b]) => self.less(b, a, true),
            (Op::Not, &[a]) => {
                let [no, yes] = self.cases(a)?;
                self.boolean([yes, no])
            }
            (Op::Concat | Op::StringOfInt | Op::Substring, _) => self.of_shape(Shape::Plain),
            (Op::Contains, _) => self.of_shape(Shape::Bool([true; 2])),
            (Op::StringLength, _) => self.int(Range::between(0.0, MAX_LENGTH)),
            (Op::Neg, &[a]) => {
                let range = self.range(a)?;
                self.int(range.negate())
            }
            (_, &[a, b]) => {
                let range = on_ints(op, self.range(a)?, self.range(b)?);
                self.int(range.ok_or(Stop::MayFail)?)
            }
            _ => Err(Stop::MayFail),
        }
    }

    fn int(&mut self, range: Range) -> Outcome<Value> {
        if range.nan {
            return Err(Stop::MayFail);
        }
        self.of_shape(Shape::Int(range.whole()))
    }

    fn native(&mut self, native: &Native, operands: &[Value]) -> Outcome<Value> {
        let constants: Option<Vec<Scalar>> = operands.iter().map(|it| self.known(*it)).collect();
        match (native.in_proofs, constants, operands) {
            (InProofs::FirstOperand, _, [first, ..]) => Ok(*first),
            (_, Some(constants), _) => {
                self.constant(&(native.apply)(&constants).ok_or(Stop::MayFail)?)
            }
            // The search takes it to be false unless it knows the string, and here none is known.
            _ if native.name == "hasHalfOfPair" => self.unknown_result(native),
            (InProofs::FirstOperandUnlessConstant, _, [first, ..]) => Ok(*first),
            (InProofs::FloatLess, _, &[a, b]) => self.less(a, b, false),
            (InProofs::FloatEqual, _, &[a, b]) => self.equal(a, b),
            (InProofs::Unknown, ..) if native.name != "log" => self.unknown_result(native),
            (_, _, &[a]) => {
                let range = on_number(native, self.range(a)?).ok_or(Stop::MayFail)?;
                match native.result {
                    ScalarKind::Int => self.int(range),
                    _ => self.of_shape(Shape::Float(range)),
                }
            }
            (_, _, &[a, b]) => {
                let (x, y) = (self.range(a)?, self.range(b)?);
                self.of_shape(Shape::Float(match native.name {
                    "floatAdd" => x.add(y),
                    "floatSubtract" => x.add(y.negate()),
                    "floatMultiply" if a == b => x.map(|x| x * x),
                    "floatMultiply" => x.combine(y, |x, y| x * y),
                    "floatDivide" => x.combine(y, |x, y| x / y),
                    _ => return Err(Stop::MayFail),
                }))
            }
            _ => Err(Stop::MayFail),
        }
    }

    fn known(&mut self, value: Value) -> Option<Scalar> {
        match self.shape(value).ok()? {
            Shape::Bool([no, yes]) if no != yes => Some(Scalar::Bool(yes)),
            Shape::Int(range) => Some(Scalar::Int(IBig::try_from(range.single()?).ok()?)),
            Shape::Float(range) => {
                let x = range.single().filter(|x| range == Range::point(*x))?;
                Some(Scalar::Float(x))
            }
            _ => None,
        }
    }

    fn unknown_result(&mut self, native: &Native) -> Outcome<Value> {
        match native.result {
            ScalarKind::Int if matches!(native.name, "parseInt" | "intPower") => {
                self.int(Range::numbers())
            }
            ScalarKind::Int => self.int(Range::between(-EXACT, EXACT)),
            ScalarKind::Float => self.of_shape(Shape::Float(Range::numbers().with_nan(true))),
            ScalarKind::Bool => self.of_shape(Shape::Bool([true; 2])),
            ScalarKind::String | ScalarKind::Unit => self.of_shape(Shape::Plain),
        }
    }

    pub(super) fn primitive(&mut self, prim: Prim, operands: &[Value]) -> Outcome<Value> {
        match (prim, operands) {
            (Prim::Equal(Equality::Data | Equality::DataOrIdentical), &[a, b]) => {
                // As keys, two floats are not compared as `==` compares them.
                if matches!(self.shape(a)?, Shape::Float(_)) {
                    return self.of_shape(Shape::Bool([true; 2]));
                }
                self.equal(a, b)
            }
            (Prim::ListLength | Prim::ArrayLength, &[list]) => self.part(list, Part::Length),
            (Prim::ArrayOfList, &[list]) => Ok(list),
            (Prim::ArrayGet, &[array, _]) => self.part(array, Part::Items),
            (Prim::ArraySet, &[array, _, item]) => {
                let ((items, length), item) = (self.items(array)?, self.set_of(item));
                let items = self.domain.join(items, item);
                self.sequence(items, length)
            }
            (Prim::ArrayMake, &[size, item]) => {
                let (length, item) = (self.range(size)?, self.set_of(item));
                // A size that is surely too large is no reason to take the rest as unreachable.
                self.sequence(item, length.map(|it| it.min(MAX_LENGTH)))
            }
            _ => Err(Stop::MayFail),
        }
    }

    /// `a < b`, or its negation.
    fn less(&mut self, a: Value, b: Value, is_negated: bool) -> Outcome<Value> {
        let (x, y) = (self.range(a)?, self.range(b)?);
        let up_to = |high: f64| Range::between(f64::NEG_INFINITY, high);
        let from = |low: f64| Range::between(low, f64::INFINITY);
        let Some(((x_low, x_high), (y_low, y_high))) = x.bounds().zip(y.bounds()) else {
            return self.constant(&Scalar::Bool(is_negated));
        };
        let holds = [
            x.meet(up_to(y_high.next_down())),
            y.meet(from(x_low.next_up())),
        ];
        // If one side may be NaN, a false comparison says nothing of the other.
        let fails = [
            if y.nan {
                x
            } else {
                x.meet(from(y_low).with_nan(true))
            },
            if x.nan {
                y
            } else {
                y.meet(up_to(x_high).with_nan(true))
            },
        ];
        let mut cases = [fails, holds].map(|[x, y]| both(vec![(a, x)], &[(b, y)]));
        if is_negated {
            cases.reverse();
        }
        self.boolean(cases)
    }

    pub(super) fn equal(&mut self, a: Value, b: Value) -> Outcome<Value> {
        let cases: Cases = match (self.shape(a)?, self.shape(b)?) {
            (Shape::Int(x), Shape::Int(y)) | (Shape::Float(x), Shape::Float(y)) => {
                let nan = Range::default().with_nan(true);
                let equals = |it: Range| {
                    it.with_nan(false)
                        .join(it.meet(Range::between(0.0, 0.0)).negate())
                };
                let others = |it: Range, other: Range| match other.single() {
                    _ if a == b => it.meet(nan),
                    Some(single) => it.without(single),
                    None => it,
                };
                let differ = [others(x, y), others(y, x)];
                let agree = [x.meet(equals(y)), y.meet(equals(x))];
                [differ, agree].map(|[x, y]| both(vec![(a, x)], &[(b, y)]))
            }
            (Shape::Bool(_), Shape::Bool([no, yes])) if no != yes => {
                let mut cases = self.cases(a)?;
                if no {
                    cases.reverse();
                }
                cases
            }
            _ => {
                let sets = [self.set_of(a), self.set_of(b)];
                if sets.iter().all(|it| self.domain.may_hold_function(*it)) {
                    return Err(Stop::MayFail);
                }
                [Some(Vec::new()), Some(Vec::new())]
            }
        };
        self.boolean(cases)
    }
}

fn on_number(native: &Native, x: Range) -> Option<Range> {
    let rounded = |x: f64| match (native.apply)(&[Scalar::Float(x)]) {
        Some(Scalar::Int(n)) => to_float(&n),
        _ => f64::NAN,
    };
    Some(match native.name {
        "signed32" if x.is_within(MIN_32, MAX_32) => x,
        "signed32" => Range::between(MIN_32, MAX_32),
        "floatNegate" => x.negate(),
        "toFloat" => x,
        // It is monotone only up to its error, which is in the last digit.
        "log" => {
            let scaled = |factor: f64| x.map(|x| libm::log(x) * factor);
            scaled(1.0 - 1e-14).join(scaled(1.0 + 1e-14))
        }
        "sqrt" => x.map(f64::sqrt),
        "floor" | "ceiling" | "round" | "towardZero" => x.map(rounded),
        _ => return None,
    })
}

fn on_ints(op: Op, x: Range, y: Range) -> Option<Range> {
    // An `Int` that is not known is taken to be finite, as the search takes it.
    let [x, y] = [x, y].map(|it| it.meet(Range::between(f64::MIN, f64::MAX)));
    let ((x_low, x_high), (y_low, y_high)) = (x.bounds()?, y.bounds()?);
    let is_exact = x.is_within(-EXACT, EXACT) && y.is_within(-EXACT, EXACT);
    let known = x.single().zip(y.single()).filter(|_| is_exact);
    let known = known.map(|(a, b)| (a as i64, b as i64));
    // A sum is assumed to stay within 2^53, unless it is seen to leave that range. A product is not,
    // as a power soon overflows.
    let assumed = |result: Range| {
        let within = result.meet(Range::between(-EXACT, EXACT));
        if is_exact && !within.is_empty() {
            within
        } else {
            result
        }
    };
    let is_32_bits = x.is_within(MIN_32, MAX_32) && y.is_within(MIN_32, MAX_32);
    let point = |n: i64| Range::point(n as f64);
    Some(match (op, known) {
        (Op::Add, _) => assumed(x.add(y)),
        (Op::Sub, _) => assumed(x.add(y.negate())),
        (Op::Mul, _) => x.combine(y, |a, b| a * b),
        (Op::Div | Op::Rem, _) if y.has_zero() => return None,
        // Below 2^53, the rounded quotient of two integers has the same whole part as the exact one.
        (Op::Div, _) if is_exact => x.combine(y, |a, b| (a / b).trunc()),
        (Op::Div, _) => Range::between(x_low.min(-x_high), x_high.max(-x_low)),
        (Op::Rem, Some((a, b))) => point(a % b),
        (Op::Rem, _) => {
            let below = y_high.max(-y_low).next_down();
            Range::between(x_low.clamp(-below, 0.0), x_high.clamp(0.0, below))
        }
        (Op::BitAnd, Some((a, b))) => point(a & b),
        (Op::BitOr, Some((a, b))) => point(a | b),
        (Op::BitXor, Some((a, b))) => point(a ^ b),
        (Op::BitAnd, _) if x_low >= 0.0 && y_low >= 0.0 => Range::between(0.0, x_high.min(y_high)),
        (Op::BitAnd, _) if x_low >= 0.0 => Range::between(0.0, x_high),
        (Op::BitAnd, _) if y_low >= 0.0 => Range::between(0.0, y_high),
        (Op::BitOr | Op::BitXor, _) if is_32_bits && x_low >= 0.0 && y_low >= 0.0 => {
            Range::between(0.0, (x_high + y_high).min(MAX_32))
        }
        (Op::BitAnd | Op::BitOr | Op::BitXor, _) if is_32_bits => Range::between(MIN_32, MAX_32),
        (Op::ShiftLeft | Op::ShiftRight, _) if !y.is_within(0.0, 64.0) => return None,
        (Op::ShiftLeft, _) => x.combine(y, |a, b| a * (1u128 << b as u32) as f64),
        (Op::ShiftRight, _) => x.combine(y, |a, b| (a / (1u128 << b as u32) as f64).floor()),
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_operation_on_ranges_of_integers_holds_its_results_on_members() {
        const SAMPLES: [i64; 12] = [
            -2147483648,
            -1000,
            -7,
            -2,
            -1,
            0,
            1,
            2,
            5,
            31,
            255,
            2147483647,
        ];
        type Exact = fn(i64, i64) -> Option<i64>;
        let operations: [(Op, Exact); 10] = [
            (Op::Add, i64::checked_add),
            (Op::Sub, i64::checked_sub),
            (Op::Mul, i64::checked_mul),
            (Op::Div, i64::checked_div),
            (Op::Rem, i64::checked_rem),
            (Op::BitAnd, |a, b| Some(a & b)),
            (Op::BitOr, |a, b| Some(a | b)),
            (Op::BitXor, |a, b| Some(a ^ b)),
            (Op::ShiftLeft, |a, b| Some(a << b)),
            (Op::ShiftRight, |a, b| Some(a >> b)),
        ];
        let runs = || (1..=4).flat_map(|size| SAMPLES.windows(size));
        let range = |run: &[i64]| Range::between(run[0] as f64, run[run.len() - 1] as f64).whole();
        let mut checked = 0;
        for (op, exact) in operations {
            for (xs, ys) in runs().flat_map(|xs| runs().map(move |ys| (xs, ys))) {
                let Some(found) = on_ints(op, range(xs), range(ys)).map(Range::whole) else {
                    continue;
                };
                for n in xs
                    .iter()
                    .flat_map(|x| ys.iter().filter_map(|y| exact(*x, *y)))
                {
                    let is_member = !found.meet(Range::point(n as f64)).is_empty();
                    assert!(is_member, "{op:?} of {xs:?} and {ys:?} gives {n}");
                    checked += 1;
                }
            }
        }
        assert!(checked > 10_000);
    }
}
