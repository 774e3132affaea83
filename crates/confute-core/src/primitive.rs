//! Scalars and the built-in operations.

use crate::IBig;
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq)]
pub enum Scalar {
    Unit,
    Bool(bool),
    Int(IBig),
    String(Arc<str>),
    Float(f64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ScalarKind {
    Unit,
    Bool,
    Int,
    String,
    Float,
}

impl Scalar {
    pub fn kind(&self) -> ScalarKind {
        match self {
            Scalar::Unit => ScalarKind::Unit,
            Scalar::Bool(_) => ScalarKind::Bool,
            Scalar::Int(_) => ScalarKind::Int,
            Scalar::String(_) => ScalarKind::String,
            Scalar::Float(_) => ScalarKind::Float,
        }
    }
}

/// An operation on scalars. It fails on an operand of another kind than its signature gives.
#[derive(Clone, Copy, Debug)]
pub enum Op {
    Add,
    Sub,
    Mul,
    /// Truncates toward zero, and fails on zero.
    Div,
    /// Takes the sign of the dividend, and fails on zero.
    Rem,
    Neg,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Not,
    Concat,
    /// In Unicode scalar values.
    StringLength,
    StringOfInt,
    /// `sub s start length`, which fails unless that range lies in `s`.
    Substring,
    /// `contains s part`.
    Contains,
    BitAnd,
    BitOr,
    BitXor,
    /// Fails on a negative count.
    ShiftLeft,
    /// Rounds down, and fails on a negative count.
    ShiftRight,
    Native(&'static Native),
}

/// A deterministic operation that a front end brings. It never fails.
#[derive(Debug)]
pub struct Native {
    pub name: &'static str,
    pub params: &'static [ScalarKind],
    pub result: ScalarKind,
    /// Gives `None` if Confute cannot represent the result, or cannot afford to compute it.
    pub apply: fn(&[Scalar]) -> Option<Scalar>,
    pub in_proofs: InProofs,
}

/// What the symbolic engine takes as the result of a [`Native`]. Concrete runs always call `apply`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InProofs {
    /// Any value of its kind, unless the operands are constants.
    Unknown,
    /// The first operand, always. It lets a front end tell proofs from concrete runs.
    FirstOperand,
    /// The first operand, unless all operands are constants.
    FirstOperandUnlessConstant,
    /// The integer that has the same lowest 32 bits as the operand, in two's complement.
    Signed32,
    /// IEEE 754's `<` on two floats.
    FloatLess,
    /// IEEE 754's `==` on two floats.
    FloatEqual,
    /// The float with the other sign.
    FloatNegation,
    /// A number that is monotone in each operand, as long as no operand changes its class: NaN, an
    /// infinity, a zero, finite and negative, or finite and positive. Whether the result is NaN
    /// depends only on those classes.
    Monotone,
    /// A sum or difference of floats. It is [`InProofs::Monotone`], and it is either zero or at
    /// least 2^-54 times the size of the larger operand.
    FloatSum,
}

impl Op {
    /// The kinds of the operands, and of the result.
    pub fn signature(self) -> (&'static [ScalarKind], ScalarKind) {
        use ScalarKind::{Bool, Int, String};
        match self {
            Op::Add | Op::Sub | Op::Mul | Op::Div | Op::Rem => (&[Int, Int], Int),
            Op::BitAnd | Op::BitOr | Op::BitXor | Op::ShiftLeft | Op::ShiftRight => {
                (&[Int, Int], Int)
            }
            Op::Neg => (&[Int], Int),
            Op::Less | Op::LessOrEqual | Op::Greater | Op::GreaterOrEqual => (&[Int, Int], Bool),
            Op::Not => (&[Bool], Bool),
            Op::Concat => (&[String, String], String),
            Op::StringLength => (&[String], Int),
            Op::StringOfInt => (&[Int], String),
            Op::Substring => (&[String, Int, Int], String),
            Op::Contains => (&[String, String], Bool),
            Op::Native(native) => (native.params, native.result),
        }
    }
}

/// An operation on values of any kind. Operands are in the order of the prelude's functions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prim {
    Equal(Equality),
    ListLength,
    DictEmpty,
    DictHas,
    DictGet,
    DictSet,
    DictRemove,
    /// In ascending order.
    DictKeys,
    ArrayLength,
    ArrayGet,
    ArraySet,
    /// Fails on a negative length.
    ArrayMake,
    ArrayOfList,
    /// This and the rest take types, and fail on one with a predicate or a dependency.
    Subtype,
    TypeDomain,
    TypeApply,
    TypeInvert,
    TypeFirst,
    TypeSecond,
}

impl Prim {
    pub fn takes_types(self) -> bool {
        matches!(
            self,
            Prim::Subtype
                | Prim::TypeDomain
                | Prim::TypeApply
                | Prim::TypeInvert
                | Prim::TypeFirst
                | Prim::TypeSecond
        )
    }
}

/// What `==` accepts. It fails on anything else.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Equality {
    /// Structural. Functions, modules and types compare by identity, which wrapping keeps.
    Anything,
    /// Structural, left to right, until it meets a difference. Reaching two functions is a failure.
    Data,
    /// As [`Equality::Data`], but an object equals itself without a look inside, as in JavaScript.
    DataOrIdentical,
    /// Two integers, two booleans, or two members of abstract types.
    IntsBoolsAbstract,
    IntsBools,
}
