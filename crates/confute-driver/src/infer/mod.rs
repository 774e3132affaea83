//! Connects inference to loaded files and to the engine.

mod holes;

pub use holes::check_with_holes;

use crate::checker::{Checker, Context, THREAD_STACK};
use crate::frontend::Unit;
use crate::memo::Memo;
use confute_core::{FileId, Program, Span, StatementId};
use confute_infer::{Document, Edits, Front, Inference, Prover, Signature, Untyped};
use confute_search::Verdict;
use std::num::NonZeroUsize;
use std::ops::Deref;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

/// A unit, owned or borrowed.
struct Loaded<U>(U);

impl<U: Deref<Target: Unit>> Document for Loaded<U> {
    fn front(&self) -> Front<'_> {
        self.0.front()
    }

    fn text(&self, file: FileId) -> Option<&str> {
        Some(&self.0.sources().get(file)?.text)
    }

    fn edited(&self, edits: &Edits) -> Box<dyn Document> {
        Box::new(Loaded(self.0.edited(edits)))
    }
}

struct Attempts<'a> {
    checker: Checker,
    cancel: Option<&'a AtomicBool>,
    memo: Option<&'a mut Memo>,
}

impl<'a> Attempts<'a> {
    /// Only the built-in solver is asked, so what is inferred checks on any machine.
    fn new(checker: &Checker, cancel: Option<&'a AtomicBool>, memo: Option<&'a mut Memo>) -> Self {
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
    let document = Loaded(unit);
    let inference = Inference::new(&document, &mut Attempts::new(checker, None, None));
    let is_wanted =
        |name: &str, _| checker.only.is_empty() || checker.only.iter().any(|wanted| wanted == name);
    let (mut found, functions) = (inference.holes(&is_wanted), inference.functions(&is_wanted));
    let next = AtomicUsize::new(0);
    let work = |unit: &dyn Unit| {
        let mut prover = Attempts::new(checker, None, None);
        let functions = std::iter::from_fn(|| functions.get(next.fetch_add(1, Relaxed)));
        functions
            .map(|function| function.infer(&Loaded(unit), &mut prover))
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
    unit.errors().is_empty() && unit.front().is_open(name)
}

/// That of the declaration whose name is at this place.
pub fn signature(
    checker: &Checker,
    unit: &dyn Unit,
    name: Span,
    cancel: &AtomicBool,
) -> Option<Signature> {
    may_have_signature(unit, name).then_some(())?;
    let (document, prover) = (
        Loaded(unit),
        &mut Attempts::new(checker, Some(cancel), None),
    );
    let (inference, is_wanted) = (Inference::new(&document, prover), |_: &str, place| {
        place == name
    });
    let inferred = inference
        .functions(&is_wanted)
        .pop()
        .and_then(|function| function.infer(&document, prover).ok());
    inferred.or_else(|| inference.holes(&is_wanted).into_iter().find_map(Result::ok))
}
