//! Reads finished types out of the graph.

use super::graph::{Head, Node};
use super::ty::SimpleType;
use super::walk::SimpleTypes;
use confute_core::{ExprId, RecordKind, ScalarKind, StatementId};
use rustc_hash::{FxHashMap, FxHashSet};

/// Past this many parts, the rest of a type is unknown.
const MAX_PARTS: usize = 200;

struct Export<'a> {
    simple_types: &'a SimpleTypes<'a>,
    /// Types that go by their names where they fit.
    aliases: &'a [StatementId],
    /// What stands in place of a variable.
    instances: FxHashMap<Node, Node>,
    /// The enclosing nodes, each with whether it holds itself.
    open: Vec<(Node, bool)>,
    parts: usize,
}

impl SimpleTypes<'_> {
    fn export<'a>(&'a self, aliases: &'a [StatementId]) -> Export<'a> {
        Export {
            simple_types: self,
            aliases,
            instances: FxHashMap::default(),
            open: Vec::new(),
            parts: 0,
        }
    }

    pub fn of_statement(&self, id: StatementId) -> Option<SimpleType> {
        Some(self.export(&[]).simple_type(*self.statements.get(&id)?))
    }

    /// Of the `count` values that a tap looks at, which are pairs nested to the right.
    pub fn of_tapped(&self, scrutinee: ExprId, count: usize) -> Option<Vec<SimpleType>> {
        let mut rest = *self.tapped.get(&scrutinee)?;
        let next = |_| {
            let &[first, second] = self.graph.parts(rest, Head::Pair)? else {
                return None;
            };
            rest = second;
            Some(self.export(&[]).simple_type(first))
        };
        (0..count).map(next).collect()
    }

    /// A type to annotate the statement with. A variable cannot become `top` where the function
    /// passes it to one of its arguments, as that would then have to take anything. So it becomes
    /// what the statement's users put there, and if they disagree there is no such type.
    pub fn to_annotate(&self, id: StatementId, aliases: &[StatementId]) -> Option<SimpleType> {
        let (root, mut export) = (*self.statements.get(&id)?, self.export(aliases));
        let passed = self.passed_to_arguments(root);
        for used in self
            .uses
            .get(&id)
            .into_iter()
            .flatten()
            .filter(|_| !passed.is_empty())
        {
            let mut bound = FxHashMap::default();
            self.agrees(root, *used, &mut bound, &mut FxHashSet::default());
            bound.retain(|variable, instance| {
                passed.contains(variable) && !self.graph.forms(*instance).is_empty()
            });
            for (variable, instance) in bound {
                let first = *export.instances.entry(variable).or_insert(instance);
                if !self.agrees(
                    first,
                    instance,
                    &mut FxHashMap::default(),
                    &mut FxHashSet::default(),
                ) {
                    return None;
                }
            }
        }
        Some(export.simple_type(root))
    }

    /// The nodes in the domains of the functions that `root` is given.
    fn passed_to_arguments(&self, root: Node) -> FxHashSet<Node> {
        let (mut pending, mut seen) = (vec![(root, 0)], FxHashSet::default());
        while let Some((node, domains)) = pending.pop() {
            let node = self.graph.find(node);
            for (head, parts) in self
                .graph
                .forms(node)
                .iter()
                .filter(|_| !seen.contains(&(node, domains)))
            {
                let is_domain = |index: usize| *head == Head::Function && index == 0;
                pending.extend(
                    (0..)
                        .zip(parts)
                        .map(|(index, part)| (*part, 2.min(domains + u8::from(is_domain(index))))),
                );
            }
            seen.insert((node, domains));
        }
        seen.into_iter()
            .filter(|found| found.1 == 2)
            .map(|found| found.0)
            .collect()
    }

    /// Whether `node` has no head that `general` lacks, anywhere. `bound` gains what each variable
    /// of `general` meets.
    fn agrees(
        &self,
        general: Node,
        node: Node,
        bound: &mut FxHashMap<Node, Node>,
        seen: &mut FxHashSet<(Node, Node)>,
    ) -> bool {
        let (general, node) = (self.graph.find(general), self.graph.find(node));
        if self.graph.forms(general).is_empty() {
            bound.entry(general).or_insert(node);
            return true;
        } else if !seen.insert((general, node)) || seen.len() > MAX_PARTS {
            return seen.len() <= MAX_PARTS;
        }
        let mut agrees = true;
        for (head, parts) in self.graph.forms(node) {
            let known = self.graph.parts(general, *head);
            agrees &= known.is_some();
            for (general, part) in known.into_iter().flatten().zip(parts) {
                agrees &= self.agrees(*general, *part, bound, seen);
            }
        }
        agrees
    }
}

impl Export<'_> {
    fn simple_type(&mut self, node: Node) -> SimpleType {
        let graph = &self.simple_types.graph;
        let node = graph.find(
            self.instances
                .get(&graph.find(node))
                .copied()
                .unwrap_or(node),
        );
        self.parts += 1;
        if graph.forms(node).is_empty() || self.parts > MAX_PARTS {
            return SimpleType::Variable(node.0.to_string());
        } else if let Some(open) = self.open.iter_mut().find(|open| open.0 == node) {
            open.1 = true;
            return SimpleType::Itself(node.0);
        }
        self.open.push((node, false));
        let simple_type = self.alias(node).unwrap_or_else(|| self.structure(node));
        match self.open.pop() {
            Some((_, true)) => SimpleType::Recursive(node.0, Box::new(simple_type)),
            _ => simple_type,
        }
    }

    /// The first alias that has all the tags or fields of `node`.
    fn alias(&mut self, node: Node) -> Option<SimpleType> {
        let SimpleTypes {
            graph,
            program,
            statements,
            ..
        } = self.simple_types;
        graph
            .forms(node)
            .iter()
            .find(|form| matches!(form.0, Head::Tag(_) | Head::Field(_)))?;
        let (name, arguments) = self.aliases.iter().find_map(|id| {
            let (mut ty, mut parameters, mut bound) =
                (*statements.get(id)?, Vec::new(), FxHashMap::default());
            while let Some(&[from, to]) = graph
                .parts(ty, Head::Function)
                .filter(|_| parameters.len() < MAX_PARTS)
            {
                parameters.push(graph.find(graph.parts(from, Head::Type)?[0]));
                ty = to;
            }
            let members = Some(graph.parts(ty, Head::Type)?[0])
                .filter(|members| !graph.forms(*members).is_empty())?;
            if !self
                .simple_types
                .agrees(members, node, &mut bound, &mut FxHashSet::default())
            {
                return None;
            }
            let arguments: Vec<Node> = parameters
                .iter()
                .map(|it| *bound.get(it).unwrap_or(it))
                .collect();
            Some((program.name(program[*id].name), arguments))
        })?;
        Some(SimpleType::Named(
            name.to_owned(),
            arguments
                .into_iter()
                .map(|argument| self.simple_type(argument))
                .collect(),
        ))
    }

    fn structure(&mut self, node: Node) -> SimpleType {
        let SimpleTypes { graph, program, .. } = self.simple_types;
        let (mut arms, mut tags, mut fields, mut kind) =
            (Vec::new(), Vec::new(), Vec::new(), RecordKind::Record);
        for (head, parts) in graph.forms(node) {
            let mut part = |index: usize| Box::new(self.simple_type(parts[index]));
            match head {
                Head::Scalar(ScalarKind::Int) => arms.push(SimpleType::Int),
                Head::Scalar(ScalarKind::Bool) => arms.push(SimpleType::Bool),
                Head::Scalar(ScalarKind::Unit) => arms.push(SimpleType::Unit),
                Head::Scalar(ScalarKind::String) => arms.push(SimpleType::String),
                Head::Scalar(ScalarKind::Float) => arms.push(SimpleType::Float),
                Head::Dict => arms.push(SimpleType::Dict),
                Head::Type => arms.push(SimpleType::Type),
                Head::List => arms.push(SimpleType::List(part(0))),
                Head::Array => arms.push(SimpleType::Array(part(0))),
                Head::Pair => arms.push(SimpleType::Pair(part(0), part(1))),
                Head::Function => arms.push(SimpleType::Function(part(0), part(1))),
                Head::Tag(tag) => tags.push((program.name(*tag).to_owned(), *part(0))),
                Head::Field(label) => fields.push((program.name(*label).to_owned(), *part(0))),
                Head::Module => kind = RecordKind::Module,
            }
        }
        if !tags.is_empty() {
            arms.push(SimpleType::Variant(tags));
        }
        if !fields.is_empty() || kind == RecordKind::Module {
            arms.push(SimpleType::Record(kind, fields));
        }
        if arms.len() == 1 {
            arms.remove(0)
        } else {
            SimpleType::Union(arms)
        }
    }
}
