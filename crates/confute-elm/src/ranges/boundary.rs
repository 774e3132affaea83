//! The values that callers and opaque code give, and what they may do with those that they get.

use super::domain::{Code, EMPTY, Part, Set, Shape};
use super::eval::Frame;
use super::range::{EXACT, MAX_LENGTH, Range};
use super::{Analysis, Outcome, Stop, Value};
use crate::lower::tags;
use crate::stack::deep;
use confute_core::{Base, Expr, ExprId, Family, Slot, TypeExpr};
use rustc_hash::FxHashSet;

impl<'a> Analysis<'a> {
    /// The type behind names, and the expression that builds it.
    fn type_of(&self, mut ty: ExprId) -> Outcome<(ExprId, &'a TypeExpr)> {
        loop {
            ty = match &self.program[ty] {
                Expr::Type(found) => return Ok((ty, found)),
                Expr::AsType { value, .. } => *value,
                Expr::Var(Slot::Global(id)) => self.program[*id].value,
                _ => return Err(Stop::MayFail),
            };
        }
    }

    /// The types of the parts of a type's members. The code of a `Char` is valid by construction, so
    /// it is left out.
    fn part_types(&self, ty: &TypeExpr) -> Outcome<Vec<(Part, ExprId)>> {
        Ok(match ty {
            TypeExpr::Base(_) => Vec::new(),
            TypeExpr::Variant(_) if self.is_char(ty) => Vec::new(),
            TypeExpr::List(item) | TypeExpr::Array(item) => vec![(Part::Items, *item)],
            TypeExpr::Pair(a, Family::Fixed(b)) => vec![(Part::First, *a), (Part::Second, *b)],
            TypeExpr::Record(fields) => fields.iter().map(|it| (Part::Field(it.0), it.1)).collect(),
            TypeExpr::Variant(cases) => {
                cases.iter().map(|it| (Part::Payload(it.0), it.1)).collect()
            }
            _ => return Err(Stop::MayFail),
        })
    }

    fn is_char(&self, ty: &TypeExpr) -> bool {
        matches!(ty, TypeExpr::Variant(cases) if cases.iter().any(|it| self.program.name(it.0) == tags::CHAR))
    }

    /// If not, the type says as much of a value as evaluating it would.
    pub(super) fn has_numbers(&mut self, ty: ExprId) -> bool {
        let (mut pending, mut seen) = (vec![ty], FxHashSet::default());
        while let Some(ty) = pending.pop() {
            self.domain.work += 1;
            match self.type_of(ty) {
                Ok((site, _)) if !seen.insert(site) => {}
                Ok((_, TypeExpr::Mu { body, .. })) => pending.push(*body),
                Ok((_, TypeExpr::Base(Base::Int | Base::Float))) | Err(_) => return true,
                Ok((_, other)) => match self.part_types(other) {
                    Ok(parts) => pending.extend(parts.iter().map(|it| it.1)),
                    Err(_) => return true,
                },
            }
        }
        false
    }

    /// Any member of the type.
    pub(super) fn member(&mut self, ty: ExprId) -> Outcome<Value> {
        let set = self.members_of(ty)?;
        self.value(set)
    }

    fn members_of(&mut self, ty: ExprId) -> Outcome<Set> {
        self.spend()?;
        let (site, ty) = self.type_of(ty)?;
        if let Some(set) = self.members.get(&site) {
            return Ok(*set);
        }
        let set = match deep(|| self.generate(site, ty)) {
            Ok(value) => self.set_of(value),
            Err(Stop::Unreachable) => EMPTY,
            Err(stop) => return Err(stop),
        };
        self.members.insert(site, set);
        Ok(set)
    }

    fn generate(&mut self, site: ExprId, ty: &TypeExpr) -> Outcome<Value> {
        let int = |low| Shape::Int(Range::between(low, EXACT).whole());
        match ty {
            TypeExpr::Base(Base::Int) => self.of_shape(int(-EXACT)),
            TypeExpr::Base(Base::Float) => {
                self.of_shape(Shape::Float(Range::numbers().with_nan(true)))
            }
            TypeExpr::Base(Base::Bool) => self.of_shape(Shape::Bool([true; 2])),
            TypeExpr::Base(Base::String | Base::Unit) => self.of_shape(Shape::Plain),
            TypeExpr::Base(_) => self.of_shape(Shape::Unseen),
            TypeExpr::Variant(cases) if self.is_char(ty) => {
                let code = self.of_shape(int(0.0))?;
                self.build(vec![(Part::Payload(cases[0].0), code)])
            }
            TypeExpr::List(item) | TypeExpr::Array(item) => {
                let items = self.members_of(*item)?;
                self.sequence(items, Range::between(0.0, MAX_LENGTH))
            }
            TypeExpr::Arrow { .. } => self.closure(Code::Foreign(site), Vec::new()),
            TypeExpr::Mu { body, .. } => {
                let itself = self.domain.reference((site, 0));
                self.members.insert(site, itself);
                let set = self.members_of(*body)?;
                self.domain.store((site, 0), set);
                self.value(itself)
            }
            TypeExpr::Refine { base, predicate } => {
                let value = self.member(*base)?;
                let predicate = self.eval(*predicate, &mut Frame::default())?;
                let holds = self.apply(predicate, &[value])?;
                let [_, facts] = self.cases(holds)?;
                self.learn(&facts.ok_or(Stop::Unreachable)?)?;
                Ok(value)
            }
            _ => {
                let mut parts = Vec::new();
                for (part, ty) in self.part_types(ty)? {
                    parts.push((part, self.members_of(ty)?));
                }
                let set = self.domain.of_parts(parts);
                self.value(set)
            }
        }
    }

    pub(super) fn call_foreign(&mut self, arrow: ExprId, argument: Value) -> Outcome<Value> {
        let (
            _,
            TypeExpr::Arrow {
                domain,
                codomain: Family::Fixed(result),
                ..
            },
        ) = self.type_of(arrow)?
        else {
            return Err(Stop::MayFail);
        };
        self.hand_out(argument, *domain)?;
        self.member(*result)
    }

    /// Calls each function in the value with all that its type allows. A refinement to keep is left to
    /// the search.
    pub(super) fn hand_out(&mut self, value: Value, ty: ExprId) -> Outcome<()> {
        let set = self.set_of(value);
        self.hand_out_set(set, ty)
    }

    fn hand_out_set(&mut self, set: Set, ty: ExprId) -> Outcome<()> {
        self.spend()?;
        let ((site, ty), set) = (self.type_of(ty)?, self.domain.open(set));
        if set == EMPTY || !self.handed_out.insert((set, site)) {
            return Ok(());
        }
        match ty {
            TypeExpr::Mu { body, .. } => deep(|| self.hand_out_set(set, *body)),
            TypeExpr::Base(_) if self.domain.may_hold_function(set) => Err(Stop::MayFail),
            TypeExpr::Base(_) => Ok(()),
            TypeExpr::Arrow {
                domain,
                codomain: Family::Fixed(result),
                ..
            } => {
                let called = self.branch(|this| {
                    let (function, argument) = (this.value(set)?, this.member(*domain)?);
                    let given = this.apply(function, &[argument])?;
                    deep(|| this.hand_out(given, *result)).map(|()| given)
                });
                called.map(drop)
            }
            _ => {
                let Shape::Parts(parts) = self.domain[set].clone() else {
                    return Err(Stop::MayFail);
                };
                for (part, ty) in self.part_types(ty)? {
                    if let Ok(at) = parts.binary_search_by_key(&part, |it| it.0) {
                        deep(|| self.hand_out_set(parts[at].1, ty))?;
                    }
                }
                Ok(())
            }
        }
    }
}
