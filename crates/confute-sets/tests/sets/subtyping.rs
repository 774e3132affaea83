//! The laws of subtyping, on random types that shrink when a law fails.

use confute_sets::Kind;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::model::{Type, World};

fn any_type() -> impl Strategy<Value = Type> {
    let leaf = prop_oneof![
        Just(Type::Top),
        Just(Type::Nil),
        Just(Type::Name(0)),
        prop::sample::select(vec![Kind::Int, Kind::Bool, Kind::String]).prop_map(Type::Kind),
        (0..3).prop_map(Type::Int),
        any::<bool>().prop_map(Type::Bool),
    ];
    leaf.prop_recursive(3, 12, 2, |part| {
        let one = || part.clone().prop_map(Box::new);
        let two = |build: fn(Box<Type>, Box<Type>) -> Type| {
            (one(), one()).prop_map(move |(a, b)| build(a, b))
        };
        prop_oneof![
            two(Type::Or),
            two(Type::And),
            one().prop_map(Type::Not),
            two(Type::Pair),
            two(Type::Arrow),
            one().prop_map(Type::List),
            one().prop_map(Type::Array),
            (0..2u32, one()).prop_map(|(tag, payload)| Type::Variant(tag, payload)),
            (0..2u32, one()).prop_map(|(label, field)| Type::Record(false, vec![(label, *field)])),
        ]
    })
}

/// `Name(0)` is the binary trees of integers.
fn world() -> World {
    let tree = || Box::new(Type::Name(0));
    let fork = Type::Pair(tree(), tree());
    World::new(vec![or(&Type::Kind(Kind::Int), &fork)])
}

fn is_subtype(a: &Type, b: &Type) -> bool {
    let mut world = world();
    let (a, b) = (world.build(a), world.build(b));
    world
        .sets
        .is_subtype(a, b)
        .expect("small types are decided")
}

fn is_empty(ty: &Type) -> bool {
    is_subtype(ty, &not(&Type::Top))
}

fn boxed(ty: &Type) -> Box<Type> {
    Box::new(ty.clone())
}

fn or(a: &Type, b: &Type) -> Type {
    Type::Or(boxed(a), boxed(b))
}

fn and(a: &Type, b: &Type) -> Type {
    Type::And(boxed(a), boxed(b))
}

fn not(ty: &Type) -> Type {
    Type::Not(boxed(ty))
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn subtyping_is_a_preorder(a in any_type(), b in any_type(), c in any_type()) {
        prop_assert!(is_subtype(&a, &a));
        // Few random types are related, so the lower two are made to be.
        let lower = and(&a, &b);
        prop_assert!(is_subtype(&lower, &b));
        if is_subtype(&b, &c) {
            prop_assert!(is_subtype(&lower, &c));
        }
    }

    #[test]
    fn unions_are_joins_and_intersections_meets(a in any_type(), b in any_type(), c in any_type()) {
        prop_assert_eq!(is_subtype(&or(&a, &b), &c), is_subtype(&a, &c) && is_subtype(&b, &c));
        prop_assert_eq!(is_subtype(&c, &and(&a, &b)), is_subtype(&c, &a) && is_subtype(&c, &b));
    }

    #[test]
    fn complement_reverses_the_order(a in any_type(), b in any_type()) {
        prop_assert_eq!(is_subtype(&a, &b), is_subtype(&not(&b), &not(&a)));
    }

    #[test]
    fn containers_are_ordered_as_their_items_are(a in any_type(), b in any_type()) {
        for container in [Type::List, Type::Array, |payload| Type::Variant(0, payload)] {
            let (small, large) = (container(boxed(&a)), container(boxed(&b)));
            prop_assert_eq!(is_subtype(&small, &large), is_subtype(&a, &b));
        }
    }

    #[test]
    fn pairs_are_ordered_by_their_parts([a, b, c, d] in prop::array::uniform4(any_type())) {
        let (small, large) = (Type::Pair(boxed(&a), boxed(&b)), Type::Pair(boxed(&c), boxed(&d)));
        let by_parts = is_empty(&a) || is_empty(&b) || is_subtype(&a, &c) && is_subtype(&b, &d);
        prop_assert_eq!(is_subtype(&small, &large), by_parts);
    }

    #[test]
    fn arrows_are_contravariant_then_covariant([a, b, c, d] in prop::array::uniform4(any_type())) {
        let (small, large) = (Type::Arrow(boxed(&a), boxed(&b)), Type::Arrow(boxed(&c), boxed(&d)));
        let by_parts = is_empty(&c) || is_subtype(&c, &a) && is_subtype(&b, &d);
        prop_assert_eq!(is_subtype(&small, &large), by_parts);
    }

    #[test]
    fn a_failed_inclusion_has_a_witness(a in any_type(), b in any_type()) {
        let mut world = world();
        let difference = world.build(&and(&a, &not(&b)));
        match world.sets.sample(difference).expect("small types are decided") {
            Some(value) => prop_assert!(world.has(&a, &value) && !world.has(&b, &value)),
            None => prop_assert!(is_subtype(&a, &b)),
        }
    }
}
