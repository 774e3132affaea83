//! `confute.toml`.

use crate::finding::{Finding, Rule};
use crate::levels::{Levels, Selector};
use confute_frontend::source::{Files, Place, folders_above, tidy};
use serde::Deserialize;
use std::path::{Path, PathBuf};

pub const FILE_NAME: &str = "confute.toml";

/// Its keys are a promise: add to them, never change them.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Keys {
    allow: Vec<Selector>,
    warn: Vec<Selector>,
    deny: Vec<Selector>,
    exclude: Vec<String>,
}

#[derive(Debug)]
pub struct Config {
    pub levels: Levels,
    /// Patterns as in a `.gitignore` beside the file.
    pub exclude: Vec<String>,
}

impl Config {
    /// The nearest one above a source file.
    pub fn find(source: &Path) -> Option<PathBuf> {
        let mut candidates = folders_above(source)
            .into_iter()
            .map(|it| it.join(FILE_NAME));
        candidates
            .find(|path| path.is_file())
            .map(|path| tidy(&path))
    }

    pub fn read(path: &Path) -> Result<Config, Box<Finding>> {
        let source = Files::default().read(path).map_err(|reason| {
            Finding::new(
                Rule::Error,
                format!("cannot read {}: {reason}", path.display()),
            )
        })?;
        let Keys {
            allow,
            warn,
            deny,
            exclude,
        } = toml::from_str(&source.text).map_err(|error| {
            let mut finding = Finding::new(Rule::Error, error.message());
            finding.label(Some(Place::new(&source, error.span().unwrap_or(0..0))), "");
            finding
        })?;
        Ok(Config {
            levels: Levels { allow, warn, deny },
            exclude,
        })
    }
}
