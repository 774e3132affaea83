//! What is known, or assumed, of the emptiness of each set.

use crate::set::Set;
use crate::witness::Witness;

#[derive(Clone, Default)]
pub(crate) enum Status {
    #[default]
    Unknown,
    /// Being searched, or empty provisionally: its position in the trail.
    Assumed(usize),
    Empty,
    Inhabited(Witness),
}

#[derive(Clone, Default)]
pub(crate) struct Memo {
    pub(crate) statuses: Vec<Status>,
    /// The sets that are assumed empty, oldest first.
    pub(crate) trail: Vec<Set>,
    /// The oldest position in the trail that the current search has relied on.
    pub(crate) relied_on: usize,
    pub(crate) depth: usize,
}

impl Memo {
    pub(crate) fn status(&mut self, set: Set) -> &mut Status {
        if self.statuses.len() <= set.index() {
            self.statuses.resize(set.index() + 1, Status::Unknown);
        }
        &mut self.statuses[set.index()]
    }

    pub(crate) fn settle_from(&mut self, position: usize, status: &Status) {
        for set in self.trail.drain(position..) {
            self.statuses[set.index()] = status.clone();
        }
    }

    /// The witness of a normal set that was found inhabited.
    pub(crate) fn witness(&self, set: Set) -> &Witness {
        match &self.statuses[set.index()] {
            Status::Inhabited(witness) => witness,
            _ => unreachable!("a witness is made of inhabited sets"),
        }
    }
}
