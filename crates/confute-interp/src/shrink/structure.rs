//! Making a witness have fewer parts.

use super::Shrinker;
use super::samples::{edit, parts, visit};
use confute_core::{IBig, Sample, Scalar, Witness};

/// How many other parts of the witness are tried in the place of a variant.
const MAX_STAND_INS: usize = 6;

impl Shrinker<'_> {
    pub(super) fn shrink_structure(&mut self) {
        self.thin(self.best.probes.len(), |witness, range| {
            drop(witness.probes.drain(range))
        });
        self.thin(self.best.picks.len(), |witness, range| {
            drop(witness.picks.drain(range))
        });
        for index in 0..self.best.probes.len() {
            if self.best.probes[index].repeat.is_some() {
                self.attempt(|witness| witness.probes[index].repeat = None);
            }
        }
        for index in 0..self.best.functions.len() {
            let function = &self.best.functions[index];
            let (calls, experiments) = (function.calls.len(), function.experiments.len());
            self.thin(calls, |witness, range| {
                drop(witness.functions[index].calls.drain(range))
            });
            self.thin(experiments, |witness, range| {
                drop(witness.functions[index].experiments.drain(range))
            });
        }
        for index in 0..self.best.types.len() {
            self.thin(self.best.types[index].len(), |witness, range| {
                drop(witness.types[index].drain(range))
            });
        }
        let mut number = 0;
        while self.fuel > 0 {
            self.fuel = self.fuel.saturating_sub(self.size.structure as u64 / 4);
            let Some(part) = parts(&self.best).get(number).map(|part| (*part).clone()) else {
                break;
            };
            number += usize::from(!self.shrink_part(number, &part));
        }
    }

    /// Removes runs from a sequence of `length` items, long ones first. Tells whether any went.
    fn thin(
        &mut self,
        mut length: usize,
        remove: impl Fn(&mut Witness, std::ops::Range<usize>),
    ) -> bool {
        let (before, mut width) = (length, length);
        while width > 0 {
            let mut end = length;
            while end >= width && self.fuel > 0 {
                if self.attempt(|witness| remove(witness, end - width..end)) {
                    length -= width;
                }
                end -= width;
            }
            width /= 2;
        }
        length < before
    }

    /// Tells whether the part with this number has changed.
    fn shrink_part(&mut self, number: usize, part: &Sample) -> bool {
        let length = match part {
            Sample::List(items) | Sample::Array(items) => items.len(),
            Sample::Dict(entries) => entries.len(),
            Sample::Record(_, fields) => fields.len(),
            _ => 0,
        };
        let thinned = self.thin(length, |witness, range| {
            edit(witness, |at, part| match part {
                _ if at != number => {}
                Sample::List(items) | Sample::Array(items) => drop(items.drain(range.clone())),
                Sample::Dict(entries) => drop(entries.drain(range.clone())),
                Sample::Record(_, fields) => drop(fields.drain(range.clone())),
                _ => {}
            });
        });
        thinned
            || self.stand_ins(part).into_iter().any(|stand_in| {
                let mut stand_in = Some(stand_in);
                self.attempt(|witness| {
                    edit(witness, |at, part| {
                        if let Some(stand_in) = stand_in.take_if(|_| at == number) {
                            *part = stand_in;
                        }
                    });
                })
            })
    }

    /// Simpler samples that may be in the type of `part`, simplest first.
    fn stand_ins(&self, part: &Sample) -> Vec<Sample> {
        let mut inner = Vec::new();
        match part {
            Sample::Scalar(Scalar::Bool(true)) => return vec![Sample::Scalar(Scalar::Bool(false))],
            Sample::Scalar(Scalar::Float(x)) => {
                let simpler = [
                    0.0,
                    1.0,
                    -1.0,
                    0.5,
                    x.floor(),
                    x.ceil(),
                    (x / 2.0).trunc(),
                    (x * 10.0).round() / 10.0,
                    x.abs(),
                ];
                return simpler.map(|x| Sample::Scalar(Scalar::Float(x))).into();
            }
            _ => visit(part, &mut |other| inner.push(other)),
        }
        let size = inner.len();
        if size == 1 {
            return Vec::new();
        }
        // Under `top` anything will do, and under a recursive type a part of the same kind.
        let mut found = vec![Sample::Scalar(Scalar::Int(IBig::ZERO))];
        if matches!(part, Sample::Variant(..)) {
            for other in parts(&self.best)
                .into_iter()
                .filter(|other| size > 2 && is_leaf(other))
            {
                if found.len() <= MAX_STAND_INS && !found.contains(other) {
                    found.push(other.clone());
                }
            }
        }
        found.extend(
            nearest_alike(&inner)
                .into_iter()
                .take(MAX_STAND_INS)
                .cloned(),
        );
        found
    }
}

/// Whether it is a variant whose payload has no parts.
fn is_leaf(sample: &Sample) -> bool {
    match sample {
        Sample::Variant(_, payload) => match &**payload {
            Sample::Record(_, fields) => fields.is_empty(),
            payload => matches!(payload, Sample::Scalar(_)),
        },
        _ => false,
    }
}

fn count(sample: &Sample) -> usize {
    let mut count = 0;
    visit(sample, &mut |_| count += 1);
    count
}

/// Among the parts of a sample, which come after it, the outermost ones of its own kind.
fn nearest_alike<'s>(parts: &[&'s Sample]) -> Vec<&'s Sample> {
    let (mut found, mut index) = (Vec::new(), 1);
    while let Some(part) = parts.get(index) {
        let is_alike = std::mem::discriminant(*part) == std::mem::discriminant(parts[0]);
        found.extend(is_alike.then_some(*part));
        index += if is_alike { count(part) } else { 1 };
    }
    found
}
