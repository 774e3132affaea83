//! Lattice basis reduction, after Lenstra, Lenstra and Lovász, in whole numbers only.

use super::simplex::Column;
use crate::meter::Meter;
use crate::number::{Int, Sparse, add_scaled};

/// A coordinate of the lattice, and how far one step along it moves each bounded form.
pub(super) struct Axis {
    pub form: Sparse<Column>,
    pub step: Vec<Int>,
}

/// The quotient, rounded to the nearest integer.
pub(super) fn nearest(dividend: &Int, divisor: &Int) -> Int {
    (&(dividend + dividend) + divisor).floor_div(&(divisor + divisor))
}

/// Makes independent steps short and nearly orthogonal. The last axis then has about the fewest
/// values to try.
pub(super) fn reduce(axes: &mut [Axis], meter: &mut Meter) {
    let mut gram = Gram::new(axes, meter);
    let mut k = 1;
    while k < axes.len() && !meter.is_spent() {
        meter.tick(4 * axes.len() * gram.volumes[k].weight());
        for l in (0..k).rev() {
            gram.shorten(axes, k, l, meter);
        }
        let (volumes, overlap) = (&gram.volumes, &gram.overlaps[k][k - 1]);
        let swapped =
            (&(&volumes[k - 1] * &volumes[k + 1]) + &(overlap * overlap)).quotient(&volumes[k]);
        if &swapped * &Int::Small(4) < &volumes[k] * &Int::Small(3) {
            axes.swap(k, k - 1);
            gram.swap(k, swapped);
            k = (k - 1).max(1);
        } else {
            k += 1;
        }
    }
}

/// Gram-Schmidt orthogonalisation, with its denominators multiplied out.
struct Gram {
    /// The squared volume that the first `i` steps span.
    volumes: Vec<Int>,
    /// For `j < i`, the part of step `i` along orthogonalised step `j`, times `volumes[j + 1]`.
    overlaps: Vec<Vec<Int>>,
}

impl Gram {
    fn new(axes: &[Axis], meter: &mut Meter) -> Gram {
        let (mut volumes, mut overlaps) = (vec![Int::ONE], Vec::<Vec<Int>>::new());
        for (i, axis) in axes.iter().enumerate() {
            let mut row: Vec<Int> = Vec::new();
            for (j, other) in axes[..=i].iter().enumerate() {
                let mut sum = axis
                    .step
                    .iter()
                    .zip(&other.step)
                    .fold(Int::ZERO, |sum, (a, b)| &sum + &(a * b));
                for (l, theirs) in overlaps.get(j).unwrap_or(&row).iter().enumerate() {
                    sum = (&(&volumes[l + 1] * &sum) - &(&row[l] * theirs)).quotient(&volumes[l]);
                }
                meter.tick((axis.step.len() + 4 * j) * sum.weight());
                row.push(sum);
            }
            volumes.extend(row.pop());
            overlaps.push(row);
        }
        Gram { volumes, overlaps }
    }

    /// Subtracts the best multiple of step `l` from step `k`.
    fn shorten(&mut self, axes: &mut [Axis], k: usize, l: usize, meter: &mut Meter) {
        let multiple = nearest(&self.overlaps[k][l], &self.volumes[l + 1]);
        if multiple.is_zero() {
            return;
        }
        meter
            .tick(2 * (axes[k].step.len() + axes[k].form.len() + l) * self.volumes[l + 1].weight());
        axes[k].step = axes[k]
            .step
            .iter()
            .zip(&axes[l].step)
            .map(|(a, b)| a - &(&multiple * b))
            .collect();
        axes[l].form = add_scaled(&axes[l].form, &axes[k].form, &multiple);
        for j in 0..=l {
            let theirs = self.overlaps[l].get(j).unwrap_or(&self.volumes[l + 1]);
            self.overlaps[k][j] = &self.overlaps[k][j] - &(&multiple * theirs);
        }
    }

    /// Follows a swap of steps `k - 1` and `k`.
    fn swap(&mut self, k: usize, volume: Int) {
        let overlap = self.overlaps[k][k - 1].clone();
        let (before, after) = self.overlaps.split_at_mut(k);
        before[k - 1].swap_with_slice(&mut after[0][..k - 1]);
        for row in &mut after[1..] {
            let old = row[k].clone();
            row[k] = (&(&self.volumes[k + 1] * &row[k - 1]) - &(&overlap * &old))
                .quotient(&self.volumes[k]);
            row[k - 1] = (&(&volume * &old) + &(&overlap * &row[k])).quotient(&self.volumes[k + 1]);
        }
        self.volumes[k] = volume;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use smallvec::smallvec;

    #[test]
    fn finds_short_steps_and_keeps_the_lattice() {
        let steps = [
            [1, 0, 0, 1_000_003],
            [0, 1, 0, 2_000_007],
            [0, 0, 1, 3_000_010],
        ]
        .map(|step| step.map(Int::Small));
        let axis = |(index, step): (usize, &[Int; 4])| Axis {
            form: smallvec![(index, Int::ONE)],
            step: step.to_vec(),
        };
        let mut axes: Vec<Axis> = steps.iter().enumerate().map(axis).collect();
        let mut meter = Meter::default();
        meter.allow(100_000);
        reduce(&mut axes, &mut meter);
        assert!(
            axes[..2]
                .iter()
                .all(|axis| axis.step.iter().all(|entry| entry.bits() <= 2))
        );
        for (index, step) in steps.iter().enumerate() {
            let coordinate = |axis: &Axis| {
                axis.form
                    .iter()
                    .find(|it| it.0 == index)
                    .map_or(Int::ZERO, |it| it.1.clone())
            };
            for (row, entry) in step.iter().enumerate() {
                assert_eq!(
                    axes.iter().fold(Int::ZERO, |sum, axis| &sum
                        + &(&coordinate(axis) * &axis.step[row])),
                    *entry
                );
            }
        }
    }
}
