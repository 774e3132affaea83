//! Modules, `elm.json` and `ELM_HOME`.

use crate::sandbox::{Sandbox, assert_has, confute, finish};

const APPLICATION: &str = r#"{ "type": "application", "source-directories": ["src", "../shared"],
    "dependencies": { "direct": { "ann/grid": "1.0.0" }, "indirect": { "ann/base": "1.2.0" } },
    "test-dependencies": { "direct": {}, "indirect": {} } }"#;
const GRID: &str = r#"{ "type": "package", "exposed-modules": { "All": ["Grid"] },
    "dependencies": { "ann/base": "1.0.0 <= v < 2.0.0" } }"#;
const BASE: &str = r#"{ "type": "package", "exposed-modules": ["Base"], "dependencies": {} }"#;
const MAIN: &str = "module Main exposing (cell)\nimport Grid\ncell n = modBy (Grid.columns - n) 1";

fn home() -> Sandbox {
    Sandbox::with(&[
        ("0.19.1/packages/ann/grid/1.0.0/elm.json", GRID),
        (
            "0.19.1/packages/ann/grid/1.0.0/src/Grid.elm",
            "module Grid exposing (..)\nimport Base\nimport Size\ncolumns = Base.n + Size.n",
        ),
        (
            "0.19.1/packages/ann/grid/1.0.0/src/Size.elm",
            "module Size exposing (n)\nn = 10",
        ),
        ("0.19.1/packages/ann/base/1.2.0/elm.json", BASE),
        (
            "0.19.1/packages/ann/base/1.2.0/src/Base.elm",
            "module Base exposing (n)\nn = 2",
        ),
        ("0.19.1/packages/ann/base/1.10.0/elm.json", BASE),
        (
            "0.19.1/packages/ann/base/1.10.0/src/Base.elm",
            "module Base exposing (n)\nn = 3",
        ),
        ("0.19.1/packages/ann/base/2.0.0/elm.json", BASE),
        (
            "0.19.1/packages/ann/base/2.0.0/src/Base.elm",
            "module Base exposing (n)\nn = 4",
        ),
    ])
}

/// The counterexample of the first declaration, or else its status.
fn outcome(home: &Sandbox, project: &Sandbox, path: &str) -> String {
    let mut command = confute(project.path(), ["check", "--format=json", path]);
    command.env("ELM_HOME", home.path());
    let files = finish(command, b"").files();
    let first = files[0]["declarations"]
        .get(0)
        .unwrap_or_else(|| panic!("{files:?}"));
    first["counterexample"]["call"]
        .as_str()
        .or(first["status"].as_str())
        .unwrap()
        .to_owned()
}

#[test]
fn an_application_reads_its_pinned_packages_each_with_its_own_modules() {
    let size = "module Size exposing (n)\nn = 99";
    let project = Sandbox::with(&[
        ("app/elm.json", APPLICATION),
        ("app/src/Main.elm", MAIN),
        ("app/src/Size.elm", size),
    ]);
    assert_eq!(outcome(&home(), &project, "app/src/Main.elm"), "cell 12");
    assert_eq!(
        outcome(&Sandbox::with(&[]), &project, "app/src/Main.elm"),
        "unknown"
    );
}

#[test]
fn a_package_reads_the_newest_version_in_range() {
    let manifest = r#"{ "type": "package", "exposed-modules": [], "dependencies": { "ann/grid": "1.0.0 <= v < 2.0.0" } }"#;
    assert_eq!(
        outcome(
            &home(),
            &Sandbox::with(&[("elm.json", manifest), ("src/Main.elm", MAIN)]),
            "src/Main.elm"
        ),
        "cell 13"
    );
}

#[test]
fn imports_come_from_every_source_directory_or_from_beside_the_file() {
    let grid = "module Grid exposing (..)\ncolumns = 5";
    let project = Sandbox::with(&[
        ("app/elm.json", APPLICATION),
        ("app/src/Main.elm", MAIN),
        ("shared/Grid.elm", grid),
    ]);
    assert_eq!(outcome(&home(), &project, "app"), "cell 5");
    let loose = Sandbox::with(&[
        ("Page/Home.elm", &MAIN.replace("Main", "Page.Home")),
        ("Grid.elm", grid),
    ]);
    assert_eq!(outcome(&home(), &loose, "Page/Home.elm"), "cell 5");
}

#[test]
fn refinements_and_invariants_hold_across_modules() {
    let size = "module Size exposing (Size(..), wrap)\ntype Size = Size Int\nwrap n i = modBy n i\n\
                {-@ type Positive = { v : Int | v > 0 } @-}\n{-@ wrap : Positive -> Int -> Int @-}\n\
                {-@ invariant Size : \\(Size n) -> n > 0 @-}";
    for (body, expected) in [
        ("f (Size n) = wrap n 1", "proved"),
        ("f (Size n) = wrap (n - 1) 1", "f (Size 1)"),
        ("f n = Size n\n{-@ f : Size.Positive -> Size @-}", "proved"),
        ("f n = Size n", "f 0"),
    ] {
        let project = Sandbox::with(&[
            ("Size.elm", size),
            ("Main.elm", &format!("import Size exposing (..)\n{body}")),
        ]);
        assert_eq!(
            outcome(&Sandbox::with(&[]), &project, "Main.elm"),
            expected,
            "{body}"
        );
    }
}

#[test]
fn errors_exit_with_2_and_name_their_place() {
    for (file, text, expected) in [
        ("Main.elm", "x = 1 + \"a\"", "Main.elm:1:9"),
        ("elm.json", "{\n \"type\": }", "elm.json:2:"),
    ] {
        let project = Sandbox::with(&[("Main.elm", "x = 1"), (file, text)]);
        let output = project.run(&["check"]);
        assert_eq!(output.code, Some(2));
        assert_has(&output.out, expected);
    }
}

#[test]
fn run_prints_values_as_elm() {
    let project = Sandbox::with(&[(
        "Main.elm",
        "pair n = ( Just -n, { text = String.fromInt n } )",
    )]);
    assert_eq!(
        project.run(&["run", "--eval=pair 2", "Main.elm"]).out,
        "( Just (-2), { text = \"2\" } )\n"
    );
}

#[test]
fn reports_name_no_insides_of_the_models() {
    let refined = |ty: &str, body: &str| format!("f n = {body}\n{{-@ f : Int -> {ty} @-}}");
    for (text, expected) in [
        (
            refined("Set.Set Nat", "Set.singleton n"),
            "`f` can return a value that is not `Set.Set Nat`",
        ),
        (
            refined("Dict.Dict Nat ()", "Dict.singleton n ()"),
            "a key of the dictionary is -1",
        ),
        (
            refined("Dict.Dict Int (Maybe Nat)", "Dict.singleton 0 (Just n)"),
            "`Just` of a value in the dictionary is -1",
        ),
        (
            refined("T ( (), Nat, () )", "T () ( (), n, () )"),
            "the second part of argument 2 of `T` is -1",
        ),
        (
            "f xs = modBy (if List.reverse (List.reverse xs) == xs then 1 else 0) 0".to_owned(),
            "what `List.reverse` returns",
        ),
        (
            "f a =\n  let\n    keep x = x\n  in\n  ( keep Far.a, a == a, Far.b == Far.c )"
                .to_owned(),
            "`==` on values from `Far.",
        ),
    ] {
        let start = "module Main exposing (f)\nimport Dict\nimport Far\nimport Set\ntype T a = T () a\n\
                     {-@ type Nat = { v : Int | v >= 0 } @-}";
        let project = Sandbox::with(&[("Main.elm", &format!("{start}\n{text}"))]);
        assert_has(&project.run(&["check", "--solver=builtin"]).out, expected);
    }
}

#[test]
fn a_slip_in_an_import_or_a_folder_gets_a_warning() {
    let project = Sandbox::with(&[
        ("elm.json", r#"{ "source-directories": ["src", "lib"] }"#),
        ("src/Math.elm", "module Math exposing (one)\none = 1"),
        ("src/Timer.elm", "module Timer exposing (one)\none = 1"),
        (
            "src/Main.elm",
            "module Main exposing (x)\nimport Maths\nimport Time\nx = Maths.one",
        ),
    ]);
    let output = project.run(&["check", "--verbose", "src/Main.elm"]);
    assert_has(&output.out, "these modules were not found: Maths, Time");
    assert_has(
        &output.err,
        "`Maths` was not found, so its code is not checked; did you mean `Math`?",
    );
    assert_has(&output.err, "the folder `lib`, which does not exist");
    assert_eq!(output.err.lines().count(), 2);
    assert_eq!(project.run(&["check", "src/Math.elm"]).err, "");
}

fn package(exposed: &str, dependencies: &str) -> String {
    format!(
        r#"{{ "type": "package", "exposed-modules": [{exposed}], "dependencies": {{ {dependencies} }} }}"#
    )
}

#[test]
fn versions_meet_all_constraints_at_once() {
    let home = home();
    home.write(
        "0.19.1/packages/ann/old/1.0.0/elm.json",
        package(r#""Old""#, r#""ann/base": "1.0.0 <= v < 1.3.0""#),
    );
    home.write("0.19.1/packages/ann/old/1.0.0/src/Old.elm", "");
    let wanted = r#""ann/grid": "1.0.0 <= v < 2.0.0", "ann/old": "1.0.0 <= v < 2.0.0""#;
    let project = Sandbox::with(&[
        ("elm.json", &package(r#""Main""#, wanted)),
        ("src/Main.elm", MAIN),
    ]);
    assert_eq!(outcome(&home, &project, "src/Main.elm"), "cell 12");
}

#[test]
fn packages_come_from_the_folder_of_the_compiler_that_the_project_names() {
    let home = home();
    home.write("0.19.2/packages/ann/grid/1.0.0/elm.json", GRID);
    home.write(
        "0.19.2/packages/ann/grid/1.0.0/src/Grid.elm",
        "module Grid exposing (..)\ncolumns = 7",
    );
    for (version, expected) in [("0.19.2", "cell 7"), ("0.19.1", "cell 12")] {
        let manifest = APPLICATION.replacen('{', &format!(r#"{{ "elm-version": "{version}","#), 1);
        let project = Sandbox::with(&[("app/elm.json", &manifest), ("app/src/Main.elm", MAIN)]);
        assert_eq!(outcome(&home, &project, "app/src/Main.elm"), expected);
    }
}

#[test]
fn a_package_that_cannot_be_read_gets_a_warning_with_the_cause() {
    let project = Sandbox::with(&[
        ("app/elm.json", APPLICATION),
        ("app/src/Main.elm", MAIN),
        ("shared/.keep", ""),
    ]);
    for (file, text, cause) in [
        (
            "src/Grid.elm",
            "module Grid exposing (..)\ncolumns = rows",
            "Grid.elm:2: cannot find the value `rows`",
        ),
        ("elm.json", "{", "`elm.json` is not valid"),
    ] {
        let home = home();
        home.write(format!("0.19.1/packages/ann/grid/1.0.0/{file}"), text);
        let mut command = confute(project.path(), ["check", "app"]);
        command.env("ELM_HOME", home.path());
        let output = finish(command, b"");
        assert_eq!(output.code, Some(0));
        assert_has(&output.err, cause);
    }
    assert_has(
        &project.run(&["check", "app"]).err,
        "`elm make` installs them: ann/grid",
    );
}

#[test]
fn only_the_exposed_modules_of_a_package_are_its_interface() {
    let inner = "module Inner exposing (..)\nwrap n = modBy n 1\ntype Size = Size Int\nfit (Size n) = wrap n";
    for (body, expected) in [
        ("f n = Inner.wrap (abs n + 1)", "proved"),
        ("f n = Inner.wrap n", "f 0"),
        ("f size = Inner.fit size", "unknown"),
    ] {
        let main = format!("module Main exposing (f)\nimport Inner\n{body}");
        let project = Sandbox::with(&[
            ("elm.json", &package(r#""Main""#, "")),
            ("src/Main.elm", &main),
            ("src/Inner.elm", inner),
        ]);
        assert_eq!(outcome(&home(), &project, "src/Main.elm"), expected);
        assert_eq!(outcome(&home(), &project, "src/Inner.elm"), "proved");
        project.write("elm.json", package(r#""Main", "Inner""#, ""));
        assert_eq!(outcome(&home(), &project, "src/Inner.elm"), "wrap 0");
    }
}

#[test]
fn an_internal_function_that_only_reads_an_invariant_is_checked_through_its_callers() {
    let inner = "module Inner exposing (Size(..), fit, shrink)\nfit (Size n) k = modBy (n * abs k) 1\n\
                 type Size = Size Int\n{-@ invariant Size : \\(Size n) -> n > 0 @-}\n\
                 shrink (Size n) = Size (n - 1)";
    for (body, expected) in [
        ("f k = Inner.fit (Inner.Size 1) (abs k + 1)", "proved"),
        ("f k = Inner.fit (Inner.Size 1) k", "f 0"),
    ] {
        let project = Sandbox::with(&[
            ("elm.json", &package(r#""Main""#, "")),
            (
                "src/Main.elm",
                &format!("module Main exposing (f)\nimport Inner\n{body}"),
            ),
            ("src/Inner.elm", inner),
        ]);
        assert_eq!(outcome(&home(), &project, "src/Main.elm"), expected);
        let files = project.check(&["src/Inner.elm"]);
        let status = |index: usize| files[0]["declarations"][index]["status"].clone();
        assert_eq!([status(0), status(1)], ["proved", "refuted"]);
    }
}

#[test]
fn names_resolve_as_the_compiler_resolves_them() {
    let module = |name: &str, ty: &str, value: &str| {
        format!(
            "module {name} exposing (Value, (|=))\ninfix left 5 (|=) = pick\ntype alias Value = {ty}\npick _ _ = {value}"
        )
    };
    let (numbers, texts) = (
        module("Numbers", "Int", "1"),
        module("Texts", "String", "\"\""),
    );
    for (main, code) in [
        (
            "import Numbers exposing (Value)\nimport Texts exposing (Value)\nx : Value\nx = \"\"",
            0,
        ),
        (
            "import Numbers exposing (..)\nimport Texts exposing (Value)\nx : Value\nx = \"\"",
            0,
        ),
        (
            "import Texts exposing (Value)\nimport Numbers exposing (Value)\nx : Value\nx = \"\"",
            2,
        ),
        (
            "import Texts exposing (Value)\nimport Numbers exposing (..)\nx : Value\nx = \"\"",
            2,
        ),
        (
            "import Numbers\nimport Texts exposing ((|=))\nx : String\nx = () |= ()",
            0,
        ),
        (
            "import Texts exposing ((|=))\ninfix left 5 (|=) = keep\nkeep = (|=)",
            0,
        ),
        (
            "effect module Main where { command = C } exposing (x)\ntype C m = C\nx = command C",
            0,
        ),
        ("import List exposing ((::))\nx = 1 :: []", 0),
        ("module Main exposing (x)\ntype C m = C\nx = command C", 2),
        ("{- @todo mail me @-}\n{- @todo: mail me @-}\nx = 1", 0),
        ("{- @x : { v : Int | v > 1 }@ -}\nx = 1", 1),
    ] {
        let project = Sandbox::with(&[
            ("Numbers.elm", &numbers),
            ("Texts.elm", &texts),
            ("Main.elm", main),
        ]);
        let output = project.run(&["check", "Main.elm"]);
        assert_eq!(output.code, Some(code), "{main}\n{}", output.out);
    }
}
