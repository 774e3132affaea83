//! Builds sums, products and quotients.

use super::polynomial::Polynomial;
use super::{Node, Sort, Term, Terms};
use crate::number::{Int, MAX_BITS, Sparse, add_scaled};
use smallvec::SmallVec;

/// Longer sums are grouped, so that adding to a sum takes bounded time and memory.
const MAX_SUMMANDS: usize = 48;
const MAX_DEGREE: usize = 12;
const MAX_FACTORINGS: usize = 8;

impl Terms {
    pub fn int(&mut self, value: Int) -> Term {
        self.intern(Sort::Int, Node::Int(value))
    }

    pub fn small(&mut self, value: i64) -> Term {
        self.int(Int::Small(value))
    }

    pub fn as_int(&self, term: Term) -> Option<&Int> {
        match self.node(term) {
            Node::Int(value) => Some(value),
            _ => None,
        }
    }

    pub fn add(&mut self, a: Term, b: Term) -> Term {
        self.add_scaled(a, b, &Int::ONE)
    }

    pub fn sub(&mut self, a: Term, b: Term) -> Term {
        self.add_scaled(a, b, &Int::MINUS_ONE)
    }

    pub fn neg(&mut self, a: Term) -> Term {
        self.scale(a, &Int::MINUS_ONE)
    }

    pub fn offset(&mut self, a: Term, by: &Int) -> Term {
        let mut sum = self.polynomial(a);
        sum.constant = &sum.constant + by;
        self.sum(sum)
    }

    /// `a + factor * b`.
    pub fn add_scaled(&mut self, a: Term, b: Term, factor: &Int) -> Term {
        let mut sum = self.polynomial(a).add_scaled(&self.polynomial(b), factor);
        if sum.summands.len() > MAX_SUMMANDS {
            let [a, b] = [a, b].map(|operand| {
                let is_long = self.polynomial(operand).summands.len() > MAX_SUMMANDS / 2;
                let operand = if is_long {
                    self.group(operand)
                } else {
                    operand
                };
                self.polynomial(operand)
            });
            sum = a.add_scaled(&b, factor);
        }
        self.sum(sum)
    }

    pub fn scale(&mut self, a: Term, factor: &Int) -> Term {
        let zero = Polynomial {
            constant: Int::ZERO,
            summands: Sparse::new(),
        };
        self.meter.tick(factor.weight());
        self.sum(zero.add_scaled(&self.polynomial(a), factor))
    }

    pub fn mul(&mut self, a: Term, b: Term) -> Term {
        let Some(product) = self.multiply_out(a, b) else {
            let mut factors = [self.group(a), self.group(b)];
            factors.sort_unstable();
            return self.monomial(&factors);
        };
        self.remember_factoring(product, a, b);
        product
    }

    /// The product in normal form, unless that is too large.
    pub fn multiply_out(&mut self, a: Term, b: Term) -> Option<Term> {
        let (left, right) = (self.polynomial(a), self.polynomial(b));
        if left.bits().min(right.bits()) > 1 && left.bits() + right.bits() > MAX_BITS {
            return None;
        }
        if left.summands.is_empty() {
            return Some(self.scale(b, &left.constant));
        }
        if right.summands.is_empty() {
            return Some(self.scale(a, &right.constant));
        }
        if left.summands.len() * right.summands.len() > MAX_SUMMANDS
            || self.degree(a) + self.degree(b) > MAX_DEGREE
        {
            return None;
        }
        let mut summands = add_scaled(
            &add_scaled(&[], &left.summands, &right.constant),
            &right.summands,
            &left.constant,
        );
        for (x, x_factor) in &left.summands {
            for (y, y_factor) in &right.summands {
                let mut factors: SmallVec<[Term; 8]> = self
                    .factors(x)
                    .iter()
                    .chain(self.factors(y))
                    .copied()
                    .collect();
                factors.sort_unstable();
                self.meter
                    .tick(summands.len() + x_factor.weight() + y_factor.weight());
                summands = add_scaled(
                    &summands,
                    &[(self.monomial(&factors), x_factor.clone())],
                    y_factor,
                );
            }
        }
        let constant = &left.constant * &right.constant;
        (summands.len() <= MAX_SUMMANDS).then(|| self.sum(Polynomial { constant, summands }))
    }

    pub fn degree(&self, term: Term) -> usize {
        match self.node(term) {
            Node::Int(_) => 0,
            Node::Sum(_, summands) => summands
                .iter()
                .map(|(summand, _)| self.factors(summand).len())
                .max()
                .unwrap_or(0),
            _ => self.factors(&term).len(),
        }
    }

    /// Multiplying out hides that `(x - y) * (x - y)` is a square, so the factors are kept for
    /// lemmas.
    fn remember_factoring(&mut self, product: Term, a: Term, b: Term) {
        let Node::Sum(_, summands) = self.node(product) else {
            return;
        };
        if self.as_int(a).is_some() || self.as_int(b).is_some() {
            return;
        }
        let Some(&(monomial, _)) = summands
            .iter()
            .rfind(|(summand, _)| self.degree(*summand) > 1)
        else {
            return;
        };
        let known = self.factorings.entry(monomial).or_default();
        if !known.contains(&(a, b)) {
            if known.len() == MAX_FACTORINGS {
                known.remove(0);
            }
            known.push((a, b));
        }
    }

    pub fn factorings(&self, monomial: Term) -> &[(Term, Term)] {
        self.factorings.get(&monomial).map_or(&[], |known| known)
    }

    pub fn div(&mut self, a: Term, b: Term) -> Term {
        match (self.as_int(a), self.as_int(b).cloned()) {
            (Some(a), Some(b)) => return self.int(a.quotient(&b)),
            (Some(Int::Small(0)), _) | (_, Some(Int::Small(0))) => return self.small(0),
            (_, Some(divisor)) if divisor.is_negative() => {
                let positive = self.int(-&divisor);
                let quotient = self.div(a, positive);
                return self.neg(quotient);
            }
            _ => {}
        }
        if let Some(quotient) = self.divide_exactly(a, b) {
            let zero = self.small(0);
            let by_zero = self.equal(b, zero);
            return self.ite(by_zero, zero, quotient);
        }
        self.intern(Sort::Int, Node::Quotient(a, b))
    }

    pub fn rem(&mut self, a: Term, b: Term) -> Term {
        match (self.as_int(a), self.as_int(b).cloned()) {
            (Some(a), Some(b)) => return self.int(a.remainder(&b)),
            (Some(Int::Small(0)), _) | (_, Some(Int::Small(0))) => return a,
            (_, Some(divisor)) if divisor.is_negative() => {
                let positive = self.int(-&divisor);
                return self.rem(a, positive);
            }
            _ => {}
        }
        if self.divide_exactly(a, b).is_some() {
            return self.small(0);
        }
        self.intern(Sort::Int, Node::Remainder(a, b))
    }

    /// A term `q` for which `a` and `b * q` are the same polynomial, where one is easy to see.
    fn divide_exactly(&mut self, a: Term, b: Term) -> Option<Term> {
        if a == b {
            return Some(self.small(1));
        }
        let dividend = self.polynomial(a);
        if let Some(divisor) = self.as_int(b) {
            let quotient = dividend.try_map(|factor| factor.exact_div(divisor))?;
            return Some(self.sum(quotient));
        }
        if !dividend.constant.is_zero()
            || !dividend
                .summands
                .iter()
                .all(|(x, _)| self.factors(x).contains(&b))
        {
            return None;
        }
        let mut quotient = self.small(0);
        for (summand, factor) in &dividend.summands {
            let rest = self.without_factor(*summand, b)?;
            quotient = self.add_scaled(quotient, rest, factor);
        }
        Some(quotient)
    }

    pub fn without_factor(&mut self, monomial: Term, factor: Term) -> Option<Term> {
        let mut factors: SmallVec<[Term; 8]> = self.factors(&monomial).into();
        factors.remove(factors.iter().position(|other| *other == factor)?);
        Some(self.monomial(&factors))
    }

    /// Keeps what both branches share outside, so that a counter that may step stays a plain sum.
    pub(super) fn int_ite(&mut self, condition: Term, a: Term, b: Term) -> Term {
        let (mut then, mut otherwise) = (self.polynomial(a), self.polynomial(b));
        let in_otherwise =
            |summand: &&(Term, Int)| otherwise.summands.binary_search(summand).is_ok();
        let shared: Sparse<Term> = then.summands.iter().filter(in_otherwise).cloned().collect();
        then.summands = add_scaled(&then.summands, &shared, &Int::MINUS_ONE);
        otherwise.summands = add_scaled(&otherwise.summands, &shared, &Int::MINUS_ONE);
        if then.summands.is_empty() && otherwise.summands.is_empty() {
            let indicator = self.intern(Sort::Int, Node::Indicator(condition));
            return self.add_scaled(b, indicator, &(&then.constant - &otherwise.constant));
        }
        let (then, otherwise) = (self.sum(then), self.sum(otherwise));
        let choice = self.intern(Sort::Int, Node::Ite(condition, then, otherwise));
        let shared = self.sum(Polynomial {
            constant: Int::ZERO,
            summands: shared,
        });
        self.add(shared, choice)
    }
}
