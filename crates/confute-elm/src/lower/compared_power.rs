//! Lowers a power of an `Int` that goes straight into a comparison.
//!
//! A negative power is a fraction, but `n == 2 ^ k` is a `Bool` all the same. So where `k` is
//! negative, the two sides are compared as the doubles that they are.

use super::*;
use crate::effect_analysis::is_guarded;
use crate::kernel::Kernel;
use crate::syntax;
use confute_core::Op;

/// The base and the exponent, if it is a power that may be negative.
fn risky_power(world: &World, node: Node) -> Option<[Node; 2]> {
    let syntax::Expr::Call(function, operands) = &world.ast[node] else {
        return None;
    };
    let is_power = matches!(kernel_of(world, *function), Some(Kernel::Power));
    let is_risky = is_power && !is_guarded(world, *function, operands);
    operands[..].try_into().ok().filter(|_| is_risky)
}

impl Lowering<'_> {
    pub(super) fn compared_power(&mut self, function: Node, sides: &[Node]) -> Option<ExprId> {
        let world = self.world;
        let comparison = kernel_of(world, function)
            .filter(|it| matches!(it, Kernel::Equal(_) | Kernel::Order(_)) && sides.len() == 2)?;
        let (side, [base, exponent]) =
            (0..2).find_map(|side| Some((side, risky_power(world, sides[side])?)))?;
        let [int, float, bool] = [TypeNameId::INT, TypeNameId::FLOAT, TypeNameId::BOOL]
            .map(|it| self.primitive_type(it));
        if self.type_of(base) != int {
            return None;
        }
        let values = [base, exponent, sides[1 - side]].map(|it| self.expression(it));
        Some(self.share(&values, |this, ints| {
            let compare = |this: &mut Self, values: &[ExprId], ty: Ty| {
                let [power, test] = [ty, bool].map(|it| this.monos.function(world, &[ty, ty], it));
                let mut pair = [values[2]; 2];
                pair[side] = this.primitive(Kernel::Power, power, &values[..2], &[]);
                this.primitive(comparison, test, &pair, &[])
            };
            let convert = |n: &ExprId| this.model("Basics", "toFloat", &[(*n, int)], float);
            let floats: Vec<ExprId> = ints.iter().map(convert).collect();
            let zero = this.scalar(Scalar::Int(0.into()));
            let is_negative = this.op(Op::Less, &[ints[1], zero]);
            let (fraction, usual) = (compare(this, &floats, float), compare(this, ints, int));
            this.branch(is_negative, fraction, usual)
        }))
    }
}
