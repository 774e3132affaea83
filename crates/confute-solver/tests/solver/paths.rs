//! Paths, models, effort and shrinking.

use crate::formula::{Outcome, Session};
use crate::random::{Generator, Theory};
use crate::seeds;
use confute_solver::{Constant, Path, Solver, Sort, Term};

const CUBES: &str = "(< 0 x) (< 0 y) (< 0 z) (= (+ (* x x x) (* y y y)) (* z z z))";

#[test]
fn equal_meanings_are_one_term() {
    let mut session = Session::new(None);
    for (a, b) in [
        ("(+ x (+ y 1))", "(- (+ y x 3) 2)"),
        ("(* (+ x 1) (- x 1))", "(- (* x x) 1)"),
        ("(< x y)", "(not (<= (* 2 y) (+ (* 2 x) 1)))"),
        ("(= x y)", "(= (+ y 1) (+ 1 x))"),
        ("(= (ite f 3 5) 3)", "f"),
        ("(len (cat \"é\" s))", "(+ (len s) 1)"),
    ] {
        assert_eq!(session.term(a), session.term(b), "{a} and {b}");
    }
    assert_eq!(session.term("(< x (+ x 1))"), Term::TRUE);
    let folded = session.term("(+ (quot (- 7) 2) (* 10 (rest (- 7) 2)))");
    assert_eq!(session.solver.as_small(folded), Some(-13));
}

#[test]
fn later_variables_have_plain_values() {
    let mut session = Session::new(None);
    let path = session.path("(< 5 x)").unwrap();
    let plain = [
        Constant::Int(0.into()),
        Constant::Bool(false),
        Constant::String("".into()),
    ];
    for (sort, value) in [Sort::Int, Sort::Bool, Sort::String].into_iter().zip(plain) {
        let variable = session.solver.fresh(sort);
        assert_eq!(session.solver.value(path, variable), Some(value));
    }
}

/// Grows a tree of paths in random order. Each answer must be that of a solver which saw only that
/// path.
#[test]
fn paths_do_not_disturb_one_another() {
    for seed in seeds(150) {
        let mut generator = Generator::new(seed, Theory::Linear);
        generator.integers = 2 + seed as usize % 40;
        let mut session = Session::new(None);
        let mut paths = vec![(Path::ROOT, String::new())];
        for _ in 0..60 {
            let back = if generator.random.u8(..8) == 0 {
                generator.random.usize(..paths.len())
            } else {
                0
            };
            let (parent, text) = paths[paths.len() - 1 - back].clone();
            let formula = generator.formula(1);
            let (term, text) = (session.term(&formula), format!("{text} {formula}"));
            let path = session.solver.assume(parent, term);
            assert_eq!(
                session.outcome(path, &text),
                Session::new(None).decide_at_once(&text),
                "{text}"
            );
            paths.extend(path.map(|path| (path, text)));
        }
        for (path, text) in paths {
            assert_eq!(session.outcome(Some(path), &text), Outcome::Model);
        }
    }
}

#[test]
fn an_undecided_path_has_no_model_but_still_proves() {
    let mut session = Session::new(None);
    session.solver.set_effort(50_000);
    let path = session.path(CUBES).unwrap();
    let (unrelated, follows, does_not) = (
        session.term("(< 3 w)"),
        session.term("(< 1 (+ x y))"),
        session.term("(< x y)"),
    );
    let longer = session.solver.assume(path, unrelated).unwrap();
    for path in [path, longer] {
        assert!(!session.solver.has_model(path));
        assert_eq!(session.solver.holds(path, follows), None);
        assert!(session.solver.entails(path, follows));
        assert!(!session.solver.entails(path, does_not));
    }
}

#[test]
fn work_is_bounded_by_effort_and_repeats_exactly() {
    for effort in [0, 1_000, 30_000, 300_000] {
        let run = || {
            let mut session = Session::new(None);
            session.solver.set_effort(effort);
            assert_eq!(session.decide_at_once(CUBES), Outcome::Undecided);
            session.solver.work()
        };
        assert!(
            run() < effort + effort / 4 + 1_000,
            "{} units for an effort of {effort}",
            run()
        );
        assert_eq!(run(), run());
    }
}

#[test]
fn minimises_in_order() {
    for (constraints, expected) in [
        ("(< 1000 (+ x y))", "(= x 0) (= y 1001)"),
        (
            "(distinct x 0) (< y (- 5)) (or f1 f2)",
            "(= x 1) (= y (- 6)) (not f1) f2",
        ),
        (
            "(distinct (rest x 2) 0) (distinct (rest x 2) 1)",
            "(= x (- 1))",
        ),
        (
            "(< 1000000000000000000000000000000 x)",
            "(= x 1000000000000000000000000000001)",
        ),
        (
            "(< 0 x) (< 0 y) (< 0 z) (= (+ (* x x) (* y y)) (* z z))",
            "(= x 3) (= y 4) (= z 5)",
        ),
        ("(= (rest x 1000) 777) (< 50000 x)", "(= x 50777)"),
        (
            "(< 1 (len s1)) (distinct s1 s2) (= (len s1) (len s2))",
            "(= s1 \"aa\") (= s2 \"ab\")",
        ),
    ] {
        let mut session = Session::new(None);
        let path = session.path(constraints).unwrap();
        let terms: Vec<Term> = session.variables.values().copied().collect();
        let path = session.solver.minimise(path, &terms);
        assert_eq!(
            session.outcome(Some(path), &format!("{constraints} {expected}")),
            Outcome::Model
        );
    }
}

#[test]
fn minimising_adds_no_constraint() {
    let mut session = Session::new(None);
    let (path, x, is_least) = (
        session.path("(< 500 (+ x y)) (< y 9) (< 0 y)").unwrap(),
        session.term("x"),
        session.term("(= x 493)"),
    );
    let path = session.solver.minimise(path, &[x]);
    assert_eq!(session.solver.holds(path, is_least), Some(true));
    assert!(!session.solver.entails(path, is_least));
}

#[test]
fn a_solver_can_move_between_threads() {
    let mut solver = Solver::new(None);
    assert!(
        std::thread::spawn(move || solver.entails(Path::ROOT, Term::TRUE))
            .join()
            .unwrap()
    );
}
