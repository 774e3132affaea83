//! What each approach gets in each round.
//!
//! Each round starts afresh, with about eight times the work of the one before. So the work that is
//! repeated is an eighth of the whole.

use confute_kernel::Strategy;

/// The work of the first round's enumeration. Most statements need less.
pub const FIRST_WORK: u64 = 16_000;
const GROWTH: u64 = 8;
/// Random runs that have found nothing by now seldom will.
const MAX_RANDOM_WORK: u64 = 2_000_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Approach {
    Induction,
    Enumeration,
    Inference,
}

/// The policy of one round. Work is in eighths of what enumeration gets in it.
struct Level {
    /// For induction, once it has met an obstacle. A proof that has failed at length seldom gains
    /// from more.
    stuck_induction: u64,
    /// Inference needs more to get started.
    inference: u64,
    /// Such a proof is short or there is none, so its work is in units of [`FIRST_WORK`].
    structural: Option<(Approach, u64)>,
    /// See [`Strategy::unfoldings`] and [`Strategy::speculation`].
    unfoldings: u8,
    speculation: u16,
}

/// The last one serves for all later rounds.
#[rustfmt::skip]
const LEVELS: [Level; 5] = [
    Level { stuck_induction: 8, inference: 32, structural: Some((Approach::Induction, 2)),  unfoldings: 6,  speculation: 24 },
    Level { stuck_induction: 8, inference: 32, structural: Some((Approach::Induction, 8)),  unfoldings: 9,  speculation: 100 },
    Level { stuck_induction: 4, inference: 16, structural: Some((Approach::Inference, 16)), unfoldings: 12, speculation: 300 },
    Level { stuck_induction: 2, inference: 4,  structural: None,                            unfoldings: 16, speculation: 1_000 },
    Level { stuck_induction: 1, inference: 4,  structural: None,                            unfoldings: 16, speculation: 1_000 },
];

/// A round, counted from 0.
#[derive(Clone, Copy, Default)]
pub struct Round(pub u32);

impl Round {
    fn level(self) -> &'static Level {
        &LEVELS[(self.0 as usize).min(LEVELS.len() - 1)]
    }

    fn planned(self) -> u64 {
        FIRST_WORK.saturating_mul(GROWTH.saturating_pow(self.0))
    }

    /// Whether so little is left that this round should use it up.
    pub fn is_last(self, left: u64) -> bool {
        self.planned().saturating_mul(6) > left
    }

    pub fn strategy(self, approach: Approach) -> Strategy {
        Strategy {
            abstracting: approach != Approach::Enumeration,
            inferring: approach == Approach::Inference,
            // Every other round, so that their cost never loses a proof that does without them.
            tries_factors: self.0 % 2 == 1,
            unfoldings: self.level().unfoldings,
            speculation: self.level().speculation,
            ..Strategy::default()
        }
    }

    pub fn random_work(self, left: u64) -> u64 {
        (self.planned() / 8).min(left / 16).min(MAX_RANDOM_WORK)
    }

    /// For a round that is not the last.
    pub fn work(self, approach: Approach, is_induction_stuck: bool) -> u64 {
        let eighths = match approach {
            Approach::Induction if is_induction_stuck => self.level().stuck_induction,
            Approach::Inference => self.level().inference,
            _ => 8,
        };
        (self.planned() / 8).saturating_mul(eighths)
    }

    /// The approach to structural induction, and its work for each parameter.
    pub fn structural(self) -> Option<(Approach, u64)> {
        let (approach, units) = self.level().structural?;
        Some((approach, units * FIRST_WORK))
    }
}

/// In the last round each approach takes a part of what is left, and leaves some for those after it.
pub fn last_work(
    approach: Approach,
    left: u64,
    is_induction_stuck: bool,
    needs_inference: bool,
) -> u64 {
    match approach {
        Approach::Induction if is_induction_stuck => left / 6,
        Approach::Induction => left / 2,
        Approach::Enumeration if needs_inference => left * 2 / 3,
        _ => left,
    }
}
