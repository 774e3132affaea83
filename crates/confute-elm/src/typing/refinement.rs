//! Gives meaning to refined signatures: expands their aliases, and types their predicates.

use super::alias_invariant::with_invariants;
use super::declare::check_arity;
use super::declare::check_work;
use super::infer::Inference;
use super::show::TypePrinter;
use crate::error::{Result, error};
use crate::resolve::Resolver;
use crate::spec::{Form, Refinement, Spec};
use crate::stack::deep;
use crate::syntax::{self, Expr, Ident, Name, Node, Pat, Path, Pattern, Refined};
use crate::types::{GENERIC, Type, TypeId};
use crate::world::*;
use confute_core::{Diagnostic, Span};
use std::sync::Arc;

/// How deep refined types may nest once their aliases are expanded.
const MAX_DEPTH: usize = 512;
/// Each predicate is parsed anew wherever its alias is used.
const PREDICATE_COST: u64 = 2_000;

struct Scope {
    owner: DefinitionId,
    values: Vec<Pat>,
    /// Inside an alias: its type parameters.
    types: Option<Vec<(Name, Arc<Spec>)>>,
    depth: usize,
}

/// A definition that a comment refines.
pub struct Subject {
    /// It, or the top-level definition that holds it.
    pub owner: DefinitionId,
    pub name: Name,
    pub ty: TypeId,
    pub is_annotated: bool,
    /// The variables and the type variables in scope.
    pub values: Vec<Pat>,
    pub variables: Vec<(Name, TypeId)>,
}

impl Subject {
    pub fn top_level(world: &World, id: DefinitionId) -> Subject {
        Subject {
            owner: id,
            name: world[id].name.text.clone(),
            ty: world[id].ty,
            is_annotated: world[id].annotation.is_some(),
            values: Vec::new(),
            variables: Vec::new(),
        }
    }
}

pub fn refine(
    world: &mut World,
    subject: Subject,
    syntax: &Refined,
    span: Span,
) -> Result<Refinement> {
    let module = world[subject.owner].module;
    let mut inference = Inference {
        level: 1,
        variables: subject.variables,
        ..Inference::new(world, module)
    };
    let spec = inference.spec(
        syntax,
        &mut Scope {
            owner: subject.owner,
            values: subject.values,
            types: None,
            depth: 0,
        },
    )?;
    let (declared, mut copies) = (subject.ty, Default::default());
    let instance = world.types.instantiate(declared, 1, &mut copies);
    let mut agrees = world.types.unify(instance, spec.erased).is_ok();
    if subject.is_annotated {
        // The Elm annotation's variables must stay apart, and as general as they are.
        let mut used = Vec::new();
        for (generic, variable) in world
            .types
            .variables(declared)
            .into_iter()
            .filter(|it| it.1.rigid.is_some() && it.1.level == GENERIC)
        {
            let copy = world.types.find(copies[&generic]);
            agrees &= matches!(&world.types[copy], Type::Variable(it) if it.class == variable.class)
                && !used.contains(&copy);
            used.push(copy);
        }
    }
    if !agrees {
        let (erased, declared) = (
            TypePrinter::new(world).show(spec.erased),
            TypePrinter::new(world).show(declared),
        );
        let message = format!(
            "this refines `{erased}`, but the type of `{}` is `{declared}`",
            subject.name
        );
        let help = Some(
            "without its predicates, a refinement must be the Elm type of its function".into(),
        );
        return Err(Diagnostic {
            message,
            span,
            help,
        });
    }
    Ok(Refinement { spec, span })
}

impl Inference<'_> {
    fn spec(&mut self, syntax: &Refined, scope: &mut Scope) -> Result<Arc<Spec>> {
        let (erased, form) = match syntax {
            Refined::Variable(name) => return self.type_variable(name, scope),
            Refined::Named(path, arguments) => return self.named(path, arguments, scope),
            Refined::Tuple(parts) => {
                let parts = parts
                    .iter()
                    .map(|part| self.part(part, scope))
                    .collect::<Result<_>>()?;
                return self.filled(parts, |this, parts| {
                    Ok(this.world.types.add(Type::Tuple(parts.into())))
                });
            }
            Refined::Record(base, fields) => {
                let base = base.as_ref().map(|base| self.type_variable(base, scope));
                let parts = fields
                    .iter()
                    .map(|field| self.part(&field.1, scope))
                    .chain(base)
                    .collect::<Result<_>>()?;
                let labels = || fields.iter().map(|field| field.0.text.clone());
                return self.filled(parts, |this, parts| {
                    let base = parts.get(fields.len()).copied();
                    Ok(this.world.types.record(labels().zip(parts).collect(), base))
                });
            }
            Refined::Arrow {
                name,
                from,
                to,
                span,
            } => {
                let from = self.part(from, scope)?;
                let name = name.as_ref().map(|name| self.variable(name, from.erased));
                scope.values.extend(name);
                let to = self.part(to, scope)?;
                scope.values.pop_if(|_| name.is_some());
                (
                    self.world.types.function(&[from.erased], to.erased),
                    Form::Arrow {
                        name,
                        from,
                        to,
                        span: *span,
                    },
                )
            }
            Refined::Where {
                name,
                base,
                predicate,
                span,
            } => {
                let base = self.part(base, scope)?;
                let name = self.variable(name, base.erased);
                scope.values.push(name);
                let predicate = self.expression(*predicate, TypeId::BOOL, scope)?;
                scope.values.pop();
                (
                    base.erased,
                    Form::Where {
                        name,
                        base,
                        predicate,
                        span: *span,
                    },
                )
            }
        };
        Ok(Arc::new(Spec { erased, form }))
    }

    fn part(&mut self, syntax: &Refined, scope: &mut Scope) -> Result<Arc<Spec>> {
        scope.depth += 1;
        let spec = deep(|| self.spec(syntax, scope));
        scope.depth -= 1;
        spec
    }

    fn type_variable(&mut self, name: &Ident, scope: &Scope) -> Result<Arc<Spec>> {
        let Some(params) = &scope.types else {
            return Ok(Arc::new(Spec {
                erased: self.reader().variable(name)?,
                form: Form::Plain,
            }));
        };
        let param = params
            .iter()
            .find(|param| param.0 == name.text)
            .map(|param| param.1.clone());
        param.ok_or_else(|| {
            error(
                name.span,
                format!("`{}` is not a type parameter of this alias", name.text),
            )
        })
    }

    fn variable(&mut self, name: &Ident, ty: TypeId) -> Pat {
        let variable = self
            .world
            .ast
            .add_pattern(Pattern::Variable(name.text.clone()), name.span);
        self.world.variable_types.insert(variable, ty);
        variable
    }

    fn expression(&mut self, region: Span, ty: TypeId, scope: &Scope) -> Result<Node> {
        self.world.types.work += PREDICATE_COST;
        let source = self.world[self.module].source.clone();
        let node = syntax::parse_expression(&mut self.world.ast, &source, region)?;
        Resolver::new(self.world, self.module, Role::Private, &scope.values).expression(node)?;
        self.check(node, ty)?;
        let holes = self
            .world
            .ast
            .subexpressions(node)
            .filter(|node| matches!(self.world.ast[*node], Expr::Hole));
        self.world.holes.extend(holes.map(|node| HoleSite {
            node,
            owner: scope.owner,
            scope: scope.values.clone(),
        }));
        Ok(node)
    }

    fn argument(&mut self, region: Span, scope: &mut Scope) -> Result<Arc<Spec>> {
        let syntax = syntax::parse_refined(&self.world[self.module].source, region)?;
        self.part(&syntax, scope)
    }

    /// The type that `build` makes of these parts.
    fn filled(
        &mut self,
        parts: Vec<Arc<Spec>>,
        build: impl Fn(&mut Self, Vec<TypeId>) -> Result<TypeId>,
    ) -> Result<Arc<Spec>> {
        let erased = build(self, parts.iter().map(|part| part.erased).collect())?;
        if parts.iter().all(|part| matches!(part.form, Form::Plain)) {
            return Ok(Arc::new(Spec {
                erased,
                form: Form::Plain,
            }));
        }
        let slots: Vec<TypeId> = parts.iter().map(|_| self.fresh()).collect();
        let template = build(self, slots.clone())?;
        Ok(Arc::new(Spec {
            erased,
            form: Form::Filled(template, slots.into_iter().zip(parts).collect()),
        }))
    }

    fn named(&mut self, path: &Path, arguments: &[Span], scope: &mut Scope) -> Result<Arc<Spec>> {
        check_work(self.world, path.span)?;
        if scope.depth > MAX_DEPTH {
            return Err(error(
                path.span,
                format!("`{path}` contains itself, or is nested more than {MAX_DEPTH} deep"),
            ));
        }
        let span = arguments
            .last()
            .map_or(path.span, |last| path.span.to(*last));
        let Some(alias) = self.world.find_refined_alias(self.module, path) else {
            let parts = arguments
                .iter()
                .map(|argument| self.argument(*argument, scope))
                .collect::<Result<_>>()?;
            let body = self.filled(parts, |this, parts| this.reader().named(path, parts.into()))?;
            let body = match (&body.form, self.world.types.written(body.erased)) {
                (Form::Plain, _) => with_invariants(self.world, body.erased),
                (_, &Type::Alias(name, ..)) if self.world[name].invariant.is_some() => {
                    Arc::new(Spec {
                        erased: body.erased,
                        form: Form::Invariant(name, body),
                    })
                }
                _ => body,
            };
            return Ok(match body.form {
                Form::Plain => body,
                _ => Arc::new(Spec {
                    erased: body.erased,
                    form: Form::Named {
                        arguments: Vec::new(),
                        body,
                        span,
                    },
                }),
            });
        };
        check_arity(path, alias.params.len(), arguments.len())?;
        let (mut types, mut values) = (Vec::new(), Vec::new());
        for (param, argument) in alias.params.iter().zip(arguments) {
            if is_type_parameter(self.world, alias.module, &alias.body, &param.text, 0) {
                types.push((param.text.clone(), self.argument(*argument, scope)?));
            } else {
                let ty = self.fresh();
                values.push((
                    self.variable(param, ty),
                    self.expression(*argument, ty, scope)?,
                ));
            }
        }
        let mut inner = Scope {
            values: values.iter().map(|it| it.0).collect(),
            types: Some(types),
            ..*scope
        };
        let user = std::mem::replace(&mut self.module, alias.module);
        let body = self.part(&alias.body, &mut inner);
        self.module = user;
        let body = body?;
        Ok(Arc::new(Spec {
            erased: body.erased,
            form: Form::Named {
                arguments: values,
                body,
                span,
            },
        }))
    }
}

/// Whether `name` stands where a type does.
fn is_type_parameter(
    world: &World,
    module: ModuleId,
    syntax: &Refined,
    name: &str,
    depth: usize,
) -> bool {
    const MAX_ALIASES: usize = 8;
    let within = |part: &Refined| deep(|| is_type_parameter(world, module, part, name, depth));
    match syntax {
        Refined::Variable(variable) => &*variable.text == name,
        Refined::Arrow { from, to, .. } => within(from) || within(to),
        Refined::Where { base, .. } => within(base),
        Refined::Tuple(parts) => parts.iter().any(within),
        Refined::Record(base, fields) => {
            base.iter().any(|it| &*it.text == name) || fields.iter().any(|it| within(&it.1))
        }
        Refined::Named(path, arguments) => arguments.iter().enumerate().any(|(index, argument)| {
            let takes_type = |alias: Arc<RefinedAlias>| {
                let param = alias.params.get(index).filter(|_| depth < MAX_ALIASES);
                param.is_some_and(|param| {
                    is_type_parameter(world, alias.module, &alias.body, &param.text, depth + 1)
                })
            };
            syntax::parse_refined(&world[module].source, *argument)
                .is_ok_and(|argument| within(&argument))
                && world
                    .find_refined_alias(module, path)
                    .is_none_or(takes_type)
        }),
    }
}
