//! Checks many files at once, with the same reports in the same order for any number of threads.

use crate::discover::Input;
use confute_driver::Counter;
use confute_driver::memo::Memo;
use confute_driver::report::Report;
use confute_driver::{Checker, Context, THREAD_STACK};
use confute_frontend::Unit;
use confute_frontend::source::identity;
use std::collections::{BTreeMap, HashMap};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError, mpsc};
use std::time::Instant;

pub struct Batch<'a> {
    pub checker: &'a Checker,
    pub cancel: &'a AtomicBool,
    /// Counts declarations if there is one input, and else files.
    pub progress: &'a Counter,
    /// What earlier runs found out about each file, if there will be later ones.
    pub history: Option<&'a Mutex<HashMap<PathBuf, Memo>>>,
}

/// A file's own check, which runs once however many files import it.
type Shared = Mutex<HashMap<PathBuf, Arc<OnceLock<Checked>>>>;

struct Checked {
    memo: Memo,
    solver_trouble: Option<String>,
}

impl Batch<'_> {
    /// Gives `emit` the report on each input, in order, as soon as it and all before it are ready.
    pub fn run(&self, inputs: &[Input], mut emit: impl FnMut(Report)) {
        if let [input] = inputs {
            return emit(self.check(input, self.checker, None));
        }
        self.progress.total.store(inputs.len() as u64, Relaxed);
        let (shared, next, jobs) = (
            Shared::default(),
            AtomicUsize::new(0),
            self.checker.threads(),
        );
        let work = |done: &mut dyn FnMut(usize, Report)| loop {
            let index = next.fetch_add(1, Relaxed);
            let Some(input) = inputs.get(index) else {
                break;
            };
            // The last files get the threads that no other file will need.
            let jobs = NonZeroUsize::new((jobs / (inputs.len() - index)).max(1));
            let report = self.check(
                input,
                &Checker {
                    jobs,
                    ..self.checker.clone()
                },
                Some(&shared),
            );
            self.progress.done.fetch_add(1, Relaxed);
            done(index, report);
        };
        std::thread::scope(|scope| {
            let (sender, finished) = mpsc::channel();
            for _ in 0..if jobs > 1 { jobs.min(inputs.len()) } else { 0 } {
                let sender = sender.clone();
                let worker = move || work(&mut |index, report| drop(sender.send((index, report))));
                if std::thread::Builder::new()
                    .stack_size(THREAD_STACK)
                    .spawn_scoped(scope, worker)
                    .is_err()
                {
                    break;
                }
            }
            drop(sender);
            let (mut waiting, mut emitted) = (BTreeMap::new(), 0);
            let mut in_order = |index, report| {
                waiting.insert(index, report);
                while let Some(report) = waiting.remove(&emitted) {
                    emit(report);
                    emitted += 1;
                }
            };
            finished
                .into_iter()
                .for_each(|(index, report)| in_order(index, report));
            // Anything is left only if no thread was started.
            work(&mut in_order);
        });
    }

    fn check(&self, input: &Input, checker: &Checker, shared: Option<&Shared>) -> Report {
        let started = Instant::now();
        let source = match input.read() {
            Ok(source) => source,
            Err(reason) => return Report::unreadable(input.path(), &reason),
        };
        let mut report = Report::guarded(&source, || {
            let mut unit = checker.load(source.clone());
            match shared.filter(|_| matches!(input, Input::File(_))) {
                Some(shared) => self.check_among_others(&mut *unit, checker, shared),
                None if self.history.is_some() => {
                    self.check_with(&mut *unit, checker, &mut Memo::default())
                }
                None => {
                    let progress = shared.is_none().then_some(self.progress);
                    checker.check_unit(
                        &mut *unit,
                        Context {
                            cancel: Some(self.cancel),
                            progress,
                            memo: None,
                        },
                    )
                }
            }
        });
        report.time = started.elapsed();
        report
    }

    fn check_among_others(
        &self,
        unit: &mut dyn Unit,
        checker: &Checker,
        shared: &Shared,
    ) -> Report {
        let cell = lock(shared)
            .entry(identity(&unit.root().path))
            .or_default()
            .clone();
        let mut report = None;
        let checked = cell.get_or_init(|| {
            let (first, checked) = self.check_after_imports(unit, checker, shared);
            report = Some(first);
            checked
        });
        // An importer got there first, and may know the file by another path: only the verdicts are
        // taken.
        report.unwrap_or_else(|| {
            let mut report = self.check_with(unit, checker, &mut checked.memo.clone());
            report.solver_trouble = checked.solver_trouble.clone();
            report
        })
    }

    /// A unit with no errors has no cycle of imports, so threads never wait for each other in a
    /// circle.
    fn check_after_imports(
        &self,
        unit: &mut dyn Unit,
        checker: &Checker,
        shared: &Shared,
    ) -> (Report, Checked) {
        let (mut memo, mut solver_trouble) = (Memo::default(), None);
        let imports = if unit.errors().is_empty() && checker.only.is_empty() {
            unit.imports()
        } else {
            Vec::new()
        };
        for import in imports {
            let cell = lock(shared)
                .entry(identity(&import.path))
                .or_default()
                .clone();
            let checked = cell.get_or_init(|| {
                self.check_after_imports(&mut *checker.load(import), checker, shared)
                    .1
            });
            memo.absorb(&checked.memo);
            solver_trouble = solver_trouble.or(checked.solver_trouble.clone());
        }
        let mut report = self.check_with(unit, checker, &mut memo);
        report.solver_trouble = report.solver_trouble.or(solver_trouble);
        let solver_trouble = report.solver_trouble.clone();
        (
            report,
            Checked {
                memo,
                solver_trouble,
            },
        )
    }

    fn check_with(&self, unit: &mut dyn Unit, checker: &Checker, memo: &mut Memo) -> Report {
        let past = self
            .history
            .map(|history| (history, identity(&unit.root().path)));
        if let Some((history, path)) = &past {
            lock(history)
                .get(path)
                .inspect(|earlier| memo.absorb(earlier));
        }
        let report = checker.check_unit(
            unit,
            Context {
                cancel: Some(self.cancel),
                progress: None,
                memo: Some(memo),
            },
        );
        if let Some((history, path)) = past {
            lock(history).insert(path, memo.clone());
        }
        report
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
