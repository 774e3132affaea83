//! Copies of values and types, of bounded size and depth.

use crate::machine::Machine;
use crate::subtyping::union_of;
use crate::value::{Family, Function, FunctionKind, Shape, Type, TypeKind, Value};
use confute_core::{Base, Expr, Snapshot, Symbol, TypeSnapshot};
use confute_sets::{Kind, Set, Sets};

/// Shallow enough for whoever reads a snapshot to use plain recursion.
const MAX_DEPTH: usize = 200;
const PARTS_IN_A_REPORT: usize = 2_000;
const PARTS_IN_A_RESULT: usize = 4_000_000;

impl Machine<'_> {
    pub fn snapshot(&self, value: &Value) -> Snapshot {
        Camera::new(self, PARTS_IN_A_REPORT).value(value, 0)
    }

    /// For a member of a set, whose functions are known only by a few calls.
    pub fn sketch(&self, value: &Value) -> Snapshot {
        Camera {
            sketches: true,
            ..Camera::new(self, PARTS_IN_A_REPORT)
        }
        .value(value, 0)
    }

    /// For the value that a run prints.
    pub fn large_snapshot(&self, value: &Value) -> Snapshot {
        Camera::new(self, PARTS_IN_A_RESULT).value(value, 0)
    }

    pub fn type_snapshot(&self, ty: &Type) -> TypeSnapshot {
        Camera::new(self, PARTS_IN_A_REPORT).ty(ty, 0)
    }
}

struct Camera<'m, 'a> {
    machine: &'m Machine<'a>,
    parts_left: usize,
    sketches: bool,
    /// A copy of the machine's sets, made when a computed type is met.
    sets: Option<Box<Sets>>,
    /// The computed types that are being spelled out, since they may be recursive.
    open_sets: Vec<Set>,
}

impl<'m, 'a> Camera<'m, 'a> {
    fn new(machine: &'m Machine<'a>, parts_left: usize) -> Self {
        Camera {
            machine,
            parts_left,
            sketches: false,
            sets: None,
            open_sets: Vec::new(),
        }
    }

    fn has_room(&mut self, depth: usize, parts: usize) -> bool {
        let has_room = self.parts_left > 0 && depth < MAX_DEPTH;
        self.parts_left = self.parts_left.saturating_sub(parts);
        has_room
    }

    fn value(&mut self, value: &Value, depth: usize) -> Snapshot {
        if !self.has_room(depth, 1 + value.words() / 8) {
            return Snapshot::Elided;
        }
        stacker::maybe_grow(32 << 10, 1 << 20, || match value {
            Value::Nil => Snapshot::List(Vec::new()),
            Value::Token { id, .. } => Snapshot::Token(*id),
            Value::Function(function) => match function.made_up_index() {
                Some(index) if self.sketches => self.calls(index, depth + 1),
                _ => self.function(function),
            },
            Value::Type(ty) => Snapshot::Type(Box::new(self.ty(ty, depth + 1))),
            Value::Data(data) => self.data(value, &data.shape, depth + 1),
            _ => value.scalar().map_or(Snapshot::Elided, Snapshot::Scalar),
        })
    }

    fn data(&mut self, value: &Value, shape: &Shape, depth: usize) -> Snapshot {
        match shape {
            Shape::Pair(a, b) => {
                Snapshot::Pair(Box::new((self.value(a, depth), self.value(b, depth))))
            }
            Shape::Cons { .. } => Snapshot::List(self.items(value.items(), depth)),
            Shape::Array(items) => Snapshot::Array(self.items(items.iter(), depth)),
            Shape::Variant(tag, payload) => {
                Snapshot::Variant(*tag, Box::new(self.value(payload, depth)))
            }
            Shape::Record(record) => Snapshot::Record(
                record.kind,
                record
                    .fields
                    .iter()
                    .map(|field| (field.0, self.value(&field.1, depth)))
                    .collect(),
            ),
            Shape::Dict(entries) => {
                let values = self.items(entries.iter().map(|entry| &entry.1), depth);
                Snapshot::Dict(
                    entries
                        .iter()
                        .map(|entry| entry.0.to_string())
                        .zip(values)
                        .collect(),
                )
            }
        }
    }

    fn items<'v>(&mut self, items: impl Iterator<Item = &'v Value>, depth: usize) -> Vec<Snapshot> {
        let mut copies = Vec::new();
        for item in items {
            copies.push(self.value(item, depth));
            if copies.last() == Some(&Snapshot::Elided) {
                break;
            }
        }
        copies
    }

    fn calls(&mut self, made_up: usize, depth: usize) -> Snapshot {
        let table = &self.machine.progress.tables[made_up];
        let answers = table
            .answers
            .iter()
            .map(|answer| (&answer.argument, Some(&answer.result)));
        let calls = answers.chain(table.refusals.iter().map(|argument| (argument, None)));
        let copy = |(argument, result): (_, Option<_>)| {
            (
                self.value(argument, depth),
                result.map(|it| self.value(it, depth)),
            )
        };
        Snapshot::Sketch(calls.map(copy).collect())
    }

    fn function(&self, function: &Function) -> Snapshot {
        let Machine {
            program, globals, ..
        } = self.machine;
        let (code, own_name) = match function.unwrapped() {
            FunctionKind::MadeUp(index) => return Snapshot::MadeUp(*index),
            FunctionKind::Closure { code, given, .. } => match &program[*code] {
                Expr::Lambda(lambda) => (*code, lambda.recursive.filter(|_| *given == 0)),
                _ => (*code, None),
            },
            FunctionKind::Member(group, _) => (group.code, None),
            FunctionKind::Wrapper(_) | FunctionKind::Unsealed(..) => return Snapshot::Elided,
        };
        let is_it = |value: &Value| matches!(value, Value::Function(other) if other.identity == function.identity);
        let statement = || {
            globals
                .iter()
                .filter(|global| is_it(global.1))
                .map(|global| *global.0)
                .min()
        };
        Snapshot::Function {
            name: own_name.or_else(|| Some(program[statement()?].name)),
            span: program.span(code),
        }
    }

    fn ty(&mut self, ty: &Type, depth: usize) -> TypeSnapshot {
        if !self.has_room(depth, 1) {
            return TypeSnapshot::Elided;
        }
        stacker::maybe_grow(32 << 10, 1 << 20, || self.type_form(ty, depth + 1))
    }

    fn two(&mut self, a: &Type, b: &Type, depth: usize) -> Box<(TypeSnapshot, TypeSnapshot)> {
        Box::new((self.ty(a, depth), self.ty(b, depth)))
    }

    fn labelled(&mut self, parts: &[(Symbol, Type)], depth: usize) -> Vec<(Symbol, TypeSnapshot)> {
        parts
            .iter()
            .map(|(label, ty)| (*label, self.ty(ty, depth)))
            .collect()
    }

    fn type_form(&mut self, ty: &Type, depth: usize) -> TypeSnapshot {
        match &ty.kind {
            TypeKind::Base(base) => TypeSnapshot::Base(*base),
            TypeKind::Kind(kind) => whole_kind(*kind),
            TypeKind::Singleton(only) => TypeSnapshot::Singleton(self.value(only, depth)),
            TypeKind::List(item) => TypeSnapshot::List(Box::new(self.ty(item, depth))),
            TypeKind::Array(item) => TypeSnapshot::Array(Box::new(self.ty(item, depth))),
            TypeKind::Complement(inner) => {
                TypeSnapshot::Complement(Box::new(self.ty(inner, depth)))
            }
            TypeKind::Field(key, bound) => {
                TypeSnapshot::Field(key.to_string(), Box::new(self.ty(bound, depth)))
            }
            TypeKind::Pair(first, Family::Fixed(second)) => {
                TypeSnapshot::Pair(self.two(first, second, depth))
            }
            TypeKind::Union(a, b) => TypeSnapshot::Union(self.two(a, b, depth)),
            TypeKind::Intersection(a, b) => TypeSnapshot::Intersection(self.two(a, b, depth)),
            TypeKind::Record(fields) => TypeSnapshot::Record(self.labelled(fields, depth)),
            TypeKind::Variant(cases) => TypeSnapshot::Variant(self.labelled(cases, depth)),
            TypeKind::Variable(index) => TypeSnapshot::Variable(*index),
            TypeKind::Arrow(arrow) if let Family::Fixed(codomain) = &arrow.codomain => {
                TypeSnapshot::Arrow(self.two(&arrow.domain, codomain, depth), arrow.determinism)
            }
            TypeKind::Cons(head, tail) => {
                let (head, mut items) = match (self.ty(head, depth), self.ty(tail, depth)) {
                    (head, TypeSnapshot::Items(rest)) => (head, rest),
                    (head, TypeSnapshot::Singleton(Snapshot::List(rest))) if rest.is_empty() => {
                        (head, Vec::new())
                    }
                    (head, _) => (head, vec![TypeSnapshot::Elided]),
                };
                items.insert(0, head);
                TypeSnapshot::Items(items)
            }
            TypeKind::Computed(set, _) => {
                self.computed(*set, depth).unwrap_or(TypeSnapshot::Elided)
            }
            _ => ty.site.map_or(TypeSnapshot::Elided, |site| {
                TypeSnapshot::Written(self.machine.program.span(site))
            }),
        }
    }

    fn computed(&mut self, set: Set, depth: usize) -> Option<TypeSnapshot> {
        if self.open_sets.contains(&set) {
            return None;
        }
        if self.sets.is_none() {
            self.sets = self.machine.sets.clone();
        }
        let clauses = self.sets.as_mut()?.try_clauses(set).ok()?;
        self.open_sets.push(set);
        let snapshot = self.ty(&union_of(&clauses), depth);
        self.open_sets.pop();
        Some(snapshot)
    }
}

fn whole_kind(kind: Kind) -> TypeSnapshot {
    let top = || TypeSnapshot::Base(Base::Top);
    TypeSnapshot::Base(match kind {
        Kind::Int => Base::Int,
        Kind::Bool => Base::Bool,
        Kind::Unit => Base::Unit,
        Kind::String => Base::String,
        Kind::Float => Base::Float,
        Kind::Dict => Base::Dict,
        Kind::Function => Base::Func,
        Kind::Type => Base::Type { lenient: false },
        Kind::Pair => return TypeSnapshot::Pair(Box::new((top(), top()))),
        Kind::List => return TypeSnapshot::List(Box::new(top())),
        Kind::Array => return TypeSnapshot::Array(Box::new(top())),
        Kind::Record => return TypeSnapshot::Record(Vec::new()),
        Kind::Variant | Kind::Module | Kind::Token => return TypeSnapshot::Elided,
    })
}
