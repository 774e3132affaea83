//! Noticing that a run does not end, or that its stack gets deep. A spent budget shows neither.

use crate::machine::{Machine, Mode, Run, Stop};
use crate::state::{Frame, Marked, Position, Sought, Watch};
use crate::value::{Env, FunctionKind, Shape, Value, same_value};
use confute_core::{Code, Cycle, Datum, Expr, ExprId, Fault, FileId, Symbol};

/// How many calls of a cycle a report lists.
const MAX_LISTED: usize = 4;
/// The parts of a call that the oracle is shown, and how deep they go.
const MAX_PARTS: u32 = 1_000;
const MAX_DEPTH: u32 = 40;
const MAX_ANSWERS: usize = 8;
/// The oracle is dear, so it is asked only after this many calls.
const PATIENCE: u64 = 150;
/// `confute run` waits longer where a contract may still stop the calls.
const PATIENCE_UNDER_CONTRACT: u64 = 1 << 14;

impl Machine<'_> {
    pub(super) fn position(&self) -> Position {
        Position {
            drives: self.drives,
            frames: self.frames.len(),
        }
    }

    /// The recursive function at `code` is about to run in `env`. Checks of annotations do not count.
    pub(super) fn watch_call(&mut self, code: ExprId, function: Symbol, env: &Env) -> Run<()> {
        let Some(mut watch) = self.watch.take_if(|_| self.context.in_type.is_none()) else {
            return Ok(());
        };
        let fault = match &mut watch.sought {
            Sought::Loop {
                marked,
                oldest,
                calls,
                interval,
            } => {
                *calls += 1;
                let mut cycle = self.compare_with_marked(marked, code, env);
                if cycle.is_none() && *calls >= *interval {
                    let latest = marked.take().filter(|it| it.calls.len() > 1);
                    if self.is_oracle_due(*calls) {
                        let mut suspects = oldest.take().into_iter().chain(latest);
                        cycle = suspects
                            .find(|it| self.never_returns(it))
                            .map(|it| (it, false));
                    } else if oldest.is_none() {
                        *oldest = latest;
                    }
                    // Not a multiple, so that each function of a cycle gets its turn.
                    *interval = 2 * *interval + 1;
                }
                // A report is clearer about the program's own function, if one is in the cycle.
                marked.take_if(|it| self.is_built_in(it.code) && !self.is_built_in(code));
                marked.get_or_insert_with(|| self.mark(code, env));
                cycle.map(|(marked, repeats)| self.cycle(&marked, repeats))
            }
            Sought::Depth { limit, stack } => {
                stack.extend(
                    self.takes_frame(code, stack.is_empty())
                        .then(|| self.position()),
                );
                (stack.len() >= *limit as usize).then_some(Fault::DeepStack {
                    function,
                    depth: *limit,
                })
            }
        };
        let culprit = watch.culprit;
        self.watch = Some(watch);
        let Some(fault) = fault else { return Ok(()) };
        let mut failure = self.failure(fault);
        failure.culprit = culprit.or(failure.culprit);
        Err(Stop::Failed(failure))
    }

    fn is_oracle_due(&self, calls: u64) -> bool {
        let is_under_contract = || {
            self.frames
                .iter()
                .any(|frame| matches!(frame, Frame::Result(_)))
        };
        calls >= PATIENCE
            && (self.mode == Mode::Replay
                || calls >= PATIENCE_UNDER_CONTRACT
                || !is_under_contract())
    }

    /// Runs a call that has to end.
    pub fn watched<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        if self.watch.is_some() {
            return work(self);
        }
        self.watch = Some(Watch::for_loops(Some(self.context.owner)));
        let result = work(self);
        self.watch = None;
        result
    }

    /// The library keeps its own loops off the stack.
    fn takes_frame(&self, code: ExprId, is_first: bool) -> bool {
        let is_jump = self
            .program
            .typing
            .as_ref()
            .is_some_and(|it| it.jumps.contains(&self.program.span(self.at)));
        !self.is_built_in(code) && (is_first || !is_jump)
    }

    fn is_built_in(&self, code: ExprId) -> bool {
        self.program.span(code).file == FileId::BUILT_IN
    }

    fn mark(&self, code: ExprId, env: &Env) -> Marked {
        Marked {
            position: self.position(),
            code,
            calls: vec![env.clone()],
            omitted: 0,
            again_at: self.at,
            choices: self.progress.choices,
        }
    }

    /// Takes the marked call if this is the same one again.
    fn compare_with_marked(
        &self,
        marked: &mut Option<Marked>,
        code: ExprId,
        env: &Env,
    ) -> Option<(Marked, bool)> {
        let own = marked.as_mut().filter(|it| it.code == code)?;
        let repeats = own.choices == self.progress.choices
            && own.calls[0]
                .values()
                .zip(env.values())
                .all(|(a, b)| same_value(a, b));
        own.again_at = self.at;
        if repeats || own.calls.len() < MAX_LISTED {
            own.calls.push(env.clone());
        } else {
            own.omitted += 1;
        }
        Some((marked.take_if(|_| repeats)?, true))
    }

    fn never_returns(&self, marked: &Marked) -> bool {
        let call = || {
            self.function_datum(
                Code::Lambda(marked.code),
                &marked.calls[0],
                &mut { MAX_PARTS },
                MAX_DEPTH,
            )
        };
        self.oracle.is_some_and(|oracle| oracle(&call()))
    }

    fn cycle(&mut self, marked: &Marked, repeats: bool) -> Fault {
        let arguments = |env: &Env| {
            let newest_first: Vec<_> = env.locals().map(|it| self.snapshot(it)).collect();
            newest_first.into_iter().rev().collect()
        };
        let calls = marked.calls.iter().map(arguments).collect();
        let function = match &self.program[marked.code] {
            Expr::Lambda(lambda) if !self.is_built_in(marked.code) => lambda.recursive,
            _ => None,
        };
        self.at = marked.again_at;
        let omitted = if repeats { marked.omitted } else { 0 };
        Fault::Endless(Box::new(Cycle {
            calls,
            function,
            repeats,
            omitted,
        }))
    }

    fn function_datum(&self, code: Code, env: &Env, parts: &mut u32, depth: u32) -> Datum {
        let given: Vec<&Value> = env.locals().collect();
        let held = env.captured().iter().chain(given.into_iter().rev());
        Datum::Function(
            code,
            held.map(|it| self.datum(it, parts, depth - 1)).collect(),
        )
    }

    fn datum(&self, value: &Value, parts: &mut u32, depth: u32) -> Datum {
        if let Some(scalar) = value.scalar() {
            return Datum::Scalar(scalar);
        }
        let size = value.list_length().unwrap_or(0).saturating_add(1);
        let Some(left) = u32::try_from(size)
            .ok()
            .and_then(|size| parts.checked_sub(size))
            .filter(|_| depth > 0)
        else {
            return Datum::Unknown;
        };
        *parts = left;
        let mut part = |value| self.datum(value, parts, depth - 1);
        match (value, value.shape()) {
            (Value::Nil, _) | (_, Some(Shape::Cons { .. })) => {
                Datum::List(value.items().map(part).collect())
            }
            (_, Some(Shape::Pair(a, b))) => Datum::Pair(Box::new((part(a), part(b)))),
            (_, Some(Shape::Variant(tag, payload))) => {
                Datum::Variant(*tag, Box::new(part(payload)))
            }
            (_, Some(Shape::Record(record))) => {
                Datum::Record(record.fields.iter().map(|it| (it.0, part(&it.1))).collect())
            }
            (Value::Function(function), _) => match &function.kind {
                FunctionKind::Closure { code, env, .. }
                    if matches!(self.program[*code], Expr::Lambda(_)) =>
                {
                    self.function_datum(Code::Lambda(*code), env, parts, depth)
                }
                FunctionKind::Member(group, index) => self.function_datum(
                    Code::Member(group.code, *index as u32),
                    &group.env,
                    parts,
                    depth,
                ),
                // Each function of a typed program is deterministic.
                FunctionKind::MadeUp(index) if self.program.typing.is_some() => {
                    let answers = self.progress.tables[*index]
                        .answers
                        .iter()
                        .take(MAX_ANSWERS);
                    Datum::Table(
                        answers
                            .map(|it| (part(&it.argument), part(&it.result)))
                            .collect(),
                    )
                }
                FunctionKind::Wrapper(wrapper) if self.program.typing.is_some() => {
                    part(&wrapper.inner)
                }
                _ => Datum::Unknown,
            },
            _ => Datum::Unknown,
        }
    }
}
