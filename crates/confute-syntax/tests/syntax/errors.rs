//! What errors say, where they point, and how much of the file survives them.

use crate::{at, binding_names, load, valid};

/// Each error as `[text at its place] message // help`.
fn errors(text: &str) -> Vec<String> {
    let show = |error: &confute_core::Diagnostic| {
        let help = error
            .help
            .as_ref()
            .map(|help| format!(" // {help}"))
            .unwrap_or_default();
        format!("[{}] {}{help}", at(text, error.span), error.message)
    };
    load(text).diagnostics.iter().map(show).collect()
}

#[track_caller]
fn one_error(text: &str, start: &str) {
    let found = errors(text);
    assert!(
        found.len() == 1 && found[0].starts_with(start),
        "{text}\ngives {found:#?}"
    );
}

#[test]
fn syntax_errors_say_what_was_expected() {
    for (text, expected) in [
        (
            "let x = (1 + 2",
            "[2] expected `)` for the `(` on line 1, found the end of the input",
        ),
        ("let x = 1 + * 2", "[*] expected an expression, found `*`"),
        (
            "let f x =\n  match x with\n  | 0 -> 1\nlet y = 2",
            "[1] expected `end` for the `match` on line 2, found the next",
        ),
        (
            "let f x = if x = 1 then 1 else 2",
            "[=] expected `then` for the `if` on line 1, found `=` // to compare",
        ),
        ("let x = if true then 1", "[1] expected `else`"),
        (
            "let x = 1 in x",
            "[in] expected the next `let`, found `in` // a top-level `let` has no `in`",
        ),
        ("let = 1", "[=] expected a name, found `=`"),
        ("let x = `None", "[`None] expected a payload after the tag"),
        (
            "let f x = match x with `None -> 0 end",
            "[->] expected a pattern after the tag",
        ),
        (
            "let r = { a = 1, b = 2 }",
            "[,] expected `;` between fields",
        ),
        (
            "let x = 1\ntype t = int\nlet y : t = 1",
            "[type] expected the next `let`, found `type` // a type is a value",
        ),
        (
            "let t = (type a) int",
            "[int] expected `->` after the parameter",
        ),
        (
            "let a = 1 and b = 2",
            "[and] `and` continues only a `let rec`",
        ),
        ("let x = 1.5", "[1.5] a number cannot have a fraction"),
        (
            "let x = 12ab",
            "[12ab] `12ab` is neither a number nor a name",
        ),
        ("let s = \"a\\qb\"", "[\\q] this is not a valid escape"),
        (
            "let s = \"\\u{d800}\"",
            "[\\u{d800}] this is not a valid escape",
        ),
        (
            "let s = \"open\nlet t = s",
            "[\"] this string is never closed",
        ),
        ("let x = 1 (* (* *)", "[(*] this comment is never closed"),
        (
            "let b = 1 != 2",
            "[!] found the character `!`, which cannot stand in code // write `not`",
        ),
    ] {
        one_error(text, expected);
    }
}

#[test]
fn pasted_characters_are_named() {
    one_error(
        "let s = “hi there”",
        "[“] found a smart quote (U+201C), which cannot stand in code // write a plain `\"`",
    );
    one_error(
        "let\u{A0}x = 1 let y = x",
        "[\u{A0}] found a non-breaking space (U+00A0)",
    );
    one_error("let x = 2 – 1", "[–] found a typographic dash (U+2013)");
    one_error("let x = \u{1b}", "[\u{1b}] found the character U+001B,");
}

#[test]
fn unbound_names_suggest_a_near_one() {
    one_error(
        "let f total = totla",
        "[totla] `totla` is not defined // did you mean `total`?",
    );
    one_error(
        "let x : Int = 1",
        "[Int] `Int` is not defined // did you mean `int`?",
    );
    one_error(
        "let n = length []",
        "[length] `length` is not defined // did you mean `List.length`?",
    );
    one_error(
        "let n = List.lenght",
        "[lenght] `List` has no member `lenght` // did you mean `length`?",
    );
    one_error(
        "let f n = f n",
        "[f] `f` is not defined // a function can call itself only if",
    );
    assert_eq!(errors("let f a = b"), ["[b] `b` is not defined"]);
}

#[test]
fn names_must_be_distinct() {
    one_error(
        "let r = { a = 1 ; a = 2 }",
        "[a] the field `a` appears twice",
    );
    one_error(
        "let t = `A of int | `A of bool",
        "[`A] the tag `A` appears twice",
    );
    one_error("let f (a, a) = a", "[a] the name `a` appears twice");
    one_error(
        "let rec t = list t",
        "[t] `let rec` can only define a function",
    );
}

#[test]
fn a_name_on_one_side_of_a_bar_cannot_be_used() {
    one_error(
        "let f a p = match p with [a] | [] -> a end",
        "[a] `a` must be bound on both sides of `|`",
    );
    one_error(
        "let f a p = let ([] | [a]) = p in 0",
        "[a] `a` must be bound on both sides of `|`",
    );
    valid("let f a p = match p with [a] | [] -> let a = 1 in a | _ -> a end");
}

#[test]
fn an_arrow_test_needs_a_positive_position() {
    let in_predicate = |predicate: &str| {
        format!(
            "let t c = {{ v : top | {} }}",
            predicate.replace('T', "v is (int -> int)")
        )
    };
    for predicate in [
        "T",
        "c && T || T",
        "if c then T else T",
        "c ==> T",
        "let d = c in T",
        "not (v is func)",
    ] {
        valid(&in_predicate(predicate));
    }
    for predicate in [
        "not (T)",
        "T ==> c",
        "if T then c else c",
        "(T) == c",
        "c (T)",
        "let d = T in d",
    ] {
        one_error(
            &in_predicate(predicate),
            "[int -> int] `is` cannot test for a function type here // test with `is func`",
        );
    }
    one_error(
        "let f v = v is list { a : int -> int }",
        "[int -> int] `is` cannot",
    );
    valid("let t = { top | fun v -> v is (int -> int) }");
}

#[test]
fn subtyping_with_code_needs_assert() {
    one_error(
        "let b = list { n : int | n > 0 } <: top",
        "[{ n : int | n > 0 }] `<:` cannot decide",
    );
    one_error(
        "let b = assert (true && func <: ((type a) -> a))",
        "[(type a) -> a] `<:` cannot decide",
    );
    valid("let b = assert ({ n : int | n > 0 } <: top) let c = ((x : int) -> int) <: func");
    one_error("let x = 1 + ?", "[?] `?` can only stand in the predicate");
}

#[test]
fn each_broken_statement_gets_one_error_and_keeps_its_name() {
    let text = "let a = (1 +\nlet b x =\n  let y = ) in\n  let z = 1 in z\nlet c =\nlet d = struct\n  let m = 1\nlet e = a b c d\n";
    let unit = load(text);
    assert_eq!(binding_names(&unit), ["a", "b", "c", "d", "e"]);
    let lines: Vec<usize> = unit
        .diagnostics
        .iter()
        .map(|it| text[..it.span.start as usize].lines().count())
        .collect();
    assert_eq!(lines, [1, 3, 5, 7], "{:#?}", errors(text));
}

#[test]
fn layout_has_no_meaning_in_a_valid_program() {
    assert_eq!(
        binding_names(&valid(
            "let a =\nlet b = 1 in\n`Tag\nlet c = b in c\nlet M = struct\n let d = 1\nlet e = 2\nend"
        )),
        ["a", "M"]
    );
}
