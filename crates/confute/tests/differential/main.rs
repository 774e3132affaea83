//! The differential test: Confute's values and verdicts on random Elm modules, against real runs.
//!
//! With `elm` and `node` on the path and `elm/core` and `elm/json` in `ELM_HOME`, the runs are those
//! of the compiled program. Otherwise they are the reference interpreter's, which `confute-elm`
//! compares with recorded values. `ELM_SEEDS=100..2100` chooses the modules.

mod compiler;
mod expressions;
mod interpreter;
mod modules;
mod outcome;

use compiler::Compiler;
use confute::{Checker, Status};
use interpreter::Interpreter;
use modules::{Claim, Module};
use outcome::Outcome;
use std::collections::BTreeMap;
use std::ops::Range;
use std::time::Duration;

const DEFAULT_SEEDS: Range<u64> = 0..20;
/// How many modules are compiled together.
const BATCH: usize = 20;
const TIME_FOR_EACH: Duration = Duration::from_millis(200);

fn seeds() -> Range<u64> {
    let Ok(text) = std::env::var("ELM_SEEDS") else {
        return DEFAULT_SEEDS;
    };
    let (start, end) = text.split_once("..").expect("ELM_SEEDS is START..END");
    start.parse().unwrap()..end.parse().unwrap()
}

/// One run of a claim, and what its verdict says of that run.
struct Trial {
    call: String,
    status: Status,
    is_counterexample: bool,
}

fn trials(module: &Module, counts: &mut Counts) -> Vec<Trial> {
    let checker = Checker::new().timeout(TIME_FOR_EACH);
    let report = checker.check_source(format!("{}.elm", module.name), &module.annotated());
    assert!(report.errors.is_empty(), "{report}\n{}", module.annotated());
    let mut trials = Vec::new();
    for claim in &module.claims {
        let is_it = |it: &&confute::Declaration| it.name == claim.name;
        let declaration = report.declarations.iter().find(is_it).unwrap();
        let status = declaration.status;
        *counts.entry(status.to_string()).or_default() += 1;
        let trial = |arguments: &str, is_counterexample| Trial {
            call: format!("{} {arguments}", Claim::trial_of(&claim.name)),
            status,
            is_counterexample,
        };
        trials.extend(claim.inputs.iter().map(|it| trial(it, false)));
        if let Some(counterexample) = &declaration.counterexample {
            let Some(call) = &counterexample.call else {
                panic!("no call: {report}\n{}", module.annotated());
            };
            let arguments = claim.completed(call.strip_prefix(&claim.name).unwrap());
            trials.push(trial(&arguments, true));
        }
    }
    trials
}

/// In a check, the search has the last word, and its counterexample would hide a false proof here.
fn trials_of_ranges(module: &Module, counts: &mut Counts) -> Vec<Trial> {
    let proved = Interpreter::load(&module.annotated()).proved_by_ranges();
    let mut trials = Vec::new();
    for claim in module.claims.iter().filter(|it| proved.contains(&it.name)) {
        *counts.entry("proved".into()).or_default() += 1;
        trials.extend(claim.inputs.iter().map(|arguments| Trial {
            call: format!("{} {arguments}", Claim::trial_of(&claim.name)),
            status: Status::Proved,
            is_counterexample: false,
        }));
    }
    trials
}

type Counts = BTreeMap<String, usize>;

fn complaint(trial: &Trial, interpreted: &Outcome, real: &Outcome) -> Option<&'static str> {
    match real {
        Outcome::Undecided => None,
        _ if real.is_failure() && trial.status == Status::Proved => Some("false proof"),
        _ if !real.is_failure() && trial.is_counterexample => Some("false alarm"),
        _ if *interpreted != Outcome::Undecided && interpreted != real => Some("wrong value"),
        _ => None,
    }
}

#[test]
fn verdicts_and_values_agree_with_real_runs() {
    let counts = compare(Module::generate, trials);
    assert!(counts["proved"] > 0 && counts["refuted"] > 0);
}

#[test]
fn what_ranges_prove_does_not_fail_in_real_runs() {
    assert!(compare(Module::generate_plain, trials_of_ranges)["proved"] > 0);
}

fn compare(generate: fn(u64) -> Module, trials: fn(&Module, &mut Counts) -> Vec<Trial>) -> Counts {
    let compiler = Compiler::find();
    let (mut counts, mut complaints) = (Counts::new(), Vec::new());
    for batch in Vec::from_iter(seeds()).chunks(BATCH) {
        let modules: Vec<Module> = batch.iter().map(|seed| generate(*seed)).collect();
        let trials: Vec<_> = modules.iter().map(|it| trials(it, &mut counts)).collect();
        let calls = |trials: &Vec<Trial>| trials.iter().map(|it| it.call.clone()).collect();
        let runs: Vec<_> = modules.iter().zip(trials.iter().map(calls)).collect();
        let mut compiled = compiler.as_ref().map(|it| it.run(&runs).into_iter());
        for (module, trials) in modules.iter().zip(&trials) {
            let mut interpreter = Interpreter::load(&module.plain());
            for trial in trials {
                let interpreted = interpreter.run(&trial.call);
                let real = match &mut compiled {
                    Some(outcomes) => outcomes.next().unwrap(),
                    None => interpreted.clone(),
                };
                let kind = match (trial.is_counterexample, real == Outcome::Undecided) {
                    (true, true) => "counterexamples undecided",
                    (true, false) => "counterexamples run",
                    (false, true) => "inputs undecided",
                    (false, false) => "inputs run",
                };
                *counts.entry(kind.into()).or_default() += 1;
                if let Some(what) = complaint(trial, &interpreted, &real) {
                    let (call, text) = (&trial.call, module.annotated());
                    eprintln!("{what}: {call} is {real:?}, and to Confute {interpreted:?}\n{text}");
                    complaints.push(format!("{what}: {}.{call}", module.name));
                }
            }
        }
    }
    eprintln!("with a compiler: {}; {counts:?}", compiler.is_some());
    assert!(complaints.is_empty(), "{}", complaints.join("\n"));
    counts
}

#[test]
fn a_wrong_verdict_or_value_is_noticed() {
    let trial = |status, is_counterexample| Trial {
        call: String::new(),
        status,
        is_counterexample,
    };
    let (crash, one) = (Outcome::Crash, Outcome::Value("1".into()));
    let judged = [
        complaint(&trial(Status::Proved, false), &one, &crash),
        complaint(&trial(Status::Refuted, true), &crash, &one),
        complaint(&trial(Status::Unknown, false), &crash, &one),
    ];
    assert_eq!(
        judged,
        ["false proof", "false alarm", "wrong value"].map(Some)
    );
}
