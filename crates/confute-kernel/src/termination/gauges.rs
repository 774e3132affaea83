//! The numbers that a recursion might be measured by: those that its code has looked at.

use super::guide::{Combination, Gauge, Quantity};
use super::state::Interpreter;
use super::values::{Node, Part, Val, View};
use confute_solver::Term;
use std::collections::VecDeque;

const MAX_PATH: usize = 5;
const MAX_PLACES: usize = 80;
/// Of those that vary, and of those that do not.
const MAX_GAUGES: usize = 10;

/// A quantity of the part at the end of a path.
pub type Reading = (Vec<Part>, Quantity);

impl Interpreter<'_> {
    /// Outermost first.
    pub fn readings(&self, value: Val) -> Vec<Reading> {
        let (mut pending, mut found) = (VecDeque::from([(Vec::new(), value)]), Vec::new());
        for _ in 0..MAX_PLACES {
            let Some((path, value)) = pending.pop_front() else {
                break;
            };
            found.extend(
                self.quantities(value)
                    .into_iter()
                    .map(|it| (path.clone(), it)),
            );
            for (part, inner) in self.known_parts(value) {
                if path.len() < MAX_PATH && !matches!(part, Part::Head | Part::Tail) {
                    pending.push_back(([&path[..], &[part]].concat(), inner));
                }
            }
        }
        found
    }

    fn known_parts(&self, value: Val) -> Vec<(Part, Val)> {
        match &self.values[value] {
            Node::Function(_, held) => (0..).map(Part::Held).zip(held.iter().copied()).collect(),
            Node::Pair(a, b) => vec![(Part::First, *a), (Part::Second, *b)],
            Node::Variant(tag, payload) => vec![(Part::Payload(*tag), *payload)],
            Node::Record(fields) => fields.iter().map(|it| (Part::Field(it.0), it.1)).collect(),
            Node::Updated(_, label, field) => vec![(Part::Field(*label), *field)],
            _ => self.values.parts.get(&value).cloned().unwrap_or_default(),
        }
    }

    fn quantities(&self, value: Val) -> Vec<Quantity> {
        let is_viewed = |view| self.values.views.contains_key(&(value, view));
        let mut found = Vec::new();
        if is_viewed(View::Size) || self.values.parts.contains_key(&value) {
            found.push(Quantity::Size);
        }
        if is_viewed(View::Length) {
            found.push(Quantity::Length);
        }
        if is_viewed(View::Int) {
            found.extend([Quantity::Value, Quantity::Magnitude]);
        } else if is_viewed(View::Form) && !is_viewed(View::Length) {
            found.push(Quantity::Tag);
        }
        found
    }

    /// The readings of a recursion, and what a guide is told of them.
    pub fn gauges(&mut self, first: Val, later: Val) -> (Vec<Reading>, Vec<Gauge>) {
        let (mut readings, mut gauges) = (Vec::new(), Vec::<Gauge>::new());
        for (path, quantity) in self.readings(later) {
            let varies = self.follow(first, &path) != self.follow(later, &path);
            let is_idle = !varies && matches!(quantity, Quantity::Magnitude | Quantity::Tag);
            if !is_idle && gauges.iter().filter(|it| it.varies == varies).count() < MAX_GAUGES {
                readings.push((path, quantity));
                gauges.push(Gauge { quantity, varies });
            }
        }
        (readings, gauges)
    }

    pub fn follow(&mut self, value: Val, path: &[Part]) -> Val {
        path.iter()
            .fold(value, |whole, part| self.part(whole, *part))
    }

    pub fn read_all(&mut self, value: Val, readings: &[Reading]) -> Vec<Term> {
        let read = |(path, quantity): &Reading| {
            let part = self.follow(value, path);
            self.quantity(part, *quantity)
        };
        readings.iter().map(read).collect()
    }

    /// An index that is out of range counts for nothing.
    pub fn combine(&mut self, combination: &Combination, terms: &[Term]) -> Term {
        let zero = self.solver.small(0);
        combination.iter().fold(zero, |sum, &(index, factor)| {
            let factor = self.solver.small(factor);
            let part = self
                .solver
                .mul(factor, terms.get(index).copied().unwrap_or(zero));
            self.solver.add(sum, part)
        })
    }
}
