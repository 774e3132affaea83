//! Candidate predicates, over the indices of a hole's atoms.

use super::atoms::Row;
use confute_core::IBig;
use std::cmp::Ordering;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Term {
    Constant(i64),
    Atom(usize),
    Negative(Box<Term>),
    /// It never divides by zero.
    Binary(Box<Term>, Operator, Box<Term>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equal,
    AtLeast,
    AtMost,
    Above,
    Below,
    Unequal,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Formula {
    Compare(Term, Relation, Term),
    /// A boolean atom has this value.
    Is(usize, bool),
    /// A boolean atom is true exactly if the formula is.
    Iff(usize, Box<Formula>),
    Implies(Box<Formula>, Box<Formula>),
    /// With no parts it is false.
    Any(Vec<Formula>),
    All(Vec<Formula>),
    /// The formula holds with each item in place of the atom.
    Every(usize, Box<Formula>),
}

impl Term {
    pub fn with(self, operator: Operator, other: Term) -> Term {
        Term::Binary(Box::new(self), operator, Box::new(other))
    }

    pub fn value(&self, row: &Row) -> Option<IBig> {
        Some(match self {
            Term::Constant(constant) => (*constant).into(),
            Term::Atom(atom) => row[*atom].as_ref()?.first()?.clone(),
            Term::Negative(term) => -term.value(row)?,
            Term::Binary(left, operator, right) => {
                let (left, right) = (left.value(row)?, right.value(row)?);
                match operator {
                    Operator::Add => left + right,
                    Operator::Subtract => left - right,
                    Operator::Multiply => left * right,
                    Operator::Divide => left / right,
                    Operator::Remainder => left % right,
                }
            }
        })
    }

    fn add_atoms(&self, atoms: &mut Vec<usize>) {
        match self {
            Term::Constant(_) => {}
            Term::Atom(atom) => atoms.push(*atom),
            Term::Negative(term) => term.add_atoms(atoms),
            Term::Binary(left, _, right) => [left, right]
                .into_iter()
                .for_each(|term| term.add_atoms(atoms)),
        }
    }
}

impl Relation {
    /// In the order in which they read best.
    pub const BY_DIRECTION: [&[Relation]; 4] = [
        &[Relation::Equal],
        &[Relation::AtLeast, Relation::Above],
        &[Relation::AtMost, Relation::Below],
        &[Relation::Unequal],
    ];

    fn holds(self, ordering: Ordering) -> bool {
        match self {
            Relation::Equal => ordering.is_eq(),
            Relation::AtLeast => ordering.is_ge(),
            Relation::AtMost => ordering.is_le(),
            Relation::Above => ordering.is_gt(),
            Relation::Below => ordering.is_lt(),
            Relation::Unequal => ordering.is_ne(),
        }
    }

    pub fn opposite(self) -> Relation {
        match self {
            Relation::Equal => Relation::Unequal,
            Relation::AtLeast => Relation::Below,
            Relation::AtMost => Relation::Above,
            Relation::Above => Relation::AtMost,
            Relation::Below => Relation::AtLeast,
            Relation::Unequal => Relation::Equal,
        }
    }
}

impl Formula {
    /// It does not hold of a row in which it cannot be evaluated.
    pub fn holds(&self, row: &Row) -> bool {
        self.truth(row) == Some(true)
    }

    fn truth(&self, row: &Row) -> Option<bool> {
        let is_true = |atom: &usize| Some(Term::Atom(*atom).value(row)? == IBig::ONE);
        match self {
            Formula::Compare(left, relation, right) => {
                Some(relation.holds(left.value(row)?.cmp(&right.value(row)?)))
            }
            Formula::Is(atom, truth) => Some(is_true(atom)? == *truth),
            Formula::Iff(atom, formula) => Some(is_true(atom)? == formula.truth(row)?),
            Formula::Implies(guard, formula) => Some(!guard.truth(row)? || formula.truth(row)?),
            Formula::Any(parts) => parts
                .iter()
                .try_fold(false, |truth, part| Some(truth || part.truth(row)?)),
            Formula::All(parts) => parts
                .iter()
                .try_fold(true, |truth, part| Some(truth && part.truth(row)?)),
            Formula::Every(atom, formula) => {
                let mut one = row.clone();
                one[*atom]
                    .take()?
                    .into_iter()
                    .try_fold(true, |truth, item| {
                        one[*atom] = Some(vec![item]);
                        Some(truth && formula.truth(&one)?)
                    })
            }
        }
    }

    /// The atoms that it mentions, with repeats.
    pub fn atoms(&self) -> Vec<usize> {
        let mut atoms = Vec::new();
        match self {
            Formula::Compare(left, _, right) => [left, right]
                .into_iter()
                .for_each(|term| term.add_atoms(&mut atoms)),
            Formula::Is(atom, _) => atoms.push(*atom),
            Formula::Iff(atom, formula) | Formula::Every(atom, formula) => {
                atoms = [vec![*atom], formula.atoms()].concat()
            }
            Formula::Implies(guard, formula) => atoms = [guard.atoms(), formula.atoms()].concat(),
            Formula::Any(parts) | Formula::All(parts) => {
                atoms.extend(parts.iter().flat_map(Formula::atoms))
            }
        }
        atoms
    }
}
