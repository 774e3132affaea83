//! Random linear queries. The built-in tiers must decide each one, and as Z3 does.

use crate::formula::{Outcome, Session};
use crate::random::{Generator, Theory};
use crate::{seeds, z3};
use std::io::Write;
use std::process::{Command, Stdio};

const PREAMBLE: &str = "
(declare-const x0 Int) (declare-const x1 Int) (declare-const x2 Int) (declare-const x3 Int) (declare-const x4 Int)
(declare-const f0 Bool) (declare-const f1 Bool)
(define-fun quot ((a Int) (b Int)) Int
  (ite (= b 0) 0 (ite (= (< a 0) (< b 0)) (div (abs a) (abs b)) (- (div (abs a) (abs b))))))
(define-fun rest ((a Int) (b Int)) Int (- a (* b (quot a b))))
";

fn ask_z3(queries: &[String]) -> Vec<Outcome> {
    let check = "(set-option :rlimit 300000) (check-sat) (set-option :rlimit 0)";
    let script: String = queries
        .iter()
        .map(|query| format!("(push) (assert (and true {query})) {check} (pop)\n"))
        .collect();
    let mut child = Command::new(z3())
        .arg("-in")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("Z3 starts");
    let mut input = child.stdin.take().unwrap();
    std::thread::spawn(move || input.write_all(format!("{PREAMBLE}{script}").as_bytes()));
    let output = String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap();
    let read = |line| match line {
        "sat" => Outcome::Model,
        "unsat" => Outcome::NoModel,
        "unknown" => Outcome::Undecided,
        _ => panic!("Z3 said {line}"),
    };
    output.lines().map(read).collect()
}

fn compare(queries: Vec<String>) {
    let expected = ask_z3(&queries);
    assert_eq!(expected.len(), queries.len());
    let mut undecided = Vec::new();
    for (query, &expected) in queries.iter().zip(&expected) {
        for found in [
            Session::new(None).decide(query),
            Session::new(None).decide_at_once(query),
        ] {
            match (found, expected) {
                (_, Outcome::Undecided) => {}
                (Outcome::Undecided, _) => undecided.push(format!("{expected:?}: {query}")),
                _ => assert_eq!(found, expected, "{query}"),
            }
        }
    }
    undecided.sort_by_key(String::len);
    assert!(
        undecided.is_empty(),
        "{} undecided:\n{}",
        undecided.len(),
        undecided.join("\n")
    );
    for outcome in [Outcome::Model, Outcome::NoModel] {
        assert!(
            expected.iter().filter(|other| **other == outcome).count() > queries.len() / 8,
            "too few {outcome:?}"
        );
    }
}

#[test]
fn small_constants() {
    compare(
        seeds(3000)
            .map(|seed| Generator::new(seed, Theory::Linear).formulas(7).join(" "))
            .collect(),
    );
}

#[test]
fn huge_constants() {
    compare(
        seeds(1500)
            .map(|seed| {
                Generator::new(seed, Theory::HugeLinear)
                    .formulas(6)
                    .join(" ")
            })
            .collect(),
    );
}

#[test]
fn thin_systems_with_huge_coefficients() {
    compare(
        seeds(300)
            .map(|seed| Generator::new(seed, Theory::HugeLinear).lattice_system())
            .collect(),
    );
}

#[test]
fn unbounded_systems_that_turn_on_integrality() {
    compare(
        seeds(1500)
            .map(|seed| Generator::new(seed, Theory::Linear).lattice_system())
            .collect(),
    );
}
