//! Small-scope agreement: the engine must prove nothing about the members of a small type that the
//! interpreter contradicts on a small value.
//!
//! | Module | Job |
//! |---|---|
//! | `formers`, `types`, `values` | Small types, and values to try in them |
//! | `setting` | Declarations that hold such values |
//! | `uses` | What may be done with a value, and said of it |
//! | `trial` | Finds false claims by running them, and puts each to the engine |

mod formers;
mod runner;
mod setting;
mod trial;
mod types;
mod uses;
mod values;

use crate::engine::Engine;
use crate::finding::Finding;
use crate::random::Random;
use confute_syntax::Dialect;
use runner::NamedValues;
use setting::settings;
use trial::Trial;
use types::Type;

pub use trial::Coverage;
pub use types::count_up_to as types_up_to;

pub struct SmallScope {
    engine: Engine,
    library: NamedValues,
}

impl SmallScope {
    pub fn new(engine: Engine, dialect: Dialect) -> SmallScope {
        let library = NamedValues::new(dialect);
        SmallScope { engine, library }
    }

    /// Tests the type at this place in the list of all types, smallest first.
    pub fn listed(&self, rank: u64, coverage: &mut Coverage) -> Vec<Finding> {
        self.test(&Type::nth(rank), &mut Random::new(rank), coverage)
    }

    /// Tests a random type, too large for the list to reach.
    pub fn sampled(&self, seed: u64, coverage: &mut Coverage) -> Vec<Finding> {
        let mut random = Random::new(!seed);
        let ty = if random.chance(50) {
            Type::set_expression(&mut random)
        } else {
            let depth = random.one_of(&[1, 2, 2, 3]);
            Type::random(&mut random, depth)
        };
        self.test(&ty, &mut random, coverage)
    }

    fn test(&self, ty: &Type, random: &mut Random, coverage: &mut Coverage) -> Vec<Finding> {
        if !self.library.can_hold(&ty.text()) {
            return Vec::new();
        }
        coverage.types += 1;
        let mut findings = Vec::new();
        for setting in settings(ty, random) {
            let trial = Trial::new(self.engine, &self.library, &setting, coverage);
            if let Err(finding) = trial.run(random) {
                findings.push(finding);
            }
        }
        findings
    }
}
