//! Bringing the integers of a witness nearer to zero.
//!
//! A failure often needs numbers to be equal, ordered or a fixed distance apart, so they move in
//! groups too.

use super::Shrinker;
use super::samples::{integers, set_integers};
use confute_core::IBig;
use dashu_int::ops::{Abs, BitTest};

/// The most integers for which each two are moved together.
const MAX_FOR_PAIRS: usize = 8;
/// The candidates 0, 1, -1 and so on that are tried before halving, since a failure need not be
/// monotone.
const SMALL: [i8; 7] = [0, 1, -1, 2, -2, 3, -3];

impl Shrinker<'_> {
    pub(super) fn shrink_numbers(&mut self) {
        let count = integers(&self.best).len();
        if count > 1 {
            self.try_integers(vec![IBig::ZERO; count]);
            self.close_gaps();
        }
        for index in 0..count {
            let Some(values) = self.values_if_movable(index) else {
                continue;
            };
            let equal: Vec<(usize, i8)> = (0..count)
                .filter(|other| values[*other] == values[index])
                .map(|other| (other, 1))
                .collect();
            if equal.len() > 1 && equal[0].0 == index {
                self.move_together(index, &equal);
            }
            self.move_together(index, &[(index, 1)]);
        }
        if count > 2 {
            let (values, all) = (
                integers(&self.best),
                (0..count).map(|index| (index, 1)).collect::<Vec<_>>(),
            );
            let nearest = (0..count)
                .filter(|index| !values[*index].is_zero())
                .min_by_key(|index| (&values[*index]).abs());
            nearest
                .into_iter()
                .for_each(|index| self.move_together(index, &all));
        }
        if count <= MAX_FOR_PAIRS {
            for (a, b) in (0..count)
                .flat_map(|a| (0..count).map(move |b| (a, b)))
                .filter(|(a, b)| a != b)
            {
                self.move_together(a, &[(a, 1), (b, 1)]);
                self.move_together(a, &[(a, 1), (b, -1)]);
            }
        }
    }

    /// The integers, unless the one at `index` is zero or the fuel is spent.
    fn values_if_movable(&mut self, index: usize) -> Option<Vec<IBig>> {
        self.fuel = self.fuel.saturating_sub(self.size.structure as u64 / 2);
        (self.fuel > 0)
            .then(|| integers(&self.best))
            .filter(|values| !values[index].is_zero())
    }

    fn try_integers(&mut self, values: Vec<IBig>) -> bool {
        self.fuel = self
            .fuel
            .saturating_sub(values.iter().map(|n| n.bit_len() as u64 / 64).sum());
        self.attempt(|witness| set_integers(witness, values.into_iter()))
    }

    /// Replaces the integers by consecutive ones in the same order.
    fn close_gaps(&mut self) {
        let values = integers(&self.best);
        let mut distinct = values.clone();
        distinct.sort();
        distinct.dedup();
        let negative = distinct.partition_point(|n| *n < IBig::ZERO);
        for start in [
            -((distinct.len() as isize - 1) / 2),
            0,
            1,
            -(negative as isize),
        ] {
            let place =
                |n| IBig::from(start + distinct.partition_point(|other| other < n) as isize);
            if self.try_integers(values.iter().map(place).collect()) {
                return;
            }
        }
    }

    /// Moves the integer at `lead` toward zero. Each one in `group` moves as far, in the direction
    /// given with it.
    fn move_together(&mut self, lead: usize, group: &[(usize, i8)]) {
        let Some(start) = self.values_if_movable(lead) else {
            return;
        };
        let mut try_at = |target: &IBig| {
            let (mut values, step) = (start.clone(), target - &start[lead]);
            group
                .iter()
                .for_each(|(index, direction)| values[*index] += &step * *direction);
            self.try_integers(values)
                .then_some(true)
                .or((self.fuel > 0).then_some(false))
        };
        let distance = (&start[lead]).abs();
        let mut small = SMALL
            .into_iter()
            .map(IBig::from)
            .filter(|n| n.abs() <= distance && *n != start[lead]);
        if small.any(|n| try_at(&n) != Some(false)) || distance < IBig::from(4) {
            return;
        }
        let sign = if start[lead] < IBig::ZERO && try_at(&distance) != Some(true) {
            -1
        } else {
            1
        };
        // A number that fails at no nearby distance is most likely the only one that fails.
        let steps = [1, 2, 3, 4, 5, 10].map(|step: i32| &distance - step);
        let mut nearby = [&distance / 2]
            .into_iter()
            .chain(steps)
            .filter(|n| *n > IBig::from(3));
        let Some(mut failing) = nearby.find(|n| try_at(&(n * sign)) == Some(true)) else {
            return;
        };
        let mut passing = IBig::from(3);
        while &failing - &passing > IBig::ONE {
            // Halve the number of digits while the two are far apart, and then the distance.
            let (low, high) = (passing.bit_len(), failing.bit_len());
            let middle = if high > low + 2 {
                IBig::ONE << ((low + high) / 2)
            } else {
                (&passing + &failing) / 2
            };
            match try_at(&(&middle * sign)) {
                Some(true) => failing = middle,
                Some(false) => passing = middle,
                None => return,
            }
        }
    }
}
