//! All the linear equations that hold of the points seen so far, kept as a basis (Karr's analysis).

use confute_kernel::{Bound, Relation};

/// Larger factors come from the accidents of a few points.
const MAX_FACTOR: i128 = 1 << 20;

/// A row has a factor for each measure, and then a constant. It says that their sum is 0.
#[derive(Clone, Default)]
pub(super) struct Equations {
    rows: Vec<Vec<i64>>,
    /// A row with no measure from here on is not claimed. It is kept to mend other rows with.
    first_own: usize,
    has_no_point: bool,
    /// They are claimed only where this bound has this truth.
    pub guard: Option<(Bound, bool)>,
}

impl Equations {
    /// Those of no point at all.
    pub fn all(measures: usize, first_own: usize) -> Self {
        let row = |one| {
            (0..=measures)
                .map(|index| i64::from(index == one))
                .collect()
        };
        Equations {
            rows: (0..=measures).rev().map(row).collect(),
            first_own,
            has_no_point: true,
            guard: None,
        }
    }

    pub fn guarded(&self, guard: Bound, truth: bool) -> Self {
        Equations {
            guard: Some((guard, truth)),
            ..self.clone()
        }
    }

    pub fn mention(&self, measure: usize) -> bool {
        self.rows.iter().any(|row| row[measure] != 0)
            || self.guard.iter().any(|guard| guard.0.mentions(measure))
    }

    pub fn claims(&self) -> impl Iterator<Item = Bound> {
        self.rows
            .iter()
            .filter(|row| self.has_no_point || self.is_claimed(row))
            .filter_map(|row| {
                let (constant, factors) = row.split_last()?;
                let sum = factors
                    .iter()
                    .copied()
                    .enumerate()
                    .filter(|part| part.1 != 0)
                    .collect();
                Some(Bound {
                    sum,
                    relation: Relation::Equal,
                    constant: -constant,
                })
            })
    }

    fn is_claimed(&self, row: &[i64]) -> bool {
        row[self.first_own..row.len() - 1]
            .iter()
            .any(|factor| *factor != 0)
    }

    /// Keeps the equations that hold of this point too. It is false if they all did.
    pub fn admit(&mut self, point: &[i64]) -> bool {
        self.has_no_point = false;
        let product = |(factor, value): (&i64, &i64)| i128::from(*factor) * i128::from(*value);
        self.eliminate(|row| row.iter().zip(point.iter().chain(&[1])).map(product).sum())
    }

    pub fn forget(&mut self, measure: usize) {
        self.eliminate(|row| row[measure].into());
    }

    /// Gives up one row, to make the `error` of each other one 0.
    fn eliminate(&mut self, error: impl Fn(&[i64]) -> i128) -> bool {
        let wrong = (0..self.rows.len()).filter(|index| error(&self.rows[*index]) != 0);
        let Some(pivot) = wrong.min_by_key(|index| self.is_claimed(&self.rows[*index])) else {
            return false;
        };
        let pivot = self.rows.remove(pivot);
        let mend = |row: Vec<i64>| match error(&row) {
            0 => Some(row),
            own => reduced(row.iter().zip(&pivot).map(|(a, b)| {
                error(&pivot)
                    .checked_mul((*a).into())?
                    .checked_sub(own.checked_mul((*b).into())?)
            })),
        };
        self.rows = std::mem::take(&mut self.rows)
            .into_iter()
            .filter_map(mend)
            .collect();
        true
    }
}

/// The row with no common factor, unless it is too large.
fn reduced(row: impl Iterator<Item = Option<i128>>) -> Option<Vec<i64>> {
    let row: Vec<i128> = row.collect::<Option<_>>()?;
    let common = row.iter().fold(0, |common, factor| {
        greatest_divisor(common, factor.unsigned_abs())
    });
    let divided = |factor: &i128| {
        factor
            .checked_div(common.try_into().ok()?)
            .filter(|it| it.abs() <= MAX_FACTOR)
    };
    row.iter()
        .map(|factor| divided(factor)?.try_into().ok())
        .collect()
}

fn greatest_divisor(a: u128, b: u128) -> u128 {
    if b == 0 {
        a
    } else {
        greatest_divisor(b, a % b)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn claims(equations: &Equations) -> Vec<(Vec<(usize, i64)>, i64)> {
        let positive = |bound: Bound| {
            let sign = bound.sum[0].1.signum();
            (
                bound
                    .sum
                    .iter()
                    .map(|part| (part.0, sign * part.1))
                    .collect(),
                sign * bound.constant,
            )
        };
        equations.claims().map(positive).collect()
    }

    #[test]
    fn points_on_a_line_keep_its_equation_until_one_is_off_it() {
        let mut equations = Equations::all(2, 1);
        assert!(equations.admit(&[0, 1]) && equations.admit(&[2, 7]));
        assert_eq!(claims(&equations), [(vec![(0, 3), (1, -1)], -1)]);
        assert!(!equations.admit(&[-5, -14]));
        assert!(equations.admit(&[1, 1]));
        assert_eq!(claims(&equations), []);
    }

    #[test]
    fn huge_points_lose_equations_and_do_not_overflow() {
        let mut equations = Equations::all(2, 0);
        assert!(equations.admit(&[i64::MAX, 3]));
        assert_eq!(claims(&equations), [(vec![(1, 1)], 3)]);
    }
}
