//! The outermost constructors of values.

use super::{Kinds, Value};
use confute_core::{Base, RecordKind, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Head {
    Base(Base),
    List,
    Array,
    Pair,
    Variant(Symbol),
    Record(RecordKind),
}

impl Head {
    pub const TYPE: Head = Head::Base(Base::Type { lenient: false });

    pub fn kinds(self) -> Kinds {
        match self {
            Head::Base(base) => Kinds::of_base(base),
            Head::List => Kinds::LIST,
            Head::Array => Kinds::ARRAY,
            Head::Pair => Kinds::PAIR,
            Head::Variant(_) => Kinds::VARIANT,
            Head::Record(kind) => Kinds::of_record(kind),
        }
    }

    /// False of a lazy value.
    pub fn holds(self, value: Value) -> bool {
        match (self, value) {
            (_, Value::Lazy(_)) => false,
            (Head::Variant(wanted), Value::Variant(tag, _)) => wanted == tag,
            _ => self.kinds().contains(Kinds::of_value(value)),
        }
    }

    /// Those of the kinds that have just one.
    pub fn of_kinds(kinds: Kinds) -> impl Iterator<Item = Head> {
        let bases = [Base::Int, Base::Bool, Base::Unit, Base::String].map(Head::Base);
        let others = [
            Head::List,
            Head::Pair,
            Head::Record(RecordKind::Record),
            Head::Base(Base::Func),
            Head::Base(Base::Dict),
            Head::Array,
            Head::Record(RecordKind::Module),
            Head::TYPE,
            Head::Base(Base::Float),
        ];
        bases
            .into_iter()
            .chain(others)
            .filter(move |head| kinds.contains(head.kinds()))
    }

    pub fn of_value(value: Value) -> Option<Head> {
        match value {
            Value::Lazy(_) => None,
            Value::Variant(tag, _) => Some(Head::Variant(tag)),
            _ => Head::of_kinds(Kinds::of_value(value)).next(),
        }
    }
}
