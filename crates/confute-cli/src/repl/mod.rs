//! `confute repl`: reading entries, with history and completion.

mod session;
mod types;

use crate::exit::Exit;
use crate::terminal::Stream;
use crate::terminal::tell;
use confute_driver::finding::{Finding, Rule};
use confute_driver::{Checker, guard};
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{Config, Editor};
use session::Session;
use signal_hook::consts::SIGINT;
use std::io::IsTerminal;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

pub fn main(file: Option<&Path>, checker: Checker) -> Result<Exit, String> {
    let stop = Arc::new(AtomicBool::new(false));
    signal_hook::flag::register(SIGINT, stop.clone())
        .map_err(|error| format!("cannot handle Ctrl-C: {error}"))?;
    let is_interactive = std::io::stdin().is_terminal();
    let mut editor: Editor<Names, DefaultHistory> = Editor::with_config(Config::default())
        .map_err(|error| format!("cannot use the terminal: {error}"))?;
    // The REPL works without a history file, so errors about it are dropped.
    let history = history_path().filter(|_| is_interactive);
    history
        .iter()
        .for_each(|path| drop(editor.load_history(path)));
    if is_interactive {
        Stream::Out.write(concat!(
            "Confute ",
            env!("CARGO_PKG_VERSION"),
            ". Type :help for help.\n"
        ));
    }
    let mut session = Session::new(checker, &stop);
    file.into_iter().for_each(|file| session.load(file));
    loop {
        editor.set_helper(is_interactive.then(|| Names(session.names())));
        let Some(entry) = read_entry(&mut editor, &session, is_interactive)? else {
            break;
        };
        if editor.add_history_entry(&entry).unwrap_or(false) {
            history
                .iter()
                .for_each(|path| drop(editor.append_history(path)));
        }
        stop.store(false, Relaxed);
        match guard::catch(|| session.enter(&entry)) {
            Ok(ControlFlow::Break(())) => break,
            Ok(ControlFlow::Continue(())) if Stream::out_is_closed() => break,
            Ok(ControlFlow::Continue(())) => {}
            Err(message) => tell(Stream::Out, &Finding::new(Rule::Error, message)),
        }
    }
    Ok(Exit::Success)
}

/// Reads lines until they are complete, or one is blank. `None` at the end of the input.
fn read_entry(
    editor: &mut Editor<Names, DefaultHistory>,
    session: &Session,
    is_interactive: bool,
) -> Result<Option<String>, String> {
    let mut lines: Vec<String> = Vec::new();
    loop {
        let prompt = if lines.is_empty() { "> " } else { ". " };
        match editor.readline(if is_interactive { prompt } else { "" }) {
            Ok(line) if line.trim().is_empty() => return Ok(Some(lines.join("\n"))),
            Ok(line) => {
                lines.push(line);
                let entry = lines.join("\n");
                if !session.is_unfinished(&entry) {
                    return Ok(Some(entry));
                }
            }
            Err(ReadlineError::Interrupted) => lines.clear(),
            Err(ReadlineError::Eof) => return Ok((!lines.is_empty()).then(|| lines.join("\n"))),
            Err(error) => return Err(format!("cannot read the input: {error}")),
        }
    }
}

fn history_path() -> Option<PathBuf> {
    let state = std::env::var_os("XDG_STATE_HOME")
        .filter(|path| !path.is_empty())
        .map(PathBuf::from);
    let folder = state
        .or_else(|| Some(std::env::home_dir()?.join(".local/state")))?
        .join("confute");
    std::fs::create_dir_all(&folder).ok()?;
    Some(folder.join("history"))
}

/// Completes the name before the cursor.
struct Names(Vec<String>);

impl Completer for Names {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &rustyline::Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let start = line[..cursor]
            .trim_end_matches(|c: char| c.is_alphanumeric() || "_'.".contains(c))
            .len();
        Ok((
            start,
            self.0
                .iter()
                .filter(|name| name.starts_with(&line[start..cursor]))
                .cloned()
                .collect(),
        ))
    }
}

impl rustyline::hint::Hinter for Names {
    type Hint = String;
}

impl rustyline::highlight::Highlighter for Names {}
impl rustyline::validate::Validator for Names {}
impl rustyline::Helper for Names {}
