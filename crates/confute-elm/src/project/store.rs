//! The packages that the compiler has put in `ELM_HOME`.

use super::version::Version;
use std::cmp::Reverse;
use std::path::{Path, PathBuf};

/// One version of a package.
#[derive(Clone)]
pub struct Release {
    pub version: Version,
    pub folder: PathBuf,
}

pub struct Store {
    /// The `packages` folder of each version of the compiler, best first.
    folders: Vec<PathBuf>,
}

impl Store {
    /// The folders of the compilers that `elm_version` allows come first. A published version never
    /// changes, so the others serve as well.
    pub fn open(elm_version: &str) -> Store {
        let mut compilers = elm_home()
            .map(|home| versions_in(&home))
            .unwrap_or_default();
        compilers.sort_by_key(|it| Reverse((it.version.meets(elm_version), it.version.clone())));
        Store {
            folders: compilers
                .into_iter()
                .map(|it| it.folder.join("packages"))
                .collect(),
        }
    }

    /// Those whose source is there, newest first.
    pub fn releases(&self, package: &str) -> Vec<Release> {
        let is_plain = |part: &str| {
            !part.is_empty()
                && part
                    .chars()
                    .all(|c| c.is_ascii_alphanumeric() || c == '-' || c == '_')
        };
        let Some((author, name)) = package
            .split_once('/')
            .filter(|it| is_plain(it.0) && is_plain(it.1))
        else {
            return Vec::new();
        };
        let all = self
            .folders
            .iter()
            .flat_map(|it| versions_in(&it.join(author).join(name)));
        let mut releases: Vec<Release> = all.filter(|it| it.folder.join("src").is_dir()).collect();
        releases.sort_by_key(|it| Reverse(it.version.clone()));
        releases.dedup_by(|a, b| a.version == b.version);
        releases
    }

    pub fn newest(&self, package: &str, constraint: &str) -> Option<Release> {
        self.releases(package)
            .into_iter()
            .find(|it| it.version.meets(constraint))
    }
}

/// The entries of a folder that are named by a version.
fn versions_in(folder: &Path) -> Vec<Release> {
    let release = |entry: std::fs::DirEntry| {
        Some(Release {
            version: Version::parse(entry.file_name().to_str()?)?,
            folder: entry.path(),
        })
    };
    folder
        .read_dir()
        .into_iter()
        .flatten()
        .flatten()
        .filter_map(release)
        .collect()
}

fn elm_home() -> Option<PathBuf> {
    let usual = || match cfg!(windows) {
        true => std::env::var_os("APPDATA").map(|data| Path::new(&data).join("elm")),
        false => std::env::home_dir().map(|home| home.join(".elm")),
    };
    std::env::var_os("ELM_HOME")
        .map(PathBuf::from)
        .or_else(usual)
}
