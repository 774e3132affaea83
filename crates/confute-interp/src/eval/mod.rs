//! Evaluation, with the continuation on the heap.
//!
//! An expression first evaluates its operands onto a stack, left to right, and is then finished.
//! Types and checks are plain recursion instead, and call back into the loop when they need to run
//! code.

mod bindings;
mod call;
mod equality;
mod pattern;
mod primitives;
mod types;
mod watching;

use crate::machine::{Machine, Run, Stop};
use crate::state::{Frame, Position};
use crate::value::{Contract, Env, FunctionKind, Record, Shape, Value};
use confute_core::{Expected, Expr, ExprId, Fault, FileId, Logic, RecordKind, ScalarKind, Symbol};

enum Next {
    Eval(ExprId, Env),
    Give(Value),
    /// A function, its argument, and the place of that argument.
    Call(Value, Value, ExprId),
}

/// The operand of `expr` with this index. Types are no operands, since they are evaluated under
/// other rules.
fn operand(expr: &Expr, index: usize) -> Option<ExprId> {
    use Expr::*;
    match expr {
        Apply(first, _) | Update(first, _) if index == 0 => Some(*first),
        Apply(_, arguments) => arguments.get(index - 1).copied(),
        Update(_, fields) => fields.get(index - 1).map(|field| field.1),
        Op(_, parts) | Prim(_, parts) | List(parts) => parts.get(index).copied(),
        Record(_, fields) => fields.get(index).map(|field| field.1),
        Times(a, b, _) | Pair(a, b) | Cons(a, b) => [*a, *b].get(index).copied(),
        Let { value: a, .. }
        | Seal { value: a, .. }
        | Is { value: a, .. }
        | If { condition: a, .. }
        | Match { scrutinee: a, .. }
        | Logic(_, a, _)
        | Variant(_, a)
        | Field(a, _)
        | Assert(a)
        | Assume(a)
        | Error(a) => (index == 0).then_some(*a),
        _ => None,
    }
}

impl Machine<'_> {
    pub fn eval(&mut self, expr: ExprId, env: &Env) -> Run<Value> {
        self.drive(Next::Eval(expr, env.clone()))
    }

    pub fn call(&mut self, function: &Value, argument: Value) -> Run<Value> {
        self.drive(Next::Call(function.clone(), argument, self.at))
    }

    fn drive(&mut self, next: Next) -> Run<Value> {
        let (frames, operands, owner) =
            (self.frames.len(), self.operands.len(), self.context.owner);
        self.drives += 1;
        let result = self.nested(|machine| machine.drive_from(frames, next));
        if let Some(watch) = &mut self.watch {
            watch.note_return(Position {
                drives: self.drives,
                frames: 0,
            });
        }
        self.drives -= 1;
        self.frames.truncate(frames);
        self.operands.truncate(operands);
        self.context.owner = owner;
        result
    }

    /// The frames below `floor` belong to an enclosing loop.
    fn drive_from(&mut self, floor: usize, mut next: Next) -> Run<Value> {
        loop {
            next = match next {
                Next::Eval(expr, env) => self.proceed(expr, env, 0, floor)?,
                Next::Call(function, argument, place) => {
                    self.enter(&function, argument, place, floor)?
                }
                Next::Give(value) => match self.waiting_frame(floor) {
                    Some(frame) => self.resume(frame, value, floor)?,
                    None => return Ok(value),
                },
            };
        }
    }

    /// Takes the frame to which a value goes, unless it belongs to an enclosing loop.
    #[inline]
    fn waiting_frame(&mut self, floor: usize) -> Option<Frame> {
        let now = self.position();
        if let Some(watch) = &mut self.watch {
            watch.note_return(now);
        }
        self.frames.pop_if(|_| now.frames > floor)
    }

    fn resume(&mut self, frame: Frame, value: Value, floor: usize) -> Run<Next> {
        match frame {
            Frame::Operand { expr, env, index } => {
                self.operands.push(value);
                self.proceed(expr, env, index + 1, floor)
            }
            Frame::Boolean => Ok(Next::Give(Value::Bool(self.boolean(&value)?))),
            Frame::Argument { apply, index } => Ok(self.next_argument(apply, index, value)),
            Frame::Return { first, .. } => {
                self.at = first;
                Ok(Next::Give(value))
            }
            Frame::Result(call) => self.leave(&call, value).map(Next::Give),
        }
    }

    /// Evaluates the operands of `expr` from `index` on.
    fn proceed(&mut self, expr: ExprId, env: Env, mut index: u32, floor: usize) -> Run<Next> {
        let program = self.program;
        while let Some(part) = operand(&program[expr], index as usize) {
            self.at = part;
            let value = match &program[part] {
                Expr::Var(slot) => self.read(*slot, &env)?,
                Expr::Literal(scalar) => self.scalar(scalar.clone())?,
                _ => {
                    self.frames.push(Frame::Operand {
                        expr,
                        env: env.clone(),
                        index,
                    });
                    return Ok(Next::Eval(part, env));
                }
            };
            self.operands.push(value);
            index += 1;
        }
        self.spend(1 + index as usize / 2)?;
        self.finish(expr, env, index as usize, floor)
    }

    fn pop(&mut self) -> Value {
        self.operands.pop().unwrap_or(Value::Absent)
    }

    fn pop_many(&mut self, count: usize) -> Vec<Value> {
        self.operands.split_off(self.operands.len() - count)
    }

    /// The `count` operands of `expr` are on the stack.
    fn finish(&mut self, expr: ExprId, env: Env, count: usize, floor: usize) -> Run<Next> {
        let program = self.program;
        let last_operand = std::mem::replace(&mut self.at, expr);
        let value = match &program[expr] {
            Expr::Literal(scalar) => self.scalar(scalar.clone())?,
            Expr::Var(slot) => self.read(*slot, &env)?,
            Expr::Lambda(lambda) => {
                let env = self.capture(&lambda.captures, &env)?;
                Value::function(
                    self.identities(1),
                    FunctionKind::Closure {
                        code: expr,
                        env,
                        given: 0,
                    },
                )
            }
            Expr::Apply(..) => return Ok(self.begin_call(expr, count, floor)),
            Expr::Let { body, .. } => return Ok(Next::Eval(*body, env.with(self.pop()))),
            Expr::LetRec { group, body } => {
                return Ok(Next::Eval(*body, self.bind_group(expr, group, env)?));
            }
            Expr::Seal { ty, name, .. } => {
                let value = self.pop();
                let (contract, ty) = (
                    Contract::new(*name, *ty, self.context.owner),
                    self.eval_type(*ty, &env)?,
                );
                self.at = last_operand;
                self.seal(&value, &ty, contract)?
            }
            Expr::If {
                condition,
                then,
                otherwise,
            } => {
                return Ok(Next::Eval(
                    if self.pop_boolean(*condition)? {
                        *then
                    } else {
                        *otherwise
                    },
                    env,
                ));
            }
            Expr::Logic(logic, left, right) => match (logic, self.pop_boolean(*left)?) {
                (Logic::And, false) => {
                    // A report on a predicate names the conjunct that was false.
                    self.at = last_operand;
                    Value::Bool(false)
                }
                (Logic::Or, true) | (Logic::Implies, false) => Value::Bool(true),
                _ => {
                    self.frames.push(Frame::Boolean);
                    return Ok(Next::Eval(*right, env));
                }
            },
            Expr::Match { arms, .. } => {
                let value = self.pop();
                let (body, env) = self.choose_arm(arms, &value, env)?;
                return Ok(Next::Eval(body, env));
            }
            Expr::Op(op, _) => self.operate(*op, count)?,
            Expr::Prim(prim, _) => self.primitive(*prim, count)?,
            Expr::Times(_, _, rule) => self.times(*rule)?,
            Expr::Pair(..) => {
                let second = self.pop();
                Shape::Pair(self.pop(), second).into()
            }
            Expr::List(_) => Value::list(self.pop_many(count)),
            Expr::Cons(..) => {
                let tail = self.pop();
                let Some(length) = tail.list_length() else {
                    return self.wrong_kind(Expected::List, &tail);
                };
                Shape::Cons {
                    head: self.pop(),
                    tail,
                    length: length + 1,
                }
                .into()
            }
            Expr::Variant(tag, _) => Shape::Variant(*tag, self.pop()).into(),
            Expr::Record(kind, fields) => {
                let fields = fields
                    .iter()
                    .map(|field| field.0)
                    .zip(self.pop_many(count))
                    .collect();
                self.new_record(*kind, fields)
            }
            Expr::Field(_, label) => {
                let record = self.pop();
                let (record, index) = self.find_field(&record, *label)?;
                self.spend(index / 16)?;
                record.fields[index].1.clone()
            }
            Expr::Update(_, fields) => self.update(fields)?,
            Expr::Assert(condition) if self.pop_boolean(*condition)? => Value::Unit,
            Expr::Assert(_) => return self.fail(Fault::AssertionFailed),
            Expr::Assume(condition) if self.pop_boolean(*condition)? => Value::Unit,
            Expr::Assume(_) => return Err(Stop::Assumed(expr)),
            Expr::Error(_) => {
                let message = self.pop();
                return self.fail(Fault::Error(self.snapshot(&message)));
            }
            Expr::Unbound(name) => return self.fail(Fault::Unbound(*name)),
            Expr::Input => self.input()?,
            Expr::Pick(ty) => {
                let ty = self.eval_type(*ty, &env)?;
                self.pick(&ty)?
            }
            Expr::Abstract => self.new_abstract(expr),
            Expr::Is { ty, .. } => {
                let (value, ty) = (self.pop(), self.eval_type(*ty, &env)?);
                Value::Bool(self.is(&value, &ty)?)
            }
            Expr::AssertSubtype(smaller, larger) => {
                let (smaller, larger) = (
                    self.eval_type(*smaller, &env)?,
                    self.eval_type(*larger, &env)?,
                );
                self.assert_subtype(&smaller, &larger)?;
                Value::Unit
            }
            Expr::Hole => Value::Bool(true),
            Expr::Type(_) | Expr::AsType { .. } => self.eval_type_form(expr, &env)?,
            Expr::Opaque { name, .. } => return Err(Stop::Opaque(*name)),
            Expr::Vouched { call, .. } => return Ok(Next::Eval(*call, env)),
        };
        Ok(Next::Give(value))
    }

    fn begin_call(&mut self, apply: ExprId, count: usize, floor: usize) -> Next {
        let start = self.operands.len() - count;
        if self.context.predicate.is_some() {
            self.note_call(apply, start + 1);
        }
        self.operands[start..].reverse();
        let built_in = self.program.span(apply).file == FileId::BUILT_IN;
        match self.frames[floor..].last_mut() {
            Some(Frame::Return { .. }) if built_in => {}
            Some(Frame::Return { latest, .. }) => *latest = apply,
            _ => self.frames.push(Frame::Return {
                first: apply,
                latest: apply,
            }),
        }
        let function = self.pop();
        self.next_argument(apply, 0, function)
    }

    fn next_argument(&mut self, apply: ExprId, index: u32, function: Value) -> Next {
        let expr = &self.program[apply];
        let Some(place) = operand(expr, index as usize + 1) else {
            return Next::Give(function);
        };
        if operand(expr, index as usize + 2).is_some() {
            self.frames.push(Frame::Argument {
                apply,
                index: index + 1,
            });
        }
        self.at = apply;
        Next::Call(function, self.pop(), place)
    }

    pub fn boolean(&self, value: &Value) -> Run<bool> {
        match value {
            Value::Bool(b) => Ok(*b),
            other => self.wrong_kind(Expected::Scalar(ScalarKind::Bool), other),
        }
    }

    fn pop_boolean(&mut self, place: ExprId) -> Run<bool> {
        let (value, whole) = (self.pop(), std::mem::replace(&mut self.at, place));
        let truth = self.boolean(&value)?;
        self.at = whole;
        Ok(truth)
    }

    pub fn new_record(&mut self, kind: RecordKind, fields: Vec<(Symbol, Value)>) -> Value {
        Record {
            kind,
            identity: self.identities(1),
            fields,
            hidden: Vec::new(),
        }
        .into()
    }

    fn find_field<'v>(&self, value: &'v Value, label: Symbol) -> Run<(&'v Record, usize)> {
        let Some(record) = value.record() else {
            return self.wrong_kind(Expected::Record, value);
        };
        match record.fields.iter().position(|field| field.0 == label) {
            Some(index) => Ok((record, index)),
            None => {
                let hidden = record.hidden.contains(&label);
                self.fail(Fault::MissingField {
                    record: self.snapshot(value),
                    label,
                    hidden,
                })
            }
        }
    }

    fn update(&mut self, changes: &[(Symbol, ExprId)]) -> Run<Value> {
        let (values, old) = (self.pop_many(changes.len()), self.pop());
        let Some(record) = old.record() else {
            return self.wrong_kind(Expected::Record, &old);
        };
        self.spend(record.fields.len())?;
        let mut new = Record {
            identity: self.identities(1),
            ..record.clone()
        };
        for ((label, _), value) in changes.iter().zip(values) {
            new.fields[self.find_field(&old, *label)?.1].1 = value;
        }
        Ok(new.into())
    }
}
