//! The kinds of finding, their levels, and what a report leaves out.

use crate::sandbox::{REFUTED, Sandbox, UNKNOWN, assert_has, column};
use serde_json::{Value, json};

const EMPTY_DOMAIN: &str = "let f (n : int | n > 0 && n < 0) : bool = n\n";
const WRAP: &str = "module Wrap exposing (one, two, plain)
wrap n =
    modBy n 1
one n = wrap n
two n = wrap (n + 1)
plain n = n
";

fn declarations(file: &Value) -> &[Value] {
    file["declarations"].as_array().unwrap()
}

#[test]
fn each_finding_has_a_kind() {
    let elm = "module A exposing (..)
a n = modBy n 1
b = round (0 / 0)
c () = Debug.todo \"later\"
d n = 2 ^ (n // 1)
e () = not == identity
{-@ f : { v : Int | v > 0 } @-}
f = 0
{-@ property g : \\n -> n > 0 @-}
type T = T Int
{-@ invariant T : \\(T n) -> n > 0 @-}
h = T 0";
    let own = format!("{REFUTED}{EMPTY_DOMAIN}let a = assert false\nlet b = 1 + true");
    let files = Sandbox::with(&[("A.elm", elm), ("b.cft", &own)]).check(&["A.elm", "b.cft"]);
    assert_eq!(
        column(declarations(&files[0]), "kind"),
        [
            "division-by-zero",
            "non-finite",
            "todo",
            "out-of-range",
            "incomparable",
            "contract",
            "property",
            "invariant"
        ]
    );
    assert_eq!(
        column(declarations(&files[1]), "kind"),
        ["division-by-zero", "vacuous", "assertion", "type-error"]
    );
}

#[test]
fn levels_set_the_exit_code() {
    for (program, flags, code, shown) in [
        (REFUTED, "--allow=todo", 1, "error[refuted]"),
        (REFUTED, "--warn=division-by-zero", 0, "warning[refuted]"),
        (
            REFUTED,
            "--warn=refuted --require-proof",
            3,
            "warning[refuted]",
        ),
        (
            REFUTED,
            "--allow=refuted --require-proof",
            0,
            "0 refuted, 0 unknown, 1 allowed",
        ),
        (
            REFUTED,
            "--allow=refuted --deny=division-by-zero",
            1,
            "error[refuted]",
        ),
        (
            REFUTED,
            "--deny=refuted --allow=todo,division-by-zero",
            0,
            "1 allowed",
        ),
        (EMPTY_DOMAIN, "--allow=todo", 0, "warning[vacuous]"),
        (EMPTY_DOMAIN, "--deny=vacuous", 1, "error[vacuous]"),
        (
            UNKNOWN,
            "--deny=unknown --timeout=0.05",
            3,
            "error[unknown]",
        ),
        (REFUTED, "--allow=invalid", 2, ""),
    ] {
        let arguments: Vec<&str> = ["check"].into_iter().chain(flags.split(' ')).collect();
        let output = Sandbox::with(&[("a.cft", program)]).run(&arguments);
        assert_eq!(output.code, Some(code), "{flags}");
        assert_has(&output.out, shown);
    }
}

#[test]
fn a_configuration_sets_levels_and_excludes_paths() {
    let sandbox = Sandbox::with(&[
        (
            "confute.toml",
            "warn = [\"division-by-zero\"]\nexclude = [\"src/made/\", \"*.bjy\"]",
        ),
        ("src/a.cft", REFUTED),
        ("src/b.bjy", "let"),
        ("src/made/c.cft", "let"),
    ]);
    for folder in [".", "src"] {
        let files = sandbox.check(&[folder]);
        assert_eq!(column(&files, "path"), ["src/a.cft"]);
        assert_eq!(column(declarations(&files[0]), "level"), ["warn"]);
    }
    assert_eq!(sandbox.run(&["check"]).code, Some(0));
    assert_eq!(sandbox.run(&["check", "--deny=refuted"]).code, Some(1));
    assert_eq!(sandbox.run(&["check", "src/made/c.cft"]).code, Some(2));
    for (text, complaint) in [
        ("warn = [\"zero\"]", "`zero` is not a kind"),
        ("alow = []", "unknown field `alow`"),
        ("[", "confute.toml:1:"),
    ] {
        sandbox.write("confute.toml", text);
        let output = sandbox.run(&["check", "src/a.cft"]);
        assert_eq!(output.code, Some(2));
        assert_has(&output.out, complaint);
    }
}

#[test]
fn a_comment_allows_one_finding() {
    let comment = "-- confute: allow division-by-zero: sizes are positive\n";
    for (before, code, allowed) in [
        ("wrap n =", 0, 2),
        ("    modBy", 0, 2),
        ("one n", 1, 1),
        ("plain n", 1, 0),
    ] {
        let sandbox = Sandbox::with(&[(
            "Wrap.elm",
            &WRAP.replacen(before, &format!("{comment}{before}"), 1),
        )]);
        assert_eq!(sandbox.run(&["check"]).code, Some(code), "{before}");
        let file = &sandbox.check(&[])[0];
        let is_allowed = |it: &&Value| {
            it["allowed_because"] == "sizes are positive" && it["status"] == "refuted"
        };
        assert_eq!(
            declarations(file).iter().filter(is_allowed).count(),
            allowed
        );
        assert_eq!(file["warnings"][0]["kind"] == "unused-allow", allowed == 0);
    }
}

#[test]
fn a_comment_that_allows_nothing_warns() {
    for (comment, code, shown) in [
        ("division-by-zero: fine", 0, "1 allowed"),
        (
            "todo: fine",
            1,
            "warning[unused-allow]: this comment allows `todo`",
        ),
        ("division-by-zero", 1, "without a reason"),
        ("zero: fine", 1, "`zero` is not a kind"),
    ] {
        let output = Sandbox::with(&[(
            "a.cft",
            &format!("(* confute: allow {comment} *)\n{REFUTED}"),
        )])
        .run(&["check"]);
        assert_eq!(output.code, Some(code));
        assert_has(&output.out, shown);
    }
    let sandbox = Sandbox::with(&[("a.cft", "(* confute: allow todo: old *)\nlet a = 1")]);
    assert_eq!(sandbox.run(&["check"]).code, Some(0));
    assert_eq!(sandbox.run(&["check", "--deny=unused-allow"]).code, Some(1));
}

#[test]
fn one_failing_place_is_one_report() {
    let user = "module X exposing (three)\nimport Wrap\nthree n = Wrap.one (n - 1)";
    let sandbox = Sandbox::with(&[("Wrap.elm", WRAP), ("X.elm", user)]);
    let report = sandbox.run(&["check"]).out;
    assert_eq!(report.matches("error[refuted]").count(), 1, "{report}");
    assert_has(&report, "= also reached from: `two`");
    assert_has(
        &report,
        "Wrap.elm:3:5, shown above, is also reached from `three`",
    );
    assert_has(
        &report,
        "0 proved, 3 refuted, 0 unknown, 2 with nothing to check",
    );
    let results = sandbox.run(&["check", "--format=sarif"]).json()["runs"][0]["results"].take();
    assert_eq!(results.as_array().unwrap().len(), 1);
    assert_eq!(results[0]["properties"]["kind"], "division-by-zero");
    assert_has(
        results[0]["message"]["text"].as_str().unwrap(),
        "`two`, `three`",
    );
}

#[test]
fn a_proof_says_what_it_assumes() {
    let elm = "module A exposing (..)\nimport Far\nplain n = n + 1\nsum n = modBy (abs n + 1) 1\nfar = Far.x";
    let sandbox = Sandbox::with(&[
        ("A.elm", elm),
        ("b.cft", "let f (n : int | ?) : int = 1 / n"),
    ]);
    let (exact, opaque) = (
        "`+ - * ^` on `Int` stay within 2^53",
        "opaque code does not crash",
    );
    let files = sandbox.check(&[]);
    let [plain, sum, far] = declarations(&files[0]) else {
        panic!("{files:?}")
    };
    assert_eq!(
        [&plain["nothing_to_check"], &plain["assumes"]],
        [&json!(true), &json!([])]
    );
    assert_eq!(
        [&sum["nothing_to_check"], &sum["assumes"]],
        [&json!(false), &json!([exact])]
    );
    assert_eq!(far["assumes"], json!([opaque]));
    assert_eq!(files[0]["assumes"], json!([exact, opaque]));
    assert_eq!(
        files[1]["assumes"],
        json!(["callers meet what was inferred for `?`"])
    );
    assert_has(
        &sandbox.run(&["check", "A.elm"]).out,
        &format!("The proofs assume that {exact}; {opaque}."),
    );
}
