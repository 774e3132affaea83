//! Scalars as solver terms, and the path condition.

use super::{Machine, Step};
use crate::data::Value;
use confute_core::Scalar;
use confute_solver::{Constant, Sort, Term};

impl<'a> Machine<'a> {
    /// The term of an integer, boolean or string.
    pub fn term(&mut self, value: Value<'a>) -> Term {
        match value {
            Value::Int(n) => self.solver.small(n),
            Value::Term(_, term) => term,
            Value::Bool(true) => Term::TRUE,
            _ => Term::FALSE,
        }
    }

    pub fn value_of(&self, term: Term) -> Value<'a> {
        match self.solver.sort(term) {
            Sort::Bool if term == Term::TRUE || term == Term::FALSE => {
                Value::Bool(term == Term::TRUE)
            }
            Sort::Int => self
                .solver
                .as_small(term)
                .map_or(Value::Term(Sort::Int, term), Value::Int),
            sort => Value::Term(sort, term),
        }
    }

    pub fn literal(&mut self, scalar: &Scalar) -> Value<'a> {
        match scalar {
            Scalar::Unit => Value::Unit,
            Scalar::Bool(truth) => Value::Bool(*truth),
            Scalar::Float(number) => Value::Float(*number),
            Scalar::Int(n) => match i64::try_from(n) {
                Ok(small) => Value::Int(small),
                Err(_) => Value::Term(Sort::Int, self.solver.int(n.clone())),
            },
            Scalar::String(text) => {
                self.charge(text.len() as u64 / 32);
                Value::Term(Sort::String, self.solver.string(text))
            }
        }
    }

    /// The scalar that it is on every path.
    pub fn constant(&self, value: Value<'a>) -> Option<Scalar> {
        match value {
            Value::Unit => Some(Scalar::Unit),
            Value::Bool(truth) => Some(Scalar::Bool(truth)),
            Value::Int(n) => Some(Scalar::Int(n.into())),
            Value::Float(number) => Some(Scalar::Float(number)),
            Value::Term(_, term) => self.solver.constant(term).map(scalar_of),
            _ => None,
        }
    }

    /// The scalar that it is in the model of the path.
    pub fn in_model(&mut self, term: Term) -> Option<Scalar> {
        self.solver.value(self.state.path, term).map(scalar_of)
    }

    pub fn fresh(&mut self, sort: Sort) -> Value<'a> {
        self.path_uses += 1;
        Value::Term(sort, self.solver.fresh(sort))
    }

    pub fn not(&mut self, truth: Value<'a>) -> Value<'a> {
        match truth {
            Value::Bool(truth) => Value::Bool(!truth),
            _ => {
                let term = self.term(truth);
                let term = self.solver.not(term);
                self.value_of(term)
            }
        }
    }

    /// Builds a term from two scalars.
    pub fn binary(
        &mut self,
        build: fn(&mut confute_solver::Solver, Term, Term) -> Term,
        a: Value<'a>,
        b: Value<'a>,
    ) -> Value<'a> {
        let (a, b) = (self.term(a), self.term(b));
        let term = build(&mut self.solver, a, b);
        self.value_of(term)
    }

    pub fn choose_scalar(
        &mut self,
        condition: Term,
        then: Value<'a>,
        otherwise: Value<'a>,
    ) -> Value<'a> {
        let (then, otherwise) = (self.term(then), self.term(otherwise));
        let term = self.solver.ite(condition, then, otherwise);
        self.value_of(term)
    }

    pub fn assume(&mut self, truth: Value<'a>) -> Step<'a> {
        let term = self.term(truth);
        self.assume_term(term)
    }

    pub fn assume_term(&mut self, term: Term) -> Step<'a> {
        if term == Term::TRUE {
            return Step::unit();
        }
        self.path_uses += 1;
        let Some(path) = self.solver.assume(self.state.path, term) else {
            return Step::Ended;
        };
        self.state.path = path;
        Step::unit()
    }

    pub fn entails(&mut self, term: Term) -> bool {
        if term == Term::TRUE || term == Term::FALSE {
            return term == Term::TRUE;
        }
        self.path_uses += 1;
        self.solver.entails(self.state.path, term)
    }

    /// Forks on a boolean, and gives its concrete value.
    #[inline]
    pub fn split(&mut self, truth: Value<'a>) -> Step<'a> {
        match truth {
            Value::Term(_, term) => self.split_term(term),
            _ => Step::Done(truth),
        }
    }

    fn split_term(&mut self, term: Term) -> Step<'a> {
        self.path_uses += 1;
        let (path, negation) = (self.state.path, self.solver.not(term));
        let sides = [
            self.solver.assume(path, term),
            self.solver.assume(path, negation),
        ];
        match sides {
            [Some(yes), Some(no)] => self.fork(2, |m, index| {
                m.state.path = [yes, no][index];
                Step::answer(index == 0)
            }),
            [Some(side), None] | [None, Some(side)] => {
                self.state.path = side;
                Step::answer(sides[0].is_some())
            }
            [None, None] => Step::Ended,
        }
    }
}

fn scalar_of(constant: Constant) -> Scalar {
    match constant {
        Constant::Int(n) => Scalar::Int(n),
        Constant::Bool(truth) => Scalar::Bool(truth),
        Constant::String(text) => Scalar::String(text),
    }
}
