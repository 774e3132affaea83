//! Integer terms as sums of monomials.

use super::{Node, Sort, Term, Terms};
use crate::number::{Int, Sparse, add_scaled};
use smallvec::smallvec;

#[derive(Clone, Debug)]
pub(crate) struct Polynomial {
    pub constant: Int,
    pub summands: Sparse<Term>,
}

impl Polynomial {
    pub fn add_scaled(&self, other: &Polynomial, factor: &Int) -> Polynomial {
        Polynomial {
            constant: &self.constant + &(&other.constant * factor),
            summands: add_scaled(&self.summands, &other.summands, factor),
        }
    }

    /// Changes every coefficient, or gives up. No coefficient may become zero.
    pub fn try_map(&self, change: impl Fn(&Int) -> Option<Int>) -> Option<Polynomial> {
        let summands = self
            .summands
            .iter()
            .map(|(summand, factor)| Some((*summand, change(factor)?)));
        Some(Polynomial {
            constant: change(&self.constant)?,
            summands: summands.collect::<Option<_>>()?,
        })
    }

    /// The length of the longest coefficient.
    pub fn bits(&self) -> usize {
        self.summands
            .iter()
            .map(|(_, factor)| factor.bits())
            .fold(self.constant.bits(), usize::max)
    }
}

impl Terms {
    pub fn polynomial(&self, term: Term) -> Polynomial {
        debug_assert_eq!(self.sort(term), Sort::Int);
        match self.node(term) {
            Node::Int(value) => Polynomial {
                constant: value.clone(),
                summands: Sparse::new(),
            },
            Node::Sum(constant, summands) => Polynomial {
                constant: constant.clone(),
                summands: summands.iter().cloned().collect(),
            },
            _ => Polynomial {
                constant: Int::ZERO,
                summands: smallvec![(term, Int::ONE)],
            },
        }
    }

    pub(super) fn sum(&mut self, Polynomial { constant, summands }: Polynomial) -> Term {
        match &summands[..] {
            [] => self.int(constant),
            [(only, Int::Small(1))] if constant.is_zero() => *only,
            _ => self.intern(Sort::Int, Node::Sum(constant, summands[..].into())),
        }
    }

    /// The factors of a monomial.
    pub fn factors<'a>(&'a self, monomial: &'a Term) -> &'a [Term] {
        match self.node(*monomial) {
            Node::Product(factors) => factors,
            _ => std::slice::from_ref(monomial),
        }
    }

    /// The product of ascending factors.
    pub fn monomial(&mut self, factors: &[Term]) -> Term {
        match factors {
            [] => self.small(1),
            [only] => *only,
            _ => self.intern(Sort::Int, Node::Product(factors.into())),
        }
    }

    /// A term that stands for `term` as one summand, factor or piece.
    pub(super) fn group(&mut self, term: Term) -> Term {
        match self.node(term) {
            Node::Int(_) | Node::Sum(..) | Node::Product(_) | Node::Text(_) | Node::Concat(_) => {
                self.intern(self.sort(term), Node::Group(term))
            }
            _ => term,
        }
    }
}
