//! What the machine computes with. Everything lives in an arena and is `Copy`, so a fork copies a
//! few words.

mod constraints;
mod context;
mod debug;
mod head;
mod hypothesis;
mod kinds;
mod list;
mod profile;
mod provenance;
mod route;
mod state;
mod summary;
mod table;
mod ty;
mod value;
mod views;
mod watched;

pub use constraints::*;
pub use context::*;
pub use head::*;
pub use hypothesis::*;
pub use kinds::*;
pub use list::*;
pub use profile::*;
pub use provenance::*;
pub use route::*;
pub use state::*;
pub use summary::*;
pub use table::*;
pub(crate) use ty::whole_kinds;

pub use value::*;
pub use watched::*;
