//! Closures and calls.
//!
//! A small function is evaluated in place, so that its tests narrow the caller's values. Any other is
//! evaluated once for each set of arguments, and a recursive call widens those.

use super::domain::{Cell, Code, EMPTY, Part, Set, Shape};
use super::eval::Frame;
use super::{Analysis, Call, Outcome, Stop, Summary, Value};
use confute_core::{Expr, ExprId, Lambda, RecGroup, StatementId};

/// Closures that nest deeper than this go into cells.
const MAX_NESTING: usize = 4;
/// The most expressions in a function that is evaluated in place, and how deep such calls go.
const MAX_INLINE_SIZE: usize = 64;
const MAX_INLINE_DEPTH: usize = 8;

impl Analysis<'_> {
    pub(super) fn put_in_cell(&mut self, cell: Cell, value: Value) -> Outcome<Value> {
        let set = self.set_of(value);
        if self.domain[set] == Shape::Plain {
            return Ok(value);
        }
        let reference = self.domain.store(cell, set);
        self.value(reference)
    }

    pub(super) fn closure(&mut self, code: Code, held: Vec<Value>) -> Outcome<Value> {
        let mut parts = vec![(Part::Code(code), self.of_shape(Shape::Plain)?)];
        for (index, mut value) in held.into_iter().enumerate() {
            let set = self.set_of(value);
            if let Code::Lambda(site, _) | Code::Member(site, _) = code
                && self.domain.nesting(set) >= MAX_NESTING
            {
                value = self.put_in_cell((site, index), value)?;
            }
            parts.push((Part::Held(code, index), value));
        }
        self.build(parts)
    }

    pub(super) fn members(
        &mut self,
        site: ExprId,
        group: &RecGroup,
        captured: &[Value],
    ) -> Outcome<Vec<Value>> {
        let member = |index| self.closure(Code::Member(site, index), captured.to_vec());
        (0..group.members.len()).map(member).collect()
    }

    /// A statement with a contract is left to the search.
    pub(super) fn global(&mut self, id: StatementId) -> Outcome<Value> {
        let statement = &self.program[id];
        if statement.annotation.is_some_and(|it| it.seals) {
            return Err(Stop::MayFail);
        }
        match self.program[statement.value] {
            Expr::Lambda(_) => self.eval(statement.value, &mut Frame::default()),
            _ => self.summarised(Code::Statement(id), &[]),
        }
    }

    pub(super) fn apply(&mut self, function: Value, arguments: &[Value]) -> Outcome<Value> {
        if arguments.is_empty() {
            return Ok(function);
        }
        let (parts, mut exits) = (self.parts(function)?, Vec::new());
        for (part, _) in parts.iter() {
            let code = match part {
                Part::Code(code) => *code,
                Part::Held(..) => break,
                _ => return Err(Stop::MayFail),
            };
            let mut held = Vec::new();
            for (part, _) in parts.iter() {
                if matches!(part, Part::Held(owner, _) if *owner == code) {
                    held.push(self.part(function, *part)?);
                }
            }
            exits.extend(self.branch(|this| this.enter(code, held, arguments))?);
        }
        self.merge(exits)
    }

    fn enter(&mut self, code: Code, mut held: Vec<Value>, arguments: &[Value]) -> Outcome<Value> {
        self.spend()?;
        let program = self.program;
        let (result, rest) = match code {
            Code::Foreign(arrow) => (self.call_foreign(arrow, arguments[0])?, &arguments[1..]),
            Code::Member(site, index) => {
                let Expr::LetRec { group, .. } = &program[site] else {
                    return Err(Stop::MayFail);
                };
                let mut frame = Frame {
                    locals: self.members(site, group, &held)?,
                    captured: held,
                };
                (
                    self.eval(group.members[index].function, &mut frame)?,
                    arguments,
                )
            }
            Code::Lambda(site, given) => {
                let Expr::Lambda(lambda) = &program[site] else {
                    return Err(Stop::MayFail);
                };
                let wanted = lambda.params.len() - given;
                let (taken, rest) = arguments.split_at(wanted.min(arguments.len()));
                held.extend(taken);
                if taken.len() < wanted {
                    return self.closure(Code::Lambda(site, given + taken.len()), held);
                }
                (self.call(site, lambda, held)?, rest)
            }
            Code::Statement(_) => return Err(Stop::MayFail),
        };
        crate::stack::deep(|| self.apply(result, rest))
    }

    fn call(&mut self, site: ExprId, lambda: &Lambda, held: Vec<Value>) -> Outcome<Value> {
        let code = Code::Lambda(site, 0);
        if self.inlined == MAX_INLINE_DEPTH || lambda.recursive.is_some() || !self.is_small(site) {
            return self.summarised(code, &held);
        }
        let outer = self.inlined;
        self.inlined += 1;
        let result = self.run(code, held);
        self.inlined = outer;
        result
    }

    fn is_small(&mut self, lambda: ExprId) -> bool {
        *self.small.entry(lambda).or_insert_with(|| {
            let (mut pending, mut size) = (vec![lambda], 0);
            while let Some(expr) = pending.pop().filter(|_| size <= MAX_INLINE_SIZE) {
                size += 1;
                match &self.program[expr] {
                    Expr::Vouched { call, .. } => pending.push(*call),
                    other => other.for_each_part(|part| pending.push(part)),
                }
            }
            size <= MAX_INLINE_SIZE
        })
    }

    fn run(&mut self, code: Code, mut held: Vec<Value>) -> Outcome<Value> {
        let program = self.program;
        match code {
            Code::Statement(id) => self.eval(program[id].value, &mut Frame::default()),
            Code::Lambda(site, _) if let Expr::Lambda(lambda) = &program[site] => {
                let mut frame = Frame {
                    locals: held.split_off(lambda.captures.len()),
                    captured: held,
                };
                self.eval(lambda.body, &mut frame)
            }
            _ => Err(Stop::MayFail),
        }
    }

    fn summarised(&mut self, code: Code, held: &[Value]) -> Outcome<Value> {
        let mut sets: Vec<Set> = held.iter().map(|it| self.set_of(*it)).collect();
        self.domain.work += self.active.len() / 16;
        let mut outer = self.active.iter().rev().filter(|it| it.0 == code);
        let call = match outer.next().cloned() {
            None => (code, sets),
            // A function may be called inside itself by chance, as `List.map` is. So the first such
            // call is kept apart, unless it is direct.
            Some(head) if outer.next().is_none() && self.active.last() != Some(&head) => {
                self.widen_all(&head.1, &mut sets);
                (code, sets)
            }
            Some(head) => {
                let old = self.summary(&head).arguments.clone();
                self.widen_all(&old, &mut sets);
                self.summary(&head).arguments = sets;
                head
            }
        };
        let pass = self.pass;
        if self.summary(&call).pass != pass {
            self.active.push(call.clone());
            let inlined = std::mem::take(&mut self.inlined);
            self.settle(&call)?;
            self.inlined = inlined;
            self.active.pop();
        }
        let summary = self.summary(&call);
        summary.is_read = true;
        let result = summary.result;
        self.value(result)
    }

    fn widen_all(&mut self, old: &[Set], new: &mut [Set]) {
        for (old, new) in old.iter().zip(new) {
            *new = self.domain.widen(*old, *new);
        }
    }

    fn summary(&mut self, call: &Call) -> &mut Summary {
        self.summaries
            .entry(call.clone())
            .or_insert_with(|| Summary {
                arguments: call.1.clone(),
                result: EMPTY,
                pass: 0,
                is_read: false,
            })
    }

    /// Evaluates a call until neither its arguments nor its result grow.
    fn settle(&mut self, call: &Call) -> Outcome<()> {
        self.summary(call).pass = self.pass;
        loop {
            let summary = self.summary(call);
            summary.is_read = false;
            let (arguments, old) = (summary.arguments.clone(), summary.result);
            let found = self.result_of(call.0, &arguments)?;
            let new = self.domain.widen(old, found);
            let summary = self.summary(call);
            summary.result = new;
            let was_too_small = new != old && summary.is_read;
            if !was_too_small && summary.arguments == arguments {
                return Ok(());
            }
            // Other calls may have used the old result too, so there has to be another pass.
            self.domain.is_stale = true;
        }
    }

    fn result_of(&mut self, code: Code, held: &[Set]) -> Outcome<Set> {
        let (values, trail) = (self.values.len(), self.trail.len());
        let held: Outcome<Vec<Value>> = held.iter().map(|it| self.value(*it)).collect();
        let result = match held.and_then(|held| self.run(code, held)) {
            Ok(value) => self.set_of(value),
            Err(Stop::Unreachable) => EMPTY,
            Err(stop) => return Err(stop),
        };
        self.values.truncate(values);
        self.trail.truncate(trail);
        Ok(result)
    }
}
