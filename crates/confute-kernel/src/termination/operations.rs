//! Built-in operations on abstract values. Of a string, only the length is followed.

use super::state::{Flow, Interpreter, Stop};
use super::values::{Calls, Node, Val, View};
use super::views::Form;
use confute_core::{ExprId, InProofs, Integers, Native, Op, OpError, Prim, Scalar, ScalarKind};
use confute_solver::{Bounds, Constant, Solver, Sort, Term};

/// Longer strings are not kept, so that doubling one again and again takes no memory.
const MAX_TEXT: usize = 1 << 10;

impl Interpreter<'_> {
    pub fn operate(&mut self, op: Op, operands: &[Val]) -> Flow<Val> {
        let constants: Option<Vec<Scalar>> = operands.iter().map(|it| self.constant(*it)).collect();
        if let Op::Native(native) = op
            && (native.in_proofs == InProofs::FirstOperand
                || native.in_proofs == InProofs::FirstOperandUnlessConstant && constants.is_none())
        {
            return Ok(operands[0]);
        }
        if let Some(constants) = constants {
            return self.fold(op, &constants);
        }
        for (operand, kind) in operands.iter().zip(op.signature().0) {
            if *kind == ScalarKind::Int || !self.is_typed() {
                let fits = self.has_form(*operand, Form::Scalar(*kind));
                if self.is_typed() {
                    self.assume(fits)
                } else {
                    self.require(fits)
                }?;
            }
        }
        let node = match op {
            Op::Native(native) => return Ok(self.native(native, operands)),
            Op::Concat | Op::StringOfInt | Op::Substring | Op::Contains => {
                return self.on_strings(op, operands);
            }
            Op::StringLength => Node::Int(self.view(operands[0], View::Length)),
            Op::Not => {
                let truth = self.view(operands[0], View::Bool);
                Node::Bool(self.solver.not(truth))
            }
            _ => self.on_integers(op, operands)?,
        };
        Ok(self.values.add(node))
    }

    fn constant(&self, value: Val) -> Option<Scalar> {
        Some(match &self.values[value] {
            Node::Unit => Scalar::Unit,
            Node::Text(text) => Scalar::String(text.clone()),
            Node::Float(bits) => Scalar::Float(f64::from_bits(*bits)),
            Node::Int(term) | Node::Bool(term) => match self.solver.constant(*term)? {
                Constant::Int(n) => Scalar::Int(n),
                Constant::Bool(truth) => Scalar::Bool(truth),
                Constant::String(text) => Scalar::String(text),
            },
            _ => return None,
        })
    }

    fn fold(&mut self, op: Op, operands: &[Scalar]) -> Flow<Val> {
        let result = match op.apply(operands) {
            Ok(Scalar::Int(n)) if i128::try_from(&n).is_ok() => {
                Scalar::Int(self.program.integers.nearest(n))
            }
            Ok(Scalar::Int(_)) | Err(OpError::TooLarge) => {
                return Ok(self.values.unknown(Calls::End));
            }
            Ok(Scalar::String(text)) if text.len() > MAX_TEXT => {
                return Ok(self.values.unknown(Calls::End));
            }
            Ok(other) => other,
            Err(_) => return self.fail(),
        };
        Ok(self.values.scalar(self.solver, &result))
    }

    pub fn fail<T>(&mut self) -> Flow<T> {
        self.require(Term::FALSE).and(Err(Stop::Dead))
    }

    fn on_integers(&mut self, op: Op, operands: &[Val]) -> Flow<Node> {
        let zero = self.solver.small(0);
        let [a, b] = [0, 1].map(|index| {
            operands
                .get(index)
                .map_or(zero, |it| self.view(*it, View::Int))
        });
        let is_defined = match op {
            Op::Div | Op::Rem => {
                let is_zero = self.solver.equal(b, zero);
                self.solver.not(is_zero)
            }
            Op::ShiftLeft | Op::ShiftRight => self.solver.less_or_equal(zero, b),
            _ => Term::TRUE,
        };
        self.require(is_defined)?;
        let build = match op {
            Op::Less => return Ok(Node::Bool(self.solver.less(a, b))),
            Op::LessOrEqual => return Ok(Node::Bool(self.solver.less_or_equal(a, b))),
            Op::Greater => return Ok(Node::Bool(self.solver.less(b, a))),
            Op::GreaterOrEqual => return Ok(Node::Bool(self.solver.less_or_equal(b, a))),
            Op::Neg => return Ok(Node::Int(self.solver.neg(a))),
            Op::Add => Solver::add,
            Op::Sub => Solver::sub,
            Op::Mul => Solver::mul,
            Op::Div => Solver::div,
            Op::Rem => Solver::rem,
            Op::BitAnd => Solver::bit_and,
            Op::BitOr => Solver::bit_or,
            Op::BitXor => Solver::bit_xor,
            Op::ShiftLeft => Solver::shift_left,
            Op::ShiftRight => Solver::shift_right,
            _ => return Ok(Node::Int(self.solver.fresh(Sort::Int))),
        };
        let exact = build(self.solver, a, b);
        // A loop that never ends may get beyond the integers that are exact.
        let rounds = self.seeks_loop
            && self.program.integers == Integers::Doubles
            && matches!(op, Op::Add | Op::Sub | Op::Mul);
        Ok(Node::Int(if rounds { self.rounded(exact) } else { exact }))
    }

    /// A double beyond 2^53 is some number beyond that, with the same sign.
    fn rounded(&mut self, exact: Term) -> Term {
        let [low, high] = [-1, 1].map(|sign| self.solver.small(sign << f64::MANTISSA_DIGITS));
        let [tiny, huge] = [(); 2].map(|()| self.solver.fresh(Sort::Int));
        let solver = &mut *self.solver;
        self.values.facts.extend([
            solver.less_or_equal(tiny, low),
            solver.less_or_equal(high, huge),
        ]);
        let (is_below, is_above) = (solver.less(exact, low), solver.less(high, exact));
        let rest = solver.ite(is_above, huge, exact);
        solver.ite(is_below, tiny, rest)
    }

    fn on_strings(&mut self, op: Op, operands: &[Val]) -> Flow<Val> {
        let length = match (op, operands) {
            (Op::Concat, &[a, b]) => {
                let (a, b) = (self.view(a, View::Length), self.view(b, View::Length));
                self.solver.add(a, b)
            }
            (Op::Substring, &[text, start, count]) => {
                let (start, count) = (self.view(start, View::Int), self.view(count, View::Int));
                let (zero, end) = (self.solver.small(0), self.solver.add(start, count));
                let bounds = [
                    (zero, start),
                    (zero, count),
                    (end, self.view(text, View::Length)),
                ];
                let bounds = bounds.map(|(low, high)| self.solver.less_or_equal(low, high));
                let is_inside = self.all(&bounds);
                self.require(is_inside)?;
                count
            }
            (Op::Contains, &[text, part]) => {
                let (text, part) = (self.view(text, View::Length), self.view(part, View::Length));
                let tests = [
                    self.solver.less_or_equal(part, text),
                    self.solver.fresh(Sort::Bool),
                ];
                let contains = self.all(&tests);
                return Ok(self.values.add(Node::Bool(contains)));
            }
            _ => return Ok(self.values.unknown(Calls::End)),
        };
        let text = self.values.of_length(length, Calls::End);
        let is_string = self.fits(text, Form::Scalar(ScalarKind::String));
        self.assume(is_string).and(Ok(text))
    }

    fn native(&mut self, native: &Native, operands: &[Val]) -> Val {
        if native.in_proofs != InProofs::Signed32 {
            return self.values.unknown(Calls::End);
        }
        let range = Bounds {
            low: Some(i32::MIN.into()),
            high: Some(i32::MAX.into()),
        };
        let (exact, wrapped) = (
            self.view(operands[0], View::Int),
            self.solver.fresh(Sort::Int),
        );
        self.values.facts.push(self.solver.within(wrapped, &range));
        let fits = self.solver.within(exact, &range);
        let result = self.solver.ite(fits, exact, wrapped);
        self.values.add(Node::Int(result))
    }

    pub fn primitive(&mut self, prim: Prim, operands: &[Val], site: ExprId) -> Flow<Val> {
        let node = match (prim, operands) {
            (Prim::Equal(_), &[a, b]) => Node::Bool(self.equal(a, b)),
            (Prim::ListLength, &[list]) => {
                let is_list = self.fits(list, Form::List);
                self.require(is_list)?;
                Node::Int(self.view(list, View::Length))
            }
            (Prim::ArrayLength, &[array]) if self.is_typed() || !self.seeks_loop => {
                Node::Int(self.view(array, View::Length))
            }
            _ if prim.takes_types() => {
                operands
                    .iter()
                    .try_for_each(|ty| self.unfold_type(*ty, site))?;
                self.may_fail();
                return Ok(self.values.unknown(Calls::MayLoop));
            }
            _ => return self.on_collections(prim, operands),
        };
        Ok(self.values.add(node))
    }

    /// What arrays and dictionaries hold is not followed, apart from the size of an array's items.
    fn on_collections(&mut self, prim: Prim, operands: &[Val]) -> Flow<Val> {
        // The models of a typed program test each index first.
        if !self.is_typed() {
            self.may_fail();
        }
        let may_loop = operands.iter().any(|it| self.values.holds_code(*it));
        let calls = if may_loop { Calls::MayLoop } else { Calls::End };
        let length = match (prim, operands) {
            (Prim::ArraySet, &[array, ..]) | (Prim::ArrayOfList, &[array]) => {
                self.view(array, View::Length)
            }
            (Prim::ArrayMake, &[count, _]) => self.view(count, View::Int),
            (Prim::ArrayGet, &[array, _]) => {
                let item = self.values.unknown(calls);
                let (own, whole) = (self.view(item, View::Size), self.view(array, View::Size));
                let is_smaller = self.solver.less(own, whole);
                return self.assume(is_smaller).and(Ok(item));
            }
            _ => return Ok(self.values.unknown(calls)),
        };
        Ok(self.values.of_length(length, calls))
    }
}
