//! Operations on scalars that the IR lacks, computed as JavaScript does.

use crate::text;
use confute_core::{IBig, InProofs, Native, Op, Scalar, ScalarKind};

pub fn named(name: &str) -> Option<Op> {
    NATIVES
        .iter()
        .find(|native| native.name == name)
        .map(Op::Native)
}

/// The Rust form of an operand or a result.
trait Value: Default {
    const KIND: ScalarKind;
    fn read(scalar: &Scalar) -> Option<Self>;
    fn write(self) -> Scalar;
}

macro_rules! value {
    ($rust:ty, $kind:ident, $read:expr) => {
        impl Value for $rust {
            const KIND: ScalarKind = ScalarKind::$kind;

            fn read(scalar: &Scalar) -> Option<Self> {
                if let Scalar::$kind(value) = scalar {
                    Some($read(value))
                } else {
                    None
                }
            }

            fn write(self) -> Scalar {
                Scalar::$kind(self.into())
            }
        }
    };
}

value!(bool, Bool, bool::clone);
value!(f64, Float, f64::clone);
value!(IBig, Int, IBig::clone);
value!(String, String, |text: &str| text.to_owned());

macro_rules! natives {
    ($($in_proofs:ident $name:literal ($($param:ident: $ty:ty),*) -> $result:ty = $body:expr;)*) => {
        [$(Native {
            name: $name,
            params: &[$(<$ty>::KIND),*],
            result: <$result>::KIND,
            in_proofs: InProofs::$in_proofs,
            apply: |operands| {
                let mut operands = operands.iter();
                $(let $param = operands.next().and_then(<$ty>::read).unwrap_or_default();)*
                <$result>::write($body)
            },
        }),*]
    };
}

static NATIVES: &[Native] = &natives! {
    FirstOperand "replaying" (_no: bool) -> bool = true;
    FirstOperand "signed32" (n: IBig) -> IBig = (low_bits(&n) as i32).into();
    FirstOperand "exponentForm" (digits: String, n: IBig) -> String =
        if digits.len() > 15 { text::number(to_float(&n)) } else { digits };
    FirstOperandUnlessConstant "isHuge" (_no: bool, n: IBig) -> bool = to_float(&n).abs() > u64::MAX as f64;

    Unknown "floatAdd" (a: f64, b: f64) -> f64 = a + b;
    Unknown "floatSubtract" (a: f64, b: f64) -> f64 = a - b;
    Unknown "floatMultiply" (a: f64, b: f64) -> f64 = a * b;
    Unknown "floatDivide" (a: f64, b: f64) -> f64 = a / b;
    Unknown "floatNegate" (a: f64) -> f64 = -a;
    Unknown "floatPower" (a: f64, b: f64) -> f64 = if a.abs() == 1.0 && !b.is_finite() { f64::NAN } else { a.powf(b) };
    Unknown "floatLess" (a: f64, b: f64) -> bool = a < b;
    Unknown "floatEqual" (a: f64, b: f64) -> bool = a == b;
    Unknown "isNaN" (a: f64) -> bool = a.is_nan();
    Unknown "isInfinite" (a: f64) -> bool = a.is_infinite();
    Unknown "hugeness" (a: f64) -> IBig = doublings(1.0, a.abs()).into();
    Unknown "tininess" (a: f64) -> IBig = doublings(a.abs(), 1.0).into();
    Unknown "toFloat" (n: IBig) -> f64 = to_float(&n);
    Unknown "floor" (a: f64) -> IBig = to_int(a.floor());
    Unknown "ceiling" (a: f64) -> IBig = to_int(a.ceil());
    Unknown "round" (a: f64) -> IBig = to_int(if a - a.floor() < 0.5 { a.floor() } else { a.ceil() });
    Unknown "truncate" (a: f64) -> IBig = (low_bits(&to_int(a.trunc())) as i32).into();
    Unknown "sqrt" (a: f64) -> f64 = a.sqrt();
    Unknown "log" (a: f64) -> f64 = a.ln();
    Unknown "cos" (a: f64) -> f64 = a.cos();
    Unknown "sin" (a: f64) -> f64 = a.sin();
    Unknown "tan" (a: f64) -> f64 = a.tan();
    Unknown "acos" (a: f64) -> f64 = a.acos();
    Unknown "asin" (a: f64) -> f64 = a.asin();
    Unknown "atan" (a: f64) -> f64 = a.atan();
    Unknown "atan2" (y: f64, x: f64) -> f64 = y.atan2(x);

    Unknown "stringLess" (a: String, b: String) -> bool = text::to_units(&a) < text::to_units(&b);
    Unknown "firstCode" (s: String) -> IBig = {
        let start: String = s.chars().take(2).collect();
        text::code_points(&text::to_units(&start)).next().unwrap_or(0).into()
    };
    Unknown "stringOfCode" (code: IBig) -> String = {
        let mut units = Vec::new();
        text::push_code_point(&mut units, low_bits(&code));
        text::from_units(units)
    };
    Unknown "indexOf" (s: String, part: String) -> IBig = s.find(&part).map_or(0, |at| s[..at].chars().count()).into();
    Unknown "toUpper" (s: String) -> String = text::encode(&text::decode(&s).to_uppercase());
    Unknown "toLower" (s: String) -> String = text::encode(&text::decode(&s).to_lowercase());
    Unknown "leadingSpace" (s: String) -> IBig = s.chars().take_while(is_space).count().into();
    Unknown "trailingSpace" (s: String) -> IBig = s.chars().rev().take_while(is_space).count().into();
    Unknown "firstWordLength" (s: String) -> IBig = s.chars().take_while(|c| !is_space(c)).count().into();
    Unknown "isInt" (s: String) -> bool = parse_int(&s).is_some();
    Unknown "parseInt" (s: String) -> IBig = parse_int(&s).unwrap_or_default();
    Unknown "isFloat" (s: String) -> bool = parse_float(&s).is_some();
    Unknown "parseFloat" (s: String) -> f64 = parse_float(&s).unwrap_or_default();
    Unknown "stringOfFloat" (a: f64) -> String = text::number(a);
    Unknown "quote" (s: String, mark: String) -> String = text::encode(&text::quote(
        text::code_points(&text::to_units(&s)),
        mark.chars().next().unwrap_or('"'),
    ));
};

/// How often `from` must be doubled to reach `to`. It is 1024 or more if that takes an infinity, or
/// never happens.
fn doublings(from: f64, to: f64) -> usize {
    std::iter::successors(Some(from), |x| Some(x * 2.0))
        .take(1024)
        .position(|x| x >= to)
        .unwrap_or(1024)
}

fn low_bits(n: &IBig) -> u32 {
    u32::try_from(n & IBig::from(u32::MAX)).unwrap_or(0)
}

pub fn to_float(n: &IBig) -> f64 {
    n.to_f64().value()
}

/// Zero for NaN and the infinities.
pub fn to_int(whole: f64) -> IBig {
    format!("{whole:.0}").parse().unwrap_or_default()
}

fn is_space(character: &char) -> bool {
    (character.is_whitespace() && *character != '\u{85}') || *character == '\u{feff}'
}

fn parse_int(text: &str) -> Option<IBig> {
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
    let is_plain = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    text.parse().ok().filter(|_| is_plain).map(to_int)
}

fn parse_float(text: &str) -> Option<f64> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let is_numeral =
        unsigned == "Infinity" || unsigned.starts_with(|c: char| c.is_ascii_digit() || c == '.');
    text.parse().ok().filter(|_| is_numeral)
}

#[cfg(test)]
mod tests {
    use super::doublings;

    /// Proofs take these for granted, through `Kernel.fact` in the model of `Basics`.
    #[test]
    fn arithmetic_keeps_within_the_bounds_that_the_model_states() {
        let (huge, tiny) = (
            |x: f64| doublings(1.0, x.abs()),
            |x: f64| doublings(x.abs(), 1.0),
        );
        let edges = [-1074, -1023, -1022, -512, -1, 0, 1, 511, 512, 1022, 1023]
            .map(|power| f64::from(power).exp2());
        let near = edges
            .into_iter()
            .flat_map(|x| [x, x.next_up(), x.next_down()]);
        let all: Vec<f64> = near
            .chain([f64::MAX, f64::INFINITY, f64::NAN])
            .flat_map(|x| [x, -x])
            .collect();
        for &a in &all {
            assert!(huge(a) == 1024 || a.is_finite());
            for &b in &all {
                assert!(huge(a + b) <= huge(a).max(huge(b)) + 1, "{a:e} + {b:e}");
                assert!(
                    huge(a * b) <= huge(a) + huge(b) && tiny(a * b) <= tiny(a) + tiny(b),
                    "{a:e} * {b:e}"
                );
                assert!(huge(a / b) <= huge(a) + tiny(b), "{a:e} / {b:e}");
            }
        }
    }
}
