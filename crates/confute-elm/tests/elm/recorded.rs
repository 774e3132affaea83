//! Values that Elm 0.19.1 gave under Node 20, for model-written expressions.
//!
//! Each row has an expression in the scope of a module, and its `Debug.toString` as an Elm string.
//! Between them is `==>`, or `=/>` where Confute is known to give something else.

use super::{eval, load, load_all};
use confute_elm::Elm;

/// The program grows with each expression, so it is loaded afresh after this many.
const BATCH: usize = 50;

fn compare(table: &str, load: impl Fn() -> Elm) {
    let rows: Vec<&str> = table.lines().collect();
    let mut wrong = Vec::new();
    for batch in rows.chunks(BATCH) {
        let mut elm = load();
        for row in batch {
            let agreeing = row.split_once(" ==> ");
            let (expression, value) = agreeing.or(row.split_once(" =/> ")).unwrap();
            let actual = eval(&mut elm, &format!("Debug.toString ({expression})"));
            if (actual == eval(&mut elm, value)) != agreeing.is_some() {
                wrong.push(format!("{row}, but it is {actual}"));
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

/// The models stand in for any package modules of these names that use kernel code.
fn with_packages() -> Elm {
    let packages = ["Bytes", "Bytes.Decode", "Bytes.Encode", "Regex"]
        .map(|name| format!("module {name} exposing (..)\n-- package\nimport Elm.Kernel.It"));
    let mut texts = vec![include_str!("RecordedPackages.elm")];
    texts.extend(packages.iter().map(String::as_str));
    load_all(&texts)
}

#[test]
fn the_models_give_the_values_of_the_compiled_program() {
    compare(include_str!("recorded.txt"), || {
        load(include_str!("Recorded.elm"))
    });
}

#[test]
fn so_do_those_of_packages() {
    compare(include_str!("recorded_packages.txt"), with_packages);
}

#[test]
fn the_parser_kernel_counts_units_rows_and_columns() {
    let mut elm = with_packages();
    for (call, value) in [
        (r#"isSubString "a\n😀" 1 1 2 "xa\n😀b""#, "( 5, 2, 2 )"),
        (r#"findSubString "b" 0 1 1 "a\n😀b""#, "( 4, 2, 3 )"),
        (r#"findSubString "c" 0 1 1 "ab""#, "( -1, 1, 3 )"),
        (r#"isSubChar ((==) '😀') 1 "a😀""#, "3"),
        (r#"isSubChar (always True) 0 "\n""#, "-2"),
        (r#"isAsciiCode 97 1 "a""#, "False"),
        (r#"chompBase10 1 "a12b""#, "3"),
        (r#"consumeBase 8 0 "178""#, "( 2, 15 )"),
        (r#"consumeBase16 0 "1fFg""#, "( 3, 511 )"),
    ] {
        assert_eq!(eval(&mut elm, &format!("Parser.{call}")), value, "{call}");
    }
}

#[test]
fn a_module_of_the_project_is_not_replaced() {
    let own = "module Regex exposing (never)\nnever = 7";
    assert_eq!(
        eval(&mut load_all(&["import Regex", own]), "Regex.never"),
        "7"
    );
}

#[test]
fn a_match_that_could_take_years_is_not_started() {
    let call = r#"Regex.contains (re "(a+)+b") (String.repeat 60 "a")"#;
    assert_eq!(eval(&mut with_packages(), call), "Limit(Size)");
}
