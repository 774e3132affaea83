//! Small-scope agreement.

use crate::assert_none;
use confute_soundness::{Coverage, Engine, Flaw, Rules, SmallScope, Verdict, types_up_to};
use confute_syntax::Dialect;

#[test]
fn nothing_false_is_proved_of_a_former_around_an_atom() {
    let scope = SmallScope::new(Engine::default(), Dialect::Confute);
    let mut coverage = Coverage::default();
    for rank in 0..types_up_to(2) {
        assert_none(rank, &scope.listed(rank, &mut coverage));
    }
    assert!(
        coverage.settings > coverage.types && coverage.failed > coverage.settings,
        "{coverage}"
    );
}

#[test]
fn nothing_false_is_proved_of_nested_types() {
    for (dialect, count) in [
        (Dialect::Confute, 120),
        (Dialect::Bluejay, 60),
        (Dialect::Caprice, 60),
    ] {
        let scope = SmallScope::new(Engine::default(), dialect);
        let mut coverage = Coverage::default();
        for seed in 0..count {
            assert_none(seed, &scope.sampled(seed, &mut coverage));
        }
        assert!(
            coverage.settings > coverage.types && coverage.failed > coverage.settings,
            "{coverage}"
        );
    }
}

#[test]
fn an_engine_that_proves_everything_or_panics_is_found() {
    let engines = [
        (
            Engine(|_, _, _| vec![Verdict::Proved(Rules::default())]),
            Flaw::FalseProof,
        ),
        (Engine(|_, _, _| panic!("on purpose")), Flaw::Panic),
    ];
    for (engine, flaw) in engines {
        let findings =
            SmallScope::new(engine, Dialect::Confute).listed(0, &mut Coverage::default());
        assert!(!findings.is_empty() && findings.iter().all(|finding| finding.flaw == flaw));
    }
}
