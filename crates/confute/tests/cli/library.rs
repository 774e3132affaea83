//! The library API.

use crate::sandbox::{PROVED, REFUTED, Sandbox, UNKNOWN, assert_has, timeless};
use confute::{Checker, Status};
use std::time::Duration;

#[test]
fn a_report_reads_as_the_command_prints_it() {
    let sandbox = Sandbox::with(&[]);
    let path = sandbox.write("a.cft", format!("{PROVED}{REFUTED}"));
    let report = Checker::new().check_file(&path);
    assert_eq!(
        (report.path(), report.status()),
        (path.as_path(), Some(Status::Refuted))
    );
    assert_eq!(
        timeless(&report.to_string()),
        timeless(&sandbox.run(&["check", path.to_str().unwrap()]).out)
    );
}

#[test]
fn errors_are_part_of_the_report() {
    let report = Checker::new().check_source("a.cft", "let a =\n  b");
    assert_eq!(
        (
            report.status(),
            report.errors[0].line,
            report.errors[0].column
        ),
        (None, 2, 3)
    );
    assert_has(
        &Checker::new().check_file("missing.cft").errors[0].message,
        "no such file",
    );
}

#[test]
fn a_timeout_replaces_the_budget() {
    let report = Checker::new()
        .timeout(Duration::from_millis(50))
        .jobs(1)
        .check_source("a.cft", UNKNOWN);
    assert_eq!(report.status(), Some(Status::Unknown));
}
