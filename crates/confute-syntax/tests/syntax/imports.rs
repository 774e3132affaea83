//! Programs of several files.

use crate::{source, statement_names, well_formed};
use confute_core::{Expr, FileId, Slot};
use confute_syntax::{Dialect, Source, Unit, limits};

fn loader<'a>(
    files: &'a [(&str, &str)],
) -> impl FnMut(FileId, &str) -> Result<Source, String> + 'a {
    |_, path| {
        let index = files
            .iter()
            .position(|file| file.0 == path)
            .ok_or("no such file")?;
        let dialect = path
            .split_once('.')
            .and_then(|parts| Dialect::from_extension(parts.1))
            .unwrap_or_default();
        Ok(source(index as u32, dialect, files[index].1))
    }
}

fn load(files: &[(&str, &str)]) -> Unit {
    Unit::load(&source(0, Dialect::Confute, files[0].1), &mut loader(files))
}

fn errors(unit: &Unit) -> Vec<(u32, &str)> {
    unit.diagnostics
        .iter()
        .map(|error| (error.span.file.0, error.message.as_str()))
        .collect()
}

#[test]
fn a_file_is_lowered_once_and_its_members_are_named_directly() {
    let unit = load(&[
        (
            "main",
            r#"let A = import "a" let rec f n = (import "b.bjy").is n let x = A.B.is"#,
        ),
        ("a", r#"let B = import "b.bjy""#),
        ("b.bjy", "let is = 1 let is n = n"),
    ]);
    assert_eq!(errors(&unit), []);
    well_formed::check(&unit.program);
    assert_eq!(
        statement_names(&unit),
        [
            "is",
            "is",
            "import \"b.bjy\"",
            "B",
            "import \"a\"",
            "A",
            "f",
            "x"
        ]
    );
    assert_eq!(
        unit.imports
            .iter()
            .map(|import| import.file.0)
            .collect::<Vec<_>>(),
        [2, 1]
    );
    let member = unit.imports[0].bindings[1].statement;
    assert!(
        matches!(unit.program[unit.program.statements[7].value], Expr::Var(Slot::Global(id)) if id == member)
    );
    assert_eq!(
        unit.references.last().unwrap().definition,
        unit.program[member].name_span
    );
}

#[test]
fn an_annotation_seals_an_import() {
    let unit = load(&[
        ("main", r#"let A : sig end = import "a" let x = A.hidden"#),
        ("a", "let hidden = 1"),
    ]);
    assert!(matches!(
        unit.program[unit.program.statements[3].value],
        Expr::Field(..)
    ));
}

#[test]
fn errors_are_reported_in_their_own_file() {
    let unit = load(&[
        (
            "main",
            r#"let A = import "a" let M = import "gone" let x = M.x + A.y"#,
        ),
        ("a", "let x = z"),
    ]);
    let expected = [
        (0, "cannot import \"gone\": no such file"),
        (0, "`A` has no member `y`"),
        (1, "`z` is not defined"),
    ];
    assert_eq!(errors(&unit), expected);
}

#[test]
fn a_cycle_is_spelled_out() {
    let unit = load(&[
        ("main", r#"let A = import "a""#),
        ("a", r#"let rec f x = import "main""#),
    ]);
    assert_eq!(
        errors(&unit),
        [(
            1,
            r#"cannot import "main": the imports form a cycle, "main" -> "a" -> "main""#
        )]
    );
}

#[test]
fn an_endless_chain_stops() {
    let text = r#"let Next = import "next""#;
    let mut loader = |importer: FileId, _: &str| Ok(source(importer.0 + 1, Dialect::Confute, text));
    let unit = Unit::load(&source(0, Dialect::Confute, text), &mut loader);
    assert_eq!(unit.imports.len() + 1, limits::IMPORT_DEPTH);
    assert!(unit.diagnostics[0].message.contains("which is the limit"));
}

#[test]
fn a_failed_append_forgets_the_files_that_it_loaded() {
    let (mut unit, text) = (
        Unit::empty(Dialect::Confute),
        r#"let A = import "a" let x = List.rev A.x"#,
    );
    assert!(
        unit.append_statements(FileId(9), text, &mut loader(&[("a", "let x = (")]))
            .is_err()
    );
    assert_eq!(
        unit.append_statements(FileId(9), text, &mut loader(&[("a", "let x = []")])),
        Ok(0..2)
    );
    well_formed::check(&unit.program);
}
