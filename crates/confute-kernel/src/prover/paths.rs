//! The open paths of one statement. A search picks their order, and cannot drop one unseen.

use super::proof::{Account, Vacuity};
use super::{Derivation, Obligation};
use crate::data::{Context, Route};
use crate::machine::{Adviser, Event, Goal, Machine, ProbeStage, Probed, Strategy, Task};
use crate::obstacle::Obstacle;
use crate::reason::Reason;
use crate::rules::{induction_subjects, is_circular};
use bumpalo::Bump;
use confute_core::Quarry;

pub struct Prover<'a> {
    machine: Machine<'a>,
    slots: Vec<Option<Task<'a>>>,
    free: Vec<u32>,
    /// How many paths were begun and not closed, those that were given up included.
    unclosed: u64,
    has_begun: bool,
    /// Whether the target's own evaluation got to its end on some path.
    has_returned: bool,
}

/// A path that waits for its turn.
#[must_use]
pub struct OpenPath {
    slot: u32,
    /// The search may change it.
    pub route: Route,
}

/// A path that cannot go on, and is not closed.
#[must_use]
pub struct StuckPath(OpenPath);

/// How a turn ended.
pub enum Advance {
    Closed,
    /// The path goes on in these: just one if it ran out of time.
    Continued(Vec<OpenPath>),
    Failed(StuckPath),
    Cut(StuckPath, Obstacle),
}

/// What a search can learn from an attempt, whether or not that gave a proof.
#[derive(Clone, Copy, Debug)]
pub struct Statistics {
    /// Some call was replaced by what is known of it.
    pub abstracted: bool,
    pub met_recursion: bool,
    /// How many branches of the program were taken.
    pub branches_reached: usize,
    /// How many probes were followed to their end.
    pub probes_passed: u64,
}

impl<'a> Prover<'a> {
    pub fn new(
        arena: &'a Bump,
        goal: Goal<'a>,
        mut strategy: Strategy,
        adviser: &'a dyn Adviser<'a>,
    ) -> Self {
        strategy.subject = strategy
            .subject
            .filter(|place| induction_subjects(goal.analysis, goal.target).contains(place));
        Prover {
            machine: Machine::new(arena, goal, strategy, adviser),
            slots: Vec::new(),
            free: Vec::new(),
            unclosed: 0,
            has_begun: false,
            has_returned: false,
        }
    }

    pub fn machine(&self) -> &Machine<'a> {
        &self.machine
    }

    /// Lends the machine, on a copy of the last path.
    pub fn scratch<T>(&mut self, work: impl FnOnce(&mut Machine<'a>) -> T) -> T {
        self.machine.scratch(work)
    }

    pub fn charge(&mut self, work: u64) {
        self.machine.charge(work);
    }

    /// Sets the work past which nothing may go on.
    pub fn stop_at(&mut self, work: u64) {
        self.machine.stop_at(work);
    }

    pub fn set_solver_effort(&mut self, work: u64) {
        self.machine.solver.set_effort(work);
    }

    /// The bytes that the waiting paths take.
    pub fn memory(&self) -> usize {
        size_of_val(&self.slots[..])
    }

    pub fn statistics(&self) -> Statistics {
        let findings = &self.machine.findings;
        Statistics {
            abstracted: findings.abstracted,
            met_recursion: findings.met_recursion,
            branches_reached: findings.reached.len(),
            probes_passed: findings.passed,
        }
    }

    /// The path from the start of the target. Each call gives one more.
    pub fn begin(&mut self) -> OpenPath {
        let machine = &mut self.machine;
        let mut context = Context::new(
            machine.program[machine.goal.target].value,
            machine.strategy.abstracting,
        );
        context.suspicion = (machine.strategy.quarry != Quarry::Failure).then_some(0);
        machine.state = machine.initial_state(context);
        self.has_begun = true;
        self.open(self.machine.task(|m| m.check_target()))
    }

    /// Runs a path until it is closed, forks or gets stuck, or the work done reaches `until`.
    pub fn advance(&mut self, path: OpenPath, until: u64) -> Advance {
        let Some(task) = self.take(path) else {
            return Advance::Closed;
        };
        let advance = match self.machine.run(task, until) {
            Event::Returned(_) => {
                self.has_returned = true;
                self.machine.record_closed(Reason::Passed);
                Advance::Closed
            }
            Event::Closed(reason) => {
                self.machine.record_closed(reason);
                Advance::Closed
            }
            Event::Continued(tasks) => {
                Advance::Continued(tasks.into_iter().map(|task| self.open(task)).collect())
            }
            Event::Failed => Advance::Failed(self.stuck()),
            Event::Cut => Advance::Cut(self.stuck(), self.machine.obstacle.clone()),
        };
        self.unclosed -= 1;
        advance
    }

    /// Lets `attempt` show, within `work`, that no run takes the path. Otherwise it is given up.
    pub fn discharge<T>(
        &mut self,
        path: StuckPath,
        work: u64,
        attempt: impl FnOnce(&mut Obligation<'_, 'a>) -> T,
    ) -> Option<T> {
        self.machine.state = self.take(path.0)?.state;
        let (result, is_closed) = self
            .machine
            .limited(work, |m| Obligation::attempt(m, attempt));
        if is_closed {
            self.machine.record_closed(Reason::RuledOut);
            self.unclosed -= 1;
        }
        Some(result)
    }

    /// Frees a path that will not be followed. There can be no proof after that.
    pub fn give_up(&mut self, path: OpenPath) {
        self.take(path);
    }

    /// The invariant of the kernel that was found broken, if any was.
    pub fn internal_error(&self) -> Option<&'static str> {
        let is_disputed = self.machine.solver.is_disputed();
        let dispute = is_disputed
            .then_some("the built-in solver found no model where the external one has one");
        self.machine.findings.broken.get().or(dispute)
    }

    /// The derivation of the target, if every path is closed.
    pub fn finish(self) -> Option<Derivation> {
        let Machine {
            program,
            goal,
            strategy,
            findings,
            trace,
            ..
        } = &self.machine;
        let is_complete = self.has_begun && self.unclosed == 0 && !strategy.is_random;
        if !is_complete || is_circular(findings) || self.internal_error().is_some() {
            return None;
        }
        let account = Account {
            paths: findings.passed.max(1),
            vacuity: self.vacuity(),
            by_induction: findings.by_induction,
            by_inference: findings.by_inference,
            lemmas: findings.lemmas.clone(),
            overlooks_choices: findings.overlooks_choices,
            absent: findings.absent.get(),
            trace: trace.as_ref().map(|trace| trace.lines(program).into()),
        };
        Some(Derivation::new(goal.target, account))
    }

    fn vacuity(&self) -> Option<Vacuity> {
        let Machine {
            program, findings, ..
        } = &self.machine;
        let stopped_at = |stage| findings.probed.iter().find(|probed| probed.stage == stage);
        if let Some(Probed { domain, .. }) = stopped_at(ProbeStage::Begun) {
            return Some(Vacuity::EmptyDomain(program.span(*domain)));
        }
        let never_returns = !self.has_returned || stopped_at(ProbeStage::Called).is_some();
        let assumption = findings.false_assumption.filter(|_| never_returns)?;
        Some(Vacuity::FalseAssumption(program.span(assumption)))
    }

    fn open(&mut self, task: Task<'a>) -> OpenPath {
        self.unclosed += 1;
        let slot = self.free.pop().unwrap_or_else(|| {
            self.slots.push(None);
            self.slots.len() as u32 - 1
        });
        self.slots[slot as usize] = Some(task);
        OpenPath {
            slot,
            route: task.state.route,
        }
    }

    fn stuck(&mut self) -> StuckPath {
        StuckPath(self.open(self.machine.task(|m| m.broken("a stuck path was run"))))
    }

    fn take(&mut self, path: OpenPath) -> Option<Task<'a>> {
        let Some(mut task) = self
            .slots
            .get_mut(path.slot as usize)
            .and_then(Option::take)
        else {
            self.machine
                .note_broken("a path was handed to another prover");
            return None;
        };
        self.free.push(path.slot);
        task.state.route = path.route;
        Some(task)
    }
}
