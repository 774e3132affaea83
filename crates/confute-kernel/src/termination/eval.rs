//! Abstract evaluation of expressions.

use super::state::{Flow, Interpreter, Stop, deep};
use super::values::{Calls, Env, Node, Part, Val, View};
use super::views::Form;
use confute_core::{
    Base, Code, Expr, ExprId, Logic, Op, PairRule, ScalarKind, Slot, StatementId, Symbol, Traits,
    TypeExpr,
};
use confute_solver::{Sort, Term};
use std::rc::Rc;

impl Interpreter<'_> {
    pub fn eval(&mut self, expr: ExprId, env: &mut Env) -> Flow<Val> {
        self.spend(1 + self.guard.conditions.len() / 64, expr)?;
        deep(|| self.eval_form(expr, env))
    }

    pub fn eval_with(&mut self, bindings: &[Val], body: ExprId, env: &mut Env) -> Flow<Val> {
        let outer = env.locals.len();
        env.locals.extend(bindings);
        let result = self.eval(body, env);
        env.locals.truncate(outer);
        result
    }

    fn eval_all(&mut self, exprs: &[ExprId], env: &mut Env) -> Flow<Vec<Val>> {
        exprs.iter().map(|expr| self.eval(*expr, env)).collect()
    }

    fn eval_form(&mut self, expr: ExprId, env: &mut Env) -> Flow<Val> {
        let node = match &self.program[expr] {
            Expr::Literal(scalar) => return Ok(self.values.scalar(self.solver, scalar)),
            Expr::Var(Slot::Global(id)) => return self.global(*id, expr),
            Expr::Var(slot) => return read(*slot, env).ok_or(Stop::Lost(expr)),
            Expr::Lambda(lambda) => {
                Node::Function(Code::Lambda(expr), capture(&lambda.captures, env, expr)?)
            }
            Expr::Apply(function, arguments) => {
                let (function, arguments) =
                    (self.eval(*function, env)?, self.eval_all(arguments, env)?);
                return self.call(function, &arguments, expr);
            }
            Expr::Vouched { call, .. } => return self.eval(*call, env),
            Expr::Let { value, body } => {
                let value = self.eval(*value, env)?;
                return self.eval_with(&[value], *body, env);
            }
            Expr::LetRec { group, body } => {
                let members = self.members(
                    expr,
                    group.members.len(),
                    &capture(&group.captures, env, expr)?,
                );
                return self.eval_with(&members, *body, env);
            }
            Expr::Seal { value, ty, .. } => {
                let value = self.eval(*value, env)?;
                return Ok(self.seal(value, *ty));
            }
            Expr::If {
                condition,
                then,
                otherwise,
            } => {
                let (truth, branches) = (self.condition(*condition, env)?, [*then, *otherwise]);
                return self.cases(&[truth, Term::TRUE], |this, index| {
                    this.eval(branches[index], env)
                });
            }
            Expr::Logic(logic, left, right) => return self.logic(*logic, *left, *right, env),
            Expr::Match { scrutinee, arms } => {
                let value = self.eval(*scrutinee, env)?;
                return self.select_arm(value, arms, env);
            }
            Expr::Op(op, operands) => {
                let operands = self.eval_all(operands, env)?;
                return self.operate(*op, &operands);
            }
            Expr::Prim(prim, operands) => {
                let operands = self.eval_all(operands, env)?;
                return self.primitive(*prim, &operands, expr);
            }
            Expr::Times(a, b, rule) => {
                let operands = self.eval_all(&[*a, *b], env)?;
                return self.times(&operands, *rule);
            }
            Expr::Pair(a, b) => Node::Pair(self.eval(*a, env)?, self.eval(*b, env)?),
            Expr::Cons(a, b) => {
                let (head, tail) = (self.eval(*a, env)?, self.eval(*b, env)?);
                let is_list = self.fits(tail, Form::List);
                self.require(is_list)?;
                Node::Cons(head, tail)
            }
            Expr::List(items) => {
                let items = self.eval_all(items, env)?;
                return Ok(self.values.list(&items));
            }
            Expr::Variant(tag, payload) => {
                let payload = self.eval(*payload, env)?;
                self.heed_marker(*tag, payload, expr)?;
                Node::Variant(*tag, payload)
            }
            Expr::Record(_, fields) => {
                let field =
                    |&(label, value): &(Symbol, ExprId)| Ok((label, self.eval(value, env)?));
                Node::Record(fields.iter().map(field).collect::<Flow<_>>()?)
            }
            Expr::Field(record, label) => {
                let record = self.eval(*record, env)?;
                let is_there = self.has_field(record, *label);
                return self
                    .require(is_there)
                    .map(|()| self.part(record, Part::Field(*label)));
            }
            Expr::Update(record, fields) => {
                let record = self.eval(*record, env)?;
                return fields.iter().try_fold(record, |record, (label, value)| {
                    let (value, is_there) =
                        (self.eval(*value, env)?, self.has_field(record, *label));
                    self.require(is_there)
                        .map(|()| self.values.add(Node::Updated(record, *label, value)))
                });
            }
            _ => return self.eval_rare(expr, env),
        };
        Ok(self.values.add(node))
    }

    fn eval_rare(&mut self, expr: ExprId, env: &mut Env) -> Flow<Val> {
        let node = match &self.program[expr] {
            // A fact is no part of a run.
            Expr::Assume(fact) if self.program.is_fact(expr) => {
                let learnt = self.learn(|this| {
                    this.condition(*fact, env)
                        .and_then(|truth| this.assume(truth))
                });
                learnt.transpose()?;
                Node::Unit
            }
            Expr::Assert(condition) | Expr::Assume(condition) => {
                let truth = self.condition(*condition, env)?;
                self.require(truth)?;
                Node::Unit
            }
            Expr::Error(message) => return self.eval(*message, env).and_then(|_| self.fail()),
            Expr::Hole => Node::Bool(Term::TRUE),
            Expr::Input => Node::Int(self.solver.fresh(Sort::Int)),
            Expr::Abstract | Expr::Opaque { .. } => return Ok(self.computed()),
            Expr::Pick(ty) => return self.run_type(*ty, env).map(|()| self.computed()),
            Expr::Is { value, ty } => {
                let value = self.eval(*value, env)?;
                self.run_type(*ty, env)?;
                Node::Bool(self.is_in(value, *ty))
            }
            Expr::AssertSubtype(a, b) => {
                [*a, *b]
                    .into_iter()
                    .try_for_each(|ty| self.run_type(ty, env))?;
                let holds = self.solver.fresh(Sort::Bool);
                self.require(holds)?;
                Node::Unit
            }
            Expr::AsType { value, .. } => {
                let value = self.eval(*value, env)?;
                return Ok(if let Node::Type(..) = self.values[value] {
                    value
                } else {
                    self.computed()
                });
            }
            Expr::Type(ty) => {
                // The parts of these are evaluated only when a value is tested.
                if !matches!(ty, TypeExpr::Mu { .. } | TypeExpr::Sig { .. }) {
                    let mut parts = Vec::new();
                    self.program[expr].for_each_part(|part| parts.push(part));
                    self.eval_all(&parts, env)?;
                }
                self.spend(env.locals.len(), expr)?;
                Node::Type(expr, env.clone())
            }
            Expr::Unbound(_) => return self.fail(),
            _ => return Err(Stop::Lost(expr)),
        };
        Ok(self.values.add(node))
    }

    /// The program itself tests values against this type, so its predicates have to return.
    fn run_type(&mut self, ty: ExprId, env: &mut Env) -> Flow<()> {
        self.may_fail();
        self.require_returning(ty)?;
        self.eval(ty, env).map(drop)
    }

    /// For an operation on sets, which runs the code in a recursive type.
    pub fn unfold_type(&self, ty: Val, site: ExprId) -> Flow<()> {
        match self.values[ty] {
            Node::Type(written, _) => self.require_returning(written),
            _ if self.values.holds_code(ty) => Err(Stop::Lost(site)),
            _ => Ok(()),
        }
    }

    fn require_returning(&self, ty: ExprId) -> Flow<()> {
        let traits = self.setting.effects.traits(ty);
        let doubtful = Traits::MAY_DIVERGE | Traits::PARTIAL_PREDICATE | Traits::MENTIONS_LOCAL;
        if traits.intersects(doubtful) || traits.contains(Traits::MU | Traits::CODE) {
            return Err(Stop::Lost(ty));
        }
        Ok(())
    }

    fn is_in(&mut self, value: Val, ty: ExprId) -> Term {
        match self.program[ty] {
            Expr::Type(TypeExpr::Base(Base::Int)) => {
                self.has_form(value, Form::Scalar(ScalarKind::Int))
            }
            _ => self.solver.fresh(Sort::Bool),
        }
    }

    fn heed_marker(&mut self, tag: Symbol, payload: Val, site: ExprId) -> Flow<()> {
        match &self.program.typing {
            Some(typing) if typing.left_out == Some(tag) => Err(Stop::Lost(site)),
            Some(typing) if typing.handed_over == Some(tag) => self.release(payload, site),
            _ => Ok(()),
        }
    }

    pub fn condition(&mut self, expr: ExprId, env: &mut Env) -> Flow<Term> {
        let value = self.eval(expr, env)?;
        if self.seeks_loop {
            let fits = self.fits(value, Form::Scalar(ScalarKind::Bool));
            self.require(fits)?;
        }
        Ok(self.view(value, View::Bool))
    }

    fn logic(&mut self, logic: Logic, left: ExprId, right: ExprId, env: &mut Env) -> Flow<Val> {
        let truth = self.condition(left, env)?;
        let goes_on = if logic == Logic::Or {
            self.solver.not(truth)
        } else {
            truth
        };
        let otherwise = self.solver.boolean(logic != Logic::And);
        self.cases(&[goes_on, Term::TRUE], |this, index| {
            let truth = if index == 0 {
                this.condition(right, env)?
            } else {
                otherwise
            };
            Ok(this.values.add(Node::Bool(truth)))
        })
    }

    fn times(&mut self, operands: &[Val], rule: PairRule) -> Flow<Val> {
        let forms: Vec<Term> = operands
            .iter()
            .map(|it| self.has_form(*it, Form::Scalar(ScalarKind::Int)))
            .collect();
        let are_ints = self.all(&forms);
        let needs_ints = rule == PairRule::BothAreTypes && forms.contains(&Term::TRUE);
        let tests = [are_ints, self.solver.boolean(!needs_ints)];
        self.cases(&tests, |this, index| match index {
            0 => this.operate(Op::Mul, operands),
            _ => {
                this.may_fail();
                let pair_type = this.values.unknown(Calls::MayLoop);
                let is_type = this.has_form(pair_type, Form::Other);
                this.assume(is_type).and(Ok(pair_type))
            }
        })
    }

    pub fn members(&mut self, group: ExprId, count: usize, captures: &Rc<[Val]>) -> Vec<Val> {
        let member = |index| {
            self.values
                .add(Node::Function(Code::Member(group, index), captures.clone()))
        };
        (0..count as u32).map(member).collect()
    }

    pub fn global(&mut self, id: StatementId, site: ExprId) -> Flow<Val> {
        let statement = &self.program[id];
        let evaluate = |this: &mut Self| this.eval(statement.value, &mut Env::default());
        let value = if let Expr::Lambda(_) = self.program[statement.value] {
            evaluate(self)?
        } else if (self.setting.always_ends)(id) {
            self.inline(statement.value, evaluate)
                .unwrap_or_else(|| Ok(self.computed()))?
        } else if self.defining.contains(&id) {
            return Err(Stop::Lost(site));
        } else {
            self.defining.push(id);
            let value = evaluate(self);
            self.defining.pop();
            value?
        };
        Ok(match statement.annotation {
            Some(annotation) if annotation.seals => self.seal(value, annotation.ty),
            _ => value,
        })
    }
}

fn read(slot: Slot, env: &Env) -> Option<Val> {
    match slot {
        Slot::Local(back) => env.locals.iter().rev().nth(back as usize).copied(),
        Slot::Captured(index) => env.captures.get(index as usize).copied(),
        Slot::Global(_) => None,
    }
}

fn capture(slots: &[Slot], env: &Env, site: ExprId) -> Flow<Rc<[Val]>> {
    slots
        .iter()
        .map(|slot| read(*slot, env).ok_or(Stop::Lost(site)))
        .collect()
}
