//! Invalid Elm gets one clear error, at the right place.

use super::load_all;

#[track_caller]
fn assert_error(text: &str, place: &str, message: &str) {
    let elm = load_all(&[text]);
    let [error] = elm.errors() else {
        panic!("{text}\nhas the errors {:?}", elm.errors())
    };
    let said = format!("{} {}", error.message, error.help.as_deref().unwrap_or(""));
    assert!(said.contains(message), "{text}\nhas the error: {said}");
    assert_eq!(
        &text[error.span.range()],
        place,
        "{text}\nhas the error: {said}"
    );
}

#[test]
fn syntax_errors() {
    assert_error("x = \u{201c}a\u{201d}", "\u{201c}", "smart quote");
    assert_error("x =\u{a0}1", "\u{a0}", "non-breaking space");
    assert_error(
        "{-@ x : Int \u{2013}> Int @-}\nx n = n",
        "\u{2013}",
        "typographic dash",
    );
    assert_error("x = \"a\ny = 1", "\"", "no closing `\"`");
    assert_error("x = 1 {- a", "{-", "no closing `-}`");
    assert_error("x = \"\\q\"", "\"\\q\"", "unknown escape");
    assert_error("x = 'ab'", "'ab'", "exactly one character");
    assert_error("x = (1 + 2\ny = 3\n", "(", "this `(` has no `)`");
    assert_error("x = if True then 1\ny = 3", "then", "has no `else`");
    assert_error("x = [ let a = 1 ]", "let", "has no `in`");
    assert_error("x = 1 +\n\ny = 2", "+", "expected something after `+`");
    assert_error("x = 1 != 2", "!=", "it has `/=`");
    assert_error("x = abs 1)", ")", "unexpected `)`");
    assert_error("x = 1\nimport A", "import A", "unexpected `import A`");
    assert_error("x = 1 == 2 == 3", "==", "without parentheses");
    assert_error("x = ( 1, 2, 3, 4 )", "( 1, 2, 3, 4 )", "at most three");
    assert_error("x : Int\ny = 1", "x", "must follow its type");
    assert_error("( a, b ) = ( 1, 2 )", "( a, b )", "only `let`");
}

#[test]
fn name_errors() {
    assert_error(
        "x = List.lenght []",
        "List.lenght",
        "did you mean `length`?",
    );
    assert_error("f count = cuont", "cuont", "did you mean `count`?");
    assert_error("x = Dict.empty", "Dict.empty", "is `import Dict` missing?");
    assert_error("x = Kernel.fail \"\"", "Kernel.fail", "cannot find");
    assert_error("x = List.zip", "List.zip", "does not expose");
    assert_error("x : Itn\nx = 1", "Itn", "cannot find the type");
    assert_error("x = 1\nx = 2", "x", "defined twice");
    assert_error("f a a = a", "a", "defined twice");
    assert_error("module M exposing (y)\nx = 1", "y", "does not define");
    assert_error("x = y + 1\ny = x", "x", "in terms of itself");
    assert_error("x = let a = a in a", "a", "in terms of itself");
    assert_error(
        "import Set exposing (..)\nimport Dict exposing (..)\nx = empty",
        "empty",
        "ambiguous",
    );
    assert_error("type alias A = List A", "A", "contains itself");
    assert_error("type A = A b", "b", "not a parameter");
    assert_error("x : Maybe\nx = Nothing", "Maybe", "takes 1 argument");
}

#[test]
fn type_errors() {
    assert_error(
        "x = 1 + \"a\"",
        "\"a\"",
        "expected `number`, but this is `String`",
    );
    assert_error("x = List.length [] / 2", "List.length []", "`toFloat`");
    assert_error("x = if 1 then 2 else 3", "1", "expected `Bool`");
    assert_error(
        "x = not True False",
        "not",
        "takes 1 argument, but is given 2",
    );
    assert_error("x = True < False", "True", "`comparable`");
    assert_error("x = [ not ] < []", "[ not ]", "`comparable`");
    assert_error("x = 1 ++ 2", "1", "appendable");
    assert_error("f x = x x", "x", "infinite type");
    assert_error("f : a -> Int\nf a = a", "a", "can be any type");
    assert_error("f : a -> a\nf a = a + a", "a", "`number`");
    assert_error(
        "f y =\n  let\n    g : a -> a\n    g _ = y\n  in\n  g",
        "y",
        "can be any type",
    );
    assert_error("f g = ( g 1, g \"\" )", "\"\"", "type mismatch");
    assert_error("x = { name = 1 }.nmae", "nmae", "did you mean `name`?");
    assert_error(
        "x : { a : Int }\nx = { a = 1, b = 2 }",
        "{ a = 1, b = 2 }",
        "the field `b`",
    );
    assert_error(
        "f : { r | a : Int } -> { a : Int }\nf r = r",
        "r",
        "type mismatch",
    );
    assert_error(
        "f r = { r | a = \"\" }\nx = f { a = 1 }",
        "{ a = 1 }",
        "type mismatch",
    );
    assert_error("f (Just a b) = a", "Just", "takes 1 argument");
}

#[test]
fn missing_cases() {
    assert_error(
        "f m =\n  case m of\n    Just True -> 1\n    Nothing -> 0",
        "case m",
        "does not cover `Just False`",
    );
    assert_error(
        "f l =\n  case l of\n    [] -> 1\n    [ _ ] -> 0",
        "case l",
        "`_ :: _ :: _`",
    );
    assert_error(
        "f p =\n  case p of\n    ( True, _ ) -> 1\n    ( _, True ) -> 0",
        "case p",
        "`( False, False )`",
    );
    assert_error(
        "f n =\n  case n of\n    0 -> 1",
        "case n",
        "does not cover `_`",
    );
    assert_error("f (Just a) = a", "Just a", "does not cover `Nothing`");
}

#[test]
fn refinement_errors() {
    let with =
        |comment: &str| format!("f : List a -> Int\nf _ = 0\ntype T = T\n{{-@ {comment} @-}}");
    assert_error(
        &with("f : List a -> { v : Int | v + 1 }"),
        "v + 1",
        "expected `Bool`",
    );
    assert_error(
        &with("f : List a -> { v : Int | w > 1 }"),
        "w",
        "cannot find",
    );
    assert_error(
        &with("f : List a -> { v : Int | }"),
        "",
        "expected an expression",
    );
    assert_error(&with("f : List a -> Nat"), "Nat", "cannot find the type");
    assert_error(
        &with("f : List a -> Bool"),
        "{-@ f : List a -> Bool @-}",
        "but the type of `f` is `List a -> Int`",
    );
    assert_error(
        &with("f : List Int -> Int"),
        "{-@ f : List Int -> Int @-}",
        "this refines",
    );
    assert_error(&with("g : Int"), "g", "cannot find");
    assert_error(&with("f = 1"), "=", "expected `:`");
    assert_error(&with("type R = R @-}{-@ f : R"), "R", "contains itself");
    assert_error(&with("invariant U : \\_ -> True"), "U", "no custom type");
    assert_error(&with("invariant T : \\t -> 1"), "1", "expected `Bool`");
    assert_error(&with("property p : \\x -> x + 1"), "\\x -> x + 1", "Bool");
    assert_error(&with("property p : \\x -> ?"), "?", "a hole may stand only");
    assert_error(&with("property f : True"), "f", "already defines");
    assert_error(
        "{-@ x : Int -}\nx = 1",
        "{-@ x : Int -}",
        "must end in `@-}`",
    );
}

#[test]
fn what_a_module_hides_stays_hidden() {
    let other = "module O exposing (T, t)\ntype T = T\nt = T\nsecret = 1";
    assert_eq!(
        load_all(&["import O exposing (T)\nx : T\nx = O.t", other]).errors(),
        []
    );
    for text in [
        "import O\nx = O.T",
        "import O\nx = O.secret",
        "import O\nx = t",
        "import O as P\nx = O.t",
    ] {
        assert!(
            load_all(&[text, other]).errors()[0]
                .message
                .starts_with("cannot find"),
            "{text}"
        );
    }
}

#[test]
fn an_error_in_an_import_is_an_error_unless_it_is_in_a_package() {
    let elm = load_all(&[
        "module A exposing (..)\nimport B",
        "module B exposing (..)\nimport A",
    ]);
    assert_eq!(
        elm.errors()[0].message,
        "importing `A` makes a cycle of imports"
    );
    let (user, broken) = (
        "import B\nx = B.y + 1",
        "module B exposing (..)\ny = 1 + \"\"",
    );
    assert_eq!(load_all(&[user, broken]).errors()[0].span.file.0, 1);
    assert_eq!(
        load_all(&[user, &format!("{broken} -- package")]).errors(),
        []
    );
}
