//! Small random arguments, as expressions.

use crate::shape::Shape;
use confute_core::{
    Base, Expr, ExprId, Lambda, Op, Prim, Program, Scalar, Slot, Snapshot, Span, TypeExpr,
};
use fastrand::Rng;

/// How many lists and recursive types may enclose a part before it is as small as it can be.
const MAX_DEPTH: usize = 3;
/// A shape may have no finite member.
const MAX_PARTS: usize = 200;

pub struct Sampler<'a> {
    program: &'a mut Program,
    /// The integers that the code mentions, which are where its branches turn.
    constants: &'a [i64],
    random: Rng,
    open: Vec<&'a Shape>,
    parts: usize,
}

fn add(program: &mut Program, expr: Expr) -> ExprId {
    program.add(expr, Span::default())
}

impl<'a> Sampler<'a> {
    /// One seed gives the same values in every program.
    pub fn new(program: &'a mut Program, constants: &'a [i64], seed: u64) -> Self {
        Sampler {
            program,
            constants,
            random: Rng::with_seed(seed),
            open: Vec::new(),
            parts: 0,
        }
    }

    fn add(&mut self, expr: Expr) -> ExprId {
        add(self.program, expr)
    }

    pub fn integer(&mut self) -> i64 {
        match self.random.u8(..10) {
            0..5 => self.random.i64(-3..=5),
            5..8 => self.random.choice(self.constants).unwrap_or(&0) + self.random.i64(-1..=1),
            _ => self.random.i64(-24..=24),
        }
    }

    pub fn value(&mut self, shape: &'a Shape, depth: usize) -> ExprId {
        self.parts += 1;
        let expr = match shape {
            _ if self.parts > MAX_PARTS => Expr::Literal(Scalar::Unit),
            Shape::Int | Shape::Variable(_) | Shape::Ordered { .. } => {
                Expr::Literal(Scalar::Int(self.integer().into()))
            }
            Shape::Bool => Expr::Literal(Scalar::Bool(self.random.bool())),
            Shape::Unit | Shape::Named(..) => Expr::Literal(Scalar::Unit),
            Shape::String => Expr::Literal(Scalar::String(self.word().into())),
            Shape::Float => Expr::Literal(Scalar::Float(self.integer() as f64 / 2.0)),
            Shape::Type => Expr::Type(TypeExpr::Base(Base::Int)),
            Shape::Dict => {
                let empty = self.add(Expr::Prim(Prim::DictEmpty, [].into()));
                return (0..self.random.u8(..3)).fold(empty, |dict, _| {
                    let [key, value] =
                        [&Shape::String, &Shape::Int].map(|part| self.value(part, depth));
                    self.add(Expr::Prim(Prim::DictSet, [dict, key, value].into()))
                });
            }
            Shape::List(item) => self.list(item, depth),
            Shape::Array(item) => {
                let list = self.list(item, depth);
                Expr::Prim(Prim::ArrayOfList, [self.add(list)].into())
            }
            Shape::Pair(first, second) => {
                Expr::Pair(self.value(first, depth), self.value(second, depth))
            }
            Shape::Function(from, to) => self.function(from, to, depth),
            Shape::Record(kind, fields) => {
                let field = |(label, shape): &'a (String, Shape)| {
                    (self.program.intern(label), self.value(shape, depth))
                };
                Expr::Record(*kind, fields.iter().map(field).collect())
            }
            Shape::Variant(cases) => {
                let (tag, payload) = &cases[self.arm(shape, depth)];
                Expr::Variant(self.program.intern(tag), self.value(payload, depth))
            }
            Shape::Union(arms) => {
                let arm = self.arm(shape, depth);
                return self.value(&arms[arm], depth);
            }
            Shape::Recursive(_, body) => {
                self.open.push(shape);
                return self.value(body, depth);
            }
            Shape::Itself(id) => {
                let whole = self
                    .open
                    .iter()
                    .copied()
                    .rfind(|open| matches!(open, Shape::Recursive(it, _) if it == id));
                return self.value(whole.unwrap_or(&Shape::Unit), depth + 1);
            }
        };
        self.add(expr)
    }

    fn word(&mut self) -> &'static str {
        self.random
            .choice(["", "a", "b", "ab", "a b", "abc12"])
            .unwrap_or_default()
    }

    fn arm(&mut self, shape: &Shape, depth: usize) -> usize {
        let arms = shape.parts();
        let ends = |arm: &&Shape| !arm.has(&|part| matches!(part, Shape::Itself(_)));
        let ending = arms.iter().position(ends).filter(|_| depth >= MAX_DEPTH);
        ending.unwrap_or_else(|| self.random.usize(..arms.len()))
    }

    fn list(&mut self, item: &'a Shape, depth: usize) -> Expr {
        let length = if depth >= MAX_DEPTH {
            0
        } else {
            self.random.usize(..=5 - depth)
        };
        let mut items: Vec<ExprId> = (0..length).map(|_| self.value(item, depth + 1)).collect();
        // Many functions take only lists that are in order.
        if self.random.u8(..3) == 0 {
            items.sort_by_key(|item| match &self.program[*item] {
                Expr::Literal(Scalar::Int(n)) => Some(n.clone()),
                _ => None,
            });
        }
        Expr::List(items.into())
    }

    /// One that looks at its argument, if it can.
    fn function(&mut self, from: &'a Shape, to: &'a Shape, depth: usize) -> Expr {
        let is_int = |shape: &Shape| matches!(shape, Shape::Int | Shape::Variable(_));
        let op = match to {
            _ if !is_int(from) => None,
            Shape::Bool => self.random.choice([Op::Less, Op::Greater]),
            _ => self
                .random
                .choice([Op::Add, Op::Mul])
                .filter(|_| is_int(to)),
        };
        let body = match op {
            Some(op) => {
                let operands = [
                    self.add(Expr::Var(Slot::Local(0))),
                    self.value(&Shape::Int, depth),
                ];
                self.add(Expr::Op(op, operands.into()))
            }
            None => self.value(to, depth),
        };
        Expr::Lambda(Lambda {
            captures: [].into(),
            params: [None].into(),
            body,
            recursive: None,
        })
    }
}

/// An expression with this value, if it is plain data.
pub fn literal(program: &mut Program, value: &Snapshot) -> Option<ExprId> {
    let mut all = |items: &[Snapshot]| {
        items
            .iter()
            .map(|item| literal(program, item))
            .collect::<Option<Box<_>>>()
    };
    let expr = match value {
        Snapshot::Scalar(scalar) => Expr::Literal(scalar.clone()),
        Snapshot::List(items) => Expr::List(all(items)?),
        Snapshot::Array(items) => {
            let list = Expr::List(all(items)?);
            Expr::Prim(Prim::ArrayOfList, [add(program, list)].into())
        }
        Snapshot::Pair(both) => Expr::Pair(literal(program, &both.0)?, literal(program, &both.1)?),
        Snapshot::Variant(tag, payload) => Expr::Variant(*tag, literal(program, payload)?),
        Snapshot::Record(kind, fields) => {
            let fields = fields
                .iter()
                .map(|field| Some((field.0, literal(program, &field.1)?)));
            Expr::Record(*kind, fields.collect::<Option<_>>()?)
        }
        Snapshot::Dict(entries) => {
            let empty = add(program, Expr::Prim(Prim::DictEmpty, [].into()));
            return entries.iter().try_fold(empty, |dict, (key, value)| {
                let key = add(program, Expr::Literal(Scalar::String(key.as_str().into())));
                let set = Expr::Prim(Prim::DictSet, [dict, key, literal(program, value)?].into());
                Some(add(program, set))
            });
        }
        // Only its identity matters, and no sample has an integer this large.
        Snapshot::Token(id) => Expr::Literal(Scalar::Int((i64::MAX - i64::from(*id)).into())),
        _ => return None,
    };
    Some(add(program, expr))
}
