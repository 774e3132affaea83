//! The bits of a `Float`, in words of 32.

use super::define::natives;
use confute_core::{IBig, Native};

pub static NATIVES: &[Native] = &natives! {
    Unknown "bitsOfFloat32" (x: f64) -> IBig = (number(x)? as f32).to_bits().into();
    Unknown "highBitsOfFloat" (x: f64) -> IBig = (number(x)?.to_bits() >> 32).into();
    Unknown "lowBitsOfFloat" (x: f64) -> IBig = (number(x)?.to_bits() as u32).into();
    Unknown "float32OfBits" (bits: IBig) -> f64 = f32::from_bits(bits.try_into().ok()?).into();
    Unknown "floatOfBits" (high: IBig, low: IBig) -> f64 =
        f64::from_bits(((high << 32) + low).try_into().ok()?);
};

/// JavaScript leaves the bits of NaN open.
fn number(x: f64) -> Option<f64> {
    (!x.is_nan()).then_some(x)
}
