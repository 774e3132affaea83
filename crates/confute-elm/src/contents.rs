//! What the values of a type can hold.

use crate::syntax::Name;
use crate::types::{Class, GENERIC, Type, TypeId};
use crate::world::{TypeKind, TypeNameId, World};
use rustc_hash::FxHashSet;

#[derive(Clone, Debug, Default)]
pub struct Contents {
    pub function: bool,
    /// Values that `==` does not compare by their representation, such as dictionaries.
    pub dict: bool,
    pub float: bool,
    /// Values of a type variable that may be any type.
    pub variable: bool,
    /// Values of this type, whose definition cannot be read.
    pub unseen: Option<Name>,
    /// Values with an invariant, which the owner of the whole receives.
    pub assumed_invariant: bool,
    /// Values with an invariant, which the owner of the whole provides.
    pub required_invariant: bool,
}

impl Contents {
    pub fn add(&mut self, other: &Contents) {
        self.function |= other.function;
        self.dict |= other.dict;
        self.float |= other.float;
        self.variable |= other.variable;
        self.unseen = self.unseen.take().or_else(|| other.unseen.clone());
        self.assumed_invariant |= other.assumed_invariant;
        self.required_invariant |= other.required_invariant;
    }

    pub fn has_invariant(&self) -> bool {
        self.assumed_invariant || self.required_invariant
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Item {
    Type(TypeId),
    Name(TypeNameId),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Position {
    is_result: bool,
    in_function: bool,
    in_declaration: bool,
}

impl World {
    pub fn contents(&self, ty: TypeId) -> Contents {
        self.search(Item::Type(ty))
    }

    /// Apart from what its arguments bring.
    pub fn contents_of_name(&self, name: TypeNameId) -> Contents {
        self.search(Item::Name(name))
    }

    fn search(&self, root: Item) -> Contents {
        let (mut found, mut seen) = (Contents::default(), FxHashSet::default());
        let mut pending = vec![(
            root,
            Position {
                is_result: true,
                in_function: false,
                in_declaration: false,
            },
        )];
        while let Some((item, at)) = pending.pop() {
            if !seen.insert((item, at)) {
                continue;
            }
            let ty = match item {
                Item::Type(ty) => ty,
                Item::Name(name) => {
                    found.dict |= self.is_model_type(name, "Dict") || self.is_host_object(name);
                    found.float |= name == TypeNameId::FLOAT;
                    found.required_invariant |= at.is_result && self[name].invariant.is_some();
                    found.assumed_invariant |= !at.is_result && self[name].invariant.is_some();
                    if matches!(self[name].kind, TypeKind::Foreign) && !at.in_function {
                        found
                            .unseen
                            .get_or_insert_with(|| self[name].name.text.clone());
                    }
                    let inside = Position {
                        in_declaration: true,
                        ..at
                    };
                    for constructor in self.constructors_of(name).iter() {
                        pending.extend(
                            self[*constructor]
                                .fields
                                .iter()
                                .map(|field| (Item::Type(*field), inside)),
                        );
                    }
                    continue;
                }
            };
            match &self.types[ty] {
                Type::Variable(variable) if at.in_function || variable.class != Class::Any => {}
                Type::Variable(variable) => match &variable.unseen {
                    Some(name) => _ = found.unseen.get_or_insert_with(|| name.clone()),
                    None => found.variable |= !at.in_declaration && variable.level == GENERIC,
                },
                Type::Arrow(from, to) => {
                    found.function = true;
                    let at = Position {
                        in_function: true,
                        ..at
                    };
                    pending.extend([
                        (
                            Item::Type(*from),
                            Position {
                                is_result: !at.is_result,
                                ..at
                            },
                        ),
                        (Item::Type(*to), at),
                    ]);
                }
                Type::Named(name, arguments) => {
                    pending.push((Item::Name(*name), at));
                    // A custom type may pass its argument to a function.
                    let may_flip = !self.is_model(self[*name].module);
                    for is_result in [
                        at.is_result,
                        at.is_result != (may_flip && self.holds_arrow(*name)),
                    ] {
                        pending.extend(
                            arguments
                                .iter()
                                .map(|it| (Item::Type(*it), Position { is_result, ..at })),
                        );
                    }
                }
                _ => pending.extend(
                    self.types
                        .parts(ty)
                        .into_iter()
                        .map(|part| (Item::Type(part), at)),
                ),
            }
        }
        found
    }

    fn holds_arrow(&self, name: TypeNameId) -> bool {
        !self[name].params.is_empty()
            && self.declaration_reaches(name, |ty| matches!(ty, Type::Arrow(..)))
    }

    pub fn is_recursive(&self, name: TypeNameId) -> bool {
        self.declaration_reaches(
            name,
            |ty| matches!(ty, Type::Named(other, _) if *other == name),
        )
    }

    fn declaration_reaches(&self, name: TypeNameId, wanted: impl Fn(&Type) -> bool) -> bool {
        let fields = |name| {
            self.constructors_of(name)
                .iter()
                .flat_map(|id| self[*id].fields.to_vec())
                .collect::<Vec<_>>()
        };
        let (mut pending, mut seen) = (fields(name), FxHashSet::default());
        while let Some(ty) = pending.pop() {
            if wanted(&self.types[ty]) {
                return true;
            }
            if let Type::Named(inner, _) = self.types[ty]
                && seen.insert(Item::Name(inner))
            {
                pending.extend(fields(inner));
            }
            if seen.insert(Item::Type(ty)) {
                pending.extend(self.types.parts(ty));
            }
        }
        false
    }
}
