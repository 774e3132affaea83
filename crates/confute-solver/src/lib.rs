//! Internal to Confute: terms, and deciding them. `docs/solver.md` describes the three tiers.
//!
//! ```
//! use confute_solver::{Constant, Path, Solver, Sort};
//!
//! let mut solver = Solver::new(None);
//! let (x, two, five) = (solver.fresh(Sort::Int), solver.small(2), solver.small(5));
//! let half = solver.div(x, two);
//! let half_is_five = solver.equal(half, five);
//! let path = solver.assume(Path::ROOT, half_is_five).unwrap();
//!
//! let is_above_five = solver.less(five, x);
//! assert!(solver.entails(path, is_above_five));
//! let path = solver.minimise(path, &[x]);
//! assert_eq!(solver.value(path, x), Some(Constant::Int(10.into())));
//! ```

mod audit;
mod bounds;
mod build;
mod decide;
mod external;
mod facts;
mod glance;
mod linear;
mod meter;
mod minimise;
mod moves;
mod number;
mod paths;
mod query;
mod search;
mod term;
mod tree;
mod valuation;

pub use bounds::Bounds;
pub use external::{External, find_external};
pub use paths::Path;
pub use term::{Sort, Term};

use dashu_int::IBig;
use std::sync::Arc;
use tree::{NodeId, ROOT, Tree};

/// About 60 ms.
const DEFAULT_EFFORT: u64 = 1_000_000;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Constant {
    Int(IBig),
    Bool(bool),
    String(Arc<str>),
}

/// Owns terms and paths. The same calls always give the same answers, models and work.
pub struct Solver {
    terms: term::Terms,
    paths: Tree<paths::Step>,
    /// Holds the constraints of `current_path`.
    facts: facts::Facts,
    current_path: NodeId,
    /// Each model is a few changes to its parent.
    models: Tree<Box<[valuation::Change]>>,
    /// Holds the assignment of `current_model`.
    valuation: valuation::Valuation,
    current_model: NodeId,
    model_bytes: usize,
    cache: query::Cache,
    external: Option<Arc<External>>,
    effort: u64,
    audit: Option<audit::Audit>,
}

impl Solver {
    pub fn new(external: Option<Arc<External>>) -> Solver {
        Solver {
            terms: term::Terms::new(),
            paths: Tree::new(paths::Step::ROOT),
            facts: facts::Facts::default(),
            current_path: ROOT,
            models: Tree::new(Box::default()),
            valuation: valuation::Valuation::default(),
            current_model: ROOT,
            model_bytes: 0,
            cache: query::Cache::default(),
            external,
            effort: DEFAULT_EFFORT,
            audit: None,
        }
    }

    /// The work done so far, in units of about 60 ns, external calls included.
    pub fn work(&self) -> u64 {
        self.terms.meter.units()
    }

    /// Sets the work after which the built-in tiers leave a query undecided. From 200,000 units on,
    /// the external solver is then asked, with a limit in proportion.
    pub fn set_effort(&mut self, units: u64) {
        self.effort = units;
    }

    /// Roughly how many bytes the solver holds.
    pub fn memory(&self) -> usize {
        let paths = self.paths.memory() + self.facts.memory();
        let models = self.models.memory() + self.model_bytes + self.valuation.memory();
        self.terms.memory() + paths + models + self.cache.memory()
    }
}

impl std::fmt::Debug for Solver {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Solver")
            .field("terms", &self.terms.count())
            .field("work", &self.work())
            .finish_non_exhaustive()
    }
}
