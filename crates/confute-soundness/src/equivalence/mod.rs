//! Equivalent programs: a declaration that is proved must not be refuted once it is rewritten.

mod expressions;
mod matches;
mod parameters;

use crate::engine::Verdict;
use crate::finding::{Finding, Flaw};
use crate::judge::Judge;
use crate::random::Random;
use crate::subject::Subject;
use confute_search::{Budget, DEFAULT_WORK, Options};
use confute_syntax::Binding;
use std::collections::BTreeMap;
use std::fmt;

/// Gives each program that differs from the subject by one rewrite inside the declaration.
pub type Rewrite = fn(&Subject, &Binding) -> Vec<Subject>;

/// Each keeps the order of evaluation, so that the same runs fail.
pub const REWRITES: [(&str, Rewrite); 7] = [
    ("flip a comparison", expressions::flip_comparison),
    ("name an expression", expressions::name_operand),
    ("inline a name", expressions::inline),
    ("swap two parameters", parameters::swap),
    ("add a parameter", parameters::add),
    ("match on a tuple", matches::on_tuple),
    ("match in nested cases", matches::nested),
];

/// Counts of the pairs of programs in which at least one is decided.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pairs {
    pub both_proved: u64,
    pub proved_and_unknown: u64,
    pub both_refuted: u64,
    pub refuted_and_unknown: u64,
}

/// By the name of the rewrite.
#[derive(Clone, Debug, Default)]
pub struct Agreement(pub BTreeMap<&'static str, Pairs>);

/// Rewrites the last declaration in each way, at one random place.
pub fn compare_rewrites(
    judge: &Judge,
    subject: &Subject,
    seed: u64,
    agreement: &mut Agreement,
) -> Vec<Finding> {
    let Some(target) = subject.targets().last() else {
        return Vec::new();
    };
    let verdict = |subject: &Subject, work: u64| {
        let id = subject
            .unit
            .lookup(&target.name)
            .expect("no rewrite renames it");
        let options = Options {
            budget: Budget::Work(work),
            ..Options::default()
        };
        judge
            .engine
            .check(&subject.unit.program, &[id], &options)
            .remove(0)
    };
    let is_unknown = |verdict: &Verdict| matches!(verdict, Verdict::Unknown(_));
    let (mut random, mut findings) = (Random::new(seed), Vec::new());
    let (mut before, mut has_had_full_budget) = (verdict(subject, judge.work), false);
    for (name, rewrite) in REWRITES {
        let Some(rewritten) = random.sample(rewrite(subject, target), 1).pop() else {
            continue;
        };
        // Only a difference is worth the whole budget.
        let mut after = verdict(&rewritten, judge.work);
        if is_unknown(&before) && !is_unknown(&after) && !has_had_full_budget {
            before = verdict(subject, DEFAULT_WORK);
            has_had_full_budget = true;
        }
        if is_unknown(&after) && !is_unknown(&before) {
            after = verdict(&rewritten, DEFAULT_WORK);
        }
        if let Err((flaw, detail)) = agreement.0.entry(name).or_default().count(&before, &after) {
            let listing = format!("{}\n(* {name} *)\n{}", subject.text, rewritten.text);
            findings.push(Finding::new(flaw, &target.name, detail, listing));
        }
    }
    findings
}

impl Pairs {
    fn count(&mut self, before: &Verdict, after: &Verdict) -> Result<(), (Flaw, String)> {
        use Verdict::*;
        match (before, after) {
            (Crashed(message), _) | (_, Crashed(message)) => {
                return Err((Flaw::Panic, message.clone()));
            }
            // The refutation was replayed, so the proof is the one in doubt.
            (Proved(_), Refuted(_)) => {
                return Err((Flaw::FalseProof, "the second form is refuted".to_owned()));
            }
            (Refuted(_), Proved(_)) => {
                return Err((Flaw::FalseProof, "the first form is refuted".to_owned()));
            }
            (Proved(_), Proved(_)) => self.both_proved += 1,
            (Refuted(_), Refuted(_)) => self.both_refuted += 1,
            (Proved(_), Unknown(_)) | (Unknown(_), Proved(_)) => self.proved_and_unknown += 1,
            (Refuted(_), Unknown(_)) | (Unknown(_), Refuted(_)) => self.refuted_and_unknown += 1,
            (Unknown(_), Unknown(_)) => {}
        }
        Ok(())
    }
}

impl fmt::Display for Agreement {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        for (name, pairs) in &self.0 {
            writeln!(
                out,
                "{name}: {} both proved, {} proved and unknown, {} both refuted, {} refuted and unknown",
                pairs.both_proved,
                pairs.proved_and_unknown,
                pairs.both_refuted,
                pairs.refuted_and_unknown
            )?;
        }
        let lost: u64 = self.0.values().map(|it| it.proved_and_unknown).sum();
        let kept: u64 = self.0.values().map(|it| it.both_proved).sum();
        write!(
            out,
            "proved meets unknown in {lost} of {} pairs",
            lost + kept
        )
    }
}
