//! One search of one statement, with one strategy and a fixed amount of work.

use crate::frontier::Frontier;
use crate::invariants::Guesser;
use crate::random::RandomChoices;
use crate::witness::{Replayer, Settled, settle};
use bumpalo::Bump;
use confute_core::{Datum, StatementId, Witness};
use confute_interp::{Target, witness_size};
use confute_kernel::{Advance, Analysis, Derivation, Goal, Obstacle, Prover, Strategy, StuckPath};

/// The work that one path may do before another gets a turn.
const TURN: u64 = 4_000;
const MAX_FRONTIER: usize = 64 << 20;
const SECOND_LOOK: u64 = 600;
const SHRINK_FUEL: u64 = 3_000_000;

/// What an episode found.
#[derive(Default)]
pub struct Outcome {
    pub derivation: Option<Derivation>,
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
    let guesser = Guesser::default();
    let mut episode = Episode::new(Prover::new(&arena, goal, strategy, &guesser), work);
    let is_exhausted = if strategy.is_random {
        episode.run_at_random(&guesser);
        false
    } else {
        episode.run()
    };
    episode.finish(is_exhausted)
}

struct Episode<'a> {
    prover: Prover<'a>,
    replayer: Replayer,
    work: u64,
    /// How many failures could not be settled.
    doubts: u32,
    /// How many of those are real, and another statement's fault.
    foreign_faults: u32,
    outcome: Outcome,
}

impl<'a> Episode<'a> {
    fn new(mut prover: Prover<'a>, work: u64) -> Self {
        prover.stop_at(work);
        Episode {
            prover,
            replayer: Replayer::default(),
            work,
            doubts: 0,
            foreign_faults: 0,
            outcome: Outcome::default(),
        }
    }

    fn spent(&self) -> u64 {
        self.prover.machine().spent()
    }

    /// Whether every path was followed to its end.
    fn run(&mut self) -> bool {
        let mut frontier = Frontier::default();
        self.prover.set_solver_effort(self.work.min(1_000_000));
        let mut next = Some(self.prover.begin());
        while let Some(path) = next {
            let (machine, memory) = (
                self.prover.machine(),
                frontier.memory() + self.prover.memory(),
            );
            self.outcome.halted = machine.must_halt() || memory > MAX_FRONTIER;
            if self.outcome.halted || machine.work_left() == 0 {
                return false;
            }
            self.outcome.depth = self.outcome.depth.max(path.route.depth);
            let (start, reached) = (self.spent(), self.prover.statistics().branches_reached);
            let advance = self.prover.advance(path, start + TURN);
            if self.prover.statistics().branches_reached > reached {
                frontier.reward();
            }
            match advance {
                Advance::Closed => {}
                Advance::Continued(paths) => {
                    self.prover.charge(4 * paths.len() as u64);
                    frontier.extend(paths);
                }
                Advance::Failed(path) => self.on_failure(path),
                Advance::Cut(path, obstacle) => self.on_cut(path, obstacle),
            }
            // Once it cannot be a proof, the search with no abstraction is the better one.
            let is_spoiled = self.doubts > 0 && self.prover.statistics().abstracted;
            if is_spoiled && self.outcome.refutation.is_none() {
                return false;
            }
            frontier.charge(self.spent() - start + 8);
            next = frontier.pop();
        }
        true
    }

    fn run_at_random(&mut self, guesser: &Guesser<'a>) {
        self.prover.set_solver_effort(TURN);
        let choices = self.prover.scratch(|m| RandomChoices::new(m, self.work));
        guesser.random.replace(Some(choices));
        while self.prover.machine().work_left() > 0
            && !self.prover.machine().must_halt()
            && self.outcome.refutation.is_none()
        {
            self.prover.charge(20);
            if let Some(choices) = &mut *guesser.random.borrow_mut() {
                choices.begin_run();
            }
            let end = self.spent() + (self.work / 16).min(self.prover.machine().work_left());
            self.follow_one_path(guesser, end);
        }
    }

    fn follow_one_path(&mut self, guesser: &Guesser<'a>, end: u64) {
        let mut path = self.prover.begin();
        while self.spent() < end {
            let mut paths = match self.prover.advance(path, end) {
                Advance::Continued(paths) if !paths.is_empty() => paths,
                Advance::Failed(path) => return self.on_failure(path),
                Advance::Cut(path, _) => {
                    return self.prover.discharge(path, 0, |_| ()).unwrap_or_default();
                }
                _ => return,
            };
            let chosen = guesser
                .random
                .borrow_mut()
                .as_mut()
                .map_or(0, |choices| choices.choose(&paths));
            path = paths.swap_remove(chosen);
            paths
                .into_iter()
                .for_each(|other| self.prover.give_up(other));
        }
        self.prover.give_up(path);
    }

    /// Failures that cannot be settled get less and less, so that they do not starve the search.
    fn allowance(&self) -> u64 {
        let share = if self.prover.machine().strategy().abstracting {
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

    fn on_failure(&mut self, path: StuckPath) {
        let (target, work) = (self.prover.machine().goal().target, self.allowance());
        let settled = self
            .prover
            .discharge(path, work, |failure| settle(failure, &mut self.replayer));
        let Some(settled) = settled.flatten() else {
            return;
        };
        match settled {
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
        let (goal, spent, best) = (
            self.prover.machine().goal(),
            self.spent(),
            &mut self.outcome.refutation,
        );
        if best.is_none() {
            self.prover.stop_at(spent + SECOND_LOOK + spent / 16);
        }
        if best
            .as_ref()
            .is_none_or(|best| witness_size(&witness) < witness_size(best))
        {
            *best = Some(shrink(goal.analysis, goal.target, witness));
        }
    }

    fn on_cut(&mut self, path: StuckPath, obstacle: Obstacle) {
        let may_prove = self.outcome.obstacle.is_none() && self.outcome.refutation.is_none();
        let is_closed = self.prover.discharge(path, self.allowance(), |path| {
            if may_prove {
                path.close_by_unfolding();
            }
            path.is_closed()
        });
        if is_closed != Some(true) {
            self.doubt(obstacle);
        }
    }

    fn finish(mut self, is_exhausted: bool) -> Outcome {
        let (spent, statistics) = (self.spent(), self.prover.statistics());
        if let Some(error) = self.prover.internal_error() {
            self.outcome.obstacle = Some(Obstacle::Internal(error.to_owned()));
        }
        Outcome {
            derivation: self.prover.finish(),
            has_only_foreign_faults: is_exhausted
                && !statistics.abstracted
                && self.doubts > 0
                && self.doubts == self.foreign_faults,
            abstracted: statistics.abstracted,
            met_recursion: statistics.met_recursion,
            paths: statistics.probes_passed.max(u64::from(is_exhausted)),
            spent,
            ..self.outcome
        }
    }
}

pub fn shrink(analysis: &Analysis, target: StatementId, witness: Witness) -> Witness {
    let oracle = |call: &Datum| analysis.termination().never_returns(call);
    let target = Target::new(analysis.program(), analysis.effects(), target);
    confute_interp::shrink(target.with_oracle(&oracle), witness, SHRINK_FUEL)
}
