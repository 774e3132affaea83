//! Verdicts and failures in the program's own words.

mod describer;
mod failure;
mod faults;
mod guesses;
mod inputs;
mod judged;
mod quote;
mod refuted;
mod trace;
mod unknown;

pub use failure::of_run;
pub use judged::{Fallback, Judged};

use crate::finding::{Finding, Rule};
use crate::report::{Declaration, Status};
use crate::text::count;
use confute_frontend::{Item, Unit};
use confute_search::{Obstacle, Proof, Unknown, Vacuity, Verdict};
use quote::statement_name;
use refuted::Refutations;

/// `unit` gains a statement for each counterexample that is tried.
pub fn declarations(unit: &mut dyn Unit, judged: Vec<Judged>) -> Vec<Declaration> {
    let refutations = Refutations::confirm(unit, &judged);
    let explain = |(index, judged): (usize, &Judged)| {
        let Judged { item, verdict, .. } = judged;
        let mut declaration = unchecked(unit, item);
        match verdict {
            Verdict::Proved(proof) => {
                declaration.nothing_to_check = item.has_nothing_to_check;
                declaration.assumes = item.assumes.clone();
                proved(unit, &mut declaration, proof);
            }
            Verdict::Unknown(_) if judged.fallback == Fallback::ProvedByRanges => {
                declaration.status = Status::Proved;
                declaration.assumes = item.assumes.clone();
                declaration
                    .notes
                    .push("by the ranges of its numbers".to_owned());
            }
            Verdict::Refuted(_) => refutations.explain(unit, index, item, &mut declaration),
            Verdict::Unknown(_) if refutations.has(index) => {
                refutations.explain(unit, index, item, &mut declaration);
            }
            Verdict::Unknown(Unknown {
                obstacle: Obstacle::Stopped,
                ..
            }) => leave_unchecked(&mut declaration),
            Verdict::Unknown(unknown) => {
                if let Obstacle::Unproved(lemma) = unknown.obstacle {
                    declaration.waits_for = statement_name(unit, lemma);
                }
                declaration.settle(Status::Unknown, unknown::finding(unit, item, unknown));
            }
        }
        declaration
    };
    judged.iter().enumerate().map(explain).collect()
}

fn unchecked(unit: &dyn Unit, item: &Item) -> Declaration {
    let (line, column) = unit.place_or_start(item.span).start();
    Declaration {
        name: item.name.clone(),
        line,
        column,
        annotated: item.annotated,
        status: Status::Unknown,
        message: None,
        counterexample: None,
        notes: Vec::new(),
        trace: Vec::new(),
        name_place: unit.place_or_start(item.name_span),
        nothing_to_check: false,
        assumes: Vec::new(),
        termination: None,
        allowed_because: None,
        waits_for: None,
        finding: None,
    }
}

/// For a declaration that `--fail-fast` did not wait for.
pub fn leave_unchecked(declaration: &mut Declaration) {
    declaration.status = Status::Unknown;
    declaration.message = Some(format!(
        "checking stopped before `{}` was finished",
        declaration.name
    ));
    declaration.counterexample = None;
    declaration.nothing_to_check = false;
    declaration.assumes.clear();
    declaration.termination = None;
    declaration.allowed_because = None;
    declaration.finding = None;
    declaration.notes.clear();
    declaration.trace.clear();
    declaration.waits_for = None;
}

impl Declaration {
    pub(crate) fn settle(&mut self, status: Status, finding: Finding) {
        if status == Status::Unknown {
            self.notes = finding.notes.iter().map(ToString::to_string).collect();
        }
        self.status = status;
        self.message = Some(finding.title.clone());
        self.finding = Some(finding);
    }
}

fn proved(unit: &dyn Unit, declaration: &mut Declaration, proof: &Proof) {
    declaration.status = Status::Proved;
    let claim = "it has no type, so only its definition is checked";
    let mut how = vec![if declaration.annotated {
        count(proof.paths(), "path")
    } else {
        claim.to_owned()
    }];
    if proof.by_induction() {
        how.push("by induction".to_owned());
    }
    if proof.by_inference() {
        how.push("with an inferred invariant".to_owned());
    }
    let lemmas: Vec<String> = proof
        .lemmas()
        .iter()
        .filter_map(|id| statement_name(unit, *id))
        .collect();
    if !lemmas.is_empty() {
        how.push(format!("using {}", lemmas.join(", ")));
    }
    declaration.notes.push(how.join(", "));
    declaration.trace = proof
        .trace()
        .map(|lines| trace::text(unit, lines))
        .unwrap_or_default();
    if let Some(vacuity) = proof.vacuity() {
        let (span, why, label, help) = match vacuity {
            Vacuity::EmptyDomain(span) => (
                span,
                "no argument fits its type",
                "no value is in this type",
                "it can never be called, so look for a condition that contradicts another",
            ),
            Vacuity::FalseAssumption(span) => (
                span,
                "an `assume` is false",
                "no run gets past this",
                "it never gives a value, so look for a condition that contradicts another",
            ),
        };
        let title = format!("`{}` is proved only because {why}", declaration.name);
        let mut finding = Finding::new(Rule::Vacuous, title);
        finding.label(unit.place(span), label);
        finding.label(Some(declaration.name_place.clone()), "");
        finding.note_on("help", help);
        declaration.settle(Status::Proved, finding);
    }
}
