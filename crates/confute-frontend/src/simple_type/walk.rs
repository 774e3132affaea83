//! Gives a type to each expression. A type is a value too, so an annotation needs no rules of its
//! own.

use super::graph::{Graph, Head, Node};
use confute_core::*;
use rustc_hash::FxHashMap;
use std::ops::Range;

pub struct SimpleTypes<'a> {
    pub(super) program: &'a Program,
    pub(super) graph: Graph,
    pub(super) statements: FxHashMap<StatementId, Node>,
    /// The copy of a statement's type at each later mention of it.
    pub(super) uses: FxHashMap<StatementId, Vec<Node>>,
    /// What each match whose arm is a hole looks at.
    pub(super) tapped: FxHashMap<ExprId, Node>,
    group: Range<u32>,
    frame: Frame,
    /// Values that `is` has tested, each with the type that passes.
    tested: Vec<(Node, Node)>,
}

#[derive(Default)]
struct Frame {
    captured: Vec<Node>,
    locals: Vec<Node>,
}

impl<'a> SimpleTypes<'a> {
    /// Of these statements, and of all that they depend on.
    pub fn of(
        program: &'a Program,
        roots: impl IntoIterator<Item = StatementId>,
    ) -> SimpleTypes<'a> {
        let mut simple_types = SimpleTypes {
            program,
            graph: Graph::default(),
            statements: FxHashMap::default(),
            uses: FxHashMap::default(),
            tapped: FxHashMap::default(),
            group: 0..0,
            frame: Frame::default(),
            tested: Vec::new(),
        };
        let mut needed = Vec::from_iter(dependencies(program, roots));
        needed.sort_unstable();
        needed.into_iter().for_each(|id| simple_types.statement(id));
        simple_types
    }

    fn statement(&mut self, id: StatementId) {
        let statement = &self.program[id];
        self.group = statement.group.clone();
        let node = self.global(id);
        self.define(
            node,
            statement.value,
            statement.annotation.map(|annotation| annotation.ty),
        );
        // A value that nothing but the tests looks at may be anything.
        for (value, passing) in std::mem::take(&mut self.tested) {
            if !self.graph.forms(value).is_empty() {
                let passing = self.graph.copy(passing);
                self.graph.unify(value, passing);
            }
        }
    }

    fn define(&mut self, node: Node, value: ExprId, ty: Option<ExprId>) {
        if let Some(members) = ty.map(|ty| self.members(ty)) {
            self.graph.unify(node, members);
        }
        self.expect(value, node);
    }

    fn global(&mut self, id: StatementId) -> Node {
        let node = *self
            .statements
            .entry(id)
            .or_insert_with(|| self.graph.fresh());
        if self.group.contains(&id.0) {
            return node;
        }
        let copy = self.graph.copy(node);
        self.uses.entry(id).or_default().push(copy);
        copy
    }

    fn local(&mut self, slot: Slot) -> Option<&mut Node> {
        match slot {
            Slot::Local(back) => self.frame.locals.iter_mut().nth_back(back as usize),
            Slot::Captured(index) => self.frame.captured.get_mut(index as usize),
            Slot::Global(_) => None,
        }
    }

    fn read(&mut self, slot: Slot) -> Node {
        match slot {
            Slot::Global(id) => self.global(id),
            _ => self
                .local(slot)
                .copied()
                .unwrap_or_else(|| self.graph.fresh()),
        }
    }

    fn in_frame<T>(
        &mut self,
        captures: &[Slot],
        locals: Vec<Node>,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let captured = captures.iter().map(|slot| self.read(*slot)).collect();
        let outer = std::mem::replace(&mut self.frame, Frame { captured, locals });
        let result = work(self);
        self.frame = outer;
        result
    }

    fn with_locals(&mut self, locals: &[Node], body: ExprId) -> Node {
        let height = self.frame.locals.len();
        self.frame.locals.extend(locals);
        let node = self.expr(body);
        self.frame.locals.truncate(height);
        node
    }

    fn fresh(&mut self, count: usize) -> Vec<Node> {
        (0..count).map(|_| self.graph.fresh()).collect()
    }

    fn scalar(&mut self, kind: ScalarKind) -> Node {
        self.graph.of(Head::Scalar(kind), &[])
    }

    fn function(&mut self, parameters: &[Node], result: Node) -> Node {
        parameters.iter().rev().fold(result, |to, from| {
            self.graph.of(Head::Function, &[*from, to])
        })
    }

    fn expect(&mut self, expr: ExprId, expected: Node) -> Node {
        let found = self.expr(expr);
        self.graph.unify(expected, found)
    }

    fn expect_scalar(&mut self, expr: ExprId, kind: ScalarKind) -> Node {
        let expected = self.scalar(kind);
        self.expect(expr, expected)
    }

    fn parts_of<const N: usize>(&mut self, expr: ExprId, head: Head) -> [Node; N] {
        let node = self.expr(expr);
        self.graph.demand(node, head)
    }

    fn members(&mut self, ty: ExprId) -> Node {
        let [members] = self.parts_of(ty, Head::Type);
        members
    }

    /// Of a value in the place of a type, where data stands for itself.
    fn as_members(&mut self, node: Node, depth: usize) -> Node {
        const MAX_DEPTH: usize = 4;
        let mut forms = self.graph.forms(node).to_vec();
        if forms.is_empty() || self.graph.parts(node, Head::Type).is_some() {
            return self.graph.demand::<1>(node, Head::Type)[0];
        } else if depth == MAX_DEPTH {
            return node;
        }
        forms
            .iter_mut()
            .flat_map(|form| &mut form.1)
            .for_each(|part| *part = self.as_members(*part, depth + 1));
        self.graph.of_all(forms)
    }

    fn expr(&mut self, id: ExprId) -> Node {
        deep(|| self.simple_type(id))
    }

    fn simple_type(&mut self, id: ExprId) -> Node {
        use ScalarKind::{Bool, Int, Unit};
        let program = self.program;
        match &program[id] {
            Expr::Literal(scalar) => self.scalar(scalar.kind()),
            Expr::Var(slot) => self.read(*slot),
            Expr::Lambda(lambda) => {
                let parameters = self.fresh(lambda.params.len());
                let result = self.in_frame(&lambda.captures, parameters.clone(), |this| {
                    this.expr(lambda.body)
                });
                self.function(&parameters, result)
            }
            Expr::Apply(function, arguments) => {
                arguments
                    .iter()
                    .fold(self.expr(*function), |function, argument| {
                        let [from, to] = self.graph.demand(function, Head::Function);
                        self.expect(*argument, from);
                        to
                    })
            }
            Expr::Let { value, body } => {
                let value = self.expr(*value);
                self.with_locals(&[value], *body)
            }
            Expr::LetRec { group, body } => {
                let nodes = self.fresh(group.members.len());
                self.in_frame(&group.captures, nodes.clone(), |this| {
                    let members = nodes.iter().zip(&group.members);
                    members
                        .for_each(|(node, member)| this.define(*node, member.function, member.ty));
                });
                self.with_locals(&nodes, *body)
            }
            Expr::Seal { value, ty, .. } | Expr::Vouched { call: value, ty } => {
                let members = self.members(*ty);
                self.expect(*value, members)
            }
            Expr::If {
                condition,
                then,
                otherwise,
            } => {
                let then = self.under(*condition, *then);
                self.expect(*otherwise, then)
            }
            Expr::Logic(Logic::And | Logic::Implies, condition, then) => {
                let (then, bool) = (self.under(*condition, *then), self.scalar(Bool));
                self.graph.unify(then, bool)
            }
            Expr::Logic(Logic::Or, left, right) => {
                self.expect_scalar(*left, Bool);
                self.expect_scalar(*right, Bool)
            }
            Expr::Match { scrutinee, arms } => self.matching(*scrutinee, arms),
            Expr::Op(op, operands) => {
                let (kinds, result) = op.signature();
                operands
                    .iter()
                    .zip(kinds)
                    .for_each(|(operand, kind)| _ = self.expect_scalar(*operand, *kind));
                self.scalar(result)
            }
            Expr::Prim(prim, operands) => self.primitive(*prim, operands),
            Expr::Times(left, right, rule) => {
                let sides = [*left, *right].map(|side| self.expr(side));
                if *rule != PairRule::Always
                    && sides
                        .iter()
                        .all(|side| self.graph.parts(*side, Head::Type).is_none())
                {
                    return sides
                        .into_iter()
                        .fold(self.scalar(Int), |int, side| self.graph.unify(int, side));
                }
                let sides = sides.map(|side| self.as_members(side, 0));
                let pair = self.graph.of(Head::Pair, &sides);
                self.graph.of(Head::Type, &[pair])
            }
            Expr::Pair(first, second) => {
                let parts = [*first, *second].map(|part| self.expr(part));
                self.graph.of(Head::Pair, &parts)
            }
            Expr::List(items) => {
                let item = items
                    .iter()
                    .fold(self.graph.fresh(), |node, item| self.expect(*item, node));
                self.graph.of(Head::List, &[item])
            }
            Expr::Cons(head, tail) => {
                let head = self.expr(*head);
                let list = self.graph.of(Head::List, &[head]);
                self.expect(*tail, list)
            }
            Expr::Variant(tag, payload) => {
                let payload = self.expr(*payload);
                self.graph.of(Head::Tag(*tag), &[payload])
            }
            Expr::Record(kind, fields) => self.record(*kind, fields, Self::expr),
            Expr::Field(record, label) => self.parts_of::<1>(*record, Head::Field(*label))[0],
            Expr::Update(record, fields) => {
                let fields = self.record(RecordKind::Record, fields, Self::expr);
                self.expect(*record, fields)
            }
            // What never returns says nothing about the other branches.
            Expr::Assert(no) | Expr::Assume(no)
                if matches!(program[*no], Expr::Literal(Scalar::Bool(false))) =>
            {
                self.graph.fresh()
            }
            Expr::Assert(condition) | Expr::Assume(condition) => {
                self.expect_scalar(*condition, Bool);
                self.scalar(Unit)
            }
            Expr::Error(message) => {
                self.expr(*message);
                self.graph.fresh()
            }
            Expr::Unbound(_) => self.graph.fresh(),
            Expr::Input => self.scalar(Int),
            Expr::Pick(ty) | Expr::Opaque { ty, .. } => self.members(*ty),
            Expr::Is { value, ty } => {
                let tested = (self.expr(*value), self.members(*ty));
                self.tested.push(tested);
                self.scalar(Bool)
            }
            Expr::AssertSubtype(smaller, larger) => {
                [*smaller, *larger]
                    .into_iter()
                    .for_each(|ty| _ = self.members(ty));
                self.scalar(Unit)
            }
            Expr::Hole => self.scalar(Bool),
            Expr::Abstract => self.any_type(),
            Expr::Type(TypeExpr::Mu {
                captures,
                params,
                body,
            }) => self.recursive_type(captures, *params, *body),
            Expr::Type(ty) => {
                let members = self.type_members(ty);
                self.graph.of(Head::Type, &[members])
            }
            Expr::AsType { value, .. } => {
                let value = self.expr(*value);
                let members = self.as_members(value, 0);
                self.graph.of(Head::Type, &[members])
            }
        }
    }

    fn any_type(&mut self) -> Node {
        let members = self.graph.fresh();
        self.graph.of(Head::Type, &[members])
    }

    /// The type of `then`, in which a variable that `condition` tests has the type that passes.
    fn under(&mut self, condition: ExprId, then: ExprId) -> Node {
        self.expect_scalar(condition, ScalarKind::Bool);
        if let Expr::Is { value, .. } = self.program[condition]
            && let Expr::Var(slot) = self.program[value]
            && let Some(&(whole, passing)) = self.tested.last()
            && let Some(local) = self.local(slot)
        {
            *local = passing;
            let then = self.expr(then);
            self.local(slot)
                .into_iter()
                .for_each(|local| *local = whole);
            return then;
        }
        self.expr(then)
    }

    fn matching(&mut self, scrutinee: ExprId, arms: &[Arm]) -> Node {
        let value = self.expr(scrutinee);
        arms.iter().fold(self.graph.fresh(), |result, arm| {
            if matches!(self.program[arm.body], Expr::Hole) {
                self.tapped.insert(scrutinee, value);
            }
            let bindings = self.fresh(arm.bindings as usize);
            self.pattern(&arm.pattern, value, &bindings);
            let body = self.with_locals(&bindings, arm.body);
            self.graph.unify(result, body)
        })
    }

    fn pattern(&mut self, pattern: &Pattern, value: Node, bindings: &[Node]) {
        let parts: Vec<(&Pattern, Node)> = match pattern {
            Pattern::Any => return,
            Pattern::Bind(index, inner) => {
                vec![(inner, self.graph.unify(bindings[*index as usize], value))]
            }
            Pattern::Literal(scalar) => {
                self.graph.demand::<0>(value, Head::Scalar(scalar.kind()));
                return;
            }
            Pattern::Nil => vec![(&Pattern::Any, self.graph.demand::<1>(value, Head::List)[0])],
            Pattern::Cons(both) => vec![
                (&both.0, self.graph.demand::<1>(value, Head::List)[0]),
                (&both.1, value),
            ],
            Pattern::Pair(both) => [&both.0, &both.1]
                .into_iter()
                .zip(self.graph.demand::<2>(value, Head::Pair))
                .collect(),
            Pattern::Variant(tag, payload) => {
                vec![(payload, self.graph.demand::<1>(value, Head::Tag(*tag))[0])]
            }
            Pattern::Record(fields) => fields
                .iter()
                .map(|field| {
                    (
                        &field.1,
                        self.graph.demand::<1>(value, Head::Field(field.0))[0],
                    )
                })
                .collect(),
            Pattern::Or(both) => vec![(&both.0, value), (&both.1, value)],
        };
        deep(|| {
            parts
                .into_iter()
                .for_each(|(part, value)| self.pattern(part, value, bindings))
        });
    }

    fn record(
        &mut self,
        kind: RecordKind,
        fields: &[(Symbol, ExprId)],
        simple_type: fn(&mut Self, ExprId) -> Node,
    ) -> Node {
        let mut forms: Vec<_> = fields
            .iter()
            .map(|field| (Head::Field(field.0), vec![simple_type(self, field.1)]))
            .collect();
        if kind == RecordKind::Module {
            forms.push((Head::Module, Vec::new()));
        }
        self.graph.of_all(forms)
    }

    fn primitive(&mut self, prim: Prim, operands: &[ExprId]) -> Node {
        let [int, bool, key] =
            [ScalarKind::Int, ScalarKind::Bool, ScalarKind::String].map(|kind| self.scalar(kind));
        let (item, dict) = (self.graph.fresh(), self.graph.of(Head::Dict, &[]));
        let [list, array] = [Head::List, Head::Array].map(|head| self.graph.of(head, &[item]));
        let (parameters, result) = match prim {
            Prim::Equal(_) => (vec![item, item], bool),
            Prim::ListLength => (vec![list], int),
            Prim::DictEmpty => (vec![], dict),
            Prim::DictHas => (vec![dict, key], bool),
            Prim::DictGet => (vec![dict, key], item),
            Prim::DictSet | Prim::DictRemove => (vec![dict, key, item], dict),
            Prim::DictKeys => (vec![dict], self.graph.of(Head::List, &[key])),
            Prim::ArrayLength => (vec![array], int),
            Prim::ArrayGet => (vec![array, int], item),
            Prim::ArraySet => (vec![array, int, item], array),
            Prim::ArrayMake => (vec![int, item], array),
            Prim::ArrayOfList => (vec![list], array),
            Prim::Subtype => (vec![self.any_type(), self.any_type()], bool),
            _ => (vec![self.any_type(), self.any_type()], self.any_type()),
        };
        operands
            .iter()
            .zip(parameters)
            .for_each(|(operand, parameter)| _ = self.expect(*operand, parameter));
        result
    }

    fn family(&mut self, family: Family, argument: Node) -> Node {
        let Family::Dependent(function) = family else {
            return self.members(family.expr());
        };
        let [parameter, ty] = self.parts_of(function, Head::Function);
        self.graph.unify(parameter, argument);
        self.graph.demand::<1>(ty, Head::Type)[0]
    }

    fn type_members(&mut self, ty: &TypeExpr) -> Node {
        let (head, parts) = match ty {
            TypeExpr::Total(ty) => return self.members(*ty),
            TypeExpr::Base(Base::Int) => (Head::Scalar(ScalarKind::Int), Vec::new()),
            TypeExpr::Base(Base::Bool) => (Head::Scalar(ScalarKind::Bool), Vec::new()),
            TypeExpr::Base(Base::Unit) => (Head::Scalar(ScalarKind::Unit), Vec::new()),
            TypeExpr::Base(Base::String) => (Head::Scalar(ScalarKind::String), Vec::new()),
            TypeExpr::Base(Base::Float) => (Head::Scalar(ScalarKind::Float), Vec::new()),
            TypeExpr::Base(Base::Func) => (Head::Function, self.fresh(2)),
            TypeExpr::Base(Base::Type { .. }) => return self.any_type(),
            TypeExpr::Base(Base::Dict) | TypeExpr::Field { .. } => (Head::Dict, Vec::new()),
            TypeExpr::Base(Base::Top | Base::Bottom)
            | TypeExpr::Complement(_)
            | TypeExpr::Mu { .. } => {
                return self.graph.fresh();
            }
            TypeExpr::List(item) => (Head::List, vec![self.members(*item)]),
            TypeExpr::Array(item) => (Head::Array, vec![self.members(*item)]),
            TypeExpr::Pair(first, second)
            | TypeExpr::Arrow {
                domain: first,
                codomain: second,
                ..
            } => {
                let first = self.members(*first);
                let head = if matches!(ty, TypeExpr::Pair(..)) {
                    Head::Pair
                } else {
                    Head::Function
                };
                (head, vec![first, self.family(*second, first)])
            }
            TypeExpr::Record(fields) => {
                return self.record(RecordKind::Record, fields, Self::members);
            }
            TypeExpr::Sig { captures, members } => {
                let member = |this: &mut Self, ty| {
                    let node = this.members(ty);
                    this.frame.locals.push(node);
                    node
                };
                return self.in_frame(captures, Vec::new(), |this| {
                    this.record(RecordKind::Module, members, member)
                });
            }
            TypeExpr::Variant(cases) => {
                let forms = cases
                    .iter()
                    .map(|case| (Head::Tag(case.0), vec![self.members(case.1)]))
                    .collect();
                return self.graph.of_all(forms);
            }
            TypeExpr::Refine { base, predicate } => {
                let (members, [subject, _]) = (
                    self.members(*base),
                    self.parts_of(*predicate, Head::Function),
                );
                return self.graph.unify(members, subject);
            }
            TypeExpr::Union(left, right) | TypeExpr::Intersection(left, right) => {
                let (left, right) = (self.members(*left), self.members(*right));
                return self.graph.unify(left, right);
            }
            TypeExpr::Singleton(value) => return self.expr(*value),
        };
        self.graph.of(head, &parts)
    }

    /// A type or, with parameters, a function to one.
    fn recursive_type(&mut self, captures: &[Slot], parameters: u32, body: ExprId) -> Node {
        let (parameters, ty) = (self.fresh(parameters as usize), self.any_type());
        let itself = self.function(&parameters, ty);
        self.in_frame(captures, [vec![itself], parameters].concat(), |this| {
            this.expect(body, ty)
        });
        itself
    }
}

/// Takes one step of a recursion whose depth the input decides.
fn deep<T>(step: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(64 << 10, 2 << 20, step)
}
