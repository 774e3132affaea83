//! Lowers types and refinements.

use super::*;
use crate::spec::{Form, Spec};
use confute_core::{Base, Determinism, Family, TypeExpr};

/// A type with more parts than this is a statement, and so is built only once.
const MAX_INLINE_SIZE: usize = 16;
/// Refined types share no parts, so one whose arguments grow is followed only this deep.
const MAX_REFINED_GROWTH: usize = 5;

impl Lowering<'_> {
    fn of_type(&mut self, ty: TypeExpr) -> ExprId {
        self.add(Expr::Type(ty))
    }

    pub(super) fn base(&mut self, base: Base) -> ExprId {
        self.of_type(TypeExpr::Base(base))
    }

    pub(super) fn arrow(&mut self, domain: ExprId, codomain: Family) -> ExprId {
        self.of_type(TypeExpr::Arrow {
            domain,
            codomain,
            determinism: Determinism::ByBehaviour,
        })
    }

    pub(super) fn refine(&mut self, base: ExprId, predicate: ExprId) -> ExprId {
        self.of_type(TypeExpr::Refine { base, predicate })
    }

    fn as_type(&mut self, value: ExprId) -> ExprId {
        self.add(Expr::AsType {
            value,
            lenient: false,
        })
    }

    pub(super) fn type_expr(&mut self, ty: Ty, invariants: Invariants) -> ExprId {
        let facts = self.monos.facts(ty);
        if facts.is_refined {
            return crate::stack::deep(|| self.refined_type(ty, invariants));
        }
        let matters = match invariants {
            Invariants::OrdinaryFloats { .. } => facts.contents.float,
            _ => facts.contents.has_invariant(),
        };
        let invariants = if matters {
            invariants
        } else {
            Invariants::None
        };
        if let Some(known) = self.items.type_exprs.get(&(ty, invariants)) {
            return *known;
        }
        let is_statement = facts.size > MAX_INLINE_SIZE || self.custom_name(ty).is_some();
        let expr = self.at(BUILT_IN, |this| {
            if !is_statement {
                return this.structure(ty, invariants);
            }
            let value = this.mention(Item::Type(ty, invariants));
            this.as_type(value)
        });
        self.draft.closed.insert(expr);
        self.items.type_exprs.insert((ty, invariants), expr);
        expr
    }

    fn custom_name(&self, ty: Ty) -> Option<TypeNameId> {
        match self.monos[ty] {
            Mono::Named(name, _)
                if name != TypeNameId::BOOL
                    && matches!(self.world[name].kind, TypeKind::Custom(_)) =>
            {
                Some(name)
            }
            _ => None,
        }
    }

    /// A type with refined parts may mention variables, so its recursion cannot go through a
    /// statement.
    fn refined_type(&mut self, ty: Ty, invariants: Invariants) -> ExprId {
        match self.open_types.iter().find(|open| open.0 == ty) {
            Some((_, variable)) => {
                let value = self.draft.read(*variable, self.span);
                self.as_type(value)
            }
            None => self.type_definition(ty, invariants),
        }
    }

    pub(super) fn type_definition(&mut self, ty: Ty, invariants: Invariants) -> ExprId {
        if !self
            .custom_name(ty)
            .is_some_and(|name| self.world.is_recursive(name))
        {
            return self.structure(ty, invariants);
        }
        let facts = self.monos.facts(ty);
        let is_alike = |open: &&(Ty, Variable)| self.custom_name(open.0) == self.custom_name(ty);
        let keeps_growing = facts.is_refined
            && self.open_types.iter().filter(is_alike).count() >= MAX_REFINED_GROWTH;
        if keeps_growing || facts.depth > MAX_GROWTH || self.draft.is_too_large() {
            return self.cut_off(ty);
        }
        let itself = self.draft.variable();
        self.open_types.push((ty, itself));
        let body = self.structure(ty, invariants);
        self.open_types.pop();
        let mu = TypeExpr::Mu {
            captures: Box::default(),
            params: 0,
            body,
        };
        self.draft
            .add_binder(Expr::Type(mu), vec![itself], self.span)
    }

    /// For the deep parts of a type whose arguments grow without end. Nothing passes a check of
    /// them that matters.
    fn cut_off(&mut self, ty: Ty) -> ExprId {
        let (top, facts) = (self.base(Base::Top), self.monos.facts(ty));
        if !facts.is_refined && !self.is_at_stake(ty) {
            return top;
        }
        let unknown = self.function(1, |this, _| this.coin("a type that grows without end"));
        self.refine(top, unknown)
    }

    fn structure(&mut self, ty: Ty, invariants: Invariants) -> ExprId {
        let built = match self.monos[ty].clone() {
            Mono::Refined(expr, _) => return expr,
            Mono::Extended(base, whole) => {
                TypeExpr::Intersection(self.type_expr(whole, invariants), base)
            }
            Mono::Unseen(_) => TypeExpr::Base(Base::Top),
            Mono::Arrow(from, to) => {
                let (from, to) = (
                    self.type_expr(from, invariants.of_parameter()),
                    self.type_expr(to, invariants),
                );
                return self.arrow(from, Family::Fixed(to));
            }
            Mono::Tuple(parts) if parts.len() == 3 => TypeExpr::Variant(
                [(self.symbol(tags::TRIPLE), self.product(&parts, invariants))].into(),
            ),
            Mono::Tuple(parts) => return self.product(&parts, invariants),
            Mono::Record(fields) => TypeExpr::Record(
                fields
                    .iter()
                    .map(|it| (self.symbol(&it.0), self.type_expr(it.1, invariants)))
                    .collect(),
            ),
            Mono::Named(TypeNameId::INT, _) => TypeExpr::Base(Base::Int),
            Mono::Named(TypeNameId::FLOAT, _)
                if invariants == (Invariants::OrdinaryFloats { is_given: true }) =>
            {
                let (float, bool) = (
                    self.base(Base::Float),
                    self.primitive_type(TypeNameId::BOOL),
                );
                let is_ordinary = self.function(1, |this, x| {
                    this.model("Basics", "isOrdinary", &[(x[0], ty)], bool)
                });
                return self.refine(float, is_ordinary);
            }
            Mono::Named(TypeNameId::FLOAT, _) => TypeExpr::Base(Base::Float),
            Mono::Named(TypeNameId::BOOL, _) => TypeExpr::Base(Base::Bool),
            Mono::Named(TypeNameId::STRING, _) => TypeExpr::Base(Base::String),
            Mono::Named(TypeNameId::CHAR, _) => {
                TypeExpr::Variant([(self.symbol(tags::CHAR), self.code_point())].into())
            }
            Mono::Named(TypeNameId::LIST, item) => {
                TypeExpr::List(self.type_expr(item[0], invariants))
            }
            Mono::Named(TypeNameId::ARRAY, item) => {
                TypeExpr::Array(self.type_expr(item[0], invariants))
            }
            Mono::Named(name, arguments) => return self.custom(ty, name, &arguments, invariants),
        };
        self.of_type(built)
    }

    fn product(&mut self, parts: &[Ty], invariants: Invariants) -> ExprId {
        let parts: Vec<ExprId> = parts
            .iter()
            .map(|part| self.type_expr(*part, invariants))
            .collect();
        let nested = parts
            .into_iter()
            .rev()
            .reduce(|rest, first| self.of_type(TypeExpr::Pair(first, Family::Fixed(rest))));
        nested.unwrap_or_else(|| self.base(Base::Unit))
    }

    fn code_point(&mut self) -> ExprId {
        let in_range = self.function(1, |this, code| this.is_char(code[0]));
        let int = self.base(Base::Int);
        self.refine(int, in_range)
    }

    fn custom(
        &mut self,
        ty: Ty,
        name: TypeNameId,
        arguments: &[Ty],
        invariants: Invariants,
    ) -> ExprId {
        let world = self.world;
        let constructors = world.constructors_of(name);
        let fields: Vec<Vec<Ty>> = constructors
            .iter()
            .map(|id| self.monos.fields(world, *id, arguments))
            .collect();
        let variants = |this: &mut Self, fields: &[Vec<Ty>]| {
            let case = |(id, fields): (&ConstructorId, &Vec<Ty>)| {
                (
                    this.symbol(&world.tag(*id)),
                    this.product(fields, invariants),
                )
            };
            let cases = constructors.iter().zip(fields).map(case).collect();
            this.of_type(TypeExpr::Variant(cases))
        };
        match self.kept_invariant(name, invariants) {
            Some(invariant) => self.with_invariant(invariant, ty, fields, invariants, variants),
            None => variants(self, &fields),
        }
    }

    fn kept_invariant(&self, name: TypeNameId, invariants: Invariants) -> Option<DefinitionId> {
        let dropped = [
            Invariants::None,
            Invariants::Outside(self.world[name].module),
        ];
        self.world[name]
            .invariant
            .filter(|_| !dropped.contains(&invariants))
    }

    /// The type of the `let` definition that binds `name`, if it has a refinement that fits.
    pub(super) fn local_contract(&mut self, name: Pat, ty: Ty) -> Option<ExprId> {
        let world = self.world;
        let refinement = world.local_refinements.get(&name)?;
        let mut substitution = self.substitution.fork();
        if !self
            .monos
            .bind(world, refinement.spec.erased, ty, &mut substitution)
        {
            return None;
        }
        let invariants = match self.current {
            Some(id) if !self.unchecked => Invariants::Outside(world[id].module),
            _ => Invariants::None,
        };
        let outer = std::mem::replace(&mut self.substitution, substitution);
        let contract = self.at(refinement.span, |this| {
            this.spec(&refinement.spec, invariants)
        });
        self.substitution = outer;
        Some(contract)
    }

    /// The value of a `let` definition, under its contract if it has one.
    pub(super) fn sealed(&mut self, name: Pat, value: ExprId, contract: Option<ExprId>) -> ExprId {
        let Some(ty) = contract else {
            return value;
        };
        let name = self.world.ast.variable_name(name).map(|it| self.symbol(it));
        self.add(Expr::Seal { value, ty, name })
    }

    pub(super) fn spec(&mut self, spec: &Spec, invariants: Invariants) -> ExprId {
        if self.draft.is_too_large() {
            return ExprId(0);
        }
        match &spec.form {
            Form::Plain => {
                let ty = self.resolve(spec.erased);
                self.type_expr(ty, invariants)
            }
            Form::Filled(template, parts) => {
                let mut substitution = self.substitution.fork();
                for (slot, part) in parts {
                    let mut ty = self.resolve(part.erased);
                    if !matches!(part.form, Form::Plain) {
                        let refined =
                            Mono::Refined(crate::stack::deep(|| self.spec(part, invariants)), ty);
                        ty = self.monos.intern(self.world, refined);
                    }
                    substitution.variables.insert(*slot, ty);
                }
                let ty = self.monos.resolve(self.world, *template, &mut substitution);
                self.type_expr(ty, invariants)
            }
            Form::Arrow {
                name,
                from,
                to,
                span,
            } => self.at(*span, |this| {
                let from = this.spec(from, invariants);
                let codomain = match name {
                    Some(name) => Family::Dependent(
                        this.lambda_of(&[*name], |this| this.spec(to, invariants)),
                    ),
                    None => Family::Fixed(this.spec(to, invariants)),
                };
                this.arrow(from, codomain)
            }),
            Form::Where {
                name,
                base,
                predicate,
                span,
            } => self.at(*span, |this| {
                let base = this.spec(base, invariants);
                let predicate = this.lambda_of(&[*name], |this| this.expression(*predicate));
                this.refine(base, predicate)
            }),
            Form::Invariant(name, base) => {
                let (ty, base) = (
                    self.resolve(spec.erased),
                    crate::stack::deep(|| self.spec(base, invariants)),
                );
                match self.kept_invariant(*name, invariants) {
                    Some(invariant) => {
                        self.with_invariant(invariant, ty, Vec::new(), invariants, |_, _| base)
                    }
                    None => base,
                }
            }
            Form::Named {
                arguments,
                body,
                span,
            } => self.at(*span, |this| {
                for (param, argument) in arguments {
                    let argument = this.expression(*argument);
                    this.locals.insert(*param, Local::Inline(argument));
                }
                let body = this.spec(body, invariants);
                this.as_type(body)
            }),
        }
    }
}
