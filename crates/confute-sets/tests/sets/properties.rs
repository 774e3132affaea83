//! Seeded random types against the laws of sets, the naive algorithms, and the membership of
//! values.

use std::cell::Cell;

use confute_sets::{Kind, Set, Sets};

use crate::model::{Type, World, in_clauses};
use crate::naive;
use crate::random::{ARROWS, PAIRS, for_each_seed};

fn difference(a: Type, b: Type) -> Type {
    Type::And(a.into(), Type::Not(b.into()).into())
}

#[test]
fn the_laws_of_sets_hold() {
    type Law = fn(&mut Sets, [Set; 3]) -> (Set, Set);
    /// `law!(a b c: left = right)`, with each side in prefix form.
    macro_rules! law {
        ($a:ident $b:ident $c:ident: $left:tt = $right:tt) => {
            (stringify!($left = $right), |sets, [$a, $b, $c]| {
                let _ = ($b, $c);
                (law!(@ sets $left), law!(@ sets $right))
            })
        };
        (@ $sets:ident ($op:ident $x:tt $y:tt)) => {{
            let (x, y) = (law!(@ $sets $x), law!(@ $sets $y));
            $sets.$op(x, y)
        }};
        (@ $sets:ident ($op:ident $x:tt)) => {{
            let x = law!(@ $sets $x);
            $sets.$op(x)
        }};
        (@ $sets:ident $set:expr) => { $set };
    }
    const TOP: Set = Set::TOP;
    let laws: [(&str, Law); _] = [
        law!(a b c: (union a (union b c)) = (union (union c a) b)),
        law!(a b c: (intersection a (intersection b c)) = (intersection (intersection c a) b)),
        law!(a b c: (intersection a (union b c)) = (union (intersection a b) (intersection a c))),
        law!(a b c: (union a (intersection b c)) = (intersection (union a b) (union a c))),
        law!(a b c: (union a (intersection a b)) = a),
        law!(a b c: (union a (complement a)) = TOP),
        law!(a b c: (complement (complement a)) = a),
        law!(a b c: (complement (union a b)) = (intersection (complement a) (complement b))),
        law!(a b c: (difference a b) = (intersection a (complement b))),
        law!(a b c: (pair (union a b) c) = (union (pair a c) (pair b c))),
        law!(a b c: (difference (pair a c) (pair b c)) = (pair (difference a b) c)),
        law!(a b c: (arrow (union a b) c) = (intersection (arrow a c) (arrow b c))),
        law!(a b c: (arrow a (intersection b c)) = (intersection (arrow a b) (arrow a c))),
        law!(a b c: (list (intersection a b)) = (intersection (list a) (list b))),
        law!(a b c: (array (intersection a b)) = (intersection (array a) (array b))),
    ];
    for_each_seed(|seed, random, world| {
        let operands = [(); 3].map(|()| world.build(&random.ty()));
        for (name, law) in laws {
            let (left, right) = law(&mut world.sets, operands);
            assert_eq!(
                world.sets.is_equivalent(left, right),
                Ok(true),
                "seed {seed}: {name}"
            );
        }
    });
}

#[test]
fn subtyping_agrees_with_the_naive_algorithm() {
    let answers = [Cell::new(0), Cell::new(0)];
    for_each_seed(|seed, random, world| {
        for _ in 0..8 {
            let (a, b) = (random.ty(), random.ty());
            let Some(expected) =
                naive::is_empty(&world.definitions, &difference(a.clone(), b.clone()))
            else {
                continue;
            };
            let (small, large) = (world.build(&a), world.build(&b));
            assert_eq!(
                world.sets.is_subtype(small, large),
                Ok(expected),
                "seed {seed}: {a:?} <: {b:?}"
            );
            answers[usize::from(expected)].update(|count| count + 1);
        }
    });
    assert!(
        answers.iter().all(|count| count.get() > 1000),
        "{answers:?}"
    );
}

#[test]
fn a_sample_is_a_member_and_an_empty_set_has_none() {
    for_each_seed(|seed, random, world| {
        let mut values = random.values();
        for _ in 0..12 {
            let ty = difference(random.ty(), random.ty());
            let set = world.build(&ty);
            let sample = world.sets.sample(set).unwrap();
            assert_eq!(world.sets.is_empty(set), Ok(sample.is_none()));
            match sample {
                Some(sample) => {
                    assert!(
                        world.has(&ty, &sample),
                        "seed {seed}: {sample:?} is not in {ty:?}"
                    );
                    values.push(sample);
                }
                None => assert_eq!(
                    values.iter().find(|value| world.has(&ty, value)),
                    None,
                    "seed {seed}: {ty:?}"
                ),
            }
        }
    });
}

#[test]
fn clauses_have_the_members_of_their_set() {
    for_each_seed(|seed, random, world| {
        let ty = difference(random.ty(), random.ty());
        let set = world.build(&ty);
        assert_eq!(
            Ok(world.sets.clauses(set).is_empty()),
            world.sets.is_empty(set),
            "seed {seed}"
        );
        for value in random.values() {
            assert_eq!(
                in_clauses(&mut world.sets, set, &value),
                world.has(&ty, &value),
                "seed {seed}: {value:?}"
            );
        }
    });
}

#[test]
fn earlier_questions_change_no_answer_even_if_they_gave_up() {
    for_each_seed(|seed, random, world| {
        let types: Vec<Type> = (0..6)
            .map(|_| difference(random.small(), random.small()))
            .collect();
        let answer = |world: &mut World, ty| {
            let set = world.build(ty);
            world.sets.is_empty(set)
        };
        for ty in &types {
            let expected = answer(&mut World::new(world.definitions.clone()), ty).unwrap();
            let found = (0..).find_map(|round| {
                world.sets.set_work_limit(1 << round);
                answer(world, ty).ok()
            });
            assert_eq!(found, Some(expected), "seed {seed}: {ty:?}");
        }
    });
}

#[test]
fn projections_agree_with_the_naive_algorithm() {
    for_each_seed(|seed, random, world| {
        let pairs = world.build(&random.of_shape(PAIRS, 2));
        let sets = &mut world.sets;
        for (side, found) in [sets.first(pairs), sets.second(pairs)]
            .into_iter()
            .enumerate()
        {
            let expected = naive::component(sets, pairs, side);
            assert_eq!(
                sets.is_equivalent(found.unwrap().unwrap(), expected),
                Ok(true),
                "seed {seed}"
            );
        }
    });
}

#[test]
fn function_operators_agree_with_the_naive_algorithm_and_with_subtyping() {
    for_each_seed(|seed, random, world| {
        let functions = world.build(&random.of_shape(ARROWS, 3));
        let [given, wanted] = [(); 2].map(|()| world.build(&random.small()));
        let sets = &mut world.sets;
        let within_arrow = |sets: &mut Sets, from, to| {
            let arrow = sets.arrow(from, to);
            sets.is_subtype(functions, arrow).unwrap()
        };

        let domain = sets.domain(functions).unwrap().unwrap();
        assert!(within_arrow(sets, domain, Set::TOP), "seed {seed}");
        let accepted = within_arrow(sets, given, Set::TOP);
        assert_eq!(sets.is_subtype(given, domain), Ok(accepted), "seed {seed}");
        assert_eq!(
            sets.apply(functions, given).unwrap().is_some(),
            accepted,
            "seed {seed}"
        );

        let given = sets.intersection(given, domain);
        let results = sets.apply(functions, given).unwrap().unwrap();
        let arguments = sets.invert(functions, wanted).unwrap().unwrap();
        assert_eq!(
            sets.is_subtype(results, wanted).unwrap(),
            within_arrow(sets, given, wanted),
            "seed {seed}"
        );

        let (mut naive_results, mut naive_arguments) = (Set::BOTTOM, Set::BOTTOM);
        for (from, to) in naive::regions(sets, functions) {
            let (reached, hit) = (
                sets.intersection(from, given),
                sets.intersection(to, wanted),
            );
            if !sets.is_empty(reached).unwrap() {
                naive_results = sets.union(naive_results, to);
            }
            if !sets.is_empty(hit).unwrap() {
                naive_arguments = sets.union(naive_arguments, from);
            }
        }
        let naive_arguments = sets.intersection(naive_arguments, domain);
        assert_eq!(
            sets.is_equivalent(results, naive_results),
            Ok(true),
            "seed {seed}"
        );
        assert_eq!(
            sets.is_equivalent(arguments, naive_arguments),
            Ok(true),
            "seed {seed}"
        );
    });
}

#[test]
fn the_kinds_partition_all_values() {
    let mut sets = Sets::new();
    let mut rest = Set::TOP;
    for kind in Kind::ALL {
        let set = sets.kind(kind);
        assert_eq!(
            (sets.is_empty(set), sets.is_subtype(set, rest)),
            (Ok(false), Ok(true)),
            "{kind:?}"
        );
        rest = sets.difference(rest, set);
    }
    assert_eq!(rest, Set::BOTTOM);
}
