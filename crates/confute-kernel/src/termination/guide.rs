//! What the termination analysis asks of a search. It checks every answer.

/// A number that any value has. One that does not apply to the value is 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Quantity {
    /// An integer itself.
    Value,
    /// Its absolute value.
    Magnitude,
    /// Of a list, an array or a string.
    Length,
    /// The number of constructors, at any depth.
    Size,
    /// A number for the tag of a variant.
    Tag,
}

/// A quantity of some part of a call or a result.
#[derive(Clone, Copy, Debug)]
pub struct Gauge {
    pub quantity: Quantity,
    /// It may differ from one recursive call to the next.
    pub varies: bool,
}

/// Gauges, by index, each with its factor.
pub type Combination = Vec<(usize, i64)>;

/// Says that two combinations, of two subjects, add up to at least `least`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Claim {
    pub later: Combination,
    pub earlier: Combination,
    pub least: i64,
}

/// Guesses why a recursion ends.
pub trait Guide: Sync {
    /// What may shrink with each recursive call, likeliest first.
    fn measures(&self, call: &[Gauge]) -> Vec<Combination>;

    /// What may hold of each later call, beside the first.
    fn invariants(&self, call: &[Gauge]) -> Vec<Claim>;

    /// What may hold of a result, beside the earlier call that gave it.
    fn postconditions(&self, result: &[Gauge], call: &[Gauge]) -> Vec<Claim>;
}
