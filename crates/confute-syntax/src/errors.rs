//! Collects the errors of one file.

use crate::limits;
use confute_core::{Diagnostic, Span};

#[derive(Debug, Default)]
pub(crate) struct Errors {
    list: Vec<Diagnostic>,
}

impl Errors {
    pub fn has(&self, message: &str) -> bool {
        self.list
            .iter()
            .any(|diagnostic| diagnostic.message == message)
    }

    pub fn is_full(&self) -> bool {
        self.list.len() > limits::ERRORS
    }

    pub fn add(&mut self, span: Span, message: impl Into<String>, help: Option<&str>) {
        let diagnostic = match self.list.len() {
            count if count > limits::ERRORS => return,
            limits::ERRORS => {
                let message = format!(
                    "more than {} errors: the rest are not shown",
                    limits::ERRORS
                );
                Diagnostic {
                    message,
                    span,
                    help: None,
                }
            }
            _ => Diagnostic {
                message: message.into(),
                span,
                help: help.map(str::to_owned),
            },
        };
        if !self.list.contains(&diagnostic) {
            self.list.push(diagnostic);
        }
    }

    pub fn into_sorted(mut self) -> Vec<Diagnostic> {
        let shown = self.list.len().min(limits::ERRORS);
        self.list[..shown].sort_by_key(|diagnostic| diagnostic.span);
        self.list
    }
}

/// Shortens the user's text for a message.
pub(crate) fn excerpt(text: &str) -> String {
    const LONGEST: usize = 40;
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}

/// The candidate that `name` is most likely a misspelling of. Of equally near ones, the first in
/// alphabetical order.
pub(crate) fn nearest<'a>(
    name: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    const LONGEST: usize = 64;
    let allowed = ((name.chars().count() + 1) / 4).clamp(1, 3);
    let lowercase = name.to_lowercase();
    let distance = |candidate: &str| match candidate.to_lowercase() {
        other if other == lowercase => 0,
        // Every name of one letter is near every other.
        _ if name.len() == 1 => usize::MAX,
        other => strsim::osa_distance(&lowercase, &other),
    };
    candidates
        .into_iter()
        .filter(|candidate| {
            name.len() <= LONGEST && candidate.len().abs_diff(name.len()) <= allowed
        })
        .map(|candidate| (distance(candidate), candidate))
        .filter(|(distance, candidate)| *distance <= allowed && *candidate != name)
        .min()
        .map(|found| found.1)
}
