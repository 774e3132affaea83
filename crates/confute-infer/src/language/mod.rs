//! All that differs between Elm and Confute's own language.

mod elm;
mod native;
mod template;

pub use template::Template;

use crate::shape::{Shape, Shapes};
use crate::{Document, Edits, Filter, Signature, Trouble};
use confute_core::{Program, Span, StatementId};
use confute_elm::Elm;
use confute_syntax::Unit;

#[derive(Clone, Copy)]
pub enum Front<'a> {
    Native(&'a Unit),
    Elm(&'a Elm),
}

/// What a predicate may use, and how it is spelt.
#[derive(Clone, Copy)]
pub struct Notation {
    pub is_elm: bool,
    /// `List.length` and its like exist, and `==` takes more than integers and booleans.
    pub has_library: bool,
}

/// A hole.
#[derive(Clone)]
pub struct Site {
    pub span: Span,
    pub notation: Notation,
    /// Outermost first. The shapes are known at once only in Elm.
    pub scope: Vec<(String, Shape)>,
    /// How many variables at the end of `scope` are the refined value or its parts.
    pub subjects: usize,
    /// The hole stands for a function, whose parameter is the last of `scope`.
    pub is_function: bool,
    pub neighbours: Neighbours,
    pub is_in_alias: bool,
}

/// What stands around a hole in its predicate.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Neighbours {
    None,
    Conjuncts,
    Other,
}

/// A top-level function with no annotation.
pub struct Function {
    pub name: String,
    pub name_span: Span,
    pub span: Span,
    /// The signatures to try, best first.
    pub templates: Result<Vec<Template>, Trouble>,
}

impl<'a> Front<'a> {
    pub(crate) fn program(self) -> &'a Program {
        match self {
            Front::Native(unit) => &unit.program,
            Front::Elm(elm) => elm.program(),
        }
    }

    pub(crate) fn is_valid(self) -> bool {
        match self {
            Front::Native(unit) => unit.diagnostics.is_empty(),
            Front::Elm(elm) => elm.errors().is_empty(),
        }
    }

    /// In the file or in anything that it imports.
    pub fn has_holes(self) -> bool {
        match self {
            Front::Native(unit) => !unit.holes.is_empty(),
            Front::Elm(elm) => !elm.holes().is_empty(),
        }
    }

    /// Whether the file itself has a declaration with its name at this place, which has no
    /// annotation or has a hole.
    pub fn is_open(self, name: Span) -> bool {
        match self {
            Front::Native(unit) => unit
                .bindings
                .iter()
                .find(|it| it.name_span == name)
                .is_some_and(|binding| {
                    !binding.annotated
                        || unit
                            .holes
                            .iter()
                            .any(|hole| hole.statement == binding.statement)
                }),
            Front::Elm(elm) => {
                self.has_holes() || elm.unrefined().iter().any(|it| it.name_span == name)
            }
        }
    }

    /// The statements whose name is at this place.
    pub(crate) fn statements(self, name: Span) -> Vec<StatementId> {
        if let Front::Elm(elm) = self
            && let Some(declaration) = elm
                .declarations()
                .iter()
                .find(|declaration| declaration.name_span == name)
        {
            return vec![declaration.statement];
        }
        let named = (0..)
            .zip(&self.program().statements)
            .filter(|(_, statement)| statement.name_span == name);
        named.map(|(id, _)| StatementId(id)).collect()
    }

    /// Whether `name` may mean the statement `id` in the annotation of `user`.
    pub(crate) fn is_visible(self, id: StatementId, name: &str, user: StatementId) -> bool {
        let Front::Native(Unit { program, .. }) = self else {
            return true;
        };
        let mut between =
            (id.0 + 1..program[user].group.end).map(|other| &program[StatementId(other)]);
        id < user
            && between
                .all(|other| other.name != program[id].name || program.name(other.name) != name)
    }

    pub(crate) fn shapes(self, statements: &[StatementId]) -> Vec<Option<Shape>> {
        match self {
            Front::Native(unit) => {
                let shapes = Shapes::of(&unit.program, statements.iter().copied());
                statements
                    .iter()
                    .map(|id| shapes.of_statement(*id))
                    .collect()
            }
            Front::Elm(elm) => statements
                .iter()
                .map(|id| elm::shape_of(elm, *id))
                .collect(),
        }
    }
}

pub fn sites(document: &dyn Document) -> Vec<Site> {
    let mut sites = match document.front() {
        Front::Native(unit) => native::sites(unit),
        Front::Elm(elm) => elm::sites(elm),
    };
    for site in &mut sites {
        let text = document.text(site.span.file).unwrap_or_default();
        let before = text
            .get(..site.span.start as usize)
            .unwrap_or_default()
            .trim_end();
        let after = text
            .get(site.span.end as usize..)
            .unwrap_or_default()
            .trim_start();
        let (is_first, is_last) = (
            before.ends_with('|') && !before.ends_with("||"),
            after.starts_with(['}', ')']),
        );
        if is_first && is_last {
            site.neighbours = Neighbours::None;
        } else if (is_first || before.ends_with("&&")) && (is_last || after.starts_with("&&")) {
            site.neighbours = Neighbours::Conjuncts;
        }
    }
    sites
}

/// Those of the file itself.
pub fn functions(document: &dyn Document, is_wanted: Filter) -> Vec<Function> {
    match document.front() {
        Front::Native(unit) => native::functions(unit, document, is_wanted),
        Front::Elm(elm) => elm::functions(elm, document, is_wanted),
    }
}

/// The annotation of the file itself that holds this hole, with `fillings` in place.
pub fn annotation(document: &dyn Document, site: &Site, fillings: &Edits) -> Option<Signature> {
    let text = document.text(site.span.file)?;
    match document.front() {
        Front::Native(unit) => native::annotation(unit, text, site, fillings),
        Front::Elm(elm) => elm::annotation(elm, text, site.span, fillings),
    }
}

impl Notation {
    pub fn truth(self, truth: bool) -> &'static str {
        [["false", "true"], ["False", "True"]][usize::from(self.is_elm)][usize::from(truth)]
    }

    /// Whether `==` on two values of this shape tells something, and cannot fail.
    pub fn can_compare(self, shape: &Shape) -> bool {
        let may_be_function = |part: &Shape| match part {
            Shape::Function(..) | Shape::Type | Shape::Float => true,
            Shape::Variable(_) | Shape::Named(..) => self.is_elm,
            _ => false,
        };
        self.has_library && *shape != Shape::Unit && !shape.has(&may_be_function)
    }
}

impl Site {
    /// The text that replaces the hole.
    pub fn filling(&self, predicate: Option<&str>) -> String {
        let predicate = predicate.unwrap_or(self.notation.truth(true));
        match self.scope.last() {
            Some((subject, _)) if self.is_function => format!("fun {subject} -> {predicate}"),
            _ if self.neighbours == Neighbours::None || !predicate.contains(' ') => {
                predicate.to_owned()
            }
            _ if self.neighbours == Neighbours::Conjuncts && is_conjunction(predicate) => {
                predicate.to_owned()
            }
            _ => format!("({predicate})"),
        }
    }

    /// A predicate that shows the scope to the [`Lab`](crate::lab::Lab), and is true anywhere else.
    pub fn tap(&self) -> String {
        let values = self
            .scope
            .iter()
            .rev()
            .fold("()".to_owned(), |rest, (name, _)| {
                format!("({name}, {rest})")
            });
        if self.notation.is_elm {
            format!("(case {values} of _ -> ?)")
        } else {
            format!("(match {values} with _ -> ? end)")
        }
    }
}

/// `stem`, or else the first of `stem2`, `stem3` and so on that is free.
pub fn fresh_name(stem: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let joint = if stem.ends_with(|last: char| last.is_ascii_digit()) {
        "_"
    } else {
        ""
    };
    let numbered = (2..).map(|number| format!("{stem}{joint}{number}"));
    [stem.to_owned()]
        .into_iter()
        .chain(numbered)
        .find(|name| !is_taken(name))
        .unwrap_or_default()
}

/// The characters of `text` that are outside all brackets.
fn outermost(text: &str) -> String {
    let mut depth = 0;
    let is_outside = |character: &char| {
        depth += i32::from("({".contains(*character)) - i32::from(")}".contains(*character));
        depth == 0
    };
    text.chars().filter(is_outside).collect()
}

/// Whether nothing in it binds more loosely than `&&`.
fn is_conjunction(predicate: &str) -> bool {
    !outermost(predicate)
        .split(' ')
        .any(|word| matches!(word, "||" | "==>" | "let"))
}

fn has_word(text: &str, word: &str) -> bool {
    text.split(|character: char| !character.is_alphanumeric() && !"_'".contains(character))
        .any(|it| it == word)
}

/// On one line, unless a comment or a string in it might then read differently.
fn one_line(text: &str) -> String {
    let is_delicate = text.contains('"') || text.contains("-- ");
    if is_delicate {
        text.to_owned()
    } else {
        text.split_whitespace().collect::<Vec<_>>().join(" ")
    }
}
