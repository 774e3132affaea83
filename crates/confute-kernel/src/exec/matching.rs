//! Pattern matching.

use super::operations::base_of;
use crate::data::{Env, Head, List, Record, Value};
use crate::machine::{Machine, Step};
use confute_core::{Arm, Pattern, RecordKind, Scalar, Symbol};
use confute_solver::Solver;

/// Patterns that have yet to match, each with its value.
type Agenda<'a> = List<'a, (&'a Pattern, Value<'a>)>;

/// A match in progress.
#[derive(Clone, Copy)]
struct Attempt<'a> {
    scrutinee: Value<'a>,
    /// The arm being tried, and those after it.
    arms: &'a [Arm],
    env: Env<'a>,
    agenda: Agenda<'a>,
    bound: List<'a, (u32, Value<'a>)>,
    /// The other sides of the or-patterns that were entered. Bindings made later replace those of a
    /// failed side.
    fallbacks: List<'a, Agenda<'a>>,
}

impl<'a> Machine<'a> {
    pub(crate) fn select_arm(
        &mut self,
        scrutinee: Value<'a>,
        arms: &'a [Arm],
        env: Env<'a>,
    ) -> Step<'a> {
        let Some(arm) = arms.first() else {
            return self.fail();
        };
        let agenda = List::EMPTY.with((&arm.pattern, scrutinee), self.arena);
        self.advance(Attempt {
            scrutinee,
            arms,
            env,
            agenda,
            bound: List::EMPTY,
            fallbacks: List::EMPTY,
        })
    }

    fn advance(&mut self, mut attempt: Attempt<'a>) -> Step<'a> {
        if self.must_pause() {
            return self.later(move |m| m.advance(attempt));
        }
        while let Some(((pattern, value), rest)) = attempt.agenda.split() {
            attempt.agenda = rest;
            let head = match pattern {
                Pattern::Any => continue,
                Pattern::Bind(index, inner) => {
                    attempt.bound.push((*index, value), self.arena);
                    if !matches!(**inner, Pattern::Any) {
                        attempt.agenda.push((inner, value), self.arena);
                    }
                    continue;
                }
                Pattern::Or(sides) => {
                    attempt
                        .fallbacks
                        .push(rest.with((&sides.1, value), self.arena), self.arena);
                    attempt.agenda.push((&sides.0, value), self.arena);
                    continue;
                }
                Pattern::Literal(scalar) => Head::Base(base_of(scalar.kind())),
                Pattern::Nil | Pattern::Cons(_) => Head::List,
                Pattern::Pair(_) => Head::Pair,
                Pattern::Variant(tag, _) => Head::Variant(*tag),
                Pattern::Record(_) => Head::Record(RecordKind::Record),
            };
            return self
                .inspect(value, head)
                .then(self, move |m, value| m.match_head(attempt, pattern, value));
        }
        self.enter_arm(attempt)
    }

    fn match_head(
        &mut self,
        mut attempt: Attempt<'a>,
        pattern: &'a Pattern,
        value: Value<'a>,
    ) -> Step<'a> {
        match (pattern, value) {
            (Pattern::Nil, Value::Nil) | (Pattern::Literal(Scalar::Unit), Value::Unit) => {}
            (Pattern::Cons(patterns), Value::Cons(parts))
            | (Pattern::Pair(patterns), Value::Pair(parts)) => {
                attempt.agenda.push((&patterns.1, parts.1), self.arena);
                attempt.agenda.push((&patterns.0, parts.0), self.arena);
            }
            (Pattern::Variant(wanted, pattern), Value::Variant(tag, payload)) if *wanted == tag => {
                attempt.agenda.push((pattern, *payload), self.arena);
            }
            (Pattern::Record(fields), Value::Record(record))
                if record.kind == RecordKind::Record =>
            {
                return self.match_fields(attempt, fields, record);
            }
            (Pattern::Literal(scalar), _) => {
                let literal = self.literal(scalar);
                let matches = match (literal, value) {
                    (Value::Float(_), Value::Float(_) | Value::SomeFloat(_)) => {
                        self.equal_floats(literal, value)
                    }
                    _ if literal.sort().is_some() && literal.sort() == value.sort() => {
                        self.binary(Solver::equal, literal, value)
                    }
                    _ => Value::Bool(false),
                };
                return Step::Done(matches)
                    .decide(self, move |m, matches| m.advance_if(matches, attempt));
            }
            _ => return self.advance_if(false, attempt),
        }
        self.advance(attempt)
    }

    fn match_fields(
        &mut self,
        attempt: Attempt<'a>,
        fields: &'a [(Symbol, Pattern)],
        record: &'a Record<'a>,
    ) -> Step<'a> {
        let Some(((label, pattern), earlier)) = fields.split_last() else {
            return self.advance(attempt);
        };
        self.find_field(record, *label, move |m, found| match found {
            Some(value) => {
                let agenda = attempt.agenda.with((pattern, value), m.arena);
                m.match_fields(Attempt { agenda, ..attempt }, earlier, record)
            }
            None => m.advance_if(false, attempt),
        })
    }

    fn advance_if(&mut self, matches: bool, attempt: Attempt<'a>) -> Step<'a> {
        match attempt.fallbacks.split() {
            _ if matches => self.advance(attempt),
            Some((agenda, fallbacks)) => self.advance(Attempt {
                agenda,
                fallbacks,
                ..attempt
            }),
            None => self.select_arm(attempt.scrutinee, &attempt.arms[1..], attempt.env),
        }
    }

    fn enter_arm(&mut self, attempt: Attempt<'a>) -> Step<'a> {
        let arm = &attempt.arms[0];
        let mut env = attempt.env;
        self.charge(u64::from(arm.bindings).pow(2) / 32);
        // A name that only the other side of an or-pattern binds has a slot that nothing reads.
        for index in 0..arm.bindings {
            let value = attempt
                .bound
                .iter()
                .find(|binding| binding.0 == index)
                .map_or(Value::Unit, |found| found.1);
            env.locals.push(value, self.arena);
        }
        self.eval_branch(arm.body, env)
    }
}
