//! From a rational solution to a whole one.

use super::lattice::Lattice;
use super::simplex::{Column, Side};
use super::{Linear, cube};
use crate::meter::Meter;
use crate::number::{Int, Sparse, make_primitive};

/// The costlier methods wait for this many branches, since most problems need one or two.
const BRANCHES_BEFORE_ROUNDING: usize = 6;
const BRANCHES_BEFORE_REDUCING: usize = 12;

impl Linear {
    /// Adds a bound that splits off the current values. Gives `false` if there is a whole solution instead.
    pub(super) fn branch(&mut self, meter: &mut Meter) -> bool {
        meter.tick(self.unknowns.len());
        let fractional = self.unknowns.iter().copied().filter(|unknown| !self.simplex.value(*unknown).is_whole());
        let Some(narrowest) = fractional.min_by_key(|unknown| self.breadth(*unknown)) else { return false };
        self.branches += 1;
        let is_binary = self.breadth(narrowest) <= 1;
        if !is_binary && self.branches > BRANCHES_BEFORE_ROUNDING && self.round(meter).is_some() {
            return false;
        }
        let form = if is_binary { None } else { self.lattice_form(meter) };
        let column = form.map_or(narrowest, |mut form| {
            make_primitive(&mut form);
            self.column_of(form, true, meter)
        });
        meter.tick(10);
        self.at_most(column, self.simplex.value(column).floor());
        true
    }

    fn width(&self, column: Column) -> Option<Int> {
        Some(self.simplex.bound(column, Side::High)? - self.simplex.bound(column, Side::Low)?)
    }

    /// Orders columns by width, with the unbounded last.
    fn breadth(&self, column: Column) -> usize {
        self.width(column).map_or(usize::MAX, |width| width.bits())
    }

    /// The problem's own columns that pass a test, narrowest first.
    fn select(&self, meter: &mut Meter, test: impl Fn(Column) -> bool) -> Vec<Column> {
        meter.tick(4 * self.columns.len());
        let mut columns: Vec<Column> =
            (0..self.columns.len()).filter(|it| !self.columns[*it].is_branch && test(*it)).collect();
        columns.sort_by_cached_key(|column| (self.breadth(*column), self.columns[*column].form.len()));
        columns
    }

    fn lattice(&self, columns: &[Column]) -> Lattice<'_> {
        Lattice::new(&self.simplex, columns.iter().map(|column| self.columns[*column].form.clone()).collect())
    }

    /// Coordinates in which the solutions are bounded come first, since branching on them must end. Forms with two
    /// bounds give such coordinates. Every other time, so that an unbounded prism is seen too, tight forms join them.
    fn lattice_form(&self, meter: &mut Meter) -> Option<Sparse<Column>> {
        let with_tight = self.branches.is_multiple_of(2);
        let is_tight = |column| self.simplex.is_at(column, Side::Low) || self.simplex.is_at(column, Side::High);
        let rows = self.select(meter, |column| self.width(column).is_some() || (with_tight && is_tight(column)));
        let is_dragging = !with_tight && self.branches > BRANCHES_BEFORE_REDUCING;
        let widths: Option<Vec<Int>> = rows.iter().map(|column| self.width(*column).filter(|_| is_dragging)).collect();
        let form = self.lattice(&rows).fractional_coordinate(widths.as_deref(), &self.unknowns, meter)?;
        let is_modest = form.iter().all(|(_, factor)| factor.bits() <= 2 * self.coefficient_bits + 4);
        (!with_tight || is_modest).then_some(form)
    }

    /// Holds the narrow columns at their values and looks for room in the rest. What counts as narrow varies.
    fn round(&mut self, meter: &mut Meter) -> Option<()> {
        let narrow = [Some(0), Some(8), None, Some(usize::MAX - 1), None][self.branches % 5]?;
        let columns = self.select(meter, |_| true);
        let held = columns.partition_point(|column| self.breadth(*column) <= narrow);
        let placed = self.lattice(&columns).place(&columns, held, meter)?;
        self.rounded = cube::round_inside(&self.simplex, &placed, meter)?;
        Some(())
    }
}
