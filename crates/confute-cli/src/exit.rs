//! Exit codes.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Success = 0,
    /// Something is refuted, a run failed, or an editor left without a `shutdown`.
    Failure = 1,
    Error = 2,
    Unproved = 3,
}
