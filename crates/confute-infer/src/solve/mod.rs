//! Solves one group of holes: guess from the values seen, run to see more, then ask the engine.
//!
//! A hole that the code must establish is a *promise*, and gets the strongest candidates that hold.
//! One that only callers must establish is a *precondition*, and gets the weakest that keep the
//! code from failing.

mod observe;
mod prove;

use crate::groups::Group;
use crate::guess::{
    Atoms, Example, Formula, Logic, Row, Vocabulary, conjectures, context_facts, separate,
};
use crate::instrument::scrutinees;
use crate::prover::Prover;
use confute_core::{Expr, Span, StatementId};
use confute_frontend::Unit;
use confute_frontend::edits::{Edit, Edits};
use confute_frontend::hole::Site;
use confute_frontend::signature::Trouble;
use confute_frontend::simple_type::{SimpleType, SimpleTypes};

const MAX_HOLES: usize = 32;
const MAX_CONJUNCTS: usize = 10;

/// The conjuncts of each hole.
type Guess = Vec<Vec<Formula>>;

struct Hole {
    site: Site,
    atoms: Atoms,
    role: Role,
    /// The values at which earlier guesses of a promise were false.
    rows: Vec<Row>,
    /// Some function takes it for granted.
    is_assumed: bool,
    /// Every call gets there, so what holds of the other variables in all rows is given by the
    /// function's domain.
    is_always_reached: bool,
}

enum Role {
    Promise,
    Precondition(Vec<Formula>),
}

struct Target {
    name: Span,
    /// Absent if it is not to be called.
    simple_type: Option<SimpleType>,
    /// It has failed on every sample, so its failures say nothing about where a precondition lies.
    always_fails: bool,
}

struct Solver<'a> {
    unit: &'a dyn Unit,
    /// The fillings of the holes that were solved before.
    fixed: &'a Edits,
    prover: &'a mut dyn Prover,
    vocabulary: Vocabulary,
    holes: Vec<Hole>,
    targets: Vec<Target>,
    /// The samples that are still worth running, each as a target's index and a seed.
    samples: Vec<(usize, u64)>,
    good: Vec<Example>,
    bad: Vec<Example>,
    /// How many attempts have used up their budget.
    undecided: usize,
}

/// The unit with the holes filled in some way.
struct Variant {
    unit: Box<dyn Unit>,
    edits: Edits,
}

impl Variant {
    fn statements(&self, name: Span) -> Vec<StatementId> {
        self.unit.statements_named(self.edits.forward(name))
    }
}

/// The predicate of each hole of `group`, if it needs one. `is_users` tells a user's holes from
/// those of a template. Only theirs may speak of every item of a list, and a run never sees theirs.
pub fn solve(
    unit: &dyn Unit,
    fixed: &Edits,
    group: &Group,
    is_users: bool,
    prover: &mut dyn Prover,
) -> Result<Vec<Option<String>>, Trouble> {
    let mut solver = Solver::new(unit, fixed, group, is_users, prover).ok_or(Trouble::Unproved)?;
    solver.explore();
    let guess = solver.prove()?;
    Ok(solver
        .holes
        .iter()
        .zip(guess)
        .map(|(hole, conjuncts)| hole.atoms.show(&conjuncts))
        .collect())
}

fn load(unit: &dyn Unit, fixed: &Edits, fillings: impl Iterator<Item = Edit>) -> Option<Variant> {
    let edits = fixed.with(fillings);
    let unit = unit.edited(&edits);
    unit.errors().is_empty().then_some(Variant { unit, edits })
}

fn filling(site: &Site, predicate: Option<&str>) -> Edit {
    Edit {
        span: site.span,
        text: site.filling(predicate),
    }
}

impl<'a> Solver<'a> {
    fn new(
        unit: &'a dyn Unit,
        fixed: &'a Edits,
        group: &Group,
        is_users: bool,
        prover: &'a mut dyn Prover,
    ) -> Option<Solver<'a>> {
        let (original, first) = (unit.program(), group.sites.first()?);
        if group.sites.len() > MAX_HOLES || prover.is_cancelled() {
            return None;
        }
        let tapped = load(
            unit,
            fixed,
            group
                .sites
                .iter()
                .map(|site| filling(site, Some(&site.tap()))),
        )?;
        let program = tapped.unit.program();
        let mut names: Vec<Span> = group
            .targets
            .iter()
            .map(|id| original[*id].name_span)
            .collect();
        names.sort_unstable();
        names.dedup();
        let simple_types = SimpleTypes::of(
            program,
            names.iter().flat_map(|name| tapped.statements(*name)),
        );
        let target = |name: Span| {
            let is_called = |id: &StatementId| {
                program[*id].annotation.is_some()
                    || !matches!(program[program[*id].value], Expr::Lambda(_) | Expr::Type(_))
            };
            Target {
                name,
                simple_type: tapped
                    .statements(name)
                    .into_iter()
                    .find(is_called)
                    .and_then(|id| simple_types.of_statement(id)),
                always_fails: false,
            }
        };
        let vocabulary = Vocabulary::of(
            unit,
            &group.targets,
            first.span.file,
            first.notation.has_library,
            is_users,
        );
        let hole = |site: &Site| {
            let mut site = site.clone();
            let mut taps = scrutinees(program, tapped.edits.forward(site.span))
                .filter(|_| !site.notation.is_typed);
            let found =
                taps.find_map(|scrutinee| simple_types.of_tapped(scrutinee, site.scope.len()));
            site.scope
                .iter_mut()
                .zip(found.into_iter().flatten())
                .for_each(|(variable, simple_type)| variable.1 = simple_type);
            let atoms = Atoms::of(&site, &vocabulary.helpers, is_users);
            Hole {
                site,
                atoms,
                role: Role::Promise,
                rows: Vec::new(),
                is_assumed: false,
                is_always_reached: false,
            }
        };
        let (holes, targets) = (
            group.sites.iter().map(hole).collect(),
            names.into_iter().map(target).collect(),
        );
        let mut solver = Solver {
            unit,
            fixed,
            prover,
            vocabulary,
            holes,
            targets,
            samples: Vec::new(),
            good: Vec::new(),
            bad: Vec::new(),
            undecided: 0,
        };
        solver.classify_holes(&tapped);
        Some(solver)
    }

    /// With each hole filled by what `text` makes of its predicate.
    fn load(
        &self,
        guess: &Guess,
        text: impl Fn(&Hole, Option<String>) -> Option<String>,
    ) -> Option<Variant> {
        let fill = |(hole, conjuncts): (&Hole, &Vec<Formula>)| {
            filling(
                &hole.site,
                text(hole, hole.atoms.show(conjuncts)).as_deref(),
            )
        };
        load(
            self.unit,
            self.fixed,
            self.holes.iter().zip(guess).map(fill),
        )
    }

    /// All the candidates of a hole that nothing has refuted, best first.
    fn candidates(&self, hole: &Hole) -> Vec<Formula> {
        match &hole.role {
            Role::Promise => conjectures(&hole.atoms, &self.vocabulary, &hole.rows),
            Role::Precondition(conjuncts) => conjuncts.clone(),
        }
    }

    /// What a reader of the hole knows already.
    fn given(&self, hole: &Hole) -> Vec<Formula> {
        if hole.is_always_reached {
            context_facts(&hole.atoms, &self.vocabulary, &hole.rows)
        } else {
            Vec::new()
        }
    }

    fn guess(&self) -> Guess {
        let guess = |hole: &Hole| {
            Logic::new(&hole.atoms, &self.given(hole)).reduce(self.candidates(hole), MAX_CONJUNCTS)
        };
        self.holes.iter().map(guess).collect()
    }

    /// Makes the preconditions exclude these calls too, if any can.
    fn exclude(&mut self, failing: Vec<Example>) -> bool {
        let (known, atoms) = (
            self.bad.len(),
            self.holes
                .iter()
                .map(|hole| &hole.atoms)
                .collect::<Vec<_>>(),
        );
        self.bad.extend(
            failing
                .into_iter()
                .filter(|example| example.iter().any(Option::is_some)),
        );
        let found = (self.bad.len() > known)
            .then(|| separate(&atoms, &self.vocabulary, &self.good, &self.bad))
            .flatten();
        let Some(found) = found else {
            self.bad.truncate(known);
            return false;
        };
        for (hole, conjuncts) in self.holes.iter_mut().zip(found) {
            // A row may have come from a call that is now excluded.
            hole.rows.clear();
            if let Role::Precondition(old) = &mut hole.role {
                *old = conjuncts;
            }
        }
        true
    }
}
