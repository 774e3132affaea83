//! Times building the numeric tower and typing sums in it, from nothing each round.
//!
//! `cargo run --release -p confute-sets --example tower`

#[path = "../tests/sets/tower.rs"]
mod tower;

use std::time::Instant;

use confute_sets::Sets;

use tower::{SUMS, Tower};

const ROUNDS: usize = 101;

fn main() {
    let mut work = 0;
    let mut times = [(); ROUNDS].map(|()| {
        let start = Instant::now();
        let mut sets = Sets::new();
        let tower = Tower::new(&mut sets);
        for (left, right, result, holds) in SUMS {
            assert_eq!(tower.by_subtyping(&mut sets, left, right, result), holds);
            assert_eq!(tower.by_application(&mut sets, left, right, result), holds);
        }
        work = sets.work();
        start.elapsed()
    });
    times.sort();
    let median = times[ROUNDS / 2];
    println!(
        "median {median:.2?}, {work} units of work, {} ns each",
        median.as_nanos() / u128::from(work)
    );
}
