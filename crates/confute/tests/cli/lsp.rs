//! The language server, over its standard streams.

use crate::client::Client;
use crate::sandbox::{PROVED, REFUTED, Sandbox, UNKNOWN, assert_has, column};
use serde_json::{Value, json};

const URI: &str = "file:///nowhere/a%20b.cft";
/// No test would end if it waited for a check of `UNKNOWN`.
const ENDLESS: [&str; 1] = ["--timeout=100000"];

fn opened(text: &str) -> Client {
    let mut client = Client::start(&[], json!({}));
    client.open(URI, text);
    client
}

fn start(of: &Value) -> (u64, u64) {
    let start = &of["range"]["start"];
    (
        start["line"].as_u64().unwrap(),
        start["character"].as_u64().unwrap(),
    )
}

fn lenses(client: &mut Client) -> Vec<String> {
    let lenses = client.query("codeLens", URI, (0, 0));
    lenses
        .as_array()
        .unwrap()
        .iter()
        .map(|lens| lens["command"]["title"].as_str().unwrap().to_owned())
        .collect()
}

#[test]
fn a_refutation_has_its_counterexample_and_its_promise() {
    let mut client =
        opened("let pos = { n : int | n > 0 }\nlet double (n : int) : pos =\n  n + n\n");
    let [diagnostic] = &client.diagnostics(URI)[..] else {
        panic!()
    };
    assert_has(
        diagnostic["message"].as_str().unwrap(),
        "counterexample: double 0",
    );
    assert_eq!(
        (start(diagnostic), &diagnostic["severity"]),
        ((2, 2), &json!(1))
    );
    let promise = &diagnostic["relatedInformation"][1];
    assert_eq!(
        (start(&promise["location"]), &promise["location"]["uri"]),
        ((1, 23), &json!(URI))
    );
    assert_eq!(lenses(&mut client), ["refuted: double 0"]);
    client.stop();
}

#[test]
fn columns_count_utf16_units_with_any_line_break() {
    for line_break in ["\n", "\r\n", "\r"] {
        let mut client = opened(&format!(
            "let k = 1{line_break}let f (n : int) : int = let s = \"é🦀\" in k / n"
        ));
        assert_eq!(start(&client.diagnostics(URI)[0]), (1, 41));
        assert_eq!(start(&client.query("definition", URI, (1, 41))), (0, 4));
        let range = json!({ "start": { "line": 1, "character": 43 }, "end": { "line": 1, "character": 44 } });
        client.edit(URI, json!({ "range": range, "text": "+" }));
        assert_eq!(client.diagnostics(URI), [] as [Value; 0]);
    }
}

#[test]
fn each_file_kind_is_served() {
    let mut client = Client::start(&[], json!({}));
    let elm = "module Share exposing (share)\n\nshare : Int -> Int\nshare n =\n    modBy n 10\n";
    for (name, text) in [
        ("a.cft", REFUTED),
        ("a.bjy", REFUTED),
        ("a.caprice", REFUTED),
        ("Share.elm", elm),
    ] {
        let uri = format!("file:///nowhere/{name}");
        client.open(&uri, text);
        assert_has(
            client.diagnostics(&uri)[0]["message"].as_str().unwrap(),
            "share 0",
        );
        assert_eq!(
            client.query("documentSymbol", &uri, (0, 0))[0]["name"],
            "share"
        );
    }
}

#[test]
fn every_prefix_of_a_program_is_answered() {
    let program = "let pos = { n : int | n > 0 } (* é *)\nlet rec f (xs : list pos) : pos =\n  \
                   match xs with | [] -> 1 | x :: rest -> x + f rest end\nlet M = struct let s = \"🦀\" end";
    let mut client = opened("");
    for (end, _) in program.char_indices() {
        client.change(URI, &program[..end]);
        for diagnostic in client.diagnostics(URI) {
            assert!(
                !diagnostic["message"].as_str().unwrap().contains("internal"),
                "{diagnostic}"
            );
        }
        for method in ["hover", "definition", "documentSymbol"] {
            client.query(method, URI, (2, 43));
        }
    }
    client.change(URI, "let a = 1\nlet b = (a +\nlet c = a");
    assert_eq!(column(&client.diagnostics(URI), "code"), ["invalid"]);
    assert_eq!(client.query("documentSymbol", URI, (0, 0))[0]["name"], "a");
    client.change(URI, program);
    assert_eq!(lenses(&mut client), ["proved"]);
    client.stop();
}

#[test]
fn a_long_check_delays_nothing_and_an_edit_cancels_it() {
    let mut client = Client::start(
        &ENDLESS,
        json!({ "workspace": { "codeLens": { "refreshSupport": true } } }),
    );
    client.open(URI, &format!("{UNKNOWN}{REFUTED}"));
    assert_eq!(column(&client.diagnostics(URI), "code"), ["refuted"]);
    assert_eq!(lenses(&mut client), ["checking", "refuted: share 0"]);
    assert!(client.query("hover", URI, (1, 5)).is_object());
    client.change(URI, PROVED);
    assert_eq!(client.diagnostics(URI), [] as [Value; 0]);
    assert_eq!(lenses(&mut client), ["proved"]);
    client.change(URI, UNKNOWN);
    client.diagnostics(URI);
    client.stop();
}

#[test]
fn a_request_that_waits_for_a_check_can_be_cancelled() {
    let mut client = Client::start(&ENDLESS, json!({}));
    client.open(URI, UNKNOWN);
    let id = client.ask(
        "textDocument/codeLens",
        json!({ "textDocument": { "uri": URI } }),
    );
    client.notify("$/cancelRequest", json!({ "id": id }));
    assert_eq!(client.response(id)["error"]["code"], -32800);
}

/// The first diagnostics after an edit come from a glance, which never says `unknown` by itself.
#[test]
fn an_edit_rechecks_only_what_it_can_affect() {
    let mut client = Client::start(&[], json!({}));
    client.open(URI, UNKNOWN);
    assert_eq!(lenses(&mut client), ["unknown"]);
    client.change(URI, &format!("(* moved *)\n{REFUTED}{UNKNOWN}"));
    let diagnostics = client.diagnostics(URI);
    assert_eq!(column(&diagnostics, "code"), ["refuted", "unknown"]);
    assert_eq!(start(&diagnostics[1]), (3, 4));
    client.change(URI, &UNKNOWN.replacen("n <> 1", "n > 1", 1));
    assert_eq!(client.diagnostics(URI), [] as [Value; 0]);
}

#[test]
fn no_verdict_outlives_its_reason() {
    let user = "let f (n : int | n > 0) : int = 10 / (n - k)";
    let mut client = opened("");
    for (before, lens) in [
        ("let k = 0", "proved"),
        ("let k = 1", "refuted: f 1"),
        ("let other = `A 1\nlet k = 1", "refuted: f 1"),
        ("let k = 1\nlet k = 0", "proved"),
        ("let j = 2\nlet k = j", "refuted: f 2"),
        ("let j = -2\nlet k = j", "proved"),
        ("let k = input\nlet _ = assume (k < 0)", "proved"),
        ("let k = input\nlet _ = assume (k == 3)", "refuted: f 3"),
    ] {
        client.change(URI, &format!("{before}\n{user}"));
        assert_eq!(lenses(&mut client), [lens], "{before}");
    }
}

#[test]
fn an_unsaved_import_is_seen_by_its_importer() {
    let sandbox = Sandbox::with(&[("lib.cft", "let k = 1\n")]);
    let [main, lib] =
        ["main.cft", "lib.cft"].map(|name| format!("file://{}/{name}", sandbox.path().display()));
    let mut client = Client::start(&[], json!({}));
    client.open(
        &main,
        "let Lib = import \"lib.cft\"\nlet half : int = 10 / Lib.k\n",
    );
    assert_eq!(client.diagnostics(&main), [] as [Value; 0]);
    assert_eq!(client.query("definition", &main, (1, 26))["uri"], lib);
    client.open(&lib, "let k = 0\n");
    assert_eq!(column(&client.diagnostics(&main), "code"), ["refuted"]);
    client.change(&lib, "let k =");
    assert_has(
        client.diagnostics(&main)[0]["message"].as_str().unwrap(),
        "lib.cft:1",
    );
    client.notify(
        "textDocument/didClose",
        json!({ "textDocument": { "uri": lib } }),
    );
    assert_eq!(client.diagnostics(&main), [] as [Value; 0]);
}

#[test]
fn hover_gives_the_declared_type_and_the_verdict() {
    let mut client =
        opened("let inc (n : int | n > 0) : int = n + 1\nlet s = \"```\"\nlet two = inc 1\n");
    client.diagnostics(URI);
    let mut hover = |at| client.query("hover", URI, at)["contents"]["value"].take();
    assert_eq!(
        hover((2, 11)),
        "```confute\ninc (n : int | n > 0) : int\n```\n\n**proved**"
    );
    assert_eq!(hover((0, 34)), "```confute\n(n : int | n > 0)\n```");
    assert_has(hover((1, 4)).as_str().unwrap(), "````confute\n");
    assert_eq!(hover((99, 99)), Value::Null);
}

#[test]
fn an_editor_without_lenses_gets_hints() {
    let mut client = Client::start(&[], json!({ "textDocument": { "inlayHint": {} } }));
    assert!(
        client.capabilities["inlayHintProvider"].is_object()
            && client.capabilities["codeLensProvider"].is_null()
    );
    client.open(URI, PROVED);
    let hint = json!({ "position": { "line": 0, "character": 17 }, "label": "proved", "paddingLeft": true });
    assert_eq!(client.query("inlayHint", URI, (5, 0)), json!([hint]));
}

#[test]
fn bad_messages_do_not_end_the_server() {
    let mut client = opened(PROVED);
    client.send("{ not json");
    client.notify("textDocument/didChange", json!({ "textDocument": 3 }));
    assert_eq!(
        client.request("no/such", Value::Null)["error"]["code"],
        -32601
    );
    assert_eq!(
        client.query("hover", "file:///closed.cft", (0, 0)),
        Value::Null
    );
    assert_eq!(lenses(&mut client), ["proved"]);
    client.stop();
}
