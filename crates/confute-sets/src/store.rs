//! The store of sets. Its operations are in the files that are named after them.

use std::sync::Arc;

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use crate::algebra::Algebra;
use crate::constructor::Constructor;
use crate::interner::Interner;
use crate::memo::Memo;
use crate::meter::{DEFAULT_LIMIT, Meter};
use crate::polarity::Polarities;
use crate::set::Set;

/// The store of sets, with everything that has been decided about them.
#[derive(Clone, Default)]
pub struct Sets {
    pub(crate) algebra: Algebra,
    pub(crate) constructors: Interner<Constructor>,
    pub(crate) ints: Interner<IBig>,
    pub(crate) strings: Interner<Arc<str>>,
    /// The set of lists for each set of elements.
    pub(crate) lists: FxHashMap<Set, Set>,
    pub(crate) polarities: Polarities,
    pub(crate) memo: Memo,
    pub(crate) meter: Meter,
}

impl Sets {
    /// The work that one question may take, unless [`Sets::set_work_limit`] says otherwise.
    pub const DEFAULT_WORK_LIMIT: u64 = DEFAULT_LIMIT;

    pub fn new() -> Sets {
        Sets::default()
    }

    /// All the work done so far, in units of about 60 ns. The same calls always give the same
    /// count.
    pub fn work(&self) -> u64 {
        self.meter.spent()
    }

    /// Sets the work after which each later question gives up with [`TooHard`].
    pub fn set_work_limit(&mut self, limit: u64) {
        self.meter.limit = limit;
    }

    /// Starts the allowance of one question.
    pub(crate) fn begin_question(&mut self) {
        self.meter.allow(self.meter.limit);
    }
}

impl std::fmt::Debug for Sets {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Sets")
            .field("work", &self.work())
            .finish_non_exhaustive()
    }
}
