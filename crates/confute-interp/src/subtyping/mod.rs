//! Questions about types as sets, which `confute-sets` decides.

mod bounds;
mod read_back;

pub use read_back::union_of;

use crate::machine::{Machine, Run, Stop};
use crate::value::{Arrow, Family, Type, TypeKind, Value, same_type};
use crate::{Limit, Stuck};
use confute_core::{Fault, Prim, Snapshot};
use confute_sets::{Approximation, Precision, Set, Sets, TooHard};

pub enum Inclusion {
    Holds,
    /// With a value that shows it, unless that is too large to spell out.
    Fails(Option<Snapshot>),
    Unknown,
}

impl Machine<'_> {
    fn sets(&mut self) -> &mut Sets {
        self.sets.get_or_insert_default()
    }

    /// Asks a question within the fuel that is left, and pays for it.
    fn ask<T>(&mut self, question: impl FnOnce(&mut Sets) -> Result<T, TooHard>) -> Run<Option<T>> {
        let limit = self.fuel.min(10 * Sets::DEFAULT_WORK_LIMIT);
        let sets = self.sets();
        let before = sets.work();
        sets.set_work_limit(limit);
        let answer = question(sets).ok();
        let work = sets.work() - before;
        self.spend(work as usize).map(|()| answer)
    }

    pub fn inclusion(&mut self, smaller: &Type, larger: &Type) -> Run<Inclusion> {
        if same_type(smaller, larger) {
            return Ok(Inclusion::Holds);
        }
        let (a, b) = (self.bounds(smaller)?, self.bounds(larger)?);
        if self.ask(|sets| sets.is_subtype(a.over, b.under))? == Some(true) {
            return Ok(Inclusion::Holds);
        }
        let outside = self.sets().difference(a.under, b.over);
        if self.ask(|sets| sets.is_empty(outside))? != Some(false) {
            return Ok(Inclusion::Unknown);
        }
        let evidence = self.member_of_set(outside)?;
        Ok(Inclusion::Fails(evidence.map(|value| self.sketch(&value))))
    }

    pub fn same_members(&mut self, a: &Type, b: &Type) -> Run<Inclusion> {
        Ok(match (self.inclusion(a, b)?, self.inclusion(b, a)?) {
            (Inclusion::Holds, Inclusion::Holds) => Inclusion::Holds,
            (Inclusion::Fails(evidence), _) | (_, Inclusion::Fails(evidence)) => {
                Inclusion::Fails(evidence)
            }
            _ => Inclusion::Unknown,
        })
    }

    /// A value that is likely to be in the type.
    pub fn decided_member(&mut self, ty: &Type) -> Run<Option<Value>> {
        let upper = self.bounds(ty)?.over;
        self.member_of_set(upper)
    }

    /// `a <: b`.
    pub fn subtype_operator(&mut self, a: &Value, b: &Value) -> Run<bool> {
        let (smaller, larger) = (self.set_operand(a)?, self.set_operand(b)?);
        match self.inclusion(&smaller.0, &larger.0)? {
            Inclusion::Holds => Ok(true),
            Inclusion::Fails(_) => Ok(false),
            Inclusion::Unknown => self.stuck(Stuck::Undecidable),
        }
    }

    /// A function of the `Type` module.
    pub fn type_operator(&mut self, prim: Prim, operands: &[Value]) -> Run<Value> {
        let about_functions = !matches!(prim, Prim::TypeFirst | Prim::TypeSecond);
        let mut sets = [Set::BOTTOM; 2];
        for (index, operand) in operands.iter().enumerate() {
            let (ty, bounds) = self.set_operand(operand)?;
            // That a function is deterministic changes neither what it takes nor what it may give.
            let tolerated =
                about_functions && index == 0 && self.is_plain_but_for_determinism(&ty)?;
            if bounds.precision != Precision::Exact && !tolerated {
                return self.stuck(Stuck::Undecidable);
            }
            sets[index] = bounds.over;
        }
        let [a, b] = sets;
        let answer = self.ask(|sets| match prim {
            Prim::TypeDomain => sets.domain(a),
            Prim::TypeApply => sets.apply(a, b),
            Prim::TypeInvert => sets.invert(a, b),
            Prim::TypeFirst => sets.first(a),
            _ => sets.second(a),
        })?;
        match answer.ok_or(Stop::Limit(Limit::Fuel))? {
            Some(set) => Ok(Value::Type(read_back::computed(set))),
            None => self.fail(Fault::TypeOperation(
                operands
                    .iter()
                    .map(|operand| self.snapshot(operand))
                    .collect(),
            )),
        }
    }

    fn set_operand(&mut self, operand: &Value) -> Run<(Type, Approximation)> {
        let ty = self.require_type(operand, true)?;
        let bounds = self.bounds(&ty)?;
        if bounds.precision == Precision::HoldsCode {
            return self.fail(Fault::UndecidableType(self.snapshot(operand)));
        }
        Ok((ty, bounds))
    }

    /// Whether it is an intersection of arrows between exact types.
    fn is_plain_but_for_determinism(&mut self, ty: &Type) -> Run<bool> {
        let mut pending = vec![ty];
        while let Some(ty) = pending.pop() {
            match &ty.kind {
                TypeKind::Intersection(a, b) => pending.extend([a, b]),
                TypeKind::Arrow(Arrow {
                    domain,
                    codomain: Family::Fixed(codomain),
                    ..
                }) if self
                    .bounds(domain)?
                    .precision
                    .max(self.bounds(codomain)?.precision)
                    == Precision::Exact => {}
                _ => return Ok(false),
            }
            self.spend(1)?;
        }
        Ok(true)
    }
}
