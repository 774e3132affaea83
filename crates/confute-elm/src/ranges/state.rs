//! The values of one call, and what its branches have learnt about them.
//!
//! A value has an identity. So a test of a number narrows it wherever else it is held, even if the
//! test is in a helper and the number in a record.

use super::domain::{EMPTY, Part, Set, Shape};
use super::range::Range;
use super::{Analysis, Cases, Entry, Facts, Outcome, Stop, Value};
use std::rc::Rc;

/// How deep a value is searched for parts that were narrowed after it was built.
const MAX_REFRESH: usize = 4;

/// One way in which a choice can end.
pub struct Exit {
    value: Value,
    set: Set,
    learnt: Facts,
}

impl Analysis<'_> {
    pub(super) fn value(&mut self, set: Set) -> Outcome<Value> {
        if set == EMPTY {
            return Err(Stop::Unreachable);
        }
        self.values.push(Entry {
            set,
            parts: Vec::new(),
            cases: None,
        });
        Ok(Value(self.values.len() - 1))
    }

    pub(super) fn of_shape(&mut self, shape: Shape) -> Outcome<Value> {
        let set = self.domain.set(shape);
        self.value(set)
    }

    pub(super) fn build(&mut self, parts: Vec<(Part, Value)>) -> Outcome<Value> {
        let sets = parts.iter().map(|it| (it.0, self.set_of(it.1))).collect();
        let set = self.domain.of_parts(sets);
        let whole = self.value(set)?;
        self.values[whole.0].parts = parts;
        Ok(whole)
    }

    pub(super) fn boolean(&mut self, cases: Cases) -> Outcome<Value> {
        let value = self.of_shape(Shape::Bool([cases[0].is_some(), cases[1].is_some()]))?;
        self.values[value.0].cases = Some(Rc::new(cases));
        Ok(value)
    }

    pub(super) fn shape(&mut self, value: Value) -> Outcome<Shape> {
        match self.domain.open(self.values[value.0].set) {
            EMPTY => Err(Stop::Unreachable),
            set => Ok(self.domain[set].clone()),
        }
    }

    pub(super) fn range(&mut self, value: Value) -> Outcome<Range> {
        match self.shape(value)? {
            Shape::Int(range) | Shape::Float(range) => Ok(range),
            _ => Err(Stop::MayFail),
        }
    }

    pub(super) fn parts(&mut self, value: Value) -> Outcome<Rc<[(Part, Set)]>> {
        match self.shape(value)? {
            Shape::Parts(parts) => Ok(parts),
            _ => Err(Stop::MayFail),
        }
    }

    pub(super) fn cases(&mut self, value: Value) -> Outcome<Cases> {
        match (self.shape(value)?, &self.values[value.0].cases) {
            (_, Some(cases)) => Ok(Cases::clone(cases)),
            (Shape::Bool(possible), _) => Ok(possible.map(|it| it.then(Vec::new))),
            _ => Err(Stop::MayFail),
        }
    }

    pub(super) fn part(&mut self, whole: Value, part: Part) -> Outcome<Value> {
        let known = &self.values[whole.0].parts;
        if let Some((_, value)) = known.iter().find(|it| it.0 == part) {
            return Ok(*value);
        }
        let parts = self.parts(whole)?;
        let found = parts.binary_search_by_key(&part, |it| it.0);
        let value = self.value(parts[found.map_err(|_| Stop::MayFail)?].1)?;
        // The items of a list are many values, and a test of one says nothing of the next.
        if part != Part::Items {
            self.values[whole.0].parts.push((part, value));
        }
        Ok(value)
    }

    /// All that the value may be, here and now.
    pub(super) fn set_of(&mut self, value: Value) -> Set {
        self.refreshed(value, MAX_REFRESH)
    }

    fn refreshed(&mut self, value: Value, depth: usize) -> Set {
        let Entry { set, parts, .. } = &self.values[value.0];
        let (set, known) = (*set, parts.clone());
        let Shape::Parts(old) = self.domain[set].clone() else {
            return set;
        };
        if depth == 0 || known.is_empty() {
            return set;
        }
        self.domain.work += known.len();
        let mut parts = old.to_vec();
        for (part, inner) in known {
            if let Ok(at) = old.binary_search_by_key(&part, |it| it.0) {
                parts[at].1 = self.refreshed(inner, depth - 1);
            }
        }
        if *parts == *old {
            set
        } else {
            self.domain.of_parts(parts)
        }
    }

    pub(super) fn learn(&mut self, facts: &Facts) -> Outcome<()> {
        for (value, range) in facts {
            let (old, narrowed) = match self.shape(*value)? {
                Shape::Int(old) => (old, Shape::Int(old.meet(*range).whole())),
                Shape::Float(old) => (old, Shape::Float(old.meet(*range))),
                _ => return Err(Stop::MayFail),
            };
            let set = self.domain.set(narrowed);
            if set == EMPTY {
                return Err(Stop::Unreachable);
            }
            if old.meet(*range) != old {
                let before = std::mem::replace(&mut self.values[value.0].set, set);
                self.trail.push((*value, before));
            }
        }
        Ok(())
    }

    /// Runs one branch, and forgets what it has learnt. Gives nothing if it never ends.
    pub(super) fn branch(
        &mut self,
        run: impl FnOnce(&mut Self) -> Outcome<Value>,
    ) -> Outcome<Option<Exit>> {
        let mark = self.trail.len();
        let ended = run(self).map(|value| (value, self.set_of(value)));
        let mut learnt = Facts::new();
        self.domain.work += self.trail.len() - mark;
        for (value, before) in self.trail.split_off(mark).into_iter().rev() {
            if learnt.iter().all(|it| it.0 != value) {
                learnt.push((value, self.range(value)?));
            }
            self.values[value.0].set = before;
        }
        match ended {
            Ok((value, set)) => Ok(Some(Exit { value, set, learnt })),
            Err(Stop::Unreachable) => Ok(None),
            Err(stop) => Err(stop),
        }
    }

    /// The value of a choice between these branches.
    pub(super) fn merge(&mut self, exits: Vec<Exit>) -> Outcome<Value> {
        if let [only] = &exits[..] {
            self.learn(&only.learnt)?;
            return Ok(only.value);
        }
        let set = exits
            .iter()
            .fold(EMPTY, |all, exit| self.domain.join(all, exit.set));
        let is_boolean = |exit: &Exit| matches!(self.domain[exit.set], Shape::Bool(_));
        if exits.is_empty() || !exits.iter().all(is_boolean) {
            return self.value(set);
        }
        let mut merged: Cases = [None, None];
        for exit in exits {
            for (all, facts) in merged.iter_mut().zip(self.cases(exit.value)?) {
                let facts = facts.and_then(|facts| both(facts, &exit.learnt));
                *all = either(all.take(), facts);
            }
        }
        self.boolean(merged)
    }
}

/// Gives nothing if they contradict each other.
pub fn both(mut facts: Facts, more: &[(Value, Range)]) -> Option<Facts> {
    for (value, range) in more {
        match facts.iter_mut().find(|it| it.0 == *value) {
            Some(fact) => fact.1 = fact.1.meet(*range),
            None => facts.push((*value, *range)),
        }
    }
    facts.iter().all(|it| !it.1.is_empty()).then_some(facts)
}

fn either(a: Option<Facts>, b: Option<Facts>) -> Option<Facts> {
    let (Some(a), Some(b)) = (&a, &b) else {
        return a.or(b);
    };
    let common = a.iter().filter_map(|(value, range)| {
        let other = b.iter().find(|it| it.0 == *value)?;
        Some((*value, range.join(other.1)))
    });
    Some(common.collect())
}
