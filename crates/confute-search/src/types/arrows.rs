//! Whether a function is in an arrow. It is called on a made-up argument, on a branch of its own.

use crate::data::{
    Checking, Choice, Closure, Context, Family, Form, Instance, Probing, Provenance, Ty, Value,
};
use crate::machine::{Machine, Step};
use confute_core::Features;
use confute_core::Traits;
use confute_core::{Base, Determinism};
use confute_solver::Sort;

/// How many ever more general closures of the same code are probed, one inside another.
const MAX_WIDENINGS: usize = 4;

impl<'a> Machine<'a> {
    /// The answer `true` is always given, so it is the branch that answers `false` that a proof has
    /// to close.
    pub(super) fn test_arrow(&mut self, function: Value<'a>, arrow: Ty<'a>) -> Step<'a> {
        if self.has_arrow(function, arrow) {
            let is_own = !matches!(function, Value::Generated(_));
            if is_own
                && arrow
                    .domain()
                    .is_some_and(|domain| domain.is_base(Base::Bottom))
            {
                self.note_probe(arrow, false);
            }
            return Step::answer(true);
        }
        match self.state.context.checking {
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

    fn has_arrow(&mut self, function: Value<'a>, arrow: Ty<'a>) -> bool {
        let takes_nothing = arrow
            .domain()
            .is_some_and(|domain| domain.is_base(Base::Bottom));
        takes_nothing
            || match function {
                Value::Wrapped(wrapped) => {
                    wrapped
                        .arrows
                        .iter()
                        .any(|own| self.alike_types(own, arrow))
                        && self.relies_on(wrapped.trust)
                }
                Value::Generated(var) => self
                    .constraints(var)
                    .parts
                    .iter()
                    .any(|own| self.alike_types(own, arrow)),
                _ => false,
            }
    }

    /// Whether a call on some constant goes wrong, whatever the inputs of this path are.
    pub(super) fn plainly_breaks(&mut self, function: Value<'a>, arrow: Ty<'a>) -> bool {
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
            let path_uses = self.path_uses;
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
            matches!(outcome, Some(Some(Step::Failed))) && self.path_uses == path_uses
        })
    }

    /// Notes that a generated function is in one more arrow.
    pub(super) fn grant(&mut self, function: Value<'a>, arrow: Ty<'a>) {
        if let Value::Generated(var) = function
            && !self.has_arrow(function, arrow)
        {
            self.update_constraints(var, |constraints, arena| {
                constraints.parts.push(arrow, arena)
            });
        }
    }

    /// A closure that a probe of the same code meets again is taken to be in the arrow: were it
    /// not, that probe would have a shorter failing run.
    fn probe_by_coinduction(&mut self, function: Value<'a>, arrow: Ty<'a>) -> Step<'a> {
        let Value::Closure(closure) = function else {
            return self.probe(function, arrow, None);
        };
        let (values, context) = (
            self.joined(closure.captures, closure.given),
            self.state.context,
        );
        let mut earlier = Vec::new();
        for probing in context
            .probing
            .iter()
            .take(32)
            .filter(|probing| probing.type_depth == context.type_depth)
        {
            if let Some((site, instance)) = probing.closure
                && site == closure.site
                && instance.values.len() == values.len()
                && self.alike_types(probing.arrow, arrow)
            {
                if self.is_instance(values, instance) {
                    return Step::Ended;
                }
                earlier.push(instance);
            }
        }
        match earlier.first() {
            Some(last) if context.abstracting && earlier.len() < MAX_WIDENINGS => {
                self.findings.abstracted = true;
                self.generalise(*last, values, move |m, instance| {
                    let (captures, given) = instance.values.split_at(closure.captures.len());
                    m.probe(
                        Value::Closure(m.alloc(Closure {
                            captures,
                            given,
                            ..*closure
                        })),
                        arrow,
                        Some(instance),
                    )
                })
            }
            _ => self.probe(
                function,
                arrow,
                Some(Instance {
                    values,
                    types: None,
                }),
            ),
        }
    }

    /// Gives `false` on the paths on which a call goes wrong, and ends the others.
    fn probe(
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
        (context.pure, context.strict, context.assuming) = (false, false, false);
        context.bare |= outer.strict;
        let provenance =
            Provenance::INPUT.sealed_if(!(context.bare && self.may_notice_hiding(domain)));
        self.note_probe(arrow, false);
        let record = move |m: &mut Self, value| {
            m.state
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
                return Step::Ended;
            };
            m.note_probe(arrow, true);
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
            let variations = m.state.variations;
            m.checked_call(function, given, argument, codomain)
                .then(m, move |m, first| {
                    match determinism != Determinism::Free && arrow.has(Traits::OPEN) {
                        true => m
                            .doubt_hidden_identity(first, codomain, argument)
                            .giving(m, first),
                        false => Step::Done(first),
                    }
                })
                .then(m, move |m, first| {
                    if determinism == Determinism::Free || m.state.variations == variations {
                        return Step::unit();
                    }
                    m.state.choices.push(Choice::Repeat, m.arena);
                    m.checked_call(function, given, argument, codomain)
                        .then(m, move |m, second| {
                            m.results_differ([first, second], codomain, argument, determinism)
                                .then(m, move |m, _| m.at(arrow.site).fail())
                        })
                })
                .then(m, |m, _| {
                    m.findings.passed += 1;
                    Step::Ended
                })
                .catch(m, move |m| {
                    m.state.context = outer;
                    Step::answer(false)
                })
        })
    }

    /// Whether some code may act differently on a member of `ty` once it is wrapped.
    pub(super) fn may_notice_hiding(&self, ty: Ty<'a>) -> bool {
        ty.has(Traits::HIDES) && self.program_has(Features::TESTS_TYPES | Features::COMPARES)
    }

    /// The codomain gets the argument as `seen` through the domain.
    fn checked_call(
        &mut self,
        function: Value<'a>,
        argument: Value<'a>,
        seen: Value<'a>,
        codomain: Family<'a>,
    ) -> Step<'a> {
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
    fn note_probe(&mut self, arrow: Ty<'a>, is_inhabited: bool) {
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
            .find(|probed| probed.0 == arrow.site)
        {
            Some(probed) => probed.2 |= is_inhabited,
            None => self
                .findings
                .probed
                .push((arrow.site, domain.site, is_inhabited)),
        }
    }
}
