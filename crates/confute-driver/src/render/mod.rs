//! Reports as text: for people, for programs and for code scanners.

pub mod human;
pub mod json;
pub mod sarif;
pub mod tally;
