//! A failing path, and the steps by which a search may show that no run takes it.

use crate::machine::{End, Explored, Machine};

/// It is closed only by the kernel, and only if every case of it is.
pub struct Obligation<'m, 'a> {
    /// Its state is that of the path.
    machine: &'m mut Machine<'a>,
    is_closed: bool,
}

/// A way to divide a path into cases that cover it.
#[derive(Clone, Copy, Debug)]
pub enum Split {
    /// Add the facts that the path has put off, of which at most `forks` make cases.
    Refine { forks: u8 },
    /// Look at each value that may not exist, in every way. With `runs_calls`, run the remembered
    /// calls too.
    Complete { runs_calls: bool },
}

impl<'a> Obligation<'_, 'a> {
    /// What `attempt` gives, and whether it closed the machine's path.
    pub(super) fn attempt<T>(
        machine: &mut Machine<'a>,
        attempt: impl FnOnce(&mut Obligation<'_, 'a>) -> T,
    ) -> (T, bool) {
        let mut obligation = Obligation {
            machine,
            is_closed: false,
        };
        let result = attempt(&mut obligation);
        (result, obligation.is_closed)
    }

    pub fn machine(&self) -> &Machine<'a> {
        self.machine
    }

    /// Lends the machine, on a copy of the path.
    pub fn scratch<T>(&mut self, work: impl FnOnce(&mut Machine<'a>) -> T) -> T {
        self.machine.scratch(work)
    }

    pub fn is_closed(&self) -> bool {
        self.is_closed
    }

    /// Shows `visit` each feasible case, simplest first, for as long as it returns true.
    pub fn split(
        &mut self,
        split: Split,
        work: u64,
        mut visit: impl FnMut(&mut Obligation<'_, 'a>, End<'a>) -> bool,
    ) {
        let cases = move |m: &mut Machine<'a>| match split {
            Split::Refine { forks } => m.refine_path(forks),
            Split::Complete { runs_calls } => m.assuming(|m| m.complete(runs_calls)),
        };
        let mut are_all_closed = true;
        let explored = self.machine.explore(work, cases, |m, end| {
            let (goes_on, is_closed) = Obligation::attempt(m, |case| visit(case, end));
            are_all_closed &= is_closed;
            goes_on
        });
        self.is_closed |= explored == Explored::Closed && are_all_closed;
    }

    /// Closes it if the facts that it has put off contradict one another.
    pub fn close_by_unfolding(&mut self) {
        self.is_closed |= self.machine.is_infeasible();
    }

    /// Closes it if the types of one of its lazy values have no member in common.
    pub fn close_by_empty_type(&mut self) {
        let machine = &mut *self.machine;
        self.is_closed |= machine.open_vars().iter().any(|(_, constraints)| {
            constraints.value.is_none()
                && !constraints.known.is_empty()
                && machine.is_unsatisfiable(constraints)
        });
    }
}
