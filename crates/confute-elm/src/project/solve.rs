//! Chooses one version of each package, such that all constraints hold: a backtracking search over
//! the installed versions, newest first.

use super::manifest::{Versions, read_manifest};
use super::store::{Release, Store};
use crate::stack::deep;
use confute_frontend::source::Sources;
use std::collections::{BTreeMap, HashMap};

/// How many versions are tried in all. The problem is NP-complete, though real ones are easy.
const MAX_TRIES: usize = 5_000;

pub type Solution = BTreeMap<String, Release>;

struct Search<'a> {
    store: &'a Store,
    sources: &'a mut Sources,
    releases: HashMap<String, Vec<Release>>,
    /// Each package with a constraint on it, in the order in which they were met.
    constraints: Vec<(String, String)>,
    chosen: Solution,
    tries: usize,
}

/// A package that is not installed is left out, as its modules can be opaque.
pub fn solve(store: &Store, wanted: &Versions, sources: &mut Sources) -> Option<Solution> {
    let installed = wanted
        .clone()
        .into_iter()
        .filter(|it| store.newest(&it.0, &it.1).is_some());
    let mut search = Search {
        store,
        sources,
        releases: HashMap::new(),
        constraints: installed.collect(),
        chosen: Solution::new(),
        tries: 0,
    };
    search.meets_from(0).then_some(search.chosen)
}

impl Search<'_> {
    /// Whether the choices can be extended to meet the constraints from this one on.
    fn meets_from(&mut self, index: usize) -> bool {
        let Some((package, constraint)) = self.constraints.get(index).cloned() else {
            return true;
        };
        if let Some(release) = self.chosen.get(&package) {
            return release.version.meets(&constraint) && deep(|| self.meets_from(index + 1));
        }
        let releases = self
            .releases
            .entry(package.clone())
            .or_insert_with(|| self.store.releases(&package))
            .clone();
        // `elm/core` is modelled, whatever its version.
        if releases.is_empty() || package == "elm/core" {
            return deep(|| self.meets_from(index + 1));
        }
        let known = self.constraints.len();
        for release in releases {
            let mut on_it = self.constraints.iter().filter(|it| it.0 == package);
            if self.tries == MAX_TRIES || !on_it.all(|it| release.version.meets(&it.1)) {
                continue;
            }
            self.tries += 1;
            let manifest = read_manifest(&release.folder, self.sources).unwrap_or_default();
            self.constraints.extend(manifest.direct_dependencies());
            self.chosen.insert(package.clone(), release);
            if deep(|| self.meets_from(index + 1)) {
                return true;
            }
            self.constraints.truncate(known);
            self.chosen.remove(&package);
        }
        false
    }
}
