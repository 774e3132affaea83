//! Loads a file into a unit, and appends to it.

use crate::library::Globals;
use crate::lower::{self, Text};
use crate::unit::{Loader, Source, Unit};
use confute_core::{Diagnostic, FileId, StatementId};
use std::ops::Range;

impl Unit {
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
}
