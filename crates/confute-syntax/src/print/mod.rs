//! Prints values and counterexamples as source.

mod text;

pub(crate) use text::is_safe_to_show;
pub use text::quote;
