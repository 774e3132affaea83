//! Made-up functions as source: a decision tree over the arguments of their calls.

use super::code::{Code, Level};
use super::printer::Printer;
use super::samples::{any_part, is_cut_short, snapshot};
use super::stand_ins::Style;
use super::values::scalar;
use crate::limits::with_stack;
use confute_core::{Call, Equality, Scalar, Snapshot, Symbol};

/// The parts of an argument that are still to be looked at, and the result for that argument.
#[derive(Clone)]
struct Row<'a> {
    parts: Vec<Part<'a>>,
    result: &'a Snapshot,
}

#[derive(Clone, Copy, PartialEq)]
enum Part<'a> {
    Value(&'a Snapshot),
    /// A list, or the rest of one.
    Items(&'a [Snapshot]),
}

/// What one pattern can test.
#[derive(Clone, Copy, PartialEq)]
enum Head<'a> {
    Scalar(&'a Scalar),
    Pair,
    Nil,
    Cons,
    Variant(Symbol),
    Other,
}

impl<'a> Part<'a> {
    fn of(value: &'a Snapshot) -> Part<'a> {
        if let Snapshot::List(items) = value {
            Part::Items(items)
        } else {
            Part::Value(value)
        }
    }

    fn split(self) -> (Head<'a>, Vec<Part<'a>>) {
        match self {
            Part::Value(Snapshot::Scalar(value)) => (Head::Scalar(value), Vec::new()),
            Part::Value(Snapshot::Pair(pair)) => {
                (Head::Pair, vec![Part::of(&pair.0), Part::of(&pair.1)])
            }
            Part::Value(Snapshot::Variant(tag, payload)) => {
                (Head::Variant(*tag), vec![Part::of(payload)])
            }
            Part::Value(_) => (Head::Other, Vec::new()),
            Part::Items([]) => (Head::Nil, Vec::new()),
            Part::Items([first, rest @ ..]) => {
                (Head::Cons, vec![Part::of(first), Part::Items(rest)])
            }
        }
    }

    /// Whether `==` with its source recognises it. A record may have fields that an annotation hid.
    fn is_plain_data(self) -> bool {
        use Snapshot::{Elided, Function, MadeUp, Record, Sketch, Type};
        let is_plain = |value| {
            !any_part(value, |it| {
                matches!(
                    it,
                    Record(..) | Function { .. } | MadeUp(_) | Sketch(_) | Type(_) | Elided
                )
            })
        };
        match self {
            Part::Value(value) => is_plain(value),
            Part::Items(items) => items.iter().all(is_plain),
        }
    }

    /// If it is a function that is known by one call: the argument and the result.
    fn trial(self) -> Option<(&'a Snapshot, Part<'a>)> {
        let Part::Value(Snapshot::Sketch(calls)) = self else {
            return None;
        };
        calls
            .first()
            .and_then(|(argument, result)| Some((argument, Part::of(result.as_ref()?))))
    }

    fn field(self, label: Symbol) -> Option<Part<'a>> {
        let Part::Value(Snapshot::Record(_, fields)) = self else {
            return None;
        };
        fields
            .iter()
            .find(|field| field.0 == label)
            .map(|field| Part::of(&field.1))
    }
}

impl<'a> Row<'a> {
    fn replacing(&self, column: usize, parts: Vec<Part<'a>>) -> Row<'a> {
        Row {
            parts: replaced(&self.parts, column, parts),
            result: self.result,
        }
    }
}

fn replaced<T: Clone>(items: &[T], index: usize, by: Vec<T>) -> Vec<T> {
    [&items[..index], &by, &items[index + 1..]].concat()
}

/// The rows with equal keys, in the order in which each key first appears.
fn grouped<'a, Key: PartialEq>(
    rows: impl Iterator<Item = (Key, Row<'a>)>,
) -> Vec<(Key, Vec<Row<'a>>)> {
    let mut groups: Vec<(Key, Vec<Row>)> = Vec::new();
    for (key, row) in rows {
        match groups.iter_mut().find(|group| group.0 == key) {
            Some(group) => group.1.push(row),
            None => groups.push((key, vec![row])),
        }
    }
    groups
}

impl Printer<'_> {
    pub(super) fn made_up_function(&mut self, index: usize) -> Code {
        if let Some(open) = self
            .open_functions
            .iter()
            .position(|function| function.0 == index)
        {
            let name = self.open_functions[open]
                .1
                .get_or_insert_with(|| format!("again{}", "'".repeat(open)));
            return Code::atom(name.as_str());
        }
        if self.style == Style::Described && self.tells_functions_apart(index) {
            return self.not_source("<a function>");
        }
        let variables = self.variables;
        self.open_functions.push((index, None));
        let (parameter, body) = self.function_parts(index);
        self.variables = variables;
        let text = match self.open_functions.pop().and_then(|function| function.1) {
            Some(name) => format!("let rec {name} {parameter} = {} in {name}", body.text),
            None if let Some(rest) = body.text.strip_prefix("fun ") => {
                format!("fun {parameter} {rest}")
            }
            None => format!("fun {parameter} -> {}", body.text),
        };
        Code::new(Level::Open, text)
    }

    pub(super) fn sketch(&mut self, calls: &[(Snapshot, Option<Snapshot>)]) -> Code {
        let deed = |(argument, result): &(Snapshot, Option<Snapshot>)| match result {
            Some(result) => format!(
                " gives {} for {}",
                self.value(result).text,
                self.value(argument).text
            ),
            None => format!(" fails on {}", self.value(argument).text),
        };
        let deeds = calls.iter().map(deed).collect::<Vec<_>>().join(" and");
        self.not_source(format!(
            "<a function{}{deeds}>",
            if calls.is_empty() { "" } else { " that" }
        ))
    }

    /// Whether its answers depend on which function it is given, which no decision tree can test.
    fn tells_functions_apart(&self, index: usize) -> bool {
        let calls = self.calls_of(index);
        let is_function =
            |value: &Snapshot| matches!(value, Snapshot::Function { .. } | Snapshot::MadeUp(_));
        let mut on_functions = calls.iter().filter(|call| is_function(&call.0));
        on_functions
            .next()
            .is_some_and(|first| on_functions.any(|call| call.1 != first.1))
    }

    fn function_parts(&mut self, index: usize) -> (String, Code) {
        let calls = self.calls_of(index);
        let rows: Vec<Row> = calls
            .iter()
            .map(|call| Row {
                parts: vec![Part::of(&call.0)],
                result: &call.1,
            })
            .collect();
        let duty = self
            .duties
            .iter()
            .find(|duty| duty.0 == index)
            .map(|duty| duty.1);
        let looks = rows.iter().any(|row| row.result != rows[0].result);
        let parameter = if looks || duty.is_some() {
            self.fresh_variable()
        } else {
            "_".to_owned()
        };
        let answer =
            (!rows.is_empty()).then(|| self.decide(std::slice::from_ref(&parameter), &rows));
        let body = match (
            duty.map(|probes| self.follow(Code::atom(parameter.as_str()), probes)),
            answer,
        ) {
            (Some(duty), Some(answer)) => Code::new(
                Level::Open,
                format!("let _ = {} in {}", duty.text, answer.text),
            ),
            (duty, answer) => duty.or(answer).unwrap_or(Code::atom("()")),
        };
        (parameter, body)
    }

    /// The calls that the run made, unless the witness knows them better.
    fn calls_of(&self, index: usize) -> Vec<(Snapshot, Snapshot)> {
        let made = self
            .failure
            .and_then(|failure| failure.made_up_calls.get(index));
        let planned = self
            .witness
            .functions
            .get(index)
            .map_or(&[][..], |function| &function.calls);
        match made {
            Some(made) if !made.is_empty() && !made.iter().any(|call| is_cut_short(&call.1)) => {
                made.clone()
            }
            Some(_) if self.duties.iter().any(|duty| duty.0 == index) => Vec::new(),
            _ => planned
                .iter()
                .map(|Call { argument, result }| (snapshot(argument), snapshot(result)))
                .collect(),
        }
    }

    /// Code that gives each row's result when the `variables` hold its parts. There is at least one
    /// row.
    fn decide<'r>(&mut self, variables: &[String], rows: &[Row<'r>]) -> Code {
        let differs = |column: &usize| {
            rows.iter()
                .any(|row| row.parts[*column] != rows[0].parts[*column])
        };
        let column = (0..variables.len())
            .find(differs)
            .filter(|_| rows.iter().any(|row| row.result != rows[0].result));
        let Some(column) = column.filter(|_| self.fuel > 0) else {
            return self.value(rows[0].result);
        };
        self.fuel = self.fuel.saturating_sub(rows.len());
        with_stack(|| {
            if self.can_compare(rows, column) {
                self.compare(variables, rows, column)
            } else if let Some((point, _)) = rows[0].parts[column].trial() {
                let call = Code::atom(variables[column].as_str()).applied_to(self.value(point));
                let outcome =
                    |row: &Row<'r>| Vec::from_iter(row.parts[column].trial().map(|trial| trial.1));
                let rows: Vec<Row> = rows
                    .iter()
                    .map(|row| row.replacing(column, outcome(row)))
                    .collect();
                let is_record = matches!(rows[0].parts[column], Part::Value(Snapshot::Record(..)));
                let call = call.at(if is_record {
                    Level::Atom
                } else {
                    Level::Application
                });
                self.decide(&replaced(variables, column, vec![call]), &rows)
            } else if let Part::Value(Snapshot::Record(_, fields)) = rows[0].parts[column] {
                let shared = |label: &Symbol| {
                    rows.iter()
                        .all(|row| row.parts[column].field(*label).is_some())
                };
                let labels: Vec<Symbol> =
                    fields.iter().map(|field| field.0).filter(shared).collect();
                let paths = labels.iter().map(|label| {
                    format!("{}.{}", variables[column], self.unit.program.name(*label))
                });
                let rows = rows.iter().map(|row| {
                    row.replacing(
                        column,
                        labels
                            .iter()
                            .filter_map(|label| row.parts[column].field(*label))
                            .collect(),
                    )
                });
                self.decide(
                    &replaced(variables, column, paths.collect()),
                    &rows.collect::<Vec<_>>(),
                )
            } else {
                self.take_apart(variables, rows, column)
            }
        })
    }

    fn can_compare(&self, rows: &[Row], column: usize) -> bool {
        let all = |test: fn(Part) -> bool| rows.iter().all(|row| test(row.parts[column]));
        self.unit.dialect.rules().equality == Equality::Anything && all(|part| part.is_plain_data())
            || all(|part| matches!(part, Part::Value(Snapshot::Scalar(Scalar::Int(_)))))
            || all(|part| matches!(part, Part::Value(Snapshot::Scalar(Scalar::Bool(_)))))
            || all(|part| matches!(part, Part::Value(Snapshot::Token(_))))
    }

    fn compare(&mut self, variables: &[String], rows: &[Row], column: usize) -> Code {
        let (variable, others) = (&variables[column], replaced(variables, column, Vec::new()));
        let groups = grouped(
            rows.iter()
                .map(|row| (row.parts[column], row.replacing(column, Vec::new()))),
        );
        let mut answers: Vec<(Part, Code)> = groups
            .iter()
            .map(|(part, rows)| (*part, self.decide(&others, rows)))
            .collect();
        let default = answers.pop().map_or(Code::atom("()"), |last| last.1);
        let mut text = String::new();
        for (part, answer) in answers.into_iter().filter(|answer| answer.1 != default) {
            let test = match part {
                Part::Value(value) => self.value(value),
                Part::Items(items) => self.list(items),
            };
            text += &format!(
                "if {variable} == {} then {} else ",
                test.at(Level::Prefix),
                answer.at(Level::Arrow)
            );
        }
        if text.is_empty() {
            default
        } else {
            Code::new(Level::Open, text + &default.text)
        }
    }

    fn take_apart(&mut self, variables: &[String], rows: &[Row], column: usize) -> Code {
        let mut groups = grouped(rows.iter().map(|row| {
            let (head, parts) = row.parts[column].split();
            (head, row.replacing(column, parts))
        }));
        groups.sort_by_key(|group| group.0 == Head::Other);
        if let [(Head::Other, rows)] = &groups[..] {
            return self.decide(&replaced(variables, column, Vec::new()), rows);
        }
        let mut text = format!("match {} with", variables[column]);
        for (head, rows) in &groups {
            let taken = self.variables;
            let count = rows[0].parts.len() + 1 - variables.len();
            let looks = rows.iter().any(|row| row.result != rows[0].result);
            let names: Vec<String> = (0..count)
                .map(|_| {
                    if looks {
                        self.fresh_variable()
                    } else {
                        "_".into()
                    }
                })
                .collect();
            let pattern = match head {
                Head::Scalar(value) => scalar(value).text,
                Head::Pair => format!("({})", names.join(", ")),
                Head::Nil => "[]".to_owned(),
                Head::Cons => names.join(" :: "),
                Head::Variant(tag) => format!("`{} {}", self.unit.program.name(*tag), names[0]),
                Head::Other => "_".to_owned(),
            };
            text += &format!(
                " | {pattern} -> {}",
                self.decide(&replaced(variables, column, names), rows).text
            );
            self.variables = taken;
        }
        Code::atom(text + " end")
    }
}
