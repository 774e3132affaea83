//! Calls to made-up functions.

use crate::data::{Choice, Deferred, Form, Head, Kinds, Provenance, SymbolicVar, Ty, Value};
use crate::machine::{Machine, Step};
use crate::reason::Reason;
use confute_core::{Base, Determinism, Traits};
use confute_solver::Solver;

/// From this many arrows on, sets find the result type more quickly than a test of each domain
/// does.
const MANY_ARROWS: usize = 5;

/// One call of a made-up function.
#[derive(Clone, Copy)]
struct Question<'a> {
    function: &'a SymbolicVar<'a>,
    argument: Value<'a>,
    determinism: Determinism,
    provenance: Provenance,
}

impl<'a> Machine<'a> {
    pub(crate) fn apply_generated(
        &mut self,
        function: &'a SymbolicVar<'a>,
        argument: Value<'a>,
    ) -> Step<'a> {
        let constraints = self.constraints(function);
        if let Some(actual) = constraints.value {
            return self.apply(actual, argument);
        }
        let takes_types = |arrow: Ty| arrow.domain().is_some_and(|it| it.has(Traits::TYPE));
        let doubt = match function.provenance.computed && constraints.parts.iter().any(takes_types)
        {
            true => self.doubt_type_arguments(argument),
            false => Step::unit(),
        };
        doubt
            .then(self, move |m, _| m.made_up_call_returns(function))
            .then(self, move |m, _| m.ask_generated(function, argument))
    }

    fn ask_generated(&mut self, function: &'a SymbolicVar<'a>, argument: Value<'a>) -> Step<'a> {
        let constraints = self.constraints(function);
        let (arrows, provenance) = (
            constraints.parts.oldest_first(self.arena),
            function.provenance,
        );
        let question = Question {
            function,
            argument,
            determinism: Determinism::Free,
            provenance,
        };
        // Unless it is sealed, it may take more than its arrows say.
        let may_take_more = self.is_trusted() && !provenance.sealed;
        if let ([arrow], false) = (arrows, may_take_more)
            && let Form::Arrow(domain, codomain, determinism) = arrow.form
        {
            let sees_all = !provenance.sealed && self.may_notice_wrapping(domain);
            return self.seal(argument, domain).then(self, move |m, seen| {
                m.instantiate(codomain, seen, move |m, ty| {
                    let argument = if sees_all { argument } else { seen };
                    m.answer(
                        Question {
                            argument,
                            determinism,
                            ..question
                        },
                        ty,
                    )
                })
            });
        }
        let question = Question {
            provenance: provenance.sealed_if(false),
            ..question
        };
        if arrows.len() >= MANY_ARROWS
            && let Some(ty) = self.overload_by_sets(arrows, argument)
        {
            return self.answer(question, ty).then(self, move |m, result| {
                m.state.path.deferred.push(
                    Deferred::Overloads {
                        arrows,
                        argument,
                        result,
                    },
                    m.arena,
                );
                Step::Done(result)
            });
        }
        self.arrows_for(arrows, argument, move |m, arrows| {
            if arrows.is_empty() {
                return if may_take_more {
                    m.answer(question, m.base(Base::Top))
                } else {
                    m.fail()
                };
            }
            let promises = |wanted| {
                arrows
                    .iter()
                    .any(|arrow| matches!(arrow.form, Form::Arrow(.., own) if own == wanted))
            };
            let strongest = [Determinism::ByBehaviour, Determinism::ByCode]
                .into_iter()
                .find(|wanted| promises(*wanted));
            let question = Question {
                determinism: strongest.unwrap_or(Determinism::Free),
                ..question
            };
            let domains: Vec<Ty<'a>> = arrows.iter().filter_map(|arrow| arrow.domain()).collect();
            let domain = m.intersection_of(&domains);
            m.seen_through(argument, domain, m.may_notice_wrapping(domain))
                .then(m, move |m, seen| {
                    m.common_codomain(arrows, argument).then(m, move |m, ty| {
                        m.with_type(ty, |m, ty| {
                            m.answer(
                                Question {
                                    argument: seen,
                                    ..question
                                },
                                ty,
                            )
                        })
                    })
                })
        })
    }

    fn answer(&mut self, question: Question<'a>, ty: Ty<'a>) -> Step<'a> {
        let result = self.choose_answer(question, ty);
        if !question.provenance.sealed || !ty.has(Traits::TYPE) {
            return result;
        }
        result.then(self, move |m, result| m.wrap_scalar_result(result, ty))
    }

    fn choose_answer(&mut self, question: Question<'a>, ty: Ty<'a>) -> Step<'a> {
        let (provenance, is_in_type) = (question.provenance, self.state.context.pure);
        // A real function may make a choice, even if it is deterministic or has one possible answer.
        if is_in_type && provenance.computed && provenance.varies {
            return self.fail_even_if_trusted();
        }
        if question.determinism != Determinism::Free || !provenance.varies {
            let earlier = self
                .constraints(question.function)
                .entries
                .oldest_first(self.arena);
            return self.repeat_or_answer(question, ty, earlier);
        }
        let is_written = matches!(
            ty.form,
            Form::Singleton(_)
                | Form::Base(Base::Unit)
                | Form::Arrow(..)
                | Form::Record(..)
                | Form::Sig(..)
        );
        let is_choice = !(is_written && self.program.leaves_no_choice(ty.site));
        // A choice can be overlooked only if the fault would be the caller's.
        if is_in_type && (is_choice || !provenance.is_from_caller) {
            return self.fail_even_if_trusted();
        }
        self.findings.overlooks_choices |= is_in_type;
        self.state.path.variations += u32::from(is_choice);
        self.new_answer(question, ty)
    }

    fn new_answer(&mut self, question: Question<'a>, ty: Ty<'a>) -> Step<'a> {
        let provenance = Provenance {
            may_be_anew: true,
            ..question.provenance
        };
        let record = move |m: &mut Self, result| {
            m.update_constraints(question.function, |constraints, arena| {
                constraints
                    .entries
                    .push((question.argument, Some(result)), arena);
                constraints.log.push((question.argument, result), arena);
            });
        };
        if provenance.sealed && ty.makes_types_of_scalars() {
            return self.either(
                |m| m.input(ty, provenance, record),
                |m| m.scalar_result(ty, provenance, record),
            );
        }
        self.input(ty, provenance, record)
    }

    fn repeat(&mut self, question: Question<'a>, ty: Ty<'a>, result: Value<'a>) -> Step<'a> {
        self.repeat_result(ty);
        self.update_constraints(question.function, |constraints, arena| {
            constraints.log.push((question.argument, result), arena)
        });
        self.constrain(result, ty).giving(self, result)
    }

    fn repeat_or_answer(
        &mut self,
        question: Question<'a>,
        ty: Ty<'a>,
        mut earlier: &'a [(Value<'a>, Option<Value<'a>>)],
    ) -> Step<'a> {
        // A term can say that two scalars agree. For other results the path has to know.
        let is_scalar = [Kinds::INT, Kinds::BOOL, Kinds::STRING].contains(&ty.kinds());
        while let Some(((argument, result), rest)) = earlier.split_first() {
            earlier = rest;
            let likeness = self.likeness(
                &[(question.argument, *argument)],
                question.determinism == Determinism::Free,
            );
            let (Some(condition), Some(result)) = (likeness.condition(self), *result) else {
                continue;
            };
            if !is_scalar || condition.is(Value::Bool(true)) {
                return Step::Done(condition).decide(self, move |m, is_alike| match is_alike {
                    true if m.may_answer_anew(ty, question.provenance.sealed) => m.either(
                        |m| m.repeat(question, ty, result),
                        |m| m.new_answer(question, ty),
                    ),
                    true => m.repeat(question, ty, result),
                    false if m.must_pause() => {
                        m.later(move |m| m.repeat_or_answer(question, ty, rest))
                    }
                    false => m.repeat_or_answer(question, ty, rest),
                });
            }
        }
        let earlier = self
            .constraints(question.function)
            .entries
            .oldest_first(self.arena);
        self.new_answer(question, ty).then(self, move |m, result| {
            m.each(earlier, move |m, (argument, other)| {
                m.agree(question, ty, result, (argument, other.unwrap_or(result)))
            })
            .giving(m, result)
        })
    }

    fn agree(
        &mut self,
        question: Question<'a>,
        ty: Ty<'a>,
        result: Value<'a>,
        other: (Value<'a>, Value<'a>),
    ) -> Step<'a> {
        let likeness = self.likeness(
            &[(question.argument, other.0)],
            question.determinism == Determinism::Free,
        );
        let (a, b) = (self.resolve(result), self.resolve(other.1));
        let condition = likeness
            .condition(self)
            .filter(|_| a.sort().is_some() && a.sort() == b.sort());
        let is_settled = likeness.apart || condition.is_some() && !likeness.holds_code;
        if !is_settled
            && question.determinism != Determinism::Free
            && !self.may_answer_anew(ty, question.provenance.sealed)
        {
            let (function, by_code) = (
                question.function,
                question.determinism == Determinism::ByCode,
            );
            let calls = [other, (question.argument, result)];
            self.state.path.deferred.push(
                Deferred::Agreement {
                    function,
                    by_code,
                    calls,
                },
                self.arena,
            );
        }
        let Some(condition) = condition else {
            return Step::unit();
        };
        let same_result = self.binary(Solver::equal, a, b);
        let rule = self.binary(Solver::implies, condition, same_result);
        self.assume(rule)
    }

    /// Puts a deferred constraint on the path.
    pub(crate) fn enforce(&mut self, deferred: Deferred<'a>) -> Step<'a> {
        match deferred {
            Deferred::Agreement { calls: [a, b], .. } if self.alike(a.1, b.1) => Step::unit(),
            Deferred::Agreement {
                function,
                by_code,
                calls: [a, b],
            } => self.either(
                |m| {
                    m.state.path.blurs_identity |= a.1.sort().is_none();
                    m.unify(a.1, b.1)
                },
                |m| {
                    m.state
                        .path
                        .choices
                        .push(Choice::Experiment(function), m.arena);
                    m.distinguish(a.0, b.0, by_code)
                },
            ),
            Deferred::Overloads {
                arrows,
                argument,
                result,
            } => self.arrows_for(arrows, argument, move |m, arrows| {
                m.common_codomain(arrows, argument).then(m, move |m, ty| {
                    m.with_type(ty, |m, ty| m.constrain(result, ty))
                })
            }),
        }
    }

    /// Keeps the paths on which the two values can be told apart, and records the arguments that do
    /// it.
    pub(crate) fn distinguish(&mut self, a: Value<'a>, b: Value<'a>, by_code: bool) -> Step<'a> {
        if self.must_pause() {
            return self.later(move |m| m.distinguish(a, b, by_code));
        }
        if self.alike(a, b) {
            return Step::Closed(Reason::Indistinguishable);
        }
        let (a, b) = (self.resolve(a), self.resolve(b));
        let parts = match (a, b) {
            (Value::Lazy(_), _) | (_, Value::Lazy(_)) => {
                if !self
                    .contents([a, b])
                    .traits
                    .intersects(Traits::ARROW | Traits::TYPE | Traits::MODULE)
                {
                    return self.assuming(|m| m.equal(a, b)).assumed(self, false);
                }
                return self.map(
                    self.slice(&[a, b]),
                    Self::force,
                    move |m, seen| match seen {
                        [a @ Value::Lazy(_), b] | [b, a @ Value::Lazy(_)] => {
                            m.assuming(|m| m.equal(*a, *b)).assumed(m, false)
                        }
                        _ => m.distinguish(seen[0], seen[1], by_code),
                    },
                );
            }
            _ if Head::of_value(a) != Head::of_value(b) => return Step::unit(),
            _ if a.is_function() => return self.distinguish_functions(a, b, by_code),
            _ if a.sort().is_some() => {
                return Step::Done(self.binary(Solver::equal, a, b)).assumed(self, false);
            }
            (Value::Cons(a), Value::Cons(b)) | (Value::Pair(a), Value::Pair(b)) => {
                vec![(a.0, b.0), (a.1, b.1)]
            }
            (Value::Variant(_, a), Value::Variant(_, b)) => vec![(*a, *b)],
            (Value::Record(a), Value::Record(b))
                if a.rest.or(b.rest).is_none() && a.fields.len() == b.fields.len() =>
            {
                let parts = a
                    .fields
                    .iter()
                    .map(|field| Some((field.1, b.get(field.0)?)))
                    .collect();
                let Some(parts) = parts else {
                    return Step::unit();
                };
                parts
            }
            // Making an abstract type is no choice.
            (Value::Type(a), Value::Type(b))
                if matches!((a.form, b.form), (Form::Variable(_, x @ Some(_)), Form::Variable(_, y)) if x == y)
                    && self.is_repeating() =>
            {
                return Step::Closed(Reason::Indistinguishable);
            }
            (Value::Dict(_) | Value::Array(_), _) => {
                return self.assuming(|m| m.equal(a, b)).assumed(self, false);
            }
            _ => return Step::unit(),
        };
        self.fork(parts.len(), |m, index| {
            m.distinguish(parts[index].0, parts[index].1, by_code)
        })
    }

    /// Whether the values being told apart are two results of one function, and not two arguments.
    fn is_repeating(&self) -> bool {
        let reason = self
            .state
            .path
            .choices
            .iter()
            .find(|choice| matches!(choice, Choice::Repeat | Choice::Experiment(_)));
        matches!(reason, Some(Choice::Repeat))
    }

    fn distinguish_functions(&mut self, f: Value<'a>, g: Value<'a>, by_code: bool) -> Step<'a> {
        if by_code {
            let bare = |mut function: Value<'a>| {
                while let Value::Wrapped(wrapped) = function {
                    function = wrapped.inner;
                }
                function
            };
            let likeness = self.likeness(&[(bare(f), bare(g))], false);
            return likeness.condition(self).map_or(Step::unit(), |condition| {
                Step::Done(condition).assumed(self, false)
            });
        }
        let arrows = match f {
            Value::Wrapped(wrapped) => wrapped.arrows,
            Value::Generated(var) => self.constraints(var).parts.oldest_first(self.arena),
            _ => &[],
        };
        let domains: Vec<Ty<'a>> = arrows.iter().filter_map(|arrow| arrow.domain()).collect();
        if domains.is_empty() {
            return Step::unit();
        }
        let record =
            |m: &mut Self, value| m.state.path.choices.push(Choice::Argument(value), m.arena);
        let experiment = |m: &mut Self| {
            m.input(m.union_of(&domains), Provenance::INPUT, record)
                .then(m, move |m, argument| {
                    let call = move |m: &mut Self, function| m.apply(function, argument);
                    m.map(m.slice(&[f, g]), call, move |m, results| {
                        m.distinguish(results[0], results[1], by_code)
                    })
                })
        };
        self.within(|context| context.pure = false, experiment)
    }
}
