//! `.cft`, `.bjy` and `.caprice` files, behind the interface that all languages share.

mod holes;
mod signatures;
mod templates;

use crate::dialect::Dialect;
use crate::outline::{Binding, Definition};
use crate::unit;
use confute_core::{Diagnostic, Expr, FileId, Program, Snapshot, Span, StatementId, TypeSnapshot};
use confute_frontend::edits::Edits;
use confute_frontend::hole::Site;
use confute_frontend::signature::{Filter, Function, Signature};
use confute_frontend::source::{Source, Sources};
use confute_frontend::{Entry, Heading, HeadingKind, Item, Language, Run, Unit};
use std::path::Path;
use std::sync::Arc;

/// An unannotated value no longer than this is its own signature, as the definition of a type is.
const MAX_DEFINITION: usize = 400;

pub static LANGUAGE: Language = Language {
    name: "confute",
    extensions: &["cft", "bjy", "caprice"],
    comment: ["(* ", " *)"],
    list_separator: ';',
    has_subtyping: true,
    load: |sources| Box::new(Native::of(sources)),
};

struct Native {
    unit: unit::Unit,
    sources: Sources,
    /// The texts whose statements were appended.
    appended: Vec<FileId>,
}

fn dialect(path: &Path) -> Option<Dialect> {
    Dialect::from_extension(path.extension()?.to_str()?)
}

impl Native {
    fn of(mut sources: Sources) -> Native {
        let root = to_syntax(Sources::ROOT, sources.root());
        Native {
            unit: unit::Unit::load(&root, &mut sources),
            sources,
            appended: Vec::new(),
        }
    }

    fn text(&self, span: Span) -> Option<&str> {
        self.sources.get(span.file)?.text.get(span.range())
    }

    fn heading(&self, binding: &Binding) -> Heading {
        let program = &self.unit.program;
        let kind = match program
            .statements
            .get(binding.statement.0 as usize)
            .map(|found| &program[found.value])
        {
            _ if !binding.members.is_empty() => HeadingKind::Module,
            _ if !binding.parameters.is_empty() => HeadingKind::Function,
            Some(Expr::Type(_)) => HeadingKind::Type,
            _ => HeadingKind::Value,
        };
        let child = |Definition {
                         name,
                         span,
                         name_span,
                         is_function,
                     }: Definition| {
            let kind = if is_function {
                HeadingKind::Function
            } else {
                HeadingKind::Value
            };
            Heading {
                name,
                kind,
                span,
                name_span,
                children: Vec::new(),
            }
        };
        let children = binding
            .pattern_names
            .iter()
            .chain(&binding.members)
            .cloned()
            .map(child)
            .collect();
        Heading {
            name: binding.name.clone(),
            kind,
            span: binding.span,
            name_span: binding.name_span,
            children,
        }
    }
}

fn to_syntax(file: FileId, source: &Source) -> unit::Source {
    unit::Source {
        file,
        dialect: dialect(&source.path).unwrap_or_default(),
        text: source.text.clone(),
    }
}

impl unit::Loader for Sources {
    fn load(&mut self, importer: FileId, path: &str) -> Result<unit::Source, String> {
        // What is typed on the command line is read as if it stood in the root file.
        let importer = self
            .get(importer)
            .filter(|source| dialect(&source.path).is_some())
            .unwrap_or(self.root());
        let path = importer.path.parent().unwrap_or(Path::new("")).join(path);
        if path.extension().is_some_and(|extension| extension == "elm") {
            return Err("only Elm can import Elm".to_owned());
        }
        let file = self.import(&path)?;
        Ok(to_syntax(file, self.get(file).unwrap_or(self.root())))
    }
}

fn item(binding: &Binding) -> Item {
    let Binding {
        statement,
        span,
        name_span,
        annotated,
        ..
    } = *binding;
    Item {
        name: binding.name.clone(),
        statement,
        span,
        name_span,
        annotated,
        has_nothing_to_check: false,
        assumes: Vec::new(),
        instances: Vec::new(),
        opaque_risk: None,
    }
}

impl Unit for Native {
    fn language(&self) -> &'static Language {
        &LANGUAGE
    }

    fn program(&self) -> &Program {
        &self.unit.program
    }

    fn sources(&self) -> &Sources {
        &self.sources
    }

    fn edited(&self, edits: &Edits) -> Box<dyn Unit> {
        let Native {
            mut unit,
            mut sources,
            ..
        } = Native::of(self.sources.edited(edits));
        for file in &self.appended {
            let text = sources
                .get(*file)
                .map(|source| source.text.clone())
                .unwrap_or_default();
            let errors = unit.append_statements(*file, &text, &mut sources).err();
            unit.diagnostics.extend(errors.into_iter().flatten());
        }
        Box::new(Native {
            unit,
            sources,
            appended: self.appended.clone(),
        })
    }

    fn errors(&self) -> &[Diagnostic] {
        &self.unit.diagnostics
    }

    fn items(&self) -> Vec<Item> {
        self.unit.bindings.iter().map(item).collect()
    }

    fn imports(&self) -> Vec<Arc<Source>> {
        self.unit
            .imports
            .iter()
            .filter_map(|import| self.sources.get(import.file).cloned())
            .collect()
    }

    fn append_expression(&mut self, source: Arc<Source>) -> Result<StatementId, Vec<Diagnostic>> {
        let file = self.sources.add(source.clone());
        self.unit
            .append_expression(file, &source.text, &mut self.sources)
    }

    fn append_statements(
        &mut self,
        source: Arc<Source>,
    ) -> Option<Result<Vec<Item>, Vec<Diagnostic>>> {
        (dialect(&source.path).unwrap_or(self.unit.dialect) == self.unit.dialect).then(|| {
            let file = self.sources.add(source.clone());
            let added = self
                .unit
                .append_statements(file, &source.text, &mut self.sources)?;
            self.appended.push(file);
            Ok(self.unit.bindings[added].iter().map(item).collect())
        })
    }

    fn entry(&self, text: &str) -> Entry {
        crate::entry::entry(text, self.unit.dialect)
    }

    fn names(&self) -> Vec<String> {
        self.unit.names()
    }

    fn candidate_calls(&self, statement: StatementId, run: Run) -> Vec<String> {
        self.unit.calls_that_may_fail(statement, run)
    }

    fn show_value(&self, value: &Snapshot, run: Option<Run>) -> String {
        self.unit.show_value(value, run)
    }

    fn show_argument(&self, value: &Snapshot, run: Option<Run>) -> String {
        self.unit.show_argument(value, run)
    }

    fn show_type(&self, ty: &TypeSnapshot, run: Option<Run>) -> String {
        self.unit.show_type(ty, run)
    }

    fn has_holes(&self) -> bool {
        !self.unit.holes.is_empty()
    }

    fn holes(&self) -> Vec<Site> {
        holes::sites(&self.unit)
    }

    fn annotation_with(&self, hole: &Site, fillings: &Edits) -> Option<Signature> {
        holes::annotation(
            &self.unit,
            self.unit.texts.get(&hole.span.file)?,
            hole,
            fillings,
        )
    }

    fn unannotated(&self, is_wanted: Filter) -> Vec<Function> {
        templates::functions(&self.unit, is_wanted)
    }

    fn may_infer(&self, name: Span) -> bool {
        let has_hole = |statement| {
            self.unit
                .holes
                .iter()
                .any(|hole| hole.statement == statement)
        };
        let binding = self.unit.bindings.iter().find(|it| it.name_span == name);
        binding.is_some_and(|binding| !binding.annotated || has_hole(binding.statement))
    }

    fn is_visible(&self, id: StatementId, name: &str, user: StatementId) -> bool {
        let program = &self.unit.program;
        let mut between =
            (id.0 + 1..program[user].group.end).map(|other| &program[StatementId(other)]);
        id < user
            && between
                .all(|other| other.name != program[id].name || program.name(other.name) != name)
    }

    fn outline(&self) -> Vec<Heading> {
        self.unit
            .bindings
            .iter()
            .map(|binding| self.heading(binding))
            .collect()
    }

    fn definition(&self, offset: u32) -> Option<(Span, Span)> {
        let used = self
            .unit
            .reference_at(Sources::ROOT, offset)
            .map(|used| (used.span, used.definition));
        let mut names = self.unit.bindings.iter().map(|binding| binding.name_span);
        used.or_else(|| {
            names
                .find(|name| (name.start..=name.end).contains(&offset))
                .map(|name| (name, name))
        })
    }

    fn signature(&self, definition: Span) -> Option<String> {
        let holds = |span: Span| {
            span.file == definition.file && (span.start..span.end).contains(&definition.start)
        };
        let imported = self.unit.imports.iter().flat_map(|import| &import.bindings);
        let binding = self
            .unit
            .bindings
            .iter()
            .chain(imported)
            .find(|binding| holds(binding.span))?;
        if binding.name_span != definition {
            let parameter = binding
                .parameters
                .iter()
                .find(|parameter| parameter.annotated && holds(parameter.span))?;
            return self.text(parameter.span).map(str::to_owned);
        }
        let is_function = !binding.parameters.is_empty();
        match self
            .text(binding.span)
            .filter(|whole| !is_function && whole.len() <= MAX_DEFINITION)
        {
            _ if binding.annotated => self.text(binding.header),
            whole => whole,
        }
        .map(str::to_owned)
    }
}
