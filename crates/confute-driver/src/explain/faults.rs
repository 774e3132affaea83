//! What each fault is called.

use super::describer::Describer;
use confute_core::{Choice, Cycle, Expected, Fault, RecordKind, Scalar, ScalarKind, Snapshot};
use confute_frontend::Phrase;

/// `verb` is its base form and its past form.
pub fn phrase(verb: (&str, &str), rest: &str, label: impl Into<String>) -> Phrase {
    Phrase {
        base: format!("{} {rest}", verb.0),
        past: format!("{} {rest}", verb.1),
        label: label.into(),
    }
}

pub const USE: (&str, &str) = ("use", "used");
pub const CALL: (&str, &str) = ("call", "called");
pub const GIVE: (&str, &str) = ("give", "gave");
const READ: (&str, &str) = ("read", "read");
const REACH: (&str, &str) = ("reach", "reached");

impl Describer<'_> {
    /// How a call goes on for ever.
    pub(super) fn cycle(&self, cycle: &Cycle) -> String {
        let Some(function) = cycle.function.map(|it| self.unit.program().name(it)) else {
            return "the loop is inside the library".to_owned();
        };
        let mut calls: Vec<String> = cycle
            .calls
            .iter()
            .map(|it| format!("`{}`", self.application(function, it)))
            .collect();
        if !cycle.repeats {
            return format!(
                "{}, and so on: no call from there returns",
                chain(&calls[..calls.len().min(3)])
            );
        }
        if cycle.omitted > 0
            && let Some(last) = calls.pop()
        {
            return format!(
                "{}, and after {} more that leads to {last}",
                chain(&calls),
                cycle.omitted
            );
        }
        chain(&calls)
    }

    pub(super) fn phrase(&self) -> Phrase {
        let show = |value| self.show(value);
        match &self.run.failure.fault {
            Fault::Mismatch(mismatch) => self.broken_promise(mismatch),
            Fault::WrongKind { expected, found } => {
                let expected = expected_noun(*expected);
                let label = format!("this needs {expected}, and gets {}", show(found));
                phrase(USE, &format!("{} as {expected}", noun(found)), label)
            }
            Fault::DivisionByZero => phrase(("divide", "divided"), "by zero", "the divisor is 0"),
            Fault::NegativeShift(count) => phrase(
                ("shift", "shifted"),
                "by a negative count",
                format!("the count is {}", show(count)),
            ),
            Fault::NegativeLength(length) => phrase(
                ("ask", "asked"),
                "for an array of negative length",
                format!("the length is {}", show(length)),
            ),
            Fault::SubstringOutOfRange {
                string,
                start,
                length,
            } => {
                let label = format!(
                    "{} has no part of length {} at {}",
                    show(string),
                    show(length),
                    show(start)
                );
                phrase(READ, "outside a string", label)
            }
            Fault::IndexOutOfRange { index, length } => {
                let label = format!("the index is {}, and the length is {length}", show(index));
                phrase(USE, "an index outside an array", label)
            }
            Fault::MissingKey { dict, key } => phrase(
                READ,
                "a key that is missing",
                format!("{} has no key {}", show(dict), show(key)),
            ),
            Fault::MissingField {
                record,
                label,
                hidden,
            } => {
                let field = self.unit.program().name(*label);
                if *hidden {
                    phrase(
                        READ,
                        &format!("the hidden field `{field}`"),
                        format!("an annotation leaves out `{field}`"),
                    )
                } else {
                    phrase(
                        READ,
                        &format!("the missing field `{field}`"),
                        format!("{} has no `{field}`", show(record)),
                    )
                }
            }
            Fault::Unmatched(value) => phrase(
                REACH,
                "a `match` with no case for its value",
                format!("no case matches {}", show(value)),
            ),
            Fault::InspectedAbstract(_) => phrase(
                ("look", "looked"),
                "inside a value whose type is abstract",
                "this value may be anything",
            ),
            Fault::Incomparable(left, right) => {
                let label = format!("this compares {} with {}", show(left), show(right));
                phrase(
                    ("compare", "compared"),
                    "values that `==` does not accept",
                    label,
                )
            }
            Fault::Endless(_) => Phrase {
                base: "run for ever".to_owned(),
                past: "would never return".to_owned(),
                label: "this call never returns".to_owned(),
            },
            Fault::DeepStack { .. } => phrase(
                ("overflow", "overflowed"),
                "the stack",
                "this call is not in tail position, so it takes a stack frame",
            ),
            Fault::AssertionFailed => phrase(("fail", "failed"), "an assertion", "this is false"),
            Fault::Error(message) => phrase(
                REACH,
                &format!("the error {}", show(message)),
                "reached here",
            ),
            Fault::Unbound(name) => phrase(
                USE,
                &format!("the unbound name `{}`", self.unit.program().name(*name)),
                "nothing binds this",
            ),
            Fault::NoDomain {
                function: _,
                argument,
            } => {
                let label = format!("its type does not say that it takes {}", show(argument));
                phrase(CALL, "a function outside its domain", label)
            }
            Fault::ChoiceInType(choice) => {
                let label = match choice {
                    Choice::Input => "`input` may differ each time, and a type must not",
                    Choice::Pick => "`pick` may differ each time, and a type must not",
                    Choice::Call => {
                        "this call may answer differently each time; `-->` rules that out"
                    }
                };
                phrase(("make", "made"), "a choice inside a type", label)
            }
            Fault::NotContractive => phrase(
                USE,
                "a recursive type that never unfolds",
                "this reaches itself under no constructor",
            ),
            Fault::UndecidableType(ty) => {
                let label = format!("{} has a predicate or a dependency", show(ty));
                phrase(
                    ("compute", "computed"),
                    "with a type that cannot be decided",
                    label,
                )
            }
            Fault::TypeOperation(types) => {
                let label = format!("this is not defined on {}", self.list(types, " and "));
                phrase(USE, "an operation on a type that does not have it", label)
            }
            Fault::NotSubtype(value) => {
                let value = match value {
                    // Its source leaves out that it fails outside its domain.
                    Some(function @ Snapshot::MadeUp(_)) => {
                        format!("{}, limited to its domain,", show(function))
                    }
                    _ => value.as_ref().map_or("some value".to_owned(), show),
                };
                let label = format!("{value} is in the first type, and not in the second");
                phrase(("fail", "failed"), "a subtyping assertion", label)
            }
            Fault::Nondeterministic {
                promise: _,
                argument,
                first,
                second,
            } => {
                let label = format!(
                    "for {}, the result is {} and then {}",
                    show(argument),
                    show(first),
                    show(second)
                );
                phrase(GIVE, "different results for equal arguments", label)
            }
        }
    }
}

/// The kind of a value, with its article.
pub fn noun(value: &Snapshot) -> &'static str {
    match value {
        Snapshot::Scalar(Scalar::Unit) => "`()`",
        Snapshot::Scalar(scalar) => expected_noun(Expected::Scalar(scalar.kind())),
        Snapshot::Pair(_) => "a tuple",
        Snapshot::List(_) => "a list",
        Snapshot::Array(_) => "an array",
        Snapshot::Dict(_) => "a dictionary",
        Snapshot::Record(RecordKind::Record, _) => "a record",
        Snapshot::Record(RecordKind::Module, _) => "a module",
        Snapshot::Function { .. } | Snapshot::MadeUp(_) | Snapshot::Sketch(_) => "a function",
        Snapshot::Type(_) => "a type",
        Snapshot::Token(_) => "an abstract value",
        Snapshot::Variant(..) | Snapshot::Elided => "a value",
    }
}

fn expected_noun(expected: Expected) -> &'static str {
    match expected {
        Expected::Scalar(ScalarKind::Unit) => "`()`",
        Expected::Scalar(ScalarKind::Bool) => "a boolean",
        Expected::Scalar(ScalarKind::Int) => "an integer",
        Expected::Scalar(ScalarKind::String) => "a string",
        Expected::Scalar(ScalarKind::Float) => "a float",
        Expected::Function => "a function",
        Expected::List => "a list",
        Expected::Array => "an array",
        Expected::Dict => "a dictionary",
        Expected::Record => "a record",
        Expected::Type => "a type",
    }
}

fn chain(calls: &[String]) -> String {
    match calls {
        [first, later @ ..] => format!("{first} calls {}", later.join(", then ")),
        [] => String::new(),
    }
}
