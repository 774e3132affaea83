//! What is known of a program from its text alone: its effects, and which of its functions end.

mod descent;
mod effects;
mod overlap;
mod same_code;
mod totality;
mod traits;
mod walks;

pub use effects::Effects;
pub use same_code::same_code;
pub use totality::is_total;
pub use traits::{Features, Traits};
pub use walks::{dependencies, exprs_of, mentions, parts_of, reads_locals};
