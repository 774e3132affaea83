//! Coinduction: a probe that meets the same closure again stops.
//!
//! If that closure were outside the arrow, the outer probe would have a shorter failing run.
//!
//! Side condition, [`Machine::is_instance`]: the outer probe covers what the closure holds. The same
//! code is not enough, as the third function here fails:
//!
//! ```text
//! let rec from n = fun u -> (1 / n, from (n - 1))
//! let stream : mu s. unit -> int * s = from 2
//! ```

use crate::data::{Closure, Hypothesis, Instance, Ty, Value};
use crate::machine::{Machine, Step};
use crate::reason::Reason;

/// How many ever more general closures of the same code are probed, one inside another.
const MAX_WIDENINGS: usize = 4;

impl<'a> Machine<'a> {
    pub(crate) fn probe_by_coinduction(&mut self, function: Value<'a>, arrow: Ty<'a>) -> Step<'a> {
        let Value::Closure(closure) = function else {
            return self.probe(function, arrow, None);
        };
        let (values, context) = (
            self.joined(closure.captures, closure.given),
            self.state.context,
        );
        let mut earlier = Vec::new();
        for probing in context.probing.iter().take(32) {
            if let Some((site, instance)) = probing.closure
                && self.may_assume(Hypothesis::Probe(probing))
                && site == closure.site
                && instance.values.len() == values.len()
                && self.alike_types(probing.arrow, arrow)
            {
                if self.is_instance(values, instance) {
                    return Step::Closed(Reason::Coinduction);
                }
                earlier.push(instance);
            }
        }
        match earlier.first() {
            Some(last) if context.abstracting && earlier.len() < MAX_WIDENINGS => {
                self.findings.abstracted = true;
                self.generalise(*last, values, move |m, instance| {
                    let (captures, given) = instance.values.split_at(closure.captures.len());
                    m.probe(
                        Value::Closure(m.alloc(Closure {
                            captures,
                            given,
                            ..*closure
                        })),
                        arrow,
                        Some(instance),
                    )
                })
            }
            _ => self.probe(
                function,
                arrow,
                Some(Instance {
                    values,
                    types: None,
                }),
            ),
        }
    }
}
