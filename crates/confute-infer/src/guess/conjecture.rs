//! The candidate predicates, and those of them that hold of all the values that were seen.

use super::atoms::{Atoms, Kind, Reading, Row};
use super::formula::{Formula, Operator, Relation, Term};
use super::vocabulary::Vocabulary;
use confute_core::IBig;

const MAX_ALTERNATIVES: usize = 3;
/// With few rows nearly every equation fits, and the next run refutes them all alike.
const MAX_EQUATIONS: usize = 3;

/// Builds the candidates that are about one atom, from that atom and those before it.
pub(super) struct Subject<'a> {
    pub atoms: &'a Atoms,
    pub vocabulary: &'a Vocabulary,
    pub atom: usize,
}

/// What holds in every row and reads the refined value, most telling first.
pub fn conjectures(atoms: &Atoms, vocabulary: &Vocabulary, rows: &[Row]) -> Vec<Formula> {
    if rows.is_empty() {
        return vec![Formula::Any(Vec::new())];
    }
    let subjects = || subjects(atoms, vocabulary).filter(|subject| atoms.all[subject.atom].is_own);
    let definitions = subjects().flat_map(|subject| subject.definitions(rows));
    let comparisons = subjects()
        .flat_map(|subject| subject.comparisons())
        .filter(is_telling);
    let alternatives = subjects().filter_map(|subject| subject.alternatives(rows));
    let rest = subjects().flat_map(|subject| {
        [
            subject.bounds_by_two(),
            subject.implications(),
            subject.on_items(),
        ]
        .concat()
    });
    let undefined = subjects().filter(|subject| subject.definitions(rows).is_empty());
    let guarded = undefined.flat_map(|subject| subject.guarded_bounds(rows));
    let all = definitions
        .chain(comparisons)
        .chain(alternatives)
        .chain(rest.filter(is_telling))
        .chain(guarded);
    all.filter(|formula| rows.iter().all(|row| formula.holds(row)))
        .collect()
}

/// What holds of the other variables in every row.
pub fn context_facts(atoms: &Atoms, vocabulary: &Vocabulary, rows: &[Row]) -> Vec<Formula> {
    let others = subjects(atoms, vocabulary)
        .filter(|subject| !atoms.all[subject.atom].is_own && !rows.is_empty());
    let comparisons = others
        .flat_map(|subject| subject.comparisons())
        .filter(is_telling);
    comparisons
        .filter(|formula| rows.iter().all(|row| formula.holds(row)))
        .collect()
}

pub(super) fn subjects<'a>(
    atoms: &'a Atoms,
    vocabulary: &'a Vocabulary,
) -> impl Iterator<Item = Subject<'a>> {
    (0..atoms.all.len()).map(move |atom| Subject {
        atoms,
        vocabulary,
        atom,
    })
}

/// That two things differ is true of most samples by chance, and seldom worth saying.
fn is_telling(formula: &Formula) -> bool {
    match formula {
        Formula::Compare(_, Relation::Unequal, right) => *right == Term::Constant(0),
        Formula::Every(_, formula) => is_telling(formula),
        Formula::Implies(guard, formula) => {
            let is_one_case = matches!(
                **guard,
                Formula::Compare(Term::Atom(_), Relation::Equal, Term::Constant(2..))
            );
            !is_one_case && is_telling(guard) && is_telling(formula)
        }
        _ => true,
    }
}

fn pairs<T: Clone>(items: &[T]) -> impl Iterator<Item = (T, T)> {
    (0..items.len()).flat_map(move |second| {
        (0..second).map(move |first| (items[first].clone(), items[second].clone()))
    })
}

impl Subject<'_> {
    fn kind(&self) -> &Kind {
        &self.atoms.all[self.atom].kind
    }

    fn is_number(&self) -> bool {
        matches!(
            self.kind(),
            Kind::Int
                | Kind::Ordered {
                    is_number: true,
                    ..
                }
        )
    }

    fn is(&self, relation: Relation, other: Term) -> Formula {
        Formula::Compare(Term::Atom(self.atom), relation, other)
    }

    /// The earlier atoms of a kind. How two readings of one value relate says nothing about that
    /// value.
    fn earlier(&self, kind: &Kind) -> Vec<usize> {
        let all = &self.atoms.all;
        (0..self.atom)
            .filter(|atom| all[*atom].kind == *kind && all[*atom].places != all[self.atom].places)
            .collect()
    }

    fn peers(&self) -> Vec<Term> {
        self.earlier(self.kind())
            .into_iter()
            .map(Term::Atom)
            .collect()
    }

    fn constants(&self) -> impl Iterator<Item = Term> {
        self.vocabulary
            .constants
            .iter()
            .copied()
            .map(Term::Constant)
    }

    fn related_to(&self, terms: impl IntoIterator<Item = Term>) -> Vec<Formula> {
        let terms = Vec::from_iter(terms);
        let with = |group: &'static [Relation]| {
            terms
                .iter()
                .flat_map(move |term| group.iter().map(|it| self.is(*it, term.clone())))
        };
        Relation::BY_DIRECTION.into_iter().flat_map(with).collect()
    }

    /// With a constant or with one other atom.
    pub fn comparisons(&self) -> Vec<Formula> {
        let mut found = match self.kind() {
            Kind::Bool => return vec![Formula::Is(self.atom, true), Formula::Is(self.atom, false)],
            Kind::Whole(_) | Kind::Items => return Vec::new(),
            _ => self.related_to(
                self.constants()
                    .filter(|_| self.is_number())
                    .chain(self.peers()),
            ),
        };
        for divisor in self
            .vocabulary
            .divisors
            .iter()
            .filter(|_| *self.kind() == Kind::Int)
        {
            let remainder =
                Term::Atom(self.atom).with(Operator::Remainder, Term::Constant(*divisor));
            let relations = [Relation::Equal, Relation::Unequal];
            found.extend(
                relations.map(|relation| {
                    Formula::Compare(remainder.clone(), relation, Term::Constant(0))
                }),
            );
        }
        found
    }

    /// Each atom negated, and each sum and difference of two.
    fn combinations(&self) -> Vec<Term> {
        let peers = if self.is_number() {
            self.peers()
        } else {
            Vec::new()
        };
        let of_two = pairs(&peers).flat_map(|(a, b)| {
            [
                a.clone().with(Operator::Subtract, b.clone()),
                b.clone().with(Operator::Subtract, a.clone()),
                a.with(Operator::Add, b),
            ]
        });
        peers
            .iter()
            .map(|peer| Term::Negative(Box::new(peer.clone())))
            .chain(of_two)
            .collect()
    }

    pub fn bounds_by_two(&self) -> Vec<Formula> {
        let bounds = |term: Term| {
            [Relation::AtLeast, Relation::AtMost].map(|relation| self.is(relation, term.clone()))
        };
        self.combinations().into_iter().flat_map(bounds).collect()
    }

    /// Bounds on a number for the arguments that one would expect: none is negative, or two are in
    /// order.
    fn guarded_bounds(&self, rows: &[Row]) -> Vec<Formula> {
        let is_plain = |atom: &usize| self.atoms.all[*atom].reading == Reading::Value;
        let is_argument = |atom: &usize| is_plain(atom) && !self.atoms.all[*atom].is_own;
        let arguments: Vec<Term> = self
            .earlier(self.kind())
            .into_iter()
            .filter(is_argument)
            .map(Term::Atom)
            .collect();
        if !self.is_number() || !is_plain(&self.atom) || arguments.is_empty() {
            return Vec::new();
        }
        let implies = |guard, formula| Formula::Implies(Box::new(guard), Box::new(formula));
        let natural =
            |term: &Term| Formula::Compare(term.clone(), Relation::AtLeast, Term::Constant(0));
        let between = |(low, high): (Term, Term)| {
            let above = Formula::Compare(low.clone(), Relation::AtMost, Term::Atom(self.atom));
            let bounds = vec![above, self.is(Relation::AtMost, high.clone())];
            implies(
                Formula::Compare(low, Relation::AtMost, high),
                Formula::All(bounds),
            )
        };
        let naturals = implies(
            Formula::All(arguments.iter().map(natural).collect()),
            natural(&Term::Atom(self.atom)),
        );
        let range = pairs(&arguments)
            .map(between)
            .find(|formula| rows.iter().all(|row| formula.holds(row)));
        range.into_iter().chain([naturals]).collect()
    }

    /// How every item of a list compares with this number, or every item of this list with a
    /// number.
    pub fn on_items(&self) -> Vec<Formula> {
        let every = |list: usize| move |formula| Formula::Every(list, Box::new(formula));
        match self.kind() {
            Kind::Items => {
                let numbers = self.earlier(&Kind::Int).into_iter().map(Term::Atom);
                self.related_to(self.constants().chain(numbers))
                    .into_iter()
                    .map(every(self.atom))
                    .collect()
            }
            Kind::Int if self.atoms.all[self.atom].reading == Reading::Value => {
                let bounds = |list| {
                    self.related_to([Term::Atom(list)])
                        .into_iter()
                        .map(every(list))
                };
                self.earlier(&Kind::Items)
                    .into_iter()
                    .flat_map(bounds)
                    .collect()
            }
            _ => Vec::new(),
        }
    }

    /// The simple tests of the earlier atoms that a boolean may depend on.
    fn conditions(&self) -> Vec<Formula> {
        let all = &self.atoms.all;
        let own = all[self.atom].reading;
        let earlier = subjects(self.atoms, self.vocabulary).take(if *self.kind() == Kind::Bool {
            self.atom
        } else {
            0
        });
        let is_related =
            |other: Reading| other != Reading::IsEmpty && (own.is_answer() || own == other);
        let earlier = earlier.filter(|other| is_related(all[other.atom].reading));
        earlier.flat_map(|other| other.comparisons()).collect()
    }

    fn implications(&self) -> Vec<Formula> {
        let (holds, is_value) = (
            Formula::Is(self.atom, true),
            self.atoms.all[self.atom].reading.is_answer(),
        );
        let implies = |guard: &Formula, then: &Formula| {
            Formula::Implies(Box::new(guard.clone()), Box::new(then.clone()))
        };
        let both_ways = |test: &Formula| {
            [
                Some(implies(test, &holds)),
                is_value.then(|| implies(&holds, test)),
            ]
        };
        let mut conditions = self.conditions();
        // One range says more than its points do one by one.
        conditions.sort_by_key(|test| matches!(test, Formula::Compare(_, Relation::Equal, _)));
        conditions.iter().flat_map(both_ways).flatten().collect()
    }

    /// Formulas that fit the rows, and that give the value of the atom.
    fn definitions(&self, rows: &[Row]) -> Vec<Formula> {
        let fits = |formula: &Formula| rows.iter().all(|row| formula.holds(row));
        if *self.kind() == Kind::Bool {
            return Vec::from_iter(
                self.comparisons()
                    .into_iter()
                    .find(fits)
                    .or_else(|| self.equivalent(rows)),
            );
        }
        let mut terms: Vec<Term> = self
            .constants()
            .filter(|_| self.is_number())
            .chain(self.peers())
            .collect();
        terms.extend(self.combinations());
        let shifted = self
            .scaled()
            .into_iter()
            .filter_map(|term| self.shifted(term, &rows[0]));
        let equations = terms
            .into_iter()
            .chain(shifted)
            .map(|term| self.is(Relation::Equal, term));
        equations.filter(fits).take(MAX_EQUATIONS).collect()
    }

    /// Terms from which the atom may be a constant away.
    fn scaled(&self) -> Vec<Term> {
        let peers = if self.is_number() {
            self.peers()
        } else {
            return Vec::new();
        };
        let factors: Vec<i64> = self
            .vocabulary
            .constants
            .iter()
            .copied()
            .filter(|it| *it > 2)
            .chain([2])
            .collect();
        let times = |peer: &Term, factor: &i64| {
            Term::Constant(*factor).with(Operator::Multiply, peer.clone())
        };
        let mut terms = [peers.clone(), self.combinations()].concat();
        for (index, peer) in peers.iter().enumerate() {
            terms.extend(factors.iter().map(|factor| times(peer, factor)));
            terms.extend(
                peers[index..]
                    .iter()
                    .map(|other| peer.clone().with(Operator::Multiply, other.clone())),
            );
            for divisor in self
                .vocabulary
                .divisors
                .iter()
                .filter(|_| *self.kind() == Kind::Int)
            {
                terms.extend(
                    [Operator::Divide, Operator::Remainder]
                        .map(|it| peer.clone().with(it, Term::Constant(*divisor))),
                );
            }
        }
        for (a, b) in pairs(&peers).filter(|_| *self.kind() == Kind::Int) {
            let sum = a.with(Operator::Add, b);
            terms.extend(
                self.vocabulary
                    .divisors
                    .iter()
                    .map(|it| sum.clone().with(Operator::Divide, Term::Constant(*it))),
            );
        }
        for (a, b) in pairs(&peers).flat_map(|(a, b)| [(a.clone(), b.clone()), (b, a)]) {
            terms.extend(
                factors
                    .iter()
                    .map(|factor| times(&a, factor).with(Operator::Add, b.clone())),
            );
        }
        for (index, c) in peers.iter().enumerate() {
            for (a, b) in pairs(&peers[..index]) {
                terms.push(
                    a.clone()
                        .with(Operator::Add, b.clone())
                        .with(Operator::Add, c.clone()),
                );
                let rotations =
                    [[&a, &b, c], [&a, c, &b], [&b, c, &a]].map(|terms| terms.map(Term::clone));
                terms.extend(
                    rotations.map(|[x, y, z]| x.with(Operator::Add, y).with(Operator::Subtract, z)),
                );
            }
        }
        terms
    }

    /// `term` plus what makes it the atom in `row`, if that is a constant of the program or nearly
    /// zero.
    fn shifted(&self, term: Term, row: &Row) -> Option<Term> {
        let gap = i64::try_from(Term::Atom(self.atom).value(row)? - term.value(row)?).ok()?;
        let size = gap
            .checked_abs()
            .filter(|size| *size <= 2 || self.vocabulary.constants.contains(size))?;
        Some(match term {
            _ if gap == 0 => term,
            Term::Negative(inner) if gap > 0 => {
                Term::Constant(gap).with(Operator::Subtract, *inner)
            }
            _ => term.with(
                if gap > 0 {
                    Operator::Add
                } else {
                    Operator::Subtract
                },
                Term::Constant(size),
            ),
        })
    }

    /// That a boolean is the same as one test, or as two joined.
    fn equivalent(&self, rows: &[Row]) -> Option<Formula> {
        let truths = |formula: &Formula| {
            rows.iter()
                .map(|row| formula.holds(row))
                .collect::<Vec<bool>>()
        };
        let wanted = truths(&Formula::Is(self.atom, true));
        let tests: Vec<(Formula, Vec<bool>)> = self
            .conditions()
            .into_iter()
            .map(|it| (it.clone(), truths(&it)))
            .collect();
        // With `decisive` false, both tests must hold wherever the boolean does.
        let joined = |decisive: bool| {
            let agrees = |test: &&(Formula, Vec<bool>)| {
                test.1
                    .iter()
                    .zip(&wanted)
                    .all(|(t, w)| *t != decisive || t == w)
            };
            let tests: Vec<_> = tests.iter().filter(agrees).collect();
            let decides =
                |row: usize, test: &[bool]| test[row] == decisive || wanted[row] != decisive;
            let (a, b) = pairs(&tests).find(|(a, b)| {
                (0..rows.len()).all(|row| decides(row, &a.1) || decides(row, &b.1))
            })?;
            Some(if decisive { Formula::Any } else { Formula::All }(vec![
                a.0.clone(),
                b.0.clone(),
            ]))
        };
        let single = tests
            .iter()
            .find(|test| test.1 == wanted)
            .map(|test| test.0.clone());
        Some(Formula::Iff(
            self.atom,
            Box::new(single.or_else(|| joined(false)).or_else(|| joined(true))?),
        ))
    }

    /// That the atom is one of a few things, such as the arguments.
    fn alternatives(&self, rows: &[Row]) -> Option<Formula> {
        let constants: Vec<Term> = self.constants().filter(|_| self.is_number()).collect();
        let simple = [constants.clone(), self.peers()].concat();
        let steps = self.peers().into_iter().filter(|_| self.is_number());
        let steps = steps.flat_map(|peer| {
            [Operator::Add, Operator::Subtract].map(|it| peer.clone().with(it, Term::Constant(1)))
        });
        let terms: Vec<Term> = simple
            .iter()
            .cloned()
            .chain(self.combinations())
            .chain(steps)
            .collect();
        let values: Vec<IBig> = rows
            .iter()
            .map(|row| Term::Atom(self.atom).value(row))
            .collect::<Option<_>>()?;
        let matches = |term: &Term| {
            rows.iter()
                .zip(&values)
                .map(|(row, it)| term.value(row).as_ref() == Some(it))
                .collect()
        };
        let table: Vec<Vec<bool>> = terms.iter().map(matches).collect();
        let all = Vec::from_iter(0..rows.len());
        let [constants, simple, any] = [&constants, &simple, &terms].map(Vec::len);
        let searches = [
            (any, 1),
            (simple, 2),
            (any, 2),
            (constants, MAX_ALTERNATIVES),
            (simple, MAX_ALTERNATIVES),
        ];
        let mut chosen = searches
            .into_iter()
            .find_map(|(terms, count)| cover(&table[..terms], &all, count))?;
        chosen.sort_unstable();
        let equations = chosen
            .iter()
            .map(|term| self.is(Relation::Equal, terms[*term].clone()));
        (chosen.len() > 1 && !matches!(self.kind(), Kind::Bool | Kind::Items))
            .then(|| Formula::Any(equations.collect()))
    }
}

/// At most `count` lines of `table`, among which each of `columns` has a `true`.
fn cover(table: &[Vec<bool>], columns: &[usize], count: usize) -> Option<Vec<usize>> {
    let Some(first) = columns.first() else {
        return Some(Vec::new());
    };
    (0..table.len())
        .filter(|line| count > 0 && table[*line][*first])
        .find_map(|line| {
            let rest: Vec<usize> = columns
                .iter()
                .copied()
                .filter(|column| !table[line][*column])
                .collect();
            Some([vec![line], cover(table, &rest, count - 1)?].concat())
        })
}
