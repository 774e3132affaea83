//! Abstract values. Each stands for one value of a run, and equal nodes are one node.

use confute_core::{Code, Datum, ExprId, Scalar, Symbol};
use confute_solver::{Solver, Term};
use rustc_hash::FxHashMap;
use std::ops::Index;
use std::rc::Rc;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Val(u32);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// A part that is not there.
    Absent,
    Unit,
    Int(Term),
    Bool(Term),
    Text(Arc<str>),
    /// By its bits.
    Float(u64),
    Nil,
    Cons(Val, Val),
    Pair(Val, Val),
    Variant(Symbol, Val),
    Record(Rc<[(Symbol, Val)]>),
    /// A record with one field replaced.
    Updated(Val, Symbol, Val),
    /// It holds what it captured, and then the arguments that have arrived.
    Function(Code, Rc<[Val]>),
    /// A function of which only these arguments and results are known.
    Table(Rc<[(Val, Val)]>),
    /// A function under the arrow written here, which may make types of data.
    Sealed(Val, ExprId),
    Type(ExprId, Env),
    /// The first if the condition holds, and else the second.
    Choice(Term, Val, Val),
    Unknown(u32, Calls),
    /// Of an unknown value. It is absent if that has no such part.
    Part(Val, Part, Calls),
}

/// What is known of the functions in an unknown value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Calls {
    MayLoop,
    /// They end, and so do those that they give.
    End,
    /// It is a function, and this many applications in a row end.
    Total(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    Head,
    Tail,
    First,
    Second,
    Payload(Symbol),
    Field(Symbol),
    /// Of a function, by its index.
    Held(usize),
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Env {
    /// Oldest first.
    pub locals: Vec<Val>,
    pub captures: Rc<[Val]>,
}

/// A term that stands for something about a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum View {
    Int,
    Bool,
    Length,
    Size,
    /// A number for its kind or, for a variant, its tag.
    Form,
    HasField(Symbol),
}

#[derive(Clone, Default)]
pub struct Values {
    /// Each with whether it may hold a function that is not known to end.
    nodes: Vec<(Node, bool)>,
    interned: FxHashMap<Node, Val>,
    pub views: FxHashMap<(Val, View), Term>,
    /// The parts that were taken of each unknown value or choice.
    pub parts: FxHashMap<Val, Vec<(Part, Val)>>,
    /// What holds of the views on every run.
    pub facts: Vec<Term>,
}

impl Values {
    pub fn add(&mut self, node: Node) -> Val {
        if let Some(known) = self.interned.get(&node) {
            return *known;
        }
        let holds_code = match node {
            Node::Function(..) | Node::Sealed(..) => true,
            Node::Unknown(_, calls) | Node::Part(_, _, calls) => calls != Calls::End,
            _ => node.contents().iter().any(|it| self.holds_code(*it)),
        };
        let value = Val(self.nodes.len() as u32);
        self.nodes.push((node.clone(), holds_code));
        self.interned.insert(node, value);
        value
    }

    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    pub fn holds_code(&self, value: Val) -> bool {
        self.nodes[value.0 as usize].1
    }

    pub fn unknown(&mut self, calls: Calls) -> Val {
        self.add(Node::Unknown(self.nodes.len() as u32, calls))
    }

    /// An unknown list, array or string.
    pub fn of_length(&mut self, length: Term, calls: Calls) -> Val {
        let value = self.unknown(calls);
        self.views.insert((value, View::Length), length);
        value
    }

    pub fn list(&mut self, items: &[Val]) -> Val {
        let nil = self.add(Node::Nil);
        items
            .iter()
            .rfold(nil, |tail, head| self.add(Node::Cons(*head, tail)))
    }

    pub fn scalar(&mut self, solver: &mut Solver, scalar: &Scalar) -> Val {
        self.add(match scalar {
            Scalar::Unit => Node::Unit,
            Scalar::Bool(truth) => Node::Bool(solver.boolean(*truth)),
            Scalar::Int(n) => Node::Int(solver.int(n.clone())),
            Scalar::String(text) => Node::Text(text.clone()),
            Scalar::Float(x) => Node::Float(x.to_bits()),
        })
    }

    pub fn datum(&mut self, solver: &mut Solver, datum: &Datum) -> Val {
        let mut part = |datum| self.datum(solver, datum);
        let node = match datum {
            Datum::Scalar(scalar) => return self.scalar(solver, scalar),
            Datum::Unknown => return self.unknown(Calls::End),
            Datum::List(items) => {
                let items: Vec<Val> = items.iter().map(part).collect();
                return self.list(&items);
            }
            Datum::Table(rows) => {
                Node::Table(rows.iter().map(|it| (part(&it.0), part(&it.1))).collect())
            }
            Datum::Pair(parts) => Node::Pair(part(&parts.0), part(&parts.1)),
            Datum::Variant(tag, payload) => Node::Variant(*tag, part(payload)),
            Datum::Record(fields) => {
                Node::Record(fields.iter().map(|it| (it.0, part(&it.1))).collect())
            }
            Datum::Function(code, held) => Node::Function(*code, held.iter().map(part).collect()),
        };
        self.add(node)
    }
}

impl Index<Val> for Values {
    type Output = Node;

    fn index(&self, value: Val) -> &Node {
        &self.nodes[value.0 as usize].0
    }
}

impl Node {
    /// The values that this data is built from, or that it may be.
    pub fn contents(&self) -> Vec<Val> {
        match self {
            Node::Cons(a, b)
            | Node::Pair(a, b)
            | Node::Updated(a, _, b)
            | Node::Choice(_, a, b) => vec![*a, *b],
            Node::Variant(_, payload) => vec![*payload],
            Node::Record(fields) => fields.iter().map(|field| field.1).collect(),
            _ => Vec::new(),
        }
    }
}
