//! Induction: a claim under proof may be assumed of a smaller case.
//!
//! Take the shortest failing run. Each recursive call in it is shorter, so it met its type. For an
//! inclusion, take the smallest member that is outside.
//!
//! Side condition, [`Machine::may_assume`]: the use is really smaller. A predicate is part of the
//! claim itself, so a call in it is not. Otherwise the predicate here would take `f 0` to be in its
//! own type, and so to be positive:
//!
//! ```text
//! let rec f (n : int) : { r : int | r > 0 || f 0 > 0 } = 0
//! ```

use crate::data::{Context, Hypothesis, Scope, SymbolicVar};
use crate::machine::{Findings, Machine};

impl<'a> Machine<'a> {
    /// Every hypothesis of an induction on runs or on members passes through here.
    pub(crate) fn may_assume(&self, hypothesis: Hypothesis<'a>) -> bool {
        let context = self.state.context;
        match hypothesis {
            Hypothesis::RecursiveGroup => context.type_depth == 0,
            Hypothesis::LocalGroup(site) => !context
                .proving
                .iter()
                .any(|(group, depth)| group == site && context.type_depth > depth),
            Hypothesis::Summary(inferred_in) => is_same_run(&inferred_in, &context),
            Hypothesis::Inclusion(scope, var) => is_proper_part(var, scope),
            Hypothesis::Probe(probing) => probing.type_depth == context.type_depth,
        }
    }

    /// Whether a summary that was checked in `then` may rest on a hypothesis that the code under
    /// way must not use.
    pub(crate) fn would_leak_hypothesis(&self, then: &Context<'a>) -> bool {
        let now = self.state.context;
        now.type_depth > then.type_depth && (then.type_depth == 0 || !now.proving.is_empty())
    }
}

/// A proof that overlooks choices is no lemma, so it cannot be its own hypothesis either.
pub(crate) fn is_circular(findings: &Findings) -> bool {
    findings.overlooks_choices && findings.by_induction
}

/// Whether no predicate or dependency lies between the two. Results are checked outside types only.
fn is_same_run(outer: &Context, inner: &Context) -> bool {
    let deferred = |context: &Context| context.type_depth.saturating_sub(context.operand_depth);
    deferred(outer) == deferred(inner) && (outer.type_depth == 0) == (inner.type_depth == 0)
}

/// Whether it is a part of each subject that the claim rests on, and not the subject itself.
fn is_proper_part(var: &SymbolicVar, scope: Scope) -> bool {
    var.provenance.subjects & scope.within == scope.within && scope.subject != Some(var.id)
}
