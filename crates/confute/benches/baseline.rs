//! Compares `confute check --fail-fast` with the recorded times of another checker, on the programs
//! that it decides.
//!
//! `cargo bench --bench baseline -- TIMES.tsv`. After a heading, each line of the table has a
//! program's path from the table's folder, the answer, and the milliseconds as a process and of
//! checking.

mod measure;

use measure::median;
use std::path::Path;

struct Answer {
    status: String,
    process: f64,
    checking: f64,
}

struct Row<'a> {
    path: &'a str,
    theirs: Answer,
    ours: Answer,
    cpu: f64,
}

fn main() {
    let Some(table) = measure::arguments().next().map(measure::from_caller) else {
        return println!("skipped: give the path of a table of times");
    };
    let text = std::fs::read_to_string(&table).expect("the table can be read");
    let mut rows: Vec<Row> = text
        .lines()
        .skip(1)
        .filter_map(|line| row(table.parent()?, line))
        .collect();

    println!(
        "| Checker | Decided | Process, median | Checking, median | Checking, total |\n|---|--:|--:|--:|--:|"
    );
    summarise(
        "Baseline",
        &Vec::from_iter(rows.iter().map(|row| &row.theirs)),
    );
    summarise("Confute", &Vec::from_iter(rows.iter().map(|row| &row.ours)));
    println!(
        "\nConfute's median CPU time as a process is {:.2} ms.",
        median(&rows, |row| row.cpu)
    );
    let slower = rows
        .iter()
        .filter(|row| row.ours.checking > row.theirs.checking)
        .count();
    println!(
        "It checks {slower} of the {} programs more slowly.",
        rows.len()
    );

    rows.sort_by(|a, b| b.ours.checking.total_cmp(&a.ours.checking));
    eprintln!("\nslowest, and other answers:");
    for (
        rank,
        Row {
            path, theirs, ours, ..
        },
    ) in rows.iter().enumerate()
    {
        if rank < 10 || ours.status != theirs.status {
            let show =
                |answer: &Answer| format!("{:>9.2} ms {:<8}", answer.checking, answer.status);
            eprintln!("{} against {} {path}", show(ours), show(theirs));
        }
    }
}

fn row<'a>(folder: &Path, line: &'a str) -> Option<Row<'a>> {
    let [path, status, process, checking] = line.split('\t').collect::<Vec<_>>()[..] else {
        panic!("expected four columns in {line:?}");
    };
    is_decided(status).then(|| {
        let runs = measure::repeat(500.0, || {
            measure::check(&folder.join(path), &["--fail-fast"])
        });
        let ours = Answer {
            status: runs[0].report()["status"]
                .as_str()
                .expect("a report has a status")
                .to_owned(),
            process: median(&runs, |run| run.wall),
            checking: measure::checking(&runs),
        };
        let number = |text: &str| text.parse().expect("a time is a number");
        let theirs = Answer {
            status: status.to_owned(),
            process: number(process),
            checking: number(checking),
        };
        Row {
            path,
            theirs,
            ours,
            cpu: median(&runs, |run| run.cpu),
        }
    })
}

fn is_decided(status: &str) -> bool {
    matches!(status, "proved" | "refuted")
}

fn summarise(checker: &str, answers: &[&Answer]) {
    println!(
        "| {checker} | {} | {:.2} ms | {:.2} ms | {:.0} ms |",
        answers
            .iter()
            .filter(|answer| is_decided(&answer.status))
            .count(),
        median(answers, |answer| answer.process),
        median(answers, |answer| answer.checking),
        answers.iter().map(|answer| answer.checking).sum::<f64>(),
    );
}
