//! Built-in names, and the primitives of the prelude.

use confute_core::{Base, Expr, ExprId, Op, Prim, TypeExpr};

/// Names that every dialect has, and that a program may shadow.
pub(crate) const BUILT_IN_NAMES: [&str; 17] = [
    "int",
    "bool",
    "unit",
    "string",
    "top",
    "bottom",
    "func",
    "dict",
    "list",
    "array",
    "singleton",
    "singletype",
    "field",
    "input",
    "pick",
    "abstract",
    "error",
];

#[derive(Clone, Copy, Debug)]
pub(crate) enum Primitive {
    Base(Base),
    List,
    Array,
    Singleton,
    Field,
    Input,
    Pick,
    Abstract,
    Error,
    Op(Op),
    /// With its number of operands.
    Prim(Prim, usize),
}

impl Primitive {
    pub const NOT: Primitive = Primitive::Op(Op::Not);

    pub fn named(name: &str) -> Option<Primitive> {
        Some(match name {
            "int" => Primitive::Base(Base::Int),
            "bool" => Primitive::Base(Base::Bool),
            "unit" => Primitive::Base(Base::Unit),
            "string" => Primitive::Base(Base::String),
            "top" => Primitive::Base(Base::Top),
            "bottom" => Primitive::Base(Base::Bottom),
            "func" => Primitive::Base(Base::Func),
            "dict" => Primitive::Base(Base::Dict),
            "list" => Primitive::List,
            "array" => Primitive::Array,
            "singleton" | "singletype" => Primitive::Singleton,
            "field" => Primitive::Field,
            "input" => Primitive::Input,
            "pick" => Primitive::Pick,
            "abstract" => Primitive::Abstract,
            "error" => Primitive::Error,
            _ => return None,
        })
    }

    pub fn arity(self) -> usize {
        match self {
            Primitive::Base(_) | Primitive::Input | Primitive::Abstract => 0,
            Primitive::List
            | Primitive::Array
            | Primitive::Singleton
            | Primitive::Pick
            | Primitive::Error => 1,
            Primitive::Field => 2,
            Primitive::Op(op) => op.signature().0.len(),
            Primitive::Prim(_, arity) => arity,
        }
    }

    /// Whether its name alone gives the same value each time.
    pub fn is_constant(self) -> bool {
        !matches!(self, Primitive::Input | Primitive::Abstract)
    }

    pub fn takes_type(self, operand: usize) -> bool {
        use Prim::{TypeApply, TypeDomain, TypeFirst, TypeInvert, TypeSecond};
        match self {
            Primitive::List | Primitive::Array | Primitive::Pick => true,
            Primitive::Field => operand == 1,
            Primitive::Prim(prim, _) => matches!(
                prim,
                TypeDomain | TypeApply | TypeInvert | TypeFirst | TypeSecond
            ),
            _ => false,
        }
    }

    pub fn applied_to(self, operands: Box<[ExprId]>) -> Expr {
        match self {
            Primitive::Base(base) => Expr::Type(TypeExpr::Base(base)),
            Primitive::List => Expr::Type(TypeExpr::List(operands[0])),
            Primitive::Array => Expr::Type(TypeExpr::Array(operands[0])),
            Primitive::Singleton => Expr::Type(TypeExpr::Singleton(operands[0])),
            Primitive::Field => Expr::Type(TypeExpr::Field {
                key: operands[0],
                value: operands[1],
            }),
            Primitive::Input => Expr::Input,
            Primitive::Pick => Expr::Pick(operands[0]),
            Primitive::Abstract => Expr::Abstract,
            Primitive::Error => Expr::Error(operands[0]),
            Primitive::Op(op) => Expr::Op(op, operands),
            Primitive::Prim(prim, _) => Expr::Prim(prim, operands),
        }
    }
}
