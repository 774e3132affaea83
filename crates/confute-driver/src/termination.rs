//! Says of each declaration whether it ends, and makes the findings `endless` and `deep-stack`.

use crate::checker::Checker;
use crate::explain::{self, Fallback, Judged};
use crate::finding::{Finding, Level, Rule};
use crate::guard;
use crate::report::{Declaration, Report, Status, Termination};
use confute_core::{StatementId, Witness};
use confute_frontend::edits::contains;
use confute_frontend::{Item, Kind, Unit};
use confute_search::{Obstacle, Termination as Analysis, Unknown, Verdict};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// For the search of one declaration: by default, and where the user has asked for the finding.
const USUAL_WORK: u64 = 60_000;
const ASKED_WORK: u64 = 1_000_000;
/// How many declarations of one file are searched by default.
const USUAL_SUSPECTS: usize = 64;

/// A declaration of the report, by its index, with one of its statements.
type Subject = (usize, Item);

/// `level_of` gives the level that the user has set for a kind.
pub fn check(
    checker: &Checker,
    unit: &mut dyn Unit,
    items: &[Item],
    report: &mut Report,
    level_of: &dyn Fn(Kind) -> Option<Level>,
    cancel: Option<&AtomicBool>,
) {
    let is_partial = checker.preview.is_some() || checker.attempt;
    if is_partial
        || unit.program().accepts_endless_predicates
        || items.len() != report.declarations.len()
    {
        return;
    }
    let is_interrupted = &|| cancel.is_some_and(|flag| flag.load(Relaxed));
    let mut pass = Pass {
        unit,
        items,
        report,
        is_interrupted,
    };
    let doubts = pass.show_ending();

    let endless = level_of(Kind::Endless);
    // What users cannot call gets no finding, but a report may still say that it can run for ever.
    let is_suspect = |((_, item), obstacle): &&(Subject, Obstacle)| {
        item.annotated
            || matches!(obstacle, Obstacle::MayNotEnd { code, .. } if contains(item.span, *code))
    };
    let mut suspects: Vec<Subject> = doubts
        .iter()
        .filter(is_suspect)
        .map(|doubt| doubt.0.clone())
        .collect();
    match endless {
        Some(Level::Allow) => {}
        Some(level) => pass.hunt(suspects, Kind::Endless, level, ASKED_WORK),
        None => {
            suspects.truncate(USUAL_SUSPECTS);
            pass.hunt(suspects, Kind::Endless, Level::Warn, USUAL_WORK);
        }
    }
    if let Some(level @ (Level::Warn | Level::Deny)) = level_of(Kind::DeepStack)
        && pass.unit.program().typing.is_some()
    {
        pass.hunt(
            items.iter().cloned().enumerate().collect(),
            Kind::DeepStack,
            level,
            ASKED_WORK,
        );
    }
    if endless == Some(Level::Deny) {
        doubts
            .into_iter()
            .for_each(|(subject, obstacle)| pass.withdraw_proof(subject, obstacle));
    }
}

struct Pass<'a> {
    unit: &'a mut dyn Unit,
    /// One for each declaration of the report.
    items: &'a [Item],
    report: &'a mut Report,
    is_interrupted: &'a dyn Fn() -> bool,
}

impl Pass<'_> {
    /// Gives the declarations that are not shown to end.
    fn show_ending(&mut self) -> Vec<(Subject, Obstacle)> {
        let (analysis, mut doubts) = (Analysis::of(self.unit.program()), Vec::new());
        let obstacle_of = |id: StatementId| {
            let ending = guard::catch(|| analysis.ends(id))
                .unwrap_or_else(|bug| Err(Obstacle::Internal(bug)));
            let in_library = || {
                Some(Obstacle::MayNotEnd {
                    function: None,
                    code: self.unit.risks_library_loop(id)?,
                    in_predicate: false,
                })
            };
            Some((id, ending.err().or_else(in_library)?))
        };
        for (index, (item, declaration)) in self
            .items
            .iter()
            .zip(&mut self.report.declarations)
            .enumerate()
        {
            if declaration.is_unfinished() || (self.is_interrupted)() {
                continue;
            }
            let doubt = item.statements().find_map(obstacle_of);
            declaration.termination = Some(match doubt {
                _ if declaration
                    .finding
                    .as_ref()
                    .is_some_and(|it| it.kind == Kind::Endless) =>
                {
                    Termination::Endless
                }
                Some(_) => Termination::Unknown,
                // A compiled program runs on past most failures.
                None if declaration.status == Status::Refuted
                    && self.unit.program().typing.is_some() =>
                {
                    Termination::Unknown
                }
                None => Termination::Ends,
            });
            doubts.extend(doubt.map(|(statement, obstacle)| {
                (
                    (
                        index,
                        Item {
                            statement,
                            ..item.clone()
                        },
                    ),
                    obstacle,
                )
            }));
        }
        doubts
    }

    fn hunt(&mut self, mut subjects: Vec<Subject>, kind: Kind, level: Level, work: u64) {
        subjects.retain_mut(|(index, item)| {
            let is_open = (item.annotated || kind == Kind::Endless)
                && self.report.declarations[*index].status != Status::Refuted;
            let claim = is_open
                .then(|| self.unit.with_claim(item.statement))
                .flatten();
            claim.inspect(|claim| item.statement = *claim).is_some()
        });
        if subjects.is_empty() {
            return;
        }
        let analysis = Analysis::of(self.unit.program());
        let find = |item: &Item| -> Option<Witness> {
            let search = || match kind {
                Kind::Endless => analysis.find_loop(item.statement, work, self.is_interrupted),
                _ => analysis.find_overflow(item.statement, work, self.is_interrupted),
            };
            guard::catch(search).ok()?
        };
        let judge = |(index, item): Subject| {
            Some((
                index,
                Judged {
                    fallback: Fallback::Nothing,
                    verdict: Verdict::Refuted(Box::new(find(&item)?)),
                    item,
                },
            ))
        };
        let (indices, judged): (Vec<usize>, Vec<Judged>) =
            subjects.into_iter().filter_map(judge).unzip();
        for (index, found) in indices
            .into_iter()
            .zip(explain::declarations(self.unit, judged))
        {
            if found.status == Status::Refuted {
                self.report_finding(index, found, kind, level);
            }
        }
    }

    fn report_finding(&mut self, index: usize, found: Declaration, kind: Kind, level: Level) {
        if kind == Kind::Endless {
            let site = found.finding.as_ref().and_then(|it| it.site.as_ref());
            let holds_loop = |item: &Item| {
                site.zip(self.unit.place(item.span))
                    .is_some_and(|(site, it)| it.contains(site))
            };
            for endless in self
                .items
                .iter()
                .position(holds_loop)
                .into_iter()
                .chain([index])
            {
                let termination = &mut self.report.declarations[endless].termination;
                if *termination == Some(Termination::Unknown) {
                    *termination = Some(Termination::Endless);
                }
            }
        }
        let declaration = &mut self.report.declarations[index];
        if !declaration.annotated {
            return;
        }
        if level == Level::Deny {
            *declaration = Declaration {
                termination: declaration.termination,
                ..found
            };
        } else if let Some(finding) = found.finding {
            self.report.warnings.push(Finding {
                rule: Rule::Suspect,
                level,
                about: Some((found.name, found.line)),
                ..finding
            });
        }
    }

    /// Under `--deny endless`, only what is shown to end is proved.
    fn withdraw_proof(&mut self, (index, item): Subject, obstacle: Obstacle) {
        let declaration = &mut self.report.declarations[index];
        if item.annotated && declaration.status == Status::Proved {
            let verdict = Verdict::Unknown(Unknown {
                obstacle,
                paths: 0,
                depth: 0,
            });
            for unknown in explain::declarations(
                self.unit,
                vec![Judged {
                    item,
                    verdict,
                    fallback: Fallback::Nothing,
                }],
            ) {
                *declaration = Declaration {
                    termination: declaration.termination,
                    ..unknown
                };
            }
        }
    }
}
