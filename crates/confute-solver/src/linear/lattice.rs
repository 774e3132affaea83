//! Chooses a form to branch on, so that branching also ends where no variable is bounded.
//!
//! Any form with whole coefficients is a sound choice. A good one comes from changing the basis of the integer lattice
//! until each tight constraint fixes one new coordinate (Hermite normal form, as in Dillig, Dillig and Aiken's cuts from
//! proofs). For `x = 2p, x = 2q + 1` that finds `p - q`, and both branches close at once.

use super::simplex::{Column, Simplex};
use crate::meter::Meter;
use crate::number::{Int, Sparse, add_scaled};
use rustc_hash::FxHashMap;
use smallvec::smallvec;

/// A coordinate whose value is not whole: one that `rows` fix if there is any, else one of `columns`.
pub(super) fn fractional_coordinate(
    simplex: &Simplex,
    mut rows: Vec<Sparse<Column>>,
    columns: &[Column],
    meter: &mut Meter,
) -> Option<Sparse<Column>> {
    // The coordinates that are no longer plain columns.
    let mut basis: FxHashMap<Column, Sparse<Column>> = FxHashMap::default();
    let coordinate = |basis: &FxHashMap<Column, Sparse<Column>>, column| {
        basis.get(&column).cloned().unwrap_or_else(|| smallvec![(column, Int::ONE)])
    };
    rows.reverse();
    while let Some(mut row) = rows.pop() {
        while let Some((pivot, least)) = row.iter().min_by_key(|(_, factor)| factor.abs()).cloned() {
            meter.tick(4 + rows.len());
            if meter.is_spent() {
                return None;
            }
            let mut form = coordinate(&basis, pivot);
            if row.len() == 1 {
                if !simplex.evaluate(&form).is_whole() {
                    return Some(form);
                }
                for other in &mut rows {
                    other.retain(|(column, _)| *column != pivot);
                }
                break;
            }
            // One step of Euclid's algorithm: the pivot's coordinate absorbs multiples of the others.
            let others = row.iter().filter(|(column, _)| *column != pivot);
            let multiples: Sparse<Column> = others.map(|(column, factor)| (*column, nearest(factor, &least))).collect();
            for (column, multiple) in &multiples {
                form = add_scaled(&form, &coordinate(&basis, *column), multiple);
                meter.tick(2 + form.len() * multiple.weight());
            }
            basis.insert(pivot, form);
            for other in rows.iter_mut().chain([&mut row]) {
                if let Ok(index) = other.binary_search_by_key(&pivot, |(column, _)| *column) {
                    meter.tick(2 + (other.len() + multiples.len()) * other[index].1.weight());
                    *other = add_scaled(other, &multiples, &-&other[index].1);
                }
            }
        }
    }
    meter.tick(3 * columns.len());
    columns.iter().map(|column| coordinate(&basis, *column)).find(|form| !simplex.evaluate(form).is_whole())
}

/// The quotient, rounded to the nearest integer.
fn nearest(dividend: &Int, divisor: &Int) -> Int {
    (&(dividend + dividend) + divisor).floor_div(&(divisor + divisor))
}
