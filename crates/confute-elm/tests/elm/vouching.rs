//! A vouched statement is proved with no search, so each rule here has a twin that must not be
//! vouched for.

use super::load;

const PRELUDE: &str = "module M exposing (f)\nimport Far\nimport Dict\ntype Box = Box (Int -> Int)\nsame a b = a == b\n";

#[track_caller]
fn assert_twins(safe: &str, risky: &str) {
    let is_vouched = |text: &str| {
        let elm = load(&format!("{PRELUDE}{text}"));
        let f = elm
            .declarations()
            .iter()
            .find(|declaration| declaration.name == "f")
            .unwrap();
        elm.program()[f.statement].vouched
    };
    assert!(is_vouched(safe), "{safe}");
    assert!(!is_vouched(risky), "{risky}");
}

#[test]
fn arithmetic() {
    assert_twins("f n = modBy 2 n", "f n = modBy n 2");
    assert_twins("f = remainderBy -3", "f = remainderBy 0");
    assert_twins("f n = n // 0", "f = List.map2 modBy");
    assert_twins("f n = n ^ 2", "f n = n ^ -2");
    assert_twins("f n = 2.5 ^ n", "f n = 2 ^ n");
    assert_twins("f x = truncate x", "f x = round x");
}

#[test]
fn equality() {
    assert_twins("f a b = a == b", "f a = Box a == Box a");
    assert_twins("f a = same [ a ] []", "f a = same [ not ] a");
    assert_twins("f = List.member 1", "f = List.member not");
    assert_twins(
        "f a = Just (Box a) /= Nothing",
        "f a = Just (Box a) /= Just (Box a)",
    );
    assert_twins(
        "f a = let eq x y = x == y in eq a 1",
        "f a = let eq x y = x == y in eq a not",
    );
    assert_twins(
        "g r s = r.a > 0 && r == s\nf = g { a = 1, b = 1 }",
        "g r s = r.a > 0 && r == s\nf = g { a = 1, b = not }",
    );
    let locals = |used| {
        format!(
            "f a =\n  let\n    eq x = x == x\n    via y = eq y\n    keep z = z\n  in\n  ( via a, {used} not )"
        )
    };
    assert_twins(&locals("keep"), &locals("via"));
    assert_twins(
        "f d = Dict.member 1 (Dict.insert 2 not d)",
        "f d = Dict.insert 2 not d == d",
    );
    assert_twins("f a = a == Far.Red", "f a = a == Far.red");
    assert_twins(
        "f a = Far.size a == \"\"",
        "f : Far.T -> Bool\nf a = same a a",
    );
    assert_twins("f a = a == [ 1 ]", "f a = a == Cmd.none");
}

#[test]
fn equality_inside_a_recursive_group() {
    let group = |argument| {
        format!(
            "g : a -> Int -> Bool\ng a n = a == a && f n\nf : Int -> Bool\nf n = g {argument} n"
        )
    };
    assert_twins(&group("()"), &group("not"));
}

#[test]
fn what_is_reached() {
    assert_twins("g n = n\nf n = g n", "g n = Debug.todo \"\"\nf n = g n");
    assert_twins(
        "f = Far.map (\\n -> n + 1)",
        "f = Far.map (\\n -> modBy n 1)",
    );
    assert_twins(
        "g n = n\nf n = g n",
        "g n = n\nf n = g n\n{-@ g : { v : Int | v > 0 } -> Int @-}",
    );
}

#[test]
fn invariants() {
    let with = |f: &str| {
        format!(
            "type P = P Int\ntype Sink a = Sink (a -> Int)\n{{-@ invariant P : \\(P n) -> n > 0 @-}}\n{f}"
        )
    };
    assert_twins(&with("f (P n) = n"), &with("f n = [ P n ]"));
    assert_twins(
        &with("f n = Far.send n"),
        &with("g n = P n\nf n = Far.send (g n)"),
    );
    assert_twins(
        &with("f : (Int -> P) -> Int\nf _ = 0"),
        &with("f : (P -> Int) -> Int\nf k = k (P 0)"),
    );
    assert_twins(
        &with("f : Maybe P -> Int\nf _ = 0"),
        &with("f : Sink P -> Int\nf (Sink k) = k (P 0)"),
    );
}
