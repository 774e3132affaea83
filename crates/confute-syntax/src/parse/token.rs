//! The words and signs of the language.

use confute_core::Symbol;

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub start: u32,
    pub end: u32,
}

macro_rules! kinds {
    (words { $($word:ident $word_text:literal)* } signs { $($sign:ident $sign_text:literal)* }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(super) enum Kind {
            Name(Symbol),
            Tag(Symbol),
            /// An index into the literals of the file.
            Literal(u32),
            /// Text that the lexer has already reported.
            Invalid,
            EndOfFile,
            $($word,)*
            $($sign,)*
        }

        impl Kind {
            pub fn of_word(word: &str) -> Option<Kind> {
                match word {
                    $($word_text => Some(Kind::$word),)*
                    _ => None,
                }
            }

            /// The longest sign at the start of `text`, and its length.
            pub fn of_sign(text: &[u8]) -> Option<(Kind, usize)> {
                $(if text.starts_with($sign_text.as_bytes()) {
                    return Some((Kind::$sign, $sign_text.len()));
                })*
                None
            }

            pub fn spelling(self) -> &'static str {
                match self {
                    $(Kind::$word => $word_text,)*
                    $(Kind::$sign => $sign_text,)*
                    _ => "",
                }
            }
        }
    };
}

// A sign comes before those that it starts with.
kinds! {
    words {
        And "and" As "as" Assert "assert" Assume "assume" Else "else" End "end" False "false" Fun "fun"
        Function "function" If "if" Import "import" In "in" Is "is" Let "let" LetBind "let%bind" Match "match" Mu "mu"
        Not "not" Of "of" Rec "rec" Sig "sig" Struct "struct" Then "then" True "true" Type "type" Underscore "_"
        Val "val" With "with"
    }
    signs {
        OpenParen "(" CloseParen ")" Cons "::" ColonEqual ":=" Colon ":" Implies "==>" EqualEqual "==" Equal "="
        LongArrow "-->" Arrow "->" Minus "-" Dot "." OrOr "||" Pipe "|>" Bar "|" OpenBrace "{" CloseBrace "}"
        OpenBracket "[" CloseBracket "]" Semicolon ";" Comma "," Plus "+" Star "*" Slash "/" Percent "%" Caret "^"
        NotEqual "<>" LessOrEqual "<=" Subtype "<:" Less "<" GreaterOrEqual ">=" Greater ">" AndAnd "&&" Ampersand "&"
        Union "\\/" Tilde "~" Question "?"
    }
}
