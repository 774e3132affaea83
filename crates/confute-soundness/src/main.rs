//! Long runs of the soundness tests.

use clap::{Args, Parser, Subcommand};
use confute_search::DEFAULT_WORK;
use confute_soundness::{
    Coverage, Engine, Finding, Flaw, Generator, Judge, SmallScope, Subject, Tally, compare_endings,
    compare_rewrites, replay_edits, shrink, types_up_to,
};
use confute_syntax::Dialect;
use std::collections::BTreeMap;
use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant};

/// A case that takes this long counts as a hang.
const PATIENCE: Duration = Duration::from_secs(120);
const PROGRESS_INTERVAL: u64 = 10_000;

/// Compares Confute's verdicts with concrete runs. Exits with 1 if they disagree.
#[derive(Parser)]
struct Arguments {
    #[command(subcommand)]
    test: Test,
    #[command(flatten)]
    cases: Cases,
    /// The file kind to write: cft, bjy or caprice.
    #[arg(long, global = true, default_value = "cft", value_parser = dialect)]
    kind: Dialect,
}

#[derive(Args)]
struct Cases {
    /// How many cases to try.
    #[arg(long, global = true, default_value_t = 100_000)]
    count: u64,
    /// The number of the first case, which is its seed.
    #[arg(long, global = true, default_value_t = 0)]
    first: u64,
    /// Stop after this many findings.
    #[arg(long, global = true, default_value_t = 20)]
    findings: u64,
    /// Start no case after this many seconds.
    #[arg(long, global = true)]
    seconds: Option<u64>,
}

#[derive(Subcommand)]
enum Test {
    /// Claims about small types, run on small values.
    Types {
        /// Take the types with at most this many formers, in order. Without it, they are random.
        #[arg(long, value_parser = clap::value_parser!(u32).range(1..=8))]
        size: Option<u32>,
    },
    /// Random programs, run on their smallest inputs.
    Programs(Programs),
    /// Random programs with imports and holes, checked again after each edit.
    Edits {
        /// Print the versions, and check nothing.
        #[arg(long)]
        print: bool,
    },
    /// Random programs, each against equivalent ones.
    Rewrites,
    /// Random recursive functions in .cft and Elm, run to see whether they end.
    Termination,
    /// Written programs as they are.
    Files {
        /// The engine's budget for each declaration.
        #[arg(long, default_value_t = DEFAULT_WORK)]
        work: u64,
        #[arg(required = true)]
        files: Vec<PathBuf>,
    },
}

#[derive(Args)]
struct Programs {
    /// The engine's budget for each declaration. A missed failure is tried again with the default
    /// of `confute check`.
    #[arg(long, default_value_t = Judge::default().work)]
    work: u64,
    /// How many inputs to run each declaration on.
    #[arg(long, default_value_t = Judge::default().inputs)]
    inputs: usize,
    /// How many smaller programs to try for each finding.
    #[arg(long, default_value_t = 500)]
    shrink: usize,
    /// Print the programs, and check nothing.
    #[arg(long)]
    print: bool,
    /// Try mutants of these programs, in place of the built-in ones.
    files: Vec<PathBuf>,
}

fn dialect(extension: &str) -> Result<Dialect, &'static str> {
    Dialect::from_extension(extension).ok_or("it is no file kind")
}

fn main() -> ExitCode {
    let Arguments {
        test,
        mut cases,
        kind,
    } = Arguments::parse();
    match test {
        Test::Types { size } => {
            let scope = SmallScope::new(Engine::default(), kind);
            let Some(size) = size else {
                return cases.run(|seed, coverage| scope.sampled(seed, coverage));
            };
            let left = types_up_to(size).saturating_sub(cases.first);
            cases.count = cases.count.min(left);
            cases.run(|rank, coverage: &mut Coverage| scope.listed(rank, coverage))
        }
        Test::Programs(options) => programs(&options, &cases, kind),
        Test::Rewrites => {
            let (generator, judge) = (Generator::new(kind), Judge::default());
            cases.run(|seed, agreement| {
                compare_rewrites(&judge, &generator.single_file(seed), seed, agreement)
            })
        }
        Test::Termination => cases.run(compare_endings),
        Test::Edits { print } => {
            let generator = Generator::new(kind);
            if print {
                return cases.print(|seed| generator.history(seed));
            }
            cases.run(|seed, checks| replay_edits(&generator.history(seed), checks))
        }
        Test::Files { work, files } => {
            let judge = Judge {
                work,
                ..Judge::default()
            };
            cases.first = 0;
            cases.count = files.len() as u64;
            cases.run(|index, tally| match load(&files[index as usize]) {
                Some(subject) => judge.findings(&subject, tally),
                None => Vec::new(),
            })
        }
    }
}

fn load(path: &Path) -> Option<Subject> {
    let read = || {
        let dialect = Dialect::from_extension(path.extension()?.to_str()?)?;
        Subject::load(&std::fs::read_to_string(path).ok()?, dialect)
    };
    let subject = read();
    if subject.is_none() {
        let path = path.display();
        eprintln!("skipped {path}: it is no program that stands alone");
    }
    subject
}

fn programs(options: &Programs, cases: &Cases, kind: Dialect) -> ExitCode {
    let originals: Vec<Subject> = options.files.iter().filter_map(|it| load(it)).collect();
    let generator = match options.files.is_empty() {
        true => Some(Generator::new(kind)),
        false => Generator::mutating(&originals),
    };
    let Some(generator) = generator else {
        eprintln!("the files have no annotated declaration");
        return ExitCode::from(2);
    };
    if options.print {
        return cases.print(|seed| vec![generator.program(seed)]);
    }
    let judge = Judge {
        work: options.work,
        inputs: options.inputs,
        ..Judge::default()
    };
    cases.run(|seed, tally| {
        let finding = smallest_finding(&judge, generator.program(seed), options.shrink, tally);
        finding.into_iter().collect()
    })
}

/// The worst finding in a program, after `attempts` to make the program smaller.
fn smallest_finding(
    judge: &Judge,
    subject: Subject,
    mut attempts: usize,
    tally: &mut Tally,
) -> Option<Finding> {
    let worst = |subject: &Subject, tally: &mut Tally| {
        let findings = judge.findings(subject, tally);
        findings.into_iter().min_by_key(|finding| finding.flaw)
    };
    let mut finding = worst(&subject, tally)?;
    // Each attempt on a missed failure may spend the whole default budget.
    if finding.flaw == Flaw::MissedFailure {
        attempts /= 10;
    }
    shrink(subject, attempts, |smaller| {
        match worst(smaller, &mut Tally::default()) {
            Some(same) if same.flaw == finding.flaw => finding = same,
            _ => return false,
        }
        true
    });
    Some(finding)
}

impl Cases {
    fn numbers(&self) -> std::ops::Range<u64> {
        self.first..self.first.saturating_add(self.count)
    }

    fn print(&self, programs: impl Fn(u64) -> Vec<Subject>) -> ExitCode {
        for case in self.numbers() {
            for program in programs(case) {
                println!("(* case {case} *)\n{}", program.listing());
            }
        }
        ExitCode::SUCCESS
    }

    /// Prints each finding as it comes, and then the counts.
    fn run<Counts: Default + Display>(
        &self,
        mut test: impl FnMut(u64, &mut Counts) -> Vec<Finding>,
    ) -> ExitCode {
        let (started, watchdog) = (Instant::now(), watchdog());
        let mut counts = Counts::default();
        let mut found = BTreeMap::<Flaw, u64>::new();
        let mut done = 0_u64;
        for case in self.numbers() {
            _ = watchdog.send(case);
            for finding in test(case, &mut counts) {
                println!("(* case {case} *)\n{finding}");
                *found.entry(finding.flaw).or_default() += 1;
            }
            done += 1;
            let is_late = self
                .seconds
                .is_some_and(|limit| started.elapsed().as_secs() >= limit);
            if is_late || found.values().sum::<u64>() >= self.findings {
                break;
            }
            if done.is_multiple_of(PROGRESS_INTERVAL) {
                eprintln!("{:.0?}: {counts}", started.elapsed());
            }
        }
        println!("{counts}\n{done} cases in {:.0?}", started.elapsed());
        if found.is_empty() {
            println!("findings: none");
            return ExitCode::SUCCESS;
        }
        println!("findings: {found:?}");
        ExitCode::FAILURE
    }
}

/// Ends the process if the latest case that it is sent takes too long.
fn watchdog() -> Sender<u64> {
    let (sender, receiver) = channel();
    std::thread::spawn(move || {
        let mut latest = 0;
        loop {
            match receiver.recv_timeout(PATIENCE) {
                Ok(case) => latest = case,
                Err(RecvTimeoutError::Disconnected) => return,
                Err(RecvTimeoutError::Timeout) => {
                    println!("(* case {latest}: no answer in {PATIENCE:?} *)");
                    std::process::exit(1);
                }
            }
        }
    });
    sender
}
