//! Declares a module's types, and turns written types into types.

use crate::error::{Result, error, plural};
use crate::graph;
use crate::lookup::Found;
use crate::stack::deep;
use crate::syntax::{Ident, Name, Path, TypeBody, TypeDeclaration, TypeSyntax, check_distinct};
use crate::types::{GENERIC, Type, TypeId};
use crate::world::*;
use confute_core::Span;
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Reads written types in a module.
pub struct TypeReader<'a> {
    pub world: &'a mut World,
    pub module: ModuleId,
    pub level: u32,
    /// The type variables in scope.
    pub variables: &'a mut Vec<(Name, TypeId)>,
    /// Whether another type variable is an error.
    pub closed: bool,
}

impl TypeReader<'_> {
    pub fn read(&mut self, syntax: &TypeSyntax) -> Result<TypeId> {
        let ty = match syntax {
            TypeSyntax::Variable(name) => return self.variable(name),
            TypeSyntax::Named(path, arguments) => {
                let arguments = self.read_all(arguments)?;
                return self.named(path, arguments);
            }
            TypeSyntax::Arrow(sides) => {
                deep(|| Ok(Type::Arrow(self.read(&sides.0)?, self.read(&sides.1)?)))?
            }
            TypeSyntax::Tuple(parts) => Type::Tuple(self.read_all(parts)?),
            TypeSyntax::Record(base, fields) => {
                let base = base.as_ref().map(|base| self.variable(base)).transpose()?;
                let fields = fields
                    .iter()
                    .map(|(label, ty)| Ok((label.text.clone(), deep(|| self.read(ty))?)));
                let fields = fields.collect::<Result<_>>()?;
                return Ok(self.world.types.record(fields, base));
            }
        };
        Ok(self.world.types.add(ty))
    }

    fn read_all(&mut self, parts: &[TypeSyntax]) -> Result<Arc<[TypeId]>> {
        parts.iter().map(|part| deep(|| self.read(part))).collect()
    }

    pub fn variable(&mut self, name: &Ident) -> Result<TypeId> {
        if let Some((_, known)) = self.variables.iter().rfind(|known| known.0 == name.text) {
            return Ok(*known);
        }
        if self.closed {
            return Err(error(
                name.span,
                format!(
                    "the type variable `{}` is not a parameter of this type",
                    name.text
                ),
            ));
        }
        let variable = self.world.types.rigid(self.level, name.text.clone());
        self.variables.push((name.text.clone(), variable));
        Ok(variable)
    }

    pub fn named(&mut self, path: &Path, arguments: Arc<[TypeId]>) -> Result<TypeId> {
        // An unseen name may be an alias of anything, so each mention of it is a variable that the
        // code decides.
        let id = match self.world.find_type(self.module, path)? {
            Found::Seen(id) => id,
            Found::Unseen(name) => return Ok(self.world.types.unseen(self.level, name)),
        };
        self.world
            .references
            .push((path.span, self.world[id].name.span));
        let params = self.world[id].params.clone();
        check_arity(path, params.len(), arguments.len())?;
        check_work(self.world, path.span)?;
        let ty = match self.world[id].kind {
            TypeKind::Alias(body, _) => {
                let mut copies = params
                    .iter()
                    .copied()
                    .zip(arguments.iter().copied())
                    .collect();
                Type::Alias(
                    id,
                    arguments,
                    self.world.types.instantiate(body, self.level, &mut copies),
                )
            }
            _ => Type::Named(id, arguments),
        };
        Ok(self.world.types.add(ty))
    }
}

pub fn check_arity(path: &Path, takes: usize, given: usize) -> Result<()> {
    if takes == given {
        return Ok(());
    }
    Err(error(
        path.span,
        format!(
            "`{path}` takes {}, but here it has {given}",
            plural(takes, "argument")
        ),
    ))
}

pub fn declare_types(
    world: &mut World,
    module: ModuleId,
    declarations: &[TypeDeclaration],
) -> Result<()> {
    check_distinct(
        declarations.iter().map(|declaration| &declaration.name),
        "type",
    )?;
    check_distinct(
        declarations
            .iter()
            .flat_map(|it| constructors(it).iter().map(|it| &it.0)),
        "constructor",
    )?;
    let ids: Vec<TypeNameId> = declarations
        .iter()
        .map(|declaration| name_type(world, module, declaration))
        .collect();
    let places: FxHashMap<&Name, usize> = declarations
        .iter()
        .enumerate()
        .map(|(at, it)| (&it.name.text, at))
        .collect();
    let needs = |declaration: &TypeDeclaration| {
        let mut pending: Vec<&TypeSyntax> = match &declaration.body {
            TypeBody::Alias(body) => vec![body],
            TypeBody::Custom(constructors) => constructors
                .iter()
                .flat_map(|constructor| &constructor.1)
                .collect(),
        };
        let mut aliases = Vec::new();
        while let Some(syntax) = pending.pop() {
            match syntax {
                TypeSyntax::Variable(_) => {}
                TypeSyntax::Named(path, parts) => {
                    let own = places
                        .get(&path.name)
                        .filter(|_| path.qualifier.is_none())
                        .copied();
                    aliases.extend(
                        own.filter(|at| matches!(declarations[*at].body, TypeBody::Alias(_))),
                    );
                    pending.extend(parts.iter());
                }
                TypeSyntax::Arrow(sides) => pending.extend([&sides.0, &sides.1]),
                TypeSyntax::Tuple(parts) => pending.extend(parts.iter()),
                TypeSyntax::Record(_, fields) => {
                    pending.extend(fields.iter().map(|field| &field.1))
                }
            }
        }
        aliases
    };
    let edges: Vec<Vec<usize>> = declarations.iter().map(needs).collect();
    for component in graph::components(&edges) {
        let declaration = &declarations[component[0]];
        if graph::is_cycle(&edges, &component) {
            let message = format!(
                "the alias `{}` contains itself; make it a custom type",
                declaration.name.text
            );
            return Err(error(declaration.name.span, message));
        }
        define_type(world, module, ids[component[0]], declaration)?;
    }
    Ok(())
}

fn constructors(declaration: &TypeDeclaration) -> &[(Ident, Vec<TypeSyntax>)] {
    match &declaration.body {
        TypeBody::Custom(constructors) => constructors,
        TypeBody::Alias(_) => &[],
    }
}

fn name_type(world: &mut World, module: ModuleId, declaration: &TypeDeclaration) -> TypeNameId {
    let name = declaration.name.clone();
    let primitive = PRIMITIVES
        .iter()
        .position(|primitive| primitive.1 == &*name.text && world.is_model(module));
    let id = TypeNameId(primitive.unwrap_or(world.type_names.len()));
    world[module].types.insert(name.text.clone(), id);
    if primitive.is_none() {
        let params = declaration
            .params
            .iter()
            .map(|param| world.types.generic(param.text.clone()))
            .collect();
        world.type_names.push(TypeName {
            module,
            name,
            span: declaration.span,
            params,
            kind: TypeKind::Foreign,
            invariant: None,
        });
    }
    id
}

fn define_type(
    world: &mut World,
    module: ModuleId,
    id: TypeNameId,
    declaration: &TypeDeclaration,
) -> Result<()> {
    let names = declaration.params.iter().map(|param| param.text.clone());
    let mut variables = names.zip(world[id].params.iter().copied()).collect();
    // Kernel modules give such a placeholder to each type that JavaScript implements.
    let is_placeholder = matches!(constructors(declaration), [(_, fields)] if fields.is_empty())
        && world[module]
            .imports
            .iter()
            .any(|import| import.0.module.text.starts_with("Elm.Kernel."));
    let is_primitive = matches!(world[id].kind, TypeKind::Primitive) && id != TypeNameId::BOOL;
    let mut reader = TypeReader {
        world,
        module,
        level: GENERIC,
        variables: &mut variables,
        closed: true,
    };
    reader.world[id].kind = match &declaration.body {
        _ if is_primitive => return Ok(()),
        TypeBody::Alias(body @ TypeSyntax::Record(None, fields)) => TypeKind::Alias(
            reader.read(body)?,
            Some(fields.iter().map(|field| field.0.text.clone()).collect()),
        ),
        TypeBody::Alias(body) => TypeKind::Alias(reader.read(body)?, None),
        TypeBody::Custom(constructors) => {
            let mut ids = Vec::new();
            for (name, fields) in constructors {
                let (fields, constructor) = (
                    reader.read_all(fields)?,
                    ConstructorId(reader.world.constructors.len()),
                );
                reader.world.constructors.push(Constructor {
                    name: name.clone(),
                    owner: id,
                    fields,
                });
                reader.world[module]
                    .constructors
                    .insert(name.text.clone(), constructor);
                ids.push(constructor);
            }
            if is_placeholder {
                TypeKind::Foreign
            } else {
                TypeKind::Custom(ids.into())
            }
        }
    };
    Ok(())
}

/// The most work that the types of one module may take: a few seconds, and a few hundred megabytes.
const MAX_WORK: u64 = 80_000_000;

pub fn check_work(world: &World, span: Span) -> Result<()> {
    if world.types.work > MAX_WORK {
        Err(error(span, "the types here are too large to check"))
    } else {
        Ok(())
    }
}
