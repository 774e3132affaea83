//! What follows from the clauses: that each recursion ends, or that a call never returns.

use super::guide::Combination;
use super::invariants::Checker;
use super::state::Guard;
use confute_core::ExprId;
use confute_solver::{Path, Term};

/// A measure has to stay above some constant, and any will do.
const FLOOR: i64 = -(1 << 40);

/// A recursive call that a later call makes, with its readings.
struct Step {
    path: Path,
    readings: Vec<Term>,
}

impl Checker<'_, '_> {
    /// A recursive function that is not shown to end, if there is one.
    pub fn first_unranked(&mut self) -> Option<ExprId> {
        let recursions = self.interpreter.clauses.recursions.iter().enumerate();
        let mut open: Vec<usize> = recursions
            .filter(|(_, it)| it.is_owed && it.later.is_some())
            .map(|it| it.0)
            .collect();
        open.retain(|&recursion| {
            !self
                .interpreter
                .descends(recursion..recursion + 1, |_| recursion)
        });
        open.retain(|recursion| {
            self.choose_gauges(*recursion);
            !self.is_ranked(*recursion)
        });
        let steps = self
            .interpreter
            .clauses
            .calls
            .iter()
            .filter(|it| it.is_step && open.contains(&it.recursion));
        let hypotheses: Vec<usize> = steps.flat_map(|it| it.guard.hypotheses.clone()).collect();
        self.infer(&hypotheses, false);
        let unranked = open
            .into_iter()
            .find(|recursion| !self.is_ranked(*recursion))?;
        Some(self.interpreter.clauses.recursions[unranked].site)
    }

    /// Whether there is a lexicographic ranking. A measure that no step raises, and that some steps
    /// lower while it is above the floor, allows those steps only finitely often. So they are set
    /// aside, and the next measure need only be about the rest.
    fn is_ranked(&mut self, recursion: usize) -> bool {
        let (it, own) = (&mut *self.interpreter, &self.claims[recursion]);
        let Some(later) = it.clauses.recursions[recursion].later else {
            return true;
        };
        let (before, measures) = (
            it.read_all(later, &own.call),
            self.guide.measures(&own.gauges),
        );
        let calls = it
            .clauses
            .calls
            .iter()
            .filter(|it| it.is_step && it.recursion == recursion);
        let mut steps = Vec::new();
        for (guard, call) in calls
            .map(|it| (it.guard.clone(), it.call))
            .collect::<Vec<_>>()
        {
            if self.is_spent() {
                return false;
            }
            let readings = self
                .interpreter
                .read_all(call, &self.claims[recursion].call);
            steps.extend(self.path_of(&guard).map(|path| Step { path, readings }));
        }
        while !steps.is_empty() {
            let Some(lowered) = measures
                .iter()
                .find_map(|it| self.lowered_steps(it, &before, &steps))
            else {
                return false;
            };
            let mut lowered = lowered.into_iter();
            steps.retain(|_| lowered.next() == Some(false));
        }
        true
    }

    /// Which steps lower the measure. Absent if none does, or one may raise it.
    fn lowered_steps(
        &mut self,
        measure: &Combination,
        before: &[Term],
        steps: &[Step],
    ) -> Option<Vec<bool>> {
        let (old, mut lowered) = (self.interpreter.combine(measure, before), Vec::new());
        for step in steps {
            if self.is_spent() {
                return None;
            }
            let new = self.interpreter.combine(measure, &step.readings);
            let solver = &mut *self.interpreter.solver;
            let floor = solver.small(FLOOR);
            let (is_kept, is_less, is_bounded) = (
                solver.less_or_equal(new, old),
                solver.less(new, old),
                solver.less(floor, old),
            );
            if !solver.entails(step.path, is_kept) {
                return None;
            }
            lowered
                .push(solver.entails(step.path, is_less) && solver.entails(step.path, is_bounded));
        }
        lowered.contains(&true).then_some(lowered)
    }

    /// Whether no run gets to the end of the code that was followed, or to a failure in it. The
    /// invariant of a recursion is then a recurrent set.
    pub fn never_ends(&mut self, end: Option<Guard>) -> bool {
        let clauses = &self.interpreter.clauses;
        let ends: Vec<Guard> = end
            .into_iter()
            .chain(clauses.exits.iter().cloned())
            .collect();
        if clauses.calls.is_empty() {
            return false;
        }
        self.infer(&Vec::from_iter(0..clauses.hypotheses.len()), true);
        ends.iter()
            .all(|guard| !self.is_spent() && self.path_of(guard).is_none())
    }
}
