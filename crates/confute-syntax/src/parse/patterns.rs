//! Patterns. Loosest to tightest: `as`, `|`, `,`, `::`, a tag.

use super::Parser;
use super::token::Kind;
use crate::ast::{Pattern, PatternId};
use crate::limits;
use confute_core::{Scalar, Span};

pub(super) fn starts_atomic_pattern(kind: Kind) -> bool {
    use Kind::*;
    matches!(
        kind,
        Name(_) | Underscore | Literal(_) | True | False | OpenParen | OpenBracket
    )
}

pub(super) fn starts_pattern(kind: Kind) -> bool {
    starts_atomic_pattern(kind) || matches!(kind, Kind::Tag(_) | Kind::Minus)
}

impl Parser<'_> {
    /// Refuses a pattern that is too deep, so that all later passes may recurse on patterns.
    pub(super) fn pattern_node(&mut self, mut pattern: Pattern, first: Span) -> PatternId {
        let height_of = |part: &PatternId| self.pattern_heights[part.0 as usize];
        let mut height = 1 + match &pattern {
            Pattern::Any | Pattern::Name(_) | Pattern::Literal(_) | Pattern::Nil => 0,
            Pattern::Variant(_, part) | Pattern::As(part, _) => height_of(part),
            Pattern::Cons(a, b) | Pattern::Pair(a, b) | Pattern::Or(a, b) => {
                height_of(a).max(height_of(b))
            }
        };
        if height > limits::PATTERN_NESTING + 1 {
            let limit = limits::PATTERN_NESTING;
            self.fail(
                first,
                format!("this pattern is nested more than {limit} levels deep, which is the limit"),
                None,
            );
            pattern = Pattern::Any;
            height = 1;
        }
        self.pattern_heights.push(height);
        self.ast.patterns.push((pattern, self.since(first)));
        PatternId(self.ast.patterns.len() as u32 - 1)
    }

    pub(super) fn pattern(&mut self) -> PatternId {
        let first = self.here();
        let mut pattern = self.tuple_pattern();
        loop {
            let node = if self.eat(Kind::Bar) {
                Pattern::Or(pattern, self.tuple_pattern())
            } else if self.eat(Kind::As) {
                let Some(label) = self.label("a name after `as`") else {
                    return pattern;
                };
                Pattern::As(pattern, label)
            } else if self.eat(Kind::Comma) {
                // Only after `p as x`: any other comma belongs to a tuple above.
                Pattern::Pair(pattern, self.cons_pattern())
            } else {
                return pattern;
            };
            pattern = self.pattern_node(node, first);
        }
    }

    fn tuple_pattern(&mut self) -> PatternId {
        let first = self.here();
        let mut pattern = self.cons_pattern();
        while self.eat(Kind::Comma) {
            let next = self.cons_pattern();
            pattern = self.pattern_node(Pattern::Pair(pattern, next), first);
        }
        pattern
    }

    fn cons_pattern(&mut self) -> PatternId {
        let first = self.here();
        let head = self.atomic_pattern();
        if !self.eat(Kind::Cons) {
            return head;
        }
        let tail = self.nested(Self::cons_pattern);
        self.pattern_node(Pattern::Cons(head, tail), first)
    }

    pub(super) fn atomic_pattern(&mut self) -> PatternId {
        let (first, kind) = (self.here(), self.peek());
        if !starts_pattern(kind) {
            self.expected("a pattern");
            return self.pattern_node(Pattern::Any, first);
        }
        self.advance();
        let pattern = match kind {
            Kind::Name(name) => Pattern::Name(name),
            Kind::Literal(index) => Pattern::Literal(self.literals[index as usize].clone()),
            Kind::True | Kind::False => Pattern::Literal(Scalar::Bool(kind == Kind::True)),
            Kind::Minus => self.negative_pattern(),
            Kind::Tag(tag) => {
                if !starts_pattern(self.peek()) {
                    let help = "every tag has a payload; write `_` to ignore it";
                    self.expected_with_help("a pattern after the tag", Some(help));
                }
                Pattern::Variant(tag, self.nested(Self::atomic_pattern))
            }
            Kind::OpenParen if self.eat(Kind::CloseParen) => Pattern::Literal(Scalar::Unit),
            Kind::OpenParen => {
                let inner = self.nested(Self::pattern);
                self.expect_for(Kind::CloseParen, first);
                if !self.ast.is_trivial(inner) {
                    self.ast.patterns[inner.0 as usize].1 = self.since(first);
                }
                return inner;
            }
            Kind::OpenBracket => return self.list_pattern(first),
            _ => Pattern::Any,
        };
        self.pattern_node(pattern, first)
    }

    fn negative_pattern(&mut self) -> Pattern {
        if let Kind::Literal(index) = self.peek()
            && let Scalar::Int(value) = &self.literals[index as usize]
        {
            let pattern = Pattern::Literal(Scalar::Int(-value));
            self.advance();
            return pattern;
        }
        self.expected("a number after `-`");
        Pattern::Any
    }

    fn list_pattern(&mut self, first: Span) -> PatternId {
        let mut elements = Vec::new();
        while self.peek() != Kind::CloseBracket {
            elements.push(self.nested(Self::pattern));
            if !self.eat(Kind::Semicolon) {
                break;
            }
        }
        self.expect_for(Kind::CloseBracket, first);
        let nil = self.pattern_node(Pattern::Nil, first);
        elements.into_iter().rev().fold(nil, |tail, head| {
            self.pattern_node(Pattern::Cons(head, tail), first)
        })
    }
}
