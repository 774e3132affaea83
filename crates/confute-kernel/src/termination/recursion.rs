//! Recursion. The body is followed twice: on the first call, and on one that stands for all the later
//! ones. Each recursive call on the way becomes a clause.
//!
//! A recursion inside another gets clauses of its own. That covers mutual recursion, and calls through
//! a function such as `map`: a run that never ends enters some outermost one again and again.

use super::state::{
    Active, Flow, Hypothesis, Interpreter, MAX_LAYERS, Recursion, RecursiveCall, Shape, Stop, deep,
};
use super::values::{Node, Val, View};
use confute_core::{ExprId, FileId};
use confute_solver::{Sort, Term};

/// How many uses of one function, with other functions as arguments, may be under way at once.
const MAX_USES: usize = 2;
const MAX_BUILT_IN_USES: usize = 5;

impl Interpreter<'_> {
    pub fn call_recursive(&mut self, call: Val, code: ExprId) -> Flow<Val> {
        let recursion = |index: &usize| &self.clauses.recursions[self.active[*index].recursion];
        let uses: Vec<usize> = (0..self.active.len())
            .rev()
            .filter(|it| recursion(it).site == code)
            .collect();
        let is_built_in = self.program.span(code).file == FileId::BUILT_IN;
        let is_crowded = uses.len()
            >= if is_built_in {
                MAX_BUILT_IN_USES
            } else {
                MAX_USES
            };
        let own = uses
            .iter()
            .find(|it| self.has_same_code(recursion(it).first, call, MAX_LAYERS));
        match own.or(uses.first().filter(|_| is_crowded)) {
            Some(index) => self.call_again(*index, call, code),
            None => self.begin(call, code),
        }
    }

    fn has_same_code(&self, a: Val, b: Val, layers: u32) -> bool {
        match (&self.values[a], &self.values[b]) {
            _ if a == b || layers == 0 => true,
            (Node::Function(f, xs), Node::Function(g, ys)) => {
                f == g
                    && xs
                        .iter()
                        .zip(ys.iter())
                        .all(|(x, y)| self.has_same_code(*x, *y, layers - 1))
            }
            _ => true,
        }
    }

    fn begin(&mut self, first: Val, site: ExprId) -> Flow<Val> {
        let (recursion, start) = (self.clauses.recursions.len(), self.guard.clone());
        self.clauses.recursions.push(Recursion {
            site,
            first,
            later: None,
            result: None,
            is_owed: !self.is_excused,
        });
        self.active.push(Active {
            recursion,
            shape: Shape::Kept(first),
            is_later: false,
            has_widened: false,
        });
        let mut result = self.run_body(first, site);
        let recurs = self
            .clauses
            .calls
            .iter()
            .any(|it| it.recursion == recursion);
        if recurs && !matches!(result, Err(Stop::Lost(_))) {
            let end = std::mem::replace(&mut self.guard, start);
            result = self
                .follow_later_calls(self.active.len() - 1, site)
                .and(result);
            self.guard = end;
        }
        self.active.pop();
        result
    }

    /// Starts again until the shape covers each call that it leads to.
    fn follow_later_calls(&mut self, index: usize, site: ExprId) -> Flow<()> {
        let (recursion, mark) = (self.active[index].recursion, self.clauses.mark());
        self.active[index].is_later = true;
        loop {
            self.active[index].has_widened = false;
            let later = self.instance(&self.active[index].shape.clone());
            self.clauses.recursions[recursion].later = Some(later);
            self.clauses.recursions[recursion].result = None;
            self.release_first_calls(index, site)?;
            self.aside(|this| {
                this.hypothesise(recursion, None);
                this.follow_body(recursion, later, site)
            })?;
            if !self.active[index].has_widened {
                return Ok(());
            }
            self.clauses.roll_back(mark);
        }
    }

    pub fn follow_body(&mut self, recursion: usize, later: Val, site: ExprId) -> Flow<()> {
        let result = self.run_body(later, site)?;
        self.clauses.recursions[recursion].result = Some((self.guard.clone(), result));
        if self.is_typed() {
            self.release(result, site)
        } else {
            Ok(())
        }
    }

    /// The calls that the first one made were met before the shape was final.
    fn release_first_calls(&mut self, index: usize, site: ExprId) -> Flow<()> {
        let recursion = self.active[index].recursion;
        let own = self
            .clauses
            .calls
            .iter()
            .filter(|it| it.recursion == recursion);
        let own: Vec<_> = own.map(|it| (it.guard.clone(), it.call)).collect();
        own.into_iter().try_for_each(|(guard, call)| {
            self.aside(|this| {
                this.guard = guard;
                this.release_varying(&this.active[index].shape.clone(), call, site)
            })
        })
    }

    fn call_again(&mut self, index: usize, call: Val, site: ExprId) -> Flow<Val> {
        let Active {
            recursion,
            is_later,
            ..
        } = self.active[index];
        let mut shape = self.active[index].shape.clone();
        self.active[index].has_widened |= self.widen(&mut shape, call, MAX_LAYERS);
        self.active[index].shape = shape.clone();
        self.spend(self.guard.conditions.len(), site)?;
        self.clauses.calls.push(RecursiveCall {
            recursion,
            is_step: is_later,
            guard: self.guard.clone(),
            call,
        });
        if is_later {
            self.release_varying(&shape, call, site)?;
        }
        let result = self.computed();
        self.hypothesise(recursion, Some((call, result)));
        Ok(result)
    }

    fn hypothesise(&mut self, recursion: usize, returned: Option<(Val, Val)>) {
        let flag = self.solver.fresh(Sort::Bool);
        self.guard.conditions.push(flag);
        self.guard.hypotheses.push(self.clauses.hypotheses.len());
        self.clauses.hypotheses.push(Hypothesis {
            flag,
            recursion,
            returned,
        });
    }

    /// Makes the shape cover the value too, and tells whether that changed it.
    fn widen(&mut self, shape: &mut Shape, value: Val, layers: u32) -> bool {
        match (&mut *shape, self.values[value].clone()) {
            (Shape::Kept(kept), _) if *kept == value => return false,
            (Shape::Varying(form), _) => {
                return form
                    .take_if(|form| self.known_form(value) != Some(*form))
                    .is_some();
            }
            (Shape::Function(own, parts), Node::Function(code, held))
                if *own == code && parts.len() == held.len() =>
            {
                let widen =
                    |(part, value): (&mut Shape, &Val)| self.widen(part, *value, layers - 1);
                return parts
                    .iter_mut()
                    .zip(held.iter())
                    .map(widen)
                    .fold(false, |any, it| any | it);
            }
            (Shape::Function(..), _) => *shape = Shape::Varying(None),
            (&mut Shape::Kept(kept), _) => {
                *shape = match &self.values[kept] {
                    Node::Function(code, held) if layers > 0 => {
                        Shape::Function(*code, held.iter().copied().map(Shape::Kept).collect())
                    }
                    _ => Shape::Varying(self.known_form(kept)),
                };
                self.widen(shape, value, layers);
            }
        }
        true
    }

    /// It matters only where an operand of the wrong kind is a way out.
    fn known_form(&mut self, value: Val) -> Option<Term> {
        let form = (self.seeks_loop && !self.is_typed()).then(|| self.view(value, View::Form))?;
        self.solver.as_small(form).and(Some(form))
    }

    pub fn instance(&mut self, shape: &Shape) -> Val {
        match shape {
            Shape::Kept(value) => *value,
            Shape::Varying(form) => {
                let value = self.computed();
                self.values
                    .views
                    .extend(form.map(|form| ((value, View::Form), form)));
                value
            }
            Shape::Function(code, parts) => {
                let held = parts.iter().map(|part| self.instance(part)).collect();
                self.values.add(Node::Function(*code, held))
            }
        }
    }

    /// In a typed program, the later call takes the functions in its varying parts to end.
    fn release_varying(&mut self, shape: &Shape, value: Val, site: ExprId) -> Flow<()> {
        match shape {
            Shape::Varying(_) if self.is_typed() => deep(|| self.release(value, site)),
            Shape::Function(_, parts) => parts
                .iter()
                .zip(self.held(value))
                .try_for_each(|(part, held)| self.release_varying(part, held, site)),
            _ => Ok(()),
        }
    }
}
