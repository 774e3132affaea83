//! What programs compute.

use super::{eval, load, load_all, x_in};

#[test]
fn the_models_compute_what_elm_does() {
    let mut elm = load(
        "import Array\nimport Bitwise\nimport Dict\nimport Set\ntype Shape = Dot | Box Int { w : Float }\n",
    );
    let rows = include_str!("values.txt")
        .lines()
        .filter_map(|row| row.split_once(" ==> "));
    let wrong = |(expression, expected): (&str, &str)| {
        let actual = eval(&mut elm, expression.trim());
        (actual != expected).then(|| format!("{expression} is {actual}, not {expected}"))
    };
    let wrong: Vec<String> = rows.filter_map(wrong).collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn every_model_is_well_typed() {
    assert_eq!(
        eval(
            &mut load("import Task\nimport Process\nimport Set\nimport Array\nimport Bitwise"),
            "1"
        ),
        "1"
    );
}

#[test]
fn a_polymorphic_definition_serves_each_type() {
    assert_eq!(
        x_in("twice n = n + n\nx = ( twice 1 // 1, twice 0.25 )"),
        "( 2, 0.5 )"
    );
    assert_eq!(
        x_in("x =\n  let\n    n = 7\n    half = n / 2\n  in\n  ( n // 2, half )"),
        "( 3, 3.5 )"
    );
    assert_eq!(
        x_in("x =\n  let\n    ( a, b ) = ( 1, 2 )\n  in\n  ( a // b, a / b )"),
        "( 0, 0.5 )"
    );
    let local = "x =\n  let\n    dup n s = if n == 0 then s else s ++ dup (n - 1) s\n  in\n  ( dup 1 \"a\", dup 1 [ 1 ] )";
    assert_eq!(x_in(local), "( \"aa\", [ 1, 1 ] )");
}

#[test]
fn let_definitions_come_in_any_order_and_are_all_evaluated() {
    let parity = "x =\n  let\n    r = even 10\n    even n = n == 0 || odd (n - 1)\n    odd n = n /= 0 && even (n - 1)\n  in\n  r";
    assert_eq!(x_in(parity), "True");
    assert_eq!(
        x_in("x = let unused = Debug.todo \"\" in 1"),
        "fails: reached `Debug.todo`"
    );
}

#[test]
fn records_extend_update_and_have_constructors() {
    let text = "type alias P = { y : Int, a : String }\nbump r = { r | y = r.y + 1 }\nx = List.map (bump << P 1) [ \"s\" ]";
    assert_eq!(x_in(text), "[ { a = \"s\", y = 2 } ]");
}

#[test]
fn polymorphic_recursion_is_unfolded_as_far_as_a_run_needs() {
    let text = "type N a = Z | S a (N (List a))\nlen : N a -> Int\nlen n =\n  case n of\n    Z -> 0\n    S _ r -> 1 + len r";
    assert_eq!(eval(&mut load(text), "len (S 1 (S [] Z))"), "2");
}

#[test]
fn contracts_hold_in_runs() {
    let mut elm = load(
        "module M exposing (P, get, make)\ntype P = P Int\nget (P n) = n\nmake = P\nfirst xs = List.head xs\n\
         {-@ invariant P : \\p -> get p >= 0 @-}\n\
         {-@ first : { v : List a | not (List.isEmpty v) } -> Maybe a @-}\n\
         {-@ property small : \\n -> n < 5 @-}",
    );
    assert_eq!(eval(&mut elm, "make 1"), "P 1");
    assert_eq!(
        eval(&mut elm, "make -1"),
        "fails: returned a value that breaks the invariant of `P`"
    );
    assert_eq!(eval(&mut elm, "first [ \"a\" ]"), "Just \"a\"");
    assert_eq!(eval(&mut elm, "first []"), "fails: contract");
    assert_eq!(eval(&mut elm, "small 4"), "True");
    assert_eq!(eval(&mut elm, "small 5"), "fails: was `False`");
}

#[test]
fn refinements_reach_inside_other_types() {
    let mut elm = load(
        "type Tree a = Leaf | Node (Tree a) a\ntype alias Two a = { a : a, b : a }\nf n t r = n\n\
         {-@ type Above lo = { v : Int | v > lo } @-}\n{-@ type Some a = { v : Maybe a | v /= Nothing } @-}\n\
         {-@ f : n : Int -> Tree (Above n) -> Two (Some (Above (n + 1))) -> Int @-}",
    );
    assert_eq!(
        eval(
            &mut elm,
            "f 0 (Node (Node Leaf 1) 2) (Two (Just 2) (Just 2))"
        ),
        "0"
    );
    assert_eq!(
        eval(
            &mut elm,
            "f 0 (Node (Node Leaf 0) 2) (Two (Just 2) (Just 2))"
        ),
        "fails: contract"
    );
    assert_eq!(
        eval(&mut elm, "f 0 Leaf (Two (Just 2) (Just 1))"),
        "fails: contract"
    );
    assert_eq!(
        eval(&mut elm, "f 0 Leaf (Two Nothing (Just 2))"),
        "fails: contract"
    );
}

#[test]
fn an_overwritten_entry_breaks_no_contract() {
    let mut elm = load(
        "import Dict exposing (Dict)\nf d = d\n{-@ f : Dict Int { v : Int | v > 0 } -> Dict Int Int @-}",
    );
    assert_eq!(
        eval(&mut elm, "f (Dict.fromList [ ( 1, 0 ), ( 1, 2 ) ])"),
        "Dict.fromList [ ( 1, 2 ) ]"
    );
    assert_eq!(
        eval(&mut elm, "f (Dict.fromList [ ( 1, 2 ), ( 1, 0 ) ])"),
        "fails: contract"
    );
}

#[test]
fn constructors_print_as_the_module_would_write_them() {
    let other = "module Deep.Other exposing (T(..), H, h)\ntype T = A | B\ntype H = H Int\nh = H 1";
    let mut elm = load_all(&["import Deep.Other as O\nx = ( O.A, O.h )", other]);
    assert_eq!(eval(&mut elm, "x"), "( O.A, O.H 1 )");
    assert_eq!(eval(&mut elm, "O.H 2"), "O.H 2");
}

#[test]
fn a_run_passes_unseen_values_along_and_stops_where_it_needs_one() {
    let mut elm = load(
        "import Html exposing (..)\nimport Time\nview n = div [] [ text \"\", text (String.fromInt (modBy n 1)) ]",
    );
    assert_eq!(eval(&mut elm, "view 1"), "<internals>");
    assert_eq!(eval(&mut elm, "view 0"), "fails: called `modBy` with 0");
    assert_eq!(
        eval(&mut elm, "modBy 2 (Time.posixToMillis Time.epoch)"),
        "opaque: Time.posixToMillis"
    );
}
