//! What a program uses anywhere. A proof can be simpler where no caller could tell the difference.

use super::{Analysis, Traits};
use crate::machine::Machine;
use confute_core::{Expr, Program};

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Features: u8 {
        /// It uses `is`. If not, no predicate can put a value in an arrow or a type variable.
        const TESTS_TYPES = 1;
        /// Some part has [`Traits::COMPARES`].
        const COMPARES = 1 << 1;
        /// Some part has [`Traits::ENTERS_TYPE`].
        const ENTERS_TYPES = 1 << 2;
    }
}

impl Features {
    pub fn of(program: &Program) -> Features {
        Analysis::of(program).features
    }

    /// Those that can be seen before any traits are known.
    pub(super) fn of_text(program: &Program) -> Features {
        let tests_types = program
            .exprs()
            .iter()
            .any(|expr| matches!(expr, Expr::Is { .. }));
        if tests_types {
            Features::TESTS_TYPES
        } else {
            Features::empty()
        }
    }

    pub(super) fn of_traits(anywhere: Traits) -> Features {
        let pairs = [
            (Traits::COMPARES, Features::COMPARES),
            (Traits::ENTERS_TYPE, Features::ENTERS_TYPES),
        ];
        pairs
            .into_iter()
            .filter(|pair| anywhere.contains(pair.0))
            .map(|pair| pair.1)
            .collect()
    }
}

impl Machine<'_> {
    /// Whether the program has any of these. If not, a proof from this search holds only in
    /// programs that have none.
    pub fn program_has(&self, features: Features) -> bool {
        let has = self.goal.analysis.features.intersects(features);
        self.findings
            .absent
            .update(|absent| if has { absent } else { absent | features });
        has
    }
}
