//! `confute run`: values, contracts and blame.

use crate::sandbox::{Sandbox, assert_has};

const PROGRAM: &str = "\
let pos = { n : int | n > 0 }
let pred (n : pos) : pos = n - 1
let twice (f : pos -> pos) (n : pos) : pos = f (f n)
let feed_zero (f : pos -> int) : int = f 0
let careless (n : int) : int = pred n
let broken = 1 / 0
";

#[test]
fn eval_prints_a_value_and_runs_only_what_it_needs() {
    let sandbox = Sandbox::with(&[("a.cft", PROGRAM)]);
    for (expression, value) in [
        ("pred 3", "2"),
        ("-1", "-1"),
        ("([1; 2], \"a\\n\")", "([1; 2], \"a\\n\")"),
    ] {
        let output = sandbox.run(&["run", "a.cft", "--eval", expression]);
        assert_eq!(
            (output.code, output.out, output.err),
            (Some(0), format!("{value}\n"), String::new())
        );
    }
    let output = sandbox.run(&["run", "a.cft"]);
    assert_eq!(output.code, Some(1));
    assert_has(&output.err, "`broken` divided by zero");
}

#[test]
fn the_right_party_is_blamed() {
    let sandbox = Sandbox::with(&[("a.cft", PROGRAM)]);
    for (expression, title, blame) in [
        (
            "pred 0",
            "the expression called `pred` with an integer that is not `pos`",
            "the caller of `pred`",
        ),
        (
            "pred 1",
            "`pred` returned an integer that is not `pos`",
            "the function `pred`",
        ),
        (
            "careless 0",
            "`careless` called `pred` with",
            "the caller of `pred`",
        ),
        (
            "twice (fun n -> 0) 1",
            "gave `twice` a function that returns",
            "the caller of `twice`",
        ),
        (
            "feed_zero (fun n -> n)",
            "`feed_zero` called a function that it was given",
            "the function `feed_zero`",
        ),
    ] {
        let output = sandbox.run(&["run", "a.cft", "--eval", expression]);
        assert_eq!(output.code, Some(1));
        assert_has(&output.err, title);
        assert_has(&output.err, &format!("blame: {blame}"));
    }
}

#[test]
fn inputs_are_read_in_order() {
    let sandbox = Sandbox::with(&[("a.cft", "let a = input\nlet b = input\nlet c = input")]);
    assert_eq!(
        sandbox
            .run(&["run", "a.cft", "--eval", "[c; b; a]", "--input", "-1, 2"])
            .out,
        "[0; 2; -1]\n"
    );
    assert_eq!(
        sandbox.run(&["run", "a.cft", "--input", "1,x"]).code,
        Some(2)
    );
}

#[test]
fn only_a_failure_exits_with_1() {
    let sandbox = Sandbox::with(&[("a.cft", PROGRAM), ("bad.cft", "let =")]);
    assert_eq!(
        sandbox
            .run(&["run", "a.cft", "--eval", "let _ = assume false in 1 / 0"])
            .code,
        Some(0)
    );
    assert_eq!(sandbox.run(&["run", "bad.cft"]).code, Some(2));
    assert_eq!(sandbox.run(&["run", "missing.cft"]).code, Some(2));
    let unbound = sandbox.run(&["run", "a.cft", "--eval", "prde 1"]);
    assert_eq!(unbound.code, Some(2));
    assert_has(&unbound.err, "`pred`");
}
