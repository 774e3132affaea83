//! Builds comparisons. Each one becomes a bound on a form, so that equivalent ones are the same
//! term.

use super::polynomial::Polynomial;
use super::{Node, Sort, Term, Terms};
use crate::number::{Int, make_primitive};

impl Terms {
    pub fn less_or_equal(&mut self, a: Term, b: Term) -> Term {
        let difference = self.difference(a, b);
        self.not_positive(difference)
    }

    pub fn less(&mut self, a: Term, b: Term) -> Term {
        self.less_or_equal(b, a).negated()
    }

    pub fn at_most(&mut self, a: Term, bound: &Int) -> Term {
        let mut difference = self.polynomial(a);
        difference.constant = &difference.constant - bound;
        self.not_positive(difference)
    }

    pub fn at_least(&mut self, a: Term, bound: &Int) -> Term {
        self.at_most(a, &bound.previous()).negated()
    }

    pub fn equals(&mut self, a: Term, value: &Int) -> Term {
        let mut difference = self.polynomial(a);
        difference.constant = &difference.constant - value;
        self.is_zero(difference)
    }

    pub fn equal(&mut self, a: Term, b: Term) -> Term {
        debug_assert_eq!(self.sort(a), self.sort(b));
        match self.sort(a) {
            _ if a == b => Term::TRUE,
            Sort::Int => {
                let difference = self.difference(a, b);
                self.is_zero(difference)
            }
            Sort::Bool => self.iff(a, b),
            Sort::String => self.same_text(a, b),
        }
    }

    fn difference(&self, a: Term, b: Term) -> Polynomial {
        self.polynomial(a)
            .add_scaled(&self.polynomial(b), &Int::MINUS_ONE)
    }

    fn not_positive(
        &mut self,
        Polynomial {
            constant,
            mut summands,
        }: Polynomial,
    ) -> Term {
        if summands.is_empty() {
            return Term::from_bool(!constant.is_positive());
        }
        let divisor = make_primitive(&mut summands);
        let form = self.sum(Polynomial {
            constant: Int::ZERO,
            summands,
        });
        if divisor.is_negative() {
            self.bound_form(form, (-&constant).ceil_div(&divisor).previous())
                .negated()
        } else {
            self.bound_form(form, (-&constant).floor_div(&divisor))
        }
    }

    fn bound_form(&mut self, form: Term, bound: Int) -> Term {
        match (self.range(form).at_most(&bound), self.node(form)) {
            (Some(truth), _) => Term::from_bool(truth),
            (None, Node::Indicator(condition)) => condition.negated(),
            (None, _) => self.intern(Sort::Bool, Node::AtMost(form, bound)),
        }
    }

    fn is_zero(
        &mut self,
        Polynomial {
            constant,
            mut summands,
        }: Polynomial,
    ) -> Term {
        if summands.is_empty() {
            return Term::from_bool(constant.is_zero());
        }
        let Some(value) = (-&constant).exact_div(&make_primitive(&mut summands)) else {
            return Term::FALSE;
        };
        let form = self.sum(Polynomial {
            constant: Int::ZERO,
            summands,
        });
        let range = self.range(form);
        if let Some(truth) = range.equals(&value) {
            Term::from_bool(truth)
        } else if range.low.as_ref() == Some(&value) {
            self.bound_form(form, value)
        } else if range.high.as_ref() == Some(&value) {
            self.bound_form(form, value.previous()).negated()
        } else {
            self.intern(Sort::Bool, Node::Equals(form, value))
        }
    }
}
