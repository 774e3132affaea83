//! Small random arguments, as expressions.

use confute_core::{
    Base, Expr, ExprId, Lambda, Op, Prim, Program, Scalar, Slot, Snapshot, Span, TypeExpr,
};
use confute_frontend::simple_type::SimpleType;
use fastrand::Rng;

/// How many lists and recursive types may enclose a part before it is as small as it can be.
const MAX_DEPTH: usize = 3;
/// A type may have no finite member.
const MAX_PARTS: usize = 200;

pub struct Sampler<'a> {
    program: &'a mut Program,
    /// The integers that the code mentions, which are where its branches turn.
    constants: &'a [i64],
    random: Rng,
    open: Vec<&'a SimpleType>,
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

    pub fn value(&mut self, simple_type: &'a SimpleType, depth: usize) -> ExprId {
        self.parts += 1;
        let expr = match simple_type {
            _ if self.parts > MAX_PARTS => Expr::Literal(Scalar::Unit),
            SimpleType::Int | SimpleType::Variable(_) | SimpleType::Ordered { .. } => {
                Expr::Literal(Scalar::Int(self.integer().into()))
            }
            SimpleType::Bool => Expr::Literal(Scalar::Bool(self.random.bool())),
            SimpleType::Unit | SimpleType::Named(..) => Expr::Literal(Scalar::Unit),
            SimpleType::String => Expr::Literal(Scalar::String(self.word().into())),
            SimpleType::Float => Expr::Literal(Scalar::Float(self.integer() as f64 / 2.0)),
            SimpleType::Type => Expr::Type(TypeExpr::Base(Base::Int)),
            SimpleType::Dict => {
                let empty = self.add(Expr::Prim(Prim::DictEmpty, [].into()));
                return (0..self.random.u8(..3)).fold(empty, |dict, _| {
                    let [key, value] =
                        [&SimpleType::String, &SimpleType::Int].map(|part| self.value(part, depth));
                    self.add(Expr::Prim(Prim::DictSet, [dict, key, value].into()))
                });
            }
            SimpleType::List(item) => self.list(item, depth),
            SimpleType::Array(item) => {
                let list = self.list(item, depth);
                Expr::Prim(Prim::ArrayOfList, [self.add(list)].into())
            }
            SimpleType::Pair(first, second) => {
                Expr::Pair(self.value(first, depth), self.value(second, depth))
            }
            SimpleType::Function(from, to) => self.function(from, to, depth),
            SimpleType::Record(kind, fields) => {
                let field = |(label, simple_type): &'a (String, SimpleType)| {
                    (self.program.intern(label), self.value(simple_type, depth))
                };
                Expr::Record(*kind, fields.iter().map(field).collect())
            }
            SimpleType::Variant(cases) => {
                let (tag, payload) = &cases[self.arm(simple_type, depth)];
                Expr::Variant(self.program.intern(tag), self.value(payload, depth))
            }
            SimpleType::Union(arms) => {
                let arm = self.arm(simple_type, depth);
                return self.value(&arms[arm], depth);
            }
            SimpleType::Recursive(_, body) => {
                self.open.push(simple_type);
                return self.value(body, depth);
            }
            SimpleType::Itself(id) => {
                let whole = self
                    .open
                    .iter()
                    .copied()
                    .rfind(|open| matches!(open, SimpleType::Recursive(it, _) if it == id));
                return self.value(whole.unwrap_or(&SimpleType::Unit), depth + 1);
            }
        };
        self.add(expr)
    }

    fn word(&mut self) -> &'static str {
        self.random
            .choice(["", "a", "b", "ab", "a b", "abc12"])
            .unwrap_or_default()
    }

    fn arm(&mut self, simple_type: &SimpleType, depth: usize) -> usize {
        let arms = simple_type.parts();
        let ends = |arm: &&SimpleType| !arm.has(&|part| matches!(part, SimpleType::Itself(_)));
        let result = arms.iter().position(ends).filter(|_| depth >= MAX_DEPTH);
        result.unwrap_or_else(|| self.random.usize(..arms.len()))
    }

    fn list(&mut self, item: &'a SimpleType, depth: usize) -> Expr {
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
    fn function(&mut self, from: &'a SimpleType, to: &'a SimpleType, depth: usize) -> Expr {
        let is_int = |simple_type: &SimpleType| {
            matches!(simple_type, SimpleType::Int | SimpleType::Variable(_))
        };
        let op = match to {
            _ if !is_int(from) => None,
            SimpleType::Bool => self.random.choice([Op::Less, Op::Greater]),
            _ => self
                .random
                .choice([Op::Add, Op::Mul])
                .filter(|_| is_int(to)),
        };
        let body = match op {
            Some(op) => {
                let operands = [
                    self.add(Expr::Var(Slot::Local(0))),
                    self.value(&SimpleType::Int, depth),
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
