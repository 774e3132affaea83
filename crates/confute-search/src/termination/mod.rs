//! Whether functions end, and witnesses that they do not.

mod guide;
mod hunt;
mod pumping;

pub use guide::Templates;
pub use hunt::{STACK_LIMIT, Termination};
