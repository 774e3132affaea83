//! `let` in all its forms, and parameters.

use super::Parser;
use super::token::Kind;
use crate::ast::{Clause, Let, Node, NodeId, Param, Pattern};
use crate::limits;
use confute_core::{Scalar, Span};

impl Parser<'_> {
    /// From `let` to the end of the last value.
    pub(super) fn binding(&mut self) -> Let {
        let start = self.next_node().0;
        let first = self.advance();
        let recursive = self.eat(Kind::Rec);
        let mut clauses = vec![self.clause(first, recursive)];
        while self.peek() == Kind::And {
            if !recursive {
                self.fail(
                    self.here(),
                    "`and` continues only a `let rec`",
                    Some("start a new `let`, or add `rec`"),
                );
                break;
            }
            let first = self.advance();
            clauses.push(self.clause(first, true));
        }
        Let {
            recursive,
            clauses,
            nodes: start..self.next_node().0,
        }
    }

    fn clause(&mut self, first: Span, recursive: bool) -> Clause {
        let head = self.here();
        let (mut params, mut result) = (Vec::new(), None);
        let pattern = match (self.peek(), self.peek_at(1)) {
            (Kind::Name(_), Kind::Comma | Kind::Cons | Kind::As) if !recursive => self.pattern(),
            (Kind::Name(_), _) | (Kind::Underscore, Kind::OpenParen | Kind::Name(_)) => {
                let name = self.atomic_pattern();
                params = self.parameters();
                name
            }
            (Kind::OpenParen, _) if self.is_at_annotated_pattern() => {
                self.parameter(&mut params);
                result = params[0].ty;
                params.remove(0).pattern
            }
            (kind, _) if recursive || !super::patterns::starts_pattern(kind) => {
                self.expected("a name");
                self.atomic_pattern()
            }
            _ => self.pattern(),
        };
        if result.is_none() && self.eat(Kind::Colon) {
            result = Some(self.expression());
        }
        let (header, header_end) = (self.since(head), self.next_node());
        if !self.eat(Kind::Equal) {
            self.expected(if result.is_some() {
                "`=`"
            } else {
                "`=`, `:` or a parameter"
            });
        }
        let value = self.expression();
        Clause {
            pattern,
            params,
            result,
            value,
            span: self.since(first),
            header,
            header_end,
        }
    }

    /// Whether the parenthesis here holds a pattern and then a `:`.
    fn is_at_annotated_pattern(&self) -> bool {
        let mut depth = 0;
        for ahead in 0.. {
            match self.peek_at(ahead) {
                Kind::OpenParen => depth += 1,
                Kind::CloseParen if depth > 1 => depth -= 1,
                Kind::Colon | Kind::ColonEqual => return depth == 1,
                Kind::CloseParen | Kind::Equal | Kind::Let | Kind::Type | Kind::EndOfFile => break,
                _ => {}
            }
        }
        false
    }

    pub(super) fn let_in(&mut self) -> NodeId {
        let (token, first) = (self.at, self.here());
        let binding = self.binding();
        let lacks_in = if self.stuck {
            token > 0 && self.tokens[token - 1].kind != Kind::In
        } else {
            self.peek() != Kind::In
        };
        if lacks_in && token > 0 && self.looks_like_statement(token) && self.may_rewind() {
            // This was the next statement, and the one before it is unfinished.
            self.rewind(token);
            self.expected("an expression");
            return self.missing();
        }
        self.expect_for(Kind::In, first);
        let body = self.expression();
        self.node(Node::Let(Box::new(binding), body), first)
    }

    /// `let%bind x = e in e'` is `bind e (fun x -> e')`.
    pub(super) fn let_bind(&mut self) -> NodeId {
        let first = self.advance();
        let bind = self.program.intern("bind");
        let bind = self.node(Node::Name(bind), first);
        let Clause {
            pattern,
            params,
            result,
            value,
            header,
            header_end,
            ..
        } = self.clause(first, false);
        if let Some(param) = params.first() {
            self.fail(param.span, "`let%bind` takes no parameters", None);
        }
        self.expect_for(Kind::In, first);
        let body = self.expression();
        let param = Param {
            pattern,
            ty: result,
            dependent: false,
            span: header,
            next: header_end,
        };
        let rest = self.node(Node::Fun(vec![param], body), first);
        self.node(Node::Apply(bind, vec![value, rest]), first)
    }

    pub(super) fn parameters(&mut self) -> Vec<Param> {
        let mut params = Vec::new();
        while super::patterns::starts_atomic_pattern(self.peek()) {
            self.parameter(&mut params);
        }
        params
    }

    pub(super) fn limit_parameters(&mut self, count: usize) {
        if count > limits::PARAMETERS {
            let message = format!(
                "there are more than {} parameters, which is the limit",
                limits::PARAMETERS
            );
            self.fail(self.here(), message, None);
        }
    }

    /// Whether the word there is `dep` or `dependent`, and marks the parameter after it.
    pub(super) fn is_at_dep(&self, ahead: usize) -> bool {
        matches!(self.peek_at(ahead), Kind::Name(name) if matches!(self.program.name(name), "dep" | "dependent"))
            && matches!(
                self.peek_at(ahead + 1),
                Kind::Name(_) | Kind::Underscore | Kind::OpenParen
            )
    }

    /// Adds at least one parameter, unless `(type` has no name after it.
    pub(super) fn parameter(&mut self, params: &mut Vec<Param>) {
        let (first, count) = (self.here(), params.len());
        let mut add = |parser: &Self, pattern, ty, dependent| {
            params.push(Param {
                pattern,
                ty,
                dependent,
                span: first,
                next: parser.next_node(),
            });
        };
        if !self.eat(Kind::OpenParen) {
            let pattern = self.atomic_pattern();
            add(self, pattern, None, false);
        } else if self.eat(Kind::CloseParen) {
            let pattern = self.pattern_node(Pattern::Literal(Scalar::Unit), first);
            add(self, pattern, None, false);
        } else if self.peek() == Kind::Type {
            let keyword = self.advance();
            if !matches!(self.peek(), Kind::Name(_) | Kind::Underscore) {
                self.expected("the name of a type variable");
            }
            while matches!(self.peek(), Kind::Name(_) | Kind::Underscore) {
                let pattern = self.atomic_pattern();
                let ty = self.node(Node::Type, keyword);
                add(self, pattern, Some(ty), true);
            }
            self.expect_for(Kind::CloseParen, first);
        } else {
            let dependent = self.is_at_dep(0);
            self.at += usize::from(dependent);
            let pattern = self.pattern();
            let start = self.token_span((self.at + 1).min(self.tokens.len() - 1));
            let mut ty =
                matches!(self.peek(), Kind::Colon | Kind::ColonEqual).then(|| self.annotation());
            if let Some(base) = ty.filter(|_| self.eat(Kind::Bar)) {
                let predicate = self.expression();
                ty = Some(self.node(Node::Refine(base, Some(pattern), predicate), start));
            }
            self.expect_for(Kind::CloseParen, first);
            add(self, pattern, ty, dependent);
        }
        params[count..]
            .iter_mut()
            .for_each(|param| param.span = self.since(first));
        self.limit_parameters(params.len());
    }
}
