//! Files as people save and name them.

use crate::sandbox::{REFUTED, Sandbox, assert_has, column};

const NATIVE: &str =
    "(* café *)\nlet word : \"é\" = \"é\"\nlet share (n : int) : int =\n    10 / n\n";
const ELM: &str = "module A exposing (share)\n\n-- café\nshare : Int -> Int\nshare n =\n    modBy (n + String.length \"é\") 10\n";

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
            (
                "UTF-16LE",
                utf16(&format!("\u{FEFF}{crlf}"), u16::to_le_bytes),
            ),
            ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
            ("UTF-16LE with no mark", utf16(text, u16::to_le_bytes)),
            (
                "Latin-1",
                text.chars().map(|character| character as u8).collect(),
            ),
            ("tabs", text.replace("    ", "\t").into_bytes()),
        ] {
            sandbox.write(name, bytes);
            assert_eq!(sandbox.check(&[name]), expected, "{name} with {way}");
        }
    }
}

#[test]
fn an_empty_file_is_proved() {
    let files =
        Sandbox::with(&[("a.cft", ""), ("b.cft", "\u{FEFF}"), ("c.cft", "(* *)")]).check(&[]);
    assert_eq!(column(&files, "status"), ["proved"; 3]);
}

#[test]
fn pasted_characters_are_named() {
    for (pasted, name) in [("“a”", "quot"), ("1 +\u{A0}1", "space")] {
        let elm = format!("module A exposing (a)\n\na =\n    {pasted}\n");
        for file in
            Sandbox::with(&[("a.cft", &format!("let a = {pasted}")), ("A.elm", &elm)]).check(&[])
        {
            assert_has(
                &file["errors"][0]["message"].to_string().to_lowercase(),
                name,
            );
        }
    }
}

#[test]
fn binary_data_is_an_error() {
    let sandbox = Sandbox::with(&[]);
    sandbox.write(
        "a.cft",
        (0..50_000u32)
            .map(|n| (n.wrapping_mul(2_654_435_761) >> 13) as u8)
            .collect::<Vec<_>>(),
    );
    let output = sandbox.run(&["check"]);
    assert_eq!(output.code, Some(2));
    assert!(
        !output.out.contains("internal")
            && !output.out.contains(|c: char| c.is_control() && c != '\n')
    );
}

#[cfg(unix)]
#[test]
fn the_suggested_command_works_for_odd_file_names() {
    for name in [
        "a b.cft",
        "it's \"é\" $HOME.cft",
        "-dash.cft",
        "no-extension",
        "UPPER.CFT",
    ] {
        let sandbox =
            Sandbox::with(&[(name, "let f' (s : string) : unit = assert (s <> \"it's\")")]);
        let report = sandbox.run(&["check", "--", name]).out;
        let command = report
            .lines()
            .find_map(|line| line.split_once("try it: confute "))
            .unwrap()
            .1;
        let mut shell = std::process::Command::new("sh");
        shell.current_dir(sandbox.path()).args([
            "-c",
            &format!("\"$0\" {command}"),
            env!("CARGO_BIN_EXE_confute"),
        ]);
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
    nix::unistd::mkfifo(
        &sandbox.path().join("pipe.cft"),
        nix::sys::stat::Mode::S_IRWXU,
    )
    .unwrap();
    assert_has(&sandbox.run(&["check"]).out, "not a regular file");
}

#[test]
fn control_characters_never_reach_the_output() {
    let text = "\u{1B}]0;x\u{7}\u{9B}2J\u{202E}\u{7F}\u{8}";
    let program =
        format!("(* {text} *) let f (s : string) : int = if s == \"{text}\" then error s else 1");
    let name = if cfg!(unix) {
        "a\u{1B}[2J.cft"
    } else {
        "a.cft"
    };
    let sandbox = Sandbox::with(&[
        (name, &program),
        ("bad.cft", &format!("let a = import \"{text}\" {text}")),
    ]);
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
        assert!(
            !all.is_empty()
                && !all.contains(|c: char| c.is_control() && c != '\n' || c == '\u{202E}'),
            "{all:?}"
        );
    }
}

#[test]
fn importing_elm_from_another_language_says_so() {
    let folder = Sandbox::with(&[("a.cft", "let M = import \"M.elm\""), ("M.elm", "x = 1")]);
    assert!(
        folder
            .run(&["check", "a.cft"])
            .out
            .contains("only Elm can import Elm")
    );
}
