//! Everything that one path knows.

use super::{Dict, Family, Kinds, List, Mu, SymbolicVar, Table, Trust, Ty, Value};
use confute_core::Traits;
use confute_core::{ExprId, Native, StatementId, Symbol};
use confute_solver::{Path, Term};

#[derive(Clone, Copy)]
pub struct State<'a> {
    pub path: Path,
    pub context: Context<'a>,
    pub route: Route,
    pub vars: Table<'a, Constraints<'a>>,
    /// The values of the statements that differ from path to path.
    pub globals: Table<'a, Value<'a>>,
    /// The recursive functions whose annotations are being evaluated, as yet unsealed.
    pub defining: List<'a, (StatementId, Value<'a>)>,
    /// What a witness has to supply.
    pub choices: List<'a, Choice<'a>>,
    /// How many calls, inputs and picks could have given something else.
    pub variations: u32,
    /// The generated values that a failure may still have to fill in.
    pub open: List<'a, &'a SymbolicVar<'a>>,
    /// Values that were looked at, each with a type variable's number and the boolean that says
    /// whether it is in it.
    pub memberships: List<'a, (Value<'a>, u32, Value<'a>)>,
    pub calls: List<'a, &'a Call<'a>>,
    /// The ids of the calls whose equations are on the path.
    pub unfolded: Table<'a, ()>,
    pub deferred: List<'a, Deferred<'a>>,
    /// Operations of which only the kind of the result is known, with their operands and results.
    pub natives: List<'a, (&'static Native, &'a [Value<'a>], Value<'a>)>,
    /// The name of the latest opaque code that gave a value.
    pub opaque: Option<Symbol>,
    /// Whether the common members of some types were shown to be in another.
    pub inclusions: List<'a, Inclusion<'a>>,
    /// The hypotheses of inclusions between instances of one `mu`.
    pub orderings: List<'a, Ordering<'a>>,
    /// Types whose code was shown not to fail.
    pub audited: List<'a, Ty<'a>>,
    /// Indices of the machine's summaries that hold on this path.
    pub summaries: List<'a, usize>,
    /// How many recursive calls were entered for want of a summary.
    pub unsummarised: u8,
    /// One function, module or type stands for several that `==` may tell apart.
    pub blurs_identity: bool,
    /// The latest call outside built-in code.
    pub written_call: Option<ExprId>,
    /// Where the first failure was raised.
    pub failed_at: Option<ExprId>,
}

impl State<'_> {
    pub fn new(context: Context<'_>) -> State<'_> {
        State {
            path: Path::ROOT,
            context,
            route: Route::default(),
            vars: Table::default(),
            globals: Table::default(),
            defining: List::EMPTY,
            choices: List::EMPTY,
            variations: 0,
            open: List::EMPTY,
            memberships: List::EMPTY,
            calls: List::EMPTY,
            unfolded: Table::default(),
            deferred: List::EMPTY,
            natives: List::EMPTY,
            opaque: None,
            inclusions: List::EMPTY,
            orderings: List::EMPTY,
            audited: List::EMPTY,
            summaries: List::EMPTY,
            unsummarised: 0,
            blurs_identity: false,
            written_call: None,
            failed_at: None,
        }
    }
}

/// How the code under way is run. Whoever changes it puts it back.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub site: ExprId,
    pub checking: Checking,
    /// Calls may be replaced by what is known of their results.
    pub abstracting: bool,
    /// The predicate under way is being assumed, and not checked.
    pub assuming: bool,
    /// Making a choice is a failure.
    pub pure: bool,
    /// Data does not count as a member of `type`.
    pub strict: bool,
    /// The functions under test may be called with no wrapper of their own arrow, which would hide
    /// fields from them.
    pub bare: bool,
    /// How many types and predicates are being evaluated, one inside another.
    pub type_depth: u16,
    /// How many of those are operands that the code evaluates in place, as it does any other.
    pub operand_depth: u16,
    /// How many recursive calls are being tried out in place.
    pub speculation: u16,
    /// How many unfoldings of remembered calls led here.
    pub generation: u8,
    /// The local `let rec` groups being checked, each with its `type_depth`.
    pub proving: List<'a, (ExprId, u16)>,
    pub probing: List<'a, &'a Probing<'a>>,
    /// Indices of the machine's summaries that are being inferred.
    pub inferring: List<'a, usize>,
}

impl Context<'_> {
    pub fn new(site: ExprId, abstracting: bool) -> Self {
        Context {
            site,
            checking: Checking::Full,
            abstracting,
            assuming: false,
            pure: false,
            strict: false,
            bare: false,
            type_depth: 0,
            operand_depth: 0,
            speculation: 0,
            generation: 0,
            proving: List::EMPTY,
            probing: List::EMPTY,
            inferring: List::EMPTY,
        }
    }
}

/// A function that is being called to see whether it is in an arrow.
pub struct Probing<'a> {
    pub arrow: Ty<'a>,
    pub argument: Value<'a>,
    pub codomain: Family<'a>,
    pub type_depth: u16,
    /// If it is a closure: its code, and what it holds.
    pub closure: Option<(ExprId, Instance<'a>)>,
}

/// Values that stand for all those in some types.
#[derive(Clone, Copy)]
pub struct Instance<'a> {
    pub values: &'a [Value<'a>],
    /// If absent, they stand only for themselves.
    pub types: Option<&'a [Ty<'a>]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Checking {
    Full,
    /// The code is known not to fail, so checks are skipped and a failing path is infeasible.
    Trusted,
    /// Data is checked, but functions are only wrapped, with this trust, which does not hold.
    Shallow(Trust),
}

/// The branches that a path took, as far as the search cares.
#[derive(Clone, Copy, Default)]
pub struct Route {
    pub depth: u32,
    /// How often it passed over a simpler branch.
    pub detours: u32,
    /// How often it left a place another way than the time before.
    pub switches: u32,
    /// The place and the branch of the last fork.
    pub last: (u32, u8),
    habits: [u64; 2],
}

impl Route {
    /// Records the branch `taken` at `site`, which is number `rank` among the feasible ones.
    pub fn take(&mut self, site: ExprId, taken: usize, rank: usize) {
        let slot = site.0.wrapping_mul(0x9E37_79B9) >> 26;
        let (word, shift) = (&mut self.habits[slot as usize / 32], slot % 32 * 2);
        let (before, now) = (*word >> shift & 3, taken as u64 % 3 + 1);
        *word = *word & !(3 << shift) | now << shift;
        self.switches += u32::from(before != 0 && before != now);
        self.detours += u32::from(rank > 0);
        self.depth += 1;
        self.last = (site.0, taken as u8);
    }
}

/// What a path knows of a generated value.
#[derive(Clone, Copy, Default)]
pub struct Constraints<'a> {
    pub value: Option<Value<'a>>,
    /// Types that it is in.
    pub known: List<'a, Fact<'a>>,
    /// Those of them that have not shaped it yet.
    pub pending: List<'a, Fact<'a>>,
    /// Those of them whose predicates have not been run on it yet.
    pub unrun: List<'a, Fact<'a>>,
    /// Types that it is not in.
    pub excluded: List<'a, Ty<'a>>,
    /// Values that it does not equal.
    pub distinct: List<'a, Value<'a>>,
    /// It stands for a value that it equals as well.
    pub is_shared: bool,
    /// Its length, if it is a list that was measured before it was looked at.
    pub length: Option<Term>,
    /// The arrows of a function, or the item types of an array.
    pub parts: List<'a, Ty<'a>>,
    /// Calls of a function, items of an array, keys of a dictionary or further fields of a record.
    pub entries: List<'a, (Value<'a>, Option<Value<'a>>)>,
    /// Every call of a function, repeats included.
    pub log: List<'a, (Value<'a>, Value<'a>)>,
    /// A dictionary that has the same bindings, apart from `entries`.
    pub like: Option<&'a Dict<'a>>,
}

impl Constraints<'_> {
    pub fn kinds(&self) -> Kinds {
        self.known
            .iter()
            .fold(Kinds::all(), |kinds, fact| kinds & fact.ty.kinds())
    }

    pub fn has(&self, traits: Traits) -> bool {
        self.known.iter().any(|fact| fact.ty.has(traits))
    }

    /// Whether looking at it would tell nothing new.
    pub fn is_shapeless(&self) -> bool {
        self.pending.is_empty() && self.unrun.is_empty()
    }
}

#[derive(Clone, Copy)]
pub struct Fact<'a> {
    pub ty: Ty<'a>,
    /// The value is wrapped in this type.
    pub sealed: bool,
}

#[derive(Clone, Copy)]
pub enum Choice<'a> {
    Probe(ExprId, Value<'a>),
    /// The last probe is to be called twice.
    Repeat,
    /// Starts an experiment that tells two arguments of this function apart.
    Experiment(&'a SymbolicVar<'a>),
    /// The next argument of the last repeat or experiment.
    Argument(Value<'a>),
    Input(Value<'a>),
    Pick(Value<'a>),
}

/// A call that returned, and whose body was not run.
#[derive(Clone, Copy)]
pub struct Call<'a> {
    pub id: u32,
    pub context: Context<'a>,
    pub function: Value<'a>,
    pub arguments: &'a [Value<'a>],
    pub result: Value<'a>,
    /// The type in which the result was wrapped.
    pub seal: Option<Ty<'a>>,
    pub deterministic: bool,
    /// What is known of the result comes from an annotation.
    pub declared: bool,
}

/// A true but costly constraint, left off the path until a failure depends on it.
#[derive(Clone, Copy)]
pub enum Deferred<'a> {
    /// Two calls of a deterministic function have equal results, or arguments that can be told
    /// apart.
    Agreement {
        function: &'a SymbolicVar<'a>,
        by_code: bool,
        calls: [(Value<'a>, Value<'a>); 2],
    },
    /// The result is in the codomain of each arrow whose domain holds the argument.
    Overloads {
        arrows: &'a [Ty<'a>],
        argument: Value<'a>,
        result: Value<'a>,
    },
}

#[derive(Clone, Copy)]
pub struct Inclusion<'a> {
    pub of: &'a [Ty<'a>],
    pub within: Ty<'a>,
    pub holds: bool,
    pub scope: Scope,
}

/// The values of which a claim may be used. A hypothesis is only about the parts of the subject of
/// its induction.
#[derive(Clone, Copy, Default)]
pub struct Scope {
    /// The bits of [`Provenance::subjects`](super::Provenance::subjects) that a value needs.
    pub within: u8,
    /// The subject, while the claim is the hypothesis of its own proof.
    pub subject: Option<u32>,
}

impl Scope {
    pub fn of_parts(subject: &SymbolicVar) -> Scope {
        Scope {
            within: subject.provenance.subjects,
            subject: Some(subject.id),
        }
    }

    pub fn holds(self, var: &SymbolicVar) -> bool {
        var.provenance.subjects & self.within == self.within && self.subject != Some(var.id)
    }
}

/// An instance of `family` is inside another if their parameters are in this order.
#[derive(Clone, Copy)]
pub struct Ordering<'a> {
    pub family: &'a Mu<'a>,
    /// For an integer, whether the first is at most the second, and at least. Any other is that of
    /// `family`.
    pub orders: &'a [Option<[bool; 2]>],
    pub scope: Scope,
}
