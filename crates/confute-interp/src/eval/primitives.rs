//! Built-in operations on scalars and collections.

use crate::machine::{Machine, Run, Stop};
use crate::value::{Shape, Value, find_key};
use crate::{Limit, Stuck};
use confute_core::{Expected, Fault, IBig, Op, OpError, Prim, Scalar, ScalarKind};
use std::sync::Arc;

impl Machine<'_> {
    /// A scalar as the program's integers can hold it.
    #[inline]
    pub fn scalar(&self, scalar: Scalar) -> Run<Value> {
        match scalar {
            Scalar::Int(n) => Ok(Scalar::Int(self.program.integers.nearest(n)).into()),
            other => Ok(other.into()),
        }
    }

    /// Arithmetic on an infinite integer may give NaN, which no integer stands for.
    fn computes_with_infinity(&self, op: Op, operands: &[Value]) -> bool {
        let is_infinite = |operand: &Value| match operand {
            Value::BigInt(n) => self.program.integers.is_infinite(n),
            _ => false,
        };
        let computes = !matches!(op, Op::Native(_)) && op.signature().1 == ScalarKind::Int;
        computes && operands.iter().any(is_infinite)
    }

    /// Applies `op` to the top `count` operands.
    pub(super) fn operate(&mut self, op: Op, count: usize) -> Run<Value> {
        let start = self.operands.len() - count;
        let outcome = match self.operands[start..] {
            [Value::Int(a), Value::Int(b)] => {
                op.apply(&[Scalar::Int(a.into()), Scalar::Int(b.into())])
            }
            ref operands if self.computes_with_infinity(op, operands) => Err(OpError::TooLarge),
            _ => {
                let words: usize = self.operands[start..].iter().map(Value::words).sum();
                let superlinear = matches!(op, Op::Mul | Op::Div | Op::Rem | Op::StringOfInt);
                self.spend(if superlinear {
                    words * (1 + words.isqrt() / 4)
                } else {
                    words / 4
                })?;
                // `apply` reports the first operand that is no scalar as missing.
                op.apply(
                    &self.operands[start..]
                        .iter()
                        .map_while(Value::scalar)
                        .collect::<Vec<_>>(),
                )
            }
        };
        let operand = |index: usize| {
            self.snapshot(self.operands.get(start + index).unwrap_or(&Value::Absent))
        };
        let fault = match outcome {
            Ok(result) => {
                self.operands.truncate(start);
                let result = self.scalar(result)?;
                self.spend(result.words() / 4)?;
                return Ok(result);
            }
            Err(OpError::TooLarge) => return Err(Stop::Limit(Limit::Size)),
            Err(OpError::WrongKind {
                operand: index,
                expected,
            }) => Fault::WrongKind {
                expected: Expected::Scalar(expected),
                found: operand(index),
            },
            Err(OpError::DivisionByZero) => Fault::DivisionByZero,
            Err(OpError::NegativeShift) => Fault::NegativeShift(operand(1)),
            Err(OpError::OutOfRange) => Fault::SubstringOutOfRange {
                string: operand(0),
                start: operand(1),
                length: operand(2),
            },
        };
        self.fail(fault)
    }

    /// Applies `prim` to the top `count` operands.
    pub(super) fn primitive(&mut self, prim: Prim, count: usize) -> Run<Value> {
        let mut operands = [Value::Absent, Value::Absent, Value::Absent];
        if count > operands.len() {
            return self.stuck(Stuck::Undecidable);
        }
        operands[..count]
            .iter_mut()
            .rev()
            .for_each(|operand| *operand = self.pop());
        let [a, b, c] = operands;
        Ok(match prim {
            Prim::Equal(rule) => Value::Bool(self.equal(rule, &a, &b)?),
            Prim::ListLength => Value::Int(self.list_length(&a)? as i64),
            Prim::DictEmpty => Shape::Dict(Vec::new()).into(),
            Prim::DictHas => Value::Bool(find_key(self.dict(&a)?, &self.string(&b)?).is_ok()),
            Prim::DictGet => {
                let entries = self.dict(&a)?;
                match find_key(entries, &self.string(&b)?) {
                    Ok(index) => entries[index].1.clone(),
                    Err(_) => {
                        return self.fail(Fault::MissingKey {
                            dict: self.snapshot(&a),
                            key: self.snapshot(&b),
                        });
                    }
                }
            }
            Prim::DictSet | Prim::DictRemove => {
                let (mut entries, key) = (self.dict(&a)?.to_vec(), self.string(&b)?);
                self.spend(entries.len() / 4)?;
                match (find_key(&entries, &key), prim) {
                    (Ok(index), Prim::DictSet) => entries[index].1 = c,
                    (Err(index), Prim::DictSet) => entries.insert(index, (key, c)),
                    (Ok(index), _) => drop(entries.remove(index)),
                    (Err(_), _) => {}
                }
                Shape::Dict(entries).into()
            }
            Prim::DictKeys => {
                let entries = self.dict(&a)?;
                self.spend(entries.len())?;
                Value::prepend(
                    entries
                        .iter()
                        .map(|entry| Scalar::String(entry.0.clone()).into()),
                    Value::Nil,
                )
            }
            Prim::ArrayLength => Value::Int(self.array(&a)?.len() as i64),
            Prim::ArrayGet => {
                let items = self.array(&a)?;
                items[self.index(&b, items.len())?].clone()
            }
            Prim::ArraySet => {
                let mut items = self.array(&a)?.to_vec();
                let index = self.index(&b, items.len())?;
                self.spend(items.len() / 4)?;
                items[index] = c;
                Shape::Array(items).into()
            }
            Prim::ArrayMake => self.make_array(&a, b)?,
            Prim::ArrayOfList => {
                self.spend(self.list_length(&a)?)?;
                Shape::Array(a.items().cloned().collect()).into()
            }
            Prim::Subtype => Value::Bool(self.subtype_operator(&a, &b)?),
            Prim::TypeDomain | Prim::TypeFirst | Prim::TypeSecond => {
                self.type_operator(prim, &[a])?
            }
            Prim::TypeApply | Prim::TypeInvert => self.type_operator(prim, &[a, b])?,
        })
    }

    fn make_array(&mut self, length: &Value, item: Value) -> Run<Value> {
        let wanted = self.integer(length)?;
        if wanted < IBig::ZERO {
            return self.fail(Fault::NegativeLength(self.snapshot(length)));
        }
        let length = usize::try_from(wanted).unwrap_or(usize::MAX);
        self.reserve(length.saturating_mul(size_of::<Value>()))?;
        self.spend(length / 4)?;
        Ok(Shape::Array(vec![item; length]).into())
    }

    fn index(&self, index: &Value, length: usize) -> Run<usize> {
        match usize::try_from(self.integer(index)?) {
            Ok(index) if index < length => Ok(index),
            _ => self.fail(Fault::IndexOutOfRange {
                index: self.snapshot(index),
                length,
            }),
        }
    }

    fn integer(&self, value: &Value) -> Run<IBig> {
        match value.scalar() {
            Some(Scalar::Int(n)) => Ok(n),
            _ => self.wrong_kind(Expected::Scalar(ScalarKind::Int), value),
        }
    }

    pub(super) fn string(&self, value: &Value) -> Run<Arc<str>> {
        match value {
            Value::String(text) => Ok((**text).clone()),
            _ => self.wrong_kind(Expected::Scalar(ScalarKind::String), value),
        }
    }

    fn list_length(&self, value: &Value) -> Run<usize> {
        value
            .list_length()
            .map_or_else(|| self.wrong_kind(Expected::List, value), Ok)
    }

    fn array<'v>(&self, value: &'v Value) -> Run<&'v [Value]> {
        match value.shape() {
            Some(Shape::Array(items)) => Ok(items),
            _ => self.wrong_kind(Expected::Array, value),
        }
    }

    fn dict<'v>(&self, value: &'v Value) -> Run<&'v [(Arc<str>, Value)]> {
        match value.shape() {
            Some(Shape::Dict(entries)) => Ok(entries),
            _ => self.wrong_kind(Expected::Dict, value),
        }
    }
}
