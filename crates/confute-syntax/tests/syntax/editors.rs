//! What the language server, the REPL and inference ask for.

use crate::{at, load, valid};
use confute_core::FileId;
use confute_syntax::{Dialect, Entry, NoImports};

/// `$` marks a use, and `@` the definition that it must lead to.
#[track_caller]
fn leads_to(marked: &str) {
    let offset = |mark, other| marked.replace(other, "").find(mark).unwrap() as u32;
    let unit = load(&marked.replace(['$', '@'], ""));
    let found = unit
        .reference_at(FileId(0), offset('$', '@'))
        .map(|reference| reference.definition.start);
    assert_eq!(found, Some(offset('@', '$')), "{marked}");
}

#[test]
fn uses_lead_to_their_definitions() {
    leads_to("let x = 1 let @x = x let y = $x");
    leads_to("let @x = 1 let x = $x");
    leads_to("let rec f n = $g n and @g n = n");
    leads_to("let f (@n : int) : { r : int | r > $n } = n");
    leads_to("let f p = match p with (a, @b) -> fun c -> $b end");
    leads_to("let S = sig val @t : type val x : $t end");
    leads_to("let M = struct let @a = 1 end let b = M.$a");
    leads_to("let (a, @b) = (1, 2) let c = { $b }");
}

#[test]
fn half_typed_programs_still_have_definitions() {
    leads_to("let f @count = if $count > ");
    leads_to("let f xs =\n  match xs with\n  | @x :: _ -> ($x +\nlet y = 1");
    leads_to("let @f (x : ) = 1\nlet y = $f");
}

#[test]
fn a_binding_knows_its_header() {
    let text = "let rec f (type a) x (y : a) : top = fun z -> x\nand g = fun (p, q) -> p";
    let unit = valid(text);
    let [f, g] = &unit.bindings[..] else { panic!() };
    assert_eq!(
        (at(text, f.header), at(text, f.result_type.unwrap())),
        ("f (type a) x (y : a) : top", "top")
    );
    let parameters: Vec<_> = f
        .parameters
        .iter()
        .map(|it| (it.name.as_deref().unwrap(), it.annotated, it.in_header))
        .collect();
    assert_eq!(
        parameters,
        [
            ("a", true, true),
            ("x", false, true),
            ("y", true, true),
            ("z", false, false)
        ]
    );
    assert_eq!(
        (at(text, g.span), at(text, g.header), g.annotated),
        ("and g = fun (p, q) -> p", "g", false)
    );
    assert_eq!(
        (&g.parameters[0].name, at(text, g.parameters[0].span)),
        (&None, "(p, q)")
    );
}

#[test]
fn holes_know_their_statement_and_scope() {
    let unit = valid(
        "let rec f (a : int) : int = List.rev a and g (a : int) (b : int) : { v : int | v > 0 && ? } = a",
    );
    let [hole] = &unit.holes[..] else { panic!() };
    assert_eq!(
        (hole.statement, hole.subjects, hole.is_function),
        (unit.bindings[1].statement, 1, false)
    );
    assert_eq!(
        hole.scope
            .iter()
            .map(|name| unit.program.name(*name))
            .collect::<Vec<_>>(),
        ["a", "b", "v"]
    );
    let unit = valid("let f (n : int) : { (a, b) : { int | ? } * int | ? } = (n, n)");
    let holes: Vec<_> = unit
        .holes
        .iter()
        .map(|hole| (hole.scope.len(), hole.subjects, hole.is_function))
        .collect();
    assert_eq!(holes, [(1, 0, true), (3, 2, false)]);
}

#[test]
fn a_failed_append_changes_no_name() {
    let mut unit = valid("let x = 1");
    let first = unit.lookup("x");
    let errors = unit
        .append_statements(FileId(1), "let x = 2 let y = z", &mut NoImports)
        .unwrap_err();
    assert_eq!(
        (errors[0].span.file, unit.lookup("x"), unit.lookup("y")),
        (FileId(1), first, None)
    );
    assert!(
        unit.append_expression(FileId(2), "x )", &mut NoImports)
            .is_err()
    );
    assert!(
        unit.append_expression(FileId(2), "let y = x in y", &mut NoImports)
            .is_ok()
    );
    assert_eq!(
        unit.append_statements(FileId(3), "let x = x", &mut NoImports),
        Ok(1..2)
    );
    assert_ne!(unit.lookup("x"), first);
}

#[test]
fn typed_text_is_classified() {
    for (expected, texts) in [
        (Entry::Empty, &["", " (* note *) "][..]),
        (
            Entry::Statements,
            &["let x = 1", "let x = 1\nlet y = 2", "let x = ) 1"],
        ),
        (Entry::Expression, &["1 + 2", "let x = 1 in x", "1 + )"]),
        (
            Entry::Unfinished,
            &[
                "let x =",
                "let x = 1 in",
                "match x with 0 -> 1",
                "(* open",
                "\"open",
                "let f x =\nlet y = x",
            ],
        ),
    ] {
        texts.iter().for_each(|text| {
            assert_eq!(
                confute_syntax::entry(text, Dialect::Confute),
                expected,
                "{text}"
            )
        });
    }
}
