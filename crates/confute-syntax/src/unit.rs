//! A loaded file, with its imports and the parts of the prelude that they use.

use crate::errors::Errors;
use crate::lower::{self, BUILT_IN_NAMES, Globals, Library, Text};
use crate::parse::Parser;
use crate::{Binding, Dialect, Hole, Reference, prelude};
use confute_core::{Diagnostic, FileId, Program, Span, StatementId};
use rustc_hash::FxHashMap;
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
    /// The file that `import "path"` means inside `importer`, or why there is none, such as "no
    /// such file".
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

/// A file, lowered. If it has diagnostics, its outline and references still hold, but it must not
/// be checked or run.
#[derive(Clone, Debug, Default)]
pub struct Unit {
    pub program: Program,
    pub dialect: Dialect,
    /// The top-level bindings of the file itself, in order, then the appended ones.
    pub bindings: Vec<Binding>,
    /// Each after the files that it imports.
    pub imports: Vec<Import>,
    /// Those of the file itself, ordered by place, then those of its imports.
    pub diagnostics: Vec<Diagnostic>,
    pub holes: Vec<Hole>,
    pub references: Vec<Reference>,
    pub(crate) globals: Globals,
    pub(crate) library: Library,
    /// Kept to quote types and functions.
    pub(crate) texts: FxHashMap<FileId, Arc<str>>,
}

impl Unit {
    /// A unit with no statements, as a REPL starts with.
    pub fn empty(dialect: Dialect) -> Unit {
        Unit {
            dialect,
            ..Unit::default()
        }
    }

    pub fn load(source: &Source, loader: &mut dyn Loader) -> Unit {
        let (mut unit, mut globals) = (Unit::empty(source.dialect), Globals::default());
        let text = Text {
            text: &source.text,
            file: source.file,
            dialect: source.dialect,
        };
        unit.texts.insert(source.file, source.text.clone());
        unit.library.chain.push((source.file, String::new()));
        let (bindings, errors) = lower::statements(&mut unit, text, &mut globals, loader);
        unit.library.chain.clear();
        unit.diagnostics.splice(..0, errors);
        Unit {
            bindings,
            globals,
            ..unit
        }
    }

    /// Adds statements after the last one, and tells which of [`Unit::bindings`] they are. `text`
    /// is in the unit's dialect, and its spans get `file`. After an error, no name has changed its
    /// meaning.
    pub fn append_statements(
        &mut self,
        file: FileId,
        text: &str,
        loader: &mut dyn Loader,
    ) -> Result<Range<usize>, Vec<Diagnostic>> {
        self.texts.insert(file, text.into());
        let (text, mut globals) = (
            Text {
                text,
                file,
                dialect: self.dialect,
            },
            self.globals.clone(),
        );
        let bindings = self.append(|unit| lower::statements(unit, text, &mut globals, loader))?;
        let first = self.bindings.len();
        self.globals = globals;
        self.bindings.extend(bindings);
        Ok(first..self.bindings.len())
    }

    /// Adds an unannotated statement that has this value, and that no name reaches.
    pub fn append_expression(
        &mut self,
        file: FileId,
        text: &str,
        loader: &mut dyn Loader,
    ) -> Result<StatementId, Vec<Diagnostic>> {
        self.texts.insert(file, text.into());
        let (text, mut globals) = (
            Text {
                text,
                file,
                dialect: self.dialect,
            },
            std::mem::take(&mut self.globals),
        );
        let appended = self.append(|unit| lower::expression(unit, text, &mut globals, loader));
        self.globals = globals;
        appended
    }

    fn append<T>(
        &mut self,
        lower: impl FnOnce(&mut Unit) -> (T, Vec<Diagnostic>),
    ) -> Result<T, Vec<Diagnostic>> {
        let (statements, imports) = (self.program.statements.len(), self.imports.len());
        let (diagnostics, holes, references) = (
            self.diagnostics.len(),
            self.holes.len(),
            self.references.len(),
        );
        let (lowered, mut errors) = lower(self);
        errors.extend(self.diagnostics.drain(diagnostics..));
        if errors.is_empty() {
            return Ok(lowered);
        }
        self.program.statements.truncate(statements);
        self.library.forget_from(StatementId(statements as u32));
        self.imports.truncate(imports);
        self.holes.truncate(holes);
        self.references.truncate(references);
        Err(errors)
    }

    /// The statement that `name` means after the last statement.
    pub fn lookup(&self, name: &str) -> Option<StatementId> {
        self.globals.get(&self.program.symbol(name)?).copied()
    }

    /// Every name that an appended expression may use, built-in ones and `List.map` included, in
    /// ascending order.
    pub fn names(&self) -> Vec<String> {
        let bound = self.globals.keys().map(|name| self.program.name(*name));
        let mut names: Vec<String> = bound.chain(BUILT_IN_NAMES).map(str::to_owned).collect();
        if self.dialect.rules().has_prelude {
            let modules = prelude::MODULES
                .iter()
                .filter(|module| self.lookup(module.name).is_none());
            let members = |module: &'static prelude::Module| {
                module
                    .members
                    .iter()
                    .map(|member| format!("{}.{}", module.name, member.0))
            };
            names.extend(modules.flat_map(members));
        }
        names.sort_unstable();
        names.dedup();
        names
    }

    /// The use of a name that holds or touches this byte offset.
    pub fn reference_at(&self, file: FileId, offset: u32) -> Option<&Reference> {
        let touches = |it: &&Reference| {
            it.span.file == file && (it.span.start..=it.span.end).contains(&offset)
        };
        self.references
            .iter()
            .filter(touches)
            .max_by_key(|reference| reference.span.start)
    }

    pub(crate) fn text(&self, span: Span) -> Option<&str> {
        self.texts.get(&span.file)?.get(span.range())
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
    /// Text with an error before its end counts as what it starts like, so that appending it
    /// reports that error.
    pub fn of(text: &str, dialect: Dialect) -> Entry {
        let (mut program, mut errors) = (Program::default(), Errors::default());
        let mut parser = Parser::new(
            text,
            FileId::default(),
            dialect.rules(),
            &mut program,
            &mut errors,
        );
        if parser.is_at_end() {
            return Entry::Empty;
        }
        let is_statements = parser.statements_or_expression();
        match parser.is_unfinished() {
            true => Entry::Unfinished,
            false if is_statements => Entry::Statements,
            false => Entry::Expression,
        }
    }
}
