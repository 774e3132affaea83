//! A candidate counterexample, as the engine hands it to the reference interpreter.
//!
//! The interpreter trusts none of it: it tests each sample against the type for which it is
//! offered.

use crate::{ExprId, Fault, IBig, RecordKind, Scalar, Symbol};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Witness {
    /// In the order in which the failing run enters them.
    pub probes: Vec<Probe>,
    /// The answers to `input`, in order. Later ones are 0.
    pub inputs: Vec<IBig>,
    /// The answers to `pick`, in order.
    pub picks: Vec<Sample>,
    pub functions: Vec<FunctionSample>,
    /// The members of each type that stands in for a type variable.
    pub types: Vec<Vec<Sample>>,
    pub quarry: Quarry,
}

/// What a run has to do to count as a counterexample.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Quarry {
    /// Fail. That includes not ending in a call that a total arrow promises to end.
    #[default]
    Failure,
    /// Get to a call that never returns.
    Loop,
    /// Have this many calls of recursive functions on the stack of the compiled program.
    Depth(u32),
}

/// A value with which to test a claim about all the members of a type.
#[derive(Clone, Debug, PartialEq)]
pub struct Probe {
    /// The claim: the [`TypeExpr::Arrow`](crate::TypeExpr::Arrow) that a function should be in, the
    /// [`TypeExpr::Singleton`](crate::TypeExpr::Singleton) that a type should equal (the value may
    /// come from either of the two types), or an
    /// [`Expr::AssertSubtype`](crate::Expr::AssertSubtype).
    pub site: ExprId,
    pub value: Sample,
    /// For a deterministic arrow: call the function twice, and tell the results apart with this.
    pub repeat: Option<Experiment>,
}

/// A way to tell two values apart: compare them part by part, and on meeting two functions, apply
/// both to the next of these arguments and compare the results.
pub type Experiment = Vec<Sample>;

#[derive(Clone, Debug, PartialEq)]
pub enum Sample {
    Scalar(Scalar),
    Pair(Box<(Sample, Sample)>),
    List(Vec<Sample>),
    Array(Vec<Sample>),
    Dict(Vec<(String, Sample)>),
    Variant(Symbol, Box<Sample>),
    Record(RecordKind, Vec<(Symbol, Sample)>),
    /// An index into [`Witness::functions`]. Equal indices are the same function.
    Function(usize),
    /// An index into [`Witness::types`]. Equal indices are the same type.
    Type(usize),
    /// A value with no structure, equal only to tokens with the same `id`. It is in the types of
    /// [`Witness::types`] that list it, and in the first type made by the
    /// [`Expr::Abstract`](crate::Expr::Abstract) at `home` for which it is offered.
    Token {
        id: u32,
        home: Option<ExprId>,
    },
    /// A module that is offered more than once. The first one built serves for all with this id.
    Shared(u32, Box<Sample>),
    /// A value that only the program can make. Offered for a singleton type, it is that type's one
    /// member. As the argument of a [`Call`], it matches anything.
    Given,
}

/// A made-up function. It is in the arrows for which it is offered: it checks its argument against
/// them, and its results are tested against their codomains.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct FunctionSample {
    /// A call takes the first unused entry whose argument matches, else the last used one that
    /// matches. A deterministic function repeats its earlier result, unless the arguments can be
    /// told apart.
    pub calls: Vec<Call>,
    /// Ways to tell apart arguments that hold functions.
    pub experiments: Vec<Experiment>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Call {
    pub argument: Sample,
    pub result: Sample,
}

impl Quarry {
    pub fn is_met_by(self, fault: &Fault) -> bool {
        match self {
            Quarry::Failure => true,
            Quarry::Loop => matches!(fault, Fault::Endless(_)),
            Quarry::Depth(_) => matches!(fault, Fault::DeepStack { .. }),
        }
    }
}
