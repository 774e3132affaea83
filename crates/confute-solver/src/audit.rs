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
