//! Hindley-Milner inference for expressions and definitions.

use super::coverage;
use super::declare::TypeReader;
use super::declare::check_work;
use super::show::TypePrinter;
use crate::error::{Result, error, plural};
use crate::kernel::Kernel;
use crate::lookup::nearest;
use crate::stack::deep;
use crate::syntax::{Expr, Ident, Literal, Name, Node, Pat, Pattern, TypeSyntax};
use crate::types::Clash;
use crate::types::{Class, Type, TypeId};
use crate::world::*;
use confute_core::{Diagnostic, Span};
use rustc_hash::FxHashMap;

/// What a definition gives a type to.
#[derive(Clone, Copy)]
pub enum Defined {
    Global(DefinitionId),
    Local(Pat),
}

pub struct Member {
    pub defined: Defined,
    pub annotation: Option<TypeSyntax>,
    pub value: Node,
}

pub struct Inference<'a> {
    pub world: &'a mut World,
    pub module: ModuleId,
    pub level: u32,
    /// The type variables of the enclosing annotations.
    pub variables: Vec<(Name, TypeId)>,
}

impl<'a> Inference<'a> {
    pub fn new(world: &'a mut World, module: ModuleId) -> Self {
        Inference {
            world,
            module,
            level: 0,
            variables: Vec::new(),
        }
    }

    pub fn reader(&mut self) -> TypeReader<'_> {
        let (module, level) = (self.module, self.level);
        TypeReader {
            world: self.world,
            module,
            level,
            variables: &mut self.variables,
            closed: false,
        }
    }

    pub fn fresh(&mut self) -> TypeId {
        self.world.types.fresh(self.level, Class::Any)
    }

    pub fn instance(&mut self, ty: TypeId) -> TypeId {
        self.world
            .types
            .instantiate(ty, self.level, &mut FxHashMap::default())
    }

    /// Infers definitions that may mention one another. Those with annotations are polymorphic all
    /// along.
    pub fn group(&mut self, members: &[Member], recursive: bool) -> Result<()> {
        let (outer, scope) = (self.level, self.variables.len());
        self.level += 1;
        let mut inferred = Vec::new();
        for member in members {
            match &member.annotation {
                Some(annotation) if recursive => {
                    let ty = self.reader().read(annotation)?;
                    self.variables.truncate(scope);
                    self.world.types.generalise(ty, outer);
                    self.assign(member.defined, ty)?;
                }
                Some(_) => {}
                None => {
                    let ty = self.fresh();
                    self.assign(member.defined, ty)?;
                    inferred.push((member, ty));
                }
            }
        }
        inferred
            .iter()
            .try_for_each(|(member, ty)| self.check(member.value, *ty))?;
        inferred
            .iter()
            .for_each(|(member, ty)| self.generalise(member, *ty, outer));
        for member in members {
            let Some(annotation) = &member.annotation else {
                continue;
            };
            let ty = self.reader().read(annotation)?;
            self.check(member.value, ty)?;
            self.variables.truncate(scope);
            self.generalise(member, ty, outer);
            self.assign(member.defined, ty)?;
        }
        self.level = outer;
        Ok(())
    }

    fn generalise(&mut self, member: &Member, ty: TypeId, level: u32) {
        if self.world.types.generalise(ty, level) {
            self.world.polymorphic.insert(member.value);
        }
    }

    fn assign(&mut self, defined: Defined, ty: TypeId) -> Result<()> {
        match defined {
            Defined::Global(id) => self.world[id].ty = ty,
            Defined::Local(pattern) => self.irrefutable(pattern, ty)?,
        }
        Ok(())
    }

    fn irrefutable(&mut self, pattern: Pat, ty: TypeId) -> Result<()> {
        self.pattern(pattern, ty)?;
        coverage::check(
            self.world,
            &[pattern],
            self.world.ast.pattern_span(pattern),
            "this pattern",
        )
    }

    pub fn infer(&mut self, node: Node) -> Result<TypeId> {
        let ty = self.fresh();
        self.check(node, ty).map(|()| ty)
    }

    pub fn check(&mut self, node: Node, expected: TypeId) -> Result<()> {
        let span = self.world.ast.span(node);
        check_work(self.world, span)?;
        self.world.node_types.insert(node, expected);
        match deep(|| self.visit(node, expected))? {
            Some(actual) => self.unify(actual, expected, span),
            None => Ok(()),
        }
    }

    /// Gives the type of the expression, unless its parts were checked against `expected`.
    fn visit(&mut self, node: Node, expected: TypeId) -> Result<Option<TypeId>> {
        let span = self.world.ast.span(node);
        Ok(Some(match self.world.ast[node].clone() {
            Expr::Literal(Literal::Int(_)) => self.world.types.fresh(self.level, Class::Number),
            Expr::Literal(literal) => literal_type(&literal),
            Expr::Local(variable) => self.instance(self.world.variable_types[&variable]),
            Expr::Global(id) => self.instance(self.world[id].ty),
            Expr::Constructor(id) => {
                let (fields, result) = self.constructor(id);
                self.world.types.function(&fields, result)
            }
            Expr::RecordConstructor(id) => self.record_constructor(id),
            Expr::Unseen(name) => self.world.types.unseen(self.level, name),
            Expr::Kernel(Kernel::Power) => {
                let (_, number) = self.world.types.spine(expected);
                self.world.types.raise(number);
                return Ok(None);
            }
            Expr::Kernel(_) | Expr::Name(_) | Expr::Operator(_) => return Ok(None),
            Expr::Hole => TypeId::BOOL,
            Expr::Call(function, arguments) => self.call(function, &arguments)?,
            Expr::Logic(_, left, right) => {
                self.check(left, TypeId::BOOL)?;
                self.check(right, TypeId::BOOL)?;
                TypeId::BOOL
            }
            Expr::If(condition, then, otherwise) => {
                self.check(condition, TypeId::BOOL)?;
                self.check(then, expected)?;
                return self.check(otherwise, expected).map(|()| None);
            }
            Expr::Case(scrutinee, arms) => {
                let (ty, patterns) = (
                    self.infer(scrutinee)?,
                    arms.iter().map(|arm| arm.0).collect::<Vec<_>>(),
                );
                patterns
                    .iter()
                    .try_for_each(|pattern| self.pattern(*pattern, ty))?;
                arms.iter()
                    .try_for_each(|arm| self.check(arm.1, expected))?;
                let head = span.to(self.world.ast.span(scrutinee));
                return coverage::check(self.world, &patterns, head, "this `case`").map(|()| None);
            }
            Expr::Let {
                bindings,
                recursive,
                body,
            } => {
                let member = |it: &crate::syntax::Binding| Member {
                    defined: Defined::Local(it.pattern),
                    annotation: it.annotation.clone(),
                    value: it.value,
                };
                self.group(&bindings.iter().map(member).collect::<Vec<_>>(), recursive)?;
                return self.check(body, expected).map(|()| None);
            }
            Expr::Lambda(params, body) => {
                let (types, result) = (
                    params.iter().map(|_| self.fresh()).collect::<Vec<_>>(),
                    self.fresh(),
                );
                let function = self.world.types.function(&types, result);
                self.unify(function, expected, span)?;
                params
                    .iter()
                    .zip(types)
                    .try_for_each(|(param, ty)| self.irrefutable(*param, ty))?;
                return self.check(body, result).map(|()| None);
            }
            Expr::List(items) => {
                let item = match &self.world.types[expected] {
                    Type::Named(TypeNameId::LIST, parts) => parts[0],
                    _ => self.fresh(),
                };
                items.iter().try_for_each(|node| self.check(*node, item))?;
                self.world.types.list(item)
            }
            Expr::Tuple(parts) => {
                let parts = parts
                    .iter()
                    .map(|part| self.infer(*part))
                    .collect::<Result<_>>()?;
                self.world.types.add(Type::Tuple(parts))
            }
            Expr::Record(fields) => {
                let fields = fields
                    .iter()
                    .map(|(label, value)| Ok((label.text.clone(), self.infer(*value)?)));
                let fields = fields.collect::<Result<_>>()?;
                self.world.types.record(fields, None)
            }
            Expr::Update(record, fields) => {
                let ty = self.infer(record)?;
                for (label, value) in fields.iter() {
                    let field = self.field(ty, label)?;
                    self.check(*value, field)?;
                }
                ty
            }
            Expr::Field(record, label) => {
                let ty = self.infer(record)?;
                self.field(ty, &label)?
            }
        }))
    }

    fn call(&mut self, function: Node, arguments: &[Node]) -> Result<TypeId> {
        let mut ty = self.infer(function)?;
        for (index, argument) in arguments.iter().enumerate() {
            let (from, to) = match self.world.types[ty] {
                Type::Arrow(from, to) => (from, to),
                _ => {
                    let (from, to) = (self.fresh(), self.fresh());
                    let arrow = self.world.types.function(&[from], to);
                    self.world.types.unify(ty, arrow).map_err(|_| {
                        let (takes, given) = (plural(index, "argument"), arguments.len());
                        error(
                            self.world.ast.span(function),
                            format!("this takes {takes}, but is given {given}"),
                        )
                    })?;
                    (from, to)
                }
            };
            self.check(*argument, from)?;
            ty = to;
        }
        Ok(ty)
    }

    fn field(&mut self, record: TypeId, label: &Ident) -> Result<TypeId> {
        if let Type::Record(fields, _) = &self.world.types[record]
            && let Ok(found) = fields.binary_search_by(|field| field.0.cmp(&label.text))
        {
            return Ok(fields[found].1);
        }
        let (ty, rest) = (self.fresh(), self.fresh());
        let wanted = self
            .world
            .types
            .record(vec![(label.text.clone(), ty)], Some(rest));
        self.world
            .types
            .unify(wanted, record)
            .map(|()| ty)
            .map_err(|_| {
                let (fields, _) = self.world.types.flatten(record);
                let near = nearest(&label.text, fields.iter().map(|field| &field.0));
                Diagnostic {
                    message: format!(
                        "`{}` has no field `{}`",
                        TypePrinter::new(self.world).show(record),
                        label.text
                    ),
                    span: label.span,
                    help: near.map(|near| format!("did you mean `{}`?", near.1)),
                }
            })
    }

    fn constructor(&mut self, id: ConstructorId) -> (Vec<TypeId>, TypeId) {
        let (owner, fields) = (self.world[id].owner, self.world[id].fields.clone());
        let (params, mut copies) = (self.world[owner].params.clone(), FxHashMap::default());
        let mut copy = |ty: &TypeId| self.world.types.instantiate(*ty, self.level, &mut copies);
        let (fields, arguments) = (
            fields.iter().map(&mut copy).collect(),
            params.iter().map(copy).collect(),
        );
        (fields, self.world.types.add(Type::Named(owner, arguments)))
    }

    fn record_constructor(&mut self, id: TypeNameId) -> TypeId {
        let TypeKind::Alias(body, Some(labels)) = self.world[id].kind.clone() else {
            return self.fresh();
        };
        let record = self.instance(body);
        let fields: FxHashMap<Name, TypeId> =
            self.world.types.flatten(record).0.into_iter().collect();
        self.world.types.function(
            &labels.iter().map(|label| fields[label]).collect::<Vec<_>>(),
            record,
        )
    }

    fn pattern(&mut self, pattern: Pat, expected: TypeId) -> Result<()> {
        let (actual, parts): (TypeId, Vec<(Pat, TypeId)>) = match self.world.ast[pattern].clone() {
            Pattern::Any | Pattern::Named(..) => return Ok(()),
            Pattern::Variable(_) => {
                self.world.variable_types.insert(pattern, expected);
                return Ok(());
            }
            Pattern::Literal(literal) => (literal_type(&literal), Vec::new()),
            Pattern::Alias(whole, name) => (expected, vec![(whole, expected), (name, expected)]),
            Pattern::Tuple(parts) => {
                let parts: Vec<_> = parts.iter().map(|part| (*part, self.fresh())).collect();
                (
                    self.world
                        .types
                        .add(Type::Tuple(parts.iter().map(|part| part.1).collect())),
                    parts,
                )
            }
            Pattern::List(items) => {
                let item = self.fresh();
                (
                    self.world.types.list(item),
                    items.iter().map(|pattern| (*pattern, item)).collect(),
                )
            }
            Pattern::Cons(head, tail) => {
                let item = self.fresh();
                let list = self.world.types.list(item);
                (list, vec![(head, item), (tail, list)])
            }
            Pattern::Record(fields) => {
                let mut parts = Vec::new();
                for field in fields.iter() {
                    let text = self
                        .world
                        .ast
                        .variable_name(*field)
                        .cloned()
                        .unwrap_or_default();
                    let label = Ident {
                        text,
                        span: self.world.ast.pattern_span(*field),
                    };
                    parts.push((*field, self.field(expected, &label)?));
                }
                (expected, parts)
            }
            Pattern::Constructor(id, arguments) => {
                let (fields, result) = self.constructor(id);
                (result, arguments.iter().copied().zip(fields).collect())
            }
            Pattern::Unseen(name, arguments) => {
                let mut unseen = || self.world.types.unseen(self.level, name.clone());
                (
                    unseen(),
                    arguments
                        .iter()
                        .map(|argument| (*argument, unseen()))
                        .collect(),
                )
            }
        };
        self.unify(actual, expected, self.world.ast.pattern_span(pattern))?;
        parts
            .into_iter()
            .try_for_each(|(part, ty)| deep(|| self.pattern(part, ty)))
    }

    pub fn unify(&mut self, actual: TypeId, expected: TypeId, span: Span) -> Result<()> {
        let Err(clash) = self.world.types.unify(actual, expected) else {
            return Ok(());
        };
        let mut printer = TypePrinter::new(self.world);
        let (expected, actual) = (printer.show(expected), printer.show(actual));
        let help = match clash {
            Clash::Different if [&*actual, &*expected] == ["Int", "Float"] => {
                Some("`toFloat` converts an `Int`".into())
            }
            Clash::Different => None,
            Clash::Infinite => Some("that would need an infinite type".into()),
            Clash::Field(label) => Some(format!("only one of the two has the field `{label}`")),
            Clash::Rigid(name) => Some(format!(
                "the annotation promises that `{name}` can be any type"
            )),
            Clash::Class(Class::Number) => Some("a `number` is an `Int` or a `Float`".into()),
            Clash::Class(Class::Appendable) => {
                Some("only strings and lists are `appendable`".into())
            }
            Clash::Class(_) => Some(
                "only numbers, characters, strings, and lists and tuples of them are `comparable`"
                    .into(),
            ),
        };
        Err(Diagnostic {
            message: format!("type mismatch: expected `{expected}`, but this is `{actual}`"),
            span,
            help,
        })
    }
}

fn literal_type(literal: &Literal) -> TypeId {
    match literal {
        Literal::Unit => TypeId::UNIT,
        Literal::Int(_) => TypeId::INT,
        Literal::Float(_) => TypeId::FLOAT,
        Literal::Char(_) => TypeId::CHAR,
        Literal::String(_) => TypeId::STRING,
    }
}
