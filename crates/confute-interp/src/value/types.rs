//! Types, as values.

use super::{Env, Identity, Memo, Shape, Shared, Value};
use confute_core::{Base, Determinism, ExprId, Symbol};
use confute_sets::{Kind, Set};
use std::sync::Arc;

pub type Type = Shared<TypeNode>;

pub struct TypeNode {
    pub kind: TypeKind,
    /// The `Expr::Type` or `Expr::Abstract` that made it.
    pub site: Option<ExprId>,
    /// Whether wrapping in this type may change a value.
    pub wraps: bool,
}

pub enum TypeKind {
    Base(Base),
    Singleton(Value),
    List(Type),
    Array(Type),
    /// The lists with a head from the first type and a tail from the second.
    Cons(Type, Type),
    Pair(Type, Family),
    Record(Vec<(Symbol, Type)>),
    /// The types of the members are at the site, and are evaluated in this frame.
    Sig(Env),
    Variant(Vec<(Symbol, Type)>),
    Arrow(Arrow),
    Refine {
        base: Type,
        predicate: Value,
    },
    Union(Type, Type),
    Intersection(Type, Type),
    Complement(Type),
    /// The body is at the site. If it has parameters, `env` has its locals already.
    Mu {
        env: Env,
        unfolded: Memo,
    },
    Field(Arc<str>, Type),
    Abstract(Identity),
    /// An index into the witness's types.
    Variable(usize),
    /// What a function of the `Type` module gave. It unfolds one level at a time, which takes the
    /// next two forms too.
    Computed(Set, Memo),
    Kind(Kind),
    Module(Vec<(Symbol, Type)>),
}

pub struct Arrow {
    pub domain: Type,
    pub codomain: Family,
    pub determinism: Determinism,
}

pub enum Family {
    Fixed(Type),
    /// A function from the wrapped value to a type.
    Dependent(Value),
}

impl Family {
    fn wraps(&self) -> bool {
        match self {
            Family::Fixed(ty) => ty.wraps,
            Family::Dependent(_) => true,
        }
    }
}

impl TypeKind {
    pub fn at(self, site: Option<ExprId>) -> Type {
        use TypeKind::*;
        let wraps = match &self {
            Base(base) => *base == confute_core::Base::Type { lenient: true },
            Singleton(only) => matches!(only, Value::Type(_)),
            Complement(_) | Abstract(_) | Variable(_) | Kind(_) => false,
            Record(_) | Module(_) | Sig(_) | Arrow(_) | Mu { .. } | Computed(..) => true,
            List(part) | Array(part) | Field(_, part) | Refine { base: part, .. } => part.wraps,
            Cons(a, b) | Union(a, b) | Intersection(a, b) => a.wraps || b.wraps,
            Pair(first, second) => first.wraps || second.wraps(),
            Variant(cases) => cases.iter().any(|case| case.1.wraps),
        };
        let bytes = match &self {
            Record(parts) | Module(parts) | Variant(parts) => size_of_val(&parts[..]),
            _ => 0,
        };
        Shared::holding(
            TypeNode {
                kind: self,
                site,
                wraps,
            },
            bytes,
        )
    }

    /// A type that no expression spells out.
    pub fn unwritten(self) -> Type {
        self.at(None)
    }
}

impl TypeNode {
    pub fn arrow(&self) -> Option<&Arrow> {
        match &self.kind {
            TypeKind::Arrow(arrow) => Some(arrow),
            _ => None,
        }
    }

    pub fn only_member(&self) -> Option<&Value> {
        match &self.kind {
            TypeKind::Singleton(only) => Some(only),
            _ => None,
        }
    }

    /// Whether the outermost constructors show that the value is no member.
    pub fn rules_out(&self, value: &Value) -> bool {
        match (&self.kind, value.shape()) {
            (TypeKind::Variant(cases), Some(Shape::Variant(tag, _))) => {
                part_named(cases, *tag).is_none()
            }
            _ => self
                .member_kind()
                .is_some_and(|kind| value.kind() != Some(kind)),
        }
    }
}

/// The type of `label` among the fields of a record type, or the cases of a variant type.
pub fn part_named(parts: &[(Symbol, Type)], label: Symbol) -> Option<&Type> {
    parts
        .iter()
        .find(|part| part.0 == label)
        .map(|part| &part.1)
}

impl Value {
    /// The kind that `confute-sets` gives this value.
    pub fn kind(&self) -> Option<Kind> {
        Some(match self {
            Value::Unit => Kind::Unit,
            Value::Bool(_) => Kind::Bool,
            Value::Int(_) | Value::BigInt(_) => Kind::Int,
            Value::Float(_) => Kind::Float,
            Value::String(_) => Kind::String,
            Value::Nil => Kind::List,
            Value::Function(_) => Kind::Function,
            Value::Type(_) => Kind::Type,
            Value::Token { .. } => Kind::Token,
            Value::Absent => return None,
            Value::Data(data) => match &data.shape {
                Shape::Pair(..) => Kind::Pair,
                Shape::Cons { .. } => Kind::List,
                Shape::Variant(..) => Kind::Variant,
                Shape::Record(record) if record.kind == confute_core::RecordKind::Module => {
                    Kind::Module
                }
                Shape::Record(_) => Kind::Record,
                Shape::Array(_) => Kind::Array,
                Shape::Dict(_) => Kind::Dict,
            },
        })
    }
}

impl TypeNode {
    /// The kind of all its members, if its outermost constructor tells.
    pub fn member_kind(&self) -> Option<Kind> {
        Some(match &self.kind {
            TypeKind::Base(Base::Int) => Kind::Int,
            TypeKind::Base(Base::Bool) => Kind::Bool,
            TypeKind::Base(Base::Unit) => Kind::Unit,
            TypeKind::Base(Base::String) => Kind::String,
            TypeKind::Base(Base::Float) => Kind::Float,
            TypeKind::Base(Base::Type { lenient: false }) => Kind::Type,
            TypeKind::Base(Base::Func) | TypeKind::Arrow(_) => Kind::Function,
            TypeKind::Base(Base::Dict) | TypeKind::Field(..) => Kind::Dict,
            TypeKind::List(_) | TypeKind::Cons(..) => Kind::List,
            TypeKind::Array(_) => Kind::Array,
            TypeKind::Pair(..) => Kind::Pair,
            TypeKind::Record(_) => Kind::Record,
            TypeKind::Sig(_) | TypeKind::Module(_) => Kind::Module,
            TypeKind::Variant(_) => Kind::Variant,
            TypeKind::Abstract(_) => Kind::Token,
            TypeKind::Kind(kind) => *kind,
            _ => return None,
        })
    }
}
