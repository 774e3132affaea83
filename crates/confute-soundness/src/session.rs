//! Checks the versions of a program as an editor does: through the driver, which solves holes and
//! keeps verdicts from one check to the next.

use crate::finding::{Finding, Flaw};
use crate::judge::Judge;
use crate::oracle::{Evidence, Oracle};
use crate::subject::Subject;
use confute_core::{Expr, ExprId, Program, Slot, StatementId};
use confute_driver::languages;
use confute_driver::memo::Memo;
use confute_driver::report::{Declaration, Report, Status};
use confute_driver::{Checker, Context};
use confute_frontend::source::{Files, Source};
use confute_syntax::Binding;
use std::collections::HashSet;
use std::fmt;
use std::num::NonZeroUsize;

/// Counts of checks, and of the declarations in them that were proved and run.
#[derive(Clone, Copy, Debug, Default)]
pub struct Checks {
    pub versions: u64,
    pub proved: u64,
    pub proved_with_imports: u64,
    pub proved_with_holes: u64,
}

/// Gives the findings in the first version that has any.
pub fn replay_edits(versions: &[Subject], checks: &mut Checks) -> Vec<Finding> {
    let mut memo = Memo::default();
    let mut listing = String::new();
    for (number, version) in (1..).zip(versions) {
        let mut oracle = Oracle::new(version);
        let search = |target| oracle.search(target, Judge::default().inputs);
        let runs: Vec<Option<Evidence>> = version.targets().map(search).collect();
        // To word a report on code that does not end, the driver may run it for a long time.
        if oracle.endless > 0 {
            continue;
        }
        checks.versions += 1;
        let again = check(version, Some(&mut memo));
        let fresh = check(version, None);
        listing += &format!("(* version {number} *)\n{}\n", version.listing());
        // The earlier versions matter only to a finding that a fresh check does not have.
        let mut findings = judge(version, &runs, &fresh, &version.listing(), checks);
        if findings.is_empty() && statuses(&again) != statuses(&fresh) {
            findings = judge(version, &runs, &again, &listing, &mut Checks::default());
            findings.extend(contradictions(&again, &fresh, &listing));
        }
        if !findings.is_empty() {
            return findings;
        }
    }
    Vec::new()
}

fn check(subject: &Subject, memo: Option<&mut Memo>) -> Report {
    let checker = Checker {
        jobs: NonZeroUsize::new(1),
        preview: Some(Judge::default().work),
        ..Checker::default()
    };
    let library = subject.library.iter();
    let files = Files::with_unsaved(library.map(|it| Source::new(it.path(), it.text.clone())));
    let path = format!("main.{}", subject.unit.dialect.extension());
    let source = Source::new(path, subject.text.clone());
    let context = Context {
        memo,
        ..Context::default()
    };
    Report::guarded(&source, || {
        checker.check_unit(&mut *languages::load(source.clone(), &files), context)
    })
}

fn statuses(report: &Report) -> Vec<Status> {
    report.declarations.iter().map(|it| it.status).collect()
}

/// `runs` has a failure, if the oracle found one, for each of the subject's targets.
fn judge(
    subject: &Subject,
    runs: &[Option<Evidence>],
    report: &Report,
    listing: &str,
    checks: &mut Checks,
) -> Vec<Finding> {
    // The program has no errors of its own.
    if let Some(error) = report.errors.first() {
        let detail = error.message.clone();
        return vec![Finding::new(Flaw::Panic, "the program", detail, listing)];
    }
    let mut findings = Vec::new();
    for (target, run) in subject.targets().zip(runs) {
        let is_target = |declaration: &&Declaration| declaration.name == target.name;
        let Some(declaration) = report.declarations.iter().rfind(is_target) else {
            continue;
        };
        let message = declaration.message.clone().unwrap_or_default();
        if message.contains("internal error") {
            findings.push(Finding::new(Flaw::Panic, &target.name, message, listing));
        }
        if declaration.status != Status::Proved || has_hole_in_type(&subject.unit.program, target) {
            continue;
        }
        checks.proved += 1;
        checks.proved_with_imports += u64::from(subject.library.is_some());
        checks.proved_with_holes += u64::from(!subject.unit.holes.is_empty());
        if let Some(run) = run {
            let detail = run.to_string();
            findings.push(Finding::new(
                Flaw::FalseProof,
                &target.name,
                detail,
                listing,
            ));
        }
    }
    findings
}

fn contradictions(again: &Report, fresh: &Report, listing: &str) -> Vec<Finding> {
    let mut findings = Vec::new();
    for (again, fresh) in again.declarations.iter().zip(&fresh.declarations) {
        let flaw = match (again.status, fresh.status) {
            (Status::Proved, Status::Refuted) => Flaw::FalseProof,
            (Status::Refuted, Status::Proved) => Flaw::FalseAlarm,
            _ => continue,
        };
        let detail = format!("a fresh check of the last version says {}", fresh.status);
        findings.push(Finding::new(flaw, &again.name, detail, listing));
    }
    findings
}

/// Such a type means the hole's solution to a proof, and a run cannot hold a caller to that.
fn has_hole_in_type(program: &Program, target: &Binding) -> bool {
    let annotation = |id: StatementId| program[id].annotation.map(|annotation| annotation.ty);
    let mut pending: Vec<ExprId> = annotation(target.statement).into_iter().collect();
    let mut seen = HashSet::new();
    while let Some(expr) = pending.pop() {
        if !seen.insert(expr) {
            continue;
        }
        match &program[expr] {
            Expr::Hole => return true,
            Expr::Var(Slot::Global(id)) => {
                pending.push(program[*id].value);
                pending.extend(annotation(*id));
            }
            other => other.for_each_part(|part| pending.push(part)),
        }
    }
    false
}

impl fmt::Display for Checks {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(
            out,
            "{} versions, {} proved and run ({} with imports, {} with holes)",
            self.versions, self.proved, self.proved_with_imports, self.proved_with_holes
        )
    }
}
