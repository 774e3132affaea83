//! A deterministic clock.

/// Counts ticks, of about 15 ns each.
#[derive(Clone, Debug, Default)]
pub(crate) struct Meter {
    ticks: u64,
    deadline: u64,
}

const TICKS_PER_UNIT: u64 = 4;

impl Meter {
    #[inline]
    pub fn tick(&mut self, ticks: usize) {
        self.ticks = self.ticks.saturating_add(ticks as u64);
    }

    pub fn charge(&mut self, units: u64) {
        self.ticks = self
            .ticks
            .saturating_add(units.saturating_mul(TICKS_PER_UNIT));
    }

    pub fn units(&self) -> u64 {
        self.ticks / TICKS_PER_UNIT
    }

    /// Sets the deadline this many units from now.
    pub fn allow(&mut self, units: u64) {
        self.deadline = self
            .ticks
            .saturating_add(units.saturating_mul(TICKS_PER_UNIT));
    }

    #[inline]
    pub fn is_spent(&self) -> bool {
        self.ticks >= self.deadline
    }
}
