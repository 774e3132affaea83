//! Prints types as Elm.

use crate::lookup::{Found, prefix};
use crate::syntax::Path;
use crate::types::{Class, Type, TypeId, Variable};
use crate::world::{BUILT_IN, ModuleId, TypeNameId, World};
use rustc_hash::FxHashMap;

/// Longer types are cut short, which also bounds the depth of the recursion.
const MAX_PARTS: usize = 400;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Place {
    Free,
    BeforeArrow,
    Argument,
}

/// Gives each variable one name across all the types that it prints.
pub struct TypePrinter<'a> {
    world: &'a World,
    names: FxHashMap<TypeId, String>,
    parts: usize,
    /// The module in which what is printed must be valid.
    pub scope: Option<ModuleId>,
    /// Prints `Int` for each `number` that no annotation has named.
    pub numbers_are_int: bool,
}

impl<'a> TypePrinter<'a> {
    pub fn new(world: &'a World) -> Self {
        TypePrinter {
            world,
            names: FxHashMap::default(),
            parts: 0,
            scope: None,
            numbers_are_int: false,
        }
    }

    pub fn show(&mut self, id: TypeId) -> String {
        self.parts = 0;
        self.print(id, Place::Free)
    }

    fn print(&mut self, mut id: TypeId, place: Place) -> String {
        let types = &self.world.types;
        while let Type::Link(next) = types.written(id) {
            id = *next;
        }
        self.parts += 1;
        let wrap = |text: String, from: Place| {
            if place >= from {
                format!("({text})")
            } else {
                text
            }
        };
        crate::stack::deep(|| match types.written(id) {
            _ if self.parts > MAX_PARTS => "..".into(),
            Type::Variable(variable) if self.is_int(variable) => "Int".into(),
            Type::Variable(variable) => self.variable(id, variable),
            Type::Named(name, parts) | Type::Alias(name, parts, _) => {
                let name = self.type_name(*name);
                let parts: Vec<String> = parts
                    .iter()
                    .map(|part| self.print(*part, Place::Argument))
                    .collect();
                if parts.is_empty() {
                    name
                } else {
                    wrap(format!("{name} {}", parts.join(" ")), Place::Argument)
                }
            }
            Type::Arrow(from, to) => {
                let text = format!(
                    "{} -> {}",
                    self.print(*from, Place::BeforeArrow),
                    self.print(*to, Place::Free)
                );
                wrap(text, Place::BeforeArrow)
            }
            Type::Tuple(parts) if parts.is_empty() => "()".into(),
            Type::Tuple(parts) => {
                format!(
                    "( {} )",
                    parts
                        .iter()
                        .map(|part| self.print(*part, Place::Free))
                        .collect::<Vec<_>>()
                        .join(", ")
                )
            }
            Type::Record(..) | Type::Link(_) => self.record(id),
        })
    }

    pub fn is_int(&self, variable: &Variable) -> bool {
        self.numbers_are_int && variable.class == Class::Number && variable.rigid.is_none()
    }

    /// Qualified, if that is how the scope knows it.
    pub fn type_name(&self, id: TypeNameId) -> String {
        let (world, name) = (self.world, &self.world[id].name.text);
        let qualifier = self.scope.and_then(|scope| {
            let found = world.find_type(scope, &Path::new(name, BUILT_IN));
            let home = &world[world[id].module].name;
            let import = world[scope].imports.iter().find(|import| match import.1 {
                Some(module) if id == TypeNameId::ARRAY => &*world[module].name == "Array",
                _ => import.0.module.text == *home,
            });
            import
                .filter(|_| !matches!(found, Ok(Found::Seen(seen)) if seen == id))
                .map(|import| prefix(&import.0))
        });
        qualifier.map_or_else(
            || name.to_string(),
            |qualifier| format!("{qualifier}.{name}"),
        )
    }

    fn record(&mut self, id: TypeId) -> String {
        let (fields, rest) = self.world.types.flatten(id);
        let base = rest.map(|rest| self.print(rest, Place::Free));
        let fields: Vec<_> = fields
            .iter()
            .map(|(label, ty)| format!("{label} : {}", self.print(*ty, Place::Free)))
            .collect();
        match (base, fields.join(", ")) {
            (base, fields) if fields.is_empty() => base.unwrap_or_else(|| "{}".into()),
            (Some(base), fields) => format!("{{ {base} | {fields} }}"),
            (None, fields) => format!("{{ {fields} }}"),
        }
    }

    fn variable(&mut self, id: TypeId, variable: &Variable) -> String {
        if let Some(name) = self.names.get(&id) {
            return name.clone();
        }
        let class = Class::NAMED
            .into_iter()
            .find(|class| class.0 == variable.class)
            .map(|class| class.1);
        let candidate = |index: usize| match (variable.rigid.as_deref().or(class), index) {
            (Some(stem), 0) => stem.to_string(),
            (Some(stem), _) => format!("{stem}{index}"),
            (None, 0..26) => char::from(b'a' + index as u8).to_string(),
            (None, _) => format!("a{index}"),
        };
        let name = (0..)
            .map(candidate)
            .find(|name| self.names.values().all(|used| used != name))
            .unwrap_or_default();
        self.names.insert(id, name.clone());
        name
    }
}
