//! Operations on scalars that the IR lacks, computed as JavaScript does.

mod bytes;
pub mod characters;
mod define;
mod numbers;
mod regex;
mod regex_cost;
mod strings;
mod url;

pub use numbers::to_float;

use confute_core::{Native, Op};

pub fn named(name: &str) -> Option<Op> {
    all().find(|native| native.name == name).map(Op::Native)
}

fn all() -> impl Iterator<Item = &'static Native> {
    let tables = [
        numbers::NATIVES,
        strings::NATIVES,
        characters::NATIVES,
        bytes::NATIVES,
        regex::NATIVES,
        url::NATIVES,
    ];
    tables.into_iter().flatten()
}
