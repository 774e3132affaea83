//! The constraints of one path, indexed by what they are about.
//!
//! A *subject* is a form with bounds or a formula with a known truth. All comparisons of one form
//! collapse into one subject, so a loop that tests `n > 0`, `n > 1`, `n > 2` leaves one fact.

use crate::number::{Int, Interval};
use crate::term::{Node, Term, Terms};
use crate::valuation::Valuation;
use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};
use std::collections::BTreeSet;

pub(crate) type Subjects = SmallVec<[Term; 8]>;

#[derive(Default)]
pub(crate) struct Bounds {
    /// Neither end is excluded.
    pub interval: Interval,
    pub excluded: BTreeSet<Int>,
}

#[derive(Default)]
struct Slot {
    /// It is part of some subject, and so is listed among the users of its operands.
    linked: bool,
    truth: Option<bool>,
    bounds: Option<Box<Bounds>>,
    users: SmallVec<[Term; 4]>,
}

enum Undo {
    Link(Term),
    Truth(Term),
    Bounds(Term),
    Interval(Term, Interval),
    Exclusion(Term, Int),
}

/// Some subjects that are connected through shared subterms.
pub(crate) struct Slice {
    pub subjects: Vec<Term>,
    /// No other subject shares a variable with these.
    pub is_complete: bool,
}

#[derive(Default)]
pub(crate) struct Facts {
    slots: Vec<Slot>,
    trail: Vec<Undo>,
    levels: Vec<usize>,
}

impl Facts {
    pub fn memory(&self) -> usize {
        self.slots.capacity() * size_of::<Slot>() + self.trail.capacity() * 2 * size_of::<Undo>()
    }

    /// Adds a level with one constraint. Gives the subjects that it changed, or `None` on a plain
    /// contradiction.
    pub fn push(&mut self, terms: &mut Terms, constraint: Term) -> Option<Subjects> {
        self.levels.push(self.trail.len());
        if self.slots.len() < terms.count() {
            self.slots.resize_with(terms.count(), Slot::default);
        }
        let mut changed = Subjects::new();
        let mut stack: Subjects = smallvec![constraint];
        while let Some(literal) = stack.pop() {
            terms.meter.tick(5);
            let (atom, truth) = (literal.positive(), !literal.is_negated());
            let subject = match (terms.node(atom), truth) {
                (Node::True, true) => continue,
                (Node::True, false) => return None,
                (Node::AtMost(form, bound), _) => {
                    self.narrow(*form, &Interval::beside(bound, truth))?
                }
                (Node::Equals(form, value), true) => {
                    self.narrow(*form, &Interval::point(value.clone()))?
                }
                (Node::Equals(form, value), false) => self.exclude(*form, value)?,
                (node, _) => {
                    match self.slots[atom.index()].truth {
                        Some(known) if known == truth => continue,
                        Some(_) => return None,
                        None => self.slots[atom.index()].truth = Some(truth),
                    }
                    self.trail.push(Undo::Truth(atom));
                    if let (Node::And(a, b), true) = (node, truth) {
                        stack.extend([*b, *a]);
                        continue;
                    }
                    atom
                }
            };
            self.link(terms, subject);
            changed.push(subject);
        }
        changed.dedup();
        Some(changed)
    }

    pub fn pop(&mut self, terms: &mut Terms) {
        let height = self.levels.pop().unwrap_or(0);
        terms.meter.tick(1 + 2 * (self.trail.len() - height));
        while self.trail.len() > height {
            match self.trail.pop() {
                Some(Undo::Link(term)) => {
                    self.slots[term.index()].linked = false;
                    terms.node(term).for_each_operand(|operand| {
                        self.slots[operand.index()].users.pop();
                    });
                }
                Some(Undo::Truth(term)) => self.slots[term.index()].truth = None,
                Some(Undo::Bounds(form)) => self.slots[form.index()].bounds = None,
                Some(Undo::Interval(form, interval)) => self.bounds_mut(form).interval = interval,
                Some(Undo::Exclusion(form, value)) => {
                    self.bounds_mut(form).excluded.remove(&value);
                }
                None => {}
            }
        }
    }

    fn bounds_mut(&mut self, form: Term) -> &mut Bounds {
        self.slots[form.index()].bounds.get_or_insert_with(|| {
            self.trail.push(Undo::Bounds(form));
            Box::default()
        })
    }

    fn narrow(&mut self, form: Term, to: &Interval) -> Option<Term> {
        let bounds = self.bounds_mut(form);
        let mut interval = bounds.interval.meet(to);
        while let Some(low) = interval
            .low
            .as_mut()
            .filter(|low| bounds.excluded.contains(low))
        {
            *low = low.next();
        }
        while let Some(high) = interval
            .high
            .as_mut()
            .filter(|high| bounds.excluded.contains(high))
        {
            *high = high.previous();
        }
        if interval.is_empty() {
            return None;
        }
        let old = std::mem::replace(&mut bounds.interval, interval);
        self.trail.push(Undo::Interval(form, old));
        Some(form)
    }

    fn exclude(&mut self, form: Term, value: &Int) -> Option<Term> {
        let bounds = self.bounds_mut(form);
        if bounds.interval.contains(value) && bounds.excluded.insert(value.clone()) {
            self.trail.push(Undo::Exclusion(form, value.clone()));
        }
        self.narrow(form, &Interval::ALL)
    }

    fn link(&mut self, terms: &mut Terms, subject: Term) {
        let mut stack: Subjects = smallvec![subject];
        while let Some(term) = stack.pop() {
            terms.meter.tick(1);
            if !std::mem::replace(&mut self.slots[term.index()].linked, true) {
                self.trail.push(Undo::Link(term));
                terms.node(term).for_each_operand(|operand| {
                    self.slots[operand.index()].users.push(term);
                    stack.push(operand);
                });
            }
        }
    }

    pub fn bounds(&self, form: Term) -> Option<&Bounds> {
        self.slots.get(form.index())?.bounds.as_deref()
    }

    pub fn interval(&self, form: Term) -> &Interval {
        self.bounds(form)
            .map_or(&Interval::ALL, |bounds| &bounds.interval)
    }

    pub fn truth(&self, literal: Term) -> Option<bool> {
        Some(self.slots.get(literal.index())?.truth? != literal.is_negated())
    }

    fn is_subject(&self, term: Term) -> bool {
        let slot = &self.slots[term.index()];
        slot.truth.is_some() || slot.bounds.is_some()
    }

    /// Whether the valuation satisfies what is known of a subject.
    pub fn is_met(&self, terms: &mut Terms, valuation: &mut Valuation, subject: Term) -> bool {
        match self.bounds(subject) {
            Some(bounds) => valuation.int(terms, subject).is_some_and(|value| {
                bounds.interval.contains(&value) && !bounds.excluded.contains(&value)
            }),
            None => valuation.truth(terms, subject) == self.truth(subject),
        }
    }

    /// What is known of the subjects, as formulas in ascending order.
    pub fn constraints(&self, terms: &mut Terms, subjects: &[Term]) -> Vec<Term> {
        let mut constraints = Vec::with_capacity(subjects.len());
        for &subject in subjects {
            let Some(Bounds { interval, excluded }) = self.bounds(subject) else {
                constraints.extend(self.truth(subject).map(|truth| subject.negated_if(!truth)));
                continue;
            };
            if let Some(value) = interval.as_point() {
                constraints.push(terms.equals(subject, value));
                continue;
            }
            constraints.extend(
                interval
                    .low
                    .as_ref()
                    .map(|low| terms.at_least(subject, low)),
            );
            constraints.extend(
                interval
                    .high
                    .as_ref()
                    .map(|high| terms.at_most(subject, high)),
            );
            terms.meter.tick(excluded.len());
            let gaps: Vec<&Int> = excluded
                .iter()
                .filter(|value| interval.contains(value))
                .collect();
            for run in gaps.chunk_by(|a, b| a.next() == **b) {
                let inside = if let [only] = run {
                    terms.equals(subject, only)
                } else {
                    let (above, below) = (
                        terms.at_least(subject, run[0]),
                        terms.at_most(subject, run[run.len() - 1]),
                    );
                    terms.and(above, below)
                };
                constraints.push(inside.negated());
            }
        }
        constraints.sort_unstable();
        constraints
    }

    /// The subjects that mention any of the variables, unless finding them takes more than `limit`
    /// steps.
    pub fn affected(
        &self,
        terms: &mut Terms,
        variables: &[Term],
        limit: usize,
    ) -> Option<Subjects> {
        let mut seen = Seen::default();
        let mut stack: Subjects = variables
            .iter()
            .copied()
            .filter(|term| term.index() < self.slots.len())
            .collect();
        let mut subjects = Subjects::new();
        let mut steps = 0;
        while let Some(term) = stack.pop() {
            let users = &self.slots[term.index()].users;
            steps += 1 + users.len();
            if steps > limit {
                return None;
            }
            terms.meter.tick(1 + users.len());
            subjects.extend(self.is_subject(term).then_some(term));
            stack.extend(users.iter().copied().filter(|user| seen.insert(*user)));
        }
        Some(subjects)
    }

    /// The subjects connected to `seeds`, nearest and newest first, stopping after about `limit`
    /// subterms.
    pub fn slice(&self, terms: &mut Terms, seeds: &[Term], limit: usize) -> Slice {
        let (mut subjects, is_complete) = self.connected(terms, seeds, limit);
        subjects.retain(|term| self.is_subject(*term));
        Slice {
            subjects,
            is_complete,
        }
    }

    /// About `limit` subterms of the facts that are connected to `term`, nearest first.
    pub fn around(&mut self, terms: &mut Terms, term: Term, limit: usize) -> Vec<Term> {
        if self.slots.len() < terms.count() {
            self.slots.resize_with(terms.count(), Slot::default);
        }
        self.connected(terms, &[term], limit).0
    }

    /// Also tells whether those are all.
    fn connected(&self, terms: &mut Terms, seeds: &[Term], limit: usize) -> (Vec<Term>, bool) {
        let mut seen = Seen::default();
        let mut queue: Vec<Term> = seeds
            .iter()
            .copied()
            .filter(|seed| seen.insert(*seed))
            .collect();
        let limit = limit.max(queue.len());
        let mut is_complete = true;
        let mut next = 0;
        while let Some(&term) = queue.get(next) {
            next += 1;
            let mut neighbours = Subjects::new();
            terms
                .node(term)
                .for_each_operand(|operand| neighbours.push(operand));
            neighbours.retain(|operand| !terms.node(*operand).is_constant());
            for &neighbour in neighbours
                .iter()
                .chain(self.slots[term.index()].users.iter().rev())
            {
                terms.meter.tick(2);
                if seen.insert(neighbour) {
                    if queue.len() >= limit {
                        is_complete = false;
                        break;
                    }
                    queue.push(neighbour);
                }
            }
        }
        (queue, is_complete)
    }
}

/// A set that allocates nothing while it is small.
#[derive(Default)]
struct Seen {
    few: SmallVec<[Term; 16]>,
    many: FxHashSet<Term>,
}

impl Seen {
    fn insert(&mut self, term: Term) -> bool {
        if self.few.contains(&term) {
            false
        } else if self.few.len() < self.few.inline_size() {
            self.few.push(term);
            true
        } else {
            self.many.insert(term)
        }
    }
}
