//! A failing run, and how its values and names are shown.

use super::quote::clip;
use confute_core::{Promise, Snapshot, Step};
use confute_frontend::{Run, Unit};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tense {
    /// "can divide by zero", in a check.
    Possible,
    /// "divided by zero", in a run.
    Past,
}

pub struct Describer<'a> {
    pub unit: &'a dyn Unit,
    pub run: Run<'a>,
    /// Who is to blame, in backquotes if it is a name.
    pub subject: String,
    pub tense: Tense,
}

impl Describer<'_> {
    /// `None` unless each step is a field.
    pub(super) fn field_path(&self, whole: &str, path: &[Step]) -> Option<String> {
        path.iter()
            .try_fold(whole.to_owned(), |path, step| match step {
                Step::Field(label) => Some(format!("{path}.{}", self.unit.program().name(*label))),
                _ => None,
            })
    }

    pub(super) fn show(&self, value: &Snapshot) -> String {
        clip(self.unit.show_value(value, Some(self.run)))
    }

    pub(super) fn list(&self, values: &[Snapshot], separator: &str) -> String {
        values
            .iter()
            .map(|value| self.show(value))
            .collect::<Vec<_>>()
            .join(separator)
    }

    pub(super) fn application<'v>(
        &self,
        function: &str,
        arguments: impl IntoIterator<Item = &'v Snapshot>,
    ) -> String {
        let show = |argument| clip(self.unit.show_argument(argument, Some(self.run)));
        arguments
            .into_iter()
            .fold(function.to_owned(), |call, argument| {
                format!("{call} {}", show(argument))
            })
    }

    pub(super) fn owner(&self, promise: &Promise) -> Option<String> {
        promise
            .name
            .map(|name| format!("`{}`", self.unit.program().name(name)))
    }
}
