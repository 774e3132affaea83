//! Annotations. Their checks are not counted as part of a run, so they matter in two ways: they say
//! which arguments a function takes, and they may turn data into a type.

use super::state::{Flow, Interpreter, deep};
use super::values::{Calls, Env, Node, Part, Val, View};
use super::views::Form;
use confute_core::{
    Base, Effects, Expr, ExprId, Family, Program, ScalarKind, StatementId, Traits, TypeExpr,
};

/// Whether `type` is ever a value, and not only a part of an annotation.
pub fn passes_type(program: &Program, effects: &Effects) -> bool {
    let is_value = |(index, expr): (usize, &Expr)| {
        !matches!(expr, Expr::Type(_) | Expr::AsType { .. } | Expr::Lambda(_))
            && effects.traits(ExprId(index as u32)).contains(Traits::TYPE)
    };
    program.exprs().iter().enumerate().any(is_value)
}

impl Interpreter<'_> {
    pub fn seal(&mut self, value: Val, ty: ExprId) -> Val {
        if self.is_typed() {
            return value;
        }
        let traits = self.setting.effects.traits(ty);
        let is_given = traits.intersects(Traits::MENTIONS_LOCAL | Traits::CALLS_UNKNOWN);
        match self.program[ty] {
            _ if !(traits.contains(Traits::TYPE) || is_given && self.setting.passes_type) => value,
            Expr::Type(TypeExpr::Base(_)) if matches!(self.values[value], Node::Type(..)) => value,
            Expr::Type(TypeExpr::Total(inner)) => self.seal(value, inner),
            _ if matches!(self.values[value], Node::Sealed(_, own) if own == ty) => value,
            Expr::Type(TypeExpr::Arrow { .. }) => self.values.add(Node::Sealed(value, ty)),
            _ => self.values.unknown(Calls::MayLoop),
        }
    }

    pub fn call_sealed(
        &mut self,
        function: Val,
        arrow: ExprId,
        argument: Val,
        site: ExprId,
    ) -> Flow<Val> {
        let Expr::Type(TypeExpr::Arrow {
            domain, codomain, ..
        }) = self.program[arrow]
        else {
            return self.call(function, &[argument], site);
        };
        let argument = self.seal(argument, domain);
        let result = self.call(function, &[argument], site)?;
        let codomain = self
            .lambda(codomain.expr())
            .map_or(codomain.expr(), |family| family.body);
        Ok(self.seal(result, codomain))
    }

    pub fn exercise_statement(&mut self, id: StatementId, given: Calls) -> Flow<()> {
        let statement = &self.program[id];
        self.given = given;
        let ty = statement
            .annotation
            .and_then(|it| self.type_value(it.ty, &mut Env::default()));
        let value = self.eval(statement.value, &mut Env::default())?;
        self.exercise(value, ty, statement.value)
    }

    /// Follows a value as its users do: a function on each argument that the type `ty` allows.
    fn exercise(&mut self, value: Val, ty: Option<Val>, site: ExprId) -> Flow<()> {
        let (written, mut env) = match ty.map(|ty| &self.values[ty]) {
            Some(Node::Type(written, env)) => (*written, env.clone()),
            _ => return self.release(value, site),
        };
        match self.program[written] {
            Expr::Type(TypeExpr::Arrow {
                domain, codomain, ..
            }) => {
                let argument = self.values.unknown(self.given);
                self.learn(|this| this.assume_member(argument, domain, &mut env))
                    .transpose()?;
                let result = self.call(value, &[argument], site)?;
                let ty = self.learn(|this| this.instantiate(codomain, argument, &mut env));
                deep(|| self.exercise(result, ty.and_then(Result::ok), site))
            }
            Expr::Type(TypeExpr::Total(inner) | TypeExpr::Refine { base: inner, .. }) => {
                let ty = self.type_value(inner, &mut env);
                deep(|| self.exercise(value, ty, site))
            }
            Expr::Type(TypeExpr::Intersection(a, b)) => [a, b].into_iter().try_for_each(|side| {
                let ty = self.type_value(side, &mut env);
                deep(|| self.aside(|this| this.exercise(value, ty, site)))
            }),
            _ => {
                self.expects_functions =
                    self.setting.effects.traits(written).contains(Traits::ARROW);
                let outcome = self.release(value, site);
                self.expects_functions = false;
                outcome
            }
        }
    }

    fn type_value(&mut self, ty: ExprId, env: &mut Env) -> Option<Val> {
        let start = self.guard.clone();
        let outer = self.inlining.replace(self.inlining.unwrap_or(0).max(3));
        let value = self.learn(|this| this.eval(ty, env));
        (self.guard, self.inlining) = (start, outer);
        value?.ok()
    }

    fn instantiate(&mut self, family: Family, argument: Val, env: &mut Env) -> Flow<Val> {
        let value = self.eval(family.expr(), env)?;
        match family {
            Family::Fixed(_) => Ok(value),
            Family::Dependent(code) => self.call(value, &[argument], code),
        }
    }

    /// Assumes some of what holds of each member of the type.
    fn assume_member(&mut self, value: Val, ty: ExprId, env: &mut Env) -> Flow<()> {
        let Some(Node::Type(ty, mut env)) =
            self.type_value(ty, env).map(|it| self.values[it].clone())
        else {
            return Ok(());
        };
        let mut assume =
            |this: &mut Self, value, ty| deep(|| this.assume_member(value, ty, &mut env));
        let form = match &self.program[ty] {
            Expr::Type(TypeExpr::Base(Base::Int)) => Form::Scalar(ScalarKind::Int),
            Expr::Type(TypeExpr::List(_)) => Form::List,
            Expr::Type(TypeExpr::Refine { base, predicate }) => {
                assume(self, value, *base)?;
                // Wrapping may change what the predicate sees.
                let (seen, predicate) = (self.seal(value, *base), self.eval(*predicate, &mut env)?);
                let truth = self.call(predicate, &[seen], ty)?;
                let truth = self.view(truth, View::Bool);
                return self.assume(truth);
            }
            Expr::Type(TypeExpr::Intersection(a, b)) => {
                return [*a, *b]
                    .into_iter()
                    .try_for_each(|ty| assume(self, value, ty));
            }
            Expr::Type(TypeExpr::Pair(a, second)) => {
                let parts = [Part::First, Part::Second].map(|part| self.part(value, part));
                assume(self, parts[0], *a)?;
                if let Family::Fixed(b) = second {
                    assume(self, parts[1], *b)?;
                }
                Form::Pair
            }
            Expr::Type(TypeExpr::Variant(cases)) if cases.len() == 1 => {
                let payload = self.part(value, Part::Payload(cases[0].0));
                assume(self, payload, cases[0].1)?;
                Form::Variant(cases[0].0)
            }
            Expr::Type(TypeExpr::Record(fields)) => {
                return fields.iter().try_for_each(|(label, ty)| {
                    let field = self.part(value, Part::Field(*label));
                    assume(self, field, *ty)
                });
            }
            _ => return Ok(()),
        };
        let fits = self.has_form(value, form);
        self.assume(fits)
    }
}
