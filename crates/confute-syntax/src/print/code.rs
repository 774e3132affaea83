//! Printed text, with how tightly it holds together.

/// How tightly printed text holds together, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    /// `fun`, `if`, `let` and variant types, which take all that follows.
    Open,
    Arrow,
    Union,
    Intersection,
    Product,
    Prefix,
    Application,
    Atom,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Code {
    pub text: String,
    pub level: Level,
}

impl Code {
    pub fn new(level: Level, text: impl Into<String>) -> Code {
        Code {
            text: text.into(),
            level,
        }
    }

    pub fn atom(text: impl Into<String>) -> Code {
        Code::new(Level::Atom, text)
    }

    /// The text for a place that needs at least this level.
    pub fn at(self, level: Level) -> String {
        if self.level < level {
            format!("({})", self.text)
        } else {
            self.text
        }
    }

    pub fn applied_to(self, argument: Code) -> Code {
        Code::new(
            Level::Application,
            format!(
                "{} {}",
                self.at(Level::Application),
                argument.at(Level::Atom)
            ),
        )
    }

    pub fn tagged(tag: &str, payload: Code) -> Code {
        // An argument after it would go to the payload.
        Code::new(Level::Prefix, format!("`{tag} {}", payload.at(Level::Atom)))
    }
}
