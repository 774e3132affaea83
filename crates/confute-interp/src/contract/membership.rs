//! Whether a value is in a type.

use super::{Fit, Miss, Why};
use crate::machine::{Context, Machine, Mode, Run, Stop};
use crate::value::{Env, Family, Record, Shape, Type, TypeKind, Value, find_key, part_named};
use confute_core::{Base, Step, Symbol};

impl Machine<'_> {
    pub fn test(&mut self, value: &Value, ty: &Type) -> Run<Fit> {
        if ty.rules_out(value) {
            return Ok(Fit::no(value, ty, Why::Shape));
        }
        match &ty.kind {
            TypeKind::Base(Base::Bottom) => Ok(Fit::no(value, ty, Why::Shape)),
            TypeKind::Base(Base::Type { lenient: true }) => {
                let stands = matches!(value, Value::Type(_))
                    || !self.context.strict && self.stands_for(value)?.is_some();
                Ok(Fit::when(stands, value, ty))
            }
            TypeKind::Base(_) | TypeKind::Kind(_) => Ok(Fit::Yes),
            _ => self.nested(|machine| machine.test_form(value, ty)),
        }
    }

    /// The value has the kind of the type's members.
    fn test_form(&mut self, value: &Value, ty: &Type) -> Run<Fit> {
        match (&ty.kind, value.shape()) {
            (TypeKind::Singleton(only), _) => self.test_singleton(value, only, ty),
            (TypeKind::List(item), _) => self.test_list(value, item, ty),
            (TypeKind::Array(item), Some(Shape::Array(items))) => self.test_parts(
                items
                    .iter()
                    .enumerate()
                    .map(|(index, part)| (Step::ArrayItem(index), part, item)),
            ),
            (TypeKind::Cons(..), _) => self.test_items(value, ty),
            (TypeKind::Pair(first, second), Some(Shape::Pair(a, b))) => {
                self.test_pair(a, b, first, second)
            }
            (TypeKind::Record(fields) | TypeKind::Module(fields), Some(Shape::Record(record))) => {
                match fields.iter().find(|field| record.get(field.0).is_none()) {
                    Some(missing) => Ok(Fit::no(value, ty, Why::MissingField(missing.0))),
                    None => self.test_fields(record, fields),
                }
            }
            (TypeKind::Sig(env), Some(Shape::Record(module))) => {
                self.test_module(value, module, ty, env)
            }
            (TypeKind::Variant(cases), Some(Shape::Variant(tag, payload))) => {
                match part_named(cases, *tag) {
                    Some(case) => self.test_part(Step::Payload(*tag), payload, case),
                    None => Ok(Fit::no(value, ty, Why::Shape)),
                }
            }
            (TypeKind::Field(key, bound), Some(Shape::Dict(entries))) => {
                match find_key(entries, key) {
                    Ok(index) => {
                        self.test_part(Step::Key(key.to_string()), &entries[index].1, bound)
                    }
                    Err(_) => Ok(Fit::no(value, ty, Why::MissingKey(key.clone()))),
                }
            }
            (TypeKind::Arrow(_), _) => self.test_function(value, ty),
            (TypeKind::Refine { base, predicate }, _) => {
                let fit = self.test(value, base)?;
                self.and_then(fit, |machine| {
                    let wrapped = machine.wrap_tested(value, base)?;
                    machine.test_predicate(wrapped, predicate, ty)
                })
            }
            (TypeKind::Union(left, right), _) => self.test_union(value, left, right, ty),
            (TypeKind::Intersection(left, right), _) => {
                let fit = self.test(value, left)?;
                self.and_then(fit, |machine| machine.test(value, right))
            }
            (TypeKind::Complement(inner), _) => {
                let context = Context {
                    offering: false,
                    binding: false,
                    ..self.context
                };
                Ok(
                    match self.within(context, |machine| machine.test(value, inner))? {
                        Fit::Yes => Fit::no(value, ty, Why::Shape),
                        Fit::Presumed if self.deny(value, inner)? => Fit::Yes,
                        Fit::Presumed => Fit::Presumed,
                        Fit::No(_) => Fit::Yes,
                    },
                )
            }
            (TypeKind::Mu { .. } | TypeKind::Computed(..), _) => self.test_recursive(value, ty),
            (TypeKind::Abstract(_), _) => Ok(Fit::when(self.token_is_in(value, ty), value, ty)),
            (TypeKind::Variable(index), _) => {
                Ok(Fit::when(self.is_listed(value, *index)?, value, ty))
            }
            _ => Ok(Fit::no(value, ty, Why::Shape)),
        }
    }

    /// Tests what counts only once `first` holds, and may rely on it.
    fn and_then(&mut self, first: Fit, rest: impl FnOnce(&mut Self) -> Run<Fit>) -> Run<Fit> {
        match first {
            Fit::No(_) => Ok(first),
            Fit::Yes => rest(self),
            Fit::Presumed => match rest(self) {
                Ok(Fit::Yes) => Ok(Fit::Presumed),
                // Either the presumption is false, or the type fails on a value that it must take.
                Err(Stop::Failed(failure)) => Ok(Fit::No(Box::new(Miss::Failed(failure)))),
                other => other,
            },
        }
    }

    fn test_part(&mut self, step: Step, part: &Value, ty: &Type) -> Run<Fit> {
        self.path.push(step);
        let mut fit = self.test(part, ty);
        let step = self.path.pop();
        if let Ok(Fit::No(miss)) = &mut fit
            && let Miss::Part { way_back, .. } = &mut **miss
        {
            way_back.extend(step);
        }
        fit
    }

    fn test_parts<'v>(
        &mut self,
        parts: impl Iterator<Item = (Step, &'v Value, &'v Type)>,
    ) -> Run<Fit> {
        let mut fit = Fit::Yes;
        for (step, part, ty) in parts {
            self.spend(1)?;
            fit = self.and_then(fit, |machine| machine.test_part(step, part, ty))?;
            if fit.is_no() {
                break;
            }
        }
        Ok(fit)
    }

    fn test_fields(&mut self, record: &Record, fields: &[(Symbol, Type)]) -> Run<Fit> {
        self.spend(fields.len() * record.fields.len() / 32)?;
        self.test_parts(
            fields
                .iter()
                .filter_map(|(label, ty)| Some((Step::Field(*label), record.get(*label)?, ty))),
        )
    }

    /// Data passes a check against `type` and fails `is type`, so the one must not be remembered
    /// for the other.
    fn uses_stamps(&self, ty: &Type) -> bool {
        self.mode == Mode::Run && !(self.context.strict && ty.wraps)
    }

    fn test_list(&mut self, list: &Value, item: &Type, ty: &Type) -> Run<Fit> {
        let uses_stamps = self.uses_stamps(ty);
        let unstamped = || {
            list.cells()
                .take_while(|(cell, ..)| !(uses_stamps && cell.checked.shows(ty)))
        };
        let parts = unstamped()
            .enumerate()
            .map(|(index, (_, head, _))| (Step::ListItem(index), head, item));
        let fit = self.test_parts(parts)?;
        if matches!(fit, Fit::Yes) && uses_stamps {
            unstamped().for_each(|(cell, ..)| cell.checked.set(ty));
        }
        Ok(fit)
    }

    fn test_recursive(&mut self, value: &Value, ty: &Type) -> Run<Fit> {
        let stamp = match value {
            Value::Data(data) if self.uses_stamps(ty) => Some(&data.checked),
            _ => None,
        };
        if stamp.is_some_and(|stamp| stamp.shows(ty)) {
            return Ok(Fit::Yes);
        }
        let body = self.unfold(ty)?;
        let fit = self.test(value, &body)?;
        if let (Fit::Yes, Some(stamp)) = (&fit, stamp) {
            stamp.set(ty);
        }
        Ok(fit)
    }

    /// For a type that gives each of the first items a type of its own.
    fn test_items(&mut self, list: &Value, ty: &Type) -> Run<Fit> {
        let (mut parts, mut rest, mut rest_type) = (Vec::new(), list, ty);
        while let (TypeKind::Cons(item, more), Some(Shape::Cons { head, tail, .. })) =
            (&rest_type.kind, rest.shape())
        {
            parts.push((Step::ListItem(parts.len()), head, item));
            (rest, rest_type) = (tail, more);
        }
        if matches!(rest_type.kind, TypeKind::Cons(..)) {
            return Ok(Fit::no(list, ty, Why::Shape));
        }
        let fit = self.test_parts(parts.into_iter())?;
        self.and_then(fit, |machine| {
            let tail = machine.test(rest, rest_type)?;
            Ok(if tail.is_no() {
                Fit::no(list, ty, Why::Shape)
            } else {
                tail
            })
        })
    }

    fn test_pair(&mut self, a: &Value, b: &Value, first: &Type, second: &Family) -> Run<Fit> {
        let fit = self.test_part(Step::First, a, first)?;
        self.and_then(fit, |machine| {
            let second = machine.second_type(a, first, second)?;
            machine.test_part(Step::Second, b, &second)
        })
    }

    /// The type of a pair's second part, once its first part `a` has been tested.
    pub fn second_type(&mut self, a: &Value, first: &Type, second: &Family) -> Run<Type> {
        let a = if matches!(second, Family::Dependent(_)) {
            self.wrap_tested(a, first)?
        } else {
            Value::Absent
        };
        self.instantiate(second, a)
    }

    fn test_module(&mut self, value: &Value, module: &Record, sig: &Type, env: &Env) -> Run<Fit> {
        let (mut fit, mut env) = (Fit::Yes, env.clone());
        for (label, member_type) in self.members(sig) {
            let Some(member) = module.get(*label) else {
                return Ok(Fit::no(value, sig, Why::MissingField(*label)));
            };
            fit = self.and_then(fit, |machine| {
                let ty = machine.eval_type(*member_type, &env)?;
                let fit = machine.test_part(Step::Field(*label), member, &ty)?;
                machine.and_then(fit, |machine| {
                    env = env.clone().with(machine.wrap_tested(member, &ty)?);
                    Ok(Fit::Yes)
                })
            })?;
            if fit.is_no() {
                break;
            }
        }
        Ok(fit)
    }

    fn test_union(&mut self, value: &Value, left: &Type, right: &Type, ty: &Type) -> Run<Fit> {
        let binding = std::mem::replace(&mut self.context.binding, false);
        let fit = self.test_arms(value, left, right, ty);
        self.context.binding = binding;
        fit
    }

    fn test_arms(&mut self, value: &Value, left: &Type, right: &Type, ty: &Type) -> Run<Fit> {
        let first = if self.context.offering {
            self.offer_to_arm(value, left, right)?
        } else {
            self.test(value, left)?
        };
        let first = match first {
            Fit::Yes => return Ok(Fit::Yes),
            Fit::No(miss) => *miss,
            Fit::Presumed => {
                return match self.test(value, right) {
                    Ok(Fit::Yes) => Ok(Fit::Yes),
                    // The right arm is looked at only if the presumption is false.
                    Ok(_) | Err(Stop::Failed(_)) => Ok(Fit::Presumed),
                    Err(stop) => Err(stop),
                };
            }
        };
        Ok(match self.test(value, right)? {
            // If the value has the form of one arm only, that arm explains the miss best.
            Fit::No(second) if first.is_shallow() && !second.is_shallow() => Fit::No(second),
            Fit::No(second) if second.is_shallow() && !first.is_shallow() => {
                Fit::No(Box::new(first))
            }
            Fit::No(second) => {
                let mut failures = first.failures();
                failures.extend(second.failures());
                Fit::no(value, ty, Why::NoArm(failures))
            }
            fit => fit,
        })
    }
}
