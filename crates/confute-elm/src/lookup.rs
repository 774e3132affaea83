//! What a name means at the top level of a module.

use crate::error::{Result, error};
use crate::syntax::{Exposing, Import, Name, Path};
use crate::world::*;
use confute_core::Diagnostic;
use std::sync::Arc;

pub enum Found<T> {
    Seen(T),
    /// It may come from a module that cannot be read. This is its full name, as far as that is
    /// known.
    Unseen(Name),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Builder {
    Constructor(ConstructorId),
    Record(TypeNameId),
}

impl World {
    pub fn find_value(&self, from: ModuleId, path: &Path) -> Result<Found<DefinitionId>> {
        if self[from].is_effect
            && path.qualifier.is_none()
            && matches!(&*path.name, "command" | "subscription")
            && !self[from].values.contains_key(&path.name)
        {
            return Ok(Found::Unseen(
                format!("{}.{}", self[from].name, path.name).into(),
            ));
        }
        let own = |module: &Module| Some((*module.values.get(&path.name)?, None));
        self.find(
            from,
            path,
            own,
            |it| it.has(&path.name),
            "value",
            |module| module.values.keys().collect(),
        )
    }

    pub fn find_type(&self, from: ModuleId, path: &Path) -> Result<Found<TypeNameId>> {
        let own = |module: &Module| Some((*module.types.get(&path.name)?, None));
        let found = self.find(
            from,
            path,
            own,
            |it| it.has(&path.name),
            "type",
            |it| it.types.keys().collect(),
        );
        let is_named = |(module, name, _): &(&str, &str, usize)| {
            *name == &*path.name
                && *name != "Array"
                && path.qualifier.as_deref().is_none_or(|it| it == *module)
        };
        let is_imported = || {
            self[from]
                .imports
                .iter()
                .any(|(it, _)| lists(&it.exposing, &path.name))
        };
        match (found, PRIMITIVES.iter().position(is_named)) {
            (Err(_), Some(primitive)) => Ok(Found::Seen(TypeNameId(primitive))),
            (Ok(Found::Unseen(_)), Some(primitive)) if !is_imported() => {
                Ok(Found::Seen(TypeNameId(primitive)))
            }
            (found, _) => found,
        }
    }

    pub fn find_builder(&self, from: ModuleId, path: &Path) -> Result<Found<Builder>> {
        let own = |module: &Module| match module.constructors.get(&path.name) {
            Some(id) => Some((Builder::Constructor(*id), Some(self[*id].owner))),
            None => {
                let id = module
                    .types
                    .get(&path.name)
                    .filter(|id| matches!(self[**id].kind, TypeKind::Alias(_, Some(_))));
                Some((Builder::Record(*id?), None))
            }
        };
        let may_expose = |exposing: &Exposing| {
            exposing.has(&path.name)
                || matches!(exposing, Exposing::Only(items) if items.iter().any(|item| item.1))
        };
        self.find(from, path, own, may_expose, "constructor", |module| {
            module.constructors.keys().collect()
        })
    }

    /// An import that lists it wins. In Elm a module does not see the operators that it defines,
    /// but a model does.
    pub fn find_operator(&self, from: ModuleId, operator: &str) -> Option<DefinitionId> {
        let defined_by = |module: ModuleId| self[module].operators.get(operator).copied();
        let imports = || self[from].imports.iter();
        // The models keep all their operators in `Basics`.
        if let Some((_, module)) = imports().rfind(|it| lists(&it.0.exposing, operator))
            && !module.is_some_and(|it| self.is_model(it))
        {
            return defined_by((*module)?);
        }
        let open = imports().filter(|it| matches!(it.0.exposing, Exposing::All));
        let modules = open.filter_map(|it| it.1).chain([from]);
        modules
            .chain(imports().filter_map(|it| it.1))
            .find_map(defined_by)
    }

    /// Refined aliases cannot be listed after `exposing`, so every import brings all of its own.
    pub fn find_refined_alias(&self, from: ModuleId, path: &Path) -> Option<Arc<RefinedAlias>> {
        let own = |module: ModuleId| self[module].refined_aliases.get(&path.name).cloned();
        let imports = self[from].imports.iter();
        match &path.qualifier {
            Some(qualifier) => imports
                .filter(|it| prefix(&it.0) == qualifier)
                .find_map(|it| own(it.1?)),
            None if self[from].types.contains_key(&path.name) => own(from),
            None => {
                // Any type of that name hides a built-in alias.
                let is_hidden = |alias: &Arc<RefinedAlias>| {
                    self.is_model(alias.module)
                        && self
                            .find_type(from, path)
                            .is_ok_and(|it| matches!(it, Found::Seen(_)))
                };
                let imported = imports.filter_map(|it| own(it.1?));
                own(from)
                    .into_iter()
                    .chain(imported)
                    .find(|alias| !is_hidden(alias))
            }
        }
    }

    /// `own` gives what a module defines under the name, and the type that must be open for that to
    /// be exposed.
    fn find<T: Copy + PartialEq>(
        &self,
        from: ModuleId,
        path: &Path,
        own: impl Fn(&Module) -> Option<(T, Option<TypeNameId>)>,
        may_expose: impl Fn(&Exposing) -> bool,
        what: &str,
        names: impl Fn(&Module) -> Vec<&Name>,
    ) -> Result<Found<T>> {
        let home = &self[from];
        if let (None, Some((found, _))) = (&path.qualifier, own(home)) {
            return Ok(Found::Seen(found));
        }
        let passes = |exposing: &Exposing, owner: Option<TypeNameId>| match owner {
            Some(owner) => exposing.has_constructors_of(&self[owner].name.text),
            None => exposing.has(&path.name),
        };
        let is_qualified = path.qualifier.is_some();
        // An import that lists a type hides that name in the imports before it.
        let hides = |(import, _): &(Import, _)| {
            what == "type"
                && !is_qualified
                && !is_default(import)
                && lists(&import.exposing, &path.name)
        };
        let first = home.imports.iter().rposition(hides).unwrap_or(0);
        let imports = || {
            home.imports[first..]
                .iter()
                .filter(|it| path.qualifier.as_ref().is_none_or(|q| prefix(&it.0) == q))
        };
        let mut seen = imports().filter_map(|(import, module)| {
            let (found, owner) = own(&self[(*module)?])?;
            let is_visible = passes(&self[(*module)?].exposing, owner)
                && (is_qualified || passes(&import.exposing, owner));
            is_visible.then_some((found, import))
        });
        let mut unseen =
            imports().filter(|it| it.1.is_none() && (is_qualified || may_expose(&it.0.exposing)));
        let named = unseen
            .clone()
            .find(|it| !is_qualified && lists(&it.0.exposing, &path.name));
        match (seen.next(), named.or_else(|| unseen.next())) {
            (Some((found, first)), _)
                if !(is_default(first) && named.is_some() && what == "type") =>
            {
                let Some((_, other)) = seen.find(|other| other.0 != found && !is_default(other.1))
                else {
                    return Ok(Found::Seen(found));
                };
                let (first, other) = (&first.module.text, &other.module.text);
                Err(error(
                    path.span,
                    format!("`{path}` is ambiguous: both `{first}` and `{other}` expose it"),
                ))
            }
            (_, Some((import, _))) => Ok(Found::Unseen(
                format!("{}.{}", import.module.text, path.name).into(),
            )),
            _ if path
                .qualifier
                .as_ref()
                .is_some_and(|it| it.starts_with("Elm.Kernel.")) =>
            {
                Ok(Found::Unseen(path.to_string().into()))
            }
            _ => {
                let modules =
                    imports().filter(|it| is_qualified || matches!(it.0.exposing, Exposing::All));
                let modules = modules
                    .filter_map(|it| it.1)
                    .chain((!is_qualified).then_some(from));
                let mut unknown =
                    unknown(what, path, modules.flat_map(|module| names(&self[module])));
                if let (Some(qualifier), None) = (&path.qualifier, imports().next()) {
                    unknown.help = Some(format!("is `import {qualifier}` missing?"));
                }
                Err(unknown)
            }
        }
    }
}

fn is_default(import: &Import) -> bool {
    import.module.span.end == 0
}

fn lists(exposing: &Exposing, name: &str) -> bool {
    matches!(exposing, Exposing::Only(_)) && exposing.has(name)
}

pub fn prefix(import: &Import) -> &Name {
    import.alias.as_ref().unwrap_or(&import.module.text)
}

fn unknown<'a>(what: &str, path: &Path, names: impl Iterator<Item = &'a Name>) -> Diagnostic {
    let help = nearest(&path.name, names).map(|(distance, name)| match distance {
        0 => format!("its module does not expose `{name}`"),
        _ => format!("did you mean `{name}`?"),
    });
    Diagnostic {
        message: format!("cannot find the {what} `{path}`"),
        span: path.span,
        help,
    }
}

pub fn nearest<'a>(
    wanted: &str,
    names: impl Iterator<Item = &'a Name>,
) -> Option<(usize, &'a Name)> {
    const LONGEST: usize = 100;
    let distances = names
        .filter(|name| name.len() < LONGEST)
        .map(|name| (strsim::osa_distance(wanted, name), name));
    distances
        .min()
        .filter(|(distance, _)| *distance <= wanted.len().div_ceil(3).min(3))
}
