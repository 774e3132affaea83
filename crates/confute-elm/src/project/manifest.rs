//! `elm.json`.

use confute_core::{Diagnostic, Span};
use confute_frontend::source::Sources;
use serde::Deserialize;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

#[derive(Clone, Default, Deserialize)]
#[serde(default, rename_all = "kebab-case")]
pub struct Manifest {
    pub elm_version: Option<String>,
    pub source_directories: Option<Vec<PathBuf>>,
    exposed_modules: Option<Exposed>,
    pub dependencies: Option<Dependencies>,
    pub test_dependencies: Option<Dependencies>,
}

#[derive(Clone, Deserialize)]
#[serde(untagged)]
enum Exposed {
    Flat(Vec<String>),
    Grouped(BTreeMap<String, Vec<String>>),
}

/// By package: a version for an application, and a range such as `1.0.0 <= v < 2.0.0` for a
/// package.
pub type Versions = BTreeMap<String, String>;

#[derive(Clone, Deserialize)]
#[serde(untagged)]
pub enum Dependencies {
    Application {
        direct: Versions,
        indirect: Versions,
    },
    Package(Versions),
}

impl Dependencies {
    pub fn direct(self) -> Versions {
        match self {
            Dependencies::Application { direct, .. } | Dependencies::Package(direct) => direct,
        }
    }
}

pub fn read_manifest(folder: &Path, sources: &mut Sources) -> Result<Manifest, Diagnostic> {
    let error = |message, span| Diagnostic {
        message,
        span,
        help: None,
    };
    let file = sources.import(&folder.join("elm.json"));
    let file =
        file.map_err(|reason| error(format!("cannot read `elm.json`: {reason}"), Span::default()))?;
    let Some(source) = sources.get(file) else {
        return Ok(Manifest::default());
    };
    serde_json::from_str(&source.text).map_err(|problem| {
        let line = source.line(problem.line().saturating_sub(1));
        let start = (line.start + problem.column().saturating_sub(1)).min(line.end) as u32;
        error(
            format!("`elm.json` is not valid: {problem}"),
            Span {
                file,
                start,
                end: start,
            },
        )
    })
}

impl Manifest {
    /// Empty for an application.
    pub fn exposed_modules(&self) -> Vec<String> {
        match self.exposed_modules.clone() {
            None => Vec::new(),
            Some(Exposed::Flat(names)) => names,
            Some(Exposed::Grouped(groups)) => groups.into_values().flatten().collect(),
        }
    }

    pub fn direct_dependencies(&self) -> Versions {
        self.dependencies
            .clone()
            .map(Dependencies::direct)
            .unwrap_or_default()
    }
}
