//! Operations on scalars, and the dispatch of primitives.

use crate::data::{Family, Form, Head, Value};
use crate::machine::{Machine, Step};
use confute_core::{Base, InProofs, Native, Op, OpError, PairRule, Prim, Scalar, ScalarKind};
use confute_solver::{Solver, Sort, Term};
use smallvec::SmallVec;

impl<'a> Machine<'a> {
    pub(crate) fn operate(&mut self, op: Op, operands: &'a [Value<'a>]) -> Step<'a> {
        if let (Op::Native(native), Some(_)) = (op, self.state.context.suspicion)
            && let Some(step) = self.suspect_native(native, operands)
        {
            return step;
        }
        if let Some(result) = self.total_operation(op, operands) {
            return Step::Done(result);
        }
        let kinds = op.signature().0;
        if kinds.len() != operands.len() {
            return self.fail();
        }
        let typed = self
            .arena
            .alloc_slice_fill_iter(operands.iter().copied().zip(kinds.iter().copied()));
        self.map(
            typed,
            |m, (value, kind)| m.expect_base(value, base_of(kind)),
            move |m, all| m.operate_typed(op, all),
        )
    }

    fn operate_typed(&mut self, op: Op, operands: &'a [Value<'a>]) -> Step<'a> {
        match (self.fold_constants(op, operands), op) {
            (Some(Ok(result)), _) => Step::Done(result),
            (Some(Err(OpError::TooLarge)), Op::Native(native)) => self.cut_at(native.name),
            (Some(Err(OpError::TooLarge)), _) => self.cut_at("a very large number or string"),
            (Some(Err(_)), _) => self.fail(),
            (None, Op::Native(native)) => {
                let exact = self.exact_result(native, operands);
                Step::Done(exact.unwrap_or_else(|| self.unknown_result(native, operands)))
            }
            (None, _) => {
                let defined = self.where_defined(op, operands);
                Step::Done(defined)
                    .required(self)
                    .then(self, move |m, _| Step::Done(m.build_term(op, operands)))
            }
        }
    }

    /// The result, if the operands are of the right kinds and the operation cannot fail on them.
    pub(crate) fn total_operation(&mut self, op: Op, operands: &[Value<'a>]) -> Option<Value<'a>> {
        if let [Value::Int(a), Value::Int(b)] = *operands
            && let Some(result) = on_small_integers(op, a, b)
            && !matches!(result, Value::Int(n) if n.unsigned_abs() > 1 << f64::MANTISSA_DIGITS)
        {
            return Some(result);
        }
        let kinds = op.signature().0;
        let fits = |(value, kind): (&Value, &ScalarKind)| Head::Base(base_of(*kind)).holds(*value);
        if kinds.len() != operands.len() || !operands.iter().zip(kinds).all(fits) {
            return None;
        }
        match (self.fold_constants(op, operands), op) {
            (Some(result), _) => result.ok(),
            (None, Op::Native(native)) => self.exact_result(native, operands),
            (None, _) => self
                .where_defined(op, operands)
                .is(Value::Bool(true))
                .then(|| self.build_term(op, operands)),
        }
    }

    fn fold_constants(
        &mut self,
        op: Op,
        operands: &[Value<'a>],
    ) -> Option<Result<Value<'a>, OpError>> {
        let rule = if let Op::Native(native) = op {
            native.in_proofs
        } else {
            InProofs::Unknown
        };
        let is_open = || operands.iter().any(|value| self.constant(*value).is_none());
        if rule == InProofs::FirstOperand
            || rule == InProofs::FirstOperandUnlessConstant && is_open()
        {
            return operands.first().copied().map(Ok);
        }
        let scalars: SmallVec<[Scalar; 3]> = operands
            .iter()
            .map(|value| self.constant(*value))
            .collect::<Option<_>>()?;
        let result = op.apply(&scalars).and_then(|exact| self.rounded(exact));
        if let Ok(Scalar::Int(n)) = &result {
            let words = n.as_sign_words().1.len() as u64;
            self.charge(if matches!(op, Op::Add | Op::Sub) {
                words / 8
            } else {
                words * words.isqrt() / 8
            });
        }
        Some(result.map(|scalar| self.literal(&scalar)))
    }

    fn where_defined(&mut self, op: Op, operands: &[Value<'a>]) -> Value<'a> {
        match (op, operands) {
            (Op::Div | Op::Rem, [_, divisor]) => {
                let is_zero = self.binary(Solver::equal, *divisor, Value::Int(0));
                self.not(is_zero)
            }
            (Op::ShiftLeft | Op::ShiftRight, [_, count]) => {
                self.binary(Solver::less_or_equal, Value::Int(0), *count)
            }
            (Op::Substring, [text, start, count]) => {
                let (length, end) = (
                    self.build_term(Op::StringLength, &[*text]),
                    self.binary(Solver::add, *start, *count),
                );
                [
                    (Value::Int(0), *start),
                    (Value::Int(0), *count),
                    (end, length),
                ]
                .into_iter()
                .fold(Value::Bool(true), |all, (low, high)| {
                    let ordered = self.binary(Solver::less_or_equal, low, high);
                    self.binary(Solver::and, all, ordered)
                })
            }
            _ => Value::Bool(true),
        }
    }

    pub(crate) fn build_term(&mut self, op: Op, operands: &[Value<'a>]) -> Value<'a> {
        if let Op::Native(native) = op {
            return self.unknown_result(native, operands);
        }
        // An operation reads only as many of these as it has operands.
        let [a, b, c] = [0, 1, 2].map(|index| {
            operands
                .get(index)
                .map_or(Term::FALSE, |operand| self.term(*operand))
        });
        let solver = &mut self.solver;
        let term = match op {
            Op::Add => solver.add(a, b),
            Op::Sub => solver.sub(a, b),
            Op::Mul => solver.mul(a, b),
            Op::Div => solver.div(a, b),
            Op::Rem => solver.rem(a, b),
            Op::Neg => solver.neg(a),
            Op::Less => solver.less(a, b),
            Op::LessOrEqual => solver.less_or_equal(a, b),
            Op::Greater => solver.less(b, a),
            Op::GreaterOrEqual => solver.less_or_equal(b, a),
            Op::Not => solver.not(a),
            Op::Concat => solver.concat(a, b),
            Op::StringLength => solver.length(a),
            Op::StringOfInt => solver.of_int(a),
            Op::Substring => solver.substring(a, b, c),
            Op::Contains => solver.contains(a, b),
            Op::BitAnd => solver.bit_and(a, b),
            Op::BitOr => solver.bit_or(a, b),
            Op::BitXor => solver.bit_xor(a, b),
            Op::ShiftLeft => solver.shift_left(a, b),
            Op::ShiftRight => solver.shift_right(a, b),
            Op::Native(native) => return self.unknown_result(native, operands),
        };
        self.value_of(term)
    }

    /// The result of a native that the solver can express.
    fn exact_result(&mut self, native: &Native, operands: &[Value<'a>]) -> Option<Value<'a>> {
        Some(match (native.in_proofs, operands) {
            (InProofs::Signed32, &[n]) => self.signed32(n),
            (InProofs::FloatLess, &[a, b]) => self.less_floats(a, b),
            (InProofs::FloatEqual, &[a, b]) => self.equal_floats(a, b),
            (InProofs::FloatNegation, &[a]) => self.negate_float(a),
            _ => return None,
        })
    }

    /// Any scalar of the right kind, but the same one for the same operands.
    fn unknown_result(&mut self, native: &'static Native, operands: &[Value<'a>]) -> Value<'a> {
        for (earlier, known, result) in self.state.path.natives.iter() {
            self.charge(1);
            if std::ptr::eq(earlier, native) && known.iter().zip(operands).all(|(a, b)| a.is(*b)) {
                return result;
            }
        }
        let result = match native.result {
            ScalarKind::Unit => Value::Unit,
            ScalarKind::Bool => self.fresh(Sort::Bool),
            ScalarKind::Int => self.fresh(Sort::Int),
            ScalarKind::String => self.fresh(Sort::String),
            ScalarKind::Float => self.any_float(),
        };
        let call = (native, self.slice(operands), result);
        self.state.path.natives.push(call, self.arena);
        result
    }

    pub(crate) fn times(&mut self, a: Value<'a>, b: Value<'a>, rule: PairRule) -> Step<'a> {
        if rule == PairRule::Always {
            let is_int = |m: &mut Self, value| m.has_head(value, Head::Base(Base::Int));
            return is_int(self, a).and(self, move |m| is_int(m, b)).decide(
                self,
                move |m, are_ints| {
                    if are_ints {
                        m.operate(Op::Mul, m.slice(&[a, b]))
                    } else {
                        m.pair_type(a, b, true)
                    }
                },
            );
        }
        let is_type =
            |m: &mut Self, value| m.has_head(value, Head::Base(Base::Type { lenient: false }));
        is_type(self, a).decide(self, move |m, first| {
            is_type(m, b).decide(m, move |m, second| match first || second {
                true => m.pair_type(a, b, rule == PairRule::OneIsAType),
                false => m.operate(Op::Mul, m.slice(&[a, b])),
            })
        })
    }

    fn pair_type(&mut self, a: Value<'a>, b: Value<'a>, lenient: bool) -> Step<'a> {
        self.as_types(self.slice(&[a, b]), lenient, |m, parts| {
            Step::of_type(m.new_type(Form::Pair(parts[0], Family::Fixed(parts[1]))))
        })
    }

    pub(crate) fn primitive(&mut self, prim: Prim, operands: &'a [Value<'a>]) -> Step<'a> {
        use Prim::*;
        match (prim, operands) {
            (Equal(equality), [a, b]) => self.equal_by(equality, *a, *b),
            (ListLength, [list]) => self.list_length(*list),
            (DictEmpty | DictHas | DictGet | DictSet | DictRemove | DictKeys, _) => {
                self.dict_primitive(prim, operands)
            }
            (ArrayLength | ArrayGet | ArraySet | ArrayMake | ArrayOfList, _) => {
                self.array_primitive(prim, operands)
            }
            _ => self.as_types(operands, true, move |m, types| m.set_primitive(prim, types)),
        }
    }
}

pub(crate) fn base_of(kind: ScalarKind) -> Base {
    match kind {
        ScalarKind::Unit => Base::Unit,
        ScalarKind::Bool => Base::Bool,
        ScalarKind::Int => Base::Int,
        ScalarKind::String => Base::String,
        ScalarKind::Float => Base::Float,
    }
}

fn on_small_integers<'a>(op: Op, a: i64, b: i64) -> Option<Value<'a>> {
    match op {
        Op::Add => a.checked_add(b).map(Value::Int),
        Op::Sub => a.checked_sub(b).map(Value::Int),
        Op::Mul => a.checked_mul(b).map(Value::Int),
        Op::Div => a.checked_div(b).map(Value::Int),
        Op::Rem => a.checked_rem(b).map(Value::Int),
        Op::Less => Some(Value::Bool(a < b)),
        Op::LessOrEqual => Some(Value::Bool(a <= b)),
        Op::Greater => Some(Value::Bool(a > b)),
        Op::GreaterOrEqual => Some(Value::Bool(a >= b)),
        _ => None,
    }
}
