//! Guesses which variable to change, and to what, by pushing a wanted value down a term.

use crate::facts::Facts;
use crate::number::{Int, MAX_BITS};
use crate::term::{BitOp, MAX_TEXT, Node, Term, Terms};
use crate::valuation::{Valuation, Value};
use smallvec::SmallVec;

pub(crate) type Move = (Term, Value);

/// Which misses of a target are as good as a hit.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Slack {
    None,
    Above,
    Below,
}

impl Slack {
    fn times(self, factor: &Int) -> Slack {
        match (self, factor.is_negative()) {
            (Slack::Above, true) => Slack::Below,
            (Slack::Below, true) => Slack::Above,
            _ => self,
        }
    }

    /// Solves `factor * x = target` for `x`, rounding toward the slack.
    fn divide(self, target: &Int, factor: &Int) -> Int {
        if self.times(factor) == Slack::Above {
            target.ceil_div(factor)
        } else {
            target.floor_div(factor)
        }
    }
}

/// The most nodes visited, which also bounds the recursion.
const FUEL: usize = 128;

/// At most `limit` assignments, each of which may make the valuation meet `subject`. Newer
/// variables come first.
pub(crate) fn moves(
    terms: &mut Terms,
    valuation: &mut Valuation,
    facts: &Facts,
    subject: Term,
    limit: usize,
) -> SmallVec<[Move; 6]> {
    let mut mover = Mover {
        terms,
        valuation,
        facts,
        moves: SmallVec::new(),
        limit,
        fuel: FUEL,
    };
    mover.meet(subject);
    mover.moves
}

struct Mover<'a> {
    terms: &'a mut Terms,
    valuation: &'a mut Valuation,
    facts: &'a Facts,
    moves: SmallVec<[Move; 6]>,
    limit: usize,
    fuel: usize,
}

impl Mover<'_> {
    fn int(&mut self, term: Term) -> Option<Int> {
        self.valuation.int(self.terms, term)
    }

    fn visit(&mut self, term: Term) -> Option<Node> {
        self.fuel = self
            .fuel
            .checked_sub(1)
            .filter(|_| self.moves.len() < self.limit)?;
        self.terms.meter.tick(3);
        Some(self.terms.node(term).clone())
    }

    fn meet(&mut self, subject: Term) -> Option<()> {
        let Some(bounds) = self.facts.bounds(subject) else {
            return self.satisfy(subject.negated_if(!self.facts.truth(subject)?));
        };
        let value = self.int(subject)?;
        let nearest = bounds.interval.clamp(value.clone());
        if nearest != value {
            let slack = if nearest > value {
                Slack::Above
            } else {
                Slack::Below
            };
            return self.aim(subject, nearest, slack);
        }
        for (step, slack) in [(Int::ONE, Slack::Above), (Int::MINUS_ONE, Slack::Below)] {
            // Strides double, to get past a long run of excluded values.
            let (mut target, mut stride) = (&value + &step, step);
            while bounds.excluded.contains(&target) {
                target = bounds.interval.clamp(&target + &stride);
                stride = &stride + &stride;
            }
            self.aim(subject, target, slack);
        }
        Some(())
    }

    fn satisfy(&mut self, literal: Term) -> Option<()> {
        if self.valuation.truth(self.terms, literal)? {
            return None;
        }
        let wanted = !literal.is_negated();
        match (self.visit(literal)?, wanted) {
            (Node::Variable, _) if self.facts.truth(literal) != Some(false) => {
                self.moves.push((literal.positive(), Value::Bool(wanted)));
                Some(())
            }
            (Node::And(a, b), _) => {
                self.satisfy(b.negated_if(!wanted));
                self.satisfy(a.negated_if(!wanted))
            }
            (Node::Ite(condition, a, b), _) => {
                let taken = self.valuation.truth(self.terms, condition)?;
                self.satisfy(if taken { a } else { b }.negated_if(!wanted));
                self.satisfy(condition.negated_if(taken))
            }
            (Node::AtMost(form, bound), true) => self.aim(form, bound, Slack::Below),
            (Node::AtMost(form, bound), false) => self.aim(form, bound.next(), Slack::Above),
            (Node::Equals(form, value), true) => self.aim(form, value, Slack::None),
            (Node::Equals(form, value), false) => {
                self.aim(form, value.next(), Slack::Above);
                // The neighbours are often taken, when many values must differ. This offset is
                // unique to the atom.
                self.aim(form, &value + &literal.index().into(), Slack::Above);
                self.aim(form, value.previous(), Slack::Below)
            }
            (Node::SameText(a, b), _) => {
                for (one, other) in [(b, a), (a, b)] {
                    let text = self.valuation.text(self.terms, other)?;
                    self.spell(
                        one,
                        &if wanted {
                            text.to_string()
                        } else {
                            format!("{text}a")
                        },
                    );
                }
                Some(())
            }
            (Node::Contains(text, part), true) => {
                let part = self.valuation.text(self.terms, part)?;
                self.spell(text, &part)
            }
            _ => None,
        }
    }

    fn aim(&mut self, term: Term, target: Int, slack: Slack) -> Option<()> {
        let value = self
            .int(term)
            .filter(|value| *value != target && target.bits() <= MAX_BITS)?;
        match self.visit(term)? {
            Node::Variable => {
                let target = self.facts.interval(term).clamp(target);
                self.moves
                    .extend((target != value).then_some((term, Value::Int(target))));
            }
            Node::Group(inner) => self.aim(inner, target, slack)?,
            Node::Sum(_, summands) => {
                let gap = &target - &value;
                for (summand, factor) in summands.iter().rev() {
                    let target = &self.int(*summand)? + &slack.divide(&gap, factor);
                    self.aim(*summand, target, slack.times(factor));
                    if self.moves.len() >= self.limit {
                        break;
                    }
                }
            }
            Node::Ite(condition, a, b) => {
                let taken = self.valuation.truth(self.terms, condition)?;
                self.aim(if taken { a } else { b }, target, slack);
                self.satisfy(condition.negated_if(taken));
            }
            Node::Indicator(condition) => {
                self.satisfy(condition.negated_if(!target.is_positive()))?
            }
            Node::Product(factors) => self.aim_product(&factors, &target, slack)?,
            Node::Quotient(a, b) => {
                let (dividend, divisor) = (self.int(a)?, self.int(b)?);
                self.aim(a, &target * &divisor, slack.times(&divisor));
                self.aim(
                    b,
                    if target.is_zero() {
                        dividend.abs().next()
                    } else {
                        dividend.quotient(&target)
                    },
                    Slack::None,
                );
            }
            Node::Remainder(a, b) => {
                let dividend = self.int(a)?;
                let flips = dividend.is_negative() != target.is_negative() && !target.is_zero();
                self.aim(
                    a,
                    if flips {
                        target.clone()
                    } else {
                        &(&dividend - &value) + &target
                    },
                    Slack::None,
                );
                self.aim(
                    b,
                    (&dividend - &target).abs().max(target.abs().next()),
                    Slack::None,
                );
            }
            Node::Power(exponent) => {
                let below = if slack == Slack::Above {
                    target.previous().bits()
                } else {
                    target.bits().max(1) - 1
                };
                self.aim(exponent, below.into(), slack);
            }
            Node::ShiftRight(a, count) => {
                let count = Some(self.int(count)?.to_count()).filter(|count| *count < MAX_BITS)?;
                self.aim(a, &target * &Int::power_of_two(count), slack);
            }
            Node::Bits(op, a, b) => {
                for (one, other) in [(b, a), (a, b)] {
                    let (old, mask) = (self.int(one)?, self.int(other)?);
                    let new = match op {
                        BitOp::And => &(&old & &(&Int::MINUS_ONE - &mask)) | &target,
                        BitOp::Or => target.clone(),
                        BitOp::Xor => &target ^ &mask,
                    };
                    self.aim(one, new, Slack::None);
                }
            }
            Node::Length(text) if target.to_count() <= MAX_TEXT => {
                let old = self.valuation.text(self.terms, text)?;
                self.spell(
                    text,
                    &old.chars()
                        .chain(std::iter::repeat('a'))
                        .take(target.to_count())
                        .collect::<String>(),
                );
            }
            _ => {}
        }
        Some(())
    }

    fn aim_product(&mut self, factors: &[Term], target: &Int, slack: Slack) -> Option<()> {
        for run in factors.chunk_by(|a, b| a == b).rev() {
            let mut rest = Int::ONE;
            for other in factors.iter().filter(|other| **other != run[0]) {
                rest = &rest * &self.int(*other)?;
            }
            if rest.is_zero() {
                if self.int(run[0])?.is_zero() {
                    self.aim(run[0], Int::ONE, Slack::None);
                }
                continue;
            }
            let (power, slack) = (slack.divide(target, &rest), slack.times(&rest));
            if run.len() == 1 {
                self.aim(run[0], power, slack);
                continue;
            }
            self.terms.meter.tick(8 * power.weight());
            let root = if slack == Slack::Above {
                power.previous().root(run.len()).next()
            } else {
                power.root(run.len())
            };
            if !power.is_negative() {
                self.aim(run[0], root.clone(), Slack::None);
            }
            if power.is_negative() != (run.len() % 2 == 0) {
                self.aim(run[0], -&root, Slack::None);
            }
        }
        Some(())
    }

    fn spell(&mut self, term: Term, target: &str) -> Option<()> {
        self.terms.meter.tick(4 + target.len() / 8);
        match self.visit(term)? {
            Node::Variable => self.moves.push((term, Value::Text(target.into()))),
            Node::Group(inner) => self.spell(inner, target)?,
            Node::Ite(condition, a, b) => {
                let taken = self.valuation.truth(self.terms, condition)?;
                self.spell(if taken { a } else { b }, target);
                self.satisfy(condition.negated_if(taken));
            }
            Node::Digits(number) => {
                self.aim(number, Int::Small(target.parse().ok()?), Slack::None)?
            }
            Node::Concat(pieces) => {
                let texts: Vec<_> = pieces
                    .iter()
                    .map(|t| self.valuation.text(self.terms, *t))
                    .collect::<Option<_>>()?;
                for (index, piece) in pieces.iter().enumerate() {
                    let rest = texts[..index]
                        .iter()
                        .try_fold(target, |rest, text| rest.strip_prefix(&**text))?;
                    if let Some(rest) = texts[index + 1..]
                        .iter()
                        .try_rfold(rest, |rest, text| rest.strip_suffix(&**text))
                    {
                        self.spell(*piece, rest);
                    }
                }
            }
            _ => {}
        }
        Some(())
    }
}
