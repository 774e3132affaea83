//! A program: statements, and the expressions and names that they use.

use crate::{Base, Determinism, Expr, ExprId, Scalar, Span, StatementId, Symbol, TypeExpr};
use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::{Index, Range};
use std::sync::Arc;

/// A top-level binding. It mentions only earlier statements and those of its own group.
#[derive(Clone, Debug)]
pub struct Statement {
    pub name: Symbol,
    pub span: Span,
    pub name_span: Span,
    /// Evaluated in an empty frame, like the annotation.
    pub value: ExprId,
    pub annotation: Option<Annotation>,
    /// The ids of the statements that are defined together with this one, itself included.
    pub group: Range<u32>,
    /// The front end vouches for it: it is proved with no search.
    pub vouched: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Annotation {
    pub ty: ExprId,
    /// Whether users of the statement get the value wrapped in the type. If not, the type is only a
    /// claim to check.
    pub seals: bool,
}

/// What integers are when the reference interpreter runs a program.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Integers {
    #[default]
    Exact,
    /// Every result is rounded to the nearest double, as in JavaScript. Proofs round only constants:
    /// they take all other integers to be small enough to be exact.
    Doubles,
}

impl Integers {
    /// A double holds every integer of this many bits.
    const EXACT_BITS: usize = 53;
    /// With doubles, 2 to this power stands for infinity.
    pub const INFINITE_BITS: usize = 1024;

    /// The integer that the program holds in the place of `n`.
    #[inline]
    pub fn nearest(self, n: IBig) -> IBig {
        if self == Integers::Exact || n.bit_len() < Self::EXACT_BITS {
            return n;
        }
        let infinity = |_| IBig::from_parts(n.sign(), UBig::ONE << Self::INFINITE_BITS);
        IBig::try_from(n.to_f64().value()).unwrap_or_else(infinity)
    }

    pub fn is_infinite(self, n: &IBig) -> bool {
        self == Integers::Doubles && n.unsigned_abs().bit_len() > Self::INFINITE_BITS
    }

    /// Proofs take each list, array and string to be shorter than this. A JavaScript engine runs
    /// out of memory before that.
    pub fn length_limit(self) -> Option<i64> {
        (self == Integers::Doubles).then_some(1 << 30)
    }
}

/// What a front end says of a program that is simply typed. Such code loops only by recursion, or
/// through one of the `knots`.
#[derive(Clone, Debug, Default)]
pub struct Typing {
    /// The tags whose payloads may hold a function that takes its own container.
    pub knots: FxHashSet<Symbol>,
    /// A variant with this tag is built only to say that unseen code may call what is in it.
    pub handed_over: Option<Symbol>,
    /// A variant with this tag stands where code was left out.
    pub left_out: Option<Symbol>,
    /// Built-in statements that end if the earlier ones that they mention do.
    pub ending_recursions: FxHashSet<StatementId>,
    /// The places of the calls that the compiler turns into jumps. All others take a stack frame.
    pub jumps: FxHashSet<Span>,
}

/// Everything that one check needs: a file with its imports and the library code that they use.
#[derive(Clone, Debug, Default)]
pub struct Program {
    pub statements: Vec<Statement>,
    pub integers: Integers,
    pub typing: Option<Typing>,
    /// A value is in a refinement even if the predicate never returns, as in Bluejay and Caprice.
    pub accepts_endless_predicates: bool,
    /// A claim about a type variable is only about values that `==` accepts, as in Bluejay.
    pub equates_type_variables: bool,
    /// Edge cases of the natives, which the search tries where the solver cannot choose.
    pub telling_values: Vec<Scalar>,
    exprs: Vec<Expr>,
    spans: Vec<Span>,
    names: Vec<Arc<str>>,
    symbols: FxHashMap<Arc<str>, Symbol>,
}

impl Program {
    pub fn add(&mut self, expr: Expr, span: Span) -> ExprId {
        self.exprs.push(expr);
        self.spans.push(span);
        ExprId(self.exprs.len() as u32 - 1)
    }

    pub fn intern(&mut self, name: &str) -> Symbol {
        if let Some(symbol) = self.symbol(name) {
            return symbol;
        }
        let (symbol, name) = (Symbol(self.names.len() as u32), Arc::<str>::from(name));
        self.names.push(name.clone());
        self.symbols.insert(name, symbol);
        symbol
    }

    pub fn symbol(&self, name: &str) -> Option<Symbol> {
        self.symbols.get(name).copied()
    }

    /// The text of a symbol. [`Symbol::UNUSED`] reads as a tag that the program does not mention.
    pub fn name(&self, symbol: Symbol) -> &str {
        match self.names.get(symbol.0 as usize) {
            Some(name) => name,
            None => self.unused_name(),
        }
    }

    fn unused_name(&self) -> &'static str {
        const NAMES: [&str; 4] = ["Other", "Another", "YetAnother", "NoneOfThese"];
        NAMES
            .into_iter()
            .find(|name| self.symbol(name).is_none())
            .unwrap_or("None_of_the_above")
    }

    /// Whether it is an `assume` of built-in code. That states what always holds, so it ends no
    /// run.
    pub fn is_fact(&self, id: ExprId) -> bool {
        matches!(self[id], Expr::Assume(_)) && self.span(id).file == crate::FileId::BUILT_IN
    }

    pub fn span(&self, expr: ExprId) -> Span {
        self.spans[expr.0 as usize]
    }

    /// Whether the members of the type that `expr` builds cannot be told apart without a further
    /// choice. A function with such a result type makes no choice when it is called.
    pub fn leaves_no_choice(&self, expr: ExprId) -> bool {
        let mut pending = vec![expr];
        while let Some(expr) = pending.pop() {
            match &self[expr] {
                Expr::AsType { value, .. } => pending.push(*value),
                Expr::Type(TypeExpr::Singleton(_) | TypeExpr::Base(Base::Unit)) => {}
                Expr::Type(TypeExpr::Arrow {
                    determinism: Determinism::Free,
                    ..
                }) => {}
                Expr::Type(TypeExpr::Record(parts) | TypeExpr::Sig { members: parts, .. }) => {
                    pending.extend(parts.iter().map(|part| part.1));
                }
                _ => return false,
            }
        }
        true
    }

    /// If `family` is the codomain of a `total` arrow: how many applications in a row end.
    pub fn total_arity(&self, mut family: ExprId) -> u32 {
        let mut arity = 0;
        while let Expr::Lambda(lambda) = &self[family]
            && let Expr::Type(TypeExpr::Total(result)) = self[lambda.body]
        {
            arity += 1;
            match self[result] {
                Expr::Type(TypeExpr::Arrow { codomain, .. }) => family = codomain.expr(),
                _ => break,
            }
        }
        arity
    }

    /// All expressions, each after its parts.
    pub fn exprs(&self) -> &[Expr] {
        &self.exprs
    }
}

impl Index<ExprId> for Program {
    type Output = Expr;

    fn index(&self, expr: ExprId) -> &Expr {
        &self.exprs[expr.0 as usize]
    }
}

impl Index<StatementId> for Program {
    type Output = Statement;

    fn index(&self, statement: StatementId) -> &Statement {
        &self.statements[statement.0 as usize]
    }
}
