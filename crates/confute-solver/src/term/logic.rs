//! Builds boolean connectives and choices.

use super::{Node, Sort, Term, Terms};

impl Terms {
    pub fn and(&mut self, a: Term, b: Term) -> Term {
        debug_assert_eq!((self.sort(a), self.sort(b)), (Sort::Bool, Sort::Bool));
        let (a, b) = (a.min(b), a.max(b));
        if a == Term::TRUE || a == b {
            return b;
        }
        if a == Term::FALSE || a == b.negated() {
            return Term::FALSE;
        }
        if let Node::And(x, y) = *self.node(b) {
            if a == x.negated() || a == y.negated() {
                return if b.is_negated() { a } else { Term::FALSE };
            }
            if !b.is_negated() && (a == x || a == y) {
                return b;
            }
        }
        self.intern(Sort::Bool, Node::And(a, b))
    }

    pub fn or(&mut self, a: Term, b: Term) -> Term {
        self.and(a.negated(), b.negated()).negated()
    }

    pub fn implies(&mut self, a: Term, b: Term) -> Term {
        self.or(a.negated(), b)
    }

    /// The premises together imply the conclusion.
    pub fn rule(&mut self, premises: &[Term], conclusion: Term) -> Term {
        premises
            .iter()
            .fold(conclusion, |rule, premise| self.implies(*premise, rule))
    }

    pub(super) fn iff(&mut self, a: Term, b: Term) -> Term {
        let (a, b) = (a.min(b), a.max(b));
        let negate = a.is_negated() != b.is_negated();
        let (a, b) = (a.positive(), b.positive());
        let same = match a {
            _ if a == b => Term::TRUE,
            Term::TRUE => b,
            _ => self.intern(Sort::Bool, Node::Ite(a, b, b.negated())),
        };
        same.negated_if(negate)
    }

    pub fn ite(&mut self, condition: Term, a: Term, b: Term) -> Term {
        debug_assert_eq!(
            (self.sort(condition), self.sort(a)),
            (Sort::Bool, self.sort(b))
        );
        let (a, b) = if condition.is_negated() {
            (b, a)
        } else {
            (a, b)
        };
        let condition = condition.positive();
        let (a, b) = (
            self.branch(a, condition, true),
            self.branch(b, condition, false),
        );
        if condition == Term::TRUE || a == b {
            return a;
        }
        match (self.sort(a), a, b) {
            (Sort::Int, ..) => self.int_ite(condition, a, b),
            (Sort::Bool, Term::TRUE, _) => self.or(condition, b),
            (Sort::Bool, Term::FALSE, _) => self.and(condition.negated(), b),
            (Sort::Bool, _, Term::TRUE) => self.implies(condition, a),
            (Sort::Bool, _, Term::FALSE) => self.and(condition, a),
            (Sort::Bool, ..) if a == b.negated() => self.iff(condition, a),
            (sort, ..) => self.intern(sort, Node::Ite(condition, a, b)),
        }
    }

    /// Simplifies the top of `term`, knowing the truth of `condition`.
    fn branch(&self, term: Term, condition: Term, truth: bool) -> Term {
        match *self.node(term) {
            _ if term.positive() == condition => Term::from_bool(truth != term.is_negated()),
            Node::Ite(inner, a, b) if inner == condition => {
                if truth { a } else { b }.negated_if(term.is_negated())
            }
            _ => term,
        }
    }
}
