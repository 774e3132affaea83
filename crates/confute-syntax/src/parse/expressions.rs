//! Operators, applications, and the forms that extend as far to the right as they can.

use super::Parser;
use super::token::Kind;
use crate::ast::{Arrow, Binary, Label, Node, NodeId, Param, Pattern, Unary};
use confute_core::{Logic, Op, Scalar, Span};

/// How tightly an operator binds, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Comma,
    Pipe,
    Implies,
    Or,
    And,
    Comparison,
    Cons,
    Arrow,
    Union,
    Intersection,
    Sum,
    Product,
    Prefix,
}

/// The operator, its level, and the loosest level of its right operand.
fn infix(kind: Kind) -> Option<(Binary, Level, Level)> {
    let comparison = |operator| (operator, Level::Comparison, Level::Cons);
    Some(match kind {
        Kind::Comma => (Binary::Pair, Level::Comma, Level::Pipe),
        Kind::Implies => (
            Binary::Logic(Logic::Implies),
            Level::Implies,
            Level::Implies,
        ),
        Kind::OrOr => (Binary::Logic(Logic::Or), Level::Or, Level::Or),
        Kind::AndAnd => (Binary::Logic(Logic::And), Level::And, Level::And),
        Kind::EqualEqual => comparison(Binary::Equal),
        Kind::NotEqual => comparison(Binary::NotEqual),
        Kind::Less => comparison(Binary::Op(Op::Less)),
        Kind::LessOrEqual => comparison(Binary::Op(Op::LessOrEqual)),
        Kind::Greater => comparison(Binary::Op(Op::Greater)),
        Kind::GreaterOrEqual => comparison(Binary::Op(Op::GreaterOrEqual)),
        Kind::Is => comparison(Binary::Is),
        Kind::Subtype => comparison(Binary::Subtype),
        Kind::Cons => (Binary::Cons, Level::Cons, Level::Cons),
        Kind::Caret => (Binary::Op(Op::Concat), Level::Cons, Level::Cons),
        Kind::Arrow => (Binary::Arrow(Arrow::Short), Level::Arrow, Level::Arrow),
        Kind::LongArrow => (Binary::Arrow(Arrow::Long), Level::Arrow, Level::Arrow),
        Kind::Union => (Binary::Union, Level::Union, Level::Intersection),
        Kind::Ampersand => (Binary::Intersection, Level::Intersection, Level::Sum),
        Kind::Plus => (Binary::Op(Op::Add), Level::Sum, Level::Product),
        Kind::Minus => (Binary::Op(Op::Sub), Level::Sum, Level::Product),
        Kind::Star => (Binary::Times, Level::Product, Level::Prefix),
        Kind::Slash => (Binary::Op(Op::Div), Level::Product, Level::Prefix),
        Kind::Percent => (Binary::Op(Op::Rem), Level::Product, Level::Prefix),
        _ => return None,
    })
}

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> NodeId {
        self.operators(Level::Comma)
    }

    fn operators(&mut self, loosest: Level) -> NodeId {
        self.nested(|parser| {
            let first = parser.here();
            let left = parser.operand();
            parser.continue_operators(left, first, loosest)
        })
    }

    fn continue_operators(&mut self, mut left: NodeId, first: Span, loosest: Level) -> NodeId {
        loop {
            if loosest <= Level::Product && self.is_before_binder_in_product() {
                let (pattern, span) = (self.pattern_node(Pattern::Any, first), self.since(first));
                let param = Param {
                    pattern,
                    ty: Some(left),
                    dependent: true,
                    span,
                    next: self.next_node(),
                };
                left = self.dependent_pair(param, first);
                continue;
            }
            let node = if loosest <= Level::Pipe && self.eat(Kind::Pipe) {
                Node::Pipe(left, self.operators(Level::Implies))
            } else if let Some((operator, _, right)) =
                infix(self.peek()).filter(|found| found.1 >= loosest)
            {
                self.advance();
                Node::Binary(operator, left, self.operators(right))
            } else {
                return left;
            };
            left = self.node(node, first);
        }
    }

    fn operand(&mut self) -> NodeId {
        let first = self.here();
        match self.peek() {
            Kind::Let => self.let_in(),
            Kind::LetBind => self.let_bind(),
            Kind::Fun | Kind::Function => self.function(),
            Kind::If => self.conditional(),
            Kind::Mu => self.recursive_type(),
            Kind::Not if self.starts_operand(1) => self.prefix(Unary::Not, Level::Comparison),
            Kind::Assert => self.prefix(Unary::Assert, Level::Implies),
            Kind::Assume => self.prefix(Unary::Assume, Level::Implies),
            Kind::Minus => self.prefix(Unary::Negate, Level::Prefix),
            Kind::Tilde => self.prefix(Unary::Complement, Level::Prefix),
            Kind::Bar if self.is_at_case(1) => self.variant_type(),
            Kind::Tag(_) if self.is_at_case(0) => self.variant_type(),
            Kind::Tag(tag) => {
                self.advance();
                if !self.starts_operand(0) && self.peek() != Kind::Let {
                    let help = "every tag has a payload; write `()` where none is needed";
                    self.expected_with_help("a payload after the tag", Some(help));
                }
                let payload = self.operators(Level::Prefix);
                self.node(Node::Variant(tag, payload), first)
            }
            Kind::OpenParen if self.is_at_binder(0) => self.after_binder(),
            _ => {
                let function = self.projections();
                self.arguments(function, first)
            }
        }
    }

    fn prefix(&mut self, operator: Unary, operand: Level) -> NodeId {
        let first = self.advance();
        let operand = self.operators(operand);
        let node = match (operator, &self.ast[operand]) {
            (Unary::Negate, Node::Literal(Scalar::Int(value))) => {
                Node::Literal(Scalar::Int(-value))
            }
            _ => Node::Unary(operator, operand),
        };
        self.node(node, first)
    }

    fn starts_operand(&self, ahead: usize) -> bool {
        match self.peek_at(ahead) {
            Kind::Let => !self.looks_like_statement(self.at + ahead),
            Kind::Minus | Kind::Assert | Kind::Assume | Kind::LetBind => true,
            other => starts_atom(other) || starts_last_argument(other),
        }
    }

    fn arguments(&mut self, function: NodeId, first: Span) -> NodeId {
        let mut arguments = Vec::new();
        loop {
            match self.peek() {
                // `type t = ..` on a new line is a statement from another language, not an
                // argument.
                Kind::Type
                    if self.indentation(self.at) == Some(0) && self.peek_at(2) == Kind::Equal =>
                {
                    break;
                }
                kind if starts_atom(kind) => arguments.push(self.projections()),
                kind if starts_last_argument(kind) => arguments.push(self.operators(Level::Prefix)),
                _ => break,
            }
        }
        if arguments.is_empty() {
            function
        } else {
            self.node(Node::Apply(function, arguments), first)
        }
    }

    fn projections(&mut self) -> NodeId {
        let first = self.here();
        let atom = self.atom();
        self.continue_projections(atom, first)
    }

    fn continue_projections(&mut self, mut node: NodeId, first: Span) -> NodeId {
        while self.eat(Kind::Dot) {
            // An imported file of another kind may have members with these names.
            if let keyword @ (Kind::Is | Kind::Import) = self.peek() {
                self.tokens[self.at].kind = Kind::Name(self.program.intern(keyword.spelling()));
            }
            if let Some(label) = self.label("the name of a field after `.`") {
                node = self.node(Node::Field(node, label), first);
            }
        }
        node
    }

    fn function(&mut self) -> NodeId {
        let first = self.advance();
        let params = self.parameters();
        if params.is_empty() {
            self.expected("a parameter");
        }
        if !self.eat(Kind::Arrow) {
            self.expected_with_help("`->` or another parameter", None);
        }
        let body = self.expression();
        if params.is_empty() {
            body
        } else {
            self.node(Node::Fun(params, body), first)
        }
    }

    fn conditional(&mut self) -> NodeId {
        let first = self.advance();
        let condition = self.expression();
        self.expect_for(Kind::Then, first);
        let then = self.expression();
        self.expect_for(Kind::Else, first);
        let otherwise = self.expression();
        self.node(Node::If(condition, then, otherwise), first)
    }

    fn recursive_type(&mut self) -> NodeId {
        let first = self.advance();
        let Some(name) = self.label("a name for the recursive type") else {
            return self.missing();
        };
        let mut params = vec![name];
        while let Kind::Name(name) = self.peek() {
            params.push(Label {
                name,
                span: self.advance(),
            });
        }
        self.limit_parameters(params.len());
        self.expect_for(Kind::Dot, first);
        let body = self.expression();
        self.node(Node::Mu(params, body), first)
    }

    fn is_at_case(&self, ahead: usize) -> bool {
        matches!(self.peek_at(ahead), Kind::Tag(_)) && self.peek_at(ahead + 1) == Kind::Of
    }

    fn variant_type(&mut self) -> NodeId {
        let first = self.here();
        self.eat(Kind::Bar);
        let mut cases = Vec::new();
        while let Kind::Tag(name) = self.peek() {
            let label = Label {
                name,
                span: self.advance(),
            };
            self.expect(Kind::Of);
            cases.push((label, self.payload_type()));
            // Any other `|` starts a predicate or an arm of a `match`.
            if !(self.is_at_case(1) && self.eat(Kind::Bar)) {
                break;
            }
        }
        self.node(Node::VariantType(cases), first)
    }

    /// Takes commas, but leaves comparisons and logic to apply to the whole variant type.
    fn payload_type(&mut self) -> NodeId {
        let first = self.here();
        let mut payload = self.operators(Level::Cons);
        while self.eat(Kind::Comma) {
            let next = self.operators(Level::Cons);
            payload = self.node(Node::Binary(Binary::Pair, payload, next), first);
        }
        payload
    }

    /// Whether this `(` opens `(x : ..`, `(x := ..`, `(dep x : ..` or `(type a ..`.
    fn is_at_binder(&self, ahead: usize) -> bool {
        let name = ahead + 1 + usize::from(self.is_at_dep(ahead + 1));
        match (self.peek_at(name), self.peek_at(name + 1)) {
            (Kind::Name(_) | Kind::Underscore, Kind::Colon | Kind::ColonEqual)
            | (Kind::Type, Kind::Name(_)) => self.peek_at(ahead) == Kind::OpenParen,
            _ => false,
        }
    }

    /// Whether `* (x : T) *` comes next.
    fn is_before_binder_in_product(&self) -> bool {
        const LONGEST_BINDER: usize = 1_000;
        let mut depth = 0;
        let closes = |ahead: &usize| {
            depth += match self.peek_at(*ahead) {
                Kind::OpenParen => 1,
                Kind::CloseParen => -1,
                _ => 0,
            };
            depth == 0
        };
        self.peek() == Kind::Star
            && self.is_at_binder(1)
            && (1..LONGEST_BINDER)
                .find(closes)
                .is_some_and(|close| self.peek_at(close + 1) == Kind::Star)
    }

    /// A binder starts a dependent arrow or pair. With neither after it, `(x : T)` annotates the
    /// variable `x`.
    fn after_binder(&mut self) -> NodeId {
        let first = self.here();
        let mut params = Vec::new();
        self.parameter(&mut params);
        let arrow = match (self.peek(), &params[..]) {
            (_, []) => return self.missing(),
            (Kind::Arrow, _) => Arrow::Short,
            (Kind::LongArrow, _) => Arrow::Long,
            (Kind::Star, &[param]) => return self.dependent_pair(param, first),
            (
                _,
                &[
                    Param {
                        pattern,
                        ty: Some(ty),
                        dependent: false,
                        ..
                    },
                ],
            ) if let Some(label) = self.ast.plain_name(pattern) => {
                self.ast.nodes.push((Node::Name(label.name), label.span));
                let annotated = self.node(Node::Ascribe(NodeId(self.next_node().0 - 1), ty), first);
                let function = self.continue_projections(annotated, first);
                return self.arguments(function, first);
            }
            _ => {
                self.expected("`->` after the parameter");
                Arrow::Short
            }
        };
        self.advance();
        let codomain = self.operators(Level::Arrow);
        self.node(Node::DependentArrow(params, arrow, codomain), first)
    }

    /// Pairs nest to the left, so `(x : A) * (y : B) * C` is `((x, y) : (x : A) * B) * C`.
    fn dependent_pair(&mut self, mut param: Param, first: Span) -> NodeId {
        let mut count = 0;
        loop {
            self.advance();
            let mut binders = Vec::new();
            if self.is_at_binder(0) {
                self.nested(|parser| parser.parameter(&mut binders));
            }
            let (pattern, second) = match binders[..] {
                [
                    Param {
                        pattern,
                        ty: Some(ty),
                        ..
                    },
                ] => (pattern, ty),
                [] => (
                    self.pattern_node(Pattern::Any, self.here()),
                    self.operators(Level::Prefix),
                ),
                _ => {
                    self.fail(self.since(first), "each part of a pair has one name", None);
                    return self.missing();
                }
            };
            let pair = self.node(Node::DependentPair(param, second), first);
            count += 1;
            self.limit_parameters(count);
            if self.peek() != Kind::Star {
                return pair;
            }
            let pattern = self.pattern_node(Pattern::Pair(param.pattern, pattern), first);
            param = Param {
                pattern,
                ty: Some(pair),
                dependent: true,
                span: self.since(first),
                next: self.next_node(),
            };
        }
    }
}

fn starts_atom(kind: Kind) -> bool {
    use Kind::*;
    matches!(
        kind,
        Name(_) | Literal(_) | True | False | Type | Not | Question | Import
    ) || matches!(
        kind,
        OpenParen | OpenBracket | OpenBrace | Struct | Sig | Match
    )
}

/// These take all that they can, so no argument follows them.
fn starts_last_argument(kind: Kind) -> bool {
    matches!(
        kind,
        Kind::Fun | Kind::Function | Kind::If | Kind::Mu | Kind::Tag(_) | Kind::Tilde
    )
}
