//! Finds the usual causes of a syntax error, of which the grammar can say only that something is
//! wrong nearby.

use super::layout::{is_symbol, starts_declaration, tokens};
use std::ops::Range;

/// Each word or bracket that opens something, and what must follow it.
const PAIRS: [(&str, &str); 7] = [
    ("(", ")"),
    ("[", "]"),
    ("{", "}"),
    ("if", "then"),
    ("then", "else"),
    ("case", "of"),
    ("let", "in"),
];

/// Operators of other languages, and what Elm has instead.
const FOREIGN: [(&str, &str); 7] = [
    ("%", "modBy"),
    ("!=", "/="),
    ("!", "not"),
    ("===", "=="),
    ("=>", "->"),
    ("**", "^"),
    ("$", "<|"),
];

/// The first such cause in prepared text.
pub fn cause(text: &str) -> Option<(Range<usize>, String)> {
    let mut open: Vec<(usize, &str, &str)> = Vec::new();
    let mut last = (0, "");
    let blame = |at: usize, token: &str, message: String| Some((at..at + token.len(), message));
    for (at, token) in tokens(text).chain([(text.len(), "")]) {
        let ends_declaration = token.is_empty() || starts_declaration(text, at);
        let is_closer = PAIRS.iter().any(|pair| pair.1 == token);
        let wants_more = (last.1.starts_with(is_symbol) && last.1 != "|")
            || ["then", "else", "of", "in", ","].contains(&last.1);
        if wants_more && (ends_declaration || (is_closer && token != ")")) {
            return blame(
                last.0,
                last.1,
                format!("expected something after `{}`", last.1),
            );
        }
        if ends_declaration || is_closer {
            match open.pop() {
                Some((start, opener, closer)) if closer != token => {
                    return blame(start, opener, format!("this `{opener}` has no `{closer}`"));
                }
                None if is_closer => return blame(at, token, format!("unexpected `{token}`")),
                _ => {}
            }
        }
        if let Some((_, instead)) = FOREIGN.iter().find(|foreign| foreign.0 == token) {
            return blame(
                at,
                token,
                format!("Elm has no `{token}`; it has `{instead}`"),
            );
        }
        open.extend(
            PAIRS
                .iter()
                .find(|pair| pair.0 == token)
                .map(|pair| (at, pair.0, pair.1)),
        );
        last = (at, token);
    }
    None
}
