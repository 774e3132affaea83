//! What the search leaves of a member that it has found.

use crate::bdd::Root;
use crate::kind::Part;
use crate::set::Set;

/// The top of a member. Each set in it was found inhabited earlier, and stands for its own witness.
#[derive(Clone)]
pub(crate) enum Witness {
    /// Any member of this part of the set, which has literals or nothing inside it.
    Plain(Part, Root),
    Pair(Set, Set),
    Cons(Set, Set),
    /// No payload means that any will do.
    Variant(u32, Option<Set>),
    Array(Box<[Set]>),
    Fields(Part, Box<[(u32, Set)]>),
    /// Arguments with their results. No result means that the call fails.
    Function(Box<[(Set, Option<Set>)]>),
}
