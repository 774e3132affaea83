//! Everything that one path knows.

use super::{
    Constraints, Context, Inclusion, List, Ordering, Route, SymbolicVar, Table, Ty, Value, Watched,
};
use confute_core::{ExprId, Native, StatementId, Symbol};
use confute_solver::Path;
use std::cell::Cell;

#[derive(Clone, Copy)]
pub struct State<'a> {
    pub path: Watched<'a, PathState<'a>>,
    pub context: Context<'a>,
    pub route: Route,
    /// The values of the statements that differ from path to path.
    pub(crate) globals: Table<'a, Value<'a>>,
    /// The recursive functions whose annotations are being evaluated, as yet unsealed.
    pub(crate) defining: List<'a, (StatementId, Value<'a>)>,
    /// How many recursive calls were entered for want of a summary.
    pub(crate) unsummarised: u8,
    /// The latest call outside built-in code.
    pub(crate) written_call: Option<ExprId>,
    /// Where the first failure was raised.
    pub failed_at: Option<ExprId>,
    /// The newest node of the trace on the way here.
    pub(crate) trail: u32,
}

/// What a path has assumed and chosen.
#[derive(Clone, Copy)]
pub struct PathState<'a> {
    pub condition: Path,
    pub vars: Table<'a, Constraints<'a>>,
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
    /// The latest code that had to end and was not shown to, and whether it is in a predicate.
    pub may_not_end: Option<(ExprId, bool)>,
    /// Whether the common members of some types were shown to be in another.
    pub inclusions: List<'a, Inclusion<'a>>,
    /// The hypotheses of inclusions between instances of one `mu`.
    pub orderings: List<'a, Ordering<'a>>,
    /// Types whose code was shown not to fail.
    pub well_formed: List<'a, Ty<'a>>,
    /// Indices of the machine's summaries that hold on this path.
    pub summaries: List<'a, usize>,
    /// One function, module or type stands for several that `==` may tell apart.
    pub blurs_identity: bool,
    /// Functions, modules and types that were given, each two with the boolean that says whether
    /// they are the same one.
    pub aliases: List<'a, ([Value<'a>; 2], Value<'a>)>,
    /// A function under a probe for determinism may have tested the identity of its argument.
    pub tests_identity: bool,
}

impl<'a> State<'a> {
    pub(crate) fn new(context: Context<'a>, path_uses: &'a Cell<u64>) -> State<'a> {
        let path = PathState {
            condition: Path::ROOT,
            vars: Table::default(),
            choices: List::EMPTY,
            variations: 0,
            open: List::EMPTY,
            memberships: List::EMPTY,
            calls: List::EMPTY,
            unfolded: Table::default(),
            deferred: List::EMPTY,
            natives: List::EMPTY,
            opaque: None,
            may_not_end: None,
            inclusions: List::EMPTY,
            orderings: List::EMPTY,
            well_formed: List::EMPTY,
            summaries: List::EMPTY,
            blurs_identity: false,
            aliases: List::EMPTY,
            tests_identity: false,
        };
        State {
            path: Watched::new(path, path_uses),
            context,
            route: Route::default(),
            globals: Table::default(),
            defining: List::EMPTY,
            unsummarised: 0,
            written_call: None,
            failed_at: None,
            trail: 0,
        }
    }

    /// Whether it has assumed nothing, and made up nothing, since `start`.
    pub(crate) fn adds_nothing_to(&self, start: &State<'a>) -> bool {
        let (now, then) = (self.path.unwatched(), start.path.unwatched());
        now.condition == then.condition
            && now.vars.is(then.vars)
            && now.open.is(then.open)
            && now.calls.is(then.calls)
    }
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
