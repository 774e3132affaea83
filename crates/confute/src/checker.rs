//! The stable way to check a file.

use confute_driver::report::Report;
use confute_frontend::source::{Files, Source, normalise};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Duration;

/// Settings for checking files.
///
/// By default each declaration gets a fixed amount of work, worth about a second, and no other
/// process is started. A file then gets the same report on every run.
#[derive(Clone, Debug, Default)]
pub struct Checker(confute_driver::Checker);

impl Checker {
    /// The default settings.
    pub fn new() -> Checker {
        Checker::default()
    }

    /// Gives each declaration this much time, in place of the fixed amount of work.
    #[must_use]
    pub fn timeout(mut self, timeout: Duration) -> Checker {
        self.0.timeout = Some(timeout);
        self
    }

    /// Starts this SMT-LIB solver, such as Z3, for the questions on which the built-in one gives
    /// up.
    #[must_use]
    pub fn solver(mut self, program: impl Into<PathBuf>) -> Checker {
        self.0.solver = Some(program.into());
        self
    }

    /// Uses at most this many threads. With 0, the default, it is one for each core.
    #[must_use]
    pub fn jobs(mut self, jobs: usize) -> Checker {
        self.0.jobs = NonZeroUsize::new(jobs);
        self
    }

    /// Reads and checks a file. If it cannot be read, that is one of the report's errors.
    pub fn check_file(&self, path: impl AsRef<Path>) -> Report {
        match Files::default().read(path.as_ref()) {
            Ok(source) => self.0.check(&source),
            Err(reason) => Report::unreadable(path.as_ref(), &reason),
        }
    }

    /// Checks `text` as if it were the file at `path`, which sets its language and where its
    /// imports are.
    pub fn check_source(&self, path: impl AsRef<Path>, text: &str) -> Report {
        self.0
            .check(&Source::new(path.as_ref(), normalise(text.to_owned())))
    }
}
