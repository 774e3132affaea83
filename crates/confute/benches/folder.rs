//! Times `confute check` on each program of a folder: as a whole process, and as the checking that
//! it reports.
//!
//! `cargo bench --bench folder -- FOLDER [FLAGS OF CHECK]`

mod measure;

use measure::median;
use std::path::PathBuf;

struct Timing {
    path: PathBuf,
    status: String,
    process: f64,
    checking: f64,
}

const GROUPS: [(&str, &[&str]); 5] = [
    ("proved", &["proved"]),
    ("refuted", &["refuted"]),
    ("unknown", &["unknown"]),
    ("error", &["error"]),
    ("all", &["proved", "refuted", "unknown", "error"]),
];

fn main() {
    let mut arguments = measure::arguments();
    let examples = concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples");
    let folder = measure::from_caller(arguments.next().unwrap_or(examples.to_owned()));
    let flags: Vec<String> = arguments.collect();
    let is_program = |path: &PathBuf| {
        ["cft", "bjy", "caprice", "elm"]
            .iter()
            .any(|e| path.extension() == Some(e.as_ref()))
    };
    let paths =
        ignore::Walk::new(&folder).map(|entry| entry.expect("the folder can be read").into_path());
    let mut timings: Vec<Timing> = paths
        .filter(is_program)
        .map(|path| time(path, &flags))
        .collect();

    println!(
        "| Status | Files | Process, median | Process, total | Checking, median | Checking, total |"
    );
    println!("|---|--:|--:|--:|--:|--:|");
    for (name, statuses) in GROUPS {
        let group: Vec<&Timing> = timings
            .iter()
            .filter(|timing| statuses.contains(&timing.status.as_str()))
            .collect();
        let figures = |of: fn(&&Timing) -> f64| {
            format!(
                "{:.2} ms | {:.0} ms",
                median(&group, of),
                group.iter().map(of).sum::<f64>()
            )
        };
        if !group.is_empty() && (name == "all" || group.len() < timings.len()) {
            println!(
                "| {name} | {} | {} | {} |",
                group.len(),
                figures(|t| t.process),
                figures(|t| t.checking)
            );
        }
    }
    timings.sort_by(|a, b| b.checking.total_cmp(&a.checking));
    eprintln!("\nslowest:");
    for Timing {
        path,
        status,
        checking,
        ..
    } in timings.iter().take(5)
    {
        eprintln!(
            "{checking:>10.1} ms  {status:<8} {}",
            path.strip_prefix(&folder).unwrap_or(path).display()
        );
    }
}

fn time(path: PathBuf, flags: &[String]) -> Timing {
    let runs = measure::repeat(200.0, || measure::check(&path, flags));
    let status = runs[0].report()["status"]
        .as_str()
        .expect("a report has a status")
        .to_owned();
    Timing {
        path,
        status,
        process: median(&runs, |run| run.wall),
        checking: measure::checking(&runs),
    }
}
