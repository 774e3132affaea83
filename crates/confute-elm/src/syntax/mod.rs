//! From text to syntax trees, by way of `tree-sitter-elm`.

mod ast;
mod comment;
mod declaration;
mod diagnose;
mod expression;
mod layout;
mod literal;
mod prepare;

pub use ast::*;
pub use comment::*;

use crate::error::{Result, error};
use confute_core::{Diagnostic, FileId, Span};
use prepare::Prepared;
use tree_sitter::Tree;

/// A node of the grammar's tree.
type Cst<'t> = tree_sitter::Node<'t>;

/// How deep an expression may be.
const MAX_DEPTH: usize = 50_000;

pub fn parse_module(ast: &mut Ast, source: &str, file: FileId) -> Result<ModuleSyntax> {
    let mut reader = Reader {
        ast,
        source,
        prepared: prepare::module(source, file)?,
        depth: 0,
    };
    let tree = reader.tree()?;
    reader.module(tree.root_node())
}

/// Parses the part of `source` in `region`.
pub fn parse_expression(ast: &mut Ast, source: &str, region: Span) -> Result<Node> {
    let expected = || error(region, "expected an expression");
    if source[region.range()].trim().is_empty() {
        return Err(expected());
    }
    let mut reader = Reader {
        ast,
        source,
        prepared: prepare::expression(source, region)?,
        depth: 0,
    };
    let tree = reader.tree()?;
    match parts(tree.root_node())[..] {
        [declaration] => reader.expression(reader.field(declaration, "body")?),
        _ => Err(expected()),
    }
}

struct Reader<'a> {
    ast: &'a mut Ast,
    source: &'a str,
    prepared: Prepared,
    depth: usize,
}

impl<'a> Reader<'a> {
    fn tree(&mut self) -> Result<Tree> {
        self.parse()
            .or_else(|first| match diagnose::cause(&self.prepared.text) {
                Some((range, message)) => Err(error(self.prepared.span(range), message)),
                None if self.prepared.repair() => self.parse(),
                None => Err(first),
            })
    }

    fn parse(&self) -> Result<Tree> {
        let mut parser = tree_sitter::Parser::new();
        let ready = parser.set_language(&tree_sitter_elm::LANGUAGE.into()).ok();
        let tree = ready.and_then(|()| parser.parse(&self.prepared.text, None));
        let tree =
            tree.ok_or_else(|| error(self.prepared.span(0..0), "the Elm parser could not start"))?;
        if tree.root_node().has_error() {
            return Err(self.syntax_error(tree.root_node()));
        }
        Ok(tree)
    }

    fn syntax_error(&self, root: Cst) -> Diagnostic {
        let mut node = root;
        while let Some(inner) = node.children(&mut node.walk()).find(Cst::has_error) {
            node = inner;
        }
        if node.is_missing() {
            let expected = match node.kind() {
                kind if !kind.contains('_') => format!("`{kind}`"),
                kind if kind.starts_with("upper") => "a capitalised name".into(),
                kind if kind.starts_with("_virtual") => "a new line".into(),
                _ => "a name or an expression".into(),
            };
            return error(self.span(node), format!("expected {expected} here"));
        }
        // Of a long stretch that the grammar gave up on, the first line that is not a whole
        // declaration is at fault.
        let is_whole = |part: &Cst| {
            ["_declaration", "_annotation", "_clause"]
                .iter()
                .any(|it| part.kind().ends_with(it))
        };
        let first = node
            .children(&mut node.walk())
            .find(|part| !is_whole(part))
            .unwrap_or(node);
        let mut span = self.span(first).to(self.span(node));
        let line = self.source[span.range()]
            .lines()
            .next()
            .unwrap_or("")
            .trim_end();
        span.end = span.start + line.len() as u32;
        let shown: String = line.chars().take(40).collect();
        let message = match shown.as_str() {
            "" => "this is unfinished".into(),
            _ if first == node || node.child_count() == 1 => format!("unexpected `{shown}`"),
            _ => format!("the code that starts with `{shown}` is unfinished or out of place"),
        };
        Diagnostic {
            message,
            span,
            help: Some("look for a missing bracket or keyword, or wrong indentation".into()),
        }
    }

    fn span(&self, node: Cst) -> Span {
        let text = self.prepared.text.get(node.byte_range()).unwrap_or("");
        let start = node.end_byte() - text.trim_start().len();
        self.prepared.span(start..start + text.trim().len())
    }

    fn text(&self, node: Cst) -> &'a str {
        self.source.get(self.span(node).range()).unwrap_or("")
    }

    /// Of a node that the grammar read as `()`.
    fn is_empty_record(&self, node: Cst) -> bool {
        self.text(node).starts_with('{')
    }

    fn ident(&self, node: Cst) -> Ident {
        Ident {
            text: self.text(node).into(),
            span: self.span(node),
        }
    }

    fn path(&self, node: Cst) -> Path {
        Path::new(self.text(node), self.span(node))
    }

    fn field<'t>(&self, node: Cst<'t>, name: &str) -> Result<Cst<'t>> {
        fields(node, name)
            .first()
            .copied()
            .ok_or_else(|| self.unexpected(node))
    }

    fn part<'t>(&self, node: Cst<'t>, index: usize) -> Result<Cst<'t>> {
        parts(node)
            .get(index)
            .copied()
            .ok_or_else(|| self.unexpected(node))
    }

    fn unexpected(&self, node: Cst) -> Diagnostic {
        error(self.span(node), "this is not valid Elm here")
    }

    fn check_shape(&self, node: Cst, depth: usize) -> Result<()> {
        if depth > MAX_SHAPE_DEPTH {
            return Err(error(
                self.span(node),
                format!("this is nested more than {MAX_SHAPE_DEPTH} deep"),
            ));
        }
        Ok(())
    }
}

fn parts(node: Cst) -> Vec<Cst> {
    node.named_children(&mut node.walk())
        .filter(|part| !part.is_extra())
        .collect()
}

fn fields<'t>(node: Cst<'t>, name: &str) -> Vec<Cst<'t>> {
    node.children_by_field_name(name, &mut node.walk())
        .filter(Cst::is_named)
        .collect()
}

fn of_kind<'t>(node: Cst<'t>, kind: &str) -> Vec<Cst<'t>> {
    node.named_children(&mut node.walk())
        .filter(|part| part.kind() == kind)
        .collect()
}
