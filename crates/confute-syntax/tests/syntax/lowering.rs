//! The shapes of IR that the engine is promised.

use crate::{binding_names, statement_names, valid, valid_as};
use confute_core::{
    Determinism, Equality, Expr, Family, FileId, Op, PairRule, Prim, Slot, StatementId, TypeExpr,
};
use confute_syntax::{Dialect, NoImports, Unit};

fn value(unit: &Unit) -> &Expr {
    &unit.program[unit.program[unit.bindings.last().unwrap().statement].value]
}

/// For each arrow of the last annotation, `D` if its codomain is dependent and else `F`.
fn families(dialect: Dialect, text: &str) -> String {
    let program = valid_as(dialect, text).program;
    let (mut ty, mut found) = (
        program.statements.last().unwrap().annotation.unwrap().ty,
        String::new(),
    );
    while let Expr::Type(TypeExpr::Arrow { codomain, .. }) = program[ty] {
        ty = match (codomain, &program[codomain.expr()]) {
            (Family::Dependent(_), Expr::Lambda(lambda)) => lambda.body,
            _ => codomain.expr(),
        };
        found.push(if matches!(codomain, Family::Fixed(_)) {
            'F'
        } else {
            'D'
        });
    }
    found
}

fn has(unit: &Unit, test: impl Fn(&Expr) -> bool) -> bool {
    unit.program.exprs().iter().any(test)
}

#[test]
fn a_codomain_is_fixed_only_if_it_is_inert_and_ignores_the_parameter() {
    for (text, expected) in [
        (
            "let f (x : int) (y : int) : list { n : int | n > 0 } = []",
            "FF",
        ),
        ("let f (x : int) (y : int) : { n : int | n > x } = x", "DF"),
        ("let f (x : int) (y : int | y > x) : { x : int } = x", "DF"),
        ("let t n = int let f (x : int) (y : int) : t 1 = x", "FD"),
        ("let t n = int let f (x : int) (y : t 1) : int = x", "DF"),
        ("let list n = int let f (x : int) : list 1 = x", "D"),
        ("let f (x : int) : singleton input = x", "D"),
        ("let f (x : int) (y : int) : { v : int | ? } = x", "DD"),
        ("let f ((a, b) : int * int) : singleton b = b", "D"),
        ("let t n = int let f : int -> t 1 = 0", "F"),
        ("let f : (type a) -> (x : a) -> a = 0", "DF"),
    ] {
        assert_eq!(families(Dialect::Confute, text), expected, "{text}");
    }
}

#[test]
fn other_dialects_need_dep() {
    for dialect in [Dialect::Bluejay, Dialect::Caprice] {
        assert_eq!(
            families(dialect, "let f (dep x : int) (y : int) : singleton x = x"),
            "DF"
        );
        assert_eq!(
            families(
                dialect,
                "let t n = int let f (dep x : int) (y : int) : t 1 = x"
            ),
            "DF"
        );
        assert_eq!(families(dialect, "let f (type a) (x : a) : a = x"), "DF");
        assert!(has(
            &valid_as(dialect, "let f (x : int) : singleton x = x"),
            |expr| matches!(expr, Expr::Unbound(_))
        ));
    }
}

#[test]
fn dialects_differ_in_arrows_equality_and_values_as_types() {
    use Determinism::{ByBehaviour, ByCode, Free};
    for (dialect, arrows, equality, is_lenient) in [
        (
            Dialect::Confute,
            [Free, ByBehaviour],
            Equality::Anything,
            true,
        ),
        (
            Dialect::Bluejay,
            [Free, ByCode],
            Equality::IntsBoolsAbstract,
            false,
        ),
        (
            Dialect::Caprice,
            [ByBehaviour, ByBehaviour],
            Equality::IntsBools,
            false,
        ),
    ] {
        for (text, expected) in ["let t = int -> int", "let t = int --> int"]
            .into_iter()
            .zip(arrows)
        {
            let unit = valid_as(dialect, text);
            assert!(
                matches!(value(&unit), Expr::Type(TypeExpr::Arrow { determinism, .. }) if *determinism == expected)
            );
        }
        let unit = valid_as(dialect, "let b : 1 = 1 == List");
        assert!(matches!(value(&unit), Expr::Prim(Prim::Equal(found), _) if *found == equality));
        assert!(has(
            &unit,
            |expr| matches!(expr, Expr::AsType { lenient, .. } if *lenient == is_lenient)
        ));
        assert_eq!(
            has(&unit, |expr| matches!(expr, Expr::Unbound(_))),
            dialect != Dialect::Confute
        );
    }
}

#[test]
fn parameters_merge_until_one_has_something_to_check() {
    let arity = |text| {
        if let Expr::Lambda(lambda) = value(&valid(text)) {
            lambda.params.len()
        } else {
            0
        }
    };
    assert_eq!(
        arity("let f (x : int) (y : int) : int -> int = fun z -> x"),
        3
    );
    assert_eq!(arity("let f = fun (a, b) -> fun c -> a"), 1);
    assert_eq!(arity("let f = fun (a : int) -> fun c -> a"), 1);
}

#[test]
fn a_later_parameter_hides_the_name_in_an_earlier_pattern() {
    let text = "let f (a, b) a = a";
    assert_eq!(valid(text).references[0].definition.start, 13);
}

#[test]
fn recursive_statements_form_a_group_after_the_prelude_that_they_use() {
    let unit = valid("let rec f x = g (List.rev x) and g y = f (List.map not y)");
    assert_eq!(
        statement_names(&unit),
        ["List.rev_append", "List.rev", "List.map", "f", "g"]
    );
    for statement in &unit.program.statements[3..] {
        assert_eq!((statement.group.clone(), statement.vouched), (3..5, false));
        assert!(
            matches!(&unit.program[statement.value], Expr::Lambda(it) if it.recursive == Some(statement.name))
        );
    }
    assert!(
        unit.program.statements[..3]
            .iter()
            .all(|it| it.vouched && it.span.file == FileId::BUILT_IN)
    );
}

#[test]
fn saturated_primitives_need_no_statement() {
    let unit = valid("let n = [1] |> List.length");
    assert!(matches!(value(&unit), Expr::Prim(Prim::ListLength, _)));
    assert_eq!(statement_names(&unit), ["n"]);
    assert!(matches!(
        value(&valid("let B = Bits let n = B.shl 1 2")),
        Expr::Op(Op::ShiftLeft, _)
    ));
    assert!(matches!(
        value(&valid("let f = Bits.shl")),
        Expr::Var(Slot::Global(StatementId(0)))
    ));
    assert!(matches!(
        value(&valid("let List = {} let f = List.map")),
        Expr::Field(..)
    ));
}

#[test]
fn every_name_on_offer_lowers() {
    let mut unit = valid("let mine = 1");
    let names = unit.names();
    assert!(
        ["mine", "int", "List.map", "Type.invert"]
            .iter()
            .all(|name| names.iter().any(|found| found == name))
    );
    for name in names {
        unit.append_expression(FileId(1), &name, &mut NoImports)
            .unwrap();
    }
    crate::well_formed::check(&unit.program);
}

#[test]
fn built_in_names_can_be_shadowed_and_passed_on() {
    assert!(matches!(
        value(&valid("let error x = x let e = error 1")),
        Expr::Apply(..)
    ));
    assert!(matches!(value(&valid("let e = error 1")), Expr::Error(_)));
    for name in ["list", "singletype", "field", "not"] {
        assert!(matches!(
            value(&valid(&format!("let f = {name}"))),
            Expr::Lambda(_)
        ));
    }
}

#[test]
fn a_star_is_a_pair_type_where_the_text_says_so() {
    assert!(matches!(
        value(&valid("let a = 1 let t = int * a")),
        Expr::Type(TypeExpr::Pair(..))
    ));
    assert!(matches!(
        value(&valid("let a = 1 let t = a * a")),
        Expr::Times(.., PairRule::OneIsAType)
    ));
    assert!(has(
        &valid("let a = 1 let t = list (a * a)"),
        |expr| matches!(expr, Expr::Times(.., PairRule::Always))
    ));
    valid("let t = (a : int) * (b : int | a < b) * { c : int | a + b < c }");
}

#[test]
fn no_choice_hides_in_a_type() {
    for ty in [
        "singleton input",
        "field (String.of_int input) int",
        "{ int | pick func }",
    ] {
        let program = valid(&format!("let x : {ty} = 0")).program;
        assert!(
            matches!(
                program[program.statements[0].annotation.unwrap().ty],
                Expr::AsType { .. }
            ),
            "{ty}"
        );
    }
}

#[test]
fn a_pipe_evaluates_its_left_side_first() {
    assert!(matches!(
        value(&valid("let f a b = a let n = input |> f input")),
        Expr::Let { .. }
    ));
}

#[test]
fn a_struct_exports_the_last_binding_of_each_name() {
    let unit = valid(
        "let M = struct let a = 1 let (b, c) = (a, a) let rec f x = a let a = 2 let _ = 3 end",
    );
    let Some(Expr::Record(_, fields)) = unit
        .program
        .exprs()
        .iter()
        .find(|expr| matches!(expr, Expr::Record(..)))
    else {
        panic!("no module");
    };
    let members: Vec<String> = fields
        .iter()
        .map(|it| format!("{} {:?}", unit.program.name(it.0), unit.program[it.1]))
        .collect();
    assert_eq!(
        members,
        [
            "b Var(Local(4))",
            "c Var(Local(3))",
            "f Var(Local(2))",
            "a Var(Local(1))"
        ]
    );
}

#[test]
fn a_pattern_is_one_binding_with_a_statement_for_each_name() {
    let unit = valid("let (a,\n  b) : int * int = (1, 2) let _ = a let () = ()");
    assert_eq!(binding_names(&unit), ["(a, b)", "_", "()"]);
    assert_eq!(
        statement_names(&unit),
        ["(a, b)", "(a, b)", "a", "b", "_", "()"]
    );
    assert_eq!(
        unit.bindings
            .iter()
            .map(|binding| binding.annotated)
            .collect::<Vec<_>>(),
        [true, false, false]
    );
}
