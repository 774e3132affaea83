//! Times `confute check` on each program of a folder: as a whole process, and as the checking that it reports.
//!
//! `cargo bench --bench folder -- FOLDER [FLAGS OF CHECK]`. `CONFUTE_BIN` names another binary to time.

use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

const RUNS: usize = 5;
/// A program that takes longer than this many milliseconds is run only once.
const SLOW: f64 = 200.0;

struct Timing {
    path: PathBuf,
    status: String,
    process: f64,
    checking: f64,
}

fn main() {
    let mut arguments = std::env::args().skip(1).filter(|argument| argument != "--bench");
    // Cargo starts a benchmark in its crate, and leaves the caller's folder in PWD.
    let caller = PathBuf::from(std::env::var_os("PWD").unwrap_or_default());
    let folder = caller.join(arguments.next().unwrap_or(concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples").into()));
    let binary = std::env::var_os("CONFUTE_BIN").map_or(env!("CARGO_BIN_EXE_confute").into(), |path| caller.join(path));
    let flags: Vec<String> = arguments.collect();
    let is_program =
        |path: &PathBuf| ["cft", "bjy", "caprice", "elm"].iter().any(|e| path.extension() == Some(e.as_ref()));
    let paths = ignore::Walk::new(&folder).map(|entry| entry.expect("the folder can be read").into_path());
    let mut timings: Vec<Timing> = paths.filter(is_program).map(|path| time(&binary, path, &flags)).collect();

    println!(
        "{:<10} {:>6}  {:>28}  {:>28}",
        "", "files", "process: median, total (ms)", "checking: median, total (ms)"
    );
    let groups: [(&str, &[&str]); 6] = [
        ("proved", &["proved"]),
        ("refuted", &["refuted"]),
        ("decided", &["proved", "refuted"]),
        ("unknown", &["unknown"]),
        ("error", &["error"]),
        ("all", &["proved", "refuted", "unknown", "error"]),
    ];
    for (name, statuses) in groups {
        let group: Vec<&Timing> = timings.iter().filter(|timing| statuses.contains(&timing.status.as_str())).collect();
        let figures = |of: fn(&Timing) -> f64| {
            let times: Vec<f64> = group.iter().map(|timing| of(timing)).collect();
            format!("{:>16.2} {:>11.0}", median(times.clone()), times.iter().sum::<f64>())
        };
        if !group.is_empty() {
            println!("{name:<10} {:>6}  {}  {}", group.len(), figures(|t| t.process), figures(|t| t.checking));
        }
    }
    timings.sort_by(|a, b| b.checking.total_cmp(&a.checking));
    println!("\nslowest:");
    for Timing { path, status, checking, .. } in timings.iter().take(5) {
        println!("{checking:>10.1} ms  {status:<8} {}", path.strip_prefix(&folder).unwrap_or(path).display());
    }
}

fn time(binary: &Path, path: PathBuf, flags: &[String]) -> Timing {
    let (mut process, mut checking, mut status) = (Vec::new(), Vec::new(), String::new());
    while process.len() < RUNS && process.first().is_none_or(|first| *first < SLOW) {
        let mut command = Command::new(binary);
        // Cargo sets this to its own folders, where the loader would look for each system library first.
        command.env_remove("LD_LIBRARY_PATH").args(["check", "--format", "json"]).args(flags).arg(&path);
        let started = Instant::now();
        let output = command.output().expect("confute starts");
        process.push(started.elapsed().as_secs_f64() * 1e3);
        let report: Value = serde_json::from_slice(&output.stdout)
            .unwrap_or_else(|_| panic!("no report on {}: {}", path.display(), String::from_utf8_lossy(&output.stderr)));
        checking.push(report["files"][0]["millis"].as_f64().expect("a report has a time"));
        status = report["files"][0]["status"].as_str().expect("a report has a status").to_owned();
    }
    Timing { path, status, process: median(process), checking: median(checking) }
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    (values[(values.len() - 1) / 2] + values[values.len() / 2]) / 2.0
}
