//! Random runs on concrete integers. They prove nothing, but they need no solver, however hard the
//! arithmetic is.

use confute_kernel::{Machine, OpenPath};

/// The source of the choices in random runs.
pub struct RandomChoices {
    random: fastrand::Rng,
    /// The integers that the target mentions.
    constants: Vec<i64>,
    /// Bounds the numbers and the data of the run under way.
    size: u32,
    runs: u32,
}

impl RandomChoices {
    pub fn new(machine: &mut Machine, seed: u64) -> RandomChoices {
        let target = &machine.program()[machine.goal().target];
        let sources = target
            .annotation
            .map(|it| it.ty)
            .into_iter()
            .chain([target.value]);
        RandomChoices {
            random: fastrand::Rng::with_seed(seed),
            constants: crate::literals::constants_in(machine, sources.collect()),
            size: 1,
            runs: 0,
        }
    }

    pub fn begin_run(&mut self) {
        self.runs += 1;
        self.size = 2 + self.random.u32(..=self.runs.min(100));
    }

    /// The place of the branch to follow. Branches are in order of simplicity, so a run that has
    /// grown enough takes the first.
    pub fn choose(&mut self, paths: &[OpenPath]) -> usize {
        let grows = paths[0].route.detours < self.size && self.random.u8(..4) > 0;
        self.random
            .choice(1..paths.len())
            .filter(|_| grows)
            .unwrap_or(0)
    }

    pub fn integer(&mut self) -> i64 {
        let size = i64::from(self.size);
        let magnitude = match (self.random.u8(..8), self.random.choice(&self.constants)) {
            (0, Some(constant)) => constant + self.random.i64(-1..=1),
            (1, _) => self.random.i64(0..=size * size),
            _ => self.random.i64(0..=size),
        };
        if self.random.u8(..4) == 0 {
            -magnitude
        } else {
            magnitude
        }
    }
}
