//! The flag, warning and advice that come with Elm's run-time behaviour.

use crate::sandbox::{Sandbox, confute, finish};
use serde_json::Value;

fn report(module: &str, flags: &[&str]) -> Value {
    let text = format!("module M exposing (..)\n{module}");
    let sandbox = Sandbox::with(&[("M.elm", &text)]);
    let arguments = [&["check", "--format=json", "M.elm"], flags].concat();
    finish(confute(sandbox.path(), arguments), b"").files()[0].clone()
}

#[test]
fn floats_are_ordinary_unless_all_are_asked_for() {
    let module = "pixels : Float -> Int\npixels x = round x\n\
                  same : comparable -> Int\nsame x = if compare x x == EQ then 0 else Debug.todo \"\"";
    let ordinary = report(module, &[]);
    assert_eq!(ordinary["status"], "proved");
    assert!(
        ordinary["declarations"][0]["assumes"]
            .to_string()
            .contains("2^-53")
    );
    let all = report(module, &["--floats", "all"]);
    for declaration in all["declarations"].as_array().unwrap() {
        assert_eq!(declaration["status"], "refuted");
    }
}

#[test]
fn a_closure_in_a_loop_gets_a_warning_only_if_it_can_see_a_change() {
    let warnings = |argument: &str| {
        let module = format!("go k n made = if n <= 0 then made else go k (n - 1) ({argument})");
        report(&module, &[])["warnings"].as_array().unwrap().clone()
    };
    assert_eq!(warnings("(\\() -> n) :: made")[0]["kind"], "loop-closure");
    for harmless in [
        "(\\() -> k) :: made",
        "always n :: made",
        "List.filter (\\f -> f () > n) made",
    ] {
        assert_eq!(warnings(harmless), Vec::<Value>::new(), "{harmless}");
    }
}

#[test]
fn int32_is_offered_where_only_a_huge_argument_fails() {
    let advice = |body: &str| {
        let text = format!(
            "module M exposing (f)\n{{-@ f : {{ v : Int | v >= 0 }} -> {{ v : Int | v >= 0 }} @-}}\nf n = {body}"
        );
        let sandbox = Sandbox::with(&[("M.elm", &text)]);
        finish(confute(sandbox.path(), ["check", "M.elm"]), b"").out
    };
    assert!(advice("n // 1000").contains("`Int32`"));
    assert!(!advice("n // 1000 - 1").contains("`Int32`"));
}

#[test]
fn a_type_of_the_program_hides_int32() {
    let module =
        "type Int32 = Int32 Int\n{-@ f : Int32 -> { v : Int | v == 0 } @-}\nf (Int32 _) = 0";
    assert_eq!(report(module, &[])["status"], "proved");
}

#[test]
fn rounding_an_int_says_that_it_assumes_a_small_one() {
    let report = report("half n = round (toFloat n / 2)", &[]);
    let half = &report["declarations"][0];
    assert_eq!(half["status"], "proved");
    assert!(half["assumes"].to_string().contains("within 2^53"));
}

#[test]
fn percent_encode_crashes_only_on_half_of_a_pair() {
    let module = "import Elm.Kernel.Url as Url\nany text = Url.percentEncode text\n\
                  whole () = Url.percentEncode (String.left 2 \"😀\")\n\
                  half () = Url.percentEncode (String.left 1 \"😀\")";
    let report = report(module, &[]);
    let [any, whole, half] = [0, 1, 2].map(|index| &report["declarations"][index]);
    assert!(any["assumes"].to_string().contains("surrogate"), "{any}");
    assert_eq!([&whole["status"], &half["status"]], ["proved", "refuted"]);
}

#[test]
fn a_proof_by_ranges_says_so() {
    let module = "widest xs = round (1 / List.foldl (\\x least -> min least (1 + x * x)) 1.0e9 xs)";
    let widest = &report(module, &[])["declarations"][0];
    assert_eq!(widest["status"], "proved");
    assert_eq!(widest["notes"][0], "by the ranges of its numbers");
    assert!(widest["assumes"].to_string().contains("within 2^53"));
}

#[test]
fn a_local_refinement_is_checked_though_no_use_is_at_its_type() {
    let longer = "xs : List a -> { v : List a | List.length v > List.length xs }";
    let down = "g i = if i <= 0 then i else g (i - 1)";
    for (refinement, definition, body, expected) in [
        ("Nat -> Nat", "g n = n + n", "g 0.5", "proved"),
        ("Int -> Nat", "g n = n + n", "g 0.5", "refuted"),
        (longer, "g xs = xs", "0", "refuted"),
        ("Nat -> Nat", down, "0", "proved"),
        ("Int -> Nat", down, "0", "refuted"),
    ] {
        let module = format!(
            "{{-@ type Nat = {{ v : Int | v >= 0 }} @-}}\n\
             f () =\n  let\n    {{-@ g : {refinement} @-}}\n    {definition}\n  in\n  {body}"
        );
        assert_eq!(report(&module, &[])["status"], expected, "{module}");
    }
}
