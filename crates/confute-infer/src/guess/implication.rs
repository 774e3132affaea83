//! Drops the formulas that others imply.

use super::atoms::{Atoms, Kind, Reading};
use super::formula::{Formula, Operator, Relation, Term};
use confute_solver::{Path, Solver, Sort};

/// A formula that the solver cannot decide with this is kept.
const EFFORT: u64 = 20_000;

/// Treats atoms as unrelated, except that no length is negative, and that equal values read alike.
pub struct Logic {
    solver: Solver,
    /// That of a list's items stands for any one of them.
    variables: Vec<confute_solver::Term>,
    given: Path,
}

fn congruences(atoms: &Atoms) -> Vec<Formula> {
    let all = &atoms.all;
    let alike = |a: usize, b: usize| all[a].kind == all[b].kind && all[a].reading == all[b].reading;
    let pairs = || {
        (0..all.len())
            .flat_map(|b| (0..b).map(move |a| (a, b)))
            .filter(|(a, b)| alike(*a, *b))
    };
    let equal = |a: usize, b| match all[a].kind {
        Kind::Bool => Formula::Iff(a, Box::new(Formula::Is(b, true))),
        _ => Formula::Compare(Term::Atom(a), Relation::Equal, Term::Atom(b)),
    };
    let mut found = Vec::new();
    for (a, b) in pairs().filter(|(a, _)| matches!(all[*a].kind, Kind::Whole(_))) {
        let reads = |&(x, y): &(usize, usize)| {
            all[x].places == all[a].places && all[y].places == all[b].places
        };
        let readings = pairs()
            .filter(reads)
            .filter(|(x, _)| all[*x].reading != Reading::Value);
        found.extend(
            readings.map(|(x, y)| Formula::Implies(Box::new(equal(a, b)), Box::new(equal(x, y)))),
        );
    }
    found
}

impl Logic {
    pub fn new(atoms: &Atoms, given: &[Formula]) -> Logic {
        let mut solver = Solver::new(None);
        solver.set_effort(EFFORT);
        let sorts = atoms.all.iter().map(|atom| {
            if atom.kind == Kind::Bool {
                Sort::Bool
            } else {
                Sort::Int
            }
        });
        let variables = sorts.map(|sort| solver.fresh(sort)).collect();
        let mut logic = Logic {
            solver,
            variables,
            given: Path::ROOT,
        };
        let lengths =
            (0..atoms.all.len()).filter(|atom| atoms.all[*atom].reading == Reading::Length);
        let lengths = lengths
            .map(|atom| Formula::Compare(Term::Atom(atom), Relation::AtLeast, Term::Constant(0)));
        for formula in lengths
            .chain(congruences(atoms))
            .chain(given.iter().cloned())
        {
            let term = logic.formula(&formula);
            logic.given = logic
                .solver
                .assume(logic.given, term)
                .unwrap_or(logic.given);
        }
        logic
    }

    pub fn implies<'a>(
        &mut self,
        premises: impl IntoIterator<Item = &'a Formula>,
        conclusion: &Formula,
    ) -> bool {
        // A list may be empty, so what holds of its items tells nothing about anything else.
        let list = |formula: &Formula| {
            if let Formula::Every(list, _) = formula {
                Some(*list)
            } else {
                None
            }
        };
        let mut path = self.given;
        for premise in premises
            .into_iter()
            .filter(|it| list(it).is_none() || list(it) == list(conclusion))
        {
            let term = self.formula(premise);
            let Some(next) = self.solver.assume(path, term) else {
                return true;
            };
            path = next;
        }
        let term = self.formula(conclusion);
        self.solver.entails(path, term)
    }

    /// At most `limit` of them, of which none follows from the others. Earlier ones are preferred.
    pub fn reduce(
        &mut self,
        formulas: impl IntoIterator<Item = Formula>,
        limit: usize,
    ) -> Vec<Formula> {
        let mut kept: Vec<Formula> = Vec::new();
        for formula in formulas {
            if kept.len() < limit && !self.implies(&kept, &formula) {
                kept.push(formula);
                for index in (0..kept.len() - 1).rev() {
                    if self.implies(kept[..index].iter().chain(&kept[index + 1..]), &kept[index]) {
                        kept.remove(index);
                    }
                }
            }
        }
        kept
    }

    fn formula(&mut self, formula: &Formula) -> confute_solver::Term {
        match formula {
            Formula::Compare(left, relation, right) => {
                let (left, right) = (self.term(left), self.term(right));
                let (term, truth) = match relation {
                    Relation::Equal | Relation::Unequal => {
                        (self.solver.equal(left, right), *relation == Relation::Equal)
                    }
                    Relation::Below | Relation::AtLeast => {
                        (self.solver.less(left, right), *relation == Relation::Below)
                    }
                    Relation::Above | Relation::AtMost => {
                        (self.solver.less(right, left), *relation == Relation::Above)
                    }
                };
                if truth { term } else { self.solver.not(term) }
            }
            Formula::Is(atom, true) => self.variables[*atom],
            Formula::Is(atom, false) => self.solver.not(self.variables[*atom]),
            Formula::Iff(atom, formula) => {
                let term = self.formula(formula);
                self.solver.equal(self.variables[*atom], term)
            }
            Formula::Implies(guard, formula) => {
                let (guard, term) = (self.formula(guard), self.formula(formula));
                self.solver.implies(guard, term)
            }
            Formula::Any(parts) | Formula::All(parts) => {
                let is_all = matches!(formula, Formula::All(_));
                parts
                    .iter()
                    .fold(self.solver.boolean(is_all), |whole, part| {
                        let part = self.formula(part);
                        if is_all {
                            self.solver.and(whole, part)
                        } else {
                            self.solver.or(whole, part)
                        }
                    })
            }
            Formula::Every(_, formula) => self.formula(formula),
        }
    }

    fn term(&mut self, term: &Term) -> confute_solver::Term {
        match term {
            Term::Constant(constant) => self.solver.small(*constant),
            Term::Atom(atom) => self.variables[*atom],
            Term::Negative(term) => {
                let term = self.term(term);
                self.solver.neg(term)
            }
            Term::Binary(left, operator, right) => {
                let build = match operator {
                    Operator::Add => Solver::add,
                    Operator::Subtract => Solver::sub,
                    Operator::Multiply => Solver::mul,
                    Operator::Divide => Solver::div,
                    Operator::Remainder => Solver::rem,
                };
                let (left, right) = (self.term(left), self.term(right));
                build(&mut self.solver, left, right)
            }
        }
    }
}
