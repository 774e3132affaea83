//! Applying functions.

use crate::data::{Checking, Closure, Env, Group, List, Mu, Trust, Value};
use crate::machine::{Machine, Step};
use confute_core::{Base, ExprId, RecGroup};

impl<'a> Machine<'a> {
    pub(crate) fn apply(&mut self, function: Value<'a>, argument: Value<'a>) -> Step<'a> {
        self.call(function, self.slice(&[argument]))
    }

    pub(crate) fn call(&mut self, function: Value<'a>, arguments: &'a [Value<'a>]) -> Step<'a> {
        let Some(&argument) = arguments.first() else {
            return Step::Done(function);
        };
        if self.must_pause() {
            return self.later(move |m| m.call(function, arguments));
        }
        let site = self.state.context.site;
        let (step, used) = match function {
            Value::Closure(closure) => {
                let used = closure.missing().min(arguments.len());
                (self.supply(closure, &arguments[..used]), used)
            }
            Value::Wrapped(wrapped) => (self.apply_wrapped(wrapped, argument), 1),
            Value::Generated(var) => (self.apply_generated(var, argument), 1),
            Value::MuFunction(mu) => (
                Step::Done(self.mu_value(Mu {
                    given: self.joined(mu.given, &[argument]),
                    ..*mu
                })),
                1,
            ),
            Value::Member(group, index) => (self.member(group, index), 0),
            _ => (self.expect_base(function, Base::Func), 0),
        };
        match &arguments[used..] {
            [] => step,
            rest => step.then(self, move |m, function| m.at(site).call(function, rest)),
        }
    }

    pub fn joined(&self, first: &'a [Value<'a>], second: &[Value<'a>]) -> &'a [Value<'a>] {
        let item = |index: usize| {
            first
                .get(index)
                .copied()
                .unwrap_or_else(|| second[index - first.len()])
        };
        self.arena
            .alloc_slice_fill_with(first.len() + second.len(), item)
    }

    fn supply(&mut self, closure: &'a Closure<'a>, arguments: &'a [Value<'a>]) -> Step<'a> {
        let all = if closure.given.is_empty() {
            arguments
        } else {
            self.joined(closure.given, arguments)
        };
        if arguments.len() < closure.missing() {
            Step::Done(Value::Closure(self.alloc(Closure {
                given: all,
                ..*closure
            })))
        } else if closure.lambda.recursive.is_some() && self.state.context.abstracting {
            self.call_recursive(self.unapplied(closure), all)
        } else if let (Some(_), Some(depth)) =
            (closure.lambda.recursive, self.state.context.suspicion)
        {
            self.enter_suspect(closure, all, depth)
        } else {
            self.enter(closure, all)
        }
    }

    pub(crate) fn unapplied(&self, closure: &'a Closure<'a>) -> &'a Closure<'a> {
        if closure.given.is_empty() {
            closure
        } else {
            self.alloc(Closure {
                given: &[],
                ..*closure
            })
        }
    }

    /// Runs the body, on all its arguments.
    pub(crate) fn enter(&mut self, closure: &'a Closure<'a>, arguments: &[Value<'a>]) -> Step<'a> {
        let locals = arguments.iter().fold(List::EMPTY, |locals, argument| {
            locals.with(*argument, self.arena)
        });
        self.eval(
            closure.lambda.body,
            Env {
                locals,
                captures: closure.captures,
            },
        )
    }

    pub(crate) fn let_rec(&mut self, code: &'a RecGroup, body: ExprId, env: Env<'a>) -> Step<'a> {
        let context = self.state.context;
        let trust = match context.checking {
            Checking::Shallow(trust) => trust,
            _ => Trust::Local(context.site),
        };
        let captures = self.capture(&code.captures, env);
        let built = self.arena.alloc_slice_fill_default(code.members.len());
        let group = self.alloc(Group {
            site: context.site,
            code,
            captures,
            trust,
            built,
        });
        let env = Env {
            locals: self.with_members(group, env.locals),
            ..env
        };
        if context.checking != Checking::Full
            || code.members.iter().all(|member| member.ty.is_none())
        {
            return self.eval(body, env);
        }
        let proving = context
            .proving
            .with((context.site, context.type_depth), self.arena);
        let indices: &[u32] = self
            .arena
            .alloc_slice_fill_iter(0..code.members.len() as u32);
        let check = move |m: &mut Self, index: u32| {
            let Some(ty) = code.members[index as usize].ty else {
                return Step::unit();
            };
            m.member_closure(group, index).then(m, move |m, function| {
                m.eval_type(ty, m.group_env(group), move |m, ty| m.check(function, ty))
            })
        };
        self.within(
            |context| context.proving = proving,
            |m| m.each(indices, check),
        )
        .then(self, move |m, _| m.eval(body, env))
    }

    fn with_members(
        &self,
        group: &'a Group<'a>,
        locals: List<'a, Value<'a>>,
    ) -> List<'a, Value<'a>> {
        (0..group.built.len() as u32).fold(locals, |locals, index| {
            locals.with(Value::Member(group, index), self.arena)
        })
    }

    fn group_env(&self, group: &'a Group<'a>) -> Env<'a> {
        Env {
            locals: self.with_members(group, List::EMPTY),
            captures: group.captures,
        }
    }

    fn member_closure(&mut self, group: &'a Group<'a>, index: u32) -> Step<'a> {
        let cache = &group.built[index as usize].closure;
        if let Some(closure) = cache.get() {
            return Step::Done(closure);
        }
        self.eval(
            group.code.members[index as usize].function,
            self.group_env(group),
        )
        .then(self, move |_, closure| {
            // Another path may have built it meanwhile, and a function has one identity.
            cache.set(cache.get().or(Some(closure)));
            Step::Done(cache.get().unwrap_or(closure))
        })
    }

    /// The member, sealed by its annotation.
    pub(crate) fn member(&mut self, group: &'a Group<'a>, index: u32) -> Step<'a> {
        let Some(ty) = group.code.members[index as usize].ty else {
            return self.member_closure(group, index);
        };
        let cache = &group.built[index as usize].sealed;
        if let Some(sealed) = cache.get() {
            return Step::Done(sealed);
        }
        let mark = self.path_mark();
        self.member_closure(group, index)
            .then(self, move |m, closure| {
                m.eval_type(ty, m.group_env(group), move |m, ty| {
                    m.wrap(closure, ty, group.trust)
                })
            })
            .then(self, move |m, sealed| {
                if m.may_cache(mark) {
                    cache.set(Some(sealed));
                }
                Step::Done(sealed)
            })
    }
}
