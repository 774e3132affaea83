//! Where the text of a path comes from.

#![expect(
    clippy::disallowed_methods,
    reason = "this is where the crate meets the disk"
)]

use super::decode::read_text;
use super::text::Source;
use std::collections::HashMap;
use std::fs::File;
use std::io;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

/// The disk, seen through the unsaved texts of an editor.
#[derive(Clone, Debug, Default)]
pub struct Files {
    unsaved: HashMap<PathBuf, Arc<Source>>,
}

impl Files {
    pub fn with_unsaved(sources: impl IntoIterator<Item = Arc<Source>>) -> Files {
        Files {
            unsaved: sources
                .into_iter()
                .map(|source| (identity(&source.path), source))
                .collect(),
        }
    }

    /// An error is a reason in a few words, such as "there is no such file".
    pub fn read(&self, path: &Path) -> Result<Arc<Source>, String> {
        if !self.unsaved.is_empty()
            && let Some(source) = self.unsaved.get(&identity(path))
        {
            return Ok(source.clone());
        }
        let text = File::open(path).and_then(|file| read_text(&file, file.metadata()?.len()));
        text.map(|text| Source::new(path, text))
            .map_err(|error| match error.kind() {
                io::ErrorKind::NotFound => "there is no such file".to_owned(),
                io::ErrorKind::PermissionDenied => "permission is denied".to_owned(),
                io::ErrorKind::IsADirectory => "it is a folder".to_owned(),
                _ => error.to_string(),
            })
    }

    /// Like [`Files::read`], for a path that a program names. A pipe or a device could block
    /// forever.
    pub fn read_import(&self, path: &Path) -> Result<Arc<Source>, String> {
        match path.metadata() {
            Ok(metadata) if !metadata.is_file() && !metadata.is_dir() => {
                Err("it is not a regular file".to_owned())
            }
            _ => self.read(path),
        }
    }
}

/// Equal for all paths that name one file.
pub fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

/// `path` without `.` steps, and without `a/..` where that names the same file.
pub fn tidy(path: &Path) -> PathBuf {
    let mut tidied = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir
                if tidied.file_name().is_some() && tidied.is_dir() && !tidied.is_symlink() =>
            {
                tidied.pop();
            }
            other => tidied.push(other),
        }
    }
    tidied
}

/// Nearest first, and relative if `file` is, so that reports stay short.
pub fn folders_above(file: &Path) -> Vec<PathBuf> {
    let folder = file
        .parent()
        .filter(|folder| *folder != "")
        .unwrap_or(Path::new("."));
    (0..identity(folder).ancestors().count())
        .map(|up| folder.join("../".repeat(up)))
        .collect()
}
