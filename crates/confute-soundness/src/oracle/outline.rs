//! The outline of a type, read from its code without running it.

use crate::subject::Subject;
use confute_core::{
    Base, Determinism, Expr, ExprId, Family, RecordKind, Scalar, Slot, Symbol, TypeExpr,
};
use std::rc::Rc;

/// How often recursive types and type functions unfold along one path.
const MAX_UNFOLDINGS: u32 = 4;
const MAX_APPLICATIONS: u32 = 12;
const MAX_PARTS: u32 = 600;

/// Every value that an outline describes is in its type, except under [`Outline::Narrowed`] and
/// [`Outline::Both`].
#[derive(Debug, PartialEq)]
pub enum Outline {
    Base(Base),
    /// One value, as source. If it is a type, the outline is that of its members.
    Value(String, Option<Rc<Outline>>),
    List(Rc<Outline>),
    Array(Rc<Outline>),
    /// With the name that the second type has for the first part.
    Pair(Option<String>, Rc<Outline>, Rc<Outline>),
    Record(RecordKind, Vec<(String, Rc<Outline>)>),
    Variant(String, Rc<Outline>),
    Field(String, Rc<Outline>),
    Arrow(Arrow),
    Either(Rc<Outline>, Rc<Outline>),
    Both(Rc<Outline>, Rc<Outline>),
    /// Some of these values, with the source of the type that tells which.
    Narrowed(Rc<Outline>, Option<String>),
}

#[derive(Debug, PartialEq)]
pub struct Arrow {
    pub parameter: Option<String>,
    pub domain: Rc<Outline>,
    pub codomain: Rc<Outline>,
    pub deterministic: bool,
    /// The source of the domain and the codomain, if `is` can test both.
    pub sources: Option<(String, String)>,
}

impl Outline {
    pub fn any_part(&self, test: &impl Fn(&Outline) -> bool) -> bool {
        test(self)
            || match self {
                Outline::Base(_) | Outline::Value(..) => false,
                Outline::List(a)
                | Outline::Array(a)
                | Outline::Variant(_, a)
                | Outline::Field(_, a) => a.any_part(test),
                Outline::Narrowed(a, _) => a.any_part(test),
                Outline::Pair(_, a, b) | Outline::Either(a, b) | Outline::Both(a, b) => {
                    a.any_part(test) || b.any_part(test)
                }
                Outline::Record(_, fields) => fields.iter().any(|field| field.1.any_part(test)),
                Outline::Arrow(arrow) => {
                    arrow.domain.any_part(test) || arrow.codomain.any_part(test)
                }
            }
    }

    pub fn has_arrow(&self) -> bool {
        self.any_part(&|part| matches!(part, Outline::Arrow(_)))
    }

    pub fn widened(&self) -> &Outline {
        if let Outline::Narrowed(wider, _) = self {
            wider.widened()
        } else {
            self
        }
    }
}

/// A type that stands in for a type variable.
#[derive(Clone, Copy)]
pub enum Instance {
    Integers,
    Everything,
    Few,
}

impl Instance {
    fn as_value(self) -> Outline {
        let only = |source: &str| Rc::new(Outline::Value(source.to_owned(), None));
        let (source, members) = match self {
            Instance::Integers => ("int", Outline::Base(Base::Int)),
            Instance::Everything => ("top", Outline::Base(Base::Top)),
            Instance::Few => ("(1 \\/ true)", Outline::Either(only("1"), only("true"))),
        };
        Outline::Value(source.to_owned(), Some(Rc::new(members)))
    }
}

/// What is known of a variable.
#[derive(Clone)]
enum Meaning {
    Unknown,
    MemberOf(Rc<Outline>),
    Code(ExprId, Rc<Scope>),
}

#[derive(Clone, Default)]
struct Scope {
    locals: Vec<Meaning>,
    captured: Vec<Meaning>,
    /// Some name here is one that the oracle's calls do not bind, so source from here cannot be
    /// quoted.
    has_private_names: bool,
}

impl Scope {
    fn with(&self, locals: impl IntoIterator<Item = Meaning>) -> Scope {
        Scope {
            locals: self.locals.iter().cloned().chain(locals).collect(),
            ..self.clone()
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Place {
    /// The oracle makes the values here. Otherwise it uses those that the program made.
    offered: bool,
    unfoldings: u32,
    applications: u32,
}

pub struct Reader<'a> {
    subject: &'a Subject,
    /// Type variables take these in turn.
    instances: &'a [Instance],
    pub variables: usize,
    parts: u32,
}

impl<'a> Reader<'a> {
    pub fn new(subject: &'a Subject, instances: &'a [Instance]) -> Self {
        Reader {
            subject,
            instances,
            variables: 0,
            parts: 0,
        }
    }

    /// For a type outside any function. Other local names count as unknown.
    pub fn outline(&mut self, ty: ExprId) -> Rc<Outline> {
        self.read(ty, &Scope::default(), Place::default())
    }

    fn name(&self, symbol: Symbol) -> String {
        self.subject.unit.program.name(symbol).to_owned()
    }

    fn source(&self, expr: ExprId, scope: &Scope) -> Option<String> {
        // Quoted, a type that makes a choice would make it anew.
        let is_quotable = |text: &&str| {
            !scope.has_private_names && !text.contains("input") && !text.contains("pick")
        };
        self.subject
            .text_of(expr)
            .filter(is_quotable)
            .map(|text| format!("({text})"))
    }

    fn slot(&self, slot: Slot, scope: &Scope) -> Meaning {
        let known = match slot {
            Slot::Local(back) => scope.locals.iter().rev().nth(back as usize),
            Slot::Captured(index) => scope.captured.get(index as usize),
            Slot::Global(id) => {
                return Meaning::Code(self.subject.unit.program[id].value, Rc::default());
            }
        };
        known.cloned().unwrap_or(Meaning::Unknown)
    }

    fn frame(&self, captures: &[Slot], scope: &Scope) -> Scope {
        let captured = captures
            .iter()
            .map(|slot| self.slot(*slot, scope))
            .collect();
        Scope {
            locals: Vec::new(),
            captured,
            has_private_names: scope.has_private_names,
        }
    }

    /// Follows names and fields as far as the text allows.
    fn meaning(&self, expr: ExprId, scope: &Scope) -> Meaning {
        match &self.subject.unit.program[expr] {
            Expr::Var(slot) => match self.slot(*slot, scope) {
                Meaning::Code(code, scope) if code != expr => self.meaning(code, &scope),
                other => other,
            },
            Expr::Field(record, label) => match self.meaning(*record, scope) {
                Meaning::MemberOf(ref outline) if let Outline::Record(_, fields) = &**outline => {
                    let field = fields.iter().find(|field| field.0 == self.name(*label));
                    field.map_or(Meaning::Unknown, |field| Meaning::MemberOf(field.1.clone()))
                }
                Meaning::Code(code, home)
                    if let Expr::Record(_, fields) = &self.subject.unit.program[code]
                        && let Some(field) = fields.iter().find(|field| field.0 == *label) =>
                {
                    self.meaning(field.1, &home)
                }
                _ => Meaning::Unknown,
            },
            _ => Meaning::Code(expr, Rc::new(scope.clone())),
        }
    }

    fn read(&mut self, expr: ExprId, scope: &Scope, place: Place) -> Rc<Outline> {
        self.parts += 1;
        if self.parts > MAX_PARTS
            || place.unfoldings > MAX_UNFOLDINGS
            || place.applications > MAX_APPLICATIONS
        {
            return Rc::new(Outline::Base(Base::Bottom));
        }
        let program = &self.subject.unit.program;
        let wider = match &program[expr] {
            Expr::Type(ty) => return self.read_type(expr, ty, scope, place),
            Expr::AsType { value, .. } => return self.read(*value, scope, place),
            Expr::Literal(_) => return self.value(expr, &Scope::default(), None),
            Expr::Pair(a, b) | Expr::Times(a, b, _)
                if !matches!(program[*a], Expr::Literal(Scalar::Int(_))) =>
            {
                return Rc::new(Outline::Pair(
                    None,
                    self.read(*a, scope, place),
                    self.read(*b, scope, place),
                ));
            }
            Expr::Variant(tag, payload) => {
                return Rc::new(Outline::Variant(
                    self.name(*tag),
                    self.read(*payload, scope, place),
                ));
            }
            Expr::Var(_) | Expr::Field(..) => match self.meaning(expr, scope) {
                Meaning::Code(code, scope) if code != expr => {
                    return self.read(code, &scope, place);
                }
                Meaning::MemberOf(ref outline)
                    if let Outline::Value(_, Some(members)) = &**outline =>
                {
                    return members.clone();
                }
                _ => None,
            },
            Expr::Apply(function, arguments) => {
                match self.apply(*function, arguments, scope, place) {
                    Some(outline) if outline.has_arrow() => return outline,
                    other => other,
                }
            }
            _ => self.branches(expr, scope, place),
        };
        Rc::new(Outline::Narrowed(
            wider.unwrap_or_else(plain_data),
            self.source(expr, scope),
        ))
    }

    /// The types that a computed type may turn out to be. Arrows are left out: only a run knows
    /// which one binds.
    fn branches(&mut self, expr: ExprId, scope: &Scope, place: Place) -> Option<Rc<Outline>> {
        let branches: Vec<(ExprId, u32)> = match &self.subject.unit.program[expr] {
            Expr::If {
                then, otherwise, ..
            } => vec![(*then, 0), (*otherwise, 0)],
            Expr::Match { arms, .. } => arms.iter().map(|arm| (arm.body, arm.bindings)).collect(),
            Expr::Let { body, .. } => vec![(*body, 1)],
            _ => return None,
        };
        let outlines = branches.into_iter().map(|(branch, bindings)| {
            let scope = scope.with((0..bindings).map(|_| Meaning::Unknown));
            self.read(
                branch,
                &Scope {
                    has_private_names: true,
                    ..scope
                },
                place,
            )
        });
        Some(either(outlines.filter(|outline| !outline.has_arrow())))
    }

    fn apply(
        &mut self,
        function: ExprId,
        arguments: &[ExprId],
        scope: &Scope,
        place: Place,
    ) -> Option<Rc<Outline>> {
        let Meaning::Code(code, home) = self.meaning(function, scope) else {
            return None;
        };
        let (captures, count, body, itself) = match &self.subject.unit.program[code] {
            Expr::Lambda(lambda) => (&lambda.captures, lambda.params.len(), lambda.body, None),
            Expr::Type(TypeExpr::Mu {
                captures,
                params,
                body,
            }) => (
                captures,
                *params as usize,
                *body,
                Some(Meaning::Code(code, home.clone())),
            ),
            _ => return None,
        };
        let unfoldings = place.unfoldings + u32::from(itself.is_some());
        let arguments = arguments
            .iter()
            .map(|argument| Meaning::Code(*argument, Rc::new(scope.clone())));
        (arguments.len() == count).then(|| {
            let frame = self
                .frame(captures, &home)
                .with(itself.into_iter().chain(arguments));
            let place = Place {
                unfoldings,
                applications: place.applications + 1,
                ..place
            };
            self.read(
                body,
                &Scope {
                    has_private_names: true,
                    ..frame
                },
                place,
            )
        })
    }

    fn value(&self, expr: ExprId, scope: &Scope, members: Option<Rc<Outline>>) -> Rc<Outline> {
        Rc::new(match self.source(expr, scope) {
            Some(source) => Outline::Value(source, members),
            None => Outline::Narrowed(Rc::new(Outline::Base(Base::Top)), None),
        })
    }

    fn read_type(
        &mut self,
        expr: ExprId,
        ty: &TypeExpr,
        scope: &Scope,
        place: Place,
    ) -> Rc<Outline> {
        let narrowed = |this: &Self, wider| Outline::Narrowed(wider, this.source(expr, scope));
        Rc::new(match ty {
            TypeExpr::Total(inner) => return self.read(*inner, scope, place),
            TypeExpr::Base(Base::Type { .. }) if place.offered => {
                self.variables += 1;
                self.instances[(self.variables - 1) % self.instances.len()].as_value()
            }
            TypeExpr::Base(base) => Outline::Base(*base),
            TypeExpr::List(item) => Outline::List(self.read(*item, scope, place)),
            TypeExpr::Array(item) => Outline::Array(self.read(*item, scope, place)),
            TypeExpr::Pair(first, second) => {
                let first = self.read(*first, scope, place);
                let (name, second) = self.family(*second, &first, scope, place);
                Outline::Pair(name, first, second)
            }
            TypeExpr::Record(fields) => {
                let fields = fields
                    .iter()
                    .map(|(label, ty)| (self.name(*label), self.read(*ty, scope, place)));
                Outline::Record(RecordKind::Record, fields.collect())
            }
            TypeExpr::Sig { captures, members } => {
                let mut frame = self.frame(captures, scope);
                let members = members.iter().map(|(label, ty)| {
                    let outline = self.read(*ty, &frame, place);
                    frame.locals.push(Meaning::MemberOf(outline.clone()));
                    (self.name(*label), outline)
                });
                Outline::Record(RecordKind::Module, members.collect())
            }
            TypeExpr::Variant(cases) => {
                let case = |(tag, ty): &(Symbol, ExprId)| {
                    Outline::Variant(self.name(*tag), self.read(*ty, scope, place))
                };
                return either(cases.iter().map(case).map(Rc::new));
            }
            TypeExpr::Arrow {
                domain,
                codomain,
                determinism,
            } => Outline::Arrow(self.arrow(*domain, *codomain, *determinism, scope, place)),
            TypeExpr::Refine { base, .. } => {
                let base = self.read(*base, scope, place);
                narrowed(self, base)
            }
            TypeExpr::Union(a, b) => {
                Outline::Either(self.read(*a, scope, place), self.read(*b, scope, place))
            }
            TypeExpr::Intersection(a, b) => {
                match (self.read(*a, scope, place), self.read(*b, scope, place)) {
                    (a, b)
                        if [&a, &b]
                            .iter()
                            .any(|part| ***part == Outline::Base(Base::Bottom)) =>
                    {
                        Outline::Base(Base::Bottom)
                    }
                    (a, b) if a.has_arrow() || b.has_arrow() => Outline::Both(a, b),
                    (a, b) => narrowed(self, Rc::new(Outline::Both(a, b))),
                }
            }
            // No contract can show that a function is outside an arrow.
            TypeExpr::Complement(inner) if self.read(*inner, scope, place).has_arrow() => {
                Outline::Base(Base::Bottom)
            }
            TypeExpr::Complement(_) => narrowed(self, Rc::new(Outline::Base(Base::Top))),
            TypeExpr::Mu { captures, body, .. } => {
                let frame = self
                    .frame(captures, scope)
                    .with([Meaning::Code(expr, Rc::new(scope.clone()))]);
                let place = Place {
                    unfoldings: place.unfoldings + 1,
                    ..place
                };
                return self.read(
                    *body,
                    &Scope {
                        has_private_names: true,
                        ..frame
                    },
                    place,
                );
            }
            TypeExpr::Singleton(only) => {
                let is_type = matches!(self.subject.unit.program[*only], Expr::Type(_));
                let members = is_type.then(|| self.read(*only, scope, place));
                return self.value(*only, scope, members);
            }
            TypeExpr::Field { key, value } => match self.source(*key, scope) {
                Some(key) => Outline::Field(key, self.read(*value, scope, place)),
                None => Outline::Narrowed(Rc::new(Outline::Base(Base::Dict)), None),
            },
        })
    }

    fn arrow(
        &mut self,
        from: ExprId,
        to: Family,
        determinism: Determinism,
        scope: &Scope,
        place: Place,
    ) -> Arrow {
        let domain = self.read(
            from,
            scope,
            Place {
                offered: !place.offered,
                ..place
            },
        );
        let (parameter, codomain) = self.family(to, &domain, scope, place);
        let to = match (to, &self.subject.unit.program[to.expr()]) {
            (Family::Dependent(_), Expr::Lambda(lambda)) => lambda.body,
            _ => to.expr(),
        };
        let is_testable = place.offered && !domain.has_arrow() && !codomain.has_arrow();
        let sources = match is_testable {
            true => self.source(from, scope).zip(self.source(to, scope)),
            false => None,
        };
        Arrow {
            parameter,
            domain,
            codomain,
            deterministic: determinism != Determinism::Free,
            sources,
        }
    }

    fn family(
        &mut self,
        family: Family,
        of: &Rc<Outline>,
        scope: &Scope,
        place: Place,
    ) -> (Option<String>, Rc<Outline>) {
        match (family, &self.subject.unit.program[family.expr()]) {
            (Family::Dependent(_), Expr::Lambda(lambda)) => {
                let frame = self
                    .frame(&lambda.captures, scope)
                    .with([Meaning::MemberOf(of.clone())]);
                (
                    lambda.params[0].map(|name| self.name(name)),
                    self.read(lambda.body, &frame, place),
                )
            }
            _ => (None, self.read(family.expr(), scope, place)),
        }
    }

    /// For the type of an `is` in a predicate, whose members the oracle makes.
    pub fn offered_outline(&mut self, ty: ExprId) -> Rc<Outline> {
        self.read(
            ty,
            &Scope::default(),
            Place {
                offered: true,
                ..Place::default()
            },
        )
    }
}

fn either(outlines: impl Iterator<Item = Rc<Outline>>) -> Rc<Outline> {
    outlines
        .reduce(|a, b| Rc::new(Outline::Either(a, b)))
        .unwrap_or_else(|| Rc::new(Outline::Base(Base::Bottom)))
}

/// The guesses for a type that cannot be read. It may be a union of arrows, whose contract would
/// let any function in.
fn plain_data() -> Rc<Outline> {
    let [int, boolean, unit] =
        [Base::Int, Base::Bool, Base::Unit].map(|base| Rc::new(Outline::Base(base)));
    let (list, pair) = (
        Rc::new(Outline::List(int.clone())),
        Rc::new(Outline::Pair(None, int.clone(), int.clone())),
    );
    either([int, boolean, unit, list, pair].into_iter())
}
