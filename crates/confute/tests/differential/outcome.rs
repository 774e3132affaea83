//! How one run ended.

/// What a trial gives if the result is outside the refinement, or the property is `False`.
pub const BROKEN: &str = "broken";

#[derive(Clone, Debug, PartialEq)]
pub enum Outcome {
    /// The text that the trial gave.
    Value(String),
    Crash,
    /// It took too long, or left what Confute says that it assumes.
    Undecided,
}

impl Outcome {
    pub fn is_failure(&self) -> bool {
        match self {
            Outcome::Value(text) => text == BROKEN,
            Outcome::Crash => true,
            Outcome::Undecided => false,
        }
    }
}
