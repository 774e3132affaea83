//! Source text in sentences.

use confute_core::{Span, StatementId};
use confute_frontend::Unit;

/// Source text longer than this is not quoted in a sentence.
const MAX_QUOTE: usize = 60;

/// In backquotes, unless the statement is built in or has no name of the user's.
pub fn statement_name(unit: &dyn Unit, id: StatementId) -> Option<String> {
    quote(unit, unit.program()[id].name_span)
}

/// The text at `span` on one line, unless it is built in, empty or long.
pub fn excerpt(unit: &dyn Unit, span: Span) -> Option<String> {
    let place = unit
        .place(span)
        .filter(|place| place.range.len() < 4 * MAX_QUOTE)?;
    let text = place
        .text()
        .lines()
        .map(str::trim)
        .collect::<Vec<_>>()
        .join(" ");
    (1..=MAX_QUOTE)
        .contains(&text.chars().count())
        .then_some(text)
}

pub fn quote(unit: &dyn Unit, span: Span) -> Option<String> {
    excerpt(unit, span).map(|text| format!("`{text}`"))
}

/// `text`, cut to fit a label or a note.
pub fn clip(text: String) -> String {
    match text.char_indices().nth(4 * MAX_QUOTE) {
        Some((end, _)) => format!("{} ...", &text[..end]),
        None => text,
    }
}
