//! SARIF 2.1.0, for code scanning services.

use super::json::to_line;
use crate::finding::{Finding, Level, Rule};
use crate::listing::{self, Listed};
use crate::report::Report;
use crate::uri;
use confute_frontend::source::Place;
use serde_json::{Value, json};
use std::collections::{HashMap, HashSet};

const RULES: [(Rule, &str); 5] = [
    (Rule::Refuted, "A declaration fails on a counterexample."),
    (
        Rule::Unknown,
        "A declaration was neither proved nor refuted.",
    ),
    (
        Rule::Vacuous,
        "A proof holds only because a type has no member.",
    ),
    (Rule::Error, "A file cannot be read, parsed or resolved."),
    (
        Rule::Suspect,
        "Something looks like a mistake, though the file can be checked.",
    ),
];

pub fn render(reports: &[Report]) -> String {
    let rules = RULES.map(|(rule, text)| {
        json!({
            "id": rule.id(),
            "shortDescription": { "text": text },
            "defaultConfiguration": { "level": level(Finding::new(rule, "").level) },
        })
    });
    // One place that fails is one result, whichever files reach it.
    let mut all: Vec<(&Report, Listed)> = Vec::new();
    let (mut by_site, mut warnings) = (HashMap::new(), HashSet::new());
    for report in reports {
        for listed in listing::list(report) {
            let finding = listed.finding;
            if finding.rule == Rule::Suspect
                && finding.place().is_none()
                && !warnings.insert(&finding.title)
            {
                continue;
            }
            match listed
                .site()
                .map(|site| *by_site.entry(site).or_insert(all.len()))
            {
                Some(first) if first < all.len() => {
                    all[first].1.declarations.extend(listed.declarations)
                }
                _ => all.push((report, listed)),
            }
        }
    }
    let results = all
        .iter()
        .map(|(report, listed)| result(report, &listed.merged()));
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

fn level(level: Level) -> &'static str {
    match level {
        Level::Allow => "none",
        Level::Warn => "warning",
        Level::Deny => "error",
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
        "ruleId": finding.rule.id(),
        "level": level(finding.level),
        "properties": { "kind": finding.kind.name() },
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
