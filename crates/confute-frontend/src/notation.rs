//! How a language spells the predicates that inference writes.

use crate::simple_type::SimpleType;

/// What a predicate may use, and how it is spelt.
#[derive(Clone, Copy)]
pub struct Notation {
    /// False, then true.
    pub booleans: [&'static str; 2],
    pub unequal: &'static str,
    /// The operator of integer division.
    pub divide: &'static str,
    pub remainder: Remainder,
    /// Whether `==>` exists.
    pub has_implication: bool,
    /// The start of a test of every item of a list, up to the item's name.
    pub for_all: &'static str,
    /// The functions that take a pair apart. Without them, a `let` does.
    pub projections: Option<[&'static str; 2]>,
    /// A match with one arm that is a hole: the text before the scrutinee, and after it.
    pub tap: [&'static str; 2],
    /// The name of the type of optional values.
    pub optional: Option<&'static str>,
    /// Named types, each with the function that gives the size of a member.
    pub sizes: &'static [(&'static str, &'static str)],
    /// The language has types of its own. A variable or a name in one may stand for functions.
    pub is_typed: bool,
    /// `List.length` and its like exist, and `==` takes more than integers and booleans.
    pub has_library: bool,
}

#[derive(Clone, Copy)]
pub enum Remainder {
    Operator(&'static str),
    /// It takes the divisor first.
    Function(&'static str),
}

impl Notation {
    pub fn truth(self, truth: bool) -> &'static str {
        self.booleans[usize::from(truth)]
    }

    /// Whether `==` on two values of this type tells something, and cannot fail.
    pub fn can_compare(self, simple_type: &SimpleType) -> bool {
        let may_be_function = |part: &SimpleType| match part {
            SimpleType::Function(..) | SimpleType::Type | SimpleType::Float => true,
            SimpleType::Variable(_) | SimpleType::Named(..) => self.is_typed,
            _ => false,
        };
        self.has_library && *simple_type != SimpleType::Unit && !simple_type.has(&may_be_function)
    }
}
