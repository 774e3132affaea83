//! Imports, holes, and checks after an edit.

use crate::assert_none;
use confute_soundness::{Checks, Generator, replay_edits};
use confute_syntax::Dialect;

#[test]
fn verdicts_agree_with_runs_after_each_edit() {
    let mut checks = Checks::default();
    for (dialect, count) in [
        (Dialect::Confute, 200),
        (Dialect::Bluejay, 25),
        (Dialect::Caprice, 25),
    ] {
        let generator = Generator::new(dialect);
        for seed in 0..count {
            assert_none(seed, &replay_edits(&generator.history(seed), &mut checks));
        }
    }
    assert!(
        checks.proved_with_imports >= 50 && checks.proved_with_holes >= 25,
        "{checks}"
    );
}
