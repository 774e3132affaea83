//! The requests about one document.

use super::document::Document;
use super::protocol::{location, offset, position, range};
use crate::frontend::{Heading, HeadingKind, Unit};
use crate::report::{Declaration, Status};
use crate::source::{Files, Place};
use serde_json::{Value, json};

pub struct Query {
    /// It waits for the check of the current text.
    pub needs_verdicts: bool,
    pub answer: fn(&Document, &Files, &Value) -> Value,
}

/// A new request also needs its capability in `Server::initialize`.
pub fn find(method: &str) -> Option<Query> {
    Some(match method.strip_prefix("textDocument/")? {
        "hover" => Query { needs_verdicts: false, answer: hover },
        "definition" => Query { needs_verdicts: false, answer: definition },
        "documentSymbol" => Query { needs_verdicts: false, answer: symbols },
        "codeLens" => Query { needs_verdicts: true, answer: lenses },
        "inlayHint" => Query { needs_verdicts: true, answer: hints },
        _ => return None,
    })
}

fn hover(document: &Document, files: &Files, params: &Value) -> Value {
    let unit = document.unit(files);
    let Some((name, definition)) = unit.definition(offset(&document.source, &params["position"]) as u32) else {
        return Value::Null;
    };
    let signature = unit.signature(definition).map(|signature| code_block(unit.language(), &signature));
    let is_defined_there =
        |found: &&Declaration| unit.place(definition).is_some_and(|at| found.name_place.contains(&at));
    let verdict = declarations(document).find(is_defined_there).map(|declaration| match &declaration.finding {
        Some(finding) => format!("**{}**\n\n{}", declaration.status, code_block("text", &finding.text())),
        None => format!("**{}**", verdict(declaration)),
    });
    let parts: Vec<String> = signature.into_iter().chain(verdict).collect();
    if parts.is_empty() {
        return Value::Null;
    }
    json!({ "contents": { "kind": "markdown", "value": parts.join("\n\n") }, "range": range(&unit.place_or_start(name)) })
}

/// The fence is longer than any run of backquotes in `text`, so all of it stays text.
fn code_block(language: &str, text: &str) -> String {
    let longest = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    format!("{fence}{language}\n{text}\n{fence}")
}

fn definition(document: &Document, files: &Files, params: &Value) -> Value {
    let unit = document.unit(files);
    let found = unit.definition(offset(&document.source, &params["position"]) as u32);
    let place = found.and_then(|(_, definition)| unit.place(definition));
    place.map_or(Value::Null, |place| location(&place, &document.source, &document.uri))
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
    headings.iter().filter(|heading| !heading.name.trim().is_empty()).map(symbol).collect()
}

/// Those with a verdict worth showing. That an unannotated function can be defined says nothing about its calls.
fn declarations(document: &Document) -> impl Iterator<Item = &Declaration> {
    let all = document.report.iter().flat_map(|report| &report.declarations);
    all.filter(|declaration| declaration.annotated || declaration.status != Status::Proved)
}

fn verdict(declaration: &Declaration) -> String {
    if declaration.is_unfinished() { "checking".to_owned() } else { declaration.status.to_string() }
}

fn title(declaration: &Declaration) -> String {
    match declaration.counterexample.as_ref().and_then(|counterexample| counterexample.call.as_ref()) {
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
        let line = Place::new(source, source.line(source.line_of(declaration.name_place.range.start)));
        let line_end = line.range.start + line.text().trim_end().len();
        (line.range.start <= end && start <= line_end).then(
            || json!({ "position": position(source, line_end), "label": title(declaration), "paddingLeft": true }),
        )
    };
    declarations(document).filter_map(hint).collect()
}
