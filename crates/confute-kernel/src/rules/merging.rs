//! Merging: the two sides of a branch become one term.
//!
//! Side condition, [`Machine::total`]: each side is a scalar that surely returns, and has no effect
//! on the path. Otherwise the side that is not taken could hide a failure, or assume something:
//!
//! ```text
//! let ratio (n : int) : int = if n >= 0 then 1 / n else 0
//! ```

use crate::data::{Env, List, Value};
use crate::machine::Machine;
use confute_core::{Equality, Expr, ExprId, Logic, Op, Prim, Slot};
use confute_solver::{Solver, Sort};
use smallvec::SmallVec;

/// The most expressions that one merge looks at.
const MERGE_FUEL: u32 = 80;

impl<'a> Machine<'a> {
    pub(crate) fn merge_branches(
        &mut self,
        condition: Value<'a>,
        then: ExprId,
        otherwise: ExprId,
        env: Env<'a>,
    ) -> Option<Value<'a>> {
        condition.as_term()?;
        self.merged_if(condition, then, otherwise, env, &mut { MERGE_FUEL })
    }

    pub(crate) fn merge_logic(
        &mut self,
        logic: Logic,
        left: Value<'a>,
        right: ExprId,
        env: Env<'a>,
    ) -> Option<Value<'a>> {
        left.as_term()?;
        self.merged_logic(logic, left, right, env, &mut { MERGE_FUEL })
    }

    fn merged_if(
        &mut self,
        condition: Value<'a>,
        then: ExprId,
        otherwise: ExprId,
        env: Env<'a>,
        fuel: &mut u32,
    ) -> Option<Value<'a>> {
        match condition {
            Value::Bool(truth) => self.total(if truth { then } else { otherwise }, env, fuel),
            Value::Term(Sort::Bool, condition) => {
                let (then, otherwise) = (
                    self.total(then, env, fuel)?,
                    self.total(otherwise, env, fuel)?,
                );
                // The solver is weak on a choice of strings, and two paths with a constant each are
                // easy.
                let sort = then.sort().filter(|sort| *sort != Sort::String)?;
                (otherwise.sort() == Some(sort))
                    .then(|| self.choose_scalar(condition, then, otherwise))
            }
            _ => None,
        }
    }

    fn merged_logic(
        &mut self,
        logic: Logic,
        left: Value<'a>,
        right: ExprId,
        env: Env<'a>,
        fuel: &mut u32,
    ) -> Option<Value<'a>> {
        let right = self.total(right, env, fuel)?;
        let connective = match logic {
            Logic::And => Solver::and,
            Logic::Or => Solver::or,
            Logic::Implies => Solver::implies,
        };
        (left.sort() == Some(Sort::Bool) && right.sort() == Some(Sort::Bool))
            .then(|| self.binary(connective, left, right))
    }

    /// The value of an expression that surely returns, and neither forks nor changes the path.
    fn total(&mut self, expr: ExprId, env: Env<'a>, fuel: &mut u32) -> Option<Value<'a>> {
        *fuel = fuel.checked_sub(1)?;
        self.charge(1);
        let value = match &self.program[expr] {
            Expr::Literal(scalar) => self.literal(scalar),
            Expr::Var(Slot::Global(id)) => *self.globals.get(id)?,
            Expr::Var(slot) => self.local(*slot, env),
            Expr::Let { value, body } => {
                let value = self.total(*value, env, fuel)?;
                self.total(
                    *body,
                    Env {
                        locals: env.locals.with(value, self.arena),
                        ..env
                    },
                    fuel,
                )?
            }
            Expr::If {
                condition,
                then,
                otherwise,
            } => {
                let condition = self.total(*condition, env, fuel)?;
                self.merged_if(condition, *then, *otherwise, env, fuel)?
            }
            Expr::Logic(logic, left, right) => {
                let left = self.total(*left, env, fuel)?;
                self.merged_logic(*logic, left, *right, env, fuel)?
            }
            Expr::Op(op, operands) => {
                let operands = self.total_all(operands, env, fuel)?;
                self.total_operation(*op, &operands)?
            }
            Expr::Times(a, b, _) => {
                let operands = self.total_all(&[*a, *b], env, fuel)?;
                self.total_operation(Op::Mul, &operands)?
            }
            Expr::Prim(Prim::Equal(equality), operands) => {
                match self.total_all(operands, env, fuel)?[..] {
                    [a, b] if a.sort() == b.sort() && compares(*equality, a.sort()?) => {
                        self.binary(Solver::equal, a, b)
                    }
                    _ => return None,
                }
            }
            Expr::Field(record, label) => match self.total(*record, env, fuel)? {
                Value::Record(record) => record.get(*label)?,
                _ => return None,
            },
            Expr::Apply(function, arguments) => {
                let Value::Closure(closure) = self.total(*function, env, fuel)? else {
                    return None;
                };
                if closure.missing() != arguments.len() || closure.lambda.recursive.is_some() {
                    return None;
                }
                let arguments = self.total_all(arguments, env, fuel)?;
                let all = closure.given.iter().chain(&arguments);
                let locals = all.fold(List::EMPTY, |locals, argument| {
                    locals.with(*argument, self.arena)
                });
                self.total(
                    closure.lambda.body,
                    Env {
                        locals,
                        captures: closure.captures,
                    },
                    fuel,
                )?
            }
            _ => return None,
        };
        Some(self.resolve(value))
    }

    fn total_all(
        &mut self,
        exprs: &[ExprId],
        env: Env<'a>,
        fuel: &mut u32,
    ) -> Option<SmallVec<[Value<'a>; 3]>> {
        exprs
            .iter()
            .map(|expr| self.total(*expr, env, fuel))
            .collect()
    }
}

fn compares(equality: Equality, sort: Sort) -> bool {
    sort != Sort::String || !matches!(equality, Equality::IntsBools | Equality::IntsBoolsAbstract)
}
