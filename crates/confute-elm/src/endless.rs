//! What a search for a run that does not end needs of an Elm module.

use crate::module::{Declaration, Elm};
use crate::text;
use confute_core::{
    Expr, ExprId, FileId, IBig, Program, Scalar, Slot, Span, StatementId, dependencies, exprs_of,
};
use rustc_hash::FxHashSet;

/// These read a string from its end. If it starts with the second half of a surrogate pair, they run
/// off the string, and go on for ever.
const READERS: [(&str, &str); 4] = [
    ("String", "all"),
    ("String", "any"),
    ("String", "foldr"),
    ("String", "toList"),
];
/// These can make such a string from a whole one.
const CUTTERS: [(&str, &str); 8] = [
    ("Char", "fromCode"),
    ("String", "dropLeft"),
    ("String", "dropRight"),
    ("String", "left"),
    ("String", "replace"),
    ("String", "right"),
    ("String", "slice"),
    ("String", "split"),
];

impl Elm {
    /// See [`Unit::with_claim`](confute_frontend::Unit::with_claim).
    pub(crate) fn with_claim(&mut self, statement: StatementId) -> Option<StatementId> {
        if self.program()[statement].annotation.is_some() {
            return Some(statement);
        }
        let declaration = self.declaration(statement)?.clone();
        let claim = self
            .lowered
            .add_claim(&self.world, declaration.definition, declaration.ty)?;
        self.claims.push(Declaration {
            statement: claim,
            ..declaration
        });
        Some(claim)
    }

    /// Proofs take a string that is not known to be whole. This is a place that reads one from its
    /// end, if the statement may also cut a character in half.
    pub(crate) fn reader_of_cut_string(&self, statement: StatementId) -> Option<Span> {
        let (readers, program) = (self.instances_of(&READERS), self.program());
        if readers.is_empty() {
            return None;
        }
        let mut reached = Vec::from_iter(dependencies(program, [statement]));
        reached.retain(|id| program[*id].span.file != FileId::BUILT_IN);
        reached.sort_unstable();
        let all: Vec<ExprId> = reached
            .iter()
            .flat_map(|id| exprs_of(program, *id))
            .collect();
        let reads = |it: &&ExprId| matches!(program[**it], Expr::Var(Slot::Global(id)) if readers.contains(&id));
        let reader = all.iter().find(reads)?;
        let whole: FxHashSet<ExprId> = all
            .iter()
            .filter_map(|it| splitter_at_text(program, *it))
            .collect();
        let cutters = self.instances_of(&CUTTERS);
        let cuts = |it: &ExprId| match &program[*it] {
            Expr::Var(Slot::Global(id)) => cutters.contains(id) && !whole.contains(it),
            Expr::Literal(Scalar::String(stored)) => {
                String::from_utf16(&text::to_units(stored)).is_err()
            }
            Expr::Variant(_, code) => {
                matches!(&program[*code], Expr::Literal(Scalar::Int(n)) if is_surrogate(n))
            }
            _ => false,
        };
        all.iter().any(cuts).then(|| program.span(*reader))
    }

    fn instances_of(&self, names: &[(&str, &str)]) -> FxHashSet<StatementId> {
        let models: Vec<_> = names
            .iter()
            .filter_map(|(module, name)| self.world.model_value(module, name))
            .collect();
        let found = self.lowered.instances().filter(|it| models.contains(&it.0));
        found.map(|it| it.1).collect()
    }
}

/// The function of a call whose first argument is written as plain text, as in `String.split ","`.
fn splitter_at_text(program: &Program, call: ExprId) -> Option<ExprId> {
    let Expr::Apply(function, arguments) = &program[call] else {
        return None;
    };
    let is_plain = |text: &str| !text.is_empty() && text.is_ascii();
    matches!(&program[*arguments.first()?], Expr::Literal(Scalar::String(text)) if is_plain(text))
        .then_some(*function)
}

fn is_surrogate(code: &IBig) -> bool {
    u16::try_from(code).is_ok_and(|unit| (0xD800..=0xDFFF).contains(&unit))
}
