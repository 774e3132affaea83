//! Writing to the standard streams: colour, closed pipes, and text that must not steer the
//! terminal.

use std::borrow::Cow;
use std::fmt::Write as _;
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

/// Characters that move the cursor, start an escape sequence or reorder the text around them.
pub fn steers(character: char) -> bool {
    character.is_control() || matches!(character, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// `text` on one line, with the characters that [`steers`] names spelt as escapes.
pub fn inert(text: &str) -> Cow<'_, str> {
    if !text.contains(steers) {
        return text.into();
    }
    let spell = |mut spelt: String, character: char| {
        let _ = if steers(character) {
            write!(spelt, "{}", character.escape_default())
        } else {
            spelt.write_char(character)
        };
        spelt
    };
    text.chars().fold(String::new(), spell).into()
}

/// `word` as one argument for a POSIX shell.
pub fn shell_word(word: &str) -> Cow<'_, str> {
    if !word.is_empty()
        && word
            .chars()
            .all(|c| c.is_alphanumeric() || "_-./,+@:".contains(c))
    {
        word.into()
    } else {
        format!("'{}'", word.replace('\'', r"'\''")).into()
    }
}
