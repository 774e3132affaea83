//! Types with no variables. Each definition is lowered once for each such type at which it is used.

use crate::contents::Contents;
use crate::stack::deep;
use crate::syntax::Name;
use crate::types::{Class, Type, TypeId};
use crate::world::{ConstructorId, TypeKind, TypeNameId, World};
use confute_core::ExprId;
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Index;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Ty(usize);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Mono {
    Named(TypeNameId, Arc<[Ty]>),
    Arrow(Ty, Ty),
    Tuple(Arc<[Ty]>),
    Record(Arc<[(Name, Ty)]>),
    /// Decided or implemented by code that cannot be read.
    Unseen(Name),
    /// A refined type that is already lowered, and the type that it refines.
    Refined(ExprId, Ty),
    /// A record whose base is a refined type that is already lowered, and the whole record without
    /// that.
    Extended(ExprId, Ty),
}

impl Mono {
    fn parts(&self) -> Vec<Ty> {
        match self {
            Mono::Named(_, parts) | Mono::Tuple(parts) => parts.to_vec(),
            Mono::Arrow(from, to) => vec![*from, *to],
            Mono::Record(fields) => fields.iter().map(|field| field.1).collect(),
            Mono::Refined(_, whole) | Mono::Extended(_, whole) => vec![*whole],
            Mono::Unseen(_) => Vec::new(),
        }
    }
}

#[derive(Debug)]
pub struct Facts {
    pub depth: usize,
    /// As a tree.
    pub size: usize,
    pub is_refined: bool,
    pub contents: Contents,
}

/// What each type variable stands for.
#[derive(Debug, Default)]
pub struct Substitution {
    pub variables: FxHashMap<TypeId, Ty>,
    resolved: FxHashMap<TypeId, Ty>,
}

impl Substitution {
    pub fn fork(&self) -> Substitution {
        Substitution {
            variables: self.variables.clone(),
            resolved: FxHashMap::default(),
        }
    }
}

#[derive(Debug, Default)]
pub struct Monos {
    types: Vec<(Mono, Facts)>,
    ids: FxHashMap<Mono, Ty>,
    declared: FxHashMap<TypeNameId, Contents>,
    fields: FxHashMap<(ConstructorId, Arc<[Ty]>), Vec<Ty>>,
}

impl Index<Ty> for Monos {
    type Output = Mono;

    fn index(&self, ty: Ty) -> &Mono {
        &self.types[ty.0].0
    }
}

impl Monos {
    pub fn facts(&self, ty: Ty) -> &Facts {
        &self.types[ty.0].1
    }

    pub fn intern(&mut self, world: &World, mono: Mono) -> Ty {
        if let Some(ty) = self.ids.get(&mono) {
            return *ty;
        }
        let contents = match &mono {
            Mono::Named(name, _) => self
                .declared
                .entry(*name)
                .or_insert_with(|| world.contents_of_name(*name))
                .clone(),
            Mono::Unseen(name) => Contents {
                unseen: Some(name.clone()),
                ..Contents::default()
            },
            other => Contents {
                function: matches!(other, Mono::Arrow(..)),
                ..Contents::default()
            },
        };
        let mut facts = Facts {
            depth: 1,
            size: 1,
            is_refined: matches!(mono, Mono::Refined(..) | Mono::Extended(..)),
            contents,
        };
        for part in mono.parts().into_iter().map(|part| self.facts(part)) {
            facts.depth = facts.depth.max(part.depth + 1);
            facts.size = facts.size.saturating_add(part.size);
            facts.is_refined |= part.is_refined;
            facts.contents.add(&part.contents);
        }
        self.ids.insert(mono.clone(), Ty(self.types.len()));
        self.types.push((mono, facts));
        Ty(self.types.len() - 1)
    }

    pub fn named(&mut self, world: &World, name: TypeNameId, arguments: &[Ty]) -> Ty {
        self.intern(world, Mono::Named(name, arguments.into()))
    }

    pub fn function(&mut self, world: &World, params: &[Ty], result: Ty) -> Ty {
        params.iter().rev().fold(result, |to, from| {
            self.intern(world, Mono::Arrow(*from, to))
        })
    }

    /// The first parameters of a function, `count` at most, and what it gives for them.
    pub fn spine(&self, mut ty: Ty, count: usize) -> (Vec<Ty>, Ty) {
        let mut params = Vec::new();
        while let (Mono::Arrow(from, to), true) = (&self[ty], params.len() < count) {
            params.push(*from);
            ty = *to;
        }
        (params, ty)
    }

    /// A variable that `substitution` leaves open becomes `Int`, or the nearest thing that it can
    /// be. One that is raised to a power becomes `Float`.
    pub fn resolve(&mut self, world: &World, id: TypeId, substitution: &mut Substitution) -> Ty {
        let id = world.types.find(id);
        if let Some(ty) = substitution
            .variables
            .get(&id)
            .or(substitution.resolved.get(&id))
        {
            return *ty;
        }
        let mut part = |part: &TypeId| deep(|| self.resolve(world, *part, substitution));
        let mono = match &world.types[id] {
            Type::Variable(variable) => match (&variable.unseen, variable.class) {
                (Some(name), _) => Mono::Unseen(name.clone()),
                (None, Class::Appendable | Class::CompAppend) => {
                    Mono::Named(TypeNameId::STRING, Arc::default())
                }
                (None, _) if variable.is_raised => Mono::Named(TypeNameId::FLOAT, Arc::default()),
                (None, _) => Mono::Named(TypeNameId::INT, Arc::default()),
            },
            Type::Named(name, _) if matches!(world[*name].kind, TypeKind::Foreign) => {
                Mono::Unseen(world[*name].name.text.clone())
            }
            Type::Named(name, parts) => Mono::Named(*name, parts.iter().map(part).collect()),
            Type::Tuple(parts) => Mono::Tuple(parts.iter().map(part).collect()),
            Type::Arrow(from, to) => Mono::Arrow(part(from), part(to)),
            Type::Record(..) | Type::Link(_) | Type::Alias(..) => {
                let (fields, rest) = world.types.flatten(id);
                let fields = fields
                    .iter()
                    .map(|(label, ty)| (label.clone(), part(ty)))
                    .collect();
                let base = rest.as_ref().map(part);
                self.extended(world, base, fields)
            }
        };
        let ty = self.intern(world, mono);
        substitution.resolved.insert(id, ty);
        ty
    }

    fn extended(&mut self, world: &World, base: Option<Ty>, mut fields: Vec<(Name, Ty)>) -> Mono {
        match base.map(|base| self[base].clone()) {
            Some(Mono::Refined(expr, inner) | Mono::Extended(expr, inner)) => {
                let whole = deep(|| self.extended(world, Some(inner), fields));
                return Mono::Extended(expr, self.intern(world, whole));
            }
            Some(Mono::Record(more)) => fields.extend_from_slice(&more),
            _ => {}
        }
        fields.sort_by(|a, b| a.0.cmp(&b.0));
        fields.dedup_by(|a, b| a.0 == b.0);
        Mono::Record(fields.into())
    }

    pub fn erase(&mut self, world: &World, ty: Ty) -> Ty {
        let (mono, is_refined) = (self[ty].clone(), self.facts(ty).is_refined);
        let mut erase = |part: &Ty| deep(|| self.erase(world, *part));
        let mono = match mono {
            Mono::Refined(_, erased) => return erased,
            Mono::Extended(_, whole) => return erase(&whole),
            Mono::Named(name, parts) if is_refined => {
                Mono::Named(name, parts.iter().map(erase).collect())
            }
            Mono::Tuple(parts) if is_refined => Mono::Tuple(parts.iter().map(erase).collect()),
            Mono::Arrow(from, to) if is_refined => Mono::Arrow(erase(&from), erase(&to)),
            Mono::Record(fields) if is_refined => Mono::Record(
                fields
                    .iter()
                    .map(|it| (it.0.clone(), erase(&it.1)))
                    .collect(),
            ),
            _ => return ty,
        };
        self.intern(world, mono)
    }

    /// Extends `substitution` so that `general` becomes `ty`, and tells whether that is possible.
    pub fn bind(
        &mut self,
        world: &World,
        general: TypeId,
        ty: Ty,
        substitution: &mut Substitution,
    ) -> bool {
        let (mut pending, mut seen, mut fits) = (vec![(general, ty)], FxHashSet::default(), true);
        while let Some((general, ty)) = pending.pop() {
            let general = world.types.find(general);
            match (&world.types[general], self[ty].clone()) {
                _ if !seen.insert((general, ty)) => {}
                (Type::Variable(_), _) => {
                    fits &= *substitution.variables.entry(general).or_insert(ty) == ty
                }
                (_, Mono::Unseen(_)) => {}
                (Type::Named(name, parts), Mono::Named(other, tys)) if *name == other => {
                    pending.extend(parts.iter().copied().zip(tys.iter().copied()));
                }
                (Type::Tuple(parts), Mono::Tuple(tys)) if parts.len() == tys.len() => {
                    pending.extend(parts.iter().copied().zip(tys.iter().copied()));
                }
                (Type::Arrow(from, to), Mono::Arrow(a, b)) => {
                    pending.extend([(*from, a), (*to, b)])
                }
                (Type::Record(..), Mono::Record(given)) => {
                    let ((fields, rest), mut others) = (world.types.flatten(general), Vec::new());
                    for (label, ty) in given.iter() {
                        match fields.binary_search_by(|field| field.0.cmp(label)) {
                            Ok(found) => pending.push((fields[found].1, *ty)),
                            Err(_) => others.push((label.clone(), *ty)),
                        }
                    }
                    fits &= rest.is_some() || others.is_empty();
                    pending.extend(
                        rest.map(|rest| (rest, self.intern(world, Mono::Record(others.into())))),
                    );
                }
                _ => fits = false,
            }
        }
        fits
    }

    /// The types of a constructor's fields, when its type has these arguments.
    pub fn fields(
        &mut self,
        world: &World,
        constructor: ConstructorId,
        arguments: &[Ty],
    ) -> Vec<Ty> {
        let params = world[world[constructor].owner].params.iter().copied();
        let variables = params.zip(arguments.iter().copied()).collect();
        let mut substitution = Substitution {
            variables,
            resolved: FxHashMap::default(),
        };
        let fields: Vec<Ty> = world[constructor]
            .fields
            .iter()
            .map(|it| self.resolve(world, *it, &mut substitution))
            .collect();
        self.fields
            .insert((constructor, arguments.into()), fields.clone());
        fields
    }

    /// What [`Monos::fields`] has given.
    pub fn known_fields(&self, constructor: ConstructorId, arguments: &Arc<[Ty]>) -> &[Ty] {
        self.fields
            .get(&(constructor, arguments.clone()))
            .map_or(&[], |fields| fields)
    }
}
