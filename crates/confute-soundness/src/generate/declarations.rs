//! Writes a program one declaration at a time.
//!
//! A random claim about a random body is nearly always false on the first input. So each body is
//! tried with several claims, and keeps one that holds on its few smallest inputs: it is then
//! right, or nearly right.

use super::grammar::{self, LIBRARY, SORTS, Sort};
use super::writer::{NAMED_TYPE, Scope, Variable, Writer};
use crate::oracle::survives;
use crate::subject::Subject;
use crate::text::with_library;
use confute_syntax::Dialect;

const BODIES: usize = 4;
const CLAIMS: usize = 5;
/// Where the result type of a draft goes.
const CLAIM: &str = "CLAIM";
/// When a recursion on an integer stops, and how it steps.
const COUNTING: &[(&str, &str)] = &[
    ("<= 0", "- 1"),
    ("<= 0", "- 1"),
    ("== 0", "- 1"),
    ("<= 0", "- 2"),
    ("< 1", "/ 2"),
    (">= #N", "+ 1"),
];

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Plain,
    Recursive,
    Mutual,
    /// A call to a recursive function with no annotation.
    Helper,
    Loop,
    Overloaded,
    /// It returns its argument if that passes a test against a type.
    Filter,
}

#[derive(Clone)]
struct Signature {
    name: String,
    parameters: Vec<Variable>,
    result: char,
    takes_type: bool,
}

impl Signature {
    /// A template for a call, in which the first argument is `first` and the others mostly stay as
    /// they are.
    fn recursive_call(&self, writer: &mut Writer, first: &str) -> String {
        let mut call = format!(
            "({}{} {first}",
            self.name,
            if self.takes_type { " a" } else { "" }
        );
        for Variable { name, sort } in &self.parameters[1..] {
            call += &if writer.random.chance(55) {
                format!(" {name}")
            } else {
                format!(" #{sort}")
            };
        }
        call + ")"
    }

    /// A template for a call from a later declaration, which takes integers for the type variable.
    fn call(&self) -> (String, char) {
        let instance = |sort| match sort {
            'a' => 'i',
            'A' => 'l',
            _ => sort,
        };
        let arguments: String = self
            .parameters
            .iter()
            .map(|known| format!(" #{}", instance(known.sort)))
            .collect();
        (
            format!(
                "({}{}{arguments})",
                self.name,
                if self.takes_type { " int" } else { "" }
            ),
            instance(self.result),
        )
    }
}

pub fn program(writer: &mut Writer) -> Option<Subject> {
    let library: Vec<(&str, &str)> = LIBRARY
        .iter()
        .map(|(name, forms)| (*name, writer.random.one_of(forms)))
        .collect();
    let (mut text, mut calls, mut subject) = (String::new(), Vec::new(), None);
    let dialect = writer.dialect;
    writer.named_sort = None;
    if writer.random.chance(30) {
        text = named_type(writer, &library)?;
    }
    for _ in 0..writer.random.one_of(&[1, 1, 1, 2, 2, 3]) {
        let (patience, may_be_wrong) = (
            writer.random.one_of(&[4, 12, 12, 40]),
            writer.random.chance(6),
        );
        for _ in 0..BODIES {
            writer.scope = Scope {
                calls: calls.clone(),
                ..Scope::default()
            };
            let (draft, signature) = draft(writer);
            let attempt = |claim: &str| {
                let text = [&text, &*draft.replace(CLAIM, claim), "\n"].concat();
                let subject = Subject::load(&with_library(&text, &library), dialect)?;
                if !may_be_wrong && !survives(&subject, patience) {
                    return None;
                }
                Some((text, subject))
            };
            let Some(weakest) = attempt(grammar::sort(signature.result).types[0]) else {
                continue;
            };
            let (longer, loaded) = (0..CLAIMS)
                .find_map(|_| attempt(&writer.ty(signature.result, 2)))
                .unwrap_or(weakest);
            text = longer;
            subject = Some(loaded);
            calls.push(signature.call());
            break;
        }
    }
    subject
}

/// Defines [`NAMED_TYPE`], and a member of it.
fn named_type(writer: &mut Writer, library: &[(&str, &str)]) -> Option<String> {
    writer.scope = Scope::default();
    let sort = writer.random.one_of(&['i', 'i', 'i', 'l']);
    let base = grammar::sort(sort).types[0];
    let ty = writer.expand(&format!("{{ %_ : {base} | @?_ }}"), sort, 0, Vec::new());
    for _ in 0..CLAIMS {
        let member = writer.expression(sort, 1);
        let text = format!("let {NAMED_TYPE} = {ty}\nlet member : {NAMED_TYPE} = {member}\n");
        if survives(
            &Subject::load(&with_library(&text, library), writer.dialect)?,
            1,
        ) {
            writer.named_sort = Some(sort);
            return Some(text);
        }
    }
    None
}

fn weighted_sort(writer: &mut Writer, weight: impl Fn(&Sort) -> u32) -> char {
    let has_prelude = writer.dialect == Dialect::Confute;
    let weight = |sort: &Sort| match has_prelude || !"dyu".contains(sort.letter) {
        true => weight(sort),
        false => 0,
    };
    let mut left = writer.random.below(SORTS.iter().map(&weight).sum::<u32>());
    let found = SORTS.iter().find(|sort| {
        left.checked_sub(weight(sort))
            .map(|rest| left = rest)
            .is_none()
    });
    found.map_or('i', |sort| sort.letter)
}

fn signature(writer: &mut Writer, first: Option<char>) -> Signature {
    let mut sorts = vec![first.unwrap_or_else(|| weighted_sort(writer, |sort| sort.as_parameter))];
    for _ in 0..writer.random.one_of(&[0, 0, 1, 1, 1, 2]) {
        sorts.push(weighted_sort(writer, |sort| sort.as_parameter));
    }
    let takes_type = sorts.iter().any(|sort| "aA".contains(*sort));
    let result = weighted_sort(writer, |sort| {
        match (sorts.contains(&sort.letter), "aA".contains(sort.letter)) {
            (true, _) => 3 * sort.as_result,
            (false, true) if !takes_type => 0,
            (false, _) => sort.as_result,
        }
    });
    let parameters = sorts.into_iter().map(|sort| writer.fresh(sort)).collect();
    Signature {
        name: writer.fresh('F').name,
        parameters,
        result,
        takes_type,
    }
}

/// The typed parameters, which it brings into scope.
fn header(writer: &mut Writer, signature: &Signature) -> String {
    let mut text = String::from(if signature.takes_type {
        " (type a)"
    } else {
        ""
    });
    let marker = match writer.dialect {
        Dialect::Confute => "",
        Dialect::Bluejay | Dialect::Caprice => "dep ",
    };
    writer.scope.is_polymorphic |= signature.takes_type;
    for parameter in &signature.parameters {
        let depth =
            writer
                .random
                .one_of(&[0, 0, 0, 1, 1, 2])
                .max(if "fghu".contains(parameter.sort) {
                    2
                } else {
                    0
                });
        text += &format!(
            " ({marker}{} : {})",
            parameter.name,
            writer.ty(parameter.sort, depth)
        );
        writer.scope.variables.push(parameter.clone());
    }
    text
}

/// A declaration with [`CLAIM`] in the place of its result type. Its parameters stay in scope.
fn draft(writer: &mut Writer) -> (String, Signature) {
    use Form::*;
    let mut form = writer.random.one_of(&[
        Plain, Plain, Plain, Plain, Recursive, Recursive, Recursive, Recursive, Recursive, Mutual,
        Helper, Helper, Loop, Loop, Overloaded, Filter,
    ]);
    if writer.named_sort.is_some() && writer.random.chance(40) {
        form = Filter;
    }
    if writer.dialect != Dialect::Confute && [Overloaded, Filter].contains(&form) {
        form = Plain;
    }
    let first = match form {
        Plain => None,
        Overloaded => Some('u'),
        Filter => writer.named_sort,
        Loop => Some(writer.random.one_of(&['i', 'l', 'y', 'y', 't'])),
        _ => Some(
            writer
                .random
                .one_of(&['i', 'i', 'i', 'l', 'l', 'l', 't', 'A']),
        ),
    };
    let mut own = signature(writer, first);
    if form == Overloaded {
        own = Signature {
            parameters: own.parameters[..1].to_vec(),
            takes_type: false,
            result: 'u',
            ..own
        };
    }
    if form == Filter {
        own.result = own.parameters[0].sort;
    }
    let helper = match form {
        Helper => Some(helper(writer, &own)),
        _ => None,
    };
    let (name, parameters) = (&own.name, header(writer, &own));
    let text = match (form, helper) {
        (_, Some((definition, helper))) => {
            format!(
                "{definition}\nlet {name}{parameters} : {CLAIM} =\n  {}",
                call_and_use(writer, &helper, own.result)
            )
        }
        (Recursive, _) => format!(
            "let rec {name}{parameters} : {CLAIM} =\n  {}",
            recursion(writer, &own, &own)
        ),
        (Mutual, _) => {
            let other = Signature {
                name: writer.fresh('F').name,
                ..own.clone()
            };
            let (there, back) = (
                recursion(writer, &own, &other),
                recursion(writer, &own, &own),
            );
            let claim = if writer.random.chance(70) {
                CLAIM
            } else {
                grammar::sort(own.result).types[0]
            };
            let header = if writer.random.chance(80) {
                format!("{parameters} : {claim}")
            } else {
                untyped(&own)
            };
            format!(
                "let rec {}{header} =\n  {back}\nand {name}{parameters} : {CLAIM} =\n  {there}",
                other.name
            )
        }
        (Loop, _) => format!(
            "let {name}{parameters} : {CLAIM} =\n  {}",
            local_loop(writer, &own)
        ),
        (Filter, _) => {
            let tested = &own.parameters[0].name;
            let ty = match writer.named_sort.is_some() && writer.random.chance(70) {
                true => NAMED_TYPE.to_owned(),
                false => writer.ty(own.result, 2),
            };
            format!(
                "let {name}{parameters} : {CLAIM} =\n  let _ = assume ({tested} is {ty}) in {tested}"
            )
        }
        (Overloaded, _) => {
            let body = writer.expand(
                "if $u is int then (let %i = $u in @#i!) else #u",
                'u',
                2,
                Vec::new(),
            );
            writer.scope.variables.clear();
            let arrows = writer.expand("(#Ti -> #Ti) & (#Tu -> ", 'u', 2, Vec::new());
            format!(
                "let {name} : {arrows}{CLAIM}) = fun {} ->\n  {body}",
                own.parameters[0].name
            )
        }
        _ => {
            let depth = writer.random.one_of(&[2, 3]);
            format!(
                "let {name}{parameters} : {CLAIM} =\n  {}",
                writer.expression(own.result, depth)
            )
        }
    };
    (text, own)
}

fn untyped(signature: &Signature) -> String {
    let names = signature
        .parameters
        .iter()
        .map(|parameter| format!(" {}", parameter.name));
    let variable = if signature.takes_type { " a" } else { "" };
    variable.to_owned() + &names.collect::<String>()
}

/// The body of `own`, which splits its first parameter and calls `callee` on the smaller parts.
fn recursion(writer: &mut Writer, own: &Signature, callee: &Signature) -> String {
    let Variable { name, sort } = &own.parameters[0];
    let base = writer.expression(own.result, 1);
    let (start, bound, smaller, end) = if *sort == 'i' {
        let (test, step) = match writer.variable('y') {
            Some(array) => (format!(">= Array.length {}", array.name), "+ 1"),
            None => {
                let (test, step) = writer.random.one_of(COUNTING);
                (writer.expand(test, 'i', 0, Vec::new()), step)
            }
        };
        (
            format!("if {name} {test} then {base} else "),
            Vec::new(),
            vec![format!("({name} {step})")],
            "",
        )
    } else {
        let (item, rest, left) = (
            writer.fresh(if *sort == 'A' { 'a' } else { 'i' }),
            writer.fresh(*sort),
            writer.fresh(*sort),
        );
        let (x, r, l) = (item.name.clone(), rest.name.clone(), left.name.clone());
        if *sort == 't' {
            let start =
                format!("match {name} with | `Leaf _ -> {base} | `Node ({l}, {x}, {r}) -> ");
            (start, vec![left, item, rest], vec![l, r], " end")
        } else {
            (
                format!("match {name} with | [] -> {base} | {x} :: {r} -> "),
                vec![item, rest],
                vec![r],
                " end",
            )
        }
    };
    let outer = writer.scope.clone();
    writer.scope.variables.extend(bound);
    let mut calls: Vec<String> = smaller
        .iter()
        .map(|first| callee.recursive_call(writer, first))
        .collect();
    let step = match writer.random.below(10) {
        0..5 => {
            calls
                .iter()
                .map(|call| format!("let %_ = {call} in @"))
                .collect::<String>()
                + "#_"
        }
        5..7 => format!("if #b then #_ else {}", calls[0]),
        7 => calls[0].clone(),
        _ => {
            let anywhere = callee.recursive_call(writer, &format!("#{sort}"));
            if writer.random.chance(20) {
                calls.push(anywhere);
            }
            writer.scope.calls = calls
                .into_iter()
                .map(|call| (call, callee.result))
                .collect();
            "if #b then #_ else #_".to_owned()
        }
    };
    let depth = writer.random.one_of(&[1, 1, 2]);
    let step = writer.expand(&step, own.result, depth, Vec::new());
    writer.scope = outer;
    [&start, &step, end].concat()
}

/// A recursive function with no annotation, which takes what `user` has and perhaps an accumulator.
fn helper(writer: &mut Writer, user: &Signature) -> (String, Signature) {
    let mut sorts: Vec<char> = user.parameters.iter().map(|it| it.sort).collect();
    if writer.random.chance(50) {
        sorts.push(user.result);
    }
    let parameters = sorts.into_iter().map(|sort| writer.fresh(sort)).collect();
    let helper = Signature {
        name: writer.fresh('H').name,
        parameters,
        takes_type: false,
        ..user.clone()
    };
    let outer = writer.scope.clone();
    writer.scope.variables.extend(helper.parameters.clone());
    let definition = format!(
        "let rec {}{} =\n  {}",
        helper.name,
        untyped(&helper),
        recursion(writer, &helper, &helper)
    );
    writer.scope = outer;
    (definition, helper)
}

fn call_and_use(writer: &mut Writer, callee: &Signature, result: char) -> String {
    let arguments: String = callee
        .parameters
        .iter()
        .map(|parameter| format!(" #{}", parameter.sort))
        .collect();
    let call = format!("({}{arguments})", callee.name);
    let template = if writer.random.chance(70) {
        call.clone()
    } else {
        format!("let %_ = {call} in @#_")
    };
    writer.scope.calls.push((call, callee.result));
    let depth = writer.random.one_of(&[0, 0, 1]);
    writer.expand(&template, result, depth, Vec::new())
}

fn local_loop(writer: &mut Writer, own: &Signature) -> String {
    let counter = if own.parameters[0].sort == 'y' {
        'i'
    } else {
        own.parameters[0].sort
    };
    let mut sorts = vec![counter];
    if writer.random.chance(75) {
        sorts.push(own.result);
    }
    let parameters = sorts.into_iter().map(|sort| writer.fresh(sort)).collect();
    let inner = Signature {
        name: writer.fresh('L').name,
        parameters,
        takes_type: false,
        ..own.clone()
    };
    let outer = writer.scope.clone();
    let header = if writer.random.chance(35) {
        format!(
            "{} : {}",
            header(writer, &inner),
            if writer.random.chance(70) {
                CLAIM
            } else {
                "top"
            }
        )
    } else {
        writer.scope.variables.extend(inner.parameters.clone());
        untyped(&inner)
    };
    let body = recursion(writer, &inner, &inner);
    writer.scope = outer;
    format!(
        "let rec {}{header} = {body} in\n  {}",
        inner.name,
        call_and_use(writer, &inner, own.result)
    )
}
