//! The primitives that the models reach as `Kernel.name`.

use confute_core::{Equality, Op, Prim};

#[derive(Clone, Copy, Debug)]
pub enum Kernel {
    Op(Op),
    Prim(Prim, usize),
    /// The operation on `Int`, and the native that does it on `Float`.
    Arithmetic(Op, &'static str),
    Power,
    /// Whether it is true of equal values.
    Equal(bool),
    /// The operation on `Int`.
    Order(Op),
    Append,
    Cons,
    /// Fails, with a message.
    Fail,
    CharToCode,
    CharFromCode,
    /// Whether an integer is the code of a `Char`.
    IsChar,
    /// Whether the type of its argument, which is not evaluated, has `Float` in it.
    HoldsFloats,
    /// Has the type of its argument, but neither a run nor a proof gets past it.
    GiveUp,
    ToString,
    /// Whether arithmetic on this number is exact: it is an `Int`, in a proof.
    IsExact,
    /// Gives its second argument. Proofs take the first to be true, and runs do not evaluate it.
    Fact,
}

impl Kernel {
    pub fn named(name: &str) -> Option<Kernel> {
        Some(match name {
            "add" => Kernel::Arithmetic(Op::Add, "floatAdd"),
            "subtract" => Kernel::Arithmetic(Op::Sub, "floatSubtract"),
            "multiply" => Kernel::Arithmetic(Op::Mul, "floatMultiply"),
            "negate" => Kernel::Arithmetic(Op::Neg, "floatNegate"),
            "power" => Kernel::Power,
            "equal" => Kernel::Equal(true),
            "notEqual" => Kernel::Equal(false),
            "less" => Kernel::Order(Op::Less),
            "lessOrEqual" => Kernel::Order(Op::LessOrEqual),
            "greater" => Kernel::Order(Op::Greater),
            "greaterOrEqual" => Kernel::Order(Op::GreaterOrEqual),
            "append" => Kernel::Append,
            "cons" => Kernel::Cons,
            "fail" => Kernel::Fail,
            "charToCode" => Kernel::CharToCode,
            "charFromCode" => Kernel::CharFromCode,
            "isChar" => Kernel::IsChar,
            "holdsFloats" => Kernel::HoldsFloats,
            "giveUp" => Kernel::GiveUp,
            "isExact" => Kernel::IsExact,
            "fact" => Kernel::Fact,
            "toString" => Kernel::ToString,
            "sameKey" => Kernel::Prim(Prim::Equal(Equality::Data), 2),
            "listLength" => Kernel::Prim(Prim::ListLength, 1),
            "arrayLength" => Kernel::Prim(Prim::ArrayLength, 1),
            "arrayGet" => Kernel::Prim(Prim::ArrayGet, 2),
            "arraySet" => Kernel::Prim(Prim::ArraySet, 3),
            "arrayMake" => Kernel::Prim(Prim::ArrayMake, 2),
            "arrayOfList" => Kernel::Prim(Prim::ArrayOfList, 1),
            _ => Kernel::Op(match name {
                "quotient" => Op::Div,
                "remainder" => Op::Rem,
                "not" => Op::Not,
                "stringLength" => Op::StringLength,
                "stringOfInt" => Op::StringOfInt,
                "substring" => Op::Substring,
                "contains" => Op::Contains,
                "bitAnd" => Op::BitAnd,
                "bitOr" => Op::BitOr,
                "bitXor" => Op::BitXor,
                "shiftLeft" => Op::ShiftLeft,
                "shiftRight" => Op::ShiftRight,
                _ => crate::natives::named(name)?,
            }),
        })
    }

    pub fn arity(self) -> usize {
        match self {
            Kernel::Op(op) | Kernel::Arithmetic(op, _) => op.signature().0.len(),
            Kernel::Prim(_, arity) => arity,
            Kernel::Power
            | Kernel::Equal(_)
            | Kernel::Order(_)
            | Kernel::Append
            | Kernel::Cons
            | Kernel::Fact => 2,
            Kernel::CharToCode | Kernel::CharFromCode | Kernel::IsChar => 1,
            Kernel::HoldsFloats | Kernel::GiveUp => 1,
            Kernel::Fail | Kernel::ToString | Kernel::IsExact => 1,
        }
    }
}
