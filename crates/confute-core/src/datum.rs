//! A value of a run, with the code of its functions, as the termination analysis takes it.

use crate::{ExprId, Scalar, Symbol};

#[derive(Clone, Debug, PartialEq)]
pub enum Datum {
    Scalar(Scalar),
    Pair(Box<(Datum, Datum)>),
    List(Vec<Datum>),
    Variant(Symbol, Box<Datum>),
    Record(Vec<(Symbol, Datum)>),
    /// It holds what it captured, and then the arguments that have arrived.
    Function(Code, Vec<Datum>),
    /// A function that gives these results for these arguments.
    Table(Vec<(Datum, Datum)>),
    /// Any value.
    Unknown,
}

/// The code of a function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Code {
    Lambda(ExprId),
    /// A member of the `let rec` here, by its index.
    Member(ExprId, u32),
}
