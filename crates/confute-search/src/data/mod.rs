//! What the machine computes with. Everything lives in an arena and is `Copy`, so a fork copies a
//! few words.

mod kinds;
mod list;
mod state;
mod table;
mod ty;
mod value;

pub use kinds::*;
pub use list::*;
pub use state::*;
pub use table::*;
pub use ty::*;
pub use value::*;
