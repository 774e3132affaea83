//! Each rule has a witness that must fail, and a twin that must not.

use crate::support::*;
use confute_core::{Choice, Fault, Origin, Reason, Step};
use confute_interp::Replay::{Invalid, OutOfFuel, Passed};
use confute_syntax::Dialect;

#[test]
fn a_sample_must_be_in_the_domain() {
    let program = || case("let f (n : int | n >= 0) : { m : int | m > 0 } = n");
    assert_eq!(mismatch(program().arguments(&["0"]).fault()).value, int(0));
    assert_eq!(program().arguments(&["1"]).replay(), Passed);
    assert_eq!(program().arguments(&["-1"]).replay(), Invalid);
    assert_eq!(program().arguments(&["`Fun 7"]).replay(), Invalid);
    assert_eq!(program().replay(), Passed);
}

#[test]
fn an_unused_part_of_a_sample_must_be_in_its_type_too() {
    let program = case("let f (r : { used : int ; unused : bottom }) : bool = r.used");
    assert_eq!(
        program.arguments(&["{ used = 0 ; unused = 0 }"]).replay(),
        Invalid
    );
}

#[test]
fn a_false_assumption_and_a_loop_are_no_failures() {
    let program = |body| {
        case(&format!(
            "let rec spin n = spin n\nlet f (n : int) : bool = let _ = {body} in n"
        ))
    };
    assert_eq!(program("assume (n > 0)").arguments(&["0"]).replay(), Passed);
    assert_eq!(program("spin n").arguments(&["0"]).replay(), OutOfFuel);
    assert_eq!(
        case("let n = input\nlet _ = assume (n > 0)\nlet x = 1 / n").replay(),
        Passed
    );
    assert_eq!(
        case("let n = input\nlet x = 1 / (n - 4)")
            .inputs(&[4])
            .fault(),
        Fault::DivisionByZero
    );
}

#[test]
fn the_culprit_is_the_statement_that_broke_its_promise() {
    let program = |argument| {
        let text = "let g (n : int | n >= 0) : int = 1 / n\nlet f (n : int) : int = g n";
        let program = case(text).arguments(&[argument]);
        program.culprit(&program.failure()).to_owned()
    };
    assert_eq!([program("0"), program("-1")], ["g", "f"]);
    let passes = case("let g (h : int -> int) : int = h 0\nlet f : int = g (fun n -> 1 / n)");
    assert_eq!(passes.fault(), Fault::DivisionByZero);
    let uses = case("let x : int = true\nlet y : int = x + 1");
    assert_eq!(uses.culprit(&uses.failure()), "x");
}

#[test]
fn a_function_argument_is_probed_even_if_it_is_never_called() {
    let program = || {
        case(
            "let g (h : int -> int) : int = 0\nlet f : int = g (fun n -> n) + g (fun n -> 9 / (n - 5))",
        )
    };
    assert_eq!(
        program().probe("int -> int", "5").fault(),
        Fault::DivisionByZero
    );
    assert_eq!(program().probe("int -> int", "4").replay(), Passed);
}

#[test]
fn probes_come_with_the_way_to_them() {
    let failure =
        case("let m : { f : int -> int * (bool -> bool) } = { f = fun n -> (n, fun b -> n) }")
            .probe("int -> int", "1")
            .probe("bool -> bool", "true")
            .failure();
    let [first, second] = &failure.probes[..] else {
        panic!("{failure:?}")
    };
    assert!(matches!(
        (first.origin, &first.path[..]),
        (Origin::Target, [Step::Field(_)])
    ));
    assert_eq!(
        (second.origin, &second.path[..]),
        (Origin::Result, &[Step::Second][..])
    );
}

#[test]
fn a_function_is_outside_a_union_only_with_a_probe_for_each_arm() {
    let program =
        || case("let f : (int -> bool) \\/ (int -> int) = fun n -> if n > 0 then n else true");
    let both = mismatch(
        program()
            .probe("int -> bool", "1")
            .probe("int -> int", "0")
            .fault(),
    );
    assert!(matches!(both.reason, Reason::NoArm(arms) if arms.len() == 2));
    assert_eq!(program().probe("int -> bool", "1").replay(), Passed);
    assert_eq!(
        program()
            .probe("int -> bool", "1")
            .probe("int -> int", "1")
            .replay(),
        Passed
    );
}

#[test]
fn no_failure_rests_on_an_unproved_arrow() {
    assert_eq!(
        case("let f : ~(int -> int) = fun n -> true").replay(),
        Passed
    );
    let domain = case("let id x = x\nlet f (g : singleton id & (int -> bool)) : bool = 0");
    assert_eq!(domain.arguments(&["`Given ()"]).replay(), Invalid);
    assert_eq!(
        case("let has t x = x is t\nlet x = assert (not (has (int -> int) (fun n -> true)))")
            .replay(),
        Invalid
    );
    assert_eq!(
        case("let f : { g : int -> int | g 0 > 0 } \\/ (int -> bool) = fun n -> true").replay(),
        Passed
    );
    let negated =
        "let has t x = x is t\nlet f : { g : top | not (has (int -> int) g) } = fun n -> true";
    assert_eq!(case(negated).replay(), Passed);
}

#[test]
fn an_arrow_in_a_predicate_is_assumed_of_samples_and_required_of_arguments() {
    let apply = "let apply (f : { v : top | v is unit || v is (int -> int) })";
    let assumed = case(&format!("{apply} : 0 = f 1"))
        .arguments(&["`Fun 0"])
        .function(&[("1", "2")]);
    assert_eq!(mismatch(assumed.fault()).value, int(2));
    let required = || {
        case(&format!(
            "{apply} : int = 0\nlet x : int = apply (fun n -> n > 0)"
        ))
    };
    assert!(matches!(
        required().probe("int -> int", "0").fault(),
        Fault::Mismatch(_)
    ));
    assert_eq!(required().replay(), Passed);
    let false_anyway = case("let f : { v : top | v is (int -> int) && false } = fun n -> n");
    assert!(matches!(false_anyway.fault(), Fault::Mismatch(_)));
}

#[test]
fn a_made_up_function_keeps_to_its_arrows() {
    let program = |calls| {
        case("let f (g : (1 \\/ 2) -> { n : int | n < 5 }) : 0 = g 1")
            .arguments(&["`Fun 0"])
            .function(calls)
    };
    assert_eq!(mismatch(program(&[("1", "4")]).fault()).value, int(4));
    assert_eq!(program(&[("1", "5")]).replay(), Invalid);
    assert_eq!(program(&[("2", "4")]).replay(), Invalid);
    let outside = case("let f (g : 1 -> int) : int = g 2")
        .arguments(&["`Fun 0"])
        .function(&[]);
    assert_eq!(mismatch(outside.fault()).value, int(2));
    let any = case("let f (g : func) : top = g 2")
        .arguments(&["`Fun 0"])
        .function(&[]);
    assert!(matches!(any.fault(), Fault::NoDomain { .. }));
    let both = case("let f (g : (int -> ~1) & (1 -> ~2)) : 0 = g 1")
        .arguments(&["`Fun 0"])
        .function(&[("1", "2")]);
    assert_eq!(both.replay(), Invalid);
}

#[test]
fn a_made_up_function_may_be_in_any_arm_of_a_union() {
    let program = |ty| {
        case(&format!("let f (g : {ty}) : int = g 1"))
            .arguments(&["`Fun 0"])
            .function(&[("1", "0")])
    };
    assert!(matches!(
        program("(int -> int) \\/ (bool -> int)").fault(),
        Fault::Mismatch(_)
    ));
    assert_eq!(program("(int -> int) \\/ (top -> int)").replay(), Passed);
}

#[test]
fn a_deterministic_function_differs_only_on_different_arguments() {
    let program = |arrow, b| {
        case(&format!(
            "let f (g : int {arrow} int) (a : int) (b : int) : unit = assert (g a == g b)"
        ))
        .arguments(&["`Fun 0", "0", b])
        .function(&[("`Given ()", "1"), ("`Given ()", "2")])
    };
    assert_eq!(program("->", "0").fault(), Fault::AssertionFailed);
    assert_eq!(program("-->", "1").fault(), Fault::AssertionFailed);
    assert_eq!(program("-->", "0").replay(), Passed);
}

#[test]
fn function_arguments_differ_by_experiment_or_by_code() {
    let program = |dialect, other| {
        case_in(
            dialect,
            &format!("let f (g : (int -> int) --> int) : unit = assert (g (fun x -> x + x) == g ({other}))"),
        )
        .arguments(&["`Fun 0"])
        .function(&[("`Given ()", "1"), ("`Given ()", "2")])
    };
    assert_eq!(
        program(Dialect::Confute, "fun x -> x")
            .experiment(&["1"])
            .fault(),
        Fault::AssertionFailed
    );
    assert_eq!(
        program(Dialect::Confute, "fun x -> x")
            .experiment(&["0"])
            .replay(),
        Passed
    );
    assert_eq!(
        program(Dialect::Confute, "fun x -> 2 * x")
            .experiment(&["1"])
            .replay(),
        Passed
    );
    assert_eq!(
        program(Dialect::Bluejay, "fun x -> 2 * x").fault(),
        Fault::AssertionFailed
    );
    assert_eq!(program(Dialect::Bluejay, "fun y -> y + y").replay(), Passed);
}

#[test]
fn a_repeated_probe_shows_a_choice() {
    let program = |text: &str| case(text).inputs(&[1, 2]).arguments(&["0"]);
    let now = program("let f : int --> int = fun _ -> input").repeated(&[]);
    assert!(matches!(now.fault(), Fault::Nondeterministic { .. }));
    let captured = program("let f : int --> int -> int = fun _ -> let n = input in fun _ -> n")
        .repeated(&["0"]);
    assert!(matches!(captured.fault(), Fault::Nondeterministic { .. }));
    assert_eq!(
        program("let f : int --> int -> int = fun _ _ -> input")
            .repeated(&["0"])
            .replay(),
        Passed
    );
    assert_eq!(
        program("let f : int -> int = fun _ -> input")
            .repeated(&[])
            .replay(),
        Passed
    );
}

#[test]
fn a_free_function_may_not_be_called_in_a_type() {
    let program = |arrow| {
        case(&format!(
            "let f (g : int {arrow} bool) (n : int | g n) : int = 0"
        ))
        .arguments(&["`Fun 0", "0"])
        .function(&[("0", "true")])
    };
    assert_eq!(program("->").fault(), Fault::ChoiceInType(Choice::Call));
    assert_eq!(program("-->").replay(), Passed);
}

#[test]
fn a_broken_type_fails_while_a_sample_is_admitted() {
    assert_eq!(
        case("let f (x : mu t. t) : int = 0")
            .arguments(&["0"])
            .fault(),
        Fault::NotContractive
    );
    assert_eq!(
        case("let f (x : int | 1 / x > 0) : int = 0")
            .arguments(&["0"])
            .fault(),
        Fault::DivisionByZero
    );
}

#[test]
fn tokens_may_only_be_passed_compared_and_tested() {
    let program = |body| {
        case(&format!("let f (type a b) (x : a) (y : b) : a = {body}"))
            .arguments(&["`Type 0", "`Type 1", "`Token 0", "`Token 1"])
            .variable(&["`Token 0"])
            .variable(&["`Token 1"])
    };
    assert_eq!(
        program("if x == y || x is int then y else x").replay(),
        Passed
    );
    assert!(matches!(program("y").fault(), Fault::Mismatch(_)));
    assert!(matches!(program("x + 1").fault(), Fault::WrongKind { .. }));
    assert!(matches!(
        program("match x with | [] -> x | _ -> x end").fault(),
        Fault::InspectedAbstract(_)
    ));
    let unlisted = case("let f (type a) (x : a) : int = x")
        .arguments(&["`Type 0", "`Token 0"])
        .variable(&[]);
    assert_eq!(unlisted.replay(), Invalid);
}

#[test]
fn a_token_is_in_one_abstract_type() {
    let program = |result| {
        case(&format!(
            "let new _ = abstract\nlet a = new ()\nlet b = new ()\nlet f (x : a) : {result} = x"
        ))
        .arguments(&["`Token 0"])
    };
    assert!(matches!(program("b").fault(), Fault::Mismatch(_)));
    assert_eq!(program("a").replay(), Passed);
}

#[test]
fn given_is_the_member_of_a_singleton() {
    let program =
        case("let f (M : sig val t = int val u : type val v = u val x : t end) : bool = M.x");
    let module = "struct let t = `Given () let u = `Type 0 let v = `Given () let x = 3 end";
    assert_eq!(
        mismatch(program.arguments(&[module]).variable(&[]).fault()).value,
        int(3)
    );
    assert_eq!(
        case("let f (x : int) : bool = x")
            .arguments(&["`Given ()"])
            .replay(),
        Invalid
    );
}

#[test]
fn types_are_equal_if_they_have_the_same_members() {
    let program = || case("let t : singleton { n : int | n > 0 } = { n : int | n >= 0 }");
    assert_eq!(
        mismatch(program().probe("singleton", "0").fault()).reason,
        Reason::OtherMembers(Some(int(0)))
    );
    assert_eq!(program().probe("singleton", "1").replay(), Passed);
    assert!(matches!(
        case("let t : singleton int = bool").fault(),
        Fault::Mismatch(_)
    ));
    assert_eq!(
        case("let t : singleton bool = true \\/ false").replay(),
        Passed
    );
}

#[test]
fn an_asserted_subtyping_is_probed() {
    let program = || case("let x = assert ({ n : int | n >= 0 } <: { n : int | n > 0 })");
    assert_eq!(
        program().probe("<:", "0").fault(),
        Fault::NotSubtype(Some(int(0)))
    );
    assert_eq!(program().probe("<:", "-1").replay(), Invalid);
    assert_eq!(program().probe("<:", "1").replay(), Passed);
}

#[test]
fn picks_are_admitted() {
    let program = |pick| {
        let mut program = case("let x : 1 = pick (1 \\/ 2)");
        program.witness.picks = vec![program.sample(pick)];
        program
    };
    assert_eq!(program("2").failure().picks, [int(2)]);
    assert_eq!(program("3").replay(), Invalid);
}
