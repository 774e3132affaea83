//! Keeps the sign of a zero that an integer operation hands straight to `toFloat`.
//!
//! JavaScript has `-0` among its integers, and `atan2 (toFloat -dy) x` shows it. The IR's integers
//! have one zero, so the sign is lost once the result is stored or passed on.

use super::bounded_rounding::is_basic;
use super::*;
use crate::syntax;

/// Each function of `Basics` that can give `-0`, its arity, and the model that converts its
/// result. That takes the operands and then the result.
const OPERATIONS: [(&str, usize, &str); 7] = [
    ("negate", 1, "negateToFloat"),
    ("mul", 2, "mulToFloat"),
    ("modBy", 2, "remainderToFloat"),
    ("remainderBy", 2, "remainderToFloat"),
    ("round", 1, "roundToFloat"),
    ("floor", 1, "roundToFloat"),
    ("ceiling", 1, "roundToFloat"),
];

impl Lowering<'_> {
    /// Lowers a call, if it is `toFloat` of such an operation.
    pub(super) fn signed_conversion(&mut self, function: Node, given: &[Node]) -> Option<ExprId> {
        let world = self.world;
        let &[argument] = given else {
            return None;
        };
        let syntax::Expr::Call(operation, operands) = &world.ast[argument] else {
            return None;
        };
        if !is_basic(world, function, "toFloat") {
            return None;
        }
        let (.., model) = OPERATIONS
            .into_iter()
            .find(|it| it.1 == operands.len() && is_basic(world, *operation, it.0))?;
        let values: Vec<ExprId> = operands.iter().map(|it| self.expression(*it)).collect();
        Some(self.share(&values, |this, values| {
            let replacements = operands.iter().copied().zip(values.iter().copied());
            let result = this.replacing(replacements.collect(), |this| this.expression(argument));
            let nodes = operands.iter().chain([&argument]);
            let types = nodes.map(|node| this.type_of(*node));
            let arguments: Vec<_> = values.iter().copied().chain([result]).zip(types).collect();
            let float = this.primitive_type(TypeNameId::FLOAT);
            this.model("Basics", model, &arguments, float)
        }))
    }
}
