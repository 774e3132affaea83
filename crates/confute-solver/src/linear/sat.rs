//! Propositional search with clause learning. The caller drives it, so that arithmetic can join in.

use crate::meter::Meter;
use smallvec::{SmallVec, smallvec};
use std::ops::Not;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Literal(u32);

impl Literal {
    pub const TRUE: Literal = Literal(0);

    fn of(variable: usize) -> Literal {
        Literal((variable as u32) << 1)
    }

    pub fn variable(self) -> usize {
        (self.0 >> 1) as usize
    }

    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn negated_if(self, negate: bool) -> Literal {
        Literal(self.0 ^ u32::from(negate))
    }
}

impl Not for Literal {
    type Output = Literal;
    fn not(self) -> Literal {
        self.negated_if(true)
    }
}

pub(crate) type Clause = SmallVec<[Literal; 4]>;

/// The constant `TRUE`, which also closes the ring of variables.
const SENTINEL: usize = 0;

#[derive(Default)]
struct Variable {
    value: Option<bool>,
    last_value: bool,
    seen: bool,
    level: usize,
    reason: Option<u32>,
    /// Variables form a ring in order of rank. The highest unassigned one is decided next.
    rank: i64,
    lower: usize,
    higher: usize,
    /// Clauses that watch the plain and the negated literal.
    watchers: [SmallVec<[u32; 4]>; 2],
}

pub(crate) struct Sat {
    variables: Vec<Variable>,
    clauses: Vec<Clause>,
    pub trail: Vec<Literal>,
    /// Where each decision is on the trail.
    decisions: Vec<usize>,
    propagated: usize,
    /// Every variable ranked above this one is assigned.
    candidate: usize,
    ranks_given: i64,
    pub is_refuted: bool,
}

impl Sat {
    pub fn new() -> Sat {
        let mut variables = Vec::with_capacity(16);
        variables.push(Variable {
            value: Some(true),
            rank: i64::MIN,
            ..Variable::default()
        });
        Sat {
            variables,
            clauses: Vec::new(),
            trail: Vec::with_capacity(16),
            decisions: Vec::new(),
            propagated: 0,
            candidate: SENTINEL,
            ranks_given: 0,
            is_refuted: false,
        }
    }

    /// A variable that is decided before the existing ones if `is_urgent`, and else after them.
    pub fn new_variable(&mut self, guess: bool, is_urgent: bool) -> Literal {
        let variable = self.variables.len();
        self.variables.push(Variable {
            last_value: guess,
            ..Variable::default()
        });
        self.enqueue(variable, is_urgent);
        self.offer(variable);
        Literal::of(variable)
    }

    fn enqueue(&mut self, variable: usize, on_top: bool) {
        let ring = &self.variables[SENTINEL];
        let (lower, higher) = if on_top {
            (ring.lower, SENTINEL)
        } else {
            (SENTINEL, ring.higher)
        };
        self.ranks_given += 1;
        let entry = &mut self.variables[variable];
        (entry.lower, entry.higher) = (lower, higher);
        entry.rank = if on_top {
            self.ranks_given
        } else {
            -self.ranks_given
        };
        self.variables[lower].higher = variable;
        self.variables[higher].lower = variable;
    }

    fn offer(&mut self, variable: usize) {
        if self.variables[variable].rank > self.variables[self.candidate].rank {
            self.candidate = variable;
        }
    }

    fn promote(&mut self, variable: usize) {
        let Variable { lower, higher, .. } = self.variables[variable];
        self.variables[lower].higher = higher;
        self.variables[higher].lower = lower;
        self.enqueue(variable, true);
    }

    #[inline]
    pub fn value(&self, literal: Literal) -> Option<bool> {
        self.variables[literal.variable()]
            .value
            .map(|value| value != literal.is_negated())
    }

    pub fn level(&self) -> usize {
        self.decisions.len()
    }

    /// Adds a clause. After a decision, it must have two literals that are not false.
    pub fn add_clause(&mut self, literals: &[Literal]) {
        let mut clause: Clause = literals.into();
        if self.level() == 0 {
            clause.sort_unstable();
            clause.dedup();
            let is_tautology = clause.windows(2).any(|pair| pair[0] == !pair[1]);
            if is_tautology
                || clause
                    .iter()
                    .any(|literal| self.value(*literal) == Some(true))
            {
                return;
            }
            clause.retain(|literal| self.value(*literal).is_none());
        }
        match clause[..] {
            [] => self.is_refuted = true,
            [only] => self.assign(only, None),
            _ => drop(self.attach(clause)),
        }
    }

    fn watchers(&mut self, literal: Literal) -> &mut SmallVec<[u32; 4]> {
        &mut self.variables[literal.variable()].watchers[usize::from(literal.is_negated())]
    }

    fn attach(&mut self, clause: Clause) -> u32 {
        let id = self.clauses.len() as u32;
        self.watchers(clause[0]).push(id);
        self.watchers(clause[1]).push(id);
        self.clauses.push(clause);
        id
    }

    fn assign(&mut self, literal: Literal, reason: Option<u32>) {
        let level = self.level();
        let variable = &mut self.variables[literal.variable()];
        (variable.value, variable.last_value) =
            (Some(!literal.is_negated()), !literal.is_negated());
        (variable.level, variable.reason) = (level, reason);
        self.trail.push(literal);
    }

    /// The next variable to decide, with the sign that it had last.
    pub fn undecided(&mut self, meter: &mut Meter) -> Option<Literal> {
        let mut skipped = 0;
        while self.candidate != SENTINEL && self.variables[self.candidate].value.is_some() {
            self.candidate = self.variables[self.candidate].lower;
            skipped += 1;
        }
        meter.tick(2 + skipped / 4);
        let guess = self.variables[self.candidate].last_value;
        (self.candidate != SENTINEL).then(|| Literal::of(self.candidate).negated_if(!guess))
    }

    pub fn decide(&mut self, literal: Literal) {
        self.decisions.push(self.trail.len());
        self.assign(literal, None);
    }

    /// Assigns what the clauses force, or gives a clause that is false.
    pub fn propagate(&mut self, meter: &mut Meter) -> Result<(), Clause> {
        while let Some(&assigned) = self.trail.get(self.propagated) {
            self.propagated += 1;
            let mut watchers = std::mem::take(self.watchers(!assigned));
            meter.tick(2 + watchers.len());
            let mut conflict = None;
            watchers.retain(|&mut id| {
                if conflict.is_some() {
                    return true;
                }
                let clause = &mut self.clauses[id as usize];
                if clause[0] == !assigned {
                    clause.swap(0, 1);
                }
                let clause = &self.clauses[id as usize];
                let other = clause[0];
                if self.value(other) == Some(true) {
                    return true;
                }
                meter.tick(clause.len() / 8);
                if let Some(index) =
                    (2..clause.len()).find(|index| self.value(clause[*index]) != Some(false))
                {
                    let replacement = clause[index];
                    self.clauses[id as usize].swap(1, index);
                    self.watchers(replacement).push(id);
                    return false;
                }
                match self.value(other) {
                    None => self.assign(other, Some(id)),
                    _ => conflict = Some(clause.clone()),
                }
                true
            });
            *self.watchers(!assigned) = watchers;
            if let Some(conflict) = conflict {
                return Err(conflict);
            }
        }
        Ok(())
    }

    pub fn backtrack(&mut self, level: usize) {
        let Some(&height) = self.decisions.get(level) else {
            return;
        };
        self.decisions.truncate(level);
        for index in height..self.trail.len() {
            let variable = self.trail[index].variable();
            self.variables[variable].value = None;
            self.offer(variable);
        }
        self.trail.truncate(height);
        self.propagated = self.propagated.min(height);
    }

    fn level_of(&self, literal: Literal) -> usize {
        self.variables[literal.variable()].level
    }

    /// Learns from a false clause and jumps back. Gives how much of the old trail is left.
    pub fn learn(&mut self, conflict: Clause, meter: &mut Meter) -> usize {
        let level = conflict
            .iter()
            .map(|literal| self.level_of(*literal))
            .max()
            .unwrap_or(0);
        if level == 0 {
            self.is_refuted = true;
            return self.trail.len();
        }
        self.backtrack(level);
        let (mut learnt, mut involved) = self.first_cut(conflict, meter);
        // A literal adds nothing if the others imply it.
        let asserted = learnt[0];
        learnt.retain(|literal| {
            let is_covered = |other: &Literal| {
                self.variables[other.variable()].seen || self.level_of(*other) == 0
            };
            let reason = self.variables[literal.variable()].reason;
            *literal == asserted
                || !reason.is_some_and(|id| self.clauses[id as usize].iter().all(is_covered))
        });
        involved.sort_unstable_by_key(|variable| self.variables[*variable].rank);
        for variable in involved {
            self.variables[variable].seen = false;
            self.promote(variable);
        }
        self.candidate = self.variables[SENTINEL].lower;
        learnt[1..].sort_by_key(|literal| std::cmp::Reverse(self.level_of(*literal)));
        self.backtrack(learnt.get(1).map_or(0, |literal| self.level_of(*literal)));
        let kept = self.trail.len();
        let reason = (learnt.len() > 1).then(|| self.attach(learnt));
        self.assign(asserted, reason);
        kept
    }

    /// Resolves until one literal of the last level is left, which comes first. Also gives the
    /// variables it marked.
    fn first_cut(&mut self, mut clause: Clause, meter: &mut Meter) -> (Clause, Vec<usize>) {
        let mut learnt: Clause = smallvec![Literal::TRUE];
        let mut involved = Vec::new();
        let (mut open, mut index) = (0, self.trail.len());
        loop {
            meter.tick(4 + 3 * clause.len());
            for literal in clause {
                let variable = &mut self.variables[literal.variable()];
                if variable.level > 0 && !std::mem::replace(&mut variable.seen, true) {
                    involved.push(literal.variable());
                    if variable.level == self.decisions.len() {
                        open += 1
                    } else {
                        learnt.push(literal)
                    }
                }
            }
            index -= 1;
            while !self.variables[self.trail[index].variable()].seen {
                index -= 1;
            }
            open -= 1;
            match self.variables[self.trail[index].variable()].reason {
                Some(reason) if open > 0 => clause = self.clauses[reason as usize].clone(),
                _ => break,
            }
        }
        learnt[0] = !self.trail[index];
        (learnt, involved)
    }
}
