//! The settings of a check, and how the engine is asked under them.

use crate::guard;
use crate::levels::Levels;
use crate::memo::{Index, Memo};
use confute_core::{Program, StatementId};
use confute_search::{Budget, DEFAULT_WORK, Obstacle, Options, Unknown, Verdict};
use rustc_hash::FxHashMap;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::Duration;

/// As much as a main thread has, so that it does not matter which thread checks a file.
pub const THREAD_STACK: usize = 8 << 20;

const ATTEMPTS_IN_A_BUDGET: u32 = 10;

/// Settings for checking files.
#[derive(Clone, Debug, Default)]
pub struct Checker {
    pub only: Vec<String>,
    pub fail_fast: bool,
    /// Elm's callers may give any `Float`, not only an ordinary one.
    pub all_floats: bool,
    pub levels: Levels,
    pub timeout: Option<Duration>,
    pub solver: Option<PathBuf>,
    pub jobs: Option<NonZeroUsize>,
    /// Paths share no cache, and `solver` is asked about each "no model".
    pub audit: bool,
    /// Each proof keeps the tree of its paths.
    pub trace: bool,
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

impl Context<'_> {
    /// For a part of the check, whose progress is not shown.
    pub(crate) fn aside(&mut self) -> Context<'_> {
        Context {
            cancel: self.cancel,
            progress: None,
            memo: self.memo.as_deref_mut(),
        }
    }
}

/// How far some work has come.
#[derive(Debug, Default)]
pub struct Counter {
    pub done: AtomicU64,
    pub total: AtomicU64,
}

impl Checker {
    pub fn threads(&self) -> usize {
        self.jobs
            .or_else(|| std::thread::available_parallelism().ok())
            .map_or(1, NonZeroUsize::get)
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
            auditor: self.solver.as_deref().filter(|_| self.audit),
            traces: self.trace,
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
    use crate::explain::{self, Fallback, Judged};
    use crate::languages;
    use confute_frontend::source::{Files, Source};

    #[test]
    fn an_internal_error_costs_one_verdict() {
        let text = "let a : int = 1\nlet b : int = 2\nlet c : int = true";
        let unit = &mut *languages::load(Source::new("a.cft", text), &Files::default());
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
            .map(|(item, verdict)| Judged {
                item,
                verdict,
                fallback: Fallback::Nothing,
            });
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
