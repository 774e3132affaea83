//! A loaded file, with its imports and the parts of the prelude that they use.

use crate::{Binding, Dialect, Hole, Reference};
use confute_core::{Diagnostic, FileId, Program, Sample, StatementId, Witness};
use std::ops::Range;
use std::sync::Arc;

/// The text of a file. Spans are byte offsets into it.
#[derive(Clone, Debug)]
pub struct Source {
    pub file: FileId,
    pub dialect: Dialect,
    pub text: Arc<str>,
}

/// Finds the files that a program imports.
pub trait Loader {
    /// The file that `import "path"` means inside `importer`, or why there is none, such as "no such file".
    ///
    /// One file must always get the same [`FileId`], however its path is spelled.
    fn load(&mut self, importer: FileId, path: &str) -> Result<Source, String>;
}

impl<F: FnMut(FileId, &str) -> Result<Source, String>> Loader for F {
    fn load(&mut self, importer: FileId, path: &str) -> Result<Source, String> {
        self(importer, path)
    }
}

/// A [`Loader`] that finds nothing.
#[derive(Clone, Copy, Debug)]
pub struct NoImports;

impl Loader for NoImports {
    fn load(&mut self, _importer: FileId, _path: &str) -> Result<Source, String> {
        Err("imports are not available here".to_owned())
    }
}

/// A file that was imported, directly or not.
#[derive(Clone, Debug)]
pub struct Import {
    pub file: FileId,
    pub bindings: Vec<Binding>,
}

/// A file, lowered. If it has diagnostics, its outline and references still hold, but it must not be checked or run.
#[derive(Clone, Debug, Default)]
pub struct Unit {
    pub program: Program,
    pub dialect: Dialect,
    /// The top-level bindings of the file itself, in order, then the appended ones.
    pub bindings: Vec<Binding>,
    /// Each after the files that it imports.
    pub imports: Vec<Import>,
    /// Of the file and its imports, ordered by place.
    pub diagnostics: Vec<Diagnostic>,
    pub holes: Vec<Hole>,
    pub references: Vec<Reference>,
}

impl Unit {
    /// A unit with no statements, as a REPL starts with.
    pub fn empty(dialect: Dialect) -> Unit {
        Unit { dialect, ..Unit::default() }
    }

    pub fn load(source: &Source, _loader: &mut dyn Loader) -> Unit {
        Unit::empty(source.dialect)
    }

    /// Adds statements after the last one, and tells which of [`Unit::bindings`] they are. `text` is in the unit's
    /// dialect, and its spans get `file`. After an error, no name has changed its meaning.
    pub fn append_statements(
        &mut self,
        _file: FileId,
        _text: &str,
        _loader: &mut dyn Loader,
    ) -> Result<Range<usize>, Vec<Diagnostic>> {
        Err(Vec::new())
    }

    /// Adds an unannotated statement that has this value, and that no name reaches.
    pub fn append_expression(
        &mut self,
        _file: FileId,
        _text: &str,
        _loader: &mut dyn Loader,
    ) -> Result<StatementId, Vec<Diagnostic>> {
        Err(Vec::new())
    }

    /// The statement that `name` means after the last statement.
    pub fn lookup(&self, _name: &str) -> Option<StatementId> {
        None
    }

    /// Every name that an appended expression may use, built-in ones and `List.map` included, in ascending order.
    pub fn names(&self) -> Vec<String> {
        Vec::new()
    }

    /// The use of a name that holds or touches this byte offset.
    pub fn reference_at(&self, _file: FileId, _offset: u32) -> Option<&Reference> {
        None
    }

    /// A sample of `witness` as source, such as `[1; 0]` or `fun x -> if x == 0 then 1 else 0`.
    pub fn show_sample(&self, _witness: &Witness, _sample: &Sample) -> String {
        String::new()
    }

    /// Expressions that may show the failure of `statement` when appended and run, best first. The caller keeps the
    /// first that does fail. There are none if no name reaches the statement.
    pub fn candidate_calls(&self, _statement: StatementId, _witness: &Witness) -> Vec<String> {
        Vec::new()
    }
}

/// What a REPL should do with the text typed so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    /// Only spaces and comments.
    Empty,
    Statements,
    Expression,
    /// It ends too early, so more lines may complete it.
    Unfinished,
}

impl Entry {
    /// Text with an error before its end counts as what it starts like, so that appending it reports that error.
    pub fn of(_text: &str, _dialect: Dialect) -> Entry {
        Entry::Empty
    }
}
