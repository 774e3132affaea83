//! Program text as words and definitions.

/// Names, qualified names and numbers.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character: char| !character.is_alphanumeric() && !"._".contains(character))
}

/// `text` after the definitions that it needs. The library has names and their definitions, each
/// after those that it mentions.
pub fn with_library(text: &str, library: &[(&str, &str)]) -> String {
    fn names(text: &str) -> impl Iterator<Item = &str> {
        words(text).filter_map(|word| word.split('.').next())
    }
    let mut needed: Vec<&str> = names(text).collect();
    let mut parts = vec![text];
    for (name, definition) in library.iter().rev() {
        if needed.contains(name) {
            needed.extend(names(definition));
            parts.insert(0, definition);
        }
    }
    parts.join("\n")
}

/// Whether only a `.cft` file can hold the text.
pub fn needs_own_dialect(text: &str) -> bool {
    words(text).any(|word| {
        let module = word.split('.').next().unwrap_or(word);
        word == "is" || ["Array", "Bits", "Dict", "List", "String", "Type"].contains(&module)
    })
}
