//! The syntax tree. Nodes live in one array, so that no depth of nesting makes dropping them
//! recurse.

use crate::limits;
use confute_core::{Logic, Op, Scalar, Span, Symbol};
use rustc_hash::FxHashSet;
use std::ops::{Index, Range};

/// A node comes after its parts, and the nodes of one stretch of text are neighbours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct NodeId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct PatternId(pub u32);

#[derive(Debug, Default)]
pub(crate) struct Ast {
    pub nodes: Vec<(Node, Span)>,
    pub patterns: Vec<(Pattern, Span)>,
    /// Names that statements with syntax errors may have meant to bind.
    pub lost_names: FxHashSet<Symbol>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Label {
    pub name: Symbol,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum Node {
    /// Stands in for text with a syntax error.
    Missing,
    Literal(Scalar),
    Name(Symbol),
    Fun(Vec<Param>, NodeId),
    Apply(NodeId, Vec<NodeId>),
    Let(Box<Let>, NodeId),
    If(NodeId, NodeId, NodeId),
    Match(NodeId, Vec<(PatternId, NodeId)>),
    Unary(Unary, NodeId),
    Binary(Binary, NodeId, NodeId),
    /// `argument |> function`
    Pipe(NodeId, NodeId),
    List(Vec<NodeId>),
    Variant(Symbol, NodeId),
    Record(Vec<(Label, NodeId)>),
    Struct(Vec<Let>),
    Field(NodeId, Label),
    Import(String),
    /// `(e : T)`
    Ascribe(NodeId, NodeId),
    Hole,
    /// The keyword `type`.
    Type,
    /// The keyword `not`, as a function.
    Not,
    Singleton(NodeId),
    RecordType(Vec<(Label, NodeId)>),
    VariantType(Vec<(Label, NodeId)>),
    Sig(Vec<(Label, NodeId)>),
    /// `{ x : T | p }`, or with no pattern `{ T | f }`.
    Refine(NodeId, Option<PatternId>, NodeId),
    /// The name of the type, then its parameters.
    Mu(Vec<Label>, NodeId),
    /// `(x : A) -> B` and its like. `(type a b) -> B` has two parameters.
    DependentArrow(Vec<Param>, Arrow, NodeId),
    DependentPair(Param, NodeId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unary {
    Negate,
    Not,
    Complement,
    Assert,
    Assume,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Binary {
    Op(Op),
    Logic(Logic),
    Times,
    Equal,
    NotEqual,
    Pair,
    Cons,
    Is,
    Subtype,
    Arrow(Arrow),
    Union,
    Intersection,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Arrow {
    /// `->`
    Short,
    /// `-->`
    Long,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Param {
    pub pattern: PatternId,
    pub ty: Option<NodeId>,
    /// Later types see it in every dialect.
    pub dependent: bool,
    pub span: Span,
    /// The first node after it.
    pub next: NodeId,
}

impl Param {
    pub fn untyped(&self) -> Param {
        Param { ty: None, ..*self }
    }
}

#[derive(Debug)]
pub(crate) struct Let {
    pub recursive: bool,
    /// Exactly one, unless `recursive`.
    pub clauses: Vec<Clause>,
    pub nodes: Range<u32>,
}

/// `pattern params : result = value`
#[derive(Debug)]
pub(crate) struct Clause {
    pub pattern: PatternId,
    pub params: Vec<Param>,
    pub result: Option<NodeId>,
    pub value: NodeId,
    pub span: Span,
    pub header: Span,
    /// The first node after the header.
    pub header_end: NodeId,
}

impl Clause {
    pub fn is_annotated(&self) -> bool {
        self.result.is_some() || self.params.iter().any(|param| param.ty.is_some())
    }
}

#[derive(Debug)]
pub(crate) enum Pattern {
    Any,
    Name(Symbol),
    Literal(Scalar),
    Nil,
    Cons(PatternId, PatternId),
    Pair(PatternId, PatternId),
    Variant(Symbol, PatternId),
    Or(PatternId, PatternId),
    As(PatternId, Label),
}

impl Ast {
    pub fn span(&self, node: NodeId) -> Span {
        self.nodes[node.0 as usize].1
    }

    pub fn pattern_span(&self, pattern: PatternId) -> Span {
        self.patterns[pattern.0 as usize].1
    }

    /// The name that the pattern is, if it is just a name.
    pub fn plain_name(&self, pattern: PatternId) -> Option<Label> {
        match self[pattern] {
            Pattern::Name(name) => Some(Label {
                name,
                span: self.pattern_span(pattern),
            }),
            _ => None,
        }
    }

    /// Whether the pattern matches everything without looking.
    pub fn is_trivial(&self, pattern: PatternId) -> bool {
        matches!(self[pattern], Pattern::Name(_) | Pattern::Any)
    }

    /// The names that the pattern binds whenever it matches, left to right.
    pub fn names(&self, pattern: PatternId) -> Vec<Label> {
        self.split_names(pattern).0
    }

    /// Those names, and the ones that only one side of a `|` binds.
    pub fn split_names(&self, pattern: PatternId) -> (Vec<Label>, Vec<Label>) {
        let (mut names, mut one_sided) = (Vec::new(), Vec::new());
        self.add_names(pattern, &mut names, &mut one_sided);
        (names, one_sided)
    }

    fn add_names(&self, pattern: PatternId, names: &mut Vec<Label>, one_sided: &mut Vec<Label>) {
        let mut add =
            |part, names: &mut _| limits::with_stack(|| self.add_names(part, names, one_sided));
        match self[pattern] {
            Pattern::Any | Pattern::Literal(_) | Pattern::Nil => {}
            Pattern::Name(_) => names.extend(self.plain_name(pattern)),
            Pattern::Cons(left, right) | Pattern::Pair(left, right) => {
                [left, right].into_iter().for_each(|part| add(part, names))
            }
            Pattern::Variant(_, inner) => add(inner, names),
            Pattern::As(inner, label) => {
                add(inner, names);
                names.push(label);
            }
            Pattern::Or(left, right) => {
                let (mut first, mut second) = (Vec::new(), Vec::new());
                add(left, &mut first);
                add(right, &mut second);
                let mut unmatched: FxHashSet<Symbol> =
                    second.iter().map(|label| label.name).collect();
                for label in first {
                    if unmatched.remove(&label.name) {
                        names.push(label)
                    } else {
                        one_sided.push(label)
                    }
                }
                one_sided.extend(
                    second
                        .into_iter()
                        .filter(|label| unmatched.contains(&label.name)),
                );
            }
        }
    }

    /// Whether the nodes from the end of `param` up to `end` may use a name that it binds. A hole
    /// may use any name.
    pub fn may_mention(&self, param: &Param, end: NodeId) -> bool {
        // Keeps a long chain of parameters from costing quadratic time.
        const LONGEST_SEARCH: usize = 10_000;
        let nodes = &self.nodes[param.next.0 as usize..end.0.max(param.next.0) as usize];
        let mentions = |label: Label| {
            nodes.len() > LONGEST_SEARCH
                || nodes.iter().any(|node| match node.0 {
                    Node::Name(name) => name == label.name,
                    Node::Hole => true,
                    _ => false,
                })
        };
        match self.plain_name(param.pattern) {
            Some(label) => mentions(label),
            None => self.names(param.pattern).into_iter().any(mentions),
        }
    }
}

impl Index<NodeId> for Ast {
    type Output = Node;

    fn index(&self, node: NodeId) -> &Node {
        &self.nodes[node.0 as usize].0
    }
}

impl Index<PatternId> for Ast {
    type Output = Pattern;

    fn index(&self, pattern: PatternId) -> &Pattern {
        &self.patterns[pattern.0 as usize].0
    }
}
