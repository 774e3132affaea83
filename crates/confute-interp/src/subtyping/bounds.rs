//! Walks a type, to approximate it by sets.

use crate::machine::{Machine, Run, Stop};
use crate::value::{Family, Shape, Type, TypeKind, Value, same_type};
use confute_core::{Base, Determinism, RecordKind, Scalar, Symbol};
use confute_sets::{Approximation, Former, Kind, Precision, Set};
use rustc_hash::FxHashMap;

/// How many different `mu`s one type may hold. One with parameters can hold infinitely many.
const MAX_RECURSIVE_TYPES: usize = 500;

#[derive(Default)]
struct Seen {
    /// By address. The type is kept so that no other gets its address.
    types: FxHashMap<usize, (Type, Approximation)>,
    recursive: Vec<(Type, Approximation)>,
}

impl Machine<'_> {
    pub(super) fn bounds(&mut self, ty: &Type) -> Run<Approximation> {
        let bounds = self.bounds_of(ty, &mut Seen::default())?;
        Ok(if bounds.precision == Precision::Exact {
            Approximation::exactly(bounds.over)
        } else {
            bounds
        })
    }

    fn bounds_of(&mut self, ty: &Type, seen: &mut Seen) -> Run<Approximation> {
        if let Some(known) = seen.types.get(&ty.address()) {
            return Ok(known.1);
        }
        self.spend(4)?;
        let bounds = self.nested(|machine| machine.translate(ty, seen))?;
        seen.types.insert(ty.address(), (ty.clone(), bounds));
        Ok(bounds)
    }

    fn family_bounds(&mut self, family: &Family, seen: &mut Seen) -> Run<Approximation> {
        match family {
            Family::Fixed(ty) => self.bounds_of(ty, seen),
            Family::Dependent(_) => Ok(Approximation::DEPENDENT),
        }
    }

    fn translate(&mut self, ty: &Type, seen: &mut Seen) -> Run<Approximation> {
        Ok(match &ty.kind {
            TypeKind::Base(Base::Top) => Approximation::exactly(Set::TOP),
            TypeKind::Base(Base::Type { .. }) => {
                Approximation::exactly(self.sets().kind(Kind::Type))
            }
            TypeKind::Base(_) | TypeKind::Kind(_) => Approximation::exactly(
                ty.member_kind()
                    .map_or(Set::BOTTOM, |kind| self.sets().kind(kind)),
            ),
            TypeKind::Computed(set, _) => Approximation::exactly(*set),
            TypeKind::Singleton(only) => self.value_bounds(only)?,
            TypeKind::List(item) => {
                let item = self.bounds_of(item, seen)?;
                self.sets().approximate(Former::List(item))
            }
            TypeKind::Array(item) => {
                let item = self.bounds_of(item, seen)?;
                self.sets().approximate(Former::Array(item))
            }
            TypeKind::Field(key, bound) => {
                let bound = self.bounds_of(bound, seen)?;
                self.sets().approximate(Former::Field(key, bound))
            }
            TypeKind::Cons(a, b) => {
                let cons = Former::Cons(self.bounds_of(a, seen)?, self.bounds_of(b, seen)?);
                self.sets().approximate(cons)
            }
            TypeKind::Union(a, b) => {
                let arms = [self.bounds_of(a, seen)?, self.bounds_of(b, seen)?];
                self.sets().approximate(Former::Union(&arms))
            }
            TypeKind::Intersection(a, b) => {
                let sides = [self.bounds_of(a, seen)?, self.bounds_of(b, seen)?];
                self.sets().approximate(Former::Intersection(&sides))
            }
            TypeKind::Complement(inner) => {
                let inner = self.bounds_of(inner, seen)?;
                self.sets().approximate(Former::Complement(inner))
            }
            TypeKind::Pair(a, b) => {
                let pair = Former::Pair(self.bounds_of(a, seen)?, self.family_bounds(b, seen)?);
                self.sets().approximate(pair)
            }
            TypeKind::Arrow(arrow) => {
                let arrow = Former::Arrow {
                    domain: self.bounds_of(&arrow.domain, seen)?,
                    codomain: self.family_bounds(&arrow.codomain, seen)?,
                    is_deterministic: arrow.determinism != Determinism::Free,
                };
                self.sets().approximate(arrow)
            }
            TypeKind::Record(fields) => self.record_bounds(false, fields, seen)?,
            TypeKind::Module(fields) => self.record_bounds(true, fields, seen)?,
            TypeKind::Sig(env) => {
                // A member's type that reads an earlier member gets stuck on its absence.
                let (mut env, mut fields) = (env.clone(), Vec::new());
                for (label, member_type) in self.members(ty) {
                    match self.eval_type(*member_type, &env) {
                        Err(Stop::Stuck(..)) => {
                            return Ok(Approximation::at_most(
                                self.sets().kind(Kind::Module),
                                Precision::HoldsCode,
                            ));
                        }
                        member => fields.push((*label, member?)),
                    }
                    env = env.with(Value::Absent);
                }
                self.record_bounds(true, &fields, seen)?
            }
            TypeKind::Variant(cases) => {
                let cases = self.labelled_bounds(cases, seen)?;
                self.sets().approximate(Former::Variant(&cases))
            }
            TypeKind::Refine { base, .. } => {
                let base = self.bounds_of(base, seen)?;
                self.sets().approximate(Former::Refinement(base))
            }
            TypeKind::Mu { .. } => self.recursive_bounds(ty, seen)?,
            TypeKind::Abstract(_) => {
                Approximation::at_most(self.sets().kind(Kind::Token), Precision::Loose)
            }
            TypeKind::Variable(index) => {
                let mut members = Vec::new();
                for sample in self.witness.types.get(*index).into_iter().flatten() {
                    let member = self.build(sample, &[])?;
                    members.push(self.value_bounds(&member)?);
                }
                self.sets().approximate(Former::Union(&members))
            }
        })
    }

    fn labelled_bounds(
        &mut self,
        parts: &[(Symbol, Type)],
        seen: &mut Seen,
    ) -> Run<Vec<(u32, Approximation)>> {
        parts
            .iter()
            .map(|(label, ty)| Ok((label.0, self.bounds_of(ty, seen)?)))
            .collect()
    }

    fn record_bounds(
        &mut self,
        is_module: bool,
        fields: &[(Symbol, Type)],
        seen: &mut Seen,
    ) -> Run<Approximation> {
        let fields = &self.labelled_bounds(fields, seen)?;
        Ok(self
            .sets()
            .approximate(Former::Record { is_module, fields }))
    }

    fn recursive_bounds(&mut self, ty: &Type, seen: &mut Seen) -> Run<Approximation> {
        self.spend(seen.recursive.len())?;
        if let Some(known) = seen.recursive.iter().find(|known| same_type(&known.0, ty)) {
            return Ok(known.1);
        }
        if seen.recursive.len() >= MAX_RECURSIVE_TYPES {
            return Ok(Approximation::UNKNOWN);
        }
        let body = self.unfold(ty)?;
        let declared = self.sets().declare_approximation();
        seen.recursive.push((ty.clone(), declared));
        let body = self.bounds_of(&body, seen)?;
        Ok(self.sets().define_approximation(declared, body))
    }

    /// The bounds of the type that has just this value.
    fn value_bounds(&mut self, value: &Value) -> Run<Approximation> {
        let mut parts = |parts: &[&Value]| -> Run<Vec<Approximation>> {
            parts
                .iter()
                .map(|part| self.nested(|machine| machine.value_bounds(part)))
                .collect()
        };
        Ok(match value.shape() {
            Some(Shape::Pair(a, b)) => {
                let parts = parts(&[a, b])?;
                self.sets().approximate(Former::Pair(parts[0], parts[1]))
            }
            Some(Shape::Cons { head, tail, .. }) => {
                let parts = parts(&[head, tail])?;
                self.sets().approximate(Former::Cons(parts[0], parts[1]))
            }
            Some(Shape::Variant(tag, payload)) => {
                let parts = parts(&[payload])?;
                self.sets()
                    .approximate(Former::Variant(&[(tag.0, parts[0])]))
            }
            Some(Shape::Record(record)) if record.kind == RecordKind::Record => {
                let parts = parts(
                    &record
                        .fields
                        .iter()
                        .map(|field| &field.1)
                        .collect::<Vec<_>>(),
                )?;
                let fields: Vec<_> = record
                    .fields
                    .iter()
                    .zip(parts)
                    .map(|(field, part)| (field.0.0, part.over))
                    .collect();
                Approximation::at_most(self.sets().record(false, &fields), Precision::Loose)
            }
            _ => match value.scalar() {
                Some(Scalar::Int(n)) => Approximation::exactly(self.sets().int(n)),
                Some(Scalar::Bool(b)) => Approximation::exactly(self.sets().boolean(b)),
                Some(Scalar::String(text)) => Approximation::exactly(self.sets().string(&text)),
                Some(Scalar::Unit) => Approximation::exactly(self.sets().kind(Kind::Unit)),
                _ if matches!(value, Value::Nil) => Approximation::exactly(self.sets().nil()),
                _ => Approximation::at_most(
                    value.kind().map_or(Set::TOP, |kind| self.sets().kind(kind)),
                    Precision::Loose,
                ),
            },
        })
    }
}
