//! Top-level statements, and their outline.

use super::Lowerer;
use crate::ast::{Clause, Label, Let, Node, NodeId, Param};
use crate::outline::{Binding, Definition, Hole, Parameter};
use confute_core::{
    Annotation, Expr, ExprId, FileId, RecordKind, Slot, Span, Statement, StatementId, Symbol,
};

impl Lowerer<'_> {
    pub(super) fn statements(&mut self, statements: &[Let]) -> Vec<Binding> {
        let mut outline = Vec::with_capacity(statements.len());
        for statement in statements {
            if statement.recursive {
                self.recursive_statements(statement, &mut outline);
            } else {
                outline.push(self.plain_statement(&statement.clauses[0]));
            }
        }
        outline
    }

    pub(super) fn nameless_statement(&mut self, node: NodeId) -> StatementId {
        let (value, span, name) = (
            self.expr(node),
            self.ast.span(node),
            self.unit.program.intern("_"),
        );
        let statement = self.add_statement(name, span, span, value, None);
        self.publish_holes(|_| statement);
        statement
    }

    pub(super) fn add_statement(
        &mut self,
        name: Symbol,
        span: Span,
        name_span: Span,
        value: ExprId,
        ty: Option<ExprId>,
    ) -> StatementId {
        let id = self.unit.program.statements.len() as u32;
        let annotation = ty.map(|ty| Annotation { ty, seals: true });
        let vouched = span.file == FileId::BUILT_IN;
        let statement = Statement {
            name,
            span,
            name_span,
            value,
            annotation,
            group: id..id + 1,
            vouched,
        };
        self.unit.program.statements.push(statement);
        StatementId(id)
    }

    fn publish_holes(&mut self, statement_of: impl Fn(&Hole) -> StatementId) {
        self.unit
            .holes
            .extend(self.holes.drain(..).map(|hole| Hole {
                statement: statement_of(&hole),
                ..hole
            }));
    }

    fn plain_statement(&mut self, clause: &Clause) -> Binding {
        let ast = self.ast;
        let ty = self.clause_type(clause);
        let mut value = self.clause_value(clause);
        let (label, name_span) = (
            ast.plain_name(clause.pattern),
            ast.pattern_span(clause.pattern),
        );
        if !ast.is_trivial(clause.pattern) {
            value = self.require_match(clause, value);
        }
        let name = match label {
            Some(label) => self.public_name.unwrap_or(label.name),
            None => self.pattern_name(name_span),
        };
        let module = if ty.is_none() && clause.params.is_empty() {
            self.static_module(clause.value)
        } else {
            None
        };
        let statement = self.add_statement(name, clause.span, name_span, value, ty);
        self.publish_holes(|_| statement);
        self.unit
            .library
            .modules
            .extend(module.map(|module| (statement, module)));
        let mut binding = self.outline(clause, statement);
        match label {
            Some(label) => _ = self.globals.insert(label.name, statement),
            None => binding.pattern_names = self.projections(clause, statement),
        }
        binding
    }

    /// The text of a pattern, on one line.
    fn pattern_name(&mut self, span: Span) -> Symbol {
        let words: Vec<&str> = self.source.text[span.range()].split_whitespace().collect();
        let text = words
            .join(" ")
            .replace(|character| !crate::print::is_safe_to_show(character), "?");
        self.unit
            .program
            .intern(if text.is_empty() { "_" } else { &text })
    }

    /// Gives `value` itself, but fails if it does not match, so that the whole statement is blamed.
    fn require_match(&mut self, clause: &Clause, value: ExprId) -> ExprId {
        let (position, value_span) = (self.scope.height(), self.ast.span(clause.value));
        self.push(None);
        let scrutinee = self.local_at(position, value_span);
        let arm = self.arm(clause.pattern, |this| this.local_at(position, value_span));
        self.scope.pop(1);
        let body = self.add(
            Expr::Match {
                scrutinee,
                arms: [arm].into(),
            },
            clause.span,
        );
        self.add(Expr::Let { value, body }, clause.span)
    }

    /// Adds a statement that takes `whole` apart into a record, and one for each name of the
    /// pattern that reads it.
    fn projections(&mut self, clause: &Clause, whole: StatementId) -> Vec<Definition> {
        let names = self.ast.names(clause.pattern);
        if names.is_empty() || self.over_limit {
            return Vec::new();
        }
        let scrutinee = self.add(Expr::Var(Slot::Global(whole)), clause.span);
        let arm = self.arm(clause.pattern, |this| {
            let fields = names
                .iter()
                .enumerate()
                .map(|(position, label)| (label.name, this.local_at(position, label.span)));
            let record = Expr::Record(RecordKind::Record, fields.collect());
            this.add(record, clause.span)
        });
        let value = self.add(
            Expr::Match {
                scrutinee,
                arms: [arm].into(),
            },
            clause.span,
        );
        let Statement {
            name, name_span, ..
        } = self.unit.program[whole];
        let parts = self.add_statement(name, clause.span, name_span, value, None);
        let project = |label: Label| {
            let record = self.add(Expr::Var(Slot::Global(parts)), clause.span);
            let value = self.add(Expr::Field(record, label.name), label.span);
            let statement = self.add_statement(label.name, clause.span, label.span, value, None);
            self.globals.insert(label.name, statement);
            self.definition(label, label.span, false)
        };
        names.into_iter().map(project).collect()
    }

    fn recursive_statements(&mut self, binding: &Let, outline: &mut Vec<Binding>) {
        self.preload(binding.nodes.clone());
        let names = self.group_names(binding);
        let first = self.unit.program.statements.len() as u32;
        let group = first..first + names.len() as u32;
        self.globals.extend(
            names
                .iter()
                .zip(group.clone())
                .map(|(label, id)| (label.name, StatementId(id))),
        );
        self.group.clone_from(&names);
        let members = self.group_members(binding, &names);
        for ((member, clause), label) in members.iter().zip(&binding.clauses).zip(names) {
            let statement = self.add_statement(
                member.name,
                clause.span,
                label.span,
                member.function,
                member.ty,
            );
            self.unit.program.statements[statement.0 as usize].group = group.clone();
            outline.push(self.outline(clause, statement));
        }
        let clause_of = |hole: &Hole| {
            binding
                .clauses
                .partition_point(|clause| clause.span.end < hole.span.end)
        };
        self.publish_holes(|hole| StatementId(first + clause_of(hole) as u32));
    }

    fn outline(&mut self, clause: &Clause, statement: StatementId) -> Binding {
        let ast = self.ast;
        let mut parameters: Vec<Parameter> = clause
            .params
            .iter()
            .map(|param| self.parameter(param, true))
            .collect();
        let mut value = clause.value;
        while let Node::Fun(params, body) = &ast[value] {
            parameters.extend(params.iter().map(|param| self.parameter(param, false)));
            value = *body;
        }
        let mut members = Vec::new();
        if let Node::Struct(lets) = &ast[value] {
            for member in lets.iter().flat_map(|binding| &binding.clauses) {
                let is_function =
                    !member.params.is_empty() || matches!(ast[member.value], Node::Fun(..));
                for label in ast.names(member.pattern) {
                    self.unit
                        .library
                        .struct_members
                        .insert((statement, label.name), label.span);
                    members.push(self.definition(label, member.span, is_function));
                }
            }
        }
        let Statement {
            name,
            span,
            name_span,
            ..
        } = self.unit.program[statement];
        Binding {
            name: self.name(name).to_owned(),
            statement,
            span,
            name_span,
            annotated: clause.is_annotated(),
            pattern_names: Vec::new(),
            members,
            parameters,
            header: clause.header,
            result_type: clause.result.map(|result| ast.span(result)),
        }
    }

    fn parameter(&self, param: &Param, in_header: bool) -> Parameter {
        let name = self
            .ast
            .plain_name(param.pattern)
            .map(|label| self.name(label.name).to_owned());
        Parameter {
            name,
            span: param.span,
            annotated: param.ty.is_some(),
            in_header,
        }
    }

    fn definition(&self, label: Label, span: Span, is_function: bool) -> Definition {
        Definition {
            name: self.name(label.name).to_owned(),
            span,
            name_span: label.span,
            is_function,
        }
    }
}
