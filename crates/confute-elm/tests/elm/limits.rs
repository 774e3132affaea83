//! Large and hostile input, on the small stack of a test thread.

use super::{load, load_all, x_in};

#[test]
fn a_list_may_be_long() {
    assert_eq!(
        x_in(&format!("x = List.sum [ {} ]", ["1"; 100_000].join(", "))),
        "100000"
    );
}

#[test]
fn expressions_may_be_deep() {
    const DEPTH: usize = 10_000;
    let nested =
        |open: &str, close: &str| format!("x = {}0{}", open.repeat(DEPTH), close.repeat(DEPTH));
    assert_eq!(x_in(&nested("(", ")")), "0");
    assert_eq!(x_in(&nested("if False then 1 else ", "")), "0");
    assert_eq!(x_in(&nested("1 + ", "")), "10000");
    assert_eq!(x_in(&nested("negate (", ")")), "0");
    assert_eq!(x_in(&nested("", " |> abs")), "0");
    assert_eq!(
        x_in(&format!(
            "{}{}\nx = 0",
            "{-".repeat(DEPTH),
            "-}".repeat(DEPTH)
        )),
        "0"
    );
    assert_eq!(
        load(&format!("x = {}{}", "[".repeat(2_000), "]".repeat(2_000)))
            .declarations()
            .len(),
        1
    );
}

#[test]
fn definitions_may_be_many() {
    let chain = |indent: &str| {
        (0..3_000)
            .map(|n| format!("{indent}a{n} = a{} + 1\n", n + 1))
            .collect::<String>()
    };
    assert_eq!(x_in(&format!("{}a3000 = 0\nx = a0", chain(""))), "3000");
    assert_eq!(
        x_in(&format!("x =\n let\n{}  a3000 = 0\n in a0", chain("  "))),
        "3000"
    );
}

/// Each use once lengthened a chain of links between types, until the limit on work refused the
/// module.
#[test]
fn a_type_may_be_used_often() {
    let refined = |n| {
        format!(
            "{{-@ f{n} : {{ v : Int | v > 0 }} -> Int @-}}\nf{n} : Int -> Int\nf{n} n = modBy n 1\n"
        )
    };
    assert_eq!(
        load(&(0..8_000).map(refined).collect::<String>())
            .declarations()
            .len(),
        8_000
    );
}

#[test]
fn only_the_first_errors_are_sought() {
    let text: String = (0..20_000).map(|n| format!("f{n} = g{n}\n")).collect();
    assert_eq!(load_all(&[&text]).errors().len(), 100);
}

#[test]
fn what_is_too_large_is_refused() {
    let doubling = (0..40)
        .map(|n| format!("f{} x = f{n} (f{n} x)\n", n + 1))
        .collect::<String>();
    let aliases = (0..40)
        .map(|n| format!("{{-@ type A{} = ( A{n}, A{n} ) @-}}\n", n + 1))
        .collect::<String>();
    for (text, message) in [
        (
            format!("x = {}0{}", "(".repeat(60_000), ")".repeat(60_000)),
            "nested more than",
        ),
        (
            format!("x : {}Int\nx = 1", "Int -> ".repeat(5_000)),
            "nested more than",
        ),
        (
            format!("f {}a{} = a", "(".repeat(5_000), ")".repeat(5_000)),
            "nested more than",
        ),
        (
            format!(
                "x = 1\n{{-@ x : {}Int{} @-}}",
                "(".repeat(5_000),
                ")".repeat(5_000)
            ),
            "nested more than",
        ),
        (format!("x = {}", "9".repeat(400)), "too large"),
        (format!("f0 x = ( x, x )\n{doubling}"), "too large"),
        (
            format!("x = 1\n{{-@ type A0 = Int @-}}\n{aliases}{{-@ x : A40 @-}}"),
            "too large",
        ),
    ] {
        let errors = load_all(&[&text]).errors().to_vec();
        assert!(
            errors
                .first()
                .is_some_and(|error| error.message.contains(message)),
            "{errors:?} for {}",
            &text[..40]
        );
    }
}

/// Cuts, repeats and swaps pieces of valid modules.
#[test]
fn damaged_source_never_panics() {
    let seeds = [
        include_str!("../../models/Maybe.elm"),
        include_str!("../../../../examples/elm/src/Percent.elm"),
    ];
    let rounds = std::env::var("CONFUTE_FUZZ_ROUNDS").map_or(300, |rounds| rounds.parse().unwrap());
    let (mut random, mut refused) = (fastrand::Rng::with_seed(1), 0);
    for round in 0..rounds {
        let mut pieces: Vec<&str> = seeds[round % seeds.len()]
            .split_inclusive(|c: char| !c.is_alphanumeric())
            .collect();
        for _ in 0..random.usize(1..4) {
            let (a, b) = (random.usize(..pieces.len()), random.usize(..pieces.len()));
            match random.u8(..4) {
                0 => _ = pieces.remove(a),
                1 => pieces.insert(a, pieces[b]),
                2 => pieces.insert(
                    a,
                    [
                        "é", "\t", "\"", "'", "?", "{-", "@", "\\", "0x", "\0", "[glsl|",
                    ][b % 11],
                ),
                _ => pieces.swap(a, b),
            }
        }
        let text = pieces.concat();
        let elm = load_all(&[&text]);
        refused += usize::from(!elm.errors().is_empty());
        assert!(
            elm.errors()
                .iter()
                .all(|error| text.get(error.span.range()).is_some()),
            "{:?} in {text}",
            elm.errors()
        );
        assert!(
            elm.outline()
                .iter()
                .all(|heading| heading.span.start <= heading.name_span.start)
        );
    }
    assert!(0 < refused && refused < rounds);
}
