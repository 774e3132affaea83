//! The declarations that are settled with a small share of the budget, before the others are checked.

use crate::checker::{Checker, Context};
use crate::frontend::{Item, Unit};
use confute_core::StatementId;
use confute_engine::{Obstacle, Report, Verdict};
use confute_infer::Front;
use rustc_hash::{FxHashMap, FxHashSet};

/// The verdicts on `items`, in their order.
pub fn verdicts(checker: &Checker, unit: &dyn Unit, items: &[Item], mut context: Context) -> Report {
    let mut targets: Vec<StatementId> = items.iter().map(|item| item.statement).collect();
    let settled = settle(checker, unit, &targets, &mut context);
    targets.retain(|id| !settled.contains_key(id));
    let report = checker.verdicts(unit.program(), &targets, context);
    let mut others = report.verdicts.into_iter();
    let verdicts = items.iter().filter_map(|item| settled.get(&item.statement).cloned().or_else(|| others.next()));
    Report { verdicts: verdicts.collect(), ..report }
}

/// Tries the proofs of properties by induction, and what no search can refute, on which more work would be wasted.
fn settle(
    checker: &Checker,
    unit: &dyn Unit,
    targets: &[StatementId],
    context: &mut Context,
) -> FxHashMap<StatementId, Verdict> {
    let Front::Elm(elm) = unit.front() else { return FxHashMap::default() };
    let wanted: FxHashSet<StatementId> = targets.iter().copied().collect();
    let (mut owners, mut tried) = (Vec::new(), Vec::new());
    for declaration in elm.declarations().iter().filter(|it| wanted.contains(&it.statement)) {
        tried.extend(declaration.inductions.iter().chain(declaration.doubt.as_ref().map(|_| &declaration.statement)));
        owners.resize(tried.len(), declaration);
    }
    if tried.is_empty() {
        return FxHashMap::default();
    }
    let context = Context { cancel: context.cancel, progress: None, memo: context.memo.as_deref_mut() };
    let checker = Checker { attempt: true, fail_fast: false, ..checker.clone() };
    let verdicts = owners.into_iter().zip(checker.verdicts(unit.program(), &tried, context).verdicts);
    let conclusion = |(declaration, verdict): (&confute_elm::Declaration, Verdict)| {
        let verdict = match (verdict, declaration.doubt.clone()) {
            (proved @ Verdict::Proved(_), _) => proved,
            (Verdict::Unknown(mut unknown), Some((name, failure))) => {
                if !matches!(unknown.obstacle, Obstacle::Stopped | Obstacle::Internal(_)) {
                    unknown.obstacle = Obstacle::Opaque { name, failure };
                }
                Verdict::Unknown(unknown)
            }
            _ => return None,
        };
        Some((declaration.statement, verdict))
    };
    verdicts.filter_map(conclusion).collect()
}
