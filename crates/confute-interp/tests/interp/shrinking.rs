use crate::support::*;
use confute_core::Effects;
use confute_interp::{shrink, witness_size};

fn shrunk(mut case: Case, fuel: u64) -> Case {
    let program = &case.unit.program;
    case.witness = shrink(
        confute_interp::Target::new(program, &Effects::of(program), case.target),
        case.witness.clone(),
        fuel,
    );
    case
}

#[test]
fn arguments_shrink_to_the_smallest() {
    let depth = "let rec depth t = match t with | `Leaf _ -> 0 | `Node (l, r) -> 1 + depth l + depth r end\n";
    for (text, from, to) in [
        (
            "let f (a : int) (b : int) : int = a / (b - b)",
            &["77", "-9"][..],
            &["0", "0"][..],
        ),
        (
            "let f (n : int) : unit = assert (n == 0)",
            &["-500"],
            &["1"],
        ),
        (
            "let f (n : int) : unit = assert (n % 2 <> -1)",
            &["-12345"],
            &["-1"],
        ),
        (
            "let f (n : int) : unit = assert (n <= 1000000000000000000000)",
            &["77777777777777777777777777"],
            &["1000000000000000000001"],
        ),
        (
            "let f (a : int) (b : int) : unit = assert (b <> a + 1)",
            &["500", "501"],
            &["0", "1"],
        ),
        (
            "let f (a : int) (b : int) : unit = assert (a + b <> 100)",
            &["-400", "500"],
            &["0", "100"],
        ),
        (
            "let f (xs : list int) : unit = assert (List.length xs < 2)",
            &["[5; 6; 7; 8; 9]"],
            &["[0; 0]"],
        ),
        (
            "let f (s : string) (b : bool) : unit = assert (String.length s < 2)",
            &["\"xyzzy\"", "true"],
            &["\"aa\"", "false"],
        ),
        (
            "let f (r : { a : int }) : bool = r.a",
            &["{ b = [1] ; a = 3 }"],
            &["{ a = 0 }"],
        ),
        (
            &format!("{depth}let f (t : mu t. `Leaf of unit | `Node of t * t) : 0 = depth t"),
            &["`Node (`Node (`Leaf (), `Leaf ()), `Node (`Leaf (), `Node (`Leaf (), `Leaf ())))"],
            &["`Node (`Leaf (), `Leaf ())"],
        ),
    ] {
        let mut case = shrunk(case(text).arguments(from), FUEL);
        let expected: Vec<_> = to.iter().map(|sample| case.sample(sample)).collect();
        assert_eq!(
            case.witness
                .probes
                .into_iter()
                .map(|probe| probe.value)
                .collect::<Vec<_>>(),
            expected,
            "{text}"
        );
    }
}

#[test]
fn a_table_shrinks_with_its_arguments_and_loses_unused_entries() {
    let program = || case("let f (g : int -> int) (n : int) : 0 = g n");
    let large = program()
        .arguments(&["`Fun 0", "40"])
        .function(&[("7", "7"), ("40", "90")])
        .function(&[("1", "1")]);
    assert_eq!(
        shrunk(large, FUEL).witness,
        program()
            .arguments(&["`Fun 0", "0"])
            .function(&[("0", "1")])
            .witness
    );
}

#[test]
fn shrinking_keeps_the_culprit() {
    let program = || case("let g (n : int) : int = 1 / n\nlet f (n : int) : bool = g n");
    assert_eq!(
        shrunk(program().arguments(&["50"]), FUEL).witness,
        program().arguments(&["1"]).witness
    );
}

#[test]
fn with_any_fuel_the_result_still_fails() {
    for fuel in [0, 10, 100, 300, 1000] {
        let case = case("let f (xs : list int) : unit = assert (List.length xs < 2)")
            .arguments(&["[5; 6; 7; 8]"]);
        assert_eq!(
            shrunk(case, fuel).fault(),
            confute_core::Fault::AssertionFailed
        );
    }
}

#[test]
fn structure_counts_before_numbers_and_numbers_before_strings() {
    let size = |sample| {
        witness_size(
            &case("let f (x : top) : int = 0")
                .arguments(&[sample])
                .witness,
        )
    };
    let ascending = [
        "(0, \"\")",
        "(0, \"long\")",
        "(1, \"\")",
        "(-1, \"\")",
        "(2, \"\")",
        "([0], \"\")",
    ];
    assert!(ascending.map(size).windows(2).all(|pair| pair[0] < pair[1]));
}
