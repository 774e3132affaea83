//! The languages that Confute reads. No other file names a front end.

use confute_frontend::source::{Files, Source, Sources};
use confute_frontend::{Language, Unit};
use std::path::Path;
use std::sync::Arc;

/// The first is that of a file whose extension names none.
pub static ALL: [&Language; 2] = [&confute_syntax::LANGUAGE, &confute_elm::LANGUAGE];

pub fn of_file(path: &Path) -> Option<&'static Language> {
    ALL.into_iter().find(|language| language.has_file(path))
}

/// Loads a file, with all that it imports.
pub fn load(source: Arc<Source>, files: &Files) -> Box<dyn Unit> {
    load_from(Sources::new(source, files))
}

pub(crate) fn load_from(sources: Sources) -> Box<dyn Unit> {
    let language = of_file(&sources.root().path).unwrap_or(ALL[0]);
    (language.load)(sources)
}
