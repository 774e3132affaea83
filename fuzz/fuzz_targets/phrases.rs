//! Mutations that tend to keep a program's syntax, so that more inputs get past the parser.

use fastrand::Rng;
use std::ops::Range;

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    let mut random = Rng::with_seed(seed.into());
    match random
        .bool()
        .then(|| mutate(&data[..size], &mut random))
        .flatten()
        .filter(|text| text.len() <= max_size)
    {
        Some(text) => {
            data[..text.len()].copy_from_slice(&text);
            text.len()
        }
        None => libfuzzer_sys::fuzzer_mutate(data, size, max_size),
    }
});

/// Replaces one phrase by another of the same text, or by a combination of the two.
fn mutate(text: &[u8], random: &mut Rng) -> Option<Vec<u8>> {
    const JOINTS: [&str; 8] = [" ", " ", ", ", " -> ", " == ", " :: ", " + ", " |> "];
    let phrases = phrases(text);
    let (place, other) = (
        random.choice(&phrases)?.clone(),
        &text[random.choice(&phrases)?.clone()],
    );
    let phrase = match random.bool() {
        true => other.to_vec(),
        false => [
            b"(",
            &text[place.clone()],
            random.choice(JOINTS)?.as_bytes(),
            other,
            b")",
        ]
        .concat(),
    };
    Some([&text[..place.start], &phrase, &text[place.end..]].concat())
}

/// The words, and what stands in brackets.
fn phrases(text: &[u8]) -> Vec<Range<usize>> {
    let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || b"_.".contains(byte);
    let (mut found, mut open, mut start) = (Vec::new(), Vec::new(), 0);
    for token in text.chunk_by(|a, b| is_word(a) && is_word(b)) {
        let end = start + token.len();
        match token[0] {
            b'(' | b'[' | b'{' => open.push(start),
            b')' | b']' | b'}' => found.extend(open.pop().map(|start| start..end)),
            byte if is_word(&byte) => found.push(start..end),
            _ => {}
        }
        start = end;
    }
    found
}
