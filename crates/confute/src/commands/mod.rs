//! The subcommands of `confute`.

mod args;
mod check;
mod infer;
mod repl;
mod run;
mod watch;

use crate::output::human::Human;
use crate::output::terminal::Stream;
use crate::report::{Finding, Kind};
use crate::{Checker, lsp};
use args::{Command, CommandLine, Effort};
use clap::{CommandFactory, Parser};
use std::process::ExitCode;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Success = 0,
    /// Something is refuted, a run failed, or an editor left without a `shutdown`.
    Failure = 1,
    Error = 2,
    Unproved = 3,
}

/// The whole of the `confute` command.
pub fn main() -> ExitCode {
    let command = CommandLine::parse().command;
    crate::guard::quiet_panics();
    let outcome = crate::guard::catch(|| match command {
        Command::Check(args) => check::main(&args),
        Command::Run(args) => run::main(&args),
        Command::Infer(args) => infer::main(&args),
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
        tell(Stream::Err, &Finding::new(Kind::Error, message));
        Exit::Error
    });
    ExitCode::from(exit as u8)
}

fn tell(stream: Stream, finding: &Finding) {
    stream.write(
        &Human {
            colour: stream.has_colour(),
            verbose: false,
        }
        .finding(finding),
    );
}

impl Effort {
    fn checker(&self) -> Checker {
        let solver = match self.solver.to_str() {
            Some("auto") => confute_solver::find_external(),
            Some("builtin") => None,
            _ => Some(self.solver.clone()),
        };
        Checker {
            solver,
            timeout: self.timeout,
            jobs: self.jobs,
            ..Checker::new()
        }
    }
}

fn undeclared(name: &str) -> String {
    format!("`--only` names `{name}`, but no top-level declaration is called that")
}
