//! The way in: checks a file, or some of its declarations.

use crate::allow;
use crate::checker::{Checker, Context};
use crate::config::Config;
use crate::finding::Level;
use crate::holes::check_with_holes;
use crate::languages;
use crate::levels::Levels;
use crate::report::{Declaration, Error, Report};
use crate::termination;
use crate::written::check_as_written;
use confute_frontend::source::{Files, Source, Sources};
use confute_frontend::{Item, Unit};
use std::sync::Arc;
use std::time::Instant;

impl Checker {
    /// Loads a file from the disk, to be checked with these options.
    pub fn load(&self, source: Arc<Source>) -> Box<dyn Unit> {
        let mut sources = Sources::new(source, &Files::default());
        sources.all_floats = self.all_floats;
        languages::load_from(sources)
    }

    pub fn check(&self, source: &Arc<Source>) -> Report {
        let started = Instant::now();
        let check = || self.check_unit(&mut *self.load(source.clone()), Context::default());
        let report = Report::guarded(source, check);
        Report {
            time: started.elapsed(),
            ..report
        }
    }

    pub fn check_unit(&self, unit: &mut dyn Unit, context: Context) -> Report {
        let mut items = unit.items();
        items.retain(|item| self.only.is_empty() || self.only.contains(&item.name));
        self.check_items(unit, items, context)
    }

    pub fn check_items(&self, unit: &mut dyn Unit, items: Vec<Item>, context: Context) -> Report {
        let cancel = context.cancel;
        let mut report = if unit.errors().is_empty() && unit.has_holes() {
            check_with_holes(self, unit, items.clone(), context)
        } else {
            check_as_written(self, unit, items.clone(), context)
        };
        let configured = configured_levels(unit, &mut report);
        if report.errors.is_empty() {
            let level_of = |kind| self.levels.of_kind(kind).or(configured.of_kind(kind));
            termination::check(self, unit, &items, &mut report, &level_of, cancel);
        }
        self.set_levels(unit, &mut report, &configured);
        report
    }

    /// A comment wins over a flag, and a flag over `confute.toml`.
    fn set_levels(&self, unit: &dyn Unit, report: &mut Report, configured: &Levels) {
        if report.errors.is_empty() {
            let is_finished = !report.declarations.iter().any(Declaration::is_unfinished);
            allow::apply(
                unit,
                report,
                is_finished && self.only.is_empty() && !unit.is_internal(),
            );
        } else {
            report.declarations.clear();
        }
        let of_declarations = report
            .declarations
            .iter_mut()
            .flat_map(|it| &mut it.finding);
        for finding in of_declarations.chain(&mut report.warnings) {
            if finding.level != Level::Allow
                && let Some(level) = self.levels.of(finding).or(configured.of(finding))
            {
                finding.level = level;
            }
        }
    }
}

/// Those of the file's `confute.toml`.
fn configured_levels(unit: &dyn Unit, report: &mut Report) -> Levels {
    let Some(path) = Config::find(&unit.root().path) else {
        return Levels::default();
    };
    let levels = Config::read(&path).map(|config| config.levels);
    report.files_read.push(path);
    levels.unwrap_or_else(|finding| {
        report.errors.push(Error::new(*finding, unit.root()));
        Levels::default()
    })
}
