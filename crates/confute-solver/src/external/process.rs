//! One child process that speaks SMT-LIB, and cannot outlive us.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, SyncSender, channel, sync_channel};
use std::thread;
use std::time::{Duration, Instant};

/// The solver echoes this after each reply.
const END: &str = "confute-end-of-reply";
const MAX_REPLY: usize = 16 << 20;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Fault {
    CannotStart(String),
    Died,
    Hung,
    Nonsense,
}

pub(super) struct Process {
    child: Child,
    guard: Option<Child>,
    requests: Sender<String>,
    lines: Receiver<String>,
}

impl Process {
    pub fn start(program: &Path) -> Result<Process, Fault> {
        let mut command = Command::new(program);
        command
            .args(["-smt2", "-in"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null());
        let guard = guard(&mut command);
        let child = match command.spawn() {
            Ok(child) => child,
            Err(error) => {
                release(guard);
                return Err(Fault::CannotStart(error.to_string()));
            }
        };
        let ((requests, unsent), (read, lines)) = (channel::<String>(), sync_channel(256));
        let mut process = Process {
            child,
            guard,
            requests,
            lines,
        };
        let (Some(mut input), Some(output)) =
            (process.child.stdin.take(), process.child.stdout.take())
        else {
            return Err(Fault::Died);
        };
        // Either pipe can block for ever, so each gets a thread, which ends when the pipe closes.
        thread::Builder::new()
            .spawn(move || {
                unsent
                    .iter()
                    .try_for_each(|request| input.write_all(request.as_bytes()))
            })
            .and_then(|_| thread::Builder::new().spawn(move || forward_lines(output, &read)))
            .map_err(|error| Fault::CannotStart(error.to_string()))?;
        Ok(process)
    }

    /// Sends commands, and gives all that they print.
    pub fn exchange(&mut self, commands: &str, patience: Duration) -> Result<String, Fault> {
        self.requests
            .send(format!("{commands}\n(echo \"{END}\")\n"))
            .map_err(|_| Fault::Died)?;
        let start = Instant::now();
        let mut reply = String::new();
        loop {
            let left = patience.checked_sub(start.elapsed());
            match left.map_or(Err(RecvTimeoutError::Timeout), |left| {
                self.lines.recv_timeout(left)
            }) {
                Ok(line) if line.trim().trim_matches('"') == END => return Ok(reply),
                Ok(line)
                    if reply.len() + line.len() < MAX_REPLY
                        && (!reply.is_empty() || can_open_reply(&line)) =>
                {
                    reply += &line;
                }
                Ok(_) => return Err(Fault::Nonsense),
                Err(RecvTimeoutError::Timeout) => return Err(Fault::Hung),
                Err(RecvTimeoutError::Disconnected) => return Err(Fault::Died),
            }
        }
    }
}

fn can_open_reply(line: &str) -> bool {
    matches!(line.trim(), "sat" | "unsat" | "unknown" | "") || line.starts_with('(')
}

fn forward_lines(output: impl Read, lines: &SyncSender<String>) {
    let mut output = BufReader::new(output);
    loop {
        let mut line = Vec::new();
        let count = output
            .by_ref()
            .take(MAX_REPLY as u64)
            .read_until(b'\n', &mut line)
            .unwrap_or(0);
        if count == 0
            || lines
                .send(String::from_utf8_lossy(&line).into_owned())
                .is_err()
            || count == MAX_REPLY
        {
            return;
        }
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // Errors here mean that it is gone already.
        let _ = self.child.kill();
        release(self.guard.take());
        let _ = self.child.wait();
    }
}

/// Starts a shell in a new process group, and arranges for `command` to join it. The shell waits
/// for its input to close, which happens however we end, even by `SIGKILL`, and then kills that
/// group.
#[cfg(unix)]
fn guard(command: &mut Command) -> Option<Child> {
    use std::os::unix::process::CommandExt;
    let mut shell = Command::new("/bin/sh");
    shell
        .args(["-c", "read -r _; kill -s KILL 0"])
        .env_clear()
        .process_group(0);
    let guard = shell
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
        .ok()?;
    command.process_group(guard.id().cast_signed());
    Some(guard)
}

/// Elsewhere the solver shares our console's Ctrl-C, and ends when its input closes.
#[cfg(not(unix))]
fn guard(_: &mut Command) -> Option<Child> {
    None
}

fn release(guard: Option<Child>) {
    if let Some(mut guard) = guard {
        // Waiting closes its input first.
        let _ = guard.wait();
    }
}
