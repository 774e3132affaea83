//! From a rational solution to a whole one.

use super::lattice::Lattice;
use super::simplex::{Column, Side};
use super::{FEW_COLUMNS, Linear, Literal, cube};
use crate::meter::Meter;
use crate::number::{Int, Interval, Sparse, make_primitive};

/// The costlier methods wait for this many branches, since most small problems need one or two.
const BRANCHES_BEFORE_ROUNDING: usize = 5;
const BRANCHES_BEFORE_REDUCING: usize = 12;
/// A column that can move further than this counts as unbounded.
const MAX_MEASURED_BITS: usize = 255;

impl Linear {
    /// Adds a bound that splits off the current values. Gives `false` if there is a whole solution
    /// instead.
    pub(super) fn branch(&mut self, meter: &mut Meter) -> bool {
        meter.tick(self.unknowns.len());
        let fractional = self
            .unknowns
            .iter()
            .copied()
            .filter(|unknown| !self.simplex.value(*unknown).is_whole());
        let Some(narrowest) = fractional.min_by_key(|unknown| self.breadth(*unknown)) else {
            return false;
        };
        self.branches += 1;
        let is_binary = self.breadth(narrowest) <= 1;
        if !is_binary && self.round(meter).is_some() {
            return false;
        }
        if !is_binary && self.branches > BRANCHES_BEFORE_REDUCING && self.branches.is_power_of_two()
        {
            self.measure_widths(meter);
        }
        let form = if is_binary {
            None
        } else {
            self.lattice_form(self.branches.is_multiple_of(2), meter)
        };
        let column = form.map_or(narrowest, |mut form| {
            make_primitive(&mut form);
            self.column_of(form, true, meter)
        });
        meter.tick(10);
        self.atom(column, self.simplex.value(column).floor(), true);
        true
    }

    /// The distance between a column's bounds, or else what it was last measured to be.
    fn width(&self, column: Column) -> Option<Int> {
        match self
            .simplex
            .bound(column, Side::High)
            .zip(self.simplex.bound(column, Side::Low))
        {
            Some((high, low)) => Some(high - low),
            None => self.measured.get(&column).cloned(),
        }
    }

    /// Finds, to a factor of two, how far each column with one bound can move from it. Widths only
    /// guide branching.
    fn measure_widths(&mut self, meter: &mut Meter) {
        meter.tick(16 * self.columns.len());
        let mut probe = self.simplex.clone();
        let exponents: Vec<usize> = (0..MAX_MEASURED_BITS).collect();
        self.measured.clear();
        for column in (0..self.columns.len()).filter(|column| !self.columns[*column].is_branch) {
            let (side, edge, direction) = match self.simplex.bounds(column) {
                Interval {
                    low: Some(low),
                    high: None,
                } => (Side::Low, low, Int::ONE),
                Interval {
                    low: None,
                    high: Some(high),
                } => (Side::High, high, Int::MINUS_ONE),
                _ => continue,
            };
            let mut reaches = |exponent: &usize| {
                let bound = &edge + &(&direction * &Int::power_of_two(*exponent));
                let outcome = probe
                    .tighten((column, side, bound), Literal::TRUE, usize::MAX, meter)
                    .and_then(|()| probe.check(meter));
                probe.backtrack(usize::MAX);
                outcome.is_ok()
            };
            if !reaches(&MAX_MEASURED_BITS) {
                self.measured.insert(
                    column,
                    Int::power_of_two(exponents.partition_point(reaches)),
                );
            }
        }
    }

    /// Orders columns by width, with the unbounded last.
    fn breadth(&self, column: Column) -> usize {
        self.width(column).map_or(usize::MAX, |width| width.bits())
    }

    fn lattice(&self, columns: &[Column]) -> Lattice<'_> {
        Lattice::new(
            &self.simplex,
            columns
                .iter()
                .map(|column| self.columns[*column].form.clone())
                .collect(),
        )
    }

    /// Coordinates in which the solutions are bounded come first, since branching on them must end.
    /// Forms with two bounds give such coordinates. Every other time, so that an unbounded prism is
    /// seen too, tight forms join them.
    fn lattice_form(&self, with_tight: bool, meter: &mut Meter) -> Option<Sparse<Column>> {
        let is_tight = |column| {
            self.simplex.is_at(column, Side::Low) || self.simplex.is_at(column, Side::High)
        };
        meter.tick(4 * self.columns.len());
        let mut rows: Vec<Column> = (0..self.columns.len())
            .filter(|column| !self.columns[*column].is_branch)
            .collect();
        rows.retain(|column| self.width(*column).is_some() || (with_tight && is_tight(*column)));
        rows.sort_by_cached_key(|column| (self.breadth(*column), self.columns[*column].form.len()));
        let is_dragging = !with_tight && self.branches > BRANCHES_BEFORE_REDUCING;
        let widths: Option<Vec<Int>> = rows
            .iter()
            .map(|column| self.width(*column).filter(|_| is_dragging))
            .collect();
        let form =
            self.lattice(&rows)
                .fractional_coordinate(widths.as_deref(), &self.unknowns, meter)?;
        let is_modest = form
            .iter()
            .all(|(_, factor)| factor.bits() <= 2 * self.coefficient_bits + 4);
        if with_tight && !is_modest {
            self.lattice_form(false, meter)
        } else {
            Some(form)
        }
    }

    /// The bounds that the problem's own atoms put on a column. Those of branches may wall the room
    /// off.
    fn stated_bounds(&self, column: Column) -> Interval {
        let stated = self.columns[column]
            .atoms
            .iter()
            .filter(|atom| !atom.is_branch);
        stated.fold(Interval::ALL, |bounds, atom| {
            bounds.meet(&Interval::beside(&atom.bound, self.truth(atom.literal)))
        })
    }

    /// Holds the narrow columns and looks for room in the rest. What counts as narrow varies.
    fn round(&mut self, meter: &mut Meter) -> Option<()> {
        let narrow = [
            None,
            Some(8),
            None,
            Some(usize::MAX - 1),
            None,
            Some(0),
            None,
        ][self.branches % 7]?;
        if self.branches <= BRANCHES_BEFORE_ROUNDING && self.columns.len() <= FEW_COLUMNS {
            return None;
        }
        let own = (0..self.columns.len()).filter(|column| !self.columns[*column].is_branch);
        let mut bounded: Vec<(Column, Interval)> = own
            .map(|column| (column, self.stated_bounds(column)))
            .collect();
        meter.tick(4 * self.meanings.len());
        let breadth = |(_, bounds): &(Column, Interval)| {
            bounds
                .ends()
                .map_or(usize::MAX, |(low, high)| (high - low).bits())
        };
        bounded.sort_by_cached_key(breadth);
        let held = bounded.partition_point(|it| breadth(it) <= narrow);
        let lattice = self.lattice(
            &bounded
                .iter()
                .map(|(column, _)| *column)
                .collect::<Vec<_>>(),
        );
        self.rounded = cube::round_inside(&lattice.place(bounded, held, meter), meter)?;
        Some(())
    }
}
