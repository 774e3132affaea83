//! Any text loads with no panic, its spans lie in it, and if it has no error its IR is well formed.

#![no_main]

mod phrases;
#[path = "../../crates/confute-syntax/tests/syntax/well_formed.rs"]
mod well_formed;

use confute_core::{Effects, ExprId, FileId, Span};
use confute_syntax::{Dialect, Entry, NoImports, Source, Unit};

const MAIN: FileId = FileId(0);

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    // A form feed sets apart what is imported and appended.
    let (text, other) = text.split_once('\u{C}').unwrap_or((&text, "let id x = x"));
    Dialect::ALL
        .into_iter()
        .for_each(|dialect| load(dialect, text, other));
});

fn load(dialect: Dialect, text: &str, other: &str) {
    let mut import = |_, _: &str| {
        Ok(Source {
            file: FileId(1),
            dialect: Dialect::Confute,
            text: other.into(),
        })
    };
    let mut unit = Unit::load(
        &Source {
            file: MAIN,
            dialect,
            text: text.into(),
        },
        &mut import,
    );
    for span in spans(&unit).filter(|span| span.file == MAIN) {
        assert!(
            text.get(span.range()).is_some(),
            "{span:?} is not in the text"
        );
    }
    assert!(
        unit.diagnostics
            .iter()
            .all(|error| !error.message.contains(char::is_control))
    );
    let entry = confute_syntax::entry(text, dialect);
    if unit.diagnostics.is_empty() {
        assert!(matches!(entry, Entry::Statements | Entry::Empty));
        _ = unit.append_expression(FileId(2), other, &mut NoImports);
        _ = unit.append_statements(FileId(3), other, &mut NoImports);
        well_formed::check(&unit.program);
        Effects::of(&unit.program);
    }
}

fn spans(unit: &Unit) -> impl Iterator<Item = Span> {
    let errors = unit.diagnostics.iter().map(|error| error.span);
    let references = unit
        .references
        .iter()
        .flat_map(|reference| [reference.span, reference.definition]);
    let bindings = unit
        .bindings
        .iter()
        .flat_map(|binding| [binding.span, binding.name_span, binding.header]);
    let exprs = (0..unit.program.exprs().len() as u32).map(|id| unit.program.span(ExprId(id)));
    errors.chain(references).chain(bindings).chain(exprs)
}
