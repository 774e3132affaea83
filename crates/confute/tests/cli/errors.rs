//! How each kind of error reads. A snapshot has the source, then the report on it.
//!
//! `INSTA_UPDATE=always` rewrites the snapshots that differ.

use crate::sandbox::{Sandbox, timeless};

fn assert_reads_as_before(name: &str, file: &str, source: &str) {
    let output = Sandbox::with(&[(file, source)]).run(&["check", "--solver=builtin", file]);
    let snapshot = format!(
        "----- {file}\n{source}\n\n----- exit code {}\n{}",
        output.code.unwrap(),
        timeless(&output.out)
    );
    insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false }, {
        insta::assert_snapshot!(name, snapshot);
    });
}

#[test]
fn errors_in_the_own_language_read_as_before() {
    for (name, source) in [
        ("unclosed_bracket", "let x = (1 + 2"),
        (
            "missing_end",
            "let f x =\n  match x with\n  | 0 -> 1\nlet y = 2",
        ),
        ("single_equals", "let f x = if x = 1 then 1 else 2"),
        ("misspelt_name", "let length = 1\nlet twice = lenght * 2"),
        ("missing_import", "let Lib = import \"lib.cft\""),
        ("misplaced_hole", "let x = ? + 1"),
        (
            "broken_result",
            "let previous (n : int | n > 0) : { v : int | v > 0 } = n - 1",
        ),
        (
            "broken_argument",
            "let half (n : int | n % 2 == 0) : int = n / 2\nlet f (n : int) : int = half n",
        ),
        ("list_with_commas", "let xs : list int = [1, 2]"),
        (
            "empty_domain",
            "let f (n : int | n > 0 && n < 0) : bool = n",
        ),
    ] {
        assert_reads_as_before(name, "main.cft", source);
    }
}

#[test]
fn errors_in_elm_read_as_before() {
    for (name, source) in [
        ("elm_unclosed_bracket", "x = [ 1, 2"),
        ("elm_misspelt_name", "x = List.lenght []"),
        ("elm_type_mismatch", "x = 1 + \"one\""),
        (
            "elm_missing_branch",
            "f m =\n    case m of\n        Just n -> n",
        ),
        (
            "elm_wrong_refinement",
            "{-@ f : Bool -> Int @-}\nf : Int -> Int\nf n = n",
        ),
        ("elm_crash", "f : Int -> Int\nf n = modBy n 1"),
    ] {
        assert_reads_as_before(name, "Main.elm", source);
    }
}
