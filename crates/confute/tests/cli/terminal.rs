//! What needs a terminal, through a pseudo-terminal: the REPL, colour and the progress bar.

use crate::sandbox::{PATIENCE, PROVED, REFUTED, Sandbox, UNKNOWN, confute};
use nix::pty::{Winsize, openpty};
use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;
use std::fs::File;
use std::io::{Read, Write};
use std::process::{Child, Command};
use std::sync::mpsc;
use std::time::Duration;

/// The line editor turns bracketed paste on when it starts to read a line, and off when it has one.
const READING: &str = "\x1b[?2004h";
const READ: &str = "\x1b[?2004l";

struct Terminal {
    child: Child,
    keyboard: File,
    screen: mpsc::Receiver<Vec<u8>>,
    unread: String,
}

impl Terminal {
    fn start(sandbox: &Sandbox, arguments: &[&str]) -> Terminal {
        Terminal::of(confute(sandbox.path(), arguments).env("XDG_STATE_HOME", sandbox.path()))
    }

    fn of(command: &mut Command) -> Terminal {
        let pty = openpty(
            &Winsize {
                ws_row: 40,
                ws_col: 120,
                ws_xpixel: 0,
                ws_ypixel: 0,
            },
            None,
        )
        .unwrap();
        let end = || pty.slave.try_clone().unwrap();
        let child = command
            .env("TERM", "xterm")
            .stdin(end())
            .stdout(end())
            .stderr(end())
            .spawn()
            .unwrap();
        let (keyboard, (sender, screen)) = (File::from(pty.master), mpsc::channel());
        let mut reader = keyboard.try_clone().unwrap();
        std::thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(length @ 1..) = reader.read(&mut buffer) {
                let _ = sender.send(buffer[..length].to_vec());
            }
        });
        Terminal {
            child,
            keyboard,
            screen,
            unread: String::new(),
        }
    }

    /// Reads up to and including `text`, or gives up after `patience` of silence.
    fn read_until(&mut self, text: &str, patience: Duration) -> Option<String> {
        while !self.unread.contains(text) {
            self.unread += &String::from_utf8_lossy(&self.screen.recv_timeout(patience).ok()?);
        }
        Some(
            self.unread
                .drain(..self.unread.find(text)? + text.len())
                .collect(),
        )
    }

    #[track_caller]
    fn expect(&mut self, text: &str) -> String {
        self.read_until(text, PATIENCE)
            .unwrap_or_else(|| panic!("expected {text:?} in {:?}", self.unread))
    }

    /// Types at the next prompt, and skips the echo.
    fn press(&mut self, keys: &str) {
        self.expect(READING);
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self.expect(READ);
    }

    #[track_caller]
    fn answers(&mut self, line: &str, answer: &str) {
        self.press(&format!("{line}\r"));
        self.expect(answer);
    }

    /// The pseudo-terminal does not control the child, so the test sends the signal that Ctrl-C
    /// would.
    fn interrupt_until(&mut self, text: &str) {
        for _ in 0..PATIENCE.as_secs() {
            kill(Pid::from_raw(self.child.id() as i32), Signal::SIGINT).unwrap();
            if self.read_until(text, Duration::from_secs(1)).is_some() {
                return;
            }
        }
        panic!("expected {text:?} in {:?}", self.unread);
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[test]
fn the_repl_evaluates_checks_and_survives_errors() {
    let sandbox = Sandbox::with(&[("lib.cft", PROVED)]);
    let mut repl = Terminal::start(&sandbox, &["repl"]);
    repl.answers("6 * 7", "42");
    repl.answers("let inc (n : int) : { m : int | m > n } = n + 1", "proved");
    repl.answers(REFUTED.trim_end(), "share 0");
    repl.answers("share 0", "divided by zero");
    repl.answers("let x = )", "expected");
    repl.answers(":load lib.cft", "1 proved");
    repl.answers("inc one + 98", "100");
    repl.answers(":type inc", "inc (n : int) : { m : int | m > n }");
    repl.answers(":type ([1], true)", " : list int * bool");
    repl.answers(":sub int * 3, int * int", "yes");
    repl.answers(":sub int \\/ true, int", "no: true is in the first type");
    repl.answers(":sub { n : int | n > 1 }, { n : int | n > 0 }", "yes");
    repl.answers(
        ":sub { n : int | n > 0 }, { n : int | n > 1 }",
        "no: 1 is in the first type",
    );
    repl.answers(":nothing", "no command");
    repl.answers(":help", ":sub A, B");
    repl.press("\x04");
    assert!(repl.child.wait().unwrap().success());
}

#[test]
fn the_repl_has_multi_line_entries_completion_and_history() {
    let sandbox = Sandbox::with(&[]);
    let mut repl = Terminal::start(&sandbox, &["repl"]);
    repl.press("let hundredfold n =\r");
    repl.answers("  n * 100", "hundredfold: defined");
    repl.press("(1 +\r");
    repl.press("\x03");
    repl.answers("hundredf\t 7", "700");
    repl.answers("111 * 5", "555");
    repl.press(":quit\r");
    assert!(repl.child.wait().unwrap().success());
    Terminal::start(&sandbox, &["repl"]).answers("\x1b[A\x1b[A", "555");
}

#[test]
fn ctrl_c_stops_the_work_and_keeps_the_repl() {
    let sandbox = Sandbox::with(&[("hard.cft", UNKNOWN)]);
    let mut repl = Terminal::start(&sandbox, &["repl", "--timeout=100000"]);
    repl.answers(
        "let rec spin n = if n > 1000000000000 then n else spin (n + 1)",
        "defined",
    );
    for endless in ["spin 0\r", ":load hard.cft\r"] {
        repl.press(endless);
        repl.interrupt_until("interrupted");
        repl.answers("6 * 7", "42");
    }
}

#[test]
fn colour_needs_a_terminal_and_no_no_color() {
    let sandbox = Sandbox::with(&[("a.cft", REFUTED)]);
    let screen = |no_color| {
        Terminal::of(confute(sandbox.path(), ["check"]).env("NO_COLOR", no_color)).expect("try it")
    };
    assert!(screen("").contains("\x1b[1m"));
    assert!(!screen("1").contains("\x1b[1m"));
    assert!(!sandbox.run(&["check"]).out.contains('\x1b'));
}

#[test]
fn a_long_check_shows_progress() {
    let sandbox = Sandbox::with(&[("a.cft", UNKNOWN)]);
    Terminal::start(&sandbox, &["check", "--timeout=100000"]).expect("1/2 declarations");
}
