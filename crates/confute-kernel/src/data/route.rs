//! What the search ranks paths by. No proof depends on it.

use confute_core::ExprId;

/// The branches that a path took, as far as the search cares.
#[derive(Clone, Copy, Default)]
pub struct Route {
    pub depth: u32,
    /// How often it passed over a simpler branch.
    pub detours: u32,
    /// How often it left a place another way than the time before.
    pub switches: u32,
    /// The place and the branch of the last fork.
    pub last: (u32, u8),
    habits: [u64; 2],
}

impl Route {
    /// Records the branch `taken` at `site`, which is number `rank` among the feasible ones.
    pub fn take(&mut self, site: ExprId, taken: usize, rank: usize) {
        let slot = site.0.wrapping_mul(0x9E37_79B9) >> 26;
        let (word, shift) = (&mut self.habits[slot as usize / 32], slot % 32 * 2);
        let (before, now) = (*word >> shift & 3, taken as u64 % 3 + 1);
        *word = *word & !(3 << shift) | now << shift;
        self.switches += u32::from(before != 0 && before != now);
        self.detours += u32::from(rank > 0);
        self.depth += 1;
        self.last = (site.0, taken as u8);
    }
}
