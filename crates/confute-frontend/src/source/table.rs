//! The files of one program, by number.

use super::disk::{Files, identity, tidy};
use super::text::{Place, Source};
use crate::edits::Edits;
use confute_core::{FileId, Span};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct Sources {
    /// Whether callers may give any float, in a language that otherwise takes theirs to be ordinary.
    pub all_floats: bool,
    files: Files,
    sources: Vec<Arc<Source>>,
    /// Filled on the first import, as most programs have none.
    by_identity: HashMap<PathBuf, FileId>,
    asked_for: Vec<PathBuf>,
}

impl Sources {
    /// The file that was named on the command line, or is open in the editor.
    pub const ROOT: FileId = FileId(0);

    pub fn new(root: Arc<Source>, files: &Files) -> Sources {
        Sources {
            all_floats: false,
            files: files.clone(),
            sources: vec![root],
            by_identity: HashMap::new(),
            asked_for: Vec::new(),
        }
    }

    /// The same files under the same numbers, with these changes.
    pub fn edited(&self, edits: &Edits) -> Sources {
        let mut edited = self.clone();
        for (file, source) in (0..).map(FileId).zip(&mut edited.sources) {
            if edits.in_file(file).next().is_some() {
                let whole = Span {
                    file,
                    start: 0,
                    end: source.text.len() as u32,
                };
                *source = Source::new(&source.path, edits.apply(whole, &source.text));
            }
        }
        edited
    }

    /// The inverse of [`Sources::place`].
    pub fn span(&self, place: &Place) -> Option<Span> {
        let file = FileId(self.sources.iter().position(|source| place.is_in(source))? as u32);
        Some(Span {
            file,
            start: place.range.start as u32,
            end: place.range.end as u32,
        })
    }

    /// Numbers a text that no import can reach, such as the argument of `--eval`.
    pub fn add(&mut self, source: Arc<Source>) -> FileId {
        self.sources.push(source);
        FileId(self.sources.len() as u32 - 1)
    }

    /// Reads a file, or finds that it was read before under any path. An error is a reason in a few
    /// words.
    pub fn import(&mut self, path: &Path) -> Result<FileId, String> {
        if self.by_identity.is_empty() {
            self.by_identity
                .insert(identity(&self.root().path), Sources::ROOT);
        }
        let (path, key) = (tidy(path), identity(path));
        if let Some(file) = self.by_identity.get(&key) {
            return Ok(*file);
        }
        self.asked_for.push(path.clone());
        let file = self.add(self.files.read_import(&path)?);
        self.by_identity.insert(key, file);
        Ok(file)
    }

    /// Every path that was given to [`Sources::import`], found or not.
    pub fn asked_for(&self) -> &[PathBuf] {
        &self.asked_for
    }

    pub fn all(&self) -> &[Arc<Source>] {
        &self.sources
    }

    pub fn root(&self) -> &Arc<Source> {
        &self.sources[0]
    }

    /// `None` for built-in code.
    pub fn get(&self, file: FileId) -> Option<&Arc<Source>> {
        self.sources.get(file.0 as usize)
    }

    /// `None` in built-in code.
    pub fn place(&self, span: Span) -> Option<Place> {
        Some(Place::new(self.get(span.file)?, span.range()))
    }
}
