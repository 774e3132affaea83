//! Claims about all the members of a type, tested with the witness's probes.

use crate::Stuck;
use crate::contract::{Fit, Miss};
use crate::machine::{Context, Machine, OpenProbe, Run, Stop, Subject};
use crate::value::{Contract, Type, Value};
use confute_core::{Determinism, Expr, ExprId, Fault, Probe, Snapshot, TypeExpr};

impl<'a> Machine<'a> {
    /// Tries the next probe if it is for `site`. Unless `attempt` finds something, all that it did
    /// is undone, so that the probe can be tried again at a later check.
    fn probe<T>(
        &mut self,
        site: Option<ExprId>,
        attempt: impl FnOnce(&mut Self, &'a Probe) -> Run<Option<T>>,
    ) -> Run<Option<T>> {
        let index = self.progress.next_probe;
        let probe = self
            .witness
            .probes
            .get(index)
            .filter(|probe| self.context.probing && Some(probe.site) == site);
        let Some(probe) = probe else { return Ok(None) };
        let checkpoint = self.checkpoint()?;
        self.progress.next_probe += 1;
        let (subject, path) = (
            self.context.subject,
            self.context.path_start..self.path.len(),
        );
        self.open_probes.push(OpenProbe {
            index,
            subject,
            path,
            value: Value::Absent,
        });
        // The call is the checker's own: it is no part of a type, even if the check is.
        let context = Context {
            probing: true,
            subject,
            path_start: self.path.len(),
            ..Context::of(self.context.owner)
        };
        let found = self.within(context, |machine| attempt(machine, probe));
        self.open_probes.pop();
        match found {
            Ok(None) | Err(Stop::Assumed(_)) => {}
            Err(Stop::Stuck(..)) => self.doubted = true,
            found => return found,
        }
        self.roll_back(checkpoint);
        Ok(None)
    }

    /// The sample of the innermost probe, if it is in `ty`.
    fn admit_probe(&mut self, probe: &Probe, ty: &Type) -> Run<Value> {
        let types = std::slice::from_ref(ty);
        let value = self.build(&probe.value, types)?;
        if let Some(open) = self.open_probes.last_mut() {
            open.value = value.clone();
        }
        if self.offer(&value, types)? {
            Ok(value)
        } else {
            self.stuck(Stuck::NoMember)
        }
    }

    /// A member of `smaller` that is not in `larger`, if the next probe is one.
    pub fn probe_inclusion(
        &mut self,
        site: Option<ExprId>,
        smaller: &Type,
        larger: &Type,
    ) -> Run<Option<Snapshot>> {
        self.probe(site, |machine, probe| {
            let member = machine.admit_probe(probe, smaller)?;
            machine.evidence(&member, larger)
        })
    }

    /// Whether a function is in the arrow `ty`.
    pub fn test_function(&mut self, value: &Value, ty: &Type) -> Run<Fit> {
        let Value::Function(function) = value else {
            return Ok(Fit::when(false, value, ty));
        };
        if self.context.offering && self.grant(function, ty)? {
            return Ok(Fit::Yes);
        }
        let (contract, owner) = (self.context.subject.contract(self), self.context.owner);
        let miss = self.probe(ty.site, |machine, probe| {
            let Some(arrow) = ty.arrow() else {
                return Ok(None);
            };
            let argument = machine.admit_probe(probe, &arrow.domain)?;
            match machine.try_call(value, ty, &argument, probe, contract) {
                // Any other statement that is to blame is so whether or not the function is in this
                // arrow.
                Err(Stop::Failed(failure)) if failure.culprit == Some(owner) => {
                    Ok(Some(Miss::Failed(failure)))
                }
                other => other.map(|()| None),
            }
        })?;
        Ok(match miss {
            Some(miss) => Fit::No(Box::new(miss)),
            None if self.is_granted(function, ty) => Fit::Yes,
            None => Fit::Presumed,
        })
    }

    fn is_total(&self, arrow: &Type) -> bool {
        let written = arrow.site.map(|site| &self.program[site]);
        matches!(written, Some(Expr::Type(TypeExpr::Arrow { codomain, .. })) if self.program.total_arity(codomain.expr()) > 0)
    }

    /// Applies a function to a member of the domain of `ty`, and checks the result.
    fn try_call(
        &mut self,
        function: &Value,
        ty: &Type,
        argument: &Value,
        probe: &Probe,
        contract: Contract,
    ) -> Run<()> {
        let Some(arrow) = ty.arrow() else {
            return Ok(());
        };
        let argument = self.wrap(
            argument,
            &arrow.domain,
            self.argument_contract(contract, std::slice::from_ref(ty)),
        )?;
        let promised = self.result_contract(contract, ty);
        let is_total = self.is_total(ty);
        let checked_call = |machine: &mut Self| {
            let call = |machine: &mut Self| machine.call(function, argument.clone());
            let result = if is_total {
                machine.watched(call)
            } else {
                call(machine)
            }?;
            let codomain = machine.codomain(ty, &argument, contract)?;
            machine.demand(&result, &codomain, Subject::ProbeResult(promised))?;
            Ok((result, codomain))
        };
        let (first, codomain) = checked_call(self)?;
        let Some(experiment) = probe
            .repeat
            .as_ref()
            .filter(|_| arrow.determinism != Determinism::Free)
        else {
            return Ok(());
        };
        let (second, _) = checked_call(self)?;
        let (first, second) = (
            self.wrap(&first, &codomain, promised)?,
            self.wrap(&second, &codomain, promised)?,
        );
        if !self.tell_apart(
            &first,
            &second,
            arrow.determinism,
            std::slice::from_ref(experiment),
        )? {
            return Ok(());
        }
        self.fail(Fault::Nondeterministic {
            promise: self.promise(Contract {
                part: ty.site.unwrap_or(contract.part),
                ..contract
            }),
            argument: self.snapshot(&argument),
            first: self.snapshot(&first),
            second: self.snapshot(&second),
        })
    }
}
