//! Symbolic values.

use super::{Form, List, SymbolicVar, Ty};
use confute_core::{ExprId, Lambda, RecGroup, RecordKind, StatementId, Symbol};
use confute_solver::{Sort, Term};
use std::cell::Cell;

#[derive(Clone, Copy)]
pub enum Value<'a> {
    Unit,
    Bool(bool),
    Int(i64),
    /// Any string, a large integer, or an integer or boolean that depends on the inputs.
    Term(Sort, Term),
    Float(f64),
    /// A float of which nothing is known.
    SomeFloat(u32),
    Nil,
    Cons(&'a (Value<'a>, Value<'a>)),
    Pair(&'a (Value<'a>, Value<'a>)),
    Variant(Symbol, &'a Value<'a>),
    Record(&'a Record<'a>),
    Dict(&'a Dict<'a>),
    Array(&'a Array<'a>),
    Closure(&'a Closure<'a>),
    /// A function of a local `let rec`, built on use so that no value is cyclic.
    Member(&'a Group<'a>, u32),
    /// A `mu` that waits for more arguments.
    MuFunction(&'a Mu<'a>),
    Wrapped(&'a Wrapped<'a>),
    /// A made-up function. The variable's constraints hold its arrows and its calls.
    Generated(&'a SymbolicVar<'a>),
    Type(Ty<'a>),
    /// A value that the path may not have looked at yet.
    Lazy(&'a SymbolicVar<'a>),
}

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

#[derive(Clone, Copy, Default)]
pub struct Env<'a> {
    pub locals: List<'a, Value<'a>>,
    pub captures: &'a [Value<'a>],
}

#[derive(Clone, Copy)]
pub struct Record<'a> {
    pub kind: RecordKind,
    pub fields: &'a [(Symbol, Value<'a>)],
    /// Present if it may have more fields. The variable's constraints list those that the path has asked
    /// about.
    pub rest: Option<&'a SymbolicVar<'a>>,
    pub identity: Identity,
}

/// What is known of which module a record is. Wrapping keeps it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Identity {
    /// It is no module, or may be any.
    Unknown,
    /// The program made it, so it differs from all others that the program made.
    Made(u32),
    /// It was given, and may be the same as another that was.
    Input(u32),
}

impl<'a> Record<'a> {
    pub fn get(&self, label: Symbol) -> Option<Value<'a>> {
        self.fields
            .iter()
            .find(|field| field.0 == label)
            .map(|field| field.1)
    }
}

#[derive(Clone, Copy)]
pub enum Dict<'a> {
    Empty,
    /// The variable's constraints list the keys that the path has asked about.
    Generated(&'a SymbolicVar<'a>),
    /// Binds the key, or with `None` removes it.
    Changed(&'a Dict<'a>, Term, Option<Value<'a>>),
}

#[derive(Clone, Copy)]
pub struct Array<'a> {
    pub length: Value<'a>,
    pub items: Items<'a>,
}

#[derive(Clone, Copy)]
pub enum Items<'a> {
    Listed(&'a [Value<'a>]),
    Repeated(Value<'a>),
    /// The variable's constraints hold the item types, and the items that the path has read.
    Generated(&'a SymbolicVar<'a>),
    Changed(&'a Array<'a>, Value<'a>, Value<'a>),
    /// Each item is wrapped as it is read.
    Wrapped(&'a Array<'a>, Ty<'a>, Trust),
}

#[derive(Clone, Copy)]
pub struct Closure<'a> {
    pub site: ExprId,
    pub lambda: &'a Lambda,
    pub captures: &'a [Value<'a>],
    /// The arguments that have arrived.
    pub given: &'a [Value<'a>],
}

impl Closure<'_> {
    pub fn missing(&self) -> usize {
        self.lambda.params.len() - self.given.len()
    }
}

pub struct Group<'a> {
    pub site: ExprId,
    pub code: &'a RecGroup,
    pub captures: &'a [Value<'a>],
    pub trust: Trust,
    pub built: &'a [Built<'a>],
}

/// A member of a group, once it has been used.
#[derive(Default)]
pub struct Built<'a> {
    pub closure: Cell<Option<Value<'a>>>,
    /// Kept only if it is the same on every path.
    pub sealed: Cell<Option<Value<'a>>>,
}

#[derive(Clone, Copy)]
pub struct Mu<'a> {
    pub site: ExprId,
    pub body: ExprId,
    pub params: u32,
    pub captures: &'a [Value<'a>],
    pub given: &'a [Value<'a>],
}

/// A function behind the contract of one arrow, or of an intersection of arrows.
#[non_exhaustive]
pub struct Wrapped<'a> {
    pub inner: Value<'a>,
    pub arrows: &'a [Ty<'a>],
    pub trust: Trust,
}

/// Why a value is believed to be in the type that wraps it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trust {
    /// This search checks it, on another path.
    Checked,
    /// It follows from the proof of a statement.
    Statement(StatementId),
    /// It is a member of the local `let rec` here, which this search checks by induction.
    Local(ExprId),
    /// It is not: the function was given something that its proof did not allow for.
    Void,
}
