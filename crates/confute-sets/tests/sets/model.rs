//! Types as plain trees, with membership defined directly on values.

use confute_sets::{Atom, Kind, Sample, Set, Sets};

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Type {
    Top,
    Kind(Kind),
    Int(i32),
    Bool(bool),
    String(&'static str),
    Pair(Box<Type>, Box<Type>),
    Variant(u32, Box<Type>),
    Record(bool, Vec<(u32, Type)>),
    Nil,
    Cons(Box<Type>, Box<Type>),
    List(Box<Type>),
    Array(Box<Type>),
    Field(&'static str, Box<Type>),
    Arrow(Box<Type>, Box<Type>),
    Or(Box<Type>, Box<Type>),
    And(Box<Type>, Box<Type>),
    Not(Box<Type>),
    /// One of the definitions of a [`World`].
    Name(usize),
}

/// Definitions that may all mention one another, and the sets built from them.
pub struct World {
    pub definitions: Vec<Type>,
    pub sets: Sets,
    declared: Vec<Set>,
}

impl World {
    pub fn new(definitions: Vec<Type>) -> World {
        let mut sets = Sets::new();
        let declared = definitions.iter().map(|_| sets.declare()).collect();
        let mut world = World {
            definitions: definitions.clone(),
            sets,
            declared,
        };
        for (name, definition) in definitions.iter().enumerate() {
            let body = world.build(definition);
            world.sets.define(world.declared[name], body);
        }
        world
    }

    pub fn build(&mut self, ty: &Type) -> Set {
        let two = |world: &mut World, a, b, build: fn(&mut Sets, Set, Set) -> Set| {
            let (a, b) = (world.build(a), world.build(b));
            build(&mut world.sets, a, b)
        };
        let one = |world: &mut World, a, build: &dyn Fn(&mut Sets, Set) -> Set| {
            let a = world.build(a);
            build(&mut world.sets, a)
        };
        match ty {
            Type::Top => Set::TOP,
            Type::Kind(kind) => self.sets.kind(*kind),
            Type::Int(value) => self.sets.int((*value).into()),
            Type::Bool(value) => self.sets.boolean(*value),
            Type::String(value) => self.sets.string(value),
            Type::Pair(a, b) => two(self, a, b, Sets::pair),
            Type::Variant(tag, a) => one(self, a, &|sets, a| sets.variant(*tag, a)),
            Type::Record(module, fields) => {
                let fields: Vec<_> = fields
                    .iter()
                    .map(|(label, ty)| (*label, self.build(ty)))
                    .collect();
                self.sets.record(*module, &fields)
            }
            Type::Nil => self.sets.nil(),
            Type::Cons(a, b) => two(self, a, b, Sets::cons),
            Type::List(a) => one(self, a, &Sets::list),
            Type::Array(a) => one(self, a, &Sets::array),
            Type::Field(key, a) => one(self, a, &|sets, a| sets.field(key, a)),
            Type::Arrow(a, b) => two(self, a, b, Sets::arrow),
            Type::Or(a, b) => two(self, a, b, Sets::union),
            Type::And(a, b) => two(self, a, b, Sets::intersection),
            Type::Not(a) => one(self, a, &Sets::complement),
            Type::Name(name) => self.declared[*name],
        }
    }

    pub fn has(&self, ty: &Type, value: &Sample) -> bool {
        match (ty, value) {
            (Type::Top, _) => true,
            (Type::Or(a, b), _) => self.has(a, value) || self.has(b, value),
            (Type::And(a, b), _) => self.has(a, value) && self.has(b, value),
            (Type::Not(a), _) => !self.has(a, value),
            (Type::Name(name), _) => self.has(&self.definitions[*name], value),
            (Type::Kind(kind), _) => *kind == kind_of(value),
            (Type::Int(a), Sample::Int(b)) => *b == (*a).into(),
            (Type::Bool(a), Sample::Bool(b)) => a == b,
            (Type::String(a), Sample::String(b)) => **a == **b,
            (Type::Pair(a, b), Sample::Pair(x, y)) => self.has(a, x) && self.has(b, y),
            (Type::Variant(tag, a), Sample::Variant(other, x)) => tag == other && self.has(a, x),
            (Type::Record(false, fields), Sample::Record(xs))
            | (Type::Record(true, fields), Sample::Module(xs)) => fields
                .iter()
                .all(|(label, a)| xs.iter().any(|(other, x)| label == other && self.has(a, x))),
            (Type::Nil, Sample::List(xs)) => xs.is_empty(),
            (Type::Cons(a, b), Sample::List(xs)) => {
                !xs.is_empty()
                    && self.has(a, &xs[0])
                    && self.has(b, &Sample::List(xs[1..].to_vec()))
            }
            (Type::List(a), Sample::List(xs)) | (Type::Array(a), Sample::Array(xs)) => {
                xs.iter().all(|x| self.has(a, x))
            }
            (Type::Field(key, a), Sample::Dict(xs)) => xs
                .iter()
                .any(|(other, x)| **key == **other && self.has(a, x)),
            (Type::Arrow(a, b), Sample::Function(calls)) => calls.iter().all(|call| {
                !self.has(a, &call.argument) || call.result.as_ref().is_some_and(|x| self.has(b, x))
            }),
            _ => false,
        }
    }
}

/// Membership as a caller of `clauses` would test it.
pub fn in_clauses(sets: &mut Sets, set: Set, value: &Sample) -> bool {
    sets.clauses(set).iter().any(|clause| {
        clause.kind == kind_of(value)
            && clause
                .positive
                .iter()
                .all(|atom| in_atom(sets, atom, value))
            && !clause
                .negative
                .iter()
                .any(|atom| in_atom(sets, atom, value))
    })
}

fn in_atom(sets: &mut Sets, atom: &Atom, value: &Sample) -> bool {
    let mut has = |set: &Set, value: &Sample| in_clauses(sets, *set, value);
    match (atom, value) {
        (Atom::Int(a), Sample::Int(b)) => a == b,
        (Atom::Bool(a), Sample::Bool(b)) => a == b,
        (Atom::String(a), Sample::String(b)) => a == b,
        (Atom::Pair(a, b), Sample::Pair(x, y)) => has(a, x) && has(b, y),
        (Atom::Variant(tag, a), Sample::Variant(other, x)) => tag == other && has(a, x),
        (Atom::Record(fields), Sample::Record(xs) | Sample::Module(xs)) => fields
            .iter()
            .all(|(label, a)| xs.iter().any(|(other, x)| label == other && has(a, x))),
        (Atom::Nil, Sample::List(xs)) => xs.is_empty(),
        (Atom::Cons(a, b), Sample::List(xs)) => {
            !xs.is_empty() && has(a, &xs[0]) && has(b, &Sample::List(xs[1..].to_vec()))
        }
        (Atom::Array(a), Sample::Array(xs)) => xs.iter().all(|x| has(a, x)),
        (Atom::Field(key, a), Sample::Dict(xs)) => {
            xs.iter().any(|(other, x)| key == other && has(a, x))
        }
        (Atom::Arrow(a, b), Sample::Function(calls)) => calls
            .iter()
            .all(|call| !has(a, &call.argument) || call.result.as_ref().is_some_and(|x| has(b, x))),
        _ => panic!("{atom:?} is in a clause of the wrong kind"),
    }
}

fn kind_of(value: &Sample) -> Kind {
    match value {
        Sample::Int(_) => Kind::Int,
        Sample::Bool(_) => Kind::Bool,
        Sample::Unit => Kind::Unit,
        Sample::String(_) => Kind::String,
        Sample::Float => Kind::Float,
        Sample::Pair(..) => Kind::Pair,
        Sample::List(_) => Kind::List,
        Sample::Array(_) => Kind::Array,
        Sample::Variant(..) => Kind::Variant,
        Sample::Record(_) => Kind::Record,
        Sample::Module(_) => Kind::Module,
        Sample::Dict(_) => Kind::Dict,
        Sample::Function(_) => Kind::Function,
        Sample::Type => Kind::Type,
        Sample::Token => Kind::Token,
    }
}
