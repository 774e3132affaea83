//! What a path knows of its generated values.

use crate::data::{Constraints, Fact, Form, List, Provenance, Source, SymbolicVar, Ty, Value};
use crate::machine::Machine;
use confute_core::Base;

impl<'a> Machine<'a> {
    pub fn constraints(&mut self, var: &SymbolicVar<'a>) -> Constraints<'a> {
        let untouched = || Constraints {
            known: var.facts,
            pending: var.facts,
            ..Constraints::default()
        };
        self.state
            .path
            .vars
            .get(var.id)
            .copied()
            .unwrap_or_else(untouched)
    }

    pub(crate) fn set_constraints(&mut self, var: &SymbolicVar<'a>, constraints: Constraints<'a>) {
        self.charge(2);
        self.state.path.vars.set(var.id, constraints, self.arena);
    }

    pub fn update_constraints(
        &mut self,
        var: &SymbolicVar<'a>,
        change: impl FnOnce(&mut Constraints<'a>, &'a bumpalo::Bump),
    ) {
        let mut constraints = self.constraints(var);
        change(&mut constraints, self.arena);
        self.set_constraints(var, constraints);
    }

    /// The value, or the lazy value that it is on this path and that has not been looked at.
    #[inline]
    pub fn resolve(&mut self, mut value: Value<'a>) -> Value<'a> {
        while let Value::Lazy(var) = value {
            let Some(bound) = self
                .state
                .path
                .vars
                .get(var.id)
                .and_then(|constraints| constraints.value)
            else {
                break;
            };
            value = bound;
        }
        value
    }

    /// The types that a lazy value is known to be in, whether or not it has been looked at.
    pub fn known_facts(&mut self, mut value: Value<'a>) -> Vec<Fact<'a>> {
        let mut facts = Vec::new();
        while let Value::Lazy(var) = value {
            let constraints = self.constraints(var);
            facts.extend(constraints.known.iter());
            value = constraints.value.unwrap_or(Value::Unit);
        }
        facts
    }

    /// A variable that only names some constraints.
    pub(crate) fn bare_var(
        &mut self,
        ty: Ty<'a>,
        provenance: Provenance,
        source: Source<'a>,
    ) -> &'a SymbolicVar<'a> {
        let id = self.fresh_id();
        self.alloc(SymbolicVar {
            id,
            ty,
            facts: List::EMPTY,
            provenance,
            source,
        })
    }

    /// Some member of `ty`, of which nothing else is known yet.
    pub(crate) fn new_var(&mut self, ty: Ty<'a>, provenance: Provenance) -> &'a SymbolicVar<'a> {
        let (id, fact) = (
            self.fresh_id(),
            Fact {
                ty,
                sealed: provenance.sealed,
            },
        );
        let is_plain = shapes_directly(ty);
        let facts = if is_plain {
            List::EMPTY.with(fact, self.arena)
        } else {
            List::EMPTY
        };
        let var = self.alloc(SymbolicVar {
            id,
            ty,
            facts,
            provenance,
            source: Source::Fresh,
        });
        if !is_plain {
            let mut constraints = Constraints::default();
            self.learn(&mut constraints, fact);
            self.set_constraints(var, constraints);
        }
        self.state.path.open.push(var, self.arena);
        var
    }

    /// Adds a fact, and those that it is made of.
    pub(crate) fn learn(&mut self, constraints: &mut Constraints<'a>, fact: Fact<'a>) {
        let mut facts = smallvec::SmallVec::<[Fact<'a>; 4]>::from_slice(&[fact]);
        let mut refinements = smallvec::SmallVec::<[Fact<'a>; 4]>::new();
        while let Some(fact) = facts.pop() {
            self.charge(1);
            if constraints
                .known
                .iter()
                .take(64)
                .any(|known| std::ptr::eq(known.ty, fact.ty))
            {
                continue;
            }
            constraints.known.push(fact, self.arena);
            match fact.ty.form {
                Form::Refine(base, _) => {
                    refinements.push(fact);
                    facts.push(Fact { ty: base, ..fact });
                }
                // An intersection shows what either side declares.
                Form::Intersection(a, b) => {
                    facts.extend([b, a].map(|ty| Fact { ty, sealed: false }))
                }
                Form::Equivalent(ty) => facts.push(Fact { ty, sealed: false }),
                Form::Complement(inner) => constraints.excluded.push(inner, self.arena),
                Form::Base(Base::Top) | Form::Variable(..) | Form::Kind(_) => {}
                _ => constraints.pending.push(fact, self.arena),
            }
        }
        refinements
            .into_iter()
            .rev()
            .for_each(|fact| constraints.unrun.push(fact, self.arena));
    }

    /// Whether the constraints say that their value is in a type, and that it is not.
    pub(crate) fn is_contradictory(&mut self, constraints: &Constraints<'a>) -> bool {
        let whole = constraints
            .excluded
            .iter()
            .fold(constraints.kinds(), |kinds, ty| {
                kinds - crate::data::whole_kinds(ty.form)
            });
        whole.is_empty()
            || constraints.excluded.iter().any(|ty| {
                constraints
                    .known
                    .iter()
                    .any(|fact| self.alike_types(fact.ty, ty))
            })
    }
}

fn shapes_directly(ty: Ty) -> bool {
    use Form::*;
    !matches!(
        ty.form,
        Refine(..)
            | Intersection(..)
            | Complement(_)
            | Equivalent(_)
            | Variable(..)
            | Kind(_)
            | Base(confute_core::Base::Top)
    )
}
