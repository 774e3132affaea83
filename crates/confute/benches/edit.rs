//! Times the language server from an edit to its diagnostics, in a file of 2,000 lines.
//!
//! `cargo bench --bench edit`

#[path = "../tests/cli/client.rs"]
#[allow(dead_code, reason = "the tests use the rest")]
mod client;

use client::Client;
use serde_json::json;
use std::time::Instant;

const URI: &str = "file:///benchmark.cft";
const BLOCKS: usize = 200;
const EDITS: usize = 40;

/// Ten lines for each block: a recursive function, and two callers that also use the block before
/// it in their group of ten. The `edited` block counts from `start`, which is a bug if it is
/// negative.
fn program(edited: usize, start: &str) -> String {
    let block = |index: usize| {
        let start = if index == edited { start } else { "0" };
        let earlier = if index.is_multiple_of(10) {
            "n".to_owned()
        } else {
            format!("clamp{} n", index - 1)
        };
        format!(
            "let rec count{index} (xs : list int) : {{ n : int | n >= 0 }} =
  match xs with
  | [] -> {start}
  | _ :: rest -> 1 + count{index} rest
  end
let clamp{index} (n : int) : {{ m : int | m >= 0 && m <= 100 }} =
  if n < 0 then 0 else if n > 100 then 100 else {earlier}
let share{index} (xs : list int) : {{ m : int | m <= 100 }} =
  clamp{index} (100 / (1 + (if count{index} xs < 0 then 0 else count{index} xs)))

"
        )
    };
    (0..BLOCKS).map(block).collect()
}

fn main() {
    let mut client = Client::start(&[], json!({}));
    let (text, started) = (program(0, "0"), Instant::now());
    client.open(URI, &text);
    assert!(client.diagnostics(URI).is_empty());
    println!(
        "Opening the {} lines takes {:.0} ms.\n",
        text.lines().count(),
        millis(started)
    );

    println!("| Edit | Median | Worst |\n|---|--:|--:|");
    for (name, has_errors, prefix) in [
        ("Proved", false, ""),
        ("Refuted", true, "-"),
        ("Half typed", true, "("),
    ] {
        let time = |edit| {
            let (text, started) = (
                program(edit * 5, &format!("{prefix}{}", edit + 1)),
                Instant::now(),
            );
            client.change(URI, &text);
            let diagnostics = client.diagnostics(URI);
            assert_eq!(
                diagnostics
                    .iter()
                    .any(|diagnostic| diagnostic["severity"] == 1),
                has_errors,
                "{name}"
            );
            millis(started)
        };
        let mut times: Vec<f64> = (0..EDITS).map(time).collect();
        times.sort_by(f64::total_cmp);
        println!(
            "| {name} | {:.1} ms | {:.1} ms |",
            times[EDITS / 2],
            times[EDITS - 1]
        );
    }
    client.stop();
}

fn millis(since: Instant) -> f64 {
    since.elapsed().as_secs_f64() * 1e3
}
