//! Types under inference: a union-find store, with levels for generalisation.

use crate::ids::TypeNameId;
use crate::stack::deep;
use crate::syntax::Name;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::Cell;
use std::ops::Index;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TypeId(u32);

impl TypeId {
    pub const INT: Self = Self(0);
    pub const FLOAT: Self = Self(1);
    pub const BOOL: Self = Self(2);
    pub const STRING: Self = Self(3);
    pub const CHAR: Self = Self(4);
    pub const UNIT: Self = Self(5);
}

/// The level of a variable that each use replaces.
pub const GENERIC: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Any,
    Number,
    Comparable,
    Appendable,
    CompAppend,
}

impl Class {
    pub const NAMED: [(Class, &str); 4] = [
        (Class::Number, "number"),
        (Class::Comparable, "comparable"),
        (Class::Appendable, "appendable"),
        (Class::CompAppend, "compappend"),
    ];

    fn of_name(name: &str) -> Class {
        Class::NAMED
            .into_iter()
            .find(|class| name.starts_with(class.1))
            .map_or(Class::Any, |class| class.0)
    }
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub level: u32,
    pub class: Class,
    /// The name that an annotation gives it. Until it is generalised, such a variable equals only
    /// itself.
    pub rigid: Option<Name>,
    /// It stands for a type that code which cannot be read decides. This names that code.
    pub unseen: Option<Name>,
    /// It is a `number` that `^` is used at. If nothing decides it, it is a `Float`, as a negative
    /// power gives a fraction.
    pub is_raised: bool,
}

pub type Fields = Arc<[(Name, TypeId)]>;

#[derive(Clone, Debug)]
pub enum Type {
    Link(TypeId),
    /// A link that remembers how it was written.
    Alias(TypeNameId, Arc<[TypeId]>, TypeId),
    Variable(Variable),
    Named(TypeNameId, Arc<[TypeId]>),
    Arrow(TypeId, TypeId),
    Tuple(Arc<[TypeId]>),
    /// Fields in order of label, and the record that they extend.
    Record(Fields, Option<TypeId>),
}

#[derive(Clone, Debug)]
pub struct Types {
    nodes: Vec<Type>,
    /// For each node, the last that its links were seen to reach. The links stay, as they hold the
    /// aliases.
    shortcuts: Vec<Cell<TypeId>>,
    /// Grows with the time and the memory spent.
    pub work: u64,
}

/// The type that an id links to.
impl Index<TypeId> for Types {
    type Output = Type;

    fn index(&self, id: TypeId) -> &Type {
        self.written(self.find(id))
    }
}

impl Types {
    pub fn new() -> Types {
        let named = (0..5).map(|index| Type::Named(TypeNameId(index), Arc::default()));
        let mut types = Types {
            nodes: Vec::new(),
            shortcuts: Vec::new(),
            work: 0,
        };
        named
            .chain([Type::Tuple(Arc::default())])
            .for_each(|ty| _ = types.add(ty));
        types
    }

    pub fn add(&mut self, ty: Type) -> TypeId {
        const COST: u64 = 16;
        self.work += COST;
        let id = TypeId(self.nodes.len() as u32);
        self.nodes.push(ty);
        self.shortcuts.push(Cell::new(id));
        id
    }

    pub(super) fn set(&mut self, id: TypeId, ty: Type) {
        self.nodes[id.0 as usize] = ty;
    }

    /// With links and aliases not followed.
    pub fn written(&self, id: TypeId) -> &Type {
        &self.nodes[id.0 as usize]
    }

    pub fn find(&self, id: TypeId) -> TypeId {
        let steps = || std::iter::successors(Some(id), |id| self.step(*id));
        let root = steps().last().unwrap_or(id);
        // Each step is worked out before the shortcut that it used is replaced.
        steps().for_each(|id| self.shortcuts[id.0 as usize].set(root));
        root
    }

    fn step(&self, id: TypeId) -> Option<TypeId> {
        let (Type::Link(next) | Type::Alias(_, _, next)) = self.written(id) else {
            return None;
        };
        Some(
            Some(self.shortcuts[id.0 as usize].get())
                .filter(|shortcut| *shortcut != id)
                .unwrap_or(*next),
        )
    }

    pub fn fresh(&mut self, level: u32, class: Class) -> TypeId {
        self.add(Type::Variable(Variable {
            level,
            class,
            rigid: None,
            unseen: None,
            is_raised: false,
        }))
    }

    pub fn rigid(&mut self, level: u32, name: Name) -> TypeId {
        self.add(Type::Variable(Variable {
            level,
            class: Class::of_name(&name),
            rigid: Some(name),
            unseen: None,
            is_raised: false,
        }))
    }

    pub fn generic(&mut self, name: Name) -> TypeId {
        self.rigid(GENERIC, name)
    }

    pub fn unseen(&mut self, level: u32, name: Name) -> TypeId {
        self.add(Type::Variable(Variable {
            level,
            class: Class::Any,
            rigid: None,
            unseen: Some(name),
            is_raised: false,
        }))
    }

    pub fn list(&mut self, item: TypeId) -> TypeId {
        self.add(Type::Named(TypeNameId::LIST, [item].into()))
    }

    pub fn function(&mut self, params: &[TypeId], result: TypeId) -> TypeId {
        params
            .iter()
            .rev()
            .fold(result, |to, from| self.add(Type::Arrow(*from, to)))
    }

    pub fn record(&mut self, mut fields: Vec<(Name, TypeId)>, rest: Option<TypeId>) -> TypeId {
        fields.sort_by(|a, b| a.0.cmp(&b.0));
        self.add(Type::Record(fields.into(), rest))
    }

    /// All the fields of a record, and the variable that it ends in.
    pub fn flatten(&self, id: TypeId) -> (Vec<(Name, TypeId)>, Option<TypeId>) {
        let (mut all, mut rest) = (Vec::new(), Some(id));
        while let Some(Type::Record(fields, more)) = rest.map(|rest| &self[rest]) {
            all.extend_from_slice(fields);
            rest = *more;
        }
        all.sort_by(|a, b| a.0.cmp(&b.0));
        (all, rest.map(|rest| self.find(rest)))
    }

    /// The parameters of a function, and its result.
    pub fn spine(&self, mut id: TypeId) -> (Vec<TypeId>, TypeId) {
        let mut params = Vec::new();
        while let Type::Arrow(from, to) = self[id] {
            params.push(from);
            id = to;
        }
        (params, id)
    }

    pub fn parts(&self, id: TypeId) -> Vec<TypeId> {
        match &self[id] {
            Type::Named(_, parts) | Type::Tuple(parts) => parts.to_vec(),
            Type::Arrow(from, to) => vec![*from, *to],
            Type::Record(fields, rest) => fields.iter().map(|field| field.1).chain(*rest).collect(),
            Type::Link(_) | Type::Alias(..) | Type::Variable(_) => Vec::new(),
        }
    }

    /// Each variable in a type, once.
    pub fn variables(&mut self, id: TypeId) -> Vec<(TypeId, Variable)> {
        let (mut pending, mut seen, mut found) = (vec![id], FxHashSet::default(), Vec::new());
        while let Some(id) = pending.pop().map(|id| self.find(id)) {
            self.work += 1;
            match &self[id] {
                Type::Named(_, parts) if parts.is_empty() => {}
                _ if !seen.insert(id) => {}
                Type::Variable(variable) => found.push((id, variable.clone())),
                _ => pending.extend(self.parts(id).into_iter().rev()),
            }
        }
        found
    }

    pub fn variables_of(&self, id: TypeId, classes: &[Class]) -> Vec<TypeId> {
        let (mut pending, mut seen, mut found) = (vec![id], FxHashSet::default(), Vec::new());
        while let Some(id) = pending.pop().map(|id| self.find(id)) {
            match &self[id] {
                _ if !seen.insert(id) => {}
                Type::Variable(it) if classes.contains(&it.class) && it.unseen.is_none() => {
                    found.push(id)
                }
                Type::Variable(_) => {}
                _ => pending.extend(self.parts(id)),
            }
        }
        found
    }

    /// Notes that `^` is used at this type, if it is a variable.
    pub fn raise(&mut self, id: TypeId) {
        let id = self.find(id);
        if let Type::Variable(variable) = &mut self.nodes[id.0 as usize] {
            variable.is_raised = true;
        }
    }

    /// The variables of a type at which `^` is used.
    pub fn raised_variables(&self, id: TypeId) -> Vec<TypeId> {
        let mut numbers = self.variables_of(id, &[Class::Number]);
        numbers.retain(|it| matches!(&self[*it], Type::Variable(variable) if variable.is_raised));
        numbers
    }

    /// Makes the variables deeper than `level` generic, and tells whether the type has generic
    /// variables.
    pub fn generalise(&mut self, id: TypeId, level: u32) -> bool {
        let mut variables = self.variables(id);
        variables.retain(|(_, variable)| variable.level > level);
        for (id, variable) in &variables {
            self.set(
                *id,
                Type::Variable(Variable {
                    level: GENERIC,
                    ..variable.clone()
                }),
            );
        }
        !variables.is_empty()
    }

    /// Undoes [`Types::generalise`] on these types until [`Types::release`]: each generic variable
    /// equals only itself. Gives the variables as they were.
    pub fn fix(&mut self, types: &[TypeId]) -> Vec<(TypeId, Variable)> {
        let mut fixed = Vec::new();
        for ty in types {
            for (id, variable) in self.variables(*ty) {
                if variable.level == GENERIC && variable.unseen.is_none() {
                    let class = Class::NAMED.into_iter().find(|it| it.0 == variable.class);
                    let name = variable
                        .rigid
                        .clone()
                        .unwrap_or(class.map_or("a", |it| it.1).into());
                    self.set(
                        id,
                        Type::Variable(Variable {
                            level: 0,
                            rigid: Some(name),
                            ..variable.clone()
                        }),
                    );
                    fixed.push((id, variable));
                }
            }
        }
        fixed
    }

    pub fn release(&mut self, fixed: Vec<(TypeId, Variable)>) {
        for (id, variable) in fixed {
            self.set(id, Type::Variable(variable));
        }
    }

    /// Copies a type, with what `copies` gives or else a fresh variable for each generic one.
    pub fn instantiate(
        &mut self,
        id: TypeId,
        level: u32,
        copies: &mut FxHashMap<TypeId, TypeId>,
    ) -> TypeId {
        self.work += 1;
        let ty = match self.written(id) {
            Type::Named(_, parts) if parts.is_empty() => return id,
            Type::Variable(variable) if variable.level != GENERIC => return id,
            _ if copies.contains_key(&id) => return copies[&id],
            ty => ty.clone(),
        };
        let mut changed = false;
        let mut copy = |part: &TypeId| {
            let copy = deep(|| self.instantiate(*part, level, copies));
            changed |= copy != *part;
            copy
        };
        let copied = match &ty {
            Type::Variable(variable) => {
                changed = true;
                Type::Variable(Variable {
                    level,
                    rigid: None,
                    ..variable.clone()
                })
            }
            Type::Link(next) => Type::Link(copy(next)),
            Type::Alias(name, parts, real) => {
                Type::Alias(*name, parts.iter().map(&mut copy).collect(), copy(real))
            }
            Type::Named(name, parts) => Type::Named(*name, parts.iter().map(copy).collect()),
            Type::Tuple(parts) => Type::Tuple(parts.iter().map(copy).collect()),
            Type::Arrow(from, to) => Type::Arrow(copy(from), copy(to)),
            Type::Record(fields, rest) => {
                let fields = fields
                    .iter()
                    .map(|(label, ty)| (label.clone(), copy(ty)))
                    .collect();
                Type::Record(fields, rest.as_ref().map(copy))
            }
        };
        let result = match copied {
            _ if !changed => id,
            Type::Link(next) => next,
            copied => self.add(copied),
        };
        copies.insert(id, result);
        result
    }
}
