//! Axioms and lemmas about shifts and bitwise operations.

use super::Decider;
use crate::number::{Int, MAX_BITS};
use crate::term::{BitOp, Node, Term};

/// A constant mask with more changes between ones and zeros than this is treated as any other
/// operand.
const MAX_MASK_EDGES: usize = 16;
/// Operands are split into single bits only up to this width.
const MAX_WIDTH: usize = 64;

impl Decider<'_> {
    pub(super) fn bit_axioms(&mut self, term: Term) {
        let zero = self.terms.small(0);
        match *self.terms.node(term) {
            Node::Power(exponent) => {
                let is_above = self.terms.less(exponent, term);
                self.pending.push(is_above);
                self.operations.push(term);
            }
            Node::ShiftRight(a, count) => {
                let power = self.terms.power(count);
                let multiple = self.terms.mul(term, power);
                let (rest, most) = (
                    self.terms.sub(a, multiple),
                    self.terms.offset(power, &Int::MINUS_ONE),
                );
                self.axiom_ordered(&[], &[zero, rest, most]);
                if self.terms.as_int(power).is_none() {
                    let (natural, minus_one) =
                        (self.terms.at_least(a, &Int::ZERO), self.terms.small(-1));
                    self.axiom_ordered(&[natural], &[zero, term, a]);
                    self.axiom_ordered(&[natural.negated()], &[a, term, minus_one]);
                    self.operations.push(term);
                }
            }
            Node::Bits(BitOp::And, a, b) => {
                self.conjunction_axioms(term, a, b);
                self.operations.push(term);
            }
            Node::Bits(op, a, b) => {
                let (sum, shared) = (self.terms.add(a, b), self.terms.bits(BitOp::And, a, b));
                let result = self.terms.add_scaled(
                    sum,
                    shared,
                    &Int::Small(if op == BitOp::Or { -1 } else { -2 }),
                );
                self.axiom_equal(&[], term, result);
                self.operations.push(term);
            }
            _ => {}
        }
    }

    fn conjunction_axioms(&mut self, term: Term, a: Term, b: Term) {
        for (mask, other) in [(a, b), (b, a)] {
            if let Some(masked) = self
                .terms
                .as_int(mask)
                .cloned()
                .and_then(|mask| self.masked(other, &mask))
            {
                return self.axiom_equal(&[], term, masked);
            }
        }
        let (zero, sum) = (self.terms.small(0), self.terms.add(a, b));
        let above_sum = self.terms.offset(sum, &Int::ONE);
        let signs = [a, b].map(|operand| self.terms.at_least(operand, &Int::ZERO));
        for (operand, natural, other_natural) in [(a, signs[0], signs[1]), (b, signs[1], signs[0])]
        {
            self.axiom_ordered(&[natural], &[zero, term, operand]);
            self.axiom_ordered(
                &[natural.negated(), other_natural.negated()],
                &[term, operand],
            );
            self.axiom_ordered(&[natural.negated()], &[above_sum, term]);
        }
    }

    /// `a & mask` as a sum of shifts: each run of ones adds the bits from its start, less those
    /// from its end.
    fn masked(&mut self, a: Term, mask: &Int) -> Option<Term> {
        let changes = mask ^ &(mask + mask);
        self.terms.meter.tick(changes.bits() * changes.weight());
        let edges: Vec<usize> = (0..changes.bits().min(4 * MAX_WIDTH))
            .filter(|index| changes.bit(*index))
            .collect();
        if edges.len() > MAX_MASK_EDGES || changes.bits() > 4 * MAX_WIDTH || changes.is_negative() {
            return None;
        }
        let mut sum = self.terms.small(0);
        for edge in edges {
            let (high, weight) = (self.high_part(a, edge), Int::power_of_two(edge));
            sum = self
                .terms
                .add_scaled(sum, high, &if mask.bit(edge) { weight } else { -&weight });
        }
        Some(sum)
    }

    fn high_part(&mut self, a: Term, width: usize) -> Term {
        let count = self.terms.int(width.into());
        self.terms.shift_right(a, count)
    }

    pub(super) fn refine_bits(&mut self) {
        for term in self.operations.clone() {
            match *self.terms.node(term) {
                Node::Power(exponent) => self.power_lemmas(term, exponent),
                Node::Bits(op, a, b) => self.bitwise_lemmas(term, op, a, b),
                _ => None,
            };
        }
    }

    fn power_lemmas(&mut self, term: Term, exponent: Term) -> Option<()> {
        let (count, found) = (self.value(exponent)?.to_count(), self.value(term)?);
        if count < MAX_BITS && found == Int::power_of_two(count) {
            return None;
        }
        // The solution is wrong about one of these two thresholds.
        for threshold in [count.min(found.bits()), found.bits().saturating_sub(1)] {
            let power = Int::power_of_two(threshold);
            let (is_low, stays) = (
                self.terms.at_most(exponent, &threshold.into()),
                self.terms.at_most(term, &power),
            );
            let doubles = self.terms.at_least(term, &(&power + &power));
            self.axiom(&[is_low], stays);
            self.axiom(&[is_low.negated()], doubles);
        }
        Some(())
    }

    fn bitwise_lemmas(&mut self, term: Term, op: BitOp, a: Term, b: Term) -> Option<()> {
        let (x, y, found) = (self.value(a)?, self.value(b)?, self.value(term)?);
        if found == op.apply(&x, &y) {
            return None;
        }
        let width = x.bits().max(y.bits());
        let before = self.pending.len();
        if x == y {
            let (same, result) = (self.terms.equal(a, b), self.terms.bits(op, a, a));
            self.axiom_equal(&[same], term, result);
        } else if !x.is_negative() && !y.is_negative() && found.bits() > width {
            let most = Int::power_of_two(width).previous();
            let [a_fits, b_fits, fits] = [a, b, term].map(|operand| {
                let (natural, small) = (
                    self.terms.at_least(operand, &Int::ZERO),
                    self.terms.at_most(operand, &most),
                );
                self.terms.and(natural, small)
            });
            self.axiom(&[a_fits, b_fits], fits);
        }
        if self.pending.len() == before && width <= MAX_WIDTH {
            self.split_into_bits(term, op, [a, b], width.next_power_of_two().max(8));
        }
        Some(())
    }

    /// Defines the result exactly wherever one operand fits `width` bits and a sign.
    fn split_into_bits(&mut self, term: Term, op: BitOp, [a, b]: [Term; 2], width: usize) {
        for index in 0..width {
            let [x, y, bit] = [a, b, term].map(|operand| self.terms.test_bit(operand, index));
            let result = match op {
                BitOp::And => self.terms.and(x, y),
                BitOp::Or => self.terms.or(x, y),
                BitOp::Xor => self.terms.equal(x, y).negated(),
            };
            self.axiom_equal(&[], bit, result);
        }
        let (zero, one) = (self.terms.small(0), self.terms.small(1));
        let [a_high, b_high, high] = [a, b, term].map(|operand| {
            let high = self.high_part(operand, width);
            let mut sum = self.terms.scale(high, &Int::power_of_two(width));
            for index in 0..width {
                let bit = self.terms.test_bit(operand, index);
                let bit = self.terms.ite(bit, one, zero);
                sum = self.terms.add_scaled(sum, bit, &Int::power_of_two(index));
            }
            self.axiom_equal(&[], operand, sum);
            high
        });
        for (one, other) in [(a_high, b_high), (b_high, a_high)] {
            for sign in [0, -1] {
                let sign = self.terms.small(sign);
                let (fits, result) = (
                    self.terms.equal(one, sign),
                    self.terms.bits(op, sign, other),
                );
                self.axiom_equal(&[fits], high, result);
            }
        }
    }
}
