//! Finds the file of an imported module: by `elm.json`, and among the packages in `ELM_HOME`.

#![expect(
    clippy::disallowed_methods,
    reason = "this is where the crate meets the disk"
)]

mod manifest;
mod solve;
mod store;
mod version;

use confute_core::{Diagnostic, FileId};
use confute_frontend::source::{Sources, folders_above, identity};
use manifest::{Dependencies, Manifest, Versions, read_manifest};
use solve::{Solution, solve};
use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::PathBuf;
use store::Store;

/// Modules of common packages. A project may well have a `Timer` or a `Tests` beside them.
const WELL_KNOWN: [&str; 16] = [
    "Browser", "Bytes", "Color", "Date", "Element", "Expect", "File", "Fuzz", "Html", "Http",
    "Parser", "Process", "Random", "Task", "Test", "Time",
];

/// The user's project, or a package.
#[derive(Default)]
struct Package {
    folders: Vec<PathBuf>,
    exposed: Vec<String>,
    dependencies: Versions,
}

/// What a module is to the callers of its project.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Standing {
    /// It is in an application, or is a test.
    #[default]
    Free,
    /// A package lists it in `exposed-modules`.
    Interface,
    /// Only the other modules of its package can import it.
    Internal,
}

#[derive(Default)]
pub struct Project {
    /// The user's project is first.
    packages: Vec<Package>,
    by_name: HashMap<String, Option<usize>>,
    /// The package of each file that is not the user's.
    homes: HashMap<FileId, usize>,
    elm_version: String,
    /// The versions that an application has chosen.
    pinned: Versions,
    /// Opened, and solved, for the first import that is not the user's.
    installed: Option<(Store, Solution)>,
    /// Of the root file.
    pub standing: Standing,
    /// The modules that a caller of the root cannot import.
    pub out_of_reach: HashSet<FileId>,
    pub error: Option<Diagnostic>,
    /// The user's imports that were not found.
    pub missing: BTreeSet<String>,
    absent_folders: Vec<PathBuf>,
    absent_packages: BTreeSet<String>,
    /// Why each package that is there cannot be read.
    broken_packages: Vec<String>,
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
            project.elm_version = manifest.elm_version.clone().unwrap_or_default();
            own.exposed = manifest.exposed_modules();
            if own.exposed.iter().any(|it| it == name) {
                project.standing = Standing::Interface;
            } else if !own.exposed.is_empty()
                && identity(&root.path).starts_with(identity(&folder.join("src")))
            {
                project.standing = Standing::Internal;
            }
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
        let mut warnings: Vec<String> = absent.chain(misspelt).collect();
        if !self.missing.is_empty() && !self.absent_packages.is_empty() {
            let names: Vec<&str> = self.absent_packages.iter().map(String::as_str).collect();
            warnings.push(format!("these packages are not in `ELM_HOME`, so their code is opaque until `elm make` installs them: {}", names.join(", ")));
        }
        warnings.extend(self.broken_packages.iter().cloned());
        warnings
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
        let is_exposed = self.packages[package].exposed.iter().any(|it| it == name);
        if !is_exposed && (package != 0 || self.standing == Standing::Interface) {
            self.out_of_reach.insert(file);
        }
        Some(file)
    }

    fn package(&mut self, name: String, versions: &str, sources: &mut Sources) -> Option<usize> {
        if let Some(known) = self.by_name.get(&name) {
            return *known;
        }
        let package = self.read_package(&name, versions, sources).map(|package| {
            self.packages.push(package);
            self.packages.len() - 1
        });
        self.by_name.insert(name, package);
        package
    }

    fn read_package(
        &mut self,
        name: &str,
        versions: &str,
        sources: &mut Sources,
    ) -> Option<Package> {
        let (store, solution) = self.installed.get_or_insert_with(|| {
            let store = Store::open(&self.elm_version);
            let wanted = &self.packages[0].dependencies;
            let solution = if self.pinned.is_empty() {
                solve(&store, wanted, sources)
            } else {
                None
            };
            (store, solution.unwrap_or_default())
        });
        let versions = self.pinned.get(name).map_or(versions, String::as_str);
        let Some(release) = solution
            .get(name)
            .cloned()
            .or_else(|| store.newest(name, versions))
        else {
            if name != "elm/core" && self.packages[0].dependencies.contains_key(name) {
                self.absent_packages.insert(name.to_owned());
            }
            return None;
        };
        match read_manifest(&release.folder, sources) {
            Ok(manifest) => Some(Package {
                folders: vec![release.folder.join("src")],
                exposed: manifest.exposed_modules(),
                dependencies: manifest.direct_dependencies(),
            }),
            Err(error) => {
                self.broken_packages.push(format!(
                    "the package `{name}` cannot be read, so its code is opaque: {}",
                    error.message
                ));
                None
            }
        }
    }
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
