//! What the kernel's rules say of themselves, and the flags that look into proofs.

use crate::sandbox::{Sandbox, assert_has, files_under, repository, statuses};

#[test]
fn the_program_in_the_header_of_each_rule_is_not_proved() {
    let mut examples = 0;
    for path in files_under(
        &repository().join("crates/confute-kernel/src/rules"),
        &["rs"],
    ) {
        let text = std::fs::read_to_string(&path).unwrap();
        let Some((_, rest)) = text.split_once("//! ```text\n") else {
            continue;
        };
        let program = rest.split("//! ```").next().unwrap().replace("//! ", "");
        let files = Sandbox::with(&[("rule.cft", &program)]).check(&["rule.cft"]);
        let last = statuses(&files[0]).pop();
        assert!(
            matches!(last, Some("refuted" | "unknown")),
            "{}: {}",
            path.display(),
            files[0]
        );
        examples += 1;
    }
    assert!(examples >= 18, "{examples}");
}

#[test]
fn a_trace_gives_the_reason_for_each_path() {
    let text = "let f (xs : list int) : int = match xs with | [] -> let _ = assume false in 0 | x :: _ -> x end";
    let sandbox = Sandbox::with(&[("a.cft", text)]);
    let trace = sandbox.check(&["--trace", "a.cft"])[0]["declarations"][0]["trace"].to_string();
    assert_has(&trace, "split at 1:31");
    assert_has(&trace, "closed: an `assume` is false");
    assert_has(&trace, "closed: every check passed");
    assert!(
        sandbox.check(&["a.cft"])[0]["declarations"][0]
            .get("trace")
            .is_none()
    );
}

#[test]
fn only_a_proof_that_rests_on_a_false_assumption_is_warned_of() {
    let text = "\
let never (n : int) : bool = let _ = assume (n > 0 && n < 0) in n
let sometimes (n : int) : int = if n > 0 then n else let _ = assume false in true
let rec endless (n : int) : bool = endless n
let stop = assume false
let after : bool = 1";
    let files = Sandbox::with(&[("a.cft", text)]).check(&["a.cft"]);
    assert_eq!(statuses(&files[0]), ["proved"; 5]);
    let declarations = files[0]["declarations"].as_array().unwrap();
    let is_warned = |it: &serde_json::Value| {
        it["message"]
            .to_string()
            .contains("only because an `assume` is false")
    };
    assert_eq!(
        Vec::from_iter(declarations.iter().map(is_warned)),
        [true, false, false, true, true]
    );
}

#[test]
fn an_audit_needs_an_external_solver() {
    let sandbox = Sandbox::with(&[("a.cft", "let one : int = 1")]);
    assert_eq!(
        sandbox.run(&["check", "--audit", "--solver=builtin"]).code,
        Some(2)
    );
}
