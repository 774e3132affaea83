//! Scalars as solver terms, and the path condition.

use super::{Machine, Step};
use crate::data::Value;
use crate::reason::Reason;
use confute_core::Scalar;
use confute_solver::{Constant, Path, Sort, Term};

impl<'a> Machine<'a> {
    /// The term of an integer, boolean or string.
    pub fn term(&mut self, value: Value<'a>) -> Term {
        match value {
            Value::Int(n) => self.solver.small(n),
            Value::Term(_, term) => term,
            Value::Bool(true) => Term::TRUE,
            Value::Bool(false) => Term::FALSE,
            _ => {
                self.note_broken("a value that is no scalar was used as a term");
                Term::FALSE
            }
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

    pub(crate) fn literal(&mut self, scalar: &Scalar) -> Value<'a> {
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
        self.solver
            .value(self.state.path.condition, term)
            .map(scalar_of)
    }

    /// Whether the path has a model. If not, the solver could not decide.
    pub fn has_model(&self) -> bool {
        self.solver.has_model(self.state.path.condition)
    }

    /// Moves to a model in which these terms are small.
    pub fn minimise(&mut self, terms: &[Term]) {
        self.state.path.condition = self.solver.minimise(self.state.path.condition, terms);
    }

    /// This path with `formula` false, unless there is none.
    pub fn path_against(&mut self, formula: Term) -> Option<Path> {
        let broken = self.solver.not(formula);
        self.solver.assume(self.state.path.condition, broken)
    }

    /// The truth of `formula` in the model of `path`.
    pub fn truth_in(&mut self, path: Path, formula: Term) -> Option<bool> {
        self.solver.holds(path, formula)
    }

    /// The value of `term` in the model of `path`.
    pub fn small_value(&mut self, path: Path, term: Term) -> Option<i64> {
        match self.solver.value(path, term)? {
            Constant::Int(value) => i64::try_from(&value).ok(),
            _ => None,
        }
    }

    pub(crate) fn fresh(&mut self, sort: Sort) -> Value<'a> {
        self.depend_on_path();
        Value::Term(sort, self.solver.fresh(sort))
    }

    pub(crate) fn not(&mut self, truth: Value<'a>) -> Value<'a> {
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

    pub(crate) fn choose_scalar(
        &mut self,
        condition: Term,
        then: Value<'a>,
        otherwise: Value<'a>,
    ) -> Value<'a> {
        let (then, otherwise) = (self.term(then), self.term(otherwise));
        let term = self.solver.ite(condition, then, otherwise);
        self.value_of(term)
    }

    pub(crate) fn assume(&mut self, truth: Value<'a>) -> Step<'a> {
        let term = self.term(truth);
        self.assume_term(term)
    }

    pub(crate) fn assume_term(&mut self, term: Term) -> Step<'a> {
        if term == Term::TRUE {
            return Step::unit();
        }
        let Some(path) = self.solver.assume(self.state.path.condition, term) else {
            return Step::Closed(Reason::Contradiction);
        };
        self.state.path.condition = path;
        Step::unit()
    }

    pub(crate) fn entails(&mut self, term: Term) -> bool {
        if term == Term::TRUE || term == Term::FALSE {
            return term == Term::TRUE;
        }
        self.solver.entails(self.state.path.condition, term)
    }

    /// Forks on a boolean, and gives its concrete value.
    #[inline]
    pub(crate) fn split(&mut self, truth: Value<'a>) -> Step<'a> {
        match truth {
            Value::Term(Sort::Bool, term) => self.split_term(term),
            Value::Bool(_) => Step::Done(truth),
            _ => self.broken("a path was split on a value that is no boolean"),
        }
    }

    fn split_term(&mut self, term: Term) -> Step<'a> {
        let (path, negation) = (self.state.path.condition, self.solver.not(term));
        let sides = [
            self.solver.assume(path, term),
            self.solver.assume(path, negation),
        ];
        match sides {
            [Some(yes), Some(no)] => self.fork(2, |m, index| {
                m.state.path.condition = [yes, no][index];
                Step::answer(index == 0)
            }),
            [Some(side), None] | [None, Some(side)] => {
                self.state.path.condition = side;
                Step::answer(sides[0].is_some())
            }
            [None, None] => Step::Closed(Reason::Contradiction),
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
