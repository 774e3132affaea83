//! Checks that a module is well-typed Elm, and records the type of each expression.

mod alias_invariant;
mod coverage;
mod declare;
mod infer;
mod local_refinement;
mod refinement;
mod show;

pub use show::TypePrinter;

use crate::error::{Result, error};
use crate::lookup::Found;
use crate::resolve::Resolver;
use crate::syntax::{self, Comment, Exposing, Expr, Ident, ModuleSyntax, Path, check_distinct};
use crate::types::{Class, GENERIC, Type, TypeId};
use crate::world::*;
use crate::{effect_analysis, graph};
use confute_core::{Diagnostic, Span};
use infer::{Defined, Inference, Member};
use refinement::Subject;
use std::sync::Arc;

pub fn check_module(
    world: &mut World,
    module: ModuleId,
    syntax: ModuleSyntax,
) -> Result<(), Vec<Diagnostic>> {
    world.types.work = 0;
    declare::declare_types(world, module, &syntax.types).map_err(|it| vec![it])?;
    declare_values(world, module, &syntax).map_err(|it| vec![it])?;
    let values = world[module].definitions.clone();
    let resolve = |id: &DefinitionId| {
        let value = world[*id].value;
        Resolver::new(world, module, Role::Exposed, &[]).expression(value)
    };
    all(values.iter().map(resolve))?;
    let groups = groups(world, &values);
    check_values_are_grounded(world, &values).map_err(|it| vec![it])?;
    all(groups.iter().map(|group| infer_group(world, module, group)))?;
    let source = world[module].source.clone();
    let comments = all(syntax
        .comments
        .iter()
        .map(|(span, body)| Ok((*span, syntax::parse_comment(&source, *body)?))))?;
    let mut comments = declare_aliases(world, module, comments).map_err(|it| vec![it])?;
    // A refinement that names an alias takes in its invariant.
    comments.sort_by_key(|(_, comment)| matches!(comment, Comment::Signature { .. }));
    all(comments
        .into_iter()
        .map(|(span, comment)| apply_comment(world, module, comment, span)))?;
    if alias_invariant::has_alias_invariants(world) {
        let definitions = world[module].definitions.clone();
        all(definitions
            .into_iter()
            .map(|id| alias_invariant::imply_contract(world, id)))?;
    }
    let stated: Vec<_> = world[module].definitions[values.len()..]
        .iter()
        .map(|id| vec![*id])
        .collect();
    groups
        .iter()
        .chain(&stated)
        .for_each(|group| effect_analysis::analyse(world, group));
    Ok(())
}

/// Checks the expression of `--eval`.
pub fn check_expression(
    world: &mut World,
    module: ModuleId,
    source: &str,
    span: Span,
) -> Result<DefinitionId> {
    world.types.work = 0;
    let value = syntax::parse_expression(&mut world.ast, source, span)?;
    Resolver::new(world, module, Role::Expression, &[]).expression(value)?;
    let id = world.define(
        module,
        Ident {
            text: "the expression".into(),
            span,
        },
        span,
        Role::Expression,
        value,
    );
    infer_group(world, module, &[id])?;
    effect_analysis::analyse(world, &[id]);
    Ok(id)
}

fn all<T>(results: impl Iterator<Item = Result<T>>) -> Result<Vec<T>, Vec<Diagnostic>> {
    const MAX_ERRORS: usize = 100;
    let (mut values, mut errors) = (Vec::new(), Vec::new());
    for result in results {
        match result {
            Ok(value) => values.push(value),
            Err(error) => errors.push(error),
        }
        if errors.len() == MAX_ERRORS {
            break;
        }
    }
    errors.dedup_by(|later, earlier| {
        later.message == earlier.message && later.message.contains("too large")
    });
    errors.sort_by_key(|error| error.span);
    errors.dedup();
    if errors.is_empty() {
        Ok(values)
    } else {
        Err(errors)
    }
}

fn declare_values(world: &mut World, module: ModuleId, syntax: &ModuleSyntax) -> Result<()> {
    let name = |it: &syntax::Binding| Ident {
        text: world
            .ast
            .variable_name(it.pattern)
            .cloned()
            .unwrap_or_default(),
        span: world.ast.pattern_span(it.pattern),
    };
    let names: Vec<Ident> = syntax.values.iter().map(name).collect();
    check_distinct(&names, "value")?;
    for (binding, name) in syntax.values.iter().zip(names) {
        let role = if syntax.exposing.has(&name.text) {
            Role::Exposed
        } else {
            Role::Private
        };
        let id = world.define(module, name.clone(), binding.span, role, binding.value);
        world[id].annotation = binding.annotation.clone();
        world[module].values.insert(name.text, id);
        world[module].definitions.push(id);
    }
    for (operator, function) in &syntax.operators {
        if let Found::Seen(id) = world.find_value(module, function)? {
            world[module].operators.insert(operator.clone(), id);
            if syntax.exposing.has(operator) {
                world[id].role = Role::Exposed;
            }
        }
    }
    let Exposing::Only(exposed) = &syntax.exposing else {
        return Ok(());
    };
    let home = &world[module];
    let is_defined = |it: &str| {
        home.values.contains_key(it)
            || home.types.contains_key(it)
            || home.operators.contains_key(it)
    };
    match exposed.iter().find(|item| !is_defined(&item.0.text)) {
        Some((name, _)) => Err(error(
            name.span,
            format!(
                "`{}` is exposed, but this module does not define it",
                name.text
            ),
        )),
        None => Ok(()),
    }
}

/// The module's values in recursive groups, each after those that it mentions.
fn groups(world: &mut World, values: &[DefinitionId]) -> Vec<Vec<DefinitionId>> {
    let first = values.first().map_or(0, |id| id.0);
    let mentioned = |id: &DefinitionId| {
        let own = |node| {
            if let Expr::Global(other) = world.ast[node] {
                other.0.checked_sub(first)
            } else {
                None
            }
        };
        world
            .ast
            .subexpressions(world[*id].value)
            .filter_map(own)
            .collect()
    };
    let edges: Vec<Vec<usize>> = values.iter().map(mentioned).collect();
    let group = |component: Vec<usize>| {
        let cycle = graph::is_cycle(&edges, &component).then(|| values[component[0]]);
        component
            .iter()
            .for_each(|index| world[values[*index]].cycle = cycle);
        component.iter().map(|index| values[*index]).collect()
    };
    graph::components(&edges).into_iter().map(group).collect()
}

/// A value may mention itself only inside a function.
fn check_values_are_grounded(world: &World, values: &[DefinitionId]) -> Result<()> {
    let first = values.first().map_or(0, |id| id.0);
    let evaluated = |id: &DefinitionId| {
        let own = |node| {
            if let Expr::Global(other) = world.ast[node] {
                other.0.checked_sub(first)
            } else {
                None
            }
        };
        world
            .ast
            .walk(world[*id].value, |expr| !matches!(expr, Expr::Lambda(..)))
            .filter_map(own)
            .collect()
    };
    let edges: Vec<Vec<usize>> = values.iter().map(evaluated).collect();
    let Some(cycle) = graph::components(&edges)
        .into_iter()
        .find(|it| graph::is_cycle(&edges, it))
    else {
        return Ok(());
    };
    let name = &world[values[cycle[0]]].name;
    Err(error(
        name.span,
        format!("`{}` is defined in terms of itself", name.text),
    ))
}

fn infer_group(world: &mut World, module: ModuleId, group: &[DefinitionId]) -> Result<()> {
    let member = |id: &DefinitionId| Member {
        defined: Defined::Global(*id),
        annotation: world[*id].annotation.clone(),
        value: world[*id].value,
    };
    let members: Vec<Member> = group.iter().map(member).collect();
    let recursive = world[group[0]].cycle.is_some();
    let inferred = Inference::new(world, module).group(&members, recursive);
    if inferred.is_err() {
        // So that the error is not repeated at each use.
        group
            .iter()
            .for_each(|id| world[*id].ty = world.types.fresh(GENERIC, Class::Any));
    }
    inferred
}

/// Takes out the aliases, which other comments may use before they are defined.
fn declare_aliases(
    world: &mut World,
    module: ModuleId,
    comments: Vec<(Span, Comment)>,
) -> Result<Vec<(Span, Comment)>> {
    let mut others = Vec::new();
    for (span, comment) in comments {
        let Comment::Alias { name, params, body } = comment else {
            others.push((span, comment));
            continue;
        };
        let alias = Arc::new(RefinedAlias {
            module,
            params,
            body,
        });
        if world[module]
            .refined_aliases
            .insert(name.text.clone(), alias)
            .is_some()
        {
            return Err(error(
                name.span,
                format!("the refined type `{}` is defined twice", name.text),
            ));
        }
    }
    Ok(others)
}

fn apply_comment(world: &mut World, module: ModuleId, comment: Comment, span: Span) -> Result<()> {
    match comment {
        Comment::Alias { .. } => {}
        Comment::Signature { name, ty } => {
            if local_refinement::apply(world, module, &name, &ty, span)? {
                return Ok(());
            }
            let id = match world.find_value(module, &Path::new(&name.text, name.span))? {
                Found::Seen(id) if world[id].module == module => id,
                _ => {
                    return Err(error(
                        name.span,
                        format!("this module does not define `{}`", name.text),
                    ));
                }
            };
            let refinement = Arc::new(refinement::refine(
                world,
                Subject::top_level(world, id),
                &ty,
                span,
            )?);
            if world[id].refinement.replace(refinement).is_some() {
                return Err(error(
                    name.span,
                    format!("`{}` already has a refinement", name.text),
                ));
            }
        }
        Comment::Property { name, predicate } => {
            let is_namesake = |id: &DefinitionId| world[*id].name.text == name.text;
            if world[module].definitions.iter().any(is_namesake) {
                return Err(error(
                    name.span,
                    format!("this module already defines `{}`", name.text),
                ));
            }
            state(
                world,
                module,
                name,
                span,
                Role::Property,
                predicate,
                |inference, ty| {
                    let (params, _) = inference.world.types.spine(ty);
                    inference.world.types.function(&params, TypeId::BOOL)
                },
            )?;
        }
        Comment::Invariant { name, predicate } => {
            let owner = world[module].types.get(&name.text).copied();
            let Some(owner) = owner.filter(|owner| {
                matches!(
                    world[*owner].kind,
                    TypeKind::Custom(_) | TypeKind::Alias(_, Some(_))
                )
            }) else {
                return Err(error(
                    name.span,
                    format!(
                        "this module defines no custom type or record alias `{}`",
                        name.text
                    ),
                ));
            };
            let label = Ident {
                text: format!("invariant {}", name.text).into(),
                span: name.span,
            };
            let id = state(
                world,
                module,
                label,
                span,
                Role::Invariant,
                predicate,
                |inference, _| {
                    let params = inference.world[owner].params.clone();
                    let arguments = params.iter().map(|_| inference.fresh()).collect();
                    let value = match inference.world[owner].kind {
                        TypeKind::Alias(record, _) => inference.instance(record),
                        _ => inference.world.types.add(Type::Named(owner, arguments)),
                    };
                    inference.world.types.function(&[value], TypeId::BOOL)
                },
            )?;
            if world[owner].invariant.replace(id).is_some() {
                return Err(error(
                    name.span,
                    format!(
                        "`{}` already has an invariant; join the two with `&&`",
                        name.text
                    ),
                ));
            }
        }
    }
    Ok(())
}

/// Defines the predicate of a property or an invariant. `expected` turns its type into the one that
/// it must have.
fn state(
    world: &mut World,
    module: ModuleId,
    name: Ident,
    span: Span,
    role: Role,
    predicate: Span,
    expected: impl FnOnce(&mut Inference, TypeId) -> TypeId,
) -> Result<DefinitionId> {
    let source = world[module].source.clone();
    let value = syntax::parse_expression(&mut world.ast, &source, predicate)?;
    Resolver::new(world, module, role, &[]).expression(value)?;
    let mut inference = Inference {
        level: 1,
        ..Inference::new(world, module)
    };
    let ty = inference.fresh();
    if role == Role::Invariant {
        // Known first, so that errors point inside the predicate.
        let expected = expected(&mut inference, ty);
        inference.unify(ty, expected, predicate)?;
        inference.check(value, ty)?;
    } else {
        inference.check(value, ty)?;
        let expected = expected(&mut inference, ty);
        inference.unify(ty, expected, predicate)?;
    }
    world.types.generalise(ty, 0);
    let id = world.define(module, name, span, role, value);
    world[id].ty = ty;
    world[module].definitions.push(id);
    Ok(id)
}
