//! The values that a failing run was given, in words.

use super::describer::Describer;
use confute_core::{
    EnteredProbe, Expr, Failure, Fault, Origin, Promise, Reason, Role, Snapshot, TypeExpr,
};

/// The most answers of one function or of `input` that a note lists.
const MAX_ANSWERS: usize = 12;

impl Describer<'_> {
    /// The values of the failing run, for when no single expression shows it.
    pub fn arguments(&self, target: &str) -> Vec<String> {
        let failure = self.run.failure;
        let continues = |_: &EnteredProbe, next: &EnteredProbe| {
            next.origin == Origin::Result && next.path.is_empty()
        };
        let probe = |(index, probes)| {
            format!(
                "{}{}",
                if index > 0 { "within it, " } else { "" },
                self.probe(target, probes)
            )
        };
        let mut notes: Vec<String> = failure
            .probes
            .chunk_by(continues)
            .enumerate()
            .map(probe)
            .collect();
        notes.extend(
            failure
                .made_up_calls
                .iter()
                .filter_map(|calls| self.made_up_function(calls)),
        );
        let has_arms = matches!(&failure.fault, Fault::Mismatch(it) if matches!(&it.reason, Reason::NoArm(arms) if !arms.is_empty()));
        if notes.is_empty() && failure.inputs.is_empty() && failure.picks.is_empty() && !has_arms {
            notes.push(format!("evaluating `{target}` is enough to show it"));
        }
        notes
    }

    /// What the source of a made-up function may not show. That of a constant one shows all.
    fn made_up_function(&self, calls: &[(Snapshot, Snapshot)]) -> Option<String> {
        calls.iter().find(|call| call.1 != calls[0].1)?;
        let is_contradicted = |call: &(Snapshot, Snapshot)| {
            matches!(call.0, Snapshot::Scalar(_))
                && calls
                    .iter()
                    .any(|other| other.0 == call.0 && other.1 != call.1)
        };
        let answers = answers(
            calls
                .iter()
                .map(|call| format!("{} for {}", self.show(&call.1), self.show(&call.0))),
        );
        Some(match calls.iter().any(is_contradicted) {
            true => format!(
                "but the function that is passed in changes its answer, which `-->` rules out: {answers}"
            ),
            false => format!("a function that is passed in returns {answers}"),
        })
    }

    /// One function with its arguments, or one value that tests a claim about a type.
    fn probe(&self, target: &str, probes: &[EnteredProbe]) -> String {
        let (first, program) = (&probes[0], self.unit.program());
        if !matches!(program[first.site], Expr::Type(TypeExpr::Arrow { .. })) {
            return format!("the value that shows it is {}", self.show(&first.value));
        }
        let values = probes.iter().map(|probe| &probe.value);
        let whole = match &first.origin {
            Origin::Target => Some(target),
            Origin::Promise(Promise {
                name: Some(name),
                role: Role::Value,
                ..
            }) => Some(program.name(*name)),
            _ => None,
        };
        if let Some(function) = whole.and_then(|whole| self.field_path(whole, &first.path)) {
            return format!(
                "the failing call is `{}`",
                self.application(&function, values)
            );
        }
        let whole = match &first.origin {
            Origin::Result => "the result".to_owned(),
            Origin::Promise(
                promise @ Promise {
                    role: Role::Argument,
                    ..
                },
            ) => {
                format!(
                    "an argument of {}",
                    self.owner(promise).unwrap_or("a call".to_owned())
                )
            }
            _ => whole.map_or("a value".to_owned(), |name| format!("`{name}`")),
        };
        let part = if first.path.is_empty() {
            whole
        } else {
            format!("{} of {whole}", self.part_name(&first.path))
        };
        let values: Vec<String> = values.map(|value| self.show(value)).collect();
        format!(
            "{part} is a function, and is given {}",
            values.join(" and ")
        )
    }

    /// What `input` and `pick` gave.
    pub fn choices(&self) -> impl Iterator<Item = String> {
        let Failure { inputs, picks, .. } = self.run.failure;
        let inputs = (!inputs.is_empty()).then(|| {
            format!(
                "`input` gives {}",
                answers(inputs.iter().map(|n| n.to_string()))
            )
        });
        let picks = (!picks.is_empty()).then(|| {
            format!(
                "`pick` gives {}",
                answers(picks.iter().map(|v| self.show(v)))
            )
        });
        inputs.into_iter().chain(picks)
    }
}

fn answers(answers: impl ExactSizeIterator<Item = String>) -> String {
    let rest = answers
        .len()
        .checked_sub(MAX_ANSWERS)
        .filter(|rest| *rest > 0)
        .map(|rest| format!("{rest} more"));
    answers
        .take(MAX_ANSWERS)
        .chain(rest)
        .collect::<Vec<_>>()
        .join(", then ")
}
