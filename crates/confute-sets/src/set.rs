//! The handle of a set.

/// A set of values, meaningful only to the [`Sets`] that built it.
///
/// Equal handles have the same members, but different handles may have the same members too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Set(pub(crate) u32);

impl Set {
    /// No value.
    pub const BOTTOM: Set = Set(0);
    /// Every value.
    pub const TOP: Set = Set(1);

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}
