//! Checks declarations as they are written, so that a hole counts as true.

use crate::checker::{Checker, Context};
use crate::explain::{self, Fallback, Judged};
use crate::finding::Finding;
use crate::report::{Error, Report, Status};
use confute_core::{Program, StatementId};
use confute_frontend::{Item, Unit};
use confute_search::{Obstacle, Verdict};
use rustc_hash::FxHashMap;
use std::sync::atomic::Ordering::Relaxed;

type Verdicts = FxHashMap<StatementId, Verdict>;
/// The statements that only the front end has proved, each with what that assumes.
type ByRanges = FxHashMap<StatementId, Vec<&'static str>>;

pub fn check_as_written(
    checker: &Checker,
    unit: &mut dyn Unit,
    items: Vec<Item>,
    mut context: Context,
) -> Report {
    let mut report = Report::empty(unit.root().clone());
    report.files_read = unit.sources().asked_for().to_vec();
    report.assumptions = unit.assumptions();
    report.warnings = unit
        .warnings()
        .into_iter()
        .map(|it| Finding::of_warning(unit, it))
        .collect();
    for error in unit.errors() {
        report
            .errors
            .push(Error::new(Finding::of_diagnostic(unit, error), unit.root()));
    }
    if !report.errors.is_empty() {
        return report;
    }
    let mut verdicts = try_irrefutable(checker, unit.program(), &items, context.aside());
    let by_ranges = try_ranges(checker, unit, &items, &mut verdicts, context.aside());
    let mut targets: Vec<StatementId> = items.iter().map(|item| item.statement).collect();
    targets.extend(items.iter().flat_map(|item| &item.instances));
    targets.retain(|id| !verdicts.contains_key(id));
    let answer = checker.verdicts(unit.program(), &targets, context);
    verdicts.extend(targets.into_iter().zip(answer.verdicts));
    let judged = items
        .into_iter()
        .map(|item| worst_instance(item, &verdicts, &by_ranges))
        .collect();
    report.declarations = explain::declarations(unit, judged);
    report.solver_trouble = answer.solver_trouble;
    report
}

/// No search can refute a declaration whose only risk is in opaque code, so it gets only a short
/// attempt at a proof.
fn try_irrefutable(
    checker: &Checker,
    program: &Program,
    items: &[Item],
    context: Context,
) -> Verdicts {
    let (targets, risks): (Vec<_>, Vec<_>) = items
        .iter()
        .filter_map(|item| Some((item.statement, item.opaque_risk.clone()?)))
        .unzip();
    if targets.is_empty() {
        return Verdicts::default();
    }
    let checker = Checker {
        attempt: true,
        fail_fast: false,
        ..checker.clone()
    };
    let mut verdicts = checker.verdicts(program, &targets, context).verdicts;
    for (verdict, (name, failure)) in verdicts.iter_mut().zip(risks) {
        if let Verdict::Unknown(unknown) = verdict
            && !matches!(unknown.obstacle, Obstacle::Stopped | Obstacle::Internal(_))
        {
            unknown.obstacle = Obstacle::Opaque { name, failure };
        }
    }
    let found = targets.into_iter().zip(verdicts);
    found
        .filter(|it| !matches!(it.1, Verdict::Refuted(_)))
        .collect()
}

/// What the front end proves gets only a short search, which has the last word if it finds a proof or
/// a failure.
fn try_ranges(
    checker: &Checker,
    unit: &dyn Unit,
    items: &[Item],
    verdicts: &mut Verdicts,
    context: Context,
) -> ByRanges {
    let is_cancelled = || context.cancel.is_some_and(|it| it.load(Relaxed));
    let mut proved: ByRanges = items
        .iter()
        .filter(|item| !item.has_nothing_to_check && checker.preview.is_none())
        .flat_map(|item| item.instances.iter().chain([&item.statement]))
        .filter(|id| !verdicts.contains_key(id) && !is_cancelled())
        .filter_map(|id| Some((*id, unit.prove_by_ranges(*id)?)))
        .collect();
    if proved.is_empty() {
        return proved;
    }
    let mut targets: Vec<StatementId> = proved.keys().copied().collect();
    targets.sort();
    let checker = Checker {
        attempt: true,
        ..checker.clone()
    };
    let answer = checker.verdicts(unit.program(), &targets, context);
    for (id, verdict) in targets.into_iter().zip(answer.verdicts) {
        if !Fallback::applies_to(&verdict) {
            proved.remove(&id);
        }
        verdicts.insert(id, verdict);
    }
    proved
}

/// The item stands for the first of its statements that has the worst verdict.
fn worst_instance(mut item: Item, verdicts: &Verdicts, by_ranges: &ByRanges) -> Judged {
    let status = |id: StatementId| match verdicts[&id] {
        Verdict::Proved(_) => Status::Proved,
        Verdict::Unknown(_) if by_ranges.contains_key(&id) => Status::Proved,
        Verdict::Unknown(_) => Status::Unknown,
        Verdict::Refuted(_) => Status::Refuted,
    };
    for instance in &item.instances {
        if status(*instance) > status(item.statement) {
            item.statement = *instance;
        }
    }
    let statements = item.instances.iter().chain([&item.statement]);
    for assumed in statements.filter_map(|id| by_ranges.get(id)).flatten() {
        if !item.assumes.contains(assumed) {
            item.assumes.push(assumed);
        }
    }
    Judged {
        fallback: if by_ranges.contains_key(&item.statement) {
            Fallback::ProvedByRanges
        } else {
            Fallback::GuessedCalls
        },
        verdict: verdicts[&item.statement].clone(),
        item,
    }
}
