//! Valid Elm, in each way that people write and save it.

use super::{load, x_in};

#[test]
fn a_minus_means_what_its_spaces_say() {
    let prelude = "a = 5\nb = 2\nf n = n * 10\nx = ";
    for (expression, value) in [
        ("a-b", "3"),
        ("a-1", "4"),
        ("f -b", "-20"),
        ("f -1", "-10"),
        ("(a)-(b)", "3"),
        ("a - -b", "7"),
        ("a*(-b)", "-10"),
    ] {
        assert_eq!(
            x_in(&format!("{prelude}{expression}")),
            value,
            "{expression}"
        );
    }
}

#[test]
fn a_case_ends_where_its_context_goes_on() {
    for (text, value) in [
        ("x = [ case 1 of _ -> 2 ]", "[ 2 ]"),
        ("x = [ case 1 of\n        1 -> 2\n        _ -> 3]", "[ 2 ]"),
        ("x = ( case 1 of _ -> 2, 3 )", "( 2, 3 )"),
        ("x = { a = case 1 of _ -> 2 }", "{ a = 2 }"),
        ("x = if True then case 1 of _ -> 2 else 3", "2"),
        ("x = if case 1 of _ -> True then 2 else 3", "2"),
        ("x = case case 1 of _ -> 2 of n -> n", "2"),
        ("x = let a = case 1 of _ -> 2 in a", "2"),
        ("x = let a = 1 in(a)", "1"),
        (
            "x =\n  let\n    a =\n      case 1 of\n        _ -> 2 in\n  a",
            "2",
        ),
        (
            "x =\n  let\n    a =\n      let b = 1\n      in b\n  in\n  a",
            "1",
        ),
        ("x =\n  let\n    a = 1\n    in a", "1"),
        (
            "x =\n    (case 1 of\n        _ ->\n            case 2 of\n                _ -> 3) + 1",
            "4",
        ),
        (
            "x =\n    case 1 of\n        1 ->\n            if True then 2 else 3\n        _ -> 4",
            "2",
        ),
        (
            "x =\n    case -1 of\n        0 -> 0\n        _ -> [ 1 ] |> List.length",
            "1",
        ),
    ] {
        assert_eq!(x_in(text), value, "{text}");
    }
}

#[test]
fn comments_may_stand_anywhere() {
    let text = "{- a {- nested -} one -}\nx =\n-- here\n  case {- é -} 1 of\n{--}\n    1 -> \"{- -- \" -- \"\n  -- there\n    _ -> \"\"\n--}";
    assert_eq!(x_in(text), "\"{- -- \"");
}

#[test]
fn literals_of_every_form_are_read() {
    assert_eq!(x_in("x = \"\"\"a\"b\r\nc\\\"\"\"\""), "\"a\\\"b\\nc\\\"\"");
    assert_eq!(
        x_in("x = ( '\"', '\\u{1F600}', \"\" )"),
        "( '\"', '😀', \"\" )"
    );
    assert_eq!(x_in("x = ( 0xFF, 1e3, 2.5E-1 )"), "( 255, 1000, 0.25 )");
    assert_eq!(x_in("größe = 1\nx = größe"), "1");
}

#[test]
fn patterns_of_every_form_match() {
    let text = "type T = T { a : Int } Char\nf (T ({ a } as r) _) () ( b, _, c ) = a + r.a + b + c\n\
                g v =\n  case v of\n    [ ( \"s\", 'c' ) ] -> 0\n    _ :: _ :: rest as all -> List.length all\n    _ -> -1\n\
                x = ( f (T { a = 1 } 'c') () ( 1, 0, 1 ), g [ ( \"s\", 'c' ) ], g [] )";
    assert_eq!(x_in(text), "( 4, 0, -1 )");
}

#[test]
fn ports_shaders_and_effect_modules_load() {
    let ports = load(
        "port module P exposing (..)\nport send : Int -> Cmd msg\nshader = [glsl| void main () { } |]",
    );
    assert_eq!(ports.declarations().len(), 2);
    assert_eq!(
        x_in("effect module E where { command = C } exposing (x)\ntype C = C\nx = 1"),
        "1"
    );
}

#[test]
fn the_way_a_file_is_saved_changes_nothing() {
    let plain = "module M exposing (x)\n\n{-@ x : { v : Int\n    | v > 0 } @-}\nx =\n    let\n        a =\n            1\n\n        b = 2\n    in\n    a + b\n";
    let tabs = plain.replace("    ", "\t");
    for text in [
        format!("\u{feff}{plain}"),
        plain.replace('\n', "\r\n"),
        plain.trim_end().into(),
        plain.replacen("    ", "\t", 3),
        tabs,
    ] {
        assert_eq!(x_in(&text), "3");
        let elm = load(&text);
        assert_eq!(&text[elm.declarations()[0].name_span.range()], "x");
    }
    assert!(load("").declarations().is_empty());
}

#[test]
fn refinements_survive_respacing() {
    for comment in [
        "{-@ x : { v : Int | v > 5 } @-}",
        "{- @ x : { v : Int | v > 5 } @ -}",
        "{- @ x :\n   { v : Int\n   | v\n> 5 -- why\n }\n   @\n-}",
    ] {
        assert_eq!(
            x_in(&format!("{comment}\nx = 1")),
            "fails: contract",
            "{comment}"
        );
    }
    let layout = "{-@ x : { v : Maybe Int | case v of\n      Just n -> n > 0\n      Nothing -> False } @-}\nx = Just 1";
    assert_eq!(x_in(layout), "Just 1");
    assert_eq!(x_in("{- @deprecated -}\n{-| @docs x @-}\nx = 1"), "1");
}

#[test]
fn an_unseen_type_may_be_an_alias_of_anything() {
    let text = "import Far exposing (Id, Model, Msg(..))\nimport Html exposing (..)\nimport List.Extra as List\n\
                next : Id -> Id\nnext id = id + 1\nname : Model -> String\nname model = model.name\n\
                run : Far.Handler a -> a -> Html Msg\nrun handler a = handler a\n\
                pick msg =\n  case msg of\n    Go n -> n\n    Far.Stop -> List.length (List.unique [])\nx = next 1";
    // `Id` may be `Int` or `Float`, so no run can add to one.
    assert_eq!(x_in(text), "opaque: Far.Id");
}
