//! Formulas as text, with a meaning that owes nothing to the solver.
//!
//! A variable's first letter gives its sort: `f` is a flag, `s` a string, and any other an integer.

use confute_solver::{Constant, External, Path, Solver, Sort, Term};
use dashu_int::IBig;
use std::collections::BTreeMap;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub enum Formula {
    Constant(Constant),
    Variable(String),
    Apply(String, Vec<Formula>),
}

pub type Assignment = BTreeMap<String, Constant>;

pub fn sort_of(variable: &str) -> Sort {
    match variable.as_bytes()[0] {
        b'f' => Sort::Bool,
        b's' => Sort::String,
        _ => Sort::Int,
    }
}

/// Reads a sequence of formulas. String literals have no spaces or parentheses.
pub fn parse(text: &str) -> Vec<Formula> {
    let mut open = vec![Vec::new()];
    for token in text
        .replace('(', " ( ")
        .replace(')', " ) ")
        .split_whitespace()
    {
        let formula = match token {
            "(" => {
                open.push(Vec::new());
                continue;
            }
            ")" => {
                let mut operands = open.pop().unwrap();
                let Formula::Variable(function) = operands.remove(0) else {
                    panic!("no function in {text}")
                };
                Formula::Apply(function, operands)
            }
            _ if token.starts_with('"') => {
                Formula::Constant(Constant::String(token[1..token.len() - 1].into()))
            }
            _ if token.bytes().all(|byte| byte.is_ascii_digit()) => {
                Formula::Constant(Constant::Int(token.parse().unwrap()))
            }
            _ => Formula::Variable(token.to_owned()),
        };
        open.last_mut().unwrap().push(formula);
    }
    assert_eq!(open.len(), 1, "unbalanced: {text}");
    open.remove(0)
}

impl Formula {
    pub fn evaluate(&self, assignment: &Assignment) -> Constant {
        use Constant::{Bool, Int, String as Text};
        let (function, operands) = match self {
            Formula::Constant(constant) => return constant.clone(),
            Formula::Variable(name) => return assignment[name].clone(),
            Formula::Apply(function, operands) => (function.as_str(), operands),
        };
        let count = |count: &IBig| usize::try_from(count.max(&IBig::ZERO)).unwrap_or(usize::MAX);
        let apply = |values: &[Constant]| match (function, values) {
            ("-", [Int(a)]) => Int(-a),
            ("+", [Int(a), Int(b)]) => Int(a + b),
            ("-", [Int(a), Int(b)]) => Int(a - b),
            ("*", [Int(a), Int(b)]) => Int(a * b),
            ("quot", [Int(a), Int(b)]) => Int(if b.is_zero() { IBig::ZERO } else { a / b }),
            ("rest", [Int(a), Int(b)]) => Int(if b.is_zero() { a.clone() } else { a % b }),
            ("band", [Int(a), Int(b)]) => Int(a & b),
            ("bor", [Int(a), Int(b)]) => Int(a | b),
            ("bxor", [Int(a), Int(b)]) => Int(a ^ b),
            ("shl", [Int(a), Int(b)]) => Int(a << count(b)),
            ("shr", [Int(a), Int(b)]) => Int(a >> count(b).min(1 << 20)),
            ("<", [Int(a), Int(b)]) => Bool(a < b),
            ("<=", [Int(a), Int(b)]) => Bool(a <= b),
            ("=", [a, b]) => Bool(a == b),
            ("distinct", [a, b]) => Bool(a != b),
            ("not", [Bool(a)]) => Bool(!a),
            ("and", [Bool(a), Bool(b)]) => Bool(a & b),
            ("or", [Bool(a), Bool(b)]) => Bool(a | b),
            ("=>", [Bool(a), Bool(b)]) => Bool(!a | b),
            ("ite", [Bool(condition), a, b]) => if *condition { a } else { b }.clone(),
            ("cat", [Text(a), Text(b)]) => Text(format!("{a}{b}").into()),
            ("len", [Text(a)]) => Int(a.chars().count().into()),
            ("digits", [Int(a)]) => Text(a.to_string().into()),
            ("has", [Text(a), Text(b)]) => Bool(a.contains(&**b)),
            ("part", [Text(_), Int(start), Int(_)]) if *start < IBig::ZERO => Text("".into()),
            ("part", [Text(a), Int(start), Int(length)]) => Text(
                a.chars()
                    .skip(count(start))
                    .take(count(length))
                    .collect::<String>()
                    .into(),
            ),
            _ => panic!("cannot evaluate {function} on {values:?}"),
        };
        let values: Vec<Constant> = operands
            .iter()
            .map(|operand| operand.evaluate(assignment))
            .collect();
        combine(function, &values, apply, |a, b| {
            Bool(*a == Bool(true) && *b == Bool(true))
        })
    }

    pub fn holds(&self, assignment: &Assignment) -> bool {
        self.evaluate(assignment) == Constant::Bool(true)
    }
}

/// Extends binary functions to more operands: comparisons chain, and the rest associate to the
/// left.
fn combine<T: Clone>(
    function: &str,
    operands: &[T],
    mut apply: impl FnMut(&[T]) -> T,
    mut and: impl FnMut(&T, &T) -> T,
) -> T {
    match function {
        _ if operands.len() <= 2 || matches!(function, "ite" | "part") => apply(operands),
        "<" | "<=" | "=" => operands
            .windows(2)
            .map(apply)
            .reduce(|a, b| and(&a, &b))
            .unwrap(),
        _ => operands
            .iter()
            .cloned()
            .reduce(|a, b| apply(&[a, b]))
            .unwrap(),
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Model,
    NoModel,
    Undecided,
}

/// A solver, with names for its variables.
pub struct Session {
    pub solver: Solver,
    pub variables: BTreeMap<String, Term>,
}

impl Session {
    pub fn new(external: Option<Arc<External>>) -> Session {
        Session {
            solver: Solver::new(external),
            variables: BTreeMap::new(),
        }
    }

    pub fn term(&mut self, text: &str) -> Term {
        self.build(&parse(text)[0])
    }

    pub fn build(&mut self, formula: &Formula) -> Term {
        let (function, operands) = match formula {
            Formula::Constant(Constant::Int(value)) => return self.solver.int(value.clone()),
            Formula::Constant(Constant::Bool(value)) => return self.solver.boolean(*value),
            Formula::Constant(Constant::String(value)) => return self.solver.string(value),
            Formula::Variable(name) => {
                return *self
                    .variables
                    .entry(name.clone())
                    .or_insert_with(|| self.solver.fresh(sort_of(name)));
            }
            Formula::Apply(function, operands) => (function.as_str(), operands),
        };
        let operands: Vec<Term> = operands.iter().map(|operand| self.build(operand)).collect();
        let solver = std::cell::RefCell::new(&mut self.solver);
        combine(
            function,
            &operands,
            |terms| build(&mut solver.borrow_mut(), function, terms),
            |a, b| solver.borrow_mut().and(*a, *b),
        )
    }

    pub fn model(&mut self, path: Path) -> Assignment {
        self.variables
            .iter()
            .map(|(name, term)| (name.clone(), self.solver.value(path, *term).unwrap()))
            .collect()
    }

    /// Assumes each formula in turn.
    pub fn path(&mut self, text: &str) -> Option<Path> {
        parse(text).iter().try_fold(Path::ROOT, |path, formula| {
            let term = self.build(formula);
            self.solver.assume(path, term)
        })
    }

    /// Decides a sequence of formulas, and checks any model.
    pub fn decide(&mut self, text: &str) -> Outcome {
        let path = self.path(text);
        self.outcome(path, text)
    }

    /// The same, as a single query.
    pub fn decide_at_once(&mut self, text: &str) -> Outcome {
        let path = self.path(&format!("(and (= 0 0) {text})"));
        self.outcome(path, text)
    }

    pub fn outcome(&mut self, path: Option<Path>, text: &str) -> Outcome {
        match path {
            None => Outcome::NoModel,
            Some(path) if self.solver.has_model(path) => {
                let model = self.model(path);
                assert!(
                    parse(text).iter().all(|formula| formula.holds(&model)),
                    "{model:?} is no model of {text}"
                );
                Outcome::Model
            }
            Some(_) => Outcome::Undecided,
        }
    }
}

fn build(solver: &mut Solver, function: &str, operands: &[Term]) -> Term {
    match (function, operands) {
        ("-", &[a]) => solver.neg(a),
        ("+", &[a, b]) => solver.add(a, b),
        ("-", &[a, b]) => solver.sub(a, b),
        ("*", &[a, b]) => solver.mul(a, b),
        ("quot", &[a, b]) => solver.div(a, b),
        ("rest", &[a, b]) => solver.rem(a, b),
        ("band", &[a, b]) => solver.bit_and(a, b),
        ("bor", &[a, b]) => solver.bit_or(a, b),
        ("bxor", &[a, b]) => solver.bit_xor(a, b),
        ("shl", &[a, b]) => solver.shift_left(a, b),
        ("shr", &[a, b]) => solver.shift_right(a, b),
        ("<", &[a, b]) => solver.less(a, b),
        ("<=", &[a, b]) => solver.less_or_equal(a, b),
        ("=", &[a, b]) => solver.equal(a, b),
        ("distinct", &[a, b]) => {
            let same = solver.equal(a, b);
            solver.not(same)
        }
        ("not", &[a]) => solver.not(a),
        ("and", &[a, b]) => solver.and(a, b),
        ("or", &[a, b]) => solver.or(a, b),
        ("=>", &[a, b]) => solver.implies(a, b),
        ("ite", &[condition, a, b]) => solver.ite(condition, a, b),
        ("cat", &[a, b]) => solver.concat(a, b),
        ("len", &[a]) => solver.length(a),
        ("digits", &[a]) => solver.of_int(a),
        ("has", &[a, b]) => solver.contains(a, b),
        ("part", &[a, start, length]) => solver.substring(a, start, length),
        _ => panic!("cannot build {function} of {} operands", operands.len()),
    }
}
