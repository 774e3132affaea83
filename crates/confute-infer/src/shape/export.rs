//! Reads finished shapes out of the graph.

use super::graph::{Head, Node};
use super::{Shape, Shapes};
use confute_core::{ExprId, RecordKind, ScalarKind, StatementId};
use rustc_hash::{FxHashMap, FxHashSet};

/// Past this many parts, the rest of a shape is unknown.
const MAX_PARTS: usize = 200;

struct Export<'a> {
    shapes: &'a Shapes<'a>,
    /// Types that go by their names where they fit.
    aliases: &'a [StatementId],
    /// What stands in place of a variable.
    instances: FxHashMap<Node, Node>,
    /// The enclosing nodes, each with whether it holds itself.
    open: Vec<(Node, bool)>,
    parts: usize,
}

impl Shapes<'_> {
    fn export<'a>(&'a self, aliases: &'a [StatementId]) -> Export<'a> {
        Export {
            shapes: self,
            aliases,
            instances: FxHashMap::default(),
            open: Vec::new(),
            parts: 0,
        }
    }

    pub fn of_statement(&self, id: StatementId) -> Option<Shape> {
        Some(self.export(&[]).shape(*self.statements.get(&id)?))
    }

    /// Of the `count` values that a tap looks at, which are pairs nested to the right.
    pub fn of_tapped(&self, scrutinee: ExprId, count: usize) -> Option<Vec<Shape>> {
        let mut rest = *self.tapped.get(&scrutinee)?;
        let next = |_| {
            let &[first, second] = self.graph.parts(rest, Head::Pair)? else {
                return None;
            };
            rest = second;
            Some(self.export(&[]).shape(first))
        };
        (0..count).map(next).collect()
    }

    /// A shape to annotate the statement with. A variable cannot become `top` where the function
    /// passes it to one of its arguments, as that would then have to take anything. So it becomes
    /// what the statement's users put there, and if they disagree there is no such shape.
    pub fn to_annotate(&self, id: StatementId, aliases: &[StatementId]) -> Option<Shape> {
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
                self.agrees(
                    first,
                    instance,
                    &mut FxHashMap::default(),
                    &mut FxHashSet::default(),
                )
                .then_some(())?;
            }
        }
        Some(export.shape(root))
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
    fn shape(&mut self, node: Node) -> Shape {
        let graph = &self.shapes.graph;
        let node = graph.find(
            self.instances
                .get(&graph.find(node))
                .copied()
                .unwrap_or(node),
        );
        self.parts += 1;
        if graph.forms(node).is_empty() || self.parts > MAX_PARTS {
            return Shape::Variable(node.0.to_string());
        } else if let Some(open) = self.open.iter_mut().find(|open| open.0 == node) {
            open.1 = true;
            return Shape::Itself(node.0);
        }
        self.open.push((node, false));
        let shape = self.alias(node).unwrap_or_else(|| self.structure(node));
        match self.open.pop() {
            Some((_, true)) => Shape::Recursive(node.0, Box::new(shape)),
            _ => shape,
        }
    }

    /// The first alias that has all the tags or fields of `node`.
    fn alias(&mut self, node: Node) -> Option<Shape> {
        let Shapes {
            graph,
            program,
            statements,
            ..
        } = self.shapes;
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
            self.shapes
                .agrees(members, node, &mut bound, &mut FxHashSet::default())
                .then_some(())?;
            let arguments: Vec<Node> = parameters
                .iter()
                .map(|it| *bound.get(it).unwrap_or(it))
                .collect();
            Some((program.name(program[*id].name), arguments))
        })?;
        Some(Shape::Named(
            name.to_owned(),
            arguments
                .into_iter()
                .map(|argument| self.shape(argument))
                .collect(),
        ))
    }

    fn structure(&mut self, node: Node) -> Shape {
        let Shapes { graph, program, .. } = self.shapes;
        let (mut arms, mut tags, mut fields, mut kind) =
            (Vec::new(), Vec::new(), Vec::new(), RecordKind::Record);
        for (head, parts) in graph.forms(node) {
            let mut part = |index: usize| Box::new(self.shape(parts[index]));
            match head {
                Head::Scalar(ScalarKind::Int) => arms.push(Shape::Int),
                Head::Scalar(ScalarKind::Bool) => arms.push(Shape::Bool),
                Head::Scalar(ScalarKind::Unit) => arms.push(Shape::Unit),
                Head::Scalar(ScalarKind::String) => arms.push(Shape::String),
                Head::Scalar(ScalarKind::Float) => arms.push(Shape::Float),
                Head::Dict => arms.push(Shape::Dict),
                Head::Type => arms.push(Shape::Type),
                Head::List => arms.push(Shape::List(part(0))),
                Head::Array => arms.push(Shape::Array(part(0))),
                Head::Pair => arms.push(Shape::Pair(part(0), part(1))),
                Head::Function => arms.push(Shape::Function(part(0), part(1))),
                Head::Tag(tag) => tags.push((program.name(*tag).to_owned(), *part(0))),
                Head::Field(label) => fields.push((program.name(*label).to_owned(), *part(0))),
                Head::Module => kind = RecordKind::Module,
            }
        }
        arms.extend((!tags.is_empty()).then_some(Shape::Variant(tags)));
        arms.extend(
            (!fields.is_empty() || kind == RecordKind::Module)
                .then_some(Shape::Record(kind, fields)),
        );
        if arms.len() == 1 {
            arms.remove(0)
        } else {
            Shape::Union(arms)
        }
    }
}
