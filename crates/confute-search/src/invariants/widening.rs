//! Widening: guessing a type from the values that reach a place.

use super::hints::{Hints, guesses_for};
use confute_core::{Base, RecordKind, Symbol, Traits};
use confute_kernel::{
    Array, End, Fact, Family, Form, Head, Items, Kinds, Machine, Provenance, Step, SymbolicVar, Ty,
    Value,
};

/// Below this many constructors, only kinds and guessed types are kept.
const MAX_DEPTH: u32 = 4;
/// How many items of one list are looked at.
const MAX_ITEMS: usize = 64;

#[derive(Clone, Default)]
pub(super) struct AbstractValue<'a> {
    seen: Seen<'a>,
    /// Types that all the values were in.
    claims: Vec<Ty<'a>>,
    /// Some values were not taken apart, as a claim describes them.
    rests_on_claims: bool,
    /// The kinds of which any value may come.
    whole: Kinds,
    list: Option<Box<AbstractValue<'a>>>,
    array: Option<Box<AbstractValue<'a>>>,
    pair: Option<Box<[AbstractValue<'a>; 2]>>,
    record: Option<(RecordKind, Vec<(Symbol, AbstractValue<'a>)>)>,
    variants: Vec<(Symbol, AbstractValue<'a>)>,
}

#[derive(Clone, Copy, Default)]
enum Seen<'a> {
    #[default]
    Nothing,
    Only(Value<'a>),
    Many,
}

impl<'a> AbstractValue<'a> {
    pub fn only(value: Value<'a>) -> Self {
        AbstractValue {
            seen: Seen::Only(value),
            ..AbstractValue::default()
        }
    }

    fn parts(&self) -> impl Iterator<Item = &AbstractValue<'a>> {
        let boxed = self
            .list
            .iter()
            .chain(&self.array)
            .map(|shape| &**shape)
            .chain(self.pair.iter().flat_map(|it| &**it));
        boxed.chain(
            self.record
                .iter()
                .flat_map(|record| &record.1)
                .chain(&self.variants)
                .map(|part| &part.1),
        )
    }

    /// Whether it allows types of which nothing is known, at its top and in its parts.
    pub fn unknown_types(&self) -> (bool, bool) {
        let in_parts = self
            .parts()
            .any(|part| part.unknown_types() != (false, false));
        (
            self.whole.contains(Kinds::TYPE) && self.whole != Kinds::all(),
            in_parts,
        )
    }

    /// Whether some data was too deep to be taken apart.
    pub fn is_cut_short(&self) -> bool {
        let is_cut = !self.rests_on_claims
            && self
                .whole
                .intersects(Kinds::PAIR | Kinds::VARIANT | Kinds::RECORD);
        is_cut || self.parts().any(AbstractValue::is_cut_short)
    }
}

pub(super) fn widen<'a>(
    m: &mut Machine<'a>,
    shape: &mut AbstractValue<'a>,
    value: Value<'a>,
    hints: Hints<'a>,
    depth: u32,
) {
    m.charge(4);
    let first = match shape.seen {
        Seen::Only(only) if m.alike(value, only) => return,
        Seen::Only(only) => {
            *shape = AbstractValue::default();
            widen_many(m, shape, only, hints, depth, true);
            false
        }
        Seen::Nothing => {
            let seen = m.resolve(value);
            if (seen.is_function() || seen.as_type().is_some()) && hints.allow(m.contents([seen])) {
                return shape.seen = Seen::Only(seen);
            }
            true
        }
        Seen::Many => false,
    };
    widen_many(m, shape, value, hints, depth, first);
}

pub(super) fn widen_many<'a>(
    m: &mut Machine<'a>,
    shape: &mut AbstractValue<'a>,
    value: Value<'a>,
    hints: Hints<'a>,
    depth: u32,
    is_first: bool,
) {
    shape.seen = Seen::Many;
    if is_first {
        let is_structure = |ty: Ty| {
            matches!(
                ty.form,
                Form::List(_)
                    | Form::Array(_)
                    | Form::Record(..)
                    | Form::Variant(_)
                    | Form::Pair(_, Family::Fixed(_))
            )
        };
        shape.claims = guesses_for(m, value, hints, |ty| {
            depth >= MAX_DEPTH || !is_structure(ty)
        });
    }
    shape.claims.retain(|claim| m.is_member(value, claim));
    let describes = |claim: &Ty| {
        matches!(
            claim.unrefined().form,
            Form::Mu(_) | Form::AnyInstance(_) | Form::Variable(..) | Form::Sig(..)
        )
    };
    let has_description = shape.claims.iter().any(describes);
    // A recursive type that happens to hold a list or a pair may say much less than its parts
    // do.
    let kinds = m.kinds_of(value);
    let is_plain = Kinds::SCALARS.contains(kinds)
        || [Kinds::LIST, Kinds::PAIR, Kinds::RECORD].contains(&kinds);
    let is_described =
        has_description && (!is_plain || shape.rests_on_claims || depth >= MAX_DEPTH);
    shape.rests_on_claims = is_described || shape.rests_on_claims && has_description;
    if !is_described {
        take_apart(m, shape, value, hints, depth);
    }
}

fn take_apart<'a>(
    m: &mut Machine<'a>,
    shape: &mut AbstractValue<'a>,
    value: Value<'a>,
    hints: Hints<'a>,
    depth: u32,
) {
    let (seen, kinds, inner) = (m.resolve(value), m.kinds_of(value), depth + 1);
    match seen {
        _ if depth >= MAX_DEPTH || shape.whole.contains(kinds) => shape.whole |= kinds,
        Value::Lazy(var) => take_apart_unseen(m, shape, var, hints, depth),
        Value::Nil | Value::Cons(_) => {
            let ((items, rest), item_shape) = (m.spine(seen), shape.list.get_or_insert_default());
            items
                .iter()
                .take(MAX_ITEMS)
                .for_each(|item| widen(m, item_shape, *item, hints, inner));
            if let Value::Lazy(rest) = rest {
                take_apart_unseen(m, shape, rest, hints, depth);
            }
        }
        Value::Array(array) => {
            widen_items(m, shape.array.get_or_insert_default(), array, hints, inner)
        }
        Value::Pair(parts) => {
            let [first, second] = &mut **shape.pair.get_or_insert_default();
            widen(m, first, parts.0, hints, inner);
            widen(m, second, parts.1, hints, inner);
        }
        Value::Variant(tag, payload) => {
            let index = shape
                .variants
                .iter()
                .position(|case| case.0 == tag)
                .unwrap_or(shape.variants.len());
            shape.variants.resize(
                shape.variants.len().max(index + 1),
                (tag, AbstractValue::default()),
            );
            widen(m, &mut shape.variants[index].1, *payload, hints, inner);
        }
        Value::Record(record) if shape.record.as_ref().is_none_or(|own| own.0 == record.kind) => {
            let blank = || {
                (
                    record.kind,
                    record
                        .fields
                        .iter()
                        .map(|field| (field.0, AbstractValue::default()))
                        .collect(),
                )
            };
            shape
                .record
                .get_or_insert_with(blank)
                .1
                .retain_mut(|(label, part)| {
                    record
                        .get(*label)
                        .map(|field| widen(m, part, field, hints, inner))
                        .is_some()
                });
        }
        _ => shape.whole |= kinds,
    }
}

fn take_apart_unseen<'a>(
    m: &mut Machine<'a>,
    shape: &mut AbstractValue<'a>,
    var: &'a SymbolicVar<'a>,
    hints: Hints<'a>,
    depth: u32,
) {
    if !is_folded(m, Value::Lazy(var))
        && let Some(item) = m.item_type(var)
    {
        let item_shape = shape.list.get_or_insert_default();
        return for_each_case(
            m,
            move |m| m.generate(item, Provenance::COMPUTED),
            |m, item| widen(m, item_shape, item, hints, depth + 1),
        );
    }
    for_each_case(
        m,
        move |m| m.force(Value::Lazy(var)),
        |m, seen| match seen {
            Value::Lazy(_) => shape.whole |= m.kinds_of(seen),
            // Its tail would be taken apart without end.
            Value::Cons(parts) if is_folded(m, parts.1) => shape.whole |= Kinds::LIST,
            _ => take_apart(m, shape, seen, hints, depth),
        },
    );
}

/// Whether it is lazy, and has a recursive type that has not been unfolded.
fn is_folded<'a>(m: &mut Machine<'a>, value: Value<'a>) -> bool {
    let is_recursive =
        |fact: Fact| fact.ty.has(Traits::MU) && !matches!(fact.ty.form, Form::List(_));
    matches!(m.resolve(value), Value::Lazy(var) if m.constraints(var).pending.iter().any(is_recursive))
}

fn widen_items<'a>(
    m: &mut Machine<'a>,
    shape: &mut AbstractValue<'a>,
    array: &'a Array<'a>,
    hints: Hints<'a>,
    depth: u32,
) {
    if let Items::Listed(items) = array.items {
        return items
            .iter()
            .take(MAX_ITEMS)
            .for_each(|item| widen(m, shape, *item, hints, depth));
    }
    for_each_case(
        m,
        move |m| m.any_item(array),
        |m, item| widen(m, shape, item, hints, depth),
    );
}

fn for_each_case<'a>(
    m: &mut Machine<'a>,
    body: impl Fn(&mut Machine<'a>) -> Step<'a> + Copy + 'a,
    mut visit: impl FnMut(&mut Machine<'a>, Value<'a>),
) {
    m.explore(
        m.share(4),
        move |m| m.assuming(body),
        |m, end| {
            if let End::Returned(value) = end {
                visit(m, value);
            }
            true
        },
    );
}

pub(super) fn concretise<'a>(m: &mut Machine<'a>, shape: &AbstractValue<'a>) -> Ty<'a> {
    match shape.seen {
        Seen::Nothing => return m.base(Base::Bottom),
        Seen::Only(only) => return m.new_type(Form::Exactly(only)),
        Seen::Many if shape.rests_on_claims || shape.whole == Kinds::all() => {
            return m.intersection_of(&shape.claims);
        }
        Seen::Many => {}
    }
    let mut arms: Vec<Ty<'a>> = Head::of_kinds(shape.whole)
        .map(|head| m.head_type(head))
        .collect();
    let nameless = shape.whole & (Kinds::VARIANT | Kinds::TOKEN);
    let mut forms = Vec::new();
    if !nameless.is_empty() {
        forms.push(Form::Kind(nameless));
    }
    if let Some(item) = &shape.list {
        forms.push(Form::List(concretise(m, item)));
    }
    if let Some(item) = &shape.array {
        forms.push(Form::Array(concretise(m, item)));
    }
    if let Some([first, second]) = shape.pair.as_deref() {
        forms.push(Form::Pair(
            concretise(m, first),
            Family::Fixed(concretise(m, second)),
        ));
    }
    if let Some((kind, fields)) = &shape.record {
        forms.push(Form::Record(*kind, concretise_labelled(m, fields)));
    }
    if !shape.variants.is_empty() {
        forms.push(Form::Variant(concretise_labelled(m, &shape.variants)));
    }
    let is_implied = forms.is_empty()
        && shape
            .claims
            .iter()
            .any(|claim| shape.whole.contains(claim.kinds()));
    arms.extend(
        forms
            .into_iter()
            .map(|form| m.new_type(form))
            .filter(|ty| !shape.whole.contains(ty.kinds()) || matches!(ty.form, Form::Kind(_))),
    );
    let structure = (!is_implied).then(|| m.union_of(&arms));
    m.intersection_of(
        &structure
            .into_iter()
            .chain(shape.claims.iter().copied())
            .collect::<Vec<_>>(),
    )
}

fn concretise_labelled<'a>(
    m: &mut Machine<'a>,
    parts: &[(Symbol, AbstractValue<'a>)],
) -> &'a [(Symbol, Ty<'a>)] {
    let types: Vec<Ty<'a>> = parts.iter().map(|part| concretise(m, &part.1)).collect();
    m.labelled(parts, &types)
}
