//! Tier 2 answers most queries first, so these go straight to Z3 to check that it reads each
//! operation as we do.

use super::*;
use crate::term::BitOp;

type Operation = fn(&mut Terms, Term, Term) -> Term;

/// Under `pins`, Z3 must find that `term` can have our value, and no other.
fn assert_same_meaning(external: &External, terms: &mut Terms, pins: &[(Term, Term)], term: Term) {
    let (mut valuation, mut facts) = (Valuation::default(), Facts::default());
    let mut goals = Vec::new();
    for &(variable, constant) in pins {
        let value = valuation.value(terms, constant);
        valuation.set(terms, variable, value);
        goals.push(terms.equal(variable, constant));
        facts.push(terms, goals[goals.len() - 1]).unwrap();
    }
    let expected = match valuation.value(terms, term) {
        Value::Int(value) => terms.int(value),
        Value::Bool(truth) => Term::from_bool(truth),
        Value::Text(text) => terms.text(&text),
        Value::TooLarge => unreachable!("the samples are small"),
    };
    let agrees = terms.equal(term, expected);
    let case = format!("{:?} at {:?}", terms.node(term), valuation.changes());
    for truth in [true, false] {
        valuation.roll_back(0);
        let goals = [&goals[..], &[agrees.negated_if(!truth)]].concat();
        assert_eq!(
            external.solve(terms, &mut valuation, &facts, &goals, 5_000_000),
            Some(truth),
            "{case}"
        );
    }
}

fn z3() -> External {
    let program = std::env::var_os("CONFUTE_TEST_Z3")
        .map(PathBuf::from)
        .or_else(find_external);
    External::new(
        &program.expect("these tests need Z3: set CONFUTE_TEST_Z3 to it, or put it on PATH"),
    )
}

#[test]
fn integers_mean_the_same_as_numbers_and_as_bit_vectors() {
    let operations: [Operation; 10] = [
        Terms::sub,
        Terms::mul,
        Terms::div,
        Terms::rem,
        Terms::shift_left,
        Terms::shift_right,
        |terms, a, b| terms.bits(BitOp::And, a, b),
        |terms, a, b| terms.bits(BitOp::Or, a, b),
        |terms, a, b| terms.bits(BitOp::Xor, a, b),
        |terms, a, b| {
            let is_less = terms.less(a, b);
            terms.ite(is_less, a, b)
        },
    ];
    let external = z3();
    for operation in operations {
        for (x, y) in [(-7, 2), (7, -2), (-128, -1), (-9, 0), (i64::MIN, 9)] {
            let mut terms = Terms::new();
            let [a, b, mask] = [(); 3].map(|()| terms.fresh(Sort::Int));
            let pins = [
                (a, terms.small(x)),
                (b, terms.small(y)),
                (mask, terms.small(0)),
            ];
            let plain = operation(&mut terms, a, b);
            // A bit operation calls for vectors, and a string rules them out.
            let as_vectors = terms.bits(BitOp::Xor, plain, mask);
            assert_same_meaning(&external, &mut terms, &pins, as_vectors);
            let as_numbers = [&pins[..], &[(terms.fresh(Sort::String), terms.text("a"))]].concat();
            assert_same_meaning(&external, &mut terms, &as_numbers, plain);
        }
    }
}

#[test]
fn strings_mean_the_same() {
    let external = z3();
    for (text, x, y) in [
        ("a\"(é) \\u{41}\n🦀", 2, 9),
        ("abc", -1, 2),
        ("abc", 1, -20),
        ("abc", 2, 5),
    ] {
        let mut terms = Terms::new();
        let [s, a, b] = [Sort::String, Sort::Int, Sort::Int].map(|sort| terms.fresh(sort));
        let pins = [
            (s, terms.text(text)),
            (a, terms.small(x)),
            (b, terms.small(y)),
        ];
        let (part, digits) = (terms.substring(s, a, b), terms.digits(b));
        for term in [
            part,
            terms.concat(digits, s),
            terms.length(s),
            terms.contains(s, digits),
            terms.contains(s, part),
        ] {
            assert_same_meaning(&external, &mut terms, &pins, term);
        }
    }
}
