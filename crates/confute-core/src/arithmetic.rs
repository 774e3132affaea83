//! What each [`Op`] computes on concrete scalars.

use crate::{IBig, Op, Scalar, ScalarKind};
use dashu_int::ops::BitTest;

/// The most bits in an integer that an operation gives.
pub const MAX_INTEGER_BITS: usize = 1 << 20;
/// The most bytes in a string that an operation gives.
pub const MAX_STRING_BYTES: usize = 1 << 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OpError {
    /// The operand with this index is missing or of another kind.
    WrongKind {
        operand: usize,
        expected: ScalarKind,
    },
    DivisionByZero,
    NegativeShift,
    /// The range of a substring does not lie in the string.
    OutOfRange,
    /// The result passes [`MAX_INTEGER_BITS`] or [`MAX_STRING_BYTES`], or a native has none to give.
    /// This is a limit of Confute, and no failure of the program.
    TooLarge,
}

impl Op {
    pub fn apply(self, operands: &[Scalar]) -> Result<Scalar, OpError> {
        let wrong = |operand, expected| OpError::WrongKind { operand, expected };
        let int = |index: usize| match operands.get(index) {
            Some(Scalar::Int(n)) => Ok(n),
            _ => Err(wrong(index, ScalarKind::Int)),
        };
        let text = |index: usize| match operands.get(index) {
            Some(Scalar::String(s)) => Ok(&**s),
            _ => Err(wrong(index, ScalarKind::String)),
        };
        let divisor = || {
            int(1).and_then(|n| {
                if n.is_zero() {
                    Err(OpError::DivisionByZero)
                } else {
                    Ok(n)
                }
            })
        };
        let result = match self {
            Op::Add => Scalar::Int(int(0)? + int(1)?),
            Op::Sub => Scalar::Int(int(0)? - int(1)?),
            Op::Mul => Scalar::Int(multiply(int(0)?, int(1)?)?),
            Op::Div => Scalar::Int(int(0)? / divisor()?),
            Op::Rem => Scalar::Int(int(0)? % divisor()?),
            Op::Neg => Scalar::Int(-int(0)?.clone()),
            Op::Less => Scalar::Bool(int(0)? < int(1)?),
            Op::LessOrEqual => Scalar::Bool(int(0)? <= int(1)?),
            Op::Greater => Scalar::Bool(int(0)? > int(1)?),
            Op::GreaterOrEqual => Scalar::Bool(int(0)? >= int(1)?),
            Op::Not => match operands.first() {
                Some(Scalar::Bool(b)) => Scalar::Bool(!b),
                _ => return Err(wrong(0, ScalarKind::Bool)),
            },
            Op::Concat => Scalar::String([text(0)?, text(1)?].concat().into()),
            Op::StringLength => Scalar::Int(text(0)?.chars().count().into()),
            Op::StringOfInt => Scalar::String(int(0)?.to_string().into()),
            Op::Substring => Scalar::String(
                substring(text(0)?, int(1)?, int(2)?)
                    .ok_or(OpError::OutOfRange)?
                    .into(),
            ),
            Op::Contains => Scalar::Bool(text(0)?.contains(text(1)?)),
            Op::BitAnd => Scalar::Int(int(0)? & int(1)?),
            Op::BitOr => Scalar::Int(int(0)? | int(1)?),
            Op::BitXor => Scalar::Int(int(0)? ^ int(1)?),
            Op::ShiftLeft => Scalar::Int(shift_left(int(0)?, int(1)?)?),
            Op::ShiftRight => Scalar::Int(shift_right(int(0)?, int(1)?)?),
            Op::Native(native) => {
                for (index, kind) in native.params.iter().enumerate() {
                    if operands.get(index).map(Scalar::kind) != Some(*kind) {
                        return Err(wrong(index, *kind));
                    }
                }
                (native.apply)(operands).ok_or(OpError::TooLarge)?
            }
        };
        match &result {
            Scalar::Int(n) if n.bit_len() > MAX_INTEGER_BITS => Err(OpError::TooLarge),
            Scalar::String(s) if s.len() > MAX_STRING_BYTES => Err(OpError::TooLarge),
            _ => Ok(result),
        }
    }
}

fn multiply(a: &IBig, b: &IBig) -> Result<IBig, OpError> {
    if a.bit_len() + b.bit_len() > MAX_INTEGER_BITS + 1 {
        Err(OpError::TooLarge)
    } else {
        Ok(a * b)
    }
}

/// A count that no integer's size reaches stands for all larger ones.
fn shift_count(count: &IBig) -> Result<usize, OpError> {
    if *count < IBig::ZERO {
        Err(OpError::NegativeShift)
    } else {
        Ok(usize::try_from(count).unwrap_or(usize::MAX))
    }
}

fn shift_left(n: &IBig, count: &IBig) -> Result<IBig, OpError> {
    match shift_count(count)? {
        _ if n.is_zero() => Ok(IBig::ZERO),
        count if count > MAX_INTEGER_BITS => Err(OpError::TooLarge),
        count => Ok(n << count),
    }
}

fn shift_right(n: &IBig, count: &IBig) -> Result<IBig, OpError> {
    let count = shift_count(count)?.min(n.bit_len() + 1);
    Ok(if *n < IBig::ZERO {
        !(!n >> count)
    } else {
        n >> count
    })
}

fn substring<'a>(text: &'a str, start: &IBig, length: &IBig) -> Option<&'a str> {
    let offset = |text: &str, chars: &IBig| {
        text.char_indices()
            .map(|(at, _)| at)
            .chain([text.len()])
            .nth(usize::try_from(chars).ok()?)
    };
    let rest = &text[offset(text, start)?..];
    Some(&rest[..offset(rest, length)?])
}

#[cfg(test)]
mod tests {
    use super::*;

    fn int(n: i128) -> Scalar {
        Scalar::Int(n.into())
    }

    #[test]
    fn integer_operations_agree_with_machine_integers() {
        let values = [
            -(1 << 70),
            -(1 << 64),
            -7,
            -2,
            -1,
            0,
            1,
            3,
            8,
            (1 << 64) + 5,
        ];
        for (a, b) in values.into_iter().flat_map(|a| values.map(|b| (a, b))) {
            let apply = |op: Op| op.apply(&[int(a), int(b)]);
            assert_eq!(
                apply(Op::Div),
                a.checked_div(b).map(int).ok_or(OpError::DivisionByZero)
            );
            assert_eq!(
                apply(Op::Rem),
                a.checked_rem(b).map(int).ok_or(OpError::DivisionByZero)
            );
            assert_eq!(apply(Op::BitAnd), Ok(int(a & b)));
            assert_eq!(apply(Op::BitOr), Ok(int(a | b)));
            assert_eq!(apply(Op::BitXor), Ok(int(a ^ b)));
            let shifted = if b < 0 {
                Err(OpError::NegativeShift)
            } else {
                Ok(int(a >> b.min(127)))
            };
            assert_eq!(apply(Op::ShiftRight), shifted);
        }
    }

    #[test]
    fn a_huge_result_is_a_limit() {
        assert_eq!(
            Op::ShiftLeft.apply(&[int(1), int(1 << 80)]),
            Err(OpError::TooLarge)
        );
        assert_eq!(Op::ShiftLeft.apply(&[int(0), int(1 << 80)]), Ok(int(0)));
        let large = Op::ShiftLeft.apply(&[int(1), int(1_000_000)]).unwrap();
        assert_eq!(
            Op::Mul.apply(&[large.clone(), large]),
            Err(OpError::TooLarge)
        );
    }

    #[test]
    fn substrings_count_characters() {
        let sub = |start, length| {
            Op::Substring.apply(&[Scalar::String("añb".into()), int(start), int(length)])
        };
        assert_eq!(sub(1, 2), Ok(Scalar::String("ñb".into())));
        assert_eq!(sub(3, 0), Ok(Scalar::String("".into())));
        for (start, length) in [(4, 0), (2, 2), (-1, 1), (0, -1)] {
            assert_eq!(sub(start, length), Err(OpError::OutOfRange));
        }
    }

    #[test]
    fn a_wrong_kind_is_found_before_a_zero_divisor() {
        let expected = OpError::WrongKind {
            operand: 0,
            expected: ScalarKind::Int,
        };
        assert_eq!(Op::Div.apply(&[Scalar::Unit, int(0)]), Err(expected));
    }
}
