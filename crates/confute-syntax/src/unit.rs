//! A loaded file, with its imports and the parts of the prelude that they use.

use crate::dialect::Dialect;
use crate::library::{Globals, Library};
use crate::outline::{Binding, Hole, Reference};
use crate::prelude;
use crate::primitive::BUILT_IN_NAMES;
use confute_core::{Diagnostic, Equality, FileId, Program, Span, StatementId};
use rustc_hash::FxHashMap;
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
        let mut unit = Unit {
            dialect,
            ..Unit::default()
        };
        unit.program.accepts_endless_predicates = !dialect.rules().has_totality;
        unit.program.equates_type_variables =
            dialect.rules().equality == Equality::IntsBoolsAbstract;
        unit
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
