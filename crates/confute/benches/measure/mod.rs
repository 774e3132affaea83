//! What the benchmarks share: timing a process from outside.

#![allow(dead_code, reason = "each benchmark uses a part")]

use serde_json::Value;
use std::ffi::OsStr;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;
use wait4::Wait4;

/// One run of a process. Times are in milliseconds.
pub struct Run {
    pub wall: f64,
    pub cpu: f64,
    pub megabytes: f64,
    pub code: Option<i32>,
    pub output: String,
}

impl Run {
    pub fn of(command: &mut Command) -> Run {
        // Cargo sets this to its own folders, where the loader would look for each system library
        // first.
        command.env_remove("LD_LIBRARY_PATH").stdout(Stdio::piped());
        let (mut output, started) = (String::new(), Instant::now());
        #[allow(clippy::zombie_processes, reason = "`wait4` reaps it")]
        let mut child = command
            .spawn()
            .unwrap_or_else(|error| panic!("cannot start {command:?}: {error}"));
        child
            .stdout
            .take()
            .unwrap()
            .read_to_string(&mut output)
            .unwrap();
        let wait4::ResUse { status, rusage } = child.wait4().unwrap();
        Run {
            wall: started.elapsed().as_secs_f64() * 1e3,
            cpu: (rusage.utime + rusage.stime).as_secs_f64() * 1e3,
            megabytes: rusage.maxrss as f64 / 1e6,
            code: status.code(),
            output,
        }
    }

    /// The report of `confute check` on its first file.
    pub fn report(&self) -> Value {
        let mut report: Value =
            serde_json::from_str(&self.output).expect("confute prints a report");
        report["files"][0].take()
    }
}

/// Runs `confute check`. `CONFUTE_BIN` names another binary than the one that Cargo built.
pub fn check(path: &Path, flags: &[impl AsRef<OsStr>]) -> Run {
    let binary =
        std::env::var_os("CONFUTE_BIN").map_or(env!("CARGO_BIN_EXE_confute").into(), from_caller);
    Run::of(
        Command::new(binary)
            .args(["check", "--format=json"])
            .args(flags)
            .arg(path),
    )
}

/// Five runs, or one if that takes over `slow` milliseconds.
pub fn repeat(slow: f64, mut run: impl FnMut() -> Run) -> Vec<Run> {
    let mut runs = vec![run()];
    if runs[0].wall < slow {
        runs.extend((1..5).map(|_| run()));
    }
    runs
}

pub fn median<T>(items: &[T], figure: impl Fn(&T) -> f64) -> f64 {
    let mut values: Vec<f64> = items.iter().map(figure).collect();
    values.sort_by(f64::total_cmp);
    (values[(values.len() - 1) / 2] + values[values.len() / 2]) / 2.0
}

/// The median of the times that the reports give.
pub fn checking(runs: &[Run]) -> f64 {
    median(runs, |run| {
        run.report()["millis"]
            .as_f64()
            .expect("a report has a time")
    })
}

/// The arguments after `--`.
pub fn arguments() -> impl Iterator<Item = String> {
    std::env::args()
        .skip(1)
        .filter(|argument| argument != "--bench")
}

/// Cargo starts a benchmark in its crate, and leaves the caller's folder in PWD.
pub fn from_caller(path: impl AsRef<Path>) -> PathBuf {
    PathBuf::from(std::env::var_os("PWD").unwrap_or_default()).join(path)
}
