//! Files as people save them, and files past the limits.

use crate::sandbox::{PROVED, REFUTED, Sandbox, assert_has, column, statuses};

const NATIVE: &str = "(* café *)\nlet word : \"é\" = \"é\"\nlet share (n : int) : int =\n    10 / n\n";
const ELM: &str =
    "module A exposing (share)\n\n-- café\nshare : Int -> Int\nshare n =\n    modBy (n + String.length \"é\") 10\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_way_of_saving_gives_the_same_report() {
    for (name, text) in [("a.cft", NATIVE), ("A.elm", ELM)] {
        let sandbox = Sandbox::with(&[(name, text)]);
        let expected = sandbox.check(&[name]);
        assert_eq!(expected[0]["status"], "refuted");
        let (marked, crlf) = (format!("\u{FEFF}{text}"), text.replace('\n', "\r\n"));
        for (way, bytes) in [
            ("a byte-order mark", marked.clone().into_bytes()),
            ("CRLF", crlf.clone().into_bytes()),
            ("CR", text.replace('\n', "\r").into_bytes()),
            ("no final newline", text.trim_end().into()),
            ("UTF-16LE", utf16(&format!("\u{FEFF}{crlf}"), u16::to_le_bytes)),
            ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
            ("UTF-16LE with no mark", utf16(text, u16::to_le_bytes)),
            ("Latin-1", text.chars().map(|character| character as u8).collect()),
            ("tabs", text.replace("    ", "\t").into_bytes()),
        ] {
            sandbox.write(name, bytes);
            assert_eq!(sandbox.check(&[name]), expected, "{name} with {way}");
        }
    }
}

#[test]
fn an_empty_file_is_proved() {
    let files = Sandbox::with(&[("a.cft", ""), ("b.cft", "\u{FEFF}"), ("c.cft", "(* *)")]).check(&[]);
    assert_eq!(column(&files, "status"), ["proved"; 3]);
}

#[test]
fn pasted_characters_are_named() {
    for (pasted, name) in [("“a”", "quot"), ("1 +\u{A0}1", "space")] {
        let elm = format!("module A exposing (a)\n\na =\n    {pasted}\n");
        for file in Sandbox::with(&[("a.cft", &format!("let a = {pasted}")), ("A.elm", &elm)]).check(&[]) {
            assert_has(&file["errors"][0]["message"].to_string().to_lowercase(), name);
        }
    }
}

#[test]
fn binary_data_is_an_error() {
    let sandbox = Sandbox::with(&[]);
    sandbox.write("a.cft", (0..50_000u32).map(|n| (n.wrapping_mul(2_654_435_761) >> 13) as u8).collect::<Vec<_>>());
    let output = sandbox.run(&["check"]);
    assert_eq!(output.code, Some(2));
    assert!(!output.out.contains("internal") && !output.out.contains(|c: char| c.is_control() && c != '\n'));
}

#[cfg(unix)]
#[test]
fn the_suggested_command_works_for_odd_file_names() {
    for name in ["a b.cft", "it's \"é\" $HOME.cft", "-dash.cft", "no-extension", "UPPER.CFT"] {
        let sandbox = Sandbox::with(&[(name, "let f' (s : string) : unit = assert (s <> \"it's\")")]);
        let report = sandbox.run(&["check", "--", name]).out;
        let command = report.lines().find_map(|line| line.split_once("try it: confute ")).unwrap().1;
        let mut shell = std::process::Command::new("sh");
        shell.current_dir(sandbox.path()).args(["-c", &format!("\"$0\" {command}"), env!("CARGO_BIN_EXE_confute")]);
        assert_eq!(shell.output().unwrap().status.code(), Some(1), "{command}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_name_that_is_not_utf8_and_a_loop_of_links_are_walked() {
    use std::os::unix::ffi::OsStrExt;
    let sandbox = Sandbox::with(&[]);
    sandbox.write(std::ffi::OsStr::from_bytes(b"caf\xE9.cft"), REFUTED);
    std::os::unix::fs::symlink(".", sandbox.path().join("loop")).unwrap();
    assert_eq!(column(&sandbox.check(&[]), "status"), ["refuted"]);
    assert_eq!(sandbox.run(&["check", "--format=sarif"]).code, Some(1));
}

#[cfg(unix)]
#[test]
fn importing_a_pipe_does_not_hang() {
    let sandbox = Sandbox::with(&[("a.cft", "let P = import \"pipe.cft\"")]);
    nix::unistd::mkfifo(&sandbox.path().join("pipe.cft"), nix::sys::stat::Mode::S_IRWXU).unwrap();
    assert_has(&sandbox.run(&["check"]).out, "not a regular file");
}

#[test]
fn a_file_past_the_size_limit_is_refused() {
    let sandbox = Sandbox::with(&[("b.cft", PROVED)]);
    std::fs::File::create(sandbox.path().join("a.cft")).unwrap().set_len(33 << 20).unwrap();
    let files = sandbox.check(&[]);
    assert_eq!(column(&files, "status"), ["error", "proved"]);
    assert_has(&files[0]["errors"].to_string(), "limit of 32 MiB");
}

#[test]
fn long_and_deep_programs_are_checked_or_refused() {
    let branches: String = (0..10_000).map(|n| format!("if n == {n} then {n} else ")).collect();
    let sandbox = Sandbox::with(&[
        ("a.cft", &format!("let xs : list int = [{}1]", "1; ".repeat(100_000))),
        ("b.cft", &format!("let f n = {branches}0\nlet last : 9999 = f 9999")),
        ("c.cft", &format!("let a = {}1{}", "(".repeat(200_000), ")".repeat(200_000))),
        ("d.cft", &format!("let a = {}", "9".repeat(100_000))),
    ]);
    assert_eq!(column(&sandbox.check(&[]), "status"), ["proved", "proved", "error", "error"]);
    assert!(sandbox.run(&["check"]).out.len() < 5_000);
}

#[test]
fn loops_and_explosions_end_in_unknown() {
    let program = "let rec spin n = spin (n + 1)\nlet rec grow n = grow (n * n)\nlet a = spin 0\nlet b = grow 2";
    assert!(!statuses(&Sandbox::with(&[("a.cft", program)]).check(&[])[0]).contains(&"refuted"));
}

#[cfg(target_os = "linux")]
#[test]
fn explosions_fit_in_two_gigabytes() {
    let flags: String = (0..40).map(|n| format!("(b{n} : bool) ")).collect();
    let choices: String = (0..40).map(|n| format!("(if b{n} then [{n}] else []) :: ")).collect();
    let program = format!(
        "let rec deep n = 1 + deep (n + 1)\nlet a : int = deep 0
        let rec hoard xs = hoard (List.append xs xs)\nlet b : int = hoard [1]
        let rec text s = text (s ^ s)\nlet c (s : string) : int = text (s ^ \"a\")
        let rec square n = square (n * n + 1)\nlet d (n : int) : int = square n
        let e : int = Array.length (Array.make 100000000000 0)
        let f : int = Bits.shl 1 100000000000
        let g {flags}: {{ n : int | n <= 40 }} = List.length (List.concat ({choices}[]))"
    );
    let sandbox = Sandbox::with(&[("a.cft", &program)]);
    let mut shell = std::process::Command::new("sh");
    let script = "ulimit -v 2000000 && exec \"$0\" check --solver=builtin --jobs=2";
    let output =
        shell.current_dir(sandbox.path()).args(["-c", script, env!("CARGO_BIN_EXE_confute")]).output().unwrap();
    assert_eq!(output.status.code(), Some(0), "{output:?}");
    assert!(!String::from_utf8_lossy(&output.stdout).contains("internal error"));
}

#[test]
fn control_characters_never_reach_the_output() {
    let text = "\u{1B}]0;x\u{7}\u{9B}2J\u{202E}\u{7F}\u{8}";
    let program = format!("(* {text} *) let f (s : string) : int = if s == \"{text}\" then error s else 1");
    let name = if cfg!(unix) { "a\u{1B}[2J.cft" } else { "a.cft" };
    let sandbox = Sandbox::with(&[(name, &program), ("bad.cft", &format!("let a = import \"{text}\" {text}"))]);
    let string = format!("\"{text}\"");
    for arguments in [
        &["check", "--verbose"][..],
        &["check", "--format=json"],
        &["check", "--format=sarif"],
        &["check", name, "--only", text],
        &["run", name, "--eval", &string],
        &["run", name, "--eval", &format!("f {string}")],
    ] {
        let output = sandbox.run(arguments);
        let all = output.out + &output.err;
        assert!(!all.is_empty() && !all.contains(|c: char| c.is_control() && c != '\n' || c == '\u{202E}'), "{all:?}");
    }
}
