//! Elm's strings are sequences of UTF-16 units, and the IR's are sequences of Unicode scalar
//! values.
//!
//! Each unit is stored as one scalar value, with the surrogates moved to the end of the last plane.
//! So lengths and slices are exact, in proofs as in runs, even when a slice cuts a pair in two.

const SURROGATES: std::ops::Range<u32> = 0xD800..0xE000;
const SURROGATE_SHIFT: u32 = 0x10_F800 - SURROGATES.start;

pub fn from_units(units: impl IntoIterator<Item = u16>) -> String {
    let shifted = |unit: u32| {
        if SURROGATES.contains(&unit) {
            unit + SURROGATE_SHIFT
        } else {
            unit
        }
    };
    units
        .into_iter()
        .filter_map(|unit| char::from_u32(shifted(unit.into())))
        .collect()
}

pub fn to_units(stored: &str) -> Vec<u16> {
    let unit =
        |scalar: u32| u16::try_from(scalar).unwrap_or(scalar.wrapping_sub(SURROGATE_SHIFT) as u16);
    stored.chars().map(|scalar| unit(scalar as u32)).collect()
}

pub fn encode(text: &str) -> String {
    from_units(text.encode_utf16())
}

pub fn decode(stored: &str) -> String {
    String::from_utf16_lossy(&to_units(stored))
}

pub fn push_code_point(units: &mut Vec<u16>, code: u32) {
    match char::from_u32(code) {
        Some(scalar) => units.extend_from_slice(scalar.encode_utf16(&mut [0; 2])),
        None => units.push(code as u16),
    }
}

/// Joins surrogate pairs, and keeps lone surrogates.
pub fn code_points(units: &[u16]) -> impl Iterator<Item = u32> {
    let decoded = char::decode_utf16(units.iter().copied());
    decoded.map(|result| result.map_or_else(|lone| lone.unpaired_surrogate().into(), u32::from))
}

/// A string or character literal.
pub fn quote(codes: impl IntoIterator<Item = u32>, quote: char) -> String {
    let mut out = String::from(quote);
    for code in codes {
        match char::from_u32(code) {
            Some('\n') => out.push_str("\\n"),
            Some('\t') => out.push_str("\\t"),
            Some('\r') => out.push_str("\\r"),
            Some(special) if special == quote || special == '\\' => out.extend(['\\', special]),
            Some(plain) if matches!(plain, '"' | '\'') || plain.escape_debug().len() == 1 => {
                out.push(plain)
            }
            // The compiler misreads this one as an escape.
            Some('\u{ffff}') => out.push('\u{ffff}'),
            _ => out.push_str(&format!("\\u{{{code:04X}}}")),
        }
    }
    out.push(quote);
    out
}

/// A number as JavaScript writes it.
pub fn number(value: f64) -> String {
    let size = value.abs();
    if value.is_nan() {
        "NaN".into()
    } else if value.is_infinite() {
        if value < 0.0 { "-Infinity" } else { "Infinity" }.into()
    } else if size == 0.0 {
        "0".into()
    } else if size >= 1e21 {
        format!("{value:e}").replace('e', "e+")
    } else if size < 1e-6 {
        format!("{value:e}")
    } else {
        value.to_string()
    }
}

pub fn is_high(unit: u16) -> bool {
    (0xD800..0xDC00).contains(&unit)
}

pub fn is_low(unit: u16) -> bool {
    (0xDC00..0xE000).contains(&unit)
}

/// Changes the case of the text around each lone surrogate, and keeps those.
pub fn recase(units: &[u16], change: fn(&str) -> String) -> Vec<u16> {
    let mut changed = Vec::new();
    let mut run = String::new();
    for decoded in char::decode_utf16(units.iter().copied()) {
        match decoded {
            Ok(character) => run.push(character),
            Err(lone) => {
                changed.extend(change(&std::mem::take(&mut run)).encode_utf16());
                changed.push(lone.unpaired_surrogate());
            }
        }
    }
    changed.extend(change(&run).encode_utf16());
    changed
}
