//! What to try about a counterexample.

use crate::module::Elm;
use crate::stack::deep;
use confute_core::{
    Expr, Failure, Fault, InProofs, Op, Scalar, Snapshot, StatementId, dependencies, exprs_of,
};

impl Elm {
    /// A counterexample has been shrunk. So if it still holds an integer beyond 32 bits, smaller
    /// ones seem to be fine.
    pub(crate) fn advise(&self, statement: StatementId, failure: &Failure) -> Option<String> {
        if let Fault::Endless(cycle) = &failure.fault {
            let advice = "`String.any`, `all`, `foldr` and `toList` never return on a string that starts \
                          with the second half of a character, such as an emoji; cut it with `String.uncons`";
            let is_cut = cycle.function.is_none() && self.reader_of_cut_string(statement).is_some();
            return is_cut.then(|| advice.to_owned());
        }
        if let Fault::DeepStack { .. } = failure.fault {
            return self.explain_frame(failure.place());
        }
        if !failure
            .probes
            .iter()
            .any(|it| holds_huge_integer(&it.value))
        {
            return None;
        }
        let program = self.program();
        let wraps = |expr| matches!(program[expr], Expr::Op(Op::Native(it), _) if it.in_proofs == InProofs::Signed32);
        let reached = dependencies(program, [statement]);
        let advice = "`//` and `Bitwise` keep 32 bits; if callers pass nothing this large, \
                      refine the parameter with `Int32` in the place of `Int`";
        reached
            .into_iter()
            .any(|id| exprs_of(program, id).into_iter().any(wraps))
            .then(|| advice.to_owned())
    }
}

fn holds_huge_integer(value: &Snapshot) -> bool {
    deep(|| match value {
        Snapshot::Scalar(Scalar::Int(n)) => i32::try_from(n).is_err(),
        Snapshot::Pair(pair) => holds_huge_integer(&pair.0) || holds_huge_integer(&pair.1),
        Snapshot::List(items) | Snapshot::Array(items) => items.iter().any(holds_huge_integer),
        Snapshot::Record(_, fields) => fields.iter().any(|it| holds_huge_integer(&it.1)),
        Snapshot::Variant(_, inner) => holds_huge_integer(inner),
        _ => false,
    })
}
