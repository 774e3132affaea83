//! Remembered calls: a call is an uninterpreted function of its arguments, so equal arguments give
//! equal results.
//!
//! Side condition, [`Machine::may_vary`]: the call makes no choice. If it may make a new function,
//! module or type ([`Machine::may_give_anew`]), `==` on its result gives both answers. If it may compare
//! its arguments, they have to be identical.
//!
//! ```text
//! let roll (n : int) : int = input
//! let wrong : true = roll 0 == roll 0
//! ```

use crate::builtins::is_made_anew;
use crate::data::{Call, Probing, Provenance, Ty, Value};
use crate::machine::{Machine, Step};
use crate::trace::Rule;
use crate::types::Likeness;
use confute_core::{Features, Traits};
use confute_solver::Solver;

/// How many of the latest calls a new one is compared with.
const MAX_RECALLED: usize = 64;

/// What is known of the result of a call, if it returns.
#[derive(Clone, Copy)]
pub(crate) struct Promise<'a> {
    pub ty: Ty<'a>,
    /// The result is wrapped in `ty`.
    pub sealed: bool,
    /// The program wrote `ty`.
    pub declared: bool,
}

impl<'a> Machine<'a> {
    /// Gives the result of a call that is known not to fail.
    pub(crate) fn remember(
        &mut self,
        function: Value<'a>,
        arguments: &'a [Value<'a>],
        promise: Promise<'a>,
    ) -> Step<'a> {
        let Promise {
            ty,
            sealed,
            declared,
        } = promise;
        if sealed && !ty.is_kept_by_wrapping() {
            let bare = self.remember(
                function,
                arguments,
                Promise {
                    sealed: false,
                    ..promise
                },
            );
            return bare.then(self, move |m, result| {
                m.wrap(result, ty, m.trust_in_checks())
            });
        }
        self.findings.abstracted = true;
        self.record_rule(Rule::RememberedCall);
        let varies = self.may_vary(function, arguments);
        let may_be_anew = self.may_give_anew(function, arguments, promise);
        if may_be_anew {
            self.repeat_result(ty);
        }
        if !self.state.context.probing.is_empty() && self.may_test_identity(function, arguments) {
            self.note_identity_test();
        }
        let is_afresh = may_be_anew && self.is_better_made_afresh(function, arguments, promise);
        let deterministic = !varies && !is_afresh;
        let seal = (sealed && ty.has(Traits::SEALS)).then_some(ty);
        if deterministic && let Some(earlier) = self.recall(function, arguments, seal) {
            return self
                .constrain(earlier.result, ty)
                .giving(self, earlier.result);
        }
        self.state.path.variations += u32::from(varies);
        let holds_functions = ty.has(Traits::ARROW | Traits::OPEN | Traits::VARIABLE);
        let varies =
            holds_functions && self.may_hold_choices([function].iter().chain(arguments).copied());
        let (id, context) = (self.next_id(), self.state.context);
        self.input(
            ty,
            Provenance {
                sealed,
                varies,
                may_be_anew,
                ..Provenance::COMPUTED
            },
            move |m, result| {
                let call = m.alloc(Call {
                    id,
                    context,
                    function,
                    arguments,
                    result,
                    seal,
                    deterministic,
                    declared,
                });
                m.state.path.calls.push(call, m.arena);
            },
        )
    }

    /// Whether a call that makes no choice is better not matched with a later one, because its type
    /// shows too little of a new value. Either answer is sound.
    fn is_better_made_afresh(
        &self,
        function: Value<'a>,
        arguments: &'a [Value<'a>],
        promise: Promise<'a>,
    ) -> bool {
        let code = self.contents([function].iter().chain(arguments).copied());
        promise.ty.has(Traits::OPEN)
            && (promise.declared || !self.is_trusted())
            && code.traits.intersects(Traits::CREATES | Traits::ARROW)
    }

    /// Whether two calls with alike arguments may give two functions, modules or types, in a program
    /// that could tell.
    fn may_give_anew(
        &self,
        function: Value<'a>,
        arguments: &'a [Value<'a>],
        promise: Promise<'a>,
    ) -> bool {
        let Promise { ty, sealed, .. } = promise;
        let may_hold_one = ty.has(Traits::OPEN | Traits::TYPE) || !sealed && ty.has(Traits::RECORD);
        if !may_hold_one || !self.program_has(Features::COMPARES) {
            return false;
        }
        let all = || [function].into_iter().chain(arguments.iter().copied());
        // An unknown function may be given too few arguments, and a contract may make a type of data.
        let makers = Traits::CREATES | Traits::CALLS_UNKNOWN | Traits::CONTRACT;
        let mut is_given_one = false;
        let is_whole = self.visit_parts(all(), |part| {
            is_given_one |= is_made_anew(part) && !part.is(function)
        });
        ty.has(Traits::TYPE)
            || is_given_one
            || !is_whole
            || self.contents(all()).traits.intersects(makers)
    }

    fn may_test_identity(&self, function: Value<'a>, arguments: &'a [Value<'a>]) -> bool {
        let is_deterministic = |probing: &Probing| probing.arrow.has(Traits::DETERMINISTIC_ARROW);
        self.state.context.probing.iter().any(is_deterministic)
            && self
                .contents([function].into_iter().chain(arguments.iter().copied()))
                .traits
                .contains(Traits::EQUATES)
    }

    pub fn target_traits(&self) -> Traits {
        let (analysis, target) = (self.goal.analysis, &self.program[self.goal.target]);
        target
            .annotation
            .iter()
            .fold(analysis.traits(target.value), |all, it| {
                all | analysis.traits(it.ty)
            })
    }

    /// The same call, if it has returned on this path.
    pub(crate) fn recall(
        &mut self,
        function: Value<'a>,
        arguments: &'a [Value<'a>],
        seal: Option<Ty<'a>>,
    ) -> Option<&'a Call<'a>> {
        self.state
            .path
            .calls
            .iter()
            .take(MAX_RECALLED)
            .find(|call| {
                self.compare_calls(call, function, arguments, seal)
                    .is_some_and(|likeness| likeness.is_certain(self))
            })
    }

    /// Whether the same call has returned on this path, however its result was wrapped.
    pub(crate) fn has_returned(&mut self, function: Value<'a>, arguments: &'a [Value<'a>]) -> bool {
        self.state.path.calls.iter().take(MAX_RECALLED).any(|call| {
            self.compare_calls(call, function, arguments, call.seal)
                .is_some_and(|likeness| likeness.is_certain(self))
        })
    }

    fn compare_calls(
        &mut self,
        call: &Call<'a>,
        function: Value<'a>,
        arguments: &'a [Value<'a>],
        seal: Option<Ty<'a>>,
    ) -> Option<Likeness> {
        let traits = match (call.function, function) {
            _ if !call.deterministic || call.arguments.len() != arguments.len() => return None,
            (Value::Closure(a), Value::Closure(b)) if a.site == b.site => {
                self.goal.analysis.traits(a.lambda.body)
            }
            (a, b) if a.is(b) => Traits::all(),
            _ => return None,
        };
        let has_same_seal = match (call.seal, seal) {
            (Some(a), Some(b)) => self.alike_types(a, b),
            (a, b) => a.is_none() && b.is_none(),
        };
        let all = || [function].into_iter().chain(arguments.iter().copied());
        let mut pairs: smallvec::SmallVec<[_; 6]> =
            call.arguments.iter().copied().zip(all().skip(1)).collect();
        if let (Value::Closure(a), Value::Closure(b)) = (call.function, function) {
            pairs.extend(
                a.captures
                    .iter()
                    .chain(a.given)
                    .copied()
                    .zip(b.captures.iter().chain(b.given).copied()),
            );
        }
        let traits = if traits.contains(Traits::CALLS_UNKNOWN) {
            traits | self.contents(all()).traits
        } else {
            traits
        };
        has_same_seal
            .then(|| self.likeness(&pairs, traits.contains(Traits::COMPARES)))
            .filter(|it| it.matches)
    }

    /// Assumes that calls with equal arguments gave equal results.
    pub(crate) fn equate_calls(&mut self) -> Step<'a> {
        let calls: Vec<&'a Call<'a>> = self.state.path.calls.iter().take(MAX_RECALLED).collect();
        let (mut same, mut rules) = (Vec::new(), Value::Bool(true));
        for (index, call) in calls
            .iter()
            .enumerate()
            .filter(|(_, call)| call.deterministic)
        {
            self.charge(index as u64 / 8);
            for other in &calls[..index] {
                let (a, b) = (self.resolve(call.result), self.resolve(other.result));
                let likeness = (!a.is(b))
                    .then(|| self.compare_calls(other, call.function, call.arguments, call.seal));
                let Some(likeness) = likeness.flatten() else {
                    continue;
                };
                if a.sort().is_some() && a.sort() == b.sort() {
                    let condition = likeness.condition(self).unwrap_or(Value::Bool(false));
                    let same_result = self.binary(Solver::equal, a, b);
                    let rule = self.binary(Solver::implies, condition, same_result);
                    rules = self.binary(Solver::and, rules, rule);
                } else if likeness.is_certain(self) {
                    same.push((a, b));
                }
            }
        }
        let same = self.slice(&same);
        self.assume(rules)
            .then(self, move |m, _| m.each(same, |m, (a, b)| m.unify(a, b)))
    }

    /// Makes a call, which is not itself replaced by anything.
    pub(crate) fn run_body(&mut self, function: Value<'a>, arguments: &'a [Value<'a>]) -> Step<'a> {
        match function {
            Value::Closure(closure) if closure.missing() == arguments.len() => {
                self.enter(closure, self.joined(closure.given, arguments))
            }
            _ => self.call(function, arguments),
        }
    }
}
