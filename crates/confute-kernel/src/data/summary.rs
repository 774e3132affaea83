//! Summaries of recursive functions, as data.

use super::{Kinds, Ty, Value};
use confute_core::Symbol;
use smallvec::SmallVec;
use std::rc::Rc;

/// For arguments in these types that meet the precondition, a call does not fail. If it returns, its
/// result is in a type and meets the postcondition.
#[derive(Clone)]
pub struct Summary<'a> {
    /// One for each parameter, and then one for the result.
    pub types: Vec<Ty<'a>>,
    /// Integers from the surroundings. The subjects of the conditions are these, the arguments and
    /// the result, in that order.
    pub outer: &'a [Value<'a>],
    pub precondition: Rc<LinearFacts<'a>>,
    /// Absent until a result has been seen.
    pub postcondition: Option<Rc<LinearFacts<'a>>>,
}

/// A conjunction of linear facts about some measures.
#[derive(Clone, Default)]
pub struct LinearFacts<'a> {
    pub measures: Vec<Measure<'a>>,
    pub facts: Vec<LinearFact>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct LinearFact {
    pub claim: Bound,
    /// It is claimed only where this bound has this truth.
    pub guard: Option<(Bound, bool)>,
}

/// Measures, by index, each with its factor.
pub type Sum = SmallVec<[(usize, i64); 3]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    AtLeast,
    Equal,
    EqualModulo(i64),
}

/// Relates a sum to a constant.
#[derive(Clone, Debug, PartialEq)]
pub struct Bound {
    pub sum: Sum,
    pub relation: Relation,
    pub constant: i64,
}

/// An integer found in one of the subjects: its value, its length, or what a function gives for it.
#[derive(Clone)]
pub struct Measure<'a> {
    pub subject: usize,
    /// The way to the part of the subject that is measured.
    pub path: SmallVec<[Part; 2]>,
    pub measure_fn: Option<MeasureFunction<'a>>,
}

#[derive(Clone, Copy, Debug)]
pub enum Part {
    First,
    Second,
    Field(Symbol),
}

/// A function of the program that gives an integer or a boolean for data, such as a size or a sum.
#[derive(Clone, Copy)]
pub struct MeasureFunction<'a> {
    pub function: Value<'a>,
    pub arguments: &'a [Value<'a>],
    /// The argument that is measured. The others are fixed.
    pub place: usize,
    /// The kinds of data that it takes.
    pub kinds: Kinds,
    pub is_test: bool,
}

impl<'a> Summary<'a> {
    pub fn parameters(&self) -> &[Ty<'a>] {
        &self.types[..self.types.len() - 1]
    }

    pub fn result(&self) -> Ty<'a> {
        self.types[self.types.len() - 1]
    }

    pub fn subjects(&self, arguments: &[Value<'a>], result: Option<Value<'a>>) -> Vec<Value<'a>> {
        self.outer
            .iter()
            .chain(arguments)
            .copied()
            .chain(result)
            .collect()
    }
}

impl Bound {
    pub fn mentions(&self, measure: usize) -> bool {
        self.sum.iter().any(|part| part.0 == measure)
    }
}

impl LinearFact {
    pub fn mentions(&self, measure: usize) -> bool {
        self.claim.mentions(measure) || self.guard.iter().any(|guard| guard.0.mentions(measure))
    }
}

impl Measure<'_> {
    pub fn is_call(&self) -> bool {
        self.measure_fn.is_some()
    }

    pub fn is_whole_of(&self, subject: usize) -> bool {
        self.subject == subject && self.path.is_empty() && !self.is_call()
    }

    pub fn has_function_of(&self, other: &Self) -> bool {
        self.measure_fn
            .zip(other.measure_fn)
            .is_some_and(|(a, b)| std::ptr::eq(a.arguments, b.arguments))
    }
}
