//! Reports as text: for people, for programs and for code scanners.

pub mod human;
pub mod json;
pub mod progress;
pub mod sarif;
pub mod terminal;

/// "1 path", "2 paths".
pub fn count(number: impl TryInto<u64>, noun: &str) -> String {
    let number = number.try_into().unwrap_or(u64::MAX);
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
