//! Random queries beyond linear arithmetic, against trying every small assignment.

use crate::formula::{Assignment, Outcome, Session, parse, sort_of};
use crate::random::{Generator, Theory};
use crate::{seeds, z3};
use confute_solver::{Constant, External, Sort};
use std::sync::Arc;

fn has_small_model(query: &str, session: &Session) -> bool {
    let domain = |name: &String| -> Vec<Constant> {
        match sort_of(name) {
            Sort::Bool => [false, true].map(Constant::Bool).into(),
            Sort::Int => (-4..=6).map(|value| Constant::Int(value.into())).collect(),
            Sort::String => ["", "a", "é", "1", "0", "aa", "aé", "éa", "11", "a1"]
                .map(|it| Constant::String(it.into()))
                .into(),
        }
    };
    let formulas = parse(query);
    let domains: Vec<_> = session
        .variables
        .keys()
        .map(|name| (name, domain(name)))
        .collect();
    (0..domains.iter().map(|(_, values)| values.len()).product()).any(|mut index: usize| {
        let mut assignment = Assignment::new();
        for (name, values) in &domains {
            assignment.insert((*name).clone(), values[index % values.len()].clone());
            index /= values.len();
        }
        formulas.iter().all(|formula| formula.holds(&assignment))
    })
}

/// Models are checked as they are found, and proofs against brute force. Gives the share of
/// undecided queries.
fn check(queries: Vec<String>, external: Option<Arc<External>>) -> f64 {
    let (mut undecided, mut proofs) = (0, 0);
    for query in &queries {
        let mut session = Session::new(external.clone());
        session.solver.set_effort(200_000);
        match session.decide_at_once(query) {
            Outcome::NoModel => {
                assert!(!has_small_model(query, &session), "false proof: {query}");
                proofs += 1;
            }
            Outcome::Undecided => {
                println!("undecided: {query}");
                undecided += 1;
            }
            Outcome::Model => {}
        }
    }
    println!(
        "{} queries, {proofs} proofs, {undecided} undecided",
        queries.len()
    );
    assert!(proofs > queries.len() / 10);
    f64::from(undecided) / queries.len() as f64
}

fn queries(count: u64, theory: Theory, bound: Option<u32>) -> Vec<String> {
    let query = |seed| {
        let mut generator = Generator::new(seed, theory);
        let bounds = bound.iter().flat_map(|bound| {
            (0..3).map(move |index| format!("(<= (- {bound}) x{index} {bound})"))
        });
        bounds
            .take(generator.integers)
            .chain(generator.formulas(4))
            .collect::<Vec<_>>()
            .join(" ")
    };
    seeds(count).map(query).collect()
}

#[test]
fn nonlinear() {
    assert!(check(queries(2500, Theory::Nonlinear, None), None) < 0.01);
}

#[test]
fn bits() {
    assert!(check(queries(1500, Theory::Bits, None), None) < 0.02);
}

#[test]
fn small_ranges_are_always_decided() {
    assert_eq!(check(queries(500, Theory::Nonlinear, Some(6)), None), 0.0);
    assert_eq!(check(queries(500, Theory::Bits, Some(6)), None), 0.0);
}

#[test]
fn strings() {
    assert!(check(queries(2500, Theory::Strings, None), None) < 0.05);
}

#[test]
fn with_z3_behind() {
    let external = Arc::new(External::new(&z3()));
    for (theory, bound) in [
        (Theory::Nonlinear, None),
        (Theory::Bits, Some(100_000)),
        (Theory::Strings, None),
    ] {
        assert!(check(queries(300, theory, bound), Some(external.clone())) < 0.02);
    }
    assert_eq!(external.trouble(), None);
}

#[test]
fn builders_keep_the_meaning() {
    for seed in seeds(4000) {
        let theory = [
            Theory::HugeLinear,
            Theory::Nonlinear,
            Theory::Bits,
            Theory::Strings,
        ][seed as usize % 4];
        let mut generator = Generator::new(seed, theory);
        let mut session = Session::new(None);
        let pins = (0..5).map(|index| format!("(= (+ x{index} 9) {})", generator.random.u8(..19)));
        let path = session
            .path(&format!(
                "{} f0 (not f1) (= s0 \"aé\") (= s1 \"1\")",
                pins.collect::<String>()
            ))
            .unwrap();
        let model = session.model(path);
        for text in [generator.integer(4), generator.formula(3)] {
            let term = session.term(&text);
            assert_eq!(
                session.solver.value(path, term),
                Some(parse(&text)[0].evaluate(&model)),
                "{text}"
            );
        }
    }
}
