//! Prints values, types and counterexamples as source.

mod calls;
mod code;
mod functions;
mod printer;
mod samples;
mod stand_ins;
mod text;
mod tokens;
mod types;
mod values;

pub(crate) use text::is_safe_to_show;
pub use text::quote;

use crate::unit::Unit;
use code::Level;
use confute_core::{Sample, Snapshot, StatementId, TypeSnapshot, Witness};
use confute_frontend::Run;
use printer::Printer;
use stand_ins::Style;

impl Unit {
    /// A value as source, such as `[1; 0]` or `fun x -> if x == 0 then 1 else 0`.
    ///
    /// What has no source is described in angle brackets, such as `<a member of b>`, and what was
    /// cut off is `...`.
    pub fn show_value(&self, value: &Snapshot, run: Option<Run>) -> String {
        Printer::describing(self, run).value(value).text
    }

    /// Like [`Unit::show_value`], in parentheses if it needs them after a function.
    pub fn show_argument(&self, value: &Snapshot, run: Option<Run>) -> String {
        Printer::describing(self, run).value(value).at(Level::Atom)
    }

    pub fn show_type(&self, ty: &TypeSnapshot, run: Option<Run>) -> String {
        Printer::describing(self, run).ty(ty).text
    }

    pub fn show_sample(&self, witness: &Witness, sample: &Sample) -> String {
        Printer::new(self, witness, None, Style::Described)
            .value(&samples::snapshot(sample))
            .text
    }

    /// Expressions that may show the failure of `statement` when appended and run, best first. The
    /// caller keeps the first that does fail. There are none if no name reaches the statement.
    pub fn calls_that_may_fail(&self, statement: StatementId, run: Run) -> Vec<String> {
        calls::candidates(self, statement, run)
    }
}
