//! Turning the state of a run into a [`Failure`].

mod snapshot;

use crate::contract::{Miss, Why};
use crate::machine::{Machine, Subject};
use crate::state::Frame;
use crate::value::{Contract, Type, Value};
use confute_core::{
    EnteredProbe, Expr, ExprId, Failure, FalseCall, Fault, FileId, Mismatch, Origin, Promise,
    Reason, Snapshot, Span, TypeExpr,
};

/// How many calls a failure lists, and how many inputs and answers of each kind.
const MAX_CALLS: usize = 16;
const MAX_LISTED: usize = 1000;

impl Machine<'_> {
    pub fn failure(&self, fault: Fault) -> Box<Failure> {
        let inputs = self
            .witness
            .inputs
            .iter()
            .cloned()
            .chain(std::iter::repeat_with(Default::default));
        Box::new(Failure {
            fault,
            span: self.program.span(self.at),
            calls: self.trail(),
            probes: self.entered_probes(),
            culprit: Some(self.context.owner),
            inputs: inputs
                .take(
                    self.progress
                        .inputs_read
                        .min(MAX_LISTED.max(self.witness.inputs.len())),
                )
                .collect(),
            picks: self
                .progress
                .picked
                .iter()
                .take(MAX_LISTED)
                .map(|pick| self.snapshot(pick))
                .collect(),
            made_up_calls: self.made_up_calls(),
        })
    }

    pub fn made_up_calls(&self) -> Vec<Vec<(Snapshot, Snapshot)>> {
        let answers = self
            .progress
            .tables
            .iter()
            .take(MAX_LISTED.max(self.witness.functions.len()))
            .map(|table| {
                let answers = table.answers.iter().take(MAX_LISTED);
                answers
                    .map(|answer| {
                        (
                            self.snapshot(&answer.argument),
                            self.snapshot(&answer.result),
                        )
                    })
                    .collect()
            });
        answers.collect()
    }

    /// The calls under way outside built-in code, innermost first.
    fn trail(&self) -> Vec<Span> {
        let calls = self.frames.iter().rev().flat_map(|frame| match frame {
            Frame::Return { first, latest } => {
                [Some(*latest), Some(*first).filter(|first| first != latest)]
            }
            _ => [None, None],
        });
        calls
            .flatten()
            .map(|call| self.program.span(call))
            .filter(|span| span.file != FileId::BUILT_IN)
            .take(MAX_CALLS)
            .collect()
    }

    fn entered_probes(&self) -> Vec<EnteredProbe> {
        let entered = self.open_probes.iter().map(|open| EnteredProbe {
            index: open.index,
            site: self.witness.probes[open.index].site,
            origin: match open.subject {
                Subject::Target(_) => Origin::Target,
                Subject::ProbeResult(_) => Origin::Result,
                Subject::Promised(contract) => Origin::Promise(self.promise(contract)),
                Subject::Tested(place) => Origin::Test(self.program.span(place)),
            },
            path: self.path[open.path.clone()].to_vec(),
            value: self.snapshot(&open.value),
        });
        entered.collect()
    }

    pub fn promise(&self, contract: Contract) -> Promise {
        let (annotation, span) = (
            self.program.span(contract.annotation),
            self.program.span(contract.part),
        );
        Promise {
            name: contract.name,
            annotation,
            span,
            role: contract.role,
            blame: contract.blame,
        }
    }

    /// The failure of a value to meet its contract.
    pub fn breach(&self, value: &Value, miss: Miss, contract: Contract) -> Box<Failure> {
        let (part, expected, mut path, why) = match miss {
            Miss::Failed(failure) => return failure,
            Miss::Part {
                part,
                expected,
                way_back,
                why,
            } => (part, expected, way_back, why),
        };
        path.reverse();
        let reason = match why {
            Why::Shape => Reason::Shape,
            Why::MissingField(label) => Reason::MissingField(label),
            Why::MissingKey(key) => Reason::MissingKey(key.to_string()),
            Why::Predicate(call) => self.false_predicate(&expected, call),
            Why::NoArm(failures) => Reason::NoArm(failures),
            Why::OtherMembers(evidence) => Reason::OtherMembers(evidence),
        };
        let mut failure = self.failure(Fault::Mismatch(Box::new(Mismatch {
            promise: self.promise(contract),
            value: self.snapshot(value),
            part: self.snapshot(&part),
            path,
            expected: self.type_snapshot(&expected),
            reason,
        })));
        failure.culprit = Some(contract.provider);
        failure
    }

    fn false_predicate(&self, refinement: &Type, call: Option<(ExprId, Vec<Value>)>) -> Reason {
        let program = self.program;
        let Some(Expr::Type(TypeExpr::Refine { predicate, .. })) =
            refinement.site.map(|site| &program[site])
        else {
            return Reason::Shape;
        };
        let (parameter, body) = match &program[*predicate] {
            Expr::Lambda(lambda) => (lambda.params.first().copied().flatten(), lambda.body),
            _ => (None, *predicate),
        };
        let call = call.map(|(call, arguments)| FalseCall {
            function: match &program[call] {
                Expr::Apply(function, _) if call != *predicate => program.span(*function),
                _ => program.span(call),
            },
            arguments: arguments
                .iter()
                .map(|argument| self.snapshot(argument))
                .collect(),
        });
        Reason::Predicate {
            span: program.span(*predicate),
            parameter,
            body: program.span(body),
            call,
        }
    }
}
