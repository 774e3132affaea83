//! Internal to Confute: set-theoretic types.
//!
//! A [`Set`] is a set of values, and [`Sets`] builds sets and decides questions about them.
//! Subtyping is inclusion, which reduces to emptiness, and every set that is not empty has a
//! [`Sample`].
//!
//! Data is finite. A function is known by its calls: it is in `A -> B` unless some call with an `A`
//! fails or returns a value outside `B`. It may answer differently each time, or never.
//!
//! ```
//! use confute_sets::{Kind, Sample, Sets};
//!
//! let mut sets = Sets::new();
//! let (boolean, yes) = (sets.kind(Kind::Bool), sets.boolean(true));
//! assert_eq!(sets.is_subtype(yes, boolean), Ok(true));
//! let rest = sets.difference(boolean, yes);
//! assert_eq!(sets.sample(rest), Ok(Some(Sample::Bool(false))));
//! ```

mod algebra;
mod bdd;
mod build;
mod clause;
mod denial;
mod emptiness;
mod interner;
mod kind;
mod literals;
mod meter;
mod operators;
mod product;
mod sample;
mod search;

use std::sync::Arc;

use dashu_int::IBig;
use rustc_hash::FxHashMap;

pub use clause::{Atom, Clause};
pub use kind::Kind;
pub use meter::TooHard;
pub use sample::{Call, Sample};

use algebra::Algebra;
use build::Constructor;
use denial::Denials;
use emptiness::Memo;
use interner::Interner;
use meter::Meter;

/// A set of values, meaningful only to the [`Sets`] that built it.
///
/// Equal handles have the same members, but different handles may have the same members too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Set(u32);

impl Set {
    /// No value.
    pub const BOTTOM: Set = Set(0);
    /// Every value.
    pub const TOP: Set = Set(1);

    fn index(self) -> usize {
        self.0 as usize
    }
}

/// The store of sets, with everything that has been decided about them.
#[derive(Clone, Default)]
pub struct Sets {
    algebra: Algebra,
    constructors: Interner<Constructor>,
    ints: Interner<IBig>,
    strings: Interner<Arc<str>>,
    /// The set of lists for each set of elements.
    lists: FxHashMap<Set, Set>,
    denials: Denials,
    memo: Memo,
    meter: Meter,
}

impl Sets {
    /// The work that one question may take, unless [`Sets::set_work_limit`] says otherwise.
    pub const DEFAULT_WORK_LIMIT: u64 = 5_000_000;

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
    fn begin_question(&mut self) {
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
