//! Taking values apart.

use super::{Form, Identity, Kinds, Record, Source, Ty, Value};
use confute_solver::{Sort, Term};

impl<'a> Value<'a> {
    pub fn as_type(self) -> Option<Ty<'a>> {
        if let Value::Type(ty) = self {
            Some(ty)
        } else {
            None
        }
    }

    pub fn as_term(self) -> Option<Term> {
        if let Value::Term(_, term) = self {
            Some(term)
        } else {
            None
        }
    }

    pub fn sort(self) -> Option<Sort> {
        match self {
            Value::Bool(_) => Some(Sort::Bool),
            Value::Int(_) => Some(Sort::Int),
            Value::Term(sort, _) => Some(sort),
            _ => None,
        }
    }

    pub fn is_function(self) -> bool {
        use Value::*;
        matches!(
            self,
            Closure(_) | Member(..) | MuFunction(_) | Wrapped(_) | Generated(_)
        )
    }

    /// Tells apart the functions, modules and types that were made up as inputs.
    pub fn input_id(self) -> Option<u32> {
        match self {
            Value::Generated(var) if !var.provenance.computed => Some(var.id),
            Value::Type(ty) if let Form::Variable(id, None) = ty.form => Some(id),
            Value::Record(Record {
                identity: Identity::Input(id),
                ..
            }) => Some(*id),
            _ => None,
        }
    }

    /// Whether both are one object. If not, they may still be equal.
    pub fn is(self, other: Self) -> bool {
        use Value::*;
        use std::ptr::eq;
        match (self, other) {
            (Unit, Unit) | (Nil, Nil) => true,
            (Bool(a), Bool(b)) => a == b,
            (Int(a), Int(b)) => a == b,
            (Term(_, a), Term(_, b)) => a == b,
            (Float(a), Float(b)) => a.to_bits() == b.to_bits(),
            (SomeFloat(a), SomeFloat(b)) => a == b,
            (Cons(a), Cons(b)) | (Pair(a), Pair(b)) => eq(a, b),
            (Variant(s, a), Variant(t, b)) => s == t && eq(a, b),
            (Record(a), Record(b)) => eq(a, b),
            (Dict(a), Dict(b)) => eq(a, b),
            (Array(a), Array(b)) => eq(a, b),
            (Closure(a), Closure(b)) => eq(a, b),
            (Member(a, i), Member(b, j)) => eq(a, b) && i == j,
            (MuFunction(a), MuFunction(b)) => eq(a, b),
            (Wrapped(a), Wrapped(b)) => eq(a, b),
            (Generated(a), Generated(b)) | (Lazy(a), Lazy(b)) => a.id == b.id,
            (Type(a), Type(b)) => eq(a, b),
            _ => false,
        }
    }
}

impl Kinds {
    /// Those that it may have on any path.
    pub fn of_value(value: Value) -> Kinds {
        match value {
            Value::Unit => Kinds::UNIT,
            Value::Bool(_) | Value::Term(Sort::Bool, _) => Kinds::BOOL,
            Value::Int(_) | Value::Term(Sort::Int, _) => Kinds::INT,
            Value::Term(Sort::String, _) => Kinds::STRING,
            Value::Float(_) | Value::SomeFloat(_) => Kinds::FLOAT,
            Value::Nil | Value::Cons(_) => Kinds::LIST,
            Value::Pair(_) => Kinds::PAIR,
            Value::Variant(..) => Kinds::VARIANT,
            Value::Record(record) => Kinds::of_record(record.kind),
            Value::Dict(_) => Kinds::DICT,
            Value::Array(_) => Kinds::ARRAY,
            Value::Type(_) => Kinds::TYPE,
            Value::Lazy(var) if matches!(var.source, Source::Fresh) => var.ty.kinds(),
            Value::Lazy(_) => Kinds::all(),
            _ => Kinds::FUNCTION,
        }
    }
}
