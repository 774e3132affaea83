//! Reads refinement comments. Predicates and the arguments of named types stay as spans: whether an
//! argument is a type or a value is known only once its alias is.

use super::ast::{Ident, MAX_SHAPE_DEPTH, Path, check_distinct};
use super::prepare::{comment_length, quoted_length, stray};
use crate::error::{Result, error};
use crate::stack::deep;
use confute_core::{Diagnostic, Span};

#[derive(Debug)]
pub enum Comment {
    Alias {
        name: Ident,
        params: Vec<Ident>,
        body: Refined,
    },
    Signature {
        name: Ident,
        ty: Refined,
    },
    Invariant {
        name: Ident,
        predicate: Span,
    },
    Property {
        name: Ident,
        predicate: Span,
    },
}

#[derive(Debug)]
pub enum Refined {
    Variable(Ident),
    Named(Path, Vec<Span>),
    Arrow {
        name: Option<Ident>,
        from: Box<Refined>,
        to: Box<Refined>,
        span: Span,
    },
    Tuple(Vec<Refined>),
    Record(Option<Ident>, Vec<(Ident, Refined)>),
    Where {
        name: Ident,
        base: Box<Refined>,
        predicate: Span,
        span: Span,
    },
}

pub fn parse_comment(source: &str, body: Span) -> Result<Comment> {
    let mut cursor = Cursor {
        source,
        rest: body,
        depth: 0,
    };
    let first = cursor.word(char::is_lowercase).ok_or_else(|| {
        cursor.expected("`type`, `invariant`, `property`, or the name of the function to refine")
    })?;
    let comment = match &*first.text {
        _ if cursor.eat(":") => Comment::Signature {
            name: first,
            ty: cursor.ty()?,
        },
        "type" => {
            cursor.eat("alias ");
            let name = cursor
                .word(char::is_uppercase)
                .ok_or_else(|| cursor.expected("a capitalised name"))?;
            let params: Vec<Ident> =
                std::iter::from_fn(|| cursor.word(char::is_lowercase)).collect();
            check_distinct(&params, "parameter")?;
            cursor.expect("=")?;
            Comment::Alias {
                name,
                params,
                body: cursor.ty()?,
            }
        }
        "invariant" => {
            let name = cursor
                .word(char::is_uppercase)
                .ok_or_else(|| cursor.expected("the name of a type"))?;
            cursor.expect(":")?;
            return Ok(Comment::Invariant {
                name,
                predicate: cursor.trimmed(cursor.rest),
            });
        }
        "property" => {
            let name = cursor
                .word(char::is_lowercase)
                .ok_or_else(|| cursor.expected("a name for the property"))?;
            cursor.expect(":")?;
            return Ok(Comment::Property {
                name,
                predicate: cursor.trimmed(cursor.rest),
            });
        }
        _ => return Err(cursor.expected("`:`")),
    };
    cursor.finish().map(|()| comment)
}

/// Reads the argument of a named type as a type.
pub fn parse_refined(source: &str, region: Span) -> Result<Refined> {
    let mut cursor = Cursor {
        source,
        rest: region,
        depth: 0,
    };
    let ty = cursor.ty()?;
    cursor.finish().map(|()| ty)
}

#[derive(Clone, Copy)]
struct Cursor<'a> {
    source: &'a str,
    rest: Span,
    depth: usize,
}

fn is_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_' || character == '.'
}

impl<'a> Cursor<'a> {
    /// Skips space and comments, and gives what is left.
    fn peek(&mut self) -> &'a str {
        loop {
            let text = self.source[self.rest.range()].trim_start_matches([' ', '\t', '\r', '\n']);
            self.rest.start = self.rest.end - text.len() as u32;
            match skipped_length(text) {
                Some(length) => self.take(length),
                None => return text,
            };
        }
    }

    fn take(&mut self, length: usize) -> Span {
        let start = self.rest.start;
        self.rest.start += length as u32;
        Span {
            start,
            end: self.rest.start,
            ..self.rest
        }
    }

    fn trimmed(&self, span: Span) -> Span {
        let text = self.source[span.range()].trim_ascii_start();
        let start = span.end - text.len() as u32;
        Span {
            start,
            end: start + text.trim_ascii_end().len() as u32,
            ..span
        }
    }

    fn since(&self, start: Span) -> Span {
        self.trimmed(Span {
            end: self.rest.start,
            ..start
        })
    }

    fn eat(&mut self, token: &str) -> bool {
        let found = self.peek().starts_with(token);
        self.take(if found { token.len() } else { 0 });
        found
    }

    fn expect(&mut self, token: &str) -> Result<()> {
        if self.eat(token) {
            Ok(())
        } else {
            Err(self.expected(&format!("`{token}`")))
        }
    }

    fn finish(&mut self) -> Result<()> {
        if self.peek().is_empty() {
            Ok(())
        } else {
            Err(self.expected("`->` or the end of the type"))
        }
    }

    fn expected(&mut self, what: &str) -> Diagnostic {
        let next = self.peek().chars().next();
        let span = self.take(next.map_or(0, char::len_utf8));
        match next {
            Some(odd) if !odd.is_ascii() && !odd.is_alphabetic() => stray(odd, span),
            _ => error(span, format!("expected {what} in this refinement")),
        }
    }

    fn word(&mut self, starts: fn(char) -> bool) -> Option<Ident> {
        let text = Some(self.peek()).filter(|text| text.starts_with(starts))?;
        let word = &text[..text.find(|c| !is_word(c)).unwrap_or(text.len())];
        Some(Ident {
            text: word.into(),
            span: self.take(word.len()),
        })
    }

    /// A lowercase name, if `separator` follows it.
    fn name_before(&mut self, separator: &str) -> Option<Ident> {
        let mut ahead = *self;
        let name = ahead
            .word(char::is_lowercase)
            .filter(|_| ahead.eat(separator))?;
        *self = ahead;
        Some(name)
    }

    fn ty(&mut self) -> Result<Refined> {
        if self.depth > MAX_SHAPE_DEPTH {
            return Err(error(
                self.rest,
                format!("this is nested more than {MAX_SHAPE_DEPTH} deep"),
            ));
        }
        self.depth += 1;
        let ty = deep(|| self.arrow());
        self.depth -= 1;
        ty
    }

    fn arrow(&mut self) -> Result<Refined> {
        let start = self.rest;
        let name = self.name_before(":");
        let from = self.applied()?;
        if name.is_some() {
            self.expect("->")?;
        } else if !self.eat("->") {
            return Ok(from);
        }
        Ok(Refined::Arrow {
            name,
            from: Box::new(from),
            to: Box::new(self.ty()?),
            span: self.since(start),
        })
    }

    fn applied(&mut self) -> Result<Refined> {
        let start = self.rest;
        if let Some(name) = self.word(char::is_uppercase) {
            let mut arguments = Vec::new();
            while let Some(argument) = self.argument()? {
                arguments.push(argument);
            }
            Ok(Refined::Named(Path::new(&name.text, name.span), arguments))
        } else if let Some(name) = self.word(char::is_lowercase) {
            Ok(Refined::Variable(name))
        } else if self.eat("(") {
            self.parenthesised(start)
        } else if self.eat("{") {
            self.braced(start)
        } else {
            Err(self.expected("a type"))
        }
    }

    fn argument(&mut self) -> Result<Option<Span>> {
        let text = self.peek();
        let start = self.rest;
        if text.starts_with(['(', '{', '[']) {
            self.take(1);
            self.until_closer()?;
            self.take(1);
        } else if text.starts_with(['"', '\'']) {
            self.take(quoted_length(text).unwrap_or(text.len()));
        } else {
            let is_negative = text
                .strip_prefix('-')
                .is_some_and(|after| after.starts_with(is_word));
            let sign = usize::from(is_negative);
            self.take(
                sign + text[sign..]
                    .find(|c| !is_word(c))
                    .unwrap_or(text.len() - sign),
            );
        }
        Ok((self.rest != start).then(|| self.since(start)))
    }

    /// Skips to the bracket that closes the one just read.
    fn until_closer(&mut self) -> Result<Span> {
        let (start, mut open) = (self.rest, 0usize);
        loop {
            let text = self.peek();
            let Some(next) = text.chars().next() else {
                return Err(self.expected("a closing bracket"));
            };
            match next {
                ')' | ']' | '}' if open == 0 => return Ok(self.since(start)),
                ')' | ']' | '}' => open -= 1,
                '(' | '[' | '{' => open += 1,
                _ => {}
            }
            let quoted =
                matches!(next, '"' | '\'').then(|| quoted_length(text).unwrap_or(text.len()));
            self.take(quoted.unwrap_or(next.len_utf8()));
        }
    }

    fn parenthesised(&mut self, start: Span) -> Result<Refined> {
        let mut parts = Vec::new();
        while !self.eat(")") {
            if !parts.is_empty() && !self.eat(",") {
                return Err(self.expected("`)`"));
            }
            parts.push(self.ty()?);
        }
        match parts.len() {
            1 => Ok(parts.remove(0)),
            4.. => Err(error(self.since(start), "a tuple has at most three parts")),
            _ => Ok(Refined::Tuple(parts)),
        }
    }

    fn braced(&mut self, start: Span) -> Result<Refined> {
        let base = self.name_before("|");
        let mut fields = Vec::new();
        while !self.eat("}") {
            if !fields.is_empty() && !self.eat(",") {
                return Err(self.expected("`|`, `,` or `}`"));
            }
            let name = self
                .name_before(":")
                .ok_or_else(|| self.expected("a name and `:`"))?;
            let ty = self.ty()?;
            if base.is_none() && fields.is_empty() && self.eat("|") {
                let predicate = self.until_closer()?;
                self.expect("}")?;
                return Ok(Refined::Where {
                    name,
                    base: Box::new(ty),
                    predicate,
                    span: self.since(start),
                });
            }
            fields.push((name, ty));
        }
        check_distinct(fields.iter().map(|field| &field.0), "field")?;
        Ok(Refined::Record(base, fields))
    }
}

fn skipped_length(text: &str) -> Option<usize> {
    match text.get(..2)? {
        "--" => Some(text.find('\n').unwrap_or(text.len())),
        "{-" => comment_length(text),
        _ => None,
    }
}
