//! Chooses a form to branch on, so that branching also ends where no variable is bounded.
//!
//! Any form with whole coefficients is a sound choice. A good one comes from changing the basis of
//! the integer lattice until each tight constraint fixes one new coordinate (Hermite normal form,
//! as in Dillig, Dillig and Aiken's cuts from proofs). For `x = 2p, x = 2q + 1` that finds `p - q`,
//! and both branches close at once.

use super::cube::Placed;
use super::reduce::{Axis, nearest, reduce};
use super::simplex::{Column, Simplex};
use crate::meter::Meter;
use crate::number::{Int, Interval, Sparse, add_scaled};
use rustc_hash::FxHashMap;
use smallvec::smallvec;

/// Reduction costs about the fourth power of this.
const MAX_REDUCED_AXES: usize = 12;

/// A change of basis in progress.
pub(super) struct Lattice<'a> {
    simplex: &'a Simplex,
    /// The coordinates that are no longer plain columns.
    basis: FxHashMap<Column, Sparse<Column>>,
    /// In the new basis, without the coordinates that earlier rows fix.
    rows: Vec<Sparse<Column>>,
}

impl<'a> Lattice<'a> {
    pub fn new(simplex: &'a Simplex, rows: Vec<Sparse<Column>>) -> Lattice<'a> {
        Lattice {
            simplex,
            basis: FxHashMap::default(),
            rows,
        }
    }

    /// A coordinate whose value is not whole: one that the rows fix if there is any, else one of
    /// `columns`. With the rows' `widths`, it also looks for the direction in which the solutions
    /// are thinnest.
    pub fn fractional_coordinate(
        mut self,
        widths: Option<&[Int]>,
        columns: &[Column],
        meter: &mut Meter,
    ) -> Option<Sparse<Column>> {
        let simplex = self.simplex;
        let is_fractional = |form: &Sparse<Column>| !simplex.evaluate(form).is_whole();
        let mut axes = Vec::new();
        for index in 0..self.rows.len() {
            let Some(pivot) = self.isolate(index, meter) else {
                continue;
            };
            let form = self.coordinate(pivot);
            match widths
                .filter(|widths| widths[index].is_positive() && axes.len() < MAX_REDUCED_AXES)
            {
                Some(widths) => axes.push(Axis {
                    form,
                    step: self.step(pivot, widths),
                }),
                None if axes.is_empty() && is_fractional(&form) => return Some(form),
                None => {}
            }
            self.fix(pivot, index, meter);
        }
        reduce(&mut axes, meter);
        meter.tick(3 * columns.len());
        let thinnest_first = axes.into_iter().rev().map(|axis| axis.form);
        thinnest_first
            .chain(columns.iter().map(|column| self.coordinate(*column)))
            .find(is_fractional)
    }

    /// Rewrites the rows over the coordinates that the first `held` leave free. The others get
    /// whole values that keep those rows near their current values, and within their bounds if they
    /// can.
    pub fn place(
        mut self,
        bounded: Vec<(Column, Interval)>,
        held: usize,
        meter: &mut Meter,
    ) -> Vec<Placed> {
        let mut offsets = vec![Int::ZERO; bounded.len()];
        for (index, (column, bounds)) in bounded[..held].iter().enumerate() {
            let Some(pivot) = self.isolate(index, meter) else {
                continue;
            };
            let factor = &self.rows[index][0].1;
            let below = (&self.simplex.value(*column).floor() - &offsets[index]).floor_div(factor);
            let fits = bounds.contains(&(&offsets[index] + &(factor * &below)));
            let value = if fits { below } else { below.next() };
            for (row, offset) in self.rows.iter().zip(&mut offsets).skip(index) {
                if let Some((_, factor)) = row.iter().find(|(other, _)| *other == pivot) {
                    *offset = &*offset + &(factor * &value);
                }
            }
            self.fix(pivot, index, meter);
        }
        // Free coordinates count from their current values, which keeps the solution near the
        // rational one.
        let mut origins: FxHashMap<Column, Int> = FxHashMap::default();
        for (row, offset) in self.rows.iter().zip(&mut offsets) {
            for (free, factor) in row {
                let origin = origins
                    .entry(*free)
                    .or_insert_with(|| self.simplex.evaluate(&self.coordinate(*free)).floor());
                meter.tick(4 + origin.weight());
                *offset = &*offset + &(factor * origin);
            }
        }
        let place = |(((column, bounds), offset), row)| Placed {
            column,
            bounds,
            offset,
            row,
        };
        bounded
            .into_iter()
            .zip(offsets)
            .zip(self.rows)
            .map(place)
            .collect()
    }

    /// Drops a coordinate from the rows from `first` on.
    fn fix(&mut self, pivot: Column, first: usize, meter: &mut Meter) {
        meter.tick(self.rows.len());
        for row in &mut self.rows[first..] {
            row.retain(|(column, _)| *column != pivot);
        }
    }

    fn coordinate(&self, column: Column) -> Sparse<Column> {
        self.basis
            .get(&column)
            .cloned()
            .unwrap_or_else(|| smallvec![(column, Int::ONE)])
    }

    /// A coordinate's effect on each row, relative to that row's width.
    fn step(&self, column: Column, widths: &[Int]) -> Vec<Int> {
        let widest = widths.iter().map(Int::bits).max().unwrap_or(0);
        let scaled = |(row, width): (&Sparse<Column>, &Int)| match row
            .iter()
            .find(|(other, _)| *other == column)
        {
            Some((_, factor)) => factor * &Int::power_of_two(widest - width.bits()),
            None => Int::ZERO,
        };
        self.rows.iter().zip(widths).map(scaled).collect()
    }

    /// Runs Euclid's algorithm on a row until it has one coordinate, unless it has none or the
    /// meter is spent.
    fn isolate(&mut self, index: usize, meter: &mut Meter) -> Option<Column> {
        while !meter.is_spent() {
            let row = &self.rows[index];
            let (pivot, least) = row.iter().min_by_key(|(_, factor)| factor.abs()).cloned()?;
            if row.len() == 1 {
                return Some(pivot);
            }
            // The pivot's coordinate absorbs multiples of the others.
            let others = row.iter().filter(|(column, _)| *column != pivot);
            let multiples: Sparse<Column> = others
                .map(|(column, factor)| (*column, nearest(factor, &least)))
                .collect();
            let mut form = self.coordinate(pivot);
            for (column, multiple) in &multiples {
                form = add_scaled(&form, &self.coordinate(*column), multiple);
                meter.tick(4 + form.len() * multiple.weight());
            }
            self.basis.insert(pivot, form);
            meter.tick(4 + self.rows.len());
            for row in &mut self.rows[index..] {
                if let Ok(place) = row.binary_search_by_key(&pivot, |(column, _)| *column) {
                    meter.tick(4 + (row.len() + multiples.len()) * row[place].1.weight());
                    *row = add_scaled(row, &multiples, &-&row[place].1);
                }
            }
        }
        None
    }
}
