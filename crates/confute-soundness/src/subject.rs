//! A program under test.

use confute_core::{ExprId, FileId, Span};
use confute_syntax::{Binding, Dialect, Source, Unit};
use std::ops::Range;
use std::sync::Arc;

pub(crate) const OWN_FILE: FileId = FileId(0);
pub(crate) const LIBRARY_FILE: FileId = FileId(1);

/// The one file that a program may import.
#[derive(Clone)]
pub struct Library {
    pub text: Arc<str>,
    pub dialect: Dialect,
}

impl Library {
    pub fn path(&self) -> String {
        format!("lib.{}", self.dialect.extension())
    }
}

/// A program with no errors, as text and lowered.
#[derive(Clone)]
pub struct Subject {
    pub text: Arc<str>,
    pub library: Option<Library>,
    pub unit: Unit,
}

impl Subject {
    pub fn load(text: &str, dialect: Dialect) -> Option<Subject> {
        Subject::importing(text, dialect, None)
    }

    pub fn importing(text: &str, dialect: Dialect, library: Option<Library>) -> Option<Subject> {
        let source = Source {
            file: OWN_FILE,
            dialect,
            text: text.into(),
        };
        let mut loader = |_, path: &str| match &library {
            Some(library) if path == library.path() => Ok(Source {
                file: LIBRARY_FILE,
                dialect: library.dialect,
                text: library.text.clone(),
            }),
            _ => Err("there is no such file".to_owned()),
        };
        let unit = Unit::load(&source, &mut loader);
        if !unit.diagnostics.is_empty() {
            return None;
        }
        Some(Subject {
            text: source.text,
            library,
            unit,
        })
    }

    /// The text of all its files, for a reader.
    pub fn listing(&self) -> String {
        match &self.library {
            Some(library) => {
                let (path, imported, own) = (library.path(), &library.text, &self.text);
                format!("(* {path} *)\n{imported}\n(* main.cft *)\n{own}")
            }
            None => self.text.to_string(),
        }
    }

    /// The annotated declarations that an expression after the last one can name.
    pub fn targets(&self) -> impl Iterator<Item = &Binding> {
        let is_visible =
            |binding: &Binding| self.unit.lookup(&binding.name) == Some(binding.statement);
        self.unit
            .bindings
            .iter()
            .filter(move |binding| binding.annotated && is_visible(binding))
    }

    pub(crate) fn text_of(&self, expr: ExprId) -> Option<&str> {
        self.text_at(self.unit.program.span(expr))
    }

    pub(crate) fn text_at(&self, span: Span) -> Option<&str> {
        self.text
            .get(span.range())
            .filter(|_| span.file == OWN_FILE)
    }

    /// The expressions in the program's own text.
    pub(crate) fn expressions(&self) -> impl Iterator<Item = ExprId> {
        (0..self.unit.program.exprs().len() as u32)
            .map(ExprId)
            .filter(|expr| self.text_of(*expr).is_some())
    }

    /// The expressions in this stretch of the program's own text.
    pub(crate) fn expressions_in(&self, span: Span) -> impl Iterator<Item = ExprId> {
        self.expressions()
            .filter(move |expr| contains(span, self.unit.program.span(*expr)))
    }

    /// The program with `new` in the place of `range`, if that is a program.
    pub(crate) fn edited(&self, range: Range<usize>, new: &str) -> Option<Subject> {
        self.with_edits(vec![(range, new.to_owned())])
    }

    /// `None` also if two of the edits overlap.
    pub(crate) fn with_edits(&self, edits: Vec<Edit>) -> Option<Subject> {
        let text = apply(&self.text, edits)?;
        Subject::importing(&text, self.unit.dialect, self.library.clone())
    }
}

/// A range of a text, and what takes its place.
pub(crate) type Edit = (Range<usize>, String);

/// `None` if two of the edits overlap.
pub(crate) fn apply(text: &str, mut edits: Vec<Edit>) -> Option<String> {
    edits.sort_by_key(|(range, _)| (range.start, range.end));
    edits.dedup();
    let (mut edited, mut done) = (String::new(), 0);
    for (range, new) in edits {
        edited += text.get(done..range.start)?;
        edited += &new;
        done = range.end;
    }
    Some(edited + &text[done..])
}

pub(crate) fn contains(outer: Span, inner: Span) -> bool {
    outer.file == inner.file && outer.start <= inner.start && inner.end <= outer.end
}
