//! Variables, statements and local recursive groups.

use crate::machine::{Context, Machine, Mode, Run, Stop, Subject};
use crate::value::{Contract, Env, FunctionKind, Group, Shared, Value};
use crate::{Limit, Stuck};
use confute_core::{Expr, ExprId, RecGroup, Slot, StatementId};

impl Machine<'_> {
    #[inline]
    pub(super) fn read(&mut self, slot: Slot, env: &Env) -> Run<Value> {
        let value = self.fetch(slot, env)?;
        match &value {
            Value::Function(function) => match &function.kind {
                FunctionKind::Member(group, index) => {
                    Ok(self.sealed_member(group, *index)?.unwrap_or(value))
                }
                _ => Ok(value),
            },
            Value::Absent => self.stuck(Stuck::Undecidable),
            _ => Ok(value),
        }
    }

    /// What is in a slot, with a member of a recursive group left unbuilt.
    #[inline]
    fn fetch(&mut self, slot: Slot, env: &Env) -> Run<Value> {
        let found = match slot {
            Slot::Local(back) => {
                self.spend(back as usize / 16)?;
                env.locals().nth(back as usize)
            }
            Slot::Captured(index) => env.captured().get(index as usize),
            Slot::Global(id) => return self.global(id),
        };
        Ok(found.cloned().unwrap_or(Value::Absent))
    }

    pub(super) fn capture(&mut self, slots: &[Slot], env: &Env) -> Run<Env> {
        self.spend(slots.len() / 4)?;
        let mut values = Vec::with_capacity(slots.len());
        for slot in slots {
            values.push(self.fetch(*slot, env)?);
        }
        Ok(Env::capturing(values))
    }

    /// The sealed value of a statement, which is evaluated on first use.
    pub fn global(&mut self, id: StatementId) -> Run<Value> {
        match self.globals.get(&id) {
            // A value that needs itself is never done.
            Some(Value::Absent) => Err(Stop::Limit(Limit::Fuel)),
            Some(value) => Ok(value.clone()),
            None => self.define(id, false),
        }
    }

    /// Evaluates a statement and checks it against its annotation, with the witness's probes if it
    /// is the target.
    pub fn define(&mut self, id: StatementId, is_target: bool) -> Run<Value> {
        self.globals.insert(id, Value::Absent);
        let context = Context {
            probing: is_target,
            ..Context::of(id)
        };
        let defined = self.within(context, |machine| machine.eval_statement(id, is_target));
        if defined.is_err() {
            self.globals.remove(&id);
        }
        defined
    }

    fn eval_statement(&mut self, id: StatementId, is_target: bool) -> Run<Value> {
        let (statement, empty) = (&self.program[id], Env::default());
        let value = self.eval(statement.value, &empty)?;
        self.globals.insert(id, value.clone());
        let Some(annotation) = statement.annotation else {
            return Ok(value);
        };
        let contract = Contract::new(Some(statement.name), annotation.ty, id);
        if !annotation.seals && !is_target && self.mode == Mode::Replay {
            return Ok(value);
        }
        let is_function = matches!(value, Value::Function(_));
        if let (Value::Function(function), true) = (&value, annotation.seals) {
            self.globals.insert(
                id,
                Value::function(function.identity, FunctionKind::Unsealed(id, value.clone())),
            );
        }
        let ty = self.eval_type(annotation.ty, &empty)?;
        let seal = |machine: &mut Self| {
            let sealed = if annotation.seals {
                machine.wrap(&value, &ty, contract)?
            } else {
                value.clone()
            };
            machine.globals.insert(id, sealed.clone());
            Ok(sealed)
        };
        let subject = if is_target {
            Subject::Target(contract)
        } else {
            Subject::Promised(contract)
        };
        // A function may call itself while it is checked, so its seal comes first.
        let early = if is_function { Some(seal(self)?) } else { None };
        self.demand(&value, &ty, subject)?;
        early.map_or_else(|| seal(self), Ok)
    }

    /// Adds the members of a group to `env`, and checks those that have a type.
    pub(super) fn bind_group(&mut self, code: ExprId, syntax: &RecGroup, env: Env) -> Run<Env> {
        let group = Shared::new(Group {
            code,
            env: self.capture(&syntax.captures, &env)?,
            identity: self.identities(syntax.members.len()),
            owner: self.context.owner,
            sealed: syntax
                .members
                .iter()
                .map(|member| member.ty.map(|_| Machine::empty_memo()))
                .collect(),
        });
        for (index, member) in syntax.members.iter().enumerate() {
            if let Some(annotation) = member.ty {
                let ty = self.eval_type(annotation, &with_members(&group, group.env.clone()))?;
                let function = self.bare_member(&group, index)?;
                self.at = member.function;
                let contract = Contract::new(Some(member.name), annotation, group.owner);
                self.demand(&function, &ty, Subject::Promised(contract))?;
            }
        }
        Ok(with_members(&group, env))
    }

    /// A member without its seal.
    pub fn bare_member(&mut self, group: &Shared<Group>, index: usize) -> Run<Value> {
        let program = self.program;
        let Expr::LetRec { group: syntax, .. } = &program[group.code] else {
            return self.stuck(Stuck::Undecidable);
        };
        let code = syntax.members[index].function;
        let Expr::Lambda(lambda) = &program[code] else {
            return self.stuck(Stuck::Undecidable);
        };
        self.spend(syntax.members.len())?;
        let env = self.capture(&lambda.captures, &with_members(group, group.env.clone()))?;
        Ok(Value::function(
            group.identity + index as u64,
            FunctionKind::Closure {
                code,
                env,
                given: 0,
            },
        ))
    }

    /// `None` while the member's own type is being evaluated.
    pub(super) fn sealed_member(
        &mut self,
        group: &Shared<Group>,
        index: usize,
    ) -> Run<Option<Value>> {
        let Some(memo) = &group.sealed[index] else {
            return self.bare_member(group, index).map(Some);
        };
        if let Some(known) = &*memo.borrow() {
            return Ok(Some(known.clone()).filter(|known| !matches!(known, Value::Absent)));
        }
        let Expr::LetRec { group: syntax, .. } = &self.program[group.code] else {
            return Ok(None);
        };
        let member = &syntax.members[index];
        let Some(annotation) = member.ty else {
            return Ok(None);
        };
        memo.replace(Some(Value::Absent));
        let sealed = self.within(Context::of(group.owner), |machine| {
            let ty = machine.eval_type(annotation, &with_members(group, group.env.clone()))?;
            let function = machine.bare_member(group, index)?;
            machine.wrap(
                &function,
                &ty,
                Contract::new(Some(member.name), annotation, group.owner),
            )
        });
        memo.take();
        let sealed = sealed?;
        self.fill(memo, sealed.clone());
        Ok(Some(sealed))
    }
}

fn with_members(group: &Shared<Group>, env: Env) -> Env {
    (0..group.sealed.len()).fold(env, |env, index| {
        env.with(Value::function(
            group.identity + index as u64,
            FunctionKind::Member(group.clone(), index),
        ))
    })
}
