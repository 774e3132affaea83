//! What a check found, as data. Every output format and the language server read this.

use confute_core::Diagnostic;
use confute_frontend::Unit;
use confute_frontend::source::{Place, Source};
use serde::Serialize;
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
    /// What the verdicts take for granted.
    #[doc(hidden)]
    pub assumptions: Vec<String>,
    /// What looks like a mistake, though the file could be checked.
    #[doc(hidden)]
    pub warnings: Vec<String>,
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
            errors: vec![Error::new(Finding::new(Kind::Error, message), source)],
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

    /// Errors first, then what there is to say about each declaration.
    #[doc(hidden)]
    pub fn findings(&self) -> impl Iterator<Item = &Finding> {
        let of_declarations = self
            .declarations
            .iter()
            .filter_map(|declaration| declaration.finding.as_ref());
        self.errors
            .iter()
            .map(|error| &error.finding)
            .chain(of_declarations)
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
            help,
            finding,
        }
    }
}

/// One thing to tell the user.
#[derive(Clone, Debug)]
pub struct Finding {
    pub kind: Kind,
    pub title: String,
    /// The first is the main one.
    pub labels: Vec<Label>,
    pub notes: Vec<Note>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// The file cannot be checked.
    Error,
    Refuted,
    Unknown,
    /// A proof holds only because a type is empty.
    Vacuous,
    /// A run failed.
    Failed,
    /// A run ended with no value and no failure.
    Ended,
}

#[derive(Clone, Debug)]
pub struct Label {
    pub place: Place,
    pub text: String,
}

#[derive(Clone, Debug)]
pub struct Note {
    pub topic: Option<&'static str>,
    pub text: String,
}

/// The topic of the note that gives a command to run.
pub const TRY_IT: &str = "try it";

impl Kind {
    pub fn id(self) -> &'static str {
        match self {
            Kind::Error => "invalid",
            Kind::Refuted => "refuted",
            Kind::Unknown => "unknown",
            Kind::Vacuous => "vacuous",
            Kind::Failed => "failed",
            Kind::Ended => "ended",
        }
    }

    pub fn is_warning(self) -> bool {
        matches!(self, Kind::Unknown | Kind::Vacuous | Kind::Ended)
    }
}

impl Finding {
    pub fn new(kind: Kind, title: impl Into<String>) -> Finding {
        Finding {
            kind,
            title: title.into(),
            labels: Vec::new(),
            notes: Vec::new(),
        }
    }

    pub fn of_diagnostic(unit: &dyn Unit, diagnostic: &Diagnostic) -> Finding {
        let mut finding = Finding::new(Kind::Error, &diagnostic.message);
        finding.label(unit.place(diagnostic.span), "");
        if let Some(help) = &diagnostic.help {
            finding.note_on("help", help);
        }
        finding
    }

    pub fn place(&self) -> Option<&Place> {
        self.labels.first().map(|label| &label.place)
    }

    /// Adds a label, unless the place is in built-in code or has one already.
    pub fn label(&mut self, place: Option<Place>, text: impl Into<String>) {
        let same = |a: &Place, b: &Place| a.contains(b) && b.contains(a);
        if let Some(place) =
            place.filter(|place| !self.labels.iter().any(|label| same(&label.place, place)))
        {
            self.labels.push(Label {
                place,
                text: text.into(),
            });
        }
    }

    pub fn note(&mut self, text: impl Into<String>) {
        self.notes.push(Note {
            topic: None,
            text: text.into(),
        });
    }

    pub fn note_on(&mut self, topic: &'static str, text: impl Into<String>) {
        self.notes.push(Note {
            topic: Some(topic),
            text: text.into(),
        });
    }

    /// The title and the notes as lines of text, for a reader who sees the places in an editor.
    pub fn text(&self) -> String {
        let notes = self.notes.iter().filter(|note| note.topic != Some(TRY_IT));
        notes.fold(self.title.clone(), |text, note| format!("{text}\n{note}"))
    }
}

impl fmt::Display for Note {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self.topic {
            Some(topic) => write!(formatter, "{topic}: {}", self.text),
            None => formatter.write_str(&self.text),
        }
    }
}
