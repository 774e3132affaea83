//! Compares the engine's verdicts on one program with the oracle's runs.

use crate::engine::{Engine, Verdict};
use crate::finding::{Finding, Flaw};
use crate::oracle::{Evidence, Oracle};
use crate::subject::Subject;
use confute_core::{Effects, StatementId, Witness};
use confute_interp::Replay;
use confute_search::{Budget, DEFAULT_WORK, Options};
use confute_syntax::Binding;
use std::fmt;

const REPLAY_FUEL: u64 = 50_000_000;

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
            engine: Engine::default(),
            work: DEFAULT_WORK / 100,
            inputs: 150,
        }
    }
}

impl Judge {
    pub fn findings(&self, subject: &Subject, tally: &mut Tally) -> Vec<Finding> {
        tally.programs += 1;
        let program = &subject.unit.program;
        let targets: Vec<&Binding> = subject.targets().collect();
        let (mut oracle, mut findings) = (Oracle::new(subject), Vec::new());
        for (target, mut verdict) in targets.iter().zip(self.verdicts(subject)) {
            let evidence = oracle.search(target, self.inputs);
            if let (Verdict::Unknown(_), Some(evidence)) = (&verdict, &evidence)
                && evidence.culprit == target.statement
            {
                let options = Options::default();
                let verdicts = self.engine.check(program, &[target.statement], &options);
                verdict = verdicts[0].clone();
            }
            tally.count(&verdict, evidence.is_some());
            let flaw = flaw(subject, target.statement, &verdict, evidence)
                .or_else(|| self.hidden_flaw(subject, target, &verdict));
            if let Some((flaw, detail)) = flaw {
                findings.push(Finding::new(flaw, &target.name, detail, subject.listing()));
            }
        }
        tally.runs += oracle.runs;
        findings
    }

    /// One for each of the subject's targets.
    pub fn verdicts(&self, subject: &Subject) -> Vec<Verdict> {
        let targets: Vec<StatementId> = subject.targets().map(|it| it.statement).collect();
        let options = Options {
            budget: Budget::Work(self.work),
            ..Options::default()
        };
        self.engine.check(&subject.unit.program, &targets, &options)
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
        match self.engine.prove(&subject.unit.program, target.statement) {
            Verdict::Proved(_) => Some((
                Flaw::FalseProof,
                format!("it is also refuted, by {witness:?}"),
            )),
            Verdict::Crashed(message) => Some((Flaw::Panic, message)),
            Verdict::Refuted(_) | Verdict::Unknown(_) => None,
        }
    }
}

fn flaw(
    subject: &Subject,
    target: StatementId,
    verdict: &Verdict,
    run: Option<Evidence>,
) -> Option<(Flaw, String)> {
    match (verdict, run) {
        (Verdict::Proved(_), Some(run)) => Some((Flaw::FalseProof, run.to_string())),
        (Verdict::Refuted(witness), _) if !fails(subject, target, witness) => {
            Some((Flaw::FalseAlarm, format!("{witness:?}")))
        }
        (Verdict::Crashed(message), _) => Some((Flaw::Panic, message.clone())),
        (Verdict::Unknown(obstacle), Some(run)) if run.culprit == target => Some((
            Flaw::MissedFailure,
            format!("{run}; the engine says {obstacle}"),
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
            Verdict::Proved(rules) => {
                self.proved += 1;
                self.by_induction += u64::from(rules.induction);
                self.by_inference += u64::from(rules.inference);
                self.with_lemmas += u64::from(rules.lemmas);
            }
            Verdict::Refuted(_) => {
                self.refuted += 1;
                self.refuted_by_both += u64::from(oracle_fails);
            }
            Verdict::Unknown(_) | Verdict::Crashed(_) => self.unknown += 1,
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
