//! Particular facts, each beside one that must not hold.

use confute_sets::{Atom, Call, Clause, Kind, Sample, Set, Sets, TooHard};

fn recursive(sets: &mut Sets, body: impl FnOnce(&mut Sets, Set) -> Set) -> Set {
    let set = sets.declare();
    let body = body(sets, set);
    sets.define(set, body);
    set
}

/// The naturals that are multiples of `step`, with tag 0 for zero and tag 1 for a successor.
pub fn multiples(sets: &mut Sets, step: usize) -> Set {
    recursive(sets, |sets, this| {
        let unit = sets.kind(Kind::Unit);
        let zero = sets.variant(0, unit);
        let next = (0..step).fold(this, |set, _| sets.variant(1, set));
        sets.union(zero, next)
    })
}

#[test]
fn data_is_finite_but_recursion_through_an_arrow_is_not() {
    let sets = &mut Sets::new();
    let [int, unit] = [Kind::Int, Kind::Unit].map(|kind| sets.kind(kind));
    let endless = recursive(sets, |sets, this| sets.pair(int, this));
    let stream = recursive(sets, |sets, this| {
        let rest = sets.arrow(unit, this);
        sets.pair(int, rest)
    });
    assert_eq!(
        (sets.is_empty(endless), sets.is_empty(stream)),
        (Ok(true), Ok(false))
    );
}

#[test]
fn naturals_are_even_or_odd() {
    let sets = &mut Sets::new();
    let (naturals, even) = (multiples(sets, 1), multiples(sets, 2));
    let odd = sets.variant(1, even);
    let both = sets.union(even, odd);
    assert_eq!(sets.is_equivalent(naturals, both), Ok(true));
    let rest = sets.difference(naturals, even);
    assert_eq!(
        sets.sample(rest),
        Ok(Some(Sample::Variant(
            1,
            Sample::Variant(0, Sample::Unit.into()).into()
        )))
    );
}

#[test]
fn what_rested_on_a_false_assumption_is_forgotten() {
    // Searching `outer` finds `inner` empty while `outer` is assumed so, and only then finds the
    // function.
    let sets = &mut Sets::new();
    let outer = sets.declare();
    let inner = sets.pair(outer, outer);
    let (wrapped, function) = (sets.variant(0, inner), sets.kind(Kind::Function));
    let body = sets.union(wrapped, function);
    sets.define(outer, body);
    assert_eq!(
        (sets.is_empty(outer), sets.is_empty(inner)),
        (Ok(false), Ok(false))
    );
}

#[test]
fn no_witness_rests_on_an_assumption() {
    // While `outer` is assumed empty, the hole seems to miss the box, whose first member would be
    // in the hole.
    let sets = &mut Sets::new();
    let [unit, function, ty] = [Kind::Unit, Kind::Function, Kind::Type].map(|kind| sets.kind(kind));
    let outer = recursive(sets, |sets, this| {
        let wider = sets.union(this, ty);
        let (whole, hole) = (sets.pair(wider, unit), sets.pair(this, unit));
        let pairs = sets.difference(whole, hole);
        sets.union(pairs, function)
    });
    assert_eq!(
        sets.sample(outer),
        Ok(Some(Sample::Pair(Sample::Type.into(), Sample::Unit.into())))
    );
}

#[test]
fn overloads_join_but_do_not_split() {
    let sets = &mut Sets::new();
    let [int, boolean] = [Kind::Int, Kind::Bool].map(|kind| sets.kind(kind));
    let either = sets.union(int, boolean);
    let [on_int, on_bool, joined] = [int, boolean, either].map(|set| sets.arrow(set, set));
    let overloaded = sets.intersection(on_int, on_bool);
    assert_eq!(
        (
            sets.is_subtype(overloaded, joined),
            sets.is_subtype(joined, overloaded)
        ),
        (Ok(true), Ok(false))
    );
}

#[test]
fn a_function_may_fail_outside_its_domain() {
    let sets = &mut Sets::new();
    let [int, function] = [Kind::Int, Kind::Function].map(|kind| sets.kind(kind));
    assert_eq!(sets.arrow(Set::BOTTOM, Set::TOP), function);
    let total = sets.arrow(int, Set::TOP);
    let partial = sets.difference(function, total);
    let failing = Call {
        argument: Sample::Int(0.into()),
        result: None,
    };
    assert_eq!(
        sets.sample(partial),
        Ok(Some(Sample::Function(vec![failing])))
    );
}

#[test]
fn a_result_tells_about_the_argument() {
    let sets = &mut Sets::new();
    let [unit, string, boolean] =
        [Kind::Unit, Kind::String, Kind::Bool].map(|kind| sets.kind(kind));
    let (yes, no, path) = (
        sets.boolean(true),
        sets.boolean(false),
        sets.union(unit, string),
    );
    let arrows = [(sets.complement(path), no), (unit, yes), (string, boolean)]
        .map(|(from, to)| sets.arrow(from, to));
    let test = arrows
        .into_iter()
        .fold(Set::TOP, |all, arrow| sets.intersection(all, arrow));
    assert_eq!(sets.invert(test, yes), Ok(Some(path)));
    assert_eq!(sets.invert(test, no), Ok(Some(sets.complement(unit))));
    assert_eq!(sets.apply(test, boolean), Ok(Some(no)));
}

#[test]
fn operators_refuse_operands_of_the_wrong_kind() {
    let sets = &mut Sets::new();
    let int = sets.kind(Kind::Int);
    let (pair, arrow) = (sets.pair(int, int), sets.arrow(int, int));
    let mixed = sets.union(pair, arrow);
    let refused = [
        sets.first(mixed),
        sets.second(mixed),
        sets.domain(mixed),
        sets.invert(mixed, int),
    ];
    assert_eq!(refused, [Ok(None); 4]);
    assert_eq!(
        [sets.apply(mixed, int), sets.apply(arrow, pair)],
        [Ok(None); 2]
    );
    assert_eq!(
        [sets.first(pair), sets.domain(arrow), sets.apply(arrow, int)],
        [Ok(Some(int)); 3]
    );
}

#[test]
fn literals_in_many_words_keep_their_identity() {
    let sets = &mut Sets::new();
    let ints: Vec<Set> = (0..1000).map(|n| sets.int(n.into())).collect();
    let thirds = ints
        .iter()
        .step_by(3)
        .fold(Set::BOTTOM, |all, &set| sets.union(all, set));
    for (n, &set) in ints.iter().enumerate() {
        assert_eq!(sets.is_subtype(set, thirds), Ok(n % 3 == 0));
    }
    let int = sets.kind(Kind::Int);
    let rest = sets.difference(int, thirds);
    let negative = (0..1000).step_by(3).map(|n| Atom::Int(n.into())).collect();
    assert_eq!(
        sets.clauses(rest),
        [Clause {
            kind: Kind::Int,
            positive: vec![],
            negative
        }]
    );
    assert_eq!(sets.sample(rest), Ok(Some(Sample::Int(1.into()))));
    assert_eq!(sets.union(rest, thirds), int);
}

#[test]
fn a_set_with_only_infinite_functions_is_not_called_empty() {
    let sets = &mut Sets::new();
    let int = sets.kind(Kind::Int);
    let silent = sets.arrow(int, Set::BOTTOM);
    let answering = recursive(sets, |sets, this| {
        let arrow = sets.arrow(int, this);
        sets.difference(arrow, silent)
    });
    assert_eq!(sets.is_empty(answering), Err(TooHard));
}

#[test]
fn recursive_function_types_are_compared() {
    let sets = &mut Sets::new();
    let (int, one) = (sets.kind(Kind::Int), sets.int(1.into()));
    let [ints, ones] =
        [int, one].map(|domain| recursive(sets, |sets, this| sets.arrow(domain, this)));
    assert_eq!(
        (sets.is_subtype(ints, ones), sets.is_subtype(ones, ints)),
        (Ok(true), Ok(false))
    );
    let [a, b] = [(); 2].map(|()| recursive(sets, |sets, this| sets.arrow(this, int)));
    assert_eq!(sets.is_equivalent(a, b), Ok(true));
}
