//! Lowers a rounding whose result goes straight into `min`, `max` or `clamp`.
//!
//! Rounding an infinity gives no integer, but `clamp 0 255 (round x)` is one all the same. So where
//! `x` is not finite, the bounds are applied to it first, and only what is left has to be finite.

use super::*;
use crate::syntax;

/// The most bounds around one rounding.
const MAX_BOUNDS: usize = 3;

/// A call of a function of `Basics`, and the argument in which the rounded `Float` is.
struct Layer<'a> {
    name: &'static str,
    arguments: &'a [Node],
    inner: usize,
    span: Span,
}

/// The rounding first, and then the bounds from the inside out.
fn layers(world: &World, node: Node, bounds: usize) -> Option<Vec<Layer<'_>>> {
    let syntax::Expr::Call(function, arguments) = &world.ast[node] else {
        return None;
    };
    let syntax::Expr::Global(id) = world.ast[*function] else {
        return None;
    };
    let known = [
        ("round", 1),
        ("floor", 1),
        ("ceiling", 1),
        ("min", 2),
        ("max", 2),
        ("clamp", 3),
    ];
    let (name, _) = known.into_iter().find(|(name, arity)| {
        *arity == arguments.len()
            && **name == *world[id].name.text
            && world.model_value("Basics", name) == Some(id)
    })?;
    let (inner, mut found) = match arguments.len() {
        1 => (0, Vec::new()),
        _ => (0..arguments.len()).rev().find_map(|index| {
            Some((
                index,
                layers(world, arguments[index], bounds.checked_sub(1)?)?,
            ))
        })?,
    };
    found.push(Layer {
        name,
        arguments,
        inner,
        span: world.ast.span(node),
    });
    Some(found)
}

impl Lowering<'_> {
    pub(super) fn bounded_rounding(&mut self, call: Node) -> Option<ExprId> {
        let layers = layers(self.world, call, MAX_BOUNDS).filter(|it| it.len() > 1)?;
        let (rounding, bounds) = layers.split_first()?;
        let mut values = vec![self.expression(rounding.arguments[0])];
        for bound in bounds {
            for index in (0..bound.arguments.len()).filter(|it| *it != bound.inner) {
                values.push(self.expression(bound.arguments[index]));
            }
        }
        let [int, float, bool] = [TypeNameId::INT, TypeNameId::FLOAT, TypeNameId::BOOL]
            .map(|it| self.primitive_type(it));
        Some(self.share(&values, |this, values| {
            let (x, limits) = (values[0], &values[1..]);
            let round = |this: &mut Self, x| {
                this.at(rounding.span, |this| {
                    this.model("Basics", rounding.name, &[(x, float)], int)
                })
            };
            let rounded = round(this, x);
            let usual = this.within(bounds, limits, rounded, int);
            let convert = |limit: &ExprId| this.model("Basics", "toFloat", &[(*limit, int)], float);
            let limits: Vec<ExprId> = limits.iter().map(convert).collect();
            let bounded = this.within(bounds, &limits, x, float);
            let extreme = round(this, bounded);
            let is_finite = this.model("Basics", "isFinite", &[(x, float)], bool);
            this.branch(is_finite, usual, extreme)
        }))
    }

    /// `limits` are the other arguments of all the bounds, in order.
    fn within(&mut self, bounds: &[Layer], limits: &[ExprId], mut value: ExprId, ty: Ty) -> ExprId {
        let mut limits = limits.iter().map(|it| (*it, ty));
        for bound in bounds {
            let mut arguments: Vec<_> = limits.by_ref().take(bound.arguments.len() - 1).collect();
            arguments.insert(bound.inner, (value, ty));
            value = self.model("Basics", bound.name, &arguments, ty);
        }
        value
    }
}
