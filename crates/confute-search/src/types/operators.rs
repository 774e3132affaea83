//! Questions that sets answer, and the way back from a set to a type.

use super::Head;
use crate::data::{Constraints, Family, Form, Kinds, Ty, Value};
use crate::machine::{Machine, Step};
use confute_core::{Base, Determinism, Prim, RecordKind, Scalar, Symbol};
use confute_sets::{Approximation, Atom, Clause, Kind, Precision, Set, Sets, TooHard};
use confute_solver::Sort;

impl<'a> Machine<'a> {
    fn ask<T>(&mut self, question: impl FnOnce(&mut Sets) -> Result<T, TooHard>) -> Option<T> {
        let limit = self.work_left() / 2;
        self.sets().set_work_limit(limit);
        question(self.sets()).ok()
    }

    fn is_within(&mut self, a: Set, b: Set) -> Option<bool> {
        self.ask(|sets| sets.is_subtype(a, b))
    }

    pub fn is_empty_set(&mut self, set: Set) -> bool {
        self.ask(|sets| sets.is_empty(set)) == Some(true)
    }

    /// Whether a constrained value is in `ty`, and whether sets describe both exactly.
    pub(super) fn test_by_sets(
        &mut self,
        constraints: &Constraints<'a>,
        ty: Ty<'a>,
    ) -> (Option<bool>, bool) {
        let wanted = self.approximation(ty);
        if wanted.precision == Precision::HoldsCode {
            return (None, false);
        }
        let own = self.approximate_constraints(constraints);
        if self.is_within(own.over, wanted.under) == Some(true) {
            return (Some(true), true);
        }
        let common = self.sets().intersection(own.over, wanted.over);
        (
            (wanted.is_exact() && self.is_empty_set(common)).then_some(false),
            own.is_exact() && wanted.is_exact(),
        )
    }

    pub(super) fn subtype_by_sets(&mut self, smaller: Ty<'a>, larger: Ty<'a>) -> Option<bool> {
        if self.alike_types(smaller, larger) {
            return Some(true);
        }
        let [a, b] = self.strict_approximations([smaller, larger]);
        if a.precision.max(b.precision) == Precision::HoldsCode {
            return None;
        }
        match self.is_within(a.over, b.under)? {
            true => Some(true),
            false => (self.is_within(a.under, b.over) == Some(false)).then_some(false),
        }
    }

    /// As a set, `type` holds only types.
    fn strict_approximations<const N: usize>(&mut self, types: [Ty<'a>; N]) -> [Approximation; N] {
        let outer = std::mem::replace(&mut self.state.context.strict, true);
        let approximations = types.map(|ty| self.approximation(ty));
        self.state.context.strict = outer;
        approximations
    }

    /// What an intersection of plain arrows may give for an argument that is surely in its domain.
    pub(super) fn overload_by_sets(
        &mut self,
        arrows: &'a [Ty<'a>],
        argument: Value<'a>,
    ) -> Option<Ty<'a>> {
        let mut function = Set::TOP;
        for arrow in arrows {
            let approximation =
                Some(self.approximation(arrow)).filter(|approximation| approximation.is_exact())?;
            function = self.sets().intersection(function, approximation.over);
        }
        let argument = self.set_around(argument);
        let results = self.ask(|sets| sets.apply(function, argument))??;
        Some(self.computed(results))
    }

    pub fn set_primitive(&mut self, prim: Prim, types: &'a [Ty<'a>]) -> Step<'a> {
        let (Some(first), Some(last)) = (types.first(), types.last()) else {
            return self.fail();
        };
        let [a, b] = self.strict_approximations([*first, *last]);
        if a.precision.max(b.precision) == Precision::HoldsCode {
            return if self.is_trusted() {
                self.cut_at("an operation on these types")
            } else {
                self.fail()
            };
        }
        if prim == Prim::Subtype {
            return match (self.subtype_by_sets(first, last), first.form) {
                (Some(truth), _) => Step::answer(truth),
                (None, Form::Singleton(only))
                    if b.is_exact() && !last.has(confute_core::Traits::ARROW) =>
                {
                    self.test_strictly(only, last)
                }
                // A type variable may stand for a type with a predicate, on which `<:` fails.
                (None, _) => self.cut_at("`<:` on these types"),
            };
        }
        let is_function = !matches!(prim, Prim::TypeFirst | Prim::TypeSecond);
        if !(a.is_exact() || is_function && self.is_plain_but_for_determinism(first))
            || types.len() > 1 && !b.is_exact()
        {
            return self.cut_at("an operation on these types");
        }
        let answer = self.ask(|sets| match prim {
            Prim::TypeDomain => sets.domain(a.over),
            Prim::TypeApply => sets.apply(a.over, b.over),
            Prim::TypeInvert => sets.invert(a.over, b.over),
            Prim::TypeFirst => sets.first(a.over),
            _ => sets.second(a.over),
        });
        match answer {
            Some(Some(set)) => Step::of_type(self.computed(set)),
            Some(None) => self.fail(),
            None => self.cut(crate::Obstacle::Budget),
        }
    }

    fn is_plain_but_for_determinism(&mut self, ty: Ty<'a>) -> bool {
        let mut pending = vec![ty];
        while let Some(ty) = pending.pop() {
            match ty.form {
                Form::Intersection(a, b) if ty.profile.size < 10_000 => pending.extend([a, b]),
                Form::Arrow(a, Family::Fixed(b), _)
                    if self
                        .strict_approximations([a, b])
                        .iter()
                        .all(|approximation| approximation.is_exact()) => {}
                _ => return false,
            }
        }
        true
    }

    fn computed(&self, set: Set) -> Ty<'a> {
        match set {
            Set::TOP => self.base(Base::Top),
            Set::BOTTOM => self.base(Base::Bottom),
            _ => self.new_type(Form::Computed(set)),
        }
    }

    /// One level of a set, as a union of intersections.
    pub(super) fn spell_out(&mut self, set: Set) -> Option<Ty<'a>> {
        let clauses = self.ask(|sets| sets.try_clauses(set))?;
        let arms: Vec<Ty<'a>> = clauses
            .iter()
            .map(|clause| self.clause_type(clause))
            .collect();
        Some(self.union_of(&arms))
    }

    fn clause_type(&mut self, clause: &Clause) -> Ty<'a> {
        let mut parts: Vec<Ty<'a>> = clause
            .positive
            .iter()
            .map(|atom| self.atom_type(atom, clause.kind))
            .collect();
        if parts.is_empty() {
            let kinds = Kinds::from_bits_truncate(1 << clause.kind as u16);
            parts.push(Head::of_kinds(kinds).next().map_or_else(
                || self.new_type(Form::Kind(kinds)),
                |head| self.head_type(head),
            ));
        }
        for atom in &clause.negative {
            let inner = self.atom_type(atom, clause.kind);
            parts.push(self.new_type(Form::Complement(inner)));
        }
        self.intersection_of(&parts)
    }

    fn atom_type(&mut self, atom: &Atom, kind: Kind) -> Ty<'a> {
        let form = match atom {
            Atom::Int(n) => Form::Singleton(self.literal(&Scalar::Int(n.clone()))),
            Atom::Bool(truth) => Form::Singleton(Value::Bool(*truth)),
            Atom::String(text) => {
                Form::Singleton(Value::Term(Sort::String, self.solver.string(text)))
            }
            Atom::Nil => Form::Singleton(Value::Nil),
            Atom::Pair(a, b) => Form::Pair(self.computed(*a), Family::Fixed(self.computed(*b))),
            Atom::Cons(head, tail) => Form::Cons(self.computed(*head), self.computed(*tail)),
            Atom::Variant(tag, payload) => {
                Form::Variant(self.slice(&[(Symbol(*tag), self.computed(*payload))]))
            }
            Atom::Array(item) => Form::Array(self.computed(*item)),
            Atom::Field(key, bound) => Form::Field(self.solver.string(key), self.computed(*bound)),
            Atom::Arrow(domain, range) => Form::Arrow(
                self.computed(*domain),
                Family::Fixed(self.computed(*range)),
                Determinism::Free,
            ),
            Atom::Record(fields) => {
                let fields = fields
                    .iter()
                    .map(|(label, field)| (Symbol(*label), self.computed(*field)));
                Form::Record(
                    if kind == Kind::Module {
                        RecordKind::Module
                    } else {
                        RecordKind::Record
                    },
                    self.arena.alloc_slice_fill_iter(fields),
                )
            }
        };
        self.new_type(form)
    }
}
