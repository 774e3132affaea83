//! Elm files, behind the interface that all languages share.

mod assumptions;
mod templates;

use crate::load;
use crate::lower::Floats;
use crate::module::{Declaration, Elm};
use crate::project::{Project, Standing};
use assumptions::Assumptions;
use confute_core::{
    Diagnostic, Expr, FileId, Program, Snapshot, Span, StatementId, Step, TypeSnapshot,
};
use confute_frontend::edits::Edits;
use confute_frontend::hole::Site;
use confute_frontend::signature::{Filter, Function, Signature};
use confute_frontend::simple_type::SimpleType;
use confute_frontend::source::{Source, Sources};
use confute_frontend::{
    Entry, Explanation, Guess, Heading, Item, Kind, Language, Phrase, Run, Unit, Warning,
    statements_named,
};
use rustc_hash::FxHashMap;
use std::sync::Arc;

pub static LANGUAGE: Language = Language {
    name: "elm",
    extensions: &["elm"],
    comment: ["-- ", ""],
    list_separator: ',',
    has_subtyping: false,
    load: |sources| Box::new(ElmUnit::of(sources)),
};

struct ElmUnit {
    elm: Elm,
    sources: Sources,
    errors: Vec<Diagnostic>,
    /// The imported files of the project that state something to prove.
    refined_imports: Vec<FileId>,
    /// The modules that the project's files import, and that were not found.
    missing: Vec<String>,
    warnings: Vec<String>,
    is_internal: bool,
}

impl ElmUnit {
    fn of(mut sources: Sources) -> ElmUnit {
        let root = load::Source {
            file: Sources::ROOT,
            text: sources.root().text.clone(),
            is_package: false,
        };
        let (mut project, mut refined_imports) = (Project::of_root(&mut sources), Vec::new());
        let mut elm = Elm::read(&root, &mut |name, from| {
            let file = project.find(name, from, &mut sources)?;
            let (text, is_package) = (sources.get(file)?.text.clone(), !project.owns(file));
            let is_refined = text.contains("{-@") || text.contains("{- @");
            if is_refined && !is_package && !refined_imports.contains(&file) {
                refined_imports.push(file);
            }
            Some(load::Source {
                file,
                text,
                is_package,
            })
        });
        for module in &mut elm.world.modules {
            module.is_out_of_reach = project.out_of_reach.contains(&module.file);
        }
        let is_internal = project.standing == Standing::Internal;
        if is_internal {
            elm.make_internal();
        }
        elm.lower(if sources.all_floats {
            Floats::All
        } else {
            Floats::Ordinary
        });
        let mut warnings = project.warnings();
        for (name, error) in &elm.world.unreadable {
            let place = sources
                .place(error.span)
                .map(|it| format!("{}:{}: ", it.path().display(), it.start().0));
            warnings.push(format!(
                "the module `{name}` of a package cannot be read, so its code is opaque: {}{}",
                place.unwrap_or_default(),
                error.message
            ));
        }
        let missing = project.missing.into_iter().collect();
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
            is_internal,
        }
    }
}

impl Unit for ElmUnit {
    fn language(&self) -> &'static Language {
        &LANGUAGE
    }

    fn program(&self) -> &Program {
        self.elm.program()
    }

    fn sources(&self) -> &Sources {
        &self.sources
    }

    fn edited(&self, edits: &Edits) -> Box<dyn Unit> {
        Box::new(ElmUnit::of(self.sources.edited(edits)))
    }

    fn errors(&self) -> &[Diagnostic] {
        &self.errors
    }

    fn items(&self) -> Vec<Item> {
        let mut instances: FxHashMap<Span, Vec<StatementId>> = FxHashMap::default();
        for copy in self.elm.declarations_at_float() {
            instances
                .entry(copy.name_span)
                .or_default()
                .push(copy.statement);
        }
        let program = self.program();
        let assumptions = Assumptions::of(program);
        let has_nothing_to_check = |declaration: &Declaration| {
            let statement = &program[declaration.statement];
            let is_only_defined = statement.annotation.is_none()
                && matches!(program[statement.value], Expr::Lambda(_));
            statement.vouched || is_only_defined
        };
        let assumes = |declaration: &Declaration| {
            let mut assumed =
                assumptions.of_statement(declaration.statement, has_nothing_to_check(declaration));
            let at_float = self.elm.declarations_at_float().iter();
            let mut versions = at_float
                .filter(|it| it.name_span == declaration.name_span)
                .chain([declaration]);
            if versions.any(|it| it.takes_ordinary_floats) {
                assumed.push(assumptions::ORDINARY_FLOATS);
            }
            assumed
        };
        let item = |declaration: &Declaration| Item {
            has_nothing_to_check: has_nothing_to_check(declaration),
            assumes: assumes(declaration),
            name: declaration.name.clone(),
            statement: declaration.statement,
            span: declaration.span,
            name_span: declaration.name_span,
            annotated: declaration.annotated,
            instances: instances.remove(&declaration.name_span).unwrap_or_default(),
            opaque_risk: declaration.opaque_comparison.clone(),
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

    fn with_claim(&mut self, statement: StatementId) -> Option<StatementId> {
        self.elm.with_claim(statement)
    }

    fn risks_library_loop(&self, statement: StatementId) -> Option<Span> {
        self.elm.reader_of_cut_string(statement)
    }

    fn static_type(&mut self, source: Arc<Source>) -> Option<String> {
        self.elm
            .type_of_expression(self.sources.add(source.clone()), &source.text)
            .ok()
    }

    fn entry(&self, text: &str) -> Entry {
        match text.split_whitespace().next() {
            None => Entry::Empty,
            Some("import") => Entry::Import,
            Some(_) => Entry::Expression,
        }
    }

    fn candidate_calls(&self, statement: StatementId, run: Run) -> Vec<String> {
        self.elm.calls(statement, run)
    }

    fn guess_calls(&mut self, statement: StatementId) -> Vec<Guess> {
        self.elm.client_calls(statement)
    }

    fn prove_by_ranges(&self, statement: StatementId) -> Option<Vec<&'static str>> {
        let is_safe = self.elm.is_safe_by_ranges(statement);
        is_safe.then(|| vec![assumptions::EXACT_ARITHMETIC])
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

    fn describe(&self, run: Run) -> Option<Phrase> {
        self.elm.describe(run.failure)
    }

    fn kind_of(&self, run: Run) -> Kind {
        self.elm.kind_of(run.failure)
    }

    fn explain_unrealisable(
        &self,
        statement: StatementId,
        run: Run,
        call: Option<&str>,
    ) -> Option<Explanation> {
        self.elm.obstacle(statement, run, call)
    }

    fn advise(&self, statement: StatementId, run: Run) -> Option<String> {
        self.elm.advise(statement, run.failure)
    }

    fn explain_opaque(&self, name: &str) -> Option<Explanation> {
        self.elm.explain_opaque(name)
    }

    fn explain_weak_result(&self, function: &str) -> Option<Explanation> {
        Some(self.elm.explain_result(function))
    }

    fn assumptions(&self) -> Vec<String> {
        let always = [
            "proofs treat `Int` as the mathematical integers, with no rounding past 2^53, unless it is known",
            "proofs take lists, arrays and strings to be shorter than 2^30",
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

    fn is_internal(&self) -> bool {
        self.is_internal
    }

    fn warnings(&self) -> Vec<Warning> {
        let warning = |message: &String| Warning {
            kind: Kind::Project,
            message: message.clone(),
            span: None,
        };
        let of_project = self.warnings.iter().map(warning);
        of_project.chain(self.elm.shared_closures()).collect()
    }

    fn has_holes(&self) -> bool {
        !self.elm.world.holes.is_empty()
    }

    fn holes(&self) -> Vec<Site> {
        templates::sites(&self.elm)
    }

    fn annotation_with(&self, hole: &Site, fillings: &Edits) -> Option<Signature> {
        let text = &self.sources.get(hole.span.file)?.text;
        templates::annotation(&self.elm, text, hole.span, fillings)
    }

    fn unannotated(&self, is_wanted: Filter) -> Vec<Function> {
        templates::functions(&self.elm, &self.sources.root().text, is_wanted)
    }

    fn may_infer(&self, name: Span) -> bool {
        self.has_holes() || self.elm.unrefined().iter().any(|it| it.name_span == name)
    }

    fn statements_named(&self, name: Span) -> Vec<StatementId> {
        match self
            .elm
            .declarations()
            .iter()
            .find(|it| it.name_span == name)
        {
            Some(declaration) => vec![declaration.statement],
            None => statements_named(self.program(), name),
        }
    }

    fn simple_types(&self, statements: &[StatementId]) -> Vec<Option<SimpleType>> {
        statements
            .iter()
            .map(|id| templates::simple_type_of(&self.elm, *id))
            .collect()
    }

    fn outline(&self) -> Vec<Heading> {
        self.elm.outline()
    }

    fn definition(&self, offset: u32) -> Option<(Span, Span)> {
        self.elm.definition(offset)
    }

    fn signature(&self, definition: Span) -> Option<String> {
        self.elm.signature(definition)
    }
}
