//! Large, deep, hard and ill-formed sets.

use confute_sets::{Kind, Sample, Set, Sets, TooHard};

use crate::examples::multiples;

#[test]
fn deep_sets_do_not_overflow_the_stack() {
    let sets = &mut Sets::new();
    let (one, int) = (sets.int(1.into()), sets.kind(Kind::Int));
    let [ones, ints] = [one, int].map(|leaf| (0..30_000).fold(leaf, |set, _| sets.variant(0, set)));
    assert_eq!(
        (sets.is_subtype(ones, ints), sets.is_subtype(ints, ones)),
        (Ok(true), Ok(false))
    );
    assert_eq!(sets.sample(ones), Err(TooHard));
}

#[test]
fn a_search_nine_million_deep_is_refused() {
    let sets = &mut Sets::new();
    let (a, b, zero) = (
        multiples(sets, 3001),
        multiples(sets, 3011),
        sets.variant(0, Set::TOP),
    );
    let shared = sets.intersection(a, b);
    sets.set_work_limit(u64::MAX);
    assert_eq!(sets.is_subtype(shared, zero), Err(TooHard));
}

#[test]
fn a_long_list_is_not_deep() {
    let sets = &mut Sets::new();
    let (unit, nil) = (sets.kind(Kind::Unit), sets.nil());
    let long = (0..100_000).fold(nil, |tail, _| sets.cons(unit, tail));
    let units = sets.list(unit);
    assert_eq!(sets.is_subtype(long, units), Ok(true));
    assert_eq!(
        sets.sample(long),
        Ok(Some(Sample::List(vec![Sample::Unit; 100_000])))
    );
}

#[test]
fn a_long_chain_may_wait_for_a_definition() {
    let sets = &mut Sets::new();
    let declared = sets.declare();
    let chain = (0..50_001).fold(declared, |set, _| sets.complement(set));
    assert_eq!(sets.is_empty(chain), Err(TooHard));
    sets.define(declared, Set::TOP);
    assert_eq!(sets.is_empty(chain), Ok(true));
}

#[test]
fn recursion_under_no_constructor_is_not_decided() {
    let sets = &mut Sets::new();
    let (liar, itself) = (sets.declare(), sets.declare());
    let body = sets.complement(liar);
    sets.define(liar, body);
    sets.define(itself, itself);
    assert_eq!(
        [sets.is_empty(liar), sets.is_empty(itself)],
        [Err(TooHard); 2]
    );
    assert_eq!(sets.try_clauses(liar), Err(TooHard));
}

#[test]
fn a_sample_of_exponential_size_is_refused() {
    let sets = &mut Sets::new();
    let huge = (0..60).fold(sets.kind(Kind::Unit), |set, _| sets.pair(set, set));
    sets.set_work_limit(10_000);
    assert_eq!(
        (sets.is_empty(huge), sets.sample(huge)),
        (Ok(false), Err(TooHard))
    );
}

#[test]
fn a_question_stops_at_the_limit_and_may_be_asked_again() {
    let sets = &mut Sets::new();
    let (a, b, both) = (
        multiples(sets, 31),
        multiples(sets, 37),
        multiples(sets, 31 * 37),
    );
    let shared = sets.intersection(a, b);
    let before = sets.work();
    sets.set_work_limit(1000);
    assert_eq!(sets.is_equivalent(shared, both), Err(TooHard));
    assert!(sets.work() - before < 1100);
    sets.set_work_limit(Sets::DEFAULT_WORK_LIMIT);
    assert_eq!(sets.is_equivalent(shared, both), Ok(true));
}

#[test]
fn an_exploding_diagram_is_built_at_once_and_refused_later() {
    // With all the left atoms older than the right ones, the diagram doubles with each union.
    let sets = &mut Sets::new();
    let atoms: Vec<Set> = (0..80)
        .map(|label| sets.record(false, &[(label, Set::TOP)]))
        .collect();
    let all = (0..40).fold(Set::TOP, |all, i| {
        let either = sets.union(atoms[i], atoms[i + 40]);
        sets.intersection(all, either)
    });
    assert!(sets.work() < 100_000);
    sets.set_work_limit(100_000);
    assert_eq!(sets.is_empty(all), Err(TooHard));
}

#[test]
fn wide_unions_and_overloads_take_little_work() {
    let sets = &mut Sets::new();
    let (int, one) = (sets.kind(Kind::Int), sets.int(1.into()));
    let [small, large] = [one, int].map(|payload| {
        (0..1000).fold(Set::BOTTOM, |all, tag| {
            let case = sets.variant(tag, payload);
            sets.union(all, case)
        })
    });
    assert_eq!(
        (sets.is_subtype(small, large), sets.is_subtype(large, small)),
        (Ok(true), Ok(false))
    );
    let shared = sets.intersection(small, large);
    assert_eq!(sets.is_equivalent(shared, small), Ok(true));

    let identity = (0..500).fold(Set::TOP, |all, n| {
        let n = sets.int(n.into());
        let arrow = sets.arrow(n, n);
        sets.intersection(all, arrow)
    });
    let domain = sets.domain(identity).unwrap().unwrap();
    assert_eq!(sets.apply(identity, domain), Ok(Some(domain)));
    let joined = sets.arrow(domain, domain);
    assert_eq!(sets.is_subtype(identity, joined), Ok(true));
}
