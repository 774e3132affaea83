//! Checks a file that has holes: fills them, checks the new text, and moves the report back to the
//! text as written.

use crate::checker::{Checker, Context};
use crate::finding::{Finding, Rule};
use crate::infer::Attempts;
use crate::report::{Declaration, Report, Status};
use crate::written::check_as_written;
use confute_core::Effects;
use confute_frontend::edits::Edits;
use confute_frontend::source::{Place, Source};
use confute_frontend::{Item, Unit};
use confute_infer::Inference;
use confute_interp::{Goal, Outcome, RunOptions};
use rustc_hash::FxHashSet;

const CALL_FUEL: u64 = 50_000_000;

pub fn check_with_holes(
    checker: &Checker,
    unit: &mut dyn Unit,
    mut items: Vec<Item>,
    mut context: Context,
) -> Report {
    let memo = context
        .memo
        .as_mut()
        .map(|memo| &mut **memo.attempts.get_or_insert_default());
    let prover = &mut Attempts::new(checker, context.cancel, memo);
    let Inference {
        fillings,
        observable,
        ..
    } = Inference::new(unit, prover);
    for item in &mut items {
        if observable.assumes_filling(item.statement, &fillings) {
            item.assumes.push("callers meet what was inferred for `?`");
        }
    }
    let is_observer = |item: &Item| item.statements().any(|id| observable.is_observer(id));
    let (observers, others): (Vec<Item>, Vec<Item>) = items.iter().cloned().partition(is_observer);
    if observers.is_empty() {
        return check_filled(checker, unit, &fillings, items, context);
    }
    let usable = observable.usable_by(observers.iter().flat_map(Item::statements), &fillings);
    let first = check_filled(checker, unit, &usable, observers, context.aside());
    let mut report = check_filled(checker, unit, &fillings, others, context);
    report.solver_trouble = report.solver_trouble.or(first.solver_trouble);
    let mut of_observers = first.declarations.into_iter().map(explain_observer);
    let mut of_others = std::mem::take(&mut report.declarations).into_iter();
    for item in &items {
        let next = if is_observer(item) {
            of_observers.next()
        } else {
            of_others.next()
        };
        report.declarations.extend(next);
    }
    report
}

fn explain_observer(mut declaration: Declaration) -> Declaration {
    if declaration.status != Status::Proved
        && let Some(finding) = &mut declaration.finding
    {
        finding.note_on("help", "a `?` counts as true here, as it does in a run; write what `confute infer` prints in its place");
    }
    declaration
}

fn check_filled(
    checker: &Checker,
    unit: &mut dyn Unit,
    fillings: &Edits,
    items: Vec<Item>,
    context: Context,
) -> Report {
    let mut filled = unit.edited(fillings);
    if fillings.is_empty() || !filled.errors().is_empty() {
        return check_as_written(checker, unit, items, context);
    }
    let names: FxHashSet<_> = items
        .iter()
        .map(|item| fillings.forward(item.name_span))
        .collect();
    let filled_items = filled
        .items()
        .into_iter()
        .filter(|item| names.contains(&item.name_span))
        .collect();
    let mut report = check_as_written(checker, &mut *filled, filled_items, context);
    for (declaration, item) in report.declarations.iter_mut().zip(&items) {
        let mut meets_filling = false;
        if let Some(finding) = &mut declaration.finding {
            let places = finding.labels.iter_mut().map(|label| &mut label.place);
            for place in places.chain(&mut finding.site) {
                meets_filling |= move_back(place, &*filled, unit, fillings);
            }
        }
        if declaration.status == Status::Proved {
            declaration.assumes.clone_from(&item.assumes);
        }
        declaration.name_place = unit.place_or_start(item.name_span);
        let (line, column) = unit.place_or_start(item.span).start();
        declaration.line = line;
        declaration.column = column;
        if declaration.status == Status::Refuted
            && !fails_as_written(unit, declaration).unwrap_or(!meets_filling)
        {
            withdraw(declaration);
        }
    }
    Report {
        source: unit.root().clone(),
        warnings: unit
            .warnings()
            .into_iter()
            .map(|it| Finding::of_warning(unit, it))
            .collect(),
        ..report
    }
}

/// Tells whether the place touches a filling.
fn move_back(place: &mut Place, filled: &dyn Unit, unit: &dyn Unit, fillings: &Edits) -> bool {
    let Some(span) = filled
        .sources()
        .span(place)
        .map(|span| fillings.backward(span))
    else {
        return false;
    };
    *place = unit.place(span).unwrap_or_else(|| place.clone());
    fillings
        .in_file(span.file)
        .any(|edit| span.start < edit.span.end && edit.span.start < span.end)
}

/// Whether the counterexample's call, if it has one, fails under `confute run`, where a hole is
/// true.
fn fails_as_written(unit: &mut dyn Unit, declaration: &Declaration) -> Option<bool> {
    let counterexample = declaration.counterexample.as_ref()?;
    let call = unit
        .append_expression(Source::new("--eval", counterexample.call.as_deref()?))
        .ok()?;
    let inputs: Vec<_> = counterexample
        .inputs
        .iter()
        .filter_map(|input| input.parse().ok())
        .collect();
    let options = RunOptions {
        inputs: &inputs,
        fuel: CALL_FUEL,
        ..RunOptions::default()
    };
    let outcome = confute_interp::run(
        unit.program(),
        &Effects::of(unit.program()),
        Goal::Value(call),
        &options,
    );
    Some(matches!(outcome, Outcome::Failed(_)))
}

/// To break a guess is no bug: another solution might have allowed it.
fn withdraw(declaration: &mut Declaration) {
    let title = format!(
        "cannot prove `{}`: it breaks what was inferred for a `?`",
        declaration.name
    );
    let labels = declaration
        .finding
        .take()
        .map(|finding| finding.labels)
        .unwrap_or_default();
    let mut finding = Finding {
        labels,
        ..Finding::new(Rule::Unknown, title)
    };
    let call = declaration
        .counterexample
        .take()
        .and_then(|counterexample| counterexample.call);
    call.into_iter()
        .for_each(|call| finding.note(format!("it does so in `{call}`")));
    finding.note_on(
        "help",
        "`confute infer` prints the predicate; write a weaker one in place of the `?`",
    );
    declaration.settle(Status::Unknown, finding);
}
