//! Finds the holes whose filling a run could tell from `true`.
//!
//! A proof sees each hole filled, and a run sees it as `true`. The two agree while a false filling
//! can only break a contract: the proof rules that out, so every filling that is reached is true.
//! Anywhere else the run goes another way. With `counter` filled by `n > 0`, this would be proved:
//!
//! ```text
//! let counter = { n : int | ? }
//! let invert (n : int) : int = if n is counter then 1 / n else 0
//! ```
//!
//! So this is an escape analysis. A hole travels outwards in its predicate and its type, by the
//! steps that `passage` lists as safe. It must end in a contract, and any other use observes it.

use confute_core::{
    Effects, Expr, ExprId, Logic, Program, Slot, Span, StatementId, Symbol, TypeExpr, exprs_of,
    mentions, parts_of,
};
use confute_frontend::edits::Edits;
use rustc_hash::{FxHashMap, FxHashSet};

/// What an expression does with the value of one of its parts.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Passage {
    /// It only hands the value on, such that a false filling in it stays false.
    Carried,
    /// The same, in the domain of an arrow.
    Domain,
    /// It enforces the value as a contract.
    Enforced,
    Observed,
}

/// The holes of a program that some statements must be checked without.
pub struct Observable {
    holes: FxHashSet<Span>,
    observers: FxHashSet<StatementId>,
    /// The holes in the domains of each statement that has any.
    assumed: FxHashMap<StatementId, Vec<Span>>,
}

impl Observable {
    pub fn of(program: &Program) -> Observable {
        let flow = Flow::of(program);
        let ids = || (0..program.statements.len() as u32).map(StatementId);
        let (mut observed, mut observers) = (Vec::new(), FxHashSet::default());
        for id in ids() {
            let found = flow.observed_in(id);
            if !found.is_empty()
                || mentions(program, id)
                    .iter()
                    .any(|it| observers.contains(it))
            {
                observers.insert(id);
                observers.extend(program[id].group.clone().map(StatementId));
            }
            observed.extend(found);
        }
        let mut holes: FxHashSet<Span> = flow.holes_in(observed, true).into_iter().collect();
        if !observers.is_empty() {
            // A statement that assumes something runs before those that never mention it.
            let effects = Effects::of(program);
            let follows_observer = |id: &StatementId| {
                effects
                    .preamble(program, *id)
                    .iter()
                    .any(|it| observers.contains(it))
            };
            let followers: Vec<StatementId> = ids().filter(follows_observer).collect();
            observers.extend(followers);
        }
        // In a domain a filling is assumed. That is what a `?` in one's own file asks for, but the
        // reader of an importing file sees no such request.
        let mut assumed = FxHashMap::default();
        for id in ids() {
            let mut contracts = taken_in(program, id, Passage::Enforced);
            contracts.extend(program[id].annotation.map(|it| it.ty));
            let (own, imported): (Vec<Span>, Vec<Span>) = flow
                .holes_in(contracts, false)
                .into_iter()
                .partition(|hole| hole.file == program[id].span.file);
            if !imported.is_empty() {
                observers.insert(id);
                holes.extend(imported);
            }
            if !own.is_empty() {
                assumed.insert(id, own);
            }
        }
        Observable {
            holes,
            observers,
            assumed,
        }
    }

    /// Whether a filling narrows the arguments that a proof of this statement covers.
    pub fn assumes_filling(&self, id: StatementId, fillings: &Edits) -> bool {
        self.assumed.get(&id).is_some_and(|holes| {
            self.usable_by([id], fillings)
                .iter()
                .any(|edit| holes.contains(&edit.span))
        })
    }

    /// Whether a proof of this statement has to do without some fillings.
    pub fn is_observer(&self, id: StatementId) -> bool {
        self.observers.contains(&id)
    }

    /// Those of the fillings on which proofs of all these statements may rely.
    pub fn usable_by(
        &self,
        statements: impl IntoIterator<Item = StatementId>,
        fillings: &Edits,
    ) -> Edits {
        if !statements.into_iter().any(|id| self.is_observer(id)) {
            return fillings.clone();
        }
        let unobserved = fillings
            .iter()
            .filter(|edit| !self.holes.contains(&edit.span));
        Edits::default().with(unobserved.cloned())
    }
}

struct Flow<'a> {
    program: &'a Program,
    /// For each expression, whether its value may hold a hole.
    carries: Vec<bool>,
}

impl<'a> Flow<'a> {
    fn of(program: &'a Program) -> Flow<'a> {
        let mut carriers = vec![Vec::new(); program.exprs().len()];
        let mut pending = Vec::new();
        for id in (0..program.exprs().len() as u32).map(ExprId) {
            if matches!(program[id], Expr::Hole) {
                pending.push(id);
            }
            for (part, passage) in passages(program, id) {
                if matches!(passage, Passage::Carried | Passage::Domain) {
                    carriers[part.0 as usize].push(id);
                }
            }
        }
        let mut carries = vec![false; program.exprs().len()];
        while let Some(id) = pending.pop() {
            carries[id.0 as usize] = true;
            pending.append(&mut carriers[id.0 as usize]);
        }
        Flow { program, carries }
    }

    fn carries(&self, id: ExprId) -> bool {
        self.carries[id.0 as usize]
    }

    /// The expressions that hold a hole, and whose values this statement looks at.
    fn observed_in(&self, id: StatementId) -> Vec<ExprId> {
        let (program, statement) = (self.program, &self.program[id]);
        let mut found = taken_in(program, id, Passage::Observed);
        // A predicate in an annotation is given the value, which may be a type.
        if statement
            .annotation
            .is_some_and(|it| !runs_no_code(program, it.ty))
        {
            found.push(statement.value);
        }
        found.retain(|expr| self.carries(*expr));
        found
    }

    /// The holes that these values hold: all of them, or only those in the domain of an arrow.
    fn holes_in(&self, values: Vec<ExprId>, all: bool) -> Vec<Span> {
        let mut pending: Vec<(ExprId, bool)> = values.into_iter().map(|it| (it, all)).collect();
        let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
        while let Some((id, counts)) = pending.pop() {
            if !self.carries(id) || !seen.insert((id, counts)) {
                continue;
            }
            if counts && matches!(self.program[id], Expr::Hole) {
                found.push(self.program.span(id));
            }
            for (part, passage) in passages(self.program, id) {
                match passage {
                    Passage::Carried => pending.push((part, counts)),
                    Passage::Domain => pending.push((part, true)),
                    Passage::Enforced | Passage::Observed => {}
                }
            }
        }
        found
    }
}

/// Whether the type is made of base types and arrows alone.
fn runs_no_code(program: &Program, ty: ExprId) -> bool {
    parts_of(program, [ty]).into_iter().all(|part| {
        matches!(
            program[part],
            Expr::AsType { .. }
                | Expr::Lambda(_)
                | Expr::Type(TypeExpr::Base(_) | TypeExpr::Arrow { .. })
        )
    })
}

/// The values that the expressions of a statement take in by this passage.
fn taken_in(program: &Program, id: StatementId, passage: Passage) -> Vec<ExprId> {
    let all = exprs_of(program, id)
        .into_iter()
        .flat_map(|expr| passages(program, expr));
    all.filter(|it| it.1 == passage).map(|it| it.0).collect()
}

/// Each value that an expression takes in, with what it does with it.
fn passages(program: &Program, id: ExprId) -> Vec<(ExprId, Passage)> {
    let expr = &program[id];
    if let Some(value) = value_of_name(program, id) {
        return vec![(value, Passage::Carried)];
    }
    if let Expr::Field(module, label) = expr
        && let Some(value) = member(program, *module, *label)
    {
        return vec![(value, Passage::Carried)];
    }
    let mut found = Vec::new();
    expr.for_each_part(|part| found.push((part, passage(expr, found.len()))));
    found
}

/// For the part with this position. What is not listed observes, so a new form is safe.
/// So does `mu`, whose body can test a value against the whole type.
fn passage(expr: &Expr, position: usize) -> Passage {
    match (expr, position) {
        (Expr::Seal { .. }, 1) => Passage::Enforced,
        (Expr::LetRec { group, .. }, _) => {
            let mut members = group.members.iter().flat_map(|member| {
                [Passage::Observed]
                    .into_iter()
                    .chain(member.ty.map(|_| Passage::Enforced))
            });
            // The body comes after the members.
            members.nth(position).unwrap_or(Passage::Carried)
        }
        (Expr::Type(TypeExpr::Arrow { .. }), 0) => Passage::Domain,
        (
            Expr::Type(
                TypeExpr::Arrow { .. }
                | TypeExpr::Array(_)
                | TypeExpr::List(_)
                | TypeExpr::Pair(..)
                | TypeExpr::Record(_)
                | TypeExpr::Refine { .. }
                | TypeExpr::Sig { .. }
                | TypeExpr::Variant(_),
            ),
            _,
        )
        | (Expr::Type(TypeExpr::Field { .. }), 1)
        | (Expr::AsType { .. } | Expr::Field(..) | Expr::Lambda(_) | Expr::Record(..), _)
        | (Expr::Logic(Logic::And, ..) | Expr::Times(..), _)
        | (Expr::Apply(..), 0)
        | (Expr::If { .. } | Expr::Let { .. } | Expr::Logic(..) | Expr::Match { .. }, 1..) => {
            Passage::Carried
        }
        _ => Passage::Observed,
    }
}

fn value_of_name(program: &Program, id: ExprId) -> Option<ExprId> {
    let Expr::Var(Slot::Global(statement)) = program[id] else {
        return None;
    };
    Some(program.statements.get(statement.0 as usize)?.value)
}

/// The expression of a member of an imported module, so that to use one member is not to use all.
fn member(program: &Program, mut module: ExprId, label: Symbol) -> Option<ExprId> {
    const MAX_ALIASES: usize = 16;
    for _ in 0..MAX_ALIASES {
        if let Expr::Record(_, members) = &program[module] {
            return Some(members.iter().find(|member| member.0 == label)?.1);
        }
        module = value_of_name(program, module)?;
    }
    None
}
