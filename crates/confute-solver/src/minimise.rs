//! Shrinks a model.

use crate::number::Int;
use crate::term::{Sort, Term};
use crate::{Constant, Path, Solver};

/// The most units for one query, and for all of them.
const QUERY_EFFORT: u64 = 40_000;
const TOTAL_EFFORT: u64 = 1_000_000;
/// Plain strings tried for each term.
const PLAIN_STRINGS: usize = 8;

impl Solver {
    /// A path with the same constraints, whose model makes each term in turn as plain as bounded
    /// effort can: nearest to zero and then positive, false, or shortest and then made of early
    /// letters.
    pub fn minimise(&mut self, path: Path, terms: &[Term]) -> Path {
        if !self.has_model(path) {
            return path;
        }
        let (effort, external) = (self.effort, self.external.take());
        self.effort = effort.min(QUERY_EFFORT);
        let deadline = self.work().saturating_add(TOTAL_EFFORT);
        let mut shrinker = Shrinker {
            solver: self,
            path,
            deadline,
        };
        for &term in terms {
            match shrinker.solver.sort(term) {
                Sort::Bool => shrinker.shrink_bool(term),
                Sort::Int => shrinker.shrink_int(term),
                Sort::String => shrinker.shrink_text(term),
            };
        }
        let pinned = shrinker.path;
        (self.effort, self.external) = (effort, external);
        self.with_model_of(path, pinned)
    }
}

struct Shrinker<'a> {
    solver: &'a mut Solver,
    /// Has a model, and pins the terms shrunk so far.
    path: Path,
    deadline: u64,
}

impl Shrinker<'_> {
    fn prefer(&mut self, wish: Term) -> bool {
        let is_affordable =
            self.solver.work() < self.deadline || self.solver.holds(self.path, wish) == Some(true);
        let granted = is_affordable
            .then(|| self.solver.assume(self.path, wish))
            .flatten();
        granted
            .filter(|path| self.solver.has_model(*path))
            .map(|path| self.path = path)
            .is_some()
    }

    fn prefer_equal(&mut self, a: Term, b: Term) -> bool {
        let wish = self.solver.equal(a, b);
        self.prefer(wish)
    }

    fn shrink_bool(&mut self, term: Term) -> Option<()> {
        (self.prefer(term.negated()) || self.prefer(term)).then_some(())
    }

    fn size(&mut self, term: Term) -> Option<Int> {
        match self.solver.value(self.path, term)? {
            Constant::Int(value) => Some(Int::from(value).abs()),
            _ => None,
        }
    }

    fn shrink_int(&mut self, term: Term) -> Option<()> {
        // No size below `least` was found. Probes grow fast from zero, then bisect.
        let (mut least, mut size) = (Int::ZERO, self.size(term)?);
        let mut is_first = true;
        while least < size && self.solver.work() < self.deadline {
            let middle = (&least + &size).shift_right(1);
            // A large value is often forced, which one probe just below it shows.
            let is_large = least.bits() > 2 && std::mem::take(&mut is_first);
            let probe = if is_large {
                size.previous()
            } else {
                middle.min(&least * &least)
            };
            let terms = &mut self.solver.terms;
            let (above, below) = (terms.at_least(term, &-&probe), terms.at_most(term, &probe));
            let wish = terms.and(above, below);
            if self.prefer(wish) {
                size = self.size(term)?
            } else {
                least = probe.next()
            }
        }
        let [positive, negative] = [size.clone(), -&size].map(|value| self.solver.terms.int(value));
        (self.prefer_equal(term, positive) || self.prefer_equal(term, negative)).then_some(())
    }

    fn shrink_text(&mut self, term: Term) -> Option<()> {
        let length = self.solver.length(term);
        self.shrink_int(length)?;
        let Constant::String(found) = self.solver.value(self.path, term)? else {
            return None;
        };
        let stem = "a".repeat(found.chars().count().checked_sub(1)?);
        let plain = ('a'..)
            .take(PLAIN_STRINGS)
            .map(|last| format!("{stem}{last}"));
        let mut candidates = plain.chain([found.to_string()]);
        let is_pinned = candidates.any(|text| {
            let text = self.solver.string(&text);
            self.prefer_equal(term, text)
        });
        is_pinned.then_some(())
    }
}
