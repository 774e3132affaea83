//! Imported files and the prelude. Their members are ordinary statements, which `M.x` names
//! directly.

use super::{Lowerer, Text};
use crate::ast::{Node, NodeId};
use crate::library::Globals;
use crate::library::Module;
use crate::limits;
use crate::prelude::{self, Member};
use crate::print::quote;
use crate::unit::Import;
use confute_core::{Expr, ExprId, FileId, RecordKind, Slot, Span, StatementId, Symbol};
use std::ops::Range;

const BUILT_IN: Span = Span {
    file: FileId::BUILT_IN,
    start: 0,
    end: 0,
};

impl Lowerer<'_> {
    pub(super) fn prelude_module(&self, name: Symbol) -> Option<&'static prelude::Module> {
        prelude::Module::named(self.name(name))
            .filter(|_| self.rules.has_prelude && !self.is_bound(name))
    }

    /// The module that `node` is just the name of.
    pub(super) fn named_module(&self, node: NodeId) -> Option<Module> {
        match (self.global_of(node), &self.ast[node]) {
            (Some(statement), _) => self.unit.library.modules.get(&statement).copied(),
            (None, Node::Name(name)) => self.prelude_module(*name).map(Module::Prelude),
            _ => None,
        }
    }

    /// The module that `node` names or imports.
    pub(super) fn static_module(&mut self, node: NodeId) -> Option<Module> {
        let ast = self.ast;
        let statement = match ast[node] {
            Node::Import(ref path) => match self.import(node, path) {
                Some(statement) => statement,
                None => return Some(Module::Broken),
            },
            // A module that an imported file imports in turn.
            Node::Field(base, label) if let Some(Module::File(index)) = self.named_module(base) => {
                *self.unit.library.members[index].get(&label.name)?
            }
            _ => return self.named_module(node),
        };
        self.unit.library.modules.get(&statement).copied()
    }

    pub(super) fn member(&mut self, module: Module, name: Symbol) -> Option<StatementId> {
        match module {
            Module::Prelude(module) => {
                let member = module
                    .members
                    .iter()
                    .find(|member| member.0 == self.name(name))?;
                Some(self.prelude_member(module, member))
            }
            Module::File(index) => self.unit.library.members[index].get(&name).copied(),
            Module::Broken => None,
        }
    }

    /// Loads what these nodes may use, so that lowering them adds no statement.
    pub(super) fn preload(&mut self, nodes: Range<u32>) {
        let ast = self.ast;
        for node in nodes.map(NodeId) {
            let next = ast.nodes.get(node.0 as usize + 1);
            let is_base = matches!(next, Some((Node::Field(base, _), _)) if *base == node);
            match ast[node] {
                Node::Import(ref path) => _ = self.import(node, path),
                Node::Field(base, label) if let Some(module) = self.static_module(base) => {
                    self.member(module, label.name);
                }
                Node::Name(name) if !is_base && let Some(module) = self.prelude_module(name) => {
                    self.whole_prelude_module(module);
                }
                _ => {}
            }
        }
    }

    fn prelude_member(&mut self, module: &prelude::Module, member: &(&str, Member)) -> StatementId {
        let name = self
            .unit
            .program
            .intern(&format!("{}.{}", module.name, member.0));
        if let Some(&statement) = self.unit.library.prelude.get(&name) {
            return statement;
        }
        let statement = match member.1 {
            Member::Source(text) => super::built_in_statement(self.unit, text, name),
            Member::Primitive(primitive) => {
                let value = self.primitive_function(primitive, BUILT_IN);
                self.add_statement(name, BUILT_IN, BUILT_IN, value, None)
            }
        };
        self.unit.library.prelude.insert(name, statement);
        statement
    }

    pub(super) fn whole_prelude_module(&mut self, module: &'static prelude::Module) -> StatementId {
        let name = self.unit.program.intern(module.name);
        if let Some(&statement) = self.unit.library.prelude.get(&name) {
            return statement;
        }
        let lower = |member: &(&str, Member)| {
            (
                self.unit.program.intern(member.0),
                self.prelude_member(module, member),
            )
        };
        let members = module.members.iter().map(lower).collect();
        let statement = self.module_statement(name, members, Module::Prelude(module), BUILT_IN);
        self.unit.library.prelude.insert(name, statement);
        statement
    }

    fn module_statement(
        &mut self,
        name: Symbol,
        members: Vec<(Symbol, StatementId)>,
        module: Module,
        span: Span,
    ) -> StatementId {
        let fields = members
            .into_iter()
            .map(|(name, id)| (name, self.add(Expr::Var(Slot::Global(id)), span)));
        let value = Expr::Record(RecordKind::Module, fields.collect());
        let value = self.add(value, span);
        let statement = self.add_statement(name, span, span, value, None);
        self.unit.library.modules.insert(statement, module);
        statement
    }

    pub(super) fn import_value(&mut self, node: NodeId, path: &str) -> ExprId {
        let span = self.ast.span(node);
        match self.import(node, path) {
            Some(statement) => self.add(Expr::Var(Slot::Global(statement)), span),
            None => self.invalid(span),
        }
    }

    fn import(&mut self, node: NodeId, path: &str) -> Option<StatementId> {
        if let Some(&outcome) = self.imports.get(&node.0) {
            return outcome;
        }
        let (span, outcome) = (self.ast.span(node), self.load(path));
        match &outcome {
            Ok(statement) => self.refer(span, self.unit.program[*statement].span, None),
            Err(reason) => self.errors.add(
                span,
                format!("cannot import {}: {reason}", quote(path)),
                None,
            ),
        }
        *self.imports.entry(node.0).or_insert(outcome.ok())
    }

    fn load(&mut self, path: &str) -> Result<StatementId, String> {
        let source = self.loader.load(self.source.file, path)?;
        let library = &mut self.unit.library;
        if let Some(&statement) = library.files.get(&source.file) {
            return Ok(statement);
        }
        if let Some(first) = library.chain.iter().position(|link| link.0 == source.file) {
            let between = library.chain[first + 1..]
                .iter()
                .map(|link| link.1.as_str());
            let cycle: Vec<String> = [path]
                .into_iter()
                .chain(between)
                .chain([path])
                .map(quote)
                .collect();
            return Err(format!("the imports form a cycle, {}", cycle.join(" -> ")));
        }
        if library.chain.len() >= limits::IMPORT_DEPTH {
            return Err(format!(
                "imports are nested more than {} deep, which is the limit",
                limits::IMPORT_DEPTH
            ));
        }
        library.chain.push((source.file, path.to_owned()));
        self.unit.texts.insert(source.file, source.text.clone());
        let text = Text {
            text: &source.text,
            file: source.file,
            dialect: source.dialect,
        };
        let mut globals = Globals::default();
        let (bindings, errors) =
            limits::with_stack(|| super::statements(self.unit, text, &mut globals, self.loader));
        self.unit.library.chain.pop();
        self.unit.diagnostics.extend(errors);
        self.unit.imports.push(Import {
            file: source.file,
            bindings,
        });

        let mut members: Vec<(Symbol, StatementId)> =
            globals.iter().map(|(name, id)| (*name, *id)).collect();
        members.sort_unstable_by_key(|member| member.1);
        let module = Module::File(self.unit.library.members.len());
        self.unit.library.members.push(globals);
        let name = self.unit.program.intern(&format!("import {}", quote(path)));
        let statement = self.module_statement(
            name,
            members,
            module,
            Span {
                file: source.file,
                start: 0,
                end: 0,
            },
        );
        self.unit.library.files.insert(source.file, statement);
        Ok(statement)
    }
}
