//! Tells what the text in a REPL is.

use crate::dialect::Dialect;
use crate::errors::Errors;
use crate::parse::Parser;
use confute_core::{FileId, Program};
use confute_frontend::Entry;

/// Text with an error before its end counts as what it starts like, so that appending it
/// reports that error.
pub fn entry(text: &str, dialect: Dialect) -> Entry {
    let (mut program, mut errors) = (Program::default(), Errors::default());
    let mut parser = Parser::new(
        text,
        FileId::default(),
        dialect.rules(),
        &mut program,
        &mut errors,
    );
    if parser.is_at_end() {
        return Entry::Empty;
    }
    let is_statements = parser.statements_or_expression();
    match parser.is_unfinished() {
        true => Entry::Unfinished,
        false if is_statements => Entry::Statements,
        false => Entry::Expression,
    }
}
