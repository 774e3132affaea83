//! Source files, and places in them.

mod decode;
mod disk;
mod table;
mod text;

pub use decode::{normalise, read_text};
pub use disk::{Files, folders_above, identity, tidy};
pub use table::Sources;
pub use text::{Place, Source};
