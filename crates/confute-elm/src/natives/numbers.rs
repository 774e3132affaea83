//! JavaScript's arithmetic. `libm` and V8 both descend from fdlibm, so they agree where the
//! system's own library may not.

use super::define::natives;
use confute_core::{IBig, Integers, Native};

pub static NATIVES: &[Native] = &natives! {
    FirstOperand "replaying" (_no: bool) -> bool = true;
    FirstOperandUnlessConstant "isKnownInt" (_no: bool, _n: IBig) -> bool = true;
    Unknown "giveUp" (_unused: bool) -> bool = None?;

    Signed32 "signed32" (n: IBig) -> IBig = signed32(&n).into();
    FirstOperandUnlessConstant "quotient32" (_in_proofs: IBig, a: IBig, b: IBig) -> IBig =
        truncate(to_float(&a) / to_float(&b)).into();
    Unknown "intPower" (a: IBig, b: IBig) -> IBig = to_large_int(power(to_float(&a), to_float(&b)))?;

    FloatSum "floatAdd" (a: f64, b: f64) -> f64 = a + b;
    FloatSum "floatSubtract" (a: f64, b: f64) -> f64 = a - b;
    Monotone "floatMultiply" (a: f64, b: f64) -> f64 = a * b;
    Monotone "floatDivide" (a: f64, b: f64) -> f64 = a / b;
    FloatNegation "floatNegate" (a: f64) -> f64 = -a;
    FloatLess "floatLess" (a: f64, b: f64) -> bool = a < b;
    FloatEqual "floatEqual" (a: f64, b: f64) -> bool = a == b;
    Monotone "toFloat" (n: IBig) -> f64 = to_float(&n);
    Monotone "floor" (a: f64) -> IBig = to_int(a.floor())?;
    Monotone "ceiling" (a: f64) -> IBig = to_int(a.ceil())?;
    Monotone "round" (a: f64) -> IBig = to_int(round(a))?;
    Monotone "towardZero" (a: f64) -> IBig = to_int(a.trunc())?;
    Unknown "truncate" (a: f64) -> IBig = truncate(a).into();
    Monotone "sqrt" (a: f64) -> f64 = a.sqrt();
    Unknown "floatPower" (a: f64, b: f64) -> f64 = power(a, b);
    Unknown "log" (a: f64) -> f64 = libm::log(a);
    Unknown "cos" (a: f64) -> f64 = libm::cos(a);
    Unknown "sin" (a: f64) -> f64 = libm::sin(a);
    Unknown "tan" (a: f64) -> f64 = libm::tan(a);
    Unknown "acos" (a: f64) -> f64 = libm::acos(a);
    Unknown "asin" (a: f64) -> f64 = libm::asin(a);
    Unknown "atan" (a: f64) -> f64 = libm::atan(a);
    Unknown "atan2" (y: f64, x: f64) -> f64 = libm::atan2(y, x);
};

pub fn to_float(n: &IBig) -> f64 {
    n.to_f64().value()
}

/// NaN and the infinities are no integers.
pub fn to_int(whole: f64) -> Option<IBig> {
    IBig::try_from(whole).ok()
}

/// The result of integer arithmetic, which may have overflowed.
pub fn to_large_int(whole: f64) -> Option<IBig> {
    if whole.is_infinite() {
        return Some(to_int(whole.signum())? << Integers::INFINITE_BITS);
    }
    to_int(whole)
}

fn signed32(n: &IBig) -> i32 {
    u32::try_from(n & IBig::from(u32::MAX)).unwrap_or(0) as i32
}

/// `x | 0`.
fn truncate(x: f64) -> i32 {
    to_int(x.trunc()).map_or(0, |n| signed32(&n))
}

/// Halves go up, where Rust takes them away from zero.
fn round(x: f64) -> f64 {
    if x - x.floor() < 0.5 {
        x.floor()
    } else {
        x.ceil()
    }
}

/// Unlike C, JavaScript has no value for one to the power of NaN or an infinity.
fn power(base: f64, exponent: f64) -> f64 {
    if base.abs() == 1.0 && !exponent.is_finite() {
        f64::NAN
    } else {
        libm::pow(base, exponent)
    }
}
