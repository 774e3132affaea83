//! Values as source.

use super::code::{Code, Level};
use super::printer::Printer;
use super::text::{one_line, quote};
use crate::limits::with_stack;
use confute_core::{IBig, RecordKind, Scalar, Snapshot, Span, Symbol};

pub(super) fn scalar(value: &Scalar) -> Code {
    match value {
        Scalar::Unit => Code::atom("()"),
        Scalar::Bool(value) => Code::atom(value.to_string()),
        Scalar::Int(value) => Code::new(
            if *value < IBig::ZERO {
                Level::Prefix
            } else {
                Level::Atom
            },
            value.to_string(),
        ),
        Scalar::String(text) => Code::atom(quote(text)),
        Scalar::Float(value) => Code::new(Level::Prefix, value.to_string()),
    }
}

impl Printer<'_> {
    pub(super) fn value(&mut self, value: &Snapshot) -> Code {
        let has_identity = matches!(
            value,
            Snapshot::MadeUp(_) | Snapshot::Record(RecordKind::Module, _)
        );
        let Some(shared) = self
            .shared
            .as_ref()
            .filter(|_| has_identity && self.open_functions.is_empty())
        else {
            return self.literal(value);
        };
        if let Some((_, name)) = shared.iter().find(|named| named.0 == *value) {
            return Code::atom(name);
        }
        let (name, code) = (self.fresh_variable(), self.literal(value));
        self.define(&name, code.text);
        self.shared
            .get_or_insert_default()
            .push((value.clone(), name.clone()));
        Code::atom(name)
    }

    fn literal(&mut self, value: &Snapshot) -> Code {
        if self.fuel == 0 {
            return self.not_source("...");
        }
        self.fuel -= 1;
        with_stack(|| match value {
            Snapshot::Scalar(value) => scalar(value),
            Snapshot::Pair(_) => self.tuple(value),
            Snapshot::List(items) => self.list(items),
            Snapshot::Array(items) => Code::atom("Array.of_list").applied_to(self.list(items)),
            Snapshot::Dict(entries) => {
                entries
                    .iter()
                    .fold(Code::atom("Dict.empty"), |dict, (key, value)| {
                        Code::atom("Dict.set")
                            .applied_to(dict)
                            .applied_to(Code::atom(quote(key)))
                            .applied_to(self.value(value))
                    })
            }
            Snapshot::Variant(tag, payload) => {
                Code::tagged(self.unit.program.name(*tag), self.value(payload))
            }
            Snapshot::Record(kind, fields) => self.record(*kind, fields),
            Snapshot::Function {
                name: Some(name), ..
            } => Code::atom(self.unit.program.name(*name)),
            Snapshot::Function { name: None, span } => self.anonymous_function(*span),
            Snapshot::MadeUp(index) => self.made_up_function(*index),
            Snapshot::Sketch(calls) => self.sketch(calls),
            Snapshot::Type(ty) => self.type_value(ty),
            Snapshot::Token(id) => self.token(*id),
            Snapshot::Elided => self.not_source("..."),
        })
    }

    fn tuple(&mut self, mut value: &Snapshot) -> Code {
        let mut parts = Vec::new();
        while let Snapshot::Pair(pair) = value {
            parts.push(&pair.1);
            value = &pair.0;
        }
        parts.push(value);
        let parts: Vec<String> = parts
            .into_iter()
            .rev()
            .map(|part| self.value(part).at(Level::Arrow))
            .collect();
        Code::atom(format!("({})", parts.join(", ")))
    }

    pub(super) fn list(&mut self, items: &[Snapshot]) -> Code {
        let items: Vec<String> = items.iter().map(|item| self.value(item).text).collect();
        Code::atom(format!("[{}]", items.join("; ")))
    }

    fn record(&mut self, kind: RecordKind, fields: &[(Symbol, Snapshot)]) -> Code {
        let program = &self.unit.program;
        let fields = fields
            .iter()
            .map(|(label, value)| format!("{} = {}", program.name(*label), self.value(value).text));
        let fields: Vec<String> = fields.collect();
        Code::atom(match (kind, fields.is_empty()) {
            (RecordKind::Record, true) => "{}".to_owned(),
            (RecordKind::Record, false) => format!("{{ {} }}", fields.join(" ; ")),
            (RecordKind::Module, true) => "struct end".to_owned(),
            (RecordKind::Module, false) => format!("struct let {} end", fields.join(" let ")),
        })
    }

    fn anonymous_function(&mut self, span: Span) -> Code {
        const LONGEST: usize = 80;
        match &self.unit.text(span).map(one_line) {
            // The place of a local function is its whole definition.
            Some(text) if let Some(rest) = text.strip_prefix("let ") => Code::atom(
                rest.split([' ', '('])
                    .find(|word| !word.is_empty())
                    .unwrap_or_default(),
            ),
            Some(text) if text.len() <= LONGEST => quoted(text.clone()),
            _ => self.not_source("<a function>"),
        }
    }
}

/// A piece of the program's own text.
pub(super) fn quoted(text: String) -> Code {
    let is_path = text
        .chars()
        .all(|character| character.is_alphanumeric() || "_'.".contains(character));
    let is_braced = text.starts_with('{') && text.find('}') == Some(text.len() - 1);
    Code::new(
        if is_path || is_braced {
            Level::Atom
        } else {
            Level::Open
        },
        text,
    )
}
