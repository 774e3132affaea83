//! The `confute` command: its subcommands, the terminal, the REPL and the language server.
//!
//! Internal to Confute: it has no stable API. Use the `confute` crate.

mod args;
mod batch;
mod commands;
mod discover;
mod exit;
mod lsp;
mod progress;
mod repl;
mod terminal;

use args::{Command, CommandLine};
use clap::{CommandFactory, Parser};
use confute_driver::finding::{Finding, Rule};
use confute_driver::guard;
use exit::Exit;
use std::process::ExitCode;
use terminal::{Stream, tell};

/// The whole of the `confute` command.
pub fn main() -> ExitCode {
    let command = CommandLine::parse().command;
    guard::quiet_panics();
    let outcome = guard::catch(|| match command {
        Command::Check(args) => commands::check(&args),
        Command::Run(args) => commands::run(&args),
        Command::Infer(args) => commands::infer(&args),
        Command::Repl { file, effort } => repl::main(file.as_deref(), effort.checker()),
        Command::Lsp { effort, stdio: _ } => Ok(if lsp::serve(effort.checker()) {
            Exit::Success
        } else {
            Exit::Failure
        }),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut CommandLine::command(), "confute", &mut script);
            Stream::Out.write(&String::from_utf8_lossy(&script));
            Ok(Exit::Success)
        }
    });
    let exit = outcome.flatten().unwrap_or_else(|message| {
        tell(Stream::Err, &Finding::new(Rule::Error, message));
        Exit::Error
    });
    ExitCode::from(exit as u8)
}
