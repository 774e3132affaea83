//! Expressions that brackets or keywords enclose, and those of one token.

use super::Parser;
use super::token::Kind;
use crate::ast::{Node, NodeId, Pattern};
use crate::limits;
use confute_core::Scalar;

impl Parser<'_> {
    pub(super) fn atom(&mut self) -> NodeId {
        let first = self.here();
        let node = match self.peek() {
            Kind::Name(name) => Node::Name(name),
            Kind::Literal(index) => Node::Literal(self.literals[index as usize].clone()),
            kind @ (Kind::True | Kind::False) => Node::Literal(Scalar::Bool(kind == Kind::True)),
            Kind::Type => Node::Type,
            Kind::Not => Node::Not,
            Kind::Question => Node::Hole,
            Kind::OpenParen => return self.parenthesized(),
            Kind::OpenBracket => return self.list(),
            Kind::OpenBrace => return self.braced(),
            Kind::Struct => return self.nested(Self::structure),
            Kind::Sig => return self.signature(),
            Kind::Match => return self.matching(),
            Kind::Import => return self.import(),
            _ => {
                self.expected("an expression");
                return self.missing();
            }
        };
        self.advance();
        self.node(node, first)
    }

    fn parenthesized(&mut self) -> NodeId {
        let first = self.advance();
        if self.eat(Kind::CloseParen) {
            return self.node(Node::Literal(Scalar::Unit), first);
        }
        let inner = self.expression();
        let ty = self.eat(Kind::Colon).then(|| self.expression());
        self.expect_for(Kind::CloseParen, first);
        ty.map_or(inner, |ty| self.node(Node::Ascribe(inner, ty), first))
    }

    fn list(&mut self) -> NodeId {
        let first = self.advance();
        let mut elements = Vec::new();
        while self.peek() != Kind::CloseBracket {
            elements.push(self.expression());
            if !self.eat(Kind::Semicolon) {
                break;
            }
        }
        self.expect_for(Kind::CloseBracket, first);
        self.node(Node::List(elements), first)
    }

    fn import(&mut self) -> NodeId {
        let first = self.advance();
        if let Kind::Literal(index) = self.peek()
            && let Scalar::String(path) = &self.literals[index as usize]
        {
            let node = Node::Import(path.to_string());
            self.advance();
            return self.node(node, first);
        }
        self.expected("a path in quotes after `import`");
        self.missing()
    }

    fn matching(&mut self) -> NodeId {
        let first = self.advance();
        let scrutinee = self.expression();
        self.expect_for(Kind::With, first);
        self.eat(Kind::Bar);
        let mut arms = Vec::new();
        loop {
            let pattern = self.pattern();
            self.expect(Kind::Arrow);
            arms.push((pattern, self.expression()));
            if !self.eat(Kind::Bar) {
                break;
            }
        }
        self.expect_for(Kind::End, first);
        self.node(Node::Match(scrutinee, arms), first)
    }

    fn structure(&mut self) -> NodeId {
        let first = self.advance();
        let mut members = Vec::new();
        // If `end` is missing, the statements that follow are not members.
        let (mut outdented, mut indented) = (None, false);
        while self.peek() == Kind::Let {
            if !self.looks_like_statement(self.at) {
                indented |= members.is_empty();
            } else if indented && outdented.is_none() {
                outdented = Some((self.at, members.len()));
            }
            members.push(self.binding());
        }
        if let Some((token, count)) =
            outdented.filter(|_| !self.stuck && self.peek() != Kind::End && self.may_rewind())
        {
            self.rewind(token);
            members.truncate(count);
        }
        self.expect_for(Kind::End, first);
        self.node(Node::Struct(members), first)
    }

    fn signature(&mut self) -> NodeId {
        let first = self.advance();
        let mut members = Vec::new();
        while self.eat(Kind::Val) {
            let Some(label) = self.label("the name of a member") else {
                break;
            };
            let ty = if self.eat(Kind::Equal) {
                self.singleton()
            } else {
                self.annotation()
            };
            members.push((label, ty));
        }
        self.expect_for(Kind::End, first);
        self.node(Node::Sig(members), first)
    }

    /// `: T` or `:= e`.
    pub(super) fn annotation(&mut self) -> NodeId {
        if self.eat(Kind::ColonEqual) {
            return self.singleton();
        }
        if !self.eat(Kind::Colon) {
            self.expected_with_help("`:` and a type", None);
        }
        self.expression()
    }

    fn singleton(&mut self) -> NodeId {
        let first = self.here();
        let value = self.expression();
        self.node(Node::Singleton(value), first)
    }

    fn braced(&mut self) -> NodeId {
        let first = self.advance();
        let node = match (self.peek(), self.peek_at(1)) {
            (Kind::CloseBrace, _) => Node::Record(Vec::new()),
            (Kind::Colon, _) => {
                self.advance();
                Node::RecordType(Vec::new())
            }
            (Kind::Name(_), Kind::Equal | Kind::Semicolon | Kind::CloseBrace) => self.record(),
            (Kind::Name(_), Kind::Colon | Kind::ColonEqual) => self.record_type_or_refinement(),
            (Kind::Underscore | Kind::OpenParen, _) if self.is_at_subject() => {
                let subject = self.atomic_pattern();
                let base = self.annotation();
                self.expect(Kind::Bar);
                Node::Refine(base, Some(subject), self.expression())
            }
            _ => {
                let base = self.expression();
                if !self.eat(Kind::Bar) {
                    let help = "braces hold a record `{ x = 1 }`, its type `{ x : int }`, or `{ x : int | x > 0 }`";
                    self.expected_with_help("`|` and a predicate", Some(help));
                }
                Node::Refine(base, None, self.expression())
            }
        };
        self.expect_for(Kind::CloseBrace, first);
        self.node(node, first)
    }

    /// Whether `_` or a tuple of names stands here, and then a `:`.
    fn is_at_subject(&self) -> bool {
        let mut depth = 0;
        for ahead in 0..limits::PARAMETERS {
            match self.peek_at(ahead) {
                Kind::OpenParen => depth += 1,
                Kind::CloseParen => depth -= 1,
                Kind::Name(_) | Kind::Underscore | Kind::Comma => {}
                _ => break,
            }
            if depth == 0 {
                return self.peek_at(ahead + 1) == Kind::Colon;
            }
        }
        false
    }

    fn record(&mut self) -> Node {
        let mut fields = Vec::new();
        while let Some(label) = self.label("the name of a field") {
            let value = if self.eat(Kind::Equal) {
                self.expression()
            } else {
                self.node(Node::Name(label.name), label.span)
            };
            fields.push((label, value));
            if !self.more_fields() {
                break;
            }
        }
        Node::Record(fields)
    }

    fn record_type_or_refinement(&mut self) -> Node {
        let mut fields = Vec::new();
        while let Some(label) = self.label("the name of a field") {
            let ty = self.annotation();
            if fields.is_empty() && self.eat(Kind::Bar) {
                let subject = self.pattern_node(Pattern::Name(label.name), label.span);
                self.ast.patterns[subject.0 as usize].1 = label.span;
                return Node::Refine(ty, Some(subject), self.expression());
            }
            fields.push((label, ty));
            if !self.more_fields() {
                break;
            }
        }
        Node::RecordType(fields)
    }

    fn more_fields(&mut self) -> bool {
        // In `{ a = 1, b = 2 }`, the value of `a` has taken `, b`.
        if matches!(self.peek(), Kind::Equal | Kind::Colon)
            && self.tokens[self.at - 2].kind == Kind::Comma
        {
            if let Kind::Name(name) = self.tokens[self.at - 1].kind {
                self.ast.lost_names.insert(name);
            }
            self.fail(
                self.token_span(self.at - 2),
                "expected `;` between fields, found `,`",
                None,
            );
        }
        self.eat(Kind::Semicolon) && self.peek() != Kind::CloseBrace
    }
}
