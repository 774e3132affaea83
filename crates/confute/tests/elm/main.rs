//! `confute` on Elm files and projects.

mod projects;
mod published;

use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

fn confute(home: &Path, arguments: &[&str], path: &Path) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_confute"));
    command.env("ELM_HOME", home).args(arguments).arg(path).output().unwrap()
}

/// The report on each file.
fn check(home: &Path, path: &Path) -> Vec<Value> {
    let output = confute(home, &["check", "--format=json", "--solver=builtin"], path);
    let report: Value = serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("{output:?}"));
    report["files"].as_array().unwrap().clone()
}

fn declarations(file: &Value) -> &[Value] {
    file["declarations"].as_array().unwrap()
}

fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn cases() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/elm/cases")
}

/// A comment `-- expect VERDICT` is about the next declaration. After a colon may follow the counterexample, or a
/// part of the message of an `unknown`. Every counterexample must fail under `confute run`.
fn assert_expectations(path: &Path) {
    let (home, mut wrong, mut marks) = (tempfile::tempdir().unwrap(), Vec::new(), 0);
    for file in check(home.path(), path) {
        let path = Path::new(file["path"].as_str().unwrap());
        assert_eq!(file["errors"], Value::Array(Vec::new()), "{}", path.display());
        for (index, line) in std::fs::read_to_string(path).unwrap().lines().enumerate() {
            let Some(mark) = line.strip_prefix("-- expect ") else { continue };
            let (expected, detail) = mark.split_once(": ").unwrap_or((mark, ""));
            let found = declarations(&file).iter().find(|it| it["line"].as_u64() > Some(index as u64)).unwrap();
            let bare = |call: &str| call.replace([' ', '(', ')'], "");
            let is_right = match (found["status"].as_str().unwrap(), found["counterexample"]["call"].as_str()) {
                ("refuted", call) => call.is_some_and(|call| {
                    let replay = confute(home.path(), &["run", &format!("--eval={call}")], path);
                    expected == "refuted"
                        && (detail.is_empty() || bare(call) == bare(detail))
                        && replay.status.code() == Some(1)
                }),
                _ if expected == "not-refuted" => true,
                (status, _) => status == expected && found["message"].as_str().unwrap_or("").contains(detail),
            };
            wrong.extend((!is_right).then(|| format!("{}: expected {mark}, but {found}", path.display())));
            marks += 1;
        }
    }
    assert!(marks > 0 && wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn the_cases_get_their_verdicts() {
    assert_expectations(&cases());
}

#[test]
fn the_example_project_is_proved() {
    let files = check(tempfile::tempdir().unwrap().path(), &repository().join("examples/elm"));
    assert_eq!(files.iter().map(|file| &file["status"]).collect::<Vec<_>>(), ["proved"; 3], "{files:?}");
}

#[test]
fn the_modules_of_the_guide_get_their_verdicts() {
    let (guide, folder) =
        (std::fs::read_to_string(repository().join("docs/elm.md")).unwrap(), tempfile::tempdir().unwrap());
    let blocks = guide.split("```elm\n").skip(1).map(|rest| rest.split("```").next().unwrap());
    for (index, block) in blocks.enumerate() {
        std::fs::write(folder.path().join(format!("Block{index}.elm")), block).unwrap();
    }
    assert_expectations(folder.path());
}
