//! Times typical workloads, and checks that a unit of work stays near 60 ns.

#[allow(dead_code)]
#[path = "../tests/solver/formula.rs"]
mod formula;
#[allow(dead_code)]
#[path = "../tests/solver/random.rs"]
mod random;

use confute_solver::{Path, Solver, Term};
use formula::{Session, parse};
use random::{Generator, Theory};
use std::time::{Duration, Instant};

/// Assumes each formula of each query in turn, and asks about its negation too, as the engine does
/// at a branch.
fn measure(name: &str, queries: impl Iterator<Item = String>) {
    let (mut time, mut work, mut calls, mut undecided) = (Duration::ZERO, 0, 0_u32, 0);
    for query in queries {
        let mut session = Session::new(None);
        let conditions: Vec<Term> = parse(&query)
            .iter()
            .map(|formula| session.build(formula))
            .collect();
        let solver: &mut Solver = &mut session.solver;
        solver.set_effort(200_000);
        let (start, before, mut path) = (Instant::now(), solver.work(), Path::ROOT);
        for condition in conditions {
            let sides = [condition, solver.not(condition)].map(|side| solver.assume(path, side));
            undecided += sides
                .iter()
                .flatten()
                .filter(|side| !solver.has_model(**side))
                .count();
            path = sides[0].or(sides[1]).unwrap_or(path);
            calls += 2;
        }
        time += start.elapsed();
        work += solver.work() - before;
    }
    let per_unit = time.as_nanos() / u128::from(work);
    println!(
        "{name:<14} {calls:>7} calls {:>9.2?} a call {per_unit:>4} ns a unit {undecided:>4} undecided",
        time / calls
    );
}

fn repeat(query: &str) -> impl Iterator<Item = String> {
    std::iter::repeat_n(query.to_owned(), 10_000)
}

fn main() {
    measure(
        "bounds",
        repeat("(<= 0 n) (distinct n 0) (distinct n 1) (< n 100) (<= 0 (- n 2)) f"),
    );
    measure(
        "order",
        repeat("(< a b) (< b c) (<= c d) (< a d) (< 0 (+ a b))"),
    );
    measure(
        "midpoint",
        repeat("(<= 0 lo) (< lo hi) (<= hi n) (< (quot (+ lo hi) 2) n)"),
    );
    for theory in [
        Theory::Linear,
        Theory::HugeLinear,
        Theory::Nonlinear,
        Theory::Bits,
        Theory::Strings,
    ] {
        measure(
            &format!("{theory:?}"),
            (0..2000).map(|seed| Generator::new(seed, theory).formulas(5).join(" ")),
        );
    }
}
