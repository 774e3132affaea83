//! The values of number, string and character literals.

use super::{Literal, prepare::quote_of};
use crate::error::{Result, error};
use crate::text;
use confute_core::{IBig, Span};

/// Past this many digits an integer is beyond every double.
const MAX_DIGITS: usize = 308;

/// The long `Char` that the compiler makes of `'\u{FFFF}'`.
const LONG_FFFF: u64 = 0x1_D7FF_DFFF_0000;

pub fn number(text: &str, span: Span) -> Result<Literal> {
    let digits = text.trim_start_matches('-');
    let integer = |digits: &str, radix| {
        // The compiler keeps 64 bits, and JavaScript then rounds them to a double.
        let written = IBig::from_str_radix(digits, radix).ok()?;
        let kept = u64::try_from(written & IBig::from(u64::MAX)).ok()? as i64;
        let size = IBig::from(kept as f64 as i128);
        Some(Literal::Int(if text.starts_with('-') {
            -size
        } else {
            size
        }))
    };
    let literal = match digits.strip_prefix("0x") {
        None if digits.contains(['.', 'e', 'E']) => text.parse().ok().map(Literal::Float),
        _ if digits.len() > MAX_DIGITS => {
            return Err(error(span, "this number is too large for Elm"));
        }
        Some(digits) => integer(digits, 16),
        None => integer(digits, 10),
    };
    literal.ok_or_else(|| error(span, "this is not a valid number"))
}

pub fn string(literal: &str, span: Span) -> Result<Literal> {
    Ok(Literal::String(
        text::from_units(units(literal, span)?).into(),
    ))
}

pub fn character(literal: &str, span: Span) -> Result<Literal> {
    let units = units(literal, span)?;
    match (&units[..], text::code_points(&units).next()) {
        ([_], Some(code)) | ([_, _], Some(code @ 0x1_0000..)) => Ok(Literal::Char(code.into())),
        ([0xD7FF, 0xDFFF], _) if literal.contains('\\') => Ok(Literal::Char(LONG_FFFF)),
        _ => Err(error(
            span,
            "single quotes hold exactly one character; a string takes double quotes",
        )),
    }
}

fn units(literal: &str, span: Span) -> Result<Vec<u16>> {
    let quote = quote_of(literal).len();
    let mut rest = literal
        .get(quote..literal.len().saturating_sub(quote))
        .unwrap_or("")
        .chars();
    let mut units = Vec::new();
    while let Some(next) = rest.next() {
        let code = match next {
            '\r' => continue,
            '\\' => escape(&mut rest).ok_or_else(|| {
                error(
                    span,
                    r#"this has an unknown escape; Elm knows `\n \r \t \" \' \\` and `\u{1F600}`"#,
                )
            })?,
            _ => next as u32,
        };
        if next == '\\' && code == 0xFFFF {
            // The compiler is off by one here, and writes it as if it needed a surrogate pair.
            units.extend([0xD7FF, 0xDFFF]);
        } else {
            text::push_code_point(&mut units, code);
        }
    }
    Ok(units)
}

fn escape(rest: &mut std::str::Chars) -> Option<u32> {
    Some(match rest.next()? {
        'n' => 10,
        'r' => 13,
        't' => 9,
        quoted @ ('"' | '\'' | '\\') => quoted as u32,
        'u' => {
            let (digits, after) = rest.as_str().strip_prefix('{')?.split_once('}')?;
            *rest = after.chars();
            u32::from_str_radix(digits, 16)
                .ok()
                .filter(|code| *code <= char::MAX as u32)?
        }
        _ => return None,
    })
}
