//! Why a run can end with neither a value nor a failure.

/// A bound of the interpreter. To meet one is no failure of the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Fuel,
    Memory,
    /// An integer or a string is too large.
    Size,
    Cancelled,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stuck {
    /// A test that no run can decide, such as whether a function is in an arrow.
    Undecidable,
    /// No member of a type was found, as for `pick bottom`.
    NoMember,
}
