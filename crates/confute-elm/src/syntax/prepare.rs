//! Rewrites source text into the plain form that the grammar reads best, and keeps the way back to
//! the original.
//!
//! Comments become spaces and the insides of strings become filler, so neither can upset the layout
//! rules. Tabs are widened, and `a-1` gets the space that makes the grammar read it as Elm does.

use crate::error::{Result, error};
use confute_core::{Diagnostic, FileId, Span};

const TAB_WIDTH: usize = 4;

pub struct Prepared {
    pub text: String,
    /// Pairs of an offset in `text` and its offset in the original, at each place where their
    /// distance changes.
    anchors: Vec<(usize, usize)>,
    /// Each refinement comment, and the text between its two `@`.
    pub comments: Vec<(Span, Span)>,
    /// The offsets in `text` of the characters that [`Prepared::repair`] added, which `anchors` do
    /// not count.
    inserted: Vec<usize>,
    region: Span,
}

impl Prepared {
    /// Makes explicit the layout that the grammar misreads, and tells whether there was any.
    pub fn repair(&mut self) -> bool {
        let (old, mut copied) = (std::mem::take(&mut self.text), 0);
        let repairs = super::layout::repairs(&old);
        for (at, character) in &repairs {
            self.text.push_str(&old[copied..*at]);
            copied = *at;
            // Taking the place of a space keeps the columns of what follows.
            let follows_token = |before: &str| !before.ends_with([' ', '\n']);
            if *character == '(' && self.text.strip_suffix(' ').is_some_and(follows_token) {
                self.text.pop();
            } else {
                self.inserted.push(self.text.len());
            }
            self.text.push(*character);
        }
        self.text.push_str(&old[copied..]);
        !repairs.is_empty()
    }

    pub fn span(&self, range: std::ops::Range<usize>) -> Span {
        let original = |offset: usize| {
            let offset = offset - self.inserted.partition_point(|inserted| *inserted < offset);
            let after = self.anchors.partition_point(|anchor| anchor.0 <= offset);
            let Some((from, to)) = after.checked_sub(1).map(|index| self.anchors[index]) else {
                return self.region.start;
            };
            let limit = self
                .anchors
                .get(after)
                .map_or(self.region.end as usize, |next| next.1);
            (to + offset - from).min(limit) as u32
        };
        Span {
            file: self.region.file,
            start: original(range.start),
            end: original(range.end),
        }
    }
}

/// Prepares a whole file.
pub fn module(source: &str, file: FileId) -> Result<Prepared> {
    let start = if source.starts_with('\u{feff}') { 3 } else { 0 };
    Scanner::new(
        source,
        Span {
            file,
            start,
            end: source.len() as u32,
        },
        String::new(),
        false,
    )
    .run()
}

/// Prepares an expression, as the value of a declaration. A `?` becomes a name.
pub fn expression(source: &str, region: Span) -> Result<Prepared> {
    let before = &source[..region.start as usize];
    let is_multiline = source[region.range()].contains('\n');
    let column = if is_multiline {
        before.chars().rev().take_while(|c| *c != '\n').count()
    } else {
        0
    };
    Scanner::new(
        source,
        region,
        format!("x =\n {}", " ".repeat(column)),
        true,
    )
    .run()
}

struct Scanner<'a> {
    source: &'a str,
    at: usize,
    is_expression: bool,
    out: Prepared,
}

impl<'a> Scanner<'a> {
    fn new(source: &'a str, region: Span, mut text: String, is_expression: bool) -> Self {
        let at = region.start as usize;
        text.reserve(region.range().len() + 1);
        let out = Prepared {
            anchors: vec![(text.len(), at)],
            text,
            comments: Vec::new(),
            inserted: Vec::new(),
            region,
        };
        Scanner {
            source: &source[..region.end as usize],
            at,
            is_expression,
            out,
        }
    }

    fn span(&self, start: usize, end: usize) -> Span {
        Span {
            file: self.out.region.file,
            start: start as u32,
            end: end as u32,
        }
    }

    fn run(mut self) -> Result<Prepared> {
        while let Some(next) = self.source[self.at..].chars().next() {
            let rest = &self.source[self.at..];
            match next {
                '-' if rest.starts_with("--") => {
                    self.fill(rest.find('\n').unwrap_or(rest.len()), ' ')
                }
                '{' if rest.starts_with("{-") => self.block_comment()?,
                '{' if rest[1..].trim_start_matches(' ').starts_with('}') => {
                    self.empty_record(rest)
                }
                '"' | '\'' => self.quoted()?,
                '[' if rest.starts_with("[glsl|") => {
                    let length = rest
                        .find("|]")
                        .ok_or_else(|| self.unclosed("this shader", 6, "|]"))?;
                    self.copy(6);
                    self.fill(length.saturating_sub(6), 'x');
                    self.copy(2);
                }
                '-' if self.follows_operand() && !rest[1..].starts_with(['>', ' ']) => {
                    self.replace(1, "- ")
                }
                '?' if self.is_expression && !rest.starts_with("?>") => self.replace(1, "h"),
                '\n' if self.is_expression => self.replace(1, "\n "),
                '\t' => self.tab(),
                '\r' => self.fill(1, ' '),
                '0'..='9' => self.number(),
                _ if next.is_alphabetic() => {
                    self.copy(
                        rest.find(|c: char| !c.is_alphanumeric() && c != '_')
                            .unwrap_or(rest.len()),
                    );
                }
                '\n' | ' '..='~' => self.copy(1),
                _ => return Err(stray(next, self.span(self.at, self.at + next.len_utf8()))),
            }
        }
        self.out.text.push('\n');
        Ok(self.out)
    }

    fn copy(&mut self, length: usize) {
        self.out
            .text
            .push_str(&self.source[self.at..self.at + length]);
        self.at += length;
    }

    fn replace(&mut self, length: usize, text: &str) {
        self.out.text.push_str(text);
        self.at += length;
        if text.len() != length {
            self.out.anchors.push((self.out.text.len(), self.at));
        }
    }

    /// Writes one `filler` for each character, so that columns stay.
    fn fill(&mut self, length: usize, filler: char) {
        let text = &self.source[self.at..self.at + length];
        // A line inside a literal must not look like the start of a declaration.
        let mut starts_line = false;
        let fill = |c: char| match std::mem::replace(&mut starts_line, c == '\n') {
            _ if c == '\n' => c,
            true => ' ',
            false => filler,
        };
        self.replace(length, &text.chars().map(fill).collect::<String>());
    }

    /// The grammar lacks the pattern `{}`, so it always sees `()`.
    fn empty_record(&mut self, rest: &str) {
        let inside = rest[1..].len() - rest[1..].trim_start_matches(' ').len();
        self.replace(inside + 2, &format!("({})", " ".repeat(inside)));
    }

    fn tab(&mut self) {
        const LONGEST_INDENT: usize = 256;
        let column = self
            .out
            .text
            .chars()
            .rev()
            .take(LONGEST_INDENT)
            .take_while(|c| *c != '\n')
            .count();
        self.replace(1, &" ".repeat(TAB_WIDTH - column % TAB_WIDTH));
    }

    fn follows_operand(&self) -> bool {
        self.out.text.ends_with(|c: char| {
            c.is_alphanumeric() || matches!(c, '_' | ')' | ']' | '}' | '"' | '\'')
        })
    }

    /// The grammar lacks some forms of exponent, so it sees only zeros.
    fn number(&mut self) {
        let bytes = &self.source.as_bytes()[self.at..];
        let digits = |from: usize| {
            from + bytes[from..]
                .iter()
                .take_while(|byte| byte.is_ascii_digit())
                .count()
        };
        let digit_at = |index: usize| bytes.get(index).is_some_and(u8::is_ascii_digit);
        let mut end = digits(0);
        if bytes.starts_with(b"0x") {
            end = 2 + bytes[2..]
                .iter()
                .take_while(|byte| byte.is_ascii_hexdigit())
                .count();
        } else {
            if bytes.get(end) == Some(&b'.') && digit_at(end + 1) {
                end = digits(end + 1);
            }
            let sign = usize::from(matches!(bytes.get(end + 1), Some(b'+' | b'-')));
            if matches!(bytes.get(end), Some(b'e' | b'E')) && digit_at(end + 1 + sign) {
                end = digits(end + 1 + sign);
            }
        }
        self.fill(end, '0');
    }

    fn quoted(&mut self) -> Result<()> {
        let rest = &self.source[self.at..];
        let quote = quote_of(rest);
        let length =
            quoted_length(rest).ok_or_else(|| self.unclosed("this literal", quote.len(), quote))?;
        let inside = length - 2 * quote.len();
        self.copy(quote.len());
        if quote == "'" {
            self.replace(inside, "x");
        } else {
            self.fill(inside, 'x');
        }
        self.copy(quote.len());
        Ok(())
    }

    fn block_comment(&mut self) -> Result<()> {
        let rest = &self.source[self.at..];
        let length = comment_length(rest).ok_or_else(|| self.unclosed("this comment", 2, "-}"))?;
        let inside = &rest[2..length - 2];
        if let Some(body) = inside.trim().strip_prefix('@') {
            let whole = self.span(self.at, self.at + length);
            let start = self.at + 2 + (inside.len() - inside.trim_start().len()) + 1;
            match body.strip_suffix('@') {
                Some(body) if !inside.starts_with('@') && self.is_tag(body) => {}
                Some(body) => self
                    .out
                    .comments
                    .push((whole, self.span(start, start + body.len()))),
                None if inside.starts_with("@ ") => {
                    return Err(error(whole, "a refinement comment must end in `@-}`"));
                }
                None => {}
            }
        }
        self.fill(length, ' ');
        Ok(())
    }

    /// Whether the text after `{- @` starts with a tag such as `@todo`. `elm-format` makes the same
    /// start of `{-@f : ..`, but then the word is a keyword, or a name that the file defines.
    fn is_tag(&self, body: &str) -> bool {
        let is_in_word = |c: char| c.is_alphanumeric() || c == '_';
        let rest = body.trim_start_matches(is_in_word);
        let word = &body[..body.len() - rest.len()];
        let defines = |line: &str| {
            line.trim_start()
                .strip_prefix(word)
                .is_some_and(|rest| !rest.starts_with(is_in_word))
        };
        match word {
            "" => false,
            "type" => !rest.contains('='),
            "invariant" | "property" => !rest.contains(':'),
            _ => !rest.trim_start().starts_with(':') || !self.source.lines().any(defines),
        }
    }

    fn unclosed(&self, what: &str, length: usize, closer: &str) -> Diagnostic {
        error(
            self.span(self.at, self.at + length),
            format!("{what} has no closing `{closer}`"),
        )
    }
}

pub fn quote_of(literal: &str) -> &'static str {
    ["\"\"\"", "\""]
        .into_iter()
        .find(|quote| literal.starts_with(quote))
        .unwrap_or("'")
}

/// The length of the string or character at the start of `text`, with its quotes.
pub fn quoted_length(text: &str) -> Option<usize> {
    let (quote, bytes) = (quote_of(text).as_bytes(), text.as_bytes());
    let mut at = quote.len();
    loop {
        match bytes.get(at)? {
            b'\\' => at += 2,
            b'\n' if quote.len() == 1 => return None,
            _ if bytes[at..].starts_with(quote) => return Some(at + quote.len()),
            _ => at += 1,
        }
    }
}

/// The length of the block comment at the start of `text`.
pub fn comment_length(text: &str) -> Option<usize> {
    let (mut at, mut depth) = (2, 1usize);
    while depth > 0 {
        match text.as_bytes().get(at..at + 2)? {
            b"{-" => (at, depth) = (at + 2, depth + 1),
            b"-}" => (at, depth) = (at + 2, depth - 1),
            _ => at += 1,
        }
    }
    Some(at)
}

/// The error for a character that has no place in code.
pub fn stray(character: char, span: Span) -> Diagnostic {
    let (name, help) = match character {
        '\u{201c}' | '\u{201d}' | '\u{201e}' => ("a smart quote", "write `\"` instead"),
        '\u{2018}' | '\u{2019}' => ("a smart quote", "write `'` instead"),
        '\u{a0}' | '\u{202f}' | '\u{2007}' => {
            ("a non-breaking space", "write a plain space instead")
        }
        '\u{2013}' | '\u{2014}' | '\u{2212}' => ("a typographic dash", "write `-` instead"),
        '\u{200b}'..='\u{200d}' | '\u{2060}' | '\u{feff}' => {
            ("a zero-width character", "delete it")
        }
        _ if character.is_control() => ("a control character", "delete it"),
        _ => ("a character", "it may stand only in a string or a comment"),
    };
    let message = format!(
        "this is {name} (U+{:04X}) that Elm does not allow here",
        character as u32
    );
    Diagnostic {
        message,
        span,
        help: Some(help.into()),
    }
}
