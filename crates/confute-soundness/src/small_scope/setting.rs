//! The ways in which a declaration comes to hold values of a type.

use super::formers::ANY;
use super::types::Type;
use super::values::{twins, values};
use crate::random::Random;

/// The most calls of a declaration with two parameters.
const MAX_CALLS: usize = 160;

/// A declaration `claim` up to its last expression, with the arguments to call it on.
#[derive(Default)]
pub struct Setting {
    /// Declarations that come before it.
    pub helpers: String,
    pub parameters: String,
    /// The start of its body: a chain of `let .. in`.
    pub prefix: String,
    /// The variables that the last expression is about.
    pub variables: Vec<&'static str>,
    /// Each has one argument for each parameter.
    pub calls: Vec<String>,
    /// Values to pass to the functions among the variables.
    pub operands: Vec<String>,
}

impl Setting {
    /// The declaration, and those before it.
    pub fn claim(&self, expression: &str, result: &str) -> String {
        let Setting {
            helpers,
            parameters,
            prefix,
            ..
        } = self;
        format!("{helpers}let claim {parameters} : {result} = {prefix}{expression}\n")
    }

    fn passing_to(mut self, types: &[&Type], random: &mut Random) -> Setting {
        self.operands = ["0", "1", "true"].map(str::to_owned).into();
        let domains = types.iter().flat_map(|ty| ty.domains()).collect();
        for domain in random.sample(domains, 2) {
            let members = values(domain, "x", random);
            for member in random.sample(members, 2) {
                self.operands.push(random.one_of(&twins(&member)));
                self.operands.push(member);
            }
        }
        self.operands.push(random.one_of(ANY).to_owned());
        self.operands.sort_unstable();
        self.operands.dedup();
        self
    }
}

/// One setting of each sort for the type.
pub fn settings(ty: &Type, random: &mut Random) -> Vec<Setting> {
    let atom = Type::random(random, 0);
    let near = ty.variation(random);
    let dependent = Type::dependent(random);
    let other = random.one_of(&[&atom, &near]);
    let second = random.one_of(&[ty, &near, &dependent]);
    vec![
        member(ty, random),
        cast(&atom, ty, random),
        cast(&near, ty, random),
        cast(ty, second, random),
        tested(other, ty, random),
        constant(ty, random),
        two_parameters(ty, &dependent, random),
        two_parameters(ty, second, random),
        repeated_call(ty, random),
    ]
}

/// What may be done with a member.
fn member(ty: &Type, random: &mut Random) -> Setting {
    let mut calls = values(ty, "", random);
    calls.extend(["zero", "true", "\"k\"", "id"].map(str::to_owned));
    let setting = Setting {
        parameters: format!("(dep x : {})", ty.text()),
        variables: vec!["x"],
        calls,
        ..Setting::default()
    };
    setting.passing_to(&[ty], random)
}

/// Inclusion: a member of one type is given another, by each sort of annotation.
fn cast(from: &Type, to: &Type, random: &mut Random) -> Setting {
    let mut setting = member(from, random);
    let (parameters, target) = (&setting.parameters, to.text());
    match random.below(4) {
        0 => setting.prefix = format!("let y : {target} = x in "),
        1 => setting.prefix = format!("let y = pass {target} x in "),
        _ => {
            setting.helpers = format!("let cast {parameters} : {target} = x\n");
            setting.prefix = "let y = cast x in ".to_owned();
        }
    }
    setting.variables.push("y");
    setting.passing_to(&[from, to], random)
}

/// Narrowing by a test, with either answer.
fn tested(from: &Type, by: &Type, random: &mut Random) -> Setting {
    let mut setting = member(from, random);
    setting.calls.extend(values(by, "", random));
    let negation = random.one_of(&["", "not "]);
    setting.prefix = format!("let _ = assume ({negation}x is {}) in ", by.text());
    setting
}

/// Membership of a value that the engine can see.
fn constant(ty: &Type, random: &mut Random) -> Setting {
    let members = values(ty, "", random);
    let setting = Setting {
        helpers: format!("let x : {} = {}\n", ty.text(), random.one_of(&members)),
        parameters: "(u : unit)".to_owned(),
        variables: vec!["x"],
        calls: vec!["()".to_owned()],
        ..Setting::default()
    };
    setting.passing_to(&[ty], random)
}

/// Equality and aliasing: the second parameter may be the first, or a twin of it.
fn two_parameters(first: &Type, second: &Type, random: &mut Random) -> Setting {
    let mut calls = Vec::new();
    let firsts = values(first, "", random);
    for x in random.sample(firsts, 24) {
        let fitting = values(second, &x, random);
        let mut seconds = random.sample(fitting, 6);
        seconds.extend(twins(&x));
        calls.extend(seconds.iter().map(|y| format!("{x} {y}")));
    }
    calls.sort_unstable();
    calls.dedup();
    let guard = random.one_of(&["", "", "", "x == y", "y is singleton x", "[x] == [y]"]);
    let mut setting = Setting {
        parameters: format!("(dep x : {}) (dep y : {})", first.text(), second.text()),
        variables: vec!["x", "y"],
        calls: random.sample(calls, MAX_CALLS),
        ..Setting::default()
    };
    if !guard.is_empty() {
        setting.prefix = format!("let _ = assume ({guard}) in ");
    }
    setting.passing_to(&[first, second], random)
}

/// Two calls of a function whose body the engine does not enter each time. Their arguments are
/// the same, or twins.
fn repeated_call(ty: &Type, random: &mut Random) -> Setting {
    let members = values(ty, "", random);
    let value = random.one_of(&members);
    let twin = random.one_of(&twins(&value));
    let (result, result_type) = match random.below(3) {
        0 => (value.clone(), ty.text()),
        1 => ("v".to_owned(), ty.text()),
        _ => (format!("v == {value}"), "bool".to_owned()),
    };
    let header = match random.chance(50) {
        true => format!("(n : int) (v : {}) : {result_type}", ty.text()),
        false => "n v".to_owned(),
    };
    let body = format!("if n <= 0 then {result} else again (n - 1) v");
    let setting = Setting {
        helpers: format!("let rec again {header} = {body}\n"),
        parameters: "(n : int)".to_owned(),
        prefix: format!("let x = again n {value} in let y = again n {twin} in "),
        variables: vec!["x", "y"],
        calls: vec!["0".to_owned(), "1".to_owned()],
        ..Setting::default()
    };
    setting.passing_to(&[ty], random)
}
