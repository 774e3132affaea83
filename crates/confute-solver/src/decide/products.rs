//! Lemmas about products. All but parity are one rule: the sign of `p * q` follows from the signs
//! of `p` and `q`. The work is in choosing `p` and `q`, and a lemma is kept only if the
//! abstraction's solution breaks it.

use super::Decider;
use crate::number::Int;
use crate::term::{Node, Term};

const LEMMAS_PER_ROUND: usize = 24;
/// Values this long mean that the lemmas are chasing a solution off to infinity.
const MAX_POINT_BITS: usize = 256;

/// A product as one of its factors times the rest.
#[derive(Clone, Copy)]
struct Split {
    product: Term,
    factor: Term,
    rest: Term,
    is_wrong: bool,
}

impl Decider<'_> {
    pub(super) fn refine_products(&mut self) {
        let splits = self.splits();
        let wrong: Vec<Split> = splits
            .iter()
            .copied()
            .filter(|split| split.is_wrong)
            .collect();
        let before = self.pending.len();
        for split in &wrong {
            self.sign_lemma(split.factor, split.rest, 1);
            self.parity_lemma(split);
        }
        for split in &splits {
            for (a, b) in self.terms.factorings(split.product).to_vec() {
                self.sign_lemma(a, b, 0);
            }
        }
        if wrong.is_empty() || self.pending.len() > before {
            return;
        }
        for split in &wrong {
            self.bound_lemmas(split);
            self.root_lemmas(split);
        }
        for split in &splits {
            if self.pending.len() > before + LEMMAS_PER_ROUND || self.terms.meter.is_spent() {
                break;
            }
            self.order_lemmas(split, &splits);
            self.comparison_lemmas(split);
        }
        // These rule out little more than one point, so they wait until the general lemmas run dry
        // or drag on.
        if self.pending.len() == before || self.rounds.is_multiple_of(4) {
            for split in &wrong {
                self.tangent_lemmas(split);
            }
        }
    }

    fn splits(&mut self) -> Vec<Split> {
        let mut splits = Vec::new();
        for product in self.operations.clone() {
            let Node::Product(factors) = self.terms.node(product).clone() else {
                continue;
            };
            let is_wrong = self.value(product) != self.product_value(&factors);
            for run in factors.chunk_by(|a, b| a == b) {
                self.terms.meter.tick(8);
                let rest = self.terms.without_factor(product, run[0]);
                splits.extend(rest.map(|rest| Split {
                    product,
                    factor: run[0],
                    rest,
                    is_wrong,
                }));
            }
        }
        splits
    }

    /// Adds the rule of signs for `p * q` if the solution breaks it, and it needs at most `new` new
    /// monomials.
    fn sign_lemma(&mut self, p: Term, q: Term, new: usize) -> Option<()> {
        self.terms.meter.tick(20);
        let (p_value, q_value) = (self.value(p)?, self.value(q)?);
        let product = self.terms.multiply_out(p, q)?;
        let summands = self.terms.polynomial(product).summands;
        if summands
            .iter()
            .filter(|(monomial, _)| self.column(*monomial).is_none())
            .count()
            > new
        {
            return None;
        }
        let expected = (&p_value * &q_value).cmp(&Int::ZERO);
        let found = self.value(product)?.cmp(&Int::ZERO);
        if found == expected {
            return None;
        }
        let zero = self.terms.small(0);
        if p == q && found.is_lt() {
            self.axiom_ordered(&[], &[zero, product]);
            return Some(());
        }
        if expected.is_eq() {
            let is_zero = self
                .terms
                .equal(if p_value.is_zero() { p } else { q }, zero);
            self.axiom_equal(&[is_zero], product, zero);
        }
        // Orient both factors to be natural. A zero may go either way, and goes against the value
        // found.
        let (mut flip_p, mut flip_q) = (p_value.is_negative(), q_value.is_negative());
        if expected.is_eq() && (flip_p != flip_q) == found.is_lt() {
            *if p_value.is_zero() {
                &mut flip_p
            } else {
                &mut flip_q
            } ^= true;
        }
        let oriented = [(p, flip_p), (q, flip_q), (product, flip_p != flip_q)];
        let least = if found.is_eq() { Int::ONE } else { Int::ZERO };
        let [p, q, product] = oriented.map(|(term, flip)| {
            if flip {
                self.terms.at_most(term, &-&least)
            } else {
                self.terms.at_least(term, &least)
            }
        });
        self.axiom(&[p, q], product);
        Some(())
    }

    /// `x * x - x` is even. Only stated when a division may care.
    fn parity_lemma(&mut self, split: &Split) -> Option<()> {
        let is_odd = (&self.value(split.product)? - &self.value(split.factor)?).bit(0);
        if split.factor == split.rest && is_odd && self.rounds > 2 {
            let (difference, two) = (
                self.terms.sub(split.product, split.factor),
                self.terms.small(2),
            );
            let remainder = self.terms.rem(difference, two);
            let is_even = self.terms.equals(remainder, &Int::ZERO);
            self.pending
                .extend((!self.asserted.contains(&is_even)).then_some(is_even));
        }
        Some(())
    }

    /// A term's distances from its asserted bounds, and from the integers next to zero.
    fn distances(&mut self, term: Term) -> Vec<Term> {
        let bounds = self
            .column(term)
            .map(|column| self.linear.bounds(column))
            .unwrap_or_default();
        let unit = self
            .value(term)
            .map(|value| value.clamp(Int::MINUS_ONE, Int::ONE));
        let mut points: Vec<Int> = [bounds.low, bounds.high, unit]
            .into_iter()
            .flatten()
            .collect();
        points.retain(|point| point.bits() <= MAX_POINT_BITS);
        points.sort();
        points.dedup();
        points
            .iter()
            .map(|point| self.terms.offset(term, &-point))
            .collect()
    }

    /// McCormick's envelope, which is exact once a factor is pinned.
    fn bound_lemmas(&mut self, split: &Split) {
        let from_rest = self.distances(split.rest);
        for p in self.distances(split.factor) {
            self.sign_lemma(p, split.rest, 1);
            for &q in &from_rest {
                self.sign_lemma(p, q, 1);
            }
        }
    }

    /// Compares the base of a square with the root of the value found for it.
    fn root_lemmas(&mut self, split: &Split) -> Option<()> {
        let square = self
            .value(split.product)
            .filter(|it| split.factor == split.rest && it.bits() <= MAX_POINT_BITS)?;
        let root = square.root(2);
        for edge in [root.next(), root] {
            let (p, q) = (
                self.terms.offset(split.factor, &edge),
                self.terms.offset(split.factor, &-&edge),
            );
            self.sign_lemma(p, q, 0);
        }
        Some(())
    }

    /// Products that share a factor are ordered like their other factors, and so are squares.
    fn order_lemmas(&mut self, split: &Split, splits: &[Split]) -> Option<()> {
        self.terms.meter.tick(splits.len() / 4);
        for other in splits
            .iter()
            .filter(|other| other.product < split.product && (split.is_wrong || other.is_wrong))
        {
            if other.rest == split.rest {
                let gap = self.terms.sub(split.factor, other.factor);
                let step = self.value(gap)?.clamp(Int::MINUS_ONE, Int::ONE);
                let beyond_one = self.terms.offset(gap, &-&step);
                self.sign_lemma(beyond_one, split.rest, 0);
            } else if other.factor == other.rest && split.factor == split.rest {
                let (gap, sum) = (
                    self.terms.sub(split.factor, other.factor),
                    self.terms.add(split.factor, other.factor),
                );
                self.sign_lemma(gap, sum, 0);
                self.sign_lemma(gap, gap, 0);
                self.sign_lemma(sum, sum, 0);
            }
        }
        Some(())
    }

    /// Multiplies each comparison that mentions the factor, or the rest, by the other.
    fn comparison_lemmas(&mut self, split: &Split) -> Option<()> {
        self.terms.meter.tick(self.comparisons.len());
        for index in 0..self.comparisons.len() {
            let atom = self.comparisons[index];
            let node = self.terms.node(atom);
            let (Node::AtMost(form, bound) | Node::Equals(form, bound)) = node else {
                continue;
            };
            let Node::Sum(_, summands) = self.terms.node(*form) else {
                continue;
            };
            let mentions = |term: Term| summands.iter().any(|(summand, _)| *summand == term);
            let multiplier = match (mentions(split.factor), mentions(split.rest)) {
                (true, _) => split.rest,
                (_, true) if self.terms.degree(split.rest) > 1 => split.factor,
                _ => continue,
            };
            // The nearest value on the side of the bound where the solution is.
            let edge = match self.value(*form)?.cmp(bound) {
                std::cmp::Ordering::Greater => bound.next(),
                std::cmp::Ordering::Less if matches!(node, Node::Equals(..)) => bound.previous(),
                _ => bound.clone(),
            };
            let form = *form;
            if self.terms.degree(form) <= self.terms.degree(split.product) {
                let slack = self.terms.offset(form, &-&edge);
                let new = usize::from(
                    self.operations.len() < 32
                        && self.terms.degree(form) < self.terms.degree(split.product),
                );
                self.sign_lemma(slack, multiplier, new);
            }
        }
        Some(())
    }

    /// Makes the product exact on the lines through the solution.
    fn tangent_lemmas(&mut self, split: &Split) -> Option<()> {
        let (x, y) = (self.value(split.factor)?, self.value(split.rest)?);
        if x.bits().max(y.bits()) > MAX_POINT_BITS {
            return None;
        }
        let (p, q) = (
            self.terms.offset(split.factor, &-&x),
            self.terms.offset(split.rest, &-&y),
        );
        if p == q {
            // No integer lies between two neighbours, so a square is above their chord.
            for step in [Int::ONE, Int::MINUS_ONE] {
                let neighbour = self.terms.offset(p, &step);
                let (chord, zero) = (self.terms.multiply_out(p, neighbour)?, self.terms.small(0));
                self.axiom_ordered(&[], &[zero, chord]);
            }
        }
        self.sign_lemma(p, q, 1);
        self.sign_lemma(p, split.rest, 1)
    }
}
