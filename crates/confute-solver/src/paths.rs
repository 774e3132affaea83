//! Paths, and their models.

use crate::glance::glance;
use crate::query::Query;
use crate::term::{Sort, Term};
use crate::tree::{NodeId, ROOT};
use crate::valuation::Value;
use crate::{Constant, Solver};

/// A conjunction of constraints, valid only in the solver that built it. Extending a path leaves it
/// usable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Path(NodeId);

impl Path {
    /// No constraints.
    pub const ROOT: Path = Path(ROOT);
}

#[derive(Clone, Copy)]
pub(crate) struct Step {
    constraint: Term,
    /// Satisfies every constraint of the path that is not in doubt.
    model: NodeId,
    doubt: Doubt,
}

/// Constraints that were undecided when they were assumed, and that the model may break.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Doubt(Term);

impl Doubt {
    const NONE: Doubt = Doubt(Term::TRUE);
}

impl Step {
    pub const ROOT: Step = Step {
        constraint: Term::TRUE,
        model: ROOT,
        doubt: Doubt::NONE,
    };
}

impl Solver {
    /// The path with one more constraint, or `None` if that is proved to have no model.
    /// If that is undecided, the new path has no model.
    pub fn assume(&mut self, path: Path, constraint: Term) -> Option<Path> {
        let extended = self.extend(path, constraint);
        if extended.is_none() && self.audit.is_some() {
            self.audit_no_model(path, constraint);
        }
        extended
    }

    /// The constraints of a path, newest first.
    pub(crate) fn constraints(&self, path: Path) -> impl Iterator<Item = Term> {
        std::iter::successors(Some(path.0), |id| Some(self.paths.parent(*id)))
            .take_while(|id| *id != ROOT)
            .map(|id| self.paths.item(id).constraint)
    }

    fn extend(&mut self, path: Path, constraint: Term) -> Option<Path> {
        debug_assert_eq!(self.sort(constraint), Sort::Bool);
        if constraint.positive() == Term::TRUE {
            return (constraint == Term::TRUE).then_some(path);
        }
        let step = *self.paths.item(path.0);
        if self.holds(path, constraint) == Some(true) {
            return Some(Path(self.paths.push(path.0, Step { constraint, ..step })));
        }
        self.visit_path(path);
        if let Some(truth) = glance(&mut self.terms, &self.facts, constraint) {
            return truth.then_some(path);
        }
        self.visit_model(step.model);
        let outcome = self
            .facts
            .push(&mut self.terms, constraint)
            .map_or(Some(false), |seeds| {
                let Solver {
                    terms,
                    valuation,
                    facts,
                    cache,
                    external,
                    effort,
                    ..
                } = self;
                let mut query = Query {
                    terms,
                    valuation,
                    facts,
                    cache,
                    external: external.as_deref(),
                    effort: *effort,
                };
                query.solve(&seeds, step.doubt == Doubt::NONE)
            });
        debug_assert!(
            outcome == Some(true) || self.valuation.mark() == 0,
            "only a model is left in the valuation"
        );
        let step = match outcome {
            Some(false) => {
                self.facts.pop(&mut self.terms);
                return None;
            }
            Some(true) => {
                let is_settled = self.valuation.truth(&mut self.terms, step.doubt.0) == Some(true);
                Step {
                    constraint,
                    model: self.commit_model(),
                    doubt: if is_settled { Doubt::NONE } else { step.doubt },
                }
            }
            None => Step {
                constraint,
                model: step.model,
                doubt: Doubt(self.terms.and(step.doubt.0, constraint)),
            },
        };
        self.current_path = self.paths.push(path.0, step);
        Some(Path(self.current_path))
    }

    /// Whether `formula` is proved to hold wherever the path does.
    pub fn entails(&mut self, path: Path, formula: Term) -> bool {
        self.assume(path, formula.negated()).is_none()
    }

    pub fn has_model(&self, path: Path) -> bool {
        self.paths.item(path.0).doubt == Doubt::NONE
    }

    /// The term's value in the path's model, where an unconstrained variable is `0`, `false` or
    /// `""`. Gives `None` without a model, and for a value too large to compute.
    pub fn value(&mut self, path: Path, term: Term) -> Option<Constant> {
        self.enter_model(path)?;
        match self.valuation.value(&mut self.terms, term) {
            Value::Bool(truth) => Some(Constant::Bool(truth)),
            Value::Int(value) => Some(Constant::Int(value.to_big())),
            Value::Text(text) => Some(Constant::String(text)),
            Value::TooLarge => None,
        }
    }

    /// The formula's truth in the path's model.
    pub fn holds(&mut self, path: Path, formula: Term) -> Option<bool> {
        self.enter_model(path)?;
        self.valuation.truth(&mut self.terms, formula)
    }

    /// The constraints of `path` with the model of `other`, which must extend it.
    pub(crate) fn with_model_of(&mut self, path: Path, other: Path) -> Path {
        let step = Step {
            constraint: Term::TRUE,
            ..*self.paths.item(other.0)
        };
        if step.model == self.paths.item(path.0).model {
            path
        } else {
            Path(self.paths.push(path.0, step))
        }
    }

    fn enter_model(&mut self, path: Path) -> Option<()> {
        self.has_model(path)
            .then(|| self.visit_model(self.paths.item(path.0).model))
    }

    fn visit_model(&mut self, model: NodeId) {
        if model == self.current_model {
            return;
        }
        let route = self
            .models
            .route(std::mem::replace(&mut self.current_model, model), model);
        let undone = route
            .up
            .iter()
            .flat_map(|id| self.models.item(*id))
            .map(|it| (it.variable, &it.old));
        let done = route
            .down
            .iter()
            .flat_map(|id| self.models.item(*id))
            .map(|it| (it.variable, &it.new));
        for (variable, value) in undone.chain(done) {
            self.terms.meter.tick(2);
            self.valuation.write(variable, value.clone());
        }
    }

    fn commit_model(&mut self) -> NodeId {
        let changes = self.valuation.commit();
        if !changes.is_empty() {
            self.terms.meter.tick(6 + 2 * changes.len());
            self.model_bytes += changes
                .iter()
                .map(|it| size_of_val(it) + it.new.heap_bytes())
                .sum::<usize>();
            self.current_model = self.models.push(self.current_model, changes.into());
        }
        self.current_model
    }

    pub(crate) fn visit_path(&mut self, path: Path) {
        let route = self
            .paths
            .route(std::mem::replace(&mut self.current_path, path.0), path.0);
        for _ in route.up {
            self.facts.pop(&mut self.terms);
        }
        for id in route.down {
            let consistent = self
                .facts
                .push(&mut self.terms, self.paths.item(id).constraint);
            debug_assert!(
                consistent.is_some(),
                "a step has a model, or was pushed before"
            );
        }
    }
}
