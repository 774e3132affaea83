//! Lemmas: a call to an annotated function gives any member of its result type.
//!
//! The arguments are checked at the call, and the proof counts only if the callee's does.
//!
//! Side condition, [`Machine::is_allowed_for`]: the made-up arguments on which the callee is proved
//! stand for the real ones. A made-up deterministic function makes no choice, and this one does:
//!
//! ```text
//! let noisy : int --> int = fun n -> let _ = input in n
//! let use (f : int --> int) : int = (0 : { n : int | f n == f n })
//! let wrong : int = use noisy
//! ```

use super::Promise;
use super::type_variables::is_simple;
use crate::data::{
    Call, Checking, Closure, Env, Form, Hypothesis, List, Trust, Ty, Value, Wrapped,
};
use crate::machine::{Machine, Step};
use confute_core::{Base, Expr, ExprId, Features, Traits};

/// How deep the calls in a predicate are unfolded before anything depends on them.
const MAX_EAGER_GENERATION: u8 = 8;

impl<'a> Machine<'a> {
    /// Whether a wrapper's type may be taken as true here. If so, the proof now depends on that.
    pub(crate) fn relies_on(&mut self, trust: Trust) -> bool {
        match trust {
            _ if matches!(self.state.context.checking, Checking::Shallow(_)) => false,
            Trust::Checked => true,
            Trust::Void => false,
            Trust::Local(site) => self.may_assume(Hypothesis::LocalGroup(site)),
            Trust::Statement(id) => {
                let is_hypothesis = self.program[self.goal.target].group.contains(&id.0);
                if is_hypothesis && !self.may_assume(Hypothesis::RecursiveGroup)
                    || (self.goal.is_banned)(id)
                {
                    return false;
                }
                self.findings.by_induction |= is_hypothesis;
                if !self.program[id].vouched && !self.findings.lemmas.contains(&id) {
                    self.findings.lemmas.push(id);
                }
                true
            }
        }
    }

    pub(crate) fn is_unproved(&self, trust: Trust) -> bool {
        match trust {
            Trust::Statement(id) => (self.goal.is_banned)(id),
            _ => trust == Trust::Void,
        }
    }

    /// Whether the made-up arguments on which a function is proved stand for this one, which is in
    /// its domain.
    pub(crate) fn is_allowed_for(&mut self, wrapped: &'a Wrapped<'a>, argument: Value<'a>) -> bool {
        let takes = |traits| {
            wrapped
                .arrows
                .iter()
                .filter_map(|arrow| arrow.domain())
                .any(|domain| domain.has(traits))
        };
        // Inside a type, the type of a result is evaluated only to wrap it.
        if self.state.context.type_depth > 0
            && wrapped
                .arrows
                .iter()
                .any(|arrow| arrow.has(Traits::ENDLESS))
        {
            return false;
        }
        // There a scalar result also stays one, where the proof of the callee saw it become a type.
        if self.state.context.type_depth > 0
            && self.program_has(Features::RETURNS_TYPE)
            && (takes(Traits::ARROW | Traits::MODULE)
                || self
                    .contents([wrapped.inner])
                    .traits
                    .intersects(Traits::CONTRACT | Traits::TYPE))
        {
            return false;
        }
        let takes_types =
            takes(Traits::TYPE) || takes(Traits::OPEN) && self.program_has(Features::ENTERS_TYPES);
        if !takes_types && !takes(Traits::DETERMINISTIC_ARROW) {
            return true;
        }
        // The callee may also pass a function of its own to the argument.
        let takes_callbacks = wrapped
            .arrows
            .iter()
            .filter_map(|arrow| arrow.domain())
            .any(|domain| domain.profile.takes_functions);
        let chooses = takes(Traits::DETERMINISTIC_ARROW)
            && (self.may_hold_choices([argument])
                || takes_callbacks && self.may_hold_choices([wrapped.inner]));
        let (analysis, mut types, mut creates) = (self.goal.analysis, Vec::new(), false);
        let is_whole = self.visit_parts([argument], |part| match part {
            Value::Type(ty) if ty.has(Traits::CODE) || !is_simple(ty) => types.push(ty),
            Value::Closure(closure) if takes(Traits::DETERMINISTIC_ARROW) => {
                creates |= takes(Traits::OPEN)
                    && (closure.missing() > 1
                        || analysis
                            .traits(closure.lambda.body)
                            .contains(Traits::CREATES));
            }
            _ => {}
        });
        let takes_function_on_types = wrapped
            .arrows
            .iter()
            .filter_map(|arrow| arrow.domain())
            .any(|domain| self.may_hold_function_on_types(domain));
        // Such a function was probed with type variables only, and the callee may give it any type.
        if !is_whole
            || takes_function_on_types
                && self
                    .contents([argument])
                    .traits
                    .intersects(Traits::SEES_TYPES)
        {
            return false;
        }
        if types.is_empty() && !chooses && !creates && !takes_function_on_types {
            return true;
        }
        let callee = self
            .contents(
                wrapped
                    .arrows
                    .iter()
                    .copied()
                    .map(Value::Type)
                    .chain([wrapped.inner]),
            )
            .traits;
        // A deterministic function may make a choice, which no type may. It may also give a new
        // function each time.
        let is_noticed = chooses
            || creates && callee.contains(Traits::COMPARES)
            || takes_function_on_types && callee.contains(Traits::EQUATES_ABSTRACT);
        !is_noticed
            && (!takes_types
                || types
                    .into_iter()
                    .all(|ty| self.passes_for_variable(ty, callee)))
    }

    /// What may be assumed of a result that was proved to be in `ty`.
    ///
    /// A proof allows for a check of the result that never ends. Inside a type no such check is
    /// made, so the run goes on.
    pub(crate) fn promised_part(&self, ty: Ty<'a>) -> Option<Ty<'a>> {
        let is_assumed =
            |ty: &Ty| self.state.context.type_depth == 0 || !ty.has(Traits::PARTIAL_PREDICATE);
        [ty, ty.unrefined()].into_iter().find(is_assumed)
    }

    /// Whether this call, if it returned inside a type, may fail outside one.
    pub(crate) fn skips_checks(&self, function: Value<'a>, arguments: &[Value<'a>]) -> bool {
        self.contents([function].iter().chain(arguments).copied())
            .traits
            .contains(Traits::CONTRACT)
    }

    /// Whether a call to a function whose result type can be relied on is better replaced by that
    /// type.
    pub(crate) fn can_use_lemma(
        &mut self,
        closure: &'a Closure<'a>,
        arguments: &'a [Value<'a>],
        ty: Ty<'a>,
    ) -> bool {
        let context = self.state.context;
        let gives_data = !ty.has(Traits::ARROW | Traits::TYPE | Traits::MODULE);
        let is_strict = context.pure || matches!(ty.form, Form::Base(Base::Type { .. }));
        // A type gets a scalar result as it is, where the lemma would make a type of it.
        let may_stay_data = context.type_depth > 0 && ty.makes_types_of_scalars();
        (closure.lambda.recursive.is_some() || gives_data)
            && !may_stay_data
            && !(is_strict && self.may_vary(Value::Closure(closure), arguments))
    }

    /// A call that is known not to fail, and to give a member of `ty` if it returns.
    pub(crate) fn use_lemma(
        &mut self,
        function: Value<'a>,
        arguments: &'a [Value<'a>],
        ty: Ty<'a>,
        sealed: bool,
    ) -> Step<'a> {
        let promise = Promise {
            ty,
            sealed,
            declared: true,
        };
        self.once_it_returns(function, arguments, move |m| {
            m.replace_by_lemma(function, arguments, promise)
        })
    }

    fn replace_by_lemma(
        &mut self,
        function: Value<'a>,
        arguments: &'a [Value<'a>],
        promise: Promise<'a>,
    ) -> Step<'a> {
        let Promise { ty, sealed, .. } = promise;
        let closure = match function {
            Value::Closure(closure)
                if closure.lambda.recursive.is_some() && closure.missing() == arguments.len() =>
            {
                closure
            }
            _ if self.strategy.inferring => {
                return self.run_with_lemma(function, arguments, promise);
            }
            _ => {
                let earlier = self.state.path.calls;
                return self
                    .remember(function, arguments, promise)
                    .then(self, move |m, result| {
                        m.unfold_eagerly(earlier).giving(m, result)
                    });
            }
        };
        self.findings.met_recursion = true;
        let (closure, arguments) = (
            self.unapplied(closure),
            self.joined(closure.given, arguments),
        );
        if sealed && matches!(ty.form, Form::Base(Base::Type { .. })) {
            return Step::of_type(self.suspend_type(closure, arguments));
        }
        let earlier = self.state.path.calls;
        self.remember(Value::Closure(closure), arguments, promise)
            .then(self, move |m, result| {
                let strengthened = if m.strategy.inferring || ty.is_base(Base::Top) {
                    m.strengthen(closure, arguments, promise, result)
                } else {
                    Step::unit()
                };
                strengthened
                    .then(m, move |m, _| m.unfold_eagerly(earlier))
                    .giving(m, result)
            })
    }

    /// Runs the body, and adds what the type says of the parts of the result that were not
    /// computed.
    fn run_with_lemma(
        &mut self,
        function: Value<'a>,
        arguments: &'a [Value<'a>],
        promise: Promise<'a>,
    ) -> Step<'a> {
        let earlier = self.state.path.calls;
        self.run_body(function, arguments)
            .then(self, move |m, result| {
                let known = if m.state.path.calls.is(earlier) {
                    Step::unit()
                } else {
                    m.constrain(result, promise.ty)
                };
                known.then(m, move |m, _| {
                    if promise.sealed {
                        m.wrap(result, promise.ty, m.trust_in_checks())
                    } else {
                        Step::Done(result)
                    }
                })
            })
    }

    /// Adds what inference finds to a declared type.
    fn strengthen(
        &mut self,
        closure: &'a Closure<'a>,
        arguments: &'a [Value<'a>],
        promise: Promise<'a>,
        result: Value<'a>,
    ) -> Step<'a> {
        let Some(summary) = self.summary_for(closure, arguments) else {
            return Step::unit();
        };
        // A summary speaks of the result before anything in it is hidden.
        let is_changed = promise.sealed && promise.ty.has(Traits::SEALS);
        let known = if is_changed {
            Step::unit()
        } else {
            self.constrain(result, self.summary_result(summary))
        };
        known.then(self, move |m, _| {
            m.assume_postcondition(summary, arguments, result)
        })
    }

    /// A predicate's calls usually decide the branch that follows, so those that take no fork are
    /// unfolded at once.
    fn unfold_eagerly(&mut self, earlier: List<'a, &'a Call<'a>>) -> Step<'a> {
        let (context, mut calls, mut first) = (self.state.context, self.state.path.calls, None);
        while let Some((call, rest)) = calls
            .split()
            .filter(|_| context.type_depth > 0 && !calls.is(earlier))
        {
            first = Some(call);
            calls = rest;
        }
        let Some(call) = first.filter(|call| call.context.type_depth == context.type_depth) else {
            return Step::unit();
        };
        if self.summaries.endless.contains(&context.site)
            || self.state.path.unfolded.get(call.id).is_some()
        {
            return Step::unit();
        }
        if context.generation >= MAX_EAGER_GENERATION {
            self.summaries.endless.push(context.site);
            return Step::unit();
        }
        self.without_forking(move |m| m.unfold_call(call, true))
            .unwrap_or(Step::unit())
    }

    /// A call for which the front end vouches.
    pub(crate) fn vouched(&mut self, call: ExprId, ty: ExprId, env: Env<'a>) -> Step<'a> {
        // A hypothesis of structural induction is about what the call does inside.
        let is_folded = self.state.context.abstracting && self.strategy.subject.is_none();
        let (Expr::Apply(function, arguments), true) = (&self.program[call], is_folded) else {
            return self.eval(call, env);
        };
        self.eval(*function, env).then(self, move |m, function| {
            m.eval_all(arguments, env, move |m, arguments| {
                m.eval_type(ty, env, move |m, ty| {
                    m.at(call).checking(Checking::Trusted, |m| {
                        m.use_lemma(function, arguments, ty, false)
                    })
                })
            })
        })
    }
}
