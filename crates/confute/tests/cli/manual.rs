//! The README and the manual are tests.
//!
//! Each `confute` block, and each `elm` block that is a whole module, is checked against its marks.
//! With `file=NAME` after the language, later blocks see it under that name. Each `console` block
//! is run, in a folder that holds those files and `examples`, and must show the real output, apart
//! from times and the size of a search. `CONFUTE_BLESS=1` rewrites those that differ.

use crate::marks::{assert_no_complaints, complaints};
use crate::sandbox::{Sandbox, confute, files_under, finish, repository, timeless};
use std::path::Path;

#[test]
fn the_manual_is_true() {
    let mut pages = files_under(&repository().join("docs"), &["md"]);
    pages.push(repository().join("README.md"));
    assert_no_complaints(pages, page_complaints);
}

#[test]
fn each_kind_of_answer_reads_as_before() {
    assert_no_complaints(
        vec![repository().join("crates/confute/tests/reports.md")],
        page_complaints,
    );
}

fn page_complaints(page: &Path) -> Vec<String> {
    let (text, sandbox) = (std::fs::read_to_string(page).unwrap(), Sandbox::with(&[]));
    for example in files_under(&repository().join("examples"), &["cft", "elm", "json"]) {
        sandbox.write(
            example.strip_prefix(repository()).unwrap(),
            std::fs::read(&example).unwrap(),
        );
    }
    let is_blessing = std::env::var_os("CONFUTE_BLESS").is_some();
    let (mut lines, mut found, mut blessed) = ((1..).zip(text.lines()), Vec::new(), String::new());
    while let Some((number, line)) = lines.next() {
        blessed += &format!("{line}\n");
        let Some(info) = line.strip_prefix("```") else {
            continue;
        };
        let body = lines.by_ref().take_while(|(_, line)| *line != "```");
        let mut body: String = body.map(|(_, line)| format!("{line}\n")).collect();
        if let Some(name) = program_name(info, &body) {
            let in_block = |complaint| format!("the block at line {number}: {complaint}");
            found.extend(
                complaints(&sandbox.write(name, &body))
                    .into_iter()
                    .map(in_block),
            );
        } else if info == "console" {
            let real = transcript(&sandbox, &body);
            if gist(&real) != gist(&body) {
                if !is_blessing {
                    found.push(format!("the block at line {number} should read:\n{real}"));
                }
                body = real;
            }
        }
        blessed += &format!("{body}```\n");
    }
    if is_blessing && blessed != text {
        std::fs::write(page, blessed).unwrap();
    }
    found
}

/// Without what any tuning of the search would change.
fn gist(output: &str) -> String {
    let output = timeless(output);
    let words: Vec<&str> = output.split(' ').collect();
    let is_effort = |word: &&str| word.starts_with("path") || word.starts_with("decision");
    let is_count = |index: usize| {
        words[index].parse::<u64>().is_ok() && words.get(index + 1).is_some_and(is_effort)
    };
    let word = |index: usize| match words[index] {
        _ if is_count(index) => "N".to_owned(),
        noun if index > 0 && is_count(index - 1) => noun
            .replace("paths", "path")
            .replace("decisions", "decision"),
        other => other.to_owned(),
    };
    (0..words.len()).map(word).collect::<Vec<_>>().join(" ")
}

fn program_name(info: &str, body: &str) -> Option<String> {
    let (language, name) = info
        .split_once(" file=")
        .map_or((info, None), |(language, name)| (language, Some(name)));
    let default = match language {
        "confute" => "example.cft".to_owned(),
        "bluejay" => "example.bjy".to_owned(),
        "caprice" => "example.caprice".to_owned(),
        "elm" => format!(
            "{}.elm",
            body.strip_prefix("module ")?
                .split_whitespace()
                .next()?
                .replace('.', "/")
        ),
        _ => return None,
    };
    Some(name.map_or(default, str::to_owned))
}

/// Runs each `$ confute ...` line. For `confute repl`, each `> ` line is an entry, which `. ` lines
/// continue.
fn transcript(sandbox: &Sandbox, block: &str) -> String {
    let mut real = String::new();
    for session in format!("\n{block}").split("\n$ ").skip(1) {
        let command = session.lines().next().unwrap();
        let words = shlex::split(command).unwrap();
        assert_eq!(words[0], "confute", "a console block may only run confute");
        let run = |input: &str| {
            let output = finish(confute(sandbox.path(), &words[1..]), input.as_bytes());
            output.out + &output.err
        };
        let mut shown = run("");
        real += &format!("$ {command}\n{shown}");
        let mut input = String::new();
        for entry in session.split("\n> ").skip(1) {
            let continued = entry
                .lines()
                .skip(1)
                .map_while(|line| line.strip_prefix(". "));
            let lines: Vec<&str> = entry.lines().take(1).chain(continued).collect();
            input += &format!("{}\n", lines.join("\n"));
            let all = run(&input);
            let answer: String = all
                .split_inclusive('\n')
                .skip(shown.lines().count())
                .collect();
            real += &format!("> {}\n{answer}", lines.join("\n. "));
            shown = all;
        }
    }
    real
}
