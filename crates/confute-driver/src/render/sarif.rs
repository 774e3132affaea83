//! SARIF 2.1.0, for code scanning services.

use super::json::to_line;
use crate::report::{Finding, Kind, Report};
use crate::uri;
use confute_frontend::source::Place;
use serde_json::{Value, json};

const RULES: [(Kind, &str); 4] = [
    (Kind::Refuted, "A declaration fails on a counterexample."),
    (
        Kind::Unknown,
        "A declaration was neither proved nor refuted.",
    ),
    (
        Kind::Vacuous,
        "A proof holds only because a type has no member.",
    ),
    (Kind::Error, "A file cannot be read, parsed or resolved."),
];

pub fn render(reports: &[Report]) -> String {
    let rules = RULES.map(|(kind, text)| {
        json!({
            "id": kind.id(),
            "shortDescription": { "text": text },
            "defaultConfiguration": { "level": level(kind) },
        })
    });
    let results = reports.iter().flat_map(|report| {
        report
            .findings()
            .map(move |finding| result(report, finding))
    });
    to_line(&json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": { "name": "Confute", "version": env!("CARGO_PKG_VERSION"), "rules": rules } },
            "columnKind": "unicodeCodePoints",
            "results": results.collect::<Vec<_>>(),
        }],
    }))
}

fn level(kind: Kind) -> &'static str {
    if kind.is_warning() {
        "warning"
    } else {
        "error"
    }
}

fn result(report: &Report, finding: &Finding) -> Value {
    let place = finding
        .place()
        .cloned()
        .unwrap_or_else(|| Place::new(&report.source, 0..0));
    let related = finding.labels.iter().filter(|label| !label.text.is_empty()).enumerate().map(
        |(id, label)| json!({ "id": id, "physicalLocation": location(&label.place), "message": message(&label.text) }),
    );
    json!({
        "ruleId": finding.kind.id(),
        "level": level(finding.kind),
        "message": message(&finding.text()),
        "locations": [{ "physicalLocation": location(&place) }],
        "relatedLocations": related.collect::<Vec<_>>(),
    })
}

/// In a SARIF message, braces mark placeholders and `[text](target)` is a link.
fn message(text: &str) -> Value {
    json!({ "text": text.replace('{', "{{").replace('}', "}}").replace("](", "] (") })
}

fn location(place: &Place) -> Value {
    let ((start_line, start_column), (end_line, end_column)) = (place.start(), place.end());
    json!({
        "artifactLocation": { "uri": uri::from_path(place.path()) },
        "region": { "startLine": start_line, "startColumn": start_column, "endLine": end_line, "endColumn": end_column },
    })
}
