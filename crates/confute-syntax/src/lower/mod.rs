//! Lowers the syntax tree to the core IR: resolves names, and applies the rules of the dialect.

mod bindings;
mod expressions;
mod modules;
mod names;
mod patterns;
mod primitives;
mod statements;
mod type_shapes;
mod types;

use crate::ast::{Ast, Label, NodeId};
use crate::dialect::Dialect;
use crate::dialect::Rules;
use crate::errors::{Errors, excerpt};
use crate::library::Globals;
use crate::outline::{Binding, Hole};
use crate::parse::Parser;
use crate::unit::{Loader, NoImports, Unit};
use confute_core::{
    Diagnostic, Expr, ExprId, FileId, Scalar, Scope, Slot, Span, StatementId, Symbol,
};
use rustc_hash::FxHashMap;

/// A stretch of source, and where it is from.
#[derive(Clone, Copy)]
pub(crate) struct Text<'a> {
    pub text: &'a str,
    pub file: FileId,
    pub dialect: Dialect,
}

/// Adds the statements of `text` to the unit's program, and their names to `globals`.
pub(crate) fn statements(
    unit: &mut Unit,
    text: Text,
    globals: &mut Globals,
    loader: &mut dyn Loader,
) -> (Vec<Binding>, Vec<Diagnostic>) {
    parse_and_lower(
        unit,
        text,
        globals,
        loader,
        |parser| parser.statements(),
        |lowerer, parsed| lowerer.statements(&parsed),
    )
}

/// Adds a nameless statement whose value is `text`.
pub(crate) fn expression(
    unit: &mut Unit,
    text: Text,
    globals: &mut Globals,
    loader: &mut dyn Loader,
) -> (StatementId, Vec<Diagnostic>) {
    parse_and_lower(
        unit,
        text,
        globals,
        loader,
        |parser| parser.whole_expression(),
        |lowerer, node| lowerer.nameless_statement(node),
    )
}

/// Adds the one statement of a member of the prelude, which reports call `name`.
fn built_in_statement(unit: &mut Unit, text: &str, name: Symbol) -> StatementId {
    let text = Text {
        text,
        file: FileId::BUILT_IN,
        dialect: Dialect::Confute,
    };
    let lower = |lowerer: &mut Lowerer, parsed: Vec<_>| {
        lowerer.public_name = Some(name);
        lowerer.statements(&parsed)[0].statement
    };
    let (statement, errors) = parse_and_lower(
        unit,
        text,
        &mut Globals::default(),
        &mut NoImports,
        |parser| parser.statements(),
        lower,
    );
    debug_assert_eq!(errors, []);
    statement
}

fn parse_and_lower<Parsed, Lowered>(
    unit: &mut Unit,
    source: Text,
    globals: &mut Globals,
    loader: &mut dyn Loader,
    parse: impl FnOnce(&mut Parser) -> Parsed,
    lower: impl FnOnce(&mut Lowerer, Parsed) -> Lowered,
) -> (Lowered, Vec<Diagnostic>) {
    let (mut errors, rules) = (Errors::default(), source.dialect.rules());
    let mut parser = Parser::new(
        source.text,
        source.file,
        rules,
        &mut unit.program,
        &mut errors,
    );
    let parsed = parse(&mut parser);
    let ast = parser.ast;
    let mut lowerer = Lowerer {
        unit,
        ast: &ast,
        source,
        rules,
        globals,
        loader,
        errors,
        scope: Scope::default(),
        local_spans: Vec::new(),
        defining: Vec::new(),
        one_sided: Vec::new(),
        group: Vec::new(),
        public_name: None,
        imports: FxHashMap::default(),
        holes: Vec::new(),
        first_subject: 0,
        depth: 0,
        over_limit: false,
    };
    (lower(&mut lowerer, parsed), lowerer.errors.into_sorted())
}

/// What is known of the place where an expression stands. It passes to the parts that give the
/// expression's value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Place {
    Value,
    Type,
    /// A positive position in the predicate of a refinement, with the predicate's name for the
    /// value.
    Predicate(Option<Symbol>),
}

struct Lowerer<'a> {
    unit: &'a mut Unit,
    ast: &'a Ast,
    source: Text<'a>,
    rules: &'static Rules,
    globals: &'a mut Globals,
    loader: &'a mut dyn Loader,
    errors: Errors,
    scope: Scope,
    /// Where each local of `scope` is bound, by position.
    local_spans: Vec<Span>,
    /// The names whose definitions enclose the current node, each with whether it is recursive.
    defining: Vec<(Symbol, bool)>,
    /// The names that only one side of a `|` binds in the enclosing arms, each with the height of
    /// `scope` there.
    one_sided: Vec<(Label, usize)>,
    /// The members of the top-level `let rec` that is being lowered. They will be the next
    /// statements.
    group: Vec<Label>,
    /// What to call the statement instead of its own name.
    public_name: Option<Symbol>,
    /// The outcome of each `import` met so far.
    imports: FxHashMap<u32, Option<StatementId>>,
    /// Those of the current statement, which has no id yet.
    holes: Vec<Hole>,
    /// The position in `scope` of the first name that the innermost refinement binds.
    first_subject: usize,
    depth: u32,
    /// A limit was passed, and the rest of the file is skipped.
    over_limit: bool,
}

impl Lowerer<'_> {
    fn add(&mut self, expr: Expr, span: Span) -> ExprId {
        self.unit.program.add(expr, span)
    }

    /// Stands in for what could not be lowered. A program with an error never runs.
    fn invalid(&mut self, span: Span) -> ExprId {
        self.add(Expr::Literal(Scalar::Unit), span)
    }

    fn name(&self, symbol: Symbol) -> &str {
        self.unit.program.name(symbol)
    }

    fn expr(&mut self, node: NodeId) -> ExprId {
        self.lower(node, Place::Value)
    }

    /// Adds a local. With no label, only [`Lowerer::local_at`] reaches it.
    fn push(&mut self, label: Option<Label>) {
        self.local_spans.truncate(self.scope.height());
        self.local_spans
            .push(label.map(|label| label.span).unwrap_or_default());
        self.scope.push(label.map(|label| label.name));
    }

    /// The local of the current frame that has this position.
    fn local_at(&mut self, position: usize, span: Span) -> ExprId {
        self.add(
            Expr::Var(Slot::Local((self.scope.height() - 1 - position) as u32)),
            span,
        )
    }

    fn pass_limit(&mut self, span: Span, message: String) {
        if !std::mem::replace(&mut self.over_limit, true) && !self.errors.has(&message) {
            self.errors.add(span, message, None);
        }
    }

    /// Reports the second use of each label that is used twice.
    fn require_distinct(&mut self, labels: impl Iterator<Item = Label>, what: &str) {
        let mut labels: Vec<Label> = labels.collect();
        labels.sort_unstable_by_key(|label| (label.name, label.span));
        for pair in labels
            .windows(2)
            .filter(|pair| pair[0].name == pair[1].name)
        {
            let message = format!(
                "the {what} `{}` appears twice",
                excerpt(self.name(pair[1].name))
            );
            self.errors.add(pair[1].span, message, None);
        }
    }
}
