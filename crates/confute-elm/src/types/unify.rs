//! Unification.

use super::store::{Class, Type, TypeId, Types, Variable};
use crate::ids::TypeNameId;
use crate::stack::deep;
use crate::syntax::Name;
use std::cmp::Ordering;

#[derive(Debug)]
pub enum Clash {
    Different,
    Infinite,
    /// One of the two records lacks this field.
    Field(Name),
    /// A variable of an annotation would have to be less general.
    Rigid(Name),
    Class(Class),
}

type Unified = Result<(), Clash>;

fn meet(a: Class, b: Class) -> Option<Class> {
    match (a, b) {
        _ if a == b => Some(a),
        (Class::Any, other) | (other, Class::Any) => Some(other),
        (Class::Number, Class::Comparable) | (Class::Comparable, Class::Number) => {
            Some(Class::Number)
        }
        (Class::Number, _) | (_, Class::Number) => None,
        _ => Some(Class::CompAppend),
    }
}

impl Types {
    pub fn unify(&mut self, left: TypeId, right: TypeId) -> Unified {
        let (a, b) = (self.find(left), self.find(right));
        self.work += 1;
        if a == b {
            return Ok(());
        }
        // Links lead from newer types to older ones, so that a type which is used often starts no
        // long chain.
        match (self[a].clone(), self[b].clone()) {
            (Type::Variable(_), Type::Variable(variable @ Variable { rigid: None, .. }))
                if b > a =>
            {
                return self.bind(b, &variable, left);
            }
            (Type::Variable(variable @ Variable { rigid: None, .. }), _) => {
                return self.bind(a, &variable, right);
            }
            (_, Type::Variable(variable @ Variable { rigid: None, .. })) => {
                return self.bind(b, &variable, left);
            }
            (
                Type::Variable(Variable {
                    rigid: Some(name), ..
                }),
                _,
            )
            | (
                _,
                Type::Variable(Variable {
                    rigid: Some(name), ..
                }),
            ) => return Err(Clash::Rigid(name)),
            (Type::Named(x, xs), Type::Named(y, ys)) if x == y => self.unify_all(&xs, &ys)?,
            (Type::Tuple(xs), Type::Tuple(ys)) if xs.len() == ys.len() => {
                self.unify_all(&xs, &ys)?
            }
            (Type::Arrow(x, xs), Type::Arrow(y, ys)) => self.unify_all(&[x, xs], &[y, ys])?,
            (Type::Record(..), Type::Record(..)) => self.unify_records(a, b)?,
            _ => return Err(Clash::Different),
        }
        // Shared parts are then compared only once. A record may be the other's own tail, so it is
        // left alone.
        let (a, b) = (self.find(a), self.find(b));
        if a != b
            && !matches!(self[a], Type::Record(_, Some(_)))
            && !matches!(self[b], Type::Record(_, Some(_)))
        {
            self.set(a.max(b), Type::Link(a.min(b)));
        }
        Ok(())
    }

    fn unify_all(&mut self, xs: &[TypeId], ys: &[TypeId]) -> Unified {
        xs.iter()
            .zip(ys)
            .try_for_each(|(x, y)| deep(|| self.unify(*x, *y)))
    }

    fn bind(&mut self, id: TypeId, variable: &Variable, mut ty: TypeId) -> Unified {
        while let Type::Link(next) = self.written(ty) {
            ty = *next;
        }
        let inner = self.variables(ty);
        for (other, inner) in &inner {
            match &inner.rigid {
                _ if *other == id => return Err(Clash::Infinite),
                Some(name) if inner.level > variable.level => {
                    return Err(Clash::Rigid(name.clone()));
                }
                _ => {}
            }
        }
        for (other, inner) in inner.into_iter().filter(|(_, inner)| inner.rigid.is_none()) {
            let (level, unseen) = (
                inner.level.min(variable.level),
                inner.unseen.or_else(|| variable.unseen.clone()),
            );
            self.set(
                other,
                Type::Variable(Variable {
                    level,
                    unseen,
                    ..inner
                }),
            );
        }
        self.require(variable.class, ty)?;
        if variable.is_raised {
            self.raise(ty);
        }
        self.set(id, Type::Link(ty));
        Ok(())
    }

    fn require(&mut self, class: Class, ty: TypeId) -> Unified {
        let (mut pending, mut seen) = (vec![(class, ty)], rustc_hash::FxHashSet::default());
        while let Some((class, ty)) = pending.pop().filter(|_| class != Class::Any) {
            let ty = self.find(ty);
            match (class, self[ty].clone()) {
                _ if !seen.insert(ty) => {}
                (_, Type::Variable(variable)) => {
                    match (meet(class, variable.class), &variable.rigid) {
                        (Some(both), _) if both == variable.class => {}
                        (Some(class), None) => {
                            self.set(ty, Type::Variable(Variable { class, ..variable }))
                        }
                        _ => return Err(Clash::Class(class)),
                    }
                }
                (
                    Class::Number | Class::Comparable,
                    Type::Named(TypeNameId::INT | TypeNameId::FLOAT, _),
                )
                | (Class::Comparable, Type::Named(TypeNameId::CHAR, _))
                | (
                    Class::Comparable | Class::Appendable | Class::CompAppend,
                    Type::Named(TypeNameId::STRING, _),
                )
                | (Class::Appendable, Type::Named(TypeNameId::LIST, _)) => {}
                (Class::Comparable | Class::CompAppend, Type::Named(TypeNameId::LIST, parts))
                | (Class::Comparable, Type::Tuple(parts))
                    if !parts.is_empty() =>
                {
                    pending.extend(parts.iter().map(|part| (Class::Comparable, *part)));
                }
                _ => return Err(Clash::Class(class)),
            }
        }
        Ok(())
    }

    fn unify_records(&mut self, a: TypeId, b: TypeId) -> Unified {
        let ((left, left_rest), (right, right_rest)) = (self.flatten(a), self.flatten(b));
        self.work += (left.len() + right.len()) as u64;
        let (mut only_left, mut only_right, mut shared) = (Vec::new(), Vec::new(), Vec::new());
        let (mut left, mut right) = (left.into_iter().peekable(), right.into_iter().peekable());
        while let (Some(x), Some(y)) = (left.peek(), right.peek()) {
            match x.0.cmp(&y.0) {
                Ordering::Less => only_left.extend(left.next()),
                Ordering::Greater => only_right.extend(right.next()),
                Ordering::Equal => {
                    shared.extend(left.next().zip(right.next()).map(|(x, y)| (x.1, y.1)))
                }
            }
        }
        only_left.extend(left);
        only_right.extend(right);
        let level = |rest: Option<TypeId>| match rest.map(|rest| &self[rest]) {
            Some(Type::Variable(Variable {
                rigid: None, level, ..
            })) if left_rest != right_rest => Some(*level),
            _ => None,
        };
        let (left_level, right_level) = (level(left_rest), level(right_rest));
        let lacking = only_left.first().filter(|_| right_level.is_none());
        if let Some((label, _)) = lacking.or(only_right.first().filter(|_| left_level.is_none())) {
            return Err(Clash::Field(label.clone()));
        }
        let rest = match (left_level, right_level) {
            (Some(x), Some(y)) => Some(self.fresh(x.min(y), Class::Any)),
            (Some(_), None) => right_rest,
            _ => left_rest,
        };
        for (own, missing) in [(left_rest, only_right), (right_rest, only_left)] {
            let extension = match rest {
                Some(rest) if missing.is_empty() => rest,
                _ => self.add(Type::Record(missing.into(), rest)),
            };
            match own {
                Some(own) => deep(|| self.unify(own, extension))?,
                None if rest.is_some() => return Err(Clash::Different),
                None => {}
            }
        }
        shared
            .into_iter()
            .try_for_each(|(x, y)| deep(|| self.unify(x, y)))
    }
}
