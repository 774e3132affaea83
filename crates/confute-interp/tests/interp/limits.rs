use crate::support::*;
use confute_interp::{Goal, Limit, Outcome, Replay, RunOptions};
use std::sync::atomic::AtomicBool;

fn limited(text: &str, fuel: u64) -> Outcome {
    case(text).run(
        Goal::All,
        &RunOptions {
            fuel,
            ..RunOptions::default()
        },
    )
}

#[test]
fn recursion_goes_a_million_deep() {
    let mut program =
        case("let rec count (n : int) : int = if n == 0 then 0 else 1 + count (n - 1)");
    assert_eq!(program.shows("count 1000000"), "1000000");
}

#[test]
fn deep_values_are_compared_checked_and_freed() {
    let mut program = case(
        "let rec nest n = if n == 0 then `Z () else `S (nest (n - 1))
         let rec chain n = if n == 0 then fun x -> x else let f = chain (n - 1) in fun x -> f x",
    );
    let claim = "nest 200000 == nest 200000 && nest 200000 is (mu t. `Z of unit | `S of t) && chain 200000 true";
    assert_eq!(program.shows(claim), "true");
    assert!(program.shows("nest 200000").contains("..."));
}

#[test]
fn contracts_on_recursive_data_take_linear_work() {
    let text = "let rec upto (n : int) : list { x : int } = if n == 0 then [] else { x = n } :: upto (n - 1)
        let rec length (type a) (xs : list a) : int = match xs with | [] -> 0 | _ :: rest -> 1 + length a rest end
        let nat = mu t. `Z of unit | `S of t
        let rec nest (n : int) : nat = if n == 0 then `Z () else `S (nest (n - 1))
        let n = let _ = nest 50000 in length { x : int } (upto 100000)";
    assert_eq!(limited(text, 30_000_000), Outcome::Finished(int(100_000)));
}

#[test]
fn endless_work_meets_a_limit() {
    for (text, limit) in [
        ("let rec spin n = spin n\nlet x = spin 0", Limit::Fuel),
        ("let rec grow n = grow (n * n)\nlet x = grow 3", Limit::Size),
        (
            "let rec grow s = grow (s ^ s)\nlet x = grow \"a\"",
            Limit::Size,
        ),
        ("let x = Array.make 100000000000 0", Limit::Memory),
        (
            "let rec twice n = if n == 0 then 0 else let t = twice (n - 1) in (t, t)\nlet x = twice 99 == twice 99",
            Limit::Fuel,
        ),
    ] {
        assert_eq!(limited(text, 5_000_000), Outcome::Limit(limit), "{text}");
    }
}

#[test]
fn memory_is_bounded_whatever_the_fuel() {
    for text in [
        "let rec grow xs = grow (Array.make 10000 0 :: xs)\nlet x = grow []",
        "let rec t n = list (t n)\nlet x = t 0",
    ] {
        let program = case(text);
        let effects = confute_core::Effects::of(&program.unit.program);
        let replay = confute_interp::replay(
            &program.unit.program,
            &effects,
            program.target,
            &program.witness,
            u64::MAX,
        );
        assert_eq!(replay, Replay::OutOfFuel);
    }
}

#[test]
fn a_run_can_be_cancelled() {
    let options = RunOptions {
        cancel: Some(&AtomicBool::new(true)),
        ..RunOptions::default()
    };
    assert_eq!(
        case("let rec spin n = spin n\nlet x = spin 0").run(Goal::All, &options),
        Outcome::Limit(Limit::Cancelled)
    );
}
