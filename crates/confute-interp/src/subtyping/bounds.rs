//! From a type to two sets: one inside it, and one around it.

use crate::machine::{Machine, Run, Stop};
use crate::value::{Family, Shape, Type, TypeKind, Value, same_type};
use confute_core::{Base, Determinism, RecordKind, Scalar, Symbol};
use confute_sets::{Kind, Set, Sets};
use rustc_hash::FxHashMap;

/// How many different `mu`s one type may hold. One with parameters can hold infinitely many.
const MAX_RECURSIVE_TYPES: usize = 500;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precision {
    Exact,
    /// Sets cannot express a part, such as determinism or an abstract type.
    Loose,
    /// It has a predicate or a dependency.
    HoldsCode,
}

#[derive(Clone, Copy)]
pub struct Bounds {
    pub lower: Set,
    pub upper: Set,
    pub precision: Precision,
}

impl Bounds {
    fn exactly(set: Set) -> Bounds {
        Bounds {
            lower: set,
            upper: set,
            precision: Precision::Exact,
        }
    }

    fn at_most(upper: Set, precision: Precision) -> Bounds {
        Bounds {
            lower: Set::BOTTOM,
            upper,
            precision,
        }
    }

    /// For a place in which a larger part gives a smaller whole.
    fn flipped(self) -> Bounds {
        Bounds {
            lower: self.upper,
            upper: self.lower,
            ..self
        }
    }
}

#[derive(Default)]
struct Seen {
    /// By address. The type is kept so that no other gets its address.
    types: FxHashMap<usize, (Type, Bounds)>,
    recursive: Vec<(Type, Bounds)>,
}

impl Machine<'_> {
    pub(super) fn bounds(&mut self, ty: &Type) -> Run<Bounds> {
        let bounds = self.bounds_of(ty, &mut Seen::default())?;
        Ok(if bounds.precision == Precision::Exact {
            Bounds::exactly(bounds.upper)
        } else {
            bounds
        })
    }

    fn bounds_of(&mut self, ty: &Type, seen: &mut Seen) -> Run<Bounds> {
        if let Some(known) = seen.types.get(&ty.address()) {
            return Ok(known.1);
        }
        self.spend(4)?;
        let bounds = self.nested(|machine| machine.translate(ty, seen))?;
        seen.types.insert(ty.address(), (ty.clone(), bounds));
        Ok(bounds)
    }

    /// Applies a constructor that grows with each of its parts.
    fn combine(&mut self, parts: &[Bounds], build: impl Fn(&mut Sets, &[Set]) -> Set) -> Bounds {
        let (lowers, uppers): (Vec<Set>, Vec<Set>) =
            parts.iter().map(|part| (part.lower, part.upper)).unzip();
        let precision = parts
            .iter()
            .map(|part| part.precision)
            .max()
            .unwrap_or(Precision::Exact);
        Bounds {
            lower: build(self.sets(), &lowers),
            upper: build(self.sets(), &uppers),
            precision,
        }
    }

    fn combine_types(
        &mut self,
        parts: &[&Type],
        seen: &mut Seen,
        build: impl Fn(&mut Sets, &[Set]) -> Set,
    ) -> Run<Bounds> {
        let parts = parts
            .iter()
            .map(|part| self.bounds_of(part, seen))
            .collect::<Run<Vec<_>>>()?;
        Ok(self.combine(&parts, build))
    }

    fn family_bounds(&mut self, family: &Family, seen: &mut Seen) -> Run<Bounds> {
        match family {
            Family::Fixed(ty) => self.bounds_of(ty, seen),
            Family::Dependent(_) => Ok(Bounds::at_most(Set::TOP, Precision::HoldsCode)),
        }
    }

    fn translate(&mut self, ty: &Type, seen: &mut Seen) -> Run<Bounds> {
        Ok(match &ty.kind {
            TypeKind::Base(Base::Top) => Bounds::exactly(Set::TOP),
            TypeKind::Base(Base::Type { .. }) => Bounds::exactly(self.sets().kind(Kind::Type)),
            TypeKind::Base(_) | TypeKind::Kind(_) => Bounds::exactly(
                ty.member_kind()
                    .map_or(Set::BOTTOM, |kind| self.sets().kind(kind)),
            ),
            TypeKind::Computed(set, _) => Bounds::exactly(*set),
            TypeKind::Singleton(only) => self.value_bounds(only)?,
            TypeKind::List(item) => self.combine_types(&[item], seen, |sets, x| sets.list(x[0]))?,
            TypeKind::Array(item) => {
                self.combine_types(&[item], seen, |sets, x| sets.array(x[0]))?
            }
            TypeKind::Field(key, bound) => {
                self.combine_types(&[bound], seen, |sets, x| sets.field(key, x[0]))?
            }
            TypeKind::Cons(a, b) => {
                self.combine_types(&[a, b], seen, |sets, x| sets.cons(x[0], x[1]))?
            }
            TypeKind::Union(a, b) => {
                self.combine_types(&[a, b], seen, |sets, x| sets.union(x[0], x[1]))?
            }
            TypeKind::Intersection(a, b) => {
                self.combine_types(&[a, b], seen, |sets, x| sets.intersection(x[0], x[1]))?
            }
            TypeKind::Complement(inner) => {
                let inner = self.bounds_of(inner, seen)?.flipped();
                self.combine(&[inner], |sets, x| sets.complement(x[0]))
            }
            TypeKind::Pair(first, second) => {
                let parts = [
                    self.bounds_of(first, seen)?,
                    self.family_bounds(second, seen)?,
                ];
                self.combine(&parts, |sets, x| sets.pair(x[0], x[1]))
            }
            TypeKind::Arrow(arrow) => {
                let parts = [
                    self.bounds_of(&arrow.domain, seen)?.flipped(),
                    self.family_bounds(&arrow.codomain, seen)?,
                ];
                let free = self.combine(&parts, |sets, x| sets.arrow(x[0], x[1]));
                match arrow.determinism {
                    Determinism::Free => free,
                    _ => Bounds::at_most(free.upper, free.precision.max(Precision::Loose)),
                }
            }
            TypeKind::Record(fields) => self.record_bounds(false, fields, seen)?,
            TypeKind::Module(fields) => self.record_bounds(true, fields, seen)?,
            TypeKind::Sig(env) => {
                // A member's type that reads an earlier member gets stuck on its absence.
                let (mut env, mut fields) = (env.clone(), Vec::new());
                for (label, member_type) in self.members(ty) {
                    match self.eval_type(*member_type, &env) {
                        Err(Stop::Stuck(..)) => {
                            return Ok(Bounds::at_most(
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
                let parts: Vec<&Type> = cases.iter().map(|case| &case.1).collect();
                self.combine_types(&parts, seen, |sets, payloads| {
                    cases
                        .iter()
                        .zip(payloads)
                        .fold(Set::BOTTOM, |all, (case, payload)| {
                            let case = sets.variant(case.0.0, *payload);
                            sets.union(all, case)
                        })
                })?
            }
            TypeKind::Refine { base, .. } => {
                Bounds::at_most(self.bounds_of(base, seen)?.upper, Precision::HoldsCode)
            }
            TypeKind::Mu { .. } => self.recursive_bounds(ty, seen)?,
            TypeKind::Abstract(_) => {
                Bounds::at_most(self.sets().kind(Kind::Token), Precision::Loose)
            }
            TypeKind::Variable(index) => {
                let mut members = Vec::new();
                for sample in self.witness.types.get(*index).into_iter().flatten() {
                    let member = self.build(sample, &[])?;
                    members.push(self.value_bounds(&member)?);
                }
                self.combine(&members, |sets, members| {
                    members
                        .iter()
                        .fold(Set::BOTTOM, |all, x| sets.union(all, *x))
                })
            }
        })
    }

    fn record_bounds(
        &mut self,
        module: bool,
        fields: &[(Symbol, Type)],
        seen: &mut Seen,
    ) -> Run<Bounds> {
        self.combine_types(
            &fields.iter().map(|field| &field.1).collect::<Vec<_>>(),
            seen,
            |sets, parts| {
                sets.record(
                    module,
                    &fields
                        .iter()
                        .map(|field| field.0.0)
                        .zip(parts.iter().copied())
                        .collect::<Vec<_>>(),
                )
            },
        )
    }

    fn recursive_bounds(&mut self, ty: &Type, seen: &mut Seen) -> Run<Bounds> {
        self.spend(seen.recursive.len())?;
        if let Some(known) = seen.recursive.iter().find(|known| same_type(&known.0, ty)) {
            return Ok(known.1);
        }
        if seen.recursive.len() >= MAX_RECURSIVE_TYPES {
            return Ok(Bounds::at_most(Set::TOP, Precision::Loose));
        }
        let body = self.unfold(ty)?;
        // Its precision reaches the whole type through this first visit, so later ones need not
        // know it.
        let (lower, upper) = (self.sets().declare(), self.sets().declare());
        seen.recursive.push((
            ty.clone(),
            Bounds {
                lower,
                upper,
                precision: Precision::Exact,
            },
        ));
        let body = self.bounds_of(&body, seen)?;
        self.sets().define(lower, body.lower);
        self.sets().define(upper, body.upper);
        Ok(Bounds {
            lower,
            upper,
            precision: body.precision,
        })
    }

    /// The bounds of the type that has just this value.
    fn value_bounds(&mut self, value: &Value) -> Run<Bounds> {
        let mut parts = |parts: &[&Value]| -> Run<Vec<Bounds>> {
            parts
                .iter()
                .map(|part| self.nested(|machine| machine.value_bounds(part)))
                .collect()
        };
        Ok(match value.shape() {
            Some(Shape::Pair(a, b)) => {
                let parts = parts(&[a, b])?;
                self.combine(&parts, |sets, x| sets.pair(x[0], x[1]))
            }
            Some(Shape::Cons { head, tail, .. }) => {
                let parts = parts(&[head, tail])?;
                self.combine(&parts, |sets, x| sets.cons(x[0], x[1]))
            }
            Some(Shape::Variant(tag, payload)) => {
                let parts = parts(&[payload])?;
                self.combine(&parts, |sets, x| sets.variant(tag.0, x[0]))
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
                    .map(|(field, part)| (field.0.0, part.upper))
                    .collect();
                Bounds::at_most(self.sets().record(false, &fields), Precision::Loose)
            }
            _ => match value.scalar() {
                Some(Scalar::Int(n)) => Bounds::exactly(self.sets().int(n)),
                Some(Scalar::Bool(b)) => Bounds::exactly(self.sets().boolean(b)),
                Some(Scalar::String(text)) => Bounds::exactly(self.sets().string(&text)),
                Some(Scalar::Unit) => Bounds::exactly(self.sets().kind(Kind::Unit)),
                _ if matches!(value, Value::Nil) => Bounds::exactly(self.sets().nil()),
                _ => Bounds::at_most(
                    value.kind().map_or(Set::TOP, |kind| self.sets().kind(kind)),
                    Precision::Loose,
                ),
            },
        })
    }
}
