//! A program under test.

use confute_core::{ExprId, FileId, Span};
use confute_syntax::{Binding, Dialect, NoImports, Source, Unit};
use std::ops::Range;
use std::sync::Arc;

pub(crate) const OWN_FILE: FileId = FileId(0);

/// A program with no errors, as text and lowered.
pub struct Subject {
    pub text: Arc<str>,
    pub unit: Unit,
}

impl Subject {
    pub fn load(text: &str, dialect: Dialect) -> Option<Subject> {
        let source = Source {
            file: OWN_FILE,
            dialect,
            text: text.into(),
        };
        let unit = Unit::load(&source, &mut NoImports);
        unit.diagnostics.is_empty().then_some(Subject {
            text: source.text,
            unit,
        })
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

    /// The program with `new` in the place of `range`, if that is a program.
    pub(crate) fn edited(&self, range: Range<usize>, new: &str) -> Option<Subject> {
        Subject::load(
            &[&self.text[..range.start], new, &self.text[range.end..]].concat(),
            self.unit.dialect,
        )
    }
}
