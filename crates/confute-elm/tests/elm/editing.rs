//! What editors and tools ask of a module.

use super::{load, load_all};
use confute_elm::Variable;

const TEXT: &str = "module M exposing (area)

{-| The module. -}

import Dict

type Shape = Square Int

{-| Its area. -}
area (Square side) scale = side * side * scale

{-@ type Small = { v : Int | ? } @-}
{-@ grow : n : Small -> { v : Int | v > n && ? } @-}
grow n = area (Square n) 2

apply f = f
";

fn variables(variables: &[Variable]) -> Vec<(Option<&str>, &str)> {
    variables
        .iter()
        .map(|variable| (variable.name.as_deref(), &*variable.ty.text))
        .collect()
}

#[test]
fn the_outline_holds_even_with_a_type_error() {
    let elm = load_all(&[&format!("{TEXT}bad = 1 + \"\"")]);
    let names: Vec<String> = elm
        .outline()
        .into_iter()
        .map(|heading| heading.name)
        .collect();
    assert_eq!(names, ["Shape", "area", "grow", "apply", "bad"]);
    assert_eq!(elm.outline()[0].children[0].name, "Square");
}

#[test]
fn names_lead_to_their_binders_and_types() {
    let elm = load(TEXT);
    for (usage, binder, signature) in [
        (
            "area (Square n)",
            "area (Square side)",
            "area : Shape -> Int -> Int",
        ),
        ("Square n", "Square Int", "type Shape = Square Int"),
        ("side * scale", "side)", "side : Int"),
        ("n && ?", "n : Small", "n : Int"),
    ] {
        let (_, found) = elm.definition(TEXT.find(usage).unwrap() as u32).unwrap();
        assert_eq!(found.start as usize, TEXT.find(binder).unwrap());
        assert_eq!(elm.signature(found).unwrap(), signature);
    }
}

#[test]
fn unrefined_functions_are_listed_with_a_place_for_a_comment() {
    let [area, apply] = &load(TEXT).unrefined()[..] else {
        panic!()
    };
    assert_eq!(
        variables(&area.parameters),
        [(None, "Shape"), (Some("scale"), "Int")]
    );
    assert_eq!(area.result.text, "Int");
    assert!(TEXT[area.insert_at as usize..].starts_with("{-| Its area."));
    assert!(TEXT[apply.insert_at as usize..].starts_with("apply f"));
}

#[test]
fn holes_are_listed_with_their_scope() {
    let [alias, result] = &load(TEXT).holes()[..] else {
        panic!()
    };
    assert_eq!(
        (
            &TEXT[alias.span.range()],
            alias.is_in_alias,
            result.is_in_alias
        ),
        ("?", true, false)
    );
    assert_eq!(
        variables(&result.scope),
        [(Some("n"), "Int"), (Some("v"), "Int")]
    );
}
