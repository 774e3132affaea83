//! From a type to two sets: an under-approximation and an over-approximation of its members.
//!
//! The interpreter and the kernel each walk their own form of types, and ask here what each type
//! former means.

use crate::{Set, Sets};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precision {
    Exact,
    /// Sets cannot express a part, such as determinism or a type variable.
    Loose,
    /// It has a predicate or a dependency.
    HoldsCode,
}

/// The members of a type lie between two sets.
#[derive(Clone, Copy, Debug)]
pub struct Approximation {
    pub under: Set,
    pub over: Set,
    pub precision: Precision,
}

/// A type former, with the approximations of its parts.
#[derive(Clone, Copy, Debug)]
pub enum Former<'a> {
    List(Approximation),
    Array(Approximation),
    Cons(Approximation, Approximation),
    Pair(Approximation, Approximation),
    Field(&'a str, Approximation),
    /// The cases, by tag.
    Variant(&'a [(u32, Approximation)]),
    Record {
        is_module: bool,
        fields: &'a [(u32, Approximation)],
    },
    Arrow {
        domain: Approximation,
        codomain: Approximation,
        is_deterministic: bool,
    },
    /// The members of a type that pass some predicate.
    Refinement(Approximation),
    Union(&'a [Approximation]),
    Intersection(&'a [Approximation]),
    Complement(Approximation),
}

impl Approximation {
    /// Of a type that depends on a value.
    pub const DEPENDENT: Approximation = Approximation::at_most(Set::TOP, Precision::HoldsCode);
    /// Of a type that was not looked into.
    pub const UNKNOWN: Approximation = Approximation::at_most(Set::TOP, Precision::Loose);

    pub const fn exactly(set: Set) -> Approximation {
        Approximation {
            under: set,
            over: set,
            precision: Precision::Exact,
        }
    }

    pub const fn at_most(over: Set, precision: Precision) -> Approximation {
        Approximation {
            under: Set::BOTTOM,
            over,
            precision,
        }
    }

    pub fn is_exact(self) -> bool {
        self.precision == Precision::Exact
    }

    /// For a place in which a larger part gives a smaller whole.
    fn flipped(self) -> Approximation {
        Approximation {
            under: self.over,
            over: self.under,
            ..self
        }
    }
}

impl Sets {
    pub fn approximate(&mut self, former: Former) -> Approximation {
        match former {
            Former::List(item) => self.monotone([item], |sets, x| sets.list(x[0])),
            Former::Array(item) => self.monotone([item], |sets, x| sets.array(x[0])),
            Former::Cons(a, b) => self.monotone([a, b], |sets, x| sets.cons(x[0], x[1])),
            Former::Pair(a, b) => self.monotone([a, b], |sets, x| sets.pair(x[0], x[1])),
            Former::Field(key, bound) => self.monotone([bound], |sets, x| sets.field(key, x[0])),
            Former::Variant(cases) => self.monotone(cases.iter().map(|case| case.1), |sets, x| {
                cases
                    .iter()
                    .zip(x)
                    .fold(Set::BOTTOM, |all, (case, payload)| {
                        let case = sets.variant(case.0, *payload);
                        sets.union(all, case)
                    })
            }),
            Former::Record { is_module, fields } => {
                self.monotone(fields.iter().map(|field| field.1), |sets, x| {
                    let labels = fields.iter().map(|field| field.0);
                    sets.record(is_module, &Vec::from_iter(labels.zip(x.iter().copied())))
                })
            }
            Former::Arrow {
                domain,
                codomain,
                is_deterministic,
            } => {
                let free = self.monotone([domain.flipped(), codomain], |sets, x| {
                    sets.arrow(x[0], x[1])
                });
                if is_deterministic {
                    Approximation::at_most(free.over, free.precision.max(Precision::Loose))
                } else {
                    free
                }
            }
            Former::Refinement(base) => Approximation::at_most(base.over, Precision::HoldsCode),
            Former::Union(arms) => self.monotone(arms.iter().copied(), |sets, x| {
                x.iter()
                    .copied()
                    .reduce(|a, b| sets.union(a, b))
                    .unwrap_or(Set::BOTTOM)
            }),
            Former::Intersection(sides) => self.monotone(sides.iter().copied(), |sets, x| {
                x.iter()
                    .copied()
                    .reduce(|a, b| sets.intersection(a, b))
                    .unwrap_or(Set::TOP)
            }),
            Former::Complement(inner) => {
                self.monotone([inner.flipped()], |sets, x| sets.complement(x[0]))
            }
        }
    }

    /// Stands for a recursive type inside its own body, until [`Sets::define_approximation`].
    ///
    /// It claims to be exact. The body's precision reaches the whole type through the definition.
    pub fn declare_approximation(&mut self) -> Approximation {
        Approximation {
            under: self.declare(),
            over: self.declare(),
            precision: Precision::Exact,
        }
    }

    pub fn define_approximation(
        &mut self,
        declared: Approximation,
        body: Approximation,
    ) -> Approximation {
        self.define(declared.under, body.under);
        self.define(declared.over, body.over);
        Approximation {
            precision: body.precision,
            ..declared
        }
    }

    /// Applies a constructor that grows with each of its parts.
    fn monotone(
        &mut self,
        parts: impl IntoIterator<Item = Approximation>,
        build: impl Fn(&mut Sets, &[Set]) -> Set,
    ) -> Approximation {
        let (mut unders, mut overs, mut precision) = (Vec::new(), Vec::new(), Precision::Exact);
        for part in parts {
            unders.push(part.under);
            overs.push(part.over);
            precision = precision.max(part.precision);
        }
        let over = build(self, &overs);
        let under = if unders == overs {
            over
        } else {
            build(self, &unders)
        };
        Approximation {
            under,
            over,
            precision,
        }
    }
}
