//! Values and types for a debugger. Code is shown by its place, so the output is finite.

use super::{Form, Type, Value};
use std::fmt::{Debug, Formatter, Result};

impl Debug for Value<'_> {
    fn fmt(&self, out: &mut Formatter) -> Result {
        match self {
            Value::Unit => write!(out, "()"),
            Value::Bool(truth) => write!(out, "{truth}"),
            Value::Int(n) => write!(out, "{n}"),
            Value::Term(sort, term) => write!(out, "<{sort:?} {term:?}>"),
            Value::Float(number) => write!(out, "{number:?}"),
            Value::SomeFloat(rank) => write!(out, "<float {rank:?}>"),
            Value::Nil => write!(out, "[]"),
            Value::Cons((head, tail)) => write!(out, "({head:?} :: {tail:?})"),
            Value::Pair(parts) => write!(out, "{parts:?}"),
            Value::Variant(tag, payload) => write!(out, "({tag:?} {payload:?})"),
            Value::Record(record) => write!(out, "{:?} {:?}", record.kind, record.fields),
            Value::Dict(_) => write!(out, "<dict>"),
            Value::Array(array) => write!(out, "<array of {:?}>", array.length),
            Value::Closure(closure) => {
                write!(out, "<closure {:?} {:?}>", closure.site, closure.given)
            }
            Value::Member(group, index) => write!(out, "<member {index} of {:?}>", group.site),
            Value::MuFunction(mu) => write!(out, "<mu {:?} {:?}>", mu.site, mu.given),
            Value::Wrapped(wrapped) => write!(out, "({:?} : {:?})", wrapped.inner, wrapped.arrows),
            Value::Generated(var) => write!(out, "<function {}>", var.id),
            Value::Type(ty) => ty.fmt(out),
            Value::Lazy(var) => write!(out, "?{}", var.id),
        }
    }
}

impl Debug for Type<'_> {
    fn fmt(&self, out: &mut Formatter) -> Result {
        let former = match self.form {
            Form::Base(base) => return base.fmt(out),
            Form::Singleton(only) => return write!(out, "singleton {only:?}"),
            Form::Exactly(only) => return write!(out, "exactly {only:?}"),
            Form::Variable(id, _) => return write!(out, "'{id}"),
            Form::Kind(kinds) => return kinds.fmt(out),
            Form::Computed(set) => return set.fmt(out),
            Form::Mu(_) | Form::AnyInstance(_) | Form::Sig(..) => {
                return write!(out, "<type {:?}>", self.site);
            }
            Form::List(_) => "list",
            Form::Cons(..) => "cons",
            Form::Array(_) => "array",
            Form::Pair(..) => "pair",
            Form::Record(..) => "record",
            Form::Variant(_) => "variant",
            Form::Arrow(..) => "arrow",
            Form::Refine(..) => "refine",
            Form::Union(..) => "union",
            Form::Intersection(..) => "intersection",
            Form::Complement(_) => "complement",
            Form::Field(..) => "field",
            Form::Equivalent(_) => "equivalent",
        };
        let mut parts = out.debug_tuple(former);
        self.form.for_each_part(|part| {
            parts.field(part);
        });
        parts.finish()
    }
}
