//! The grammar ends a `case` at a dedent, a comma, `)`, `}` or `in `. Elm also ends it at `]`,
//! `then`, `else`, `of` and any `in`. This finds the parentheses and spaces that bridge the gap.

/// What to insert into prepared text, and where, in order.
pub fn repairs(text: &str) -> Vec<(usize, char)> {
    // For each open construct: where the outermost `case` directly inside it starts.
    let mut open: Vec<Option<usize>> = vec![None];
    let (mut repairs, mut end_of_last) = (Vec::new(), 0);
    for (at, token) in tokens(text) {
        if starts_declaration(text, at) {
            open = vec![None];
        }
        if matches!(token, "]" | "then" | "else" | "of" | ")" | "}" | "," | "in") {
            let case = open
                .pop()
                .flatten()
                .filter(|_| matches!(token, "]" | "then" | "else" | "of"));
            repairs.extend(
                case.into_iter()
                    .flat_map(|start| [(start, '('), (end_of_last, ')')]),
            );
        }
        if let ("case", Some(outermost)) = (token, open.last_mut()) {
            outermost.get_or_insert(at);
        }
        if matches!(
            token,
            "[" | "(" | "{" | "," | "if" | "then" | "case" | "let"
        ) {
            open.push(None);
        }
        end_of_last = at + token.len();
        if token == "in" && !text[end_of_last..].starts_with([' ', '\n']) {
            repairs.push((end_of_last, ' '));
        }
    }
    repairs.sort_unstable();
    repairs
}

pub fn starts_declaration(text: &str, at: usize) -> bool {
    text[..at].ends_with('\n') && text[at..].starts_with(char::is_alphabetic)
}

pub fn is_symbol(character: char) -> bool {
    "+-*/=<>|&^:%!$\\".contains(character)
}

/// Words, runs of symbols, and single other characters.
pub fn tokens(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = end + text[end..].find(|c: char| !c.is_whitespace())?;
        let run = |belongs: fn(char) -> bool| {
            text[start..]
                .find(|c| !belongs(c))
                .unwrap_or(text.len() - start)
        };
        end = text.ceil_char_boundary(
            start
                + run(|c| c.is_alphanumeric() || c == '_')
                    .max(run(is_symbol))
                    .max(1),
        );
        Some((start, &text[start..end]))
    })
}
