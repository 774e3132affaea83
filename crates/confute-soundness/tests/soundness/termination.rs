//! Total arrows, predicates that have to return, and the findings `endless` and `deep-stack`.

use crate::assert_none;
use confute_soundness::{Endings, compare_endings};

#[test]
fn what_is_said_of_termination_agrees_with_runs() {
    let mut counts = Endings::default();
    for seed in 0..120 {
        assert_none(seed, &compare_endings(seed, &mut counts));
    }
    assert!(
        counts.ends >= 15 && counts.endless >= 15 && counts.total >= 5 && counts.overflows >= 5,
        "{counts}"
    );
}
