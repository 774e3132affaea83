//! The long run of the random soundness test.

use clap::Parser;
use confute_search::DEFAULT_WORK;
use confute_soundness::{Flaw, Generator, Judge, Subject, Tally, shrink};
use confute_syntax::Dialect;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant};

/// A program that takes this long counts as a hang.
const PATIENCE: Duration = Duration::from_secs(120);
const PROGRESS_INTERVAL: u64 = 10_000;

/// Compares Confute's verdicts on random programs with runs on their smallest inputs. Exits with 1
/// if they disagree.
#[derive(Parser)]
struct Arguments {
    /// How many programs to try.
    #[arg(long, default_value_t = 100_000)]
    count: u64,
    /// The seed of the first program. Each later one has the next number.
    #[arg(long, default_value_t = 0)]
    first: u64,
    /// The engine's budget for each declaration. A missed failure is tried again with the default
    /// of `confute check`.
    #[arg(long, default_value_t = Judge::default().work)]
    work: u64,
    /// How many inputs to run each declaration on.
    #[arg(long, default_value_t = Judge::default().inputs)]
    inputs: usize,
    /// Stop after this many programs with a finding.
    #[arg(long, default_value_t = 20)]
    findings: u64,
    /// How many smaller programs to try for each finding.
    #[arg(long, default_value_t = 500)]
    shrink: usize,
    /// Print the programs, and check nothing.
    #[arg(long)]
    print: bool,
    /// Judge the files as they are, with the default budget of `confute check`.
    #[arg(long, requires = "files")]
    unchanged: bool,
    /// Try mutants of these programs, in place of the built-in ones.
    files: Vec<PathBuf>,
}

fn load(path: &Path) -> Option<Subject> {
    let dialect = path
        .extension()
        .and_then(|extension| Dialect::from_extension(extension.to_str()?));
    let subject =
        dialect.and_then(|dialect| Subject::load(&std::fs::read_to_string(path).ok()?, dialect));
    if subject.is_none() {
        eprintln!(
            "skipped {}: it is no program that stands alone",
            path.display()
        );
    }
    subject
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    if arguments.unchanged {
        return ExitCode::from(u8::from(!judge_files(&arguments)));
    }
    let programs = arguments.files.iter().filter_map(|path| load(path));
    let generator = match &arguments.files[..] {
        [] => Some(Generator::default()),
        _ => Generator::mutating(&programs.collect::<Vec<_>>()),
    };
    let Some(generator) = generator else {
        eprintln!("the files have no annotated declaration");
        return ExitCode::from(2);
    };
    if arguments.print {
        seeds(&arguments)
            .for_each(|seed| println!("(* seed {seed} *)\n{}", generator.program(seed).text));
        return ExitCode::SUCCESS;
    }
    ExitCode::from(u8::from(!run(&arguments, &generator)))
}

/// Whether nothing was found.
fn judge_files(arguments: &Arguments) -> bool {
    let judge = Judge {
        work: DEFAULT_WORK,
        inputs: arguments.inputs,
        ..Judge::default()
    };
    let (mut tally, mut is_clean) = (Tally::default(), true);
    for path in &arguments.files {
        for finding in load(path)
            .iter()
            .flat_map(|subject| judge.findings(subject, &mut tally))
        {
            println!("{}: {finding}", path.display());
            is_clean = false;
        }
    }
    println!("{tally}");
    is_clean
}

fn seeds(arguments: &Arguments) -> impl Iterator<Item = u64> + use<> {
    arguments.first..arguments.first.saturating_add(arguments.count)
}

/// Ends the process if the latest program that it is sent takes too long.
fn watchdog() -> Sender<(u64, Arc<str>)> {
    let (sender, receiver) = channel();
    std::thread::spawn(move || {
        let mut latest = (0, Arc::from(""));
        loop {
            match receiver.recv_timeout(PATIENCE) {
                Ok(next) => latest = next,
                Err(RecvTimeoutError::Disconnected) => return,
                Err(RecvTimeoutError::Timeout) => {
                    println!(
                        "(* seed {}: no answer in {PATIENCE:?} *)\n{}",
                        latest.0, latest.1
                    );
                    std::process::exit(1);
                }
            }
        }
    });
    sender
}

/// Whether nothing was found.
fn run(arguments: &Arguments, generator: &Generator) -> bool {
    let (judge, watchdog) = (
        Judge {
            work: arguments.work,
            inputs: arguments.inputs,
            ..Judge::default()
        },
        watchdog(),
    );
    let (started, mut tally, mut found) = (
        Instant::now(),
        Tally::default(),
        BTreeMap::<Flaw, u64>::new(),
    );
    for seed in seeds(arguments) {
        let worst = |subject: &Subject, tally: &mut Tally| {
            _ = watchdog.send((seed, subject.text.clone()));
            judge
                .findings(subject, tally)
                .into_iter()
                .min_by_key(|finding| finding.flaw)
        };
        let subject = generator.program(seed);
        if let Some(mut finding) = worst(&subject, &mut tally) {
            // Each attempt on a missed failure may spend the whole default budget.
            let attempts = if finding.flaw == Flaw::MissedFailure {
                arguments.shrink / 10
            } else {
                arguments.shrink
            };
            let smallest = shrink(subject, attempts, |smaller| {
                let same =
                    worst(smaller, &mut Tally::default()).filter(|new| new.flaw == finding.flaw);
                same.map(|same| finding = same).is_some()
            });
            let lines: Vec<&str> = smallest
                .text
                .lines()
                .filter(|line| !line.trim().is_empty())
                .collect();
            println!("(* seed {seed}: {finding} *)\n{}\n", lines.join("\n"));
            *found.entry(finding.flaw).or_default() += 1;
        }
        if found.values().sum::<u64>() >= arguments.findings {
            break;
        } else if tally.programs % PROGRESS_INTERVAL == 0 {
            eprintln!("{:.0?}: {tally}", started.elapsed());
        }
    }
    println!("{tally}, in {:.0?}", started.elapsed());
    println!(
        "programs with a finding: {}",
        if found.is_empty() {
            "none".to_owned()
        } else {
            format!("{found:?}")
        }
    );
    found.is_empty()
}
