//! What is asserted about a term as soon as it occurs.

use super::Decider;
use crate::number::Int;
use crate::term::{Node, Sort, Term};

impl Decider<'_> {
    pub(super) fn axiom(&mut self, premises: &[Term], conclusion: Term) {
        let rule = self.terms.rule(premises, conclusion);
        self.pending.push(rule);
    }

    pub(super) fn axiom_equal(&mut self, premises: &[Term], a: Term, b: Term) {
        let conclusion = self.terms.equal(a, b);
        self.axiom(premises, conclusion);
    }

    pub(super) fn axiom_ordered(&mut self, premises: &[Term], ascending: &[Term]) {
        if premises.contains(&Term::FALSE) {
            return;
        }
        for pair in ascending.windows(2) {
            let conclusion = self.terms.less_or_equal(pair[0], pair[1]);
            self.axiom(premises, conclusion);
        }
    }

    /// A comparison, or its truth if the goals settle it. Axioms for impossible cases would only
    /// mislead the search.
    fn at_most(&mut self, term: Term, bound: &Int) -> Term {
        self.range(term)
            .at_most(bound)
            .map_or_else(|| self.terms.at_most(term, bound), Term::from_bool)
    }

    /// Takes note of a term that was just encoded.
    pub(super) fn note(&mut self, term: Term) {
        let sort = self.terms.sort(term);
        match *self.terms.node(term) {
            Node::Variable => self.variables.push(term),
            Node::Group(inner) => self.axiom_equal(&[], term, inner),
            Node::Ite(condition, a, b) if sort != Sort::Bool => {
                self.axiom_equal(&[condition], term, a);
                self.axiom_equal(&[condition.negated()], term, b);
                if sort == Sort::Int && matches!(self.terms.node(condition), Node::AtMost(..)) {
                    self.extremum_axioms(term, condition, [a, b]);
                }
            }
            Node::AtMost(..) | Node::Equals(..) if self.rounds == 0 => self.comparisons.push(term),
            Node::Quotient(a, b) | Node::Remainder(a, b) => {
                self.division_axioms(a, b);
                if self.terms.as_int(b).is_none() {
                    self.operations.push(term);
                }
            }
            Node::Product(_) => {
                self.pinned_factor_axiom(term);
                self.operations.push(term);
            }
            Node::Power(_) | Node::ShiftRight(..) | Node::Bits(..) => self.bit_axioms(term),
            Node::SameText(..) | Node::Contains(..) | Node::Digits(_) | Node::Substring(..) => {
                self.word_axioms(term)
            }
            _ => {}
        }
        if sort == Sort::String && !matches!(self.terms.node(term), Node::Text(_) | Node::Concat(_))
        {
            self.words.push(term);
        }
    }

    /// A product is linear in the rest, if the goals leave one factor a single value.
    fn pinned_factor_axiom(&mut self, product: Term) -> Option<()> {
        let pinned = |factor: &Term| Some((*factor, self.range(*factor).as_point()?.clone()));
        let (factor, value) = self.terms.factors(&product).iter().find_map(pinned)?;
        let rest = self.terms.without_factor(product, factor)?;
        let (is_pinned, scaled) = (
            self.terms.equals(factor, &value),
            self.terms.scale(rest, &value),
        );
        self.axiom_equal(&[is_pinned], product, scaled);
        Some(())
    }

    /// A minimum or a maximum bounds both branches, whichever is taken.
    fn extremum_axioms(&mut self, term: Term, condition: Term, [a, b]: [Term; 2]) {
        let (at_most, at_least) = (
            self.terms.less_or_equal(a, b),
            self.terms.less_or_equal(b, a),
        );
        for branch in [a, b] {
            if condition == at_most || condition == at_least.negated() {
                self.axiom_ordered(&[], &[term, branch]);
            } else if condition == at_least || condition == at_most.negated() {
                self.axiom_ordered(&[], &[branch, term]);
            }
        }
    }

    /// With the product of divisor and quotient, these define both results exactly.
    fn division_axioms(&mut self, a: Term, b: Term) {
        let (quotient, remainder) = (self.terms.div(a, b), self.terms.rem(a, b));
        let multiple = self.terms.mul(b, quotient);
        let whole = self.terms.add(multiple, remainder);
        self.axiom_equal(&[], a, whole);
        let zero = self.terms.small(0);
        let negative = self.at_most(a, &Int::MINUS_ONE);
        let natural = negative.negated();
        if self.terms.as_int(b).is_some() {
            // The divisor is positive, and the remainder's range bounds its size.
            for result in [quotient, remainder] {
                self.axiom_ordered(&[natural], &[zero, result]);
                self.axiom_ordered(&[negative], &[result, zero]);
            }
            return;
        }
        self.axiom_ordered(&[natural], &[zero, remainder, a]);
        self.axiom_ordered(&[negative], &[a, remainder, zero]);
        let by_zero = self.terms.equal(b, zero);
        self.axiom_equal(&[by_zero], quotient, zero);
        for sign in [Int::ONE, Int::MINUS_ONE] {
            let (size, quotient) = (
                self.terms.scale(b, &sign),
                self.terms.scale(quotient, &sign),
            );
            let has_sign = if sign.is_negative() {
                self.at_most(b, &sign)
            } else {
                self.at_most(b, &Int::ZERO).negated()
            };
            let most = self.terms.offset(size, &Int::MINUS_ONE);
            let least = self.terms.neg(most);
            self.axiom_ordered(&[has_sign], &[least, remainder, most]);
            self.axiom_ordered(&[has_sign, natural], &[zero, quotient, a]);
            self.axiom_ordered(&[has_sign, negative], &[a, quotient, zero]);
        }
    }
}
