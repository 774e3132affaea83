//! What a name or a path such as `M.x` means, and calls to it.

use super::Lowerer;
use crate::ast::{Label, Node, NodeId};
use crate::errors::{excerpt, nearest};
use crate::library::Module;
use crate::outline::Reference;
use crate::prelude;
use crate::primitive::{BUILT_IN_NAMES, Primitive};
use confute_core::{Expr, ExprId, FileId, Slot, Span, StatementId, Symbol};

/// A function that is about to be applied.
enum Callee {
    Lowered(ExprId),
    Primitive(Primitive),
}

impl Lowerer<'_> {
    /// Lowers `function arguments`, where there may be no arguments.
    pub(super) fn apply(&mut self, function: NodeId, arguments: &[NodeId], span: Span) -> ExprId {
        if let Node::Name(name) = self.ast[function]
            && self.rules.has_totality
            && self.name(name) == "total"
            && !self.is_bound(name)
            && let [operand] = *arguments
        {
            return self.total_type(operand, span);
        }
        let function_span = self.ast.span(function);
        let callee = match self.ast[function] {
            Node::Name(name) => self.variable(name, function_span),
            Node::Field(base, label) => self.field(base, label, arguments.len(), function_span),
            Node::Not => Callee::Primitive(Primitive::NOT),
            _ => Callee::Lowered(self.expr(function)),
        };
        let (function, rest) = match callee {
            Callee::Lowered(function) => (function, arguments),
            Callee::Primitive(primitive) => match arguments.split_at_checked(primitive.arity()) {
                Some((operands, rest)) => (self.primitive_call(primitive, operands, span), rest),
                None => (self.primitive_function(primitive, function_span), arguments),
            },
        };
        if rest.is_empty() {
            return function;
        }
        let arguments = rest.iter().map(|argument| self.expr(*argument)).collect();
        self.add(Expr::Apply(function, arguments), span)
    }

    pub(super) fn is_bound(&self, name: Symbol) -> bool {
        self.scope.position(name).is_some() || self.globals.contains_key(&name)
    }

    /// The built-in that `node` names, unless the program has shadowed it.
    pub(super) fn built_in(&self, node: NodeId) -> Option<Primitive> {
        match self.ast[node] {
            Node::Name(name) if !self.is_bound(name) => Primitive::named(self.name(name)),
            _ => None,
        }
    }

    /// Whether `node` only reads a variable or a member of an imported or prelude module.
    pub(super) fn is_variable(&self, node: NodeId) -> bool {
        match self.ast[node] {
            Node::Name(name) => {
                self.is_bound(name) || self.built_in(node).is_some_and(Primitive::is_constant)
            }
            Node::Field(base, _) => self.named_module(base).is_some(),
            _ => false,
        }
    }

    fn variable(&mut self, name: Symbol, span: Span) -> Callee {
        if let Some(&(label, height)) = self.one_sided.iter().rfind(|found| found.0.name == name)
            && self.scope.position(name) < Some(height)
        {
            self.report_one_sided(label);
            return Callee::Lowered(self.invalid(span));
        }
        let expr = if let Some((position, slot)) =
            self.scope.position(name).zip(self.scope.resolve(name))
        {
            self.refer(span, self.local_spans[position], None);
            Expr::Var(slot)
        } else if let Some(&statement) = self.globals.get(&name) {
            self.refer_to_statement(span, statement);
            Expr::Var(Slot::Global(statement))
        } else if let Some(primitive) = Primitive::named(self.name(name)) {
            return Callee::Primitive(primitive);
        } else if let Some(module) = self.prelude_module(name) {
            Expr::Var(Slot::Global(self.whole_prelude_module(module)))
        } else {
            self.report_unbound(name, span);
            Expr::Unbound(name)
        };
        Callee::Lowered(self.add(expr, span))
    }

    fn field(&mut self, base: NodeId, label: Label, argument_count: usize, span: Span) -> Callee {
        let base_statement = self.global_of(base);
        let Some(module) = self.static_module(base) else {
            let definition = base_statement
                .and_then(|base| self.unit.library.struct_members.get(&(base, label.name)));
            if let Some(&definition) = definition {
                self.refer(label.span, definition, None);
            }
            let base = self.expr(base);
            return Callee::Lowered(self.add(Expr::Field(base, label.name), span));
        };
        if let Some(statement) = base_statement {
            self.refer_to_statement(self.ast.span(base), statement);
        }
        if let Module::Prelude(module) = module
            && let Some(prelude::Member::Primitive(primitive)) =
                module.member(self.name(label.name))
            && primitive.arity() <= argument_count
        {
            return Callee::Primitive(primitive);
        }
        let Some(member) = self.member(module, label.name) else {
            self.report_missing_member(module, base, label);
            return Callee::Lowered(self.invalid(span));
        };
        self.refer_to_statement(label.span, member);
        Callee::Lowered(self.add(Expr::Var(Slot::Global(member)), span))
    }

    /// The statement that `node` names.
    pub(super) fn global_of(&self, node: NodeId) -> Option<StatementId> {
        match self.ast[node] {
            Node::Name(name) if self.scope.position(name).is_none() => {
                self.globals.get(&name).copied()
            }
            _ => None,
        }
    }

    fn refer_to_statement(&mut self, span: Span, statement: StatementId) {
        let (statements, index) = (&self.unit.program.statements, statement.0 as usize);
        let upcoming = || self.group[index - statements.len()].span;
        self.refer(
            span,
            statements
                .get(index)
                .map_or_else(upcoming, |added| added.name_span),
            Some(statement),
        );
    }

    pub(super) fn refer(&mut self, span: Span, definition: Span, statement: Option<StatementId>) {
        if definition.file != FileId::BUILT_IN {
            self.unit.references.push(Reference {
                span,
                definition,
                statement,
            });
        }
    }

    fn report_unbound(&mut self, symbol: Symbol, span: Span) {
        if !self.rules.unbound_is_error
            || self.errors.is_full()
            || self.ast.lost_names.contains(&symbol)
        {
            return;
        }
        let name = self.name(symbol);
        let bound = self
            .scope
            .names()
            .chain(self.globals.keys().copied())
            .map(|symbol| self.name(symbol));
        let known = BUILT_IN_NAMES
            .iter()
            .copied()
            .chain(prelude::MODULES.iter().map(|module| module.name));
        let owners = prelude::MODULES
            .iter()
            .filter(|module| module.member(name).is_some());
        let help = if self.defining.contains(&(symbol, false)) {
            Some("a function can call itself only if it is defined with `let rec`".to_owned())
        } else if name == "mod" {
            Some("the remainder is written `a % b`".to_owned())
        } else if let Some(near) = nearest(name, bound.chain(known)) {
            Some(format!("did you mean `{near}`?"))
        } else {
            let owner = owners.min_by_key(|module| module.name != "List");
            owner.map(|module| format!("did you mean `{}.{name}`?", module.name))
        };
        let message = format!("`{}` is not defined", excerpt(name));
        self.errors.add(span, message, help.as_deref());
    }

    fn report_missing_member(&mut self, module: Module, base: NodeId, label: Label) {
        let members: Vec<&str> = match module {
            _ if self.errors.is_full() => return,
            Module::Prelude(module) => module.members.iter().map(|member| member.0).collect(),
            Module::File(index) => self.unit.library.members[index]
                .keys()
                .map(|name| self.name(*name))
                .collect(),
            Module::Broken => return,
        };
        let name = self.name(label.name);
        let help = nearest(name, members).map(|near| format!("did you mean `{near}`?"));
        let owner = match self.ast[base] {
            Node::Name(owner) => format!("`{}`", excerpt(self.name(owner))),
            _ => "this module".to_owned(),
        };
        let message = format!("{owner} has no member `{}`", excerpt(name));
        self.errors.add(label.span, message, help.as_deref());
    }
}
