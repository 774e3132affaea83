//! Run-time values. They are immutable, apart from caches.

mod env;
mod function;
mod sameness;
mod shared;
mod types;

pub use env::*;
pub use function::*;
pub use sameness::*;
pub use shared::*;
pub use types::*;

use confute_core::{ExprId, IBig, RecordKind, Scalar, Symbol};
use dashu_int::ops::BitTest;
use std::cell::RefCell;
use std::sync::Arc;

#[derive(Clone)]
pub enum Value {
    Unit,
    Bool(bool),
    Int(i64),
    /// Outside the range of `Int`.
    BigInt(Shared<IBig>),
    Float(f64),
    String(Shared<Arc<str>>),
    Nil,
    Data(Shared<Data>),
    Function(Shared<Function>),
    Type(Type),
    Token {
        id: u32,
        home: Option<ExprId>,
    },
    /// Fills a slot whose value is not known. A program that reads it is stuck.
    Absent,
}

/// What `==` compares for functions and modules. Wrapping keeps it.
pub type Identity = u64;

/// A value that is computed on first use. While that is under way it holds [`Value::Absent`].
pub type Memo = Shared<RefCell<Option<Value>>>;

pub struct Data {
    pub shape: Shape,
    /// The last list type or `mu` that this was found to be in.
    pub checked: Stamp,
    /// The last list type or `mu` whose wrapping is known to leave this as it is.
    pub wrapped: Stamp,
}

pub enum Shape {
    Pair(Value, Value),
    Cons {
        head: Value,
        tail: Value,
        length: usize,
    },
    Variant(Symbol, Value),
    Record(Box<Record>),
    Array(Vec<Value>),
    /// Sorted by key.
    Dict(Vec<(Arc<str>, Value)>),
}

#[derive(Clone)]
pub struct Record {
    pub kind: RecordKind,
    pub identity: Identity,
    pub fields: Vec<(Symbol, Value)>,
    /// The labels that wrapping took away, for reports.
    pub hidden: Vec<Symbol>,
}

impl Record {
    pub fn get(&self, label: Symbol) -> Option<&Value> {
        self.fields
            .iter()
            .find(|field| field.0 == label)
            .map(|field| &field.1)
    }
}

/// Remembers a type without keeping it alive, as the type may hold the value.
#[derive(Default)]
pub struct Stamp(RefCell<Weak<TypeNode>>);

impl Stamp {
    pub fn shows(&self, ty: &Type) -> bool {
        self.0
            .borrow()
            .upgrade()
            .is_some_and(|stamped| same_type(&stamped, ty))
    }

    pub fn set(&self, ty: &Type) {
        self.0.replace(ty.downgrade());
    }
}

impl From<Scalar> for Value {
    fn from(scalar: Scalar) -> Value {
        match scalar {
            Scalar::Unit => Value::Unit,
            Scalar::Bool(b) => Value::Bool(b),
            Scalar::Float(x) => Value::Float(x),
            Scalar::Int(n) => i64::try_from(&n).map(Value::Int).unwrap_or_else(|_| {
                let bytes = n.bit_len() / 8;
                Value::BigInt(Shared::holding(n, bytes))
            }),
            Scalar::String(text) => {
                let bytes = text.len();
                Value::String(Shared::holding(text, bytes))
            }
        }
    }
}

impl From<Shape> for Value {
    fn from(shape: Shape) -> Value {
        let bytes = match &shape {
            Shape::Record(record) => size_of::<Record>() + size_of_val(&record.fields[..]),
            Shape::Array(items) => size_of_val(&items[..]),
            Shape::Dict(entries) => entries
                .iter()
                .map(|entry| size_of_val(entry) + entry.0.len())
                .sum(),
            _ => 0,
        };
        Value::Data(Shared::holding(
            Data {
                shape,
                checked: Stamp::default(),
                wrapped: Stamp::default(),
            },
            bytes,
        ))
    }
}

impl From<Record> for Value {
    fn from(record: Record) -> Value {
        Shape::Record(Box::new(record)).into()
    }
}

impl Value {
    /// `items` in front of the list `tail`.
    pub fn prepend(items: impl DoubleEndedIterator<Item = Value>, tail: Value) -> Value {
        items.rfold(tail, |tail, head| {
            let length = tail.list_length().unwrap_or(0) + 1;
            Shape::Cons { head, tail, length }.into()
        })
    }

    pub fn list(items: Vec<Value>) -> Value {
        Value::prepend(items.into_iter(), Value::Nil)
    }

    pub fn scalar(&self) -> Option<Scalar> {
        Some(match self {
            Value::Unit => Scalar::Unit,
            Value::Bool(b) => Scalar::Bool(*b),
            Value::Int(n) => Scalar::Int((*n).into()),
            Value::BigInt(n) => Scalar::Int((**n).clone()),
            Value::Float(x) => Scalar::Float(*x),
            Value::String(text) => Scalar::String((**text).clone()),
            _ => return None,
        })
    }

    pub fn is_int(&self) -> bool {
        matches!(self, Value::Int(_) | Value::BigInt(_))
    }

    pub fn shape(&self) -> Option<&Shape> {
        match self {
            Value::Data(data) => Some(&data.shape),
            _ => None,
        }
    }

    pub fn record(&self) -> Option<&Record> {
        match self.shape() {
            Some(Shape::Record(record)) => Some(record),
            _ => None,
        }
    }

    /// `None` unless this is a list.
    pub fn list_length(&self) -> Option<usize> {
        match (self, self.shape()) {
            (Value::Nil, _) => Some(0),
            (_, Some(Shape::Cons { length, .. })) => Some(*length),
            _ => None,
        }
    }

    /// The cells of a list, each with its head and its tail.
    pub fn cells(&self) -> impl Iterator<Item = (&Data, &Value, &Value)> {
        fn cell(list: &Value) -> Option<(&Data, &Value, &Value)> {
            let Value::Data(data) = list else { return None };
            let Shape::Cons { head, tail, .. } = &data.shape else {
                return None;
            };
            Some((data, head, tail))
        }
        std::iter::successors(cell(self), |(_, _, tail)| cell(tail))
    }

    pub fn items(&self) -> impl Iterator<Item = &Value> {
        self.cells().map(|(_, head, _)| head)
    }

    /// Whether both are one allocation, or equal scalars. Floats are compared bit by bit.
    pub fn is(&self, other: &Value) -> bool {
        match (self, other) {
            (Value::Unit, Value::Unit) | (Value::Nil, Value::Nil) => true,
            (Value::Bool(a), Value::Bool(b)) => a == b,
            (Value::Int(a), Value::Int(b)) => a == b,
            (Value::BigInt(a), Value::BigInt(b)) => **a == **b,
            (Value::Float(a), Value::Float(b)) => a.to_bits() == b.to_bits(),
            (Value::String(a), Value::String(b)) => a.is(b) || **a == **b,
            (Value::Data(a), Value::Data(b)) => a.is(b),
            (Value::Function(a), Value::Function(b)) => a.is(b),
            (Value::Type(a), Value::Type(b)) => a.is(b),
            (Value::Token { id: a, .. }, Value::Token { id: b, .. }) => a == b,
            _ => false,
        }
    }

    /// About how many words it takes to read a scalar.
    pub fn words(&self) -> usize {
        match self {
            Value::BigInt(n) => n.bit_len() / 64,
            Value::String(text) => text.len() / 8,
            _ => 0,
        }
    }
}

/// Where `key` is in a dictionary, or else where it would go.
pub fn find_key(entries: &[(Arc<str>, Value)], key: &str) -> Result<usize, usize> {
    entries.binary_search_by(|entry| (*entry.0).cmp(key))
}

impl Shape {
    /// The parts of two values of one shape, side by side, or `None` if the shapes differ.
    pub fn zip<'v>(&'v self, other: &'v Shape) -> Option<Vec<(&'v Value, &'v Value)>> {
        match (self, other) {
            (Shape::Pair(a, b), Shape::Pair(c, d)) => Some(vec![(a, c), (b, d)]),
            (
                Shape::Cons {
                    head: a, tail: b, ..
                },
                Shape::Cons {
                    head: c, tail: d, ..
                },
            ) => Some(vec![(a, c), (b, d)]),
            (Shape::Variant(s, a), Shape::Variant(t, b)) if s == t => Some(vec![(a, b)]),
            (Shape::Record(a), Shape::Record(b))
                if a.kind == b.kind && a.fields.len() == b.fields.len() =>
            {
                a.fields
                    .iter()
                    .map(|(label, value)| Some((value, b.get(*label)?)))
                    .collect()
            }
            (Shape::Array(a), Shape::Array(b)) if a.len() == b.len() => {
                Some(a.iter().zip(b).collect())
            }
            (Shape::Dict(a), Shape::Dict(b)) if a.len() == b.len() => a
                .iter()
                .zip(b)
                .map(|(a, b)| (a.0 == b.0).then_some((&a.1, &b.1)))
                .collect(),
            _ => None,
        }
    }
}
