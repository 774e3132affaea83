//! How a caller can get a value whose constructor is hidden: from an exposed function that returns
//! one. These are guesses, and a counterexample that uses one counts only if it fails when run.

use crate::module::Elm;
use crate::types::{Class, Type, TypeId};
use crate::world::{ConstructorId, Definition, Role, TypeNameId};

/// How many hidden values may nest in the made-up arguments of a call.
const MAX_NESTING: usize = 2;

pub struct SmartConstructor {
    /// As the root module would write it.
    pub name: String,
    /// Made up, unless it takes the fields of the constructor.
    pub arguments: Option<Vec<String>>,
}

impl Elm {
    /// Those that take the same fields come first, and then those with few parameters. Past the
    /// last, `rank` starts again with other numbers.
    pub(crate) fn smart_constructor(
        &self,
        id: ConstructorId,
        rank: usize,
    ) -> Option<SmartConstructor> {
        let (world, constructor) = (&self.world, &self.world[id]);
        let mut found = Vec::new();
        for (definition, params) in self.makers(constructor.owner) {
            let takes_fields = params.len() == constructor.fields.len()
                && params.iter().zip(&*constructor.fields).all(|(a, b)| {
                    match (&world.types[*a], &world.types[*b]) {
                        (Type::Named(a, _), Type::Named(b, _)) => a == b,
                        (a, b) => std::mem::discriminant(a) == std::mem::discriminant(b),
                    }
                });
            let name = self.name_for_caller(definition);
            if takes_fields {
                found.push(SmartConstructor {
                    name,
                    arguments: None,
                });
            } else if let Some(arguments) = self.members(&params, rank, 0) {
                found.push(SmartConstructor {
                    name,
                    arguments: Some(arguments),
                });
            }
        }
        found.sort_by_key(|it| it.arguments.as_ref().map(Vec::len));
        let index = rank.checked_rem(found.len())?;
        Some(found.swap_remove(index))
    }

    /// The definitions that a caller can use and that give this type, each with its parameters.
    fn makers(&self, ty: TypeNameId) -> impl Iterator<Item = (&Definition, Vec<TypeId>)> {
        let world = &self.world;
        let is_public = |it: &&Definition| {
            it.role == Role::Exposed
                && !world[it.module].is_out_of_reach
                && world[it.module].exposing.has(&it.name.text)
        };
        world
            .definitions
            .iter()
            .filter(is_public)
            .filter_map(move |definition| {
                let (params, result) = world.types.spine(definition.ty);
                matches!(world.types[result], Type::Named(name, _) if name == ty)
                    .then_some((definition, params))
            })
    }

    pub(crate) fn name_for_caller(&self, definition: &Definition) -> String {
        if Some(definition.module) == self.module {
            definition.name.text.to_string()
        } else {
            self.qualify(&self.world[definition.module].name, &definition.name.text)
        }
    }

    fn members(&self, types: &[TypeId], number: usize, nesting: usize) -> Option<Vec<String>> {
        types
            .iter()
            .map(|ty| self.member(*ty, number, nesting))
            .collect()
    }

    /// Some value of the type, as an argument.
    fn member(&self, ty: TypeId, number: usize, nesting: usize) -> Option<String> {
        let world = &self.world;
        Some(match &world.types[ty] {
            Type::Named(TypeNameId::INT | TypeNameId::FLOAT, _) => number.to_string(),
            Type::Variable(variable)
                if variable.class == Class::Number || variable.class == Class::Any =>
            {
                number.to_string()
            }
            Type::Named(TypeNameId::STRING, _) | Type::Variable(_) => "\"\"".to_owned(),
            Type::Named(TypeNameId::BOOL, _) => "False".to_owned(),
            Type::Named(TypeNameId::CHAR, _) => "'a'".to_owned(),
            Type::Named(TypeNameId::LIST, _) => "[]".to_owned(),
            Type::Named(name, _) if world.is_model_type(*name, "Maybe") => "Nothing".to_owned(),
            Type::Named(name, _) if nesting < MAX_NESTING => {
                // Only the simplest is tried, so that the work stays linear at each level.
                let (maker, params) = self.makers(*name).min_by_key(|it| it.1.len())?;
                let arguments = self.members(&params, number, nesting + 1)?;
                let name = self.name_for_caller(maker);
                if arguments.is_empty() {
                    name
                } else {
                    format!("({name} {})", arguments.join(" "))
                }
            }
            _ => return None,
        })
    }
}
