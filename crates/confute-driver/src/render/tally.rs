//! The counts of a summary.

use crate::finding::Level;
use crate::report::{Report, Status};

/// Each declaration counts once.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    pub proved: usize,
    pub nothing_to_check: usize,
    pub refuted: usize,
    pub unknown: usize,
    /// Refuted or unknown, with a finding that is allowed.
    pub allowed: usize,
    pub errors: usize,
}

impl Tally {
    pub fn of(reports: &[Report]) -> Tally {
        let mut tally = Tally::default();
        for report in reports {
            tally.errors += report.errors.len();
            for declaration in &report.declarations {
                match declaration.status {
                    Status::Proved if declaration.nothing_to_check => tally.nothing_to_check += 1,
                    Status::Proved => tally.proved += 1,
                    _ if declaration.level() == Some(Level::Allow) => tally.allowed += 1,
                    Status::Refuted => tally.refuted += 1,
                    Status::Unknown => tally.unknown += 1,
                }
            }
        }
        tally
    }
}
