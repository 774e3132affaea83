//! What is special in asking the engine about Elm declarations.

use crate::checker::{Checker, Context};
use crate::frontend::{Item, Unit};
use crate::report::Status;
use confute_core::{Span, StatementId};
use confute_elm::Elm;
use confute_infer::Front;
use confute_search::{Obstacle, Report, Verdict};
use rustc_hash::{FxHashMap, FxHashSet};

/// The verdicts on `items`, in their order. An item that holds of `Int` but not of `Float` becomes
/// the latter version.
pub fn verdicts(
    checker: &Checker,
    unit: &dyn Unit,
    items: &mut [Item],
    mut context: Context,
) -> Report {
    let mut targets: Vec<StatementId> = items.iter().map(|item| item.statement).collect();
    let Front::Elm(elm) = unit.front() else {
        return checker.verdicts(unit.program(), &targets, context);
    };
    let at_float: FxHashMap<Span, StatementId> = elm
        .declarations_at_float()
        .iter()
        .map(|it| (it.name_span, it.statement))
        .collect();
    targets.extend(
        items
            .iter()
            .filter_map(|item| at_float.get(&item.name_span)),
    );
    let mut found = settle(checker, elm, &targets, &mut context);
    targets.retain(|id| !found.contains_key(id));
    let report = checker.verdicts(unit.program(), &targets, context);
    found.extend(targets.into_iter().zip(report.verdicts));
    let worst = |item: &mut Item| {
        let is_worse =
            |twin: &&StatementId| badness(&found[*twin]) > badness(&found[&item.statement]);
        item.statement = at_float
            .get(&item.name_span)
            .filter(is_worse)
            .copied()
            .unwrap_or(item.statement);
        found[&item.statement].clone()
    };
    Report {
        verdicts: items.iter_mut().map(worst).collect(),
        solver_trouble: report.solver_trouble,
    }
}

fn badness(verdict: &Verdict) -> Status {
    match verdict {
        Verdict::Proved(_) => Status::Proved,
        Verdict::Unknown(_) => Status::Unknown,
        Verdict::Refuted(_) => Status::Refuted,
    }
}

/// No search can refute a declaration whose only risk is `==` on an opaque type, so more work on it
/// would be wasted.
fn settle(
    checker: &Checker,
    elm: &Elm,
    targets: &[StatementId],
    context: &mut Context,
) -> FxHashMap<StatementId, Verdict> {
    let wanted: FxHashSet<StatementId> = targets.iter().copied().collect();
    let declarations = elm
        .declarations()
        .iter()
        .filter(|it| wanted.contains(&it.statement));
    let (tried, doubts): (Vec<_>, Vec<_>) = declarations
        .filter_map(|it| Some((it.statement, it.opaque_comparison.clone()?)))
        .unzip();
    if tried.is_empty() {
        return FxHashMap::default();
    }
    let context = Context {
        cancel: context.cancel,
        progress: None,
        memo: context.memo.as_deref_mut(),
    };
    let checker = Checker {
        attempt: true,
        fail_fast: false,
        ..checker.clone()
    };
    let mut verdicts = checker.verdicts(elm.program(), &tried, context).verdicts;
    for (verdict, (name, failure)) in verdicts.iter_mut().zip(doubts) {
        if let Verdict::Unknown(unknown) = verdict
            && !matches!(unknown.obstacle, Obstacle::Stopped | Obstacle::Internal(_))
        {
            unknown.obstacle = Obstacle::Opaque { name, failure };
        }
    }
    tried
        .into_iter()
        .zip(verdicts)
        .filter(|it| !matches!(it.1, Verdict::Refuted(_)))
        .collect()
}
