//! The textbook algorithms: normal forms written out, every subset tried, and nothing remembered.

use std::collections::BTreeSet;

use confute_sets::{Atom, Clause, Kind, Set, Sets};

use crate::model::Type;

/// An intersection of types, each taken as it is (`true`) or negated.
type Goal = BTreeSet<(bool, Type)>;

pub struct Naive<'a> {
    definitions: &'a [Type],
    assumed: Vec<Goal>,
    fuel: u32,
}

/// `None` if it takes too long.
pub fn is_empty(definitions: &[Type], ty: &Type) -> Option<bool> {
    let mut naive = Naive {
        definitions,
        assumed: Vec::new(),
        fuel: 3000,
    };
    let empty = naive.empty([(true, ty)]);
    (naive.fuel > 0).then_some(empty)
}

impl Naive<'_> {
    fn empty<'t>(&mut self, goal: impl IntoIterator<Item = (bool, &'t Type)>) -> bool {
        let goal: Goal = goal
            .into_iter()
            .map(|(sign, ty)| (sign, ty.clone()))
            .collect();
        if self.assumed.len() > 20 {
            self.fuel = 0;
        }
        if self.assumed.contains(&goal) {
            return true;
        }
        self.assumed.push(goal.clone());
        let empty = self.expand(goal.into_iter().collect(), Goal::new());
        self.assumed.pop();
        empty
    }

    fn expand(&mut self, mut pending: Vec<(bool, Type)>, mut atoms: Goal) -> bool {
        self.fuel = self.fuel.saturating_sub(1);
        if self.fuel == 0 {
            return false;
        }
        while let Some((sign, ty)) = pending.pop() {
            match (sign, ty) {
                (true, Type::Top) => {}
                (false, Type::Top) => return true,
                (_, Type::Not(a)) => pending.push((!sign, *a)),
                (_, Type::Name(name)) => pending.push((sign, self.definitions[name].clone())),
                (_, Type::List(a)) => pending.push((
                    sign,
                    Type::Or(
                        Type::Nil.into(),
                        Type::Cons(a.clone(), Type::List(a).into()).into(),
                    ),
                )),
                (true, Type::And(a, b)) | (false, Type::Or(a, b)) => {
                    pending.extend([(sign, *a), (sign, *b)])
                }
                (true, Type::Or(a, b)) | (false, Type::And(a, b)) => {
                    return [a, b].iter().all(|arm| {
                        self.expand(
                            pending
                                .iter()
                                .cloned()
                                .chain([(sign, (**arm).clone())])
                                .collect(),
                            atoms.clone(),
                        )
                    });
                }
                atom => drop(atoms.insert(atom)),
            }
        }
        Kind::ALL.iter().all(|&kind| {
            let with_sign = |wanted| {
                atoms
                    .iter()
                    .filter(move |(sign, _)| *sign == wanted)
                    .map(|(_, ty)| ty)
            };
            if with_sign(true).any(|ty| kind_of(ty) != kind)
                || atoms.contains(&(false, Type::Kind(kind)))
            {
                return true;
            }
            let proper = |sign| {
                with_sign(sign)
                    .filter(|ty| kind_of(ty) == kind && **ty != Type::Kind(kind))
                    .collect()
            };
            let (positive, negative): (Vec<_>, Vec<_>) = (proper(true), proper(false));
            self.clause_is_empty(kind, &positive, &negative)
        })
    }

    fn clause_is_empty(&mut self, kind: Kind, positive: &[&Type], negative: &[&Type]) -> bool {
        let sides = |atoms: &[&Type]| {
            atoms
                .iter()
                .filter(|ty| ***ty != Type::Nil)
                .map(|ty| sides_of(ty))
                .collect()
        };
        let (boxes, holes): (Vec<Vec<_>>, Vec<Vec<_>>) = (sides(positive), sides(negative));
        let mut required: Vec<_> = boxes
            .iter()
            .flatten()
            .map(|(position, ty)| (*position, true, ty.clone()))
            .collect();
        match kind {
            Kind::Int | Kind::String | Kind::Bool => {
                positive.len() > 1
                    || positive.iter().any(|ty| negative.contains(ty))
                    || kind == Kind::Bool && negative.len() == 2
            }
            Kind::Variant if boxes.iter().any(|other| other[0].0 != boxes[0][0].0) => true,
            Kind::Pair | Kind::List => {
                let seconds = if kind == Kind::List {
                    Type::Kind(Kind::List)
                } else {
                    Type::Top
                };
                required.extend([(0, true, Type::Top), (1, true, seconds)]);
                (kind == Kind::Pair || !boxes.is_empty() || negative.contains(&&Type::Nil))
                    && (positive.contains(&&Type::Nil) || self.covered(required, &holes))
            }
            Kind::Array => holes.iter().any(|hole| {
                self.empty(
                    boxes
                        .iter()
                        .map(|b| (true, &b[0].1))
                        .chain([(false, &hole[0].1)]),
                )
            }),
            Kind::Function => holes.iter().any(|hole| {
                let (domain, range) = (&hole[0].1, &hole[1].1);
                self.empty(
                    boxes
                        .iter()
                        .map(|b| (false, &b[0].1))
                        .chain([(true, domain)]),
                ) && subsets(&boxes).all(|(unused, used)| {
                    self.empty(
                        unused
                            .iter()
                            .map(|b| (false, &b[0].1))
                            .chain([(true, domain)]),
                    ) || self.empty(used.iter().map(|b| (true, &b[1].1)).chain([(false, range)]))
                })
            }),
            _ => self.covered(required, &holes),
        }
    }

    /// Whether every way of leaving each hole by one of its sides is impossible.
    fn covered(&mut self, required: Vec<(u32, bool, Type)>, holes: &[Vec<(u32, Type)>]) -> bool {
        let present: BTreeSet<u32> = required
            .iter()
            .filter(|side| side.1)
            .map(|side| side.0)
            .collect();
        match holes.split_first() {
            _ if self.fuel == 0 => false,
            None => present.iter().any(|position| {
                self.empty(
                    required
                        .iter()
                        .filter(|side| side.0 == *position)
                        .map(|side| (side.1, &side.2)),
                )
            }),
            Some((hole, rest)) => hole.iter().all(|(position, ty)| {
                self.covered(
                    required
                        .iter()
                        .cloned()
                        .chain([(*position, false, ty.clone())])
                        .collect(),
                    rest,
                )
            }),
        }
    }
}

fn sides_of(atom: &Type) -> Vec<(u32, Type)> {
    match atom.clone() {
        Type::Pair(a, b) | Type::Cons(a, b) | Type::Arrow(a, b) => vec![(0, *a), (1, *b)],
        Type::Variant(tag, a) => vec![(tag, *a)],
        Type::Array(a) => vec![(0, *a)],
        // The random keys differ in length.
        Type::Field(key, a) => vec![(key.len() as u32, *a)],
        Type::Record(_, fields) => fields,
        _ => Vec::new(),
    }
}

fn kind_of(atom: &Type) -> Kind {
    match atom {
        Type::Kind(kind) => *kind,
        Type::Int(_) => Kind::Int,
        Type::Bool(_) => Kind::Bool,
        Type::String(_) => Kind::String,
        Type::Pair(..) => Kind::Pair,
        Type::Variant(..) => Kind::Variant,
        Type::Record(false, _) => Kind::Record,
        Type::Record(true, _) => Kind::Module,
        Type::Nil | Type::Cons(..) => Kind::List,
        Type::Array(_) => Kind::Array,
        Type::Field(..) => Kind::Dict,
        Type::Arrow(..) => Kind::Function,
        _ => panic!("{atom:?} is no atom"),
    }
}

/// Every way to split the items in two.
fn subsets<T>(items: &[T]) -> impl Iterator<Item = (Vec<&T>, Vec<&T>)> {
    (0..1u32 << items.len()).map(|mask| {
        let half = |bit| {
            items
                .iter()
                .enumerate()
                .filter(|(i, _)| mask >> i & 1 == bit)
                .map(|(_, item)| item)
                .collect()
        };
        (half(0), half(1))
    })
}

fn two_sides(atoms: &[Atom]) -> Vec<[Set; 2]> {
    let sides = |atom: &Atom| match *atom {
        Atom::Pair(a, b) | Atom::Arrow(a, b) => [a, b],
        _ => panic!("{atom:?} has no two sides"),
    };
    atoms.iter().map(sides).collect()
}

pub fn component(sets: &mut Sets, pairs: Set, side: usize) -> Set {
    let mut result = Set::BOTTOM;
    for Clause {
        positive, negative, ..
    } in sets.clauses(pairs)
    {
        for (left, right) in subsets(&two_sides(&negative)) {
            let sides = [(0, left), (1, right)].map(|(side, holes)| {
                let all = two_sides(&positive)
                    .iter()
                    .fold(Set::TOP, |all, atom| sets.intersection(all, atom[side]));
                holes
                    .iter()
                    .fold(all, |rest, hole| sets.difference(rest, hole[side]))
            });
            if !sets.is_empty(sides[1 - side]).unwrap() {
                result = sets.union(result, sides[side]);
            }
        }
    }
    result
}

/// For each set of arrows of each clause: the arguments that only they cover, and the results that
/// they all allow.
pub fn regions(sets: &mut Sets, functions: Set) -> Vec<(Set, Set)> {
    let mut regions = Vec::new();
    for clause in sets.clauses(functions) {
        for (unused, used) in subsets(&two_sides(&clause.positive)) {
            let arguments = unused
                .iter()
                .fold(Set::TOP, |rest, arrow| sets.difference(rest, arrow[0]));
            regions.push((
                arguments,
                used.iter()
                    .fold(Set::TOP, |all, arrow| sets.intersection(all, arrow[1])),
            ));
        }
    }
    regions
}
