//! The built-in operations on lists, records, dictionaries and arrays, and equality.

mod arrays;
mod dicts;
mod doubles;
mod equality;
pub(crate) mod floats;
mod identity;
mod lists;
mod records;
mod unification;

pub(crate) use identity::is_made_anew;
