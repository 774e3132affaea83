//! Checks one file: asks the engine, and puts its verdicts into words.

use crate::explain::{self, Judged};
use crate::frontend::{self, Item, Unit};
use crate::memo::{Index, Memo};
use crate::output::progress::Progress;
use crate::report::{Error, Report};
use crate::source::{Files, Source, normalise};
use crate::{elm, guard, infer};
use confute_core::{Program, StatementId};
use confute_search::{Budget, DEFAULT_WORK, Obstacle, Options, Unknown, Verdict};
use rustc_hash::FxHashMap;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

/// As much as a main thread has, so that it does not matter which thread checks a file.
pub(crate) const THREAD_STACK: usize = 8 << 20;

const ATTEMPTS_IN_A_BUDGET: u32 = 10;

/// Settings for checking files.
///
/// By default each declaration gets a fixed amount of work, worth about a second, and no other
/// process is started. A file then gets the same report on every run.
#[derive(Clone, Debug, Default)]
pub struct Checker {
    pub(crate) only: Vec<String>,
    pub(crate) fail_fast: bool,
    pub(crate) timeout: Option<Duration>,
    pub(crate) solver: Option<PathBuf>,
    pub(crate) jobs: Option<NonZeroUsize>,
    /// A first look, with only this much work. What it does not decide counts as unfinished.
    pub(crate) glance: Option<u64>,
    /// The check is one attempt of inference, which gets a share of the budget.
    pub(crate) attempt: bool,
}

/// What a check shares with its caller.
#[derive(Default)]
pub(crate) struct Context<'a> {
    pub cancel: Option<&'a AtomicBool>,
    /// Counts declarations.
    pub progress: Option<&'a Progress>,
    /// Its verdicts are not sought again, and it gets the new ones.
    pub memo: Option<&'a mut Memo>,
}

impl Checker {
    /// The default settings.
    pub fn new() -> Checker {
        Checker::default()
    }

    /// Gives each declaration this much time, in place of the fixed amount of work.
    #[must_use]
    pub fn timeout(self, timeout: Duration) -> Checker {
        Checker {
            timeout: Some(timeout),
            ..self
        }
    }

    /// Starts this SMT-LIB solver, such as Z3, for the questions on which the built-in one gives
    /// up.
    #[must_use]
    pub fn solver(self, program: impl Into<PathBuf>) -> Checker {
        Checker {
            solver: Some(program.into()),
            ..self
        }
    }

    /// Uses at most this many threads. With 0, the default, it is one for each core.
    #[must_use]
    pub fn jobs(self, jobs: usize) -> Checker {
        Checker {
            jobs: NonZeroUsize::new(jobs),
            ..self
        }
    }

    /// Reads and checks a file. If it cannot be read, that is one of the report's errors.
    pub fn check_file(&self, path: impl AsRef<Path>) -> Report {
        match Files::default().read(path.as_ref()) {
            Ok(source) => self.check(&source),
            Err(reason) => Report::unreadable(path.as_ref(), &reason),
        }
    }

    /// Checks `text` as if it were the file at `path`, which sets its language and where its
    /// imports are.
    pub fn check_source(&self, path: impl AsRef<Path>, text: &str) -> Report {
        self.check(&Source::new(path.as_ref(), normalise(text.to_owned())))
    }

    fn check(&self, source: &Arc<Source>) -> Report {
        let started = Instant::now();
        let check = || {
            self.check_unit(
                &mut *frontend::load(source.clone(), &Files::default()),
                Context::default(),
            )
        };
        let report = Report::guarded(source, check);
        Report {
            time: started.elapsed(),
            ..report
        }
    }

    pub(crate) fn threads(&self) -> usize {
        self.jobs
            .or_else(|| std::thread::available_parallelism().ok())
            .map_or(1, NonZeroUsize::get)
    }

    pub(crate) fn check_unit(&self, unit: &mut dyn Unit, context: Context) -> Report {
        let mut items = unit.items();
        items.retain(|item| self.only.is_empty() || self.only.contains(&item.name));
        self.check_items(unit, items, context)
    }

    pub(crate) fn check_items(
        &self,
        unit: &mut dyn Unit,
        items: Vec<Item>,
        context: Context,
    ) -> Report {
        match unit.errors().is_empty() && unit.front().has_holes() {
            true => infer::check_with_holes(self, unit, items, context),
            false => self.check_as_written(unit, items, context),
        }
    }

    /// A hole counts as true.
    pub(crate) fn check_as_written(
        &self,
        unit: &mut dyn Unit,
        mut items: Vec<Item>,
        context: Context,
    ) -> Report {
        let mut report = Report {
            errors: unit
                .errors()
                .iter()
                .map(|error| Error::new(unit.finding(error), unit.root()))
                .collect(),
            files_read: unit.sources().asked_for().to_vec(),
            assumptions: unit.assumptions(),
            warnings: unit.warnings(),
            ..Report::empty(unit.root().clone())
        };
        if report.errors.is_empty() {
            let answer = elm::verdicts(self, unit, &mut items, context);
            let judged = items
                .into_iter()
                .zip(answer.verdicts)
                .map(|(item, verdict)| Judged { item, verdict });
            report.declarations = explain::declarations(unit, judged.collect());
            report.solver_trouble = answer.solver_trouble;
        }
        report
    }

    /// The engine's options for these settings.
    pub(crate) fn options<'a>(&'a self, cancel: Option<&'a AtomicBool>) -> Options<'a> {
        let shares = if self.attempt {
            ATTEMPTS_IN_A_BUDGET
        } else {
            1
        };
        let work = Budget::Work(DEFAULT_WORK / u64::from(shares));
        let budget = self
            .timeout
            .map_or(work, |time| Budget::Time(time / shares));
        Options {
            budget: self.glance.map_or(budget, Budget::Work),
            jobs: self.jobs.map_or(0, NonZeroUsize::get),
            fail_fast: self.fail_fast,
            external_solver: self.solver.as_deref().filter(|_| self.glance.is_none()),
            cancel,
            ..Options::default()
        }
    }

    pub(crate) fn verdicts(
        &self,
        program: &Program,
        targets: &[StatementId],
        context: Context,
    ) -> confute_search::Report {
        let Context {
            cancel,
            progress,
            memo,
        } = context;
        progress.inspect(|progress| progress.total.store(targets.len() as u64, Relaxed));
        let observer = |_: StatementId, _: &Verdict| {
            progress.inspect(|progress| _ = progress.done.fetch_add(1, Relaxed));
        };
        let options = Options {
            observer: Some(&observer),
            ..self.options(cancel)
        };
        let Some(memo) = memo else {
            return ask_engine(program, targets, &options);
        };

        let index = Index::of(program);
        let known = memo.recall(&index);
        let mut verdicts: FxHashMap<StatementId, &Verdict> =
            known.iter().map(|(id, verdict)| (*id, verdict)).collect();
        let open: Vec<StatementId> = targets
            .iter()
            .copied()
            .filter(|id| !verdicts.contains_key(id))
            .collect();
        let mut answer = ask_engine(
            program,
            &open,
            &Options {
                known: &known,
                ..options
            },
        );
        let is_cut_short =
            self.glance.is_some() || cancel.is_some_and(|cancel| cancel.load(Relaxed));
        for (id, verdict) in open.iter().zip(&mut answer.verdicts) {
            if let (Verdict::Unknown(unknown), true) = (&mut *verdict, is_cut_short) {
                unknown.obstacle = Obstacle::Stopped;
            }
            memo.remember(&index, *id, verdict);
            verdicts.insert(*id, verdict);
        }
        memo.trim(&index);
        let verdicts = targets.iter().map(|id| verdicts[id].clone()).collect();
        confute_search::Report {
            verdicts,
            solver_trouble: answer.solver_trouble,
        }
    }
}

/// If the engine panics, the targets are halved until the panic costs only the verdicts of those
/// that cause it.
fn ask_engine(
    program: &Program,
    targets: &[StatementId],
    options: &Options,
) -> confute_search::Report {
    let mut all = confute_search::Report {
        verdicts: Vec::new(),
        solver_trouble: None,
    };
    let mut pending = vec![targets];
    while let Some(targets) = pending.pop() {
        match (!targets.is_empty())
            .then(|| guard::catch(|| confute_search::check(program, targets, options)))
        {
            None => {}
            Some(Ok(answer)) => {
                all.verdicts.extend(answer.verdicts);
                all.solver_trouble = all.solver_trouble.or(answer.solver_trouble);
            }
            Some(Err(message)) if targets.len() == 1 => {
                all.verdicts.push(Verdict::Unknown(Unknown {
                    obstacle: Obstacle::Internal(message),
                    paths: 0,
                    depth: 0,
                }));
            }
            Some(Err(_)) => pending.extend(targets.chunks(targets.len().div_ceil(2)).rev()),
        }
    }
    all
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_internal_error_costs_one_verdict() {
        let text = "let a : int = 1\nlet b : int = 2\nlet c : int = true";
        let unit = &mut *frontend::load(Source::new("a.cft", text), &Files::default());
        let items = unit.items();
        let targets: Vec<StatementId> = items.iter().map(|item| item.statement).collect();
        let bug = |id: StatementId, _: &Verdict| assert!(id != targets[1], "a bug");
        let answer = ask_engine(
            unit.program(),
            &targets,
            &Options {
                observer: Some(&bug),
                ..Options::default()
            },
        );
        let judged = items
            .into_iter()
            .zip(answer.verdicts)
            .map(|(item, verdict)| Judged { item, verdict });
        let found = explain::declarations(unit, judged.collect());
        let statuses: Vec<String> = found
            .iter()
            .map(|declaration| declaration.status.to_string())
            .collect();
        assert_eq!(statuses, ["proved", "unknown", "refuted"]);
        assert_eq!(
            found[1].message.as_deref(),
            Some("cannot prove `b`: internal error in Confute: a bug")
        );
    }
}
