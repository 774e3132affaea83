//! Writing to the standard streams: colour, closed pipes and findings.

use confute_core::Diagnostic;
use confute_driver::finding::Finding;
use confute_driver::render::human::Human;
use confute_frontend::Unit;
use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

static OUT_IS_CLOSED: AtomicBool = AtomicBool::new(false);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stream {
    Out,
    Err,
}

impl Stream {
    /// Whether it is a terminal that understands escape sequences.
    pub fn is_screen(self) -> bool {
        let is_terminal = match self {
            Stream::Out => io::stdout().is_terminal(),
            Stream::Err => io::stderr().is_terminal(),
        };
        is_terminal && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
    }

    pub fn has_colour(self) -> bool {
        self.is_screen() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
    }

    /// A reader that has gone away is no error: the exit code still tells the verdict. Any other
    /// lost output is.
    pub fn write(self, text: &str) {
        let written = match self {
            Stream::Out => io::stdout()
                .write_all(text.as_bytes())
                .and_then(|()| io::stdout().flush()),
            Stream::Err => io::stderr().write_all(text.as_bytes()).or(Ok(())),
        };
        match written {
            Ok(()) => {}
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                OUT_IS_CLOSED.store(true, Relaxed)
            }
            Err(error) => {
                Stream::Err.write(&format!("error: cannot write the output: {error}\n"));
                std::process::exit(2);
            }
        }
    }

    /// Whether a write has found that nobody reads the output any more.
    pub fn out_is_closed() -> bool {
        OUT_IS_CLOSED.load(Relaxed)
    }
}

pub fn tell(stream: Stream, finding: &Finding) {
    stream.write(
        &Human {
            colour: stream.has_colour(),
            verbose: false,
        }
        .finding(finding),
    );
}

pub fn tell_errors(stream: Stream, unit: &dyn Unit, errors: &[Diagnostic]) {
    errors
        .iter()
        .for_each(|error| tell(stream, &Finding::of_diagnostic(unit, error)));
}
