//! The invariant of a record alias. An alias is no type of its own, so its invariant holds where an
//! annotation writes its name.

use super::infer::Inference;
use crate::error::Result;
use crate::spec::{AliasContract, Form, Spec};
use crate::stack::deep;
use crate::types::{Class, GENERIC, Type, TypeId};
use crate::world::{DefinitionId, Role, TypeKind, World};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The type as it is written, with the invariant of each alias that it names.
pub fn with_invariants(world: &mut World, ty: TypeId) -> Arc<Spec> {
    if !has_alias_invariants(world) {
        return Arc::new(Spec {
            erased: ty,
            form: Form::Plain,
        });
    }
    Marker {
        world,
        done: FxHashMap::default(),
    }
    .spec(ty)
}

pub fn has_alias_invariants(world: &World) -> bool {
    world
        .type_names
        .iter()
        .any(|it| it.invariant.is_some() && matches!(it.kind, TypeKind::Alias(..)))
}

/// Gives an exposed function or a property the contract that its aliases imply, if they do.
pub fn imply_contract(world: &mut World, id: DefinitionId) -> Result<()> {
    let definition = &world[id];
    let (module, annotation) = (definition.module, definition.annotation.clone());
    let erased = match (definition.role, annotation) {
        _ if definition.refinement.is_some() => return Ok(()),
        (Role::Property, _) => definition.ty,
        // Unification may have swapped the first reading for an equal type with other names.
        (Role::Exposed, Some(annotation)) => {
            let mut inference = Inference {
                level: GENERIC,
                ..Inference::new(world, module)
            };
            inference.reader().read(&annotation)?
        }
        _ => return Ok(()),
    };
    let (params, result) = world.types.spine(erased);
    let mut marker = Marker {
        world,
        done: FxHashMap::default(),
    };
    let params: Vec<Arc<Spec>> = params.into_iter().map(|ty| marker.spec(ty)).collect();
    let result = marker.spec(result);
    if params
        .iter()
        .chain([&result])
        .any(|it| !matches!(it.form, Form::Plain))
    {
        world[id].alias_contract = Some(Arc::new(AliasContract {
            erased,
            params,
            result,
        }));
    }
    Ok(())
}

struct Marker<'a> {
    world: &'a mut World,
    done: FxHashMap<TypeId, Arc<Spec>>,
}

impl Marker<'_> {
    fn spec(&mut self, ty: TypeId) -> Arc<Spec> {
        if let Some(spec) = self.done.get(&ty) {
            return spec.clone();
        }
        let spec = deep(|| match self.world.types.written(ty).clone() {
            Type::Alias(name, _, real) if self.world[name].invariant.is_some() => Arc::new(Spec {
                erased: ty,
                form: Form::Invariant(name, self.spec(real)),
            }),
            Type::Alias(_, _, next) | Type::Link(next) => self.spec(next),
            written => Arc::new(Spec {
                erased: ty,
                form: self.form(ty, written),
            }),
        });
        self.done.insert(ty, spec.clone());
        spec
    }

    fn form(&mut self, ty: TypeId, written: Type) -> Form {
        let parts: Vec<Arc<Spec>> = self
            .world
            .types
            .parts(ty)
            .into_iter()
            .map(|it| self.spec(it))
            .collect();
        if parts.iter().all(|part| matches!(part.form, Form::Plain)) {
            return Form::Plain;
        }
        let types = &mut self.world.types;
        let slots: Vec<TypeId> = parts
            .iter()
            .map(|_| types.fresh(GENERIC, Class::Any))
            .collect();
        let template = types.add(match written {
            Type::Named(name, _) => Type::Named(name, slots.clone().into()),
            Type::Arrow(..) => Type::Arrow(slots[0], slots[1]),
            Type::Record(fields, _) => {
                let labels = fields.iter().map(|field| field.0.clone());
                Type::Record(
                    labels.zip(slots.clone()).collect(),
                    slots.get(fields.len()).copied(),
                )
            }
            _ => Type::Tuple(slots.clone().into()),
        });
        Form::Filled(template, slots.into_iter().zip(parts).collect())
    }
}
