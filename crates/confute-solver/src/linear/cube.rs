//! Finds a whole point in a roomy region at once, where branching would creep along its edge
//! (Bromberger and Weidenbach's cube test): if a unit cube fits inside, the rounded centre does.

use super::sat::Literal;
use super::simplex::{Column, Side, Simplex};
use crate::meter::Meter;
use crate::number::{Int, Interval, Ratio, Sparse};
use rustc_hash::FxHashMap;

/// A column of the problem as `offset + row`, over free coordinates.
pub(super) struct Placed {
    pub column: Column,
    pub bounds: Interval,
    pub offset: Int,
    pub row: Sparse<Column>,
}

/// Whole values for the placed columns, within their bounds.
pub(super) fn round_inside(placed: &[Placed], meter: &mut Meter) -> Option<FxHashMap<Column, Int>> {
    let mut shrunk = Simplex::default();
    let mut coordinates: FxHashMap<Column, Column> = FxHashMap::default();
    for Placed {
        bounds,
        offset,
        row,
        ..
    } in placed
    {
        let mut rename = |old: Column| {
            *coordinates
                .entry(old)
                .or_insert_with(|| shrunk.new_column(Int::ZERO))
        };
        let mut form: Sparse<Column> = row
            .iter()
            .map(|(old, factor)| (rename(*old), factor.clone()))
            .collect();
        form.sort_unstable();
        // Rounding moves the row by at most this, and it ends on a whole value.
        let margin = form
            .iter()
            .fold(Int::ZERO, |sum, (_, factor)| &sum + &factor.abs())
            .shift_right(1);
        for (side, bound, margin) in [
            (Side::High, &bounds.high, -&margin),
            (Side::Low, &bounds.low, margin),
        ] {
            if let Some(bound) = bound {
                let row = shrunk.new_row(&form, meter);
                shrunk
                    .tighten(
                        (row, side, &(bound - offset) + &margin),
                        Literal::TRUE,
                        0,
                        meter,
                    )
                    .ok()?;
            }
        }
    }
    shrunk.check(meter).ok()?;
    let half = &Ratio::ONE / &Int::Small(2).into();
    let value = |Placed {
                     column,
                     bounds,
                     offset,
                     row,
                 }: &Placed| {
        let rounded = |old: &Column| (shrunk.value(coordinates[old]) + &half).floor();
        let value = row.iter().fold(offset.clone(), |sum, (old, factor)| {
            &sum + &(factor * &rounded(old))
        });
        bounds.contains(&value).then_some((*column, value))
    };
    placed.iter().map(value).collect()
}
