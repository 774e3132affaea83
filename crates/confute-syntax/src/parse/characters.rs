//! Characters that word processors and web pages put in place of the ones that were typed.

/// What to call the character, and what to write instead.
pub(super) fn describe(character: char) -> (String, Option<&'static str>) {
    let (name, help) = match character {
        '\u{201C}'..='\u{201F}' | '«' | '»' => ("a smart quote", "write a plain `\"` instead"),
        '\u{2018}'..='\u{201B}' | '´' => (
            "a smart quote",
            "strings stand between plain `\"`, and tags start with a backtick",
        ),
        '\u{A0}' | '\u{2007}' | '\u{202F}' => {
            ("a non-breaking space", "write a plain space instead")
        }
        '\u{200B}'..='\u{200D}' | '\u{2060}' | '\u{FEFF}' => {
            ("a zero-width character", "delete it")
        }
        '\u{AD}' => ("a soft hyphen", "delete it"),
        '\u{2010}'..='\u{2015}' | '\u{2212}' => ("a typographic dash", "write a plain `-` instead"),
        '\u{FFFD}' => ("a byte that is not text", "save the file as UTF-8"),
        '→' => ("an arrow sign", "write `->` instead"),
        '≤' => ("a mathematical sign", "write `<=` instead"),
        '≥' => ("a mathematical sign", "write `>=` instead"),
        '≠' => ("a mathematical sign", "write `<>` instead"),
        '×' => ("a mathematical sign", "write `*` instead"),
        _ if character.is_whitespace() => ("an unusual space", "write a plain space instead"),
        _ => return (plain(character), ascii_help(character)),
    };
    (
        format!("{name} (U+{:04X})", u32::from(character)),
        Some(help),
    )
}

fn plain(character: char) -> String {
    if crate::print::is_safe_to_show(character) {
        format!("the character `{character}`")
    } else {
        format!("the character U+{:04X}", u32::from(character))
    }
}

fn ascii_help(character: char) -> Option<&'static str> {
    match character {
        '!' => Some("write `not` for negation, and `<>` for \"is not equal to\""),
        '\'' => Some("strings stand between `\"`, and a type variable is a parameter: `(type a)`"),
        '#' => Some("comments are written `(* like this *)`"),
        '@' => Some("`List.append` joins two lists"),
        '\\' => Some("a union is written `A \\/ B`, and a function `fun x -> e`"),
        _ => None,
    }
}

pub(super) fn is_blank(character: char) -> bool {
    character.is_whitespace()
        || matches!(character, '\u{200B}'..='\u{200D}' | '\u{2060}' | '\u{FEFF}')
}

pub(super) fn is_smart_quote(character: char) -> bool {
    matches!(character, '\u{2018}'..='\u{201F}' | '«' | '»')
}
