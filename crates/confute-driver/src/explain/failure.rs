//! A failure of the reference interpreter: which promise broke, what happened, and where.

use super::describer::{Describer, Tense};
use super::faults::{CALL, GIVE, noun, phrase};
use super::quote::{clip, excerpt, quote, statement_name};
use crate::finding::{Finding, Rule};
use confute_core::{
    Expected, Failure, Fault, Mismatch, Origin, Party, Promise, Reason, Role, Snapshot,
    StatementId, Step, TypeSnapshot, Witness,
};
use confute_frontend::{Phrase, Run, Unit};

/// The failure of `confute run`, or of an expression in the REPL.
pub fn of_run(unit: &dyn Unit, failure: &Failure) -> Finding {
    let is_named = |id: &StatementId| unit.program()[*id].name_span != unit.program()[*id].span;
    let culprit = failure
        .culprit
        .filter(is_named)
        .and_then(|id| statement_name(unit, id));
    let run = Run {
        witness: &Witness::default(),
        failure,
    };
    let describer = Describer {
        unit,
        run,
        subject: culprit.unwrap_or("the expression".to_owned()),
        tense: Tense::Past,
    };
    let mut finding = describer.finding(Rule::Failed);
    if let Some(promise) = promise_of(failure) {
        let owner = describer
            .owner(promise)
            .unwrap_or("the annotated value".to_owned());
        finding.note_on(
            "blame",
            match (promise.blame, promise.role) {
                (Party::Function, Role::Value) => format!("the definition of {owner}"),
                (Party::Function, _) => {
                    format!("the function {owner}, which was given valid arguments")
                }
                (Party::Caller, _) => format!("the caller of {owner}"),
            },
        );
    }
    finding
}

/// `[1, 2]` is a list of one pair.
fn is_list_with_commas(mismatch: &Mismatch) -> bool {
    let is_one_tuple = matches!(&mismatch.value, Snapshot::List(items) if matches!(items[..], [Snapshot::Pair(_)]));
    is_one_tuple && mismatch.path.len() == 1 && matches!(mismatch.expected, TypeSnapshot::Base(_))
}

fn promise_of(failure: &Failure) -> Option<&Promise> {
    match &failure.fault {
        Fault::Mismatch(mismatch) => Some(&mismatch.promise),
        Fault::Nondeterministic { promise, .. } => Some(promise),
        _ => None,
    }
}

impl Describer<'_> {
    pub fn finding(&self, rule: Rule) -> Finding {
        let (unit, failure) = (self.unit, self.run.failure);
        let Phrase { base, past, label } = unit.describe(self.run).unwrap_or_else(|| self.phrase());
        let promise = promise_of(failure);
        let breaker = promise
            .filter(|promise| promise.blame == Party::Function)
            .and_then(|p| self.owner(p));
        let subject = match breaker.filter(|breaker| self.is_other(breaker)) {
            Some(inner) if self.subject.starts_with('`') => format!("{inner} in {}", self.subject),
            Some(inner) => inner,
            None => self.probed_member().unwrap_or_else(|| self.subject.clone()),
        };
        let title = if self.tense == Tense::Past {
            format!("{subject} {past}")
        } else {
            format!("{subject} can {base}")
        };
        let mut finding = Finding::new(rule, title);
        finding.kind = unit.kind_of(self.run);
        finding.site = unit.place(failure.place());
        finding.label(unit.place(failure.place()), label);
        if let Some(promise) = promise {
            let is_demand = (promise.role == Role::Argument)
                && !matches!(failure.fault, Fault::Nondeterministic { .. });
            finding.label(
                unit.place(promise.span),
                if is_demand {
                    "required here"
                } else {
                    "promised here"
                },
            );
        }
        // A failure inside a helper is the subject's through the call that it made.
        let home = failure
            .culprit
            .and_then(|id| unit.place(unit.program()[id].span));
        if let Some(home) =
            home.filter(|home| !finding.place().is_some_and(|place| home.contains(place)))
        {
            let call = failure
                .calls
                .iter()
                .filter_map(|call| unit.place(*call))
                .find(|call| home.contains(call));
            finding.label(call, "in this call");
        }
        if let Fault::Mismatch(mismatch) = &failure.fault {
            self.reasons(mismatch)
                .into_iter()
                .for_each(|reason| finding.note(reason));
        }
        match &failure.fault {
            Fault::Endless(cycle) => finding.note(self.cycle(cycle)),
            Fault::DeepStack { function, depth } => finding.note(format!(
                "the run was stopped with {depth} calls under way, the last of `{}`",
                unit.program().name(*function)
            )),
            _ => {}
        }
        let is_literal = || {
            unit.place(failure.place())
                .is_some_and(|place| place.text().starts_with('['))
        };
        if matches!(&failure.fault, Fault::Mismatch(it) if is_list_with_commas(it))
            && is_literal()
            && unit.language().list_separator == ';'
        {
            finding.note_on(
                "help",
                "`,` makes a tuple; the items of a list are separated by `;`",
            );
        }
        if let Fault::WrongKind {
            expected: Expected::Function,
            found: Snapshot::Type(_),
        } = &failure.fault
        {
            finding.note_on(
                "help",
                "the argument of a type comes after it, as in `list int`",
            );
        }
        finding
    }

    /// The member of a module or a record that was called, as in `Stack.pop`.
    fn probed_member(&self) -> Option<String> {
        let probe = self
            .run
            .failure
            .probes
            .first()
            .filter(|probe| probe.origin == Origin::Target)?;
        Some(format!(
            "`{}`",
            self.field_path(self.subject.trim_matches('`'), &probe.path)?
        ))
    }

    /// Whether the function that was being called is one that the subject passed to a function that
    /// it was given.
    fn is_in_passed_function(&self) -> bool {
        let last = self
            .run
            .failure
            .probes
            .iter()
            .rfind(|probe| probe.origin != Origin::Result);
        let is_passed =
            |promise: Promise| promise.role == Role::Argument && promise.blame == Party::Function;
        last.is_some_and(
            |probe| matches!(probe.origin, Origin::Promise(promise) if is_passed(promise)),
        )
    }

    /// A front end may qualify the name of a statement with its module.
    fn is_other(&self, owner: &str) -> bool {
        owner != self.subject && !owner.ends_with(&self.subject.replacen('`', ".", 1))
    }

    pub(super) fn broken_promise(&self, mismatch: &Mismatch) -> Phrase {
        let Mismatch { promise, value, .. } = mismatch;
        let is_kind = matches!(
            (&mismatch.reason, &mismatch.expected),
            (Reason::Shape, TypeSnapshot::Base(_))
        );
        let (noun, ty) = (noun(value), excerpt(self.unit, promise.span));
        let misfit = match ty {
            Some(ty) if ty.contains(['{', '|', '(', '`']) || ty.starts_with("if ") => None,
            Some(ty) if is_kind && mismatch.path.is_empty() => {
                Some(format!("{noun} in place of `{ty}`"))
            }
            Some(ty) => Some(format!("{noun} that is not `{ty}`")),
            None => None,
        };
        let misfit = misfit.or_else(|| match &mismatch.reason {
            Reason::Predicate { body, .. } if mismatch.path.is_empty() => {
                Some(format!("{noun} that breaks {}", quote(self.unit, *body)?))
            }
            _ if is_kind && mismatch.path.is_empty() => Some(format!(
                "{noun} in place of `{}`",
                self.unit.show_type(&mismatch.expected, Some(self.run))
            )),
            _ => None,
        });
        let misfit = misfit.unwrap_or_else(|| match promise.role {
            Role::Value => format!("{noun} outside its type"),
            Role::Argument => format!("{noun} outside the domain"),
            Role::Result => format!("{noun} outside its result type"),
        });
        let label = match value {
            Snapshot::Function { .. } => "this function".to_owned(),
            _ => format!("this is {}", self.show(value)),
        };
        let owner = self.owner(promise).unwrap_or("a function".to_owned());
        match (promise.role, promise.blame) {
            (Role::Value, _) => phrase(("be", "is"), &misfit, label),
            (Role::Result, Party::Function) if self.is_in_passed_function() => phrase(
                ("pass", "passed"),
                &format!("on a function that returns {misfit}"),
                label,
            ),
            (Role::Result, Party::Function) => phrase(("return", "returned"), &misfit, label),
            (Role::Result, Party::Caller) => phrase(
                GIVE,
                &format!("{owner} a function that returns {misfit}"),
                label,
            ),
            (Role::Argument, Party::Function) => phrase(
                CALL,
                &format!("a function that it was given with {misfit}"),
                label,
            ),
            (Role::Argument, Party::Caller) if !self.is_other(&owner) => {
                phrase(CALL, &format!("itself with {misfit}"), label)
            }
            (Role::Argument, Party::Caller) => {
                phrase(CALL, &format!("{owner} with {misfit}"), label)
            }
        }
    }

    /// Why the value is not in the type, where the title and the label do not say.
    fn reasons(&self, mismatch: &Mismatch) -> Vec<String> {
        let unit = self.unit;
        let part = match &mismatch.part {
            Snapshot::Function { .. } if mismatch.path.is_empty() => "the function".to_owned(),
            Snapshot::Function { .. } => "a function".to_owned(),
            part => self.show(part),
        };
        let expected = clip(unit.show_type(&mismatch.expected, Some(self.run)));
        let mut notes = Vec::new();
        if !mismatch.path.is_empty() {
            notes.push(format!(
                "{} is {part}, which is not in `{expected}`",
                self.part_name(&mismatch.path)
            ));
        }
        match &mismatch.reason {
            Reason::Shape
                if notes.is_empty()
                    && excerpt(unit, mismatch.promise.span).as_ref() != Some(&expected) =>
            {
                notes.push(format!("{part} is not in `{expected}`"));
            }
            Reason::Shape => {}
            Reason::MissingField(label) => {
                notes.push(format!("{part} has no `{}`", unit.program().name(*label)))
            }
            Reason::MissingKey(key) => notes.push(format!("{part} has no key {key:?}")),
            Reason::Predicate {
                span: _,
                parameter,
                body,
                call,
            } => {
                let call = call.as_ref().and_then(|c| {
                    Some(self.application(&excerpt(unit, c.function)?, &c.arguments))
                });
                notes.push(
                    match (
                        call,
                        quote(unit, *body),
                        parameter.map(|name| unit.program().name(name)),
                    ) {
                        (Some(call), _, _) => format!("`{call}` is false"),
                        (None, Some(body), Some(name)) => {
                            format!("{body} is false when `{name}` is {part}")
                        }
                        (None, Some(body), None) => format!("{body} is false of {part}"),
                        (None, None, _) => format!("the predicate is false of {part}"),
                    },
                );
            }
            Reason::NoArm(failures) => {
                let is_union = !matches!(mismatch.expected, TypeSnapshot::Base(_));
                notes.push(format!(
                    "{part} is {} `{expected}`",
                    if is_union { "in no arm of" } else { "not in" }
                ));
                notes.extend(failures.iter().map(|failure| self.arm(failure)));
            }
            Reason::OtherMembers(Some(value)) => {
                notes.push(format!(
                    "{} is in only one of the two types",
                    self.show(value)
                ));
            }
            Reason::OtherMembers(None) => {
                notes.push("the two types have different members".to_owned())
            }
        }
        notes
    }

    /// Why a function is not in one arm of a union.
    fn arm(&self, failure: &Failure) -> String {
        let describer = Describer {
            run: Run {
                failure,
                ..self.run
            },
            subject: "it".to_owned(),
            ..*self
        };
        let own = failure
            .probes
            .get(self.run.failure.probes.len()..)
            .unwrap_or_default();
        let arm = own
            .first()
            .and_then(|probe| quote(self.unit, self.unit.program().span(probe.site)));
        let arguments: Vec<Snapshot> = own.iter().map(|probe| probe.value.clone()).collect();
        let given = if own.is_empty() {
            String::new()
        } else {
            format!("given {}, ", describer.list(&arguments, " and "))
        };
        format!(
            "not {}: {given}it can {}",
            arm.unwrap_or("one arm".to_owned()),
            describer.phrase().base
        )
    }

    pub(super) fn part_name(&self, path: &[Step]) -> String {
        if let Some(name) = self.unit.part_name(path) {
            return name;
        }
        let name = |symbol| self.unit.program().name(symbol);
        let steps = path.iter().rev().take(4).map(|step| match step {
            Step::First => "the first part".to_owned(),
            Step::Second => "the second part".to_owned(),
            Step::Field(label) => format!("the field `{}`", name(*label)),
            Step::Payload(tag) => format!("the payload of `{}`", name(*tag)),
            Step::ListItem(index) | Step::ArrayItem(index) => format!("the item at index {index}"),
            Step::Key(key) => format!("the value for {key:?}"),
        });
        steps
            .chain((path.len() > 4).then(|| "a part of it".to_owned()))
            .collect::<Vec<_>>()
            .join(" of ")
    }
}
