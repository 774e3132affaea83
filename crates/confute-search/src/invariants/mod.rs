//! Guessing summaries: types by widening, linear bounds by Houdini, equations by Karr's analysis.

mod adviser;
mod candidates;
mod equations;
mod hints;
mod measures;
mod weakening;
mod widening;

pub use adviser::Guesser;
