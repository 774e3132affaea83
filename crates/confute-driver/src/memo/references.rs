//! The parts of a verdict that mean something only in one program.

use confute_core::{ExprId, Sample, Span, StatementId, Symbol, Witness};
use confute_search::{Obstacle, Verdict};

pub enum Reference<'a> {
    Statement(&'a mut StatementId),
    Expr(&'a mut ExprId),
    Span(&'a mut Span),
    Symbol(&'a mut Symbol),
}

/// Always in the same order for one verdict.
pub fn references(verdict: &mut Verdict) -> Vec<Reference<'_>> {
    use Reference::{Span, Statement, Symbol};
    match verdict {
        Verdict::Proved(proof) => {
            let (lemmas, span) = proof.references_mut();
            lemmas
                .iter_mut()
                .map(Statement)
                .chain(span.map(Span))
                .collect()
        }
        Verdict::Refuted(witness) => in_witness(witness),
        Verdict::Unknown(unknown) => match &mut unknown.obstacle {
            Obstacle::Budget | Obstacle::Timeout | Obstacle::Stopped | Obstacle::Internal(_) => {
                Vec::new()
            }
            Obstacle::WeakType {
                callee,
                call,
                failure,
            } => [Span(call), Span(failure)]
                .into_iter()
                .chain(callee.as_mut().map(Symbol))
                .collect(),
            Obstacle::Recursion { function, call } => vec![Symbol(function), Span(call)],
            Obstacle::MayNotEnd {
                function,
                code,
                in_predicate: _,
            } => [Span(code)]
                .into_iter()
                .chain(function.as_mut().map(Symbol))
                .collect(),
            Obstacle::Unproved(statement) => vec![Statement(statement)],
            Obstacle::Undecided {
                failure,
                external: _,
            }
            | Obstacle::Opaque { name: _, failure }
            | Obstacle::Unconfirmed { failure } => vec![Span(failure)],
        },
    }
}

fn in_witness(witness: &mut Witness) -> Vec<Reference<'_>> {
    let Witness {
        probes,
        inputs: _,
        picks,
        functions,
        types,
        quarry: _,
    } = witness;
    let mut found = Vec::new();
    let mut pending: Vec<&mut Sample> =
        picks.iter_mut().chain(types.iter_mut().flatten()).collect();
    for probe in probes {
        found.push(Reference::Expr(&mut probe.site));
        pending.push(&mut probe.value);
        pending.extend(probe.repeat.iter_mut().flatten());
    }
    for function in functions {
        pending.extend(
            function
                .calls
                .iter_mut()
                .flat_map(|call| [&mut call.argument, &mut call.result]),
        );
        pending.extend(function.experiments.iter_mut().flatten());
    }
    while let Some(sample) = pending.pop() {
        match sample {
            Sample::Scalar(_) | Sample::Function(_) | Sample::Type(_) | Sample::Given => {}
            Sample::Shared(_, inner) => pending.push(inner),
            Sample::Pair(both) => pending.extend([&mut both.0, &mut both.1]),
            Sample::List(items) | Sample::Array(items) => pending.extend(items),
            Sample::Dict(entries) => pending.extend(entries.iter_mut().map(|entry| &mut entry.1)),
            Sample::Token { id: _, home } => found.extend(home.as_mut().map(Reference::Expr)),
            Sample::Variant(tag, payload) => {
                found.push(Reference::Symbol(tag));
                pending.push(payload);
            }
            Sample::Record(_, fields) => {
                for (label, value) in fields {
                    found.push(Reference::Symbol(label));
                    pending.push(value);
                }
            }
        }
    }
    found
}
