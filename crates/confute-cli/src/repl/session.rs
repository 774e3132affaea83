//! What the REPL does with an entry.

use super::types::{split_at_comma, type_of};
use crate::terminal::Stream;
use crate::terminal::tell;
use crate::terminal::tell_errors;
use confute_core::{Diagnostic, Expr, Scalar, Slot, Snapshot, StatementId};
use confute_driver::evaluate;
use confute_driver::finding::{Finding, Rule};
use confute_driver::infer;
use confute_driver::languages;
use confute_driver::memo::Memo;
use confute_driver::render::human::Human;
use confute_driver::report::{Report, Status};
use confute_driver::text::inert;
use confute_driver::{Checker, Context};
use confute_frontend::source::{Files, Source};
use confute_frontend::{Entry, Item, Unit};
use confute_interp::{Goal, RunOptions};
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Instant;

const NAME: &str = "<repl>";

const HELP: &str = "\
EXPR          Evaluate an expression, with annotations as contracts
let ...       Define a name, and check its annotation
:load FILE    Check a file, and define its names
:type EXPR    Show the type of a name or an expression
:sub A, B     Tell whether A is a subtype of B, with a value that shows why not
:help         Show this text
:quit         Leave, as Ctrl-D does

An unfinished entry goes on in the next line, and a blank line ends it. Ctrl-C stops an evaluation or a check.
";

pub struct Session<'a> {
    unit: Box<dyn Unit>,
    memo: Memo,
    checker: Checker,
    human: Human,
    cancel: &'a AtomicBool,
    /// An entry that starts with `and` goes on from it.
    last_definition: String,
}

fn say(text: &str) {
    Stream::Out.write(&format!("{}\n", inert(text)));
}

fn complain(message: impl Into<String>) {
    tell(Stream::Out, &Finding::new(Rule::Error, message));
}

impl<'a> Session<'a> {
    pub fn new(checker: Checker, cancel: &'a AtomicBool) -> Session<'a> {
        let unit = languages::load(Source::new(NAME, ""), &Files::default());
        let human = Human {
            colour: Stream::Out.has_colour(),
            verbose: false,
        };
        Session {
            unit,
            memo: Memo::default(),
            checker,
            human,
            cancel,
            last_definition: String::new(),
        }
    }

    pub fn names(&self) -> Vec<String> {
        self.unit.names()
    }

    pub fn is_unfinished(&self, entry: &str) -> bool {
        !entry.trim_start().starts_with(':') && self.unit.entry(entry) == Entry::Unfinished
    }

    pub fn enter(&mut self, entry: &str) -> ControlFlow<()> {
        let Some(command) = entry.trim().strip_prefix(':') else {
            match self.unit.entry(entry) {
                Entry::Empty => {}
                _ if entry.split_whitespace().next() == Some("and")
                    && !self.last_definition.is_empty() =>
                {
                    self.define(&format!("{}\n{entry}", self.last_definition));
                }
                Entry::Import => {
                    complain(
                        "only expressions can be entered; they see the imports of the loaded module, and `elm/core`",
                    );
                }
                Entry::Statements => self.define(entry),
                Entry::Unfinished if entry.trim_start().starts_with("let") => self.define(entry),
                Entry::Expression | Entry::Unfinished => self.print(entry),
            }
            return ControlFlow::Continue(());
        };
        let (command, argument) = command
            .split_once(char::is_whitespace)
            .unwrap_or((command, ""));
        match (command, argument.trim()) {
            ("quit" | "q", _) => return ControlFlow::Break(()),
            ("help" | "h" | "?", _) => Stream::Out.write(HELP),
            ("load" | "l" | "type" | "t", "") => {
                complain(format!("`:{command}` needs an argument; see `:help`"))
            }
            ("load" | "l", path) => self.load(Path::new(path.trim_matches('"'))),
            ("type" | "t", text) => self.print_type(text),
            ("sub" | "s", types) => match split_at_comma(types) {
                _ if !self.unit.language().has_subtyping => {
                    complain("`:sub` is not for Elm, which has no subtypes")
                }
                Some((first, second)) if !first.trim().is_empty() && !second.trim().is_empty() => {
                    self.print_subtype(first.trim(), second.trim());
                }
                _ => complain("`:sub` needs two types with a comma between them"),
            },
            _ => complain(format!(
                "there is no command `:{command}`; `:help` lists them"
            )),
        }
        ControlFlow::Continue(())
    }

    /// A file in the session's language adds to it, and any other starts a new session.
    pub fn load(&mut self, path: &Path) {
        let started = Instant::now();
        let source = match Files::default().read(path) {
            Ok(source) => source,
            Err(reason) => return complain(format!("cannot read {}: {reason}", path.display())),
        };
        let is_same_language = self.unit.language().has_file(path);
        let added = if is_same_language {
            self.unit.append_statements(source.clone())
        } else {
            None
        };
        let items = match added {
            Some(added) => self.or_tell(added),
            None => {
                let unit = languages::load(source.clone(), &Files::default());
                tell_errors(Stream::Out, &*unit, unit.errors());
                unit.errors().is_empty().then(|| {
                    self.unit = unit;
                    self.unit.items()
                })
            }
        };
        if let Some(items) = items {
            let mut report = self.check(items);
            report.source = source;
            report.time = started.elapsed();
            Stream::Out.write(&self.human.report(&report));
        }
    }

    fn or_tell<T>(&self, result: Result<T, Vec<Diagnostic>>) -> Option<T> {
        result
            .map_err(|errors| tell_errors(Stream::Out, &*self.unit, &errors))
            .ok()
    }

    fn check(&mut self, items: Vec<Item>) -> Report {
        let context = Context {
            cancel: Some(self.cancel),
            progress: None,
            memo: Some(&mut self.memo),
        };
        let report = self.checker.check_items(&mut *self.unit, items, context);
        report
            .solver_trouble
            .iter()
            .for_each(|trouble| say(&format!("warning: {trouble}")));
        if self.cancel.load(Relaxed) {
            complain("interrupted");
        }
        report
    }

    fn declare(&mut self, text: &str) -> Option<Report> {
        let Some(added) = self.unit.append_statements(Source::new(NAME, text)) else {
            complain("only expressions can be entered in this language");
            return None;
        };
        self.or_tell(added).map(|items| self.check(items))
    }

    fn define(&mut self, text: &str) {
        text.clone_into(&mut self.last_definition);
        for declaration in self
            .declare(text)
            .into_iter()
            .flat_map(|report| report.declarations)
        {
            declaration
                .finding
                .iter()
                .for_each(|finding| tell(Stream::Out, finding));
            let verdict = match declaration.status {
                Status::Proved if !declaration.annotated => "defined".to_owned(),
                status => self.human.status(status, &status.to_string()),
            };
            Stream::Out.write(&format!("{}: {verdict}\n", inert(&declaration.name)));
        }
    }

    fn append(&mut self, text: &str) -> Option<StatementId> {
        let appended = self.unit.append_expression(Source::new(NAME, text));
        self.or_tell(appended)
    }

    fn run(&self, goal: Goal) -> Result<Snapshot, Box<Finding>> {
        evaluate(
            &*self.unit,
            goal,
            &RunOptions {
                cancel: Some(self.cancel),
                ..RunOptions::default()
            },
        )
    }

    fn value(&self, statement: StatementId) -> Option<Snapshot> {
        self.run(Goal::Value(statement))
            .map_err(|finding| tell(Stream::Out, &finding))
            .ok()
    }

    fn print(&mut self, text: &str) {
        if let Some(value) = self
            .append(text)
            .and_then(|statement| self.value(statement))
        {
            say(&self.unit.show_value(&value, None));
        }
    }

    /// The declared or inferred type of a name or a function, and else the type of the value.
    fn print_type(&mut self, text: &str) {
        let Some(statement) = self.append(text) else {
            return;
        };
        let program = self.unit.program();
        let named = match program[program[statement].value] {
            Expr::Var(Slot::Global(named)) => Some(program[named].clone()),
            _ => None,
        };
        let inferred = named.as_ref().and_then(|named| {
            infer::signature(&self.checker, &*self.unit, named.name_span, self.cancel)
        });
        let declared = named
            .as_ref()
            .filter(|named| named.annotation.is_some())
            .and_then(|it| self.unit.signature(it.name_span));
        if let Some(signature) = inferred {
            say(&format!("{text} : {}", signature.ty));
        } else if let Some(signature) = declared {
            signature.lines().for_each(say);
        } else if let Some(ty) = self.unit.static_type(Source::new(NAME, text)) {
            say(&format!("{text} : {ty}"));
        } else if let Some(value) = self.value(statement) {
            let inferred = (named.is_none() && matches!(value, Snapshot::Function { .. }))
                .then(|| self.infer_type(text));
            say(&format!(
                "{text} : {}",
                inferred
                    .flatten()
                    .unwrap_or_else(|| self.unit.show_type(&type_of(&value), None))
            ));
        }
    }

    /// It gets a name in a copy of the session.
    fn infer_type(&self, function: &str) -> Option<String> {
        let mut copy = self.unit.edited(&Default::default());
        let items = copy
            .append_statements(Source::new(NAME, format!("let it = {function}")))?
            .ok()?;
        Some(infer::signature(&self.checker, &*copy, items.first()?.name_span, self.cancel)?.ty)
    }

    fn print_subtype(&mut self, first: &str, second: &str) {
        // Each is tried alone first, so that an error shows only what was typed.
        if [first, second].iter().any(|text| {
            self.append(text)
                .and_then(|side| self.value(side))
                .is_none()
        }) {
            return;
        }
        let Some(pair) = self.append(&format!("(({first}), ({second}))")) else {
            return;
        };
        match self.run(Goal::Subtype(pair)) {
            Ok(answer) => say(if answer == Snapshot::Scalar(Scalar::Bool(true)) {
                "yes"
            } else {
                "no"
            }),
            Err(finding) if finding.rule == Rule::Ended => say(&format!("no: {}", finding.title)),
            // Types with predicates are left to the engine.
            Err(_) => {
                let report = self.declare(&format!("let _ = assert (({first}) <: ({second}))"));
                for declaration in report.into_iter().flat_map(|report| report.declarations) {
                    match (declaration.status, declaration.finding) {
                        (Status::Proved, _) => say("yes"),
                        (Status::Refuted, Some(found))
                            if found.title.ends_with("subtyping assertion") =>
                        {
                            found
                                .labels
                                .iter()
                                .take(1)
                                .for_each(|label| say(&format!("no: {}", label.text)));
                        }
                        (_, finding) => finding
                            .iter()
                            .for_each(|finding| tell(Stream::Out, finding)),
                    }
                }
            }
        }
    }
}
