//! Statements: the one being checked, and those that it uses.

use crate::data::{Checking, Context, Env, Trust};
use crate::machine::{Machine, Step};
use confute_core::{Expr, StatementId, TypeExpr};

impl<'a> Machine<'a> {
    /// The paths of this fail exactly where the target does.
    pub(crate) fn check_target(&mut self) -> Step<'a> {
        let statement = &self.program[self.goal.target];
        let preamble = self
            .goal
            .analysis
            .effects
            .preamble(self.program, self.goal.target);
        self.each(self.slice(&preamble), |m, id| m.global(id))
            .then(self, move |m, _| m.eval(statement.value, Env::default()))
            .then(self, move |m, value| {
                let Some(annotation) = statement.annotation else {
                    return Step::unit();
                };
                m.eval_type(annotation.ty, Env::default(), move |m, ty| {
                    m.state.context.is_own_claim = true;
                    m.test(value, ty).then(m, move |m, truth| {
                        Step::Done(truth).required(m.at(statement.value))
                    })
                })
            })
    }

    pub fn global(&mut self, id: StatementId) -> Step<'a> {
        if let Some(value) = self.globals.get(&id) {
            return Step::Done(*value);
        }
        if let Some(value) = self.state.globals.get(id.0) {
            self.depend_on_path();
            return Step::Done(*value);
        }
        if let Some(constant) = self.goal.analysis.constants.get(&id) {
            let value = self.value_of_constant(constant);
            return Step::Done(*self.globals.entry(id).or_insert(value));
        }
        if let Some((_, unsealed)) = self.state.defining.iter().find(|entry| entry.0 == id) {
            // It would be sealed by the time of a later call, so this path can find failures but
            // give no proof.
            return self.either(
                |_| Step::Done(unsealed),
                |m| m.cut_at("an annotation that mentions its own function"),
            );
        }
        let (outer, mark) = (self.state.context, self.path_mark());
        let statement = &self.program[id];
        // With no input there is just one path, and running it is exact.
        let abstracting =
            outer.abstracting && self.goal.analysis.effects.may_choose(statement.value);
        self.state.context = Context {
            must_return: outer.must_return,
            suspicion: outer.suspicion,
            ..Context::new(statement.value, abstracting)
        };
        // A function with just an arrow is relied on at its calls.
        let is_arrow = |ty| matches!(self.program[ty], Expr::Type(TypeExpr::Arrow { .. }));
        let may_fail = !matches!(self.program[statement.value], Expr::Lambda(_))
            || statement
                .annotation
                .is_some_and(|annotation| !is_arrow(annotation.ty))
                && !self.program[self.goal.target].group.contains(&id.0);
        if may_fail {
            let trust = Trust::Statement(id);
            let is_trusted = self.relies_on(trust);
            self.state.context.checking = if is_trusted {
                Checking::Trusted
            } else {
                Checking::Shallow(trust)
            };
            self.state.context.abstracting &= is_trusted;
        }
        self.evaluate_statement(id).then(self, move |m, value| {
            m.state.context = outer;
            if m.may_cache(mark) {
                return Step::Done(*m.globals.entry(id).or_insert(value));
            }
            m.depend_on_path();
            m.state.globals.set(id.0, value, m.arena);
            Step::Done(value)
        })
    }

    fn evaluate_statement(&mut self, id: StatementId) -> Step<'a> {
        let statement = &self.program[id];
        self.eval(statement.value, Env::default())
            .then(self, move |m, value| {
                let Some(annotation) = statement.annotation.filter(|annotation| annotation.seals)
                else {
                    return Step::Done(value);
                };
                let defining = m.state.defining;
                m.state.defining.push((id, value), m.arena);
                m.eval_type(annotation.ty, Env::default(), move |m, ty| {
                    m.state.defining = defining;
                    let is_unproved = matches!(m.state.context.checking, Checking::Shallow(_));
                    let checked = if is_unproved {
                        m.at(statement.value).check(value, ty)
                    } else {
                        Step::unit()
                    };
                    checked.then(m, move |m, _| m.wrap(value, ty, Trust::Statement(id)))
                })
            })
    }
}
