//! What a unit has loaded besides its own file.

use crate::prelude;
use confute_core::{FileId, Span, StatementId, Symbol};
use rustc_hash::FxHashMap;

/// What the top-level names of one file mean.
pub(crate) type Globals = FxHashMap<Symbol, StatementId>;

/// A module whose members are statements.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Module {
    Prelude(&'static prelude::Module),
    /// An index into [`Library::members`].
    File(usize),
    /// An import that has been reported as failing. Uses of it need no further error.
    Broken,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Library {
    /// The statement whose value is each imported file.
    pub files: FxHashMap<FileId, StatementId>,
    /// The files that are being loaded, each with the path by which it was imported.
    pub chain: Vec<(FileId, String)>,
    pub members: Vec<Globals>,
    /// Unannotated statements whose value is such a module.
    pub modules: FxHashMap<StatementId, Module>,
    /// The lowered parts of the prelude, by names such as `List` and `List.map`.
    pub prelude: FxHashMap<Symbol, StatementId>,
    /// Where the members of top-level `struct`s are defined.
    pub struct_members: FxHashMap<(StatementId, Symbol), Span>,
}

impl Library {
    /// Forgets the statement `first` and all later ones.
    pub fn forget_from(&mut self, first: StatementId) {
        self.files.retain(|_, statement| *statement < first);
        self.prelude.retain(|_, statement| *statement < first);
        self.modules.retain(|statement, _| *statement < first);
        self.struct_members.retain(|key, _| key.0 < first);
    }
}
