//! Calls, and the checks that wrappers make on the way in and out.

use super::Next;
use crate::contract::Fit;
use crate::machine::{Context, Machine, Run, Stop, Subject};
use crate::state::{Call, Frame};
use crate::value::{
    Contract, Env, Family, FunctionKind, Shared, Type, TypeKind, Value, Wrapper, same_type,
};
use confute_core::{self as core, Expected, Expr, ExprId, Role, TypeExpr};

impl Machine<'_> {
    pub(super) fn enter(
        &mut self,
        callee: &Value,
        argument: Value,
        place: ExprId,
        floor: usize,
    ) -> Run<Next> {
        self.spend(1)?;
        let Value::Function(function) = callee else {
            return self.wrong_kind(Expected::Function, callee);
        };
        let inner = match &function.kind {
            FunctionKind::Closure { code, env, given } => {
                if let Some(claim) = self.claimed_arrows.get(&function.identity).cloned() {
                    self.hold_to_claim(&claim, &argument, floor)?;
                }
                return self.enter_closure(callee, *code, env.clone(), *given, argument);
            }
            FunctionKind::Wrapper(wrapper) => {
                return self.enter_wrapper(wrapper, &argument, place, floor);
            }
            FunctionKind::MadeUp(index) => {
                return self.call_made_up(*index, &argument).map(Next::Give);
            }
            FunctionKind::Member(group, index) => match self.sealed_member(group, *index)? {
                Some(sealed) => sealed,
                None => self.bare_member(group, *index)?,
            },
            FunctionKind::Unsealed(id, bare) => Some(self.global(*id)?)
                .filter(|now| !now.is(callee))
                .unwrap_or(bare.clone()),
        };
        Ok(Next::Call(inner, argument, place))
    }

    fn enter_closure(
        &mut self,
        callee: &Value,
        code: ExprId,
        env: Env,
        given: usize,
        argument: Value,
    ) -> Run<Next> {
        let env = match &self.program[code] {
            Expr::Lambda(lambda) if given + 1 >= lambda.params.len() => {
                let env = env.with(argument);
                if let (Some(name), Some(_)) = (lambda.recursive, &self.watch) {
                    self.watch_call(code, name, &env)?;
                }
                return Ok(Next::Eval(lambda.body, env));
            }
            Expr::Type(TypeExpr::Mu { params, .. }) => {
                let env = if given == 0 {
                    env.with(callee.clone())
                } else {
                    env
                }
                .with(argument);
                if given + 1 >= *params as usize {
                    let ty = TypeKind::Mu {
                        env,
                        unfolded: Machine::empty_memo(),
                    }
                    .at(Some(code));
                    return Ok(Next::Give(Value::Type(ty)));
                }
                env
            }
            _ => env.with(argument),
        };
        Ok(Next::Give(Value::function(
            self.identities(1),
            FunctionKind::Closure {
                code,
                env,
                given: given + 1,
            },
        )))
    }

    fn enter_wrapper(
        &mut self,
        wrapper: &Wrapper,
        argument: &Value,
        place: ExprId,
        floor: usize,
    ) -> Run<Next> {
        let call_site = std::mem::replace(&mut self.at, place);
        let contract = self.argument_contract(wrapper.contract, &wrapper.arrows);
        let (arrows, closed) = self.arrows_for(argument, &wrapper.arrows, contract)?;
        let domains: Vec<Type> = arrows
            .iter()
            .filter_map(|ty| Some(ty.arrow()?.domain.clone()))
            .collect();
        let argument = self.wrap_in_all(argument, &domains, !closed, contract)?;
        self.at = call_site;
        let call = Call {
            arrows,
            closed,
            is_claim: false,
            argument: argument.clone(),
            contract: wrapper.contract,
            caller: self.context.owner,
        };
        self.await_result(call, floor);
        Ok(Next::Call(wrapper.inner.clone(), argument, place))
    }

    /// The arrows that the call must keep, and whether no other may apply. Fails if no domain holds
    /// the argument.
    fn arrows_for(
        &mut self,
        argument: &Value,
        arrows: &[Type],
        contract: Contract,
    ) -> Run<(Vec<Type>, bool)> {
        let (mut sure, mut possible, mut misses) = (Vec::new(), Vec::new(), Vec::new());
        for (ty, arrow) in arrows.iter().filter_map(|ty| Some((ty, ty.arrow()?))) {
            match self.check(
                argument,
                &arrow.domain,
                Subject::Promised(contract),
                arrows.len() == 1,
            )? {
                Fit::Yes => sure.push(ty.clone()),
                Fit::Presumed => possible.push(ty.clone()),
                Fit::No(miss) => misses.push(*miss),
            }
        }
        match (sure.len(), possible.len()) {
            (0, 0) => {
                let miss = self.outside_all_domains(argument, arrows, misses);
                Err(Stop::Failed(self.breach(argument, miss, contract)))
            }
            // If the argument is not in the last domain left either, the program is ill-typed all
            // the same.
            (0, 1) => Ok((possible, true)),
            _ => Ok((sure, possible.is_empty())),
        }
    }

    /// The failure of a call whose argument is in no domain of the arrows.
    pub fn refuse_argument<T>(&mut self, argument: &Value, arrows: &[Type]) -> Run<T> {
        let annotation = arrows
            .first()
            .and_then(|arrow| arrow.site)
            .unwrap_or(self.at);
        let contract =
            self.argument_contract(Contract::new(None, annotation, self.context.owner), arrows);
        let miss = self.outside_all_domains(argument, arrows, Vec::new());
        Err(Stop::Failed(self.breach(argument, miss, contract)))
    }

    /// A claim checks no argument: the function may well be in other arrows too.
    fn hold_to_claim(&mut self, claim: &Wrapper, argument: &Value, floor: usize) -> Run<()> {
        let Some(arrow) = claim.arrows[0].arrow() else {
            return Ok(());
        };
        if let Fit::Yes = self.check(argument, &arrow.domain, Subject::Tested(self.at), false)? {
            let (arrows, argument, caller) =
                (claim.arrows.clone(), argument.clone(), self.context.owner);
            self.await_result(
                Call {
                    arrows,
                    closed: false,
                    is_claim: true,
                    argument,
                    contract: claim.contract,
                    caller,
                },
                floor,
            );
        }
        Ok(())
    }

    fn await_result(&mut self, call: Call, floor: usize) {
        self.context.owner = call.contract.provider;
        // A tail call that repeats the waiting check takes no frame, so that annotated loops run in
        // constant space.
        match &self.frames[floor..] {
            [.., Frame::Result(waiting), Frame::Return { .. }] if waiting.repeats(&call) => {
                drop(self.frames.pop())
            }
            _ => self.frames.push(Frame::Result(Shared::holding(call, 32))),
        }
    }

    pub(super) fn leave(&mut self, call: &Call, result: Value) -> Run<Value> {
        let unchecked = self.context.in_type.is_some();
        // A type may mention a call to the function that it describes, so it is evaluated only if
        // it is needed.
        let result = if unchecked && !matches!(result, Value::Data(_) | Value::Function(_)) {
            result
        } else {
            let mut codomains = Vec::with_capacity(call.arrows.len());
            let mut contract = call.contract;
            for ty in &call.arrows {
                contract = self.result_contract(call.contract, ty);
                let codomain = self.codomain(ty, &call.argument, call.contract)?;
                if !unchecked {
                    self.demand(&result, &codomain, Subject::Promised(contract))?;
                }
                codomains.push(codomain);
            }
            if call.is_claim {
                result
            } else {
                self.wrap_in_all(&result, &codomains, !call.closed, contract)?
            }
        };
        self.context.owner = call.caller;
        Ok(result)
    }

    /// The codomain of the arrow `ty` for an argument that is in its domain.
    pub fn codomain(&mut self, ty: &Type, argument: &Value, contract: Contract) -> Run<Type> {
        let Some(arrow) = ty.arrow() else {
            return Ok(TypeKind::Base(core::Base::Top).unwritten());
        };
        let argument = match &arrow.codomain {
            Family::Fixed(codomain) => return Ok(codomain.clone()),
            Family::Dependent(_) => {
                let contract = self.argument_contract(contract, std::slice::from_ref(ty));
                self.wrap(argument, &arrow.domain, contract)?
            }
        };
        let context = Context {
            owner: contract.provider,
            ..self.context
        };
        self.within(context, |machine| {
            machine.instantiate(&arrow.codomain, argument)
        })
    }

    /// The contract on what the current owner passes to a function that is under `contract`.
    pub fn argument_contract(&self, contract: Contract, arrows: &[Type]) -> Contract {
        let part = match arrows {
            [only] => self
                .written_arrow(only)
                .map_or(contract.part, |(domain, _)| domain),
            _ => contract.part,
        };
        Contract {
            part,
            role: Role::Argument,
            blame: contract.blame.other(),
            provider: self.context.owner,
            ..contract
        }
    }

    pub fn result_contract(&self, contract: Contract, arrow: &Type) -> Contract {
        let part = self
            .written_arrow(arrow)
            .map_or(contract.part, |(_, codomain)| codomain);
        Contract {
            part,
            role: Role::Result,
            ..contract
        }
    }

    /// The expressions of an arrow's domain and codomain.
    fn written_arrow(&self, arrow: &Type) -> Option<(ExprId, ExprId)> {
        let Expr::Type(TypeExpr::Arrow {
            domain, codomain, ..
        }) = &self.program[arrow.site?]
        else {
            return None;
        };
        match (codomain, &self.program[codomain.expr()]) {
            (core::Family::Dependent(_), Expr::Lambda(lambda)) => Some((*domain, lambda.body)),
            _ => Some((*domain, codomain.expr())),
        }
    }
}

impl Call {
    fn repeats(&self, other: &Call) -> bool {
        let fixed = |call: &Call| match call.arrows.as_slice() {
            [only] => match &only.arrow()?.codomain {
                Family::Fixed(codomain) => Some(codomain.clone()),
                Family::Dependent(_) => None,
            },
            _ => None,
        };
        let terms = |call: &Call| {
            (
                call.closed,
                call.is_claim,
                call.contract.annotation,
                call.contract.provider,
                call.contract.blame,
            )
        };
        terms(self) == terms(other)
            && fixed(self)
                .zip(fixed(other))
                .is_some_and(|(a, b)| same_type(&a, &b))
    }
}
