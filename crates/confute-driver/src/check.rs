//! The way in: checks a file, or some of its declarations.

use crate::checker::{Checker, Context};
use crate::holes::check_with_holes;
use crate::languages;
use crate::report::Report;
use crate::written::check_as_written;
use confute_frontend::source::{Files, Source};
use confute_frontend::{Item, Unit};
use std::sync::Arc;
use std::time::Instant;

impl Checker {
    pub fn check(&self, source: &Arc<Source>) -> Report {
        let started = Instant::now();
        let check = || {
            self.check_unit(
                &mut *languages::load(source.clone(), &Files::default()),
                Context::default(),
            )
        };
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
        if unit.errors().is_empty() && unit.has_holes() {
            check_with_holes(self, unit, items, context)
        } else {
            check_as_written(self, unit, items, context)
        }
    }
}
