//! `<:` and the `Type` module, and the way back from a set to a type.

use crate::data::{Family, Form, Head, Kinds, Ty, Value};
use crate::machine::{Machine, Step};
use crate::obstacle::Obstacle;
use confute_core::{Base, Determinism, Prim, RecordKind, Scalar, Symbol};
use confute_sets::{Approximation, Atom, Clause, Kind, Precision, Set, Sets, TooHard};
use confute_solver::Sort;

impl<'a> Machine<'a> {
    pub(crate) fn ask<T>(
        &mut self,
        question: impl FnOnce(&mut Sets) -> Result<T, TooHard>,
    ) -> Option<T> {
        let limit = self.work_left() / 2;
        self.sets().set_work_limit(limit);
        question(self.sets()).ok()
    }

    /// As a set, `type` holds only types.
    pub(crate) fn strict_approximations<const N: usize>(
        &mut self,
        types: [Ty<'a>; N],
    ) -> [Approximation; N] {
        let outer = std::mem::replace(&mut self.state.context.strict, true);
        let approximations = types.map(|ty| self.approximation(ty));
        self.state.context.strict = outer;
        approximations
    }

    pub(crate) fn set_primitive(&mut self, prim: Prim, types: &'a [Ty<'a>]) -> Step<'a> {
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
            None => self.cut(Obstacle::Budget),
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

    pub(crate) fn computed(&self, set: Set) -> Ty<'a> {
        match set {
            Set::TOP => self.base(Base::Top),
            Set::BOTTOM => self.base(Base::Bottom),
            _ => self.new_type(Form::Computed(set)),
        }
    }

    /// One level of a set, as a union of intersections.
    pub(crate) fn spell_out(&mut self, set: Set) -> Option<Ty<'a>> {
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
