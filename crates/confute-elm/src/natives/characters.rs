//! A `Char` is a JavaScript string, which the IR holds as an integer.
//!
//! Nearly always that is its code point. But `Char.toUpper 'ß'` holds two letters, and `String`
//! joins half of a surrogate pair to whatever is beside it. Such a *long* `Char` is [`LONG`] plus
//! three units of 16 bits, the first one highest. The model of `Char` relies on this layout.

use super::define::natives;
use crate::text::{self, is_high, is_low};
use confute_core::{IBig, Native};
use std::sync::OnceLock;

const LONG: u64 = 1 << 48;

/// The codes that the case mappings give. None starts with a unit below `A`.
pub const LONG_CODES: std::ops::Range<u64> = LONG + (0x41 << 32)..2 * LONG;

/// What JavaScript reads past the end of a string. It is the one text after a high surrogate that
/// does not fit, so its first two letters stand for it.
const PAST_THE_END: &str = "undefined";

pub static NATIVES: &[Native] = &natives! {
    FirstOperandUnlessConstant "isLongChar" (_in_proofs: bool, code: IBig) -> bool =
        units_of(&code).is_some_and(|units| can_arise(&units));
    FirstOperandUnlessConstant "toCode" (_in_proofs: IBig, code: IBig) -> IBig = to_code(&units_of(&code)?)?.into();
    Unknown "stringOfChar" (code: IBig) -> String = text::from_units(units_of(&code)?);
    Unknown "charOfString" (s: String) -> IBig = code_of(&text::to_units(&s))?;
    Unknown "firstChar" (s: String) -> IBig = first_char(&s)?;
    Unknown "upperChar" (code: IBig) -> IBig = code_of(&text::recase(&units_of(&code)?, str::to_uppercase))?;
    Unknown "lowerChar" (code: IBig) -> IBig = code_of(&text::recase(&units_of(&code)?, str::to_lowercase))?;
};

pub fn units_of(code: &IBig) -> Option<Vec<u16>> {
    let code = u64::try_from(code).ok()?;
    let mut units = Vec::new();
    if code <= u64::from(char::MAX) {
        text::push_code_point(&mut units, code as u32);
        return Some(units);
    }
    if !(LONG..2 * LONG).contains(&code) {
        return None;
    }
    units.extend([32, 16, 0].map(|shift| (code >> shift) as u16));
    if units[2] == 0 {
        units.pop();
    } else if is_high(units[0]) {
        units.truncate(1);
        units.extend(PAST_THE_END.encode_utf16());
    }
    // Each text has one code, so that `==` can compare codes.
    (code_of(&units)? == IBig::from(code)).then_some(units)
}

fn code_of(units: &[u16]) -> Option<IBig> {
    let long = |units: [u16; 3]| {
        let packed = units.iter().fold(0, |all, it| all << 16 | u64::from(*it));
        Some(IBig::from(LONG + packed))
    };
    match *units {
        [unit] => Some(unit.into()),
        [high, low] if is_high(high) && is_low(low) => {
            text::code_points(units).next().map(IBig::from)
        }
        [first, second] => long([first, second, 0]),
        [first, second, third] if !is_high(first) && third != 0 => long([first, second, third]),
        [high, second, third, ..] if is_high(high) => {
            let is_past_the_end = units[1..].iter().copied().eq(PAST_THE_END.encode_utf16());
            long([high, second, third]).filter(|_| is_past_the_end)
        }
        _ => None,
    }
}

fn first_char(stored: &str) -> Option<IBig> {
    let mut units = text::to_units(&stored.chars().take(2).collect::<String>());
    if !is_high(*units.first()?) {
        units.truncate(1);
    } else if units.len() == 1 {
        units.extend(PAST_THE_END.encode_utf16());
    }
    code_of(&units)
}

/// For the first half of a pair alone, Elm gives NaN.
fn to_code(units: &[u16]) -> Option<u32> {
    let first = *units.first()?;
    if !is_high(first) {
        return Some(first.into());
    }
    let second = u32::from(*units.get(1)?);
    Some(u32::from(first - 0xD800) * 0x400 + second + 0x1_0000 - 0xDC00)
}

/// Whether some Elm program can make a long `Char` of these units.
fn can_arise(units: &[u16]) -> bool {
    units.iter().any(|unit| is_high(*unit) || is_low(*unit)) || recipe(units).is_some()
}

/// A character, and the functions of `Char` that turn it into several letters, innermost first.
#[derive(Clone)]
pub struct Recipe {
    pub start: char,
    pub functions: Vec<&'static str>,
    result: String,
}

pub fn recipe(units: &[u16]) -> Option<&'static Recipe> {
    static ALL: OnceLock<Vec<Recipe>> = OnceLock::new();
    let wanted = String::from_utf16(units).ok()?;
    ALL.get_or_init(all_recipes)
        .iter()
        .find(|recipe| recipe.result == wanted)
}

fn all_recipes() -> Vec<Recipe> {
    let grows = |it: &char| it.to_uppercase().len() > 1 || it.to_lowercase().len() > 1;
    let start = |start: char| Recipe {
        start,
        functions: Vec::new(),
        result: start.into(),
    };
    let mut found: Vec<Recipe> = ('\0'..='\u{ffff}').filter(grows).map(start).collect();
    let mut next = 0;
    while let Some(recipe) = found.get(next).cloned() {
        let cases = [
            ("toUpper", recipe.result.to_uppercase()),
            ("toLower", recipe.result.to_lowercase()),
        ];
        for (function, result) in cases {
            if found.iter().all(|known| known.result != result) {
                found.push(Recipe {
                    start: recipe.start,
                    functions: [&recipe.functions[..], &[function]].concat(),
                    result,
                });
            }
        }
        next += 1;
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_case_mapping_has_a_code_and_starts_with_a_letter() {
        for recipe in all_recipes() {
            let units: Vec<u16> = recipe.result.encode_utf16().collect();
            assert_eq!(units_of(&code_of(&units).unwrap()).unwrap(), units);
            let code = u64::try_from(code_of(&units).unwrap()).unwrap();
            assert!(units.len() == 1 || LONG_CODES.contains(&code));
        }
    }

    #[test]
    fn letters_that_no_mapping_gives_are_no_char() {
        let units = |text: &str| text.encode_utf16().collect::<Vec<_>>();
        assert!(can_arise(&units("SS")) && can_arise(&units("ffi")));
        assert!(!can_arise(&units("SR")));
    }
}
