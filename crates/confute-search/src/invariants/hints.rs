//! The types that inference tries. They are guesses, and each is used only once it is proved.

use confute_core::{Base, Determinism, Expr, Features, StatementId, Traits, TypeExpr};
use confute_kernel::{Family, Form, Kinds, Machine, Predicate, Profile, Step, Ty, Value};
use confute_solver::{Solver, Sort, Term};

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

/// From `roots`, the types of `values`, the claims under proof and the program's own types.
/// Integers are compared with `outer`.
pub(super) fn hints<'a>(
    m: &mut Machine<'a>,
    values: &[Value<'a>],
    outer: &[Term],
    mut roots: Vec<Ty<'a>>,
) -> Hints<'a> {
    let whole = m.contents(values.iter().copied());
    for probing in m.state.context.probing.iter().take(8) {
        let codomain = m.peek(move |m| {
            m.instantiate(probing.codomain, probing.argument, |_, ty| {
                Step::of_type(ty)
            })
        });
        roots.extend(codomain.and_then(Value::as_type));
        roots.extend(probing.arrow.domain());
    }
    let mut lazy = Vec::new();
    // What is not seen gives no hint, which loses no more than a guess.
    let _ = m.visit_parts(values.iter().copied(), |value| match value {
        Value::Type(ty) => roots.push(ty),
        Value::Generated(var) => roots.push(var.ty),
        Value::Wrapped(wrapped) => roots.extend(wrapped.arrows),
        Value::Lazy(_) => lazy.push(value),
        _ => {}
    });
    for value in lazy {
        roots.extend(m.known_facts(value).iter().map(|fact| fact.ty));
    }
    evaluate_recursive_types(m);
    let mut named: Vec<_> = m
        .known_globals()
        .iter()
        .filter_map(|(id, value)| Some((*id, value.as_type()?)))
        .collect();
    named.sort_unstable_by_key(|(id, _)| std::cmp::Reverse(*id));
    roots.extend(named.iter().take(MAX_HINTS).map(|(_, ty)| *ty));
    let mut types = with_their_parts(m, roots);
    types.extend(comparisons(m, outer));
    types.extend(stock_arrows(m));
    let sees_fields = whole.traits.contains(Traits::COMPARES)
        || types
            .iter()
            .any(|ty| ty.has(Traits::ARROW) && ty.has(Traits::HIDES))
            && m.program_has(Features::TESTS_TYPES);
    Hints {
        types: m.slice(&types),
        newest: m.next_id(),
        is_general: false,
        sees_fields,
    }
}

/// A helper may build data of a recursive type that the target does not mention.
fn evaluate_recursive_types<'a>(m: &mut Machine<'a>) {
    let program = m.program();
    let is_recursive = |id: &StatementId| {
        matches!(
            program[program[*id].value],
            Expr::Type(TypeExpr::Mu { params: 0, .. })
        )
    };
    for id in (0..m.goal().target.0)
        .rev()
        .take(4 * MAX_HINTS)
        .map(StatementId)
        .filter(is_recursive)
        .take(8)
    {
        m.peek(move |m| m.global(id));
    }
}

fn with_their_parts<'a>(m: &mut Machine<'a>, mut pending: Vec<Ty<'a>>) -> Vec<Ty<'a>> {
    let (mut found, mut next) = (Vec::<Ty<'a>>::new(), 0);
    while let Some(&ty) = pending
        .get(next)
        .filter(|_| found.len() < MAX_HINTS && next < 8 * MAX_HINTS)
    {
        next += 1;
        m.charge(1);
        if is_informative(ty) && !found.iter().any(|other| std::ptr::eq(*other, ty)) {
            found.push(ty);
            ty.form.for_each_part(|part| pending.push(part));
            pending.extend(ty.known_unfolding());
        }
    }
    found
}

fn comparisons<'a>(m: &mut Machine<'a>, outer: &[Term]) -> Vec<Ty<'a>> {
    let [zero, one] = [0, 1].map(|n| m.term(Value::Int(n)));
    let lows: Vec<Term> = [zero, one].iter().chain(outer).copied().collect();
    let highs: Vec<Term> = outer
        .iter()
        .flat_map(|term| {
            let below = m.binary(Solver::sub, Value::Term(Sort::Int, *term), Value::Int(1));
            [*term, m.term(below)]
        })
        .chain([zero])
        .collect();
    let between = |lows: &[Term], highs: &[Term]| {
        m.new_type(Form::Refine(
            m.base(Base::Int),
            Predicate::Between(m.slice(lows), m.slice(highs)),
        ))
    };
    lows.iter()
        .map(|low| between(&[*low], &[]))
        .chain(highs.iter().map(|high| between(&[], &[*high])))
        .collect()
}

/// For continuations, whose types a program seldom writes down.
fn stock_arrows<'a>(m: &mut Machine<'a>) -> Vec<Ty<'a>> {
    let (int, boolean, zero) = (m.base(Base::Int), m.base(Base::Bool), m.term(Value::Int(0)));
    let nat = m.new_type(Form::Refine(int, Predicate::Between(m.slice(&[zero]), &[])));
    let arrow = |(from, to)| m.new_type(Form::Arrow(from, Family::Fixed(to), Determinism::Free));
    [
        (int, int),
        (nat, nat),
        (int, boolean),
        (boolean, boolean),
        (m.base(Base::Unit), int),
    ]
    .map(arrow)
    .into()
}

/// The guesses that `value` may be in, with no two alike.
pub(super) fn guesses_for<'a>(
    m: &mut Machine<'a>,
    value: Value<'a>,
    hints: Hints<'a>,
    wanted: impl Fn(Ty<'a>) -> bool,
) -> Vec<Ty<'a>> {
    let (kinds, in_type) = (m.kinds_of(value), m.state.context.type_depth > 0);
    let mut known: Vec<Ty<'a>> = m.known_facts(value).iter().map(|fact| fact.ty).collect();
    match m.resolve(value) {
        Value::Wrapped(wrapped) => known.extend(wrapped.arrows),
        Value::Generated(var) => known.extend(m.constraints(var).parts.iter()),
        _ => {}
    }
    let families: Vec<Ty<'a>> = known.iter().filter_map(|ty| m.any_instance(ty)).collect();
    known.extend(families);
    let mut guesses: Vec<Ty<'a>> = Vec::new();
    // A recursive type that happens to hold a scalar says nothing of it.
    let is_apt = |ty: &&Ty<'a>| !(Kinds::SCALARS.contains(kinds) && ty.unrefined().has(Traits::MU));
    for &ty in known.iter().chain(hints.types.iter().filter(is_apt)) {
        // The kernel refuses a summary with any other.
        let is_safe = !ty.has(Traits::PARTIAL_PREDICATE | Traits::ENDLESS)
            && hints.allow(ty.profile)
            && !(hints.is_general && matches!(ty.form, Form::Variable(..)));
        // A probe wraps its argument, and a real call does not.
        let hides =
            hints.sees_fields && ty.has(Traits::ARROW) && ty.has(Traits::RECORD | Traits::MODULE);
        let is_costly =
            in_type && matches!(ty.form, Form::Refine(..)) && !Kinds::SCALARS.contains(ty.kinds());
        if is_safe
            && !hides
            && !is_costly
            && is_informative(ty)
            && ty.kinds().intersects(kinds)
            && wanted(ty)
            && !guesses.iter().any(|other| m.alike_types(other, ty))
        {
            guesses.push(ty);
        }
    }
    guesses
}

fn is_informative(ty: Ty) -> bool {
    !matches!(ty.form, Form::Base(_) | Form::Kind(_) | Form::Exactly(_))
}
