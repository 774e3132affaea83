//! The findings of a report as a reader gets them: none that is allowed, and one for each place
//! that fails.

use crate::finding::{Finding, Level};
use crate::report::{Declaration, Report};
use confute_frontend::Kind;
use confute_frontend::source::identity;
use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::ops::Range;
use std::path::PathBuf;

const MAX_NAMED: usize = 8;

/// Equal for the findings about one failure, in the reports on any files.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Site(PathBuf, Range<usize>, Kind);

/// A finding, with the declarations that it is about. The first is the one that it names.
pub struct Listed<'a> {
    pub finding: &'a Finding,
    pub declarations: Vec<&'a Declaration>,
}

impl Listed<'_> {
    pub fn site(&self) -> Option<Site> {
        let place = self.finding.site.as_ref()?;
        Some(Site(
            identity(place.path()),
            place.range.clone(),
            self.finding.kind,
        ))
    }

    /// With a note that lists the other declarations.
    pub fn merged(&self) -> Finding {
        let mut finding = self.finding.clone();
        if let [_, others @ ..] = &self.declarations[..]
            && !others.is_empty()
        {
            finding.note_on("also reached from", names(others));
        }
        finding
    }
}

/// Errors first, then what there is to say of each declaration, then other warnings.
pub fn list<'a>(report: &'a Report) -> Vec<Listed<'a>> {
    let alone = |finding| Listed {
        finding,
        declarations: Vec::new(),
    };
    let mut all: Vec<Listed> = report.errors.iter().map(|it| alone(&it.finding)).collect();
    let mut by_site: HashMap<Site, usize> = HashMap::new();
    let mut add = |all: &mut Vec<Listed<'a>>, finding, declaration: Option<&'a Declaration>| {
        let listed = Listed {
            finding,
            declarations: Vec::from_iter(declaration),
        };
        match listed.site().map(|site| by_site.entry(site)) {
            Some(Entry::Occupied(first)) => all[*first.get()].declarations.extend(declaration),
            Some(Entry::Vacant(first)) => {
                first.insert(all.len());
                all.push(listed);
            }
            None => all.push(listed),
        }
    };
    for declaration in &report.declarations {
        let Some(finding) = declaration
            .finding
            .as_ref()
            .filter(|it| it.level != Level::Allow)
        else {
            continue;
        };
        add(&mut all, finding, Some(declaration));
    }
    for finding in report.warnings.iter().filter(|it| it.level != Level::Allow) {
        let is_about = |it: &&Declaration| {
            finding
                .about
                .as_ref()
                .is_some_and(|about| about.1 == it.line && about.0 == it.name)
        };
        add(&mut all, finding, report.declarations.iter().find(is_about));
    }
    all
}

/// Their names in backquotes, or the first few and a count.
pub fn names(declarations: &[&Declaration]) -> String {
    let named: Vec<String> = declarations
        .iter()
        .take(MAX_NAMED)
        .map(|it| format!("`{}`", it.name))
        .collect();
    match declarations.len() - named.len() {
        0 => named.join(", "),
        rest => format!("{} and {rest} more", named.join(", ")),
    }
}
