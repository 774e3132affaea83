//! Why the compiler does not turn a recursive call into a jump.

use crate::module::Elm;
use crate::syntax::{Expr, Node};
use confute_core::Span;
use confute_frontend::edits::contains;

impl Elm {
    /// For the call at this place, which takes a stack frame.
    pub(crate) fn explain_frame(&self, call: Span) -> Option<String> {
        let (world, ast) = (&self.world, &self.world.ast);
        let home = world
            .definitions
            .iter()
            .find(|it| contains(it.span, call))?;
        let around: Vec<Node> = ast
            .subexpressions(home.value)
            .filter(|it| contains(ast.span(*it), call))
            .collect();
        let is_right_of_logic =
            |node: &Node| matches!(ast[*node], Expr::Logic(_, _, right) if ast.span(right) == call);
        let is_operand = |node: &Node| match &ast[*node] {
            Expr::If(condition, ..) | Expr::Case(condition, _) => {
                contains(ast.span(*condition), call)
            }
            Expr::Let { body, .. } => !contains(ast.span(*body), call),
            Expr::Lambda(..) => false,
            _ => ast.span(*node) != call && !is_right_of_logic(node),
        };
        // Only what is inside the innermost function decides.
        let start = around
            .iter()
            .rposition(|it| matches!(ast[*it], Expr::Lambda(..)))
            .unwrap_or(0);
        let around = &around[start..];
        let advice = if around.iter().any(is_operand) {
            "its result is still needed after it returns; pass what is known so far in a further argument"
        } else if around.iter().any(is_right_of_logic) {
            "Elm makes no loop of a call on the right of `&&` or `||`; write an `if`"
        } else if around.iter().any(|it| ast.piped.contains(it)) {
            "Elm makes no loop of a call through `|>` or `<|`; write it with all its arguments"
        } else {
            "Elm makes a loop only of a function that calls itself by name, with all the parameters that stand before its `=`"
        };
        Some(advice.to_owned())
    }
}
