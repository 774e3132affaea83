//! Prints values and types of the IR as Elm.

use crate::lookup::{Builder, Found, prefix};
use crate::lower::tags;
use crate::module::Elm;
use crate::natives::characters;
use crate::smart_constructor::SmartConstructor;
use crate::stack::deep;
use crate::syntax::Path;
use crate::text;
use crate::world::{BUILT_IN, ConstructorId};
use confute_core::{Base, Failure, IBig, Integers, Scalar, Snapshot, Step, Symbol, TypeSnapshot};
use std::cmp::Ordering;

/// From this length on, a counterexample writes a regular list or string as a call.
const LONG: usize = 1_000;

pub type SmartConstructors<'a> = &'a dyn Fn(ConstructorId) -> Option<SmartConstructor>;

/// Source text, and whether it needs parentheses to be an argument.
struct Printed(String, bool);

impl Printed {
    fn atom(text: impl Into<String>) -> Printed {
        Printed(text.into(), false)
    }

    fn applied(head: &str, arguments: impl IntoIterator<Item = Printed>) -> Printed {
        let words: Vec<String> = [head.to_owned()]
            .into_iter()
            .chain(arguments.into_iter().map(Printed::argument))
            .collect();
        Printed(words.join(" "), words.len() > 1)
    }

    fn enclosed(open: &str, items: impl IntoIterator<Item = String>, close: &str) -> Printed {
        let items = items.into_iter().collect::<Vec<_>>().join(", ");
        Printed::atom(if items.is_empty() {
            format!("{open}{close}")
        } else {
            format!("{open} {items} {close}")
        })
    }

    fn argument(self) -> String {
        if self.1 {
            format!("({})", self.0)
        } else {
            self.0
        }
    }
}

impl Elm {
    /// `failure` knows what its made-up functions did.
    pub fn show_value(&self, value: &Snapshot, failure: Option<&Failure>) -> String {
        Printer {
            elm: self,
            failure,
            depth: 0,
            smart_constructors: &|_| None,
        }
        .value(value)
        .0
    }

    pub fn show_argument(&self, value: &Snapshot, failure: Option<&Failure>) -> String {
        Printer {
            elm: self,
            failure,
            depth: 0,
            smart_constructors: &|_| None,
        }
        .value(value)
        .argument()
    }

    /// Like [`Elm::show_argument`], with these in the place of some constructors.
    pub(crate) fn show_argument_with(
        &self,
        value: &Snapshot,
        failure: &Failure,
        smart_constructors: SmartConstructors,
    ) -> String {
        let printer = Printer {
            elm: self,
            failure: Some(failure),
            depth: 0,
            smart_constructors,
        };
        printer.value(value).argument()
    }

    /// `text_of` gives the source at a place.
    pub fn show_type(
        &self,
        ty: &TypeSnapshot,
        text_of: &dyn Fn(confute_core::Span) -> Option<String>,
    ) -> String {
        self.print_type(ty, text_of).0
    }

    fn print_type(
        &self,
        ty: &TypeSnapshot,
        text_of: &dyn Fn(confute_core::Span) -> Option<String>,
    ) -> Printed {
        let part = |part| deep(|| self.print_type(part, text_of));
        match ty {
            TypeSnapshot::Base(Base::Int) => Printed::atom("Int"),
            TypeSnapshot::Base(Base::Float) => Printed::atom("Float"),
            TypeSnapshot::Base(Base::Bool) => Printed::atom("Bool"),
            TypeSnapshot::Base(Base::String) => Printed::atom("String"),
            TypeSnapshot::Base(Base::Unit) => Printed::atom("()"),
            TypeSnapshot::List(item) => Printed::applied("List", [part(item)]),
            TypeSnapshot::Array(item) => Printed::applied("Array", [part(item)]),
            TypeSnapshot::Pair(parts) => {
                Printed::enclosed("(", [part(&parts.0).0, part(&parts.1).0], ")")
            }
            TypeSnapshot::Arrow(sides, _) => Printed(
                format!("{} -> {}", part(&sides.0).argument(), part(&sides.1).0),
                true,
            ),
            TypeSnapshot::Record(fields) => {
                let field = |(label, ty): &'_ (Symbol, _)| {
                    format!(
                        "{} : {}",
                        self.program().name(*label),
                        self.show_type(ty, text_of)
                    )
                };
                Printed::enclosed("{", fields.iter().map(field), "}")
            }
            TypeSnapshot::Variant(cases) => {
                let constructor = cases.first().and_then(|case| self.constructor(case.0));
                Printed::atom(
                    constructor.map_or("..", |id| &self.world[self.world[id].owner].name.text),
                )
            }
            TypeSnapshot::Written(span) => {
                Printed::atom(text_of(*span).unwrap_or_else(|| "..".into()))
            }
            _ => Printed::atom(".."),
        }
    }

    /// What the part of a value at the end of `path` is called.
    pub fn part_name(&self, mut path: &[Step]) -> String {
        const MAX_STEPS: usize = 4;
        let mut names = Vec::new();
        while let Some((step, rest)) = path.split_first() {
            let (name, skipped) = match step {
                Step::First => ("the first part".to_owned(), 0),
                Step::Second => ("the second part".to_owned(), 0),
                Step::Field(label) => (format!("the field `{}`", self.program().name(*label)), 0),
                Step::ListItem(index) | Step::ArrayItem(index) => {
                    (format!("the item at index {index}"), 0)
                }
                Step::Key(_) => ("a value".to_owned(), 0),
                Step::Payload(tag) => self.payload_name(*tag, rest),
            };
            names.push(name);
            path = rest.get(skipped..).unwrap_or_default();
        }
        let more = (names.len() > MAX_STEPS).then(|| "a part of it".to_owned());
        names
            .into_iter()
            .rev()
            .take(MAX_STEPS)
            .chain(more)
            .collect::<Vec<_>>()
            .join(" of ")
    }

    /// Also gives how many of the `next` steps the name covers.
    fn payload_name(&self, tag: Symbol, next: &[Step]) -> (String, usize) {
        let (size, owner) = match (self.program().name(tag), self.constructor(tag)) {
            ("Set.Set", _) => return ("an item of the set".to_owned(), 3),
            ("Dict.Dict", _) if next.get(1) == Some(&Step::First) => {
                return ("a key of the dictionary".to_owned(), 2);
            }
            ("Dict.Dict", _) => return ("a value in the dictionary".to_owned(), 3),
            (_, Some(id)) => (self.world[id].fields.len(), Some(self.spell(id))),
            _ => (3, None),
        };
        let place = next
            .iter()
            .take(size.saturating_sub(1))
            .take_while(|step| **step == Step::Second)
            .count();
        let name = match owner {
            Some(owner) if size == 1 => format!("the argument of `{owner}`"),
            Some(owner) => format!("argument {} of `{owner}`", place + 1),
            None => format!("the {} part", ["first", "second", "third"][place]),
        };
        (name, place + usize::from(place + 1 < size))
    }

    pub(crate) fn constructor(&self, tag: Symbol) -> Option<ConstructorId> {
        let (home, name) = self.program().name(tag).rsplit_once('.')?;
        self.world
            .modules
            .iter()
            .filter(|module| &*module.name == home)
            .find_map(|it| it.constructors.get(name).copied())
    }

    /// How the module would name something of `home`.
    pub(crate) fn qualify(&self, home: &str, name: &str) -> String {
        let imports = self
            .module
            .iter()
            .flat_map(|module| &self.world[*module].imports);
        let import = imports
            .map(|import| &import.0)
            .find(|import| &*import.module.text == home);
        format!("{}.{name}", import.map_or(home, |import| prefix(import)))
    }

    pub(crate) fn spell(&self, id: ConstructorId) -> String {
        let (world, name) = (&self.world, &self.world[id].name.text);
        match self
            .module
            .map(|module| world.find_builder(module, &Path::new(name, BUILT_IN)))
        {
            Some(Ok(Found::Seen(Builder::Constructor(found)))) if found == id => name.to_string(),
            _ => self.qualify(&world[world[world[id].owner].module].name, name),
        }
    }
}

#[derive(Clone, Copy)]
struct Printer<'a> {
    elm: &'a Elm,
    failure: Option<&'a Failure>,
    /// How many made-up functions enclose the value.
    depth: usize,
    smart_constructors: SmartConstructors<'a>,
}

impl Printer<'_> {
    fn value(&self, value: &Snapshot) -> Printed {
        deep(|| match value {
            Snapshot::Scalar(scalar) => self.scalar(scalar),
            Snapshot::Pair(_) => self.tuple(payload(value, 2)),
            Snapshot::List(items) => self.list(items),
            Snapshot::Array(items) if items.is_empty() => {
                Printed::atom(self.elm.qualify("Array", "empty"))
            }
            Snapshot::Array(items) => {
                Printed::applied(&self.elm.qualify("Array", "fromList"), [self.list(items)])
            }
            Snapshot::Record(_, fields) => {
                let name = |label: &Symbol| self.elm.program().name(*label);
                let mut fields: Vec<_> = fields
                    .iter()
                    .map(|(label, value)| (name(label), self.value(value).0))
                    .collect();
                fields.sort();
                Printed::enclosed(
                    "{",
                    fields
                        .iter()
                        .map(|(label, value)| format!("{label} = {value}")),
                    "}",
                )
            }
            Snapshot::Variant(tag, inner) => self.variant(*tag, inner),
            Snapshot::MadeUp(index) => self.function(*index),
            Snapshot::Function { .. } => Printed::atom("<function>"),
            Snapshot::Elided | Snapshot::Sketch(_) => Printed::atom(".."),
            Snapshot::Dict(_) | Snapshot::Type(_) | Snapshot::Token(_) => {
                Printed::atom(tags::UNSEEN)
            }
        })
    }

    fn scalar(&self, scalar: &Scalar) -> Printed {
        let number =
            |text: String| Printed(text.clone(), text.starts_with('-') || text.contains(' '));
        match scalar {
            Scalar::Unit => Printed::atom("()"),
            Scalar::Bool(bool) => Printed::atom(if *bool { "True" } else { "False" }),
            Scalar::Int(n) if Integers::Doubles.is_infinite(n) => {
                number(text::number(crate::natives::to_float(n)))
            }
            // A counterexample must be source, and a literal has at most 64 bits.
            Scalar::Int(n) if self.failure.is_some() && i64::try_from(n).is_err() => {
                let size = self.scalar(&Scalar::Float(crate::natives::to_float(n)));
                Printed::applied(&self.elm.qualify("Basics", "round"), [size])
            }
            Scalar::Int(n) => number(n.to_string()),
            Scalar::String(stored)
                if self.failure.is_some()
                    && let Some((unit, count)) = repetition(stored) =>
            {
                let arguments = [
                    Scalar::Int(count.into()),
                    Scalar::String(unit.to_string().into()),
                ];
                Printed::applied(
                    &self.elm.qualify("String", "repeat"),
                    arguments.map(|it| self.scalar(&it)),
                )
            }
            Scalar::String(stored) => {
                Printed::atom(text::quote(text::code_points(&text::to_units(stored)), '"'))
            }
            Scalar::Float(x) if self.failure.is_none() => number(text::number(*x)),
            // A counterexample must be source, and these have no literal.
            Scalar::Float(x) if x.is_nan() => number("0 / 0".into()),
            Scalar::Float(x) if x.is_infinite() => number(format!("{} / 0", x.signum())),
            Scalar::Float(x) if *x == 0.0 && x.is_sign_negative() => number("-0.0".into()),
            Scalar::Float(x) => number(text::number(*x).replace("e+", "e")),
        }
    }

    /// A `Char` of several letters has no literal, so a counterexample makes it with calls.
    fn character(&self, code: &IBig) -> Printed {
        let units = characters::units_of(code).unwrap_or_default();
        let needs_calls = self.failure.is_some() && text::code_points(&units).count() > 1;
        let Some(recipe) = needs_calls.then(|| characters::recipe(&units)).flatten() else {
            return Printed::atom(text::quote(text::code_points(&units), '\''));
        };
        let start = Printed::atom(text::quote([recipe.start.into()], '\''));
        recipe.functions.iter().fold(start, |argument, function| {
            Printed::applied(&self.elm.qualify("Char", function), [argument])
        })
    }

    fn list(&self, items: &[Snapshot]) -> Printed {
        let integer = |n: usize| Snapshot::Scalar(Scalar::Int(n.into()));
        let call = |name, arguments: [&Snapshot; 2]| {
            Printed::applied(
                &self.elm.qualify("List", name),
                arguments.map(|it| self.value(it)),
            )
        };
        if self.failure.is_some() && items.len() >= LONG {
            if items.iter().all(|item| *item == items[0]) {
                return call("repeat", [&integer(items.len()), &items[0]]);
            }
            if items.iter().zip(1..).all(|(item, n)| *item == integer(n)) {
                return call("range", [&items[0], &integer(items.len())]);
            }
        }
        Printed::enclosed("[", items.iter().map(|item| self.value(item).0), "]")
    }

    fn tuple(&self, parts: Vec<&Snapshot>) -> Printed {
        Printed::enclosed("(", parts.into_iter().map(|part| self.value(part).0), ")")
    }

    fn variant(&self, tag: Symbol, inner: &Snapshot) -> Printed {
        match (self.elm.program().name(tag), inner) {
            (tags::TRIPLE, _) => self.tuple(payload(inner, 3)),
            (tags::CHAR, Snapshot::Scalar(Scalar::Int(code))) => self.character(code),
            ("Dict.Dict", history) => {
                self.dict("Dict", history, |key, value| self.tuple(vec![key, value]).0)
            }
            ("Set.Set", Snapshot::Variant(_, history)) => {
                self.dict("Set", history, |key, _| self.value(key).0)
            }
            _ => match self.elm.constructor(tag) {
                Some(id) => {
                    let fields = payload(inner, self.elm.world[id].fields.len());
                    let fields = fields.into_iter().map(|it| self.value(it));
                    match (self.smart_constructors)(id) {
                        None => Printed::applied(&self.elm.spell(id), fields),
                        Some(SmartConstructor {
                            name,
                            arguments: None,
                        }) => Printed::applied(&name, fields),
                        Some(SmartConstructor {
                            name,
                            arguments: Some(arguments),
                        }) => Printed::applied(&name, arguments.into_iter().map(Printed::atom)),
                    }
                }
                None => Printed::atom(tags::UNSEEN),
            },
        }
    }

    fn dict(
        &self,
        module: &str,
        history: &Snapshot,
        entry: impl Fn(&Snapshot, &Snapshot) -> String,
    ) -> Printed {
        let history = if let Snapshot::List(history) = history {
            &history[..]
        } else {
            &[]
        };
        let pairs = history.iter().filter_map(|change| {
            if let Snapshot::Pair(pair) = change {
                Some(pair)
            } else {
                None
            }
        });
        let mut changes: Vec<_> = pairs.collect();
        // NaN equals nothing, so `fromList` needs the order in which the keys came.
        if changes.iter().any(|change| holds_nan(&change.0)) {
            changes.reverse();
        } else {
            changes.sort_by(|a, b| compare(&a.0, &b.0));
            changes.dedup_by(|older, newer| older.0 == newer.0);
        }
        let present = changes.into_iter().filter_map(|change| match &change.1 {
            Snapshot::Variant(tag, value) if self.elm.program().name(*tag) == "Maybe.Just" => {
                Some(entry(&change.0, value))
            }
            _ => None,
        });
        let entries: Vec<String> = present
            .chain(history.contains(&Snapshot::Elided).then(|| "..".into()))
            .collect();
        if entries.is_empty() {
            return Printed::atom(self.elm.qualify(module, "empty"));
        }
        Printed::applied(
            &self.elm.qualify(module, "fromList"),
            [Printed::enclosed("[", entries, "]")],
        )
    }

    /// Whether `subject` is this value. A function is known by what it gives for one argument.
    fn test(&self, subject: &str, value: &Snapshot) -> String {
        match value {
            Snapshot::Sketch(calls) if let [(argument, Some(result))] = &calls[..] => self.test(
                &format!("{subject} {}", self.value(argument).argument()),
                result,
            ),
            _ => format!("{subject} == {}", self.value(value).0),
        }
    }

    fn function(&self, index: usize) -> Printed {
        const MAX_DEPTH: usize = 16;
        let calls = self
            .failure
            .and_then(|failure| failure.made_up_calls.get(index))
            .filter(|_| self.depth < MAX_DEPTH);
        let Some([earlier @ .., (_, last)]) = calls.map(|calls| &calls[..]) else {
            return Printed("\\_ -> Debug.todo \"never called\"".into(), true);
        };
        let inner = Printer {
            depth: self.depth + 1,
            ..*self
        };
        let name = ["x", "y", "z"]
            .get(self.depth)
            .map_or_else(|| format!("x{}", self.depth), |name| (*name).into());
        let (otherwise, mut tests) = (inner.value(last).0, Vec::new());
        for (argument, result) in earlier {
            let result = inner.value(result);
            if result.0 != otherwise {
                let result = if result.0.starts_with('\\') {
                    result.argument()
                } else {
                    result.0
                };
                let test = format!("if {} then {result} else ", inner.test(&name, argument));
                if !tests.contains(&test) {
                    tests.push(test);
                }
            }
        }
        Printed(
            format!(
                "\\{} -> {}{otherwise}",
                if tests.is_empty() { "_" } else { &name },
                tests.concat()
            ),
            true,
        )
    }
}

/// The parts of pairs that are nested to the right.
pub fn payload(mut value: &Snapshot, size: usize) -> Vec<&Snapshot> {
    let mut parts = Vec::new();
    while let (Snapshot::Pair(pair), true) = (value, parts.len() + 1 < size) {
        parts.push(&pair.0);
        value = &pair.1;
    }
    if size > 0 {
        parts.push(value);
    }
    parts
}

/// Orders the keys of a dictionary.
fn compare(a: &Snapshot, b: &Snapshot) -> Ordering {
    match (a, b) {
        (Snapshot::Scalar(Scalar::Int(a)), Snapshot::Scalar(Scalar::Int(b))) => a.cmp(b),
        (Snapshot::Scalar(Scalar::Float(a)), Snapshot::Scalar(Scalar::Float(b))) => a.total_cmp(b),
        (Snapshot::Scalar(Scalar::String(a)), Snapshot::Scalar(Scalar::String(b))) => {
            text::to_units(a).cmp(&text::to_units(b))
        }
        (Snapshot::Variant(_, a), Snapshot::Variant(_, b)) => compare(a, b),
        (Snapshot::Pair(a), Snapshot::Pair(b)) => {
            compare(&a.0, &b.0).then_with(|| compare(&a.1, &b.1))
        }
        (Snapshot::List(a), Snapshot::List(b)) => a
            .iter()
            .zip(b)
            .map(|(a, b)| compare(a, b))
            .find(|order| order.is_ne())
            .unwrap_or(a.len().cmp(&b.len())),
        _ => matches!(a, Snapshot::Elided).cmp(&matches!(b, Snapshot::Elided)),
    }
}

fn holds_nan(key: &Snapshot) -> bool {
    deep(|| match key {
        Snapshot::Scalar(Scalar::Float(x)) => x.is_nan(),
        Snapshot::Pair(pair) => holds_nan(&pair.0) || holds_nan(&pair.1),
        Snapshot::List(items) => items.iter().any(holds_nan),
        Snapshot::Variant(_, inner) => holds_nan(inner),
        _ => false,
    })
}

/// The one unit that a long text is made of, and how often.
fn repetition(text: &str) -> Option<(char, usize)> {
    let (first, count) = (text.chars().next()?, text.chars().count());
    (count >= LONG && text.chars().all(|it| it == first)).then_some((first, count))
}
