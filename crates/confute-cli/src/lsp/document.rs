//! A file that is open in the editor.

use super::protocol;
use confute_driver::languages;
use confute_driver::report::Report;
use confute_driver::uri;
use confute_frontend::Unit;
use confute_frontend::source::{Files, Source, identity, normalise};
use serde_json::Value;
use std::cell::OnceCell;
use std::path::PathBuf;
use std::sync::Arc;

pub struct Document {
    pub uri: String,
    pub version: Value,
    pub source: Arc<Source>,
    /// Always about the current text.
    pub report: Option<Report>,
    /// The identities of the other files that its last check read.
    pub imports: Vec<PathBuf>,
    unit: OnceCell<Box<dyn Unit>>,
}

impl Document {
    /// `item` is a `TextDocumentItem`.
    pub fn open(uri: &str, item: &Value) -> Document {
        let unsaved = || {
            let named = languages::ALL
                .into_iter()
                .find(|it| item["languageId"] == it.name);
            format!("{uri}.{}", named.unwrap_or(languages::ALL[0]).extensions[0]).into()
        };
        let path = uri::to_path(uri).unwrap_or_else(unsaved);
        let source = Source::new(path, text_of(item));
        Document {
            uri: uri.to_owned(),
            version: item["version"].clone(),
            source,
            report: None,
            imports: Vec::new(),
            unit: OnceCell::new(),
        }
    }

    pub fn edit(&mut self, version: &Value, changes: &Value) {
        self.version = version.clone();
        for change in changes.as_array().into_iter().flatten() {
            let (old, new) = (&self.source.text, text_of(change));
            let text = match change.get("range").filter(|range| !range.is_null()) {
                Some(range) => {
                    let [start, end] =
                        ["start", "end"].map(|side| protocol::offset(&self.source, &range[side]));
                    [&old[..start], &new, &old[end.max(start)..]].concat()
                }
                None => new,
            };
            self.source = Source::new(&self.source.path, text);
        }
    }

    /// After its text or that of an import has changed.
    pub fn invalidate(&mut self) {
        self.report = None;
        self.unit.take();
    }

    pub fn set_report(&mut self, report: Report) {
        self.imports = report
            .files_read
            .iter()
            .map(|path| identity(path))
            .collect();
        self.report = Some(report);
    }

    pub fn unit(&self, files: &Files) -> &dyn Unit {
        &**self
            .unit
            .get_or_init(|| languages::load(self.source.clone(), files))
    }
}

fn text_of(holder: &Value) -> String {
    normalise(holder["text"].as_str().unwrap_or_default().to_owned())
}
