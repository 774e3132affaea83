//! A quick test that two types or values are built alike. `true` is certain, and `false` shows
//! nothing.

use super::{Env, Family, FunctionKind, Shape, Type, TypeKind, Value};
use confute_core::{RecordKind, Symbol};

/// How many parts one comparison looks at, which also bounds its depth.
const BUDGET: u32 = 200;

pub fn same_type(a: &Type, b: &Type) -> bool {
    Comparison(BUDGET).types(a, b)
}

pub fn same_value(a: &Value, b: &Value) -> bool {
    Comparison(BUDGET).values(a, b)
}

struct Comparison(u32);

impl Comparison {
    fn spend(&mut self) -> bool {
        self.0 = self.0.saturating_sub(1);
        self.0 > 0
    }

    fn types(&mut self, a: &Type, b: &Type) -> bool {
        use TypeKind::*;
        if a.is(b) {
            return true;
        }
        self.spend()
            && match (&a.kind, &b.kind) {
                (Base(x), Base(y)) => x == y,
                (Singleton(x), Singleton(y)) => self.values(x, y),
                (List(x), List(y)) | (Array(x), Array(y)) | (Complement(x), Complement(y)) => {
                    self.types(x, y)
                }
                (Cons(w, x), Cons(y, z))
                | (Union(w, x), Union(y, z))
                | (Intersection(w, x), Intersection(y, z)) => self.types(w, y) && self.types(x, z),
                (Pair(w, x), Pair(y, z)) => self.types(w, y) && self.families(x, z),
                (Record(x), Record(y)) | (Module(x), Module(y)) | (Variant(x), Variant(y)) => {
                    self.labelled(x, y)
                }
                (Sig(x), Sig(y)) | (Mu { env: x, .. }, Mu { env: y, .. }) => {
                    a.site == b.site && self.envs(x, y)
                }
                (Arrow(x), Arrow(y)) => {
                    x.determinism == y.determinism
                        && self.types(&x.domain, &y.domain)
                        && self.families(&x.codomain, &y.codomain)
                }
                (
                    Refine {
                        base: w,
                        predicate: x,
                    },
                    Refine {
                        base: y,
                        predicate: z,
                    },
                ) => self.types(w, y) && self.code(x, z),
                (Field(j, x), Field(k, y)) => j == k && self.types(x, y),
                (Abstract(x), Abstract(y)) => x == y,
                (Variable(x), Variable(y)) => x == y,
                (Computed(x, _), Computed(y, _)) => x == y,
                (Kind(x), Kind(y)) => x == y,
                _ => false,
            }
    }

    fn labelled(&mut self, a: &[(Symbol, Type)], b: &[(Symbol, Type)]) -> bool {
        a.len() == b.len()
            && a.iter()
                .zip(b)
                .all(|(x, y)| x.0 == y.0 && self.types(&x.1, &y.1))
    }

    fn families(&mut self, a: &Family, b: &Family) -> bool {
        match (a, b) {
            (Family::Fixed(x), Family::Fixed(y)) => self.types(x, y),
            (Family::Dependent(x), Family::Dependent(y)) => self.code(x, y),
            _ => false,
        }
    }

    /// For functions that are only ever called, so that their identity does not matter.
    fn code(&mut self, a: &Value, b: &Value) -> bool {
        let (Value::Function(f), Value::Function(g)) = (a, b) else {
            return false;
        };
        f.identity == g.identity
            || match (&f.kind, &g.kind) {
                (
                    FunctionKind::Closure {
                        code: c, env: x, ..
                    },
                    FunctionKind::Closure {
                        code: d, env: y, ..
                    },
                ) => c == d && self.envs(x, y),
                _ => false,
            }
    }

    fn envs(&mut self, a: &Env, b: &Env) -> bool {
        a.values().count() == b.values().count()
            && a.values().zip(b.values()).all(|(x, y)| self.values(x, y))
    }

    fn values(&mut self, a: &Value, b: &Value) -> bool {
        match (a, b) {
            _ if a.is(b) => true,
            (Value::Type(x), Value::Type(y)) => self.types(x, y),
            (Value::Function(f), Value::Function(g)) => f.identity == g.identity,
            (Value::Data(x), Value::Data(y)) if self.spend() => match (&x.shape, &y.shape) {
                (Shape::Record(m), Shape::Record(n))
                    if m.kind == RecordKind::Module && m.identity != n.identity =>
                {
                    false
                }
                (Shape::Cons { length: m, .. }, Shape::Cons { length: n, .. }) if m != n => false,
                (Shape::Array(items), _) if items.len() > self.0 as usize => false,
                (Shape::Dict(entries), _) if entries.len() > self.0 as usize => false,
                (x, y) => x
                    .zip(y)
                    .is_some_and(|parts| parts.into_iter().all(|(x, y)| self.values(x, y))),
            },
            _ => false,
        }
    }
}
