//! From sets back to types and values.

use crate::Limit;
use crate::machine::{Machine, Run, Stop};
use crate::value::{Arrow, Family, Shape, Type, TypeKind, Value};
use confute_core::{Base, Determinism, RecordKind, Scalar, Symbol};
use confute_sets::{Atom, Clause, Kind, Sample, Set};

/// The type with the members of a set.
pub fn computed(set: Set) -> Type {
    match set {
        Set::TOP => TypeKind::Base(Base::Top),
        Set::BOTTOM => TypeKind::Base(Base::Bottom),
        _ => TypeKind::Computed(set, Machine::empty_memo()),
    }
    .unwritten()
}

impl Machine<'_> {
    /// One level of a set, as a union of intersections.
    pub fn spell_out(&mut self, set: Set) -> Run<Type> {
        let clauses = self
            .ask(|sets| sets.try_clauses(set))?
            .ok_or(Stop::Limit(Limit::Fuel))?;
        Ok(union_of(&clauses))
    }

    pub(super) fn member_of_set(&mut self, set: Set) -> Run<Option<Value>> {
        Ok(self
            .ask(|sets| sets.sample(set))?
            .flatten()
            .map(|sample| self.value_of(&sample)))
    }

    /// The depth of such a sample is bounded.
    fn value_of(&mut self, sample: &Sample) -> Value {
        match sample {
            Sample::Int(n) => Scalar::Int(n.clone()).into(),
            Sample::Bool(b) => Value::Bool(*b),
            Sample::Unit => Value::Unit,
            Sample::String(text) => Scalar::String(text.clone()).into(),
            Sample::Float => Value::Float(0.5),
            Sample::Pair(a, b) => Shape::Pair(self.value_of(a), self.value_of(b)).into(),
            Sample::List(items) => {
                Value::list(items.iter().map(|item| self.value_of(item)).collect())
            }
            Sample::Array(items) => {
                Shape::Array(items.iter().map(|item| self.value_of(item)).collect()).into()
            }
            Sample::Variant(tag, payload) => {
                Shape::Variant(Symbol(*tag), self.value_of(payload)).into()
            }
            Sample::Record(fields) | Sample::Module(fields) => {
                let kind = if matches!(sample, Sample::Module(_)) {
                    RecordKind::Module
                } else {
                    RecordKind::Record
                };
                let fields = fields
                    .iter()
                    .map(|(label, field)| (Symbol(*label), self.value_of(field)))
                    .collect();
                self.new_record(kind, fields)
            }
            Sample::Dict(entries) => {
                let mut entries: Vec<_> = entries
                    .iter()
                    .map(|(key, bound)| (key.clone(), self.value_of(bound)))
                    .collect();
                entries.sort_by(|a, b| a.0.cmp(&b.0));
                Shape::Dict(entries).into()
            }
            Sample::Function(calls) => {
                let answers = calls
                    .iter()
                    .filter_map(|call| Some((&call.argument, call.result.as_ref()?)));
                let answers = answers
                    .map(|call| (self.value_of(call.0), self.value_of(call.1)))
                    .collect();
                let refusals = calls.iter().filter(|call| call.result.is_none());
                let refusals = refusals.map(|call| self.value_of(&call.argument)).collect();
                self.new_made_up(answers, refusals)
            }
            Sample::Type => self.plain_value(Kind::Type),
            Sample::Token => self.plain_value(Kind::Token),
        }
    }
}

pub fn union_of(clauses: &[Clause]) -> Type {
    let union = clauses
        .iter()
        .map(clause_type)
        .reduce(|a, b| TypeKind::Union(a, b).unwritten());
    union.unwrap_or_else(|| computed(Set::BOTTOM))
}

fn clause_type(clause: &Clause) -> Type {
    let positive = clause
        .positive
        .iter()
        .map(|atom| atom_type(atom, clause.kind));
    let negative = clause
        .negative
        .iter()
        .map(|atom| TypeKind::Complement(atom_type(atom, clause.kind)).unwritten());
    let whole = clause
        .positive
        .is_empty()
        .then(|| TypeKind::Kind(clause.kind).unwritten());
    let all = whole.into_iter().chain(positive).chain(negative);
    all.reduce(|a, b| TypeKind::Intersection(a, b).unwritten())
        .unwrap_or_else(|| computed(Set::TOP))
}

fn atom_type(atom: &Atom, kind: Kind) -> Type {
    match atom {
        Atom::Int(n) => TypeKind::Singleton(Scalar::Int(n.clone()).into()),
        Atom::Bool(b) => TypeKind::Singleton(Value::Bool(*b)),
        Atom::String(text) => TypeKind::Singleton(Scalar::String(text.clone()).into()),
        Atom::Nil => TypeKind::Singleton(Value::Nil),
        Atom::Pair(a, b) => TypeKind::Pair(computed(*a), Family::Fixed(computed(*b))),
        Atom::Cons(head, tail) => TypeKind::Cons(computed(*head), computed(*tail)),
        Atom::Variant(tag, payload) => TypeKind::Variant(vec![(Symbol(*tag), computed(*payload))]),
        Atom::Array(item) => TypeKind::Array(computed(*item)),
        Atom::Field(key, bound) => TypeKind::Field(key.clone(), computed(*bound)),
        Atom::Record(fields) => {
            let fields = fields
                .iter()
                .map(|(label, field)| (Symbol(*label), computed(*field)))
                .collect();
            if kind == Kind::Module {
                TypeKind::Module(fields)
            } else {
                TypeKind::Record(fields)
            }
        }
        Atom::Arrow(domain, range) => TypeKind::Arrow(Arrow {
            domain: computed(*domain),
            codomain: Family::Fixed(computed(*range)),
            determinism: Determinism::Free,
        }),
    }
    .unwritten()
}
