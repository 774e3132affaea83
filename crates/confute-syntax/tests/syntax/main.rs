//! Tests of the crate through its API.

mod editors;
mod errors;
mod grammar;
mod imports;
mod limits;
mod lowering;
mod mutations;
mod printing;
mod well_formed;

use confute_core::{FileId, Span};
use confute_syntax::{Dialect, NoImports, Source, Unit};

fn source(file: u32, dialect: Dialect, text: &str) -> Source {
    Source {
        file: FileId(file),
        dialect,
        text: text.into(),
    }
}

fn load_as(dialect: Dialect, text: &str) -> Unit {
    Unit::load(&source(0, dialect, text), &mut NoImports)
}

fn load(text: &str) -> Unit {
    load_as(Dialect::Confute, text)
}

#[track_caller]
fn valid_as(dialect: Dialect, text: &str) -> Unit {
    let unit = load_as(dialect, text);
    assert_eq!(unit.diagnostics, [], "in {text:.200}");
    well_formed::check(&unit.program);
    unit
}

#[track_caller]
fn valid(text: &str) -> Unit {
    valid_as(Dialect::Confute, text)
}

fn at(text: &str, span: Span) -> &str {
    &text[span.range()]
}

fn binding_names(unit: &Unit) -> Vec<&str> {
    unit.bindings
        .iter()
        .map(|binding| binding.name.as_str())
        .collect()
}

fn statement_names(unit: &Unit) -> Vec<&str> {
    unit.program
        .statements
        .iter()
        .map(|statement| unit.program.name(statement.name))
        .collect()
}
