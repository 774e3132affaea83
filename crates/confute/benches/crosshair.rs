//! Times Confute and CrossHair to the counterexample, on the programs in `twins`, which are written
//! in both languages.
//!
//! `cargo bench --bench crosshair -- PATH`, with the path of a `crosshair` from PyPI's
//! `crosshair-tool`.

mod measure;

use measure::{Run, median};
use std::path::{Path, PathBuf};
use std::process::Command;

/// The seconds that CrossHair may spend. Its default gives up after a few paths.
const PATIENCE: u32 = 20;

fn main() {
    let Some(crosshair) = measure::arguments().next().map(measure::from_caller) else {
        return println!("skipped: give the path of crosshair");
    };
    let run_crosshair = |program: &Path| {
        measure::repeat(5_000.0, || {
            let mut command = Command::new(&crosshair);
            command.args([
                "check",
                "--analysis_kind=PEP316",
                &format!("--per_condition_timeout={PATIENCE}"),
            ]);
            Run::of(command.arg(program))
        })
    };
    // CrossHair writes bytecode beside a program, so it gets copies.
    let folder = tempfile::tempdir().unwrap();
    let copy = folder.path().join("trivial.py");
    std::fs::write(
        &copy,
        "def same(n: int) -> int:\n    \"\"\"post: True\"\"\"\n    return n\n",
    )
    .unwrap();
    let floor = median(&run_crosshair(&copy), |run| run.wall);

    println!("| Program | Confute | CrossHair | Ratio |\n|---|--:|--:|--:|");
    let mut ratios = Vec::new();
    for program in twins() {
        let name = program.file_stem().unwrap().display();
        // A module of Python's own may have the program's name.
        let copy = folder.path().join(format!("twin_{name}.py"));
        std::fs::copy(program.with_extension("py"), &copy).unwrap();
        let ours = measure::repeat(5_000.0, || {
            measure::check(&program, &["--fail-fast", "--solver=builtin"])
        });
        let (ours, theirs) = (time_to_refute(&ours), time_to_refute(&run_crosshair(&copy)));
        let ratio = ours
            .ok()
            .zip(theirs.ok())
            .map(|(ours, theirs)| theirs / ours);
        let shown = ratio.map_or(String::new(), |ratio| format!("{ratio:.0}"));
        println!("| `{name}` | {} | {} | {shown} |", show(ours), show(theirs));
        ratios.extend(ratio);
    }
    if !ratios.is_empty() {
        println!(
            "\nThe median ratio is {:.0}, on the {} that both refute.",
            median(&ratios, |it| *it),
            ratios.len()
        );
    }
    println!("CrossHair takes {floor:.0} ms on a function that does nothing.");
}

fn twins() -> Vec<PathBuf> {
    let entries = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("benches/twins")
        .read_dir()
        .unwrap();
    let mut programs: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    programs.retain(|path| path.extension() == Some("cft".as_ref()));
    programs.sort();
    programs
}

/// An error holds the time after which the checker gave up. Both exit with 1 on a counterexample.
fn time_to_refute(runs: &[Run]) -> Result<f64, f64> {
    assert!(
        runs.iter().all(|run| matches!(run.code, Some(0 | 1))),
        "{}",
        runs[0].output
    );
    let time = median(runs, |run| run.wall);
    if runs.iter().all(|run| run.code == Some(1)) {
        Ok(time)
    } else {
        Err(time)
    }
}

fn show(time: Result<f64, f64>) -> String {
    match time {
        Ok(time) if time < 100.0 => format!("{time:.1} ms"),
        Ok(time) => format!("{time:.0} ms"),
        Err(time) => format!("none in {:.1} s", time / 1e3),
    }
}
