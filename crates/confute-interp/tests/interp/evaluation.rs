use crate::support::*;
use confute_core::{Choice, Fault, Integers, Snapshot};
use confute_interp::{Goal, Outcome, RunOptions, Stuck};

#[test]
fn expressions_have_their_values() {
    let mut program = case("let id x = x\nlet M = struct let a = 1 end");
    for (expression, value) in [
        (
            "(-7 / 2, -7 % 2, 9223372036854775807 + 1)",
            "(-3, -1, 9223372036854775808)",
        ),
        (
            "let rec even n = n == 0 || odd (n - 1) and odd n = n <> 0 && even (n - 1) in even 10",
            "true",
        ),
        (
            "match ([1; 2], `A \"x\") with | ([_], _) -> \"\" | (_ :: _, (`B s | `A s)) -> s ^ \"y\" end",
            "\"xy\"",
        ),
        ("(fun a b -> fun c -> a - b - c) 10 3 2", "5"),
        ("false ==> 1 / 0 == 0", "true"),
        (
            "{ a = 1 ; b = [2] } == { b = [2] ; a = 1 } && 1 <> true && id == id && M == M",
            "true",
        ),
        ("(fun x -> x) == id || M == struct let a = 1 end", "false"),
        (
            "Dict.keys (Dict.remove (Dict.set (Dict.set (Dict.set Dict.empty \"c\" 1) \"a\" 2) \"b\" 3) \"b\")",
            "[\"a\"; \"c\"]",
        ),
        ("Array.get (Array.set (Array.make 3 0) 1 5) 1", "5"),
        (
            "List.fold_left (fun a b -> a + b) 0 (List.map (fun x -> x * x) [1; 2; 3])",
            "14",
        ),
        (
            "[3 is int; 3 is type; (1, true) is (int, bool); [1] is [int; int]; 0 is ~0]",
            "[true; false; true; false; false]",
        ),
        (
            "(\"succ\", \"zero\") is (mu t. \"zero\" \\/ (\"succ\", t))",
            "true",
        ),
    ] {
        assert_eq!(program.shows(expression), value, "{expression}");
    }
}

#[test]
fn each_wrong_operation_names_its_fault() {
    let mut program = case("let x = 0");
    for (expression, fault) in [
        ("1 + true", "WrongKind"),
        ("true && 1", "WrongKind"),
        ("1 :: 2", "WrongKind"),
        ("3 4", "WrongKind"),
        ("1 % 0", "DivisionByZero"),
        ("{ a = 1 }.b", "MissingField"),
        ("Dict.get Dict.empty \"a\"", "MissingKey"),
        ("Array.get (Array.make 1 0) 1", "IndexOutOfRange"),
        ("Array.make (-1) 0", "NegativeLength"),
        ("match 1 with | [] -> 0 end", "Unmatched"),
        ("assert false", "AssertionFailed"),
        ("error \"no\"", "Error"),
        ("0 is (mu t. int \\/ t)", "NotContractive"),
        ("0 is (mu t. let s = mu s. t in s)", "NotContractive"),
        (
            "let pos = { n : int | n > 0 } in let small = pos <: int in small",
            "UndecidableType",
        ),
        ("Type.domain int", "TypeOperation"),
    ] {
        let found = format!("{:?}", program.fails(expression).fault);
        assert!(found.starts_with(fault), "{expression}: {found}");
    }
}

#[test]
fn a_failure_in_the_prelude_points_at_its_caller() {
    let mut program = case("let total xs = 1 + List.length (List.map 3 xs)");
    let failure = program.fails("total [1]");
    assert_eq!(
        program.text_at(failure.place()).trim_matches(['(', ')']),
        "List.map 3 xs"
    );
}

#[test]
fn only_the_needed_statements_run_and_inputs_come_in_order() {
    let mut program = case("let a = input\nlet broken = 1 / 0\nlet b = input");
    let goal = Goal::Value(program.append("(b, a, input)"));
    let outcome = program.run(
        goal,
        &RunOptions {
            inputs: &[1.into(), 2.into()],
            ..RunOptions::default()
        },
    );
    let pair = |a, b| Snapshot::Pair(Box::new((a, b)));
    assert_eq!(
        outcome,
        Outcome::Finished(pair(pair(int(2), int(1)), int(0)))
    );
    assert!(matches!(
        program.run(Goal::All, &RunOptions::default()),
        Outcome::Failed(_)
    ));
}

#[test]
fn a_type_may_not_choose() {
    let mut program = case("let n = input");
    assert_eq!(
        program.fails("0 is { i : int | i == input }").fault,
        Fault::ChoiceInType(Choice::Input)
    );
    assert_eq!(
        program
            .fails("0 is (if pick bool then int else bool)")
            .fault,
        Fault::ChoiceInType(Choice::Pick)
    );
    assert_eq!(program.shows("0 is { i : int | i == n }"), "true");
}

#[test]
fn a_choice_in_a_type_is_no_fault_of_the_function_that_chooses() {
    let mut program =
        case("let roll (n : int) : int = input\nlet f (n : int) : { r : int | roll n == r } = 0");
    let failure = program.fails("f 0");
    assert_eq!(program.culprit(&failure), "f");
}

#[test]
fn pick_gives_a_small_member() {
    let mut program = case("let tree = mu t. `Node of t * t | `Leaf of { n : int | n > 1000 }");
    for (expression, value) in [
        ("pick { n : int | n < 0 }", "-1"),
        ("pick tree", "`Leaf 1001"),
        (
            "pick { xs : list bool | List.length xs == 2 }",
            "[false; false]",
        ),
        ("(pick ({ a : 1 } & { b : 2 })).b", "2"),
        ("(pick (int -> (string & ~\"\"))) 3", "\"a\""),
    ] {
        assert_eq!(program.shows(expression), value);
    }
    for not_found in [
        "pick (mu t. int * t)",
        // These predicates fail only on values that no test of the whole type shows them.
        "pick { a : bottom ; b : { v : top | v > 0 } }",
        "pick [bottom; { v : top | v > 0 }]",
        "pick ({ v : top | v is { a : int } } \\/ { a : { v : int | 1 / v > 0 } })",
        "pick (~({ v : top | v > 0 } -> int) & func)",
    ] {
        assert!(matches!(
            program.eval(not_found),
            Outcome::Stuck(Stuck::NoMember, _)
        ));
    }
}

#[test]
fn subtyping_is_decided_and_computed_types_are_types() {
    let mut program =
        case("let f = (int -> 1) & (bool -> \"b\")\nlet peano = mu t. `Zero () \\/ `Succ t");
    for claim in [
        "bool <: (true \\/ false) && not (int <: 3)",
        "(mu t. `Zero () \\/ `Succ (`Succ t)) <: peano",
        "Type.apply f int <: 1 && true is Type.domain f && not (() is Type.domain f)",
        "sig val a : int val b : bool end <: sig val a : top end",
        "(int --> int) <: func",
    ] {
        assert_eq!(program.shows(claim), "true", "{claim}");
    }
}

#[test]
fn a_failed_subtyping_comes_with_a_value() {
    let mut program = case("let nat = { n : int | n >= 0 }\nlet pos = { n : int | n > 0 }");
    let mut ask = |pair| {
        let goal = Goal::Subtype(program.append(pair));
        program.run(goal, &RunOptions::default())
    };
    assert_eq!(ask("(int \\/ 7, int & ~7)"), Outcome::NotSubtype(int(7)));
    assert_eq!(ask("(nat, pos)"), Outcome::NotSubtype(int(0)));
    assert!(matches!(
        ask("(pos, nat)"),
        Outcome::Stuck(Stuck::Undecidable, _)
    ));
    assert!(matches!(ask("(pos, int)"), Outcome::Finished(_)));
}

#[test]
fn doubles_round_each_result() {
    let mut program = case("let big = 9007199254740992");
    program.unit.program.integers = Integers::Doubles;
    assert_eq!(
        program.shows("(big + 1 - big, big + 3 - big, 0 - big - 1 + big)"),
        "(0, 4, 0)"
    );
}
