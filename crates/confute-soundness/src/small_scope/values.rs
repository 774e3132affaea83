//! Small values to try in a type, as source.

use super::formers::{ANY, TWINS};
use super::types::Type;
use crate::random::Random;

/// The most values that one part of a type gives.
const MAX_VALUES: usize = 40;

/// Each value of each part is in some value of the whole, until there are too many. `earlier` is
/// the value of the parameter `x`.
pub fn values(ty: &Type, earlier: &str, random: &mut Random) -> Vec<String> {
    let of_parts: Vec<Vec<String>> = ty
        .parts
        .iter()
        .map(|part| values(part, earlier, random))
        .collect();
    let any: Vec<String> = ANY.iter().map(|value| value.to_string()).collect();
    let mut found = Vec::new();
    for template in ty.former.values {
        let template = ty.with_parts(template);
        let pieces: Vec<&str> = template.split('#').collect();
        let choices: Vec<Option<Vec<String>>> = pieces[1..]
            .iter()
            .map(|piece| match piece.as_bytes()[0] {
                b'1' => Some(of_parts[0].clone()),
                b'2' => Some(of_parts[1].clone()),
                b'*' => Some(any.clone()),
                b'x' => Some(twins(earlier)),
                _ => None,
            })
            .map(|choices| choices.map(|all| random.sample(all, usize::MAX)))
            .collect();
        let rounds = choices.iter().flatten().map(Vec::len).max().unwrap_or(1);
        for round in 0..rounds {
            let mut text = pieces[0].to_owned();
            let mut last = String::new();
            for (piece, choices) in pieces[1..].iter().zip(&choices) {
                last = match choices {
                    Some(choices) => choices[round % choices.len()].clone(),
                    None => random.one_of(&twins(&last)),
                };
                text += &last;
                text += &piece[1..];
            }
            found.push(text);
        }
    }
    found.sort_unstable();
    found.dedup();
    random.sample(found, MAX_VALUES)
}

/// The value, and each value that has a twin in the place of one of its names.
pub fn twins(value: &str) -> Vec<String> {
    let mut found = vec![value.to_owned()];
    let mut start = 0;
    for word in value.split(|it: char| !it.is_ascii_alphanumeric() && it != '_') {
        let (before, after) = (&value[..start], &value[start + word.len()..]);
        let row = TWINS.iter().find(|row| row.contains(&word));
        for twin in row.copied().unwrap_or_default() {
            if *twin != word {
                found.push([before, twin, after].concat());
            }
        }
        start += word.len() + 1;
    }
    found
}
