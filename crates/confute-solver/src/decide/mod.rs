//! Tier 2. Solves a linear abstraction of the goals, and refines it with lemmas until its solution
//! is a real one.
//!
//! Every axiom and lemma is true of the operations themselves, so an abstraction with no solution
//! is a proof.

mod axioms;
mod bits;
mod characters;
mod encode;
mod products;
mod words;

use crate::linear::{Column, Linear, Literal};
use crate::number::{Int, Interval, MAX_BITS};
use crate::term::{Node, Sort, Term, Terms};
use crate::valuation::{Valuation, Value};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy)]
enum Encoding {
    Literal(Literal),
    Column(Column),
    /// A string, a constant, or a sum that nothing has bounded yet.
    Nothing,
}

pub(crate) struct Decider<'a> {
    pub terms: &'a mut Terms,
    pub valuation: &'a mut Valuation,
    goals: &'a [Term],
    linear: Linear,
    /// Bounds that follow from the goals, where they are tighter than a term's own.
    ranges: FxHashMap<Term, Interval>,
    encodings: FxHashMap<Term, Encoding>,
    pending: Vec<Term>,
    asserted: FxHashSet<Term>,
    /// Solutions of the abstraction so far.
    rounds: usize,
    variables: Vec<Term>,
    /// Those of the goals and their axioms, without those of later lemmas.
    comparisons: Vec<Term>,
    /// Integer operations that their axioms do not define in linear terms.
    operations: Vec<Term>,
    /// Strings that are neither literals nor concatenations.
    words: Vec<Term>,
    /// Equations and containments of strings.
    word_atoms: Vec<Term>,
}

impl<'a> Decider<'a> {
    pub fn new(
        terms: &'a mut Terms,
        valuation: &'a mut Valuation,
        goals: &'a [Term],
    ) -> Decider<'a> {
        terms.meter.tick(40);
        let room = 4 * goals.len().min(256);
        let mut decider = Decider {
            terms,
            valuation,
            goals,
            linear: Linear::new(),
            ranges: FxHashMap::default(),
            encodings: FxHashMap::with_capacity_and_hasher(room, Default::default()),
            pending: goals.iter().rev().copied().collect(),
            asserted: FxHashSet::with_capacity_and_hasher(room, Default::default()),
            rounds: 0,
            variables: Vec::new(),
            comparisons: Vec::new(),
            operations: Vec::new(),
            words: Vec::new(),
            word_atoms: Vec::new(),
        };
        decider.read_ranges();
        decider
    }

    /// Whether the goals have a model, which is then left in the valuation. After `None`, it can be
    /// run again.
    pub fn run(&mut self, rounds: usize) -> Option<bool> {
        for _ in 0..rounds {
            self.assert_pending()?;
            if !self.linear.solve(&mut self.terms.meter)? {
                return Some(false);
            }
            self.rounds += 1;
            let mark = self.valuation.mark();
            self.adopt_solution();
            if self.valuation.satisfies(self.terms, self.goals) {
                return Some(true);
            }
            self.valuation.roll_back(mark);
            self.refine_operations();
            self.pending
                .retain(|lemma| *lemma != Term::TRUE && !self.asserted.contains(lemma));
            if self.pending.is_empty() {
                return None;
            }
        }
        None
    }

    /// Whether anything was abstracted. If not, only more time can help.
    pub fn is_abstract(&self) -> bool {
        !self.operations.is_empty() || !self.words.is_empty()
    }

    fn adopt_solution(&mut self) {
        for &variable in &self.variables {
            let value = match self.terms.sort(variable) {
                Sort::Bool => self.truth(variable).map(Value::Bool),
                Sort::Int => self.value(variable).map(Value::Int),
                Sort::String => None,
            };
            if let Some(value) = value {
                self.valuation.set(self.terms, variable, value);
            }
        }
        if !self.words.is_empty() {
            self.solve_words();
        }
    }

    /// The truth of an encoded formula in the abstraction's solution.
    fn truth(&self, formula: Term) -> Option<bool> {
        self.literal(formula)
            .map(|literal| self.linear.truth(literal))
    }

    /// The value of an integer term in the abstraction's solution. A product that it lacks has its
    /// true value.
    fn value(&self, term: Term) -> Option<Int> {
        if let Some(column) = self.column(term) {
            return Some(self.linear.value(column));
        }
        match self.terms.node(term) {
            Node::Int(value) => Some(value.clone()),
            Node::Sum(constant, summands) => summands
                .iter()
                .try_fold(constant.clone(), |sum, (term, factor)| {
                    Some(&sum + &(&self.value(*term)? * factor))
                }),
            Node::Product(factors) => self.product_value(factors),
            _ => None,
        }
    }

    fn product_value(&self, factors: &[Term]) -> Option<Int> {
        let multiply = |product: Int, factor: &Term| {
            Some(&product * &self.value(*factor)?).filter(|it| it.bits() <= MAX_BITS)
        };
        factors.iter().try_fold(Int::ONE, multiply)
    }

    fn refine_operations(&mut self) {
        self.refine_congruence();
        self.refine_products();
        self.refine_bits();
    }

    /// Equal operands give equal results.
    fn refine_congruence(&mut self) {
        let mut seen = FxHashMap::default();
        for term in self.operations.clone() {
            self.terms.meter.tick(12);
            let node = self.terms.node(term);
            let kind = (
                std::mem::discriminant(node),
                if let Node::Bits(op, ..) = node {
                    Some(*op)
                } else {
                    None
                },
            );
            let mut operands = Vec::new();
            node.for_each_operand(|operand| operands.push((self.value(operand), operand)));
            if matches!(node, Node::Product(_) | Node::Bits(..)) {
                operands.sort();
            }
            let (values, operands): (Vec<_>, Vec<_>) = operands.into_iter().unzip();
            let (other, others) = seen
                .entry((kind, values))
                .or_insert_with(|| (term, operands.clone()));
            if self.value(term) != self.value(*other) {
                let premises: Vec<Term> = operands
                    .iter()
                    .zip(&*others)
                    .map(|(a, b)| self.terms.equal(*a, *b))
                    .collect();
                self.axiom_equal(&premises, term, *other);
            }
        }
    }
}
