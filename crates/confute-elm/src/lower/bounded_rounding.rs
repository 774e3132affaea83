//! Lowers roundings whose results go straight into `min`, `max` or `clamp`.
//!
//! Rounding an infinity gives no integer, but `clamp 0 255 (round x)` is one all the same. So where
//! an `x` is not finite, the bounds are applied to `Float`s, and only what is left has to be finite.

use super::*;
use crate::syntax;
use confute_core::Logic;

const ROUNDINGS: [&str; 3] = ["round", "floor", "ceiling"];
/// Each with its arity.
const BOUNDS: [(&str, usize); 3] = [("min", 2), ("max", 2), ("clamp", 3)];

/// Nested calls of `min`, `max` and `clamp`.
enum Tree {
    Bound(&'static str, Vec<Tree>),
    /// The index of a [`Leaf`].
    Leaf(usize),
}

struct Leaf {
    /// An `Int`, or the `Float` that is rounded.
    node: Node,
    rounding: Option<(&'static str, Span)>,
}

/// The function and all its arguments, so that `(f a) b` reads as `f a b`.
pub(super) fn call_spine(world: &World, node: Node) -> (Node, Vec<Node>) {
    let syntax::Expr::Call(function, last) = &world.ast[node] else {
        return (node, Vec::new());
    };
    let (function, mut arguments) = call_spine(world, *function);
    arguments.extend(last.iter().copied());
    (function, arguments)
}

pub(super) fn is_basic(world: &World, node: Node, name: &str) -> bool {
    matches!(world.ast[node], syntax::Expr::Global(id)
        if *name == *world[id].name.text && world.model_value("Basics", name) == Some(id))
}

fn tree(world: &World, node: Node, leaves: &mut Vec<Leaf>) -> Tree {
    let (function, arguments) = call_spine(world, node);
    let is_call = |name, arity| arguments.len() == arity && is_basic(world, function, name);
    if let Some((name, _)) = BOUNDS.into_iter().find(|it| is_call(it.0, it.1)) {
        let parts = arguments.iter().map(|it| tree(world, *it, leaves));
        return Tree::Bound(name, parts.collect());
    }
    leaves.push(match ROUNDINGS.into_iter().find(|it| is_call(it, 1)) {
        Some(name) => Leaf {
            node: arguments[0],
            rounding: Some((name, world.ast.span(node))),
        },
        None => Leaf {
            node,
            rounding: None,
        },
    });
    Tree::Leaf(leaves.len() - 1)
}

impl Lowering<'_> {
    pub(super) fn bounded_rounding(&mut self, call: Node) -> Option<ExprId> {
        let mut leaves = Vec::new();
        let bounds = tree(self.world, call, &mut leaves);
        if matches!(bounds, Tree::Leaf(_)) {
            return None;
        }
        let roundings: Vec<_> = leaves.iter().filter_map(|it| it.rounding).collect();
        // Where a report points if no integer comes out.
        let last_rounding = match roundings[..] {
            [] => return None,
            [only] => only,
            _ => ("round", self.world.ast.span(call)),
        };
        let values: Vec<ExprId> = leaves.iter().map(|it| self.expression(it.node)).collect();
        let [int, float, bool] = [TypeNameId::INT, TypeNameId::FLOAT, TypeNameId::BOOL]
            .map(|it| self.primitive_type(it));
        let round = |this: &mut Self, (name, span): (&str, Span), x| {
            this.at(span, |this| this.model("Basics", name, &[(x, float)], int))
        };
        let convert = |this: &mut Self, n| this.model("Basics", "toFloat", &[(n, int)], float);
        let is_finite = |this: &mut Self, x| this.model("Basics", "isFinite", &[(x, float)], bool);
        Some(self.share(&values, |this, values| {
            let (mut ints, mut floats, mut tests) = (Vec::new(), Vec::new(), Vec::new());
            for (leaf, &value) in leaves.iter().zip(values) {
                let Some(rounding) = leaf.rounding else {
                    ints.push(value);
                    floats.push(convert(this, value));
                    continue;
                };
                ints.push(round(this, rounding, value));
                tests.push(is_finite(this, value));
                if roundings.len() == 1 {
                    floats.push(value);
                } else {
                    // This one may be finite while another is not.
                    let (test, rounded) = (is_finite(this, value), round(this, rounding, value));
                    let rounded = convert(this, rounded);
                    floats.push(this.branch(test, rounded, value));
                }
            }
            let usual = this.within(&bounds, &ints, int);
            let bounded = this.within(&bounds, &floats, float);
            let extreme = round(this, last_rounding, bounded);
            let both = |all, test: &ExprId| this.add(Expr::Logic(Logic::And, all, *test));
            let are_finite = tests[1..].iter().fold(tests[0], both);
            this.branch(are_finite, usual, extreme)
        }))
    }

    fn within(&mut self, tree: &Tree, leaves: &[ExprId], ty: Ty) -> ExprId {
        match tree {
            Tree::Leaf(index) => leaves[*index],
            Tree::Bound(name, parts) => {
                let lower = |part| (self.within(part, leaves, ty), ty);
                let arguments: Vec<_> = parts.iter().map(lower).collect();
                self.model("Basics", name, &arguments, ty)
            }
        }
    }
}
