//! Deep terms, long paths and exploding values. Work is counted, not timed.

use crate::formula::Session;
use confute_solver::{Constant, Path, Solver, Sort, Term};

const STEPS: i64 = 100_000;

/// Follows one side of `STEPS` branches, asking about the other side too, as the engine does.
fn dive(units_per_step: u64, mut condition: impl FnMut(&mut Solver, Term, i64) -> Term) {
    let mut solver = Solver::new(None);
    let (mut path, n) = (Path::ROOT, solver.fresh(Sort::Int));

    for step in 0..STEPS {
        let taken = condition(&mut solver, n, step);
        let other = solver.not(taken);
        assert!(
            solver
                .assume(path, other)
                .is_none_or(|path| solver.has_model(path))
        );
        path = solver.assume(path, taken).unwrap();
        assert!(solver.has_model(path));
        assert!(
            solver.work() < units_per_step * (step as u64 + 1000),
            "{} units at step {step}",
            solver.work()
        );
    }

    assert!(solver.memory() < 400 << 20);
}

#[test]
fn a_rising_bound() {
    dive(100, |solver, n, step| {
        let step = solver.small(step);
        solver.less(step, n)
    });
}

#[test]
fn a_countdown() {
    dive(100, |solver, n, step| {
        let step = solver.small(step);
        let is_done = solver.equal(n, step);
        solver.not(is_done)
    });
}

#[test]
fn a_sorted_list() {
    let mut last = None;
    dive(100, |solver, n, _| {
        let next = solver.fresh(Sort::Int);
        solver.less(last.replace(next).unwrap_or(n), next)
    });
}

#[test]
fn many_values_below_one() {
    dive(100, |solver, n, _| {
        let next = solver.fresh(Sort::Int);
        solver.less(next, n)
    });
}

#[test]
fn a_running_sum() {
    let mut sum = None;
    dive(600, |solver, n, step| {
        let (next, step) = (solver.fresh(Sort::Int), solver.small(step));
        let total = *sum.insert(solver.add(sum.unwrap_or(n), next));
        solver.less(step, total)
    });
}

#[test]
fn deep_terms_of_every_sort() {
    let mut session = Session::new(None);
    let [mut number, mut flag, mut text, three, letter] =
        ["x", "f", "s", "3", "\"a\""].map(|it| session.term(it));
    let solver = &mut session.solver;
    for _ in 0..STEPS {
        let (choice, other) = (solver.fresh(Sort::Bool), solver.fresh(Sort::Int));
        let third = solver.div(number, three);
        number = solver.ite(choice, other, third);
        flag = solver.equal(flag, choice);
        text = solver.concat(text, letter);
    }
    let length = solver.length(text);
    assert_eq!(
        solver.value(Path::ROOT, length),
        Some(Constant::Int(STEPS.into()))
    );
    let is_large = solver.less(three, number);
    let is_longer = solver.less(length, number);
    let path = [is_large, flag, is_longer]
        .into_iter()
        .try_fold(Path::ROOT, |path, it| solver.assume(path, it));
    assert!(path.is_some());
    assert!(solver.work() < 50_000_000, "{} units", solver.work());
}

#[test]
fn repeated_squaring_and_doubling_stay_bounded() {
    for start in ["(+ x y 2)", "3", "(cat s \"ab\")", "\"ab\""] {
        let mut session = Session::new(None);
        let first = session.term(start);
        let solver = &mut session.solver;
        let mut term = first;
        for _ in 0..200 {
            term = if solver.sort(term) == Sort::Int {
                solver.mul(term, term)
            } else {
                solver.concat(term, term)
            };
        }
        assert_eq!(solver.value(Path::ROOT, term), None);
        let same = solver.equal(term, first);
        let differs = solver.not(same);
        assert!(solver.assume(Path::ROOT, differs).is_some());
        assert!(
            solver.memory() < 64 << 20 && solver.work() < 5_000_000,
            "{start}: {solver:?}"
        );
    }
}

#[test]
fn huge_shifts_and_lengths_stay_bounded() {
    for query in [
        "(< 0 (shl 1 99999999999999999999))",
        "(< 99999999999 (len s))",
        "(< 99999999999 n) (< 5 (shl x n))",
    ] {
        let mut session = Session::new(None);
        assert!(session.path(query).is_some(), "{query}");
        assert!(
            session.solver.memory() < 64 << 20 && session.solver.work() < 5_000_000,
            "{query}"
        );
    }
}
