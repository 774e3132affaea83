//! The solver through its public interface. Formulas are written as in SMT-LIB; see `formula.rs`.

mod against_brute_force;
mod against_z3;
mod external;
mod facts;
mod formula;
mod paths;
mod random;
mod scale;

use std::path::PathBuf;

fn z3() -> PathBuf {
    let named = std::env::var_os("CONFUTE_TEST_Z3").map(PathBuf::from);
    named
        .or_else(confute_solver::find_external)
        .expect("these tests need Z3: set CONFUTE_TEST_Z3 to it, or put it on PATH")
}

/// The seeds of a random test. `CONFUTE_TEST_SCALE=10` runs ten times as many.
fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count
        * std::env::var("CONFUTE_TEST_SCALE")
            .ok()
            .and_then(|scale| scale.parse().ok())
            .unwrap_or(1)
}
