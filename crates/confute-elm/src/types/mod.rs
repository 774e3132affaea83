//! Elm's types, and their unification.

mod store;
mod unify;

pub use store::*;
pub use unify::Clash;
