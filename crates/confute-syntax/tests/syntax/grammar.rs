//! How text groups: each form is compared with one that has its parentheses written out.

use crate::{binding_names, valid, valid_as};
use confute_core::{Expr, Scalar};
use confute_syntax::Dialect;

fn lowered(expression: &str) -> String {
    format!(
        "{:?}",
        valid(&format!("let test a b c d f bind x y = {expression}"))
            .program
            .exprs()
    )
}

#[track_caller]
fn same(left: &str, right: &str) {
    assert_eq!(lowered(left), lowered(right), "`{left}` is not `{right}`");
}

fn literal(text: &str) -> Scalar {
    let unit = valid(&format!("let x = {text}"));
    match &unit.program[unit.program.statements[0].value] {
        Expr::Literal(value) => value.clone(),
        other => panic!("{other:?}"),
    }
}

#[test]
fn each_level_binds_tighter_than_the_one_before() {
    let levels = [
        ",", "|>", "==>", "||", "&&", "==", "::", "->", "\\/", "&", "+", "*",
    ];
    for (index, loose) in levels.iter().enumerate() {
        for tight in &levels[index + 1..] {
            same(
                &format!("a {loose} b {tight} c"),
                &format!("a {loose} (b {tight} c)"),
            );
            same(
                &format!("a {tight} b {loose} c"),
                &format!("(a {tight} b) {loose} c"),
            );
            assert_ne!(
                lowered(&format!("a {loose} b {tight} c")),
                lowered(&format!("(a {loose} b) {tight} c"))
            );
        }
    }
}

#[test]
fn operators_associate() {
    for sign in [",", "|>", "==", "\\/", "&", "-", "/", "%", "*"] {
        same(
            &format!("a {sign} b {sign} c"),
            &format!("(a {sign} b) {sign} c"),
        );
    }
    for sign in ["==>", "::", "^", "->", "-->"] {
        same(
            &format!("a {sign} b {sign} c"),
            &format!("a {sign} (b {sign} c)"),
        );
    }
}

#[test]
fn dependent_pairs_nest_to_the_left() {
    same("(x : a) * b * c", "(_ : (x : a) * b) * c");
    same("a * (x : b) * c", "(_ : a) * (x : b) * c");
    same("a * (x : b)", "a * ((x) : b)");
}

#[test]
fn prefix_operators() {
    same("not a == b && c", "(not (a == b)) && c");
    same("- f a * b", "(-(f a)) * b");
    same("a * -1", "a * (-1)");
    same("f -1", "f - 1");
    same("~list a & b", "(~(list a)) & b");
    same("list ~a", "list (~a)");
    same("assert a > 0", "assert (a > 0)");
    same("f a.x.y b", "f ((a.x).y) b");
}

#[test]
fn open_forms_take_all_that_follows() {
    same(
        "a + if b then c else d + 1",
        "a + (if b then c else (d + 1))",
    );
    same("if a then b else c, d", "if a then b else (c, d)");
    same("a && let x = b in x || c", "a && (let x = b in (x || c))");
    same("f fun x -> x, a", "f (fun x -> (x, a))");
    same("list mu t. a \\/ t", "list (mu t. (a \\/ t))");
}

#[test]
fn tags_and_variant_types() {
    same("`A f x :: a", "(`A (f x)) :: a");
    same("`A `B x", "`A (`B x)");
    same(
        "| `A of a -> b | `B of c * d",
        "`A of (a -> b) | `B of (c * d)",
    );
    same("`A of `B of a | `C of b", "`A of (`B of a | `C of b)");
    same("`A of a <: b", "(`A of a) <: b");
    same(
        "{ x : `A of a | `B of b | f x }",
        "{ x : (`A of a | `B of b) | f x }",
    );
    same(
        "match a with `A _ -> `B of b | `B _ -> c end",
        "match a with | `A _ -> (`B of b) | `B _ -> c end",
    );
}

#[test]
fn patterns() {
    let arm = |pattern: &str| format!("match a with {pattern} -> 0 end");
    for (left, right) in [
        ("x, y :: _", "(x, (y :: _))"),
        ("x, y, _", "((x, y), _)"),
        ("[x; -1]", "x :: -1 :: []"),
        ("`A _ | `B `A _ as x", "((`A _) | (`B (`A _))) as x"),
        ("[], x | x, []", "([], x) | (x, [])"),
        ("`A x :: _", "(`A x) :: _"),
    ] {
        same(&arm(left), &arm(right));
    }
}

#[test]
fn shorthands() {
    same("{ a ; b ; }", "{ a = a ; b = b }");
    same("{ x := a }", "{ x : singleton a }");
    same(
        "sig val x = a val y := b end",
        "sig val x : singletype a val y : singleton b end",
    );
    same("(x : a | f x) -> b", "(x : { x : a | f x }) -> b");
    same("(type x y) -> x * y", "(x : type) -> (y : type) -> x * y");
    same("{ a | fun x -> f x }", "{ x : a | f x }");
    same("let (x : a) = b in x", "let x : a = b in x");
    same("let%bind x = a in f x", "bind a (fun x -> f x)");
    same("a |> f b", "f b a");
    same("a <> b", "not (a == b)");
    same("function x -> fun y -> x", "fun x y -> x");
    same("[a; b;]", "[a; b]");
}

#[test]
fn literals() {
    for (text, value) in [
        ("1_000", 1000),
        ("0xfF", 255),
        ("0b101", 5),
        ("0o17", 15),
        ("-3", -3),
        ("007", 7),
    ] {
        assert_eq!(literal(text), Scalar::Int(value.into()));
    }
    assert_eq!(
        literal("18446744073709551616"),
        Scalar::Int((1u128 << 64).into())
    );
    assert_eq!(
        literal(r#""a\n\"\\\u{e9}(*""#),
        Scalar::String("a\n\"\\é(*".into())
    );
    assert_eq!(literal("\"a\r\nb\""), Scalar::String("a\nb".into()));
}

#[test]
fn files_as_people_save_them() {
    let unit =
        valid("\u{FEFF}(* a (* nested \" *) “comment” *)\r\nlet größe' = 1\r\n\tlet B = größe'");
    assert_eq!(binding_names(&unit), ["größe'", "B"]);
    assert!(valid("").bindings.is_empty());
}

#[test]
fn only_confute_reserves_is_and_import() {
    for dialect in [Dialect::Bluejay, Dialect::Caprice] {
        assert_eq!(
            binding_names(&valid_as(dialect, "let is import = import let dep = is")),
            ["is", "dep"]
        );
    }
    assert_eq!(crate::load("let is = 1").diagnostics.len(), 1);
}

#[test]
fn a_refinement_may_take_a_tuple_apart() {
    same(
        "{ (x, (y, _)) : a | x < y }",
        "{ a | fun (x, (y, _)) -> x < y }",
    );
    same("{ (a, b) | f }", "{ ((a, b)) | f }");
}
