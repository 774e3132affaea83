//! What the commands need of a language. Nothing outside a [`Unit`] knows any syntax.

mod native;

pub use confute_syntax::{Entry, Run};
pub use native::Native;

use crate::elm::{ElmUnit, is_elm};
use crate::report::{Finding, Kind};
use crate::source::{Files, Place, Source, Sources};
use confute_core::{Diagnostic, Program, Snapshot, Span, StatementId, Step, TypeSnapshot};
use confute_infer::{Edits, Front};
use confute_search::Obstacle;
use std::path::Path;
use std::sync::Arc;

/// Loads a file by its extension. One that names no language is read as `.cft`.
pub fn load(source: Arc<Source>, files: &Files) -> Box<dyn Unit> {
    if is_elm(&source.path) {
        Box::new(ElmUnit::load(source, files))
    } else {
        Box::new(Native::load(source, files))
    }
}

/// Whether a walk through a folder takes this file.
pub fn is_source(path: &Path) -> bool {
    is_native(path) || is_elm(path)
}

/// Whether the file is in Confute's own language.
pub fn is_native(path: &Path) -> bool {
    native::dialect(path).is_some()
}

/// A top-level declaration.
#[derive(Clone, Debug)]
pub struct Item {
    pub name: String,
    /// The statement to check.
    pub statement: StatementId,
    /// Reports give its start as the line of the declaration.
    pub span: Span,
    pub name_span: Span,
    pub annotated: bool,
}

/// An entry of the outline that an editor shows.
#[derive(Clone, Debug)]
pub struct Heading {
    pub name: String,
    pub kind: HeadingKind,
    pub span: Span,
    /// Lies in `span`.
    pub name_span: Span,
    pub children: Vec<Heading>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HeadingKind {
    Function,
    Value,
    Module,
    Type,
}

/// What a failing program did, as a verb phrase in two forms, with a label for the place.
#[derive(Clone, Debug)]
pub struct Deed {
    /// Follows "`f` can", as "divide by zero" does.
    pub base: String,
    /// Follows "`f`", as "divided by zero" does.
    pub past: String,
    pub label: String,
}

/// A file, lowered together with all that it imports.
pub trait Unit: Send {
    fn program(&self) -> &Program;

    /// Gives out the file numbers that the program's spans use.
    fn sources(&self) -> &Sources;

    /// What inference works on.
    fn front(&self) -> Front<'_>;

    /// Loads it again with these changes, with the appended statements and without the appended
    /// expressions.
    fn edited(&self, edits: &Edits) -> Box<dyn Unit>;

    /// Of the file and its imports. With any, nothing is checked or run. A cycle of imports must be
    /// one.
    fn errors(&self) -> &[Diagnostic];

    /// The declarations of the file itself, in order.
    fn items(&self) -> Vec<Item>;

    /// The user's files that it imports, directly or not. When many files are checked, each of
    /// these is first checked in full, once, and its verdicts are shared.
    fn imports(&self) -> Vec<Arc<Source>>;

    /// Adds a statement whose value is the expression in `source`, in the scope at the end of the
    /// file.
    fn append_expression(&mut self, source: Arc<Source>) -> Result<StatementId, Vec<Diagnostic>>;

    /// Adds declarations, for the REPL. `None` if `source` is in another language, or this one
    /// cannot do that.
    fn append_statements(
        &mut self,
        _source: Arc<Source>,
    ) -> Option<Result<Vec<Item>, Vec<Diagnostic>>> {
        None
    }

    /// The type of the expression in `source`, if the language gives every expression one.
    fn static_type(&mut self, _source: Arc<Source>) -> Option<String> {
        None
    }

    /// What the REPL should do with the text typed so far.
    fn entry(&self, text: &str) -> Entry {
        if text.trim().is_empty() {
            Entry::Empty
        } else {
            Entry::Expression
        }
    }

    /// The names that an appended expression may use, for completion.
    fn names(&self) -> Vec<String> {
        self.items().into_iter().map(|item| item.name).collect()
    }

    /// Expressions that may show a failure of `statement`, best first. The first that does fail is
    /// reported.
    fn candidate_calls(&self, statement: StatementId, run: Run) -> Vec<String>;

    /// A value as source.
    fn show_value(&self, value: &Snapshot, run: Option<Run>) -> String;

    /// A value as source, in parentheses if it needs them to be an argument.
    fn show_argument(&self, value: &Snapshot, run: Option<Run>) -> String;

    fn show_type(&self, ty: &TypeSnapshot, run: Option<Run>) -> String;

    /// The language's own name for the part of a value that `path` leads to.
    fn part_name(&self, _path: &[Step]) -> Option<String> {
        None
    }

    /// The language's own words for a failure, where the general ones would be wrong.
    fn describe(&self, _run: Run) -> Option<Deed> {
        None
    }

    /// Why a failure that replays is still no refutation, and what might help. It is then reported
    /// as `unknown`.
    fn obstacle(&self, _statement: StatementId, _run: Run) -> Option<(String, String)> {
        None
    }

    /// The language's own reason and help for an `unknown`, where the general ones would not fit.
    fn explain(&self, _obstacle: &Obstacle) -> Option<(String, String)> {
        None
    }

    /// What proofs take for granted, for `--verbose`.
    fn assumptions(&self) -> Vec<String> {
        Vec::new()
    }

    /// What looks like a mistake, though the file can be checked.
    fn warnings(&self) -> Vec<String> {
        Vec::new()
    }

    /// The name of the language in Markdown code blocks.
    fn language(&self) -> &'static str;

    /// Holds even if there are errors, as do the methods below.
    fn outline(&self) -> Vec<Heading>;

    /// The name at this offset of the file itself, and the name that binds it.
    fn definition(&self, offset: u32) -> Option<(Span, Span)>;

    /// The declared type of what the name at `definition` binds, as source with that name.
    fn signature(&self, definition: Span) -> Option<String>;
}

impl dyn Unit + '_ {
    pub fn root(&self) -> &Arc<Source> {
        self.sources().root()
    }

    pub fn place(&self, span: Span) -> Option<Place> {
        self.sources().place(span)
    }

    /// Like `place`, with the start of the file for built-in code.
    pub fn place_or_start(&self, span: Span) -> Place {
        self.place(span)
            .unwrap_or_else(|| Place::new(self.root(), 0..0))
    }

    pub fn finding(&self, diagnostic: &Diagnostic) -> Finding {
        let mut finding = Finding::new(Kind::Error, &diagnostic.message);
        finding.label(self.place(diagnostic.span), "");
        diagnostic
            .help
            .iter()
            .for_each(|help| finding.note_on("help", help));
        finding
    }
}
