//! Checks many statements, in rounds.
//!
//! A proof may use any lemma that is not yet known to be unproved, and is tried again without it if
//! it turns out so. Verdicts are shared only between rounds, so they do not depend on the number of
//! threads.

use crate::episode::shrink;
use crate::job::{Job, Progress, try_every_proof};
use crate::options::{Budget, Options, Report};
use crate::termination::Templates;
use crate::verdict::{Unknown, Verdict};
use confute_core::{Program, StatementId};
use confute_kernel::{Analysis, Derivation, Goal, Obstacle, Theorems, analyse};
use confute_solver::External;
use rustc_hash::FxHashMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Threads are started only once a round has done this much work.
const WORK_BEFORE_THREADS: u64 = 30_000;
/// The next search of a statement that has spent this much may fill its memory, so only a few of
/// those run at once.
const WORK_BEFORE_LARGE: u64 = 1_000_000;
const MAX_LARGE_SEARCHES: usize = 4;
/// A proof that lost a lemma is tried again with the lemma's body. Each step from the fault makes
/// that dearer, so from this many steps on it is not.
const MAX_DISTANCE: u32 = 12;
const THREAD_STACK: usize = 16 << 20;

/// Gives a verdict for each of `targets`, in their order. Other statements are checked only if a
/// proof relies on them.
pub fn check(program: &Program, targets: &[StatementId], options: &Options) -> Report {
    let start = |path| Arc::new(External::new(path));
    let mut schedule = Schedule {
        analysis: analyse(program, &Templates),
        theorems: Theorems::new(program),
        options,
        external: options.external_solver.map(start),
        auditor: options.auditor.map(start),
        entries: FxHashMap::default(),
        open: Vec::new(),
        is_stopped: false,
    };
    for (id, verdict) in options.known {
        if let Verdict::Proved(proof) = verdict {
            schedule.theorems.recall(*id, proof.clone());
        }
        schedule.entries.insert(
            *id,
            Entry {
                verdict: Some(verdict.clone()),

                ..Entry::default()
            },
        );
    }
    for id in targets {
        schedule.require(*id).is_target = true;
    }
    while !schedule.open.is_empty() && !schedule.is_stopped && !schedule.is_cancelled() {
        schedule.run_round();
    }
    schedule.conclude(targets)
}

#[derive(Default)]
struct Entry {
    job: Job,
    /// It waits for its lemmas, and may still lose one.
    derivation: Option<Derivation>,
    verdict: Option<Verdict>,
    is_target: bool,
    /// The statements whose proofs have used it.
    users: Vec<StatementId>,
    /// How many lost lemmas lie between it and a statement that is at fault.
    distance: u32,
}

struct Schedule<'a> {
    analysis: Analysis<'a>,
    options: &'a Options<'a>,
    theorems: Theorems<'a>,
    external: Option<Arc<External>>,
    auditor: Option<Arc<External>>,
    entries: FxHashMap<StatementId, Entry>,
    /// The statements that have no verdict.
    open: Vec<StatementId>,
    is_stopped: bool,
}

type Attempt = (StatementId, Job, Progress);

impl Schedule<'_> {
    fn is_cancelled(&self) -> bool {
        self.options
            .cancel
            .is_some_and(|cancel| cancel.load(Relaxed))
    }

    fn require(&mut self, id: StatementId) -> &mut Entry {
        self.entries.entry(id).or_insert_with(|| {
            self.open.push(id);
            Entry::default()
        })
    }

    fn verdict(&self, id: StatementId) -> Option<&Verdict> {
        self.entries.get(&id)?.verdict.as_ref()
    }

    fn is_banned(&self, id: StatementId) -> bool {
        self.entries
            .get(&id)
            .is_some_and(|entry| match (&entry.verdict, &entry.derivation) {
                (Some(Verdict::Proved(proof)), _) => !proof.is_lemma(),
                (Some(_), _) => true,
                (None, derivation) => derivation.as_ref().is_some_and(|it| !it.is_lemma()),
            })
    }

    fn run_round(&mut self) {
        let mut ids = std::mem::take(&mut self.open);
        ids.sort_unstable();
        let mut attempts = self.attempt_all(&ids);
        if let Some(first) = attempts
            .iter()
            .position(|attempt| self.ends_the_check(attempt))
        {
            attempts.truncate(first + 1);
            self.is_stopped = true;
        }
        if self.is_cancelled() {
            attempts.retain(|attempt| !matches!(attempt.2, Progress::Exhausted));
        }
        for (id, job, progress) in attempts {
            self.require(id).job = job;
            match progress {
                Progress::Unfinished => self.open.push(id),
                Progress::Derived(derivation) => self.accept(id, derivation),
                Progress::Refuted(witness) => self.reject(id, Verdict::Refuted(Box::new(witness))),
                Progress::Exhausted => self.give_up(id),
            }
        }
    }

    fn ends_the_check(&self, (id, _, progress): &Attempt) -> bool {
        self.options.fail_fast
            && matches!(progress, Progress::Refuted(_))
            && self.entries[id].is_target
    }

    fn attempt_all(&self, ids: &[StatementId]) -> Vec<Attempt> {
        let (next, end) = (AtomicUsize::new(0), AtomicUsize::new(ids.len()));
        let work = |limit: u64| {
            let (mut attempts, mut spent) = (Vec::new(), 0);
            while spent < limit && !self.is_cancelled() {
                let index = next.fetch_add(1, Relaxed);
                let Some(id) = ids.get(index).filter(|_| index < end.load(Relaxed)) else {
                    break;
                };
                let attempt =
                    self.attempt(*id, &|| self.is_cancelled() || index >= end.load(Relaxed));
                if self.ends_the_check(&attempt) {
                    end.fetch_min(index + 1, Relaxed);
                }
                spent += 50 + attempt.1.spent();
                attempts.push(attempt);
            }
            attempts
        };
        let most_spent = ids
            .iter()
            .map(|id| self.entries[id].job.spent())
            .max()
            .unwrap_or(0);
        let is_long = most_spent >= WORK_BEFORE_THREADS / 2;
        let mut attempts = work(if is_long { 0 } else { WORK_BEFORE_THREADS });
        let left = end.load(Relaxed).saturating_sub(next.load(Relaxed));
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let threads = if self.options.jobs == 0 && left > 1 {
            cores()
        } else {
            self.options.jobs
        };
        let threads = if most_spent > WORK_BEFORE_LARGE {
            threads.min(MAX_LARGE_SEARCHES)
        } else {
            threads
        };
        std::thread::scope(|scope| {
            let spawn = |_| {
                std::thread::Builder::new()
                    .stack_size(THREAD_STACK)
                    .spawn_scoped(scope, || work(u64::MAX))
                    .ok()
            };
            let helpers: Vec<_> = (1..threads.min(left)).filter_map(spawn).collect();
            attempts.extend(work(u64::MAX));
            for helper in helpers {
                attempts.extend(
                    helper
                        .join()
                        .unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
                );
            }
        });
        attempts.sort_unstable_by_key(|attempt| attempt.0);
        attempts
    }

    fn attempt(&self, id: StatementId, is_interrupted: &dyn Fn() -> bool) -> Attempt {
        let mut job = self.entries[&id].job.clone();
        if let Some(derivation) = Derivation::immediate(self.analysis.program(), id) {
            return (id, job, Progress::Derived(derivation));
        }
        let is_banned = |id| self.is_banned(id);
        let goal = Goal {
            analysis: &self.analysis,
            target: id,
            is_banned: &is_banned,
            external: self.external.as_ref(),
            auditor: self.auditor.as_ref(),
            traces: self.options.traces,
            is_interrupted,
        };
        let progress = if self.options.proofs_only {
            try_every_proof(goal, &mut job)
        } else {
            job.run_round(goal, self.options.budget)
        };
        (id, job, progress)
    }

    fn accept(&mut self, id: StatementId, derivation: Derivation) {
        if let Some(lost) = derivation
            .lemmas()
            .iter()
            .find(|lemma| self.is_banned(**lemma))
        {
            if let Some(verdict) = self.lose_lemma(id, *lost, &derivation) {
                self.reject(id, verdict);
            }
            return;
        }
        let mut is_ready = true;
        for lemma in derivation.lemmas().iter().filter(|lemma| **lemma != id) {
            let entry = self.require(*lemma);
            entry.users.push(id);
            is_ready &= entry.verdict.is_some();
        }
        let is_lemma = derivation.is_lemma();
        self.require(id).derivation = Some(derivation);
        if !is_lemma {
            self.take_from_users(id);
        }
        if is_ready {
            self.admit(&[id]);
        }
    }

    /// Has the kernel turn the derivations of these statements into proofs, where it can.
    fn admit(&mut self, ids: &[StatementId]) {
        let derivations = ids
            .iter()
            .filter_map(|id| self.require(*id).derivation.take())
            .collect();
        self.theorems.admit(derivations);
        for id in ids {
            if let Some(proof) = self.theorems.proof(*id) {
                self.finalise(*id, Verdict::Proved(proof.clone()));
            }
        }
    }

    /// Opens the statement again, or gives its verdict if that is not worth the work.
    fn lose_lemma(
        &mut self,
        id: StatementId,
        lemma: StatementId,
        derivation: &Derivation,
    ) -> Option<Verdict> {
        let distance = self.entries[&lemma].distance + 1;
        let fault = match self.verdict(lemma) {
            Some(Verdict::Unknown(Unknown {
                obstacle: Obstacle::Unproved(fault),
                ..
            })) => *fault,
            _ => lemma,
        };
        let entry = self.require(id);
        entry.distance = entry.distance.max(distance);
        if entry.distance >= MAX_DISTANCE {
            return Some(Verdict::Unknown(Unknown {
                obstacle: Obstacle::Unproved(fault),
                paths: derivation.paths(),
                depth: 0,
            }));
        }
        entry.job.restart();
        self.open.push(id);
        None
    }

    fn reject(&mut self, id: StatementId, verdict: Verdict) {
        self.finalise(id, verdict);
        self.take_from_users(id);
    }

    fn take_from_users(&mut self, lemma: StatementId) {
        let mut pending = vec![lemma];
        while let Some(id) = pending.pop() {
            for user in std::mem::take(&mut self.require(id).users) {
                let uses_it = |derivation: &mut Derivation| derivation.lemmas().contains(&id);
                if let Some(derivation) = self.require(user).derivation.take_if(uses_it)
                    && let Some(verdict) = self.lose_lemma(user, id, &derivation)
                {
                    self.finalise(user, verdict);
                    pending.push(user);
                }
            }
        }
    }

    fn give_up(&mut self, id: StatementId) {
        let job = &self.entries[&id].job;
        let otherwise = if let Budget::Time(_) = self.options.budget {
            Obstacle::Timeout
        } else {
            Obstacle::Budget
        };
        let unknown = Verdict::Unknown(job.unknown(otherwise));
        if let Some((culprit, _)) = job.foreign {
            self.require(culprit);
        }
        self.reject(id, unknown);
    }

    fn finalise(&mut self, id: StatementId, verdict: Verdict) {
        let entry = self.entries.entry(id).or_default();
        // Whose fault a failure in another statement is, is known only at the end.
        let may_change = entry.job.foreign.is_some() && matches!(verdict, Verdict::Unknown(_));
        if let Some(observer) = self.options.observer
            && entry.is_target
            && !may_change
        {
            observer(id, &verdict);
        }
        entry.verdict = Some(verdict);
    }

    fn conclude(mut self, targets: &[StatementId]) -> Report {
        let waiting = self
            .entries
            .iter()
            .filter(|(_, entry)| entry.derivation.is_some());
        let mut waiting: Vec<StatementId> = waiting.map(|(id, _)| *id).collect();
        waiting.sort_unstable();
        self.admit(&waiting);
        let verdicts = targets.iter().map(|id| self.last_word(*id)).collect();
        Report {
            verdicts,
            solver_trouble: [self.external, self.auditor]
                .into_iter()
                .flatten()
                .find_map(|solver| solver.trouble()),
        }
    }

    fn last_word(&self, id: StatementId) -> Verdict {
        let entry = &self.entries[&id];
        match (&entry.verdict, &entry.job.foreign) {
            (None, _) => Verdict::Unknown(entry.job.unknown(Obstacle::Stopped)),
            (Some(unknown @ Verdict::Unknown(_)), Some((culprit, witness))) => {
                // A failure that no other report shows is shown here.
                let verdict = match self.verdict(*culprit) {
                    None | Some(Verdict::Refuted(_)) => unknown.clone(),
                    _ => Verdict::Refuted(Box::new(shrink(&self.analysis, id, witness.clone()))),
                };
                if let Some(observer) = self.options.observer {
                    observer(id, &verdict);
                }
                verdict
            }
            (Some(verdict), _) => verdict.clone(),
        }
    }
}
