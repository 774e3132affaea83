//! `encodeURIComponent` and `decodeURIComponent`.

use super::define::natives;
use crate::text;
use confute_core::Native;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'-')
    .remove(b'_')
    .remove(b'.')
    .remove(b'!')
    .remove(b'~')
    .remove(b'*')
    .remove(b'\'')
    .remove(b'(')
    .remove(b')');

pub static NATIVES: &[Native] = &natives! {
    Unknown "percentEncode" (s: String) -> String =
        utf8_percent_encode(&String::from_utf16(&text::to_units(&s)).ok()?, ESCAPED).to_string();
    Unknown "isPercentEncoded" (s: String) -> bool = decode(&s).is_some();
    Unknown "percentDecode" (s: String) -> String = decode(&s).unwrap_or_default();
};

/// Each run of escapes must be UTF-8 by itself. All else is kept, halves of pairs included.
fn decode(stored: &str) -> Option<String> {
    let mut decoded = String::new();
    let mut rest = stored;
    while let Some(start) = rest.find('%') {
        let mut end = start;
        while rest[end..].starts_with('%') {
            let digits = rest.get(end + 1..end + 3)?;
            if !digits.bytes().all(|digit| digit.is_ascii_hexdigit()) {
                return None;
            }
            end += 3;
        }
        decoded += &rest[..start];
        decoded += &text::encode(&percent_decode_str(&rest[start..end]).decode_utf8().ok()?);
        rest = &rest[end..];
    }
    Some(decoded + rest)
}
