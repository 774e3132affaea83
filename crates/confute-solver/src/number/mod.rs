//! Exact numbers. Nearly all of them fit a machine word, so that case never leaves this module's
//! fast paths.

mod int;
mod interval;
mod ratio;

pub(crate) use int::Int;
pub(crate) use interval::Interval;
pub(crate) use ratio::Ratio;

use smallvec::SmallVec;
use std::cmp::Ordering;

/// Products and powers beyond this many bits are neither folded nor evaluated.
pub(crate) const MAX_BITS: usize = 1 << 16;

/// A sparse vector: ascending keys, and no zero coefficient.
pub(crate) type Sparse<K> = SmallVec<[(K, Int); 4]>;

/// `a + factor * b`.
pub(crate) fn add_scaled<K: Copy + Ord>(a: &[(K, Int)], b: &[(K, Int)], factor: &Int) -> Sparse<K> {
    let mut sum = Sparse::new();
    let (mut i, mut j) = (0, 0);
    while i < a.len() && j < b.len() {
        let order = a[i].0.cmp(&b[j].0);
        let entry = match order {
            Ordering::Less => a[i].clone(),
            Ordering::Greater => (b[j].0, &b[j].1 * factor),
            Ordering::Equal => (a[i].0, &a[i].1 + &(&b[j].1 * factor)),
        };
        i += usize::from(order.is_le());
        j += usize::from(order.is_ge());
        if !entry.1.is_zero() {
            sum.push(entry);
        }
    }
    sum.extend(a[i..].iter().cloned());
    if !factor.is_zero() {
        sum.extend(
            b[j..]
                .iter()
                .map(|(key, coefficient)| (*key, coefficient * factor)),
        );
    }
    sum
}

/// Divides a non-empty vector so that its coefficients are coprime and the first is positive. Gives
/// the divisor.
pub(crate) fn make_primitive<K>(vector: &mut [(K, Int)]) -> Int {
    let mut divisor = vector.iter().fold(Int::ZERO, |divisor, (_, coefficient)| {
        divisor.gcd(coefficient)
    });
    if vector[0].1.is_negative() {
        divisor = -&divisor;
    }
    if divisor != Int::ONE {
        for (_, coefficient) in vector {
            *coefficient = coefficient.quotient(&divisor);
        }
    }
    divisor
}
