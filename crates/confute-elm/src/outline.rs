//! What an editor needs to know of a module.

use crate::module::Elm;
use crate::syntax::{Expr, Ident};
use crate::types::Type;
use crate::typing::TypePrinter;
use crate::world::Definition;
use confute_core::Span;
use confute_frontend::{Heading, HeadingKind};

impl Elm {
    pub(crate) fn definitions(&self) -> impl Iterator<Item = &Definition> {
        self.module
            .iter()
            .flat_map(|module| &self.world[*module].definitions)
            .map(|id| &self.world[*id])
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
            let is_function = matches!(world.types[it.ty], Type::Arrow(..))
                || matches!(world.ast[it.value], Expr::Lambda(..));
            heading(
                &it.name,
                if is_function {
                    HeadingKind::Function
                } else {
                    HeadingKind::Value
                },
                it.span,
                Vec::new(),
            )
        };
        let types = self
            .module
            .iter()
            .flat_map(|module| world[*module].types.values())
            .map(|id| {
                let names = world
                    .constructors_of(*id)
                    .iter()
                    .map(|it| &world[*it].name)
                    .collect::<Vec<_>>();
                let children = names
                    .into_iter()
                    .map(|name| heading(name, HeadingKind::Value, name.span, Vec::new()));
                heading(
                    &world[*id].name,
                    HeadingKind::Type,
                    world[*id].span,
                    children.collect(),
                )
            });
        let mut headings: Vec<Heading> = self.definitions().map(value).chain(types).collect();
        headings.sort_by_key(|heading| heading.span);
        headings
    }

    /// The name at this offset, and the name that binds it.
    pub fn definition(&self, offset: u32) -> Option<(Span, Span)> {
        let locals = self
            .world
            .variable_types
            .keys()
            .map(|variable| self.world.ast.pattern_span(*variable));
        let binders = self
            .definitions()
            .map(|definition| definition.name.span)
            .chain(locals)
            .map(|span| (span, span));
        let mut all = self.world.references.iter().copied().chain(binders);
        all.find(|(name, _)| name.file == self.file && (name.start..=name.end).contains(&offset))
    }

    /// The type of what the name at `binder` binds, with its refinement if it has one.
    pub fn signature(&self, binder: Span) -> Option<String> {
        let (world, mut printer) = (&self.world, TypePrinter::new(&self.world));
        if let Some(definition) = world.definitions.iter().find(|it| it.name.span == binder) {
            let source = &world[definition.module].source;
            let refinement = definition
                .refinement
                .as_ref()
                .map(|it| format!("{}\n", &source[it.span.range()]));
            let plain = format!("{} : {}", definition.name.text, printer.show(definition.ty));
            return self
                .errors
                .is_empty()
                .then(|| refinement.unwrap_or_default() + &plain);
        }
        let owner = world
            .constructors
            .iter()
            .find(|it| it.name.span == binder)
            .map(|it| &world[it.owner]);
        if let Some(ty) =
            owner.or_else(|| world.type_names.iter().find(|it| it.name.span == binder))
        {
            return world[ty.module]
                .source
                .get(ty.span.range())
                .filter(|text| !text.is_empty())
                .map(str::to_owned);
        }
        let (variable, ty) = world
            .variable_types
            .iter()
            .find(|it| world.ast.pattern_span(*it.0) == binder)?;
        Some(format!(
            "{} : {}",
            world.ast.variable_name(*variable)?,
            printer.show(*ty)
        ))
    }
}
