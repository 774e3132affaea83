//! Expressions. Evaluation is strict and left to right.

use crate::{Op, Prim, Scalar, StatementId, Symbol};

/// An expression of a [`Program`](crate::Program). Its parts have smaller ids than it has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ExprId(pub u32);

/// Where a variable lives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Slot {
    /// Counted back from the newest binding of the current frame.
    Local(u32),
    /// An index into what the current frame captured.
    Captured(u32),
    /// The sealed value of a statement, evaluated on first use.
    Global(StatementId),
}

/// The slots of the enclosing frame that a new frame copies.
pub type Captures = Box<[Slot]>;

#[derive(Clone, Debug)]
pub enum Expr {
    Literal(Scalar),
    Var(Slot),
    Lambda(Lambda),
    /// Evaluates the function and all the arguments, then applies them one by one.
    Apply(ExprId, Box<[ExprId]>),
    /// Binds one local in `body`.
    Let {
        value: ExprId,
        body: ExprId,
    },
    /// Binds the members, in order, as locals in `body`.
    LetRec {
        group: RecGroup,
        body: ExprId,
    },
    /// An inner annotation: checks `value` against the type `ty` and wraps it in that type.
    Seal {
        value: ExprId,
        ty: ExprId,
        name: Option<Symbol>,
    },
    If {
        condition: ExprId,
        then: ExprId,
        otherwise: ExprId,
    },
    /// Short-circuits. Each operand that is evaluated must be a boolean.
    Logic(Logic, ExprId, ExprId),
    /// Takes the first arm that matches. A value of another kind does not match, but looking at a
    /// member of an abstract type is a failure.
    Match {
        scrutinee: ExprId,
        arms: Box<[Arm]>,
    },
    Op(Op, Box<[ExprId]>),
    Prim(Prim, Box<[ExprId]>),
    /// The product of two integers, or else a pair type.
    Times(ExprId, ExprId, PairRule),
    Pair(ExprId, ExprId),
    List(Box<[ExprId]>),
    /// Fails unless the tail is a list.
    Cons(ExprId, ExprId),
    Variant(Symbol, ExprId),
    /// Labels are distinct, in source order.
    Record(RecordKind, Box<[(Symbol, ExprId)]>),
    /// Reads from a record or a module.
    Field(ExprId, Symbol),
    /// Replaces fields that the record has.
    Update(ExprId, Box<[(Symbol, ExprId)]>),
    Assert(ExprId),
    Assume(ExprId),
    /// Fails, with the value of the expression as the message.
    Error(ExprId),
    /// A name with no binding, in a file kind where that fails only when reached.
    Unbound(Symbol),
    Input,
    Pick(ExprId),
    Abstract,
    Is {
        value: ExprId,
        ty: ExprId,
    },
    /// `assert (A <: B)`: every member of the first type must be in the second.
    AssertSubtype(ExprId, ExprId),
    /// A `?` with no solution: a predicate body that is true.
    Hole,
    Type(TypeExpr),
    /// Evaluates `value` where no choice may be made, and requires a type. If `lenient`, data
    /// stands for itself.
    AsType {
        value: ExprId,
        lenient: bool,
    },
    /// Some member of the type `ty`, from code that Confute cannot see.
    Opaque {
        name: Symbol,
        ty: ExprId,
    },
    /// An [`Expr::Apply`] whose application, the front end vouches, is deterministic, cannot fail,
    /// and gives a member of `ty`. The interpreter just evaluates `call`.
    Vouched {
        call: ExprId,
        ty: ExprId,
    },
}

/// A curried function, whose body runs once all its arguments have arrived.
#[derive(Clone, Debug)]
pub struct Lambda {
    pub captures: Captures,
    /// At least one. They are the first locals of the body's frame, in order.
    pub params: Box<[Option<Symbol>]>,
    pub body: ExprId,
    /// The name of the `let rec` member or recursive statement that this function is.
    pub recursive: Option<Symbol>,
}

/// Local functions that may call one another.
///
/// The `function` and `ty` of each member are evaluated in a frame with these captures, whose
/// locals are the members, in order, each sealed by its own type.
#[derive(Clone, Debug)]
pub struct RecGroup {
    pub captures: Captures,
    pub members: Box<[RecMember]>,
}

#[derive(Clone, Debug)]
pub struct RecMember {
    pub name: Symbol,
    /// An [`Expr::Lambda`].
    pub function: ExprId,
    pub ty: Option<ExprId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Logic {
    And,
    Or,
    Implies,
}

/// When `a * b` on anything but two integers is a pair type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PairRule {
    BothAreTypes,
    /// The other operand may be data that stands for itself.
    OneIsAType,
    /// Both may be data, as a type is expected here.
    Always,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RecordKind {
    Record,
    Module,
}

/// The body sees `bindings` new locals: binding 0 is pushed first.
#[derive(Clone, Debug)]
pub struct Arm {
    pub pattern: Pattern,
    pub bindings: u32,
    pub body: ExprId,
}

#[derive(Clone, Debug)]
pub enum Pattern {
    Any,
    /// Sets the binding with this index, if the inner pattern matches.
    Bind(u32, Box<Pattern>),
    Literal(Scalar),
    Nil,
    Cons(Box<(Pattern, Pattern)>),
    Pair(Box<(Pattern, Pattern)>),
    Variant(Symbol, Box<Pattern>),
    /// A record with at least these fields.
    Record(Box<[(Symbol, Pattern)]>),
    /// Both sides set the same bindings.
    Or(Box<(Pattern, Pattern)>),
}

/// Builds a type. A part in the place of a type always evaluates to one: it is an [`Expr::Type`] or
/// an [`Expr::AsType`], as is every `ty` elsewhere in the IR and the body of a [`Family`], a
/// signature or a `mu`.
#[derive(Clone, Debug)]
pub enum TypeExpr {
    Base(Base),
    List(ExprId),
    Array(ExprId),
    Pair(ExprId, Family),
    Record(Box<[(Symbol, ExprId)]>),
    /// A member's type is evaluated on demand, in a frame whose locals are the earlier members,
    /// wrapped.
    Sig {
        captures: Captures,
        members: Box<[(Symbol, ExprId)]>,
    },
    Variant(Box<[(Symbol, ExprId)]>),
    Arrow {
        domain: ExprId,
        codomain: Family,
        determinism: Determinism,
    },
    /// `predicate` evaluates to a function, which is given the value wrapped in `base`.
    Refine {
        base: ExprId,
        predicate: ExprId,
    },
    Union(ExprId, ExprId),
    Intersection(ExprId, ExprId),
    Complement(ExprId),
    /// With no parameters a type, and else a curried function to a type. The body is evaluated on
    /// demand, in a frame whose locals are this value and then the parameters.
    Mu {
        captures: Captures,
        params: u32,
        body: ExprId,
    },
    /// The whole body of the dependent codomain of an arrow whose calls end. It is just that type.
    Total(ExprId),
    /// Of any value.
    Singleton(ExprId),
    /// Dictionaries that bind the string `key` to a member of `value`.
    Field {
        key: ExprId,
        value: ExprId,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Base {
    Int,
    Bool,
    Unit,
    String,
    Float,
    Top,
    Bottom,
    Func,
    Dict,
    /// If `lenient`, an annotation with this type accepts data too, and wrapping turns that data
    /// into a type.
    Type {
        lenient: bool,
    },
}

/// A type that may depend on a value.
#[derive(Clone, Copy, Debug)]
pub enum Family {
    /// Evaluated at once.
    Fixed(ExprId),
    /// An [`Expr::Lambda`] of one parameter, which is given the wrapped value.
    Dependent(ExprId),
}

/// What an arrow promises about equal arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Determinism {
    /// Nothing.
    Free,
    /// Equal results, where functions that behave alike are equal.
    ByBehaviour,
    /// Equal results, where functions with the same code and captured values are equal.
    ByCode,
}

impl Family {
    pub fn expr(self) -> ExprId {
        match self {
            Family::Fixed(expr) | Family::Dependent(expr) => expr,
        }
    }
}

impl Expr {
    /// Calls `visit` on each direct part.
    pub fn for_each_part(&self, mut visit: impl FnMut(ExprId)) {
        use Expr::*;
        match self {
            Literal(_) | Var(_) | Unbound(_) | Input | Abstract | Hole => {}
            Lambda(lambda) => visit(lambda.body),
            Variant(_, a) | Field(a, _) | Assert(a) | Assume(a) | Error(a) | Pick(a) => visit(*a),
            AsType { value: a, .. } | Opaque { ty: a, .. } => visit(*a),
            Logic(_, a, b) | Times(a, b, _) | Pair(a, b) | Cons(a, b) | AssertSubtype(a, b) => {
                [*a, *b].into_iter().for_each(visit);
            }
            Let { value: a, body: b }
            | Seal {
                value: a, ty: b, ..
            }
            | Is { value: a, ty: b }
            | Vouched { call: a, ty: b } => [*a, *b].into_iter().for_each(visit),
            If {
                condition,
                then,
                otherwise,
            } => [*condition, *then, *otherwise].into_iter().for_each(visit),
            Apply(function, arguments) => {
                [*function].iter().chain(arguments).copied().for_each(visit)
            }
            Op(_, parts) | Prim(_, parts) | List(parts) => parts.iter().copied().for_each(visit),
            Record(_, fields) => fields.iter().for_each(|field| visit(field.1)),
            Update(record, fields) => [*record]
                .into_iter()
                .chain(fields.iter().map(|field| field.1))
                .for_each(visit),
            Match { scrutinee, arms } => {
                [*scrutinee]
                    .into_iter()
                    .chain(arms.iter().map(|arm| arm.body))
                    .for_each(visit);
            }
            LetRec { group, body } => {
                let members = group
                    .members
                    .iter()
                    .flat_map(|member| [Some(member.function), member.ty]);
                members.flatten().chain([*body]).for_each(visit);
            }
            Type(ty) => ty.for_each_part(visit),
        }
    }
}

impl TypeExpr {
    fn for_each_part(&self, mut visit: impl FnMut(ExprId)) {
        use TypeExpr::*;
        match self {
            Base(_) => {}
            List(a) | Array(a) | Complement(a) | Singleton(a) | Total(a) | Mu { body: a, .. } => {
                visit(*a)
            }
            Pair(a, family)
            | Arrow {
                domain: a,
                codomain: family,
                ..
            } => {
                [*a, family.expr()].into_iter().for_each(visit);
            }
            Union(a, b)
            | Intersection(a, b)
            | Refine {
                base: a,
                predicate: b,
            }
            | Field { key: a, value: b } => {
                [*a, *b].into_iter().for_each(visit);
            }
            Record(parts) | Variant(parts) | Sig { members: parts, .. } => {
                parts.iter().for_each(|part| visit(part.1))
            }
        }
    }
}
