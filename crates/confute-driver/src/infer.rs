//! Connects inference to loaded files and to the engine.

use crate::checker::{Checker, Context, THREAD_STACK};
use crate::memo::Memo;
use confute_core::{Program, Span, StatementId};
use confute_frontend::Unit;
use confute_frontend::edits::Edits;
use confute_frontend::signature::Signature;
use confute_infer::{Inference, Prover, Untyped};
use confute_search::Verdict;
use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

pub(crate) struct Attempts<'a> {
    checker: Checker,
    cancel: Option<&'a AtomicBool>,
    memo: Option<&'a mut Memo>,
}

impl<'a> Attempts<'a> {
    /// Only the built-in solver is asked, so what is inferred checks on any machine.
    pub fn new(
        checker: &Checker,
        cancel: Option<&'a AtomicBool>,
        memo: Option<&'a mut Memo>,
    ) -> Self {
        let checker = Checker {
            attempt: true,
            jobs: Some(NonZeroUsize::MIN),
            timeout: checker.timeout,
            ..Checker::default()
        };
        Attempts {
            checker,
            cancel,
            memo,
        }
    }
}

impl Prover for Attempts<'_> {
    fn check(&mut self, program: &Program, targets: &[StatementId]) -> Vec<Verdict> {
        let context = Context {
            cancel: self.cancel,
            progress: None,
            memo: self.memo.as_deref_mut(),
        };
        self.checker.verdicts(program, targets, context).verdicts
    }

    fn is_cancelled(&self) -> bool {
        self.cancel.is_some_and(|cancel| cancel.load(Relaxed))
    }
}

/// The solved holes and the inferred signatures of a unit with no errors, for the names that
/// `--only` allows.
pub fn signatures(checker: &Checker, unit: &dyn Unit) -> Vec<Result<Signature, Untyped>> {
    let inference = Inference::new(unit, &mut Attempts::new(checker, None, None));
    let is_wanted =
        |name: &str, _| checker.only.is_empty() || checker.only.iter().any(|wanted| wanted == name);
    let (mut found, functions) = (inference.holes(&is_wanted), inference.functions(&is_wanted));
    let next = AtomicUsize::new(0);
    let work = |unit: &dyn Unit| {
        let mut prover = Attempts::new(checker, None, None);
        let functions = std::iter::from_fn(|| functions.get(next.fetch_add(1, Relaxed)));
        functions
            .map(|function| function.infer(unit, &mut prover))
            .collect::<Vec<_>>()
    };
    std::thread::scope(|scope| {
        let spawn = |_| {
            let (copy, work) = (unit.edited(&Edits::default()), &work);
            std::thread::Builder::new()
                .stack_size(THREAD_STACK)
                .spawn_scoped(scope, move || work(&*copy))
                .ok()
        };
        let threads: Vec<_> = (1..checker.threads().min(functions.len()))
            .filter_map(spawn)
            .collect();
        found.extend(work(unit));
        found.extend(threads.into_iter().flat_map(|it| {
            it.join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        }));
    });
    found.sort_by_key(|found| found.as_ref().map_or_else(|it| it.span, |it| it.span));
    found
}

/// A quick test, which is false only if [`signature`] would find nothing.
pub fn may_have_signature(unit: &dyn Unit, name: Span) -> bool {
    unit.errors().is_empty() && unit.may_infer(name)
}

/// That of the declaration whose name is at this place.
pub fn signature(
    checker: &Checker,
    unit: &dyn Unit,
    name: Span,
    cancel: &AtomicBool,
) -> Option<Signature> {
    if !may_have_signature(unit, name) {
        return None;
    }
    let prover = &mut Attempts::new(checker, Some(cancel), None);
    let inference = Inference::new(unit, prover);
    let is_wanted = |_: &str, place| place == name;
    let inferred = inference
        .functions(&is_wanted)
        .pop()
        .and_then(|function| function.infer(unit, prover).ok());
    inferred.or_else(|| inference.holes(&is_wanted).into_iter().find_map(Result::ok))
}
