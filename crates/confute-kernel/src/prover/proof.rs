//! Proofs. Nothing outside this module can build one.

use crate::trace::TraceLine;
use confute_core::{Expr, Features, Program, Span, StatementId};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// No run of a statement fails, and each value that it gives is in its type.
///
/// Every path was closed, and every lemma that was used has a proof too. `docs/soundness.md` lists
/// what that trusts.
#[derive(Clone, Debug, PartialEq)]
pub struct Proof(Account);

/// Every path of a statement is closed, if its lemmas hold.
#[derive(Clone, Debug)]
pub struct Derivation {
    statement: StatementId,
    account: Account,
}

/// Why a proof says less than it seems to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Vacuity {
    /// The type at this place has no member.
    EmptyDomain(Span),
    /// No run gets to its end, and the `assume` at this place stops some.
    FalseAssumption(Span),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Account {
    pub paths: u64,
    pub vacuity: Option<Vacuity>,
    pub by_induction: bool,
    pub by_inference: bool,
    pub lemmas: Vec<StatementId>,
    pub overlooks_choices: bool,
    pub absent: Features,
    pub trace: Option<Arc<[TraceLine]>>,
}

impl Proof {
    /// How many paths were followed to their end.
    pub fn paths(&self) -> u64 {
        self.0.paths
    }

    pub fn vacuity(&self) -> Option<Vacuity> {
        self.0.vacuity
    }

    pub fn by_induction(&self) -> bool {
        self.0.by_induction
    }

    /// Whether an invariant had to be inferred.
    pub fn by_inference(&self) -> bool {
        self.0.by_inference
    }

    /// The other statements whose types it relies on.
    pub fn lemmas(&self) -> &[StatementId] {
        &self.0.lemmas
    }

    /// It is no lemma if a type calls a given function that has only one possible answer. That is
    /// taken to make no choice, and a real one may make one all the same.
    pub fn is_lemma(&self) -> bool {
        !self.0.overlooks_choices
    }

    /// It holds, as do its lemmas, in any program that has the same code and none of these.
    pub fn absent(&self) -> Features {
        self.0.absent
    }

    /// The tree of its paths, if that was asked for.
    pub fn trace(&self) -> Option<&[TraceLine]> {
        self.0.trace.as_deref()
    }

    /// Its lemmas and its place, for a memo to move it to another program with the same code.
    pub fn references_mut(&mut self) -> (&mut [StatementId], Option<&mut Span>) {
        let span = self.0.vacuity.as_mut().map(|vacuity| match vacuity {
            Vacuity::EmptyDomain(span) | Vacuity::FalseAssumption(span) => span,
        });
        (&mut self.0.lemmas, span)
    }
}

impl Derivation {
    pub(super) fn new(statement: StatementId, account: Account) -> Derivation {
        Derivation { statement, account }
    }

    /// For a statement with no path to follow: the front end vouches for it, or it only builds a
    /// function and claims nothing of it.
    pub fn immediate(program: &Program, id: StatementId) -> Option<Derivation> {
        let statement = &program[id];
        let claims_nothing =
            statement.annotation.is_none() && matches!(program[statement.value], Expr::Lambda(_));
        let account = Account {
            paths: 1,
            ..Account::default()
        };
        (statement.vouched || claims_nothing).then(|| Derivation::new(id, account))
    }

    pub fn paths(&self) -> u64 {
        self.account.paths
    }

    /// The statements that it relies on, which may include its own.
    pub fn lemmas(&self) -> &[StatementId] {
        &self.account.lemmas
    }

    /// See [`Proof::is_lemma`].
    pub fn is_lemma(&self) -> bool {
        !self.account.overlooks_choices
    }
}

/// The proved statements of one program.
pub struct Theorems<'a> {
    program: &'a Program,
    proofs: FxHashMap<StatementId, Proof>,
}

impl<'a> Theorems<'a> {
    pub fn new(program: &'a Program) -> Self {
        Theorems {
            program,
            proofs: FxHashMap::default(),
        }
    }

    pub fn proof(&self, id: StatementId) -> Option<&Proof> {
        self.proofs.get(&id)
    }

    /// Takes over a proof from an earlier check. The caller answers for its being of the same code.
    pub fn recall(&mut self, id: StatementId, proof: Proof) {
        self.proofs.insert(id, proof);
    }

    /// Turns into proofs those of the derivations whose lemmas are proved. Only the members of one
    /// recursive group may rely on one another, which is induction.
    pub fn admit(&mut self, mut derivations: Vec<Derivation>) {
        let program = self.program;
        let group_of = |derivation: &Derivation| program[derivation.statement].group.start;
        derivations.sort_by_key(group_of);
        for group in derivations.chunk_by(|a, b| group_of(a) == group_of(b)) {
            self.admit_group(group.iter().collect());
        }
    }

    fn admit_group(&mut self, mut group: Vec<&Derivation>) {
        loop {
            let size = group.len();
            let hypotheses: FxHashSet<StatementId> = group
                .iter()
                .filter(|it| it.is_lemma())
                .map(|it| it.statement)
                .collect();
            let holds = |id: &StatementId| {
                hypotheses.contains(id) || self.proof(*id).is_some_and(Proof::is_lemma)
            };
            group.retain(|derivation| derivation.lemmas().iter().all(holds));
            if group.len() == size {
                break;
            }
        }
        // A proof presumes whatever its lemmas do.
        let lemmas = group.iter().flat_map(|derivation| derivation.lemmas());
        let absent: Features = lemmas
            .filter_map(|id| self.proof(*id))
            .map(Proof::absent)
            .chain(group.iter().map(|it| it.account.absent))
            .collect();
        for Derivation { statement, account } in group {
            let mut account = Account {
                absent,
                ..account.clone()
            };
            account
                .lemmas
                .retain(|id| id != statement && self.program[*id].annotation.is_some());
            self.proofs.insert(*statement, Proof(account));
        }
    }
}
