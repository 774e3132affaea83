//! Samples as snapshots, so that one printer serves both.

use crate::limits::with_stack;
use confute_core::{Sample, Snapshot, TypeSnapshot};

/// Deeper parts are left out, as snapshots are compared and dropped by recursion.
const DEEPEST: usize = 1_000;

pub(super) fn snapshot(sample: &Sample) -> Snapshot {
    convert(sample, DEEPEST)
}

fn convert(sample: &Sample, depth: usize) -> Snapshot {
    let part = |sample| with_stack(|| convert(sample, depth - 1));
    match sample {
        _ if depth == 0 => Snapshot::Elided,
        Sample::Scalar(value) => Snapshot::Scalar(value.clone()),
        Sample::Pair(pair) => Snapshot::Pair(Box::new((part(&pair.0), part(&pair.1)))),
        Sample::List(items) => Snapshot::List(items.iter().map(part).collect()),
        Sample::Array(items) => Snapshot::Array(items.iter().map(part).collect()),
        Sample::Dict(entries) => Snapshot::Dict(
            entries
                .iter()
                .map(|it| (it.0.clone(), part(&it.1)))
                .collect(),
        ),
        Sample::Variant(tag, payload) => Snapshot::Variant(*tag, Box::new(part(payload))),
        Sample::Record(kind, fields) => {
            Snapshot::Record(*kind, fields.iter().map(|it| (it.0, part(&it.1))).collect())
        }
        Sample::Function(index) => Snapshot::MadeUp(*index),
        Sample::Type(index) => Snapshot::Type(Box::new(TypeSnapshot::Variable(*index))),
        Sample::Token { id, .. } => Snapshot::Token(*id),
        Sample::Shared(_, inner) => part(inner),
        Sample::Given => Snapshot::Elided,
    }
}

/// Whether the value or one of its parts passes `test`.
pub(super) fn any_part(value: &Snapshot, mut test: impl FnMut(&Snapshot) -> bool) -> bool {
    let mut pending = vec![value];
    while let Some(value) = pending.pop() {
        match value {
            _ if test(value) => return true,
            Snapshot::Pair(pair) => pending.extend([&pair.1, &pair.0]),
            Snapshot::List(items) | Snapshot::Array(items) => pending.extend(items.iter().rev()),
            Snapshot::Dict(entries) => pending.extend(entries.iter().map(|entry| &entry.1)),
            Snapshot::Variant(_, payload) => pending.push(payload),
            Snapshot::Record(_, fields) => pending.extend(fields.iter().map(|field| &field.1)),
            _ => {}
        }
    }
    false
}

pub(super) fn is_cut_short(value: &Snapshot) -> bool {
    any_part(value, |part| *part == Snapshot::Elided)
}
