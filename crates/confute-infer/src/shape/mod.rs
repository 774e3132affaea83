//! Plain types, with no predicates. They are guesses: the language is untyped, and any of them may
//! be wrong.

mod export;
mod graph;
mod walk;

pub use walk::Shapes;

use confute_core::RecordKind;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Shape {
    /// Nothing is known of it, except that variables with one name are alike.
    Variable(String),
    Int,
    Bool,
    Unit,
    String,
    Float,
    Dict,
    Type,
    List(Box<Shape>),
    Array(Box<Shape>),
    Pair(Box<Shape>, Box<Shape>),
    Function(Box<Shape>, Box<Shape>),
    Record(RecordKind, Vec<(String, Shape)>),
    Variant(Vec<(String, Shape)>),
    Union(Vec<Shape>),
    /// Inside, [`Shape::Itself`] with the same number stands for the whole.
    Recursive(u32, Box<Shape>),
    Itself(u32),
    /// A type that is known by its name and its arguments alone.
    Named(String, Vec<Shape>),
    /// A type variable of Elm whose values can be compared, and perhaps added.
    Ordered {
        name: String,
        is_number: bool,
    },
}

/// What each variable stands for.
pub type Substitution = Vec<(String, Shape)>;

impl Shape {
    /// The parameters of a function, and its result.
    pub fn spine(&self) -> (Vec<&Shape>, &Shape) {
        let (mut parameters, mut result) = (Vec::new(), self);
        while let Shape::Function(from, to) = result {
            parameters.push(&**from);
            result = to;
        }
        (parameters, result)
    }

    pub fn parts(&self) -> Vec<&Shape> {
        match self {
            Shape::List(part) | Shape::Array(part) | Shape::Recursive(_, part) => vec![part],
            Shape::Pair(first, second) | Shape::Function(first, second) => vec![first, second],
            Shape::Record(_, parts) | Shape::Variant(parts) => {
                parts.iter().map(|part| &part.1).collect()
            }
            Shape::Union(parts) | Shape::Named(_, parts) => parts.iter().collect(),
            _ => Vec::new(),
        }
    }

    pub fn size(&self) -> usize {
        1 + self.parts().into_iter().map(Shape::size).sum::<usize>()
    }

    /// Whether `test` holds of it, or of anything in it.
    pub fn has(&self, test: &impl Fn(&Shape) -> bool) -> bool {
        test(self) || self.parts().into_iter().any(|part| part.has(test))
    }

    /// Whether a parameter of this shape may take an `argument`, once its variables stand for what
    /// `bound` gains.
    pub fn accepts(&self, argument: &Shape, bound: &mut Substitution) -> bool {
        let mut by_label = |some: &[(String, Shape)], all: &[(String, Shape)], is_flipped: bool| {
            some.iter().all(
                |(label, one)| match all.iter().find(|other| other.0 == *label) {
                    Some((_, other)) if is_flipped => other.accepts(one, bound),
                    Some((_, other)) => one.accepts(other, bound),
                    None => false,
                },
            )
        };
        match (self, argument) {
            (Shape::Record(_, needed), Shape::Record(_, given)) => by_label(needed, given, false),
            // A match may have a last arm for the tags that it does not name.
            (Shape::Variant(known), Shape::Variant(given)) => {
                by_label(known, given, false) || by_label(given, known, true)
            }
            (Shape::Variable(name), _)
            | (Shape::Ordered { name, .. }, Shape::Int | Shape::Ordered { .. }) => {
                let known = bound
                    .iter()
                    .find(|known| known.0 == *name)
                    .map(|known| known.1 == *argument);
                bound.extend(known.is_none().then(|| (name.clone(), argument.clone())));
                known.unwrap_or(true)
            }
            (Shape::Itself(_), _) | (_, Shape::Itself(_)) => true,
            (Shape::Recursive(_, body), _) => body.accepts(argument, bound),
            (_, Shape::Recursive(_, body)) => self.accepts(body, bound),
            (Shape::Named(name, _), Shape::Named(other, _)) if name != other => false,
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
