//! `confute infer`, and `?` holes in checks and in the editor.
//!
//! Each program in `tests/infer` has its output beside it. `CONFUTE_BLESS=1` rewrites those that
//! differ.

use crate::client::Client;
use crate::marks::assert_no_complaints;
use crate::sandbox::{
    Sandbox, assert_has, column, confute, files_under, finish, repository, statuses,
};
use serde_json::{Value, json};
use std::path::{Path, PathBuf};

fn programs() -> Vec<PathBuf> {
    files_under(
        &repository().join("crates/confute/tests/infer"),
        &["cft", "bjy", "caprice", "elm"],
    )
}

fn name_of(path: &Path) -> &str {
    path.file_name().unwrap().to_str().unwrap()
}

#[test]
fn signatures_read_as_before() {
    assert_no_complaints(programs(), |path| {
        let output = finish(
            confute(path.parent().unwrap(), ["infer", name_of(path)]),
            b"",
        );
        let (real, recorded) = (output.out + &output.err, path.with_added_extension("txt"));
        if std::env::var_os("CONFUTE_BLESS").is_some() {
            std::fs::write(&recorded, &real).unwrap();
        }
        let is_same = std::fs::read_to_string(recorded).is_ok_and(|recorded| recorded == real);
        Vec::from_iter((!is_same).then(|| format!("the output is now:\n{real}")))
    });
}

fn is_alias(source: &str) -> bool {
    source.split(' ').nth(2) == Some("=")
}

/// The program with a signature pasted in, as a user would paste it.
fn pasted(text: &str, signature: &Value) -> String {
    let (line, source) = (
        signature["line"].as_u64().unwrap() as usize,
        signature["source"].as_str().unwrap(),
    );
    let start: usize = text
        .split_inclusive('\n')
        .take(line - 1)
        .map(str::len)
        .sum();
    let (before, rest) = text.split_at(start);
    match source.split(' ').next().unwrap() {
        "{-@" if rest.starts_with("{-@") => {
            format!("{before}{source}{}", rest.split_once("@-}").unwrap().1)
        }
        "{-@" => format!("{text}\n{source}\n"),
        "(*" => {
            let predicate = source.rsplit_once(" | ").unwrap().1.trim_end_matches('}');
            format!("{before}{}", rest.replacen('?', predicate, 1))
        }
        _ if is_alias(source) => format!("{before}{source}\n{}", rest.split_once('\n').unwrap().1),
        _ => {
            let header = if rest.starts_with("and") {
                source.replacen("let rec", "and", 1)
            } else {
                source.to_owned()
            };
            let end = rest
                .find(" = ")
                .into_iter()
                .chain(rest.find(" =\n"))
                .min()
                .unwrap();
            format!("{before}{header}{}", &rest[end..])
        }
    }
}

#[test]
fn each_signature_is_proved_when_it_is_fed_back() {
    let mut paths = programs();
    paths.push(repository().join("crates/confute/tests/programs/inference.cft"));
    assert_no_complaints(paths, |path| {
        let (file, text) = (name_of(path), std::fs::read_to_string(path).unwrap());
        let sandbox = Sandbox::with(&[(file, &text)]);
        let signatures = sandbox.run(&["infer", "--format=json", file]).json()["signatures"].take();
        let mut complaints = Vec::new();
        for signature in Some(signatures.as_array().unwrap())
            .filter(|all| !all.is_empty())
            .unwrap()
        {
            let [name, ty, source] =
                ["name", "type", "source"].map(|field| signature[field].as_str().unwrap());
            let mut claims = vec![(name, pasted(&text, signature))];
            if source.starts_with("let") && !is_alias(source) {
                claims.push((
                    "claim",
                    format!("{}\nlet claim : {ty} = {name}", claims[0].1),
                ));
            }
            for (name, program) in claims {
                sandbox.write(file, program);
                let report = &sandbox.check(&[file, "--only", name])[0];
                if report["status"] != "proved" || statuses(report).is_empty() {
                    complaints.push(format!("{source}: {report}"));
                }
            }
        }
        complaints
    });
}

#[test]
fn the_output_does_not_depend_on_the_threads() {
    let folder = repository().join("crates/confute/tests/infer");
    let [one, four] = ["-j1", "-j4"]
        .map(|jobs| finish(confute(&folder, ["infer", "numbers.cft", jobs]), b"").out);
    assert_has(&one, "let max");
    assert_eq!(one, four);
}

#[test]
fn json_lists_what_has_a_type_and_what_has_none() {
    let program = "let one = 1\nlet inc n = n + 1\nlet bad n = (n + 1) / 0\nlet dec n = n - 1";
    let output = Sandbox::with(&[]).pipe(
        &["infer", "-", "--format=json", "--only=inc", "--only=bad"],
        program,
    );
    let result = "{ v : int | v == n + 1 }";
    let (ty, source) = (
        format!("(n : int) -> {result}"),
        format!("let inc (n : int) : {result}"),
    );
    assert_eq!(
        (output.code, &output.json()["version"]),
        (Some(0), &json!(1))
    );
    assert_eq!(
        output.json()["signatures"],
        json!([{ "name": "inc", "line": 2, "type": ty, "source": source }])
    );
    assert_eq!(
        column(output.json()["untyped"].as_array().unwrap(), "name"),
        ["bad"]
    );
}

#[test]
fn a_file_with_an_error_gets_no_signatures() {
    let sandbox = Sandbox::with(&[("a.cft", "let f x = y")]);
    for (file, complaint) in [
        ("a.cft", "`y` is not defined"),
        ("b.cft", "cannot read b.cft"),
    ] {
        let output = sandbox.run(&["infer", file]);
        assert_eq!((output.code, &*output.out), (Some(2), ""));
        assert_has(&output.err, complaint);
    }
}

#[test]
fn reports_point_into_the_text_as_it_is_written() {
    let program =
        "let inc (n : int) : { v : int | ? } = n + 1 let bad (n : int) : int = 1 / inc n\n";
    let sandbox = Sandbox::with(&[("a.cft", program)]);
    let bad = &sandbox.check(&["a.cft"])[0]["declarations"][1];
    assert_eq!(
        (&bad["column"], &bad["counterexample"]["call"]),
        (&json!(45), &json!("bad (-1)"))
    );
    let report = sandbox.run(&["check", "a.cft"]).out;
    assert_has(&report, "a.cft:1:71");
    assert_has(&report, program);
}

#[test]
fn the_holes_of_an_import_are_solved_too() {
    let library = "let share (total : int) (count : int | ?) : int = total / count";
    let user = "let L = import \"library.cft\"\nlet good (n : int) : int = L.share n 2\nlet bad (n : int) : int = L.share 2 n";
    let sandbox = Sandbox::with(&[("library.cft", library), ("user.cft", user)]);
    for paths in [&["user.cft"][..], &["library.cft", "user.cft"]] {
        assert_eq!(
            statuses(sandbox.check(paths).last().unwrap()),
            ["proved", "proved", "refuted"]
        );
    }
    assert_has(
        &sandbox.run(&["infer", "user.cft"]).out,
        "no unannotated function or hole",
    );
}

#[test]
fn odd_functions_do_no_harm() {
    let parameters: String = (0..900).map(|index| format!(" a{index}")).collect();
    let doubling: String = (0..40)
        .map(|index| format!("let d{} x = d{index} (d{index} x)\n", index + 1))
        .collect();
    for program in [
        "let selfish f = f f".to_owned(),
        "let rec forever n = forever (n + 1)".to_owned(),
        "let rec hungry x = hungry".to_owned(),
        "let rec huge n = if n <= 0 then 2 else let m = huge (n - 1) in m * m".to_owned(),
        "let f (`A x) _ () = x let v v1 = (v1, v1) let List = 1 let g xs = 1 :: xs".to_owned(),
        "let t = { x : int | ? } let f (x : t) : t = x let u = { _ : top | ? } let a : u = f"
            .to_owned(),
        format!("let wide{parameters} = a0 + a899"),
        format!("let d0 x = (x, x)\n{doubling}"),
    ] {
        let output = Sandbox::with(&[]).pipe(&["infer", "-", "--timeout=0.05"], &program);
        assert_eq!((output.code, &*output.err), (Some(0), ""), "{program}");
    }
}

#[test]
fn the_editor_shows_and_inserts_signatures() {
    let mut client = Client::start(&[], json!({}));
    let elm = "module Inc exposing (inc)\ninc n =\n    n + 1\n";
    for (name, text, column, (start, end), inserted) in [
        (
            "a.cft",
            "let k = 1\nlet inc n = n + 1",
            4,
            (4, 9),
            "inc (n : int) : { v : int | v == n + 1 }",
        ),
        (
            "b.cft",
            "let k = 1\nlet inc (n : int) : { v : int | ? } = n + 1",
            4,
            (32, 33),
            "v == n + 1",
        ),
        (
            "Inc.elm",
            elm,
            0,
            (0, 0),
            "{-@ inc : n : Int -> { v : Int | v == n + 1 } @-}\n",
        ),
    ] {
        let (uri, at) = (
            format!("file:///nowhere/{name}"),
            |character: u32| json!({ "line": 1, "character": character }),
        );
        client.open(&uri, text);
        assert_has(
            client.query("hover", &uri, (1, column))["contents"]["value"]
                .as_str()
                .unwrap(),
            "v == n + 1",
        );
        let params = json!({ "textDocument": { "uri": uri }, "range": { "start": at(column), "end": at(column) } });
        let edits =
            client.request("textDocument/codeAction", params)["result"][0]["edit"]["changes"][&uri]
                .take();
        assert_eq!(
            edits,
            json!([{ "range": { "start": at(start), "end": at(end) }, "newText": inserted }])
        );
        assert_eq!(client.query("codeAction", &uri, (0, 0)), json!([]));
    }
    client.stop();
}

#[test]
fn an_edit_cancels_inference() {
    let (mut client, uri) = (
        Client::start(&["--timeout=100000"], json!({})),
        "file:///nowhere/a.cft",
    );
    let hard = "let no_cycle n = if n > 4 then assert (not (returns n (if n % 2 == 0 then n / 2 else 3 * n + 1))) else ()";
    client.open(
        uri,
        &format!(
            "{}\n{hard}",
            crate::sandbox::UNKNOWN.lines().next().unwrap()
        ),
    );
    let position = json!({ "line": 1, "character": 4 });
    let hover = client.ask(
        "textDocument/hover",
        json!({ "textDocument": { "uri": uri }, "position": position }),
    );
    assert_eq!(
        client.query("documentSymbol", uri, (0, 0))[1]["name"],
        "no_cycle"
    );
    client.change(uri, "");
    assert_eq!(client.response(hover)["error"]["code"], -32801);
    client.stop();
}

const COUNTER: &str = "let counter = { n : int | ? }
let start : counter = 1
let tick (c : counter) : counter = c + 1
let average (total : int) (c : counter) : int = total / c
";

#[test]
fn no_signature_rests_on_a_filling_that_a_run_would_not_see() {
    let user = "let L = import \"lib.cft\"\nlet invert n = if n + 0 is L.counter then 1 / n else 0";
    let sandbox = Sandbox::with(&[("lib.cft", COUNTER), ("user.cft", user)]);
    assert_has(
        &sandbox.run(&["infer", "user.cft"]).out,
        "(n : int | n <> 0)",
    );
}

#[test]
fn verdicts_on_a_library_do_not_carry_its_fillings_to_an_importer() {
    let user = "let L = import \"lib.cft\"\nlet mean (c : L.counter) : int = L.average 1 c";
    let files =
        Sandbox::with(&[("lib.cft", COUNTER), ("user.cft", user)]).check(&["lib.cft", "user.cft"]);
    assert_eq!(files[0]["status"], "proved");
    assert_eq!(statuses(&files[1]), ["proved", "unknown"]);
}

#[test]
fn the_repl_sees_a_tested_hole_as_true() {
    let entries = ":load lib.cft
let invert (n : int) : int = if n is counter then 1 / n else 0
let mean (n : int) : int = average n start
:sub counter, { n : int | n > 0 }
";
    let output = Sandbox::with(&[("lib.cft", COUNTER)]).pipe(&["repl"], entries);
    for expected in [
        "invert: refuted",
        "mean: proved",
        "no: 0 is in the first type",
    ] {
        assert_has(&output.out, expected);
    }
}

#[test]
fn a_hole_is_not_filled_with_a_call_that_may_not_return() {
    for (rare_case, is_used) in [("true", true), ("(let _ = assume false in true)", false)] {
        let program = format!(
            "let rec sorted xs = match xs with
  | a :: b :: rest -> (a <> 5000 || {rare_case}) && a <= b && sorted (b :: rest)
  | _ -> true end
let pair (a : int) (b : int) : {{ v : list int | ? }} = if a <= b then [a; b] else [b; a]"
        );
        let output = Sandbox::with(&[]).pipe(&["infer", "-", "--only=pair"], &program);
        assert_eq!(output.out.contains("sorted v"), is_used, "{}", output.out);
    }
}
