//! Runs the declarations of a setting on the reference interpreter.

use super::formers::LIBRARY;
use crate::subject::Subject;
use crate::text::needs_own_dialect;
use confute_core::{Effects, FileId, IBig, StatementId};
use confute_interp::{Goal, Outcome, RunOptions};
use confute_syntax::{Dialect, NoImports, Unit};

const FUEL: u64 = 3_000;
/// The answers to `input`. Two calls of one function get different ones.
const INPUTS: [i8; 6] = [0, 1, 0, 1, 0, 1];

/// The named values, loaded once.
pub struct NamedValues {
    unit: Unit,
    effects: Effects,
}

impl NamedValues {
    pub fn new(dialect: Dialect) -> NamedValues {
        let definitions: Vec<&str> = LIBRARY.iter().map(|entry| entry.1).collect();
        let subject = Subject::load(&definitions.join("\n"), dialect).expect("it is a program");
        NamedValues {
            effects: Effects::of(&subject.unit.program),
            unit: subject.unit,
        }
    }

    pub fn dialect(&self) -> Dialect {
        self.unit.dialect
    }

    pub fn can_hold(&self, text: &str) -> bool {
        self.dialect() == Dialect::Confute || !needs_own_dialect(text)
    }
}

/// The library, and all that has been defined after it.
pub struct Runner<'a> {
    unit: Unit,
    /// Of the library alone, so that a run evaluates only what it mentions.
    effects: &'a Effects,
    files: u32,
}

impl<'a> Runner<'a> {
    pub fn new(library: &'a NamedValues) -> Self {
        Runner {
            unit: library.unit.clone(),
            effects: &library.effects,
            files: 0,
        }
    }

    fn next_file(&mut self) -> FileId {
        self.files += 1;
        FileId(self.files)
    }

    /// Whether the text had no error. Its names hide earlier ones.
    pub fn define(&mut self, text: &str) -> bool {
        let file = self.next_file();
        let appended = self.unit.append_statements(file, text, &mut NoImports);
        appended.is_ok()
    }

    /// `None` if the text has an error.
    pub fn evaluate(&mut self, text: &str) -> Option<Outcome> {
        let file = self.next_file();
        let appended = self.unit.append_expression(file, text, &mut NoImports);
        Some(self.run(appended.ok()?))
    }

    fn run(&self, id: StatementId) -> Outcome {
        let options = RunOptions {
            inputs: &INPUTS.map(IBig::from),
            fuel: FUEL,
            ..RunOptions::default()
        };
        confute_interp::run(&self.unit.program, self.effects, Goal::Value(id), &options)
    }
}
