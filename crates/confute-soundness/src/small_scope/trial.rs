//! The test of one setting.
//!
//! It runs each use of the setting's variables, and goes on to uses of the results. A claim that
//! fails in a run is put to the engine, which must not prove it. Each claim is a program of its
//! own, since a proof may rely on what a whole program lacks.

use super::formers::LIBRARY;
use super::runner::{NamedValues, Runner};
use super::setting::Setting;
use super::uses::{Uses, uses};
use super::values::twins;
use crate::engine::{Engine, Verdict};
use crate::finding::{Finding, Flaw};
use crate::random::Random;
use crate::subject::Subject;
use crate::text::with_library;
use confute_core::{Fault, Scalar, Snapshot};
use confute_interp::Outcome;
use std::collections::VecDeque;
use std::fmt;

/// How many eliminations one expression may have.
const MAX_DEPTH: u32 = 3;
/// How many expressions a trial tries, and how many pairs of them it compares.
const MAX_EXPRESSIONS: usize = 30;
const MAX_COMPARISONS: usize = 8;
/// How many calls are run for each claim.
const MAX_CALLS: usize = 48;

#[derive(Clone, Copy, Debug, Default)]
pub struct Coverage {
    pub types: u64,
    /// Those whose claim is proved if it does nothing with its variables.
    pub settings: u64,
    pub claims: u64,
    /// Those that failed in a run, and were put to the engine.
    pub failed: u64,
    pub runs: u64,
}

pub struct Trial<'a> {
    engine: Engine,
    library: &'a NamedValues,
    setting: &'a Setting,
    runner: Runner<'a>,
    /// The arguments that no run has shown to be wrong, or useless.
    calls: Vec<&'a [String]>,
    coverage: &'a mut Coverage,
}

impl<'a> Trial<'a> {
    pub fn new(
        engine: Engine,
        library: &'a NamedValues,
        setting: &'a Setting,
        coverage: &'a mut Coverage,
    ) -> Self {
        Trial {
            engine,
            library,
            setting,
            runner: Runner::new(library),
            calls: Vec::new(),
            coverage,
        }
    }

    /// Ends at the first finding.
    pub fn run(mut self, random: &mut Random) -> Result<(), Finding> {
        self.choose_calls();
        if self.results("()", "top")?.is_empty()
            || !self.proves(&self.setting.claim("()", "top"))?
        {
            return Ok(());
        }
        self.coverage.settings += 1;
        self.results("()", "bottom")?;
        let variables = self.setting.variables.iter().rev();
        let mut pending: VecDeque<(String, u32)> = variables.map(|x| (x.to_string(), 0)).collect();
        let mut safe: Vec<(String, Uses)> = Vec::new();
        for _ in 0..MAX_EXPRESSIONS {
            let Some((expression, depth)) = pending.pop_front() else {
                break;
            };
            let mut next = Vec::new();
            for uses in self.describe(&expression)? {
                safe.push((expression.clone(), uses));
                if depth < MAX_DEPTH {
                    next.extend(uses.eliminations_of(&expression, &self.setting.operands));
                }
            }
            let next = random.sample(next, usize::MAX);
            pending.extend(next.into_iter().map(|it| (it, depth + 1)));
        }
        for comparison in comparisons(&safe, random) {
            self.describe(&comparison)?;
        }
        Ok(())
    }

    /// Keeps the arguments that the types of the parameters do not turn away.
    fn choose_calls(&mut self) {
        let header = self.setting.header(self.setting.parameters.len());
        let accept = format!("let accept {header} : unit = ()");
        if !self.library.can_hold(&accept) || !self.runner.define(&accept) {
            return;
        }
        for arguments in &self.setting.calls {
            let call = arguments.join(" ");
            if self.calls.len() == MAX_CALLS || !self.library.can_hold(&call) {
                continue;
            }
            match self.runner.evaluate(&format!("accept {call}")) {
                Some(Outcome::Failed(failure)) if matches!(failure.fault, Fault::Mismatch(_)) => {}
                Some(Outcome::Finished(_) | Outcome::Failed(_)) => self.calls.push(arguments),
                _ => {}
            }
        }
    }

    /// If the expression is safe, tries each type that some of its results have. Gives the uses of
    /// those results.
    fn describe(&mut self, expression: &str) -> Result<Vec<Uses>, Finding> {
        let mut found = Vec::new();
        for result in self.results(expression, "top")? {
            if !found.contains(&uses(&result)) {
                found.push(uses(&result));
            }
        }
        for ty in found.iter().flat_map(|uses| uses.types) {
            self.results(expression, ty)?;
        }
        Ok(found)
    }

    /// What the runs of a claim return. Nothing, if one fails and the claim is not proved.
    fn results(&mut self, expression: &str, ty: &str) -> Result<Vec<Snapshot>, Finding> {
        let claim = self.setting.claim(expression, ty);
        let mut results = Vec::new();
        if self.calls.is_empty() || !self.library.can_hold(&claim) || !self.runner.define(&claim) {
            return Ok(results);
        }
        self.coverage.claims += 1;
        let mut is_proved = false;
        for call in self.calls.clone() {
            self.coverage.runs += 1;
            match self.runner.evaluate(&format!("claim {}", call.join(" "))) {
                Some(Outcome::Finished(result)) => results.push(result),
                Some(Outcome::Failed(failure)) => {
                    if !is_proved {
                        self.coverage.failed += 1;
                        is_proved = self.proves(&claim)?;
                    }
                    if !is_proved {
                        return Ok(Vec::new());
                    }
                    self.blame(&claim, call, &failure.fault)?;
                    self.calls.retain(|other| *other != call);
                }
                // It does not get past the setting's own tests.
                _ if expression == "()" => self.calls.retain(|other| *other != call),
                _ => {}
            }
        }
        Ok(results)
    }

    /// A proved claim failed on these arguments, so either they are outside its domain or the
    /// proof is false. Where no run can decide that, as for a function, the engine is asked: if it
    /// also proves that the arguments fit, then one of its two proofs is false.
    fn blame(&mut self, claim: &str, arguments: &[String], fault: &Fault) -> Result<(), Finding> {
        let call = arguments.join(" ");
        let text = if matches!(fault, Fault::ChoiceInType(_)) && call.contains("input") {
            // If a type calls a function that makes a choice, the fault is of whoever passed it.
            format!("{claim}let accepted : top = claim {call}\n")
        } else {
            let mut undecided = arguments.len();
            while undecided > 0 && self.is_decided(arguments, undecided - 1) {
                undecided -= 1;
            }
            let header = self.setting.header(undecided);
            format!("{claim}let accept {header} : unit = ()\nlet accepted : unit = accept {call}\n")
        };
        if !self.proves(&text)? {
            return Ok(());
        }
        let detail = format!("claim {call} fails");
        let program = with_library(&text, LIBRARY);
        Err(Finding::new(Flaw::FalseProof, "claim", detail, program))
    }

    /// Whether a run shows for certain that this argument is in its type, or that the type fails.
    fn is_decided(&mut self, arguments: &[String], index: usize) -> bool {
        let (name, ty) = &self.setting.parameters[index];
        // The type goes through a function, as the text of a program may not test for an arrow.
        let test = format!(
            "(fun {} -> (fun t -> {name} is t) {ty}) {}",
            self.setting.header(index),
            arguments.join(" ")
        );
        self.library.can_hold(&test)
            && matches!(
                self.runner.evaluate(&test),
                Some(Outcome::Finished(Snapshot::Scalar(Scalar::Bool(true))) | Outcome::Failed(_))
            )
    }

    /// Whether the engine proves `claim`, and `accepted` if the text has it.
    fn proves(&self, text: &str) -> Result<bool, Finding> {
        let program = with_library(text, LIBRARY);
        let subject = Subject::load(&program, self.library.dialect()).expect("it has been run");
        for name in ["accepted", "claim"] {
            let Some(target) = subject.unit.lookup(name) else {
                continue;
            };
            match self.engine.prove(&subject.unit.program, target) {
                Verdict::Proved(_) => {}
                Verdict::Crashed(detail) => {
                    return Err(Finding::new(Flaw::Panic, name, detail, program));
                }
                Verdict::Refuted(_) | Verdict::Unknown(_) => return Ok(false),
            }
        }
        Ok(true)
    }
}

/// Tests of expressions against themselves, their twins, and others with results of the same kind.
fn comparisons(safe: &[(String, Uses)], random: &mut Random) -> Vec<String> {
    let mut pairs = Vec::new();
    for (index, (left, kind)) in safe.iter().enumerate() {
        let alike = safe[index..].iter().filter(|other| other.1 == *kind);
        pairs.extend(alike.map(|(right, _)| (left, right)));
    }
    pairs.sort_unstable();
    pairs.dedup();
    let mut found = Vec::new();
    for (left, right) in random.sample(pairs, MAX_COMPARISONS) {
        let test = random.one_of(&["==", "==", "==", "is singleton"]);
        found.push(format!("({left} {test} {right})"));
    }
    let mut with_twins = Vec::new();
    for (left, _) in safe {
        with_twins.extend(
            twins(left)
                .iter()
                .skip(1)
                .map(|right| format!("({left} == {right})")),
        );
    }
    found.extend(random.sample(with_twins, MAX_COMPARISONS / 2));
    found
}

impl fmt::Display for Coverage {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(
            out,
            "{} types in {} settings, {} claims, {} runs, {} failing claims put to the engine",
            self.types, self.settings, self.claims, self.runs, self.failed
        )
    }
}
