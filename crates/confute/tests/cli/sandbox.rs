//! A folder of one test's own, and ways to run `confute` in it.

use serde_json::Value;
use std::ffi::OsStr;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

/// How long a test waits for something that should come at once. It only turns a hang into a
/// failure.
pub const PATIENCE: Duration = Duration::from_secs(120);

pub const PROVED: &str = "let one : int = 1\n";
pub const REFUTED: &str = "let share (n : int) : int = 10 / n\n";
/// To decide this would settle the Collatz conjecture's claim that no cycle but 1, 4, 2 exists.
pub const UNKNOWN: &str = "\
let rec returns start n = n <> 1 && (n == start || returns start (if n % 2 == 0 then n / 2 else 3 * n + 1))
let no_cycle (n : int | n > 4) : unit = assert (not (returns n (if n % 2 == 0 then n / 2 else 3 * n + 1)))
";

pub struct Sandbox(tempfile::TempDir);

#[derive(Debug)]
pub struct Output {
    pub code: Option<i32>,
    pub out: String,
    pub err: String,
}

pub fn confute(folder: &Path, arguments: impl IntoIterator<Item: AsRef<OsStr>>) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_confute"));
    // A Z3 or an Elm package that happens to be installed changes nothing.
    command
        .current_dir(folder)
        .args(arguments)
        .env("PATH", "")
        .env("ELM_HOME", folder)
        .env_remove("NO_COLOR");
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}

pub fn finish(mut command: Command, input: &[u8]) -> Output {
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Output {
        code: output.status.code(),
        out: text(output.stdout),
        err: text(output.stderr),
    }
}

/// The root of the repository.
pub fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .ancestors()
        .nth(2)
        .unwrap()
        .to_owned()
}

/// The files under `folder` with one of these extensions, by name.
pub fn files_under(folder: &Path, extensions: &[&str]) -> Vec<PathBuf> {
    let walk = ignore::WalkBuilder::new(folder)
        .sort_by_file_name(Ord::cmp)
        .build();
    let is_wanted = |path: &PathBuf| {
        extensions
            .iter()
            .any(|wanted| path.extension() == Some(wanted.as_ref()))
    };
    walk.map(|entry| entry.unwrap().into_path())
        .filter(is_wanted)
        .collect()
}

/// A human report, with each summary's time left out.
pub fn timeless(report: &str) -> String {
    let is_time = |text: &str| {
        text.trim_end_matches(['m', 's'])
            .strip_suffix(' ')
            .is_some_and(|n| n.parse::<f64>().is_ok())
    };
    let line = |line: &str| match line.rsplit_once(" in ") {
        Some((summary, time)) if is_time(time) => format!("{summary}\n"),
        _ => format!("{}\n", line.trim_end()),
    };
    report.lines().map(line).collect()
}

impl Sandbox {
    pub fn with(files: &[(&str, &str)]) -> Sandbox {
        let sandbox = Sandbox(tempfile::tempdir().unwrap());
        files
            .iter()
            .for_each(|(name, text)| drop(sandbox.write(name, text)));
        sandbox
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(&path, content).unwrap();
        path
    }

    pub fn run(&self, arguments: &[&str]) -> Output {
        self.pipe(arguments, "")
    }

    pub fn pipe(&self, arguments: &[&str], input: &str) -> Output {
        finish(confute(self.path(), arguments), input.as_bytes())
    }

    /// The `files` of the JSON report of `confute check`, without their times.
    pub fn check(&self, arguments: &[&str]) -> Vec<Value> {
        self.run(&[&["check", "--format", "json"], arguments].concat())
            .files()
    }
}

impl Output {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("no JSON in {self:#?}"))
    }

    pub fn files(&self) -> Vec<Value> {
        let mut files = self.json()["files"].as_array().unwrap().clone();
        files.iter_mut().for_each(|file| {
            assert!(
                file.as_object_mut()
                    .unwrap()
                    .remove("millis")
                    .unwrap()
                    .is_number()
            )
        });
        files
    }
}

/// One text field of each object.
pub fn column<'a>(objects: impl IntoIterator<Item = &'a Value>, field: &str) -> Vec<&'a str> {
    objects
        .into_iter()
        .map(|object| object[field].as_str().unwrap())
        .collect()
}

/// The status of each declaration of a file.
pub fn statuses(file: &Value) -> Vec<&str> {
    column(file["declarations"].as_array().unwrap(), "status")
}

#[track_caller]
pub fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "expected {part:?} in:\n{text}");
}
