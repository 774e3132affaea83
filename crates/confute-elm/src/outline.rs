//! What an editor, or a tool that writes refinements, needs to know of a module.

use crate::Elm;
use crate::syntax::{Expr, Ident, Pat};
use crate::typing::{Type, TypePrinter};
use crate::world::{Definition, Role};
use confute_core::Span;

#[derive(Clone, Debug)]
pub struct Heading {
    pub name: String,
    pub kind: HeadingKind,
    pub span: Span,
    pub name_span: Span,
    pub children: Vec<Heading>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HeadingKind {
    Function,
    Value,
    Type,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Variable {
    /// Absent for a parameter that is a pattern, or that the definition does not write.
    pub name: Option<String>,
    /// As source that can stand before an arrow.
    pub ty: String,
}

/// A top-level value with no refinement.
#[derive(Clone, Debug)]
pub struct Unrefined {
    pub name: String,
    pub span: Span,
    pub exposed: bool,
    /// One for each arrow of its type.
    pub parameters: Vec<Variable>,
    pub result: String,
    /// The offset at which a refinement comment and a line break can go: above the definition and its doc comment.
    pub insert_at: u32,
}

/// A `?` in a refinement.
#[derive(Clone, Debug)]
pub struct Hole {
    pub span: Span,
    /// What its solution may mention, outermost first. The refined value is last.
    pub scope: Vec<Variable>,
    /// The definitions whose refinements hold it, directly or through an alias.
    pub owners: Vec<String>,
}

impl Elm {
    fn definitions(&self) -> impl Iterator<Item = &Definition> {
        self.module.iter().flat_map(|module| &self.world[*module].definitions).map(|id| &self.world[*id])
    }

    pub fn outline(&self) -> Vec<Heading> {
        let world = &self.world;
        let heading = |name: &Ident, kind, span, children| Heading {
            name: name.text.to_string(),
            kind,
            span,
            name_span: name.span,
            children,
        };
        let value = |it: &Definition| {
            let is_function =
                matches!(world.types[it.ty], Type::Arrow(..)) || matches!(world.ast[it.value], Expr::Lambda(..));
            heading(&it.name, if is_function { HeadingKind::Function } else { HeadingKind::Value }, it.span, Vec::new())
        };
        let types = self.module.iter().flat_map(|module| world[*module].types.values()).map(|id| {
            let names = world.constructors_of(*id).iter().map(|it| &world[*it].name).collect::<Vec<_>>();
            let children = names.into_iter().map(|name| heading(name, HeadingKind::Value, name.span, Vec::new()));
            heading(&world[*id].name, HeadingKind::Type, world[*id].span, children.collect())
        });
        let mut headings: Vec<Heading> = self.definitions().map(value).chain(types).collect();
        headings.sort_by_key(|heading| heading.span);
        headings
    }

    /// The name at this offset, and the name that binds it.
    pub fn definition(&self, offset: u32) -> Option<(Span, Span)> {
        let locals = self.world.variable_types.keys().map(|variable| self.world.ast.pattern_span(*variable));
        let binders = self.definitions().map(|definition| definition.name.span).chain(locals).map(|span| (span, span));
        let mut all = self.world.references.iter().copied().chain(binders);
        all.find(|(name, _)| name.file == self.file && (name.start..=name.end).contains(&offset))
    }

    /// The type of what the name at `binder` binds, with its refinement if it has one.
    pub fn signature(&self, binder: Span) -> Option<String> {
        let (world, mut printer) = (&self.world, TypePrinter::new(&self.world));
        if let Some(definition) = world.definitions.iter().find(|it| it.name.span == binder) {
            let source = &world[definition.module].source;
            let refinement = definition.refinement.as_ref().map(|it| format!("{}\n", &source[it.span.range()]));
            let plain = format!("{} : {}", definition.name.text, printer.show(definition.ty));
            return self.errors.is_empty().then(|| refinement.unwrap_or_default() + &plain);
        }
        let owner = world.constructors.iter().find(|it| it.name.span == binder).map(|it| &world[it.owner]);
        if let Some(ty) = owner.or_else(|| world.type_names.iter().find(|it| it.name.span == binder)) {
            return world[ty.module].source.get(ty.span.range()).filter(|text| !text.is_empty()).map(str::to_owned);
        }
        let (variable, ty) = world.variable_types.iter().find(|it| world.ast.pattern_span(*it.0) == binder)?;
        Some(format!("{} : {}", world.ast.variable_name(*variable)?, printer.show(*ty)))
    }

    pub fn unrefined(&self) -> Vec<Unrefined> {
        let world = &self.world;
        let describe = |definition: &Definition| {
            let (mut printer, (params, result)) = (TypePrinter::new(world), world.types.spine(definition.ty));
            let written: &[Pat] =
                if let Expr::Lambda(written, _) = &world.ast[definition.value] { written } else { &[] };
            let name = |index: usize| Some(world.ast.variable_name(*written.get(index)?)?.to_string());
            let parameter = |(index, ty)| Variable { name: name(index), ty: printer.show_parameter(ty) };
            Unrefined {
                name: definition.name.text.to_string(),
                span: definition.span,
                exposed: definition.role == Role::Exposed,
                parameters: params.into_iter().enumerate().map(parameter).collect(),
                result: printer.show(result),
                insert_at: before_documentation(&world[definition.module].source[..definition.span.start as usize]),
            }
        };
        let is_plain = |it: &&Definition| matches!(it.role, Role::Exposed | Role::Private) && it.refinement.is_none();
        self.definitions().filter(is_plain).map(describe).collect()
    }

    pub fn holes(&self) -> Vec<Hole> {
        let (world, mut holes) = (&self.world, Vec::<Hole>::new());
        for site in world.holes.iter().filter(|site| world.ast.span(site.node).file == self.file) {
            let (span, owner, mut printer) =
                (world.ast.span(site.node), world[site.owner].name.text.to_string(), TypePrinter::new(world));
            let variable = |variable: &Pat| Variable {
                name: world.ast.variable_name(*variable).map(|name| name.to_string()),
                ty: printer.show_parameter(world.variable_types[variable]),
            };
            match holes.iter_mut().find(|hole| hole.span == span) {
                Some(hole) if hole.owners.contains(&owner) => {}
                Some(hole) => hole.owners.push(owner),
                None => {
                    holes.push(Hole { span, scope: site.scope.iter().map(variable).collect(), owners: vec![owner] })
                }
            }
        }
        holes.sort_by_key(|hole| hole.span);
        holes
    }
}

/// Elm allows nothing between a doc comment and its definition. That of the module follows the header, and stays.
fn before_documentation(before: &str) -> u32 {
    let start = before.trim_end().strip_suffix("-}").and_then(|text| text.rfind("\n{-")).map(|at| at + 1);
    let follows_header = |start: &usize| {
        let mut lines = before[..*start].lines().rev();
        lines
            .find(|line| line.starts_with(char::is_alphabetic))
            .is_some_and(|line| line.split(' ').take(2).any(|it| it == "module"))
    };
    start.filter(|start| before[*start..].starts_with("{-|") && !follows_header(start)).unwrap_or(before.len()) as u32
}
