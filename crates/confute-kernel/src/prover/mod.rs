//! From closed paths to proofs.

mod obligation;
mod paths;
mod proof;

pub use obligation::*;
pub use paths::*;
pub use proof::*;
