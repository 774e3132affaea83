//! What the facts say about a formula, from bounds alone and in bounded time.

use crate::facts::Facts;
use crate::number::Interval;
use crate::term::{Node, Term, Terms};

/// The most nodes visited, which also bounds the recursion.
const FUEL: usize = 96;

/// The truth of `formula` wherever the facts hold, if that is plain.
pub(crate) fn glance(terms: &mut Terms, facts: &Facts, formula: Term) -> Option<bool> {
    let mut glance = Glance {
        terms,
        facts,
        fuel: FUEL,
    };
    let truth = glance.truth(formula);
    let visited = FUEL - glance.fuel;
    terms.meter.tick(3 * visited);
    truth
}

/// Bounds on `term` wherever the facts hold, as far as they are plain.
pub(crate) fn range(terms: &mut Terms, facts: &Facts, term: Term) -> Interval {
    let mut glance = Glance {
        terms,
        facts,
        fuel: FUEL,
    };
    let range = glance.range(term);
    let visited = FUEL - glance.fuel;
    terms.meter.tick(3 * visited);
    range
}

struct Glance<'a> {
    terms: &'a Terms,
    facts: &'a Facts,
    fuel: usize,
}

impl Glance<'_> {
    fn truth(&mut self, formula: Term) -> Option<bool> {
        if let Some(truth) = self.facts.truth(formula) {
            return Some(truth);
        }
        self.fuel = self.fuel.checked_sub(1)?;
        let truth = match self.terms.node(formula) {
            Node::True => true,
            Node::AtMost(form, bound) => self.range(*form).at_most(bound)?,
            Node::Equals(form, value)
                if self
                    .facts
                    .bounds(*form)
                    .is_some_and(|it| it.excluded.contains(value)) =>
            {
                false
            }
            Node::Equals(form, value) => self.range(*form).equals(value)?,
            Node::And(a, b) => match self.truth(*a) {
                Some(false) => false,
                Some(true) => self.truth(*b)?,
                None => self.truth(*b).filter(|truth| !truth)?,
            },
            Node::Ite(condition, a, b) => {
                let taken = if self.truth(*condition)? { a } else { b };
                self.truth(*taken)?
            }
            _ => return None,
        };
        Some(truth != formula.is_negated())
    }

    fn range(&mut self, term: Term) -> Interval {
        let (terms, known) = (self.terms, self.facts.interval(term));
        let Some(fuel) = self.fuel.checked_sub(1) else {
            return known.meet(terms.range(term));
        };
        self.fuel = fuel;
        let computed = match terms.node(term) {
            Node::Variable => return known.clone(),
            Node::Indicator(condition) => match self.truth(*condition) {
                Some(truth) => Interval::point(usize::from(truth).into()),
                None => terms.range(term).clone(),
            },
            node => terms.range_from(node, |operand| self.range(operand)),
        };
        known.meet(&computed)
    }
}
