//! `==` on functions, modules and types.
//!
//! The proof rules let one of these stand for others that behave alike, and only `==` could tell.
//! So where such a rule may be at work, `==` gives both answers.

use crate::data::{Family, Form, Value};
use crate::machine::{Machine, Step};
use confute_core::{Features, RecordKind, Traits};
use confute_solver::Sort;

impl<'a> Machine<'a> {
    fn has_stand_ins(&self) -> bool {
        self.state.context.abstracting
            || self.state.path.blurs_identity
            || !self.state.path.calls.is_empty()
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
                Value::Lazy(var) => (is_blurred || var.provenance.computed) && var.ty.has(traits),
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
            _ => {
                self.findings.abstracted |= self.state.context.abstracting;
                // A function that depends on it may give two results for arguments that behave
                // alike.
                self.state.path.variations += 1;
                self.fresh(Sort::Bool)
            }
        }
    }

    /// A made-up deterministic function gives the very same result again, unless its type shows a
    /// function, a module or a type there. So a real one that hides such a thing under `top` is not
    /// shown to be deterministic.
    pub(crate) fn doubt_hidden_identity(
        &mut self,
        result: Value<'a>,
        codomain: Family<'a>,
        argument: Value<'a>,
    ) -> Step<'a> {
        let (seen, mut found) = (self.resolve(result), false);
        self.visit_parts([seen], |part| found |= is_made_anew(part));
        if !found || !self.program_has(Features::COMPARES) {
            return Step::unit();
        }
        self.instantiate(codomain, argument, |m, ty| {
            match ty.has(Traits::OPEN) && !ty.has(Traits::IDENTITY) {
                true => m.either(
                    |_| Step::unit(),
                    |m| m.cut_at("`==` on the functions that a deterministic function gives"),
                ),
                false => Step::unit(),
            }
        })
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
            (Value::Record(a), Value::Record(b)) => Some(a.identity? == b.identity?),
            (Value::Closure(a), Value::Closure(b)) => {
                (a.site != b.site || a.lambda.recursive.is_none()).then_some(false)
            }
            _ => None,
        }
    }
}

/// Whether each evaluation of its code gives one that `==` tells from the others.
fn is_made_anew(value: Value) -> bool {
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
