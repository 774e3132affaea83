//! Showing that two values differ, which is what lets a deterministic function answer differently.

use super::code::code_differs;
use crate::contract::Fit;
use crate::machine::{Context, Machine, Run, Stop, Subject};
use crate::subtyping::Inclusion;
use crate::value::{
    Family, Function, FunctionKind, Identity, Type, TypeKind, Value, part_named, same_type,
};
use confute_core::{Base, Determinism, Experiment, Sample};
use rustc_hash::FxHashSet;

/// Functions in the same place of two values.
type Rivals = Vec<(Value, Value)>;

impl Machine<'_> {
    /// Whether the values certainly differ.
    pub(super) fn tell_apart(
        &mut self,
        a: &Value,
        b: &Value,
        by: Determinism,
        experiments: &[Experiment],
    ) -> Run<bool> {
        let mut rivals = Rivals::new();
        if self.data_differs(a, b, &mut rivals)?
            || by == Determinism::ByCode && self.closures_differ(rivals.clone())?
        {
            return Ok(true);
        }
        for experiment in experiments {
            if self.within(Context::of(self.context.owner), |machine| {
                machine.behave_apart(&rivals, experiment, None)
            })? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Compares all but the functions, which go to `rivals`.
    fn data_differs(&mut self, a: &Value, b: &Value, rivals: &mut Rivals) -> Run<bool> {
        let (mut pending, mut next) = (Vec::new(), Some((a, b)));
        while let Some((a, b)) = next.take().or_else(|| pending.pop()) {
            self.spend(1 + a.words())?;
            let differs = match (a, b) {
                _ if a.is(b) => false,
                (Value::Absent, _) | (_, Value::Absent) => false,
                (Value::Float(x), Value::Float(y)) => x != y && !(x.is_nan() && y.is_nan()),
                (Value::Function(f), Value::Function(g)) => {
                    rivals.extend((f.identity != g.identity).then(|| (a.clone(), b.clone())));
                    false
                }
                (Value::Type(s), Value::Type(t)) => self.types_differ(s, t)?,
                (Value::Data(x), Value::Data(y)) => x
                    .shape
                    .zip(&y.shape)
                    .map(|parts| pending.extend(parts.into_iter().rev()))
                    .is_none(),
                _ => true,
            };
            if differs {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn types_differ(&mut self, mut a: &Type, mut b: &Type) -> Run<bool> {
        while let (TypeKind::List(x), TypeKind::List(y))
        | (TypeKind::Array(x), TypeKind::Array(y)) = (&a.kind, &b.kind)
        {
            (a, b) = (x, y);
        }
        let parts: Vec<(&Type, &Type)> = match (&a.kind, &b.kind) {
            (TypeKind::Pair(a, Family::Fixed(x)), TypeKind::Pair(b, Family::Fixed(y))) => {
                vec![(a, b), (x, y)]
            }
            (TypeKind::Record(a), TypeKind::Record(b)) => a
                .iter()
                .filter_map(|(label, field)| Some((field, part_named(b, *label)?)))
                .collect(),
            _ => Vec::new(),
        };
        if !parts.is_empty() && has_members(a, &mut 100) && has_members(b, &mut 100) {
            for (x, y) in parts {
                if self.types_differ(x, y)? {
                    return Ok(true);
                }
            }
        }
        // A variable or an abstract type may always hold a value that no other type has.
        let is_opaque =
            |ty: &Type| matches!(ty.kind, TypeKind::Variable(_) | TypeKind::Abstract(_));
        let is_plain = |ty: &Type| is_opaque(ty) || ty.member_kind().is_some();
        Ok(!same_type(a, b)
            && (is_opaque(a) && is_plain(b)
                || is_opaque(b) && is_plain(a)
                || matches!(self.same_members(a, b)?, Inclusion::Fails(_))))
    }

    /// Whether some two rivals have other code, or captured other values.
    fn closures_differ(&mut self, mut rivals: Rivals) -> Run<bool> {
        let mut seen = FxHashSet::<(Identity, Identity)>::default();
        while let Some(pair) = rivals.pop() {
            let (Value::Function(f), Value::Function(g)) = &pair else {
                continue;
            };
            if !seen.insert((f.identity, g.identity)) {
                continue;
            }
            match (f.unwrapped(), g.unwrapped()) {
                (FunctionKind::Member(group, index), _) => {
                    seen.remove(&(f.identity, g.identity));
                    rivals.push((self.bare_member(group, *index)?, pair.1.clone()));
                }
                (_, FunctionKind::Member(group, index)) => {
                    seen.remove(&(f.identity, g.identity));
                    rivals.push((pair.0.clone(), self.bare_member(group, *index)?));
                }
                (
                    FunctionKind::Closure {
                        code: c,
                        env: x,
                        given: m,
                    },
                    FunctionKind::Closure {
                        code: d,
                        env: y,
                        given: n,
                    },
                ) => {
                    let (differs, work) = code_differs(self.program, *c, *d);
                    self.spend(work)?;
                    if differs || m != n {
                        return Ok(true);
                    }
                    let aligned = x.captured().len() == y.captured().len();
                    for (a, b) in x.values().zip(y.values()).filter(|_| aligned) {
                        if self.data_differs(a, b, &mut rivals)? {
                            return Ok(true);
                        }
                    }
                }
                _ => return Ok(true),
            }
        }
        Ok(false)
    }

    /// Applies each two rivals to the arguments of an experiment, skipping those that are meant for
    /// other rivals.
    ///
    /// A difference that a choice could have made shows nothing, so none may be made after
    /// `choices`. That is `None` until the experiment leaves the made-up functions, which are what
    /// their tables say.
    fn behave_apart(
        &mut self,
        rivals: &Rivals,
        arguments: &[Sample],
        choices: Option<usize>,
    ) -> Run<bool> {
        for (f, g) in rivals {
            for (index, argument) in arguments.iter().enumerate() {
                let checkpoint = self.checkpoint()?;
                let choices =
                    choices.or((!is_made_up(f) || !is_made_up(g)).then_some(self.progress.choices));
                let apart = self.nested(|machine| {
                    let Some(argument) = machine.argument_for(f, g, argument)? else {
                        return Ok(false);
                    };
                    let (a, b, mut inner) = (
                        machine.call(f, argument.clone())?,
                        machine.call(g, argument)?,
                        Rivals::new(),
                    );
                    Ok(
                        choices.is_none_or(|choices| choices == machine.progress.choices)
                            && (machine.data_differs(&a, &b, &mut inner)?
                                || machine.behave_apart(
                                    &inner,
                                    &arguments[index + 1..],
                                    choices,
                                )?),
                    )
                });
                match apart {
                    Ok(false) | Err(Stop::Assumed(_) | Stop::Stuck(..)) => {
                        self.roll_back(checkpoint)
                    }
                    apart => return apart,
                }
            }
        }
        Ok(false)
    }

    /// The value of a sample, if both functions promise to take it.
    fn argument_for(&mut self, f: &Value, g: &Value, sample: &Sample) -> Run<Option<Value>> {
        for domain in self.domains(f) {
            let Some(argument) = self.try_admit(sample, &[domain])? else {
                continue;
            };
            for domain in self.domains(g) {
                if let Fit::Yes = self.check(&argument, &domain, Subject::Tested(self.at), false)? {
                    return Ok(Some(argument));
                }
            }
        }
        Ok(None)
    }

    pub fn domains(&self, function: &Value) -> Vec<Type> {
        let Value::Function(function) = function else {
            return Vec::new();
        };
        let arrows = match &function.kind {
            FunctionKind::Wrapper(wrapper) => &wrapper.arrows,
            FunctionKind::MadeUp(index) => &self.progress.tables[*index].arrows,
            _ => return Vec::new(),
        };
        arrows
            .iter()
            .filter_map(|ty| Some(ty.arrow()?.domain.clone()))
            .collect()
    }
}

/// Whether it is plain from at most `fuel` parts of a type that it is not empty.
fn has_members(ty: &Type, fuel: &mut u32) -> bool {
    *fuel = fuel.saturating_sub(1);
    match &ty.kind {
        _ if *fuel == 0 => false,
        TypeKind::Variable(_) | TypeKind::Abstract(_) | TypeKind::List(_) | TypeKind::Array(_) => {
            true
        }
        TypeKind::Base(base) => *base != Base::Bottom,
        TypeKind::Pair(first, Family::Fixed(second)) => {
            has_members(first, fuel) && has_members(second, fuel)
        }
        TypeKind::Record(fields) => fields.iter().all(|field| has_members(&field.1, fuel)),
        _ => false,
    }
}

fn is_made_up(value: &Value) -> bool {
    matches!(value, Value::Function(function) if Function::made_up_index(function).is_some())
}
