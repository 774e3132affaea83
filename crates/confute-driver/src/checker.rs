//! Checks one file: asks the engine, and puts its verdicts into words.

use crate::explain::{self, Judged};
use crate::frontend::{self, Item, Unit};
use crate::memo::{Index, Memo};
use crate::report::{Error, Report};
use crate::source::{Files, Source};
use crate::{elm, guard, infer};
use confute_core::{Program, StatementId};
use confute_search::{Budget, DEFAULT_WORK, Obstacle, Options, Unknown, Verdict};
use rustc_hash::FxHashMap;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

/// As much as a main thread has, so that it does not matter which thread checks a file.
pub const THREAD_STACK: usize = 8 << 20;

const ATTEMPTS_IN_A_BUDGET: u32 = 10;

/// Settings for checking files.
#[derive(Clone, Debug, Default)]
pub struct Checker {
    pub only: Vec<String>,
    pub fail_fast: bool,
    pub timeout: Option<Duration>,
    pub solver: Option<PathBuf>,
    pub jobs: Option<NonZeroUsize>,
    /// A first look, with only this much work. What it does not decide counts as unfinished.
    pub preview: Option<u64>,
    /// The check is one attempt of inference, which gets a share of the budget.
    pub attempt: bool,
}

/// What a check shares with its caller.
#[derive(Default)]
pub struct Context<'a> {
    pub cancel: Option<&'a AtomicBool>,
    /// Counts declarations.
    pub progress: Option<&'a Counter>,
    /// Its verdicts are not sought again, and it gets the new ones.
    pub memo: Option<&'a mut Memo>,
}

/// How far some work has come.
#[derive(Debug, Default)]
pub struct Counter {
    pub done: AtomicU64,
    pub total: AtomicU64,
}

impl Checker {
    pub fn check(&self, source: &Arc<Source>) -> Report {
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

    pub fn threads(&self) -> usize {
        self.jobs
            .or_else(|| std::thread::available_parallelism().ok())
            .map_or(1, NonZeroUsize::get)
    }

    pub fn check_unit(&self, unit: &mut dyn Unit, context: Context) -> Report {
        let mut items = unit.items();
        items.retain(|item| self.only.is_empty() || self.only.contains(&item.name));
        self.check_items(unit, items, context)
    }

    pub fn check_items(&self, unit: &mut dyn Unit, items: Vec<Item>, context: Context) -> Report {
        match unit.errors().is_empty() && unit.front().has_holes() {
            true => infer::check_with_holes(self, unit, items, context),
            false => self.check_as_written(unit, items, context),
        }
    }

    /// A hole counts as true.
    pub fn check_as_written(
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
    pub fn options<'a>(&'a self, cancel: Option<&'a AtomicBool>) -> Options<'a> {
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
            budget: self.preview.map_or(budget, Budget::Work),
            jobs: self.jobs.map_or(0, NonZeroUsize::get),
            fail_fast: self.fail_fast,
            external_solver: self.solver.as_deref().filter(|_| self.preview.is_none()),
            cancel,
            ..Options::default()
        }
    }

    pub fn verdicts(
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
            self.preview.is_some() || cancel.is_some_and(|cancel| cancel.load(Relaxed));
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
