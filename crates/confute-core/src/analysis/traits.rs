//! The facts that the effect analysis finds: of one expression or type, and of a whole program.

use crate::{Base, Determinism, Expr, Program, Slot, TypeExpr};

bitflags::bitflags! {
    /// What a type may be built from or, for an expression, what it may build or do. More is always
    /// safe.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Traits: u32 {
        const ARROW = 1;
        const FREE_ARROW = 1 << 1;
        const RECORD = 1 << 2;
        const MODULE = 1 << 3;
        const TYPE = 1 << 4;
        /// Code that runs when a member is looked at: a predicate or a dependency.
        const CODE = 1 << 5;
        const MU = 1 << 6;
        const LIST = 1 << 7;
        /// Members of which it says little, as `top` and `dict` do.
        const OPEN = 1 << 8;
        const VARIABLE = 1 << 9;
        const UNION = 1 << 10;
        /// A predicate that may not return.
        const PARTIAL_PREDICATE = 1 << 11;
        /// It calls a function that the text does not name.
        const CALLS_UNKNOWN = 1 << 12;
        const MAY_DIVERGE = 1 << 13;
        /// It may tell apart two functions or types that behave alike.
        const COMPARES = 1 << 14;
        const FLOAT = 1 << 15;
        const MAKES_ABSTRACT = 1 << 16;
        const DETERMINISTIC_ARROW = 1 << 17;
        const FUNC = 1 << 18;
        /// It may build a new function, module or type.
        const CREATES = 1 << 19;
        /// It calls a function whose result is checked, except inside a type.
        const CONTRACT = 1 << 20;
        /// It has an `assume`, or a recursion that may not end.
        const ENDLESS = 1 << 21;
        const MENTIONS_LOCAL = 1 << 22;
        /// It may put a value in a type that it was given, without wrapping the value in that type.
        const ENTERS_TYPE = 1 << 23;
        /// It uses `<:` or the `Type` module, which fail on a predicate.
        const ASKS_SETS = 1 << 24;
        /// It has an `==` that takes abstract values, but no structures.
        const EQUATES_ABSTRACT = 1 << 25;
        /// It may reach `input` or `pick`.
        const CHOOSES = 1 << 26;
        /// It may reach an `assume`.
        const ASSUMES = 1 << 27;
        /// It has [`Traits::COMPARES`] through `==` or `is`, and not only through a singleton type.
        const EQUATES = 1 << 28;
        /// It has an `is` that may tell apart two equal values that are wrapped differently.
        const TESTS_WRAPPERS = 1 << 29;
        /// It has an intersection that may promise more of a function than its wrapper allows.
        const MAY_NARROW = 1 << 30;
        /// It has the singleton of a value that is not plain, and so has other members too.
        const TWINS = 1 << 31;

        const EFFECTS = Self::CHOOSES.bits() | Self::ASSUMES.bits();
        /// Its members may be of any size.
        const RECURSIVE = Self::MU.bits() | Self::LIST.bits();
        /// Wrapping may change a member.
        const SEALS = Self::ARROW.bits() | Self::RECORD.bits() | Self::MODULE.bits() | Self::TYPE.bits();
        /// Code that may work on a type variable and not on the type that is put for it.
        const DEPENDS_ON_TYPE = Self::ENTERS_TYPE.bits() | Self::ASKS_SETS.bits() | Self::EQUATES_ABSTRACT.bits();
        /// All that decides whether code may tell a type from a type variable.
        const SEES_TYPES = Self::DEPENDS_ON_TYPE.bits() | Self::COMPARES.bits() | Self::EQUATES.bits() | Self::UNION.bits();
        /// Wrapping may hide a part of a member.
        const HIDES = Self::RECORD.bits() | Self::MODULE.bits();
        /// A member may hold something that `==` compares by identity.
        const IDENTITY = Self::ARROW.bits() | Self::FUNC.bits() | Self::MODULE.bits() | Self::TYPE.bits() | Self::TWINS.bits();
        /// A member may be something other than first-order data.
        const NOT_PLAIN = Self::IDENTITY.bits() | Self::OPEN.bits() | Self::VARIABLE.bits();
        /// It may say something of a function that a wrapper does not follow.
        const UNSTRUCTURED = Self::CODE.bits() | Self::OPEN.bits() | Self::UNION.bits() | Self::MU.bits() | Self::VARIABLE.bits() | Self::TWINS.bits();
    }
}

impl Traits {
    pub fn of_base(base: Base) -> Traits {
        match base {
            Base::Top | Base::Dict => Traits::OPEN,
            Base::Func => Traits::OPEN | Traits::FUNC,
            Base::Type { .. } => Traits::TYPE,
            Base::Float => Traits::FLOAT,
            _ => Traits::empty(),
        }
    }

    pub fn of_arrow(determinism: Determinism) -> Traits {
        Traits::ARROW
            | if determinism == Determinism::Free {
                Traits::FREE_ARROW
            } else {
                Traits::DETERMINISTIC_ARROW
            }
    }
}

bitflags::bitflags! {
    /// What a program uses anywhere. A proof can be simpler where no caller could tell the
    /// difference.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Features: u16 {
        /// It uses `is`. If not, no predicate can put a value in an arrow or a type variable.
        const TESTS_TYPES = 1;
        /// Some part has [`Traits::COMPARES`].
        const COMPARES = 1 << 1;
        /// Some part has [`Traits::ENTERS_TYPE`], or a union may test a scalar against a given type.
        const ENTERS_TYPES = 1 << 2;
        /// Some part has [`Traits::EQUATES`].
        const EQUATES = 1 << 3;
        /// Some part has [`Traits::TESTS_WRAPPERS`].
        const TESTS_WRAPPERS = 1 << 4;
        /// Some part has [`Traits::ASKS_SETS`].
        const ASKS_SETS = 1 << 5;
        /// Some function may make a new abstract type with each call.
        const GENERATIVE = 1 << 6;
        /// Some part has [`Traits::EQUATES_ABSTRACT`].
        const EQUATES_ABSTRACT = 1 << 7;
        /// It may notice that wrapping has hidden a field or made a type of data: by `is`, `==` or a
        /// complement, or by using data as a type.
        const SEES_WRAPPING = 1 << 8;
        /// Some arrow makes a type of a scalar result, except inside a type.
        const RETURNS_TYPE = 1 << 9;
    }
}

impl Features {
    /// The features that say that some part has a trait.
    pub const WITH_TRAITS: [(Traits, Features); 6] = [
        (Traits::COMPARES, Features::COMPARES),
        (Traits::ENTERS_TYPE, Features::ENTERS_TYPES),
        (Traits::EQUATES, Features::EQUATES),
        (Traits::TESTS_WRAPPERS, Features::TESTS_WRAPPERS),
        (Traits::ASKS_SETS, Features::ASKS_SETS),
        (Traits::EQUATES_ABSTRACT, Features::EQUATES_ABSTRACT),
    ];

    /// Those that can be seen before any traits are known.
    pub(super) fn of_text(program: &Program) -> Features {
        let of_expr = |expr: &Expr| match expr {
            Expr::Is { .. } => Features::TESTS_TYPES | Features::SEES_WRAPPING,
            Expr::Type(TypeExpr::Complement(_) | TypeExpr::Base(Base::Type { lenient: true })) => {
                Features::SEES_WRAPPING
            }
            Expr::AsType {
                value,
                lenient: true,
            } if !matches!(program[*value], Expr::Type(_) | Expr::Var(Slot::Global(_))) => {
                Features::SEES_WRAPPING
            }
            _ => Features::empty(),
        };
        program.exprs().iter().map(of_expr).collect()
    }

    pub(super) fn of_traits(anywhere: Traits) -> Features {
        let mut features: Features = Features::WITH_TRAITS
            .into_iter()
            .filter(|pair| anywhere.contains(pair.0))
            .map(|pair| pair.1)
            .collect();
        features.set(Features::SEES_WRAPPING, anywhere.contains(Traits::EQUATES));
        features
    }
}
