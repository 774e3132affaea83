//! The parts of recursive definitions, each with its polarity.

use rustc_hash::FxHashSet;

use crate::bdd::Root;
use crate::set::Set;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Place {
    Set(Set),
    Diagram(Root),
    Atom(u32),
}

/// A walk over all the definitions, which goes on when it is needed. Each place is paired with
/// whether it is under an odd number of complements.
#[derive(Clone, Default)]
pub(crate) struct Polarities {
    pub(crate) pending: Vec<(Place, bool)>,
    pub(crate) seen: FxHashSet<(Place, bool)>,
}

impl Polarities {
    pub(crate) fn add_definition(&mut self, set: Set) {
        self.pending.push((Place::Set(set), false));
    }
}
