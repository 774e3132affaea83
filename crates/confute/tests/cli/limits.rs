//! Programs that are very large, or that blow up when they run.

use crate::sandbox::{Output, PROVED, Sandbox, assert_has, column, finish, statuses};
use std::process::{Command, Stdio};

/// Runs `confute` with 2 GB of address space, where the system can enforce that.
fn capped(sandbox: &Sandbox, arguments: &[&str]) -> Output {
    if !cfg!(target_os = "linux") {
        return sandbox.run(arguments);
    }
    let mut shell = Command::new("sh");
    shell
        .args([
            "-c",
            "ulimit -v 2000000 && exec \"$0\" \"$@\"",
            env!("CARGO_BIN_EXE_confute"),
        ])
        .args(arguments);
    shell
        .current_dir(sandbox.path())
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    finish(shell, b"")
}

/// The statuses of the annotated declarations.
fn verdicts(name: &str, program: &str) -> Vec<String> {
    let output = capped(
        &Sandbox::with(&[(name, program)]),
        &["check", "--format=json", "--solver=builtin", "-j2"],
    );
    assert!(!output.out.contains("internal error"), "{}", output.out);
    let file = &output.files()[0];
    let annotated = file["declarations"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|it| it["annotated"] == true);
    column(annotated, "status")
        .into_iter()
        .map(str::to_owned)
        .collect()
}

fn numbered(count: usize, text: impl Fn(usize) -> String) -> String {
    (0..count).map(text).collect()
}

#[test]
fn a_file_past_the_size_limit_is_refused() {
    let sandbox = Sandbox::with(&[("b.cft", PROVED)]);
    std::fs::File::create(sandbox.path().join("a.cft"))
        .unwrap()
        .set_len(33 << 20)
        .unwrap();
    let files = sandbox.check(&[]);
    assert_eq!(column(&files, "status"), ["error", "proved"]);
    assert_has(&files[0]["errors"].to_string(), "limit of 32 MiB");
}

#[test]
fn nesting_and_literals_past_their_limits_are_refused_in_few_words() {
    let sandbox = Sandbox::with(&[
        (
            "a.cft",
            &format!("let a = {}1{}", "(".repeat(200_000), ")".repeat(200_000)),
        ),
        ("b.cft", &format!("let a = {}", "9".repeat(100_000))),
        (
            "C.elm",
            &format!(
                "module C exposing (a)\n\na =\n    {}1{}",
                "[".repeat(200_000),
                "]".repeat(200_000)
            ),
        ),
    ]);
    assert_eq!(column(&sandbox.check(&[]), "status"), ["error"; 3]);
    assert!(sandbox.run(&["check"]).out.len() < 5_000);
}

#[test]
fn a_list_of_100_000_items_is_checked() {
    let items = "n; ".repeat(100_000);
    let program = format!(
        "let good (n : int) : list int = [{items}1]\nlet bad (n : int) : list int = [{items}true]"
    );
    assert_eq!(verdicts("a.cft", &program), ["proved", "refuted"]);
    let elm = format!(
        "module A exposing (xs)\n\nxs : List Int\nxs =\n    [ {}1 ]\n",
        "1, ".repeat(100_000)
    );
    assert_eq!(
        statuses(&Sandbox::with(&[("A.elm", &elm)]).check(&[])[0]),
        ["proved"]
    );
}

#[test]
fn a_chain_of_10_000_else_if_is_checked() {
    let chain = numbered(10_000, |n| format!("if n == {n} then {n} else "));
    let program = format!(
        "let good (n : int) : {{ m : int | m >= 0 }} = {chain}0
        let bad (n : int) : {{ m : int | m < 9999 }} = {chain}0"
    );
    assert_eq!(verdicts("a.cft", &program), ["proved", "refuted"]);
    let elm = format!("module A exposing (f)\n\nf : Int -> Int\nf n =\n    {chain}modBy 2 n\n");
    assert_eq!(
        statuses(&Sandbox::with(&[("A.elm", &elm)]).check(&[])[0]),
        ["proved"]
    );
}

#[test]
fn deep_expressions_and_types_are_checked() {
    let nested =
        |open: &str, inner| format!("{}{inner}{}", open.repeat(10_000), ")".repeat(10_000));
    for program in [
        format!("let f (x : int) : int = x{}", " + x".repeat(40_000)),
        format!("let f (x : int) : list int = {}[]", "x :: ".repeat(40_000)),
        format!(
            "let f (x : int) : int = {}x",
            "let x = x + 1 in ".repeat(20_000)
        ),
        format!(
            "let f (n : int) : int = match n with {}| _ -> 0 end",
            numbered(10_000, |n| format!("| {n} -> {n} "))
        ),
        format!(
            "let v : (mu t. `Z of unit | `S of t) = {}",
            nested("`S (", "`Z ()")
        ),
        format!("let f (x : {}) : top = x", nested("list (", "int")),
    ] {
        assert_eq!(
            verdicts("a.cft", &program),
            ["proved"],
            "{}",
            &program[..60]
        );
    }
}

/// Each claim is false, and no run that shows it fits in a computer.
#[test]
fn loops_and_exploding_values_end_in_unknown() {
    let program = "
        let rec times n step x = if n == 0 then x else times (n - 1) step (step x)
        let loop : 0 = times 100000000000000000000 (fun n -> n + 1) 0
        let rec depth n = if n == 0 then 0 else 1 + depth (n - 1)
        let recursion : 0 = depth 100000000000000000000
        let integer (n : int | n > 1) : 0 = times 100 (fun n -> n * n) n
        let shift : 0 = Bits.shl 1 100000000000
        let items : [] = times 100 (fun xs -> List.append xs xs) [1]
        let text (s : string) : \"\" = times 100 (fun s -> s ^ s) (s ^ \"a\")
        let argument (a : array int | Array.length a > 100000000000) : unit = assert false";
    assert_eq!(verdicts("a.cft", program), ["unknown"; 7]);
}

#[test]
fn exploding_paths_end_within_the_budget() {
    let flags = numbered(40, |n| format!("(b{n} : bool) "));
    let choices = numbered(40, |n| format!("(if b{n} then [{n}] else []) :: "));
    let program =
        format!("let f {flags}: {{ n : int | n <= 40 }} = List.length (List.concat ({choices}[]))");
    assert_eq!(verdicts("a.cft", &program), ["unknown"]);
}

#[test]
fn a_run_is_a_million_calls_deep_or_meets_a_limit() {
    let sandbox = Sandbox::with(&[(
        "a.cft",
        "let rec depth n = if n == 0 then 0 else 1 + depth (n - 1)",
    )]);
    assert_eq!(
        capped(&sandbox, &["run", "a.cft", "--eval", "depth 1000000"]).out,
        "1000000\n"
    );
    for large in [
        "depth 100000000000",
        "let rec grow k n = if k == 0 then 0 else grow (k - 1) (n * n) in grow 99 2",
        "let rec grow k s = if k == 0 then 0 else grow (k - 1) (s ^ s) in grow 99 \"a\"",
        "let rec grow k xs = if k == 0 then 0 else grow (k - 1) (0 :: xs) in grow 100000000000 []",
        "Array.make 100000000000 0",
    ] {
        let output = capped(&sandbox, &["run", "a.cft", "--eval", large]);
        assert_eq!(output.code, Some(2), "{large}: {output:?}");
        assert_has(&output.err, "limit");
    }
}

#[test]
fn a_fault_under_a_long_chain_of_callers_costs_no_search_of_each() {
    let link = |n: usize| format!("let f{n} (x : pos) : pos = f{} x + 1\n", n - 1);
    let start = "let pos = { n : int | n > 0 }\nlet f0 (x : pos) : pos = x - 5\n".to_owned();
    let files = Sandbox::with(&[(
        "chain.cft",
        &(start + &(1..10_000).map(link).collect::<String>()),
    )])
    .check(&[]);
    let declarations = files[0]["declarations"].as_array().unwrap();
    assert_eq!(declarations[1]["status"], "refuted");
    assert_eq!(
        declarations[10_000]["message"],
        "cannot prove `f9999`: it relies on `f0`, which is not proved"
    );
}
