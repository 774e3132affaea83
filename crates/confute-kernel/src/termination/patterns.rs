//! Patterns and equality on abstract values.

use super::state::{Flow, Interpreter, deep};
use super::values::{Env, Node, Part, Val, View};
use super::views::Form;
use confute_core::{Arm, Pattern, ScalarKind};
use confute_solver::{Sort, Term};

impl Interpreter<'_> {
    pub fn select_arm(&mut self, value: Val, arms: &[Arm], env: &mut Env) -> Flow<Val> {
        let unit = self.values.add(Node::Unit);
        let mut bindings: Vec<Vec<Val>> = arms
            .iter()
            .map(|arm| vec![unit; arm.bindings as usize])
            .collect();
        let test = |(arm, bound): (&Arm, &mut Vec<Val>)| self.matches(&arm.pattern, value, bound);
        let tests: Vec<Term> = arms.iter().zip(&mut bindings).map(test).collect();
        if !self.is_typed() {
            let any = tests
                .iter()
                .fold(Term::FALSE, |any, test| self.solver.or(any, *test));
            self.require(any)?;
        }
        self.cases(&tests, |this, index| {
            let outer = this.guard.opened.len();
            this.note_variants(&arms[index].pattern, value);
            let result = this.eval_with(&bindings[index], arms[index].body, env);
            this.guard.opened.truncate(outer);
            result
        })
    }

    /// The outermost ones, in a value that has matched.
    fn note_variants(&mut self, pattern: &Pattern, value: Val) {
        let mut pending = vec![(pattern, value)];
        while let Some((pattern, value)) = pending.pop() {
            match pattern {
                Pattern::Variant(..) => self.guard.opened.push(value),
                Pattern::Bind(_, inner) => pending.push((inner, value)),
                Pattern::Cons(parts) => pending.push((&parts.0, self.part(value, Part::Head))),
                Pattern::Pair(parts) => pending.extend([
                    (&parts.0, self.part(value, Part::First)),
                    (&parts.1, self.part(value, Part::Second)),
                ]),
                _ => {}
            }
        }
    }

    fn matches(&mut self, pattern: &Pattern, value: Val, bound: &mut [Val]) -> Term {
        self.fuel = self.fuel.saturating_sub(1);
        let (is_built, parts) = match pattern {
            Pattern::Any => return Term::TRUE,
            Pattern::Bind(index, inner) => {
                bound[*index as usize] = value;
                return deep(|| self.matches(inner, value, bound));
            }
            Pattern::Literal(scalar) => {
                let literal = self.values.scalar(self.solver, scalar);
                return self.equal(value, literal);
            }
            Pattern::Or(sides) => return deep(|| self.matches_either(sides, value, bound)),
            Pattern::Nil => return self.is_list(value, false),
            Pattern::Cons(parts) => (
                self.is_list(value, true),
                vec![(Part::Head, &parts.0), (Part::Tail, &parts.1)],
            ),
            Pattern::Pair(parts) => (
                self.fits(value, Form::Pair),
                vec![(Part::First, &parts.0), (Part::Second, &parts.1)],
            ),
            Pattern::Variant(tag, payload) => (
                self.has_form(value, Form::Variant(*tag)),
                vec![(Part::Payload(*tag), &**payload)],
            ),
            Pattern::Record(fields) => {
                let mut tests: Vec<Term> = fields
                    .iter()
                    .map(|it| self.has_field(value, it.0))
                    .collect();
                // An annotation may have hidden a field.
                if !self.is_typed() {
                    tests.push(self.solver.fresh(Sort::Bool));
                }
                (
                    self.all(&tests),
                    fields.iter().map(|it| (Part::Field(it.0), &it.1)).collect(),
                )
            }
        };
        parts.into_iter().fold(is_built, |all, (part, pattern)| {
            let part = self.part(value, part);
            let test = deep(|| self.matches(pattern, part, bound));
            self.solver.and(all, test)
        })
    }

    fn matches_either(
        &mut self,
        sides: &(Pattern, Pattern),
        value: Val,
        bound: &mut [Val],
    ) -> Term {
        let mut other = bound.to_vec();
        let (left, right) = (
            self.matches(&sides.0, value, bound),
            self.matches(&sides.1, value, &mut other),
        );
        for (own, other) in bound.iter_mut().zip(other) {
            *own = self.choice(left, *own, other);
        }
        self.solver.or(left, right)
    }

    pub fn equal(&mut self, a: Val, b: Val) -> Term {
        deep(|| {
            self.equal_to_known(a, b)
                .or_else(|| self.equal_to_known(b, a))
        })
        .unwrap_or_else(|| {
            let equal = self.solver.fresh(Sort::Bool);
            let forms = [a, b].map(|it| self.has_form(it, Form::Scalar(ScalarKind::Int)));
            let (are_ints, same) = (self.all(&forms), self.same_view(a, b, View::Int));
            let agrees = self.solver.equal(equal, same);
            self.values
                .facts
                .push(self.solver.implies(are_ints, agrees));
            if [a, b]
                .iter()
                .any(|it| self.values.views.contains_key(&(*it, View::Length)))
            {
                let same = self.same_view(a, b, View::Length);
                self.values.facts.push(self.solver.implies(equal, same));
            }
            equal
        })
    }

    /// Absent if the form of `known` does not settle it.
    fn equal_to_known(&mut self, value: Val, known: Val) -> Option<Term> {
        let (kind, same) = match (self.values[known].clone(), &self.values[value]) {
            (Node::Nil, _) => return Some(self.is_list(value, false)),
            (Node::Variant(tag, payload), _) => {
                let own = self.part(value, Part::Payload(tag));
                let tests = [
                    self.has_form(value, Form::Variant(tag)),
                    self.equal(own, payload),
                ];
                return Some(self.all(&tests));
            }
            (Node::Text(text), Node::Text(own)) => return Some(self.solver.boolean(text == *own)),
            (Node::Text(text), _) if text.is_empty() => (
                ScalarKind::String,
                self.same_view(value, known, View::Length),
            ),
            (Node::Text(_), _) => {
                let tests = [
                    self.same_view(value, known, View::Length),
                    self.solver.fresh(Sort::Bool),
                ];
                (ScalarKind::String, self.all(&tests))
            }
            (Node::Unit, _) => (ScalarKind::Unit, Term::TRUE),
            (Node::Int(_), _) => (ScalarKind::Int, self.same_view(value, known, View::Int)),
            (Node::Bool(_), _) => (ScalarKind::Bool, self.same_view(value, known, View::Bool)),
            _ => return None,
        };
        let fits = self.fits(value, Form::Scalar(kind));
        Some(self.solver.and(fits, same))
    }

    fn same_view(&mut self, a: Val, b: Val, view: View) -> Term {
        let (a, b) = (self.view(a, view), self.view(b, view));
        self.solver.equal(a, b)
    }
}
