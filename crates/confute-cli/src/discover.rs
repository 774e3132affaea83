//! From the paths on a command line to the files to check.

use confute_driver::config::Config;
use confute_driver::languages;
use confute_frontend::source::{Files, Source, identity, read_text, tidy};
use ignore::gitignore::{Gitignore, GitignoreBuilder};
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Folders that hold other people's code, or generated code.
const SKIPPED: [&str; 2] = ["elm-stuff", "node_modules"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Input {
    File(PathBuf),
    /// Under this name.
    Stdin(PathBuf),
    /// With the reason.
    Unreadable(PathBuf, String),
}

impl Input {
    pub fn named(path: &Path, stdin_name: Option<&Path>) -> Input {
        if path == "-" {
            Input::Stdin(stdin_name.unwrap_or(Path::new("<stdin>")).to_owned())
        } else {
            Input::File(path.to_owned())
        }
    }

    pub fn path(&self) -> &Path {
        match self {
            Input::File(path) | Input::Stdin(path) | Input::Unreadable(path, _) => path,
        }
    }

    pub fn read(&self) -> Result<Arc<Source>, String> {
        match self {
            Input::File(path) => Files::default().read(path),
            Input::Stdin(path) => read_text(std::io::stdin(), 0)
                .map(|text| Source::new(path, text))
                .map_err(|error| error.to_string()),
            Input::Unreadable(_, reason) => Err(reason.clone()),
        }
    }
}

/// Each file once: in the order of `paths`, and within a folder by name.
pub fn discover(paths: &[PathBuf], stdin_name: Option<&Path>) -> Vec<Input> {
    let mut inputs = if paths.is_empty() {
        walk(Path::new("."))
    } else {
        Vec::new()
    };
    for path in paths {
        match Input::named(path, stdin_name) {
            Input::File(path) if path.is_dir() => inputs.extend(walk(&path)),
            input => inputs.push(input),
        }
    }
    if inputs.len() > 1 {
        let mut seen = HashSet::new();
        inputs.retain(|input| seen.insert(identity(input.path())));
    }
    inputs
}

fn walk(folder: &Path) -> Vec<Input> {
    let mut walker = ignore::WalkBuilder::new(folder);
    walker.require_git(false).sort_by_file_name(Ord::cmp);
    walker.filter_entry(|entry| !SKIPPED.iter().any(|name| entry.file_name() == *name));
    let input = |entry: Result<ignore::DirEntry, ignore::Error>| match entry {
        Ok(entry) => (languages::of_file(entry.path()).is_some() && entry.path().is_file())
            .then(|| Input::File(tidy(entry.path()))),
        Err(ignore::Error::WithPath { path, err }) => {
            Some(Input::Unreadable(path, err.io_error()?.kind().to_string()))
        }
        Err(error) => error
            .is_io()
            .then(|| Input::Unreadable(folder.to_owned(), error.to_string())),
    };
    let mut exclusions = Exclusions::default();
    walker
        .build()
        .filter_map(input)
        .filter(|input| !exclusions.has(input.path()))
        .collect()
}

/// What each `confute.toml` excludes, by its path.
#[derive(Default)]
struct Exclusions(HashMap<PathBuf, Gitignore>);

impl Exclusions {
    fn has(&mut self, file: &Path) -> bool {
        let Some(config) = Config::find(file).map(|path| identity(&path)) else {
            return false;
        };
        // The file itself may be a link to somewhere else.
        let folder = file
            .parent()
            .filter(|it| *it != "")
            .unwrap_or(Path::new("."));
        let file = identity(folder).join(file.file_name().unwrap_or_default());
        let Some(inside) = config
            .parent()
            .and_then(|root| file.strip_prefix(root).ok())
        else {
            return false;
        };
        let patterns = self
            .0
            .entry(config.clone())
            .or_insert_with(|| patterns(&config));
        patterns
            .matched_path_or_any_parents(inside, false)
            .is_ignore()
    }
}

/// A file that is not valid excludes nothing, and the check reports it.
fn patterns(config: &Path) -> Gitignore {
    let mut builder = GitignoreBuilder::new("");
    for pattern in Config::read(config)
        .map(|it| it.exclude)
        .unwrap_or_default()
    {
        // As in a `.gitignore`, a pattern that makes no sense matches nothing.
        let _ = builder.add_line(None, &pattern);
    }
    builder.build().unwrap_or_else(|_| Gitignore::empty())
}
