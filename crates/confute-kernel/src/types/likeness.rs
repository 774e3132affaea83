//! Whether two values or types are built in the same way, so that either can stand for the other.

use crate::data::{Array, Dict, Family, Form, Identity, Items, Mu, Predicate, Source, Ty, Value};
use crate::machine::Machine;
use confute_core::{ExprId, Features, RecordKind, Symbol, Traits, same_code};
use confute_solver::Term;
use smallvec::SmallVec;

const FUEL: u32 = 300;

/// The outcome of a comparison.
pub struct Likeness {
    /// They are alike wherever the equations hold.
    pub matches: bool,
    equations: SmallVec<[Term; 4]>,
    /// Their data differs for certain.
    pub apart: bool,
    /// They hold code, so that they may behave alike without matching.
    pub holds_code: bool,
    /// Functions, modules and types must be the very same.
    by_identity: bool,
    /// How many functions, modules and types were matched with others that are not the very same.
    swaps: u32,
    fuel: u32,
}

impl Likeness {
    /// A boolean that implies that they are alike.
    pub fn condition<'a>(&self, machine: &mut Machine<'a>) -> Option<Value<'a>> {
        self.matches.then(|| {
            let all = self.equations.iter().fold(Term::TRUE, |all, equation| {
                machine.solver.and(all, *equation)
            });
            machine.value_of(all)
        })
    }

    pub fn is_certain(&self, machine: &mut Machine) -> bool {
        self.matches
            && self
                .equations
                .iter()
                .all(|equation| machine.entails(*equation))
    }

    fn new(by_identity: bool) -> Likeness {
        Likeness {
            matches: false,
            equations: SmallVec::new(),
            apart: false,
            holds_code: false,
            by_identity,
            swaps: 0,
            fuel: FUEL,
        }
    }

    fn spend(&mut self) -> bool {
        self.fuel = self.fuel.saturating_sub(1);
        self.fuel > 0
    }
}

impl<'a> Machine<'a> {
    pub(crate) fn likeness(
        &mut self,
        pairs: &[(Value<'a>, Value<'a>)],
        by_identity: bool,
    ) -> Likeness {
        let mut likeness = Likeness::new(by_identity);
        likeness.matches = pairs.iter().all(|(a, b)| self.liken(&mut likeness, *a, *b));
        self.charge(1 + u64::from(FUEL - likeness.fuel) / 4);
        likeness
    }

    pub fn alike(&mut self, a: Value<'a>, b: Value<'a>) -> bool {
        a.is(b) || self.likeness(&[(a, b)], false).is_certain(self)
    }

    pub fn alike_types(&mut self, a: Ty<'a>, b: Ty<'a>) -> bool {
        std::ptr::eq(a, b)
            || std::mem::discriminant(&a.form) == std::mem::discriminant(&b.form)
                && self
                    .likeness(&[(Value::Type(a), Value::Type(b))], false)
                    .is_certain(self)
    }

    fn liken(&mut self, state: &mut Likeness, a: Value<'a>, b: Value<'a>) -> bool {
        use Value::*;
        if a.is(b) {
            return true;
        }
        let (a, b) = (self.resolve(a), self.resolve(b));
        if a.is(b) || !state.spend() {
            return a.is(b);
        }
        if a.is_function() || matches!(a, Type(_)) {
            state.holds_code = true;
        }
        state.swaps += u32::from(match a {
            Record(record) => record.kind == RecordKind::Module,
            Type(ty) => !matches!(ty.form, Form::Base(_)),
            _ => matches!(a, Closure(_) | Member(..) | MuFunction(_)),
        });
        match (a, b) {
            _ if a.sort().is_some() && a.sort() == b.sort() => {
                let (a, b) = (self.term(a), self.term(b));
                self.liken_terms(state, a, b)
            }
            (Cons(a), Cons(b)) | (Pair(a), Pair(b)) => {
                self.liken(state, a.0, b.0) && self.liken(state, a.1, b.1)
            }
            (Variant(s, a), Variant(t, b)) if s == t => self.liken(state, *a, *b),
            (Record(a), Record(b)) => {
                let is_same_module = !state.by_identity
                    || a.identity != Identity::Unknown && a.identity == b.identity;
                a.kind == b.kind
                    && (a.kind == RecordKind::Record || is_same_module)
                    && a.rest.map(|rest| rest.id) == b.rest.map(|rest| rest.id)
                    && a.fields.len() == b.fields.len()
                    && a.fields.iter().all(|field| {
                        b.get(field.0)
                            .is_some_and(|other| self.liken(state, field.1, other))
                    })
            }
            (Dict(a), Dict(b)) => self.liken_dicts(state, a, b),
            (Array(a), Array(b)) => self.liken_arrays(state, a, b),
            (Lazy(a), Lazy(b)) => match (a.source, b.source) {
                (Source::View(x, _), Source::View(y, _)) => {
                    self.liken(state, x, y) && self.liken_types(state, a.ty, b.ty)
                }
                _ => false,
            },
            (Wrapped(a), Wrapped(b)) => {
                let matches = self.liken(state, a.inner, b.inner);
                // No code gets hold of the types in a wrapper.
                let outer = (
                    std::mem::replace(&mut state.by_identity, false),
                    state.swaps,
                );
                let matches = matches && self.liken_all_types(state, a.arrows, b.arrows);
                (state.by_identity, state.swaps) = outer;
                matches
            }
            (Type(a), Type(b)) if !state.by_identity || matches!(a.form, Form::Base(_)) => {
                self.liken_types(state, a, b)
            }
            _ if state.by_identity && state.holds_code => false,
            (Closure(a), Closure(b)) => {
                a.lambda.params.len() == b.lambda.params.len()
                    && self.same_code(a.lambda.body, b.lambda.body)
                    && self.liken_held(
                        state,
                        &[a.lambda.body],
                        [a.captures, a.given],
                        [b.captures, b.given],
                    )
            }
            (Member(a, i), Member(b, j)) => {
                a.site == b.site
                    && i == j
                    && self.liken_held(state, &[a.site], [a.captures, &[]], [b.captures, &[]])
            }
            (MuFunction(a), MuFunction(b)) => self.liken_mus(state, a, b),
            (Lazy(_) | Float(_) | SomeFloat(_), _) | (_, Lazy(_)) => false,
            _ => {
                state.apart = !state.holds_code;
                false
            }
        }
    }

    fn liken_terms(&mut self, state: &mut Likeness, a: Term, b: Term) -> bool {
        match self.solver.equal(a, b) {
            Term::FALSE => {
                state.apart = !state.holds_code;
                return false;
            }
            Term::TRUE => {}
            equation => state.equations.push(equation),
        }
        true
    }

    fn same_code(&mut self, a: ExprId, b: ExprId) -> bool {
        a == b || same_code(self.program, a, b)
    }

    fn liken_all(&mut self, state: &mut Likeness, a: &[Value<'a>], b: &[Value<'a>]) -> bool {
        a.len() == b.len() && a.iter().zip(b).all(|(a, b)| self.liken(state, *a, *b))
    }

    /// Compares what two copies of `code` hold.
    fn liken_held(
        &mut self,
        state: &mut Likeness,
        code: &[ExprId],
        a: [&[Value<'a>]; 2],
        b: [&[Value<'a>]; 2],
    ) -> bool {
        let (swaps, analysis) = (state.swaps, self.goal.analysis);
        let matches = self.liken_all(state, a[0], b[0]) && self.liken_all(state, a[1], b[1]);
        if !matches || state.swaps == swaps || !self.program_has(Features::COMPARES) {
            return matches;
        }
        let held = self.contents(
            a.into_iter()
                .flatten()
                .filter(|value| value.as_type().is_none())
                .copied(),
        );
        !code
            .iter()
            .fold(held.traits, |all, code| all | analysis.traits(*code))
            .contains(Traits::COMPARES)
    }

    fn liken_all_types(&mut self, state: &mut Likeness, a: &[Ty<'a>], b: &[Ty<'a>]) -> bool {
        a.len() == b.len() && a.iter().zip(b).all(|(a, b)| self.liken_types(state, a, b))
    }

    fn liken_mus(&mut self, state: &mut Likeness, a: &Mu<'a>, b: &Mu<'a>) -> bool {
        a.params == b.params
            && self.same_code(a.body, b.body)
            && self.liken_held(
                state,
                &[a.body],
                [a.captures, a.given],
                [b.captures, b.given],
            )
    }

    /// Two histories may lead to equal dictionaries, so a difference between them shows nothing.
    fn liken_dicts(&mut self, state: &mut Likeness, a: &'a Dict<'a>, b: &'a Dict<'a>) -> bool {
        state.holds_code = true;
        match (*a, *b) {
            (Dict::Empty, Dict::Empty) => true,
            (Dict::Generated(a), Dict::Generated(b)) => a.id == b.id,
            (Dict::Changed(a, j, x), Dict::Changed(b, k, y)) => {
                self.liken_terms(state, j, k)
                    && self.liken_all(state, x.as_slice(), y.as_slice())
                    && self.liken(state, Value::Dict(a), Value::Dict(b))
            }
            _ => false,
        }
    }

    fn liken_arrays(&mut self, state: &mut Likeness, a: &'a Array<'a>, b: &'a Array<'a>) -> bool {
        state.holds_code = true;
        match (a.items, b.items) {
            (Items::Listed(x), Items::Listed(y)) => self.liken_all(state, x, y),
            (Items::Repeated(x), Items::Repeated(y)) => {
                self.liken_all(state, &[x, a.length], &[y, b.length])
            }
            (Items::Changed(a, i, x), Items::Changed(b, j, y)) => {
                self.liken_all(state, &[i, x, Value::Array(a)], &[j, y, Value::Array(b)])
            }
            (Items::Wrapped(a, s, _), Items::Wrapped(b, t, _)) => {
                self.liken(state, Value::Array(a), Value::Array(b)) && self.liken_types(state, s, t)
            }
            _ => false,
        }
    }

    fn liken_types(&mut self, state: &mut Likeness, a: Ty<'a>, b: Ty<'a>) -> bool {
        use Form::*;
        if std::ptr::eq(a, b) || !state.spend() {
            return std::ptr::eq(a, b);
        }
        state.holds_code = true;
        match (a.form, b.form) {
            (Base(a), Base(b)) => a == b,
            (List(a), List(b)) | (Array(a), Array(b)) | (Complement(a), Complement(b)) => {
                self.liken_types(state, a, b)
            }
            (Cons(a, x), Cons(b, y))
            | (Union(a, x), Union(b, y))
            | (Intersection(a, x), Intersection(b, y)) => {
                self.liken_all_types(state, &[x, a], &[y, b])
            }
            (Pair(a, x), Pair(b, y)) => {
                self.liken_types(state, a, b) && self.liken_families(state, x, y)
            }
            (Arrow(a, x, d), Arrow(b, y, e)) => {
                d == e && self.liken_types(state, a, b) && self.liken_families(state, x, y)
            }
            (Record(k, a), Record(l, b)) => k == l && self.liken_labelled(state, a, b),
            (Variant(a), Variant(b)) => self.liken_labelled(state, a, b),
            (Sig(a, x), Sig(b, y)) => {
                a.len() == b.len()
                    && a.iter()
                        .zip(b)
                        .all(|(a, b)| a.0 == b.0 && self.same_code(a.1, b.1))
                    && self.liken_held(
                        state,
                        &Vec::from_iter(a.iter().map(|member| member.1)),
                        [x, &[]],
                        [y, &[]],
                    )
            }
            (Refine(a, p), Refine(b, q)) => {
                self.liken_predicates(state, p, q) && self.liken_types(state, a, b)
            }
            (Mu(a), Mu(b)) | (AnyInstance(a), AnyInstance(b)) => self.liken_mus(state, a, b),
            (Singleton(a), Singleton(b)) => {
                let is_type = matches!(self.resolve(a), Value::Type(_));
                let outer = std::mem::replace(&mut state.by_identity, !is_type);
                let matches = self.liken(state, a, b);
                state.by_identity = outer;
                matches
            }
            (Exactly(a), Exactly(b)) => self.liken(state, a, b),
            (Field(j, a), Field(k, b)) => {
                self.liken_terms(state, j, k) && self.liken_types(state, a, b)
            }
            (Variable(a, _), Variable(b, _)) => a == b,
            (Computed(a), Computed(b)) => a == b,
            _ => false,
        }
    }

    fn liken_labelled(
        &mut self,
        state: &mut Likeness,
        a: &[(Symbol, Ty<'a>)],
        b: &[(Symbol, Ty<'a>)],
    ) -> bool {
        a.len() == b.len()
            && a.iter()
                .zip(b)
                .all(|(a, b)| a.0 == b.0 && self.liken_types(state, a.1, b.1))
    }

    fn liken_families(&mut self, state: &mut Likeness, a: Family<'a>, b: Family<'a>) -> bool {
        match (a, b) {
            (Family::Fixed(a), Family::Fixed(b)) => self.liken_types(state, a, b),
            (Family::Dependent(a), Family::Dependent(b)) => self.liken(state, a, b),
            _ => false,
        }
    }

    fn liken_predicates(
        &mut self,
        state: &mut Likeness,
        a: Predicate<'a>,
        b: Predicate<'a>,
    ) -> bool {
        match (a, b) {
            (Predicate::Code(a), Predicate::Code(b)) => self.liken(state, a, b),
            (Predicate::Between(a, x), Predicate::Between(b, y)) => a == b && x == y,
            (Predicate::KeyOf(a), Predicate::KeyOf(b)) => {
                self.liken(state, Value::Dict(a), Value::Dict(b))
            }
            _ => false,
        }
    }
}
