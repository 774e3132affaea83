//! The outline of a type, read from its code without running it.

use crate::Subject;
use confute_core::{
    Base, Determinism, Expr, ExprId, Family, RecordKind, Scalar, Slot, Symbol, TypeExpr,
};
use std::rc::Rc;

/// How often recursive types and type functions unfold along one path.
const MAX_UNFOLDINGS: u32 = 4;
const MAX_APPLICATIONS: u32 = 12;
const MAX_PARTS: u32 = 600;

/// Every value that a shape describes is in its type, except under [`Shape::Narrowed`] and
/// [`Shape::Both`].
#[derive(Debug, PartialEq)]
pub enum Shape {
    Base(Base),
    /// One value, as source. If it is a type, the shape is that of its members.
    Value(String, Option<Rc<Shape>>),
    List(Rc<Shape>),
    Array(Rc<Shape>),
    /// With the name that the second type has for the first part.
    Pair(Option<String>, Rc<Shape>, Rc<Shape>),
    Record(RecordKind, Vec<(String, Rc<Shape>)>),
    Variant(String, Rc<Shape>),
    Field(String, Rc<Shape>),
    Arrow(Arrow),
    Either(Rc<Shape>, Rc<Shape>),
    Both(Rc<Shape>, Rc<Shape>),
    /// Some of these values, with the source of the type that tells which.
    Narrowed(Rc<Shape>, Option<String>),
}

#[derive(Debug, PartialEq)]
pub struct Arrow {
    pub parameter: Option<String>,
    pub domain: Rc<Shape>,
    pub codomain: Rc<Shape>,
    pub deterministic: bool,
    /// The source of the domain and the codomain, if `is` can test both.
    pub sources: Option<(String, String)>,
}

impl Shape {
    pub fn any_part(&self, test: &impl Fn(&Shape) -> bool) -> bool {
        test(self)
            || match self {
                Shape::Base(_) | Shape::Value(..) => false,
                Shape::List(a) | Shape::Array(a) | Shape::Variant(_, a) | Shape::Field(_, a) => {
                    a.any_part(test)
                }
                Shape::Narrowed(a, _) => a.any_part(test),
                Shape::Pair(_, a, b) | Shape::Either(a, b) | Shape::Both(a, b) => {
                    a.any_part(test) || b.any_part(test)
                }
                Shape::Record(_, fields) => fields.iter().any(|field| field.1.any_part(test)),
                Shape::Arrow(arrow) => arrow.domain.any_part(test) || arrow.codomain.any_part(test),
            }
    }

    pub fn has_arrow(&self) -> bool {
        self.any_part(&|part| matches!(part, Shape::Arrow(_)))
    }

    pub fn widened(&self) -> &Shape {
        if let Shape::Narrowed(wider, _) = self {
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
    fn as_value(self) -> Shape {
        let only = |source: &str| Rc::new(Shape::Value(source.to_owned(), None));
        let (source, members) = match self {
            Instance::Integers => ("int", Shape::Base(Base::Int)),
            Instance::Everything => ("top", Shape::Base(Base::Top)),
            Instance::Few => ("(1 \\/ true)", Shape::Either(only("1"), only("true"))),
        };
        Shape::Value(source.to_owned(), Some(Rc::new(members)))
    }
}

/// What is known of a variable.
#[derive(Clone)]
enum Meaning {
    Unknown,
    MemberOf(Rc<Shape>),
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
    pub fn shape(&mut self, ty: ExprId) -> Rc<Shape> {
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
                Meaning::MemberOf(ref shape) if let Shape::Record(_, fields) = &**shape => {
                    let field = fields.iter().find(|field| field.0 == self.name(*label));
                    field.map_or(Meaning::Unknown, |field| Meaning::MemberOf(field.1.clone()))
                }
                _ => Meaning::Unknown,
            },
            _ => Meaning::Code(expr, Rc::new(scope.clone())),
        }
    }

    fn read(&mut self, expr: ExprId, scope: &Scope, place: Place) -> Rc<Shape> {
        self.parts += 1;
        if self.parts > MAX_PARTS
            || place.unfoldings > MAX_UNFOLDINGS
            || place.applications > MAX_APPLICATIONS
        {
            return Rc::new(Shape::Base(Base::Bottom));
        }
        let program = &self.subject.unit.program;
        let wider = match &program[expr] {
            Expr::Type(ty) => return self.read_type(expr, ty, scope, place),
            Expr::AsType { value, .. } => return self.read(*value, scope, place),
            Expr::Literal(_) => return self.value(expr, &Scope::default(), None),
            Expr::Pair(a, b) | Expr::Times(a, b, _)
                if !matches!(program[*a], Expr::Literal(Scalar::Int(_))) =>
            {
                return Rc::new(Shape::Pair(
                    None,
                    self.read(*a, scope, place),
                    self.read(*b, scope, place),
                ));
            }
            Expr::Variant(tag, payload) => {
                return Rc::new(Shape::Variant(
                    self.name(*tag),
                    self.read(*payload, scope, place),
                ));
            }
            Expr::Var(_) | Expr::Field(..) => match self.meaning(expr, scope) {
                Meaning::Code(code, scope) if code != expr => {
                    return self.read(code, &scope, place);
                }
                Meaning::MemberOf(ref shape) if let Shape::Value(_, Some(members)) = &**shape => {
                    return members.clone();
                }
                _ => None,
            },
            Expr::Apply(function, arguments) => {
                match self.apply(*function, arguments, scope, place) {
                    Some(shape) if shape.has_arrow() => return shape,
                    other => other,
                }
            }
            _ => self.branches(expr, scope, place),
        };
        Rc::new(Shape::Narrowed(
            wider.unwrap_or_else(plain_data),
            self.source(expr, scope),
        ))
    }

    /// The types that a computed type may turn out to be. Arrows are left out: only a run knows
    /// which one binds.
    fn branches(&mut self, expr: ExprId, scope: &Scope, place: Place) -> Option<Rc<Shape>> {
        let branches: Vec<(ExprId, u32)> = match &self.subject.unit.program[expr] {
            Expr::If {
                then, otherwise, ..
            } => vec![(*then, 0), (*otherwise, 0)],
            Expr::Match { arms, .. } => arms.iter().map(|arm| (arm.body, arm.bindings)).collect(),
            Expr::Let { body, .. } => vec![(*body, 1)],
            _ => return None,
        };
        let shapes = branches.into_iter().map(|(branch, bindings)| {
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
        Some(either(shapes.filter(|shape| !shape.has_arrow())))
    }

    fn apply(
        &mut self,
        function: ExprId,
        arguments: &[ExprId],
        scope: &Scope,
        place: Place,
    ) -> Option<Rc<Shape>> {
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

    fn value(&self, expr: ExprId, scope: &Scope, members: Option<Rc<Shape>>) -> Rc<Shape> {
        Rc::new(match self.source(expr, scope) {
            Some(source) => Shape::Value(source, members),
            None => Shape::Narrowed(Rc::new(Shape::Base(Base::Top)), None),
        })
    }

    fn read_type(&mut self, expr: ExprId, ty: &TypeExpr, scope: &Scope, place: Place) -> Rc<Shape> {
        let narrowed = |this: &Self, wider| Shape::Narrowed(wider, this.source(expr, scope));
        Rc::new(match ty {
            TypeExpr::Base(Base::Type { .. }) if place.offered => {
                self.variables += 1;
                self.instances[(self.variables - 1) % self.instances.len()].as_value()
            }
            TypeExpr::Base(base) => Shape::Base(*base),
            TypeExpr::List(item) => Shape::List(self.read(*item, scope, place)),
            TypeExpr::Array(item) => Shape::Array(self.read(*item, scope, place)),
            TypeExpr::Pair(first, second) => {
                let first = self.read(*first, scope, place);
                let (name, second) = self.family(*second, &first, scope, place);
                Shape::Pair(name, first, second)
            }
            TypeExpr::Record(fields) => {
                let fields = fields
                    .iter()
                    .map(|(label, ty)| (self.name(*label), self.read(*ty, scope, place)));
                Shape::Record(RecordKind::Record, fields.collect())
            }
            TypeExpr::Sig { captures, members } => {
                let mut frame = self.frame(captures, scope);
                let members = members.iter().map(|(label, ty)| {
                    let shape = self.read(*ty, &frame, place);
                    frame.locals.push(Meaning::MemberOf(shape.clone()));
                    (self.name(*label), shape)
                });
                Shape::Record(RecordKind::Module, members.collect())
            }
            TypeExpr::Variant(cases) => {
                let case = |(tag, ty): &(Symbol, ExprId)| {
                    Shape::Variant(self.name(*tag), self.read(*ty, scope, place))
                };
                return either(cases.iter().map(case).map(Rc::new));
            }
            TypeExpr::Arrow {
                domain,
                codomain,
                determinism,
            } => Shape::Arrow(self.arrow(*domain, *codomain, *determinism, scope, place)),
            TypeExpr::Refine { base, .. } => {
                let base = self.read(*base, scope, place);
                narrowed(self, base)
            }
            TypeExpr::Union(a, b) => {
                Shape::Either(self.read(*a, scope, place), self.read(*b, scope, place))
            }
            TypeExpr::Intersection(a, b) => {
                match (self.read(*a, scope, place), self.read(*b, scope, place)) {
                    (a, b)
                        if [&a, &b]
                            .iter()
                            .any(|part| ***part == Shape::Base(Base::Bottom)) =>
                    {
                        Shape::Base(Base::Bottom)
                    }
                    (a, b) if a.has_arrow() || b.has_arrow() => Shape::Both(a, b),
                    (a, b) => narrowed(self, Rc::new(Shape::Both(a, b))),
                }
            }
            // No contract can show that a function is outside an arrow.
            TypeExpr::Complement(inner) if self.read(*inner, scope, place).has_arrow() => {
                Shape::Base(Base::Bottom)
            }
            TypeExpr::Complement(_) => narrowed(self, Rc::new(Shape::Base(Base::Top))),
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
                Some(key) => Shape::Field(key, self.read(*value, scope, place)),
                None => Shape::Narrowed(Rc::new(Shape::Base(Base::Dict)), None),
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
        let sources = is_testable
            .then(|| self.source(from, scope).zip(self.source(to, scope)))
            .flatten();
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
        of: &Rc<Shape>,
        scope: &Scope,
        place: Place,
    ) -> (Option<String>, Rc<Shape>) {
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
    pub fn offered_shape(&mut self, ty: ExprId) -> Rc<Shape> {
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

fn either(shapes: impl Iterator<Item = Rc<Shape>>) -> Rc<Shape> {
    shapes
        .reduce(|a, b| Rc::new(Shape::Either(a, b)))
        .unwrap_or_else(|| Rc::new(Shape::Base(Base::Bottom)))
}

/// The guesses for a type that cannot be read. It may be a union of arrows, whose contract would
/// let any function in.
fn plain_data() -> Rc<Shape> {
    let [int, boolean, unit] =
        [Base::Int, Base::Bool, Base::Unit].map(|base| Rc::new(Shape::Base(base)));
    let (list, pair) = (
        Rc::new(Shape::List(int.clone())),
        Rc::new(Shape::Pair(None, int.clone(), int.clone())),
    );
    either([int, boolean, unit, list, pair].into_iter())
}
