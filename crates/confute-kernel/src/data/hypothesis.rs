//! Claims that are assumed while they are being proved.

use super::{Context, Mu, Probing, SymbolicVar, Ty};
use confute_core::ExprId;

/// A claim that the proof under way would like to assume of a smaller case.
#[derive(Clone, Copy)]
pub enum Hypothesis<'a> {
    /// The type of a statement in the recursive group of the target.
    RecursiveGroup,
    /// The type of a member of the local `let rec` here.
    LocalGroup(ExprId),
    /// A summary that is being inferred in this context.
    Summary(Context<'a>),
    /// An inclusion between types, for this variable.
    Inclusion(Scope, &'a SymbolicVar<'a>),
    /// That a closure under this probe is in its arrow.
    Probe(&'a Probing<'a>),
}

#[derive(Clone, Copy)]
pub struct Inclusion<'a> {
    pub of: &'a [Ty<'a>],
    pub within: Ty<'a>,
    pub holds: bool,
    pub scope: Scope,
}

/// The values of which a claim may be used. A hypothesis is only about the parts of the subject of
/// its induction.
#[derive(Clone, Copy, Default)]
pub struct Scope {
    /// The bits of [`Provenance::subjects`](super::Provenance::subjects) that a value needs.
    pub within: u8,
    /// The subject, while the claim is the hypothesis of its own proof.
    pub subject: Option<u32>,
}

impl Scope {
    pub fn of_parts(subject: &SymbolicVar) -> Scope {
        Scope {
            within: subject.provenance.subjects,
            subject: Some(subject.id),
        }
    }
}

/// An instance of `family` is inside another if their parameters are in this order.
#[derive(Clone, Copy)]
pub struct Ordering<'a> {
    pub family: &'a Mu<'a>,
    /// For an integer, whether the first is at most the second, and at least. Any other is that of
    /// `family`.
    pub orders: &'a [Option<[bool; 2]>],
    pub scope: Scope,
}
