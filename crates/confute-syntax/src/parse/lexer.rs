//! Turns text into tokens.

use super::characters;
use super::token::{Kind, Token};
use crate::dialect::Rules;
use crate::errors::{Errors, excerpt};
use crate::limits;
use confute_core::{FileId, IBig, Program, Scalar, Span};

pub(super) struct Lexed {
    /// The last is [`Kind::EndOfFile`].
    pub tokens: Vec<Token>,
    pub literals: Vec<Scalar>,
    /// A comment or a string was still open at the end.
    pub unfinished: bool,
}

struct Lexer<'a> {
    text: &'a str,
    file: FileId,
    rules: &'a Rules,
    program: &'a mut Program,
    errors: &'a mut Errors,
    at: usize,
    lexed: Lexed,
}

pub(super) fn lex(
    text: &str,
    file: FileId,
    rules: &Rules,
    program: &mut Program,
    errors: &mut Errors,
) -> Lexed {
    let lexed = Lexed {
        tokens: Vec::with_capacity(text.len() / 4 + 1),
        literals: Vec::new(),
        unfinished: false,
    };
    let at = if text.starts_with('\u{FEFF}') {
        '\u{FEFF}'.len_utf8()
    } else {
        0
    };
    let mut lexer = Lexer {
        text,
        file,
        rules,
        program,
        errors,
        at,
        lexed,
    };
    while let Some(&byte) = text.as_bytes().get(lexer.at) {
        let start = lexer.at as u32;
        if let Some(kind) = lexer.token(byte) {
            lexer.lexed.tokens.push(Token {
                kind,
                start,
                end: lexer.at as u32,
            });
        }
    }
    let end = lexer.lexed.tokens.last().map_or(0, |token| token.end);
    lexer.lexed.tokens.push(Token {
        kind: Kind::EndOfFile,
        start: end,
        end,
    });
    lexer.lexed
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    fn character(&self) -> Option<char> {
        self.text[self.at..].chars().next()
    }

    fn error(
        &mut self,
        start: usize,
        end: usize,
        message: impl Into<String>,
        help: Option<&str>,
    ) -> Kind {
        self.errors.add(
            Span {
                file: self.file,
                start: start as u32,
                end: end as u32,
            },
            message,
            help,
        );
        Kind::Invalid
    }

    fn literal(&mut self, value: Scalar) -> Kind {
        self.lexed.literals.push(value);
        Kind::Literal(self.lexed.literals.len() as u32 - 1)
    }

    fn token(&mut self, first: u8) -> Option<Kind> {
        match first {
            b' ' | b'\n' | b'\t' | b'\r' | b'\x0C' => {
                self.at += 1;
                None
            }
            b'a'..=b'z' | b'A'..=b'Z' | b'_' => Some(self.word()),
            b'0'..=b'9' => Some(self.number()),
            b'(' if self.rest().starts_with(b"(*") => self.comment(),
            b'"' => Some(self.string()),
            b'`' => Some(self.tag()),
            _ => match Kind::of_sign(self.rest()) {
                Some((kind, length)) => {
                    self.at += length;
                    Some(kind)
                }
                None if self.character()?.is_alphabetic() => Some(self.word()),
                None => self.stray(),
            },
        }
    }

    fn letters(&mut self) -> &'a str {
        let start = self.at;
        while let Some(&byte) = self.rest().first() {
            match byte {
                b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | b'\'' => self.at += 1,
                0x80.. => match self.character() {
                    Some(letter) if letter.is_alphanumeric() => self.at += letter.len_utf8(),
                    _ => break,
                },
                _ => break,
            }
        }
        &self.text[start..self.at]
    }

    fn word(&mut self) -> Kind {
        let word = self.letters();
        match Kind::of_word(word) {
            Some(Kind::Let) if self.rest().starts_with(b"%bind") => {
                self.at += "%bind".len();
                Kind::LetBind
            }
            Some(Kind::Is | Kind::Import) if !self.rules.reserves_is_and_import => {
                Kind::Name(self.program.intern(word))
            }
            Some(keyword) => keyword,
            None => Kind::Name(self.program.intern(word)),
        }
    }

    fn tag(&mut self) -> Kind {
        self.at += 1;
        match self.letters() {
            "" => self.error(
                self.at - 1,
                self.at,
                "expected the name of a tag after the backtick",
                None,
            ),
            name => Kind::Tag(self.program.intern(name)),
        }
    }

    fn number(&mut self) -> Kind {
        let start = self.at;
        let text = self.letters();
        if matches!(self.rest(), [b'.', b'0'..=b'9', ..]) {
            self.at += 1;
            self.letters();
            return self.error(
                start,
                self.at,
                "a number cannot have a fraction",
                Some("all numbers are integers"),
            );
        }
        if let Ok(small) = text.parse::<u64>() {
            return self.literal(Scalar::Int(small.into()));
        }
        let (radix, digits) = match text.as_bytes() {
            [b'0', b'x', ..] => (16, &text[2..]),
            [b'0', b'o', ..] => (8, &text[2..]),
            [b'0', b'b', ..] => (2, &text[2..]),
            _ => (10, text),
        };
        let digits = digits.replace('_', "");
        if digits.len() > limits::INTEGER_DIGITS {
            let message = format!(
                "this integer has more than {} digits, which is the limit",
                limits::INTEGER_DIGITS
            );
            return self.error(start, self.at, message, None);
        }
        match IBig::from_str_radix(&digits, radix) {
            Ok(value) => self.literal(Scalar::Int(value)),
            Err(_) => self.error(
                start,
                self.at,
                format!("`{}` is neither a number nor a name", excerpt(text)),
                None,
            ),
        }
    }

    fn comment(&mut self) -> Option<Kind> {
        let (start, mut depth) = (self.at, 0usize);
        loop {
            match self.rest() {
                [b'(', b'*', ..] => {
                    depth += 1;
                    self.at += 2;
                }
                [b'*', b')', ..] if depth == 1 => {
                    self.at += 2;
                    return None;
                }
                [b'*', b')', ..] => {
                    depth -= 1;
                    self.at += 2;
                }
                [_, ..] => self.at += 1,
                [] => {
                    self.lexed.unfinished = true;
                    let help = "a comment ends with `*)`, and so does each comment inside it";
                    return Some(self.error(
                        start,
                        start + 2,
                        "this comment is never closed",
                        Some(help),
                    ));
                }
            }
        }
    }

    fn string(&mut self) -> Kind {
        let start = self.at;
        let Some(end) = self.closing_quote() else {
            self.lexed.unfinished = true;
            self.at += self
                .rest()
                .iter()
                .take_while(|byte| **byte != b'\n')
                .count();
            return self.error(
                start,
                start + 1,
                "this string is never closed",
                Some("end it with `\"`"),
            );
        };
        self.at += 1;
        let mut value = String::new();
        while let Some(character) = self.character().filter(|_| self.at < end) {
            self.at += character.len_utf8();
            match character {
                '\\' => value.extend(self.escape()),
                '\r' if self.rest().starts_with(b"\n") => {}
                _ => value.push(character),
            }
        }
        self.at = end + 1;
        self.literal(Scalar::String(value.into()))
    }

    fn closing_quote(&self) -> Option<usize> {
        let mut at = self.at + 1;
        loop {
            match self.text.as_bytes().get(at)? {
                b'"' => return Some(at),
                b'\\' => at += 2,
                // One search to the end of the file has failed already.
                b'\n' if self.lexed.unfinished => return None,
                _ => at += 1,
            }
        }
    }

    /// Reads what follows a backslash.
    fn escape(&mut self) -> Option<char> {
        let start = self.at - 1;
        let letter = self.character()?;
        self.at += letter.len_utf8();
        let escaped = match letter {
            'n' => Some('\n'),
            't' => Some('\t'),
            'r' => Some('\r'),
            '\\' | '"' | '\'' => Some(letter),
            'u' => self.code_point(),
            _ => None,
        };
        if escaped.is_none() {
            let help = "the escapes are `\\n`, `\\t`, `\\r`, `\\\\`, `\\\"` and `\\u{1F600}`";
            self.error(start, self.at, "this is not a valid escape", Some(help));
        }
        escaped
    }

    fn code_point(&mut self) -> Option<char> {
        let inside = self.text[self.at..].strip_prefix('{')?;
        let length = inside.bytes().take_while(u8::is_ascii_hexdigit).count();
        inside[length..].strip_prefix('}')?;
        self.at += length + 2;
        char::from_u32(u32::from_str_radix(&inside[..length], 16).ok()?)
    }

    fn stray(&mut self) -> Option<Kind> {
        let (start, character) = (self.at, self.character()?);
        self.at += character.len_utf8();
        if !self.errors.is_full() {
            let (name, help) = characters::describe(character);
            self.error(
                start,
                self.at,
                format!("found {name}, which cannot stand in code"),
                help,
            );
        }
        if characters::is_smart_quote(character) {
            // What is quoted is not code, and the closing quote needs no second message.
            let line = self.text[self.at..]
                .char_indices()
                .take(500)
                .take_while(|found| found.1 != '\n');
            let mut closers =
                line.filter(|found| characters::is_smart_quote(found.1) || found.1 == '"');
            self.at += closers
                .next()
                .map_or(0, |(offset, quote)| offset + quote.len_utf8());
        }
        (!characters::is_blank(character)).then_some(Kind::Invalid)
    }
}
