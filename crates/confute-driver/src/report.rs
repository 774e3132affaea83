//! What a check found, as data. Every output format and the language server read this.

use crate::finding::{Finding, Level, Rule};
use confute_frontend::source::{Place, Source};
use serde::Serialize;
use std::collections::BTreeSet;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

/// The answer for one declaration. The order is from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    /// No run fails, and every result is in the declared type.
    Proved,
    /// Neither a proof nor a counterexample was found.
    Unknown,
    /// A counterexample was found, and it failed when it was run.
    Refuted,
}

impl fmt::Display for Status {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(match self {
            Status::Proved => "proved",
            Status::Unknown => "unknown",
            Status::Refuted => "refuted",
        })
    }
}

/// Whether a declaration ends, with each call that its type allows. The functions that it is given
/// are taken to end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Termination {
    /// It is shown to end.
    Ends,
    /// A call was found that never returns.
    Endless,
    /// Neither.
    Unknown,
}

impl fmt::Display for Termination {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(match self {
            Termination::Ends => "shown to end",
            Termination::Endless => "can run for ever",
            Termination::Unknown => "not shown to end",
        })
    }
}

/// The result of checking one file. Its `Display` is the report that `confute check` prints.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// Every top-level binding, in order.
    pub declarations: Vec<Declaration>,
    /// Why the file, or a part of it, could not be checked.
    pub errors: Vec<Error>,
    /// From reading the file to its last verdict.
    pub time: Duration,
    /// What went wrong with the external solver, if anything did.
    pub solver_trouble: Option<String>,
    #[doc(hidden)]
    pub source: Arc<Source>,
    /// Every path that was read for it, or that was looked for.
    #[doc(hidden)]
    pub files_read: Vec<PathBuf>,
    /// What else there is to know of the proofs.
    #[doc(hidden)]
    pub assumptions: Vec<String>,
    /// What looks like a mistake, though the file could be checked.
    #[doc(hidden)]
    pub warnings: Vec<Finding>,
}

impl Report {
    /// The file that was checked.
    pub fn path(&self) -> &Path {
        &self.source.path
    }

    /// The worst status of a declaration, or `None` if there are errors.
    pub fn status(&self) -> Option<Status> {
        let worst = self
            .declarations
            .iter()
            .map(|declaration| declaration.status)
            .max();
        self.errors
            .is_empty()
            .then_some(worst.unwrap_or(Status::Proved))
    }

    /// What its proofs take for granted, each once.
    pub fn assumes(&self) -> BTreeSet<&'static str> {
        self.declarations
            .iter()
            .flat_map(|it| &it.assumes)
            .copied()
            .collect()
    }

    /// The report on a file that could not be read.
    #[doc(hidden)]
    pub fn unreadable(path: &Path, reason: &str) -> Report {
        Report::of_error(
            &Source::new(path, ""),
            format!("cannot read {}: {reason}", path.display()),
        )
    }

    /// The report that `check` gives or, if it panics, one that says so.
    #[doc(hidden)]
    pub fn guarded(source: &Arc<Source>, check: impl FnOnce() -> Report) -> Report {
        crate::guard::catch(check).unwrap_or_else(|message| Report::of_error(source, message))
    }

    fn of_error(source: &Arc<Source>, message: String) -> Report {
        Report {
            errors: vec![Error::new(Finding::new(Rule::Error, message), source)],
            ..Report::empty(source.clone())
        }
    }

    pub(crate) fn empty(source: Arc<Source>) -> Report {
        Report {
            declarations: Vec::new(),
            errors: Vec::new(),
            time: Duration::ZERO,
            solver_trouble: None,
            source,
            files_read: Vec::new(),
            assumptions: Vec::new(),
            warnings: Vec::new(),
        }
    }
}

/// A top-level binding, with its verdict.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Declaration {
    /// As it is written.
    pub name: String,
    /// Where it starts, counted from 1.
    pub line: usize,
    /// In characters, counted from 1.
    pub column: usize,
    /// Without an annotation, the only claim is that evaluating it cannot fail.
    pub annotated: bool,
    /// The verdict.
    pub status: Status,
    /// The broken promise, what stopped the proof, or a warning about a proof.
    pub message: Option<String>,
    /// Present exactly if it is refuted.
    pub counterexample: Option<Counterexample>,
    /// How it was proved, or how far the search went and what might help.
    pub notes: Vec<String>,
    /// With `--trace`: the tree of the proof's paths.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[doc(hidden)]
    pub trace: Vec<String>,
    /// It is proved only in that nothing in it can fail, or nothing is claimed of it.
    pub nothing_to_check: bool,
    /// What its proof takes for granted.
    pub assumes: Vec<&'static str>,
    /// Absent for Bluejay and Caprice, and where checking stopped early.
    pub termination: Option<Termination>,
    /// The reason in the comment that allows its finding.
    pub allowed_because: Option<String>,
    #[serde(skip)]
    #[doc(hidden)]
    pub name_place: Place,
    /// The unproved declaration that keeps this one from being proved, in backquotes.
    #[serde(skip)]
    #[doc(hidden)]
    pub waits_for: Option<String>,
    #[serde(skip)]
    #[doc(hidden)]
    pub finding: Option<Finding>,
}

impl Declaration {
    /// The kind of its finding, such as `division-by-zero`.
    pub fn kind(&self) -> Option<&'static str> {
        Some(self.finding.as_ref()?.kind.name())
    }

    #[doc(hidden)]
    pub fn level(&self) -> Option<Level> {
        Some(self.finding.as_ref()?.level)
    }

    /// Whether checking stopped before it had its whole budget.
    #[doc(hidden)]
    pub fn is_unfinished(&self) -> bool {
        self.status == Status::Unknown && self.finding.is_none()
    }
}

/// An input on which a declaration fails.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counterexample {
    /// An expression that fails under `confute run FILE --eval`, unless no single expression can
    /// show the failure.
    pub call: Option<String>,
    /// The integers, in decimal, that `input` gives in the failing run.
    pub inputs: Vec<String>,
    /// What happened, and the values if there is no `call`.
    pub notes: Vec<String>,
}

/// A reason why a file cannot be read, parsed or resolved.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Error {
    /// What is wrong.
    pub message: String,
    /// Counted from 1.
    pub line: usize,
    /// In characters, counted from 1.
    pub column: usize,
    /// The file that holds the place: the checked file, or one that it imports.
    pub path: String,
    kind: &'static str,
    /// What might mend it.
    pub help: Option<String>,
    #[serde(skip)]
    #[doc(hidden)]
    pub finding: Finding,
}

impl Error {
    /// A finding with no place is put at the start of `source`.
    pub(crate) fn new(finding: Finding, source: &Arc<Source>) -> Error {
        let place = finding
            .place()
            .cloned()
            .unwrap_or_else(|| Place::new(source, 0..0));
        let (line, column) = place.start();
        let help = finding
            .notes
            .iter()
            .find(|note| note.topic == Some("help"))
            .map(|note| note.text.clone());
        Error {
            message: finding.title.clone(),
            line,
            column,
            path: place.path().display().to_string(),
            kind: finding.kind.name(),
            help,
            finding,
        }
    }
}
