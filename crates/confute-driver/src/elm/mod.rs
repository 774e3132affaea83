//! Elm files, behind the interface that all languages share.

mod attempts;
mod project;

pub use attempts::verdicts;

use crate::frontend::{Deed, Heading, HeadingKind, Item, Run, Unit};
use crate::source::{Files, Source, Sources};
use confute_core::{Diagnostic, FileId, Program, Snapshot, Span, StatementId, Step, TypeSnapshot};
use confute_elm::Elm;
use confute_infer::{Edits, Front};
use confute_search::Obstacle;
use project::Project;
use std::path::Path;
use std::sync::Arc;

pub fn is_elm(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "elm")
}

pub struct ElmUnit {
    pub elm: Elm,
    sources: Sources,
    errors: Vec<Diagnostic>,
    /// The imported files of the project that state something to prove.
    refined_imports: Vec<FileId>,
    /// The modules that the project's files import, and that were not found.
    missing: Vec<String>,
    warnings: Vec<String>,
}

impl ElmUnit {
    pub fn load(source: Arc<Source>, files: &Files) -> ElmUnit {
        ElmUnit::of(Sources::new(source, files))
    }

    fn of(mut sources: Sources) -> ElmUnit {
        let root = confute_elm::Source {
            file: Sources::ROOT,
            text: sources.root().text.clone(),
            is_package: false,
        };
        let (mut project, mut refined_imports) = (Project::of_root(&mut sources), Vec::new());
        let elm = Elm::load(&root, &mut |name, from| {
            let file = project.find(name, from, &mut sources)?;
            let (text, is_package) = (sources.get(file)?.text.clone(), !project.owns(file));
            let is_refined = text.contains("{-@") || text.contains("{- @");
            if is_refined && !is_package && !refined_imports.contains(&file) {
                refined_imports.push(file);
            }
            Some(confute_elm::Source {
                file,
                text,
                is_package,
            })
        });
        let (warnings, missing) = (project.warnings(), project.missing.into_iter().collect());
        let errors = project
            .error
            .into_iter()
            .chain(elm.errors().iter().cloned())
            .collect();
        ElmUnit {
            elm,
            sources,
            errors,
            refined_imports,
            missing,
            warnings,
        }
    }
}

fn heading(heading: confute_elm::Heading) -> Heading {
    let confute_elm::Heading {
        name,
        kind,
        span,
        name_span,
        children,
    } = heading;
    let kind = match kind {
        confute_elm::HeadingKind::Function => HeadingKind::Function,
        confute_elm::HeadingKind::Value => HeadingKind::Value,
        confute_elm::HeadingKind::Type => HeadingKind::Type,
    };
    Heading {
        name,
        kind,
        span,
        name_span,
        children: children.into_iter().map(self::heading).collect(),
    }
}

impl Unit for ElmUnit {
    fn program(&self) -> &Program {
        self.elm.program()
    }

    fn sources(&self) -> &Sources {
        &self.sources
    }

    fn front(&self) -> Front<'_> {
        Front::Elm(&self.elm)
    }

    fn edited(&self, edits: &Edits) -> Box<dyn Unit> {
        Box::new(ElmUnit::of(self.sources.edited(edits)))
    }

    fn errors(&self) -> &[Diagnostic] {
        &self.errors
    }

    fn items(&self) -> Vec<Item> {
        let item = |declaration: &confute_elm::Declaration| {
            let confute_elm::Declaration {
                statement,
                span,
                name_span,
                annotated,
                ..
            } = *declaration;
            Item {
                name: declaration.name.clone(),
                statement,
                span,
                name_span,
                annotated,
            }
        };
        self.elm.declarations().iter().map(item).collect()
    }

    fn imports(&self) -> Vec<Arc<Source>> {
        self.refined_imports
            .iter()
            .filter_map(|file| self.sources.get(*file).cloned())
            .collect()
    }

    fn append_expression(&mut self, source: Arc<Source>) -> Result<StatementId, Vec<Diagnostic>> {
        self.elm
            .append_expression(self.sources.add(source.clone()), &source.text)
            .map_err(|error| vec![error])
    }

    fn static_type(&mut self, source: Arc<Source>) -> Option<String> {
        self.elm
            .type_of_expression(self.sources.add(source.clone()), &source.text)
            .ok()
    }

    fn candidate_calls(&self, statement: StatementId, run: Run) -> Vec<String> {
        Vec::from_iter(self.elm.call(statement, run.witness, run.failure))
    }

    fn show_value(&self, value: &Snapshot, run: Option<Run>) -> String {
        self.elm.show_value(value, run.map(|run| run.failure))
    }

    fn show_argument(&self, value: &Snapshot, run: Option<Run>) -> String {
        self.elm.show_argument(value, run.map(|run| run.failure))
    }

    fn show_type(&self, ty: &TypeSnapshot, _: Option<Run>) -> String {
        self.elm.show_type(ty, &|span| {
            Some(self.sources.place(span)?.text().to_owned())
        })
    }

    fn part_name(&self, path: &[Step]) -> Option<String> {
        Some(self.elm.part_name(path))
    }

    fn describe(&self, run: Run) -> Option<Deed> {
        self.elm
            .describe(run.failure)
            .map(|confute_elm::Phrase { base, past, label }| Deed { base, past, label })
    }

    fn obstacle(&self, statement: StatementId, run: Run) -> Option<(String, String)> {
        self.elm
            .obstacle(statement, run.failure)
            .map(|obstacle| (obstacle.reason, obstacle.help))
    }

    fn explain(&self, obstacle: &Obstacle) -> Option<(String, String)> {
        let words = match obstacle {
            Obstacle::Opaque { name, .. } => self.elm.explain_opaque(name)?,
            Obstacle::WeakType {
                callee: Some(function),
                ..
            }
            | Obstacle::Recursion { function, .. } => {
                self.elm.explain_result(self.program().name(*function))
            }
            _ => return None,
        };
        Some((words.reason, words.help))
    }

    fn assumptions(&self) -> Vec<String> {
        let always = [
            "proofs treat `Int` as the mathematical integers, with no rounding past 2^53 and no wrapping at 32 bits",
            "proofs take an `Int` that is given to `toFloat` to fit in 64 bits",
            "proofs take type variables to be `Int`, and code that cannot be read not to crash",
        ];
        let missing = (!self.missing.is_empty())
            .then(|| format!("these modules were not found: {}", self.missing.join(", ")));
        always
            .map(str::to_owned)
            .into_iter()
            .chain(missing)
            .collect()
    }

    fn warnings(&self) -> Vec<String> {
        self.warnings.clone()
    }

    fn language(&self) -> &'static str {
        "elm"
    }

    fn outline(&self) -> Vec<Heading> {
        self.elm.outline().into_iter().map(heading).collect()
    }

    fn definition(&self, offset: u32) -> Option<(Span, Span)> {
        self.elm.definition(offset)
    }

    fn signature(&self, definition: Span) -> Option<String> {
        self.elm.signature(definition)
    }
}
