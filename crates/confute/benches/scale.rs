//! Measures how time and memory grow with the number of declarations, and what a second thread
//! gains on a folder.
//!
//! `cargo bench --bench scale`

mod measure;

use measure::{Run, median};
use std::path::Path;

const FILES: usize = 200;

/// Each declaration calls the one before it and one far above it. One in ten is recursive.
fn program(declarations: usize) -> String {
    let declaration = |index: usize| {
        let (near, far) = (index.saturating_sub(1), index / 2);
        let header = format!("f{index} (n : nat) : {{ m : nat | m <= n }}");
        match index % 10 {
            _ if index == 0 => format!("let {header} = n\n"),
            0 => format!(
                "let rec {header} = if n <= {index} then f{near} n else f{far} (f{index} (n - 1)) + 1\n"
            ),
            1..5 => {
                format!("let {header} = if n > {index} then f{near} (n - {index}) else f{far} n\n")
            }
            _ => format!("let {header} = (f{near} n + f{far} n) / 2\n"),
        }
    };
    (0..declarations).map(declaration).fold(
        "let nat = { n : int | n >= 0 }\n".to_owned(),
        |all, next| all + &next,
    )
}

/// Exits with 0 only if everything is proved.
fn prove(path: &Path, jobs: usize) -> Run {
    let run = measure::check(
        path,
        &[
            "--require-proof",
            "--solver=builtin",
            &format!("--jobs={jobs}"),
        ],
    );
    assert_eq!(run.code, Some(0), "{} is not proved", path.display());
    run
}

fn main() {
    let folder = tempfile::tempdir().unwrap();
    println!("| Declarations | Time | CPU time | Memory |\n|--:|--:|--:|--:|");
    let [small, large] = [1_000, 10_000].map(|declarations| {
        let path = folder.path().join(format!("{declarations}.cft"));
        std::fs::write(&path, program(declarations)).unwrap();
        let runs = measure::repeat(10_000.0, || prove(&path, 2));
        let [wall, cpu, memory] = [
            |run: &Run| run.wall,
            |run: &Run| run.cpu,
            |run: &Run| run.megabytes,
        ]
        .map(|figure: fn(&Run) -> f64| median(&runs, figure));
        println!("| {declarations} | {wall:.0} ms | {cpu:.0} ms | {memory:.0} MB |");
        [wall, cpu, memory]
    });
    let [wall, cpu, memory] = [0, 1, 2].map(|column| large[column] / small[column]);
    println!("| Ratio | {wall:.1} | {cpu:.1} | {memory:.1} |");

    let folder = tempfile::tempdir().unwrap();
    for file in 0..FILES {
        std::fs::write(
            folder.path().join(format!("{file}.cft")),
            program(20 + file),
        )
        .unwrap();
    }
    // In turns, so that a drift in the machine's speed hits both alike.
    let pairs: Vec<[Run; 2]> = (0..5)
        .map(|_| [1, 2].map(|jobs| prove(folder.path(), jobs)))
        .collect();
    let [one, two] = [0, 1].map(|index| median(&pairs, |pair| pair[index].wall));
    let [cpu_one, cpu_two] = [0, 1].map(|index| median(&pairs, |pair| pair[index].cpu));
    println!("\n| {FILES} files | Time | CPU time |\n|---|--:|--:|");
    println!(
        "| One job | {one:.0} ms | {cpu_one:.0} ms |\n| Two jobs | {two:.0} ms | {cpu_two:.0} ms |"
    );
    println!("| Ratio | {:.2} | {:.2} |", one / two, cpu_one / cpu_two);
}
