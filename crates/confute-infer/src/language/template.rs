//! A signature of plain types, with a hole wherever a predicate may go.

use super::{fresh_name, has_word, outermost};
use crate::Edit;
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

pub enum Style {
    /// The first `in_header` parameters stand before the `=`. With `needs_dep`, those that are
    /// mentioned are marked.
    Native {
        is_recursive: bool,
        in_header: usize,
        needs_dep: bool,
    },
    Elm,
}

pub struct Template {
    pub name: String,
    pub parameters: Vec<Parameter>,
    pub result: Piece,
    pub style: Style,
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

impl Template {
    pub fn write(&self, predicates: impl IntoIterator<Item = Option<String>>) -> Written {
        let (name, predicates) = (&self.name, &mut predicates.into_iter());
        let mut parameter = |it: &Parameter| {
            (
                it.ty.write(predicates),
                it.has_hole.then(|| predicates.next()?).flatten(),
            )
        };
        let parameters: Vec<(String, Option<String>)> =
            self.parameters.iter().map(&mut parameter).collect();
        let result = self.result.write(predicates);
        let (mut headers, mut arrows) = (Vec::new(), Vec::new());
        for (index, (Parameter { binder, .. }, (ty, predicate))) in
            self.parameters.iter().zip(&parameters).enumerate()
        {
            // A hole may come to mention anything.
            let mentions = |text: &String| {
                text.contains('?')
                    || binder
                        .split(['(', ',', ' ', ')'])
                        .any(|word| !word.is_empty() && has_word(text, word))
            };
            let refined = parameters[index + 1..]
                .iter()
                .filter_map(|later| later.1.as_ref());
            let is_named = refined
                .chain(result.contains('|').then_some(&result))
                .any(mentions);
            let plain = if ty.contains("->") && !is_closed(ty) {
                format!("({ty})")
            } else {
                ty.clone()
            };
            let Style::Native { needs_dep, .. } = self.style else {
                let ty = predicate.as_ref().map_or(plain, |predicate| {
                    format!("{{ {binder} : {ty} | {predicate} }}")
                });
                arrows.push(if is_named {
                    format!("{binder} : {ty} -> ")
                } else {
                    format!("{ty} -> ")
                });
                continue;
            };
            let typed = format!(
                "{binder} : {ty}{}",
                predicate
                    .as_ref()
                    .map(|it| format!(" | {it}"))
                    .unwrap_or_default()
            );
            arrows.push(
                if binder.starts_with(['(', '`', '{']) && (is_named || predicate.is_some()) {
                    // An arrow binds only a name.
                    let texts = || {
                        parameters
                            .iter()
                            .flat_map(|it| [Some(&it.0), it.1.as_ref()])
                            .flatten()
                            .chain([&result])
                    };
                    let whole = fresh_name(&format!("arg{}", index + 1), |name| {
                        texts().any(|text| has_word(text, name))
                    });
                    let opened = format!("let {binder} = {whole} in ");
                    let predicate = predicate
                        .as_ref()
                        .map(|it| format!(" | {opened}{it}"))
                        .unwrap_or_default();
                    format!(
                        "({whole} : {ty}{predicate}) -> {}",
                        if is_named { &opened } else { "" }
                    )
                } else if is_named || predicate.is_some() {
                    format!("({typed}) -> ")
                } else {
                    format!("{plain} -> ")
                },
            );
            let dep = if needs_dep && is_named { "dep " } else { "" };
            headers.push(if binder == "()" {
                " ()".to_owned()
            } else {
                format!(" ({dep}{typed})")
            });
        }
        let ty = arrows.concat() + &result;
        let (source, text) = match self.style {
            Style::Elm => (
                format!("{{-@ {name} : {ty} @-}}"),
                format!("{{-@ {name} : {ty} @-}}\n"),
            ),
            Style::Native {
                is_recursive,
                in_header,
                ..
            } => {
                let header = format!(
                    "{name}{} : {}{result}",
                    headers[..in_header].concat(),
                    arrows[in_header..].concat()
                );
                (
                    format!("let {}{header}", if is_recursive { "rec " } else { "" }),
                    header,
                )
            }
        };
        Written {
            ty,
            source,
            edit: Edit {
                span: self.place,
                text,
            },
        }
    }
}
