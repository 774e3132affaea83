//! Looking for a member of a set, one part and one path of its diagram at a time.

use std::collections::BTreeMap;

use smallvec::{SmallVec, smallvec};

use crate::bdd::{Op, Root};
use crate::kind::{Kind, Part};
use crate::meter::{TooHard, deeper};
use crate::product::Hole;
use crate::set::Set;
use crate::store::Sets;
use crate::witness::Witness;

/// The values of a part that are in all the positive atoms and in none of the negative ones.
#[derive(Clone, Default)]
pub(crate) struct Path {
    pub(crate) positive: SmallVec<[u32; 4]>,
    pub(crate) negative: SmallVec<[u32; 4]>,
}

type Found<T = Witness> = Result<Option<T>, TooHard>;

impl Sets {
    pub(crate) fn search(&mut self, set: Set) -> Found {
        let parts = self.algebra.parts(set, &mut self.meter)?;
        for part in Part::ALL {
            let root = parts[part as usize];
            if root == Root::NONE {
                continue;
            }
            if part.has_literals() {
                return Ok(Some(Witness::Plain(part, root)));
            }
            let mut visit = |sets: &mut Sets, path: &Path| {
                sets.search_path(part, &path.positive, &path.negative)
            };
            if let Some(witness) = self.find_path(part, root, &mut Path::default(), &mut visit)? {
                return Ok(Some(witness));
            }
        }
        Ok(None)
    }

    /// Visits the paths of a diagram until `visit` finds something. It may skip paths that have no
    /// member.
    pub(crate) fn find_path<T>(
        &mut self,
        part: Part,
        root: Root,
        path: &mut Path,
        visit: &mut impl FnMut(&mut Sets, &Path) -> Found<T>,
    ) -> Found<T> {
        let Some(node) = self.algebra.diagrams.node(root) else {
            return if root == Root::ALL {
                visit(self, path)
            } else {
                Ok(None)
            };
        };
        self.meter.spend(1)?;
        deeper(|| {
            // The oldest atoms go first, as the base case of a recursive type tends to be written
            // first.
            if let Some(found) = self.find_path(part, node.either, path, visit)? {
                return Ok(Some(found));
            }
            path.negative.push(node.atom);
            let found = self.find_path(part, node.outside, path, visit)?;
            path.negative.pop();
            if found.is_some() {
                return Ok(found);
            }
            path.positive.push(node.atom);
            let dead = self.is_dead_end(part, node.inside, &path.positive)?;
            let found = if dead {
                None
            } else {
                self.find_path(part, node.inside, path, visit)?
            };
            path.positive.pop();
            Ok(found)
        })
    }

    /// Whether positive atoms clash before a fork. This keeps an intersection of unions from being
    /// multiplied out.
    fn is_dead_end(&mut self, part: Part, rest: Root, positive: &[u32]) -> Result<bool, TooHard> {
        let forks = self.algebra.diagrams.node(rest).is_some_and(|node| {
            [node.inside, node.either, node.outside]
                .into_iter()
                .filter(|&branch| branch != Root::NONE)
                .count()
                > 1
        });
        Ok(forks && positive.len() > 1 && self.search_path(part, positive, &[])?.is_none())
    }

    pub(crate) fn search_path(&mut self, part: Part, positive: &[u32], negative: &[u32]) -> Found {
        self.meter
            .spend(1 + (positive.len() + negative.len()) / 2)?;
        match part {
            Part::Pair => Ok(self
                .search_two(Set::TOP, positive, negative)?
                .map(|(a, b)| Witness::Pair(a, b))),
            Part::Cons => {
                let lists = self.kind(Kind::List);
                Ok(self
                    .search_two(lists, positive, negative)?
                    .map(|(head, tail)| Witness::Cons(head, tail)))
            }
            Part::Variant => self.search_variant(positive, negative),
            Part::Array => self.search_array(positive, negative),
            Part::Record | Part::Module | Part::Dict => {
                self.search_fields(part, positive, negative)
            }
            Part::Function => self.search_function(positive, negative),
            _ => Ok(Some(Witness::Plain(part, Root::ALL))),
        }
    }

    /// The intersection of atoms of two sets, side by side.
    pub(crate) fn meet_two(
        &mut self,
        mut sides: [Set; 2],
        atoms: &[u32],
    ) -> Result<[Set; 2], TooHard> {
        for &atom in atoms {
            let (first, second) = self.constructors[atom].two();
            sides = [
                self.combine(Op::Intersection, sides[0], first)?,
                self.combine(Op::Intersection, sides[1], second)?,
            ];
        }
        Ok(sides)
    }

    fn search_two(
        &mut self,
        seconds: Set,
        positive: &[u32],
        negative: &[u32],
    ) -> Found<(Set, Set)> {
        let mut sides = self.meet_two([Set::TOP, seconds], positive)?;
        let holes = negative.iter().map(|&atom| self.constructors[atom].two());
        let holes: Vec<Hole> = holes
            .map(|(first, second)| smallvec![(0, first), (1, second)])
            .collect();
        Ok(self
            .avoid(&mut sides, &holes)?
            .then_some((sides[0], sides[1])))
    }

    fn search_variant(&mut self, positive: &[u32], negative: &[u32]) -> Found {
        let Some(&first) = positive.first() else {
            let mut taken: Vec<u32> = negative
                .iter()
                .map(|&atom| self.constructors[atom].variant().0)
                .collect();
            taken.sort_unstable();
            let fresh = taken
                .into_iter()
                .fold(0, |fresh, tag| fresh + u32::from(tag == fresh));
            return Ok(Some(Witness::Variant(fresh, None)));
        };
        let tag = self.constructors[first].variant().0;
        if positive
            .iter()
            .any(|&atom| self.constructors[atom].variant().0 != tag)
        {
            return Ok(None);
        }
        let mut payload = Set::TOP;
        for (op, atoms) in [(Op::Intersection, positive), (Op::Difference, negative)] {
            for &atom in atoms {
                let (other_tag, other) = self.constructors[atom].variant();
                if other_tag == tag {
                    payload = self.combine(op, payload, other)?;
                }
            }
        }
        Ok(self
            .inhabited(payload)?
            .then_some(Witness::Variant(tag, Some(payload))))
    }

    /// An array leaves each negative atom by an element of its own.
    fn search_array(&mut self, positive: &[u32], negative: &[u32]) -> Found {
        let mut allowed = Set::TOP;
        for &atom in positive {
            allowed = self.combine(Op::Intersection, allowed, self.constructors[atom].element())?;
        }
        let mut elements = Vec::new();
        for &atom in negative {
            let stray = self.combine(Op::Difference, allowed, self.constructors[atom].element())?;
            if !self.inhabited(stray)? {
                return Ok(None);
            }
            elements.push(stray);
        }
        Ok(Some(Witness::Array(elements.into())))
    }

    fn search_fields(&mut self, part: Part, positive: &[u32], negative: &[u32]) -> Found {
        let mut required = BTreeMap::new();
        for &atom in positive {
            for &(label, set) in self.constructors[atom].clone().fields() {
                self.meter.spend(1)?;
                let field = required.entry(label).or_insert(Set::TOP);
                *field = self.combine(Op::Intersection, *field, set)?;
            }
        }
        let (labels, mut sides): (Vec<u32>, Vec<Set>) = required.into_iter().unzip();
        // The witness has only the required fields, so it is outside every atom that asks for
        // another.
        let mut holes: Vec<Hole> = Vec::new();
        for &atom in negative {
            let fields = self.constructors[atom].fields();
            self.meter.spend(fields.len() / 2)?;
            let hole = fields
                .iter()
                .map(|(label, set)| Some((labels.binary_search(label).ok()?, *set)));
            holes.extend(hole.collect::<Option<Hole>>());
        }
        Ok(self
            .avoid(&mut sides, &holes)?
            .then(|| Witness::Fields(part, labels.into_iter().zip(sides).collect())))
    }

    /// A function leaves each negative arrow by a call of its own, which the positive arrows must
    /// allow.
    fn search_function(&mut self, positive: &[u32], negative: &[u32]) -> Found {
        if negative.is_empty() {
            return Ok(Some(Witness::Function(Box::default())));
        }
        let safe = self.joined_domains(positive)?;
        let forbidden = self.forbidden_calls(positive)?;
        let holes: Vec<Hole> = forbidden
            .iter()
            .map(|&(from, to)| smallvec![(0, from), (1, to)])
            .collect();
        let mut calls = Vec::new();
        for &atom in negative {
            let (call, assumed) =
                self.noting_assumptions(|sets| sets.search_call(atom, safe, &holes));
            match call? {
                Some(call) => calls.push(call),
                None if assumed && self.is_complemented(atom)? => return Err(TooHard),
                None => return Ok(None),
            }
        }
        Ok(Some(Witness::Function(calls.into())))
    }

    /// A call that breaks an arrow, does not fail on a `safe` argument, and is in no hole.
    fn search_call(&mut self, arrow: u32, safe: Set, holes: &[Hole]) -> Found<(Set, Option<Set>)> {
        let (domain, range) = self.constructors[arrow].two();
        let may_fail = self.combine(Op::Difference, domain, safe)?;
        if self.inhabited(may_fail)? {
            return Ok(Some((may_fail, None)));
        }
        let mut call = [domain, self.combine(Op::Difference, Set::TOP, range)?];
        Ok(self
            .avoid(&mut call, holes)?
            .then_some((call[0], Some(call[1]))))
    }

    /// The arguments on which a function in all these arrows cannot fail.
    pub(crate) fn joined_domains(&mut self, arrows: &[u32]) -> Result<Set, TooHard> {
        // A path lists its newest atom first, and a diagram grows most cheaply from its oldest.
        let mut arrows = arrows.iter().rev();
        arrows.try_fold(Set::BOTTOM, |all, &atom| {
            self.combine(Op::Union, all, self.constructors[atom].two().0)
        })
    }

    /// For each arrow, the arguments and the results that it rules out together.
    pub(crate) fn forbidden_calls(&mut self, arrows: &[u32]) -> Result<Vec<(Set, Set)>, TooHard> {
        let forbid = |&atom: &u32| {
            let (domain, range) = self.constructors[atom].two();
            Ok((domain, self.combine(Op::Difference, Set::TOP, range)?))
        };
        arrows.iter().rev().map(forbid).collect()
    }
}
