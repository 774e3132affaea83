//! Looking at the outermost constructor of a value.

use crate::data::{Fact, Family, Form, Head, Kinds, SymbolicVar, Ty, Value};
use crate::machine::{Machine, Step};
use confute_core::Base;

impl<'a> Machine<'a> {
    /// The type of all the values with this head.
    pub fn head_type(&self, head: Head) -> Ty<'a> {
        let top = || self.base(Base::Top);
        self.new_type(match head {
            Head::Base(base) => Form::Base(base),
            Head::List => Form::List(top()),
            Head::Array => Form::Array(top()),
            Head::Pair => Form::Pair(top(), Family::Fixed(top())),
            Head::Variant(tag) => Form::Variant(self.slice(&[(tag, top())])),
            Head::Record(kind) => Form::Record(kind, &[]),
        })
    }

    /// Looks at a value as the program does. What it gives is lazy only if it does not have this
    /// head.
    #[inline]
    pub(crate) fn inspect(&mut self, value: Value<'a>, head: Head) -> Step<'a> {
        let Value::Lazy(_) = value else {
            return Step::Done(value);
        };
        self.force(value).then(self, move |m, value| match value {
            Value::Lazy(var) if !m.is_trusted() && m.is_abstract(var) => m.fail(),
            Value::Lazy(var) => m.narrow(var, head),
            _ => Step::Done(value),
        })
    }

    /// Whether it is known only to be in a type variable.
    pub fn is_abstract(&mut self, var: &'a SymbolicVar<'a>) -> bool {
        self.constraints(var)
            .known
            .iter()
            .any(|fact| matches!(fact.ty.form, Form::Variable(..)))
    }

    /// As [`Machine::inspect`], for a test, which may look at anything.
    pub(crate) fn reveal(&mut self, value: Value<'a>, head: Head) -> Step<'a> {
        self.force(value).then(self, move |m, value| match value {
            Value::Lazy(var) => m.narrow(var, head),
            _ => Step::Done(value),
        })
    }

    pub(crate) fn has_head(&mut self, value: Value<'a>, head: Head) -> Step<'a> {
        match self.kinds_of(value) {
            kinds if !kinds.intersects(head.kinds()) => Step::answer(false),
            kinds if kinds == head.kinds() && kinds != Kinds::VARIANT => Step::answer(true),
            _ => self
                .reveal(value, head)
                .then(self, move |_, value| Step::answer(head.holds(value))),
        }
    }

    /// The kinds that it may have on this path.
    pub fn kinds_of(&mut self, value: Value<'a>) -> Kinds {
        match self.resolve(value) {
            Value::Lazy(var) => self.constraints(var).kinds(),
            seen => Kinds::of_value(seen),
        }
    }

    /// Gives the value, looked at, or fails if it has another head.
    #[inline]
    pub(crate) fn expect(&mut self, value: Value<'a>, head: Head) -> Step<'a> {
        self.inspect(value, head).then(self, move |m, value| {
            if head.holds(value) {
                Step::Done(value)
            } else {
                m.fail()
            }
        })
    }

    #[inline]
    pub(crate) fn expect_base(&mut self, value: Value<'a>, base: Base) -> Step<'a> {
        self.expect(value, Head::Base(base))
    }

    /// Forks on whether a shapeless value has this head.
    fn narrow(&mut self, var: &'a SymbolicVar<'a>, head: Head) -> Step<'a> {
        let (constraints, ty) = (self.constraints(var), self.head_type(head));
        if !constraints.kinds().intersects(head.kinds())
            || self.recorded(&constraints, ty) == Some(false)
        {
            return Step::Done(Value::Lazy(var));
        }
        self.either(
            |m| {
                m.add_fact(var, Fact { ty, sealed: false })
                    .then(m, move |m, _| m.force(Value::Lazy(var)))
            },
            |m| m.exclude(Value::Lazy(var), ty).giving(m, Value::Lazy(var)),
        )
    }
}
