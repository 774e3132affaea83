//! From a type to two sets: one inside it, and one around it.

use crate::data::{Cell, Env, Extent, Family, Form, Kinds, List, Precision, Ty, Value};
use crate::machine::Machine;
use confute_core::{Base, Determinism, RecordKind, Scalar, Symbol};
use confute_sets::{Kind, Set, Sets};

const MAX_DEPTH: u32 = 400;
const MAX_PARTS: u32 = 50_000;
/// How many instances of one `mu` a type may hold. One with parameters can hold infinitely many.
const MAX_INSTANCES: usize = 12;

struct Translation<'a> {
    recursive: Vec<(Ty<'a>, Extent)>,
    /// How many of them are not defined yet.
    undefined: usize,
    depth: u32,
    fuel: u32,
}

impl Translation<'_> {
    fn new() -> Self {
        Translation {
            recursive: Vec::new(),
            undefined: 0,
            depth: 0,
            fuel: MAX_PARTS,
        }
    }
}

impl Extent {
    pub fn exactly(set: Set) -> Extent {
        Extent {
            at_least: set,
            at_most: set,
            precision: Precision::Exact,
        }
    }

    fn at_most(set: Set, precision: Precision) -> Extent {
        Extent {
            at_least: Set::BOTTOM,
            at_most: set,
            precision,
        }
    }

    /// For a place in which a larger part gives a smaller whole.
    fn flipped(self) -> Extent {
        Extent {
            at_least: self.at_most,
            at_most: self.at_least,
            ..self
        }
    }

    pub fn is_exact(self) -> bool {
        self.precision == Precision::Exact
    }
}

impl<'a> Machine<'a> {
    pub fn extent(&mut self, ty: Ty<'a>) -> Extent {
        self.translate(ty, &mut Translation::new())
    }

    /// The values that a cell allows. It is exact if each of them is possible.
    pub fn cell_extent(&mut self, cell: &Cell<'a>) -> Extent {
        self.of_cell(cell, Self::extent)
    }

    fn of_cell(
        &mut self,
        cell: &Cell<'a>,
        mut extent: impl FnMut(&mut Self, Ty<'a>) -> Extent,
    ) -> Extent {
        let mut parts: Vec<Extent> = cell
            .known
            .iter()
            .map(|fact| extent(self, fact.ty))
            .collect();
        for excluded in cell.excluded.iter() {
            let inner = extent(self, excluded).flipped();
            parts.push(self.combine(&[inner], |sets, x| sets.complement(x[0])));
        }
        self.combine(&parts, |sets, x| {
            x.iter()
                .fold(Set::TOP, |all, part| sets.intersection(all, *part))
        })
    }

    /// A set that holds the value.
    pub fn set_around(&mut self, value: Value<'a>) -> Set {
        self.value_extent(value, 0, &mut Translation::new()).at_most
    }

    /// Applies a constructor that grows with each of its parts.
    fn combine(&mut self, parts: &[Extent], build: impl Fn(&mut Sets, &[Set]) -> Set) -> Extent {
        let (least, most): (Vec<Set>, Vec<Set>) = parts
            .iter()
            .map(|part| (part.at_least, part.at_most))
            .unzip();
        let precision = parts
            .iter()
            .map(|part| part.precision)
            .max()
            .unwrap_or(Precision::Exact);
        let at_most = build(self.sets(), &most);
        Extent {
            at_least: if least == most {
                at_most
            } else {
                build(self.sets(), &least)
            },
            at_most,
            precision,
        }
    }

    fn of_kinds(&mut self, kinds: Kinds) -> Set {
        let listed = Kind::ALL
            .into_iter()
            .enumerate()
            .filter(|(bit, _)| kinds.bits() >> bit & 1 == 1);
        let sets = self.sets();
        listed.fold(Set::BOTTOM, |all, (_, kind)| {
            let one = sets.kind(kind);
            sets.union(all, one)
        })
    }

    fn translate(&mut self, ty: Ty<'a>, state: &mut Translation<'a>) -> Extent {
        if let Some(extent) = ty.extent.get() {
            return extent;
        }
        if state.depth > MAX_DEPTH || state.fuel == 0 {
            return Extent::at_most(Set::TOP, Precision::Loose);
        }
        self.charge(4);
        (state.depth, state.fuel) = (state.depth + 1, state.fuel - 1);
        let path_uses = self.path_uses;
        let extent =
            stacker::maybe_grow(if state.depth > 24 { 1 << 18 } else { 0 }, 1 << 21, || {
                self.translate_form(ty, state)
            });
        state.depth -= 1;
        // A part of a `mu` gets its precision only when the whole is done.
        let is_final = state.undefined == 0 && (state.depth == 0 || state.recursive.is_empty());
        let extent = if is_final && extent.is_exact() {
            Extent::exactly(extent.at_most)
        } else {
            extent
        };
        if is_final && self.path_uses == path_uses {
            ty.extent.set(Some(extent));
        }
        extent
    }

    fn of_parts(
        &mut self,
        parts: &[Ty<'a>],
        state: &mut Translation<'a>,
        build: impl Fn(&mut Sets, &[Set]) -> Set,
    ) -> Extent {
        let parts: Vec<Extent> = parts
            .iter()
            .map(|part| self.translate(part, state))
            .collect();
        self.combine(&parts, build)
    }

    fn of_family(&mut self, family: Family<'a>, state: &mut Translation<'a>) -> Extent {
        match family {
            Family::Fixed(ty) => self.translate(ty, state),
            Family::Dependent(_) => Extent::at_most(Set::TOP, Precision::HoldsCode),
        }
    }

    fn translate_form(&mut self, ty: Ty<'a>, state: &mut Translation<'a>) -> Extent {
        match ty.form {
            Form::Base(Base::Top) => Extent::exactly(Set::TOP),
            Form::Base(Base::Type { lenient: true }) if !self.state.context.strict => {
                self.path_uses += 1;
                let (at_least, at_most) = (self.of_kinds(Kinds::TYPE), self.of_kinds(ty.kinds()));
                Extent {
                    at_least,
                    at_most,
                    precision: Precision::Loose,
                }
            }
            Form::Base(Base::Type { lenient }) => {
                self.path_uses += u64::from(lenient);
                Extent::exactly(self.of_kinds(Kinds::TYPE))
            }
            Form::Base(_) | Form::Kind(_) => Extent::exactly(self.of_kinds(ty.kinds())),
            Form::Computed(set) => Extent::exactly(set),
            Form::Singleton(only) => self.value_extent(only, 0, state),
            Form::Exactly(only) => {
                Extent::at_most(self.value_extent(only, 0, state).at_most, Precision::Loose)
            }
            Form::List(item) => self.of_parts(&[item], state, |sets, x| sets.list(x[0])),
            Form::Array(item) => self.of_parts(&[item], state, |sets, x| sets.array(x[0])),
            Form::Cons(a, b) => self.of_parts(&[a, b], state, |sets, x| sets.cons(x[0], x[1])),
            Form::Union(a, b) => self.of_parts(&[a, b], state, |sets, x| sets.union(x[0], x[1])),
            Form::Intersection(a, b) => {
                self.of_parts(&[a, b], state, |sets, x| sets.intersection(x[0], x[1]))
            }
            Form::Complement(inner) => {
                let inner = self.translate(inner, state).flipped();
                self.combine(&[inner], |sets, x| sets.complement(x[0]))
            }
            Form::Field(key, bound) => {
                match self.constant(Value::Term(confute_solver::Sort::String, key)) {
                    Some(Scalar::String(key)) => {
                        self.of_parts(&[bound], state, |sets, x| sets.field(&key, x[0]))
                    }
                    _ => Extent::at_most(self.of_kinds(Kinds::DICT), Precision::Loose),
                }
            }
            Form::Pair(first, second) => {
                let parts = [self.translate(first, state), self.of_family(second, state)];
                self.combine(&parts, |sets, x| sets.pair(x[0], x[1]))
            }
            Form::Arrow(domain, codomain, determinism) => {
                let parts = [
                    self.translate(domain, state).flipped(),
                    self.of_family(codomain, state),
                ];
                let free = self.combine(&parts, |sets, x| sets.arrow(x[0], x[1]));
                if determinism == Determinism::Free {
                    free
                } else {
                    Extent::at_most(free.at_most, free.precision.max(Precision::Loose))
                }
            }
            Form::Record(kind, fields) => self.of_record(kind, fields, state),
            Form::Sig(members, captures) => {
                let mut fields = Vec::new();
                for (label, expr) in members {
                    let is_independent = !self.goal.analysis.reads_locals(*expr);
                    let evaluate = move |m: &mut Self| {
                        m.member_type(
                            *expr,
                            Env {
                                locals: List::EMPTY,
                                captures,
                            },
                            |_, ty| crate::machine::Step::of_type(ty),
                        )
                    };
                    match is_independent.then(|| self.peek(evaluate)).flatten() {
                        Some(Value::Type(member)) => fields.push((*label, member)),
                        _ => {
                            return Extent::at_most(
                                self.of_kinds(Kinds::MODULE),
                                Precision::HoldsCode,
                            );
                        }
                    }
                }
                self.of_record(RecordKind::Module, &fields, state)
            }
            Form::Variant(cases) => self.of_parts(
                &cases.iter().map(|case| case.1).collect::<Vec<_>>(),
                state,
                |sets, payloads| {
                    cases
                        .iter()
                        .zip(payloads)
                        .fold(Set::BOTTOM, |all, (case, payload)| {
                            let case = sets.variant(case.0.0, *payload);
                            sets.union(all, case)
                        })
                },
            ),
            Form::Refine(base, _) => {
                Extent::at_most(self.translate(base, state).at_most, Precision::HoldsCode)
            }
            Form::Mu(mu) => self.of_recursive(ty, mu.site, state),
            Form::AnyInstance(_) => Extent::at_most(Set::TOP, Precision::HoldsCode),
            Form::Variable(..) => Extent::at_most(self.of_kinds(ty.kinds()), Precision::Loose),
        }
    }

    fn of_record(
        &mut self,
        kind: RecordKind,
        fields: &[(Symbol, Ty<'a>)],
        state: &mut Translation<'a>,
    ) -> Extent {
        self.of_parts(
            &fields.iter().map(|field| field.1).collect::<Vec<_>>(),
            state,
            |sets, parts| {
                let fields: Vec<(u32, Set)> = fields
                    .iter()
                    .map(|field| field.0.0)
                    .zip(parts.iter().copied())
                    .collect();
                sets.record(kind == RecordKind::Module, &fields)
            },
        )
    }

    fn of_recursive(
        &mut self,
        ty: Ty<'a>,
        site: confute_core::ExprId,
        state: &mut Translation<'a>,
    ) -> Extent {
        let mut instances = 0;
        for (earlier, extent) in &state.recursive {
            if self.alike_types(earlier, ty) {
                return *extent;
            }
            instances += usize::from(matches!(earlier.form, Form::Mu(mu) if mu.site == site));
        }
        let body = (instances < MAX_INSTANCES)
            .then(|| self.peek(move |m| m.unfold(ty)))
            .flatten();
        let Some(Value::Type(body)) = body else {
            // Unfolding it may fail, so no test of it may be skipped.
            return Extent::at_most(
                Set::TOP,
                if instances < MAX_INSTANCES {
                    Precision::HoldsCode
                } else {
                    Precision::Loose
                },
            );
        };
        // Its precision reaches the whole type through this first visit, so later ones need not
        // know it.
        let (at_least, at_most) = (self.sets().declare(), self.sets().declare());
        state.recursive.push((
            ty,
            Extent {
                at_least,
                at_most,
                precision: Precision::Exact,
            },
        ));
        state.undefined += 1;
        let body = self.translate(body, state);
        state.undefined -= 1;
        self.sets().define(at_least, body.at_least);
        self.sets().define(at_most, body.at_most);
        Extent {
            at_least,
            at_most,
            precision: body.precision,
        }
    }

    /// Of the type that has just this value.
    fn value_extent(
        &mut self,
        value: Value<'a>,
        depth: u32,
        state: &mut Translation<'a>,
    ) -> Extent {
        let value = self.resolve(value);
        self.charge(1);
        let mut of = |parts: &[Value<'a>]| {
            parts
                .iter()
                .map(|part| self.value_extent(*part, depth + 1, state))
                .collect::<Vec<_>>()
        };
        match value {
            _ if depth > 12 => Extent::at_most(Set::TOP, Precision::Loose),
            Value::Nil => Extent::exactly(self.sets().nil()),
            Value::Pair(parts) | Value::Cons(parts) => {
                let (parts, join) = (
                    of(&[parts.0, parts.1]),
                    if matches!(value, Value::Pair(_)) {
                        Sets::pair
                    } else {
                        Sets::cons
                    },
                );
                self.combine(&parts, |sets, x| join(sets, x[0], x[1]))
            }
            Value::Variant(tag, payload) => {
                let parts = of(&[*payload]);
                self.combine(&parts, |sets, x| sets.variant(tag.0, x[0]))
            }
            Value::Lazy(seed) => {
                // What is known of a value may mention that value, so this must stay within the
                // limits of `state`.
                let cell = self.cell(seed);
                Extent::at_most(
                    self.of_cell(&cell, |m, ty| m.translate(ty, state)).at_most,
                    Precision::Loose,
                )
            }
            Value::Type(_) => Extent::at_most(Set::TOP, Precision::Loose),
            _ => match self.constant(value) {
                Some(Scalar::Int(n)) => Extent::exactly(self.sets().int(n)),
                Some(Scalar::Bool(truth)) => Extent::exactly(self.sets().boolean(truth)),
                Some(Scalar::String(text)) => Extent::exactly(self.sets().string(&text)),
                Some(Scalar::Unit) => Extent::exactly(self.of_kinds(Kinds::UNIT)),
                _ => Extent::at_most(self.of_kinds(Kinds::of_value(value)), Precision::Loose),
            },
        }
    }
}
