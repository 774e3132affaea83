//! Shrinking a counterexample: try a smaller witness, and keep it if it still fails.

mod numbers;
mod samples;
mod structure;

pub use samples::visit;

use crate::replay::{Replay, Target};
use confute_core::{Failure, Sample, Scalar, Witness};
use samples::Size;

/// The fuel that it takes to copy and measure one part of a witness.
const FUEL_PER_PART: u64 = 6;

/// Orders witnesses by structure, then by numbers (nearest zero, positive first), then by strings.
pub fn witness_size(witness: &Witness) -> impl Ord + use<> {
    Size::of(witness)
}

/// The smallest witness found, within `fuel` in all, that still fails with the same culprit.
pub fn shrink(target: Target, witness: Witness, fuel: u64) -> Witness {
    let mut left = fuel;
    let Replay::Failed(failure) = target.replay(&witness, &mut left) else {
        return witness;
    };
    let allowance = (fuel - left).saturating_mul(4).saturating_add(2_000);
    let mut shrinker = Shrinker {
        target,
        size: Size::of(&witness),
        best: witness,
        failure,
        fuel: left,
        allowance,
    };
    loop {
        let before = shrinker.size.clone();
        shrinker.shrink_structure();
        shrinker.shrink_numbers();
        shrinker.shrink_strings();
        if shrinker.size == before || shrinker.fuel == 0 {
            return shrinker.finish();
        }
    }
}

struct Shrinker<'a> {
    target: Target<'a>,
    best: Witness,
    size: Size,
    /// How `best` fails.
    failure: Box<Failure>,
    fuel: u64,
    /// The fuel of one replay, so that a candidate that loops does not take it all.
    allowance: u64,
}

impl Shrinker<'_> {
    /// Whether the change gave a smaller witness that fails, which is then the best.
    fn attempt(&mut self, change: impl FnOnce(&mut Witness)) -> bool {
        self.fuel = self.fuel.saturating_sub(
            FUEL_PER_PART * (self.size.structure + self.best.inputs.len() + 1) as u64,
        );
        if self.fuel == 0 {
            return false;
        }
        let mut candidate = self.best.clone();
        change(&mut candidate);
        let size = Size::of(&candidate);
        if size >= self.size {
            return false;
        }
        let given = self.allowance.min(self.fuel);
        let mut left = given;
        let replay = self.target.replay(&candidate, &mut left);
        self.fuel -= given - left;
        match replay {
            Replay::Failed(failure) if failure.culprit == self.failure.culprit => {
                (self.best, self.size, self.failure) = (candidate, size, failure);
                true
            }
            _ => false,
        }
    }

    /// Shortens each string, everywhere that it stands, then makes its characters plain.
    fn shrink_strings(&mut self) {
        let mut texts: Vec<String> = samples::strings(&self.best)
            .into_iter()
            .map(String::from)
            .collect();
        texts.sort();
        texts.dedup();
        for text in texts {
            let mut text: Vec<char> = text.chars().collect();
            let mut replace = |shrinker: &mut Self, change: &dyn Fn(&mut Vec<char>)| {
                let mut new = text.clone();
                change(&mut new);
                shrinker.fuel = shrinker.fuel.saturating_sub(text.len() as u64);
                let kept = shrinker.attempt(|witness| {
                    rename(witness, &String::from_iter(&text), &String::from_iter(&new))
                });
                text = if kept { new } else { std::mem::take(&mut text) };
                text.len()
            };
            let mut length = replace(self, &|text| text.clear());
            let mut width = length / 2;
            while width > 0 && self.fuel > 0 {
                let mut start = 0;
                while start + width <= length && self.fuel > 0 {
                    let before = std::mem::replace(
                        &mut length,
                        replace(self, &|text| drop(text.drain(start..start + width))),
                    );
                    start += if length == before { width } else { 0 };
                }
                width /= 2;
            }
            replace(self, &|text| text.fill('a'));
            for index in 0..length {
                if self.fuel > 0 {
                    replace(self, &|text| text[index] = 'a');
                }
            }
        }
    }

    /// Drops what no replay reads: inputs after the last that is not 0, and functions and types
    /// after the last used.
    fn finish(self) -> Witness {
        let mut witness = self.best;
        while witness.inputs.len() > self.failure.inputs.len()
            && witness.inputs.pop_if(|n| n.is_zero()).is_some()
        {}
        let (mut functions, mut types) = (0, 0);
        for part in samples::parts(&witness) {
            match part {
                Sample::Function(index) => functions = functions.max(index + 1),
                Sample::Type(index) => types = types.max(index + 1),
                _ => {}
            }
        }
        witness.functions.truncate(functions);
        witness.types.truncate(types);
        witness
    }
}

fn rename(witness: &mut Witness, old: &str, new: &str) {
    samples::edit(witness, |_, part| match part {
        Sample::Scalar(Scalar::String(text)) if **text == *old => *text = new.into(),
        Sample::Dict(entries) => entries
            .iter_mut()
            .filter(|entry| entry.0 == old)
            .for_each(|entry| entry.0 = new.into()),
        _ => {}
    });
}
