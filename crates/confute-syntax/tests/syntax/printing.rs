//! Values, types and counterexamples as source.

use crate::{valid, valid_as};
use confute_core::{
    Base, Call, Determinism, EnteredProbe, Expr, ExprId, Failure, Fault, FileId, FunctionSample,
    Origin, Party, Probe, Promise, RecordKind, Role, Sample, Scalar, Snapshot, Span, Step, Symbol,
    TypeExpr, TypeSnapshot, Witness,
};
use confute_syntax::{Dialect, NoImports, Run, Unit, quote};

fn int(value: i32) -> Sample {
    Sample::Scalar(Scalar::Int(value.into()))
}

fn token(id: u32) -> Sample {
    Sample::Token { id, home: None }
}

fn pair(first: Sample, second: Sample) -> Sample {
    Sample::Pair(Box::new((first, second)))
}

fn function(calls: Vec<(Sample, Sample)>) -> FunctionSample {
    let calls = calls
        .into_iter()
        .map(|(argument, result)| Call { argument, result })
        .collect();
    FunctionSample {
        calls,
        experiments: Vec::new(),
    }
}

/// Whatever is printed as source must load.
#[track_caller]
fn loads(unit: &Unit, text: String) -> String {
    let mut unit = unit.clone();
    assert_eq!(
        unit.append_expression(FileId(1), &text, &mut NoImports)
            .err(),
        None,
        "{text}"
    );
    text
}

fn show_function(unit: &Unit, functions: Vec<FunctionSample>) -> String {
    loads(
        unit,
        unit.show_sample(
            &Witness {
                functions,
                ..Witness::default()
            },
            &Sample::Function(0),
        ),
    )
}

/// The calls for the last statement, if its probes have these values. Every site is the first arrow
/// of the program.
fn calls(
    unit: &Unit,
    mut witness: Witness,
    probes: Vec<(Origin, Vec<Step>, Sample)>,
) -> Vec<String> {
    let is_arrow = |expr: &Expr| matches!(expr, Expr::Type(TypeExpr::Arrow { .. }));
    let site = ExprId(unit.program.exprs().iter().position(is_arrow).unwrap_or(0) as u32);
    witness.probes = probes
        .iter()
        .map(|probe| Probe {
            site,
            value: probe.2.clone(),
            repeat: None,
        })
        .collect();
    let entered = |(index, (origin, path, _))| EnteredProbe {
        index,
        site,
        origin,
        path,
        value: Snapshot::Elided,
    };
    let failure = Failure {
        fault: Fault::AssertionFailed,
        span: Span::default(),
        calls: Vec::new(),
        probes: probes.into_iter().enumerate().map(entered).collect(),
        culprit: None,
        inputs: Vec::new(),
        picks: Vec::new(),
        made_up_calls: Vec::new(),
    };
    let statement = unit.bindings[0].statement;
    let calls = unit.calls_that_may_fail(
        statement,
        Run {
            witness: &witness,
            failure: &failure,
        },
    );
    calls.into_iter().map(|call| loads(unit, call)).collect()
}

fn arguments(values: Vec<Sample>) -> Vec<(Origin, Vec<Step>, Sample)> {
    let origins = [Origin::Target]
        .into_iter()
        .chain(std::iter::repeat(Origin::Result));
    origins
        .zip(values)
        .map(|(origin, value)| (origin, Vec::new(), value))
        .collect()
}

#[test]
fn data() {
    let unit = valid("let a = `A ()");
    let (a, tag) = (
        unit.program.symbol("a").unwrap(),
        unit.program.symbol("A").unwrap(),
    );
    let tagged = |payload| Sample::Variant(tag, Box::new(payload));
    for (sample, expected) in [
        (
            pair(pair(int(1), int(-2)), pair(int(3), int(4))),
            "(1, -2, (3, 4))",
        ),
        (
            Sample::List(vec![tagged(tagged(int(-1))), Sample::List(Vec::new())]),
            "[`A (`A (-1)); []]",
        ),
        (
            Sample::Variant(Symbol::UNUSED, Box::new(int(0))),
            "`Other 0",
        ),
        (
            Sample::Record(RecordKind::Record, vec![(a, int(1)), (tag, int(2))]),
            "{ a = 1 ; A = 2 }",
        ),
        (
            Sample::Record(RecordKind::Module, vec![(a, int(1)), (tag, int(2))]),
            "struct let a = 1 let A = 2 end",
        ),
        (Sample::Array(vec![int(1)]), "Array.of_list [1]"),
        (
            Sample::Dict(vec![("k".into(), int(1)), ("".into(), int(-1))]),
            r#"Dict.set (Dict.set Dict.empty "k" 1) "" (-1)"#,
        ),
    ] {
        assert_eq!(
            loads(&unit, unit.show_sample(&Witness::default(), &sample)),
            expected
        );
    }
}

#[test]
fn strings_read_back_and_hold_no_control_character() {
    let text: String = ('\0'..'\u{300}')
        .chain(['\u{202E}', '\u{2028}', '😀'])
        .collect();
    let quoted = quote(&text);
    assert!(!quoted.contains(
        |character: char| character.is_control() || "\u{202E}\u{2028}".contains(character)
    ));
    let unit = valid(&format!("let s = {quoted}"));
    assert!(
        matches!(&unit.program.exprs()[0], Expr::Literal(Scalar::String(found)) if **found == text)
    );
}

#[test]
fn types() {
    let text = "let t = { n : int |\n  n > 0 }";
    let (unit, int) = (valid(text), || TypeSnapshot::Base(Base::Int));
    let one = || TypeSnapshot::Singleton(Snapshot::Scalar(Scalar::Int(1.into())));
    let arrow = |from, to, determinism| TypeSnapshot::Arrow(Box::new((from, to)), determinism);
    let written = TypeSnapshot::Written(unit.program.span(unit.program.statements[0].value));
    for (ty, expected) in [
        (
            arrow(
                arrow(int(), int(), Determinism::Free),
                int(),
                Determinism::ByBehaviour,
            ),
            "(int -> int) --> int",
        ),
        (
            TypeSnapshot::Complement(Box::new(TypeSnapshot::Union(Box::new((one(), int()))))),
            "~(1 \\/ int)",
        ),
        (
            TypeSnapshot::Pair(Box::new((
                int(),
                TypeSnapshot::Pair(Box::new((one(), one()))),
            ))),
            "int * (1, 1)",
        ),
        (
            TypeSnapshot::List(Box::new(written)),
            "list { n : int | n > 0 }",
        ),
    ] {
        assert_eq!(loads(&unit, unit.show_type(&ty, None)), expected);
    }
    let caprice = valid_as(Dialect::Caprice, "");
    assert_eq!(
        caprice.show_type(&arrow(one(), int(), Determinism::ByBehaviour), None),
        "singleton 1 -> int"
    );
}

#[test]
fn made_up_functions() {
    let unit = valid("");
    let table = vec![(int(0), int(1)), (int(5), int(0)), (int(6), int(0))];
    assert_eq!(
        show_function(&unit, vec![function(table.clone())]),
        "fun x -> if x == 0 then 1 else 0"
    );
    assert_eq!(
        show_function(&unit, vec![function(table[1..].to_vec())]),
        "fun _ -> 0"
    );
    let curried = vec![
        function(vec![(int(0), Sample::Function(1))]),
        function(table),
    ];
    assert_eq!(
        show_function(&unit, curried),
        "fun _ x -> if x == 0 then 1 else 0"
    );
    let endless = function(vec![(int(0), pair(int(1), Sample::Function(0)))]);
    assert_eq!(
        show_function(&unit, vec![endless]),
        "let rec again _ = (1, again) in again"
    );
}

#[test]
fn made_up_functions_compare_only_what_their_dialect_can() {
    let list = |items: &[i32]| Sample::List(items.iter().copied().map(int).collect());
    let table = || {
        vec![function(vec![
            (list(&[]), int(0)),
            (list(&[1]), int(1)),
            (list(&[2]), int(2)),
        ])]
    };
    assert_eq!(
        show_function(&valid(""), table()),
        "fun x -> if x == [] then 0 else if x == [1] then 1 else 2"
    );
    let expected = "fun x -> match x with | [] -> 0 | y :: z -> if y == 1 then 1 else 2 end";
    assert_eq!(
        show_function(&valid_as(Dialect::Bluejay, ""), table()),
        expected
    );

    let unit = valid("let x = { a = 1 }");
    let record = |value| {
        Sample::Record(
            RecordKind::Record,
            vec![(unit.program.symbol("a").unwrap(), int(value))],
        )
    };
    let table = vec![function(vec![(record(1), int(7)), (record(2), int(8))])];
    assert_eq!(
        show_function(&unit, table),
        "fun y -> if y.a == 1 then 7 else 8"
    );
}

#[test]
fn a_call_follows_fields_parts_and_results() {
    let unit = valid("let f : int -> int = { g = 1 }");
    assert_eq!(calls(&unit, Witness::default(), Vec::new()), ["f"]);
    assert_eq!(
        calls(
            &unit,
            Witness::default(),
            arguments(vec![int(-1), Sample::List(vec![int(1)])])
        ),
        ["f (-1) [1]"]
    );
    let field = Step::Field(unit.program.symbol("g").unwrap());
    let probes = vec![
        (Origin::Target, vec![field.clone()], int(0)),
        (Origin::Result, vec![field, Step::Second], int(1)),
    ];
    assert_eq!(
        calls(&unit, Witness::default(), probes),
        ["(let (_, part) = (f.g 0).g in part) 1"]
    );
}

#[test]
fn a_statement_that_no_name_reaches_has_no_call() {
    for text in ["let f = 1 let f = 2", "let _ = 1"] {
        assert_eq!(calls(&valid(text), Witness::default(), Vec::new()), [""; 0]);
    }
    assert_eq!(
        calls(
            &valid("let (a, b) = 1 let a = 2"),
            Witness::default(),
            Vec::new()
        ),
        ["b"]
    );
}

#[test]
fn type_variables_become_familiar_types_and_at_last_abstract_ones() {
    let unit = valid("let f : int -> int = 0");
    let witness = Witness {
        types: vec![vec![token(7)], vec![token(8)]],
        ..Witness::default()
    };
    let found = calls(
        &unit,
        witness,
        arguments(vec![Sample::Type(0), Sample::Type(1), token(7), token(8)]),
    );
    let expected = [
        "f int bool 0 false",
        "f bool unit false ()",
        "f unit int () 0",
        "f (singleton 0) (singleton 1) 0 1",
        "f (singleton (`A ())) (singleton (`B ())) (`A ()) (`B ())",
        "let a = abstract in let b = abstract in f a b (pick a) (pick b)",
    ];
    assert_eq!(found[..6], expected);
}

#[test]
fn a_made_up_function_calls_the_argument_that_was_probed() {
    let unit = valid("let f : int -> int = 0");
    let place = Span::default();
    let promise = Promise {
        name: None,
        annotation: place,
        span: place,
        role: Role::Argument,
        blame: Party::Function,
    };
    let probes = vec![
        (Origin::Target, Vec::new(), Sample::Function(0)),
        (Origin::Promise(promise), Vec::new(), int(5)),
    ];
    let witness = Witness {
        functions: vec![FunctionSample::default()],
        ..Witness::default()
    };
    assert_eq!(calls(&unit, witness, probes)[0], "f (fun x -> x 5)");
}
