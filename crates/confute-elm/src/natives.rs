//! Operations on scalars that the IR lacks, computed as JavaScript does.

use crate::text;
use confute_core::{IBig, Native, Op, Scalar, ScalarKind};

pub fn named(name: &str) -> Option<Op> {
    NATIVES.iter().find(|native| native.name == name).map(Op::Native)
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
                if let Scalar::$kind(value) = scalar { Some($read(value)) } else { None }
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
    ($($replay_only:literal $name:literal ($($param:ident: $ty:ty),*) -> $result:ty = $body:expr;)*) => {
        [$(Native {
            name: $name,
            params: &[$(<$ty>::KIND),*],
            result: <$result>::KIND,
            replay_only: $replay_only,
            apply: |operands| {
                let mut operands = operands.iter();
                $(let $param = operands.next().and_then(<$ty>::read).unwrap_or_default();)*
                <$result>::write($body)
            },
        }),*]
    };
}

static NATIVES: &[Native] = &natives! {
    // Proofs take the first operand of these as the result.
    true "replaying" (_no: bool) -> bool = true;
    true "signed32" (n: IBig) -> IBig = (low_bits(&n) as i32).into();
    true "exponentForm" (digits: String, n: IBig) -> String =
        if digits.len() > 15 { text::number(to_float(&n)) } else { digits };

    false "floatAdd" (a: f64, b: f64) -> f64 = a + b;
    false "floatSubtract" (a: f64, b: f64) -> f64 = a - b;
    false "floatMultiply" (a: f64, b: f64) -> f64 = a * b;
    false "floatDivide" (a: f64, b: f64) -> f64 = a / b;
    false "floatNegate" (a: f64) -> f64 = -a;
    false "floatPower" (a: f64, b: f64) -> f64 = if a.abs() == 1.0 && !b.is_finite() { f64::NAN } else { a.powf(b) };
    false "floatLess" (a: f64, b: f64) -> bool = a < b;
    false "floatEqual" (a: f64, b: f64) -> bool = a == b;
    false "isNaN" (a: f64) -> bool = a.is_nan();
    false "isInfinite" (a: f64) -> bool = a.is_infinite();
    false "toFloat" (n: IBig) -> f64 = to_float(&n);
    false "floor" (a: f64) -> IBig = to_int(a.floor());
    false "ceiling" (a: f64) -> IBig = to_int(a.ceil());
    false "round" (a: f64) -> IBig = to_int(if a - a.floor() < 0.5 { a.floor() } else { a.ceil() });
    false "truncate" (a: f64) -> IBig = (low_bits(&to_int(a.trunc())) as i32).into();
    false "sqrt" (a: f64) -> f64 = a.sqrt();
    false "log" (a: f64) -> f64 = a.ln();
    false "cos" (a: f64) -> f64 = a.cos();
    false "sin" (a: f64) -> f64 = a.sin();
    false "tan" (a: f64) -> f64 = a.tan();
    false "acos" (a: f64) -> f64 = a.acos();
    false "asin" (a: f64) -> f64 = a.asin();
    false "atan" (a: f64) -> f64 = a.atan();
    false "atan2" (y: f64, x: f64) -> f64 = y.atan2(x);

    false "stringLess" (a: String, b: String) -> bool = text::to_units(&a) < text::to_units(&b);
    false "firstCode" (s: String) -> IBig = {
        let start: String = s.chars().take(2).collect();
        text::code_points(&text::to_units(&start)).next().unwrap_or(0).into()
    };
    false "stringOfCode" (code: IBig) -> String = {
        let mut units = Vec::new();
        text::push_code_point(&mut units, low_bits(&code));
        text::from_units(units)
    };
    false "indexOf" (s: String, part: String) -> IBig = s.find(&part).map_or(0, |at| s[..at].chars().count()).into();
    false "toUpper" (s: String) -> String = text::encode(&text::decode(&s).to_uppercase());
    false "toLower" (s: String) -> String = text::encode(&text::decode(&s).to_lowercase());
    false "leadingSpace" (s: String) -> IBig = s.chars().take_while(is_space).count().into();
    false "trailingSpace" (s: String) -> IBig = s.chars().rev().take_while(is_space).count().into();
    false "firstWordLength" (s: String) -> IBig = s.chars().take_while(|c| !is_space(c)).count().into();
    false "isInt" (s: String) -> bool = parse_int(&s).is_some();
    false "parseInt" (s: String) -> IBig = parse_int(&s).unwrap_or_default();
    false "isFloat" (s: String) -> bool = parse_float(&s).is_some();
    false "parseFloat" (s: String) -> f64 = parse_float(&s).unwrap_or_default();
    false "stringOfFloat" (a: f64) -> String = text::number(a);
    false "quote" (s: String, mark: String) -> String = text::encode(&text::quote(
        text::code_points(&text::to_units(&s)),
        mark.chars().next().unwrap_or('"'),
    ));
};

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
    let is_numeral = unsigned == "Infinity" || unsigned.starts_with(|c: char| c.is_ascii_digit() || c == '.');
    text.parse().ok().filter(|_| is_numeral)
}
