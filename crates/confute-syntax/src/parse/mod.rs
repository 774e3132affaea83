//! A recursive-descent parser that always gives a tree.
//!
//! After an error the parser is *stuck*: it sees only the end of the file, so every open construct
//! finishes with [`Node::Missing`] for what it lacks. Parsing then resumes at the next statement.

mod atoms;
mod bindings;
mod characters;
mod expressions;
mod lexer;
mod patterns;
mod token;

use crate::ast::{Ast, Label, Let, Node, NodeId};
use crate::dialect::Rules;
use crate::errors::{Errors, excerpt};
use crate::limits;
use confute_core::{FileId, Program, Scalar, Span};
use token::{Kind, Token};

pub(crate) struct Parser<'a> {
    text: &'a str,
    file: FileId,
    program: &'a mut Program,
    errors: &'a mut Errors,
    tokens: Vec<Token>,
    literals: Vec<Scalar>,
    pattern_heights: Vec<u32>,
    at: usize,
    stuck: bool,
    depth: u32,
    /// The indentation of the current statement. A `let` that is no deeper likely starts the next
    /// one.
    margin: Option<usize>,
    unfinished: bool,
    pub ast: Ast,
}

impl<'a> Parser<'a> {
    pub fn new(
        text: &'a str,
        file: FileId,
        rules: &Rules,
        program: &'a mut Program,
        errors: &'a mut Errors,
    ) -> Self {
        let text = if text.len() > limits::FILE_BYTES {
            let message = format!(
                "this file is larger than {} MiB, which is the limit",
                limits::FILE_BYTES >> 20
            );
            errors.add(
                Span {
                    file,
                    start: 0,
                    end: 0,
                },
                message,
                None,
            );
            ""
        } else {
            text
        };
        let lexer::Lexed {
            tokens,
            literals,
            unfinished,
        } = lexer::lex(text, file, rules, program, errors);
        let ast = Ast {
            nodes: Vec::with_capacity(tokens.len() * 2 / 3),
            ..Ast::default()
        };
        Parser {
            text,
            file,
            program,
            errors,
            tokens,
            literals,
            pattern_heights: Vec::new(),
            at: 0,
            stuck: false,
            depth: 0,
            margin: Some(0),
            unfinished,
            ast,
        }
    }

    /// Parses the whole text as a list of statements.
    pub fn statements(&mut self) -> Vec<Let> {
        let mut statements = Vec::new();
        while self.peek() != Kind::EndOfFile {
            let first = self.at;
            self.margin = self.indentation(first).or(self.margin);
            if self.peek() == Kind::Let {
                statements.push(self.binding());
            }
            self.end_statement(first);
            if self.stuck {
                self.recover(first);
            }
        }
        statements
    }

    /// Parses the whole text as one expression.
    pub fn whole_expression(&mut self) -> NodeId {
        self.margin = None;
        let node = self.expression();
        if self.peek() != Kind::EndOfFile {
            self.expected("the end of the expression");
        }
        node
    }

    pub fn is_at_end(&self) -> bool {
        self.tokens[self.at].kind == Kind::EndOfFile
    }

    /// Parses text that may be either, and tells whether it is statements.
    pub fn statements_or_expression(&mut self) -> bool {
        let is_statements = self.peek() == Kind::Let && {
            self.binding();
            self.peek() != Kind::In
        };
        self.at = 0;
        self.stuck = false;
        if is_statements {
            self.statements();
        } else {
            self.whole_expression();
        }
        is_statements
    }

    /// Whether more text could mend an error that was found.
    pub fn is_unfinished(&self) -> bool {
        self.unfinished
    }

    fn end_statement(&mut self, first: usize) {
        let help = match self.peek() {
            Kind::Let | Kind::EndOfFile => return,
            Kind::In => "a top-level `let` has no `in`",
            Kind::LetBind => "`let%bind` can only stand inside an expression",
            Kind::Type => "a type is a value: `let t = ...`",
            Kind::Import => "a file is imported as a value: `let M = import \"path.cft\"`",
            _ if self.at == first => "a program is a list of `let` statements",
            _ => return self.expected("an operator or the next `let`"),
        };
        self.expected_with_help(
            if self.at == first {
                "`let`"
            } else {
                "the next `let`"
            },
            Some(help),
        );
    }

    fn recover(&mut self, first: usize) {
        self.stuck = false;
        self.at = self.at.max(first + 1).min(self.tokens.len() - 1);
        while !self.is_at_end() && !self.looks_like_statement(self.at) {
            self.at += 1;
        }
        for pair in self.tokens[first..self.at].windows(2) {
            if let (Kind::Let | Kind::Rec | Kind::And | Kind::Type, Kind::Name(name)) =
                (pair[0].kind, pair[1].kind)
            {
                self.ast.lost_names.insert(name);
            }
        }
    }

    /// The column of a token, if it is the first of its line.
    fn indentation(&self, token: usize) -> Option<usize> {
        let before = &self.text.as_bytes()[..self.tokens[token].start as usize];
        let blanks = before
            .iter()
            .rev()
            .take_while(|byte| matches!(byte, b' ' | b'\t'))
            .count();
        matches!(
            before[..before.len() - blanks].last(),
            None | Some(b'\n' | b'\r')
        )
        .then_some(blanks)
    }

    fn looks_like_statement(&self, token: usize) -> bool {
        self.tokens[token].kind == Kind::Let
            && self
                .indentation(token)
                .is_some_and(|column| Some(column) <= self.margin)
    }

    /// Going back costs time, which only the limit on errors bounds.
    fn may_rewind(&self) -> bool {
        !self.errors.is_full() && self.peek() != Kind::Invalid
    }

    fn rewind(&mut self, token: usize) {
        self.unfinished |= self.is_at_end();
        self.at = token;
        self.stuck = false;
    }

    fn peek(&self) -> Kind {
        self.peek_at(0)
    }

    fn peek_at(&self, ahead: usize) -> Kind {
        self.tokens
            .get(self.at + ahead)
            .filter(|_| !self.stuck)
            .map_or(Kind::EndOfFile, |token| token.kind)
    }

    fn token_span(&self, token: usize) -> Span {
        Span {
            file: self.file,
            start: self.tokens[token].start,
            end: self.tokens[token].end,
        }
    }

    fn here(&self) -> Span {
        self.token_span(self.at)
    }

    /// From the start of `first` to the end of the last token that was taken.
    fn since(&self, first: Span) -> Span {
        Span {
            end: self.tokens[self.at.saturating_sub(1)].end.max(first.start),
            ..first
        }
    }

    fn advance(&mut self) -> Span {
        let span = self.here();
        self.at += usize::from(self.peek() != Kind::EndOfFile);
        span
    }

    fn eat(&mut self, kind: Kind) -> bool {
        let found = self.peek() == kind;
        self.at += usize::from(found);
        found
    }

    fn expect(&mut self, kind: Kind) {
        if !self.eat(kind) && !self.stuck {
            self.expected(&format!("`{}`", kind.spelling()));
        }
    }

    /// Expects the token that continues or closes what the token at `opener` began.
    fn expect_for(&mut self, kind: Kind, opener: Span) {
        if self.eat(kind) || self.stuck {
            return;
        }
        // Counting lines is slow, and a full list drops the message anyway.
        let before = if self.errors.is_full() {
            ""
        } else {
            &self.text[..opener.start as usize]
        };
        let line = 1 + before.bytes().filter(|byte| *byte == b'\n').count();
        self.expected(&format!(
            "`{}` for the `{}` on line {line}",
            kind.spelling(),
            &self.text[opener.range()]
        ));
    }

    fn label(&mut self, what: &str) -> Option<Label> {
        let Kind::Name(name) = self.peek() else {
            self.expected(what);
            return None;
        };
        Some(Label {
            name,
            span: self.advance(),
        })
    }

    fn expected(&mut self, what: &str) {
        let help = match self.peek() {
            Kind::Equal => Some("to compare two values, write `==`"),
            Kind::Semicolon => {
                Some("to do one thing and then another, write `let _ = first in second`")
            }
            Kind::Is | Kind::Import if what.contains("name") => {
                Some("this word is reserved in `.cft` files")
            }
            _ => None,
        };
        self.expected_with_help(what, help);
    }

    fn expected_with_help(&mut self, what: &str, help: Option<&str>) {
        if self.stuck {
            return;
        }
        let (mut span, previous) = (self.here(), self.token_span(self.at.saturating_sub(1)));
        let found = match self.peek() {
            Kind::Invalid => return self.stuck = true,
            Kind::EndOfFile => {
                self.unfinished = true;
                span = previous;
                "the end of the input".to_owned()
            }
            Kind::Let if self.at > 0 && self.looks_like_statement(self.at) => {
                span = previous;
                "the next `let`".to_owned()
            }
            Kind::Literal(_) if self.text[span.range()].starts_with('"') => "a string".to_owned(),
            Kind::Tag(_) => format!("the tag {}", excerpt(&self.text[span.range()])),
            _ => format!("`{}`", excerpt(&self.text[span.range()])),
        };
        self.fail(span, format!("expected {what}, found {found}"), help);
    }

    fn fail(&mut self, span: Span, message: impl Into<String>, help: Option<&str>) {
        if !std::mem::replace(&mut self.stuck, true) {
            self.errors.add(span, message, help);
        }
    }

    fn next_node(&self) -> NodeId {
        NodeId(self.ast.nodes.len() as u32)
    }

    /// Adds a node that began at `first` and ends with the last token that was taken.
    fn node(&mut self, node: Node, first: Span) -> NodeId {
        self.ast.nodes.push((node, self.since(first)));
        NodeId(self.ast.nodes.len() as u32 - 1)
    }

    fn missing(&mut self) -> NodeId {
        let end = self.token_span(self.at.saturating_sub(1)).end;
        self.node(
            Node::Missing,
            Span {
                file: self.file,
                start: end,
                end,
            },
        )
    }

    /// Parses one level deeper. Chains that nest to the left need no recursion here, and lowering
    /// limits those.
    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> T) -> T {
        if self.depth >= limits::NESTING {
            self.fail(self.here(), limits::too_deep(), None);
        }
        self.depth += 1;
        let parsed = limits::with_stack(|| parse(self));
        self.depth -= 1;
        parsed
    }
}
