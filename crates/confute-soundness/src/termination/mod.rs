//! Compares what is said of termination with plain runs, which know nothing of cycles or measures.

mod writer;

use crate::finding::{Finding, Flaw};
use confute_core::Effects;
use confute_driver::levels::{Levels, Selector};
use confute_driver::report::{Declaration, Status, Termination};
use confute_driver::{Checker, Context, languages};
use confute_frontend::source::{Files, Source};
use confute_frontend::{Kind, Unit};
use confute_interp::{Goal, Outcome, RunOptions};
use std::fmt;
use std::num::NonZeroUsize;
use std::time::Duration;

/// No generated function that ends takes this long on the calls below.
const FUEL: u64 = 200_000;
const TIME: Duration = Duration::from_millis(100);
const INTEGERS: [&str; 5] = ["0", "1", "(-1)", "2", "3"];

/// Counts of programs, by what was said of them.
#[derive(Clone, Copy, Debug, Default)]
pub struct Endings {
    pub ends: u64,
    pub endless: u64,
    pub unknown: u64,
    pub total: u64,
    pub overflows: u64,
}

/// An odd seed gives Elm, and an even one `.cft`.
pub fn compare_endings(seed: u64, counts: &mut Endings) -> Vec<Finding> {
    let is_elm = seed % 2 == 1;
    let written = writer::write(seed, is_elm);
    let source = Source::new(
        if is_elm { "Main.elm" } else { "main.cft" },
        written.text.as_str(),
    );
    let unit = &mut *languages::load(source, &Files::default());
    let checker = Checker {
        jobs: NonZeroUsize::new(1),
        timeout: Some(TIME),
        levels: Levels {
            warn: vec![Selector::Kind(Kind::DeepStack)],
            ..Levels::default()
        },
        ..Checker::default()
    };
    let report = checker.check_unit(unit, Context::default());
    let mut findings = Vec::new();
    let mut note =
        |flaw, name: &str, detail| findings.push(Finding::new(flaw, name, detail, &written.text));
    for error in &report.errors {
        note(Flaw::Panic, "the program", error.message.clone());
    }
    let mut claims = report
        .declarations
        .iter()
        .filter(|it| claims_ending(it))
        .peekable();
    if claims.peek().is_some()
        && let Some(call) = first_endless(unit, small_calls(is_elm))
    {
        claims.for_each(|it| note(Flaw::FalseProof, &it.name, format!("`{call}` does not end")));
    }
    let of_declarations = report.declarations.iter().flat_map(|it| &it.finding);
    for finding in of_declarations.chain(&report.warnings) {
        let call = finding.counterexample().unwrap_or("no call").to_owned();
        match finding.kind {
            Kind::Endless if first_endless(unit, vec![call.clone()]).is_none() => {
                note(Flaw::FalseAlarm, "f", format!("`{call}` ends"))
            }
            Kind::DeepStack if written.is_loop => {
                note(Flaw::FalseAlarm, "f", format!("`{call}` is a loop"))
            }
            Kind::DeepStack => counts.overflows += 1,
            _ => {}
        }
    }
    report.declarations.iter().for_each(|it| counts.add(it));
    findings
}

/// The last two are proved only if `f` ends.
fn claims_ending(declaration: &Declaration) -> bool {
    match &*declaration.name {
        "f" | "found" => declaration.termination == Some(Termination::Ends),
        "ends" | "returns" => declaration.status == Status::Proved,
        _ => false,
    }
}

fn small_calls(is_elm: bool) -> Vec<String> {
    let data = [
        "[] (`Leaf 0)",
        "[1] (`Node [])",
        "[0] (`Node [`Leaf 0])",
        "[3; -1; 0] (`Node [`Node [`Node [`Leaf 0]]; `Leaf 0])",
    ];
    let data = data.map(|it| {
        if is_elm {
            it.replace('`', "").replace(';', ",")
        } else {
            it.to_owned()
        }
    });
    let pairs = INTEGERS
        .iter()
        .flat_map(|a| INTEGERS.map(|b| format!("f {a} {b}")));
    pairs
        .flat_map(|call| data.each_ref().map(|rest| format!("{call} {rest}")))
        .collect()
}

fn first_endless(unit: &mut dyn Unit, calls: Vec<String>) -> Option<String> {
    let append = |call: String| {
        Some((
            unit.append_expression(Source::new("--eval", call.as_str()))
                .ok()?,
            call,
        ))
    };
    let calls: Vec<_> = calls.into_iter().filter_map(append).collect();
    let (effects, options) = (
        Effects::of(unit.program()),
        RunOptions {
            fuel: FUEL,
            ..RunOptions::default()
        },
    );
    let is_endless = |id| {
        matches!(
            confute_interp::run(unit.program(), &effects, Goal::Value(id), &options),
            Outcome::Limit(_)
        )
    };
    calls
        .into_iter()
        .find(|call| is_endless(call.0))
        .map(|call| call.1)
}

impl Endings {
    fn add(&mut self, declaration: &Declaration) {
        match (&*declaration.name, declaration.termination) {
            ("found", Some(Termination::Ends)) => self.ends += 1,
            ("found", Some(Termination::Endless)) => self.endless += 1,
            ("found", _) => self.unknown += 1,
            ("ends", _) => self.total += u64::from(declaration.status == Status::Proved),
            _ => {}
        }
    }
}

impl fmt::Display for Endings {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Endings {
            ends,
            endless,
            unknown,
            total,
            overflows,
        } = self;
        write!(
            out,
            "{ends} end, {endless} are endless, {unknown} are unknown; {total} are proved total, {overflows} overflow"
        )
    }
}
