//! Records and modules.

use crate::data::{Head, Record, Value};
use crate::machine::{Machine, Step};
use confute_core::{Base, RecordKind, Symbol};

impl<'a> Machine<'a> {
    pub(crate) fn project(&mut self, record: Value<'a>, label: Symbol) -> Step<'a> {
        self.inspect(record, Head::Record(RecordKind::Record))
            .then(self, |m, seen| {
                m.inspect(seen, Head::Record(RecordKind::Module))
            })
            .then(self, move |m, seen| match seen {
                Value::Record(record) => m.find_field(record, label, |m, found| {
                    found.map_or_else(|| m.fail(), Step::Done)
                }),
                _ => m.fail(),
            })
    }

    /// Goes on with the field, or with `None` on the paths on which the record lacks it.
    #[inline]
    pub(crate) fn find_field(
        &mut self,
        record: &'a Record<'a>,
        label: Symbol,
        next: impl Fn(&mut Self, Option<Value<'a>>) -> Step<'a> + Copy + 'a,
    ) -> Step<'a> {
        self.charge(record.fields.len() as u64 / 16);
        match record.get(label) {
            None if record.rest.is_some() => self
                .ask_for_field(record, label)
                .then(self, move |m, found| next(m, unboxed(found))),
            found => next(self, found),
        }
    }

    fn ask_for_field(&mut self, record: &'a Record<'a>, label: Symbol) -> Step<'a> {
        let (Some(rest), key) = (record.rest, Value::Int(label.0.into())) else {
            return Step::Done(Value::Nil);
        };
        if let Some((_, found)) = self
            .constraints(rest)
            .entries
            .iter()
            .find(|entry| entry.0.is(key))
        {
            return Step::Done(self.list_of(found.as_slice()));
        }
        self.fork(2, |m, index| {
            let found =
                (index == 1).then(|| Value::Lazy(m.new_var(m.base(Base::Top), rest.provenance)));
            m.update_constraints(rest, |constraints, arena| {
                constraints.entries.push((key, found), arena)
            });
            Step::Done(m.list_of(found.as_slice()))
        })
    }

    /// The declared fields, and those that the path has found beside them.
    pub fn known_fields(&mut self, record: &'a Record<'a>) -> Vec<(Symbol, Value<'a>)> {
        let mut fields = record.fields.to_vec();
        for entry in record
            .rest
            .map(|rest| self.constraints(rest).entries.iter())
            .into_iter()
            .flatten()
        {
            if let (Value::Int(label), Some(field)) = entry
                && record.get(Symbol(label as u32)).is_none()
            {
                fields.push((Symbol(label as u32), field));
            }
        }
        fields
    }

    pub(crate) fn update(
        &mut self,
        record: Value<'a>,
        changes: &'a [(Symbol, Value<'a>)],
    ) -> Step<'a> {
        self.expect(record, Head::Record(RecordKind::Record))
            .then(self, move |m, seen| {
                let Value::Record(record) = seen else {
                    return m.fail();
                };
                m.each(changes, move |m, change| m.project(seen, change.0))
                    .then(m, move |m, _| {
                        let mut fields = record.fields.to_vec();
                        for change in changes {
                            match fields.iter_mut().find(|field| field.0 == change.0) {
                                Some(field) => *field = *change,
                                None => fields.push(*change),
                            }
                        }
                        Step::Done(Value::Record(m.alloc(Record {
                            fields: m.slice(&fields),
                            ..*record
                        })))
                    })
            })
    }
}

/// A step gives an optional value as a list of at most one.
pub(crate) fn unboxed(found: Value) -> Option<Value> {
    if let Value::Cons(parts) = found {
        Some(parts.0)
    } else {
        None
    }
}
