//! Singletons: a member of `singleton v` is made up as `v` itself.
//!
//! Side condition, [`Machine::is_plain`]: `v` is first-order data. Any other value has *twins*, which
//! are in its singleton and may allow other uses: a function or module under another wrapper, a type
//! with the same members, or data that stands for that type. `n` here may hide `x`:
//!
//! ```text
//! let read_twin (m : sig val x : int end) (n : singleton m) : int = n.x
//! ```
//!
//! Such a member is made up part by part, as any twin.

use crate::data::{Form, Head, Provenance, Record, Source, Trust, Ty, Value};
use crate::machine::{Machine, Step};
use confute_core::{Base, Features, RecordKind, Traits};

impl<'a> Machine<'a> {
    /// Whether it surely holds no function, module or type.
    fn is_plain(&self, value: Value<'a>) -> bool {
        let mut is_plain = true;
        let is_whole = self.visit_parts([value], |part| {
            is_plain &= match part {
                Value::Lazy(var) => holds_only_plain_values(var.ty, var.provenance.sealed),
                Value::Record(record) => record.kind == RecordKind::Record && record.rest.is_none(),
                _ => !part.is_function() && part.as_type().is_none(),
            }
        });
        is_plain && is_whole
    }

    /// The traits that the one value of a `Singleton` or an `Exactly` gives that type.
    pub(crate) fn traits_of_only_member(&self, form: Form<'a>, only: Value<'a>) -> Traits {
        match (form, only) {
            (Form::Exactly(_), _) if only.is_function() => Traits::FUNC,
            (Form::Exactly(_), _) => Traits::empty(),
            (_, Value::Type(_)) => Traits::TWINS,
            _ if self.is_plain(only) => Traits::empty(),
            _ => Traits::TWINS | Traits::COMPARES,
        }
    }

    /// Any member of the singleton of `only`, with its outermost constructor known.
    pub(crate) fn twin_of(&mut self, only: Value<'a>, provenance: Provenance) -> Step<'a> {
        let bare = Provenance {
            varies: provenance.varies || self.may_hold_choices([only]),
            ..provenance.sealed_if(false)
        };
        let twin = move |m: &mut Self, part| m.generate(m.new_type(Form::Singleton(part)), bare);
        self.force(only).then(self, move |m, seen| match seen {
            Value::Cons((a, b)) => m.map(m.slice(&[*a, *b]), twin, |m, parts| {
                Step::Done(Value::Cons(m.alloc((parts[0], parts[1]))))
            }),
            Value::Pair((a, b)) => m.map(m.slice(&[*a, *b]), twin, |m, parts| {
                Step::Done(Value::Pair(m.alloc((parts[0], parts[1]))))
            }),
            Value::Variant(tag, payload) => twin(m, *payload).then(m, move |m, payload| {
                Step::Done(Value::Variant(tag, m.alloc(payload)))
            }),
            Value::Record(record) if record.kind == RecordKind::Record => m.map(
                record.fields,
                move |m, field| twin(m, field.1),
                move |m, values| {
                    let rest = record
                        .rest
                        .map(|rest| m.bare_var(rest.ty, bare, Source::Fresh));
                    Step::Done(Value::Record(m.alloc(Record {
                        fields: m.labelled(record.fields, values),
                        rest,
                        ..*record
                    })))
                },
            ),
            // Wrapping makes a type of data that stands for this one, unless `only` was not known to
            // be a type then.
            Value::Type(ty)
                if provenance.sealed && only.as_type().is_some() || !may_be_written_as_data(ty) =>
            {
                m.type_equivalent_to(ty)
            }
            Value::Type(ty) => m.either(
                |m| m.type_equivalent_to(ty),
                |m| m.generate(m.new_type(Form::Complement(m.head_type(Head::TYPE))), bare),
            ),
            _ if m.is_plain(seen) => Step::Done(seen),
            // The first case is among those of the second. It is what a counterexample can show.
            _ => m.either(
                |_| Step::Done(seen),
                |m| {
                    m.generate(
                        Head::of_value(seen)
                            .map_or_else(|| m.base(Base::Top), |head| m.head_type(head)),
                        bare,
                    )
                },
            ),
        })
    }

    /// Any type with the same members as `ty`.
    pub(crate) fn type_equivalent_to(&mut self, ty: Ty<'a>) -> Step<'a> {
        self.state.path.blurs_identity = true;
        if self.acts_as_its_equivalents(ty) {
            return Step::of_type(ty);
        }
        self.either(
            |_| Step::of_type(ty),
            |m| Step::of_type(m.new_type(Form::Equivalent(ty))),
        )
    }

    /// Whether only `==` can tell `ty` from another type with the same members. That one may hide
    /// fields where `ty` says nothing of them, show those that `ty` hides, and have a predicate.
    fn acts_as_its_equivalents(&self, ty: Ty<'a>) -> bool {
        matches!(ty.form, Form::Equivalent(_))
            || !(ty.has(Traits::OPEN)
                || self.may_notice_wrapping(ty)
                || self.program_has(Features::ASKS_SETS))
    }

    /// Wraps a member of `ty` in a type of which only the members are known.
    pub(crate) fn wrap_in_some_way(
        &mut self,
        value: Value<'a>,
        ty: Ty<'a>,
        trust: Trust,
    ) -> Step<'a> {
        if !self.relies_on(trust) {
            return self.cut_at("a type of which only the members are known");
        }
        self.generate(
            ty,
            Provenance {
                varies: self.may_hold_choices([value]),
                ..Provenance::COMPUTED
            },
        )
    }

    /// The result of wrapping, if `value` is known to stand for a type and `ty` makes it one.
    pub(crate) fn wrap_as_known_type(&mut self, value: Value<'a>, ty: Ty<'a>) -> Option<Step<'a>> {
        let only = known_type(value)?;
        let makes_types = matches!(
            ty.unrefined().form,
            Form::Singleton(Value::Type(_)) | Form::Base(Base::Type { lenient: true })
        );
        makes_types.then(|| self.type_equivalent_to(only))
    }

    /// Whether `a` was made up as a twin of `b` that `==` cannot tell from it. Wrapping keeps
    /// identity, so that is any twin with no type in it.
    pub(crate) fn is_equal_twin(&mut self, a: Value<'a>, b: Value<'a>) -> bool {
        let Value::Lazy(var) = a else { return false };
        let Form::Singleton(only) = var.ty.form else {
            return false;
        };
        let may_hold_types = Traits::TYPE | Traits::OPEN | Traits::VARIABLE | Traits::FLOAT;
        let mut holds_no_type = true;
        let is_whole = only.is_function()
            || self.visit_parts([only], |part| {
                holds_no_type &= match part {
                    Value::Lazy(var) => {
                        !var.ty.has(may_hold_types | Traits::TWINS) && var.provenance.sealed
                    }
                    Value::Record(record) => record.rest.is_none(),
                    _ => part.as_type().is_none(),
                }
            });
        only.is(b) && is_whole && holds_no_type && !self.may_be_two(only, true)
    }
}

/// Whether each member is first-order data. A record that is not sealed may have any further fields.
pub(crate) fn holds_only_plain_values(ty: Ty, sealed: bool) -> bool {
    !ty.has(Traits::NOT_PLAIN) && (sealed || !ty.has(Traits::RECORD))
}

/// The type that a value stands for, if it was made up as a member of that type's singleton.
pub(crate) fn known_type(value: Value) -> Option<Ty> {
    let Value::Lazy(var) = value else { return None };
    let Form::Singleton(only) = var.ty.form else {
        return None;
    };
    only.as_type()
}

/// Whether some data may stand for a type with the same members, as `(int, 0)` does.
fn may_be_written_as_data(ty: Ty) -> bool {
    match ty.form {
        Form::Base(base) => matches!(base, Base::Unit | Base::Bottom),
        Form::Arrow(..) | Form::Array(_) => false,
        _ => true,
    }
}
