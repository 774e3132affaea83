//! Hash-consed terms. The builders in the child modules keep them in normal form.

mod arithmetic;
mod bits;
mod compare;
mod logic;
mod polynomial;
mod range;
mod text;

pub(crate) use bits::BitOp;
pub(crate) use text::{MAX_TEXT, slice_text};

use crate::meter::Meter;
use crate::number::{Int, Interval};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use std::collections::hash_map::Entry as MapEntry;
use std::sync::Arc;

/// An expression, valid only in the solver that built it. A term is always newer than its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(u32);

// The lowest bit negates a boolean, so negation builds nothing.
impl Term {
    pub const TRUE: Term = Term(0);
    pub const FALSE: Term = Term(1);

    pub(crate) fn from_bool(value: bool) -> Term {
        Term::FALSE.negated_if(value)
    }

    pub(crate) fn index(self) -> usize {
        (self.0 >> 1) as usize
    }

    pub(crate) fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub(crate) fn positive(self) -> Term {
        Term(self.0 & !1)
    }

    pub(crate) fn negated(self) -> Term {
        Term(self.0 ^ 1)
    }

    pub(crate) fn negated_if(self, negate: bool) -> Term {
        Term(self.0 ^ u32::from(negate))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Sort {
    Int,
    Bool,
    String,
}

/// A *form* is an integer term with no constant part, coprime coefficients, and a positive first
/// one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    True,
    Int(Int),
    Text(Arc<str>),
    Variable,
    /// The same value as its operand, which is too large to be merged into other sums, products or
    /// concatenations.
    Group(Term),
    /// The condition is never negated.
    Ite(Term, Term, Term),

    /// A constant, and ascending summands that are neither constants nor sums.
    Sum(Int, Arc<[(Term, Int)]>),
    /// Ascending factors that are not constants, sums or products.
    Product(Arc<[Term]>),
    Quotient(Term, Term),
    Remainder(Term, Term),
    /// One if the condition holds, else zero.
    Indicator(Term),
    /// Two to this power. A negative exponent counts as zero.
    Power(Term),
    /// A negative count counts as zero.
    ShiftRight(Term, Term),
    Bits(BitOp, Term, Term),
    Length(Term),

    And(Term, Term),
    /// Bounds a form.
    AtMost(Term, Int),
    /// Fixes a form.
    Equals(Term, Int),
    TestBit(Term, usize),
    SameText(Term, Term),
    Contains(Term, Term),

    /// Pieces that are not concatenations, with no two literals next to each other.
    Concat(Arc<[Term]>),
    Digits(Term),
    Substring(Term, Term, Term),
}

impl Node {
    /// Visits the operands, without their negations.
    #[inline]
    pub fn for_each_operand(&self, mut visit: impl FnMut(Term)) {
        use Node::*;
        match self {
            True | Int(_) | Text(_) | Variable => {}
            Group(a) | Indicator(a) | Power(a) | Length(a) | Digits(a) => visit(a.positive()),
            AtMost(a, _) | Equals(a, _) | TestBit(a, _) => visit(*a),
            Quotient(a, b) | Remainder(a, b) | ShiftRight(a, b) | Bits(_, a, b) => {
                [*a, *b].into_iter().for_each(visit)
            }
            And(a, b) | SameText(a, b) | Contains(a, b) => {
                [a, b].into_iter().for_each(|t| visit(t.positive()))
            }
            Ite(a, b, c) | Substring(a, b, c) => {
                [a, b, c].into_iter().for_each(|t| visit(t.positive()))
            }
            Sum(_, summands) => summands.iter().for_each(|(summand, _)| visit(*summand)),
            Product(operands) | Concat(operands) => operands.iter().copied().for_each(visit),
        }
    }

    pub fn is_constant(&self) -> bool {
        matches!(self, Node::True | Node::Int(_) | Node::Text(_))
    }

    fn heap_bytes(&self) -> usize {
        match self {
            Node::Int(value) | Node::AtMost(_, value) | Node::Equals(_, value) => value.bits() / 8,
            Node::Text(text) => text.len(),
            Node::Sum(constant, summands) => {
                constant.bits() / 8
                    + summands
                        .iter()
                        .map(|(_, factor)| 24 + factor.bits() / 8)
                        .sum::<usize>()
            }
            Node::Product(operands) | Node::Concat(operands) => 4 * operands.len(),
            _ => 0,
        }
    }
}

struct Entry {
    node: Node,
    sort: Sort,
    /// Holds the term's value under every assignment.
    range: Interval,
}

/// The store of one solver's terms. It also keeps the clock, since everything that works needs the
/// terms.
pub(crate) struct Terms {
    entries: Vec<Entry>,
    interned: FxHashMap<Node, Term>,
    /// Pairs of sums that were multiplied out, by the newest monomial of the result.
    factorings: FxHashMap<Term, SmallVec<[(Term, Term); 2]>>,
    heap_bytes: usize,
    pub meter: Meter,
}

impl Terms {
    pub fn new() -> Terms {
        Terms {
            entries: vec![Entry {
                node: Node::True,
                sort: Sort::Bool,
                range: Interval::ALL,
            }],
            interned: FxHashMap::default(),
            factorings: FxHashMap::default(),
            heap_bytes: 0,
            meter: Meter::default(),
        }
    }

    pub fn count(&self) -> usize {
        self.entries.len()
    }

    pub fn memory(&self) -> usize {
        self.entries.capacity() * size_of::<Entry>()
            + self.interned.capacity() * size_of::<(Node, Term)>()
            + self.heap_bytes
    }

    #[inline]
    pub fn node(&self, term: Term) -> &Node {
        &self.entries[term.index()].node
    }

    #[inline]
    pub fn sort(&self, term: Term) -> Sort {
        self.entries[term.index()].sort
    }

    pub fn range(&self, term: Term) -> &Interval {
        &self.entries[term.index()].range
    }

    pub fn fresh(&mut self, sort: Sort) -> Term {
        self.meter.tick(2);
        let term = self.next_term();
        self.entries.push(Entry {
            node: Node::Variable,
            sort,
            range: Interval::ALL,
        });
        term
    }

    /// Every subterm of `roots`, each after its operands.
    pub fn subterms(&mut self, roots: &[Term]) -> Vec<Term> {
        let mut seen = FxHashSet::default();
        let mut found: Vec<Term> = roots
            .iter()
            .map(|root| root.positive())
            .filter(|root| seen.insert(*root))
            .collect();
        let mut next = 0;
        while let Some(&term) = found.get(next) {
            self.node(term)
                .for_each_operand(|operand| found.extend(seen.insert(operand).then_some(operand)));
            next += 1;
        }
        self.meter.tick(4 * found.len());
        found.sort_unstable();
        found
    }

    fn next_term(&self) -> Term {
        Term(u32::try_from(self.entries.len() * 2).expect("memory runs out long before 2^31 terms"))
    }

    fn intern(&mut self, sort: Sort, node: Node) -> Term {
        let bytes = node.heap_bytes();
        self.meter.tick(3 + bytes / 24);
        let term = self.next_term();
        let node = match self.interned.entry(node) {
            MapEntry::Occupied(known) => return *known.get(),
            MapEntry::Vacant(place) => place.insert_entry(term).key().clone(),
        };
        let range = self.range_from(&node, |operand| self.range(operand).clone());
        self.meter.tick(6 + bytes / 24);
        self.heap_bytes += bytes;
        self.entries.push(Entry { node, sort, range });
        term
    }
}
