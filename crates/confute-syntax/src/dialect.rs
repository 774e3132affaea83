//! The three file kinds, and every way in which they differ.

use confute_core::{Determinism, Equality};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Dialect {
    /// `.cft`
    #[default]
    Confute,
    /// `.bjy`
    Bluejay,
    /// `.caprice`
    Caprice,
}

#[derive(Debug)]
pub(crate) struct Rules {
    pub extension: &'static str,
    pub has_prelude: bool,
    pub reserves_is_and_import: bool,
    /// Whether later types see a parameter that is not marked `dep`.
    pub parameters_are_dependent: bool,
    /// What `->` promises.
    pub arrow: Determinism,
    /// What `-->` promises.
    pub long_arrow: Determinism,
    pub values_are_types: bool,
    /// Whether the operand of `singletype` has to be a type.
    pub singleton_takes_type: bool,
    pub equality: Equality,
    /// If not, an unbound name fails when a run reaches it.
    pub unbound_is_error: bool,
    /// Whether `total` is built in, and a predicate has to return.
    pub has_totality: bool,
}

impl Dialect {
    pub const ALL: [Dialect; 3] = [Dialect::Confute, Dialect::Bluejay, Dialect::Caprice];

    /// The dialect of files with this extension, given without its dot.
    pub fn from_extension(extension: &str) -> Option<Dialect> {
        Dialect::ALL
            .into_iter()
            .find(|dialect| dialect.extension().eq_ignore_ascii_case(extension))
    }

    pub fn extension(self) -> &'static str {
        self.rules().extension
    }

    pub(crate) fn rules(self) -> &'static Rules {
        match self {
            Dialect::Confute => &Rules {
                extension: "cft",
                has_prelude: true,
                reserves_is_and_import: true,
                parameters_are_dependent: true,
                arrow: Determinism::Free,
                long_arrow: Determinism::ByBehaviour,
                values_are_types: true,
                singleton_takes_type: false,
                equality: Equality::Anything,
                unbound_is_error: true,
                has_totality: true,
            },
            Dialect::Bluejay => &Rules {
                extension: "bjy",
                has_prelude: false,
                reserves_is_and_import: false,
                parameters_are_dependent: false,
                arrow: Determinism::Free,
                long_arrow: Determinism::ByCode,
                values_are_types: false,
                singleton_takes_type: true,
                equality: Equality::IntsBoolsAbstract,
                unbound_is_error: false,
                has_totality: false,
            },
            Dialect::Caprice => &Rules {
                extension: "caprice",
                has_prelude: false,
                reserves_is_and_import: false,
                parameters_are_dependent: false,
                arrow: Determinism::ByBehaviour,
                long_arrow: Determinism::ByBehaviour,
                values_are_types: false,
                singleton_takes_type: false,
                equality: Equality::IntsBools,
                unbound_is_error: false,
                has_totality: false,
            },
        }
    }
}
