//! The way in: solves the holes of a document, and then tells its signatures.

use crate::edits::contains;
use crate::groups::{Group, groups};
use crate::language::{self, Function, Site, Template};
use crate::solve::solve;
use crate::{Document, Edit, Edits, Prover};
use confute_core::Span;
use confute_search::Verdict;
use rustc_hash::FxHashSet;

/// Chooses declarations, by their name and its place.
pub type Filter<'a> = &'a dyn Fn(&str, Span) -> bool;

/// A type with which the engine has proved a declaration.
#[derive(Clone, Debug)]
pub struct Signature {
    pub name: String,
    pub name_span: Span,
    /// What it is about: a declaration, or an annotation.
    pub span: Span,
    pub ty: String,
    /// The signature as a reader would write it.
    pub source: String,
    /// They put it into the file.
    pub edits: Vec<Edit>,
}

/// A declaration that got no signature.
#[derive(Clone, Debug)]
pub struct Untyped {
    pub name: String,
    pub name_span: Span,
    pub span: Span,
    pub trouble: Trouble,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trouble {
    /// It has a counterexample that no candidate precondition excludes.
    Fails,
    /// No candidate was proved.
    Unproved,
    /// It takes functions of several types, so its type would need parameters.
    Polymorphic,
    /// Its plain type has too many parts for anyone to read.
    TooLarge,
}

pub struct Inference<'a> {
    document: &'a dyn Document,
    /// The text that replaces each solved hole.
    pub fillings: Edits,
    holes: Vec<(Site, Option<Trouble>)>,
}

impl<'a> Inference<'a> {
    /// Solves the holes of a document that has no errors.
    pub fn new(document: &'a dyn Document, prover: &mut dyn Prover) -> Inference<'a> {
        let (mut fillings, mut holes) = (Edits::default(), Vec::new());
        for group in groups(document.front().program(), language::sites(document)) {
            let solution = solve(document, &fillings, &group, true, prover);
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
            document,
            fillings,
            holes,
        }
    }

    /// The file's annotations that have holes.
    pub fn holes(&self, is_wanted: Filter) -> Vec<Result<Signature, Untyped>> {
        let mut seen = FxHashSet::default();
        let solved = |(site, trouble): &(Site, Option<Trouble>)| {
            let signature = language::annotation(self.document, site, &self.fillings)?;
            let Signature {
                name,
                name_span,
                span,
                ..
            } = signature.clone();
            (is_wanted(&name, name_span) && seen.insert(span)).then_some(())?;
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
    pub fn functions(&self, is_wanted: Filter) -> Vec<Task<'_>> {
        let task = |function| Task {
            function,
            fillings: &self.fillings,
        };
        language::functions(self.document, is_wanted)
            .into_iter()
            .map(task)
            .collect()
    }
}

/// A function to infer. Each signature is proved by itself, so tasks can be done in any order.
pub struct Task<'a> {
    function: Function,
    fillings: &'a Edits,
}

impl Task<'_> {
    /// `document` has the same text as that of the [`Inference`].
    pub fn infer(
        &self,
        document: &dyn Document,
        prover: &mut dyn Prover,
    ) -> Result<Signature, Untyped> {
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
            match self.complete(document, template, prover) {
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
        document: &dyn Document,
        template: &Template,
        prover: &mut dyn Prover,
    ) -> Result<Vec<Option<String>>, Trouble> {
        let name = self.function.name_span;
        let load = |predicates: &mut dyn Iterator<Item = Option<String>>| {
            let edits = self.fillings.with([template.write(predicates).edit]);
            let document = Some(document.edited(&edits))
                .filter(|it| it.front().is_valid())
                .ok_or(Trouble::Unproved)?;
            // A header starts with its name, so the edit's end tells nothing about the name's.
            let start = edits.forward(name).start;
            let targets = document.front().statements(Span {
                start,
                end: start + (name.end - name.start),
                ..name
            });
            Ok((document, targets, edits.forward(template.place)))
        };
        if prover.is_cancelled() {
            return Err(Trouble::Unproved);
        }
        let (open, targets, place) = load(&mut std::iter::repeat(Some("?".to_owned())))?;
        let mut sites = language::sites(&*open);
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
        match prover.check(done.front().program(), &targets)[..] {
            [Verdict::Proved(_)] => Ok(predicates),
            [Verdict::Refuted(_)] => Err(Trouble::Fails),
            _ => Err(Trouble::Unproved),
        }
    }
}
