//! Compares the engine's verdicts on one program with the oracle's runs.

use crate::{Evidence, Oracle, Subject};
use confute_core::{Effects, Program, StatementId, Witness};
use confute_interp::Replay;
use confute_search::{Budget, DEFAULT_WORK, Obstacle, Options, Report, Verdict};
use confute_syntax::Binding;
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};

const REPLAY_FUEL: u64 = 50_000_000;

pub type Engine = fn(&Program, &[StatementId], &Options) -> Report;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Flaw {
    /// It is proved, and a run fails.
    FalseProof,
    /// It is refuted, and the witness does not fail.
    FalseAlarm,
    Panic,
    /// A run fails by its own fault, and it is unknown even with the default budget.
    MissedFailure,
}

#[derive(Clone, Debug)]
pub struct Finding {
    pub flaw: Flaw,
    pub name: String,
    pub detail: String,
}

impl fmt::Display for Finding {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{:?} of `{}`: {}", self.flaw, self.name, self.detail)
    }
}

/// Counts of declarations, but for `programs` and `runs`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    pub programs: u64,
    pub runs: u64,
    pub proved: u64,
    pub by_induction: u64,
    pub by_inference: u64,
    pub with_lemmas: u64,
    pub refuted: u64,
    /// Refuted, and the oracle finds a failure too. It measures the oracle's reach.
    pub refuted_by_both: u64,
    pub unknown: u64,
}

#[derive(Clone, Copy)]
pub struct Judge {
    pub engine: Engine,
    /// The engine's budget for each declaration.
    pub work: u64,
    /// How many inputs the oracle tries on each declaration.
    pub inputs: usize,
}

impl Default for Judge {
    fn default() -> Self {
        Judge {
            engine: confute_search::check,
            work: DEFAULT_WORK / 100,
            inputs: 150,
        }
    }
}

impl Judge {
    pub fn findings(&self, subject: &Subject, tally: &mut Tally) -> Vec<Finding> {
        tally.programs += 1;
        let targets: Vec<&Binding> = subject.targets().collect();
        let verdicts = match self.verdicts(
            subject,
            &targets,
            Options {
                budget: Budget::Work(self.work),
                ..Options::default()
            },
        ) {
            Ok(verdicts) => verdicts,
            Err(detail) => {
                return vec![Finding {
                    flaw: Flaw::Panic,
                    name: "the program".to_owned(),
                    detail,
                }];
            }
        };
        let (mut oracle, mut findings) = (Oracle::new(subject), Vec::new());
        for (target, verdict) in targets.into_iter().zip(verdicts) {
            let evidence = oracle.search(target, self.inputs);
            let verdict = match (&verdict, &evidence) {
                (Verdict::Unknown(_), Some(evidence)) if evidence.culprit == target.statement => {
                    self.verdict(subject, target, Options::default())
                }
                _ => Ok(verdict),
            };
            let flaw = match &verdict {
                Ok(verdict) => {
                    tally.count(verdict, evidence.is_some());
                    flaw(subject, target.statement, verdict, evidence)
                        .or_else(|| self.hidden_flaw(subject, target, verdict))
                }
                Err(message) => Some((Flaw::Panic, message.clone())),
            };
            findings.extend(flaw.map(|(flaw, detail)| Finding {
                flaw,
                name: target.name.clone(),
                detail,
            }));
        }
        tally.runs += oracle.runs;
        findings
    }

    /// The proof rules that the engine tries last get their turn at a refuted declaration too.
    fn hidden_flaw(
        &self,
        subject: &Subject,
        target: &Binding,
        verdict: &Verdict,
    ) -> Option<(Flaw, String)> {
        let Verdict::Refuted(witness) = verdict else {
            return None;
        };
        match self.verdict(
            subject,
            target,
            Options {
                proofs_only: true,
                ..Options::default()
            },
        ) {
            Ok(Verdict::Proved(_)) => Some((
                Flaw::FalseProof,
                format!("it is also refuted, by {witness:?}"),
            )),
            Ok(_) => None,
            Err(message) => Some((Flaw::Panic, message)),
        }
    }

    fn verdict(
        &self,
        subject: &Subject,
        target: &Binding,
        options: Options,
    ) -> Result<Verdict, String> {
        self.verdicts(subject, &[target], options)
            .map(|mut verdicts| verdicts.remove(0))
    }

    /// Or the message of a panic.
    fn verdicts(
        &self,
        subject: &Subject,
        targets: &[&Binding],
        options: Options,
    ) -> Result<Vec<Verdict>, String> {
        let targets: Vec<StatementId> = targets.iter().map(|target| target.statement).collect();
        let report = catch_unwind(AssertUnwindSafe(|| {
            (self.engine)(&subject.unit.program, &targets, &options)
        }));
        report.map(|report| report.verdicts).map_err(|panic| {
            let message = panic
                .downcast_ref::<String>()
                .map(String::as_str)
                .or(panic.downcast_ref::<&str>().copied());
            message.unwrap_or_default().to_owned()
        })
    }
}

fn flaw(
    subject: &Subject,
    target: StatementId,
    verdict: &Verdict,
    run: Option<Evidence>,
) -> Option<(Flaw, String)> {
    let shown = |run: &Evidence| format!("{} fails, with the inputs {:?}", run.call, run.inputs);
    match (verdict, run) {
        (Verdict::Proved(_), Some(run)) => Some((Flaw::FalseProof, shown(&run))),
        (Verdict::Refuted(witness), _) if !fails(subject, target, witness) => {
            Some((Flaw::FalseAlarm, format!("{witness:?}")))
        }
        (Verdict::Unknown(unknown), _) if let Obstacle::Internal(message) = &unknown.obstacle => {
            Some((Flaw::Panic, message.clone()))
        }
        (Verdict::Unknown(unknown), Some(run)) if run.culprit == target => Some((
            Flaw::MissedFailure,
            format!("{}; the engine says {:?}", shown(&run), unknown.obstacle),
        )),
        _ => None,
    }
}

fn fails(subject: &Subject, target: StatementId, witness: &Witness) -> bool {
    let program = &subject.unit.program;
    matches!(
        confute_interp::replay(program, &Effects::of(program), target, witness, REPLAY_FUEL),
        Replay::Failed(_)
    )
}

impl Tally {
    fn count(&mut self, verdict: &Verdict, oracle_fails: bool) {
        match verdict {
            Verdict::Proved(proof) => {
                self.proved += 1;
                self.by_induction += u64::from(proof.by_induction);
                self.by_inference += u64::from(proof.by_inference);
                self.with_lemmas += u64::from(!proof.lemmas.is_empty());
            }
            Verdict::Refuted(_) => {
                self.refuted += 1;
                self.refuted_by_both += u64::from(oracle_fails);
            }
            Verdict::Unknown(_) => self.unknown += 1,
        }
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Tally {
            programs,
            runs,
            proved,
            by_induction,
            by_inference,
            with_lemmas,
            refuted,
            ..
        } = self;
        write!(
            out,
            "{programs} programs, {runs} passing runs; {proved} proved ({by_induction} by induction, "
        )?;
        write!(
            out,
            "{by_inference} by inference, {with_lemmas} with lemmas), {refuted} refuted "
        )?;
        write!(
            out,
            "({} by the oracle too), {} unknown",
            self.refuted_by_both, self.unknown
        )
    }
}
