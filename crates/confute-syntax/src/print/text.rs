//! Strings as literals.

use std::fmt::Write;

/// False for what a terminal would obey or hide: controls, line separators, and marks that reorder
/// or join text.
pub(crate) fn is_safe_to_show(character: char) -> bool {
    let is_invisible = matches!(
        character,
        '\u{AD}' | '\u{61C}' | '\u{200B}'..='\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2060}'..='\u{206F}' | '\u{FEFF}'
    );
    !character.is_control() && !is_invisible
}

/// The literal that means `text`. It holds no control character.
pub fn quote(text: &str) -> String {
    let mut quoted = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => quoted.extend(['\\', character]),
            '\n' => quoted.push_str("\\n"),
            '\t' => quoted.push_str("\\t"),
            '\r' => quoted.push_str("\\r"),
            _ if is_safe_to_show(character) => quoted.push(character),
            _ => _ = write!(quoted, "\\u{{{:x}}}", u32::from(character)),
        }
    }
    quoted + "\""
}

/// A piece of a program on one line, with what is not safe to show escaped.
pub(super) fn one_line(source: &str) -> String {
    let lines: Vec<&str> = source
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty())
        .collect();
    let mut text = String::new();
    for character in lines.join(" ").chars() {
        match character {
            '\t' => text.push(' '),
            _ if is_safe_to_show(character) => text.push(character),
            _ => _ = write!(text, "\\u{{{:x}}}", u32::from(character)),
        }
    }
    text
}
