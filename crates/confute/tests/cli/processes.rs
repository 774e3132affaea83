//! Pipes, signals, watching, and solvers that misbehave.

use crate::sandbox::{PATIENCE, PROVED, REFUTED, Sandbox, UNKNOWN, assert_has, column, confute};
use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;
use std::io::{BufRead, BufReader};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

/// True, and beyond any solver, so the external one is asked.
const CUBES: &str = "let pos = { n : int | n > 0 }
let cubes (a : pos) (b : pos) (c : pos) : unit = assert (a * a * a + b * b * b <> c * c * c)\n";

/// Killed when its test ends.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// Another process writes the script: one that is forked while this one has it open for writing
/// could not run it.
fn write_solver(sandbox: &Sandbox, body: &str) {
    sandbox.write("script", format!("#!/bin/sh\nPATH=/usr/bin:/bin\n{body}\n"));
    assert!(
        Command::new("install")
            .args(["script", "solver"])
            .current_dir(sandbox.path())
            .status()
            .unwrap()
            .success()
    );
}

fn eventually<T>(mut attempt: impl FnMut() -> Option<T>) -> T {
    let started = Instant::now();
    loop {
        if let Some(result) = attempt() {
            return result;
        }
        assert!(started.elapsed() < PATIENCE, "it never happened");
        std::thread::sleep(Duration::from_millis(10));
    }
}

#[test]
fn a_closed_pipe_is_quiet() {
    let sandbox = Sandbox::with(&[("a.cft", REFUTED), ("b.cft", REFUTED)]);
    for (arguments, code) in [
        (&["check"][..], 1),
        (&["check", "--format=json"], 1),
        (&["check", "--watch"], 0),
        (&["run", "a.cft", "--eval=1"], 0),
        (&["completions", "bash"], 0),
        (&["--help"], 0),
    ] {
        let (_, writer) = std::io::pipe().unwrap();
        let output = confute(sandbox.path(), arguments)
            .stdout(writer)
            .output()
            .unwrap();
        assert_eq!(
            (output.status.code(), output.stderr),
            (Some(code), Vec::new()),
            "{arguments:?}"
        );
    }
}

#[test]
fn a_broken_solver_gives_unknown_and_one_warning() {
    for body in [
        None,
        Some("exit 3"),
        Some("exec yes nonsense"),
        Some("exec sleep 1000"),
    ] {
        let sandbox = Sandbox::with(&[("a.cft", CUBES), ("b.cft", CUBES), ("c.cft", REFUTED)]);
        body.into_iter()
            .for_each(|body| write_solver(&sandbox, body));
        let output = sandbox.run(&["check", "--format=json", "--solver=./solver", "--jobs=2"]);
        assert_eq!(
            column(&output.files(), "status"),
            ["unknown", "unknown", "refuted"],
            "{body:?}"
        );
        assert_eq!(output.err.lines().count(), 1, "{body:?}: {}", output.err);
        assert!(
            output.err.starts_with("warning: ") && output.err.contains("./solver"),
            "{}",
            output.err
        );
    }
}

#[test]
fn without_a_solver_the_report_names_z3() {
    assert_has(
        &Sandbox::with(&[("a.cft", CUBES)]).run(&["check"]).out,
        "Z3",
    );
}

#[test]
fn a_signal_leaves_no_child() {
    // A child inherits a signal that is ignored, as SIGINT is in a background job, and not one that
    // is handled.
    for signal in [Signal::SIGINT, Signal::SIGTERM] {
        signal_hook::flag::register_conditional_default(signal as i32, Arc::new(true.into()))
            .unwrap();
    }
    for signal in [Signal::SIGINT, Signal::SIGTERM, Signal::SIGKILL] {
        let sandbox = Sandbox::with(&[("a.cft", &format!("{CUBES}{UNKNOWN}"))]);
        write_solver(&sandbox, "trap '' INT TERM; echo $$ >pid; exec sleep 1000");
        let mut check = Running(
            confute(
                sandbox.path(),
                ["check", "--solver=./solver", "--timeout=100000"],
            )
            .spawn()
            .unwrap(),
        );
        let solver = eventually(|| {
            std::fs::read_to_string(sandbox.path().join("pid"))
                .ok()?
                .trim()
                .parse()
                .ok()
        });
        kill(Pid::from_raw(check.0.id() as i32), signal).unwrap();
        assert_eq!(check.0.wait().unwrap().signal(), Some(signal as i32));
        // In a container, nothing may reap an orphan that has ended.
        let is_zombie = || {
            std::fs::read_to_string(format!("/proc/{solver}/stat"))
                .is_ok_and(|stat| stat.contains(") Z "))
        };
        eventually(|| (kill(Pid::from_raw(solver), None).is_err() || is_zombie()).then_some(()));
    }
}

#[test]
fn watch_follows_edits_imports_and_new_files() {
    let main = "let L = import \"../lib.cft\"\nlet half : int = 10 / L.k";
    let sandbox = Sandbox::with(&[("src/main.cft", main), ("lib.cft", "let k = 2")]);
    let mut watch = Running(
        confute(
            sandbox.path(),
            ["check", "--watch", "--timeout=100000", "src"],
        )
        .spawn()
        .unwrap(),
    );
    let (output, (sender, lines)) = (
        BufReader::new(watch.0.stdout.take().unwrap()),
        mpsc::channel(),
    );
    std::thread::spawn(move || {
        output
            .lines()
            .map_while(Result::ok)
            .try_for_each(|line| sender.send(line))
    });
    let expect = |text: &str| while !lines.recv_timeout(PATIENCE).expect(text).contains(text) {};
    expect("src/main.cft: 2 proved, 0 refuted");
    sandbox.write("lib.cft", "let k = 0 ");
    expect("src/main.cft: 1 proved, 1 refuted");
    sandbox.write("src/new.cft", UNKNOWN);
    expect("src/main.cft: 1 proved, 1 refuted");
    // The check of the new file would not end, unless this edit cancels it.
    sandbox.write("src/new.cft", PROVED);
    expect("2 files: 2 proved, 1 refuted, 0 unknown");
}
