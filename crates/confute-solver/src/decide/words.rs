//! Strings as sequences of words. The abstraction knows their lengths, and this module adds what
//! follows from substituting equations, whatever the lengths are.

use super::Decider;
use crate::number::Int;
use crate::term::{Node, Sort, Term};
use rustc_hash::FxHashMap;

/// Substitution gives up on a string after this many steps.
const MAX_EXPANSION: usize = 256;
/// A substring is compared with at most this many others.
const MAX_CONGRUENCES: usize = 8;

/// What a word equals, and the equations that say so.
type Solved = FxHashMap<Term, (Term, Vec<Term>)>;

impl Decider<'_> {
    pub(super) fn word_axioms(&mut self, term: Term) {
        match *self.terms.node(term) {
            Node::SameText(a, b) => {
                let (a, b) = (self.terms.length(a), self.terms.length(b));
                self.axiom_equal(&[term], a, b);
                let both_empty = [a, b].map(|length| self.terms.at_most(length, &Int::ZERO));
                self.axiom(&both_empty, term);
                self.word_atoms.push(term);
            }
            Node::Contains(text, part) => {
                self.surround(term, text, part);
                let length = self.terms.length(part);
                let is_empty = self.terms.at_most(length, &Int::ZERO);
                self.axiom(&[is_empty], term);
                self.word_atoms.push(term);
            }
            Node::Digits(number) => {
                let length = self.terms.length(term);
                let is_filled = self.terms.at_least(length, &Int::ONE);
                self.pending.push(is_filled);
                self.digit_count_axioms(term, number, 1);
            }
            Node::Substring(text, start, wanted) => {
                self.substring_axioms(term, [text, start, wanted])
            }
            _ => {}
        }
    }

    /// Says that, given `premise`, `text` is `part` between two new strings. Gives the first of
    /// them.
    fn surround(&mut self, premise: Term, text: Term, part: Term) -> Term {
        let (before, after) = (
            self.terms.fresh(Sort::String),
            self.terms.fresh(Sort::String),
        );
        let start = self.terms.concat(before, part);
        let whole = self.terms.concat(start, after);
        self.axiom_equal(&[premise], text, whole);
        before
    }

    fn substring_axioms(&mut self, term: Term, operands @ [text, start, wanted]: [Term; 3]) {
        let (zero, total, length) = (
            self.terms.small(0),
            self.terms.length(text),
            self.terms.length(term),
        );
        let conditions = [
            self.terms.less_or_equal(zero, start),
            self.terms.less(start, total),
            self.terms.less(zero, wanted),
        ];
        let is_inside = conditions
            .into_iter()
            .fold(Term::TRUE, |all, condition| self.terms.and(all, condition));
        self.axiom_equal(&[is_inside.negated()], length, zero);
        let before = self.surround(is_inside, text, term);
        let (skipped, available) = (self.terms.length(before), self.terms.sub(total, start));
        let fits = self.terms.less_or_equal(wanted, available);
        self.axiom_equal(&[is_inside], skipped, start);
        self.axiom_equal(&[is_inside, fits], length, wanted);
        self.axiom_equal(&[is_inside, fits.negated()], length, available);
        let substrings = self
            .words
            .iter()
            .rev()
            .filter_map(|word| match *self.terms.node(*word) {
                Node::Substring(text, start, wanted) => Some((*word, [text, start, wanted])),
                _ => None,
            });
        for (other, others) in substrings.take(MAX_CONGRUENCES).collect::<Vec<_>>() {
            let premises = [0, 1, 2].map(|index| self.terms.equal(operands[index], others[index]));
            self.axiom_equal(&premises, term, other);
        }
    }

    /// Says which numbers are written with at most `count` characters.
    pub(super) fn digit_count_axioms(&mut self, term: Term, number: Term, count: usize) {
        let ten = Int::Small(10);
        let lesser_power = (1..count).fold(Int::ONE, |power, _| &power * &ten);
        self.terms.meter.tick(count * lesser_power.weight());
        let above = self.terms.at_least(number, &(-&lesser_power).next());
        let below = self
            .terms
            .at_most(number, &(&lesser_power * &ten).previous());
        let (in_range, length) = (self.terms.and(above, below), self.terms.length(term));
        let is_short = self.terms.at_most(length, &count.into());
        self.axiom_equal(&[], is_short, in_range);
    }

    /// Gives the string variables values that agree with the solution, or adds lemmas that rule it
    /// out.
    pub(super) fn solve_words(&mut self) {
        let holding = |atom: &Term| atom.negated_if(self.truth(*atom) != Some(true));
        let literals: Vec<Term> = self.word_atoms.iter().map(holding).collect();
        self.substitute_equations(&literals);
        self.pending
            .retain(|lemma| *lemma != Term::TRUE && !self.asserted.contains(lemma));
        if self.pending.is_empty() {
            self.solve_characters(&literals);
        }
    }

    fn substitute_equations(&mut self, literals: &[Term]) {
        let mut solved = Solved::default();
        for &literal in literals.iter().filter(|literal| !literal.is_negated()) {
            let Some((equation, reasons)) = self
                .rewrite(literal, &solved)
                .filter(|it| !it.0.is_negated())
            else {
                continue;
            };
            let Node::SameText(a, b) = *self.terms.node(equation) else {
                continue;
            };
            // Digits stay, since the builders know more about them than about what they equal.
            let is_solvable = |(word, other): &(Term, Term)| {
                !matches!(
                    self.terms.node(*word),
                    Node::Text(_) | Node::Concat(_) | Node::Digits(_)
                ) && !self.terms.pieces(other).contains(word)
            };
            if let Some((word, other)) = [(b, a), (a, b)].into_iter().find(is_solvable) {
                solved.insert(word, (other, reasons));
            }
        }
        let mut derived: FxHashMap<Term, Vec<Term>> = FxHashMap::default();
        for &literal in literals {
            let Some((consequence, reasons)) = self.rewrite(literal, &solved) else {
                continue;
            };
            if !matches!(
                self.terms.node(consequence),
                Node::SameText(..) | Node::Contains(..)
            ) {
                self.axiom(&reasons, consequence);
            } else if let Some(against) = derived.get(&consequence.negated()) {
                self.axiom(&[&reasons[..], against].concat(), Term::FALSE);
            } else {
                self.align(consequence, &reasons);
                derived.insert(consequence, reasons);
            }
        }
    }

    /// In an equation, first or last pieces of one length are equal.
    fn align(&mut self, equation: Term, reasons: &[Term]) -> Option<()> {
        let (Node::SameText(a, b), false) = (self.terms.node(equation), equation.is_negated())
        else {
            return None;
        };
        let (left, right) = (self.terms.pieces(a), self.terms.pieces(b));
        for (x, y) in [
            (*left.first()?, *right.first()?),
            (*left.last()?, *right.last()?),
        ] {
            let lengths = [x, y].map(|piece| self.terms.length(piece));
            if self.value(lengths[0])? == self.value(lengths[1])? {
                let same_length = self.terms.equal(lengths[0], lengths[1]);
                self.axiom_equal(&[reasons, &[same_length]].concat(), x, y);
            }
        }
        Some(())
    }

    /// A consequence of a literal without solved words, and the literals that imply it.
    fn rewrite(&mut self, literal: Term, solved: &Solved) -> Option<(Term, Vec<Term>)> {
        let mut reasons = vec![literal];
        let node = self.terms.node(literal).clone();
        let (Node::SameText(a, b) | Node::Contains(a, b)) = node else {
            return None;
        };
        let (a, b) = (
            self.expand(a, solved, &mut reasons)?,
            self.expand(b, solved, &mut reasons)?,
        );
        let atom = if matches!(node, Node::SameText(..)) {
            self.terms.equal(a, b)
        } else {
            self.terms.contains(a, b)
        };
        Some((atom.negated_if(literal.is_negated()), reasons))
    }

    fn expand(&mut self, text: Term, solved: &Solved, reasons: &mut Vec<Term>) -> Option<Term> {
        let (mut stack, mut pieces) = (vec![text], Vec::new());
        for _ in 0..MAX_EXPANSION {
            self.terms.meter.tick(4 + reasons.len());
            let Some(next) = stack.pop() else {
                reasons.sort_unstable();
                reasons.dedup();
                return Some(self.terms.join(&pieces));
            };
            match (solved.get(&next), self.terms.node(next)) {
                (Some((other, because)), _) => {
                    stack.push(*other);
                    reasons.extend(because);
                }
                (None, Node::Concat(inner)) => stack.extend(inner.iter().rev()),
                (None, _) => pieces.push(next),
            }
        }
        None
    }
}
