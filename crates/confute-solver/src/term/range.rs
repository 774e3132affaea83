//! Interval arithmetic over terms.

use super::{BitOp, Node, Sort, Term, Terms};
use crate::number::{Int, Interval};

impl Terms {
    /// Bounds an integer node, given bounds on its operands.
    pub fn range_from(&self, node: &Node, mut of: impl FnMut(Term) -> Interval) -> Interval {
        let zero = Interval::point(Int::ZERO);
        let range = match node {
            Node::Int(value) => return Interval::point(value.clone()),
            Node::Group(inner) => of(*inner),
            Node::Ite(condition, a, b) => {
                let (then, otherwise) = (
                    self.range_given(*a, *condition),
                    self.range_given(*b, condition.negated()),
                );
                of(*a).meet(&then).hull(&of(*b).meet(&otherwise))
            }
            Node::Sum(constant, summands) => {
                let mut range = Interval::point(constant.clone());
                for (summand, factor) in summands.iter() {
                    range = range.add(&of(*summand).scale(factor));
                    if range == Interval::ALL {
                        break;
                    }
                }
                range
            }
            Node::Product(factors) => {
                factors
                    .chunk_by(|a, b| a == b)
                    .fold(Interval::point(Int::ONE), |range, run| {
                        let base = of(run[0]);
                        let power = (1..run.len()).fold(base.clone(), |power, _| {
                            power.multiply(&base).without_huge_ends()
                        });
                        range.multiply(&if run.len() % 2 == 0 {
                            power.meet(&Interval::NATURAL)
                        } else {
                            power
                        })
                    })
            }
            Node::Quotient(a, b) => match (of(*a), of(*b)) {
                (a, b) if b.is_natural() => match b.as_point() {
                    Some(divisor) => a.map(|end| end.quotient(divisor)),
                    None => a.hull(&zero),
                },
                (a, _) => a.hull(&a.scale(&Int::MINUS_ONE)),
            },
            Node::Remainder(a, b) => {
                let (range, divisor) = (of(*a).hull(&zero), of(*b));
                match divisor
                    .magnitude()
                    .filter(|_| !divisor.contains(&Int::ZERO))
                {
                    Some(most) => range.meet(&Interval::new((-&most).next(), most.previous())),
                    None => range,
                }
            }
            Node::Indicator(_) => Interval::new(Int::ZERO, Int::ONE),
            Node::Power(exponent) => {
                let high = of(*exponent)
                    .high
                    .map(|high| high.to_count())
                    .filter(|high| *high < Interval::MAX_BITS);
                Interval {
                    low: Some(Int::ONE),
                    high: high.map(Int::power_of_two),
                }
            }
            Node::ShiftRight(a, count) => match of(*count).as_point() {
                Some(count) => of(*a).map(|end| end.shift_right(count.to_count())),
                None => of(*a).hull(&zero),
            },
            Node::Bits(op, a, b) => bits_range(*op, &of(*a), &of(*b)),
            Node::Length(_) => Interval::NATURAL,
            _ => return Interval::ALL,
        };
        range.without_huge_ends()
    }

    /// What a bound says of a term with the same form, as `x < 0` does of `-x`.
    fn range_given(&self, term: Term, condition: Term) -> Interval {
        let (Node::AtMost(form, bound), Sort::Int) = (self.node(condition), self.sort(term)) else {
            return Interval::ALL;
        };
        let (form, term) = (self.polynomial(*form), self.polynomial(term));
        let Some(((_, factor), (_, unit))) = term.summands.first().zip(form.summands.first())
        else {
            return Interval::ALL;
        };
        let scale = factor.quotient(unit);
        if !term.add_scaled(&form, &-&scale).summands.is_empty() {
            return Interval::ALL;
        }
        Interval::beside(bound, !condition.is_negated())
            .scale(&scale)
            .map(|end| end + &term.constant)
    }
}

fn bits_range(op: BitOp, a: &Interval, b: &Interval) -> Interval {
    let both = a.hull(b);
    let mut range = match both.magnitude() {
        Some(most) => {
            let limit = Int::power_of_two(most.bits());
            Interval::new(-&limit, limit.previous())
        }
        None => Interval::ALL,
    };
    if both.is_natural() {
        range = range.meet(&Interval::NATURAL);
    }
    for mask in [a, b] {
        if op == BitOp::And && mask.is_natural() {
            range = range.meet(&Interval {
                low: Some(Int::ZERO),
                high: mask.high.clone(),
            });
        }
    }
    range
}
