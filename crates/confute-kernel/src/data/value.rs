//! Symbolic values, types and variables. Each may hold the others.

use super::{Kinds, List, Profile, Provenance};
use confute_core::{Base, Determinism, ExprId, Lambda, RecGroup, RecordKind, StatementId, Symbol};
use confute_sets::{Approximation, Set};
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
    /// A float that is not known, by its rank among all floats.
    SomeFloat(Term),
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

/// The part of a generated value that is the same on every path.
#[non_exhaustive]
pub struct SymbolicVar<'a> {
    /// Later variables have larger ids.
    pub id: u32,
    /// The type that it was generated from.
    pub ty: Ty<'a>,
    /// That type, as the only fact known at first.
    pub facts: List<'a, Fact<'a>>,
    pub provenance: Provenance,
    pub source: Source<'a>,
}

#[derive(Clone, Copy)]
pub enum Source<'a> {
    Fresh,
    /// Another lazy value, wrapped in the variable's type.
    View(Value<'a>, Trust),
}

#[derive(Clone, Copy)]
pub struct Fact<'a> {
    pub ty: Ty<'a>,
    /// The value is wrapped in this type.
    pub sealed: bool,
}

pub type Ty<'a> = &'a Type<'a>;

pub struct Type<'a> {
    pub form: Form<'a>,
    /// The expression that built it.
    pub site: ExprId,
    pub profile: Profile,
    /// What a `mu` or a computed type unfolds to, if that is the same on every path, and whether
    /// checks were made.
    pub(crate) unfolded: Cell<Option<(Ty<'a>, bool)>>,
    /// Its members, if they are the same on every path.
    pub(crate) approximation: Cell<Option<Approximation>>,
}

#[derive(Clone, Copy)]
pub enum Form<'a> {
    Base(Base),
    List(Ty<'a>),
    Cons(Ty<'a>, Ty<'a>),
    Array(Ty<'a>),
    Pair(Ty<'a>, Family<'a>),
    Record(RecordKind, &'a [(Symbol, Ty<'a>)]),
    /// The members, and what their types captured.
    Sig(&'a [(Symbol, ExprId)], &'a [Value<'a>]),
    Variant(&'a [(Symbol, Ty<'a>)]),
    Arrow(Ty<'a>, Family<'a>, Determinism),
    Refine(Ty<'a>, Predicate<'a>),
    Union(Ty<'a>, Ty<'a>),
    Intersection(Ty<'a>, Ty<'a>),
    Complement(Ty<'a>),
    Mu(&'a Mu<'a>),
    Singleton(Value<'a>),
    Field(Term, Ty<'a>),
    /// Any set of values or, with the place of its `abstract`, a set of tokens.
    Variable(u32, Option<ExprId>),
    /// Some type with the same members as this one. How it wraps them is not known.
    Equivalent(Ty<'a>),
    /// The result of an operation on sets.
    Computed(Set),
    /// All variants, or all tokens, which no written type names.
    Kind(Kinds),
    /// The instances of a `mu` whose parameters are in the types that this one is given. Only
    /// inference builds it.
    AnyInstance(&'a Mu<'a>),
    /// This very value, wrappers included. Only inference builds it.
    Exactly(Value<'a>),
}

#[derive(Clone, Copy)]
pub enum Family<'a> {
    Fixed(Ty<'a>),
    Dependent(Value<'a>),
}

#[derive(Clone, Copy)]
pub enum Predicate<'a> {
    Code(Value<'a>),
    /// The integers that are at least all of the first terms and at most all of the second.
    Between(&'a [Term], &'a [Term]),
    KeyOf(&'a Dict<'a>),
}
