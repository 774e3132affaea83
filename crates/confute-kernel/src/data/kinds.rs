//! The kinds of value. They are disjoint, and every value has one.

use confute_core::{Base, RecordKind};

bitflags::bitflags! {
    /// The bits are in the order of [`confute_sets::Kind::ALL`].
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Kinds: u16 {
        const INT = 1;
        const BOOL = 1 << 1;
        const UNIT = 1 << 2;
        const STRING = 1 << 3;
        const FLOAT = 1 << 4;
        const PAIR = 1 << 5;
        const LIST = 1 << 6;
        const ARRAY = 1 << 7;
        const VARIANT = 1 << 8;
        const RECORD = 1 << 9;
        const MODULE = 1 << 10;
        const DICT = 1 << 11;
        const FUNCTION = 1 << 12;
        const TYPE = 1 << 13;
        const TOKEN = 1 << 14;
    }
}

impl Kinds {
    pub const SCALARS: Kinds = Kinds::INT
        .union(Kinds::BOOL)
        .union(Kinds::UNIT)
        .union(Kinds::STRING)
        .union(Kinds::FLOAT);

    pub fn of_base(base: Base) -> Kinds {
        match base {
            Base::Int => Kinds::INT,
            Base::Bool => Kinds::BOOL,
            Base::Unit => Kinds::UNIT,
            Base::String => Kinds::STRING,
            Base::Float => Kinds::FLOAT,
            Base::Top => Kinds::all(),
            Base::Bottom => Kinds::empty(),
            Base::Func => Kinds::FUNCTION,
            Base::Dict => Kinds::DICT,
            Base::Type { lenient: false } => Kinds::TYPE,
            Base::Type { lenient: true } => {
                Kinds::TYPE
                    | Kinds::SCALARS
                    | Kinds::PAIR
                    | Kinds::LIST
                    | Kinds::VARIANT
                    | Kinds::RECORD
            }
        }
    }

    pub fn of_record(kind: RecordKind) -> Kinds {
        if kind == RecordKind::Record {
            Kinds::RECORD
        } else {
            Kinds::MODULE
        }
    }
}
