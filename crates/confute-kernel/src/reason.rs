//! Why a path needs no more work.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// It ran to its end, and every check on it passed.
    Passed,
    /// The solver showed that its conditions have no model.
    Contradiction,
    /// A value would have to be in types that have no member in common.
    NoMember,
    /// Two values that are known to be one have different constructors.
    Clash,
    /// An `assume` of the program is false on it.
    FalseAssumption,
    /// It fails in code that is known not to fail: a lemma, a call that has returned, or a type
    /// whose own code is checked on another path.
    Trusted,
    /// It probes a closure that an enclosing probe covers.
    Coinduction,
    /// It needs two values to differ that nothing can tell apart.
    Indistinguishable,
    /// It forks, and each of the cases is closed for a reason of its own.
    AllCases,
    /// It fails, but no run takes it: that shows once its calls are unfolded and its values looked
    /// at.
    RuledOut,
}
