//! JavaScript's operations on strings, which are stored as [`crate::text`] says.

use super::define::natives;
use super::numbers::{to_float, to_large_int};
use crate::text;
use confute_core::{IBig, Native};

pub static NATIVES: &[Native] = &natives! {
    FirstOperandUnlessConstant "isKnownString" (_no: bool, _s: String) -> bool = true;
    FirstOperandUnlessConstant "hasHalfOfPair" (_no: bool, s: String) -> bool =
        String::from_utf16(&text::to_units(&s)).is_err();
    FirstOperandUnlessConstant "exponentForm" (_digits: String, n: IBig) -> String =
        text::number(to_float(&n));

    Unknown "stringLess" (a: String, b: String) -> bool = text::to_units(&a) < text::to_units(&b);
    Unknown "unitAt" (s: String, index: IBig) -> IBig = unit_at(&s, &index).map_or(-1, i32::from).into();
    Unknown "stringOfUnit" (unit: IBig) -> String = text::from_units(u16::try_from(unit));
    Unknown "indexOf" (s: String, part: String) -> IBig =
        s.find(&part).map_or(0, |at| s[..at].chars().count()).into();
    Unknown "reverse" (s: String) -> String = text::from_units(reverse(&text::to_units(&s)));
    Unknown "toUpper" (s: String) -> String =
        text::from_units(text::recase(&text::to_units(&s), str::to_uppercase));
    Unknown "toLower" (s: String) -> String =
        text::from_units(text::recase(&text::to_units(&s), str::to_lowercase));
    Unknown "leadingSpace" (s: String) -> IBig = s.chars().take_while(is_space).count().into();
    Unknown "trailingSpace" (s: String) -> IBig = s.chars().rev().take_while(is_space).count().into();
    Unknown "firstWordLength" (s: String) -> IBig = s.chars().take_while(|c| !is_space(c)).count().into();
    Unknown "isInt" (s: String) -> bool = parse_int(&s).is_some();
    Unknown "parseInt" (s: String) -> IBig = to_large_int(parse_int(&s).unwrap_or_default())?;
    Unknown "isFloat" (s: String) -> bool = parse_float(&s).is_some();
    Unknown "parseFloat" (s: String) -> f64 = parse_float(&s).unwrap_or_default();
    Unknown "stringOfFloat" (a: f64) -> String = text::number(a);
    Unknown "quote" (s: String, mark: String) -> String = quote(&s, &mark);
};

fn unit_at(stored: &str, index: &IBig) -> Option<u16> {
    let scalar = stored.chars().nth(usize::try_from(index).ok()?)?;
    text::to_units(&scalar.to_string()).pop()
}

/// A high surrogate keeps the next unit behind it, whatever that is.
fn reverse(mut units: &[u16]) -> Vec<u16> {
    let mut pieces = Vec::new();
    while let Some(first) = units.first() {
        let width = if text::is_high(*first) { 2 } else { 1 };
        let (piece, rest) = units.split_at(width.min(units.len()));
        pieces.push(piece);
        units = rest;
    }
    pieces.reverse();
    pieces.concat()
}

fn is_space(character: &char) -> bool {
    (character.is_whitespace() && *character != '\u{85}') || *character == '\u{feff}'
}

/// Elm adds each digit's code before it subtracts that of `0`, which rounds just below 2^53.
fn parse_int(text: &str) -> Option<f64> {
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let size = digits.bytes().fold(0.0, |total, code| {
        10.0 * total + f64::from(code) - f64::from(b'0')
    });
    Some(if text.starts_with('-') { -size } else { size })
}

/// Elm means to reject other bases, but looks only for lower-case `x`, `b` and `o`.
fn parse_float(text: &str) -> Option<f64> {
    // With this many digits, a numeral of any base is beyond every double.
    const MAX_DIGITS: usize = 1100;
    if text.contains(['x', 'b', 'o']) {
        return None;
    }
    for (prefix, radix) in [("0X", 16), ("0O", 8), ("0B", 2)] {
        let Some(digits) = text.strip_prefix(prefix) else {
            continue;
        };
        if digits.is_empty() || !digits.chars().all(|digit| digit.is_digit(radix)) {
            return None;
        }
        let digits = format!("0{:.MAX_DIGITS$}", digits.trim_start_matches('0'));
        return Some(to_float(&IBig::from_str_radix(&digits, radix).ok()?));
    }
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let is_numeral =
        unsigned == "Infinity" || unsigned.starts_with(|c: char| c.is_ascii_digit() || c == '.');
    text.parse().ok().filter(|_| is_numeral)
}

/// As `Debug.toString` does it, which is not always Elm source.
fn quote(stored: &str, mark: &str) -> String {
    let mut quoted = mark.to_owned();
    for character in stored.chars() {
        match character {
            '\n' => quoted.push_str("\\n"),
            '\t' => quoted.push_str("\\t"),
            '\r' => quoted.push_str("\\r"),
            '\u{b}' => quoted.push_str("\\v"),
            '\0' => quoted.push_str("\\0"),
            _ if character == '\\' || mark.contains(character) => quoted.extend(['\\', character]),
            _ => quoted.push(character),
        }
    }
    quoted + mark
}
