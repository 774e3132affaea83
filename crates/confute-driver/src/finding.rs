//! One thing to tell the user, with its places and notes.

use confute_core::Diagnostic;
use confute_frontend::source::Place;
use confute_frontend::{Kind, Unit, Warning};
use serde::Serialize;
use std::fmt;

#[derive(Clone, Debug)]
pub struct Finding {
    pub rule: Rule,
    pub kind: Kind,
    pub level: Level,
    /// Where the program fails, or may. Findings that share it are reported as one.
    pub site: Option<Place>,
    /// For a warning with a counterexample: the name of the declaration, and its line.
    pub about: Option<(String, usize)>,
    pub title: String,
    /// The first is the main one.
    pub labels: Vec<Label>,
    pub notes: Vec<Note>,
}

/// How much a finding counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Level {
    /// It is not shown.
    Allow,
    Warn,
    /// It sets the exit code.
    Deny,
}

/// What a report names in brackets, and SARIF as the rule. Each has one or more kinds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    /// The file cannot be checked.
    Error,
    Refuted,
    Unknown,
    /// A proof holds only because a type is empty.
    Vacuous,
    /// Something looks like a mistake, though the file can be checked.
    Suspect,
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

pub const COUNTEREXAMPLE: &str = "counterexample";
/// The topic of the note that gives a command to run.
pub const TRY_IT: &str = "try it";

impl Rule {
    pub fn id(self) -> &'static str {
        match self {
            Rule::Error => "invalid",
            Rule::Refuted => "refuted",
            Rule::Unknown => "unknown",
            Rule::Vacuous => "vacuous",
            Rule::Suspect => "suspect",
            Rule::Failed => "failed",
            Rule::Ended => "ended",
        }
    }
}

impl Finding {
    /// With the usual level and kind of the rule.
    pub fn new(rule: Rule, title: impl Into<String>) -> Finding {
        let (kind, level) = match rule {
            Rule::Error => (Kind::Invalid, Level::Deny),
            Rule::Refuted | Rule::Failed => (Kind::Crash, Level::Deny),
            Rule::Unknown | Rule::Ended => (Kind::Unknown, Level::Warn),
            Rule::Vacuous => (Kind::Vacuous, Level::Warn),
            Rule::Suspect => (Kind::Project, Level::Warn),
        };
        Finding {
            rule,
            kind,
            level,
            site: None,
            about: None,
            title: title.into(),
            labels: Vec::new(),
            notes: Vec::new(),
        }
    }

    pub fn of_warning(unit: &dyn Unit, warning: Warning) -> Finding {
        let mut finding = Finding::new(Rule::Suspect, warning.message);
        finding.kind = warning.kind;
        finding.label(warning.span.and_then(|span| unit.place(span)), "");
        finding
    }

    pub fn of_diagnostic(unit: &dyn Unit, diagnostic: &Diagnostic) -> Finding {
        let mut finding = Finding::new(Rule::Error, &diagnostic.message);
        finding.label(unit.place(diagnostic.span), "");
        if let Some(help) = &diagnostic.help {
            finding.note_on("help", help);
        }
        finding
    }

    pub fn counterexample(&self) -> Option<&str> {
        let note = self
            .notes
            .iter()
            .find(|note| note.topic == Some(COUNTEREXAMPLE))?;
        Some(&note.text)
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
