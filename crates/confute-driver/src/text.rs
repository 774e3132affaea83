//! Text for people: plurals, and quoting for terminals and shells.

use std::borrow::Cow;
use std::fmt::Write as _;

/// "1 path", "2 paths".
pub fn count(number: impl TryInto<u64>, noun: &str) -> String {
    let number = number.try_into().unwrap_or(u64::MAX);
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// Characters that move the cursor, start an escape sequence or reorder the text around them.
pub fn steers(character: char) -> bool {
    character.is_control() || matches!(character, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// `text` on one line, with the characters that [`steers`] names spelt as escapes.
pub fn inert(text: &str) -> Cow<'_, str> {
    if !text.contains(steers) {
        return text.into();
    }
    let spell = |mut spelt: String, character: char| {
        let _ = if steers(character) {
            write!(spelt, "{}", character.escape_default())
        } else {
            spelt.write_char(character)
        };
        spelt
    };
    text.chars().fold(String::new(), spell).into()
}

/// `word` as one argument for a POSIX shell.
pub fn shell_word(word: &str) -> Cow<'_, str> {
    if !word.is_empty()
        && word
            .chars()
            .all(|c| c.is_alphanumeric() || "_-./,+@:".contains(c))
    {
        word.into()
    } else {
        format!("'{}'", word.replace('\'', r"'\''")).into()
    }
}
