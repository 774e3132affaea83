//! Helpers of `:type` and `:sub`.

use confute_core::{Base, ScalarKind, Snapshot, TypeSnapshot};

/// A type that holds `value`, as coarse as one would write it.
pub fn type_of(value: &Snapshot) -> TypeSnapshot {
    TypeSnapshot::Base(match value {
        Snapshot::Scalar(scalar) => match scalar.kind() {
            ScalarKind::Unit => Base::Unit,
            ScalarKind::Bool => Base::Bool,
            ScalarKind::Int => Base::Int,
            ScalarKind::String => Base::String,
            ScalarKind::Float => Base::Float,
        },
        Snapshot::Pair(both) => {
            return TypeSnapshot::Pair(Box::new((type_of(&both.0), type_of(&both.1))));
        }
        Snapshot::List(items) => return TypeSnapshot::List(Box::new(type_of_all(items))),
        Snapshot::Array(items) => return TypeSnapshot::Array(Box::new(type_of_all(items))),
        Snapshot::Variant(tag, payload) => {
            return TypeSnapshot::Variant(vec![(*tag, type_of(payload))]);
        }
        Snapshot::Record(confute_core::RecordKind::Record, fields) => {
            return TypeSnapshot::Record(
                fields
                    .iter()
                    .map(|(label, value)| (*label, type_of(value)))
                    .collect(),
            );
        }
        Snapshot::Dict(_) => Base::Dict,
        Snapshot::Function { .. } | Snapshot::MadeUp(_) | Snapshot::Sketch(_) => Base::Func,
        Snapshot::Type(_) => Base::Type { lenient: false },
        Snapshot::Record(..) | Snapshot::Token(_) | Snapshot::Elided => Base::Top,
    })
}

fn type_of_all(items: &[Snapshot]) -> TypeSnapshot {
    let mut types: Vec<TypeSnapshot> = Vec::new();
    for ty in items.iter().map(type_of) {
        if ty == TypeSnapshot::Base(Base::Top) {
            return ty;
        } else if !types.contains(&ty) {
            types.push(ty);
        }
    }
    types
        .into_iter()
        .reduce(|a, b| TypeSnapshot::Union(Box::new((a, b))))
        .unwrap_or(TypeSnapshot::Base(Base::Bottom))
}

/// Splits at the first comma outside brackets and strings.
pub fn split_at_comma(text: &str) -> Option<(&str, &str)> {
    let (mut depth, mut in_string, mut escaped) = (0isize, false, false);
    let comma = text.find(|character| {
        match character {
            _ if escaped => escaped = false,
            '\\' if in_string => escaped = true,
            '"' => in_string = !in_string,
            _ if in_string => {}
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth -= 1,
            _ => return character == ',' && depth == 0,
        }
        false
    })?;
    Some((&text[..comma], &text[comma + 1..]))
}
