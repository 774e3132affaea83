//! Annotations at run time: checks, and calls through wrappers.

use crate::data::{Checking, Family, Form, Kinds, Trust, Ty, Value, Wrapped};
use crate::machine::{Machine, Step};
use confute_core::Traits;

impl<'a> Machine<'a> {
    /// Fails on the paths on which `value` is not in `ty`.
    pub(crate) fn check(&mut self, value: Value<'a>, ty: Ty<'a>) -> Step<'a> {
        let start = self.state;
        if self.is_trusted() {
            return Step::unit();
        }
        if start.context.bare {
            return self.within(|context| context.bare = false, |m| m.check(value, ty));
        }
        let check = move |m: &mut Self| {
            m.test(value, ty)
                .then(m, move |m, truth| m.require(truth, start.context.site))
        };
        if !start.context.abstracting {
            return check(self);
        }
        // The cases that a check tells apart would multiply the paths of all that follows it.
        match check(self) {
            Step::Suspended => self.set_aside(start),
            step => step,
        }
    }

    fn require(&mut self, truth: Value<'a>, site: confute_core::ExprId) -> Step<'a> {
        Step::Done(truth).required(self.at(site))
    }

    /// Checks `value`, and wraps it.
    pub(crate) fn seal(&mut self, value: Value<'a>, ty: Ty<'a>) -> Step<'a> {
        self.check(value, ty)
            .then(self, move |m, _| m.wrap(value, ty, m.trust_in_checks()))
    }

    /// The trust that a check made here gives.
    pub(crate) fn trust_in_checks(&self) -> Trust {
        match self.state.context.checking {
            Checking::Shallow(trust) => trust,
            _ => Trust::Checked,
        }
    }

    /// The type that a family gives for a wrapped value.
    pub fn instantiate(
        &mut self,
        family: Family<'a>,
        value: Value<'a>,
        next: impl Fn(&mut Self, Ty<'a>) -> Step<'a> + Copy + 'a,
    ) -> Step<'a> {
        match family {
            Family::Fixed(ty) => next(self, ty),
            Family::Dependent(function) => self
                .in_type(|m| m.apply(function, value))
                .then(self, move |m, ty| m.with_type(ty, next)),
        }
    }

    pub(crate) fn apply_wrapped(
        &mut self,
        wrapped: &'a Wrapped<'a>,
        argument: Value<'a>,
    ) -> Step<'a> {
        if let [arrow] = wrapped.arrows
            && let Form::Arrow(domain, codomain, _) = arrow.form
        {
            return self.seal(argument, domain).then(self, move |m, argument| {
                m.call_through(wrapped, argument, move |m| {
                    m.instantiate(codomain, argument, |_, ty| Step::of_type(ty))
                })
            });
        }
        // A run leaves out the arrows whose domains it can only presume to hold the argument.
        let may_presume = wrapped
            .arrows
            .iter()
            .filter_map(|it| it.domain())
            .any(|domain| domain.has(Traits::ARROW));
        let may_matter =
            |arrow: &Ty<'a>| arrow.profile.gives_functions || self.may_notice_wrapping(arrow);
        let doubt = if may_presume && wrapped.arrows.iter().any(may_matter) {
            self.unproved_beyond("the wrapper of an overload that takes functions")
        } else {
            Step::unit()
        };
        doubt.then(self, move |m, _| m.apply_overload(wrapped, argument))
    }

    fn apply_overload(&mut self, wrapped: &'a Wrapped<'a>, argument: Value<'a>) -> Step<'a> {
        self.arrows_for(wrapped.arrows, argument, move |m, arrows| {
            if arrows.is_empty() {
                return m.fail();
            }
            let domains: Vec<Ty<'a>> = arrows.iter().filter_map(|arrow| arrow.domain()).collect();
            let domain = m.intersection_of(&domains);
            m.wrap(argument, domain, m.trust_in_checks())
                .then(m, move |m, sealed| {
                    m.call_through(wrapped, sealed, move |m| {
                        m.common_codomain(arrows, argument)
                    })
                })
        })
    }

    /// Goes on with those of `arrows` whose domains hold `argument`.
    pub(crate) fn arrows_for(
        &mut self,
        arrows: &'a [Ty<'a>],
        argument: Value<'a>,
        next: impl Fn(&mut Self, &'a [Ty<'a>]) -> Step<'a> + Copy + 'a,
    ) -> Step<'a> {
        let accepts = move |m: &mut Self, arrow: Ty<'a>| match arrow.domain() {
            Some(domain) => m.test(argument, domain).then(m, |m, truth| m.split(truth)),
            None => Step::answer(false),
        };
        self.map(arrows, accepts, move |m, answers| {
            let accepted = arrows
                .iter()
                .zip(answers)
                .filter(|(_, answer)| answer.is(Value::Bool(true)));
            let accepted: Vec<Ty<'a>> = accepted.map(|(arrow, _)| *arrow).collect();
            next(m, m.slice(&accepted))
        })
    }

    /// The intersection of what `arrows` promise for `argument`, which is in all their domains.
    pub(crate) fn common_codomain(
        &mut self,
        arrows: &'a [Ty<'a>],
        argument: Value<'a>,
    ) -> Step<'a> {
        let codomain = move |m: &mut Self, arrow: Ty<'a>| match arrow.form {
            Form::Arrow(_, Family::Fixed(ty), _) => Step::of_type(ty),
            Form::Arrow(domain, family, _) => m
                .wrap(argument, domain, m.trust_in_checks())
                .then(m, move |m, argument| {
                    m.instantiate(family, argument, |_, ty| Step::of_type(ty))
                }),
            _ => Step::of_type(arrow),
        };
        self.map(arrows, codomain, |m, codomains| {
            let codomains: Vec<Ty<'a>> = codomains
                .iter()
                .filter_map(|codomain| codomain.as_type())
                .collect();
            Step::of_type(m.intersection_of(&codomains))
        })
    }

    /// Calls the function inside a wrapper with an argument that has passed its check.
    fn call_through(
        &mut self,
        wrapped: &'a Wrapped<'a>,
        argument: Value<'a>,
        codomain: impl Fn(&mut Self) -> Step<'a> + Copy + 'a,
    ) -> Step<'a> {
        let (inner, site) = (wrapped.inner, self.state.context.site);
        if !self.is_allowed_for(wrapped, argument) {
            return self.call_unproved(
                self.alloc(Wrapped {
                    inner,
                    arrows: wrapped.arrows,
                    trust: Trust::Void,
                }),
                argument,
                codomain,
            );
        }
        if !self.relies_on(wrapped.trust) {
            return self.call_unproved(wrapped, argument, codomain);
        }
        let run = move |m: &mut Self, ty: Option<Ty<'a>>| {
            m.at(site).apply(inner, argument).then(m, move |m, result| {
                let ty = ty.map_or_else(|| codomain(m), Step::of_type);
                ty.then(m, move |m, ty| {
                    m.with_type(ty, move |m, ty| m.wrap_result(result, ty, wrapped.trust))
                })
            })
        };
        self.checking(Checking::Trusted, |m| match inner {
            Value::Closure(closure) if closure.missing() == 1 && m.state.context.abstracting => {
                codomain(m).then(m, move |m, ty| {
                    m.with_type(ty, move |m, ty| {
                        let (function, arguments) =
                            (m.unapplied(closure), m.joined(closure.given, &[argument]));
                        match m.promised_part(ty) {
                            Some(promised) if m.can_use_lemma(function, arguments, promised) => m
                                .at(site)
                                .use_lemma(Value::Closure(function), arguments, promised, true),
                            _ => run(m, Some(ty)),
                        }
                    })
                })
            }
            _ => run(m, None),
        })
    }

    /// Inside a type, a run gives back a scalar as it is, even where `ty` would make a type of it.
    /// A probe that a predicate began stands for the calls inside types and for those outside.
    fn wrap_result(&mut self, result: Value<'a>, ty: Ty<'a>, trust: Trust) -> Step<'a> {
        if self.state.context.type_depth == 0 || !ty.has(Traits::TYPE) {
            return self.wrap(result, ty, trust);
        }
        match self.kinds_of(result) {
            kinds if Kinds::SCALARS.contains(kinds) && self.state.context.pure => {
                Step::Done(result)
            }
            kinds if kinds.intersects(Kinds::SCALARS) => {
                self.either(|m| m.wrap(result, ty, trust), |_| Step::Done(result))
            }
            _ => self.wrap(result, ty, trust),
        }
    }

    fn call_unproved(
        &mut self,
        wrapped: &'a Wrapped<'a>,
        argument: Value<'a>,
        codomain: impl Fn(&mut Self) -> Step<'a> + Copy + 'a,
    ) -> Step<'a> {
        let context = self.state.context;
        let trust = if let Checking::Shallow(trust) = context.checking {
            trust
        } else {
            wrapped.trust
        };
        self.apply(wrapped.inner, argument)
            .then(self, move |m, result| {
                if context.pure && Kinds::SCALARS.contains(m.kinds_of(result)) {
                    return Step::Done(result);
                }
                codomain(m).then(m, move |m, ty| {
                    m.with_type(ty, move |m, ty| {
                        let checked = match context.pure || m.is_trusted() {
                            true => Step::unit(),
                            false => m
                                .at(context.site)
                                .checking(Checking::Shallow(trust), |m| m.check(result, ty)),
                        };
                        checked.then(m, move |m, _| m.wrap_result(result, ty, trust))
                    })
                })
            })
    }
}
