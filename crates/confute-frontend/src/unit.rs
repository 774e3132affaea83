//! The one interface of a front end. Nothing outside a [`Unit`] knows any syntax.

use crate::edits::Edits;
use crate::hole::Site;
use crate::kind::{Kind, Warning};
use crate::outline::{Heading, Item};
use crate::signature::{Filter, Function, Signature};
use crate::simple_type::{SimpleType, SimpleTypes};
use crate::source::{Place, Source, Sources};
use crate::wording::{Explanation, Phrase, Run};
use confute_core::{Diagnostic, FileId, Program, Snapshot, Span, StatementId, Step, TypeSnapshot};
use std::path::Path;
use std::sync::Arc;

/// What is known of a language before a file is loaded.
pub struct Language {
    /// As editors and Markdown code blocks call it.
    pub name: &'static str,
    pub extensions: &'static [&'static str],
    /// What opens a comment of one line, and what closes it.
    pub comment: [&'static str; 2],
    /// What stands between the items of a list.
    pub list_separator: char,
    pub has_subtyping: bool,
    /// Loads the root of these sources.
    pub load: fn(Sources) -> Box<dyn Unit>,
}

impl Language {
    pub fn has_file(&self, path: &Path) -> bool {
        self.extensions
            .iter()
            .any(|it| path.extension().is_some_and(|found| found == *it))
    }
}

/// What a REPL should do with the text typed so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    /// Only spaces and comments.
    Empty,
    Statements,
    Expression,
    /// An import, in a language where only a file can have one.
    Import,
    /// It ends too early, so more lines may complete it.
    Unfinished,
}

/// An expression that may make a declaration fail.
pub struct Guess {
    pub call: String,
    /// It evaluates only the arguments, and the bodies of the functions in them. If that fails
    /// too, the declaration is not to blame.
    pub without_call: String,
}

/// A file, lowered together with all that it imports.
pub trait Unit: Send {
    fn language(&self) -> &'static Language;

    fn program(&self) -> &Program;

    /// Gives out the file numbers that the program's spans use.
    fn sources(&self) -> &Sources;

    /// Loads it again with these changes, with the appended statements and without the appended
    /// expressions.
    fn edited(&self, edits: &Edits) -> Box<dyn Unit>;

    /// Of the file and its imports. With any, nothing is checked or run. A cycle of imports must be
    /// one.
    fn errors(&self) -> &[Diagnostic];

    /// The declarations of the file itself, in order.
    fn items(&self) -> Vec<Item>;

    /// The user's files that it imports, directly or not. When many files are checked, each of
    /// these is first checked in full, once, and its verdicts are shared.
    fn imports(&self) -> Vec<Arc<Source>>;

    /// Adds a statement whose value is the expression in `source`, in the scope at the end of the
    /// file.
    fn append_expression(&mut self, source: Arc<Source>) -> Result<StatementId, Vec<Diagnostic>>;

    /// A statement with the value of this one, and with an annotation that says which calls its users
    /// may make. It is added if there is none yet.
    fn with_claim(&mut self, statement: StatementId) -> Option<StatementId> {
        self.program()[statement].annotation.map(|_| statement)
    }

    /// If the statement may break what proofs take for granted of a loop in the library: the place
    /// where it does.
    fn risks_library_loop(&self, _statement: StatementId) -> Option<Span> {
        None
    }

    /// Adds declarations, for the REPL. `None` if `source` is in another language, or this one
    /// cannot do that.
    fn append_statements(
        &mut self,
        _source: Arc<Source>,
    ) -> Option<Result<Vec<Item>, Vec<Diagnostic>>> {
        None
    }

    /// The type of the expression in `source`, if the language gives every expression one.
    fn static_type(&mut self, _source: Arc<Source>) -> Option<String> {
        None
    }

    /// What the REPL should do with the text typed so far.
    fn entry(&self, text: &str) -> Entry;

    /// The names that an appended expression may use, for completion.
    fn names(&self) -> Vec<String> {
        self.items().into_iter().map(|item| item.name).collect()
    }

    /// Expressions that may show a failure of `statement`, best first. The first that does fail is
    /// reported.
    fn candidate_calls(&self, statement: StatementId, run: Run) -> Vec<String>;

    /// Calls to try where the search has no verdict, best first.
    fn guess_calls(&mut self, _statement: StatementId) -> Vec<Guess> {
        Vec::new()
    }

    /// If an analysis of the front end's own shows that the statement cannot fail: what that assumes.
    /// It counts only where the search has no verdict.
    fn prove_by_ranges(&self, _statement: StatementId) -> Option<Vec<&'static str>> {
        None
    }

    /// A value as source.
    fn show_value(&self, value: &Snapshot, run: Option<Run>) -> String;

    /// A value as source, in parentheses if it needs them to be an argument.
    fn show_argument(&self, value: &Snapshot, run: Option<Run>) -> String;

    fn show_type(&self, ty: &TypeSnapshot, run: Option<Run>) -> String;

    /// The language's own name for the part of a value that `path` leads to.
    fn part_name(&self, _path: &[Step]) -> Option<String> {
        None
    }

    /// The language's own words for a failure, where the general ones would be wrong.
    fn describe(&self, _run: Run) -> Option<Phrase> {
        None
    }

    fn kind_of(&self, run: Run) -> Kind {
        Kind::of_fault(&run.failure.fault)
    }

    /// Why a failure that replays is still no refutation. It is then reported as `unknown`. `call`
    /// is the candidate call that has shown the failure, if one has.
    fn explain_unrealisable(
        &self,
        _statement: StatementId,
        _run: Run,
        _call: Option<&str>,
    ) -> Option<Explanation> {
        None
    }

    /// What to try about a counterexample, if the language has advice.
    fn advise(&self, _statement: StatementId, _run: Run) -> Option<String> {
        None
    }

    /// The language's own words for a failure that depends on this opaque code.
    fn explain_opaque(&self, _name: &str) -> Option<Explanation> {
        None
    }

    /// The same for a failure that more knowledge of this function's result might rule out.
    fn explain_weak_result(&self, _function: &str) -> Option<Explanation> {
        None
    }

    /// What else there is to know of the proofs, for `--verbose`.
    fn assumptions(&self) -> Vec<String> {
        Vec::new()
    }

    /// Whether only its importers say what the file has to do, so that its own check finds little.
    fn is_internal(&self) -> bool {
        false
    }

    fn warnings(&self) -> Vec<Warning> {
        Vec::new()
    }

    /// Whether there is a `?` in the file, or in anything that it imports.
    fn has_holes(&self) -> bool;

    /// Those of the file and of all that it imports.
    fn holes(&self) -> Vec<Site>;

    /// The annotation of the file itself that holds this hole, with `fillings` in place.
    fn annotation_with(&self, hole: &Site, fillings: &Edits) -> Option<Signature>;

    /// The functions of the file itself that have no annotation.
    fn unannotated(&self, is_wanted: Filter) -> Vec<Function>;

    /// False only if the declaration whose name is at this place leaves nothing to infer.
    fn may_infer(&self, name: Span) -> bool;

    /// The statements to check for the declaration whose name is at this place.
    fn statements_named(&self, name: Span) -> Vec<StatementId> {
        statements_named(self.program(), name)
    }

    /// Whether `name` may mean the statement `id` in the annotation of `user`.
    fn is_visible(&self, _id: StatementId, _name: &str, _user: StatementId) -> bool {
        true
    }

    /// The types of these statements. A language that has none of its own gets guesses.
    fn simple_types(&self, statements: &[StatementId]) -> Vec<Option<SimpleType>> {
        let types = SimpleTypes::of(self.program(), statements.iter().copied());
        statements
            .iter()
            .map(|id| types.of_statement(*id))
            .collect()
    }

    /// Holds even if there are errors, as do the methods below.
    fn outline(&self) -> Vec<Heading>;

    /// The name at this offset of the file itself, and the name that binds it.
    fn definition(&self, offset: u32) -> Option<(Span, Span)>;

    /// The declared type of what the name at `definition` binds, as source with that name.
    fn signature(&self, definition: Span) -> Option<String>;
}

impl dyn Unit + '_ {
    pub fn root(&self) -> &Arc<Source> {
        self.sources().root()
    }

    /// Empty for built-in code.
    pub fn text(&self, file: FileId) -> &str {
        self.sources().get(file).map_or("", |source| &source.text)
    }

    pub fn place(&self, span: Span) -> Option<Place> {
        self.sources().place(span)
    }

    /// Like `place`, with the start of the file for built-in code.
    pub fn place_or_start(&self, span: Span) -> Place {
        self.place(span)
            .unwrap_or_else(|| Place::new(self.root(), 0..0))
    }
}

/// All the statements whose name is at this place.
pub fn statements_named(program: &Program, name: Span) -> Vec<StatementId> {
    let all = (0..program.statements.len() as u32).map(StatementId);
    all.filter(|id| program[*id].name_span == name).collect()
}
