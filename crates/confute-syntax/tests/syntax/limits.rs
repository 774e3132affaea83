//! Large programs load on a test thread's small stack, and those past a limit get one error.

use crate::{load, valid};
use confute_syntax::limits;

fn numbered(count: usize, piece: impl Fn(usize) -> String) -> String {
    (0..count).map(piece).collect()
}

/// Expressions with about this many levels.
fn nestings(count: usize) -> Vec<String> {
    let around = |before: &str, after: &str| {
        format!("let x a = {}a{}", before.repeat(count), after.repeat(count))
    };
    vec![
        around("(", ")"),
        around("[", "]"),
        around("if a then 1 else ", ""),
        around("let a = a in ", ""),
        around("a :: ", ""),
        around("", " + a"),
        around("", ".b"),
        around("`A ", ""),
        around("fun a -> ", ""),
        around("(a : a) -> ", ""),
        around("{ a : ", "}"),
        around("mu t. ", ""),
        format!("let M = struct {} end", "let a = 1 ".repeat(count)),
    ]
}

#[track_caller]
fn refused(text: &str) {
    let errors = load(text).diagnostics;
    assert!(
        errors.len() == 1 && errors[0].message.contains("which is the limit"),
        "{text:.60}: {errors:?}"
    );
}

#[test]
fn deep_nesting_loads_clones_and_drops() {
    for text in nestings(limits::NESTING as usize - 10) {
        assert_eq!(valid(&text).clone().bindings.len(), 1);
    }
}

#[test]
fn deeper_nesting_is_refused() {
    nestings(2 * limits::NESTING as usize)
        .iter()
        .for_each(|text| refused(text));
}

#[test]
fn long_programs_load() {
    valid(&format!("let xs = [{}]", "1; ".repeat(100_000)));
    let chain = numbered(10_000, |n| {
        format!("let f{} (n : int) : int = f{n} n\n", n + 1)
    });
    assert_eq!(
        valid(&format!("let f0 n = n\n{chain}")).bindings.len(),
        10_001
    );
}

#[test]
fn patterns_and_parameters_are_limited() {
    let list = |count| format!("let f [{}] = 1", "_; ".repeat(count));
    let parameters = |count| {
        format!(
            "let f {} : a0 = 1",
            numbered(count, |n| format!("(a{n} : type) "))
        )
    };
    let unit = valid(&list(limits::PATTERN_NESTING as usize)).clone();
    assert!(format!("{unit:?}").contains("Cons"));
    refused(&list(limits::PATTERN_NESTING as usize + 1));
    refused(&format!("let f {}_ = 1", "(".repeat(100_000)));
    valid(&parameters(limits::PARAMETERS));
    refused(&parameters(limits::PARAMETERS + 1));
}

#[test]
fn literals_captures_and_files_are_limited() {
    valid(&format!("let n = {}", "9".repeat(limits::INTEGER_DIGITS)));
    refused(&format!(
        "let n = {}",
        "9".repeat(limits::INTEGER_DIGITS + 1)
    ));
    refused(&format!(
        "let t = {} [{}]",
        numbered(4_000, |n| format!("mu t{n}. ")),
        numbered(4_000, |n| format!("t{n};"))
    ));
    refused(&" ".repeat(limits::FILE_BYTES + 1));
}

#[test]
fn errors_are_limited() {
    for line in [
        "let x = )\n",
        "let x =\n",
        "let x = y\n",
        "\u{A0}",
        "let M = struct\n let a = 1\n",
        "\\\"\n",
    ] {
        let errors = load(&line.repeat(20_000)).diagnostics;
        assert!((1..=limits::ERRORS + 1).contains(&errors.len()), "{line}");
    }
}
