//! Replaces each name in an expression by what it means, and puts `let` definitions in order.

use crate::error::{Result, error, plural};
use crate::graph;
use crate::kernel::Kernel;
use crate::lookup::{Builder, Found, nearest, prefix};
use crate::stack::deep;
use crate::syntax::{Binding, Expr, Ident, Name, Node, Pat, Path, Pattern, check_distinct};
use crate::world::*;
use rustc_hash::FxHashMap;

pub struct Resolver<'a> {
    world: &'a mut World,
    module: ModuleId,
    role: Role,
    scope: FxHashMap<Name, Vec<Pat>>,
    /// The enclosing `let`s: the definition being read, and what each definition mentions.
    lets: Vec<(usize, Vec<Vec<usize>>)>,
    /// For a variable of an enclosing `let`: its place in `lets`, and which definition binds it.
    definers: FxHashMap<Pat, (usize, usize)>,
}

impl<'a> Resolver<'a> {
    pub fn new(world: &'a mut World, module: ModuleId, role: Role, variables: &[Pat]) -> Self {
        let mut resolver = Resolver {
            world,
            module,
            role,
            scope: Default::default(),
            lets: Vec::new(),
            definers: FxHashMap::default(),
        };
        resolver.bind(variables);
        resolver
    }

    fn bind(&mut self, variables: &[Pat]) {
        for variable in variables {
            if let Some(name) = self.world.ast.variable_name(*variable) {
                self.scope.entry(name.clone()).or_default().push(*variable);
            }
        }
    }

    fn within(
        &mut self,
        patterns: &[Pat],
        inside: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let mut variables = Vec::new();
        let mut names = Vec::new();
        for pattern in patterns
            .iter()
            .flat_map(|it| self.world.ast.subpatterns(*it))
            .collect::<Vec<_>>()
        {
            match self.world.ast[pattern].clone() {
                Pattern::Variable(text) => {
                    variables.push(pattern);
                    names.push(Ident {
                        text,
                        span: self.world.ast.pattern_span(pattern),
                    });
                }
                Pattern::Named(path, arguments) => {
                    self.world.ast[pattern] = self.pattern(&path, arguments)?
                }
                _ => {}
            }
        }
        check_distinct(&names, "name")?;
        self.bind(&variables);
        inside(self)?;
        for name in names {
            self.scope.get_mut(&name.text).and_then(Vec::pop);
        }
        Ok(())
    }

    fn pattern(&mut self, path: &Path, arguments: std::sync::Arc<[Pat]>) -> Result<Pattern> {
        match self.world.find_builder(self.module, path)? {
            Found::Unseen(name) => Ok(Pattern::Unseen(name, arguments)),
            Found::Seen(Builder::Record(_)) => Err(error(
                path.span,
                format!("`{path}` is an alias, not a constructor"),
            )),
            Found::Seen(Builder::Constructor(id)) => match self.world[id].fields.len() {
                arity if arity == arguments.len() => {
                    self.world
                        .references
                        .push((path.span, self.world[id].name.span));
                    Ok(Pattern::Constructor(id, arguments))
                }
                arity => {
                    let (takes, given) = (plural(arity, "argument"), arguments.len());
                    Err(error(
                        path.span,
                        format!("`{path}` takes {takes}, but this pattern gives it {given}"),
                    ))
                }
            },
        }
    }

    pub fn expression(&mut self, node: Node) -> Result<()> {
        deep(|| self.resolve(node))
    }

    fn all(&mut self, nodes: impl IntoIterator<Item = Node>) -> Result<()> {
        nodes.into_iter().try_for_each(|node| self.expression(node))
    }

    fn resolve(&mut self, node: Node) -> Result<()> {
        match self.world.ast[node].clone() {
            Expr::Name(path) => {
                self.world.ast[node] = self.name(&path)?;
                let binder = match self.world.ast[node] {
                    Expr::Local(variable) => self.world.ast.pattern_span(variable),
                    Expr::Global(id) => self.world[id].name.span,
                    Expr::Constructor(id) => self.world[id].name.span,
                    Expr::RecordConstructor(id) => self.world[id].name.span,
                    _ => return Ok(()),
                };
                self.world.references.push((path.span, binder));
            }
            Expr::Operator(operator) => {
                let negate = || {
                    self.world
                        .model_value("Basics", "negate")
                        .or(self.world[self.module].values.get("negate").copied())
                };
                let found = if &*operator == "negate" {
                    negate()
                } else {
                    self.world.find_operator(self.module, &operator)
                };
                self.world.ast[node] = match found {
                    Some(definition) => Expr::Global(definition),
                    None if self.world[self.module]
                        .imports
                        .iter()
                        .any(|import| import.1.is_none()) =>
                    {
                        Expr::Unseen(format!("({operator})").into())
                    }
                    None => {
                        return Err(error(
                            self.world.ast.span(node),
                            format!("cannot find the operator `{operator}`"),
                        ));
                    }
                };
            }
            Expr::Hole if self.role != Role::Private => {
                return Err(error(
                    self.world.ast.span(node),
                    "a hole may stand only in the predicate of a refinement",
                ));
            }
            Expr::Call(function, arguments) => {
                self.all([function].into_iter().chain(arguments.iter().copied()))?
            }
            Expr::Logic(_, left, right) => self.all([left, right])?,
            Expr::If(condition, then, otherwise) => self.all([condition, then, otherwise])?,
            Expr::Case(scrutinee, arms) => {
                self.expression(scrutinee)?;
                arms.iter().try_for_each(|(pattern, body)| {
                    self.within(&[*pattern], |this| this.expression(*body))
                })?;
            }
            Expr::Let { bindings, body, .. } => {
                let patterns: Vec<Pat> = bindings.iter().map(|binding| binding.pattern).collect();
                self.within(&patterns, |this| this.definitions(node, &bindings, body))?;
            }
            Expr::Lambda(params, body) => self.within(&params, |this| this.expression(body))?,
            Expr::List(parts) | Expr::Tuple(parts) => self.all(parts.iter().copied())?,
            Expr::Record(fields) => self.all(fields.iter().map(|field| field.1))?,
            Expr::Update(record, fields) => self.all(
                [record]
                    .into_iter()
                    .chain(fields.iter().map(|field| field.1)),
            )?,
            Expr::Field(record, _) => self.expression(record)?,
            _ => {}
        }
        Ok(())
    }

    fn definitions(&mut self, node: Node, bindings: &[Binding], body: Node) -> Result<()> {
        let depth = self.lets.len();
        let variables: Vec<Vec<Pat>> = bindings
            .iter()
            .map(|it| self.world.ast.variables(it.pattern))
            .collect();
        for (index, bound) in variables.iter().enumerate() {
            self.definers
                .extend(bound.iter().map(|variable| (*variable, (depth, index))));
        }
        self.lets.push((0, vec![Vec::new(); bindings.len()]));
        for (index, binding) in bindings.iter().enumerate() {
            self.lets[depth].0 = index;
            self.expression(binding.value)?;
        }
        let edges = self.lets.pop().unwrap_or_default().1;
        variables
            .iter()
            .flatten()
            .for_each(|variable| _ = self.definers.remove(variable));
        self.expression(body)?;
        let ast = &mut self.world.ast;
        let (span, mut inner) = (ast.span(node), body);
        for component in graph::components(&edges).into_iter().rev() {
            let recursive = graph::is_cycle(&edges, &component);
            let bindings: Vec<Binding> = component
                .iter()
                .map(|index| bindings[*index].clone())
                .collect();
            let is_function = |it: &&Binding| {
                matches!(ast[it.value], Expr::Lambda(..)) && ast.variable_name(it.pattern).is_some()
            };
            if let Some(value) = bindings
                .iter()
                .find(|binding| recursive && !is_function(binding))
            {
                return Err(error(
                    ast.pattern_span(value.pattern),
                    "this value is defined in terms of itself",
                ));
            }
            inner = ast.add(
                Expr::Let {
                    bindings: bindings.into(),
                    recursive,
                    body: inner,
                },
                span,
            );
        }
        ast[node] = ast[inner].clone();
        Ok(())
    }

    fn name(&mut self, path: &Path) -> Result<Expr> {
        let local = self
            .scope
            .get(&path.name)
            .and_then(|shadowed| shadowed.last());
        if let (None, Some(variable)) = (&path.qualifier, local) {
            if let Some((depth, definition)) = self.definers.get(variable) {
                let (current, edges) = &mut self.lets[*depth];
                edges[*current].push(*definition);
            }
            return Ok(Expr::Local(*variable));
        }
        if self.world.is_model(self.module) && path.qualifier.as_deref() == Some("Kernel") {
            return Kernel::named(&path.name)
                .map(Expr::Kernel)
                .ok_or_else(|| error(path.span, "no such primitive"));
        }
        self.top_level(self.module, path).or_else(|mut unknown| {
            let locals = self
                .scope
                .iter()
                .filter(|entry| !entry.1.is_empty())
                .map(|entry| entry.0);
            if let (None, Some((_, near))) = (&path.qualifier, nearest(&path.name, locals)) {
                unknown.help = Some(format!("did you mean `{near}`?"));
            }
            (self.role == Role::Expression)
                .then(|| self.anywhere(path))
                .flatten()
                .ok_or(unknown)
        })
    }

    fn top_level(&self, module: ModuleId, path: &Path) -> Result<Expr> {
        if path.name.starts_with(char::is_uppercase) {
            return Ok(match self.world.find_builder(module, path)? {
                Found::Seen(Builder::Constructor(id)) => Expr::Constructor(id),
                Found::Seen(Builder::Record(id)) => Expr::RecordConstructor(id),
                Found::Unseen(name) => Expr::Unseen(name),
            });
        }
        Ok(match self.world.find_value(module, path)? {
            Found::Seen(id) => Expr::Global(id),
            Found::Unseen(name) => Expr::Unseen(name),
        })
    }

    /// A counterexample may name a property, or anything in a loaded module: hidden or not,
    /// imported or not.
    fn anywhere(&self, path: &Path) -> Option<Expr> {
        let home = &self.world[self.module];
        let Some(qualifier) = &path.qualifier else {
            let is_it = |id: &&DefinitionId| {
                self.world[**id].role == Role::Property && self.world[**id].name.text == path.name
            };
            return home
                .definitions
                .iter()
                .find(is_it)
                .map(|id| Expr::Global(*id));
        };
        let aliased = home
            .imports
            .iter()
            .filter(|import| prefix(&import.0) == qualifier)
            .filter_map(|import| import.1);
        let named = (0..self.world.modules.len())
            .map(ModuleId)
            .filter(|id| self.world[*id].name == *qualifier);
        let is_own = |id: &ModuleId| {
            let module = &self.world[*id];
            let is_value =
                module.values.contains_key(&path.name) && module.exposing.has(&path.name);
            is_value || module.constructors.contains_key(&path.name) && !self.world.is_model(*id)
        };
        self.top_level(
            aliased.chain(named).find(is_own)?,
            &Path {
                qualifier: None,
                ..path.clone()
            },
        )
        .ok()
    }
}
