//! Recording the tree of paths, if the goal asks for it.

use super::Machine;
use crate::reason::Reason;
use crate::trace::{Rule, TraceEvent};

impl Machine<'_> {
    /// Adds a node to this path, and gives it.
    #[inline]
    pub(crate) fn record(&mut self, event: TraceEvent) -> u32 {
        if let Some(trace) = &mut self.trace {
            self.state.trail = trace.add(self.state.trail, event, self.state.context.site);
        }
        self.state.trail
    }

    pub(crate) fn record_rule(&mut self, rule: Rule) {
        self.record(TraceEvent::Used(rule));
    }

    /// This path is a case of `fork`, and was closed at once.
    #[inline]
    pub(super) fn record_closed_case(&mut self, fork: u32, reason: Reason) {
        let end = self.record(TraceEvent::Closed(reason));
        if let Some(trace) = &mut self.trace {
            trace.attach(fork, end);
        }
    }

    /// This path is closed for good.
    pub(crate) fn record_closed(&mut self, reason: Reason) {
        let end = self.record(TraceEvent::Closed(reason));
        if let Some(trace) = &mut self.trace {
            trace.show(end);
        }
    }
}
