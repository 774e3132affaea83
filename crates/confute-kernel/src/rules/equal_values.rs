//! Equal values: where `x == y` is true of two values that were not looked at, they become one.
//!
//! Side condition, [`Machine::may_merge`]: nothing tells them apart. Plain values are safe. Two equal
//! functions or modules may be wrapped differently, so here only `x` takes 0:
//!
//! ```text
//! let call_equal (x : top) (y : top | x == y && x is (int -> int)) : int = y 0
//! ```
//!
//! Other values are merged only in a program with no such `is`. The merged variable is then *shared*:
//! it learns nothing that a wrapper could change ([`may_share`]), and has no parts as a module or a
//! function.

use super::singletons::holds_only_plain_values;
use crate::data::{Constraints, Form, Head, Kinds, SymbolicVar, Ty, Value};
use crate::machine::{Machine, Step};
use confute_core::{Base, Features, Traits};

static SCALAR_HEADS: [Head; 3] = [
    Head::Base(Base::Int),
    Head::Base(Base::Bool),
    Head::Base(Base::String),
];

impl<'a> Machine<'a> {
    /// Assumes `x == y`.
    pub(crate) fn assume_equal(
        &mut self,
        x: &'a SymbolicVar<'a>,
        y: &'a SymbolicVar<'a>,
    ) -> Step<'a> {
        if !self.may_merge(x, y) {
            let (older, newer) = if x.id < y.id { (x, y) } else { (y, x) };
            return self.assume_twins(Value::Lazy(older), Value::Lazy(newer), &SCALAR_HEADS);
        }
        for var in [x, y] {
            self.update_constraints(var, |constraints, _| constraints.is_shared = true);
        }
        self.alias(x, y)
    }

    /// Each of `heads` is a case of its own, in which the two are the same scalar.
    fn assume_twins(&mut self, a: Value<'a>, b: Value<'a>, heads: &'a [Head]) -> Step<'a> {
        let Some((&head, others)) = heads.split_first() else {
            return self.constrain(b, self.new_type(Form::Singleton(a)));
        };
        self.has_head(a, head).decide(self, move |m, has_it| {
            if has_it {
                return m.equal(a, b).assumed(m, true);
            }
            m.has_head(b, head)
                .assumed(m, false)
                .then(m, move |m, _| m.assume_twins(a, b, others))
        })
    }

    fn may_merge(&mut self, x: &'a SymbolicVar<'a>, y: &'a SymbolicVar<'a>) -> bool {
        self.is_plain_var(x)
            || self.is_plain_var(y)
            || self.may_share_unseen() && self.knows_as_much(x, y) && self.knows_as_much(y, x)
    }

    /// Whether values of unknown shape may be taken as one where they are equal.
    pub(crate) fn may_share_unseen(&self) -> bool {
        !self.program_has(Features::TESTS_WRAPPERS)
    }

    pub(crate) fn is_plain_var(&mut self, var: &'a SymbolicVar<'a>) -> bool {
        let constraints = self.constraints(var);
        Kinds::SCALARS.contains(constraints.kinds())
            || constraints
                .known
                .iter()
                .any(|fact| holds_only_plain_values(fact.ty, fact.sealed))
    }

    /// Whether all that a wrapper could change, and that is known of `x`, is known of `y` too.
    fn knows_as_much(&mut self, y: &'a SymbolicVar<'a>, x: &'a SymbolicVar<'a>) -> bool {
        let (of_x, of_y) = (self.constraints(x), self.constraints(y));
        let is_whole = |ty: &Ty| {
            !matches!(
                ty.form,
                Form::Refine(..) | Form::Intersection(..) | Form::Complement(_)
            )
        };
        let known = of_x
            .known
            .iter()
            .map(|fact| fact.ty)
            .filter(is_whole)
            .map(|ty| (ty, true));
        known
            .chain(of_x.excluded.iter().map(|ty| (ty, false)))
            .filter(|(ty, _)| depends_on_wrappers(ty) || ty.has(Traits::VARIABLE))
            .all(|(ty, truth)| self.recorded(&of_y, ty) == Some(truth))
    }
}

/// Whether the variable may learn that it is in `ty`, or that it is not.
pub(crate) fn may_share(var: &SymbolicVar, constraints: &Constraints, ty: Ty) -> bool {
    !(var.provenance.is_shared || constraints.is_shared) || !depends_on_wrappers(ty)
}

/// Whether it may hold one of two equal values and not the other.
fn depends_on_wrappers(ty: Ty) -> bool {
    ty.has(Traits::ARROW | Traits::MODULE) && crate::data::whole_kinds(ty.form).is_empty()
}
