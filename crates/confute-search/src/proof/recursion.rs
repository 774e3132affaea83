//! What an abstracting search does at a call to a recursive or an annotated function.

use super::calls::Promise;
use crate::Obstacle;
use crate::data::{Call, Checking, Closure, Env, Fact, Form, Kinds, List, Mu, Ty, Value};
use crate::machine::{Machine, Step};
use confute_core::Traits;
use confute_core::{Base, Expr, ExprId};

/// How many recursive calls with no summary one path may enter.
const MAX_UNSUMMARISED: u8 = 4;
/// How deep the calls in a predicate are unfolded before anything depends on them.
const MAX_EAGER_GENERATION: u8 = 8;

impl<'a> Machine<'a> {
    /// A call to a recursive function that has no type to rely on.
    pub fn call_recursive(
        &mut self,
        closure: &'a Closure<'a>,
        arguments: &'a [Value<'a>],
    ) -> Step<'a> {
        let (function, context) = (Value::Closure(closure), self.state.context);
        self.findings.met_recursion = true;
        if !self.is_being_summarised(closure, arguments) {
            if !self.state.calls.is_empty()
                && !self.may_vary(function, arguments)
                && let Some(call) = self.recall(function, arguments, None)
                && (self.is_trusted()
                    || self.kinds_of(call.result) != Kinds::all()
                        && (call.context.type_depth == 0
                            || context.type_depth > 0
                            || !self.skips_checks(function, arguments)))
            {
                return Step::Done(call.result);
            }
            if let Some(step) = self.speculate(closure, arguments) {
                return step;
            }
        }
        if self.must_pause() {
            return self.later(move |m| m.call_summarised(closure, arguments));
        }
        self.at(context.site).call_summarised(closure, arguments)
    }

    /// Runs the call in place, if that takes no fork.
    fn speculate(
        &mut self,
        closure: &'a Closure<'a>,
        arguments: &'a [Value<'a>],
    ) -> Option<Step<'a>> {
        let depth = self.state.context.speculation;
        if self.summaries.endless.contains(&closure.site) {
            return None;
        }
        if depth >= self.strategy.speculation {
            self.summaries.endless.push(closure.site);
            return None;
        }
        self.without_forking(move |m| {
            m.within(
                |context| context.speculation = depth + 1,
                |m| m.enter(closure, arguments),
            )
        })
    }

    fn call_summarised(
        &mut self,
        closure: &'a Closure<'a>,
        arguments: &'a [Value<'a>],
    ) -> Step<'a> {
        let (function, context) = (Value::Closure(closure), self.state.context);
        // In a type a choice is a failure, which only running the body finds.
        let varies = self.may_vary(function, arguments);
        let may_skip = !(context.pure && varies);
        let promise = |ty| Promise {
            ty,
            sealed: false,
            declared: false,
        };
        if may_skip && let Some(summary) = self.summary_for(closure, arguments) {
            let ty = self.summary_result(summary);
            if !ty.is_base(Base::Type { lenient: false }) {
                return self.remember(function, arguments, promise(ty)).then(
                    self,
                    move |m, result| {
                        m.assume_bounds(summary, arguments, result)
                            .giving(m, result)
                    },
                );
            }
            if !varies {
                return Step::of_type(self.suspend_type(closure, arguments));
            }
        }
        if may_skip && self.is_trusted() {
            return self.remember(function, arguments, promise(self.base(Base::Top)));
        }
        if self.state.unsummarised >= MAX_UNSUMMARISED || context.speculation > 0 {
            self.findings.abstracted = true;
            let (function, call) = (closure.lambda.recursive, self.program.span(context.site));
            return self.cut(
                function.map_or(Obstacle::Budget, |function| Obstacle::Recursion {
                    function,
                    call,
                }),
            );
        }
        self.state.unsummarised += 1;
        self.enter(closure, arguments).then(self, |m, result| {
            m.state.unsummarised -= 1;
            Step::Done(result)
        })
    }

    /// A type that a recursive function computes, to be unfolded when a value is compared with it.
    fn suspend_type(&mut self, closure: &'a Closure<'a>, given: &'a [Value<'a>]) -> Ty<'a> {
        self.findings.abstracted = true;
        self.path_uses += 1;
        let Closure {
            site,
            lambda,
            captures,
            ..
        } = *closure;
        self.new_type(Form::Mu(self.alloc(Mu {
            site,
            body: lambda.body,
            params: given.len() as u32,
            captures,
            given,
        })))
    }

    /// The type that the result of a remembered call stands for, if it is known to stand for one.
    pub fn suspended_type_of(&mut self, value: Value<'a>) -> Option<Ty<'a>> {
        let is_type = |fact: &Fact| fact.ty.is_base(Base::Type { lenient: true });
        self.known_facts(value).iter().any(is_type).then_some(())?;
        let call = self
            .state
            .calls
            .iter()
            .take(64)
            .find(|call| call.result.is(value) && call.seal.is_none())?;
        let Value::Closure(closure) = call.function else {
            return None;
        };
        (closure.lambda.params.len() == call.arguments.len()
            && !self.may_vary(call.function, call.arguments))
        .then(|| self.suspend_type(closure, call.arguments))
    }

    /// Whether a call to a function whose result type can be relied on is better replaced by that
    /// type.
    pub fn can_use_lemma(
        &mut self,
        closure: &'a Closure<'a>,
        arguments: &'a [Value<'a>],
        ty: Ty<'a>,
    ) -> bool {
        let context = self.state.context;
        let gives_data = !ty.has(Traits::ARROW | Traits::TYPE | Traits::MODULE);
        let is_strict = context.pure || matches!(ty.form, Form::Base(Base::Type { .. }));
        (closure.lambda.recursive.is_some() || gives_data)
            && !(is_strict && self.may_vary(Value::Closure(closure), arguments))
    }

    /// A call that is known not to fail, and to give a member of `ty` if it returns.
    pub fn use_lemma(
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
                let earlier = self.state.calls;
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
        let earlier = self.state.calls;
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
        let earlier = self.state.calls;
        self.run_body(function, arguments)
            .then(self, move |m, result| {
                let known = if m.state.calls.is(earlier) {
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
            m.assume_bounds(summary, arguments, result)
        })
    }

    /// A predicate's calls usually decide the branch that follows, so those that take no fork are
    /// unfolded at once.
    fn unfold_eagerly(&mut self, earlier: List<'a, &'a Call<'a>>) -> Step<'a> {
        let (context, mut calls, mut first) = (self.state.context, self.state.calls, None);
        while let Some((call, rest)) = calls
            .split()
            .filter(|_| context.type_depth > 0 && !calls.is(earlier))
        {
            (first, calls) = (Some(call), rest);
        }
        let Some(call) = first.filter(|call| call.context.type_depth == context.type_depth) else {
            return Step::unit();
        };
        if self.summaries.endless.contains(&context.site)
            || self.state.unfolded.get(call.id).is_some()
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
    pub fn vouched(&mut self, call: ExprId, ty: ExprId, env: Env<'a>) -> Step<'a> {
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
