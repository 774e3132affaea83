//! `==` on functions, modules and types.
//!
//! The proof rules let one of these stand for others that behave alike, and only `==` could tell.
//! So where such a rule may be at work, `==` gives both answers.

use crate::data::{Form, Identity, Record, Value};
use crate::machine::Machine;
use confute_core::{Features, RecordKind, Traits};
use confute_solver::Sort;

impl<'a> Machine<'a> {
    fn has_stand_ins(&self) -> bool {
        self.state.context.abstracting
            || self.state.path.blurs_identity
            || !self.state.path.calls.is_empty()
    }

    /// `only` is the one member of a guessed type. That guess was checked on other paths, where
    /// `only` may have stood for its twins, so it does here too.
    pub(crate) fn blur_guessed(&mut self, only: Value<'a>) {
        let mut has_identity = false;
        let is_whole = self.visit_parts([only], |part| {
            has_identity |= match part {
                Value::Type(_) | Value::Generated(_) => true,
                Value::Lazy(var) => var.ty.has(Traits::IDENTITY | Traits::OPEN),
                _ => false,
            }
        });
        if has_identity || !is_whole {
            self.state.path.blurs_identity = true;
        }
    }

    /// Whether this value, or a part of it, may stand for two that are not equal. Types count if
    /// `with_types`.
    pub(crate) fn may_be_two(&mut self, value: Value<'a>, with_types: bool) -> bool {
        if value.sort().is_some() || !self.has_stand_ins() {
            return false;
        }
        let (is_blurred, mut found, mut parts) = (self.state.path.blurs_identity, false, 0);
        let traits = if with_types {
            Traits::IDENTITY
        } else {
            Traits::IDENTITY - Traits::TYPE
        };
        let is_whole = self.visit_parts([value], |part| {
            parts += 1;
            found |= match part {
                Value::Generated(var) => is_blurred || var.provenance.computed,
                Value::Lazy(var) => {
                    let may_hold_one = var.ty.has(traits)
                        || var.provenance.may_be_anew
                            && (var.ty.has(Traits::OPEN)
                                || var.ty.has(Traits::RECORD)
                                    && !var.provenance.sealed
                                    && self.program_has(Features::COMPARES));
                    (is_blurred || var.provenance.computed) && may_hold_one
                }
                Value::Record(Record {
                    rest: Some(rest), ..
                }) if rest.provenance.may_be_anew
                    && (is_blurred || rest.provenance.computed)
                    && self.program_has(Features::COMPARES) =>
                {
                    true
                }
                Value::Type(_) => with_types && (is_blurred || is_made_anew(part)),
                _ => is_made_anew(part),
            }
        });
        self.charge(parts / 4);
        found || !is_whole
    }

    /// Whether two functions, two modules or two types are the same one.
    ///
    /// A member of a singleton type is made up as the type's own value. So with `as_singleton`, one
    /// that equals that value and is wrapped differently gets both answers.
    pub(crate) fn identical(
        &mut self,
        a: Value<'a>,
        b: Value<'a>,
        as_singleton: bool,
    ) -> Value<'a> {
        match self.known_identity(unwrapped(a), unwrapped(b)) {
            Some(truth) if !(truth && as_singleton) || self.alike(a, b) => Value::Bool(truth),
            None if let Some(truth) = self.aliasing(unwrapped(a), unwrapped(b)) => truth,
            _ => self.undecided_identity(),
        }
    }

    /// Both answers, to a question that depends on which function, module or type a value is.
    pub(super) fn undecided_identity(&mut self) -> Value<'a> {
        self.findings.abstracted |= self.state.context.abstracting;
        self.note_identity_test();
        // A function that depends on it may give two results for arguments that behave alike.
        self.state.path.variations += 1;
        self.fresh(Sort::Bool)
    }

    /// Whether two inputs are the same one. The path keeps the answer, for a counterexample.
    fn aliasing(&mut self, a: Value<'a>, b: Value<'a>) -> Option<Value<'a>> {
        let ids = [a.input_id()?, b.input_id()?];
        let truth = self.undecided_identity();
        let is_of_both = |pair: &[Value<'a>; 2]| {
            ids.iter()
                .all(|id| pair.iter().any(|it| it.input_id() == Some(*id)))
        };
        let earlier = self
            .state
            .path
            .aliases
            .iter()
            .find(|entry| ids[0] != ids[1] && is_of_both(&entry.0));
        if let Some((_, earlier)) = earlier
            && !self.may_be_two(a, true)
            && !self.may_be_two(b, true)
        {
            return Some(earlier);
        }
        self.state.path.aliases.push(([a, b], truth), self.arena);
        Some(truth)
    }

    fn known_identity(&mut self, a: Value<'a>, b: Value<'a>) -> Option<bool> {
        if self.may_be_two(a, true) || self.may_be_two(b, true) {
            return None;
        }
        match (a, b) {
            _ if a.is(b) => Some(true),
            (Value::Type(a), Value::Type(b)) => match (a.form, b.form) {
                (Form::Base(a), Form::Base(b)) => Some(a == b),
                (Form::Variable(a, _), Form::Variable(b, _)) => (a == b).then_some(true),
                _ => None,
            },
            (Value::Record(a), Value::Record(b)) => match (a.identity, b.identity) {
                (Identity::Made(a), Identity::Made(b)) => Some(a == b),
                (Identity::Input(a), Identity::Input(b)) if a == b => Some(true),
                _ => None,
            },
            (Value::Closure(a), Value::Closure(b)) => {
                (a.site != b.site || a.lambda.recursive.is_none()).then_some(false)
            }
            _ => None,
        }
    }
}

/// Whether each evaluation of its code gives one that `==` tells from the others.
pub(crate) fn is_made_anew(value: Value) -> bool {
    match value {
        Value::Type(ty) => !matches!(ty.form, Form::Base(_) | Form::Variable(..)),
        Value::Record(record) => record.kind == RecordKind::Module,
        _ => matches!(
            value,
            Value::Closure(_) | Value::Member(..) | Value::MuFunction(_)
        ),
    }
}

fn unwrapped(mut function: Value) -> Value {
    while let Value::Wrapped(wrapped) = function {
        function = wrapped.inner;
    }
    function
}
