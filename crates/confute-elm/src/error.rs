//! Shorthands for errors in Elm source.

use confute_core::{Diagnostic, Span};

pub type Result<T, E = Diagnostic> = std::result::Result<T, E>;

pub fn error(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic {
        message: message.into(),
        span,
        help: None,
    }
}

pub fn plural(count: usize, noun: &str) -> String {
    match count {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{count} {noun}s"),
    }
}
