//! Damaged programs never cause a panic, and those that still load are well formed.
//!
//! `CONFUTE_FUZZ_CASES` and `CONFUTE_FUZZ_SEED` set the length and the seed of a longer run.

use crate::{source, well_formed};
use confute_core::{FileId, Span};
use confute_syntax::{Dialect, Entry, Unit};

const SAMPLE: &str = include_str!("sample.cft");
const LIBRARY: &str = "let id x = x";
const STRAYS: [&str; 14] = [
    "\n",
    "\nlet ",
    "(*",
    "*)",
    "\"",
    "\\",
    "`",
    "“",
    "\u{A0}",
    "é",
    "\0",
    "List",
    "import \"lib.cft\"",
    "\\u{",
];

fn load(dialect: Dialect, text: &str) -> Unit {
    Unit::load(&source(0, dialect, text), &mut |_, _: &str| {
        Ok(source(1, Dialect::Confute, LIBRARY))
    })
}

fn pieces(text: &str) -> Vec<&str> {
    text.split_inclusive([' ', '\n', '(', ')', '.', ',', '[', ']'])
        .collect()
}

fn mutate(random: &mut fastrand::Rng, words: &[&str]) -> String {
    let mut text = words.to_vec();
    for _ in 0..random.usize(1..=5) {
        let place = random.usize(..text.len());
        let end = (place + random.usize(1..6)).min(text.len());
        let other = random.usize(..words.len());
        match random.u8(..6) {
            0 if text.len() > 6 => drop(text.drain(place..end)),
            1 => text[place] = words[other],
            2 => text.insert(place, STRAYS[random.usize(..STRAYS.len())]),
            3 => text.truncate(end),
            4 => drop(text.splice(
                place..place,
                words[other..].iter().copied().take(random.usize(1..12)),
            )),
            _ => text.swap(place, end - 1),
        }
    }
    text.concat()
}

fn check(dialect: Dialect, text: &str) -> bool {
    let mut unit = load(dialect, text);
    let errors = unit.diagnostics.iter().map(|error| error.span);
    let references = unit
        .references
        .iter()
        .flat_map(|reference| [reference.span, reference.definition]);
    let bindings = unit
        .bindings
        .iter()
        .flat_map(|binding| [binding.span, binding.name_span, binding.header]);
    let exprs = (0..unit.program.exprs().len() as u32)
        .map(|id| unit.program.span(confute_core::ExprId(id)));
    let is_in_text = |span: Span| span.file != FileId(0) || text.get(span.range()).is_some();
    assert!(
        errors
            .chain(references)
            .chain(bindings)
            .chain(exprs)
            .all(is_in_text)
    );
    assert!(
        unit.diagnostics
            .iter()
            .all(|error| !error.message.contains(char::is_control))
    );
    let is_valid = unit.diagnostics.is_empty();
    if is_valid {
        well_formed::check(&unit.program);
        assert!(matches!(
            confute_syntax::entry(text, dialect),
            Entry::Statements | Entry::Empty
        ));
    }
    let tail = &text[text.floor_char_boundary(text.len() / 2)..];
    confute_syntax::entry(tail, dialect);
    _ = unit.append_expression(FileId(2), tail, &mut confute_syntax::NoImports);
    is_valid
}

#[test]
fn every_prefix_loads() {
    assert_eq!(load(Dialect::Confute, SAMPLE).diagnostics, []);
    let valid = SAMPLE
        .char_indices()
        .filter(|(end, _)| check(Dialect::Confute, &SAMPLE[..*end]))
        .count();
    assert!(valid > 10);
}

#[test]
fn mutated_programs_load() {
    let setting =
        |name, default: u64| std::env::var(name).map_or(default, |value| value.parse().unwrap());
    let (cases, words) = (setting("CONFUTE_FUZZ_CASES", 10_000), pieces(SAMPLE));
    let (mut random, mut valid) = (fastrand::Rng::with_seed(setting("CONFUTE_FUZZ_SEED", 1)), 0);
    for _ in 0..cases {
        let (dialect, text) = (
            Dialect::ALL[random.usize(..6).saturating_sub(3)],
            mutate(&mut random, &words),
        );
        let outcome = std::panic::catch_unwind(|| check(dialect, &text));
        valid += u64::from(outcome.unwrap_or_else(|_| panic!("as {dialect:?}:\n{text}")));
    }
    assert!(
        valid > cases / 100,
        "only {valid} programs reached the end of lowering with no error"
    );
}
