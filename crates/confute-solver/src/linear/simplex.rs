//! Decides bounds on linear forms over the rationals, with the general simplex of Dutertre and de
//! Moura.

use super::sat::{Clause, Literal};
use crate::meter::Meter;
use crate::number::{Int, Interval, Ratio};
use smallvec::{SmallVec, smallvec};
use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;

pub(crate) type Column = usize;
type Entries = Vec<(Column, Ratio)>;

/// After this many pivots in one check, Bland's rule takes over, which is slower but cannot cycle.
const GREEDY_PIVOTS: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Low,
    High,
}

impl Side {
    fn opposite(self) -> Side {
        if self == Side::Low {
            Side::High
        } else {
            Side::Low
        }
    }

    /// How a value beyond a bound on this side compares with it.
    fn outside(self) -> Ordering {
        if self == Side::Low {
            Ordering::Less
        } else {
            Ordering::Greater
        }
    }
}

#[derive(Clone)]
struct Variable {
    value: Ratio,
    /// Each with the literal that asserted it.
    bounds: [Option<(Int, Literal)>; 2],
    /// A basic variable equals these entries, which are ascending and not basic.
    row: Option<Entries>,
    /// The basic variables whose rows mention this one.
    users: SmallVec<[Column; 4]>,
    is_queued: bool,
}

#[derive(Clone)]
struct Undo {
    time: usize,
    column: Column,
    side: Side,
    old: Option<(Int, Literal)>,
}

/// A variable that is not basic is always whole and within its bounds.
#[derive(Clone, Default)]
pub(super) struct Simplex {
    variables: Vec<Variable>,
    /// Holds every basic variable that is out of bounds.
    suspects: BinaryHeap<Reverse<Column>>,
    trail: Vec<Undo>,
}

fn coefficient(row: &[(Column, Ratio)], column: Column) -> Option<&Ratio> {
    row.binary_search_by_key(&column, |(other, _)| *other)
        .ok()
        .map(|index| &row[index].1)
}

impl Simplex {
    pub fn new_column(&mut self, value: Int) -> Column {
        let (bounds, users) = ([None, None], SmallVec::new());
        self.variables.push(Variable {
            value: value.into(),
            bounds,
            row: None,
            users,
            is_queued: false,
        });
        self.variables.len() - 1
    }

    /// A variable that equals a combination of others.
    pub fn new_row(&mut self, form: &[(Column, Int)], meter: &mut Meter) -> Column {
        let basic = self.new_column(Int::ZERO);
        self.variables[basic].value = self.evaluate(form);
        let (basics, free): (Entries, Entries) = form
            .iter()
            .map(|(column, factor)| (*column, factor.clone().into()))
            .partition(|(column, _)| self.is_basic(*column));
        self.variables[basic].row = Some(Entries::new());
        self.add_to_row(basic, &free, &Ratio::ONE, None, meter);
        for (column, factor) in basics {
            let entries = self.variables[column].row.clone().unwrap_or_default();
            self.add_to_row(basic, &entries, &factor, None, meter);
        }
        basic
    }

    pub fn value(&self, column: Column) -> &Ratio {
        &self.variables[column].value
    }

    pub fn evaluate(&self, form: &[(Column, Int)]) -> Ratio {
        form.iter().fold(Ratio::ZERO, |sum, (column, factor)| {
            &sum + &(self.value(*column) * &factor.clone().into())
        })
    }

    pub fn is_basic(&self, column: Column) -> bool {
        self.variables[column].row.is_some()
    }

    pub fn bound(&self, column: Column, side: Side) -> Option<&Int> {
        self.variables[column].bounds[side as usize]
            .as_ref()
            .map(|(bound, _)| bound)
    }

    pub fn bounds(&self, column: Column) -> Interval {
        Interval {
            low: self.bound(column, Side::Low).cloned(),
            high: self.bound(column, Side::High).cloned(),
        }
    }

    fn reason(&self, column: Column, side: Side) -> Literal {
        self.variables[column].bounds[side as usize]
            .as_ref()
            .map_or(Literal::TRUE, |(_, reason)| *reason)
    }

    fn position(&self, column: Column, side: Side) -> Option<Ordering> {
        self.bound(column, side)
            .map(|bound| self.value(column).compare(bound))
    }

    pub fn is_at(&self, column: Column, side: Side) -> bool {
        self.position(column, side) == Some(Ordering::Equal)
    }

    fn violated(&self, column: Column) -> Option<Side> {
        [Side::Low, Side::High]
            .into_iter()
            .find(|side| self.position(column, *side) == Some(side.outside()))
    }

    /// Asserts a bound, which lasts until the search backtracks to `time`.
    pub fn tighten(
        &mut self,
        (column, side, bound): (Column, Side, Int),
        reason: Literal,
        time: usize,
        meter: &mut Meter,
    ) -> Result<(), Clause> {
        meter.tick(3);
        if self
            .bound(column, side)
            .is_some_and(|old| old.cmp(&bound) != side.outside())
        {
            return Ok(());
        }
        if self
            .bound(column, side.opposite())
            .is_some_and(|other| other.cmp(&bound) == side.outside())
        {
            return Err(smallvec![!reason, !self.reason(column, side.opposite())]);
        }
        let is_violated = self.value(column).compare(&bound) == side.outside();
        let old = self.variables[column].bounds[side as usize].replace((bound.clone(), reason));
        self.trail.push(Undo {
            time,
            column,
            side,
            old,
        });
        if is_violated && self.is_basic(column) {
            self.suspect(column);
        } else if is_violated {
            self.shift(column, &(&Ratio::from(bound) - self.value(column)), meter);
        }
        Ok(())
    }

    pub fn backtrack(&mut self, time: usize) {
        while let Some(Undo {
            column, side, old, ..
        }) = self.trail.pop_if(|undo| undo.time >= time)
        {
            self.variables[column].bounds[side as usize] = old;
        }
    }

    fn suspect(&mut self, column: Column) {
        if !self.variables[column].is_queued && self.violated(column).is_some() {
            self.variables[column].is_queued = true;
            self.suspects.push(Reverse(column));
        }
    }

    /// Moves a variable that is not basic.
    fn shift(&mut self, column: Column, by: &Ratio, meter: &mut Meter) {
        self.variables[column].value = self.value(column) + by;
        for index in 0..self.variables[column].users.len() {
            let user = self.variables[column].users[index];
            let Variable {
                value,
                row: Some(row),
                ..
            } = &mut self.variables[user]
            else {
                continue;
            };
            *value = &*value + &(coefficient(row, column).unwrap_or(&Ratio::ZERO) * by);
            meter.tick(2 + value.weight());
            self.suspect(user);
        }
    }

    /// Brings every variable within its bounds, or gives a false clause. It stops early if the
    /// meter is spent.
    pub fn check(&mut self, meter: &mut Meter) -> Result<(), Clause> {
        let mut pivots = 0;
        while let Some(&Reverse(basic)) = self.suspects.peek().filter(|_| !meter.is_spent()) {
            let (Some(side), Some(row)) = (self.violated(basic), &self.variables[basic].row) else {
                self.variables[basic].is_queued = false;
                self.suspects.pop();
                continue;
            };
            meter.tick(4 + row.len());
            // The bound that an entry runs into when it moves to help.
            let limit = |factor: &Ratio| {
                if factor.is_negative() {
                    side
                } else {
                    side.opposite()
                }
            };
            let mut movable = row
                .iter()
                .filter(|(column, factor)| !self.is_at(*column, limit(factor)));
            let entering = if pivots < GREEDY_PIVOTS + self.variables.len() {
                movable.min_by_key(|(column, factor)| {
                    (self.variables[*column].users.len(), factor.weight())
                })
            } else {
                movable.next()
            };
            let Some((entering, factor)) = entering.cloned() else {
                let blockers = row
                    .iter()
                    .map(|(column, factor)| !self.reason(*column, limit(factor)));
                return Err(blockers.chain([!self.reason(basic, side)]).collect());
            };
            let target: Ratio = self.bound(basic, side).cloned().unwrap_or(Int::ZERO).into();
            self.shift(entering, &(&(&target - self.value(basic)) / &factor), meter);
            self.pivot(basic, entering, &factor, meter);
            self.suspect(entering);
            pivots += 1;
        }
        Ok(())
    }

    fn is_fixed(&self, column: Column) -> bool {
        self.is_at(column, Side::Low) && self.is_at(column, Side::High)
    }

    /// Takes fixed variables out of the basis, which substitutes their equations into the other
    /// rows.
    pub fn eliminate_fixed(&mut self, meter: &mut Meter) {
        meter.tick(self.variables.len());
        for basic in 0..self.variables.len() {
            let Some(row) = self.variables[basic]
                .row
                .as_ref()
                .filter(|_| self.is_fixed(basic) && !meter.is_spent())
            else {
                continue;
            };
            meter.tick(row.len());
            let free = row
                .iter()
                .filter(|(column, factor)| !self.is_fixed(*column) && factor.weight() == 1);
            if let Some((entering, factor)) = free
                .min_by_key(|(column, _)| self.variables[*column].users.len())
                .cloned()
            {
                self.pivot(basic, entering, &factor, meter);
            }
        }
    }

    /// The integers that a variable's row allows.
    pub fn implied_bounds(&self, column: Column, meter: &mut Meter) -> Interval {
        let mut extreme = |side: Side| {
            self.variables[column].row.as_ref()?.iter().try_fold(
                Ratio::ZERO,
                |sum, (entry, factor)| {
                    meter.tick(factor.weight());
                    let bound = self.bound(
                        *entry,
                        if factor.is_negative() {
                            side.opposite()
                        } else {
                            side
                        },
                    )?;
                    Some(&sum + &(factor * &bound.clone().into()))
                },
            )
        };
        Interval {
            low: extreme(Side::Low).map(|low| -&(-&low).floor()),
            high: extreme(Side::High).map(|high| high.floor()),
        }
    }

    fn pivot(&mut self, leaving: Column, entering: Column, factor: &Ratio, meter: &mut Meter) {
        let mut row = self.variables[leaving].row.take().unwrap_or_default();
        let inverse = &Ratio::ONE / factor;
        let scale = -&inverse;
        row.retain(|(column, _)| *column != entering);
        for (column, entry) in &mut row {
            *entry = &*entry * &scale;
            let users = &mut self.variables[*column].users;
            meter.tick(1 + entry.weight() + users.len() / 16);
            if let Some(user) = users.iter_mut().find(|user| **user == leaving) {
                *user = entering;
            }
        }
        row.insert(
            row.partition_point(|(column, _)| *column < leaving),
            (leaving, inverse),
        );
        self.variables[leaving].users.push(entering);
        for user in std::mem::take(&mut self.variables[entering].users) {
            let factor = self.variables[user]
                .row
                .as_ref()
                .and_then(|row| coefficient(row, entering))
                .cloned();
            if let Some(factor) = factor {
                self.add_to_row(user, &row, &factor, Some(entering), meter);
            }
        }
        self.variables[entering].row = Some(row);
    }

    /// Adds `factor * entries` to a row, and drops the column `without`.
    fn add_to_row(
        &mut self,
        basic: Column,
        entries: &[(Column, Ratio)],
        factor: &Ratio,
        without: Option<Column>,
        meter: &mut Meter,
    ) {
        let old = self.variables[basic].row.take().unwrap_or_default();
        let mut sum = Entries::with_capacity(old.len() + entries.len());
        meter.tick(4 + old.len());
        let mut old = old
            .into_iter()
            .filter(|(column, _)| Some(*column) != without)
            .peekable();
        for (column, entry) in entries {
            sum.extend(std::iter::from_fn(|| {
                old.next_if(|(other, _)| other < column)
            }));
            let mut entry = entry * factor;
            meter.tick(1 + entry.weight());
            let users = &mut self.variables[*column].users;
            match old.next_if(|(other, _)| other == column) {
                Some((_, existing)) => entry = &entry + &existing,
                None => users.push(basic),
            }
            if !entry.is_zero() {
                sum.push((*column, entry));
            } else if let Some(index) = users.iter().position(|user| *user == basic) {
                meter.tick(index / 16);
                users.swap_remove(index);
            }
        }
        sum.extend(old);
        self.variables[basic].row = Some(sum);
    }
}
