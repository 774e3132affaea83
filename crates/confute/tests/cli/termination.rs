//! How reports say whether a function ends.

use crate::sandbox::{Sandbox, assert_has, column};
use serde_json::json;

const ROWS: &str = "module Rows exposing (rows, total)
rows : Int -> List a -> List (List a)
rows width cells =
    if List.isEmpty cells then [] else List.take width cells :: rows width (List.drop width cells)
total : List Int -> Int
total xs = case xs of
    [] -> 0
    x :: rest -> x + total rest
hidden n = hidden (n + 0)
";

fn sandbox() -> Sandbox {
    Sandbox::with(&[("Rows.elm", ROWS)])
}

#[test]
fn an_endless_call_only_warns_by_default() {
    let output = sandbox().run(&["check", "--format=json", "Rows.elm"]);
    assert_eq!(output.code, Some(0));
    let file = &output.files()[0];
    let declarations = file["declarations"].as_array().unwrap();
    assert_eq!(column(declarations, "status"), ["proved"; 3]);
    assert_eq!(
        column(declarations, "termination"),
        ["endless", "ends", "endless"]
    );
    let [warning] = &file["warnings"].as_array().unwrap()[..] else {
        panic!("{file}");
    };
    assert_eq!(
        [&warning["kind"], &warning["declaration"], &warning["call"]],
        [&json!("endless"), &json!("rows"), &json!("rows 0 [ 0 ]")]
    );
}

#[test]
fn flags_and_the_configuration_set_the_levels() {
    let code = |sandbox: Sandbox, flags: &[&str]| {
        sandbox.run(&[&["check", "Rows.elm"], flags].concat()).code
    };
    assert_eq!(code(sandbox(), &["--deny", "endless"]), Some(1));
    assert_eq!(code(sandbox(), &["--deny", "refuted"]), Some(0));
    assert_eq!(code(sandbox(), &["--warn", "deep-stack"]), Some(0));
    assert_eq!(
        code(sandbox(), &["--deny", "deep-stack", "--only", "total"]),
        Some(1)
    );
    let configured = Sandbox::with(&[("Rows.elm", ROWS), ("confute.toml", "deny = [\"endless\"]")]);
    assert_eq!(code(configured, &[]), Some(1));
}

#[test]
fn a_comment_allows_an_endless_call() {
    let text = ROWS.replace(
        "rows :",
        "-- confute: allow endless: widths are positive\nrows :",
    );
    for flags in [&[][..], &["--deny", "endless"]] {
        let output =
            Sandbox::with(&[("Rows.elm", &text)]).run(&[&["check", "Rows.elm"], flags].concat());
        assert_eq!(output.code, Some(0));
        assert!(!output.out.contains("warning"), "{output:?}");
    }
}

#[test]
fn verbose_says_whether_each_ends() {
    let output = sandbox().run(&["check", "--verbose", "Rows.elm"]);
    assert_has(&output.out, "; can run for ever");
    assert_has(&output.out, "; shown to end");
}

#[test]
fn bluejay_keeps_its_meaning() {
    let text =
        "let rec spin n = spin n\nlet x : { int | fun n -> spin n } = 1\nlet total : int = 2";
    let file = &Sandbox::with(&[("a.bjy", text)]).check(&["a.bjy"])[0];
    let declarations = file["declarations"].as_array().unwrap();
    assert_eq!(column(declarations, "status"), ["proved"; 3]);
    assert!(declarations.iter().all(|it| it["termination"].is_null()));
}

#[test]
fn total_needs_an_arrow() {
    let output = Sandbox::with(&[("a.cft", "let x : total int = 1")]).run(&["check", "a.cft"]);
    assert_eq!(output.code, Some(2));
    assert_has(&output.out, "`total` takes a function type");
}

#[test]
fn a_function_that_went_out_of_sight_is_not_taken_to_end() {
    let text = "let rec spin n = spin n
let rec make n = if n <= 0 then { f = spin } else make (n - 1)
let made : { f : int -> int } = make 5
let stored : array (int -> int) = Array.make 1 spin
let through (id : (int -> int) -> int -> int) : int = id spin 0
let compares (n : int) : bool = (mu t. spin 0) <: int";
    let file = &Sandbox::with(&[("a.cft", text)]).check(&["a.cft"])[0];
    let declarations = file["declarations"].as_array().unwrap();
    assert!(!column(&declarations[2..], "termination").contains(&"ends"));
}

#[test]
fn a_run_stops_at_a_call_that_never_returns_but_not_before_a_failure() {
    let text = "let rec down n = if n == 0 then 0 else down (n - 1)
let rec walk a i = let _ = Array.get a i in walk a (i + 1)";
    let run = |call| Sandbox::with(&[("a.cft", text)]).run(&["run", "a.cft", "--eval", call]);
    assert_eq!(run("down 100000").out, "0\n");
    assert_has(&run("down (-1)").err, "`down (-1)` calls `down (-2)`");
    assert_has(&run("walk (Array.make 100 0) 0").err, "outside an array");
}

#[test]
fn each_link_of_a_long_chain_is_shown_to_end_by_the_one_before() {
    let link = |n: usize| format!("let f{n} (n : nat) : nat = f{0} (f{0} n)\n", n - 1);
    let start = "let nat = { n : int | n >= 0 }\nlet rec f0 (n : nat) : nat = if n == 0 then 0 else f0 (n - 1)\n";
    let text = start.to_owned() + &(1..500).map(link).collect::<String>();
    let file = &Sandbox::with(&[("a.cft", &text)]).check(&["a.cft"])[0];
    assert_eq!(
        column(file["declarations"].as_array().unwrap(), "termination"),
        ["ends"; 501]
    );
}
