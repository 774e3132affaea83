//! One search of one statement, with one strategy and a fixed amount of work.

use super::frontier::Frontier;
use super::settling::Settled;
use super::trials::RandomChoices;
use crate::machine::{Event, Goal, Machine, Strategy};
use crate::{Obstacle, Proof};
use bumpalo::Bump;
use confute_core::{StatementId, Witness};
use confute_interp::witness_size;

/// The work that one path may do before another gets a turn.
const TURN: u64 = 4_000;
const MAX_FRONTIER: usize = 64 << 20;
const SECOND_LOOK: u64 = 600;
const SHRINK_FUEL: u64 = 3_000_000;

/// What an episode found.
#[derive(Default)]
pub struct Outcome {
    /// It holds if its lemmas do.
    pub proof: Option<Proof>,
    /// Shrunk, and the target's own fault.
    pub refutation: Option<Witness>,
    /// A run of the target in which another statement fails.
    pub foreign: Option<(StatementId, Witness)>,
    /// Every path was run to its end, and those that fail do so in other statements.
    pub has_only_foreign_faults: bool,
    /// The first path that could be neither closed nor confirmed.
    pub obstacle: Option<Obstacle>,
    pub abstracted: bool,
    pub met_recursion: bool,
    /// It stopped for want of memory or time, which more work would not mend.
    pub halted: bool,
    pub paths: u64,
    pub depth: u32,
    pub spent: u64,
}

pub fn search(goal: Goal, strategy: Strategy, work: u64) -> Outcome {
    let arena = Bump::with_capacity(1 << 14);
    let mut episode = Episode::new(Machine::new(&arena, goal, strategy), work);
    let is_closed = episode.run();
    episode.finish(is_closed)
}

/// Follows random paths, and never finds a proof.
pub fn try_at_random(goal: Goal, strategy: Strategy, work: u64) -> Outcome {
    let arena = Bump::with_capacity(1 << 14);
    let mut episode = Episode::new(Machine::new(&arena, goal, strategy), work);
    episode.run_at_random();
    episode.finish(false)
}

struct Episode<'a> {
    machine: Machine<'a>,
    work: u64,
    /// How many failures could not be settled.
    doubts: u32,
    /// How many of those are real, and another statement's fault.
    foreign_faults: u32,
    outcome: Outcome,
}

impl<'a> Episode<'a> {
    fn new(machine: Machine<'a>, work: u64) -> Self {
        Episode {
            machine,
            work,
            doubts: 0,
            foreign_faults: 0,
            outcome: Outcome::default(),
        }
    }

    /// Whether every path was followed to its end.
    fn run(&mut self) -> bool {
        let mut frontier = Frontier::default();
        self.machine.stop_at(self.work);
        self.machine.solver.set_effort(self.work.min(1_000_000));
        let mut next = Some(self.machine.task(|m| m.check_target()));
        while let Some(task) = next {
            self.outcome.halted = self.machine.must_halt() || frontier.memory() > MAX_FRONTIER;
            if self.outcome.halted || self.machine.work_left() == 0 {
                return false;
            }
            self.outcome.depth = self.outcome.depth.max(task.state.route.depth);
            let (start, reached) = (self.machine.spent(), self.machine.findings.reached.len());
            let event = self.machine.run(task, start + TURN);
            if self.machine.findings.reached.len() > reached {
                frontier.reward();
            }
            match event {
                Event::Returned(_) | Event::Ended => {}
                Event::Continued(tasks) => {
                    self.machine.charge(4 * tasks.len() as u64);
                    frontier.extend(tasks);
                }
                Event::Failed => self.on_failure(),
                Event::Cut => self.on_cut(),
            }
            // Once it cannot be a proof, the search with no abstraction is the better one.
            let is_spoiled = self.outcome.obstacle.is_some()
                && self.machine.findings.abstracted
                && self.doubts > 0;
            if is_spoiled && self.outcome.refutation.is_none() {
                return false;
            }
            frontier.charge(self.machine.spent() - start + 8);
            next = frontier.pop();
        }
        true
    }

    fn run_at_random(&mut self) {
        self.machine.stop_at(self.work);
        self.machine.solver.set_effort(TURN);
        self.machine.random_choices = Some(RandomChoices::new(&mut self.machine, self.work));
        let first = self.machine.task(|m| m.check_target());
        while self.machine.work_left() > 0
            && !self.machine.must_halt()
            && self.outcome.refutation.is_none()
        {
            self.machine.charge(20);
            self.machine
                .random_choices
                .as_mut()
                .map(RandomChoices::begin_run);
            let (end, mut next) = (
                self.machine.spent() + (self.work / 16).min(self.machine.work_left()),
                Some(first),
            );
            while let Some(task) = next.take().filter(|_| self.machine.spent() < end) {
                match self.machine.run(task, end) {
                    Event::Continued(tasks) => {
                        next = self
                            .machine
                            .random_choices
                            .as_mut()
                            .and_then(|random_choices| random_choices.choose(&tasks))
                    }
                    Event::Failed => self.on_failure(),
                    _ => {}
                }
            }
        }
    }

    /// Failures that cannot be settled get less and less, so that they do not starve the search.
    fn allowance(&self) -> u64 {
        let share = if self.machine.strategy.abstracting {
            0
        } else {
            2
        };
        (self.work >> (share + self.doubts).min(10)).max(2_000)
    }

    fn doubt(&mut self, obstacle: Obstacle) {
        self.doubts += 1;
        self.outcome.obstacle.get_or_insert(obstacle);
    }

    fn on_failure(&mut self) {
        let target = self.machine.goal.target;
        match self.machine.limited(self.allowance(), Machine::settle) {
            Settled::Infeasible => {}
            Settled::Doubtful(obstacle) => self.doubt(obstacle),
            Settled::Confirmed(witness, culprit) if culprit == target => {
                self.on_refutation(witness)
            }
            Settled::Confirmed(witness, culprit) => {
                self.doubt(Obstacle::Unproved(culprit));
                self.foreign_faults += 1;
                self.outcome.foreign.get_or_insert((culprit, witness));
            }
        }
    }

    /// Shrinking cannot always get from one path to another, so the search goes on a little for a
    /// smaller failure.
    fn on_refutation(&mut self, witness: Witness) {
        let (machine, best) = (&mut self.machine, &mut self.outcome.refutation);
        if best.is_none() {
            machine.stop_at(machine.spent() + SECOND_LOOK + machine.spent() / 16);
        }
        if best
            .as_ref()
            .is_none_or(|best| witness_size(&witness) < witness_size(best))
        {
            *best = Some(shrink(machine.goal.analysis, machine.goal.target, witness));
        }
    }

    fn on_cut(&mut self) {
        let obstacle = self.machine.obstacle.clone();
        if self.outcome.obstacle.is_some()
            || self.outcome.refutation.is_some()
            || !self
                .machine
                .limited(self.allowance(), Machine::is_infeasible)
        {
            self.doubt(obstacle);
        }
    }

    fn finish(self, is_closed: bool) -> Outcome {
        let Episode {
            machine,
            mut outcome,
            doubts,
            foreign_faults,
            ..
        } = self;
        let (spent, findings) = (machine.spent(), &machine.findings);
        let paths = findings.passed.max(u64::from(is_closed));
        outcome.has_only_foreign_faults =
            is_closed && !findings.abstracted && doubts > 0 && doubts == foreign_faults;
        let is_circular = findings.overlooks_choices && findings.by_induction;
        if is_closed && !is_circular && outcome.obstacle.is_none() && outcome.refutation.is_none() {
            let empty = findings
                .probed
                .iter()
                .find(|(.., is_inhabited)| !is_inhabited);
            outcome.proof = Some(Proof {
                paths,
                empty_domain: empty.map(|(_, domain, _)| machine.program.span(*domain)),
                by_induction: findings.by_induction,
                by_inference: findings.by_inference,
                lemmas: findings.lemmas.clone(),
                overlooks_choices: findings.overlooks_choices,
                absent: findings.absent.get(),
            });
        }
        Outcome {
            abstracted: findings.abstracted,
            met_recursion: findings.met_recursion,
            paths,
            spent,
            ..outcome
        }
    }
}

pub fn shrink(
    analysis: &crate::analysis::Analysis,
    target: StatementId,
    witness: Witness,
) -> Witness {
    confute_interp::shrink(
        analysis.program,
        &analysis.effects,
        target,
        witness,
        SHRINK_FUEL,
    )
}
