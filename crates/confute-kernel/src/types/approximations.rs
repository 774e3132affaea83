//! Walks a type, to approximate it by sets.

use crate::data::{Constraints, Env, Family, Form, Kinds, List, Ty, Value};
use crate::machine::Machine;
use confute_core::{Base, Determinism, RecordKind, Scalar, Symbol, Traits};
use confute_sets::{Approximation, Former, Kind, Precision, Set};

const MAX_DEPTH: u32 = 400;
const MAX_PARTS: u32 = 50_000;
/// How many instances of one `mu` a type may hold. One with parameters can hold infinitely many.
const MAX_INSTANCES: usize = 12;

struct Translation<'a> {
    recursive: Vec<(Ty<'a>, Approximation)>,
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

impl<'a> Machine<'a> {
    pub(crate) fn approximation(&mut self, ty: Ty<'a>) -> Approximation {
        self.translate(ty, &mut Translation::new())
    }

    /// The values that the constraints allow. It is exact if each of them is possible.
    pub(crate) fn approximate_constraints(
        &mut self,
        constraints: &Constraints<'a>,
    ) -> Approximation {
        // The types that a value was made from count data as a member of `type`.
        let outer = std::mem::replace(&mut self.state.context.strict, false);
        let approximation = self.of_constraints(constraints, Self::approximation);
        self.state.context.strict = outer;
        approximation
    }

    fn of_constraints(
        &mut self,
        constraints: &Constraints<'a>,
        mut approximation: impl FnMut(&mut Self, Ty<'a>) -> Approximation,
    ) -> Approximation {
        let mut parts: Vec<Approximation> = constraints
            .known
            .iter()
            .map(|fact| approximation(self, fact.ty))
            .collect();
        for excluded in constraints.excluded.iter() {
            let inner = approximation(self, excluded);
            parts.push(self.sets().approximate(Former::Complement(inner)));
        }
        self.sets().approximate(Former::Intersection(&parts))
    }

    /// A set that holds the value.
    pub(crate) fn set_around(&mut self, value: Value<'a>) -> Set {
        self.approximate_value(value, 0, &mut Translation::new())
            .over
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

    fn translate(&mut self, ty: Ty<'a>, state: &mut Translation<'a>) -> Approximation {
        if let Some(approximation) = ty.approximation.get() {
            return approximation;
        }
        if state.depth > MAX_DEPTH || state.fuel == 0 {
            return Approximation::UNKNOWN;
        }
        self.charge(4);
        state.depth += 1;
        state.fuel -= 1;
        let mark = self.path_mark();
        let approximation =
            stacker::maybe_grow(if state.depth > 24 { 1 << 18 } else { 0 }, 1 << 21, || {
                self.translate_form(ty, state)
            });
        state.depth -= 1;
        // A part of a `mu` gets its precision only when the whole is done.
        let is_final = state.undefined == 0 && (state.depth == 0 || state.recursive.is_empty());
        let approximation = if is_final && approximation.is_exact() {
            Approximation::exactly(approximation.over)
        } else {
            approximation
        };
        if is_final && self.may_cache(mark) {
            ty.approximation.set(Some(approximation));
        }
        approximation
    }

    fn of_family(&mut self, family: Family<'a>, state: &mut Translation<'a>) -> Approximation {
        match family {
            Family::Fixed(ty) => self.translate(ty, state),
            Family::Dependent(_) => Approximation::DEPENDENT,
        }
    }

    fn translate_form(&mut self, ty: Ty<'a>, state: &mut Translation<'a>) -> Approximation {
        match ty.form {
            Form::Base(Base::Top) => Approximation::exactly(Set::TOP),
            Form::Base(Base::Type { lenient: true }) if !self.state.context.strict => {
                self.depend_on_path();
                Approximation {
                    under: self.of_kinds(Kinds::TYPE),
                    over: self.of_kinds(ty.kinds()),
                    precision: Precision::Loose,
                }
            }
            Form::Base(Base::Type { lenient }) => {
                if lenient {
                    self.depend_on_path();
                }
                Approximation::exactly(self.of_kinds(Kinds::TYPE))
            }
            Form::Base(_) | Form::Kind(_) => Approximation::exactly(self.of_kinds(ty.kinds())),
            Form::Computed(set) => Approximation::exactly(set),
            // What is known of a made-up value need not hold of a twin, which is wrapped differently.
            Form::Singleton(_) if ty.has(Traits::TWINS) && ty.profile.holds_vars => {
                Approximation::at_most(self.of_kinds(ty.kinds()), Precision::Loose)
            }
            Form::Singleton(only) => self.approximate_value(only, 0, state),
            Form::Exactly(only) => Approximation::at_most(
                self.approximate_value(only, 0, state).over,
                Precision::Loose,
            ),
            Form::List(item) => {
                let item = self.translate(item, state);
                self.sets().approximate(Former::List(item))
            }
            Form::Array(item) => {
                let item = self.translate(item, state);
                self.sets().approximate(Former::Array(item))
            }
            Form::Cons(a, b) => {
                let cons = Former::Cons(self.translate(a, state), self.translate(b, state));
                self.sets().approximate(cons)
            }
            Form::Union(a, b) => {
                let arms = [self.translate(a, state), self.translate(b, state)];
                self.sets().approximate(Former::Union(&arms))
            }
            Form::Intersection(a, b) => {
                let sides = [self.translate(a, state), self.translate(b, state)];
                self.sets().approximate(Former::Intersection(&sides))
            }
            Form::Complement(inner) => {
                let inner = self.translate(inner, state);
                self.sets().approximate(Former::Complement(inner))
            }
            Form::Field(key, bound) => {
                match self.constant(Value::Term(confute_solver::Sort::String, key)) {
                    Some(Scalar::String(key)) => {
                        let bound = self.translate(bound, state);
                        self.sets().approximate(Former::Field(&key, bound))
                    }
                    _ => Approximation::at_most(self.of_kinds(Kinds::DICT), Precision::Loose),
                }
            }
            Form::Pair(a, b) => {
                let pair = Former::Pair(self.translate(a, state), self.of_family(b, state));
                self.sets().approximate(pair)
            }
            Form::Arrow(domain, codomain, determinism) => {
                let arrow = Former::Arrow {
                    domain: self.translate(domain, state),
                    codomain: self.of_family(codomain, state),
                    is_deterministic: determinism != Determinism::Free,
                };
                self.sets().approximate(arrow)
            }
            Form::Record(kind, fields) => self.of_record(kind, fields, state),
            Form::Sig(members, captures) => {
                let mut fields = Vec::new();
                for (label, expr) in members {
                    let is_independent = !confute_core::reads_locals(self.program, *expr);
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
                            return Approximation::at_most(
                                self.of_kinds(Kinds::MODULE),
                                Precision::HoldsCode,
                            );
                        }
                    }
                }
                self.of_record(RecordKind::Module, &fields, state)
            }
            Form::Variant(cases) => {
                let cases = self.of_labelled(cases, state);
                self.sets().approximate(Former::Variant(&cases))
            }
            // An equivalent type may have a predicate.
            Form::Refine(base, _) | Form::Equivalent(base) => {
                let base = self.translate(base, state);
                self.sets().approximate(Former::Refinement(base))
            }
            Form::Mu(mu) => self.of_recursive(ty, mu.site, state),
            Form::AnyInstance(_) => Approximation::DEPENDENT,
            Form::Variable(..) => {
                Approximation::at_most(self.of_kinds(ty.kinds()), Precision::Loose)
            }
        }
    }

    fn of_labelled(
        &mut self,
        parts: &[(Symbol, Ty<'a>)],
        state: &mut Translation<'a>,
    ) -> Vec<(u32, Approximation)> {
        parts
            .iter()
            .map(|(label, ty)| (label.0, self.translate(ty, state)))
            .collect()
    }

    fn of_record(
        &mut self,
        kind: RecordKind,
        fields: &[(Symbol, Ty<'a>)],
        state: &mut Translation<'a>,
    ) -> Approximation {
        let fields = &self.of_labelled(fields, state);
        self.sets().approximate(Former::Record {
            is_module: kind == RecordKind::Module,
            fields,
        })
    }

    fn of_recursive(
        &mut self,
        ty: Ty<'a>,
        site: confute_core::ExprId,
        state: &mut Translation<'a>,
    ) -> Approximation {
        let mut instances = 0;
        for (earlier, approximation) in &state.recursive {
            if self.alike_types(earlier, ty) {
                return *approximation;
            }
            instances += usize::from(matches!(earlier.form, Form::Mu(mu) if mu.site == site));
        }
        let body = (instances < MAX_INSTANCES)
            .then(|| self.peek(move |m| m.unfold(ty)))
            .flatten();
        let Some(Value::Type(body)) = body else {
            // Unfolding it may fail, so no test of it may be skipped.
            return Approximation::at_most(
                Set::TOP,
                if instances < MAX_INSTANCES {
                    Precision::HoldsCode
                } else {
                    Precision::Loose
                },
            );
        };
        let declared = self.sets().declare_approximation();
        state.recursive.push((ty, declared));
        state.undefined += 1;
        let body = self.translate(body, state);
        state.undefined -= 1;
        self.sets().define_approximation(declared, body)
    }

    /// Of the type that has just this value.
    fn approximate_value(
        &mut self,
        value: Value<'a>,
        depth: u32,
        state: &mut Translation<'a>,
    ) -> Approximation {
        let value = self.resolve(value);
        self.charge(1);
        let mut of = |parts: &[Value<'a>]| {
            parts
                .iter()
                .map(|part| self.approximate_value(*part, depth + 1, state))
                .collect::<Vec<_>>()
        };
        match value {
            _ if depth > 12 => Approximation::UNKNOWN,
            Value::Nil => Approximation::exactly(self.sets().nil()),
            Value::Pair(parts) => {
                let parts = of(&[parts.0, parts.1]);
                self.sets().approximate(Former::Pair(parts[0], parts[1]))
            }
            Value::Cons(parts) => {
                let parts = of(&[parts.0, parts.1]);
                self.sets().approximate(Former::Cons(parts[0], parts[1]))
            }
            Value::Variant(tag, payload) => {
                let cases = [(tag.0, of(&[*payload])[0])];
                self.sets().approximate(Former::Variant(&cases))
            }
            Value::Lazy(var) => {
                // What is known of a value may mention that value, so this must stay within the
                // limits of `state`.
                let constraints = self.constraints(var);
                Approximation::at_most(
                    self.of_constraints(&constraints, |m, ty| m.translate(ty, state))
                        .over,
                    Precision::Loose,
                )
            }
            Value::Type(_) => Approximation::UNKNOWN,
            _ => match self.constant(value) {
                Some(Scalar::Int(n)) => Approximation::exactly(self.sets().int(n)),
                Some(Scalar::Bool(truth)) => Approximation::exactly(self.sets().boolean(truth)),
                Some(Scalar::String(text)) => Approximation::exactly(self.sets().string(&text)),
                Some(Scalar::Unit) => Approximation::exactly(self.of_kinds(Kinds::UNIT)),
                _ => {
                    Approximation::at_most(self.of_kinds(Kinds::of_value(value)), Precision::Loose)
                }
            },
        }
    }
}
