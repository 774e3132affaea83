//! How the code under way is run.

use super::{Family, List, Trust, Ty, Value};
use confute_core::ExprId;

/// How the code under way is run. Whoever changes it puts it back.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub site: ExprId,
    pub checking: Checking,
    /// Calls may be replaced by what is known of their results.
    pub abstracting: bool,
    /// The predicate under way is being assumed, and not checked.
    pub assuming: bool,
    /// Making a choice is a failure.
    pub pure: bool,
    /// In the test under way, data does not count as a member of `type`.
    pub strict: bool,
    /// The functions under test may be called with no wrapper of their own arrow, which would hide
    /// fields from them.
    pub bare: bool,
    /// The test under way is of the target against its annotation, and of no value that its code uses.
    pub is_own_claim: bool,

    /// How many types and predicates are being evaluated, one inside another.
    pub type_depth: u16,
    /// How many of those are operands that the code evaluates in place, as it does any other.
    pub operand_depth: u16,
    /// How many recursive calls are being tried out in place.
    pub speculation: u16,
    /// How many unfoldings of remembered calls led here.
    pub generation: u8,
    /// A predicate is being checked, so a call that is not run has to be shown to return. One that is
    /// not shown to may still be entered this many times.
    pub must_return: Option<u8>,
    /// A run that does not end is being sought, and this many suspect calls are under way.
    pub suspicion: Option<u16>,
    /// The local `let rec` groups being checked, each with its `type_depth`.
    pub proving: List<'a, (ExprId, u16)>,
    pub probing: List<'a, &'a Probing<'a>>,
    /// Indices of the machine's summaries that are being inferred.
    pub inferring: List<'a, usize>,
}

impl Context<'_> {
    pub fn new(site: ExprId, abstracting: bool) -> Self {
        Context {
            site,
            checking: Checking::Full,
            abstracting,
            assuming: false,
            pure: false,
            strict: false,
            bare: false,
            is_own_claim: false,

            type_depth: 0,
            operand_depth: 0,
            speculation: 0,
            generation: 0,
            must_return: None,
            suspicion: None,
            proving: List::EMPTY,
            probing: List::EMPTY,
            inferring: List::EMPTY,
        }
    }
}

/// A function that is being called to see whether it is in an arrow.
pub struct Probing<'a> {
    pub arrow: Ty<'a>,
    pub argument: Value<'a>,
    pub codomain: Family<'a>,
    pub type_depth: u16,
    /// If it is a closure: its code, and what it holds.
    pub closure: Option<(ExprId, Instance<'a>)>,
}

/// Values that stand for all those in some types.
#[derive(Clone, Copy)]
pub struct Instance<'a> {
    pub values: &'a [Value<'a>],
    /// If absent, they stand only for themselves.
    pub types: Option<&'a [Ty<'a>]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Checking {
    Full,
    /// The code is known not to fail, so checks are skipped and a failing path is infeasible.
    Trusted,
    /// Data is checked, but functions are only wrapped, with this trust, which does not hold.
    Shallow(Trust),
}
