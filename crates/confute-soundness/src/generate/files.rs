//! Moves a program between files: into another file kind, or partly into a library.

use crate::subject::{Library, OWN_FILE, Subject, apply};
use crate::text::needs_own_dialect;
use confute_syntax::Dialect;

/// The same text as another file kind, with each parameter in scope for the later types.
pub fn in_dialect(subject: &Subject, dialect: Dialect) -> Option<Subject> {
    if dialect == subject.unit.dialect {
        return Some(subject.clone());
    } else if needs_own_dialect(&subject.text) {
        return None;
    }
    let mut edits = Vec::new();
    for parameter in subject.unit.bindings.iter().flat_map(|it| &it.parameters) {
        let text = subject.text_at(parameter.span)?;
        if parameter.annotated && !text.starts_with("(type ") && !text.starts_with("(dep ") {
            let start = parameter.span.range().start + 1;
            edits.push((start..start, "dep ".to_owned()));
        }
    }
    Subject::load(&apply(&subject.text, edits)?, dialect)
}

/// A `.cft` file that imports the first `count` declarations, and has the others.
pub fn split(subject: &Subject, count: usize) -> Option<Subject> {
    let boundary = subject.unit.bindings.get(count)?.span.range().start;
    let library = Library {
        text: subject.text[..boundary].into(),
        dialect: subject.unit.dialect,
    };
    let import = format!("let Lib = import \"{}\"\n", library.path());
    let mut edits = vec![(0..boundary, import)];
    for reference in &subject.unit.references {
        let (start, definition) = (reference.span.range().start, reference.definition);
        let is_imported = definition.file == OWN_FILE && definition.range().start < boundary;
        if reference.span.file == OWN_FILE && start >= boundary && is_imported {
            edits.push((start..start, "Lib.".to_owned()));
        }
    }
    let text = apply(&subject.text, edits)?;
    Subject::importing(&text, Dialect::Confute, Some(library))
}
