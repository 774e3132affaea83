//! Reads expressions and patterns.

use super::*;
use crate::stack::deep;
use confute_core::Logic;
use std::sync::Arc;

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Left,
    Right,
    Neither,
}

/// Only Elm's own packages can define operators, so these are all there are.
fn fixity(operator: &str) -> (u8, Side) {
    match operator {
        "<|" => (0, Side::Right),
        "|>" => (0, Side::Left),
        "||" => (2, Side::Right),
        "&&" => (3, Side::Right),
        "++" | "::" => (5, Side::Right),
        "|=" => (5, Side::Left),
        "+" | "-" | "|." => (6, Side::Left),
        "*" | "/" | "//" => (7, Side::Left),
        "</>" => (7, Side::Right),
        "<?>" => (8, Side::Left),
        "^" => (8, Side::Right),
        "<<" => (9, Side::Left),
        ">>" => (9, Side::Right),
        _ => (4, Side::Neither),
    }
}

impl Reader<'_> {
    pub(super) fn expression(&mut self, node: Cst) -> Result<Node> {
        self.check_depth(node, 1)?;
        self.depth += 1;
        let expression = deep(|| self.read(node));
        self.depth -= 1;
        expression
    }

    fn check_depth(&self, node: Cst, more: usize) -> Result<()> {
        if self.depth + more > MAX_DEPTH {
            return Err(error(
                self.span(node),
                format!("this is nested more than {MAX_DEPTH} deep"),
            ));
        }
        Ok(())
    }

    fn expressions(&mut self, nodes: &[Cst]) -> Result<Arc<[Node]>> {
        nodes.iter().map(|node| self.expression(*node)).collect()
    }

    fn read(&mut self, node: Cst) -> Result<Node> {
        let span = self.span(node);
        let expr = match node.kind() {
            "value_expr" | "record_base_identifier" if self.text(node) == "?" => Expr::Hole,
            "value_expr" | "record_base_identifier" => Expr::Name(self.path(node)),
            "parenthesized_expr" => return self.expression(self.field(node, "expression")?),
            "bin_op_expr" => return self.operators(node),
            "if_else_expr" => return self.conditional(node),
            "field_access_expr" => return self.access(node),
            "operator_as_function_expr" => {
                Expr::Operator(self.text(self.field(node, "operator")?).into())
            }
            "function_call_expr" => {
                let function = self.expression(self.part(node, 0)?)?;
                Expr::Call(function, self.expressions(&parts(node)[1..])?)
            }
            "negate_expr" => {
                let negate = self.ast.add(Expr::Operator("negate".into()), span);
                Expr::Call(negate, [self.expression(self.part(node, 1)?)?].into())
            }
            "field_accessor_function_expr" => {
                let param = self
                    .ast
                    .add_pattern(Pattern::Variable("record".into()), span);
                let record = self.ast.add(Expr::Local(param), span);
                let label = self.ident(self.part(node, 1)?);
                Expr::Lambda(
                    [param].into(),
                    self.ast.add(Expr::Field(record, label), span),
                )
            }
            "anonymous_function_expr" => Expr::Lambda(
                self.patterns(&fields(node, "param"), 0)?,
                self.expression(self.field(node, "expr")?)?,
            ),
            "list_expr" => Expr::List(self.expressions(&parts(node))?),
            "tuple_expr" => {
                self.check_tuple(node, node.named_child_count())?;
                Expr::Tuple(self.expressions(&parts(node))?)
            }
            "unit_expr" if self.is_empty_record(node) => Expr::Record([].into()),
            "record_expr" => self.record(node)?,
            "case_of_expr" => {
                let scrutinee = self.expression(self.field(node, "expr")?)?;
                let arm = |it| {
                    Ok((
                        self.pattern(self.part(it, 0)?, 0)?,
                        self.expression(self.field(it, "expr")?)?,
                    ))
                };
                Expr::Case(
                    scrutinee,
                    of_kind(node, "case_of_branch")
                        .into_iter()
                        .map(arm)
                        .collect::<Result<_>>()?,
                )
            }
            "let_in_expr" => {
                let mut inner = parts(node);
                let body = inner.pop().ok_or_else(|| self.unexpected(node))?;
                self.check_depth(node, inner.len())?;
                Expr::Let {
                    bindings: self.bindings(&inner)?.into(),
                    recursive: true,
                    body: self.expression(body)?,
                }
            }
            // As a `Float`, it is not the same as `0`.
            "number_constant_expr" if self.text(node) == "-0" => {
                let negate = self.ast.add(Expr::Operator("negate".into()), span);
                let zero = self.ast.add(Expr::Literal(self.literal(node)?), span);
                Expr::Call(negate, [zero].into())
            }
            "glsl_code_expr" => Expr::Unseen("a shader".into()),
            _ => Expr::Literal(self.literal(node)?),
        };
        Ok(self.ast.add(expr, span))
    }

    fn literal(&self, node: Cst) -> Result<Literal> {
        let (text, span) = (self.text(node), self.span(node));
        match node.kind() {
            "unit_expr" => Ok(Literal::Unit),
            "number_constant_expr" => literal::number(text, span),
            "string_constant_expr" => literal::string(text, span),
            "char_constant_expr" => literal::character(text, span),
            _ => Err(self.unexpected(node)),
        }
    }

    fn record(&mut self, node: Cst) -> Result<Expr> {
        let field = |it| {
            Ok((
                self.ident(self.part(it, 0)?),
                self.expression(self.field(it, "expression")?)?,
            ))
        };
        let labelled: Arc<[_]> = of_kind(node, "field")
            .into_iter()
            .map(field)
            .collect::<Result<_>>()?;
        check_distinct(labelled.iter().map(|field| &field.0), "field")?;
        Ok(match fields(node, "baseRecord").pop() {
            Some(base) => Expr::Update(self.expression(base)?, labelled),
            None => Expr::Record(labelled),
        })
    }

    fn access(&mut self, node: Cst) -> Result<Node> {
        let mut record = self.expression(self.part(node, 0)?)?;
        for label in of_kind(node, "lower_case_identifier") {
            let (start, label) = (self.span(node), self.ident(label));
            record = self
                .ast
                .add(Expr::Field(record, label.clone()), start.to(label.span));
        }
        Ok(record)
    }

    fn conditional(&mut self, node: Cst) -> Result<Node> {
        self.check_depth(node, node.named_child_count() / 2)?;
        let (inner, whole) = (self.expressions(&parts(node))?, self.span(node));
        let (last, guarded) = inner.split_last().ok_or_else(|| self.unexpected(node))?;
        Ok(guarded
            .chunks_exact(2)
            .enumerate()
            .rev()
            .fold(*last, |otherwise, (index, pair)| {
                let span = if index == 0 {
                    whole
                } else {
                    self.ast.span(pair[0]).to(whole)
                };
                self.ast.add(Expr::If(pair[0], pair[1], otherwise), span)
            }))
    }

    fn operators(&mut self, node: Cst) -> Result<Node> {
        let inner = parts(node);
        self.check_depth(node, inner.len() / 2)?;
        let mut right = (self.expression(self.part(node, 0)?)?, self.span(inner[0]));
        let mut waiting: Vec<((Node, Span), Ident)> = Vec::new();
        for pair in inner[1..].chunks_exact(2) {
            let operator = self.ident(pair[0]);
            let (level, side) = fixity(&operator.text);
            while let Some((left, earlier)) = waiting.pop_if(|(_, earlier)| {
                let before = fixity(&earlier.text);
                before.0 > level || (before == (level, Side::Left) && side == Side::Left)
            }) {
                right = self.binary(left, earlier, right);
            }
            if let Some((_, earlier)) = waiting.last()
                && fixity(&earlier.text).0 == level
                && (fixity(&earlier.text).1, side) != (Side::Right, Side::Right)
            {
                let message = format!(
                    "`{}` cannot follow `{}` without parentheses",
                    operator.text, earlier.text
                );
                return Err(error(operator.span, message));
            }
            waiting.push((right, operator));
            right = (self.expression(pair[1])?, self.span(pair[1]));
        }
        Ok(waiting
            .into_iter()
            .rev()
            .fold(right, |right, (left, operator)| {
                self.binary(left, operator, right)
            })
            .0)
    }

    /// The spans of the operands take in their parentheses.
    fn binary(
        &mut self,
        (left, start): (Node, Span),
        operator: Ident,
        (right, end): (Node, Span),
    ) -> (Node, Span) {
        let mut pipe = |function: Node, argument: Node| match &mut self.ast[function] {
            Expr::Call(function, arguments) => Expr::Call(
                *function,
                arguments.iter().copied().chain([argument]).collect(),
            ),
            _ => Expr::Call(function, [argument].into()),
        };
        let is_pipe = matches!(&*operator.text, "<|" | "|>");
        let expr = match &*operator.text {
            "&&" => Expr::Logic(Logic::And, left, right),
            "||" => Expr::Logic(Logic::Or, left, right),
            "<|" => pipe(left, right),
            "|>" => pipe(right, left),
            _ => Expr::Call(
                self.ast.add(Expr::Operator(operator.text), operator.span),
                [left, right].into(),
            ),
        };
        let node = self.ast.add(expr, start.to(end));
        if is_pipe {
            self.ast.piped.insert(node);
        }
        (node, start.to(end))
    }

    pub(super) fn patterns(&mut self, nodes: &[Cst], depth: usize) -> Result<Arc<[Pat]>> {
        nodes
            .iter()
            .map(|node| deep(|| self.pattern(*node, depth + 1)))
            .collect()
    }

    pub(super) fn pattern(&mut self, node: Cst, depth: usize) -> Result<Pat> {
        self.check_shape(node, depth)?;
        let (inner, span) = (parts(node), self.span(node));
        let pattern = match (node.kind(), &inner[..]) {
            ("pattern", [only]) => return Ok(self.patterns(&[*only], depth)?[0]),
            ("pattern", [whole, _, name]) => {
                let both = self.patterns(&[*whole, *name], depth)?;
                Pattern::Alias(both[0], both[1])
            }
            ("cons_pattern", _) => {
                let items = self.patterns(&inner, depth + inner.len().saturating_sub(2))?;
                let cons = |tail, head| self.ast.add_pattern(Pattern::Cons(head, tail), span);
                let list = items.iter().copied().rev().reduce(cons);
                return list.ok_or_else(|| self.unexpected(node));
            }
            ("anything_pattern", _) => Pattern::Any,
            ("lower_pattern", _) => Pattern::Variable(self.text(node).into()),
            ("tuple_pattern", _) => {
                self.check_tuple(node, inner.len())?;
                Pattern::Tuple(self.patterns(&inner, depth)?)
            }
            ("list_pattern", _) => Pattern::List(self.patterns(&inner, depth + inner.len())?),
            ("unit_expr", _) if self.is_empty_record(node) => Pattern::Record([].into()),
            ("record_pattern", _) => Pattern::Record(self.patterns(&inner, depth)?),
            ("union_pattern" | "nullary_constructor_argument_pattern", [name, arguments @ ..]) => {
                self.check_shape(node, depth + arguments.len())?;
                Pattern::Named(self.path(*name), self.patterns(arguments, depth)?)
            }
            _ => match self.literal(node)? {
                Literal::Float(_) => return Err(error(span, "a pattern cannot match a `Float`")),
                literal => Pattern::Literal(literal),
            },
        };
        Ok(self.ast.add_pattern(pattern, span))
    }
}
