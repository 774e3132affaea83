//! What a tool that writes refinements needs to know of a module.

use crate::module::Elm;
use crate::syntax::{Expr, Pat};
use crate::types::{Class, Type, TypeId};
use crate::typing::TypePrinter;
use crate::world::{Definition, ModuleId, Role, TypeNameId, World};
use confute_core::Span;

/// Deeper parts of a type, and later ones, have the layout [`Layout::Opaque`].
const MAX_DEPTH: usize = 3;
const MAX_PARTS: usize = 300;

/// A type, as source and taken apart.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TypeView {
    pub text: String,
    /// Whether `text` is the name of an alias.
    pub is_alias: bool,
    pub layout: Layout,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Layout {
    Int,
    Bool,
    String,
    List(Box<TypeView>),
    /// Any other named type, with its name as the module writes it.
    Named(String, Vec<TypeView>),
    Tuple(Vec<TypeView>),
    Record(Vec<(String, TypeView)>),
    Function,
    Variable {
        is_comparable: bool,
        is_number: bool,
    },
    Opaque,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Variable {
    /// Absent for a parameter that is a pattern, or that the definition does not write.
    pub name: Option<String>,
    pub ty: TypeView,
}

/// A top-level value with no refinement.
#[derive(Clone, Debug)]
pub struct Unrefined {
    pub name_span: Span,
    pub span: Span,
    /// One for each arrow of its type.
    pub parameters: Vec<Variable>,
    pub result: TypeView,
    /// The offset at which a refinement comment and a line break can go: above the definition and
    /// its doc comment.
    pub insert_at: u32,
}

/// A `?` in a refinement.
#[derive(Clone, Debug)]
pub struct Hole {
    pub span: Span,
    /// What its solution may mention, outermost first. The refined value is last.
    pub scope: Vec<Variable>,
    pub is_in_alias: bool,
}

struct Introspector<'a> {
    world: &'a World,
    printer: TypePrinter<'a>,
    parts: usize,
}

impl<'a> Introspector<'a> {
    fn new(world: &'a World, scope: Option<ModuleId>) -> Self {
        let mut printer = TypePrinter::new(world);
        printer.scope = scope;
        printer.numbers_are_int = true;
        Introspector {
            world,
            printer,
            parts: 0,
        }
    }

    fn view(&mut self, mut id: TypeId, depth: usize) -> TypeView {
        let types = &self.world.types;
        while let Type::Link(next) = types.written(id) {
            id = *next;
        }
        let text = self.printer.show(id);
        self.parts += 1;
        let layout = match &types[id] {
            Type::Named(TypeNameId::INT, _) => Layout::Int,
            Type::Named(TypeNameId::BOOL, _) => Layout::Bool,
            Type::Named(TypeNameId::STRING, _) => Layout::String,
            Type::Arrow(..) => Layout::Function,
            Type::Variable(variable) if self.printer.is_int(variable) => Layout::Int,
            Type::Variable(variable) => Layout::Variable {
                is_comparable: matches!(variable.class, Class::Number | Class::Comparable),
                is_number: variable.class == Class::Number,
            },
            _ if depth == MAX_DEPTH || self.parts > MAX_PARTS => Layout::Opaque,
            Type::Named(TypeNameId::LIST, item) => {
                Layout::List(Box::new(self.view(item[0], depth + 1)))
            }
            Type::Named(name, parts) => {
                Layout::Named(self.printer.type_name(*name), self.all(parts, depth))
            }
            Type::Tuple(members) => Layout::Tuple(self.all(members, depth)),
            _ => {
                let (labels, fields): (Vec<_>, Vec<_>) = types.flatten(id).0.into_iter().unzip();
                Layout::Record(
                    labels
                        .iter()
                        .map(ToString::to_string)
                        .zip(self.all(&fields, depth))
                        .collect(),
                )
            }
        };
        TypeView {
            text,
            is_alias: matches!(types.written(id), Type::Alias(..)),
            layout,
        }
    }

    fn all(&mut self, parts: &[TypeId], depth: usize) -> Vec<TypeView> {
        parts
            .iter()
            .map(|part| self.view(*part, depth + 1))
            .collect()
    }

    fn function(&mut self, definition: &Definition) -> (Vec<Variable>, TypeView) {
        let world = self.world;
        let (params, result) = world.types.spine(definition.ty);
        let written: &[Pat] = if let Expr::Lambda(written, _) = &world.ast[definition.value] {
            written
        } else {
            &[]
        };
        let name = |index: usize| Some(world.ast.variable_name(*written.get(index)?)?.to_string());
        let parameter = |(index, ty)| Variable {
            name: name(index),
            ty: self.view(ty, 0),
        };
        (
            params.into_iter().enumerate().map(parameter).collect(),
            self.view(result, 0),
        )
    }
}

impl Elm {
    pub fn unrefined(&self) -> Vec<Unrefined> {
        let describe = |definition: &Definition| {
            let (parameters, result) =
                Introspector::new(&self.world, self.module).function(definition);
            let before = &self.world[definition.module].source[..definition.span.start as usize];
            let (name_span, span) = (definition.name.span, definition.span);
            Unrefined {
                name_span,
                span,
                parameters,
                result,
                insert_at: before_documentation(before),
            }
        };
        let is_plain = |it: &&Definition| {
            matches!(it.role, Role::Exposed | Role::Private) && it.refinement.is_none()
        };
        self.definitions().filter(is_plain).map(describe).collect()
    }

    /// The parameters and the result of the value, in any loaded module, whose name is at this
    /// place.
    pub fn function_named_at(&self, name: Span) -> Option<(Vec<Variable>, TypeView)> {
        let definition = self
            .world
            .definitions
            .iter()
            .find(|definition| definition.name.span == name)?;
        Some(Introspector::new(&self.world, self.module).function(definition))
    }

    /// Those of all loaded modules, in order.
    pub fn holes(&self) -> Vec<Hole> {
        let world = &self.world;
        let mut sites: Vec<_> = world
            .holes
            .iter()
            .map(|site| (world.ast.span(site.node), site))
            .collect();
        sites.sort_by_key(|site| site.0);
        sites.dedup_by_key(|site| site.0);
        let holes = sites.into_iter().map(|(span, site)| {
            let mut introspector = Introspector::new(world, self.module);
            let variable = |variable: &Pat| Variable {
                name: world
                    .ast
                    .variable_name(*variable)
                    .map(|name| name.to_string()),
                ty: introspector.view(world.variable_types[variable], 0),
            };
            let holds = |comment: Span| {
                comment.file == span.file && comment.range().contains(&(span.start as usize))
            };
            let is_in_alias = !world[site.owner]
                .refinement
                .as_ref()
                .is_some_and(|refinement| holds(refinement.span));
            Hole {
                span,
                scope: site.scope.iter().map(variable).collect(),
                is_in_alias,
            }
        });
        holes.collect()
    }
}

/// Elm allows nothing between a doc comment and its definition. That of the module follows the
/// header, and stays.
fn before_documentation(before: &str) -> u32 {
    let start = before
        .trim_end()
        .strip_suffix("-}")
        .and_then(|text| text.rfind("\n{-"))
        .map(|at| at + 1);
    let follows_header = |start: &usize| {
        let mut lines = before[..*start].lines().rev();
        lines
            .find(|line| line.starts_with(char::is_alphabetic))
            .is_some_and(|line| line.split(' ').take(2).any(|it| it == "module"))
    };
    start
        .filter(|start| before[*start..].starts_with("{-|") && !follows_header(start))
        .unwrap_or(before.len()) as u32
}
