//! The ways in which a declaration comes to hold values of a type.

use super::formers::{ANY, IDENTITIES};
use super::types::Type;
use super::values::{twins, values};
use crate::random::Random;

/// The most calls of a declaration with two parameters.
const MAX_CALLS: usize = 160;

/// Expressions that give `x` back, or a value like it. `TYPE` is its type.
#[rustfmt::skip]
const CARRIERS: &[&str] = &[
    "Dict.get (Dict.set Dict.empty \"k\" x) \"k\"",
    "Array.get (Array.make 2 x) 1",
    "List.fold_left (fun a b -> b) x [x; x]",
    "(let rec loop n v = if n <= 0 then v else loop (n - 1) v in loop input x)",
    "(let rec loop n v = if n <= 0 then v else loop (n - 1) (v : TYPE) in loop (input + 1) x)",
    "(let rec loop (n : int) : TYPE = if n <= 0 then x else loop (n - 1) in loop input)",
    "((fun u -> x) : unit -> TYPE) ()",
    "((fun v -> v) : TYPE --> top) x",
    "(if input == 0 then (x : TYPE) else x)",
    "(x : singleton x)",
];

/// A declaration `claim` up to its last expression, with the arguments to call it on.
#[derive(Default)]
pub struct Setting {
    /// Declarations that come before it.
    pub helpers: String,
    /// Each name, with its type.
    pub parameters: Vec<(&'static str, String)>,
    /// If there is one, the body is in a function of a type variable `e` and of `x`. This has the type of
    /// that `x`, and the type that `claim` passes for `e`.
    pub generic: Option<(String, String)>,
    /// The start of its body: a chain of `let .. in`.
    pub prefix: String,
    /// The variables that the last expression is about.
    pub variables: Vec<&'static str>,
    /// Each has one argument for each parameter.
    pub calls: Vec<Vec<String>>,
    /// Values to pass to the functions among the variables.
    pub operands: Vec<String>,
}

impl Setting {
    /// The declaration, and those before it.
    pub fn claim(&self, expression: &str, result: &str) -> String {
        let Setting {
            helpers, prefix, ..
        } = self;
        let parameters = self.header(self.parameters.len());
        let body = format!("{prefix}{expression}");
        let Some((ty, instance)) = &self.generic else {
            return format!("{helpers}let claim {parameters} : {result} = {body}\n");
        };
        let generic = format!("let generic (type e) (x : {ty}) : {result} = {body}");
        format!("{helpers}{generic}\nlet claim {parameters} : {result} = generic {instance} x\n")
    }

    /// The parameters, of which only the first `typed` have their types.
    pub fn header(&self, typed: usize) -> String {
        let parameter = |(index, (name, ty)): (usize, &(&str, String))| match index < typed {
            true => format!("(dep {name} : {ty})"),
            false => name.to_string(),
        };
        let parameters: Vec<String> = self.parameters.iter().enumerate().map(parameter).collect();
        parameters.join(" ")
    }

    fn passing_to(mut self, types: &[&Type], random: &mut Random) -> Setting {
        self.operands = ["0", "1", "true", "id"].map(str::to_owned).into();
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
    let mut found = vec![
        member(ty, random),
        cast(&atom, ty, random),
        cast(&near, ty, random),
        cast(ty, second, random),
        tested(other, ty, random),
        constant(ty, random),
        constant(ty, random),
        carried(ty, random),
        instantiated(ty, &near, random),
        two_parameters(ty, &dependent, random),
        two_parameters(ty, second, random),
        subtype(other, ty, random),
        repeated_call(ty, random),
    ];
    found.extend(equal_to_member(ty, random));
    found
}

/// What may be done with a member.
fn member(ty: &Type, random: &mut Random) -> Setting {
    let mut arguments = values(ty, "", random);
    arguments.extend(["zero", "true", "\"k\"", "id"].map(str::to_owned));
    let setting = Setting {
        parameters: vec![("x", ty.text())],
        variables: vec!["x"],
        calls: arguments.into_iter().map(|x| vec![x]).collect(),
        ..Setting::default()
    };
    setting.passing_to(&[ty], random)
}

/// Inclusion: a member of one type is given another, by each sort of annotation.
fn cast(from: &Type, to: &Type, random: &mut Random) -> Setting {
    let mut setting = member(from, random);
    let (parameters, target) = (setting.header(1), to.text());
    match random.below(4) {
        0 => setting.prefix = format!("let y : {target} = x in "),
        1 => setting.prefix = format!("let y = {} {target} x in ", random.one_of(IDENTITIES)),
        _ => {
            setting.helpers = format!("let cast {parameters} : {target} = x\n");
            setting.prefix = "let y = cast x in ".to_owned();
        }
    }
    setting.variables.push("y");
    setting.passing_to(&[from, to], random)
}

/// A member after a trip through a collection, a closure or a loop.
fn carried(ty: &Type, random: &mut Random) -> Setting {
    let mut setting = member(ty, random);
    let carrier = random.one_of(CARRIERS).replace("TYPE", &ty.text());
    setting.prefix = format!("let y = {carrier} in ");
    setting.variables.push("y");
    setting
}

/// A proof about a type variable, used as a lemma for a real type.
fn instantiated(ty: &Type, instance: &Type, random: &mut Random) -> Setting {
    let mut setting = member(ty, random);
    let (known, given) = (ty.text(), instance.text());
    setting.parameters = vec![("x", format!("({given} & {known})"))];
    setting.generic = Some((format!("e & {known}"), given));
    let y = random.one_of(&["(x : e)", "(x : e)", "(x : e \\/ unit)", "(0 is e, x)"]);
    setting.prefix = format!("let y = {y} in ");
    setting.variables = vec!["y"];
    setting
}

/// Inclusion as a claim of its own. A run looks for a small member that breaks it.
fn subtype(a: &Type, b: &Type, random: &mut Random) -> Setting {
    let types = random.sample(vec![a.text(), b.text()], 2);
    Setting {
        parameters: vec![("u", "unit".to_owned())],
        prefix: format!("let _ = assert ({} <: {}) in ", types[0], types[1]),
        calls: vec![vec!["()".to_owned()]],
        ..Setting::default()
    }
}

/// Narrowing by a test, with either answer.
fn tested(from: &Type, by: &Type, random: &mut Random) -> Setting {
    let mut setting = member(from, random);
    setting
        .calls
        .extend(values(by, "", random).into_iter().map(|x| vec![x]));
    let negation = random.one_of(&["", "not "]);
    setting.prefix = assuming(&format!("{negation}x is {}", by.text()));
    setting
}

/// Membership of a value that the engine can see.
fn constant(ty: &Type, random: &mut Random) -> Setting {
    let members = values(ty, "", random);
    let value = match random.chance(15) {
        true => format!("pick {}", ty.text()),
        false => random.one_of(&members),
    };
    let setting = Setting {
        helpers: format!("let x : {} = {value}\n", ty.text()),
        parameters: vec![("u", "unit".to_owned())],
        variables: vec!["x"],
        calls: vec![vec!["()".to_owned()]],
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
        calls.extend(seconds.into_iter().map(|y| vec![x.clone(), y]));
    }
    calls.sort_unstable();
    calls.dedup();
    let guard = random.one_of(&["", "", "", "x == y", "y is singleton x", "[x] == [y]"]);
    let setting = Setting {
        parameters: vec![("x", first.text()), ("y", second.text())],
        prefix: assuming(guard),
        variables: vec!["x", "y"],
        calls: random.sample(calls, MAX_CALLS),
        ..Setting::default()
    };
    setting.passing_to(&[first, second], random)
}

/// Equality alone: all that is known of `y` is that it equals a member of the type. There is a
/// setting for each place where that can be said, unless no member has a twin.
fn equal_to_member(ty: &Type, random: &mut Random) -> Vec<Setting> {
    let members = values(ty, "", random);
    let mut calls = Vec::new();
    for x in &members {
        calls.extend(twins(x).into_iter().map(|y| vec![x.clone(), y]));
    }
    if calls.len() == members.len() {
        return Vec::new();
    }
    let calls = random.sample(calls, MAX_CALLS);
    let mut found = Vec::new();
    for (first, second, guard) in [
        ("TYPE", "singleton x", ""),
        ("TYPE", "top", "EQUAL"),
        ("top", "{ y : top | EQUAL && x is TYPE }", ""),
        ("top", "top", "EQUAL && x is TYPE"),
    ] {
        let equal = random.one_of(&["x == y", "y == x", "y is singleton x", "x is singleton y"]);
        let fill = |text: &str| text.replace("EQUAL", equal).replace("TYPE", &ty.text());
        let setting = Setting {
            parameters: vec![("x", fill(first)), ("y", fill(second))],
            prefix: assuming(&fill(guard)),
            variables: vec!["x", "y"],
            calls: calls.clone(),
            ..Setting::default()
        };
        found.push(setting.passing_to(&[ty], random));
    }
    found
}

fn assuming(guard: &str) -> String {
    match guard {
        "" => String::new(),
        _ => format!("let _ = assume ({guard}) in "),
    }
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
        parameters: vec![("n", "int".to_owned())],
        prefix: format!("let x = again n {value} in let y = again n {twin} in "),
        variables: vec!["x", "y"],
        calls: vec![vec!["0".to_owned()], vec!["1".to_owned()]],
        ..Setting::default()
    };
    setting.passing_to(&[ty], random)
}
