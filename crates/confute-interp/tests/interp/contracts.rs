use crate::support::*;
use confute_core::{Fault, Party, Reason, Role, Snapshot, Step};
use confute_interp::{Outcome, Stuck};

#[test]
fn blame_goes_to_whoever_supplied_the_value() {
    let mut program = case(
        "let pos = { n : int | n > 0 }
         let pred (n : pos) : pos = n - 1
         let feed (f : pos -> pos) (n : int) : int = f n",
    );
    for (expression, role, blame, culprit) in [
        ("pred 0", Role::Argument, Party::Caller, None),
        ("pred 1", Role::Result, Party::Function, Some("pred")),
        (
            "feed (fun n -> n) 0",
            Role::Argument,
            Party::Function,
            Some("feed"),
        ),
        ("feed (fun n -> 0) 1", Role::Result, Party::Caller, None),
    ] {
        let failure = program.fails(expression);
        let name = program.culprit(&failure).to_owned();
        assert_eq!(
            ["pred", "feed"].into_iter().find(|known| *known == name),
            culprit,
            "{expression}"
        );
        let promise = mismatch(failure.fault).promise;
        assert_eq!(
            (promise.role, promise.blame, program.text_at(promise.span)),
            (role, blame, "pos"),
            "{expression}"
        );
    }
}

#[test]
fn a_broken_result_names_its_expression_and_the_false_call() {
    let mut program = case(
        "let rec sorted xs = match xs with | a :: b :: rest -> a <= b && sorted (b :: rest) | _ -> true end
         let ordered = { xs : list int | sorted xs && true }
         let rec insert (n : int) (xs : ordered) : ordered =
           match xs with | [] -> [n] | x :: rest -> if n < x - 1 then n :: xs else x :: insert n rest end",
    );
    let failure = program.fails("insert 0 [1]");
    assert_eq!(program.text_at(failure.place()), "x :: insert n rest");
    let Reason::Predicate {
        call: Some(call), ..
    } = mismatch(failure.fault).reason
    else {
        panic!()
    };
    assert_eq!(
        (program.text_at(call.function), call.arguments),
        ("sorted", vec![Snapshot::List(vec![int(1), int(0)])])
    );
}

#[test]
fn a_mismatch_leads_to_the_part() {
    let found = mismatch(
        case("let f (x : unit \\/ list (int * int)) = x")
            .fails("f [(1, 2); (3, ())]")
            .fault,
    );
    assert_eq!(found.path, [Step::ListItem(1), Step::Second]);
}

#[test]
fn a_seal_hides_what_no_part_of_the_type_declares() {
    let mut program = case("let r = { a = 1 ; b = 2 ; c = 3 }");
    for (ty, shown) in [
        ("{ a : int }", "{ a = 1 }"),
        ("{ a : int } & { c : int }", "{ a = 1 ; c = 3 }"),
        ("{ a : bool } \\/ { b : int }", "{ b = 2 }"),
        ("{ a : int } \\/ { b : int }", "r"),
        ("{ a : int } & top", "r"),
    ] {
        assert_eq!(
            program.shows(&format!("let s : {ty} = r in s")),
            program.shows(shown),
            "{ty}"
        );
    }
    let hidden = program.fails("let s : list { a : int } = [r] in match s with | [x] -> x.b end");
    assert!(matches!(
        hidden.fault,
        Fault::MissingField { hidden: true, .. }
    ));
}

#[test]
fn a_seal_keeps_identity() {
    let mut program =
        case("let f x = x\nlet g : int -> int = f\nlet M = struct let a = 1 let b = 2 end");
    assert_eq!(
        program.shows("let N : sig val a : int end = M in f == g && M == N"),
        "true"
    );
}

#[test]
fn recursive_calls_are_checked() {
    let mut program = case("let rec f (x : int | x >= 0) : int = if x == 0 then f (x - 1) else x");
    assert_eq!(mismatch(program.fails("f 0").fault).value, int(-1));
    let local = "let rec g (x : int | x >= 0) : int = if x == 0 then g (x - 1) else x in g 0";
    assert_eq!(mismatch(program.fails(local).fault).value, int(-1));
}

#[test]
fn a_type_may_call_the_function_that_it_describes() {
    let mut program = case(
        "let rec f (x : int) : { i : int | f x == i } = x + 1\nlet rec g (x : bool) : { bool | g } = x",
    );
    assert_eq!(
        program.shows("(f 1, g true, let rec h (x : bool) : { bool | h } = x in h true)"),
        "(2, true, true)"
    );
    assert!(matches!(program.fails("g false").fault, Fault::Mismatch(_)));
}

#[test]
fn every_arrow_whose_domain_holds_the_argument_binds_the_result() {
    let mut program = case(
        "let f : (int -> { n : int | n < 10 }) & ({ n : int | n > 0 } -> { n : int | n > 5 }) = fun n -> n",
    );
    assert_eq!(program.shows("(f 0, f 7)"), "(0, 7)");
    for (call, role) in [
        ("f 1", Role::Result),
        ("f 10", Role::Result),
        ("f true", Role::Argument),
    ] {
        assert_eq!(
            mismatch(program.fails(call).fault).promise.role,
            role,
            "{call}"
        );
    }
}

#[test]
fn an_open_choice_of_arrows_binds_nothing() {
    let mut program = case(
        "let f : (int -> bool) \\/ (int -> int) = fun n -> n
         let g : ((int -> int) -> int) & ((bool -> bool) -> bool) = fun h -> h 0",
    );
    assert_eq!(program.shows("(f 1, g (fun n -> n))"), "(1, 0)");
}

#[test]
fn data_becomes_a_type_under_type() {
    assert_eq!(
        case("let t : type = (1, int)").shows("[t is type; (1, 2) is t; (2, 2) is t]"),
        "[true; true; false]"
    );
}

#[test]
fn an_arrow_in_a_predicate_blames_who_passed_the_function() {
    let mut program = case(
        "let apply (f : { v : top | v is unit || v is (int -> int) }) : int = if f is unit then 0 else f 1",
    );
    assert_eq!(program.shows("apply () + apply (fun n -> n)"), "1");
    assert_eq!(
        mismatch(program.fails("apply (fun n -> n > 0)").fault)
            .promise
            .blame,
        Party::Caller
    );
    assert_eq!(
        mismatch(program.fails("apply 3").fault).promise.role,
        Role::Argument
    );
}

#[test]
fn no_branch_rests_on_an_arrow() {
    let outcome = case("let has t x = x is t").eval("has (int -> int) (fun x -> x)");
    assert!(
        matches!(outcome, Outcome::Stuck(Stuck::Undecidable, _)),
        "{outcome:?}"
    );
}
