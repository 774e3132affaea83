//! The bounds on work and on the stack.

use std::fmt;

pub(crate) const DEFAULT_LIMIT: u64 = 5_000_000;

/// The question was not decided. It did one of these:
///
/// - passed the work limit, or needed values nested more than 150,000 deep;
/// - reached a set that is only declared so far, or that contains itself under no constructor;
/// - turned on whether an infinite function is in a recursive set whose definition complements an arrow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooHard;

impl fmt::Display for TooHard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the types are too hard to compare")
    }
}

impl std::error::Error for TooHard {}

#[derive(Clone)]
pub(crate) struct Meter {
    /// The allowance of each question.
    pub(crate) limit: u64,
    spent: u64,
    deadline: u64,
}

impl Default for Meter {
    fn default() -> Meter {
        Meter {
            limit: DEFAULT_LIMIT,
            spent: 0,
            deadline: 0,
        }
    }
}

impl Meter {
    pub(crate) fn spent(&self) -> u64 {
        self.spent
    }

    /// Allows this much work from now on.
    pub(crate) fn allow(&mut self, work: u64) {
        self.deadline = self.spent.saturating_add(work);
    }

    pub(crate) fn spend(&mut self, work: usize) -> Result<(), TooHard> {
        self.spent += work as u64;
        if self.spent > self.deadline {
            Err(TooHard)
        } else {
            Ok(())
        }
    }
}

/// Runs one level of a recursion whose depth the input decides.
pub(crate) fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(64 << 10, 1 << 20, level)
}
