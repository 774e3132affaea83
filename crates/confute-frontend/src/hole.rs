//! A `?` in a predicate, and the text that can replace it.

use crate::notation::Notation;
use crate::simple_type::SimpleType;
use crate::spelling::is_conjunction;
use confute_core::Span;

/// A hole.
#[derive(Clone)]
pub struct Site {
    pub span: Span,
    pub notation: Notation,
    /// Outermost first. The types are known at once only in a typed language.
    pub scope: Vec<(String, SimpleType)>,
    /// How many variables at the end of `scope` are the refined value or its parts.
    pub subjects: usize,
    /// The hole stands for a function, whose parameter is the last of `scope`.
    pub is_function: bool,
    pub neighbours: Neighbours,
    pub is_in_alias: bool,
}

/// What stands around a hole in its predicate.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Neighbours {
    None,
    Conjuncts,
    Other,
}

impl Site {
    /// Looks at what stands around the hole in the text of its file.
    pub fn find_neighbours(&mut self, text: &str) {
        let before = text
            .get(..self.span.start as usize)
            .unwrap_or_default()
            .trim_end();
        let after = text
            .get(self.span.end as usize..)
            .unwrap_or_default()
            .trim_start();
        let is_first = before.ends_with('|') && !before.ends_with("||");
        let is_last = after.starts_with(['}', ')']);
        if is_first && is_last {
            self.neighbours = Neighbours::None;
        } else if (is_first || before.ends_with("&&")) && (is_last || after.starts_with("&&")) {
            self.neighbours = Neighbours::Conjuncts;
        }
    }

    /// The text that replaces the hole.
    pub fn filling(&self, predicate: Option<&str>) -> String {
        let predicate = predicate.unwrap_or(self.notation.truth(true));
        match self.scope.last() {
            Some((subject, _)) if self.is_function => format!("fun {subject} -> {predicate}"),
            _ if self.neighbours == Neighbours::None || !predicate.contains(' ') => {
                predicate.to_owned()
            }
            _ if self.neighbours == Neighbours::Conjuncts && is_conjunction(predicate) => {
                predicate.to_owned()
            }
            _ => format!("({predicate})"),
        }
    }

    /// A predicate that shows the scope to an instrumented run, and is true anywhere else.
    pub fn tap(&self) -> String {
        let values = self
            .scope
            .iter()
            .rev()
            .fold("()".to_owned(), |rest, (name, _)| {
                format!("({name}, {rest})")
            });
        let [before, after] = self.notation.tap;
        format!("{before}{values}{after}")
    }
}
