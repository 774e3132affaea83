//! Writes a query in SMT-LIB. Each subterm gets a name, so the text is flat and as small as the
//! term graph.

use crate::facts::Facts;
use crate::number::{Int, Interval};
use crate::term::{BitOp, Node, Sort, Term, Terms};
use rustc_hash::FxHashMap;

const MAX_SUBTERMS: usize = 20_000;
const MAX_VECTOR_WIDTH: usize = 264;
/// The last character that SMT-LIB has.
const LAST_CHARACTER: char = '\u{2ffff}';

/// Among unbounded integers, bit operations are exact on 64 bits and uninterpreted beyond. That
/// keeps `unsat` sound.
const UNBOUNDED_BITS: &str = "\
(declare-fun wide (Int Int Int) Int)
(define-fun fits ((a Int)) Bool (and (<= (- 18446744073709551616) a) (< a 18446744073709551616)))
(define-fun signed ((v (_ BitVec 65))) Int (- (bv2nat v) (ite (bvslt v (_ bv0 65)) 36893488147419103232 0)))
";
const TRUNCATION: &str = "\
(define-fun quot ((a Int) (b Int)) Int (ite (= b 0) 0 (ite (>= a 0) (div a b) (- (div (- a) b)))))
(define-fun rest ((a Int) (b Int)) Int (ite (= b 0) a (ite (>= a 0) (mod a b) (- (mod (- a) b)))))
";
const MAX_EXACT_EXPONENT: usize = 64;

pub(super) struct Script {
    pub text: String,
    pub variables: Vec<Term>,
}

pub(super) fn name(term: Term) -> String {
    if term.is_negated() {
        format!("(not t{})", term.index())
    } else {
        format!("t{}", term.index())
    }
}

/// Declarations and assertions for the goals, unless they are too large or hold a character that
/// SMT-LIB lacks.
pub(super) fn write(terms: &mut Terms, facts: &Facts, goals: &[Term]) -> Option<Script> {
    let subterms = Some(terms.subterms(goals)).filter(|subterms| subterms.len() <= MAX_SUBTERMS)?;
    terms.meter.tick(40 * subterms.len());
    let has_bits = subterms.iter().any(|it| {
        matches!(
            terms.node(*it),
            Node::Bits(..) | Node::Power(_) | Node::ShiftRight(..)
        )
    });
    let width = if has_bits {
        vector_width(terms, facts, &subterms)
    } else {
        None
    };
    let writer = Writer { terms, width };
    let mut text = match width {
        Some(_) => "(set-logic QF_BV)\n".to_owned(),
        None if has_bits => format!("{TRUNCATION}{UNBOUNDED_BITS}{}", power_definition()),
        None => TRUNCATION.to_owned(),
    };
    let mut variables = Vec::new();
    for term in subterms {
        let (name, sort) = (name(term), writer.sort(term));
        text += &if matches!(terms.node(term), Node::Variable) {
            variables.push(term);
            format!("(declare-const {name} {sort})\n")
        } else {
            format!(
                "(define-fun {name} () {sort} {})\n",
                writer.definition(term)?
            )
        };
    }
    text.extend(
        goals
            .iter()
            .map(|goal| format!("(assert {})\n", name(*goal))),
    );
    Some(Script { text, variables })
}

fn power_definition() -> String {
    let cases: String = (0..=MAX_EXACT_EXPONENT)
        .map(|n| format!("(ite (<= n {n}) {} ", Int::power_of_two(n)))
        .collect();
    let (least, closing) = (
        Int::power_of_two(MAX_EXACT_EXPONENT + 1),
        ")".repeat(MAX_EXACT_EXPONENT + 1),
    );
    format!("(define-fun power ((n Int)) Int {cases}(+ {least} (abs (wide 3 n 0))){closing})\n")
}

/// A width at which no subterm overflows while the variables keep their bounds, which are among the
/// goals.
fn vector_width(terms: &Terms, facts: &Facts, subterms: &[Term]) -> Option<usize> {
    let mut ranges: FxHashMap<Term, Interval> = FxHashMap::default();
    let mut bits = 1;
    for &term in subterms {
        let range = match (terms.node(term), terms.sort(term)) {
            (_, Sort::String) => return None,
            (Node::AtMost(_, constant) | Node::Equals(_, constant), _) => {
                Interval::point(constant.clone())
            }
            (_, Sort::Bool) => continue,
            (Node::Variable, _) => facts.interval(term).clone(),
            (node, _) => terms.range_from(node, |operand| {
                ranges.get(&operand).cloned().unwrap_or_default()
            }),
        };
        bits = bits.max(range.magnitude()?.bits());
        ranges.insert(term, range);
    }
    Some(bits + 1).filter(|width| *width <= MAX_VECTOR_WIDTH)
}

struct Writer<'a> {
    terms: &'a Terms,
    /// Integers are signed bit-vectors of this width, if there is one.
    width: Option<usize>,
}

fn apply(function: &str, operands: impl IntoIterator<Item = String>) -> String {
    format!(
        "({function} {})",
        operands.into_iter().collect::<Vec<_>>().join(" ")
    )
}

impl Writer<'_> {
    fn sort(&self, term: Term) -> String {
        match (self.terms.sort(term), self.width) {
            (Sort::Int, Some(width)) => format!("(_ BitVec {width})"),
            (Sort::Int, None) => "Int".to_owned(),
            (Sort::Bool, _) => "Bool".to_owned(),
            (Sort::String, _) => "String".to_owned(),
        }
    }

    fn number(&self, value: &Int) -> String {
        match self.width {
            Some(width) => format!(
                "(_ bv{} {width})",
                value & &Int::power_of_two(width).previous()
            ),
            None if value.is_negative() => format!("(- {})", value.abs()),
            None => value.to_string(),
        }
    }

    fn pick(&self, for_integers: &'static str, for_vectors: &'static str) -> &'static str {
        if self.width.is_some() {
            for_vectors
        } else {
            for_integers
        }
    }

    fn definition(&self, term: Term) -> Option<String> {
        let call =
            |function: &str, operands: &[Term]| apply(function, operands.iter().copied().map(name));
        let (zero, one) = (self.number(&Int::ZERO), self.number(&Int::ONE));
        let count = |count: &Term| format!("(ite (bvslt {0} {zero}) {zero} {0})", name(*count));
        let is_vector = self.width.is_some();
        Some(match self.terms.node(term) {
            Node::Variable | Node::TestBit(..) => return None,
            Node::True => "true".to_owned(),
            Node::Int(value) => self.number(value),
            Node::Text(text) => quote(text)?,
            Node::Group(inner) => name(*inner),
            Node::Ite(condition, a, b) => call("ite", &[*condition, *a, *b]),
            Node::Sum(constant, summands) => {
                let scaled = |(summand, factor): &(Term, Int)| {
                    apply(
                        self.pick("*", "bvmul"),
                        [self.number(factor), name(*summand)],
                    )
                };
                apply(
                    self.pick("+", "bvadd"),
                    summands.iter().map(scaled).chain([self.number(constant)]),
                )
            }
            Node::Product(factors) => call(self.pick("*", "bvmul"), factors),
            Node::Quotient(a, b) if is_vector => {
                format!(
                    "(ite (= {} {zero}) {zero} {})",
                    name(*b),
                    call("bvsdiv", &[*a, *b])
                )
            }
            Node::Quotient(a, b) => call("quot", &[*a, *b]),
            Node::Remainder(a, b) => call(self.pick("rest", "bvsrem"), &[*a, *b]),
            Node::Indicator(condition) => format!("(ite {} {one} {zero})", name(*condition)),
            Node::Power(exponent) if is_vector => format!("(bvshl {one} {})", count(exponent)),
            Node::Power(exponent) => call("power", &[*exponent]),
            Node::ShiftRight(a, by) if is_vector => format!("(bvashr {} {})", name(*a), count(by)),
            Node::ShiftRight(a, by) => format!("(div {} (power {}))", name(*a), name(*by)),
            Node::Bits(op, a, b) => self.bitwise(*op, name(*a), name(*b)),
            Node::Length(text) => call("str.len", &[*text]),
            Node::And(a, b) => call("and", &[*a, *b]),
            Node::AtMost(form, bound) => {
                apply(self.pick("<=", "bvsle"), [name(*form), self.number(bound)])
            }
            Node::Equals(form, value) => apply("=", [name(*form), self.number(value)]),
            Node::SameText(a, b) => call("=", &[*a, *b]),
            Node::Contains(text, part) => call("str.contains", &[*text, *part]),
            Node::Concat(pieces) => call("str.++", pieces),
            Node::Digits(number) => {
                format!(
                    "(ite (< {0} 0) (str.++ \"-\" (str.from_int (- {0}))) (str.from_int {0}))",
                    name(*number)
                )
            }
            Node::Substring(text, start, length) => call("str.substr", &[*text, *start, *length]),
        })
    }

    fn bitwise(&self, op: BitOp, a: String, b: String) -> String {
        let function = match op {
            BitOp::And => "bvand",
            BitOp::Or => "bvor",
            BitOp::Xor => "bvxor",
        };
        if self.width.is_some() {
            return apply(function, [a, b]);
        }
        let exact = format!("(signed ({function} ((_ int2bv 65) {a}) ((_ int2bv 65) {b})))");
        format!(
            "(ite (and (fits {a}) (fits {b})) {exact} (wide {} {a} {b}))",
            op as u8
        )
    }
}

/// Escapes everything but letters and digits, so that no text can be read as a command.
fn quote(text: &str) -> Option<String> {
    let escape = |character: char| match character {
        _ if character.is_ascii_alphanumeric() => Some(character.to_string()),
        ..=LAST_CHARACTER => Some(format!("\\u{{{:x}}}", u32::from(character))),
        _ => None,
    };
    Some(format!(
        "\"{}\"",
        text.chars().map(escape).collect::<Option<String>>()?
    ))
}
