//! Small questions about source text that is being written.

/// `stem`, or else the first of `stem2`, `stem3` and so on that is free.
pub fn fresh_name(stem: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let joint = if stem.ends_with(|last: char| last.is_ascii_digit()) {
        "_"
    } else {
        ""
    };
    let numbered = (2..).map(|number| format!("{stem}{joint}{number}"));
    [stem.to_owned()]
        .into_iter()
        .chain(numbered)
        .find(|name| !is_taken(name))
        .unwrap_or_default()
}

/// The characters of `text` that are outside all brackets.
pub fn outermost(text: &str) -> String {
    let mut depth = 0;
    let is_outside = |character: &char| {
        depth += i32::from("({".contains(*character)) - i32::from(")}".contains(*character));
        depth == 0
    };
    text.chars().filter(is_outside).collect()
}

/// Whether nothing in it binds more loosely than `&&`.
pub fn is_conjunction(predicate: &str) -> bool {
    !outermost(predicate)
        .split(' ')
        .any(|word| matches!(word, "||" | "==>" | "let"))
}

pub fn has_word(text: &str, word: &str) -> bool {
    text.split(|character: char| !character.is_alphanumeric() && !"_'".contains(character))
        .any(|it| it == word)
}

/// On one line, unless a comment or a string in it might then read differently.
pub fn one_line(text: &str) -> String {
    let is_delicate = text.contains('"') || text.contains("-- ");
    if is_delicate {
        text.to_owned()
    } else {
        text.split_whitespace().collect::<Vec<_>>().join(" ")
    }
}
