//! The syntax tree. Expressions and patterns live in an arena, so no depth can overflow the stack
//! on drop.

use crate::error::{Result, error};
use crate::ids::{ConstructorId, DefinitionId, TypeNameId};
use confute_core::{IBig, Logic, Span};
use std::ops::{Index, IndexMut};
use std::sync::Arc;

/// How deep a type or a pattern may be.
pub(super) const MAX_SHAPE_DEPTH: usize = 256;

pub type Name = Arc<str>;

#[derive(Clone, Debug)]
pub struct Ident {
    pub text: Name,
    pub span: Span,
}

/// A name that may have a module before it.
#[derive(Clone, Debug)]
pub struct Path {
    pub qualifier: Option<Name>,
    pub name: Name,
    pub span: Span,
}

impl Path {
    pub fn new(text: &str, span: Span) -> Path {
        match text.rsplit_once('.') {
            Some((qualifier, name)) => Path {
                qualifier: Some(qualifier.into()),
                name: name.into(),
                span,
            },
            None => Path {
                qualifier: None,
                name: text.into(),
                span,
            },
        }
    }
}

impl std::fmt::Display for Path {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match &self.qualifier {
            Some(qualifier) => write!(out, "{qualifier}.{}", self.name),
            None => out.write_str(&self.name),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Node(pub u32);

/// A pattern. That of a [`Pattern::Variable`] also identifies the variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Pat(pub u32);

#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Unit,
    Int(IBig),
    Float(f64),
    /// As [`crate::natives::characters`] encodes it.
    Char(u64),
    /// As [`crate::text`] encodes it.
    String(Name),
}

#[derive(Clone, Debug)]
pub enum Expr {
    Literal(Literal),
    /// Name resolution replaces this and the next by one of the six after them.
    Name(Path),
    Operator(Name),
    Local(Pat),
    Global(DefinitionId),
    Constructor(ConstructorId),
    RecordConstructor(TypeNameId),
    Kernel(crate::kernel::Kernel),
    /// A value from code that cannot be read.
    Unseen(Name),
    Hole,
    Call(Node, Arc<[Node]>),
    Logic(Logic, Node, Node),
    If(Node, Node, Node),
    Case(Node, Arc<[(Pat, Node)]>),
    /// Name resolution splits it into nested groups that each need only the ones before.
    Let {
        bindings: Arc<[Binding]>,
        recursive: bool,
        body: Node,
    },
    Lambda(Arc<[Pat]>, Node),
    List(Arc<[Node]>),
    Tuple(Arc<[Node]>),
    Record(Arc<[(Ident, Node)]>),
    Update(Node, Arc<[(Ident, Node)]>),
    Field(Node, Ident),
}

#[derive(Clone, Debug)]
pub struct Binding {
    pub pattern: Pat,
    pub annotation: Option<TypeSyntax>,
    pub value: Node,
    /// From the annotation, if there is one.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Pattern {
    Any,
    Variable(Name),
    Literal(Literal),
    Tuple(Arc<[Pat]>),
    List(Arc<[Pat]>),
    Cons(Pat, Pat),
    /// Of variables.
    Record(Arc<[Pat]>),
    /// A pattern, and the variable that names all of it.
    Alias(Pat, Pat),
    /// Name resolution replaces this by one of the next two.
    Named(Path, Arc<[Pat]>),
    Constructor(ConstructorId, Arc<[Pat]>),
    Unseen(Name, Arc<[Pat]>),
}

#[derive(Clone, Debug)]
pub enum TypeSyntax {
    Variable(Ident),
    Named(Path, Arc<[TypeSyntax]>),
    Arrow(Arc<(TypeSyntax, TypeSyntax)>),
    /// With no parts, the unit type.
    Tuple(Arc<[TypeSyntax]>),
    Record(Option<Ident>, Arc<[(Ident, TypeSyntax)]>),
}

#[derive(Clone, Debug)]
pub enum TypeBody {
    Alias(TypeSyntax),
    Custom(Vec<(Ident, Vec<TypeSyntax>)>),
}

#[derive(Clone, Debug)]
pub struct TypeDeclaration {
    pub name: Ident,
    pub params: Vec<Ident>,
    pub body: TypeBody,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Exposing {
    All,
    /// Each name, and whether `(..)` follows it.
    Only(Vec<(Ident, bool)>),
}

impl Exposing {
    pub fn has(&self, name: &str) -> bool {
        match self {
            Exposing::All => true,
            Exposing::Only(items) => items.iter().any(|item| &*item.0.text == name),
        }
    }

    pub fn has_constructors_of(&self, name: &str) -> bool {
        match self {
            Exposing::All => true,
            Exposing::Only(items) => items
                .iter()
                .any(|(item, open)| *open && &*item.text == name),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Import {
    pub module: Ident,
    pub alias: Option<Name>,
    pub exposing: Exposing,
}

#[derive(Debug)]
pub struct ModuleSyntax {
    pub is_effect: bool,
    pub name: Option<Ident>,
    pub exposing: Exposing,
    pub imports: Vec<Import>,
    pub types: Vec<TypeDeclaration>,
    /// Ports are among them, with an unseen value.
    pub values: Vec<Binding>,
    /// Each operator, and the function that it stands for.
    pub operators: Vec<(Name, Path)>,
    /// Each refinement comment, and the text between its two `@`.
    pub comments: Vec<(Span, Span)>,
}

#[derive(Clone, Debug, Default)]
pub struct Ast {
    exprs: Vec<(Expr, Span)>,
    patterns: Vec<(Pattern, Span)>,
    /// The calls that are written with `|>` or `<|`. Elm takes none of them for a tail call.
    pub piped: rustc_hash::FxHashSet<Node>,
}

impl Ast {
    pub fn add(&mut self, expr: Expr, span: Span) -> Node {
        self.exprs.push((expr, span));
        Node(self.exprs.len() as u32 - 1)
    }

    pub fn add_pattern(&mut self, pattern: Pattern, span: Span) -> Pat {
        self.patterns.push((pattern, span));
        Pat(self.patterns.len() as u32 - 1)
    }

    pub fn span(&self, node: Node) -> Span {
        self.exprs[node.0 as usize].1
    }

    pub fn pattern_span(&self, pattern: Pat) -> Span {
        self.patterns[pattern.0 as usize].1
    }

    pub fn variable_name(&self, pattern: Pat) -> Option<&Name> {
        match &self[pattern] {
            Pattern::Variable(name) => Some(name),
            _ => None,
        }
    }

    /// A pattern and all its parts, from left to right.
    pub fn subpatterns(&self, pattern: Pat) -> Vec<Pat> {
        let (mut pending, mut found) = (vec![pattern], Vec::new());
        while let Some(pattern) = pending.pop() {
            found.push(pattern);
            match &self[pattern] {
                Pattern::Any | Pattern::Variable(_) | Pattern::Literal(_) => {}
                Pattern::Cons(first, second) | Pattern::Alias(first, second) => {
                    pending.extend([*second, *first])
                }
                Pattern::Tuple(parts)
                | Pattern::List(parts)
                | Pattern::Record(parts)
                | Pattern::Named(_, parts)
                | Pattern::Constructor(_, parts)
                | Pattern::Unseen(_, parts) => pending.extend(parts.iter().rev()),
            }
        }
        found
    }

    pub fn variables(&self, pattern: Pat) -> Vec<Pat> {
        let mut parts = self.subpatterns(pattern);
        parts.retain(|part| self.variable_name(*part).is_some());
        parts
    }

    /// An expression and all its parts.
    pub fn subexpressions(&self, root: Node) -> impl Iterator<Item = Node> {
        self.walk(root, |_| true)
    }

    /// An expression, and the parts of each one that `enters` accepts.
    pub fn walk(&self, root: Node, enters: impl Fn(&Expr) -> bool) -> impl Iterator<Item = Node> {
        let mut pending = vec![root];
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            match &self[node] {
                expr if !enters(expr) => {}
                Expr::Call(function, arguments) => {
                    pending.extend(arguments.iter().chain([function]))
                }
                Expr::Logic(_, left, right) => pending.extend([right, left]),
                Expr::If(condition, then, otherwise) => {
                    pending.extend([otherwise, then, condition])
                }
                Expr::Case(scrutinee, arms) => {
                    pending.extend(arms.iter().map(|arm| &arm.1).chain([scrutinee]))
                }
                Expr::Let { bindings, body, .. } => {
                    pending.extend(bindings.iter().map(|it| &it.value).chain([body]))
                }
                Expr::Lambda(_, inner) | Expr::Field(inner, _) => pending.push(*inner),
                Expr::List(parts) | Expr::Tuple(parts) => pending.extend(parts.iter()),
                Expr::Record(fields) => pending.extend(fields.iter().map(|field| field.1)),
                Expr::Update(record, fields) => {
                    pending.extend(fields.iter().map(|field| &field.1).chain([record]))
                }
                _ => {}
            }
            Some(node)
        })
    }
}

impl Index<Node> for Ast {
    type Output = Expr;

    fn index(&self, node: Node) -> &Expr {
        &self.exprs[node.0 as usize].0
    }
}

impl IndexMut<Node> for Ast {
    fn index_mut(&mut self, node: Node) -> &mut Expr {
        &mut self.exprs[node.0 as usize].0
    }
}

impl Index<Pat> for Ast {
    type Output = Pattern;

    fn index(&self, pattern: Pat) -> &Pattern {
        &self.patterns[pattern.0 as usize].0
    }
}

impl IndexMut<Pat> for Ast {
    fn index_mut(&mut self, pattern: Pat) -> &mut Pattern {
        &mut self.patterns[pattern.0 as usize].0
    }
}

/// Refuses a name that stands twice.
pub fn check_distinct<'a>(names: impl IntoIterator<Item = &'a Ident>, what: &str) -> Result<()> {
    let mut seen = rustc_hash::FxHashSet::default();
    match names.into_iter().find(|name| !seen.insert(&name.text)) {
        Some(name) => Err(error(
            name.span,
            format!("the {what} `{}` is defined twice", name.text),
        )),
        None => Ok(()),
    }
}
