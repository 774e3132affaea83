//! Programs that carry their expected verdicts.
//!
//! A line `(* expect VERDICT *)`, or `-- expect VERDICT` in Elm, is about the next declaration. A
//! verdict is `proved`, `refuted`, `refuted: CALL`, `unknown`, `unknown: PART OF THE MESSAGE`,
//! `not-proved` or `not-refuted`. A declaration with no mark must be proved, and every
//! counterexample must fail under `confute run`. `expect error` says that the next line has an
//! error. In Elm, a first line such as `-- confute: check --deny endless` adds flags.

use crate::sandbox::{Sandbox, confute, files_under, finish, repository};
use serde_json::Value;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

struct Mark<'a> {
    line: u64,
    verdict: &'a str,
    detail: Option<&'a str>,
}

fn marks(text: &str) -> Vec<Mark<'_>> {
    fn mark((line, text): (u64, &str)) -> Option<Mark<'_>> {
        let comment = text
            .trim()
            .strip_prefix("(*")
            .or(text.trim().strip_prefix("--"))?;
        let body = comment
            .strip_prefix(" expect ")?
            .trim_end_matches("*)")
            .trim();
        let (verdict, detail) = body
            .split_once(": ")
            .map_or((body, None), |(verdict, detail)| (verdict, Some(detail)));
        Some(Mark {
            line,
            verdict,
            detail,
        })
    }
    (1..).zip(text.lines()).filter_map(mark).collect()
}

/// Each way in which the report on a file differs from its marks.
pub fn complaints(path: &Path) -> Vec<String> {
    let (folder, text) = (
        path.parent().unwrap(),
        std::fs::read_to_string(path).unwrap(),
    );
    let name = path.file_name().unwrap().to_str().unwrap();
    let first_line = text.lines().next().unwrap_or_default();
    let command = first_line
        .strip_prefix("-- confute: check")
        .unwrap_or_default();
    let arguments = ["check", "--format=json", "--solver=builtin", name]
        .into_iter()
        .chain(command.split_whitespace());
    let output = finish(confute(folder, arguments), b"");
    let file = &output.files()[0];
    let (mut marks, mut found) = (marks(&text), Vec::new());
    for error in file["errors"].as_array().unwrap() {
        let is_expected =
            |mark: &mut Mark| mark.verdict == "error" && error["line"] == mark.line + 1;
        if marks.extract_if(.., is_expected).count() == 0 {
            found.push(format!("line {}: {}", error["line"], error["message"]));
        }
    }
    for declaration in file["declarations"].as_array().unwrap() {
        let mut above: Vec<Mark> = marks
            .extract_if(.., |m| Some(m.line) < declaration["line"].as_u64())
            .collect();
        let mark = above.pop().unwrap_or(Mark {
            line: 0,
            verdict: "proved",
            detail: None,
        });
        found.extend(
            above
                .iter()
                .map(|mark| format!("line {}: the mark has no declaration", mark.line)),
        );
        let complaint = complaint(folder, name, declaration, &mark);
        found.extend(complaint.map(|text| {
            format!(
                "line {}, {}: {text}",
                declaration["line"], declaration["name"]
            )
        }));
    }
    if found.is_empty() {
        found.extend(
            marks
                .iter()
                .map(|mark| format!("line {}: the mark is not met", mark.line)),
        );
    }
    found
}

fn complaint(folder: &Path, file: &str, declaration: &Value, mark: &Mark) -> Option<String> {
    let (status, counterexample) = (
        declaration["status"].as_str().unwrap(),
        &declaration["counterexample"],
    );
    let is_met = match mark.verdict {
        "not-proved" => status != "proved",
        "not-refuted" => status != "refuted",
        "unknown" => {
            status == "unknown"
                && declaration["message"]
                    .to_string()
                    .contains(mark.detail.unwrap_or(""))
        }
        verdict => status == verdict,
    };
    let call = counterexample["call"].as_str();
    let bare = |call: &str| call.replace([' ', '(', ')'], "");
    if !is_met {
        return Some(format!(
            "expected {}, got {status}: {}",
            mark.verdict, declaration["message"]
        ));
    } else if status != "refuted" {
        return None;
    } else if mark.detail.is_some() && mark.detail.map(bare) != call.map(bare) {
        return Some(format!("expected the call {:?}, got {call:?}", mark.detail));
    }
    let Some(call) = call else {
        if file.ends_with(".elm") {
            return Some("the counterexample has no call".to_owned());
        }
        let has_notes = counterexample["notes"]
            .as_array()
            .is_some_and(|notes| !notes.is_empty());
        return (!has_notes).then(|| "the counterexample has no call and no notes".to_owned());
    };
    // `confute run` has no limit on its stack.
    if declaration["kind"] == "deep-stack" {
        return None;
    }
    let inputs: Vec<String> = counterexample["inputs"]
        .as_array()
        .unwrap()
        .iter()
        .map(Value::to_string)
        .collect();
    let flags = [
        format!("--eval={call}"),
        format!("--input={}", inputs.join(",")),
    ];
    let replay = finish(confute(folder, ["run", file, &flags[0], &flags[1]]), b"");
    (replay.code != Some(1)).then(|| format!("`{call}` does not fail: {replay:?}"))
}

/// Runs `complaints` on each path, on all cores, and fails with all that it finds.
pub fn assert_no_complaints(paths: Vec<PathBuf>, complaints: fn(&Path) -> Vec<String>) {
    assert!(!paths.is_empty());
    let (pending, found) = (Mutex::new(paths), Mutex::new(Vec::new()));
    let work = || {
        while let Some(path) = { pending.lock().unwrap().pop() } {
            let lines: Vec<_> = complaints(&path)
                .iter()
                .map(|text| format!("{}: {text}", path.display()))
                .collect();
            found.lock().unwrap().extend(lines);
        }
    };
    let threads = std::thread::available_parallelism().map_or(1, usize::from);
    std::thread::scope(|scope| (0..threads).for_each(|_| drop(scope.spawn(work))));
    let found = found.into_inner().unwrap();
    assert!(
        found.is_empty(),
        "{} complaints:\n{}",
        found.len(),
        found.join("\n")
    );
}

const PROGRAMS: [&str; 4] = ["cft", "bjy", "caprice", "elm"];

#[test]
fn test_programs_get_their_verdicts() {
    assert_no_complaints(
        files_under(
            &repository().join("crates/confute/tests/programs"),
            &PROGRAMS,
        ),
        complaints,
    );
}

#[test]
fn examples_get_their_verdicts() {
    assert_no_complaints(
        files_under(&repository().join("examples"), &PROGRAMS),
        complaints,
    );
}

#[test]
fn the_programs_of_the_crosshair_benchmark_are_refuted() {
    assert_no_complaints(
        files_under(
            &repository().join("crates/confute/benches/twins"),
            &PROGRAMS,
        ),
        complaints,
    );
}

#[test]
fn wrong_marks_are_noticed() {
    let sandbox = Sandbox::with(&[]);
    for program in [
        "let a : int = true",
        "(* expect refuted *)\nlet a : int = 1",
        "(* expect refuted: f 1 *)\nlet f (n : int) : int = 1 / n",
        "(* expect error *)\nlet a = 1",
        "let a = 1\n(* expect proved *)",
        "let a = nothing",
    ] {
        assert_eq!(
            complaints(&sandbox.write("a.cft", program)).len(),
            1,
            "{program}"
        );
    }
}
