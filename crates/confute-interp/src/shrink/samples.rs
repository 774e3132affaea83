//! Walks over the samples of a witness, and their size.

use confute_core::{IBig, Sample, Scalar, Witness};

/// Calls `see` on a sample and on each of its parts, outermost first.
pub fn visit<'s>(sample: &'s Sample, see: &mut impl FnMut(&'s Sample)) {
    let (mut pending, mut next) = (Vec::new(), Some(sample));
    while let Some(sample) = next.take().or_else(|| pending.pop()) {
        see(sample);
        match sample {
            Sample::Pair(pair) => pending.extend([&pair.1, &pair.0]),
            Sample::List(items) | Sample::Array(items) => pending.extend(items.iter().rev()),
            Sample::Dict(entries) => pending.extend(entries.iter().rev().map(|entry| &entry.1)),
            Sample::Record(_, fields) => pending.extend(fields.iter().rev().map(|field| &field.1)),
            Sample::Variant(_, inner) | Sample::Shared(_, inner) => pending.push(inner),
            _ => {}
        }
    }
}

/// Every sample of a witness and every part of one, in the order of [`edit`].
pub fn parts(witness: &Witness) -> Vec<&Sample> {
    let probes = witness.probes.iter().flat_map(|probe| {
        [&probe.value]
            .into_iter()
            .chain(probe.repeat.iter().flatten())
    });
    let functions = witness.functions.iter().flat_map(|function| {
        function
            .calls
            .iter()
            .flat_map(|call| [&call.argument, &call.result])
            .chain(function.experiments.iter().flatten())
    });
    let mut parts = Vec::new();
    for root in probes
        .chain(&witness.picks)
        .chain(functions)
        .chain(witness.types.iter().flatten())
    {
        visit(root, &mut |part| parts.push(part));
    }
    parts
}

/// Calls `change` on each part with its number. The walk goes on into what `change` leaves.
pub fn edit(witness: &mut Witness, mut change: impl FnMut(usize, &mut Sample)) {
    let probes = witness.probes.iter_mut().flat_map(|probe| {
        [&mut probe.value]
            .into_iter()
            .chain(probe.repeat.iter_mut().flatten())
    });
    let functions = witness.functions.iter_mut().flat_map(|function| {
        let calls = function
            .calls
            .iter_mut()
            .flat_map(|call| [&mut call.argument, &mut call.result]);
        calls.chain(function.experiments.iter_mut().flatten())
    });
    let roots = probes
        .chain(&mut witness.picks)
        .chain(functions)
        .chain(witness.types.iter_mut().flatten());
    let mut pending: Vec<&mut Sample> = roots.collect();
    pending.reverse();
    let mut number = 0;
    while let Some(sample) = pending.pop() {
        change(number, sample);
        number += 1;
        match sample {
            Sample::Pair(pair) => pending.extend([&mut pair.1, &mut pair.0]),
            Sample::List(items) | Sample::Array(items) => pending.extend(items.iter_mut().rev()),
            Sample::Dict(entries) => {
                pending.extend(entries.iter_mut().rev().map(|entry| &mut entry.1))
            }
            Sample::Record(_, fields) => {
                pending.extend(fields.iter_mut().rev().map(|field| &mut field.1))
            }
            Sample::Variant(_, inner) | Sample::Shared(_, inner) => pending.push(inner),
            _ => {}
        }
    }
}

/// The integers of a witness: those in its samples, then its inputs.
pub fn integers(witness: &Witness) -> Vec<IBig> {
    let written = parts(witness).into_iter().filter_map(|part| match part {
        Sample::Scalar(Scalar::Int(n)) => Some(n),
        _ => None,
    });
    written.chain(&witness.inputs).cloned().collect()
}

/// The opposite of [`integers`].
pub fn set_integers(witness: &mut Witness, mut values: impl Iterator<Item = IBig>) {
    edit(witness, |_, part| {
        if let Sample::Scalar(Scalar::Int(n)) = part {
            *n = values.next().unwrap_or_default();
        }
    });
    witness.inputs = values.collect();
}

/// The strings and the keys in a witness.
pub fn strings(witness: &Witness) -> Vec<&str> {
    let mut found = Vec::new();
    for part in parts(witness) {
        match part {
            Sample::Scalar(Scalar::String(text)) => found.push(&**text),
            Sample::Dict(entries) => found.extend(entries.iter().map(|entry| entry.0.as_str())),
            _ => {}
        }
    }
    found
}

/// Compared field by field.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Size {
    pub structure: usize,
    /// The distances of the numbers from zero, in sum.
    numbers: IBig,
    negatives: usize,
    /// Of two witnesses with the same numbers, the one that has the small ones first.
    each_number: Vec<IBig>,
    string_length: usize,
    /// The characters other than `a`.
    odd_characters: usize,
}

/// Counts 0, 1, -1, 2, -2 and so on.
fn rank(n: &IBig) -> IBig {
    if *n > IBig::ZERO { n * 2 - 1 } else { n * -2 }
}

/// Whole numbers come first, then the other finite ones.
fn float_rank(x: f64) -> IBig {
    match IBig::try_from(x.trunc()) {
        Ok(whole) if x.fract() == 0.0 => rank(&whole),
        Ok(whole) => rank(&whole) + 1000 + x.to_string().len(),
        Err(_) => IBig::ONE << 1100,
    }
}

impl Size {
    pub fn of(witness: &Witness) -> Size {
        let parts = parts(witness);
        let ranks = parts.iter().filter_map(|part| match part {
            Sample::Scalar(Scalar::Int(n)) => Some(rank(n)),
            Sample::Scalar(Scalar::Bool(b)) => Some(IBig::from(*b)),
            Sample::Scalar(Scalar::Float(x)) => Some(float_rank(*x)),
            _ => None,
        });
        let each_number: Vec<IBig> = ranks.chain(witness.inputs.iter().map(rank)).collect();
        let repeats = witness
            .probes
            .iter()
            .filter(|probe| probe.repeat.is_some())
            .count();
        let experiments: usize = witness
            .functions
            .iter()
            .map(|function| function.experiments.len())
            .sum();
        let characters = || strings(witness).into_iter().flat_map(str::chars);
        Size {
            structure: parts.len() + repeats + experiments,
            numbers: each_number.iter().map(|rank| (rank + 1) / 2).sum(),
            negatives: each_number
                .iter()
                .filter(|rank| !rank.is_zero() && *rank % 2 == 0)
                .count(),
            each_number,
            string_length: characters().count(),
            odd_characters: characters().filter(|character| *character != 'a').count(),
        }
    }
}
