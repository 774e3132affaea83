//! Types with no predicates.

use confute_core::RecordKind;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SimpleType {
    /// Nothing is known of it, except that variables with one name are alike.
    Variable(String),
    Int,
    Bool,
    Unit,
    String,
    Float,
    Dict,
    Type,
    List(Box<SimpleType>),
    Array(Box<SimpleType>),
    Pair(Box<SimpleType>, Box<SimpleType>),
    Function(Box<SimpleType>, Box<SimpleType>),
    Record(RecordKind, Vec<(String, SimpleType)>),
    Variant(Vec<(String, SimpleType)>),
    Union(Vec<SimpleType>),
    /// Inside, [`SimpleType::Itself`] with the same number stands for the whole.
    Recursive(u32, Box<SimpleType>),
    Itself(u32),
    /// A type that is known by its name and its arguments alone.
    Named(String, Vec<SimpleType>),
    /// A type variable whose values can be compared, and perhaps added.
    Ordered {
        name: String,
        is_number: bool,
    },
}

/// What each variable stands for.
pub type Substitution = Vec<(String, SimpleType)>;

impl SimpleType {
    /// The parameters of a function, and its result.
    pub fn spine(&self) -> (Vec<&SimpleType>, &SimpleType) {
        let (mut parameters, mut result) = (Vec::new(), self);
        while let SimpleType::Function(from, to) = result {
            parameters.push(&**from);
            result = to;
        }
        (parameters, result)
    }

    pub fn parts(&self) -> Vec<&SimpleType> {
        match self {
            SimpleType::List(part) | SimpleType::Array(part) | SimpleType::Recursive(_, part) => {
                vec![part]
            }
            SimpleType::Pair(first, second) | SimpleType::Function(first, second) => {
                vec![first, second]
            }
            SimpleType::Record(_, parts) | SimpleType::Variant(parts) => {
                parts.iter().map(|part| &part.1).collect()
            }
            SimpleType::Union(parts) | SimpleType::Named(_, parts) => parts.iter().collect(),
            _ => Vec::new(),
        }
    }

    pub fn size(&self) -> usize {
        1 + self
            .parts()
            .into_iter()
            .map(SimpleType::size)
            .sum::<usize>()
    }

    /// Whether `test` holds of it, or of anything in it.
    pub fn has(&self, test: &impl Fn(&SimpleType) -> bool) -> bool {
        test(self) || self.parts().into_iter().any(|part| part.has(test))
    }

    /// Whether a parameter of this type may take an `argument`, once its variables stand for what
    /// `bound` gains.
    pub fn accepts(&self, argument: &SimpleType, bound: &mut Substitution) -> bool {
        let mut by_label =
            |some: &[(String, SimpleType)], all: &[(String, SimpleType)], is_flipped: bool| {
                some.iter().all(
                    |(label, one)| match all.iter().find(|other| other.0 == *label) {
                        Some((_, other)) if is_flipped => other.accepts(one, bound),
                        Some((_, other)) => one.accepts(other, bound),
                        None => false,
                    },
                )
            };
        match (self, argument) {
            (SimpleType::Record(_, needed), SimpleType::Record(_, given)) => {
                by_label(needed, given, false)
            }
            // A match may have a last arm for the tags that it does not name.
            (SimpleType::Variant(known), SimpleType::Variant(given)) => {
                by_label(known, given, false) || by_label(given, known, true)
            }
            (SimpleType::Variable(name), _)
            | (SimpleType::Ordered { name, .. }, SimpleType::Int | SimpleType::Ordered { .. }) => {
                let known = bound
                    .iter()
                    .find(|known| known.0 == *name)
                    .map(|known| known.1 == *argument);
                if known.is_none() {
                    bound.push((name.clone(), argument.clone()));
                }
                known.unwrap_or(true)
            }
            (SimpleType::Itself(_), _) | (_, SimpleType::Itself(_)) => true,
            (SimpleType::Recursive(_, body), _) => body.accepts(argument, bound),
            (_, SimpleType::Recursive(_, body)) => self.accepts(body, bound),
            (SimpleType::Named(name, _), SimpleType::Named(other, _)) if name != other => false,
            _ => {
                let (own, other) = (self.parts(), argument.parts());
                std::mem::discriminant(self) == std::mem::discriminant(argument)
                    && own.len() == other.len()
                    && own
                        .into_iter()
                        .zip(other)
                        .all(|(own, other)| own.accepts(other, bound))
            }
        }
    }
}
