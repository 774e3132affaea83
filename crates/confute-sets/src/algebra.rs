//! Union, intersection and difference of sets, and the sets that are not worked out yet.

use rustc_hash::FxHashMap;

use crate::bdd::{Diagrams, Op, Root};
use crate::interner::Interner;
use crate::kind::Part;
use crate::literals::Literals;
use crate::meter::{Meter, TooHard, deeper};
use crate::set::Set;

/// The members of a set in each [`Part`].
pub(crate) type Parts = [Root; Part::ALL.len()];

#[derive(Clone, Copy)]
enum Entry {
    /// A normal set: the number of its parts.
    Normal(u32),
    Declared,
    /// The same as another set.
    Alias(Set),
    /// An operation that waits for a definition, or for a question that is worth its cost.
    Deferred(Op, Set, Set),
    /// Being normalised, so that meeting it again means a cycle under no constructor.
    Open,
}

#[derive(Clone)]
pub(crate) struct Algebra {
    pub(crate) diagrams: Diagrams,
    pub(crate) literals: Literals,
    entries: Vec<Entry>,
    parts: Interner<Parts>,
    /// The set for each number in `parts`.
    normal: Vec<Set>,
    results: FxHashMap<(Op, Set, Set), Set>,
    deferred: FxHashMap<(Op, Set, Set), Set>,
}

impl Default for Algebra {
    fn default() -> Algebra {
        let mut algebra = Algebra {
            diagrams: Diagrams::default(),
            literals: Literals::default(),
            entries: Vec::new(),
            parts: Interner::default(),
            normal: Vec::new(),
            results: FxHashMap::default(),
            deferred: FxHashMap::default(),
        };
        // These become `Set::BOTTOM` and `Set::TOP`.
        algebra.with_parts([Root::NONE; _]);
        algebra.with_parts([Root::ALL; _]);
        algebra
    }
}

impl Algebra {
    pub(crate) fn with_parts(&mut self, parts: Parts) -> Set {
        let number = self.parts.intern(parts);
        if number as usize == self.normal.len() {
            let set = self.push(Entry::Normal(number));
            self.normal.push(set);
        }
        self.normal[number as usize]
    }

    pub(crate) fn with_part(&mut self, part: Part, root: Root) -> Set {
        let mut parts = [Root::NONE; _];
        parts[part as usize] = root;
        self.with_parts(parts)
    }

    pub(crate) fn declare(&mut self) -> Set {
        self.push(Entry::Declared)
    }

    pub(crate) fn define(&mut self, declared: Set, body: Set) {
        assert!(
            matches!(self.entries[declared.index()], Entry::Declared),
            "a declared set is defined once"
        );
        self.entries[declared.index()] = Entry::Alias(self.known(body).unwrap_or(body));
    }

    /// Never fails: an operation that cannot be done now is left for the first question that needs
    /// it.
    pub(crate) fn combine_or_defer(&mut self, op: Op, a: Set, b: Set, meter: &mut Meter) -> Set {
        if let Some(result) = op.shortcut(a, b, Set::BOTTOM, Set::TOP) {
            return result;
        }
        let key = op.key(a, b);
        if let Some(&result) = self.deferred.get(&key) {
            return result;
        }
        if let (Some(a), Some(b)) = (self.known(a), self.known(b))
            && let Ok(result) = self.combine(op, a, b, meter)
        {
            return result;
        }
        let result = self.push(Entry::Deferred(op, a, b));
        self.deferred.insert(key, result);
        result
    }

    /// The result is normal.
    pub(crate) fn combine(
        &mut self,
        op: Op,
        a: Set,
        b: Set,
        meter: &mut Meter,
    ) -> Result<Set, TooHard> {
        let (a, b) = (self.normalise(a, meter)?, self.normalise(b, meter)?);
        if let Some(result) = op.shortcut(a, b, Set::BOTTOM, Set::TOP) {
            return Ok(result);
        }
        let key = op.key(a, b);
        if let Some(&result) = self.results.get(&key) {
            return Ok(result);
        }
        meter.spend(3)?;
        let (mut parts, others) = (self.parts(a, meter)?, self.parts(b, meter)?);
        for part in Part::ALL {
            let (x, y) = (parts[part as usize], others[part as usize]);
            parts[part as usize] = match op.shortcut(x, y, Root::NONE, Root::ALL) {
                Some(root) => root,
                None if part.has_literals() => self.literals.combine(op, x, y, meter)?,
                None => self.diagrams.combine(op, x, y, meter)?,
            };
        }
        let result = self.with_parts(parts);
        self.results.insert(key, result);
        Ok(result)
    }

    pub(crate) fn parts(&mut self, set: Set, meter: &mut Meter) -> Result<Parts, TooHard> {
        let set = self.normalise(set, meter)?;
        match self.entries[set.index()] {
            Entry::Normal(number) => Ok(self.parts[number]),
            _ => unreachable!("the set was just normalised"),
        }
    }

    /// The normal set with the same members.
    #[inline]
    pub(crate) fn normalise(&mut self, set: Set, meter: &mut Meter) -> Result<Set, TooHard> {
        match self.known(set) {
            Some(normal) => Ok(normal),
            None => self.work_out(set, meter),
        }
    }

    fn work_out(&mut self, set: Set, meter: &mut Meter) -> Result<Set, TooHard> {
        meter.spend(1)?;
        let entry = std::mem::replace(&mut self.entries[set.index()], Entry::Open);
        let result = deeper(|| match entry {
            Entry::Normal(_) => unreachable!("a normal set is known"),
            Entry::Alias(other) => self.normalise(other, meter),
            Entry::Deferred(op, a, b) => self.combine(op, a, b, meter),
            Entry::Declared | Entry::Open => Err(TooHard),
        });
        self.entries[set.index()] = result.map_or(entry, Entry::Alias);
        result
    }

    /// The normal set with the same members, if it takes no work to find.
    fn known(&self, set: Set) -> Option<Set> {
        match self.entries[set.index()] {
            Entry::Normal(_) => Some(set),
            Entry::Alias(other) if matches!(self.entries[other.index()], Entry::Normal(_)) => {
                Some(other)
            }
            _ => None,
        }
    }

    fn push(&mut self, entry: Entry) -> Set {
        self.entries.push(entry);
        Set(self.entries.len() as u32 - 1)
    }
}
