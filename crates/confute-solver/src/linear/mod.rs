//! Decides clauses over booleans and bounds on linear integer forms. It knows nothing of terms.

mod branch;
mod cube;
mod lattice;
mod reduce;
mod sat;
mod simplex;

pub(crate) use sat::Literal;
pub(crate) use simplex::Column;

use crate::meter::Meter;
use crate::number::{Int, Interval, Sparse};

use rustc_hash::FxHashMap;
use sat::{Clause, Sat};
use simplex::{Side, Simplex};
use smallvec::{SmallVec, smallvec};

const FIRST_RESTART: usize = 64;

/// With no more columns than this, plain search is usually quicker than preparing for it.
const FEW_COLUMNS: usize = 32;

struct ColumnInfo {
    /// In terms of unknowns. An unknown's form is itself.
    form: Sparse<Column>,
    /// Made for a branch, and not by the problem.
    is_branch: bool,
    /// By ascending bound.
    atoms: SmallVec<[Atom; 2]>,
}

/// The literal says that its column is at most the bound.
struct Atom {
    bound: Int,
    literal: Literal,
    is_branch: bool,
}

pub(crate) struct Linear {
    sat: Sat,
    simplex: Simplex,
    columns: Vec<ColumnInfo>,
    unknowns: Vec<Column>,
    forms: FxHashMap<Sparse<Column>, Column>,
    /// By boolean variable: the upper bound that it stands for.
    meanings: Vec<Option<(Column, Int)>>,
    /// How much of the trail the simplex has seen.
    asserted: usize,
    /// The length of the trail when atoms were last settled.
    settled: usize,
    branches: usize,
    /// Widths of columns that only other columns bound.
    measured: FxHashMap<Column, Int>,
    /// The last solution, if it came from rounding and so is not in the simplex.
    rounded: FxHashMap<Column, Int>,
    /// The length of the problem's longest coefficient.
    coefficient_bits: usize,
}

impl Linear {
    pub fn new() -> Linear {
        Linear {
            sat: Sat::new(),
            simplex: Simplex::default(),
            columns: Vec::new(),
            unknowns: Vec::new(),
            forms: FxHashMap::default(),
            meanings: vec![None],
            asserted: 0,
            settled: 0,
            branches: 0,
            measured: FxHashMap::default(),
            rounded: FxHashMap::default(),
            coefficient_bits: 1,
        }
    }

    pub fn new_boolean(&mut self, guess: bool) -> Literal {
        self.meanings.push(None);
        self.sat.new_variable(guess, true)
    }

    /// A boolean that clauses will define from others, so that it rarely needs a decision.
    pub fn new_gate(&mut self) -> Literal {
        self.meanings.push(None);
        self.sat.new_variable(false, false)
    }

    pub fn new_unknown(&mut self, guess: Int) -> Column {
        let column = self.simplex.new_column(guess);
        self.unknowns.push(column);
        self.columns.push(ColumnInfo {
            form: smallvec![(column, Int::ONE)],
            is_branch: false,
            atoms: SmallVec::new(),
        });
        column
    }

    /// The column that equals a combination of unknowns.
    pub fn new_form(&mut self, mut form: Sparse<Column>, meter: &mut Meter) -> Column {
        form.sort_unstable();
        self.coefficient_bits = form
            .iter()
            .map(|(_, factor)| factor.bits())
            .fold(self.coefficient_bits, usize::max);
        self.column_of(form, false, meter)
    }

    fn column_of(&mut self, form: Sparse<Column>, is_branch: bool, meter: &mut Meter) -> Column {
        if let [(column, Int::Small(1))] = form[..] {
            return column;
        }
        meter.tick(12 + 2 * form.len());
        let column = *self.forms.entry(form).or_insert_with_key(|form| {
            self.columns.push(ColumnInfo {
                form: form.clone(),
                is_branch,
                atoms: SmallVec::new(),
            });
            self.simplex.new_row(form, meter)
        });
        self.columns[column].is_branch &= is_branch;
        column
    }

    pub fn at_most(&mut self, column: Column, bound: Int) -> Literal {
        self.atom(column, bound, false)
    }

    fn atom(&mut self, column: Column, bound: Int, is_branch: bool) -> Literal {
        let atoms = &mut self.columns[column].atoms;
        let index = atoms.partition_point(|atom| atom.bound < bound);
        if let Some(known) = atoms.get_mut(index).filter(|atom| atom.bound == bound) {
            known.is_branch &= is_branch;
            return known.literal;
        }
        let literal = self.sat.new_variable(false, true);
        self.meanings.push(Some((column, bound.clone())));
        if let Some(tighter) = atoms[..index].last() {
            self.sat.add_clause(&[!tighter.literal, literal]);
        }
        if let Some(looser) = atoms.get(index) {
            self.sat.add_clause(&[!literal, looser.literal]);
        }
        atoms.insert(
            index,
            Atom {
                bound,
                literal,
                is_branch,
            },
        );
        literal
    }

    /// Forgets the last solution. This must come between solving and adding to the problem.
    pub fn reopen(&mut self) {
        self.rounded.clear();
        self.sat.backtrack(0);
        self.retract(self.sat.trail.len());
    }

    pub fn add_clause(&mut self, literals: &[Literal]) {
        debug_assert_eq!(self.sat.level(), 0);
        self.sat.add_clause(literals);
    }

    /// In the last solution.
    pub fn truth(&self, literal: Literal) -> bool {
        self.sat.value(literal) == Some(true)
    }

    /// In the last solution.
    pub fn value(&self, column: Column) -> Int {
        self.rounded
            .get(&column)
            .cloned()
            .unwrap_or_else(|| self.simplex.value(column).floor())
    }

    /// The bounds asserted in the last solution.
    pub fn bounds(&self, column: Column) -> Interval {
        self.simplex.bounds(column)
    }

    /// Whether there is a solution, unless the meter is spent first.
    pub fn solve(&mut self, meter: &mut Meter) -> Option<bool> {
        let (mut conflicts, mut next_restart) = (0, FIRST_RESTART);
        while !self.sat.is_refuted {
            if let Err(conflict) = self.propagate(meter) {
                let kept = self.sat.learn(conflict, meter);
                self.retract(kept);
                conflicts += 1;
            } else if meter.is_spent() {
                return None;
            } else if self.columns.len() > FEW_COLUMNS && self.settle_atoms(meter) {
                continue;
            } else if conflicts >= next_restart {
                next_restart += FIRST_RESTART + conflicts / 4;
                self.reopen();
            } else if let Some(literal) = self.sat.undecided(meter) {
                self.sat.decide(self.agreeable(literal));
            } else if !self.branch(meter) {
                return Some(true);
            }
        }
        Some(false)
    }

    fn retract(&mut self, height: usize) {
        self.asserted = self.asserted.min(height);
        self.simplex.backtrack(height);
    }

    fn propagate(&mut self, meter: &mut Meter) -> Result<(), Clause> {
        self.sat.propagate(meter)?;
        while let Some(&literal) = self.sat.trail.get(self.asserted) {
            if let Some((column, bound)) = &self.meanings[literal.variable()] {
                let (side, bound) = if literal.is_negated() {
                    (Side::Low, bound.next())
                } else {
                    (Side::High, bound.clone())
                };
                self.simplex
                    .tighten((*column, side, bound), literal, self.asserted, meter)?;
            }
            self.asserted += 1;
        }
        self.simplex.check(meter)
    }

    /// The sign of a bound that the current values meet. If they meet neither, the one toward zero.
    fn agreeable(&self, literal: Literal) -> Literal {
        let Some((column, bound)) = &self.meanings[literal.variable()] else {
            return literal;
        };
        let value = self.simplex.value(*column);
        let at_most = value.compare(bound).is_le()
            || (value.compare(&bound.next()).is_lt() && !value.is_negative());
        literal.negated_if(literal.is_negated() == at_most)
    }

    /// Before any decision, asserts the bounds that follow from the rows. Equations thus reach the
    /// atoms that they settle, as in congruence closure. Gives whether there were any.
    fn settle_atoms(&mut self, meter: &mut Meter) -> bool {
        let before = self.sat.trail.len();
        if self.sat.level() > 0 || std::mem::replace(&mut self.settled, before) == before {
            return false;
        }
        self.simplex.eliminate_fixed(meter);
        for (column, ColumnInfo { atoms, .. }) in self.columns.iter().enumerate() {
            let implied = self.simplex.implied_bounds(column, meter);
            for Atom { bound, literal, .. } in atoms {
                if let Some(truth) = implied.at_most(bound) {
                    self.sat.add_clause(&[literal.negated_if(!truth)]);
                }
            }
        }
        self.sat.trail.len() > before || self.sat.is_refuted
    }
}
