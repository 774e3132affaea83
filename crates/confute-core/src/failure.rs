//! How a run on the reference interpreter failed, as plain data for reports.

use crate::{
    Base, Determinism, ExprId, FileId, IBig, RecordKind, Scalar, ScalarKind, Span, StatementId,
    Symbol,
};

#[derive(Clone, Debug, PartialEq)]
pub struct Failure {
    pub fault: Fault,
    /// The expression that failed or, for a [`Fault::Mismatch`], the one that gave the value. See
    /// [`Failure::place`].
    pub span: Span,
    /// The innermost calls that were under way, innermost first.
    pub calls: Vec<Span>,
    /// The probes that were under way, outermost first.
    pub probes: Vec<EnteredProbe>,
    /// The statement to blame: the one whose promise broke, or that was being evaluated, or in
    /// whose annotated function, entered with valid arguments, the failure arose.
    pub culprit: Option<StatementId>,
    /// What `input` gave, in order.
    pub inputs: Vec<IBig>,
    /// What `pick` gave, in order.
    pub picks: Vec<Snapshot>,
    /// The arguments and results of the calls to each [`Snapshot::MadeUp`] function, in order.
    pub made_up_calls: Vec<Vec<(Snapshot, Snapshot)>>,
}

impl Failure {
    /// Where a report points: `span` or, if that is in built-in code, the call that led there.
    pub fn place(&self) -> Span {
        [self.span]
            .iter()
            .chain(&self.calls)
            .copied()
            .find(|span| span.file != FileId::BUILT_IN)
            .unwrap_or(self.span)
    }
}

/// What happened.
#[derive(Clone, Debug, PartialEq)]
pub enum Fault {
    /// A value is outside the type that was promised for it.
    Mismatch(Box<Mismatch>),
    WrongKind {
        expected: Expected,
        found: Snapshot,
    },
    DivisionByZero,
    NegativeShift(Snapshot),
    NegativeLength(Snapshot),
    SubstringOutOfRange {
        string: Snapshot,
        start: Snapshot,
        length: Snapshot,
    },
    IndexOutOfRange {
        index: Snapshot,
        length: usize,
    },
    MissingKey {
        dict: Snapshot,
        key: Snapshot,
    },
    /// If `hidden`, the record had the field until an annotation hid it.
    MissingField {
        record: Snapshot,
        label: Symbol,
        hidden: bool,
    },
    Unmatched(Snapshot),
    /// A pattern looked at a member of an abstract type or of a type variable.
    InspectedAbstract(Snapshot),
    /// `==` does not accept these.
    Incomparable(Snapshot, Snapshot),
    AssertionFailed,
    /// `error`, with its message.
    Error(Snapshot),
    Unbound(Symbol),
    /// The argument of a made-up function that is in no arrow, such as a member of `func`.
    NoDomain {
        function: Snapshot,
        argument: Snapshot,
    },
    /// A choice was made while a type or a predicate was evaluated.
    ChoiceInType(Choice),
    /// A `mu` reaches itself under no constructor.
    NotContractive,
    /// `<:` or a function of `Type` was given a type with a predicate or a dependency.
    UndecidableType(Snapshot),
    /// A function of `Type` is not defined on these types, as `Type.domain` is not on `int`.
    TypeOperation(Vec<Snapshot>),
    /// `assert (A <: B)` is false: this is in `A` and not in `B`.
    NotSubtype(Option<Snapshot>),
    Endless(Box<Cycle>),
    /// This many calls are on the stack, and the call of `function` here adds one.
    DeepStack {
        function: Symbol,
        depth: u32,
    },
    /// Two calls of a function that should be deterministic gave different results.
    Nondeterministic {
        promise: Promise,
        argument: Snapshot,
        first: Snapshot,
        second: Snapshot,
    },
}

/// A call that never returns.
#[derive(Clone, Debug, PartialEq)]
pub struct Cycle {
    /// The arguments of the call, and then of some of the calls of the same function that it leads to.
    pub calls: Vec<Vec<Snapshot>>,
    /// Absent if it is built in.
    pub function: Option<Symbol>,
    /// The last of those is the first again. If not, it is proved that the calls go on.
    pub repeats: bool,
    /// How many calls before the last one are left out.
    pub omitted: u64,
}

/// The kind of value that an operation needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expected {
    Scalar(ScalarKind),
    Function,
    List,
    Array,
    Dict,
    /// A record or a module.
    Record,
    Type,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choice {
    Input,
    Pick,
    /// A call to a function that may answer differently each time.
    Call,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Mismatch {
    pub promise: Promise,
    /// The whole value that was checked.
    pub value: Snapshot,
    /// The part of it that does not fit, and the way there. With an empty path it is the whole
    /// value.
    pub part: Snapshot,
    pub path: Vec<Step>,
    /// The type that `part` is not in.
    pub expected: TypeSnapshot,
    pub reason: Reason,
}

/// Why a value is not in a type.
#[derive(Clone, Debug, PartialEq)]
pub enum Reason {
    /// It is of another kind or shape, or is not the one value that the type has.
    Shape,
    MissingField(Symbol),
    MissingKey(String),
    /// The predicate at `span` is false of the part. `parameter` is its name for the value, and
    /// `body` its text without that binder. `call` is the call that gave the `false`, if one did.
    Predicate {
        span: Span,
        parameter: Option<Symbol>,
        body: Span,
        call: Option<FalseCall>,
    },
    /// It is in no arm of a union. These are the failures that show it for the arms that are
    /// arrows.
    NoArm(Vec<Failure>),
    /// It is a type with other members than the promised one. This value is in only one of the two.
    OtherMembers(Option<Snapshot>),
}

/// A call in a predicate that gave `false`, such as `sorted [1; 0]`.
#[derive(Clone, Debug, PartialEq)]
pub struct FalseCall {
    /// The text of the function.
    pub function: Span,
    pub arguments: Vec<Snapshot>,
}

/// An annotation, or the part of one that a value must meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Promise {
    /// The annotated name.
    pub name: Option<Symbol>,
    /// The whole annotation.
    pub annotation: Span,
    /// The part that broke, such as a parameter's type or the result type.
    pub span: Span,
    pub role: Role,
    pub blame: Party,
}

/// What the value is, to the function nearest to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The annotated value itself.
    Value,
    Argument,
    Result,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Party {
    /// The annotated value. It is also to blame for what it passes to a function that it was given.
    Function,
    /// The code that uses it. It is also to blame for the results of a function that it passed.
    Caller,
}

impl Party {
    #[must_use]
    pub fn other(self) -> Party {
        match self {
            Party::Function => Party::Caller,
            Party::Caller => Party::Function,
        }
    }
}

/// A probe of the witness that was under way at the failure.
#[derive(Clone, Debug, PartialEq)]
pub struct EnteredProbe {
    /// An index into [`Witness::probes`](crate::Witness::probes).
    pub index: usize,
    pub site: ExprId,
    /// The value that was being checked, and the way from there to the function or type that was
    /// probed.
    pub origin: Origin,
    pub path: Vec<Step>,
    /// The sample, with each [`Sample::Given`](crate::Sample::Given) filled in.
    pub value: Snapshot,
}

/// The value with which a check began. If the first probe's is `Target` and all the others' are
/// `Result`, one expression shows the failure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The statement that is replayed.
    Target,
    /// What the function of the probe before this one returned.
    Result,
    /// A value that met this promise during the run: an inner annotation, or an argument or result
    /// of a call.
    Promise(Promise),
    /// An operand of the `is` or the `assert (A <: B)` at this place, or a sample that was being
    /// admitted there.
    Test(Span),
}

/// From a value to one of its parts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    First,
    Second,
    Field(Symbol),
    Payload(Symbol),
    ListItem(usize),
    ArrayItem(usize),
    Key(String),
}

/// A copy of a value, of bounded size and depth.
#[derive(Clone, Debug, PartialEq)]
pub enum Snapshot {
    Scalar(Scalar),
    Pair(Box<(Snapshot, Snapshot)>),
    /// If the list was cut short, its last item is [`Snapshot::Elided`]. The same goes for arrays
    /// and dictionaries.
    List(Vec<Snapshot>),
    Array(Vec<Snapshot>),
    Dict(Vec<(String, Snapshot)>),
    Variant(Symbol, Box<Snapshot>),
    Record(RecordKind, Vec<(Symbol, Snapshot)>),
    /// A function of the program, with the place of its code. It has a name if it is a statement or
    /// is recursive.
    Function {
        name: Option<Symbol>,
        span: Span,
    },
    /// An index into [`Witness::functions`](crate::Witness::functions) and
    /// [`Failure::made_up_calls`].
    MadeUp(usize),
    /// Some function that makes these calls. A call with no result fails.
    Sketch(Vec<(Snapshot, Option<Snapshot>)>),
    Type(Box<TypeSnapshot>),
    /// A [`Sample::Token`](crate::Sample::Token).
    Token(u32),
    /// What did not fit in the bounds.
    Elided,
}

#[derive(Clone, Debug, PartialEq)]
pub enum TypeSnapshot {
    Base(Base),
    Singleton(Snapshot),
    List(Box<TypeSnapshot>),
    Array(Box<TypeSnapshot>),
    /// Lists of just this length, with an item from each type.
    Items(Vec<TypeSnapshot>),
    Pair(Box<(TypeSnapshot, TypeSnapshot)>),
    Record(Vec<(Symbol, TypeSnapshot)>),
    Variant(Vec<(Symbol, TypeSnapshot)>),
    Arrow(Box<(TypeSnapshot, TypeSnapshot)>, Determinism),
    Union(Box<(TypeSnapshot, TypeSnapshot)>),
    Intersection(Box<(TypeSnapshot, TypeSnapshot)>),
    Complement(Box<TypeSnapshot>),
    Field(String, Box<TypeSnapshot>),
    /// An index into [`Witness::types`](crate::Witness::types).
    Variable(usize),
    /// A type that holds code (a refinement, a dependent type, a signature, a `mu`) or is abstract:
    /// quote its text.
    Written(Span),
    Elided,
}
