//! The IR with named variables and unordered statements, and its translation to a [`Program`].
//!
//! In a draft, `Slot::Local(n)` is the variable `n`, whatever frame it is in, and no captures are
//! listed.

use crate::graph;
use crate::stack::deep;
use confute_core::*;
use rustc_hash::{FxHashMap, FxHashSet};

/// The most expressions in a program.
const MAX_SIZE: usize = 4_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Variable(u32);

#[derive(Debug, Default)]
pub struct Draft {
    pub program: Program,
    /// Those that are not yet in the program.
    pub statements: Vec<Statement>,
    /// The place in the program of each statement that is.
    pub placed: Vec<StatementId>,
    exprs: Vec<(Expr, Span)>,
    /// What each expression binds, in order. For a match: arm by arm.
    binders: FxHashMap<ExprId, Vec<Variable>>,
    /// Expressions with no free variables, which all their uses can share.
    pub closed: FxHashSet<ExprId>,
    shared: FxHashMap<ExprId, ExprId>,
    variables: u32,
}

impl Draft {
    pub fn add(&mut self, expr: Expr, span: Span) -> ExprId {
        self.exprs.push((expr, span));
        ExprId(self.exprs.len() as u32 - 1)
    }

    pub fn add_binder(&mut self, expr: Expr, variables: Vec<Variable>, span: Span) -> ExprId {
        let id = self.add(expr, span);
        self.binders.insert(id, variables);
        id
    }

    pub fn get(&self, id: ExprId) -> &Expr {
        &self.exprs[id.0 as usize].0
    }

    pub fn variable(&mut self) -> Variable {
        self.variables += 1;
        Variable(self.variables)
    }

    pub fn read(&mut self, variable: Variable, span: Span) -> ExprId {
        self.add(Expr::Var(Slot::Local(variable.0)), span)
    }

    pub fn is_too_large(&self) -> bool {
        self.exprs.len() > MAX_SIZE || self.program.exprs().len() > MAX_SIZE
    }

    /// Moves the statements that were added since the last time into the program, each after those
    /// that it mentions.
    pub fn flush(&mut self) {
        let (drafts, done) = (std::mem::take(&mut self.statements), self.placed.len());
        let new_mentions = |statement| {
            self.mentions(statement)
                .into_iter()
                .filter_map(|it| it.checked_sub(done))
                .collect()
        };
        let edges: Vec<Vec<usize>> = drafts.iter().map(new_mentions).collect();
        let groups = graph::components(&edges);
        self.placed.resize(done + drafts.len(), StatementId(0));
        for (place, index) in groups.iter().flatten().enumerate() {
            self.placed[done + index] = StatementId((done + place) as u32);
        }
        let mut emitter = Emitter {
            draft: self,
            scope: Scope::default(),
        };
        for group in &groups {
            let (start, is_cycle) = (
                emitter.draft.program.statements.len() as u32,
                graph::is_cycle(&edges, group),
            );
            for statement in group.iter().map(|index| &drafts[*index]) {
                if let Expr::Lambda(lambda) = &mut emitter.draft.exprs[statement.value.0 as usize].0
                {
                    lambda.recursive = is_cycle.then_some(statement.name);
                }
                let annotation = statement.annotation.map(|it| Annotation {
                    ty: emitter.emit(it.ty),
                    ..it
                });
                let (value, group) = (
                    emitter.emit(statement.value),
                    start..start + group.len() as u32,
                );
                emitter.draft.program.statements.push(Statement {
                    value,
                    annotation,
                    group,
                    ..statement.clone()
                });
            }
        }
    }

    fn mentions(&self, statement: &Statement) -> Vec<usize> {
        let mut pending: Vec<ExprId> = statement
            .annotation
            .iter()
            .map(|it| it.ty)
            .chain([statement.value])
            .collect();
        let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
        while let Some(id) = pending.pop() {
            match self.get(id) {
                Expr::Var(Slot::Global(statement)) => found.push(statement.0 as usize),
                other if seen.insert(id) => other.for_each_part(|part| pending.push(part)),
                _ => {}
            }
        }
        found
    }
}

struct Emitter<'a> {
    draft: &'a mut Draft,
    scope: Scope,
}

impl Emitter<'_> {
    fn emit(&mut self, id: ExprId) -> ExprId {
        if let Some(emitted) = self
            .draft
            .shared
            .get(&id)
            .or(self.draft.is_too_large().then_some(&id))
        {
            return *emitted;
        }
        let (mut expr, span) = self.draft.exprs[id.0 as usize].clone();
        let binders = self.draft.binders.get(&id).cloned().unwrap_or_default();
        deep(|| self.translate(&mut expr, &binders));
        let emitted = self.draft.program.add(expr, span);
        if self.draft.closed.contains(&id) {
            self.draft.shared.insert(id, emitted);
        }
        emitted
    }

    fn all<'a>(&mut self, parts: impl IntoIterator<Item = &'a mut ExprId>) {
        parts.into_iter().for_each(|part| *part = self.emit(*part));
    }

    fn under<'a>(&mut self, binders: &[Variable], parts: impl IntoIterator<Item = &'a mut ExprId>) {
        binders
            .iter()
            .for_each(|variable| self.scope.push(Some(Symbol(variable.0))));
        self.all(parts);
        self.scope.pop(binders.len());
    }

    fn framed<'a>(
        &mut self,
        binders: &[Variable],
        parts: impl IntoIterator<Item = &'a mut ExprId>,
    ) -> Captures {
        self.scope.enter_frame();
        self.under(binders, parts);
        self.scope.leave_frame()
    }

    fn translate(&mut self, expr: &mut Expr, binders: &[Variable]) {
        match expr {
            Expr::Var(Slot::Global(statement)) => {
                *statement = self.draft.placed[statement.0 as usize]
            }
            Expr::Var(Slot::Local(variable)) => {
                *expr = self
                    .scope
                    .resolve(Symbol(*variable))
                    .map_or(Expr::Unbound(Symbol::UNUSED), Expr::Var);
            }
            Expr::Lambda(Lambda { captures, body, .. })
            | Expr::Type(TypeExpr::Mu { captures, body, .. }) => {
                *captures = self.framed(binders, [body]);
            }
            Expr::Let { value, body } => {
                self.all([value]);
                self.under(binders, [body]);
            }
            Expr::LetRec { group, body } => {
                for member in &group.members {
                    if let Expr::Lambda(lambda) =
                        &mut self.draft.exprs[member.function.0 as usize].0
                    {
                        lambda.recursive = Some(member.name);
                    }
                }
                group.captures = self.framed(
                    binders,
                    group
                        .members
                        .iter_mut()
                        .flat_map(|it| [&mut it.function].into_iter().chain(&mut it.ty)),
                );
                self.under(binders, [body]);
            }
            Expr::Match { scrutinee, arms } => {
                self.all([scrutinee]);
                let mut rest = binders;
                for arm in arms {
                    self.under(
                        rest.split_off(..arm.bindings as usize).unwrap_or_default(),
                        [&mut arm.body],
                    );
                }
            }
            Expr::Variant(_, a) | Expr::Field(a, _) | Expr::Error(a) | Expr::Assume(a) => {
                self.all([a])
            }
            Expr::AsType { value: a, .. } | Expr::Opaque { ty: a, .. } => self.all([a]),
            Expr::Logic(_, a, b) | Expr::Pair(a, b) | Expr::Cons(a, b) => self.all([a, b]),
            Expr::Seal {
                value: a, ty: b, ..
            }
            | Expr::Vouched { call: a, ty: b } => self.all([a, b]),
            Expr::If {
                condition,
                then,
                otherwise,
            } => self.all([condition, then, otherwise]),
            Expr::Apply(function, arguments) => self.all([function].into_iter().chain(arguments)),
            Expr::Op(_, parts) | Expr::Prim(_, parts) | Expr::List(parts) => self.all(parts),
            Expr::Update(record, fields) => self.all(
                [record]
                    .into_iter()
                    .chain(fields.iter_mut().map(|it| &mut it.1)),
            ),
            Expr::Record(_, fields)
            | Expr::Type(TypeExpr::Record(fields) | TypeExpr::Variant(fields)) => {
                self.all(fields.iter_mut().map(|field| &mut field.1));
            }
            Expr::Type(TypeExpr::List(a) | TypeExpr::Array(a)) => self.all([a]),
            Expr::Type(
                TypeExpr::Refine {
                    base: a,
                    predicate: b,
                }
                | TypeExpr::Union(a, b)
                | TypeExpr::Intersection(a, b)
                | TypeExpr::Pair(a, Family::Fixed(b))
                | TypeExpr::Arrow {
                    domain: a,
                    codomain: Family::Fixed(b) | Family::Dependent(b),
                    ..
                },
            ) => self.all([a, b]),
            // No other expression that Elm lowers to has parts.
            _ => {}
        }
    }
}
