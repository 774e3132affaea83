//! `==`.

use crate::machine::{Machine, Run};
use crate::value::{Shape, Type, TypeKind, Value};
use confute_core::{Equality, Fault, RecordKind};

impl Machine<'_> {
    pub(super) fn equal(&mut self, rule: Equality, left: &Value, right: &Value) -> Run<bool> {
        let is_data = matches!(rule, Equality::Data | Equality::DataOrIdentical);
        let accepted = match (left, right) {
            _ if is_data || rule == Equality::Anything => true,
            (Value::Bool(_), Value::Bool(_)) => true,
            (Value::Token { .. }, Value::Token { .. }) => rule == Equality::IntsBoolsAbstract,
            _ => left.is_int() && right.is_int(),
        };
        if !accepted {
            return self.incomparable(left, right);
        }
        let (mut pending, mut next) = (Vec::new(), Some((left, right)));
        while let Some((a, b)) = next.take().or_else(|| pending.pop()) {
            self.spend(1 + a.words())?;
            let equal = match (a, b) {
                (Value::Float(x), Value::Float(y)) => x == y,
                (Value::Data(x), Value::Data(y))
                    if rule == Equality::DataOrIdentical && x.is(y) =>
                {
                    true
                }
                (Value::Function(f), Value::Function(g))
                    if rule == Equality::DataOrIdentical && f.identity == g.identity =>
                {
                    true
                }
                (Value::Function(_), Value::Function(_)) if is_data => {
                    return self.incomparable(a, b);
                }
                (Value::Function(f), Value::Function(g)) => f.identity == g.identity,
                (Value::Type(s), Value::Type(t)) => identical_types(s, t),
                (Value::Data(x), Value::Data(y)) => match (&x.shape, &y.shape) {
                    (Shape::Record(m), Shape::Record(n)) if m.kind == RecordKind::Module => {
                        m.identity == n.identity
                    }
                    (x, y) => x
                        .zip(y)
                        .map(|parts| pending.extend(parts.into_iter().rev()))
                        .is_some(),
                },
                _ => a.is(b),
            };
            if !equal {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn incomparable(&self, a: &Value, b: &Value) -> Run<bool> {
        self.fail(Fault::Incomparable(self.snapshot(a), self.snapshot(b)))
    }
}

/// There is one `int`, and one type for each variable. Every other evaluation of a type makes a new
/// one.
fn identical_types(a: &Type, b: &Type) -> bool {
    match (&a.kind, &b.kind) {
        (TypeKind::Base(x), TypeKind::Base(y)) => x == y,
        (TypeKind::Variable(x), TypeKind::Variable(y)) => x == y,
        _ => a.is(b),
    }
}
