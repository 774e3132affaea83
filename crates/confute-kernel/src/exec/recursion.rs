//! What an abstracting search does at a call to a recursive function with no type to rely on.

use crate::data::{Closure, Fact, Form, Kinds, Mu, Ty, Value};
use crate::machine::{Machine, Step};
use crate::obstacle::Obstacle;
use crate::rules::Promise;
use crate::trace::Rule;
use confute_core::Base;

/// How many recursive calls with no summary one path may enter.
const MAX_UNSUMMARISED: u8 = 4;

impl<'a> Machine<'a> {
    /// A call to a recursive function that has no type to rely on.
    pub(crate) fn call_recursive(
        &mut self,
        closure: &'a Closure<'a>,
        arguments: &'a [Value<'a>],
    ) -> Step<'a> {
        let (function, context) = (Value::Closure(closure), self.state.context);
        self.findings.met_recursion = true;
        if !self.is_being_summarised(closure, arguments) {
            if !self.state.path.calls.is_empty()
                && !self.may_vary(function, arguments)
                && let Some(call) = self.recall(function, arguments, None)
                && (self.is_trusted()
                    || self.kinds_of(call.result) != Kinds::all()
                        && (!call.context.pure
                            || context.pure
                            || !self.skips_checks(function, arguments)))
            {
                return Step::Done(call.result);
            }
            if let Some(step) = self.speculate(closure, arguments) {
                return step;
            }
        }
        let summarise = move |m: &mut Self| {
            m.at(context.site)
                .once_it_returns(function, arguments, move |m| {
                    m.call_summarised(closure, arguments)
                })
        };
        if self.must_pause() {
            self.later(summarise)
        } else {
            summarise(self)
        }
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
            self.record_rule(Rule::Summary);
            if !ty.is_base(Base::Type { lenient: false }) {
                return self.remember(function, arguments, promise(ty)).then(
                    self,
                    move |m, result| {
                        m.assume_postcondition(summary, arguments, result)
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
    pub(crate) fn suspend_type(
        &mut self,
        closure: &'a Closure<'a>,
        given: &'a [Value<'a>],
    ) -> Ty<'a> {
        self.findings.abstracted = true;
        self.depend_on_path();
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
    pub(crate) fn suspended_type_of(&mut self, value: Value<'a>) -> Option<Ty<'a>> {
        let is_type = |fact: &Fact| fact.ty.is_base(Base::Type { lenient: true });
        if !self.known_facts(value).iter().any(is_type) {
            return None;
        }
        let call = self
            .state
            .path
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
}
