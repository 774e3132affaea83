//! The range analysis proves with no search, so each of its rules has a twin that it must not prove.

use super::load;

const PRELUDE: &str = "module M exposing (f)
import Array
import Bitwise
import Dict
import Far
type Box = Box Float
type Tree = Leaf | Node Tree Int Tree
type Stream = More Int (() -> Stream)
isAbove (Box a) (Box b) = b > a
";

#[track_caller]
fn assert_twins(safe: &str, risky: &str) {
    let is_safe = |text: &str| {
        let elm = load(&format!("{PRELUDE}{text}"));
        let f = elm.declarations().iter().find(|it| it.name == "f").unwrap();
        elm.is_safe_by_ranges(f.statement)
    };
    assert!(is_safe(safe), "{safe}");
    assert!(!is_safe(risky), "{risky}");
}

/// The twins are the template with each of these in the place of `@`.
#[track_caller]
fn assert_depends(template: &str, safe: &str, risky: &str) {
    assert_twins(&template.replace('@', safe), &template.replace('@', risky));
}

#[test]
fn rounding() {
    assert_twins(
        "f n = round (toFloat n * 1.5 / 2)",
        "f n = round (1.5 / toFloat n)",
    );
    assert_twins("f n = floor (toFloat n / 2)", "f n = floor (toFloat n / 0)");
    assert_twins(
        "f n = ceiling (toFloat n * 1e100)",
        "f n = ceiling (toFloat n * 1e300)",
    );
    assert_depends("f x = round (x * @)", "1e200", "1e300");
    assert_depends("f x = round (sqrt (@))", "x * x", "x");
    assert_depends(
        "f x y = if x @ y then round (1 / (x - y) * 0 + 1 / 2) else 0",
        "> 1 && 0 >",
        ">=",
    );
    assert_depends("f x = if x @ 0 then round (logBase 2 x) else 0", ">", ">=");
    assert_depends("f x = round (acos (@ x))", "sin", "tan");
    assert_depends("f y = min 9 (round (1 / @))", "(y * y)", "y");
}

#[test]
fn huge_integers_are_followed_through_names() {
    assert_depends("big = 10 ^ @\nf n = round (toFloat big) + n", "300", "400");
    assert_depends("g n = round (toFloat n)\nf m = g (@ m)", "abs", "10 ^ abs");
    assert_depends(
        "f s = round (toFloat (@ s))",
        "String.length",
        "Maybe.withDefault 0 <| String.toInt",
    );
}

#[test]
fn integers() {
    assert_depends("f n = modBy (abs n + @) 5", "1", "0");
    assert_depends("f n = modBy (modBy 7 n - @) 5", "7", "6");
    assert_depends("f n = modBy (Bitwise.and 255 n + @) 5", "1", "0");
    assert_depends("f n = modBy (@ // 2 + 1) 5", "modBy 100 n", "abs n");
    assert_depends("f n = 2 ^ (max @ n)", "0", "-1");
    assert_depends("f xs = modBy (List.length (@)) 5", "0 :: xs", "xs");
}

#[test]
fn a_test_narrows_what_it_is_about() {
    assert_depends("f n = if n /= @ then modBy n 5 else 0", "0", "1");
    assert_depends("f n m = if n > 0 @ m > 0 then modBy n 5 else 0", "&&", "||");
    assert_depends("f r = if r.a > 0 then modBy r.@ 5 + r.b else 0", "a", "b");
    assert_depends(
        "f ((Box x) as box) = if isAbove (Box @) box then round (1 / x) else 0",
        "0",
        "-1",
    );
    assert_depends(
        "f x y = let z = x / y in if isNaN z @ isInfinite z then 0 else round z",
        "||",
        "&&",
    );
    assert_depends(
        "f n = case abs n + @ of\n  0 -> Debug.todo \"\"\n  _ -> 1",
        "1",
        "0",
    );
}

#[test]
fn a_test_of_one_item_says_nothing_of_another() {
    assert_depends(
        "f xs = case xs of\n  a :: b :: _ -> if a > 0 then modBy @ 5 else 0\n  _ -> 0",
        "a",
        "b",
    );
    assert_depends(
        "f xs = case ( Array.get 0 xs, Array.get 1 xs ) of\n  ( Just a, Just b ) -> if a > 0 then modBy @ 5 else 0\n  _ -> 0",
        "a",
        "b",
    );
    assert_depends(
        "f g = let a = g 0 in if a > 0 then modBy (@) 5 else 0",
        "a",
        "g 1",
    );
}

#[test]
fn loops() {
    assert_depends(
        "go i n = if i > n then 0 else modBy i 5 + go (i + 1) n\nf = go @",
        "1",
        "-99",
    );
    assert_depends(
        "f n = let go i = if i < @ then 0 else modBy i 5 + go (i - 1) in go n",
        "1",
        "0",
    );
    assert_depends(
        "f xs = modBy (List.foldl (\\_ n -> n @ 1) 9 xs) 5",
        "+",
        "-",
    );
    assert_depends("f xs = round (List.foldl (@) 1 xs)", "max", "(*)");
    assert_depends(
        "even n k = if n <= 0 then k else odd (n - 1) (k + 1)\nodd n k = if n <= 0 then k else even (n - 1) (k @ 2)\nf n = modBy (even n 50) 5",
        "+",
        "-",
    );
}

#[test]
fn data_that_holds_itself() {
    assert_depends(
        "grow n = if n < @ then Leaf else Node (grow (n - 1)) n (grow (n - 2))
total t = case t of
  Leaf -> 0
  Node l n r -> total l + modBy n 5 + total r
f n = total (grow n)",
        "1",
        "0",
    );
    assert_depends(
        "f t = case t of\n  Node (Node _ n _) _ _ -> modBy (@) 5\n  _ -> 0",
        "abs n + 1",
        "n",
    );
    assert_depends(
        "f k = Maybe.map (\\n -> modBy n 5) (Dict.get k (Dict.fromList [ ( 1, 1 ), ( 2, @ ) ]))",
        "2",
        "0",
    );
}

#[test]
fn closures() {
    assert_depends("f b = (if b then modBy 1 else modBy @) 5", "2", "0");
    assert_depends(
        "chain n k = if n <= 0 then k else chain (n - 1) <| \\x -> k (x @ 1)\nf n = chain n (\\x -> modBy x 5) 20",
        "+",
        "-",
    );
    assert_depends("f g = @ == Just g", "Nothing", "Just (\\x -> g (x + 1))");
}

#[test]
fn functions_that_are_handed_out_are_called() {
    assert_depends("f n = [ { run = \\m -> modBy @ n } ]", "(abs m + 1)", "m");
    assert_depends("f g = g (\\m -> modBy @ 5)", "(abs m + 1)", "m");
    assert_depends("f = Far.call (\\m -> modBy @ 5)", "(abs m + 1)", "m");
    assert_depends(
        "from n = More (modBy n 5) (\\() -> from (n @ 1))\nf = from 99",
        "+",
        "-",
    );
    assert_depends("f x = round (@ x + x)", "abs", "Far.float");
}

#[test]
fn contracts_are_left_to_the_search() {
    let refinement = "{-@ g : { v : Int | v > 0 } -> Int @-}";
    assert_depends(
        "@\ng n = n + 0\nf n = modBy (abs n + 1) (g 0)",
        "",
        refinement,
    );
    assert_depends(
        "f n =\n  let\n    @\n    g m = m + 0\n  in modBy (abs n + 1) (g 0)",
        "",
        refinement,
    );
    assert_depends(
        "@\nf n = Box (toFloat (modBy (abs n + 1) 5))",
        "",
        "{-@ invariant Box : \\(Box x) -> x > 9 @-}",
    );
}
