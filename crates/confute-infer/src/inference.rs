//! The way in: solves the holes of a unit, and then tells its signatures.

use crate::groups::{Group, groups};
use crate::observable::Observable;
use crate::prover::Prover;
use crate::solve::solve;
use confute_core::Span;
use confute_frontend::Unit;
use confute_frontend::edits::contains;
use confute_frontend::edits::{Edit, Edits};
use confute_frontend::hole::Site;
use confute_frontend::signature::{Filter, Function, Signature, Trouble};
use confute_frontend::template::Template;
use confute_search::Verdict;
use rustc_hash::FxHashSet;

/// A declaration that got no signature.
#[derive(Clone, Debug)]
pub struct Untyped {
    pub name: String,
    pub name_span: Span,
    pub span: Span,
    pub trouble: Trouble,
}

pub struct Inference<'a> {
    unit: &'a dyn Unit,
    /// The text that replaces each solved hole.
    pub fillings: Edits,
    pub observable: Observable,
    holes: Vec<(Site, Option<Trouble>)>,
}

impl<'a> Inference<'a> {
    /// Solves the holes of a unit that has no errors.
    pub fn new(unit: &'a dyn Unit, prover: &mut dyn Prover) -> Inference<'a> {
        let (mut fillings, mut holes) = (Edits::default(), Vec::new());
        let observable = Observable::of(unit.program());
        for mut group in groups(unit.program(), sites(unit)) {
            // An observer does without the solution, so it must not spoil that of the others.
            if !group.targets.iter().all(|id| observable.is_observer(*id)) {
                group.targets.retain(|id| !observable.is_observer(*id));
            }
            let usable = observable.usable_by(group.targets.iter().copied(), &fillings);
            let solution = solve(unit, &usable, &group, true, prover);
            let filling = |(site, predicate): (&Site, &Option<String>)| Edit {
                span: site.span,
                text: site.filling(predicate.as_deref()),
            };
            fillings = fillings.with(
                group
                    .sites
                    .iter()
                    .zip(solution.iter().flatten())
                    .map(filling),
            );
            holes.extend(
                group
                    .sites
                    .into_iter()
                    .map(|site| (site, solution.as_ref().err().copied())),
            );
        }
        Inference {
            unit,
            fillings,
            observable,
            holes,
        }
    }

    /// The file's annotations that have holes.
    pub fn holes(&self, is_wanted: Filter) -> Vec<Result<Signature, Untyped>> {
        let mut seen = FxHashSet::default();
        let solved = |(site, trouble): &(Site, Option<Trouble>)| {
            let signature = self.unit.annotation_with(site, &self.fillings)?;
            let Signature {
                name,
                name_span,
                span,
                ..
            } = signature.clone();
            if !is_wanted(&name, name_span) || !seen.insert(span) {
                return None;
            }
            let edits = self
                .fillings
                .in_file(span.file)
                .filter(|edit| contains(span, edit.span))
                .cloned()
                .collect();
            let untyped = trouble.map(|trouble| Untyped {
                name,
                name_span,
                span,
                trouble,
            });
            Some(untyped.map_or(Ok(Signature { edits, ..signature }), Err))
        };
        self.holes.iter().filter_map(solved).collect()
    }

    /// The file's top-level functions that have no annotation.
    pub fn functions(&self, is_wanted: Filter) -> Vec<Task> {
        let task = |function: Function| {
            let statements = self.unit.statements_named(function.name_span);
            Task {
                fillings: self.observable.usable_by(statements, &self.fillings),
                function,
            }
        };
        self.unit
            .unannotated(is_wanted)
            .into_iter()
            .map(task)
            .collect()
    }
}

/// A function to infer. Each signature is proved by itself, so tasks can be done in any order.
pub struct Task {
    function: Function,
    fillings: Edits,
}

impl Task {
    /// `unit` has the same text as that of the [`Inference`].
    pub fn infer(&self, unit: &dyn Unit, prover: &mut dyn Prover) -> Result<Signature, Untyped> {
        let Function {
            name_span,
            span,
            ref templates,
            ..
        } = self.function;
        let (name, mut trouble) = (
            self.function.name.clone(),
            *templates.as_ref().err().unwrap_or(&Trouble::Unproved),
        );
        for template in templates.iter().flatten() {
            match self.complete(unit, template, prover) {
                Ok(predicates) => {
                    let written = template.write(predicates);
                    let (ty, source, edits) = (written.ty, written.source, vec![written.edit]);
                    return Ok(Signature {
                        name,
                        name_span,
                        span,
                        ty,
                        source,
                        edits,
                    });
                }
                Err(found) => trouble = found,
            }
        }
        Err(Untyped {
            name,
            name_span,
            span,
            trouble,
        })
    }

    /// The predicates with which the engine proves the template, exactly as it will be printed.
    fn complete(
        &self,
        unit: &dyn Unit,
        template: &Template,
        prover: &mut dyn Prover,
    ) -> Result<Vec<Option<String>>, Trouble> {
        let name = self.function.name_span;
        let load = |predicates: &mut dyn Iterator<Item = Option<String>>| {
            let edits = self.fillings.with([template.write(predicates).edit]);
            let unit = Some(unit.edited(&edits))
                .filter(|it| it.errors().is_empty())
                .ok_or(Trouble::Unproved)?;
            // A header starts with its name, so the edit's end tells nothing about the name's.
            let start = edits.forward(name).start;
            let targets = unit.statements_named(Span {
                start,
                end: start + (name.end - name.start),
                ..name
            });
            Ok((unit, targets, edits.forward(template.place)))
        };
        if prover.is_cancelled() {
            return Err(Trouble::Unproved);
        }
        let (open, targets, place) = load(&mut std::iter::repeat(Some("?".to_owned())))?;
        let mut sites = sites(&*open);
        sites.retain(|site| contains(place, site.span));
        sites.sort_by_key(|site| site.span);
        let group = Group {
            sites,
            targets: targets.into_iter().collect(),
        };
        let predicates = if group.sites.is_empty() {
            Vec::new()
        } else {
            solve(&*open, &Edits::default(), &group, false, prover)?
        };
        let (done, targets, _) = load(&mut predicates.iter().cloned())?;
        match prover.check(done.program(), &targets)[..] {
            [Verdict::Proved(_)] => Ok(predicates),
            [Verdict::Refuted(_)] => Err(Trouble::Fails),
            _ => Err(Trouble::Unproved),
        }
    }
}

fn sites(unit: &dyn Unit) -> Vec<Site> {
    let mut sites = unit.holes();
    for site in &mut sites {
        site.find_neighbours(unit.text(site.span.file));
    }
    sites
}
