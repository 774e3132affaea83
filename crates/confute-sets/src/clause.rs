//! One level of a set, in disjunctive normal form.

use std::sync::Arc;

use dashu_int::IBig;

use crate::bdd::Root;
use crate::kind::{Kind, Part};
use crate::meter::TooHard;
use crate::search::Path;
use crate::set::Set;
use crate::store::Sets;

/// The values of `kind` that are in every positive atom and in no negative one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Clause {
    pub kind: Kind,
    pub positive: Vec<Atom>,
    pub negative: Vec<Atom>,
}

/// What one builder of [`Sets`] makes, with the sets that it was given.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    Int(IBig),
    Bool(bool),
    String(Arc<str>),
    Pair(Set, Set),
    Variant(u32, Set),
    /// A record or a module, as the clause's kind says. Sorted by label.
    Record(Vec<(u32, Set)>),
    Nil,
    Cons(Set, Set),
    Array(Set),
    Field(Arc<str>, Set),
    Arrow(Set, Set),
}

impl Sets {
    /// As [`Sets::try_clauses`], with no work limit. A set that is not defined, or that is built
    /// from one that is not, may lack clauses.
    pub fn clauses(&mut self, set: Set) -> Vec<Clause> {
        self.meter.allow(u64::MAX);
        self.collect_clauses(set).unwrap_or_default()
    }

    /// Clauses whose union is the set. Each has a member, and they may overlap.
    ///
    /// A whole kind has no atoms. Otherwise a clause of lists has a positive atom, or `Nil` among
    /// its negative ones. The positive atoms of a variant have one tag, and if there are any, the
    /// negative ones have it too.
    pub fn try_clauses(&mut self, set: Set) -> Result<Vec<Clause>, TooHard> {
        self.begin_question();
        self.collect_clauses(set)
    }

    fn collect_clauses(&mut self, set: Set) -> Result<Vec<Clause>, TooHard> {
        let parts = self.algebra.parts(set, &mut self.meter)?;
        let all_lists =
            parts[Part::Nil as usize] == Root::ALL && parts[Part::Cons as usize] == Root::ALL;
        let mut clauses = Vec::new();
        for part in Part::ALL {
            let (kind, root) = (part.kind(), parts[part as usize]);
            let only = |atom| Clause {
                kind,
                positive: vec![atom],
                negative: Vec::new(),
            };
            let except = |negative| Clause {
                kind,
                positive: Vec::new(),
                negative,
            };
            match part {
                _ if root == Root::NONE => {}
                Part::Cons if all_lists => {}
                Part::Nil if !all_lists => clauses.push(only(Atom::Nil)),
                _ if root == Root::ALL && part != Part::Cons => clauses.push(except(Vec::new())),
                Part::Bool => {
                    clauses.push(only(Atom::Bool(!self.algebra.literals.is_cofinite(root))))
                }
                Part::Int | Part::String => {
                    let literals = self.algebra.literals.exceptions(root);
                    self.meter.spend(literals.len())?;
                    let atoms = literals.into_iter().map(|literal| match part {
                        Part::Int => Atom::Int(self.ints[literal].clone()),
                        _ => Atom::String(self.strings[literal].clone()),
                    });
                    if self.algebra.literals.is_cofinite(root) {
                        clauses.push(except(atoms.collect()));
                    } else {
                        clauses.extend(atoms.map(only));
                    }
                }
                _ => {
                    self.find_path(part, root, &mut Path::default(), &mut |sets, path| {
                        if sets
                            .search_path(part, &path.positive, &path.negative)?
                            .is_some()
                        {
                            sets.meter
                                .spend(2 + path.positive.len() + path.negative.len())?;
                            clauses.push(sets.clause(part, path));
                        }
                        Ok(None::<()>)
                    })?;
                }
            }
        }
        Ok(clauses)
    }

    fn clause(&self, part: Part, path: &Path) -> Clause {
        let atoms = |atoms: &[u32]| {
            atoms
                .iter()
                .rev()
                .map(|&atom| self.atom(part, atom))
                .collect::<Vec<_>>()
        };
        let (positive, mut negative) = (atoms(&path.positive), atoms(&path.negative));
        match positive.first() {
            Some(Atom::Variant(tag, _)) => {
                negative.retain(|atom| matches!(atom, Atom::Variant(other, _) if other == tag))
            }
            None if part == Part::Cons => negative.insert(0, Atom::Nil),
            _ => {}
        }
        Clause {
            kind: part.kind(),
            positive,
            negative,
        }
    }

    fn atom(&self, part: Part, atom: u32) -> Atom {
        use crate::constructor::Constructor::{Array, Fields, Two, Variant};
        match (part, &self.constructors[atom]) {
            (Part::Pair, &Two(first, second)) => Atom::Pair(first, second),
            (Part::Cons, &Two(head, tail)) => Atom::Cons(head, tail),
            (_, &Two(domain, range)) => Atom::Arrow(domain, range),
            (_, &Variant(tag, payload)) => Atom::Variant(tag, payload),
            (_, &Array(element)) => Atom::Array(element),
            (Part::Dict, Fields(fields)) => {
                Atom::Field(self.strings[fields[0].0].clone(), fields[0].1)
            }
            (_, Fields(fields)) => Atom::Record(fields.to_vec()),
        }
    }
}
