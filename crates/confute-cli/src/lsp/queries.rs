//! The requests about one document.

use super::document::Document;
use super::inferrer::Question;
use super::protocol::{location, offset, position, range};
use confute_core::Span;
use confute_driver::report::{Declaration, Status};
use confute_frontend::edits::Edit;
use confute_frontend::signature::Signature;
use confute_frontend::source::{Files, Place, Sources};
use confute_frontend::{Heading, HeadingKind, Unit};
use serde_json::{Value, json};

pub const ACTION_KIND: &str = "refactor.rewrite";

pub enum Answer {
    Ready(Value),
    /// It needs inference, which may take a while.
    Inferred(Question),
}

pub struct Query {
    /// It waits for the check of the current text.
    pub needs_verdicts: bool,
    pub answer: fn(&Document, &Files, &Value) -> Answer,
}

/// A new request also needs its capability in `Server::initialize`.
pub fn find(method: &str) -> Option<Query> {
    Some(match method.strip_prefix("textDocument/")? {
        "hover" => Query {
            needs_verdicts: false,
            answer: hover,
        },
        "codeAction" => Query {
            needs_verdicts: false,
            answer: actions,
        },
        "definition" => Query {
            needs_verdicts: false,
            answer: |d, f, p| Answer::Ready(definition(d, f, p)),
        },
        "documentSymbol" => Query {
            needs_verdicts: false,
            answer: |d, f, p| Answer::Ready(symbols(d, f, p)),
        },
        "codeLens" => Query {
            needs_verdicts: true,
            answer: |d, f, p| Answer::Ready(lenses(d, f, p)),
        },
        "inlayHint" => Query {
            needs_verdicts: true,
            answer: |d, f, p| Answer::Ready(hints(d, f, p)),
        },
        _ => return None,
    })
}

fn hover(document: &Document, files: &Files, params: &Value) -> Answer {
    let unit = document.unit(files);
    let Some((name, definition)) =
        unit.definition(offset(&document.source, &params["position"]) as u32)
    else {
        return Answer::Ready(Value::Null);
    };
    let signature = unit
        .signature(definition)
        .map(|signature| code_block(unit.language().name, &signature));
    let is_defined_there = |found: &&Declaration| {
        unit.place(definition)
            .is_some_and(|at| found.name_place.contains(&at))
    };
    let verdict =
        declarations(document)
            .find(is_defined_there)
            .map(|declaration| match &declaration.finding {
                Some(finding) => format!(
                    "**{}**\n\n{}",
                    declaration.status,
                    code_block("text", &finding.text())
                ),
                None => format!("**{}**", verdict(declaration)),
            });
    let termination = declarations(document)
        .find(is_defined_there)
        .and_then(|it| it.termination);
    let termination = termination.map(|it| format!("Termination: {it}"));
    let (language, range) = (unit.language().name, range(&unit.place_or_start(name)));
    let answer = move |inferred: Option<Signature>| {
        let inferred =
            inferred.map(|it| format!("Inferred:\n\n{}", code_block(language, &it.source)));
        let parts: Vec<String> = signature
            .into_iter()
            .chain(inferred)
            .chain(verdict)
            .chain(termination)
            .collect();
        match parts.is_empty() {
            true => Value::Null,
            false => {
                json!({ "contents": { "kind": "markdown", "value": parts.join("\n\n") }, "range": range })
            }
        }
    };
    when_inferred(unit, definition, answer)
}

fn when_inferred(
    unit: &dyn Unit,
    name: Span,
    answer: impl FnOnce(Option<Signature>) -> Value + Send + 'static,
) -> Answer {
    match confute_driver::infer::may_have_signature(unit, name) {
        true => Answer::Inferred(Question {
            name,
            answer: Box::new(answer),
        }),
        false => Answer::Ready(answer(None)),
    }
}

/// Editors ask at each move of the cursor, so only the line of a declaration's name, or of a hole,
/// has an action.
fn actions(document: &Document, files: &Files, params: &Value) -> Answer {
    let (unit, source, uri) = (
        document.unit(files),
        document.source.clone(),
        document.uri.clone(),
    );
    let line = source.line(source.line_of(offset(&source, &params["range"]["start"])));
    let is_there = |item: &confute_frontend::Item| {
        let holds_hole =
            item.span.range().contains(&line.start) && source.text[line.clone()].contains('?');
        holds_hole || line.contains(&(item.name_span.start as usize))
    };
    let only = params["context"]["only"].as_array();
    let is_asked = only.is_none_or(|kinds| {
        kinds
            .iter()
            .filter_map(Value::as_str)
            .any(|it| ACTION_KIND.starts_with(it))
    });
    let Some(item) = unit.items().into_iter().find(is_there).filter(|_| is_asked) else {
        return Answer::Ready(json!([]));
    };
    let action = move |signature: Signature| {
        let edit = |edit: &Edit| json!({ "range": range(&Place::new(&source, edit.span.range())), "newText": edit.text });
        let edits: Vec<Value> = signature
            .edits
            .iter()
            .filter(|edit| edit.span.file == Sources::ROOT)
            .map(edit)
            .collect();
        let title = format!("Insert the inferred type of `{}`", signature.name);
        json!({ "title": title, "kind": ACTION_KIND, "edit": { "changes": { uri: edits } } })
    };
    when_inferred(unit, item.name_span, |signature| {
        signature.map(action).into_iter().collect()
    })
}

/// The fence is longer than any run of backquotes in `text`, so all of it stays text.
fn code_block(language: &str, text: &str) -> String {
    let longest = text
        .split(|character| character != '`')
        .map(str::len)
        .max()
        .unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    format!("{fence}{language}\n{text}\n{fence}")
}

fn definition(document: &Document, files: &Files, params: &Value) -> Value {
    let unit = document.unit(files);
    let found = unit.definition(offset(&document.source, &params["position"]) as u32);
    let place = found.and_then(|(_, definition)| unit.place(definition));
    place.map_or(Value::Null, |place| {
        location(&place, &document.source, &document.uri)
    })
}

fn symbols(document: &Document, files: &Files, _: &Value) -> Value {
    let unit = document.unit(files);
    outline(unit, &unit.outline())
}

fn outline(unit: &dyn Unit, headings: &[Heading]) -> Value {
    let symbol = |heading: &Heading| {
        let kind = match heading.kind {
            HeadingKind::Module => 2,
            HeadingKind::Function => 12,
            HeadingKind::Value => 14,
            HeadingKind::Type => 26,
        };
        json!({
            "name": heading.name,
            "kind": kind,
            "range": range(&unit.place_or_start(heading.span)),
            "selectionRange": range(&unit.place_or_start(heading.name_span)),
            "children": outline(unit, &heading.children),
        })
    };
    headings
        .iter()
        .filter(|heading| !heading.name.trim().is_empty())
        .map(symbol)
        .collect()
}

/// Those with a verdict worth showing. That an unannotated function can be defined says nothing
/// about its calls.
fn declarations(document: &Document) -> impl Iterator<Item = &Declaration> {
    let all = document
        .report
        .iter()
        .flat_map(|report| &report.declarations);
    all.filter(|declaration| declaration.annotated || declaration.status != Status::Proved)
}

fn verdict(declaration: &Declaration) -> String {
    if declaration.is_unfinished() {
        "checking".to_owned()
    } else {
        declaration.status.to_string()
    }
}

fn title(declaration: &Declaration) -> String {
    match declaration
        .counterexample
        .as_ref()
        .and_then(|counterexample| counterexample.call.as_ref())
    {
        Some(call) => format!("{}: {call}", verdict(declaration)),
        None => verdict(declaration),
    }
}

fn lenses(document: &Document, _: &Files, _: &Value) -> Value {
    let lens = |found: &Declaration| json!({ "range": range(&found.name_place), "command": { "title": title(found), "command": "" } });
    declarations(document).map(lens).collect()
}

fn hints(document: &Document, _: &Files, params: &Value) -> Value {
    let source = &document.source;
    let [start, end] = ["start", "end"].map(|side| offset(source, &params["range"][side]));
    let hint = |declaration: &Declaration| {
        let line = Place::new(
            source,
            source.line(source.line_of(declaration.name_place.range.start)),
        );
        let line_end = line.range.start + line.text().trim_end().len();
        (line.range.start <= end && start <= line_end).then(
            || json!({ "position": position(source, line_end), "label": title(declaration), "paddingLeft": true }),
        )
    };
    declarations(document).filter_map(hint).collect()
}
