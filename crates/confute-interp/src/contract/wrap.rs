//! Wrapping: it hides what a type does not declare, and puts checks around functions.
//!
//! A value is wrapped in several types at once, since an intersection shows what any of its parts
//! declares. A value that does not fit is left as it is. So is one that wrapping does not change,
//! which keeps data shared.

use crate::machine::{Context, Machine, Mode, Run, Stop, Subject};
use crate::value::{
    Contract, Family, Function, FunctionKind, Record, Shape, Type, TypeKind, Value, Wrapper,
    part_named, same_type,
};
use confute_core::{Base, Symbol};

/// The constructors whose intersection a value is wrapped in.
struct Conjuncts {
    types: Vec<Type>,
    /// Some other part of the intersection, such as `top`, may show anything, so nothing is hidden.
    open: bool,
    contract: Contract,
}

impl Conjuncts {
    fn parts(&self, part: impl Fn(&TypeKind) -> Option<&Type>) -> Vec<Type> {
        self.types
            .iter()
            .filter_map(|ty| part(&ty.kind))
            .cloned()
            .collect()
    }
}

impl Machine<'_> {
    pub fn wrap(&mut self, value: &Value, ty: &Type, contract: Contract) -> Run<Value> {
        self.wrap_in_all(value, std::slice::from_ref(ty), false, contract)
    }

    /// Wraps a part of the value under test, for a later part of the type to see.
    pub fn wrap_tested(&mut self, value: &Value, ty: &Type) -> Run<Value> {
        self.wrap(value, ty, self.context.subject.contract(self))
    }

    pub fn wrap_in_all(
        &mut self,
        value: &Value,
        types: &[Type],
        open: bool,
        contract: Contract,
    ) -> Run<Value> {
        if !types.iter().any(|ty| ty.wraps) {
            return Ok(value.clone());
        }
        let context = Context {
            owner: contract.provider,
            probing: false,
            offering: false,
            ..self.context
        };
        self.within(context, |machine| {
            machine.wrap_part(value, types, open, contract)
        })
    }

    fn wrap_part(
        &mut self,
        value: &Value,
        types: &[Type],
        open: bool,
        contract: Contract,
    ) -> Run<Value> {
        let stamp = match types {
            _ if !types.iter().any(|ty| ty.wraps) => return Ok(value.clone()),
            [only] if !open && self.mode == Mode::Run => {
                Some(only).filter(|ty| matches!(ty.kind, TypeKind::List(_) | TypeKind::Mu { .. }))
            }
            _ => None,
        };
        if let (Value::Data(data), Some(ty)) = (value, stamp)
            && data.wrapped.shows(ty)
        {
            return Ok(value.clone());
        }
        let wrapped = self.nested(|machine| {
            let mut conjuncts = Conjuncts {
                types: Vec::new(),
                open,
                contract,
            };
            types
                .iter()
                .try_for_each(|ty| machine.gather(value, ty, &mut conjuncts))?;
            machine.wrap_shape(value, &conjuncts)
        })?;
        if let (Value::Data(data), Some(ty)) = (&wrapped, stamp) {
            data.wrapped.set(ty);
        }
        Ok(wrapped)
    }

    fn gather(&mut self, value: &Value, ty: &Type, into: &mut Conjuncts) -> Run<()> {
        let inner = match &ty.kind {
            TypeKind::Mu { .. } | TypeKind::Computed(..) => Some(self.unfold(ty)?),
            TypeKind::Refine { base, .. } => Some(base.clone()),
            TypeKind::Intersection(left, right) => {
                self.nested(|machine| machine.gather(value, left, into))?;
                Some(right.clone())
            }
            TypeKind::Union(..) => self.only_arm(value, ty)?,
            // Data that stands for the type becomes a type, as it does under `type`.
            TypeKind::Singleton(Value::Type(_)) => {
                Some(TypeKind::Base(Base::Type { lenient: true }).unwritten())
            }
            TypeKind::Base(Base::Top | Base::Dict)
            | TypeKind::Kind(_)
            | TypeKind::Singleton(_)
            | TypeKind::Complement(_)
            | TypeKind::Variable(_) => None,
            _ => {
                into.types.push(ty.clone());
                return Ok(());
            }
        };
        into.open |= inner.is_none();
        inner.map_or(Ok(()), |inner| {
            self.nested(|machine| machine.gather(value, &inner, into))
        })
    }

    /// The arm of a union that holds the value, if no other may.
    fn only_arm(&mut self, value: &Value, union: &Type) -> Run<Option<Type>> {
        let (mut pending, mut arms) = (vec![union], Vec::new());
        while let Some(ty) = pending.pop() {
            self.spend(1)?;
            match &ty.kind {
                TypeKind::Union(left, right) => pending.extend([right, left]),
                _ if ty.rules_out(value) => {}
                _ => arms.push(ty),
            }
        }
        if let [only] = arms[..] {
            return Ok(Some(only.clone()));
        }
        let mut fitting = None;
        for arm in arms {
            match self.check(value, arm, Subject::Tested(self.at), false) {
                Ok(fit) if fit.is_no() => {}
                Ok(_) if fitting.is_none() => fitting = Some(arm.clone()),
                // The check stopped at the first arm that fits, so a later one that fails is no
                // failure.
                Ok(_) | Err(Stop::Failed(_)) => return Ok(None),
                Err(stop) => return Err(stop),
            }
        }
        Ok(fitting)
    }

    fn wrap_shape(&mut self, value: &Value, all: &Conjuncts) -> Run<Value> {
        if all
            .types
            .iter()
            .any(|ty| matches!(ty.kind, TypeKind::Base(Base::Type { lenient: true })))
        {
            let ty = if all.open || all.types.len() > 1 {
                None
            } else {
                self.stands_for(value)?
            };
            return Ok(ty.map_or_else(|| value.clone(), Value::Type));
        }
        let shape = match value {
            Value::Function(function) => return Ok(wrap_function(value, function, all)),
            Value::Data(data) => &data.shape,
            _ => return Ok(value.clone()),
        };
        let (open, contract) = (all.open, all.contract);
        let rebuilt = match shape {
            Shape::Cons { .. } => return self.wrap_list(value, all),
            Shape::Record(record) => self.wrap_record(record, all)?,
            Shape::Pair(a, b) => self.wrap_pair(a, b, all)?,
            Shape::Variant(tag, payload) => {
                let cases = all.parts(|ty| {
                    if let TypeKind::Variant(cases) = ty {
                        part_named(cases, *tag)
                    } else {
                        None
                    }
                });
                Shape::Variant(*tag, self.wrap_part(payload, &cases, open, contract)?)
            }
            Shape::Array(items) => {
                let types = all.parts(|ty| {
                    if let TypeKind::Array(item) = ty {
                        Some(item)
                    } else {
                        None
                    }
                });
                Shape::Array(
                    items
                        .iter()
                        .map(|item| self.wrap_part(item, &types, open, contract))
                        .collect::<Run<_>>()?,
                )
            }
            Shape::Dict(entries) => {
                self.spend(entries.len())?;
                let wrapped = entries.iter().map(|(key, bound)| {
                    let types = all.parts(|ty| match ty {
                        TypeKind::Field(wanted, ty) if wanted == key => Some(ty),
                        _ => None,
                    });
                    Ok((key.clone(), self.wrap_part(bound, &types, open, contract)?))
                });
                Shape::Dict(wrapped.collect::<Run<_>>()?)
            }
        };
        let unchanged = shape
            .zip(&rebuilt)
            .is_some_and(|parts| parts.iter().all(|(old, new)| old.is(new)));
        Ok(if unchanged {
            value.clone()
        } else {
            rebuilt.into()
        })
    }

    fn wrap_pair(&mut self, a: &Value, b: &Value, all: &Conjuncts) -> Run<Shape> {
        let firsts = all.parts(|ty| {
            if let TypeKind::Pair(first, _) = ty {
                Some(first)
            } else {
                None
            }
        });
        let wrapped = self.wrap_part(a, &firsts, all.open, all.contract)?;
        let mut seconds = Vec::new();
        for ty in &all.types {
            match &ty.kind {
                TypeKind::Pair(_, Family::Fixed(second)) => seconds.push(second.clone()),
                TypeKind::Pair(first, second) => {
                    let seen = self.wrap(&wrapped, first, all.contract)?;
                    seconds.push(self.instantiate(second, seen)?);
                }
                _ => {}
            }
        }
        Ok(Shape::Pair(
            wrapped,
            self.wrap_part(b, &seconds, all.open, all.contract)?,
        ))
    }

    fn wrap_list(&mut self, list: &Value, all: &Conjuncts) -> Run<Value> {
        let items = all.parts(|ty| {
            if let TypeKind::List(item) | TypeKind::Cons(item, _) = ty {
                Some(item)
            } else {
                None
            }
        });
        if all
            .types
            .iter()
            .any(|ty| matches!(ty.kind, TypeKind::Cons(..)))
        {
            let Some(Shape::Cons { head, tail, .. }) = list.shape() else {
                return Ok(list.clone());
            };
            let tail_type = |ty: &Type| {
                if let TypeKind::Cons(_, tail) = &ty.kind {
                    tail.clone()
                } else {
                    ty.clone()
                }
            };
            let tails: Vec<Type> = all.types.iter().map(tail_type).collect();
            let head = self.wrap_part(head, &items, all.open, all.contract)?;
            return Ok(Value::prepend(
                [head].into_iter(),
                self.wrap_part(tail, &tails, all.open, all.contract)?,
            ));
        }
        let stamp = all
            .types
            .first()
            .filter(|_| self.mode == Mode::Run && !all.open && all.types.len() == 1);
        // Only the cells up to the last changed item are built again.
        let (mut heads, mut changed, mut kept) = (Vec::new(), 0, list);
        for (_, head, tail) in list
            .cells()
            .take_while(|(cell, ..)| !stamp.is_some_and(|ty| cell.wrapped.shows(ty)))
        {
            self.spend(1)?;
            let wrapped = self.wrap_part(head, &items, all.open, all.contract)?;
            if !wrapped.is(head) {
                (changed, kept) = (heads.len() + 1, tail);
            }
            heads.push(wrapped);
        }
        let walked = heads.len();
        let wrapped = Value::prepend(heads.drain(..changed), kept.clone());
        if let Some(ty) = stamp {
            wrapped
                .cells()
                .take(walked)
                .for_each(|(cell, ..)| cell.wrapped.set(ty));
        }
        Ok(wrapped)
    }

    fn wrap_record(&mut self, record: &Record, all: &Conjuncts) -> Run<Shape> {
        // Each declared field with its type, and with its wrapped value if a signature has needed
        // that.
        let mut declared: Vec<(Symbol, Type, Option<Value>)> = Vec::new();
        let mut open = true;
        for ty in &all.types {
            match &ty.kind {
                TypeKind::Record(fields) | TypeKind::Module(fields) => {
                    declared.extend(fields.iter().map(|(label, ty)| (*label, ty.clone(), None)));
                }
                TypeKind::Sig(env) => {
                    let mut env = env.clone();
                    for (label, member_type) in self.members(ty) {
                        let Some(member) = record.get(*label) else {
                            break;
                        };
                        let ty = self.eval_type(*member_type, &env)?;
                        let wrapped = self.wrap(member, &ty, all.contract)?;
                        env = env.with(wrapped.clone());
                        declared.push((*label, ty, Some(wrapped)));
                    }
                }
                _ => continue,
            }
            open = all.open;
        }
        self.spend(record.fields.len() * (8 + declared.len()) / 8)?;
        let mut result = Record {
            fields: Vec::new(),
            hidden: record.hidden.clone(),
            ..*record
        };
        for (label, field) in &record.fields {
            match declared
                .iter()
                .filter(|entry| entry.0 == *label)
                .collect::<Vec<_>>()[..]
            {
                [] if !open => result.hidden.push(*label),
                [(_, _, Some(wrapped))] if !open => result.fields.push((*label, wrapped.clone())),
                ref entries => {
                    let types: Vec<Type> = entries.iter().map(|entry| entry.1.clone()).collect();
                    result
                        .fields
                        .push((*label, self.wrap_part(field, &types, open, all.contract)?));
                }
            }
        }
        Ok(Shape::Record(Box::new(result)))
    }
}

fn wrap_function(value: &Value, function: &Function, all: &Conjuncts) -> Value {
    let arrows: Vec<Type> = all
        .types
        .iter()
        .filter(|ty| ty.arrow().is_some())
        .cloned()
        .collect();
    let has_them = |wrapper: &Wrapper| {
        wrapper.arrows.len() == arrows.len()
            && wrapper
                .arrows
                .iter()
                .zip(&arrows)
                .all(|(a, b)| same_type(a, b))
    };
    if arrows.is_empty()
        || matches!(&function.kind, FunctionKind::Wrapper(wrapper) if has_them(wrapper))
    {
        return value.clone();
    }
    let wrapper = Wrapper {
        inner: value.clone(),
        arrows,
        contract: all.contract,
    };
    Value::function(function.identity, FunctionKind::Wrapper(wrapper))
}
