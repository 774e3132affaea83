//! The refinement of a `let` definition, whose comment stands in that `let`.

use super::refinement::{Subject, refine};
use crate::error::{Result, error};
use crate::syntax::{Binding, Expr, Ident, Node, Pat, Refined};
use crate::types::TypeId;
use crate::world::{DefinitionId, ModuleId, World};
use confute_core::Span;
use confute_frontend::edits::contains;
use std::sync::Arc;

/// Tells whether the comment names a definition of a `let` that it stands in.
pub fn apply(
    world: &mut World,
    module: ModuleId,
    name: &Ident,
    syntax: &Refined,
    comment: Span,
) -> Result<bool> {
    let mut definitions = world[module].definitions.iter().copied();
    let Some(owner) = definitions.find(|id| contains(world[*id].span, comment)) else {
        return Ok(false);
    };
    let Some(binding) = find_binding(world, owner, name, comment) else {
        return Ok(false);
    };
    let (values, mut outer_types) = scope_of(world, owner, &binding);
    outer_types.push(world[owner].ty);
    // The code around the definition is generalised by now. Inside it, its type variables are fixed.
    let fixed = world.types.fix(&outer_types);
    let subject = Subject {
        owner,
        name: name.text.clone(),
        ty: world.variable_types[&binding.pattern],
        is_annotated: binding.annotation.is_some(),
        values,
        variables: fixed
            .iter()
            .filter_map(|(id, it)| Some((it.rigid.clone()?, *id)))
            .collect(),
    };
    let refinement = refine(world, subject, syntax, comment);
    world.types.release(fixed);
    if world
        .local_refinements
        .insert(binding.pattern, Arc::new(refinement?))
        .is_some()
    {
        return Err(error(
            name.span,
            format!("`{}` already has a refinement", name.text),
        ));
    }
    Ok(true)
}

/// That of the innermost `let` around the comment that defines the name.
fn find_binding(
    world: &World,
    owner: DefinitionId,
    name: &Ident,
    comment: Span,
) -> Option<Binding> {
    let ast = &world.ast;
    let defined_by = |node: Node| match &ast[node] {
        Expr::Let { bindings, .. } if contains(ast.span(node), comment) => bindings
            .iter()
            .find(|it| ast.variable_name(it.pattern) == Some(&name.text)),
        _ => None,
    };
    ast.subexpressions(world[owner].value)
        .filter_map(defined_by)
        .last()
        .cloned()
}

/// The variables that are bound before the definition, outermost first, and the types of those that
/// are not polymorphic.
fn scope_of(world: &World, owner: DefinitionId, binding: &Binding) -> (Vec<Pat>, Vec<TypeId>) {
    let ast = &world.ast;
    let place = ast.pattern_span(binding.pattern);
    let is_around = |node: Node| contains(ast.span(node), place);
    let (mut values, mut types) = (Vec::new(), Vec::new());
    let mut bind = |pattern: Pat, is_polymorphic: bool| {
        for variable in ast.variables(pattern) {
            values.push(variable);
            if !is_polymorphic {
                types.extend(world.variable_types.get(&variable));
            }
        }
    };
    for node in ast.subexpressions(world[owner].value) {
        match &ast[node] {
            Expr::Lambda(params, body) if is_around(*body) => {
                params.iter().for_each(|it| bind(*it, false))
            }
            Expr::Case(_, arms) => arms
                .iter()
                .filter(|arm| is_around(arm.1))
                .for_each(|arm| bind(arm.0, false)),
            // The groups of one `let` are nested in the order of their needs, and share its span.
            Expr::Let {
                bindings,
                recursive,
                body,
            } if is_around(node) => {
                if bindings.iter().any(|it| it.pattern == binding.pattern) {
                    break;
                }
                let is_inside = bindings.iter().any(|it| is_around(it.value));
                let is_in_body = || ast.subexpressions(*body).any(|it| it == binding.value);
                if *recursive && is_inside || !is_inside && is_in_body() {
                    bindings
                        .iter()
                        .for_each(|it| bind(it.pattern, world.polymorphic.contains(&it.value)));
                }
            }
            _ => {}
        }
    }
    (values, types)
}
