//! Termination by structural descent: finds the recursive statements in which one argument gets
//! shallower with every call.
//!
//! Inference may assume facts about a call that the program never makes only if that call would
//! return.

use crate::{Expr, ExprId, Pattern, Program, Slot, StatementId};

/// Bodies nested deeper than this are not looked into.
const MAX_DEPTH: u32 = 100;

/// By statement, whether its own recursion may go on forever.
pub fn partial_statements(program: &Program) -> Vec<bool> {
    let is_partial =
        |(index, statement): (usize, &crate::Statement)| match &program[statement.value] {
            Expr::Lambda(lambda) if lambda.recursive.is_some() => {
                let descends = |subject: usize| {
                    let locals = (0..lambda.params.len())
                        .map(|param| (param == subject).then_some(0))
                        .collect();
                    Descent {
                        program,
                        function: StatementId(index as u32),
                        subject,
                        locals,
                    }
                    .holds(lambda.body, 0)
                };
                statement.group.len() > 1 || !(0..lambda.params.len()).any(descends)
            }
            _ => statement.group.len() > 1,
        };
    program
        .statements
        .iter()
        .enumerate()
        .map(is_partial)
        .collect()
}

/// At least how many levels a value is shallower than the subject, if that is known.
type Margin = Option<i32>;

struct Descent<'a> {
    program: &'a Program,
    function: StatementId,
    subject: usize,
    locals: Vec<Margin>,
}

impl Descent<'_> {
    fn holds(&mut self, expr: ExprId, depth: u32) -> bool {
        let depth = depth + 1;
        match &self.program[expr] {
            _ if depth > MAX_DEPTH => false,
            Expr::Var(Slot::Global(id)) => *id != self.function,
            Expr::Apply(function, arguments) if self.is_itself(*function) => {
                let margin = arguments
                    .get(self.subject)
                    .and_then(|subject| self.margin(*subject, depth));
                margin > Some(0)
                    && arguments
                        .iter()
                        .all(|argument| self.holds(*argument, depth))
            }
            Expr::Let { value, body } => {
                let margin = self.margin(*value, depth);
                self.holds(*value, depth) && self.holds_with(&[margin], *body, depth)
            }
            Expr::Match { scrutinee, arms } => {
                let margin = self.margin(*scrutinee, depth);
                self.holds(*scrutinee, depth)
                    && arms.iter().all(|arm| {
                        let mut bindings = vec![Some(i32::MAX); arm.bindings as usize];
                        bind(&arm.pattern, margin, &mut bindings, depth);
                        self.holds_with(&bindings, arm.body, depth)
                    })
            }
            Expr::LetRec { .. } => false,
            other => {
                // These open a frame of their own, whose locals are not the ones known here.
                if matches!(other, Expr::Lambda(_) | Expr::Type(_)) {
                    let outer = std::mem::take(&mut self.locals);
                    let holds = self.holds_in_parts(other, depth);
                    self.locals = outer;
                    holds
                } else {
                    self.holds_in_parts(other, depth)
                }
            }
        }
    }

    fn holds_in_parts(&mut self, expr: &Expr, depth: u32) -> bool {
        let mut holds = true;
        expr.for_each_part(|part| holds = holds && self.holds(part, depth));
        holds
    }

    fn holds_with(&mut self, bindings: &[Margin], body: ExprId, depth: u32) -> bool {
        self.locals.extend(bindings);
        let holds = self.holds(body, depth);
        self.locals.truncate(self.locals.len() - bindings.len());
        holds
    }

    fn is_itself(&self, function: ExprId) -> bool {
        matches!(self.program[function], Expr::Var(Slot::Global(id)) if id == self.function)
    }

    fn margin(&self, expr: ExprId, depth: u32) -> Margin {
        match &self.program[expr] {
            _ if depth > MAX_DEPTH => None,
            Expr::Var(Slot::Local(back)) => *self.locals.iter().rev().nth(*back as usize)?,
            Expr::Field(record, _) => Some(self.margin(*record, depth + 1)?.saturating_add(1)),
            Expr::Cons(head, tail) => Some(
                self.margin(*head, depth + 1)?
                    .min(self.margin(*tail, depth + 1)?)
                    - 1,
            ),
            _ => None,
        }
    }
}

fn bind(pattern: &Pattern, margin: Margin, bindings: &mut [Margin], depth: u32) {
    if depth > MAX_DEPTH {
        return bindings.fill(None);
    }
    let inner = margin.map(|margin| margin.saturating_add(1));
    let mut part = |pattern, margin| bind(pattern, margin, bindings, depth + 1);
    match pattern {
        Pattern::Any | Pattern::Literal(_) | Pattern::Nil => {}
        Pattern::Bind(index, pattern) => {
            part(pattern, margin);
            if let Some(binding) = bindings.get_mut(*index as usize) {
                *binding = margin.min(*binding);
            }
        }
        Pattern::Cons(parts) | Pattern::Pair(parts) => [&parts.0, &parts.1]
            .into_iter()
            .for_each(|p| part(p, inner)),
        Pattern::Or(sides) => [&sides.0, &sides.1]
            .into_iter()
            .for_each(|side| part(side, margin)),
        Pattern::Variant(_, payload) => part(payload, inner),
        Pattern::Record(fields) => fields.iter().for_each(|field| part(&field.1, inner)),
    }
}
