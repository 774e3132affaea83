//! Translates terms into clauses and linear forms. What is not linear becomes an unknown of its
//! own.

use super::{Decider, Encoding};
use crate::linear::{Column, Literal};
use crate::number::{Int, Interval};
use crate::term::{Node, Sort, Term};
use smallvec::SmallVec;

/// A disjunction is flattened into one clause only up to this many steps, since it may share
/// subterms.
const MAX_FLATTENING: usize = 64;

impl Decider<'_> {
    /// Collects the bounds that the goals state outright.
    pub(super) fn read_ranges(&mut self) {
        for goal in self.goals {
            let (form, stated) = match self.terms.node(*goal) {
                Node::AtMost(form, bound) => (*form, Interval::beside(bound, !goal.is_negated())),
                Node::Equals(form, value) if !goal.is_negated() => {
                    (*form, Interval::point(value.clone()))
                }
                _ => continue,
            };
            let range = self.range(form).meet(&stated);
            if !range.is_empty() {
                self.ranges.insert(form, range);
            }
        }
    }

    pub(super) fn range(&self, term: Term) -> &Interval {
        self.ranges
            .get(&term)
            .unwrap_or_else(|| self.terms.range(term))
    }

    /// Tightens a term's range from those of its operands. Without this, a sum of choices is
    /// bounded case by case.
    fn derive_range(&mut self, term: Term, node: &Node) {
        if !self.ranges.is_empty() && *node != Node::Variable {
            self.terms.meter.tick(6);
            let range = self
                .terms
                .range_from(node, |operand| self.range(operand).clone())
                .meet(self.range(term));
            if range != *self.range(term) && !range.is_empty() {
                self.ranges.insert(term, range);
            }
        }
    }

    /// Asserts the pending formulas, and the axioms of the terms in them. Stops early if the meter
    /// is spent.
    pub(super) fn assert_pending(&mut self) -> Option<()> {
        self.linear.reopen();
        while let Some(&formula) = self.pending.last() {
            let height = self.pending.len();
            let mut clause = SmallVec::<[Literal; 8]>::new();
            match *self.terms.node(formula) {
                _ if self.asserted.contains(&formula) => {
                    self.pending.pop();
                    continue;
                }
                Node::And(a, b) if !formula.is_negated() => {
                    self.pending.pop();
                    self.pending.extend([a, b]);
                    self.asserted.insert(formula);
                    continue;
                }
                _ => {}
            }
            for disjunct in self.disjuncts(formula) {
                self.encode(disjunct.positive())?;
                clause.extend(self.literal(disjunct));
            }
            self.linear.add_clause(&clause);
            self.asserted.insert(formula);
            self.pending.swap_remove(height - 1);
        }
        Some(())
    }

    fn disjuncts(&self, formula: Term) -> SmallVec<[Term; 8]> {
        let mut disjuncts = SmallVec::from_slice(&[formula]);
        let mut index = 0;
        while let Some(&disjunct) = disjuncts.get(index) {
            match *self.terms.node(disjunct) {
                Node::And(a, b) if disjunct.is_negated() && disjuncts.len() < MAX_FLATTENING => {
                    disjuncts[index] = a.negated();
                    disjuncts.push(b.negated());
                }
                _ => index += 1,
            }
        }
        disjuncts
    }

    pub(super) fn literal(&self, formula: Term) -> Option<Literal> {
        match self.encodings.get(&formula.positive())? {
            Encoding::Literal(literal) => Some(literal.negated_if(formula.is_negated())),
            _ => None,
        }
    }

    pub(super) fn column(&self, term: Term) -> Option<Column> {
        match self.encodings.get(&term)? {
            Encoding::Column(column) => Some(*column),
            _ => None,
        }
    }

    fn encode(&mut self, root: Term) -> Option<()> {
        let mut stack = SmallVec::<[Term; 16]>::from_slice(&[root]);
        while let Some(&term) = stack.last() {
            self.terms.meter.tick(2);
            if self.terms.meter.is_spent() {
                return None;
            }
            if !self.encodings.contains_key(&term) {
                let height = stack.len();
                let is_new = |operand: &Term| !self.encodings.contains_key(operand);
                self.terms
                    .node(term)
                    .for_each_operand(|operand| stack.extend(Some(operand).filter(is_new)));
                if stack.len() > height {
                    continue;
                }
                self.terms.meter.tick(14);
                let encoding = self.encode_node(term).expect("operands are encoded first");
                self.encodings.insert(term, encoding);
                self.note(term);
            }
            stack.pop();
        }
        Some(())
    }

    fn encode_node(&mut self, term: Term) -> Option<Encoding> {
        let (node, sort) = (self.terms.node(term).clone(), self.terms.sort(term));
        if sort == Sort::Int {
            self.derive_range(term, &node);
        }
        let literal = match (node, sort) {
            (Node::Int(_) | Node::Sum(..), _) | (_, Sort::String) => {
                return Some(Encoding::Nothing);
            }
            (node, Sort::Int) => return Some(Encoding::Column(self.encode_unknown(term, &node)?)),
            (Node::True, _) => Literal::TRUE,
            (Node::AtMost(form, bound), _) => {
                let column = self.encode_form(form)?;
                self.linear.at_most(column, bound)
            }
            (Node::Equals(form, value), _) => {
                let column = self.encode_form(form)?;
                let (below, at_most) = (
                    self.linear.at_most(column, value.previous()),
                    self.linear.at_most(column, value),
                );
                self.and_gate(!below, at_most)
            }
            (Node::And(a, b), _) => self.and_gate(self.literal(a)?, self.literal(b)?),
            (Node::Ite(condition, a, b), _) => {
                let (condition, a, b) =
                    (self.literal(condition)?, self.literal(a)?, self.literal(b)?);
                let gate = self.linear.new_gate();
                for (guard, branch) in [(!condition, a), (condition, b)] {
                    self.linear.add_clause(&[guard, !gate, branch]);
                    self.linear.add_clause(&[guard, gate, !branch]);
                }
                gate
            }
            _ => self
                .linear
                .new_boolean(self.valuation.truth(self.terms, term) == Some(true)),
        };
        Some(Encoding::Literal(literal))
    }

    fn and_gate(&mut self, a: Literal, b: Literal) -> Literal {
        let gate = self.linear.new_gate();
        self.terms.meter.tick(10);
        self.linear.add_clause(&[!gate, a]);
        self.linear.add_clause(&[!gate, b]);
        self.linear.add_clause(&[gate, !a, !b]);
        gate
    }

    /// Starts from the term's value in the parent's model, which already meets most constraints.
    fn encode_unknown(&mut self, term: Term, node: &Node) -> Option<Column> {
        let column = self
            .linear
            .new_unknown(self.valuation.int(self.terms, term).unwrap_or(Int::ZERO));
        // The builders drop comparisons that the range decides, in axioms too, so it must be
        // asserted here.
        let range = self.range(term);
        for (bound, negate) in [
            (range.low.as_ref().map(Int::previous), true),
            (range.high.clone(), false),
        ] {
            if let Some(bound) = bound {
                let literal = self.linear.at_most(column, bound);
                self.linear.add_clause(&[literal.negated_if(negate)]);
            }
        }
        if let Node::Indicator(condition) = node {
            let (condition, is_zero) = (
                self.literal(*condition)?,
                self.linear.at_most(column, Int::ZERO),
            );
            self.linear.add_clause(&[condition, is_zero]);
            self.linear.add_clause(&[!condition, !is_zero]);
        }
        Some(column)
    }

    fn encode_form(&mut self, form: Term) -> Option<Column> {
        if let Some(column) = self.column(form) {
            return Some(column);
        }
        let summands = self.terms.polynomial(form).summands;
        let columns = summands
            .into_iter()
            .map(|(summand, factor)| Some((self.column(summand)?, factor)));
        let column = self
            .linear
            .new_form(columns.collect::<Option<_>>()?, &mut self.terms.meter);
        self.encodings.insert(form, Encoding::Column(column));
        Some(column)
    }
}
