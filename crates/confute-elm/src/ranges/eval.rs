//! Evaluates expressions and patterns on sets of values.

use super::domain::{Code, EMPTY, Part, Set, Shape};
use super::range::{MAX_LENGTH, Range};
use super::{Analysis, Outcome, Stop, Value};
use crate::natives::to_float;
use crate::stack::deep;
use confute_core::{Arm, Expr, ExprId, Logic, Pattern, Scalar, Slot};

#[derive(Default)]
pub struct Frame {
    pub captured: Vec<Value>,
    pub locals: Vec<Value>,
}

/// Whether a pattern matches, in the order of conjunction.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Matches {
    Never,
    Maybe,
    Always,
}

impl Matches {
    fn of(can_match: bool, can_miss: bool) -> Matches {
        match (can_match, can_miss) {
            (false, _) => Matches::Never,
            (true, true) => Matches::Maybe,
            (true, false) => Matches::Always,
        }
    }
}

impl Analysis<'_> {
    pub(super) fn eval(&mut self, expr: ExprId, frame: &mut Frame) -> Outcome<Value> {
        self.spend()?;
        let bound = frame.locals.len();
        let value = deep(|| self.step(expr, frame));
        frame.locals.truncate(bound);
        value
    }

    fn all(&mut self, exprs: &[ExprId], frame: &mut Frame) -> Outcome<Vec<Value>> {
        exprs.iter().map(|it| self.eval(*it, frame)).collect()
    }

    fn step(&mut self, expr: ExprId, frame: &mut Frame) -> Outcome<Value> {
        let program = self.program;
        match &program[expr] {
            Expr::Literal(scalar) => self.constant(scalar),
            Expr::Var(slot) => self.read(*slot, frame),
            Expr::Lambda(lambda) => {
                let captured = self.captures(&lambda.captures, frame)?;
                self.closure(Code::Lambda(expr, 0), captured)
            }
            Expr::Apply(function, arguments) => {
                let function = self.eval(*function, frame)?;
                let arguments = self.all(arguments, frame)?;
                self.apply(function, &arguments)
            }
            Expr::Let { value, body } => {
                let value = self.eval(*value, frame)?;
                frame.locals.push(value);
                self.eval(*body, frame)
            }
            Expr::LetRec { group, body } if group.members.iter().all(|it| it.ty.is_none()) => {
                let captured = self.captures(&group.captures, frame)?;
                frame.locals.extend(self.members(expr, group, &captured)?);
                self.eval(*body, frame)
            }
            Expr::If {
                condition,
                then,
                otherwise,
            } => self.choose(*condition, [Some(*otherwise), Some(*then)], frame),
            Expr::Logic(Logic::And, a, b) => self.choose(*a, [None, Some(*b)], frame),
            Expr::Logic(Logic::Or, a, b) => self.choose(*a, [Some(*b), None], frame),
            Expr::Match { scrutinee, arms } => {
                let value = self.eval(*scrutinee, frame)?;
                self.select(value, arms, frame)
            }
            Expr::Op(op, operands) => {
                let operands = self.all(operands, frame)?;
                self.operation(*op, &operands)
            }
            Expr::Prim(prim, operands) => {
                let operands = self.all(operands, frame)?;
                self.primitive(*prim, &operands)
            }
            Expr::Pair(a, b) => {
                let (a, b) = (self.eval(*a, frame)?, self.eval(*b, frame)?);
                self.build(vec![(Part::First, a), (Part::Second, b)])
            }
            Expr::List(items) => {
                let items = self.all(items, frame)?;
                let set = self.union_of(&items);
                self.sequence(set, Range::point(items.len() as f64))
            }
            Expr::Cons(head, tail) => {
                let (head, tail) = (self.eval(*head, frame)?, self.eval(*tail, frame)?);
                let (head, (items, length)) = (self.set_of(head), self.items(tail)?);
                let items = self.domain.join(items, head);
                self.sequence(items, length.add(Range::point(1.0)))
            }
            Expr::Variant(tag, payload) => {
                let mut payload = self.eval(*payload, frame)?;
                if self.is_recursive(*tag) {
                    payload = self.put_in_cell((expr, 0), payload)?;
                }
                self.build(vec![(Part::Payload(*tag), payload)])
            }
            Expr::Record(_, fields) => {
                let mut parts = Vec::new();
                for (label, value) in fields {
                    parts.push((Part::Field(*label), self.eval(*value, frame)?));
                }
                self.build(parts)
            }
            Expr::Field(record, label) => {
                let record = self.eval(*record, frame)?;
                self.part(record, Part::Field(*label))
            }
            Expr::Update(record, fields) => {
                let record = self.eval(*record, frame)?;
                let mut parts = Vec::new();
                for (label, value) in fields {
                    parts.push((Part::Field(*label), self.eval(*value, frame)?));
                }
                for (part, _) in self.parts(record)?.iter() {
                    if parts.iter().all(|it| it.0 != *part) {
                        parts.push((*part, self.part(record, *part)?));
                    }
                }
                self.build(parts)
            }
            Expr::Assume(fact) => {
                let holds = self.eval(*fact, frame)?;
                let [_, facts] = self.cases(holds)?;
                self.learn(&facts.ok_or(Stop::Unreachable)?)?;
                self.of_shape(Shape::Plain)
            }
            Expr::Opaque { ty, .. } => self.member(*ty),
            // With no name, it hands the value to opaque code, and its own result is dropped.
            Expr::Seal {
                value,
                ty,
                name: None,
            } => {
                let value = self.eval(*value, frame)?;
                self.hand_out(value, *ty).map(|()| value)
            }
            Expr::Vouched { call, ty } => match &program[*call] {
                Expr::Apply(_, arguments) if !self.has_numbers(*ty) => {
                    self.all(arguments, frame)?;
                    self.member(*ty)
                }
                _ => self.eval(*call, frame),
            },
            _ => Err(Stop::MayFail),
        }
    }

    pub(super) fn constant(&mut self, scalar: &Scalar) -> Outcome<Value> {
        self.of_shape(match scalar {
            Scalar::Unit | Scalar::String(_) => Shape::Plain,
            Scalar::Bool(it) => Shape::Bool([!it, *it]),
            Scalar::Int(n) => Shape::Int(Range::point(to_float(n)).whole()),
            Scalar::Float(x) => Shape::Float(Range::point(*x)),
        })
    }

    fn read(&mut self, slot: Slot, frame: &Frame) -> Outcome<Value> {
        let found = match slot {
            Slot::Local(back) => frame.locals.iter().nth_back(back as usize),
            Slot::Captured(index) => frame.captured.get(index as usize),
            Slot::Global(id) => return self.global(id),
        };
        found.copied().ok_or(Stop::MayFail)
    }

    fn captures(&mut self, slots: &[Slot], frame: &Frame) -> Outcome<Vec<Value>> {
        slots.iter().map(|slot| self.read(*slot, frame)).collect()
    }

    pub(super) fn union_of(&mut self, values: &[Value]) -> Set {
        values.iter().fold(EMPTY, |all, value| {
            let set = self.set_of(*value);
            self.domain.join(all, set)
        })
    }

    /// A list or an array.
    pub(super) fn sequence(&mut self, items: Set, length: Range) -> Outcome<Value> {
        let length = length.meet(Range::between(0.0, MAX_LENGTH)).whole();
        let length = self.domain.set(Shape::Int(length));
        if length == EMPTY {
            return Err(Stop::Unreachable);
        }
        let parts = vec![(Part::Items, items), (Part::Length, length)];
        let set = self.domain.of_parts(parts);
        self.value(set)
    }

    /// The items and the length of a list or an array.
    pub(super) fn items(&mut self, sequence: Value) -> Outcome<(Set, Range)> {
        let [(Part::Items, items), _] = *self.parts(sequence)? else {
            return Err(Stop::MayFail);
        };
        let length = self.part(sequence, Part::Length)?;
        Ok((items, self.range(length)?))
    }

    /// `branches` are for false and for true. Where there is none, the result is the condition.
    fn choose(
        &mut self,
        condition: ExprId,
        branches: [Option<ExprId>; 2],
        frame: &mut Frame,
    ) -> Outcome<Value> {
        let condition = self.eval(condition, frame)?;
        let (cases, mut exits) = (self.cases(condition)?, Vec::new());
        for (holds, (facts, branch)) in [false, true].into_iter().zip(cases.iter().zip(branches)) {
            let Some(facts) = facts else {
                continue;
            };
            exits.extend(self.branch(|this| {
                this.learn(facts)?;
                match branch {
                    Some(expr) => this.eval(expr, frame),
                    None => this.constant(&Scalar::Bool(holds)),
                }
            })?);
        }
        self.merge(exits)
    }

    /// Elm has checked that some arm matches.
    fn select(&mut self, value: Value, arms: &[Arm], frame: &mut Frame) -> Outcome<Value> {
        let (bound, mut exits) = (frame.locals.len(), Vec::new());
        for arm in arms {
            let mut matches = Matches::Never;
            exits.extend(self.branch(|this| {
                let mut bindings = vec![value; arm.bindings as usize];
                matches = this.matches(&arm.pattern, value, &mut bindings)?;
                if matches == Matches::Never {
                    return Err(Stop::Unreachable);
                }
                frame.locals.extend(bindings);
                this.eval(arm.body, frame)
            })?);
            frame.locals.truncate(bound);
            if matches == Matches::Always {
                break;
            }
        }
        self.merge(exits)
    }

    /// It also learns what holds if the pattern matches.
    fn matches(
        &mut self,
        pattern: &Pattern,
        value: Value,
        bindings: &mut [Value],
    ) -> Outcome<Matches> {
        self.spend()?;
        let (own, inner) = match pattern {
            Pattern::Any => (Matches::Always, Vec::new()),
            Pattern::Bind(index, inner) => {
                bindings[*index as usize] = value;
                (Matches::Always, vec![(&**inner, value)])
            }
            Pattern::Literal(scalar) => {
                let literal = self.constant(scalar)?;
                let equal = self.equal(value, literal)?;
                (self.assume(equal)?, Vec::new())
            }
            Pattern::Nil => {
                let (length, zero) = (self.part(value, Part::Length)?, Scalar::Int(0.into()));
                let zero = self.constant(&zero)?;
                let is_empty = self.equal(length, zero)?;
                (self.assume(is_empty)?, Vec::new())
            }
            Pattern::Cons(parts) => {
                let (length, (items, range)) =
                    (self.part(value, Part::Length)?, self.items(value)?);
                let shorter = range.add(Range::point(-1.0));
                let (head, tail) = (self.value(items)?, self.sequence(items, shorter)?);
                self.learn(&vec![(length, range.without(0.0))])?;
                let own = Matches::of(true, range.has_zero());
                (own, vec![(&parts.0, head), (&parts.1, tail)])
            }
            Pattern::Pair(parts) => {
                let first = (&parts.0, self.part(value, Part::First)?);
                let second = (&parts.1, self.part(value, Part::Second)?);
                (Matches::Always, vec![first, second])
            }
            Pattern::Variant(tag, inner) => {
                let (cases, part) = (self.parts(value)?, Part::Payload(*tag));
                if cases.iter().all(|it| it.0 != part) {
                    return Ok(Matches::Never);
                }
                let own = Matches::of(true, cases.len() > 1);
                (own, vec![(&**inner, self.part(value, part)?)])
            }
            Pattern::Record(fields) => {
                let mut inner = Vec::new();
                for (label, pattern) in fields {
                    inner.push((pattern, self.part(value, Part::Field(*label))?));
                }
                (Matches::Always, inner)
            }
            Pattern::Or(_) => return Err(Stop::MayFail),
        };
        inner.into_iter().try_fold(own, |all, (pattern, value)| {
            Ok(all.min(deep(|| self.matches(pattern, value, bindings))?))
        })
    }

    fn assume(&mut self, condition: Value) -> Outcome<Matches> {
        let [miss, hit] = self.cases(condition)?;
        if let Some(facts) = &hit {
            self.learn(facts)?;
        }
        Ok(Matches::of(hit.is_some(), miss.is_some()))
    }
}
