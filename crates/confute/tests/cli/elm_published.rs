//! Tests that need packages from npm. `scripts/check-elm` fetches those, and runs these.

use crate::marks::{assert_no_complaints, complaints};
use crate::sandbox::{Sandbox, confute, files_under, finish, repository};
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::process::Command;
use std::time::Instant;

/// Each was read, and is a real failure.
const REFUTED: [&str; 2] = ["Validate: required Nothing", "Validate: parse \"\""];

fn fetched() -> PathBuf {
    std::env::var_os("CONFUTE_ELM_PACKAGES")
        .expect("run this through scripts/check-elm")
        .into()
}

#[test]
#[ignore = "run by scripts/check-elm"]
fn published_modules_have_no_errors_and_only_the_known_failures() {
    let (sources, started) = (fetched().join("sources"), Instant::now());
    let files = finish(
        confute(&sources, ["check", "--format=json", "--solver=builtin"]),
        b"",
    )
    .files();
    let (time, mut lines, mut counts, mut refuted) =
        (started.elapsed(), 0, BTreeMap::new(), Vec::new());
    for file in &files {
        let path = sources.join(file["path"].as_str().unwrap());
        assert_ne!(file["status"], "error", "{file}");
        lines += std::fs::read_to_string(&path).unwrap().lines().count();
        for declaration in file["declarations"].as_array().unwrap() {
            let (status, message) = (
                declaration["status"].as_str().unwrap(),
                declaration["message"].as_str().unwrap_or(""),
            );
            assert!(!message.contains("internal error"), "{message}");
            *counts.entry(status).or_insert(0) += 1;
            if status == "refuted" {
                let call = declaration["counterexample"]["call"]
                    .as_str()
                    .unwrap_or(message);
                refuted.push(format!("{}: {call}", path.file_stem().unwrap().display()));
            }
        }
    }
    println!(
        "{} modules, {lines} lines, {time:.1?}: {counts:?}",
        files.len()
    );
    assert_eq!(files.len(), 159);
    assert_eq!(refuted, REFUTED);
}

#[test]
#[ignore = "run by scripts/check-elm"]
fn the_cases_keep_their_verdicts_after_elm_format() {
    let folder = Sandbox::with(&[]);
    let cases = files_under(
        &repository().join("crates/confute/tests/programs/elm"),
        &["elm"],
    );
    let copies = cases
        .iter()
        .map(|case| folder.write(case.file_name().unwrap(), std::fs::read(case).unwrap()));
    let copies: Vec<PathBuf> = copies.collect();
    let mut format = Command::new(fetched().join("node_modules/.bin/elm-format"));
    assert!(
        format
            .args(["--yes", "--elm-version=0.19"])
            .arg(folder.path())
            .output()
            .unwrap()
            .status
            .success()
    );
    assert!(
        std::fs::read_to_string(folder.path().join("Percent.elm"))
            .unwrap()
            .contains("{- @ invariant")
    );
    assert_no_complaints(copies, complaints);
}
