//! A second opinion on each "no model". A model can be checked, and its absence cannot.

use crate::facts::Facts;
use crate::valuation::Valuation;
use crate::{External, Path, Solver, Term};
use std::sync::Arc;

const EFFORT: u64 = 1_000_000;

pub(crate) struct Audit {
    auditor: Arc<External>,
    is_disputed: bool,
}

impl Solver {
    /// From now on, puts each "no model" to `auditor`. That counts as no work.
    pub fn audit_with(&mut self, auditor: Arc<External>) {
        self.audit = Some(Audit {
            auditor,
            is_disputed: false,
        });
    }

    /// Whether the auditor has given a model, which was checked, where this solver said there is
    /// none.
    pub fn is_disputed(&self) -> bool {
        self.audit.as_ref().is_some_and(|audit| audit.is_disputed)
    }

    /// The whole path is asked about, so that slicing and cached answers are audited too.
    pub(crate) fn audit_no_model(&mut self, path: Path, constraint: Term) {
        let mut goals: Vec<Term> = self.constraints(path).chain([constraint]).collect();
        goals.retain(|goal| *goal != Term::TRUE);
        let Some(audit) = self.audit.as_mut().filter(|_| constraint != Term::FALSE) else {
            return;
        };
        let meter = self.terms.meter.clone();
        self.terms.meter.allow(u64::MAX);
        let answer = audit.auditor.solve(
            &mut self.terms,
            &mut Valuation::default(),
            &Facts::default(),
            &goals,
            EFFORT,
        );
        self.terms.meter = meter;
        audit.is_disputed |= answer == Some(true);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Sort;

    #[test]
    fn only_a_wrong_no_model_is_disputed() {
        let named = std::env::var_os("CONFUTE_TEST_Z3").map(std::path::PathBuf::from);
        let z3 = named
            .or_else(crate::find_external)
            .expect("this test needs Z3: set CONFUTE_TEST_Z3");
        let mut solver = Solver::new(None);
        solver.audit_with(Arc::new(External::new(&z3)));
        let [x, y, z] = [(); 3].map(|()| solver.fresh(Sort::Int));
        let [x_y, y_z, z_x] = [(x, y), (y, z), (z, x)].map(|(a, b)| solver.less(a, b));
        let path = solver.assume(Path::ROOT, x_y).unwrap();
        let longer = solver.assume(path, y_z).unwrap();
        assert_eq!(solver.assume(longer, z_x), None);
        assert!(!solver.is_disputed());

        let work = solver.work();
        solver.audit_no_model(path, z_x);
        assert!(solver.is_disputed());
        assert_eq!(solver.work(), work);
    }
}
