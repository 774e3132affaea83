//! Random programs against the oracle, and tests of the parts of that test.

use crate::{assert_none, load};
use confute_core::{Program, StatementId};
use confute_search::Options;
use confute_soundness::{
    Engine, Flaw, Generator, Judge, Oracle, Rules, SEEDS, Subject, Tally, Verdict, shrink,
};
use confute_syntax::Dialect;

fn failing_call(subject: &Subject) -> Option<String> {
    Some(
        Oracle::new(subject)
            .search(subject.targets().last()?, 150)?
            .call,
    )
}

fn last_fails(subject: &Subject) -> bool {
    failing_call(subject).is_some()
}

#[test]
fn verdicts_agree_with_runs_and_every_feature_is_in_some_proof() {
    let mut features = vec![
        "Dict.", "field ", "Array.", "Bits.", "String.", "\\/", " & ", "~", " is ", "-->",
        "(type ", "import ",
    ];
    let (generator, mut tally) = (Generator::new(Dialect::Confute), Tally::default());
    for seed in 0..1_000 {
        let (subject, before) = (generator.program(seed), tally);
        let findings = Judge::default().findings(&subject, &mut tally);
        assert_none(seed, &findings);
        if (tally.refuted, tally.unknown) == (before.refuted, before.unknown) {
            features.retain(|feature| !subject.text.contains(feature));
        }
    }
    assert!(features.is_empty(), "no proved program has {features:?}");
    let counts = [
        tally.by_induction,
        tally.by_inference,
        tally.with_lemmas,
        tally.refuted_by_both,
    ];
    assert!(counts.iter().all(|count| *count >= 50), "{tally}");
}

#[test]
fn verdicts_agree_with_runs_in_the_other_file_kinds() {
    for dialect in [Dialect::Bluejay, Dialect::Caprice] {
        let (generator, mut tally) = (Generator::new(dialect), Tally::default());
        for seed in 0..250 {
            assert_none(
                seed,
                &Judge::default().findings(&generator.program(seed), &mut tally),
            );
        }
        let counts = [tally.by_induction, tally.with_lemmas, tally.refuted_by_both];
        assert!(counts.iter().all(|count| *count >= 10), "{tally}");
    }
}

#[test]
fn a_value_whose_type_mentions_itself_overflows_no_stack() {
    let subject = load(
        "let tree = mu t. `Leaf of unit | `Node of t * int * t
         let rec f (t : tree) (h : (int --> (int \\/ t)) --> int) : int =
           match t with | `Leaf _ -> 0 | `Node (left, _, _) -> f left h end",
    );
    assert!(
        Judge::default()
            .findings(&subject, &mut Tally::default())
            .is_empty()
    );
}

#[test]
fn a_hypothesis_about_parts_is_not_used_of_other_values() {
    for length in 1..8 {
        let subject = load(&format!(
            "let rec len (xs : list top) : int = match xs with | [] -> 0 | _ :: rest -> 1 + len rest end
             let f (type t) (xs : list t | List.length xs == {length}) (n : int | len xs > 0) : false = true"
        ));
        assert!(
            Judge::default()
                .findings(&subject, &mut Tally::default())
                .is_empty()
        );
    }
}

#[test]
fn the_oracle_fails_just_the_seeds_that_are_wrong() {
    let mut complaints = Vec::new();
    for seed in SEEDS.map(load) {
        for target in seed.targets() {
            let is_wrong = seed.text[..target.span.range().start].ends_with("(* wrong *)\n");
            let mut oracle = Oracle::new(&seed);
            let evidence = oracle.search(target, 150);
            if evidence.is_some() != is_wrong || !is_wrong && oracle.runs == 0 {
                complaints.push(format!(
                    "{}: {evidence:?} after {} runs",
                    target.name, oracle.runs
                ));
            }
        }
    }
    assert!(complaints.is_empty(), "{}", complaints.join("\n"));
}

#[test]
fn the_oracle_reaches_every_kind_of_input() {
    for text in [
        "let f (n : int) : unit = assert (n <> 1000)",
        "let f (xs : list int) : unit = assert (xs <> [1; 0; -1])",
        "let f (t : mu t. `A of unit | `B of t * t) : unit = assert (t <> `B (`A (), `B (`A (), `A ())))",
        "let f (x : top) : unit = assert (not (x is func))",
        "let f (r : { a : int } \\/ top) : unit = assert (r is { a : int } ==> r == { a = r.a })",
        "let f (d : dict) (a : string) (b : string) : int = Dict.get (Dict.set (Dict.set d a 1) b true) a",
        "let f (a : array int) : int = if Array.length a == 2 then 1 / (Array.get a 1 + 1) else 0",
        "let f (type a b) (x : a) : b = x",
        "let f (M : sig val t : type val x : t end) : int = M.x",
        "let f (g : int -> { n : int | n > 0 }) : 1 = g 0",
        "let f (h : (int -> int) -> int) : int = h (fun n -> 1 / n)",
        "let f (g : (int -> int) \\/ (bool -> int)) : int = g 0",
        "let f (g : (int -> int) & (bool -> bool)) : int = let _ = g 0 in g true",
        "let f (g : top | g is (int -> int)) : int = g true",
        "let f : int --> int = fun _ -> input",
        "let f : { g : int -> int } * int = ({ g = fun n -> 1 / n }, 0)",
        "let f (n : int | 1 / n > 0) : int = 0",
        "let f (id : (type a) -> a --> a) : { b : bool | b == id bool true || true } = id bool false",
    ] {
        assert!(last_fails(&load(text)), "{text}");
    }
}

#[test]
fn the_oracle_offers_no_function_outside_its_type() {
    for text in [
        "let f (g : int --> { n : int | n > 0 }) (x : int) : { r : int | r < g x } = 0",
        "let f (g : (int -> int) & (int --> int)) : 0 = g 0 - g 0",
        "let f (g : (int -> 1) \\/ (int -> { n : int | n > 1 })) : { n : int | n > 0 } = g 0",
        "let f (g : top | g is (int -> 1) || g is (int -> 2)) : 1 \\/ 2 = g 0",
        "let f (g : (int -> int) & ~(int -> top)) : bottom = 0",
        "let f (id : (type a) --> a --> a) : { b : bool | b == id bool true || true } = id bool false",
        "let f : (int -> int) \\/ (bool -> int) = fun n -> n + 1",
        "let f (g : (0 -> 0) \\/ (let rec away n = 0 in 0 -> 2)) : int = g 0",
    ] {
        assert_eq!(failing_call(&load(text)), None, "{text}");
    }
}

#[test]
fn each_way_for_an_engine_to_be_wrong_is_found() {
    fn proves_last(program: &Program, targets: &[StatementId], options: &Options) -> Vec<Verdict> {
        match options.proofs_only {
            true => vec![Verdict::Proved(Rules::default())],
            false => Engine::default().check(program, targets, options),
        }
    }
    let engines = [
        (Engine(proves_last), Flaw::FalseProof),
        (
            Engine(|_, _, _| vec![Verdict::Proved(Rules::default())]),
            Flaw::FalseProof,
        ),
        (
            Engine(|_, _, _| vec![Verdict::Refuted(Box::default())]),
            Flaw::FalseAlarm,
        ),
        (Engine(|_, _, _| panic!("on purpose")), Flaw::Panic),
        (
            Engine(|_, _, _| vec![Verdict::Unknown("no reason".to_owned())]),
            Flaw::MissedFailure,
        ),
    ];
    let subject = load("let f (n : int) : int = 1 / (n - 2)");
    for (engine, flaw) in engines {
        let findings = Judge {
            engine,
            ..Judge::default()
        }
        .findings(&subject, &mut Tally::default());
        assert_eq!(
            findings
                .iter()
                .map(|finding| finding.flaw)
                .collect::<Vec<_>>(),
            [flaw]
        );
    }
}

#[test]
fn a_seed_gives_one_program_and_many_are_nearly_right() {
    let (generator, mut right, mut nearly_right) = (Generator::new(Dialect::Confute), 0, 0);
    for seed in 0..500 {
        let subject = generator.program(seed);
        assert_eq!(subject.text, generator.program(seed).text);
        let Some(target) = subject.targets().last() else {
            continue;
        };
        let fails = |count| Oracle::new(&subject).search(target, count).is_some();
        right += u32::from(!fails(150));
        nearly_right += u32::from(fails(150) && !fails(2));
    }
    assert!(
        right > 150 && nearly_right > 50,
        "{right} right, {nearly_right} nearly right"
    );
}

#[test]
fn a_program_shrinks_to_its_fault() {
    let large = load(
        "let g (x : int) : int = x\nlet f (n : int) : int = if n > 0 then g n + 2 * (7 / (n - 1)) else 3",
    );
    let divides = |subject: &Subject| subject.text.contains('/') && last_fails(subject);
    let small = shrink(large, 500, divides);
    assert!(divides(&small) && small.text.len() < 40, "{}", small.text);
}
