//! What a path knows of its generated values.

use crate::data::{Cell, Fact, Form, Lineage, List, Seed, Source, Ty, Value};
use crate::machine::Machine;
use confute_core::Base;

impl<'a> Machine<'a> {
    pub fn cell(&mut self, seed: &Seed<'a>) -> Cell<'a> {
        self.path_uses += 1;
        let untouched = || Cell {
            known: seed.facts,
            pending: seed.facts,
            ..Cell::default()
        };
        self.state
            .cells
            .get(seed.id)
            .copied()
            .unwrap_or_else(untouched)
    }

    pub fn set_cell(&mut self, seed: &Seed<'a>, cell: Cell<'a>) {
        self.path_uses += 1;
        self.charge(2);
        self.state.cells.set(seed.id, cell, self.arena);
    }

    pub fn update_cell(
        &mut self,
        seed: &Seed<'a>,
        change: impl FnOnce(&mut Cell<'a>, &'a bumpalo::Bump),
    ) {
        let mut cell = self.cell(seed);
        change(&mut cell, self.arena);
        self.set_cell(seed, cell);
    }

    /// The value, or the lazy value that it is on this path and that has not been looked at.
    #[inline]
    pub fn resolve(&mut self, mut value: Value<'a>) -> Value<'a> {
        while let Value::Lazy(seed) = value {
            self.path_uses += 1;
            let Some(bound) = self.state.cells.get(seed.id).and_then(|cell| cell.value) else {
                break;
            };
            value = bound;
        }
        value
    }

    /// The types that a lazy value is known to be in, whether or not it has been looked at.
    pub fn known_facts(&mut self, mut value: Value<'a>) -> Vec<Fact<'a>> {
        let mut facts = Vec::new();
        while let Value::Lazy(seed) = value {
            let cell = self.cell(seed);
            facts.extend(cell.known.iter());
            value = cell.value.unwrap_or(Value::Unit);
        }
        facts
    }

    /// A seed that only keys a cell.
    pub fn bare_seed(&mut self, ty: Ty<'a>, lineage: Lineage, source: Source<'a>) -> &'a Seed<'a> {
        self.path_uses += 1;
        let id = self.next_id();
        self.alloc(Seed {
            id,
            ty,
            facts: List::EMPTY,
            lineage,
            source,
        })
    }

    /// Some member of `ty`, of which nothing else is known yet.
    pub fn spawn(&mut self, ty: Ty<'a>, lineage: Lineage) -> &'a Seed<'a> {
        self.path_uses += 1;
        let (id, fact) = (
            self.next_id(),
            Fact {
                ty,
                sealed: lineage.sealed,
            },
        );
        let is_plain = shapes_directly(ty);
        let facts = if is_plain {
            List::EMPTY.with(fact, self.arena)
        } else {
            List::EMPTY
        };
        let seed = self.alloc(Seed {
            id,
            ty,
            facts,
            lineage,
            source: Source::Fresh,
        });
        if !is_plain {
            let mut cell = Cell::default();
            self.learn(&mut cell, fact);
            self.set_cell(seed, cell);
        }
        self.state.open.push(seed, self.arena);
        seed
    }

    /// Adds a fact, and those that it is made of.
    pub(super) fn learn(&mut self, cell: &mut Cell<'a>, fact: Fact<'a>) {
        let mut facts = smallvec::SmallVec::<[Fact<'a>; 4]>::from_slice(&[fact]);
        let mut refinements = smallvec::SmallVec::<[Fact<'a>; 4]>::new();
        while let Some(fact) = facts.pop() {
            self.charge(1);
            if cell
                .known
                .iter()
                .take(64)
                .any(|known| std::ptr::eq(known.ty, fact.ty))
            {
                continue;
            }
            cell.known.push(fact, self.arena);
            match fact.ty.form {
                Form::Refine(base, _) => {
                    refinements.push(fact);
                    facts.push(Fact { ty: base, ..fact });
                }
                // An intersection shows what either side declares.
                Form::Intersection(a, b) => {
                    facts.extend([b, a].map(|ty| Fact { ty, sealed: false }))
                }
                Form::Complement(inner) => cell.excluded.push(inner, self.arena),
                Form::Base(Base::Top) | Form::Variable(..) | Form::Kind(_) => {}
                _ => cell.pending.push(fact, self.arena),
            }
        }
        refinements
            .into_iter()
            .rev()
            .for_each(|fact| cell.unmet.push(fact, self.arena));
    }

    /// Whether the cell says that its value is in `ty`, or that it is not.
    pub fn recorded(&mut self, cell: &Cell<'a>, ty: Ty<'a>) -> Option<bool> {
        if cell.known.iter().any(|fact| self.alike_types(fact.ty, ty)) {
            return Some(true);
        }
        cell.excluded
            .iter()
            .any(|excluded| self.alike_types(excluded, ty))
            .then_some(false)
    }

    /// Whether the cell says that its value is in a type, and that it is not.
    pub fn is_contradictory(&mut self, cell: &Cell<'a>) -> bool {
        let whole = cell.excluded.iter().fold(cell.kinds(), |kinds, ty| {
            kinds - super::profile::whole_kinds(ty.form)
        });
        whole.is_empty()
            || cell
                .excluded
                .iter()
                .any(|ty| cell.known.iter().any(|fact| self.alike_types(fact.ty, ty)))
    }
}

fn shapes_directly(ty: Ty) -> bool {
    use Form::*;
    !matches!(
        ty.form,
        Refine(..)
            | Intersection(..)
            | Complement(_)
            | Variable(..)
            | Kind(_)
            | Base(confute_core::Base::Top)
    )
}
