//! A quick slice of each soundness test, and tests of their own parts.

mod edits;
mod programs;
mod rewrites;
mod small_scope;
mod termination;

use confute_soundness::{Finding, Subject};
use confute_syntax::Dialect;

fn load(text: &str) -> Subject {
    Subject::load(text, Dialect::Confute).expect(text)
}

#[track_caller]
fn assert_none(case: u64, findings: &[Finding]) {
    assert!(findings.is_empty(), "case {case}:\n{}", findings[0]);
}
