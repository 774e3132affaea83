//! Evaluation of types, and data that stands for itself.

use crate::Stuck;
use crate::machine::{Context, Machine, Run};
use crate::value::{Arrow, Env, Family, FunctionKind, Shape, Type, TypeKind, Value, same_type};
use confute_core::{
    self as core, Expected, Expr, ExprId, Fault, Op, PairRule, RecordKind, ScalarKind, Symbol,
    TypeExpr,
};

impl<'a> Machine<'a> {
    /// Does `work` where no choice may be made.
    pub fn in_type<T>(&mut self, work: impl FnOnce(&mut Self) -> Run<T>) -> Run<T> {
        self.within(self.context.inside_type(), |machine| machine.nested(work))
    }

    pub fn eval_type(&mut self, expr: ExprId, env: &Env) -> Run<Type> {
        let value = self.eval_type_form(expr, env)?;
        self.require_type(&value, false)
    }

    /// The value is a type, except for a `mu` with parameters.
    pub(super) fn eval_type_form(&mut self, expr: ExprId, env: &Env) -> Run<Value> {
        let program = self.program;
        self.in_type(|machine| match &program[expr] {
            Expr::Type(form) => machine.build_type(expr, form, env),
            Expr::AsType { value, lenient } => {
                let value = machine.eval(*value, env)?;
                machine.at = expr;
                machine.require_type(&value, *lenient).map(Value::Type)
            }
            _ => machine.eval(expr, env),
        })
    }

    fn build_type(&mut self, site: ExprId, form: &TypeExpr, env: &Env) -> Run<Value> {
        let kind = match form {
            TypeExpr::Base(base) => TypeKind::Base(*base),
            TypeExpr::Total(ty) => return self.eval_type(*ty, env).map(Value::Type),
            TypeExpr::List(item) => TypeKind::List(self.eval_type(*item, env)?),
            TypeExpr::Array(item) => TypeKind::Array(self.eval_type(*item, env)?),
            TypeExpr::Pair(first, second) => {
                TypeKind::Pair(self.eval_type(*first, env)?, self.family(*second, env)?)
            }
            TypeExpr::Record(fields) => TypeKind::Record(self.labelled_types(fields, env)?),
            TypeExpr::Variant(cases) => TypeKind::Variant(self.labelled_types(cases, env)?),
            TypeExpr::Sig { captures, .. } => TypeKind::Sig(self.capture(captures, env)?),
            TypeExpr::Arrow {
                domain,
                codomain,
                determinism,
            } => TypeKind::Arrow(Arrow {
                domain: self.eval_type(*domain, env)?,
                codomain: self.family(*codomain, env)?,
                determinism: *determinism,
            }),
            TypeExpr::Refine { base, predicate } => TypeKind::Refine {
                base: self.eval_type(*base, env)?,
                predicate: self.eval(*predicate, env)?,
            },
            TypeExpr::Union(a, b) => {
                TypeKind::Union(self.eval_type(*a, env)?, self.eval_type(*b, env)?)
            }
            TypeExpr::Intersection(a, b) => {
                TypeKind::Intersection(self.eval_type(*a, env)?, self.eval_type(*b, env)?)
            }
            TypeExpr::Complement(inner) => TypeKind::Complement(self.eval_type(*inner, env)?),
            TypeExpr::Mu {
                captures,
                params: 0,
                ..
            } => TypeKind::Mu {
                env: self.capture(captures, env)?,
                unfolded: Machine::empty_memo(),
            },
            TypeExpr::Mu { captures, .. } => {
                let env = self.capture(captures, env)?;
                return Ok(Value::function(
                    self.identities(1),
                    FunctionKind::Closure {
                        code: site,
                        env,
                        given: 0,
                    },
                ));
            }
            TypeExpr::Singleton(value) => TypeKind::Singleton(self.eval(*value, env)?),
            TypeExpr::Field { key, value } => {
                let key = self.eval(*key, env)?;
                TypeKind::Field(self.string(&key)?, self.eval_type(*value, env)?)
            }
        };
        Ok(Value::Type(kind.at(Some(site))))
    }

    fn labelled_types(
        &mut self,
        parts: &[(Symbol, ExprId)],
        env: &Env,
    ) -> Run<Vec<(Symbol, Type)>> {
        parts
            .iter()
            .map(|(label, ty)| Ok((*label, self.eval_type(*ty, env)?)))
            .collect()
    }

    fn family(&mut self, family: core::Family, env: &Env) -> Run<Family> {
        match family {
            core::Family::Fixed(ty) => self.eval_type(ty, env).map(Family::Fixed),
            core::Family::Dependent(function) => self.eval(function, env).map(Family::Dependent),
        }
    }

    /// The type that a family gives for a value, which the caller has wrapped.
    pub fn instantiate(&mut self, family: &Family, value: Value) -> Run<Type> {
        match family {
            Family::Fixed(ty) => Ok(ty.clone()),
            Family::Dependent(function) => self.in_type(|machine| {
                let ty = machine.call(function, value)?;
                machine.require_type(&ty, false)
            }),
        }
    }

    /// The labels of a signature, with the expressions of their types.
    pub fn members(&self, sig: &Type) -> &'a [(Symbol, ExprId)] {
        match sig.site.map(|site| &self.program[site]) {
            Some(Expr::Type(TypeExpr::Sig { members, .. })) => members,
            _ => &[],
        }
    }

    pub(super) fn new_abstract(&mut self, site: ExprId) -> Value {
        Value::Type(TypeKind::Abstract(self.identities(1)).at(Some(site)))
    }

    /// `a * b`, on the top two operands.
    pub(super) fn times(&mut self, rule: PairRule) -> Run<Value> {
        if self.operands.iter().rev().take(2).all(Value::is_int) {
            return self.operate(Op::Mul, 2);
        }
        let (b, a) = (self.pop(), self.pop());
        let types = [&a, &b]
            .into_iter()
            .filter(|value| matches!(value, Value::Type(_)))
            .count();
        if types == 0 && rule != PairRule::Always {
            return self.wrong_kind(
                Expected::Scalar(ScalarKind::Int),
                if a.is_int() { &b } else { &a },
            );
        }
        let lenient = rule != PairRule::BothAreTypes;
        let (first, second) = (
            self.require_type(&a, lenient)?,
            self.require_type(&b, lenient)?,
        );
        Ok(Value::Type(
            TypeKind::Pair(first, Family::Fixed(second)).unwritten(),
        ))
    }

    pub fn require_type(&mut self, value: &Value, lenient: bool) -> Run<Type> {
        match value {
            Value::Type(ty) => Ok(ty.clone()),
            _ if !lenient => self.wrong_kind(Expected::Type, value),
            _ => self
                .stands_for(value)?
                .map_or_else(|| self.wrong_kind(Expected::Type, value), Ok),
        }
    }

    /// The type that a value stands for, if it stands for one.
    pub fn stands_for(&mut self, value: &Value) -> Run<Option<Type>> {
        let shape = match value {
            Value::Type(ty) => return Ok(Some(ty.clone())),
            Value::Function(_) | Value::Token { .. } | Value::Absent => return Ok(None),
            Value::Data(data) => &data.shape,
            _ => return Ok(Some(TypeKind::Singleton(value.clone()).unwritten())),
        };
        let mut part = |part: &Value| self.nested(|machine| machine.stands_for(part));
        let kind = match shape {
            Shape::Pair(a, b) => part(a)?
                .zip(part(b)?)
                .map(|(a, b)| TypeKind::Pair(a, Family::Fixed(b))),
            Shape::Cons { head, tail, .. } => part(head)?
                .zip(part(tail)?)
                .map(|(a, b)| TypeKind::Cons(a, b)),
            Shape::Variant(tag, payload) => {
                part(payload)?.map(|payload| TypeKind::Variant(vec![(*tag, payload)]))
            }
            Shape::Record(record) if record.kind == RecordKind::Record => {
                let fields = record
                    .fields
                    .iter()
                    .map(|(label, field)| Ok(part(field)?.map(|ty| (*label, ty))));
                fields.collect::<Run<Option<_>>>()?.map(TypeKind::Record)
            }
            Shape::Record(_) | Shape::Array(_) | Shape::Dict(_) => None,
        };
        Ok(kind.map(TypeKind::unwritten))
    }

    /// One level of a `mu` or a computed type. Any other type is left as it is.
    pub fn unfold(&mut self, ty: &Type) -> Run<Type> {
        self.unfold_under(ty, &mut Vec::new())
    }

    /// `unguarded` holds the `mu`s that have reached `ty` under no constructor.
    fn unfold_under(&mut self, ty: &Type, unguarded: &mut Vec<Type>) -> Run<Type> {
        let (TypeKind::Mu { unfolded: memo, .. } | TypeKind::Computed(_, memo)) = &ty.kind else {
            return Ok(ty.clone());
        };
        if let Some(Value::Type(known)) = &*memo.borrow() {
            return Ok(known.clone());
        }
        let body = match (&ty.kind, ty.site.map(|site| (site, &self.program[site]))) {
            (TypeKind::Computed(set, _), _) => self.spell_out(*set)?,
            (
                TypeKind::Mu { env, .. },
                Some((site, Expr::Type(TypeExpr::Mu { params, body, .. }))),
            ) => {
                self.spend(unguarded.len())?;
                if unguarded.iter().any(|outer| same_type(outer, ty)) {
                    self.at = site;
                    return self.fail(Fault::NotContractive);
                }
                let env = if *params == 0 {
                    env.clone().with(Value::Type(ty.clone()))
                } else {
                    env.clone()
                };
                // The body is remembered, so it may rest on no guess and no probe.
                let body = self.within(Context::of(self.context.owner), |machine| {
                    machine.eval_type(*body, &env)
                })?;
                unguarded.push(ty.clone());
                self.unfold_heads(&body, unguarded)?;
                unguarded.pop();
                body
            }
            _ => return self.stuck(Stuck::Undecidable),
        };
        self.fill(memo, Value::Type(body.clone()));
        Ok(body)
    }

    fn unfold_heads(&mut self, ty: &Type, unguarded: &mut Vec<Type>) -> Run<()> {
        self.nested(|machine| match &ty.kind {
            TypeKind::Mu { .. } => machine.unfold_under(ty, unguarded).map(drop),
            TypeKind::Complement(inner) | TypeKind::Refine { base: inner, .. } => {
                machine.unfold_heads(inner, unguarded)
            }
            TypeKind::Union(a, b) | TypeKind::Intersection(a, b) => {
                machine.unfold_heads(a, unguarded)?;
                machine.unfold_heads(b, unguarded)
            }
            _ => Ok(()),
        })
    }
}
