//! Predicates, and `is`.
//!
//! An `is` that no run can decide may stand in a predicate. It is guessed there, and the predicate
//! counts as false only if it is false, or fails, under every guess.

use super::{Fit, Miss, Why};
use crate::Stuck;
use crate::machine::{Context, Machine, Mode, Run, Stop, Subject};
use crate::state::Guesses;
use crate::value::{Type, Value, Wrapper};
use confute_core::{Expr, ExprId, TypeExpr};

const MAX_GUESSES: usize = 4;
const MAX_CLAIMS: usize = 1 << 14;

impl Machine<'_> {
    pub fn is(&mut self, value: &Value, ty: &Type) -> Run<bool> {
        let (subject, path_start) = (Subject::Tested(self.at), self.path.len());
        let context = Context {
            subject,
            path_start,
            strict: true,
            binding: false,
            ..self.context
        };
        match self.within(context, |machine| machine.test(value, ty))? {
            Fit::Yes => Ok(true),
            Fit::No(_) => Ok(false),
            Fit::Presumed if self.context.predicate.is_none() => self.stuck(Stuck::Undecidable),
            Fit::Presumed => {
                let guesses = &mut self.guesses;
                guesses.claim = Some((value.clone(), ty.clone()));
                guesses.asked += 1;
                Ok(guesses.asked > MAX_GUESSES || (guesses.script >> (guesses.asked - 1)) & 1 == 0)
            }
        }
    }

    /// Tests a wrapped value with the predicate of the refinement `ty`.
    pub(super) fn test_predicate(
        &mut self,
        value: Value,
        predicate: &Value,
        ty: &Type,
    ) -> Run<Fit> {
        let first_probe = self.progress.next_probe;
        let (mut verdict, first) = self.run_predicate(&value, predicate, ty, 0);
        if first.asked == 0 {
            return verdict;
        }
        if let (Ok(Fit::Yes), 1, Mode::Run, true) =
            (&verdict, first.asked, self.mode, self.context.binding)
        {
            self.record_claim(&value, predicate, ty, first.claim);
        }
        let (mut script, mut asked, mut miss) = (0, first.asked, None);
        let last_probe = self.progress.next_probe;
        loop {
            match verdict {
                Ok(Fit::No(found)) => miss.get_or_insert(found),
                Err(Stop::Failed(failure)) => miss.get_or_insert(Box::new(Miss::Failed(failure))),
                Ok(_) | Err(Stop::Assumed(_)) => return Ok(Fit::Presumed),
                Err(stop) => return Err(stop),
            };
            script += 1;
            if asked > MAX_GUESSES || script == 1 << asked {
                return Ok(miss
                    .filter(|_| asked <= MAX_GUESSES)
                    .map_or(Fit::Presumed, Fit::No));
            }
            self.progress.next_probe = first_probe;
            let guesses;
            (verdict, guesses) = self.run_predicate(&value, predicate, ty, script);
            self.progress.next_probe = self.progress.next_probe.max(last_probe);
            asked = asked.max(guesses.asked);
        }
    }

    fn run_predicate(
        &mut self,
        value: &Value,
        predicate: &Value,
        ty: &Type,
        script: u32,
    ) -> (Run<Fit>, Guesses) {
        let text = match ty.site.map(|site| &self.program[site]) {
            Some(Expr::Type(TypeExpr::Refine { predicate, .. })) => *predicate,
            _ => self.at,
        };
        let outer = std::mem::replace(
            &mut self.guesses,
            Guesses {
                script,
                ..Guesses::default()
            },
        );
        let context = Context {
            predicate: Some(text),
            ..self.context.inside_type()
        };
        let verdict = self.within(context, |machine| {
            machine.at = text;
            let answer = machine.call(predicate, value.clone())?;
            if machine.boolean(&answer)? {
                return Ok(Fit::Yes);
            }
            let call = match &machine.program[text] {
                Expr::Lambda(_) => machine
                    .guesses
                    .calls
                    .drain(..)
                    .find(|call| call.0 == machine.at),
                _ => Some((text, vec![value.clone()])),
            };
            Ok(Fit::no(value, ty, Why::Predicate(call)))
        });
        (verdict, std::mem::replace(&mut self.guesses, outer))
    }

    /// Remembers the arguments of a call in the text of the current predicate. They start at
    /// `start` on the stack.
    pub fn note_call(&mut self, apply: ExprId, start: usize) {
        let Some(text) = self.context.predicate else {
            return;
        };
        let (text, call) = (self.program.span(text), self.program.span(apply));
        if text.file == call.file && text.start <= call.start && call.end <= text.end {
            self.guesses.calls.retain(|noted| noted.0 != apply);
            self.guesses
                .calls
                .push((apply, self.operands[start..].to_vec()));
        }
    }

    /// If the predicate is false without its one guess, later calls hold the function to that
    /// arrow.
    fn record_claim(
        &mut self,
        value: &Value,
        predicate: &Value,
        ty: &Type,
        claim: Option<(Value, Type)>,
    ) {
        let Some((Value::Function(function), arrow)) =
            claim.filter(|claim| claim.1.arrow().is_some())
        else {
            return;
        };
        if let (Ok(Fit::No(_)), Guesses { asked: 1, .. }) =
            self.run_predicate(value, predicate, ty, 1)
        {
            // To forget a claim only makes blame less exact.
            if self.claimed_arrows.len() == MAX_CLAIMS {
                self.claimed_arrows.clear();
            }
            let contract = self.context.subject.contract(self);
            self.claimed_arrows.insert(
                function.identity,
                Wrapper {
                    inner: Value::Absent,
                    arrows: vec![arrow],
                    contract,
                },
            );
        }
    }
}
