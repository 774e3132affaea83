//! Turning samples into values, and admitting those into types.

use crate::Stuck;
use crate::contract::Fit;
use crate::machine::{Context, Machine, Run, Stop, Subject};
use crate::value::{Shape, Type, TypeKind, Value, find_key, part_named};
use confute_core::{RecordKind, Sample, Symbol};

impl Machine<'_> {
    /// The value of a sample, which is certainly in all of `types`. If it is not, the run is stuck.
    pub fn admit(&mut self, sample: &Sample, types: &[Type]) -> Run<Value> {
        let value = self.build(sample, types)?;
        if self.offer(&value, types)? {
            Ok(value)
        } else {
            self.stuck(Stuck::NoMember)
        }
    }

    /// `None` if the sample is not admitted.
    pub fn try_admit(&mut self, sample: &Sample, types: &[Type]) -> Run<Option<Value>> {
        match self.admit(sample, types) {
            Err(Stop::Stuck(..)) => Ok(None),
            other => other.map(Some),
        }
    }

    /// Whether the value is certainly in all of `types`, once its functions and tokens have joined
    /// them.
    pub(super) fn offer(&mut self, value: &Value, types: &[Type]) -> Run<bool> {
        self.within(
            Context {
                offering: true,
                ..self.context
            },
            |machine| {
                for ty in types {
                    if !matches!(
                        machine.check(value, ty, Subject::Tested(machine.at), false)?,
                        Fit::Yes
                    ) {
                        return Ok(false);
                    }
                }
                Ok(true)
            },
        )
    }

    /// Tests the left arm of a union during an offer. The value joins nothing of an arm that it
    /// does not end up in.
    pub fn offer_to_arm(&mut self, value: &Value, arm: &Type, other: &Type) -> Run<Fit> {
        if !matches!(
            value,
            Value::Data(_) | Value::Function(_) | Value::Token { .. }
        ) {
            return self.test(value, arm);
        }
        let before = self.save_progress()?;
        let fit = self.test(value, arm)?;
        // What a call to a made-up function has shown cannot be taken back.
        if self.progress.grants == before.grants || self.progress.calls != before.calls {
            return Ok(fit);
        }
        let fit = match fit {
            Fit::Yes if other.rules_out(value) || !self.arms.passes_over() => return Ok(fit),
            Fit::Yes => Fit::Presumed,
            _ => fit,
        };
        // A probe that failed stays consumed, and so does what it showed.
        let rests_on_probe = self.progress.next_probe != before.next_probe;
        if !rests_on_probe {
            self.progress = before;
        }
        Ok(fit)
    }

    /// Whether a token is in the abstract type `ty`. It joins the first type from its home for
    /// which it is offered.
    pub fn token_is_in(&mut self, token: &Value, ty: &Type) -> bool {
        let (Value::Token { id, home }, TypeKind::Abstract(identity)) = (token, &ty.kind) else {
            return false;
        };
        let homes = &mut self.progress.homes;
        if let Some(settled) = homes
            .iter()
            .find(|entry| (entry.0, entry.1) == (*id, *identity))
        {
            return settled.2;
        }
        let joins = self.context.offering
            && *home == ty.site
            && !homes.iter().any(|entry| entry.0 == *id && entry.2);
        homes.push((*id, *identity, joins));
        self.progress.grants += usize::from(joins);
        joins
    }

    /// Whether the sample of the type variable `index` lists the value.
    pub fn is_listed(&mut self, value: &Value, index: usize) -> Run<bool> {
        for member in self.witness.types.get(index).into_iter().flatten() {
            if self.describes(member, value, true)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Unless `exact`, [`Sample::Given`] describes anything, and a record may have more fields than
    /// its sample.
    pub(super) fn describes(&mut self, sample: &Sample, value: &Value, exact: bool) -> Run<bool> {
        let (mut pending, mut next) = (Vec::new(), Some((sample, value)));
        while let Some((sample, value)) = next.take().or_else(|| pending.pop()) {
            self.spend(1)?;
            match (sample, value, value.shape()) {
                (Sample::Given, ..) if !exact => {}
                (Sample::Shared(_, inner), ..) => pending.push((inner, value)),
                (Sample::Scalar(scalar), ..) if self.scalar(scalar.clone())?.is(value) => {}
                (Sample::Token { id, .. }, Value::Token { id: found, .. }, _) if id == found => {}
                (Sample::Function(index), Value::Function(found), _)
                    if found.made_up_index() == Some(*index) => {}
                (Sample::Type(index), Value::Type(ty), _) if matches!(ty.kind, TypeKind::Variable(found) if found == *index) =>
                    {}
                (Sample::Pair(parts), _, Some(Shape::Pair(a, b))) => {
                    pending.extend([(&parts.0, a), (&parts.1, b)])
                }
                (Sample::List(items), ..) if value.list_length() == Some(items.len()) => {
                    pending.extend(items.iter().zip(value.items()));
                }
                (Sample::Array(items), _, Some(Shape::Array(found)))
                    if items.len() == found.len() =>
                {
                    pending.extend(items.iter().zip(found));
                }
                (Sample::Variant(tag, inner), _, Some(Shape::Variant(found, payload)))
                    if tag == found =>
                {
                    pending.push((inner, payload));
                }
                (Sample::Dict(entries), _, Some(Shape::Dict(found)))
                    if entries.len() == found.len() =>
                {
                    for (key, inner) in entries {
                        let Ok(index) = find_key(found, key) else {
                            return Ok(false);
                        };
                        pending.push((inner, &found[index].1));
                    }
                }
                (Sample::Record(kind, fields), _, Some(Shape::Record(found)))
                    if *kind == found.kind && (!exact || fields.len() == found.fields.len()) =>
                {
                    for (label, inner) in fields {
                        match found.get(*label) {
                            Some(field) => pending.push((inner, field)),
                            None if !exact && found.hidden.contains(label) => {}
                            None => return Ok(false),
                        }
                    }
                }
                _ => return Ok(false),
            }
        }
        Ok(true)
    }

    /// The value of a sample, not yet tested. The types serve only to fill in each
    /// [`Sample::Given`].
    pub fn build(&mut self, sample: &Sample, types: &[Type]) -> Run<Value> {
        let needs_types = !types.is_empty() && self.holds_given(sample)?;
        self.nested(|machine| {
            machine.build_for(
                sample,
                if needs_types {
                    types.to_vec()
                } else {
                    Vec::new()
                },
            )
        })
    }

    fn holds_given(&mut self, sample: &Sample) -> Run<bool> {
        let (mut size, mut found) = (0, false);
        crate::shrink::visit(sample, &mut |part| {
            size += 1;
            found |= matches!(part, Sample::Given);
        });
        self.spend(size / 4).map(|()| found)
    }

    /// Takes the types apart until each is a constructor, trying each arm of a union.
    fn build_for(&mut self, sample: &Sample, mut pending: Vec<Type>) -> Run<Value> {
        let mut types = Vec::new();
        while let Some(ty) = pending.pop() {
            self.spend(1)?;
            match &ty.kind {
                TypeKind::Mu { .. } | TypeKind::Computed(..) => pending.push(self.unfold(&ty)?),
                TypeKind::Refine { base, .. } => pending.push(base.clone()),
                TypeKind::Intersection(left, right) => {
                    pending.extend([right.clone(), left.clone()])
                }
                TypeKind::Union(left, right) => {
                    let with =
                        |arm: &Type| [&types[..], &pending, std::slice::from_ref(arm)].concat();
                    let before = self.save_progress()?;
                    if let Some(value) = self.try_admit(sample, &with(left))? {
                        return Ok(value);
                    }
                    if self.progress.calls == before.calls {
                        self.progress = before;
                    }
                    return self.build(sample, &with(right));
                }
                _ => types.push(ty),
            }
        }
        self.build_shape(sample, &types)
    }

    fn build_shape(&mut self, sample: &Sample, types: &[Type]) -> Run<Value> {
        let parts = |part: &dyn Fn(&TypeKind) -> Option<&Type>| -> Vec<Type> {
            types
                .iter()
                .filter_map(|ty| part(&ty.kind))
                .cloned()
                .collect()
        };
        Ok(match sample {
            Sample::Scalar(scalar) => self.scalar(scalar.clone())?,
            Sample::Token { id, home } => Value::Token {
                id: *id,
                home: *home,
            },
            Sample::Function(index) if *index < self.witness.functions.len() => {
                Value::made_up(*index)
            }
            Sample::Type(index) if *index < self.witness.types.len() => {
                Value::Type(TypeKind::Variable(*index).unwritten())
            }
            Sample::Function(_) | Sample::Type(_) => return self.stuck(Stuck::NoMember),
            _ if let Some(only) = types.iter().find_map(|ty| ty.only_member()) => only.clone(),
            Sample::Given => return self.stuck(Stuck::NoMember),
            Sample::Shared(id, inner) => self.build_shared(*id, inner, types)?,
            Sample::Pair(pair) => self.build_pair(&pair.0, &pair.1, types)?,
            Sample::Record(kind, fields) => self.build_record(*kind, fields, types)?,
            Sample::Variant(tag, payload) => {
                let cases = parts(&|ty| {
                    if let TypeKind::Variant(cases) = ty {
                        part_named(cases, *tag)
                    } else {
                        None
                    }
                });
                Shape::Variant(*tag, self.build(payload, &cases)?).into()
            }
            Sample::List(items) => {
                let (mut rest, mut built) = (types.to_vec(), Vec::with_capacity(items.len()));
                for item in items {
                    let mut heads = Vec::new();
                    for ty in &mut rest {
                        if let TypeKind::List(head) | TypeKind::Cons(head, _) = &ty.kind {
                            heads.push(head.clone());
                        }
                        if let TypeKind::Cons(_, tail) = &ty.kind {
                            *ty = tail.clone();
                        }
                    }
                    built.push(self.build(item, &heads)?);
                }
                Value::list(built)
            }
            Sample::Array(items) => {
                let types = parts(&|ty| {
                    if let TypeKind::Array(item) = ty {
                        Some(item)
                    } else {
                        None
                    }
                });
                Shape::Array(
                    items
                        .iter()
                        .map(|item| self.build(item, &types))
                        .collect::<Run<_>>()?,
                )
                .into()
            }
            Sample::Dict(entries) => {
                let mut built = std::collections::BTreeMap::new();
                for (key, inner) in entries {
                    let types = parts(&|ty| match ty {
                        TypeKind::Field(wanted, bound) if **wanted == **key => Some(bound),
                        _ => None,
                    });
                    built.insert(key.as_str().into(), self.build(inner, &types)?);
                }
                Shape::Dict(built.into_iter().collect()).into()
            }
        })
    }

    fn build_pair(&mut self, first: &Sample, second: &Sample, types: &[Type]) -> Run<Value> {
        let pairs = || {
            types.iter().filter_map(|ty| {
                if let TypeKind::Pair(a, b) = &ty.kind {
                    Some((a, b))
                } else {
                    None
                }
            })
        };
        let a = self.admit(
            first,
            &pairs().map(|pair| pair.0.clone()).collect::<Vec<_>>(),
        )?;
        let seconds = pairs()
            .map(|(first, second)| self.second_type(&a, first, second))
            .collect::<Run<Vec<_>>>()?;
        Ok(Shape::Pair(a, self.build(second, &seconds)?).into())
    }

    fn build_shared(&mut self, id: u32, sample: &Sample, types: &[Type]) -> Run<Value> {
        if let Some((_, value)) = self.progress.shared.iter().find(|built| built.0 == id) {
            return Ok(value.clone());
        }
        let value = self.build(sample, types)?;
        self.progress.shared.push((id, value.clone()));
        Ok(value)
    }

    fn build_record(
        &mut self,
        kind: RecordKind,
        fields: &[(Symbol, Sample)],
        types: &[Type],
    ) -> Run<Value> {
        self.spend(fields.len() * fields.len() / 32)?;
        let mut built: Vec<(Symbol, Value)> = Vec::with_capacity(fields.len());
        let known =
            |built: &[(Symbol, Value)], label| built.iter().position(|field| field.0 == label);
        for sig in types {
            let TypeKind::Sig(env) = &sig.kind else {
                continue;
            };
            let mut env = env.clone();
            for (label, member_type) in self.members(sig) {
                let Some((_, sample)) = fields.iter().find(|field| field.0 == *label) else {
                    break;
                };
                let ty = [self.eval_type(*member_type, &env)?];
                let index = known(&built, *label).unwrap_or(built.len());
                if index == built.len() {
                    built.push((*label, self.build(sample, &ty)?));
                }
                if !self.offer(&built[index].1, &ty)? {
                    return self.stuck(Stuck::NoMember);
                }
                env = env.with(self.wrap_tested(&built[index].1, &ty[0])?);
            }
        }
        for (label, sample) in fields {
            if known(&built, *label).is_none() {
                let declared = types.iter().filter_map(|ty| match &ty.kind {
                    TypeKind::Record(declared) => part_named(declared, *label).cloned(),
                    _ => None,
                });
                built.push((*label, self.build(sample, &declared.collect::<Vec<_>>())?));
            }
        }
        Ok(self.new_record(kind, built))
    }
}
