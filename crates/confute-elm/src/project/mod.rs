//! Finds the file of an imported module: by `elm.json`, and among the packages in `ELM_HOME`.

#![expect(
    clippy::disallowed_methods,
    reason = "this is where the crate meets the disk"
)]

use confute_core::{Diagnostic, FileId, Span};
use confute_frontend::source::{Sources, identity};
use serde::Deserialize;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::{Path, PathBuf};

/// Modules of common packages. A project may well have a `Timer` or a `Tests` beside them.
const WELL_KNOWN: [&str; 16] = [
    "Browser", "Bytes", "Color", "Date", "Element", "Expect", "File", "Fuzz", "Html", "Http",
    "Parser", "Process", "Random", "Task", "Test", "Time",
];

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "kebab-case")]
struct Manifest {
    source_directories: Option<Vec<PathBuf>>,
    exposed_modules: Option<Exposed>,
    dependencies: Option<Dependencies>,
    test_dependencies: Option<Dependencies>,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Exposed {
    Flat(Vec<String>),
    Grouped(BTreeMap<String, Vec<String>>),
}

/// By package: a version for an application, and a range such as `1.0.0 <= v < 2.0.0` for a
/// package.
type Versions = BTreeMap<String, String>;

#[derive(Deserialize)]
#[serde(untagged)]
enum Dependencies {
    Application {
        direct: Versions,
        indirect: Versions,
    },
    Package(Versions),
}

impl Dependencies {
    fn direct(self) -> Versions {
        match self {
            Dependencies::Application { direct, .. } | Dependencies::Package(direct) => direct,
        }
    }
}

/// The user's project, or a package.
#[derive(Default)]
struct Package {
    folders: Vec<PathBuf>,
    exposed: Vec<String>,
    dependencies: Versions,
}

#[derive(Default)]
pub struct Project {
    /// The user's project is first.
    packages: Vec<Package>,
    by_name: HashMap<String, Option<usize>>,
    /// The package of each file that is not the user's.
    homes: HashMap<FileId, usize>,
    /// The versions that an application has chosen.
    pinned: Versions,
    pub error: Option<Diagnostic>,
    /// The user's imports that were not found.
    pub missing: BTreeSet<String>,
    absent_folders: Vec<PathBuf>,
}

impl Project {
    pub fn of_root(sources: &mut Sources) -> Project {
        let root = sources.root().clone();
        let mut folders = folders_above(&root.path);
        let (mut project, mut own) = (Project::default(), Package::default());
        let name = module_name(&root.text).unwrap_or("Main");
        let implied = folders.get(name.matches('.').count()).cloned();
        folders.retain(|folder| folder.join("elm.json").is_file());
        if let Some(folder) = folders.first() {
            let manifest = read_manifest(folder, sources).unwrap_or_else(|error| {
                project.error = Some(error);
                Manifest::default()
            });
            let listed = manifest
                .source_directories
                .unwrap_or_else(|| vec!["src".into()]);
            own.folders
                .extend(listed.iter().map(|listed| folder.join(listed)));
            project.absent_folders = listed
                .into_iter()
                .filter(|listed| !folder.join(listed).is_dir())
                .collect();
            for dependencies in [manifest.dependencies, manifest.test_dependencies]
                .into_iter()
                .flatten()
            {
                if let Dependencies::Application { direct, indirect } = &dependencies {
                    project
                        .pinned
                        .extend(direct.clone().into_iter().chain(indirect.clone()));
                }
                own.dependencies.extend(dependencies.direct());
            }
        }
        // A test, or a file with no `elm.json`, finds its neighbours by its own name.
        own.folders.extend(implied);
        project.packages.push(own);
        project
    }

    pub fn owns(&self, file: FileId) -> bool {
        !self.homes.contains_key(&file)
    }

    pub fn find(&mut self, name: &str, from: FileId, sources: &mut Sources) -> Option<FileId> {
        let importer = self.homes.get(&from).copied().unwrap_or(0);
        let found = self.find_in(importer, name, sources).or_else(|| {
            self.packages[importer]
                .dependencies
                .clone()
                .into_iter()
                .find_map(|(package, versions)| {
                    let package = self.package(package, &versions, sources)?;
                    let is_exposed = self.packages[package]
                        .exposed
                        .iter()
                        .any(|exposed| exposed == name);
                    is_exposed.then(|| self.find_in(package, name, sources))?
                })
        });
        if found.is_none() && importer == 0 {
            self.missing.insert(name.to_owned());
        }
        found
    }

    /// A missing module is opaque, so a slip in its name would hide every failure in it.
    pub fn warnings(&self) -> Vec<String> {
        let absent = self
            .absent_folders
            .iter()
            .filter(|_| !self.missing.is_empty());
        let absent = absent.map(|folder| {
            format!(
                "`elm.json` lists the folder `{}`, which does not exist",
                folder.display()
            )
        });
        let misspelt = self.missing.iter().filter(|name| !WELL_KNOWN.contains(&name.as_str())).filter_map(|name| {
            let near = self.neighbour_of(name)?;
            Some(format!("the module `{name}` was not found, so its code is not checked; did you mean `{near}`?"))
        });
        absent.chain(misspelt).collect()
    }

    /// A module of the user's whose name differs by one slip, in its last part.
    fn neighbour_of(&self, name: &str) -> Option<String> {
        let (parent, last) = name.split_at(name.rfind('.').map_or(0, |dot| dot + 1));
        let folders = self.packages[0]
            .folders
            .iter()
            .filter_map(|it| it.join(parent.replace('.', "/")).read_dir().ok());
        let files = folders
            .flatten()
            .flatten()
            .filter_map(|entry| entry.file_name().into_string().ok());
        let modules = files.filter_map(|file| Some(file.strip_suffix(".elm")?.to_owned()));
        let near = modules
            .filter(|module| last.len() > 3 && strsim::osa_distance(last, module) == 1)
            .min()?;
        Some(format!("{parent}{near}"))
    }

    fn find_in(&mut self, package: usize, name: &str, sources: &mut Sources) -> Option<FileId> {
        let path = format!("{}.elm", name.replace('.', "/"));
        let file = self.packages[package]
            .folders
            .iter()
            .find_map(|folder| sources.import(&folder.join(&path)).ok())?;
        if package != 0 {
            self.homes.insert(file, package);
        }
        Some(file)
    }

    fn package(&mut self, name: String, versions: &str, sources: &mut Sources) -> Option<usize> {
        if let Some(known) = self.by_name.get(&name) {
            return *known;
        }
        let folder = installed(
            &name,
            self.pinned.get(&name).map_or(versions, String::as_str),
        );
        let package = folder.and_then(|folder| {
            let manifest = read_manifest(&folder, sources).ok()?;
            let exposed = match manifest.exposed_modules? {
                Exposed::Flat(names) => names,
                Exposed::Grouped(groups) => groups.into_values().flatten().collect(),
            };
            let dependencies = manifest
                .dependencies
                .map(Dependencies::direct)
                .unwrap_or_default();
            self.packages.push(Package {
                folders: vec![folder.join("src")],
                exposed,
                dependencies,
            });
            Some(self.packages.len() - 1)
        });
        self.by_name.insert(name, package);
        package
    }
}

/// Nearest first, and relative if `file` is, so that reports stay short.
fn folders_above(file: &Path) -> Vec<PathBuf> {
    let folder = file
        .parent()
        .filter(|folder| *folder != "")
        .unwrap_or(Path::new("."));
    (0..identity(folder).ancestors().count())
        .map(|up| folder.join("../".repeat(up)))
        .collect()
}

fn module_name(text: &str) -> Option<&str> {
    let is_header = |line: &&str| {
        ["module", "port module", "effect module"]
            .iter()
            .any(|start| line.starts_with(start))
    };
    let header = text
        .split_inclusive('\n')
        .take_while(|line| !is_header(line))
        .map(str::len)
        .sum();
    text[header..]
        .split_whitespace()
        .skip_while(|word| *word != "module")
        .nth(1)
}

fn read_manifest(folder: &Path, sources: &mut Sources) -> Result<Manifest, Diagnostic> {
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

fn version(text: &str) -> Option<Vec<u32>> {
    text.split('.').map(|part| part.parse().ok()).collect()
}

/// The folder of the newest installed version that `versions` allows.
fn installed(package: &str, versions: &str) -> Option<PathBuf> {
    let is_plain = |part: &str| {
        !part.is_empty()
            && part
                .chars()
                .all(|c| c.is_ascii_alphanumeric() || c == '-' || c == '_')
    };
    let (author, name) = package
        .split_once('/')
        .filter(|(author, name)| is_plain(author) && is_plain(name))?;
    let allows = |found: &Vec<u32>| match versions.split_whitespace().collect::<Vec<_>>()[..] {
        [exact] => version(exact).as_ref() == Some(found),
        [low, from, "v", to, high] => {
            let below =
                |a: &Vec<u32>, relation, b: &Vec<u32>| a < b || (relation == "<=" && a == b);
            version(low)
                .zip(version(high))
                .is_some_and(|(low, high)| below(&low, from, found) && below(found, to, &high))
        }
        _ => false,
    };
    let folders = elm_home()?
        .join("0.19.1/packages")
        .join(author)
        .join(name)
        .read_dir()
        .ok()?
        .flatten();
    let found = folders.filter_map(|entry| {
        Some((
            version(entry.file_name().to_str()?).filter(allows)?,
            entry.path(),
        ))
    });
    found
        .filter(|(_, folder)| folder.join("src").is_dir())
        .max()
        .map(|(_, folder)| folder)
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
