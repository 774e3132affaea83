//! The JSON report. Its fields are a promise: add to them, never change them.

use crate::finding::{Finding, Level};
use crate::report::{Counterexample, Declaration, Error, Report};
use crate::text::steers;
use confute_frontend::source::Place;
use serde::ser::{Error as _, SerializeStruct};
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;
use std::collections::BTreeSet;
use std::path::Path;

#[derive(Serialize)]
struct Run<'a> {
    version: u32,
    solver: String,
    files: Vec<File<'a>>,
}

#[derive(Serialize)]
struct File<'a> {
    path: String,
    status: String,
    millis: f64,
    errors: &'a [Error],
    declarations: Vec<Judged<'a>>,
    warnings: Vec<Warning<'a>>,
    assumes: BTreeSet<&'static str>,
}

#[derive(Serialize)]
struct Judged<'a> {
    #[serde(flatten)]
    declaration: &'a Declaration,
    kind: Option<&'static str>,
    level: Option<Level>,
}

#[derive(Serialize)]
struct Warning<'a> {
    kind: &'static str,
    level: Level,
    message: &'a str,
    line: Option<usize>,
    column: Option<usize>,
    declaration: Option<&'a str>,
    call: Option<&'a str>,
}

fn judged(declaration: &Declaration) -> Judged<'_> {
    Judged {
        declaration,
        kind: declaration.kind(),
        level: declaration.level(),
    }
}

fn warning(finding: &Finding) -> Warning<'_> {
    let (line, column) = finding.place().map(Place::start).unzip();
    Warning {
        kind: finding.kind.name(),
        level: finding.level,
        message: &finding.title,
        line,
        column,
        declaration: finding.about.as_ref().map(|about| &*about.0),
        call: finding.counterexample(),
    }
}

pub fn render(reports: &[Report], solver: Option<&Path>) -> String {
    let files = reports.iter().map(|report| File {
        path: report.path().display().to_string(),
        status: report
            .status()
            .map_or("error".to_owned(), |status| status.to_string()),
        millis: report.time.as_micros() as f64 / 1e3,
        errors: &report.errors,
        declarations: report.declarations.iter().map(judged).collect(),
        warnings: report.warnings.iter().map(warning).collect(),
        assumes: report.assumes(),
    });
    let solver = solver.map_or("builtin".to_owned(), |path| path.display().to_string());
    to_line(&Run {
        version: 1,
        solver,
        files: files.collect(),
    })
}

/// One line of JSON that is safe to print on a terminal.
pub fn to_line(value: &impl Serialize) -> String {
    let json =
        serde_json::to_string(value).expect("reports have only string keys and decimal integers");
    let mut line = String::with_capacity(json.len() + 1);
    for character in json.chars() {
        if steers(character) {
            line += &format!("\\u{:04x}", u32::from(character));
        } else {
            line.push(character);
        }
    }
    line + "\n"
}

impl Serialize for Counterexample {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        // Inputs are numbers of any size.
        let inputs: Result<Vec<_>, _> = self
            .inputs
            .iter()
            .cloned()
            .map(RawValue::from_string)
            .collect();
        let mut fields = serializer.serialize_struct("Counterexample", 3)?;
        fields.serialize_field("call", &self.call)?;
        fields.serialize_field("inputs", &inputs.map_err(S::Error::custom)?)?;
        fields.serialize_field("notes", &self.notes)?;
        fields.end()
    }
}
