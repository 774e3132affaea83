//! Makes a program smaller while it keeps a property.

use crate::subject::Subject;
use std::ops::Range;

const PLAIN: [&str; 5] = ["0", "[]", "true", "int", "top"];

/// Asks `holds` of at most `attempts` programs.
pub fn shrink(
    mut best: Subject,
    mut attempts: usize,
    mut holds: impl FnMut(&Subject) -> bool,
) -> Subject {
    // After a success the search goes on from the same edit, and it ends after a whole round
    // without one.
    let (mut edits, mut next, mut failures) = (edits_of(&best), 0, 0);
    while failures < edits.len() && attempts > 0 {
        next %= edits.len();
        let (range, new) = &edits[next];
        match best
            .edited(range.clone(), new)
            .inspect(|_| attempts -= 1)
            .filter(&mut holds)
        {
            Some(smaller) => {
                edits = edits_of(&smaller);
                best = smaller;
                failures = 0;
            }
            None => {
                next += 1;
                failures += 1;
            }
        }
    }
    best
}

/// Drops a declaration, or puts one of its parts or a plain value in the place of an expression.
/// Largest gain first.
fn edits_of(subject: &Subject) -> Vec<(Range<usize>, String)> {
    let program = &subject.unit.program;
    let mut edits: Vec<_> = subject
        .unit
        .bindings
        .iter()
        .map(|binding| (binding.span.range(), String::new()))
        .collect();
    for expr in subject.expressions() {
        let range = program.span(expr).range();
        let mut texts = PLAIN.map(str::to_owned).to_vec();
        program[expr].for_each_part(|part| {
            texts.extend(subject.text_of(part).map(|text| format!("({text})")))
        });
        edits.extend(texts.into_iter().map(|text| (range.clone(), text)));
    }
    edits.retain(|(range, new)| new.len() < range.len());
    edits.sort_by_key(|(range, new)| (std::cmp::Reverse(range.len() - new.len()), range.start));
    edits.dedup();
    edits
}
