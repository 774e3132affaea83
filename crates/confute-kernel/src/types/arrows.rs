//! Whether a function is in an arrow. It is called on a made-up argument, on a branch of its own.

use crate::data::{
    Checking, Choice, Context, Family, Form, Instance, Probing, Provenance, Ty, Value,
};
use crate::machine::{Machine, ProbeStage, Probed, Step};
use crate::reason::Reason;
use confute_core::{Base, Determinism, Features, Traits};
use confute_solver::Sort;

impl<'a> Machine<'a> {
    /// The answer `true` is always given, so it is the branch that answers `false` that a proof has
    /// to close.
    pub(crate) fn test_arrow(&mut self, function: Value<'a>, arrow: Ty<'a>) -> Step<'a> {
        if self.has_arrow(function, arrow) {
            let is_own = !matches!(function, Value::Generated(_));
            if is_own
                && arrow
                    .domain()
                    .is_some_and(|domain| domain.is_base(Base::Bottom))
            {
                self.note_probe(arrow, ProbeStage::Begun);
            }
            return Step::answer(true);
        }
        match self.state.context.checking {
            // A run holds a function to an arrow that a predicate has claimed for it, with no wrapper.
            Checking::Shallow(trust) if self.state.context.strict && self.is_unproved(trust) => {
                self.unproved_beyond("a function whose type is not proved")
                    .giving(self, Value::Bool(true))
            }
            Checking::Shallow(_) => Step::answer(true),
            Checking::Trusted => self.either(
                |m| {
                    m.grant(function, arrow);
                    Step::answer(true)
                },
                |_| Step::answer(false),
            ),
            Checking::Full => self.either(
                |_| Step::answer(true),
                |m| m.probe_by_coinduction(function, arrow),
            ),
        }
    }

    /// Whether a call on some constant goes wrong, whatever the inputs of this path are.
    pub(crate) fn plainly_breaks(&mut self, function: Value<'a>, arrow: Ty<'a>) -> bool {
        let Form::Arrow(domain, codomain, _) = arrow.form else {
            return false;
        };
        let text = Value::Term(Sort::String, self.solver.string(""));
        let constants = [
            Value::Int(0),
            Value::Int(1),
            Value::Int(-1),
            Value::Bool(false),
            Value::Bool(true),
            Value::Unit,
            text,
            Value::Nil,
        ];
        let start = self.state;
        constants.into_iter().any(|argument| {
            let mark = self.path_mark();
            self.state.context = Context::new(start.context.site, false);
            let is_taken = self
                .try_value(move |m| m.test(argument, domain))
                .is_some_and(|truth| truth.is(Value::Bool(true)));
            let outcome = is_taken.then(|| {
                self.without_forking(move |m| {
                    m.checked_call(function, argument, argument, codomain)
                })
            });
            self.state = start;
            matches!(outcome, Some(Some(Step::Failed))) && self.is_path_independent(mark)
        })
    }

    /// Notes that a generated function is in one more arrow.
    pub(crate) fn grant(&mut self, function: Value<'a>, arrow: Ty<'a>) {
        if let Value::Generated(var) = function
            && !var.provenance.is_shared
            && !self.has_arrow(function, arrow)
            && (!var.provenance.sealed || self.wrapper_allows(var.ty, arrow))
        {
            self.update_constraints(var, |constraints, arena| {
                constraints.parts.push(arrow, arena)
            });
        }
    }

    /// Gives `false` on the paths on which a call goes wrong, and ends the others.
    pub(crate) fn probe(
        &mut self,
        function: Value<'a>,
        arrow: Ty<'a>,
        instance: Option<Instance<'a>>,
    ) -> Step<'a> {
        let Form::Arrow(domain, codomain, determinism) = arrow.form else {
            return Step::answer(false);
        };
        let outer = self.state.context;
        let context = &mut self.state.context;
        context.pure = false;
        context.strict = false;
        context.assuming = false;
        context.must_return = None;
        context.bare |= outer.strict;
        let provenance = Provenance {
            sealed: !(context.bare && self.may_notice_wrapping(domain)),
            is_from_caller: outer.is_own_claim,
            ..Provenance::INPUT
        };
        self.note_probe(arrow, ProbeStage::Begun);
        let record = move |m: &mut Self, value| {
            m.state
                .path
                .choices
                .push(Choice::Probe(arrow.site, value), m.arena)
        };
        let argument = self
            .input(domain, provenance, record)
            .then(self, move |m, given| {
                m.seen_through(given, domain, provenance.sealed)
                    .then(m, move |m, seen| {
                        Step::Done(Value::Pair(m.alloc((given, seen))))
                    })
            });
        argument.then(self, move |m, both| {
            let Value::Pair(&(given, argument)) = both else {
                return m.broken("a probe lost its argument");
            };
            m.note_probe(arrow, ProbeStage::Called);
            let closure = if let Value::Closure(closure) = function {
                Some(closure.site).zip(instance)
            } else {
                None
            };
            let probing = m.alloc(Probing {
                arrow,
                argument,
                codomain,
                type_depth: outer.type_depth,
                closure,
            });
            m.state.context.probing.push(probing, m.arena);
            let variations = m.state.path.variations;
            m.check_ending(function, arrow, given)
                .then(m, move |m, _| {
                    m.checked_call(function, given, argument, codomain)
                })
                .then(m, move |m, first| {
                    match determinism != Determinism::Free && arrow.has(Traits::OPEN) {
                        true => m
                            .doubt_hidden_identity(first, codomain, argument)
                            .giving(m, first),
                        false => Step::Done(first),
                    }
                })
                .then(m, |m, first| m.doubt_identity_tests().giving(m, first))
                .then(m, move |m, first| {
                    if determinism == Determinism::Free || m.state.path.variations == variations {
                        return Step::unit();
                    }
                    m.state.path.choices.push(Choice::Repeat, m.arena);
                    m.checked_call(function, given, argument, codomain)
                        .then(m, move |m, second| {
                            m.results_differ([first, second], codomain, argument, determinism)
                                .then(m, move |m, _| m.at(arrow.site).fail())
                        })
                })
                .then(m, move |m, _| {
                    m.note_probe(arrow, ProbeStage::Returned);
                    m.findings.passed += 1;
                    Step::Closed(Reason::Passed)
                })
                .catch(m, move |m| {
                    m.state.context = outer;
                    Step::answer(false)
                })
        })
    }

    /// Whether some code may act differently on a member of `ty` once it is wrapped.
    pub(crate) fn may_notice_wrapping(&self, ty: Ty<'a>) -> bool {
        // A singleton type compares the fields of records too.
        ty.has(Traits::HIDES | Traits::TYPE) && self.program_has(Features::SEES_WRAPPING)
            || ty.has(Traits::RECORD) && self.program_has(Features::COMPARES)
    }

    /// The codomain gets the argument as `seen` through the domain.
    fn checked_call(
        &mut self,
        function: Value<'a>,
        argument: Value<'a>,
        seen: Value<'a>,
        codomain: Family<'a>,
    ) -> Step<'a> {
        let is_own_claim = std::mem::take(&mut self.state.context.is_own_claim);
        let (result, site) = match function {
            // Its own recursion is what gets summarised, and not this call.
            Value::Closure(closure) if closure.missing() == 1 => {
                let arguments = self.joined(closure.given, &[argument]);
                let hypotheses = self.assume_smaller_cases(closure, arguments);
                (
                    hypotheses.then(self, move |m, _| m.enter(closure, arguments)),
                    closure.lambda.body,
                )
            }
            _ => (self.apply(function, argument), self.state.context.site),
        };
        result.then(self, move |m, result| {
            m.state.context.is_own_claim = is_own_claim;
            m.instantiate(codomain, seen, move |m, ty| {
                m.test(result, ty)
                    .then(m, move |m, truth| Step::Done(truth).required(m.at(site)))
                    .giving(m, result)
            })
        })
    }

    fn results_differ(
        &mut self,
        results: [Value<'a>; 2],
        codomain: Family<'a>,
        argument: Value<'a>,
        by: Determinism,
    ) -> Step<'a> {
        self.instantiate(codomain, argument, move |m, ty| {
            let wrap = move |m: &mut Self, result| m.seen_through(result, ty, false);
            m.map(m.slice(&results), wrap, move |m, seen| {
                m.distinguish(seen[0], seen[1], by == Determinism::ByCode)
            })
        })
    }

    /// Keeps track of whether the target's own arrows have anything in their domains.
    fn note_probe(&mut self, arrow: Ty<'a>, stage: ProbeStage) {
        let (own, span) = (
            self.program[self.goal.target].span,
            self.program.span(arrow.site),
        );
        let (Some(domain), false) = (arrow.domain(), self.is_nested()) else {
            return;
        };
        if own.file != span.file || span.start < own.start || own.end < span.end {
            return;
        }
        match self
            .findings
            .probed
            .iter_mut()
            .find(|probed| probed.arrow == arrow.site)
        {
            Some(probed) => probed.stage = probed.stage.max(stage),
            None => self.findings.probed.push(Probed {
                arrow: arrow.site,
                domain: domain.site,
                stage,
            }),
        }
    }
}
