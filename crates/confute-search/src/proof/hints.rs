//! The types that inference tries. They are guesses, and each is used only once it is proved.

use crate::data::{Family, Form, Kinds, Predicate, Profile, Ty, Value};
use crate::machine::{Machine, Step};
use confute_core::Features;
use confute_core::Traits;
use confute_core::{Base, Determinism, Expr, StatementId, TypeExpr};
use confute_solver::Term;

const MAX_HINTS: usize = 48;

#[derive(Clone, Copy)]
pub(super) struct Hints<'a> {
    types: &'a [Ty<'a>],
    /// Variables after this one belong to one path of the inference, so no guess may mention them.
    newest: u32,
    /// Guesses have to make sense on every path.
    pub is_general: bool,
    /// The code may notice that a field is hidden.
    sees_fields: bool,
}

impl Hints<'_> {
    pub fn allow(self, guess: Profile) -> bool {
        guess.newest <= self.newest && !(self.is_general && guess.holds_vars)
    }
}

impl<'a> Machine<'a> {
    /// From `roots`, the types of `values`, the claims under proof and the program's own types.
    /// Integers are compared with `outer`.
    pub(super) fn hints(
        &mut self,
        values: &[Value<'a>],
        outer: &[Term],
        mut roots: Vec<Ty<'a>>,
    ) -> Hints<'a> {
        let whole = self.contents(values.iter().copied());
        for probing in self.state.context.probing.iter().take(8) {
            let codomain = self.peek(move |m| {
                m.instantiate(probing.codomain, probing.argument, |_, ty| {
                    Step::of_type(ty)
                })
            });
            roots.extend(codomain.and_then(Value::as_type));
            roots.extend(probing.arrow.domain());
        }
        let mut lazy = Vec::new();
        self.visit_parts(values.iter().copied(), |value| match value {
            Value::Type(ty) => roots.push(ty),
            Value::Generated(var) => roots.push(var.ty),
            Value::Wrapped(wrapped) => roots.extend(wrapped.arrows),
            Value::Lazy(_) => lazy.push(value),
            _ => {}
        });
        for value in lazy {
            roots.extend(self.known_facts(value).iter().map(|fact| fact.ty));
        }
        self.evaluate_recursive_types();
        let mut named: Vec<_> = self
            .globals
            .iter()
            .filter_map(|(id, value)| Some((*id, value.as_type()?)))
            .collect();
        named.sort_unstable_by_key(|(id, _)| std::cmp::Reverse(*id));
        roots.extend(named.iter().take(MAX_HINTS).map(|(_, ty)| *ty));
        let mut types = self.with_their_parts(roots);
        types.extend(self.comparisons(outer));
        types.extend(self.stock_arrows());
        let sees_fields = whole.traits.contains(Traits::COMPARES)
            || types
                .iter()
                .any(|ty| ty.has(Traits::ARROW) && ty.has(Traits::HIDES))
                && self.program_has(Features::TESTS_TYPES);
        Hints {
            types: self.slice(&types),
            newest: self.next_id(),
            is_general: false,
            sees_fields,
        }
    }

    /// A helper may build data of a recursive type that the target does not mention.
    fn evaluate_recursive_types(&mut self) {
        let program = self.program;
        let is_recursive = |id: &StatementId| {
            matches!(
                program[program[*id].value],
                Expr::Type(TypeExpr::Mu { params: 0, .. })
            )
        };
        for id in (0..self.goal.target.0)
            .rev()
            .take(4 * MAX_HINTS)
            .map(StatementId)
            .filter(is_recursive)
            .take(8)
        {
            self.peek(move |m| m.global(id));
        }
    }

    fn with_their_parts(&mut self, mut pending: Vec<Ty<'a>>) -> Vec<Ty<'a>> {
        let (mut found, mut next) = (Vec::<Ty<'a>>::new(), 0);
        while let Some(&ty) = pending
            .get(next)
            .filter(|_| found.len() < MAX_HINTS && next < 8 * MAX_HINTS)
        {
            next += 1;
            self.charge(1);
            if is_informative(ty) && !found.iter().any(|other| std::ptr::eq(*other, ty)) {
                found.push(ty);
                ty.form.for_each_part(|part| pending.push(part));
                pending.extend(ty.unfolded.get().map(|(body, _)| body));
            }
        }
        found
    }

    fn comparisons(&mut self, outer: &[Term]) -> Vec<Ty<'a>> {
        let [zero, one] = [0, 1].map(|n| self.solver.small(n));
        let lows: Vec<Term> = [zero, one].iter().chain(outer).copied().collect();
        let highs: Vec<Term> = outer
            .iter()
            .flat_map(|term| [*term, self.solver.sub(*term, one)])
            .chain([zero])
            .collect();
        let between = |lows: &[Term], highs: &[Term]| {
            self.new_type(Form::Refine(
                self.base(Base::Int),
                Predicate::Between(self.slice(lows), self.slice(highs)),
            ))
        };
        lows.iter()
            .map(|low| between(&[*low], &[]))
            .chain(highs.iter().map(|high| between(&[], &[*high])))
            .collect()
    }

    /// For continuations, whose types a program seldom writes down.
    fn stock_arrows(&mut self) -> Vec<Ty<'a>> {
        let (int, boolean, zero) = (
            self.base(Base::Int),
            self.base(Base::Bool),
            self.solver.small(0),
        );
        let nat = self.new_type(Form::Refine(
            int,
            Predicate::Between(self.slice(&[zero]), &[]),
        ));
        let arrow =
            |(from, to)| self.new_type(Form::Arrow(from, Family::Fixed(to), Determinism::Free));
        [
            (int, int),
            (nat, nat),
            (int, boolean),
            (boolean, boolean),
            (self.base(Base::Unit), int),
        ]
        .map(arrow)
        .into()
    }

    /// The guesses that `value` may be in, with no two alike.
    pub(super) fn guesses_for(
        &mut self,
        value: Value<'a>,
        hints: Hints<'a>,
        wanted: impl Fn(Ty<'a>) -> bool,
    ) -> Vec<Ty<'a>> {
        let (kinds, in_type) = (self.kinds_of(value), self.state.context.type_depth > 0);
        let mut known: Vec<Ty<'a>> = self.known_facts(value).iter().map(|fact| fact.ty).collect();
        match self.resolve(value) {
            Value::Wrapped(wrapped) => known.extend(wrapped.arrows),
            Value::Generated(var) => known.extend(self.constraints(var).parts.iter()),
            _ => {}
        }
        let families: Vec<Ty<'a>> = known
            .iter()
            .filter_map(|ty| self.any_instance(ty))
            .collect();
        known.extend(families);
        let mut guesses: Vec<Ty<'a>> = Vec::new();
        // A recursive type that happens to hold a scalar says nothing of it.
        let is_apt =
            |ty: &&Ty<'a>| !(Kinds::SCALARS.contains(kinds) && ty.unrefined().has(Traits::MU));
        for &ty in known.iter().chain(hints.types.iter().filter(is_apt)) {
            // Assuming a predicate that does not return would end paths that the program has.
            let is_safe = !ty.has(Traits::PARTIAL_PREDICATE | Traits::ENDLESS)
                && hints.allow(ty.profile)
                && !(hints.is_general && matches!(ty.form, Form::Variable(..)));
            // A probe wraps its argument, and a real call does not.
            let hides = hints.sees_fields
                && ty.has(Traits::ARROW)
                && ty.has(Traits::RECORD | Traits::MODULE);
            let is_costly = in_type
                && matches!(ty.form, Form::Refine(..))
                && !Kinds::SCALARS.contains(ty.kinds());
            if is_safe
                && !hides
                && !is_costly
                && is_informative(ty)
                && ty.kinds().intersects(kinds)
                && wanted(ty)
                && !guesses.iter().any(|other| self.alike_types(other, ty))
            {
                guesses.push(ty);
            }
        }
        guesses
    }
}

fn is_informative(ty: Ty) -> bool {
    !matches!(ty.form, Form::Base(_) | Form::Kind(_) | Form::Exactly(_))
}
