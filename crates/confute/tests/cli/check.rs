//! `confute check`: its flags, its exit codes, folders and imports.

use crate::sandbox::{
    PROVED, REFUTED, Sandbox, UNKNOWN, assert_has, column, repository, statuses, timeless,
};
use serde_json::json;

#[test]
fn exit_codes() {
    let files = [
        ("proved.cft", PROVED),
        ("refuted.cft", REFUTED),
        ("unknown.cft", UNKNOWN),
        ("bad.cft", "let ="),
    ];
    let sandbox = Sandbox::with(&files);
    for (arguments, code) in [
        ("proved.cft --require-proof", 0),
        ("unknown.cft", 0),
        ("refuted.cft proved.cft", 1),
        ("refuted.cft unknown.cft --require-proof", 1),
        ("bad.cft refuted.cft", 2),
        ("missing.cft", 2),
        ("proved.cft --only nothing", 2),
        ("proved.cft --jobs 0", 2),
        ("proved.cft --format xml", 2),
        ("- --watch", 2),
        ("unknown.cft proved.cft --require-proof", 3),
    ] {
        let arguments: Vec<&str> = ["check"].into_iter().chain(arguments.split(' ')).collect();
        assert_eq!(sandbox.run(&arguments).code, Some(code), "{arguments:?}");
    }
    for (seconds, code) in [("0", 2), ("-1", 2), ("NaN", 2), ("soon", 2), ("1e300", 0)] {
        assert_eq!(
            sandbox
                .run(&["check", "proved.cft", &format!("--timeout={seconds}")])
                .code,
            Some(code)
        );
    }
}

#[test]
fn the_json_report() {
    let sandbox = Sandbox::with(&[("a.cft", &format!("let k = 1\n  {REFUTED}"))]);
    let output = sandbox.run(&["check", "--format", "json", "a.cft"]);
    assert_eq!(
        (&output.json()["version"], &output.json()["solver"]),
        (&json!(1), &json!("builtin"))
    );
    let file = &output.files()[0];
    assert_eq!(
        (&file["path"], &file["status"], &file["errors"]),
        (&json!("a.cft"), &json!("refuted"), &json!([]))
    );
    assert_eq!(file["declarations"][0]["annotated"], false);
    let share = json!({
        "name": "share", "line": 2, "column": 3, "annotated": true, "status": "refuted",
        "message": "`share` can divide by zero",
        "counterexample": { "call": "share 0", "inputs": [], "notes": [] }, "notes": [],
        "kind": "division-by-zero", "level": "deny", "allowed_because": null,
        "nothing_to_check": false, "termination": "ends", "assumes": [],
    });
    assert_eq!(file["declarations"][1], share);
}

#[test]
fn inputs_are_json_numbers_of_any_size() {
    let sandbox = Sandbox::with(&[(
        "a.cft",
        "let a = assert (input <> -123456789012345678901234567890)",
    )]);
    assert_has(
        &sandbox.run(&["check", "--format=json"]).out,
        r#""inputs":[-123456789012345678901234567890]"#,
    );
}

#[test]
fn a_call_is_given_only_if_it_shows_the_failure() {
    let shadowed = format!(
        "{REFUTED}let share (n : int) : int = n\nlet _ : int -> int = fun n -> 1 / (n - 7)"
    );
    let file = &Sandbox::with(&[("a.cft", &shadowed)]).check(&[])[0];
    for (index, value) in [(0, "share 0"), (2, "7")] {
        let counterexample = &file["declarations"][index]["counterexample"];
        assert!(counterexample["call"].is_null());
        assert_has(&counterexample["notes"].to_string(), value);
    }
}

#[test]
fn a_bad_file_does_not_stop_the_others() {
    let sandbox = Sandbox::with(&[("a.cft", "let a = 1\nlet b = (2"), ("b.cft", REFUTED)]);
    let files = sandbox.check(&["a.cft", "missing.cft", "b.cft"]);
    assert_eq!(column(&files, "status"), ["error", "error", "refuted"]);
    assert_eq!(files[0]["errors"][0]["line"], 2);
    assert_eq!(
        files[1]["errors"][0]["message"],
        "cannot read missing.cft: there is no such file"
    );
}

#[test]
fn a_folder_is_walked_in_order_and_honours_gitignore() {
    let names = [
        "z.cft",
        "a/b.bjy",
        "c.caprice",
        "built/x.cft",
        "node_modules/x.cft",
        ".hidden/x.cft",
        "notes.txt",
    ];
    let sandbox = Sandbox::with(&names.map(|name| (name, PROVED)));
    sandbox.write(".gitignore", "built/\n");
    assert_eq!(
        column(&sandbox.check(&[]), "path"),
        ["a/b.bjy", "c.caprice", "z.cft"]
    );
    assert_eq!(
        column(&sandbox.check(&["built/x.cft", "a", "./a/b.bjy"]), "path"),
        ["built/x.cft", "a/b.bjy"]
    );
    assert_has(
        &sandbox.run(&["check"]).out,
        "3 files: 3 proved, 0 refuted, 0 unknown",
    );
    assert_has(&Sandbox::with(&[]).run(&["check"]).err, "found no");
}

#[test]
fn standard_input_can_have_a_file_kind() {
    let (sandbox, program) = (Sandbox::with(&[]), "let a = if true then 1 else unbound");
    let output = sandbox.pipe(&["check", "-"], program);
    assert_eq!(output.code, Some(2));
    assert_has(&output.out, "<stdin>:1:29");
    assert_eq!(
        sandbox
            .pipe(&["check", "-", "--stdin-filename", "a.bjy"], program)
            .code,
        Some(0)
    );
    assert!(
        !sandbox
            .pipe(&["check", "-"], REFUTED)
            .out
            .contains("try it")
    );
}

#[test]
fn only_checks_the_named_declarations() {
    let sandbox = Sandbox::with(&[("a.cft", &format!("{UNKNOWN}{REFUTED}{PROVED}"))]);
    assert_eq!(
        statuses(&sandbox.check(&["--only", "one", "--timeout=100000"])[0]),
        ["proved"]
    );
    assert_eq!(
        statuses(&sandbox.check(&["--only", "one", "--only", "share"])[0]),
        ["refuted", "proved"]
    );
}

#[test]
fn fail_fast_leaves_the_rest_unknown() {
    let sandbox = Sandbox::with(&[
        ("a.cft", &format!("{UNKNOWN}{REFUTED}")),
        ("b.cft", UNKNOWN),
        ("c.cft", REFUTED),
    ]);
    for jobs in ["--jobs=1", "--jobs=3"] {
        let files = sandbox.check(&["--fail-fast", "--timeout=100000", jobs]);
        assert_eq!(column(&files, "status"), ["refuted", "unknown", "unknown"]);
        assert_eq!(statuses(&files[0])[1..], ["unknown", "refuted"]);
    }
}

#[test]
fn the_report_is_the_same_on_every_run_and_for_any_jobs() {
    let sandbox = Sandbox::with(&[
        (
            "lib.cft",
            "let size (n : int) : { m : int | m > 0 } = if n > 0 then n else 1\nlet weak (n : int) : bool = n",
        ),
        (
            "a.cft",
            "let L = import \"lib.cft\"\nlet f (n : int) : int = 1 / L.size n",
        ),
        (
            "z.cft",
            "let L = import \"./lib.cft\"\nlet g (n : int) : int = 1 / (L.size n - 2)",
        ),
        ("unknown.cft", UNKNOWN),
    ]);
    sandbox.write(
        "core.cft",
        std::fs::read(repository().join("crates/confute/tests/programs/core.cft")).unwrap(),
    );
    let report = |jobs| timeless(&sandbox.run(&["check", "--verbose", jobs]).out);
    let first = report("--jobs=1");
    assert_has(&first, "5 files: ");
    for jobs in ["--jobs=2", "--jobs=2", "--jobs=7"] {
        assert_eq!(report(jobs), first);
    }
    assert_eq!(
        sandbox.check(&["core.cft", "--jobs=1"]),
        sandbox.check(&["core.cft", "--jobs=2"])
    );
}

#[test]
fn imports_are_relative_to_the_importer() {
    let sandbox = Sandbox::with(&[
        (
            "app/main.cft",
            "let A = import \"../lib/a.cft\"\nlet six : 6 = A.double 3",
        ),
        (
            "lib/a.cft",
            "let B = import \"b.cft\"\nlet double (n : int) : { m : int | m == 2 * n } = B.two * n",
        ),
        ("lib/b.cft", "let two = 2"),
    ]);
    assert_eq!(
        column(&sandbox.check(&["app/main.cft"]), "status"),
        ["proved"]
    );
    assert_eq!(column(&sandbox.check(&[]), "status"), ["proved"; 3]);
    assert_eq!(
        sandbox
            .run(&[
                "run",
                "app/main.cft",
                "--eval",
                "(import \"../lib/b.cft\").two + six"
            ])
            .out,
        "8\n"
    );
}

#[test]
fn a_refuted_import_proves_nothing() {
    let sandbox = Sandbox::with(&[
        ("lib.cft", "let size (n : int) : { m : int | m > 0 } = n"),
        (
            "main.cft",
            "let L = import \"lib.cft\"\nlet f (n : int) : int = 1 / L.size n",
        ),
    ]);
    assert_ne!(sandbox.check(&["main.cft"])[0]["status"], "proved");
    let files = sandbox.check(&[]);
    assert_eq!(files[0]["status"], "refuted");
    assert_ne!(files[1]["status"], "proved");
}

#[test]
fn a_shared_verdict_is_reused_only_where_it_holds() {
    let give = "let give (k : type -> int) : int = k { x : int | 1 / x > 0 }";
    let enter = "let enter (t : type) : int = if 0 is t then 1 else 0";
    let twins = "let f x = x\nlet g = f";
    for (lib, main) in [
        (
            give.to_owned(),
            format!("{enter}\nlet last : int = L.give enter"),
        ),
        (
            format!("{give}\nlet on (k : type -> int) : int = give k"),
            format!("{enter}\nlet last : int = L.on enter"),
        ),
        (
            format!("{twins}\nlet last : true = g == f"),
            format!("{twins}\nlet f x = x\nlet last : true = g == f"),
        ),
    ] {
        let sandbox = Sandbox::with(&[
            ("lib.cft", &lib),
            ("main.cft", &format!("let L = import \"lib.cft\"\n{main}")),
        ]);
        assert_eq!(
            column(&sandbox.check(&[]), "status"),
            ["proved", "refuted"],
            "{main}"
        );
    }
}

#[test]
fn an_importer_has_the_assumptions_of_what_it_uses() {
    let lib = "let n = input\nlet _ = assume (n > 0)\nlet pos (u : unit) : { v : int | v > 0 } = n";
    let main = "let L = import \"lib.cft\"\nlet share : int = 1 / L.pos ()\nlet off : int = 1 / (L.pos () - 1)";
    let sandbox = Sandbox::with(&[("lib.cft", lib), ("main.cft", main)]);
    let files = sandbox.check(&["main.cft"]);
    assert_eq!(
        column(files[0]["declarations"].as_array().unwrap(), "status"),
        ["proved", "proved", "refuted"]
    );
    let output = sandbox.run(&["run", "main.cft", "--eval=share", "--input=0"]);
    assert_eq!(output.code, Some(0), "{output:?}");
    assert_eq!(
        sandbox
            .run(&["run", "main.cft", "--eval=off", "--input=1"])
            .code,
        Some(1)
    );
}

#[test]
fn an_error_in_an_import_is_shown_once_where_it_is() {
    let import = "let L = import \"lib.cft\"";
    let sandbox = Sandbox::with(&[
        ("a.cft", import),
        ("b.cft", import),
        ("lib.cft", "\n\nlet x = ("),
    ]);
    let error = &sandbox.check(&["a.cft"])[0]["errors"][0];
    assert_eq!(
        (&error["path"], &error["line"]),
        (&json!("lib.cft"), &json!(3))
    );
    assert_eq!(
        sandbox.run(&["check"]).out.matches("--> lib.cft:3").count(),
        1
    );
}

#[test]
fn cycles_and_missing_imports_are_errors() {
    let sandbox = Sandbox::with(&[
        ("a.cft", "let B = import \"b.cft\""),
        ("b.cft", "let A = import \"./a.cft\""),
        ("c.cft", "let D = import \"d.cft\""),
    ]);
    let files = sandbox.check(&["--jobs=3"]);
    for (file, part) in files.iter().zip(["cycle", "cycle", "no such file"]) {
        assert_has(&file["errors"].to_string(), part);
    }
}

#[test]
fn sarif_has_the_place_and_the_counterexample() {
    let sandbox = Sandbox::with(&[("a b.cft", REFUTED)]);
    let output = sandbox.run(&["check", "--format", "sarif"]);
    let result = &output.json()["runs"][0]["results"][0];
    assert_eq!(
        (output.code, &result["ruleId"], &result["level"]),
        (Some(1), &json!("refuted"), &json!("error"))
    );
    assert_has(
        result["message"]["text"].as_str().unwrap(),
        "counterexample: share 0",
    );
    let region = json!({ "startLine": 1, "startColumn": 29, "endLine": 1, "endColumn": 35 });
    let location = json!({ "artifactLocation": { "uri": "a%20b.cft" }, "region": region });
    assert_eq!(result["locations"][0]["physicalLocation"], location);
}

#[test]
fn help_has_examples_and_each_shell_has_completions() {
    let sandbox = Sandbox::with(&[]);
    for arguments in [&["--help"][..], &["check", "--help"], &["run", "--help"]] {
        assert_has(&sandbox.run(arguments).out, "Examples:\n  confute ");
    }
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert_has(&sandbox.run(&["completions", shell]).out, "require-proof");
    }
}
