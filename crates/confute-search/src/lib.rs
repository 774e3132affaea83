//! The symbolic machine, and the search that turns its paths into verdicts.
//!
//! Internal to Confute: it has no stable API. Use the `confute` crate.
//!
//! | Module | Job |
//! |---|---|
//! | `analysis` | What the text of a program says by itself |
//! | `data` | Values, types, and the state of a path |
//! | `machine` | Forks, failures and nested searches |
//! | `eval`, `library` | Expressions, and built-in operations |
//! | `types` | Generating, testing and wrapping |
//! | `proof` | Remembered calls, induction and inference |
//! | `search` | Choosing paths, confirming failures, and sharing out work |

mod analysis;
mod data;
mod eval;
mod library;
mod machine;
mod options;
mod proof;
mod search;
mod types;
mod verdict;

pub use options::*;
pub use search::check;
pub use verdict::*;
