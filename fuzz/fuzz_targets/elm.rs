//! Any text is read, typed and lowered with no panic, and if it has no error its IR is well formed.

#![no_main]

mod phrases;
#[path = "../../crates/confute-syntax/tests/syntax/well_formed.rs"]
mod well_formed;

use confute_core::{Effects, FileId, Span};
use confute_elm::{Elm, Source};

const MAIN: FileId = FileId(0);

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    // A form feed sets apart the module `Other`, which is also tried as an expression.
    let (text, other) = text.split_once('\u{C}').unwrap_or((&text, "1"));
    let source = |file, text: &str| Source {
        file,
        text: text.into(),
        is_package: false,
    };
    let mut elm = Elm::load(&source(MAIN, text), &mut |name, _| {
        (name == "Other").then(|| source(FileId(1), other))
    });
    let require_in_text = |span: Span| {
        assert!(
            span.file != MAIN || text.get(span.range()).is_some(),
            "{span:?}"
        )
    };
    for error in elm.errors() {
        require_in_text(error.span);
        assert!(
            !error.message.contains("a bug in Confute"),
            "{}",
            error.message
        );
    }
    for heading in elm.outline() {
        require_in_text(heading.span);
        elm.signature(heading.name_span);
    }
    if let Some((_, binder)) = elm.definition(text.len() as u32 / 2) {
        elm.signature(binder);
    }
    if elm.errors().is_empty() {
        elm.holes()
            .iter()
            .for_each(|hole| require_in_text(hole.span));
        elm.unrefined()
            .iter()
            .for_each(|value| require_in_text(value.span));
        _ = elm.append_expression(FileId(2), other);
        well_formed::check(elm.program());
        Effects::of(elm.program());
    }
});
