//! `confute check`.

use crate::args::undeclared;
use crate::args::{CheckArgs, Floats, Format};
use crate::batch::Batch;
use crate::discover::{Input, discover};
use crate::exit::Exit;
use crate::progress::Progress;
use crate::terminal::Stream;
use confute_driver::Checker;
use confute_driver::explain;
use confute_driver::finding::{Level, Rule};
use confute_driver::levels::Levels;
use confute_driver::listing;
use confute_driver::memo::Memo;
use confute_driver::render::human::{Human, Shown, assumptions};
use confute_driver::render::tally::Tally;
use confute_driver::render::{json, sarif};
use confute_driver::report::Declaration;
use confute_driver::report::{Report, Status};
use confute_driver::text::count;
use confute_driver::text::inert;
use std::collections::{BTreeSet, HashMap};
use std::path::PathBuf;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Instant;

pub struct Check<'a> {
    pub args: &'a CheckArgs,
    /// Asks the work to end.
    pub stop: AtomicBool,
    pub history: Option<Mutex<HashMap<PathBuf, Memo>>>,
    checker: Checker,
}

impl<'a> Check<'a> {
    pub fn new(args: &'a CheckArgs) -> Check<'a> {
        let checker = Checker {
            only: args.only.clone(),
            fail_fast: args.fail_fast,
            all_floats: args.floats == Floats::All,
            audit: args.audit,
            trace: args.trace,
            levels: Levels {
                allow: args.allow.clone(),
                warn: args.warn.clone(),
                deny: args.deny.clone(),
            },
            ..args.effort.checker()
        };
        Check {
            args,
            checker,
            stop: AtomicBool::new(false),
            history: args.watch.then(Mutex::default),
        }
    }

    pub fn inputs(&self) -> Vec<Input> {
        discover(&self.args.paths, self.args.stdin_filename.as_deref())
    }

    /// Checks and prints. If someone else sets the stop flag, the reports end early and nothing
    /// more is printed.
    pub fn run(&self, inputs: &[Input]) -> Vec<Report> {
        let (started, progress, stop) = (Instant::now(), Progress::default(), &self.stop);
        let batch = Batch {
            checker: &self.checker,
            cancel: stop,
            progress: &progress.counter,
            history: self.history.as_ref(),
        };
        let human = Human {
            colour: Stream::Out.has_colour(),
            verbose: self.args.verbose,
        };
        let (mut reports, mut failed_fast, mut shown) = (Vec::new(), false, Shown::default());
        let emit = |mut report: Report| {
            if stop.load(Relaxed) && !failed_fast {
                return;
            }
            if failed_fast {
                // Whatever a thread had time to find is dropped, or the report would depend on
                // timing.
                report
                    .declarations
                    .iter_mut()
                    .for_each(explain::leave_unchecked);
            } else if self.args.fail_fast && report.declarations.iter().any(fails_check) {
                failed_fast = true;
                stop.store(true, Relaxed);
            }
            let is_left_out = !self.args.only.is_empty()
                && report.declarations.is_empty()
                && report.errors.is_empty();
            if self.args.format == Format::Human && !is_left_out {
                let text = human.findings(&report, &mut shown) + &human.summary_of_one(&report);
                progress.write(Stream::Out, &text);
            }
            reports.push(report);
        };
        progress.during(
            if inputs.len() == 1 {
                "declarations"
            } else {
                "files"
            },
            || batch.run(inputs, emit),
        );
        if reports.len() == inputs.len() {
            self.conclude(&reports, human, started);
        }
        reports
    }

    fn conclude(&self, reports: &[Report], human: Human, started: Instant) {
        let solver = self.checker.solver.as_deref();
        match self.args.format {
            Format::Json => Stream::Out.write(&json::render(reports, solver)),
            Format::Sarif => Stream::Out.write(&sarif::render(reports)),
            Format::Human => {
                if reports.len() > 1 {
                    let subject = count(reports.len(), "file");
                    Stream::Out.write(&human.summary(
                        &subject,
                        Tally::of(reports),
                        started.elapsed(),
                    ));
                }
                Stream::Out.write(&assumptions(reports));
            }
        }
        if let Some(trouble) = reports
            .iter()
            .find_map(|report| report.solver_trouble.as_ref())
        {
            Stream::Err.write(&format!("warning: {}\n", inert(trouble)));
        }
        let warnings = reports.iter().flat_map(|report| &report.warnings);
        let of_project = warnings.filter(|it| it.place().is_none());
        for (title, level) in of_project
            .map(|it| (&it.title, it.level))
            .collect::<BTreeSet<_>>()
        {
            match level {
                Level::Allow => {}
                Level::Warn => Stream::Err.write(&format!("warning: {}\n", inert(title))),
                Level::Deny => Stream::Err.write(&format!("error: {}\n", inert(title))),
            }
        }
        if reports.is_empty() {
            Stream::Err.write("warning: found no .cft, .bjy, .caprice or .elm file to check\n");
        }
    }

    pub fn exit(&self, reports: &[Report]) -> Result<Exit, String> {
        let tally = Tally::of(reports);
        let is_declared = |name: &str| {
            reports
                .iter()
                .flat_map(|report| &report.declarations)
                .any(|d| d.name == name)
        };
        let listed = reports.iter().flat_map(listing::list);
        let denied: Vec<Rule> = listed
            .filter(|it| it.finding.level == Level::Deny)
            .map(|it| it.finding.rule)
            .collect();
        if tally.errors > 0 {
            Ok(Exit::Error)
        } else if let Some(name) = self.args.only.iter().find(|name| !is_declared(name)) {
            Err(undeclared(name))
        } else if denied.iter().any(|rule| *rule != Rule::Unknown) {
            Ok(Exit::Failure)
        } else if !denied.is_empty() || self.args.require_proof && tally.refuted + tally.unknown > 0
        {
            Ok(Exit::Unproved)
        } else {
            Ok(Exit::Success)
        }
    }
}

fn fails_check(declaration: &Declaration) -> bool {
    declaration.status == Status::Refuted && declaration.level() == Some(Level::Deny)
}
