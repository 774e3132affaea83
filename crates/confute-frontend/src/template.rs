//! A signature of plain types, with a hole wherever a predicate may go.

use crate::edits::Edit;
use crate::spelling::{has_word, outermost};
use confute_core::Span;

/// A type as source.
#[derive(Clone)]
pub enum Piece {
    Text(String),
    Row(Vec<Piece>),
    /// In parentheses, unless it is one word or ends up in braces.
    Argument(Box<Piece>),
    /// The value of the piece gets this name, and a hole.
    Refined(String, Box<Piece>),
}

pub struct Parameter {
    /// A name or a pattern.
    pub binder: String,
    pub ty: Piece,
    pub has_hole: bool,
}

/// A parameter whose holes are filled.
pub struct FilledParameter<'a> {
    pub binder: &'a str,
    pub ty: String,
    pub predicate: Option<String>,
    /// Whether a later type may mention it.
    pub is_mentioned: bool,
}

/// Spells a signature in one language, from its parameters and its result type.
pub type Writer = Box<dyn Fn(&[FilledParameter], &str) -> Written + Send + Sync>;

pub struct Template {
    pub parameters: Vec<Parameter>,
    pub result: Piece,
    pub writer: Writer,
    /// The text that the signature replaces.
    pub place: Span,
}

pub struct Written {
    pub ty: String,
    /// The signature as a reader would write it.
    pub source: String,
    pub edit: Edit,
}

/// The predicate of each hole in turn. One with none is left out.
type Predicates<'a> = &'a mut dyn Iterator<Item = Option<String>>;

impl Piece {
    pub fn text(text: impl Into<String>) -> Piece {
        Piece::Text(text.into())
    }

    pub fn joined(pieces: impl IntoIterator<Item = Piece>, separator: &str) -> Piece {
        Piece::Row(
            pieces
                .into_iter()
                .flat_map(|piece| [Piece::text(separator), piece])
                .skip(1)
                .collect(),
        )
    }

    pub fn between(self, before: impl Into<String>, after: &str) -> Piece {
        Piece::Row(vec![Piece::text(before), self, Piece::text(after)])
    }

    pub fn argument(self) -> Piece {
        Piece::Argument(Box::new(self))
    }

    fn write(&self, predicates: Predicates) -> String {
        match self {
            Piece::Text(text) => text.clone(),
            Piece::Row(pieces) => pieces.iter().map(|piece| piece.write(predicates)).collect(),
            Piece::Argument(piece) => {
                let text = piece.write(predicates);
                if is_closed(&text) {
                    text
                } else {
                    format!("({text})")
                }
            }
            Piece::Refined(name, piece) => {
                match (piece.write(predicates), predicates.next().flatten()) {
                    (base, Some(predicate)) => format!("{{ {name} : {base} | {predicate} }}"),
                    (base, None) => base,
                }
            }
        }
    }
}

/// Whether it has no space outside brackets.
fn is_closed(text: &str) -> bool {
    !outermost(text).contains(' ')
}

impl FilledParameter<'_> {
    /// Its type, as it can stand before an arrow.
    pub fn domain(&self) -> String {
        if self.ty.contains("->") && !is_closed(&self.ty) {
            format!("({})", self.ty)
        } else {
            self.ty.clone()
        }
    }
}

impl Template {
    pub fn write(&self, predicates: impl IntoIterator<Item = Option<String>>) -> Written {
        let predicates = &mut predicates.into_iter();
        let mut filled = Vec::new();
        for parameter in &self.parameters {
            let ty = parameter.ty.write(predicates);
            let predicate = if parameter.has_hole {
                predicates.next().flatten()
            } else {
                None
            };
            filled.push(FilledParameter {
                binder: &parameter.binder,
                ty,
                predicate,
                is_mentioned: false,
            });
        }
        let result = self.result.write(predicates);
        for index in 0..filled.len() {
            let is_in = |text: &String| may_mention(text, filled[index].binder);
            let mut later = filled[index + 1..]
                .iter()
                .filter_map(|it| it.predicate.as_ref());
            filled[index].is_mentioned = later.any(is_in) || result.contains('|') && is_in(&result);
        }
        (self.writer)(&filled, &result)
    }
}

/// A hole may come to mention anything.
fn may_mention(text: &str, binder: &str) -> bool {
    let mut names = binder.split(['(', ',', ' ', ')']);
    text.contains('?') || names.any(|name| !name.is_empty() && has_word(text, name))
}
