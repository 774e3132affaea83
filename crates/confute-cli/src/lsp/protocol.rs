//! Places and findings as the protocol spells them. Its columns count UTF-16 units.

use confute_driver::finding::{Finding, Level, Rule};
use confute_driver::listing;
use confute_driver::report::Report;
use confute_driver::uri;
use confute_frontend::source::{Place, Source};
use lsp_server::Message;
use serde_json::{Value, json};
use std::io;
use std::sync::Arc;

/// The byte offset of a `Position`. One past the end of its line is that end.
pub fn offset(source: &Source, position: &Value) -> usize {
    let [line, column] =
        ["line", "character"].map(|key| position[key].as_u64().unwrap_or(0) as usize);
    let line = source.line(line);
    let mut units = 0;
    let before = source.text[line.clone()].chars().take_while(|character| {
        units += character.len_utf16();
        units <= column && *character != '\n'
    });
    line.start + before.map(char::len_utf8).sum::<usize>()
}

pub fn position(source: &Source, offset: usize) -> Value {
    let (line, before) = source.line_before(offset);
    json!({ "line": line, "character": before.encode_utf16().count() })
}

pub fn range(place: &Place) -> Value {
    json!({ "start": position(&place.source, place.range.start), "end": position(&place.source, place.range.end) })
}

/// A place in `document` keeps the URI by which the client knows it.
pub fn location(place: &Place, document: &Arc<Source>, document_uri: &str) -> Value {
    let uri = if place.is_in(document) {
        document_uri.to_owned()
    } else {
        uri::from_path(place.path())
    };
    json!({ "uri": uri, "range": range(place) })
}

pub fn diagnostics(report: &Report, uri: &str) -> Vec<Value> {
    let listed = listing::list(report).into_iter().map(|it| it.merged());
    // A warning about the project has no place in the document.
    let placed = listed.filter(|it| it.rule != Rule::Suspect || it.place().is_some());
    placed
        .map(|finding| diagnostic(&finding, &report.source, uri))
        .collect()
}

fn diagnostic(finding: &Finding, document: &Arc<Source>, uri: &str) -> Value {
    let here = finding
        .labels
        .iter()
        .map(|label| &label.place)
        .find(|place| place.is_in(document));
    let message = match (here, finding.place()) {
        (None, Some(place)) => format!(
            "{}:{}: {}",
            place.path().display(),
            place.start().0,
            finding.text()
        ),
        _ => finding.text(),
    };
    let related = finding
        .labels
        .iter()
        .filter(|label| !label.text.is_empty() || !label.place.is_in(document));
    let related = related.map(|label| {
        let message = if label.text.is_empty() {
            &finding.title
        } else {
            &label.text
        };
        json!({ "location": location(&label.place, document, uri), "message": message })
    });
    let severity = match finding.rule {
        _ if finding.level == Level::Deny => 1,
        Rule::Unknown => 3,
        _ => 2,
    };
    json!({
        "range": range(here.unwrap_or(&Place::new(document, 0..0))),
        "severity": severity,
        "code": finding.rule.id(),
        "source": "confute",
        "message": message,
        "relatedInformation": related.collect::<Vec<_>>(),
    })
}

/// If the client has gone, its end of the input closes too, and that ends the server.
pub fn send(message: impl Into<Message>) {
    let _ = message.into().write(&mut io::stdout().lock());
}
