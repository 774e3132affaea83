//! Lowers a power of an `Int` that goes straight into a comparison.
//!
//! A negative power is a fraction, but `n == 2 ^ k` is a `Bool` all the same. So where `k` is
//! negative, the two sides are compared as the doubles that they are.

use super::bounded_rounding::{call_spine, is_basic};
use super::*;
use crate::effect_analysis::is_guarded;
use crate::kernel::Kernel;
use crate::syntax;
use confute_core::{Logic, Op};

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
    pub(super) fn compared_power(&mut self, call: Node) -> Option<ExprId> {
        let world = self.world;
        let (function, sides) = call_spine(world, call);
        let sides: [Node; 2] = sides.try_into().ok()?;
        let operator = kernel_of(world, function)
            .filter(|it| matches!(it, Kernel::Equal(_) | Kernel::Order(_)));
        if operator.is_none() && !is_basic(world, function, "compare") {
            return None;
        }
        let powers = sides.map(|it| risky_power(world, it));
        let [base, _] = powers[0].or(powers[1])?;
        let [int, float] = [TypeNameId::INT, TypeNameId::FLOAT].map(|it| self.primitive_type(it));
        if self.type_of(base) != int {
            return None;
        }
        let result = self.type_of(call);
        // Each side is one value, or a base and an exponent.
        let nodes = [0, 1].map(|side| powers[side].map_or(vec![sides[side]], Vec::from));
        let split = nodes[0].len();
        let values: Vec<ExprId> = nodes
            .iter()
            .flatten()
            .map(|it| self.expression(*it))
            .collect();
        let compare = |this: &mut Self, values: &[ExprId], ty: Ty| {
            let [power, test] = [ty, result].map(|it| this.monos.function(world, &[ty, ty], it));
            let pair = [&values[..split], &values[split..]].map(|side| match side {
                [value] => *value,
                _ => this.primitive(Kernel::Power, power, side, &[]),
            });
            match operator {
                Some(operator) => this.primitive(operator, test, &pair, &[]),
                None => this.model("Basics", "compare", &pair.map(|it| (it, ty)), result),
            }
        };
        Some(self.share(&values, |this, ints| {
            let convert = |n: &ExprId| this.model("Basics", "toFloat", &[(*n, int)], float);
            let floats: Vec<ExprId> = ints.iter().map(convert).collect();
            let mut tests = Vec::new();
            for side in [&ints[..split], &ints[split..]] {
                if let [_, exponent] = *side {
                    let zero = this.scalar(Scalar::Int(0.into()));
                    tests.push(this.op(Op::Less, &[exponent, zero]));
                }
            }
            let is_negative = match tests[..] {
                [left, right] => this.add(Expr::Logic(Logic::Or, left, right)),
                _ => tests[0],
            };
            let (fraction, usual) = (compare(this, &floats, float), compare(this, ints, int));
            this.branch(is_negative, fraction, usual)
        }))
    }
}
