//! What running a definition may do, besides giving a value.

use crate::syntax::Name;
use confute_core::Span;

#[derive(Clone, Debug, Default)]
pub struct Effects {
    pub may_fail: bool,
    /// It uses `==` here on a type that cannot be read, and so may hold functions.
    pub opaque_comparison: Option<(Name, Span)>,
    /// It uses `==` on values of a type variable.
    pub compares: bool,
    /// It is long, recursive or opaque, or calls code that is.
    pub heavy: bool,
    /// It may hand values to code that cannot be read.
    pub escapes: bool,
    /// It may run forever.
    pub may_loop: bool,
}

impl Effects {
    /// Whether it cannot fail, as long as no type variable stands for functions.
    pub fn is_safe(&self) -> bool {
        !self.may_fail && self.opaque_comparison.is_none()
    }
}
