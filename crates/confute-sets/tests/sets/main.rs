//! One test binary, so that the tests share their model of types and link once.

mod examples;
mod limits;
mod model;
mod naive;
mod properties;
mod random;
mod subtyping;
mod tower;

#[test]
fn the_numeric_tower_is_decided_with_little_work() {
    let mut sets = confute_sets::Sets::new();
    let tower = tower::Tower::new(&mut sets);
    for (left, right, result, holds) in tower::SUMS {
        assert_eq!(
            tower.by_subtyping(&mut sets, left, right, result),
            holds,
            "{left} + {right} : {result}"
        );
        assert_eq!(
            tower.by_application(&mut sets, left, right, result),
            holds,
            "{left} + {right} : {result}"
        );
    }
    assert!(sets.work() < 50_000, "{}", sets.work());
}
