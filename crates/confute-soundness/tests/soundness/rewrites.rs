//! Equivalent programs.

use crate::{assert_none, load};
use confute_soundness::{
    Agreement, Engine, Flaw, Generator, Judge, Oracle, REWRITES, Rules, Verdict, compare_rewrites,
};
use confute_syntax::Dialect;

#[test]
fn proved_never_meets_refuted() {
    let (generator, mut agreement) = (Generator::new(Dialect::Confute), Agreement::default());
    for seed in 0..400 {
        let subject = generator.single_file(seed);
        assert_none(
            seed,
            &compare_rewrites(&Judge::default(), &subject, seed, &mut agreement),
        );
    }
    for (name, _) in REWRITES {
        let pairs = agreement.0[name];
        assert!(
            pairs.both_proved > 0 && pairs.both_refuted > 0,
            "{agreement}"
        );
    }
}

#[test]
fn each_rewrite_keeps_a_program_right_or_wrong() {
    for (bound, is_wrong) in [("0", false), ("1", true)] {
        let subject = load(&format!(
            "let above k = {{ n : int | n >= k }}
             let rec f (xs : list int) (n : int) : above {bound} =
               let m = n in
               match (xs, m) with
               | ([], _) -> if m - 1 < 0 then 0 - m else m
               | (m :: rest, 0) -> f rest m
               | _ -> if m * m > 0 then m * m else error \"no\"
               end"
        ));
        for (name, rewrite) in REWRITES {
            let rewritten = rewrite(&subject, subject.targets().last().unwrap());
            assert!(!rewritten.is_empty(), "{name}");
            for other in rewritten {
                let failure = Oracle::new(&other).search(other.targets().last().unwrap(), 150);
                assert_eq!(failure.is_some(), is_wrong, "{name}: {}", other.text);
            }
        }
    }
}

#[test]
fn an_engine_that_depends_on_the_form_is_found() {
    let engine = Engine(
        |program, targets, options| match program.symbol("unused'") {
            Some(_) => vec![Verdict::Proved(Rules::default())],
            None => Engine::default().check(program, targets, options),
        },
    );
    let judge = Judge {
        engine,
        ..Judge::default()
    };
    let subject = load("let f (n : int) : int = 1 / n");
    let findings = compare_rewrites(&judge, &subject, 0, &mut Agreement::default());
    let flaws: Vec<Flaw> = findings.iter().map(|finding| finding.flaw).collect();
    assert_eq!(flaws, [Flaw::FalseProof]);
}

#[test]
fn an_empty_parameter_keeps_its_place() {
    let (_, swap) = REWRITES
        .into_iter()
        .find(|rewrite| rewrite.0 == "swap two parameters")
        .unwrap();
    for (parameters, swaps) in [
        ("(a : bottom) (b : failing)", 0),
        ("(a : failing) (b : bottom)", 0),
        ("(a : bool) (b : failing)", 1),
    ] {
        let subject = load(&format!(
            "let failing = {{ n : top | n >= 0 }}\nlet f {parameters} : int = 0"
        ));
        let swapped = swap(&subject, subject.targets().last().unwrap());
        assert_eq!(swapped.len(), swaps, "{parameters}");
    }
}
