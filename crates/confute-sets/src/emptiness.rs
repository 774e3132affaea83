//! Emptiness of recursive sets, with its memory.
//!
//! A set is assumed empty while it is being searched, which is right because a smallest member
//! contains no other member. An answer of "inhabited" always rests on a witness, so it is final. An
//! answer of "empty" that used an assumption stays provisional until the assumption is confirmed,
//! and is forgotten if the assumption falls.

use crate::bdd::Op;
use crate::memo::Status;
use crate::meter::{TooHard, deeper};
use crate::set::Set;
use crate::store::Sets;

/// How many searches may be open at once. Each holds about a kilobyte of stack.
const MAX_DEPTH: usize = 150_000;

impl Sets {
    pub fn is_empty(&mut self, set: Set) -> Result<bool, TooHard> {
        self.begin_question();
        Ok(!self.inhabited(set)?)
    }

    /// Whether every member of `a` is in `b`.
    pub fn is_subtype(&mut self, a: Set, b: Set) -> Result<bool, TooHard> {
        self.begin_question();
        self.included(a, b)
    }

    /// Whether `a` and `b` have the same members.
    pub fn is_equivalent(&mut self, a: Set, b: Set) -> Result<bool, TooHard> {
        self.begin_question();
        Ok(self.included(a, b)? && self.included(b, a)?)
    }

    pub(crate) fn included(&mut self, a: Set, b: Set) -> Result<bool, TooHard> {
        let rest = self.combine(Op::Difference, a, b)?;
        Ok(!self.inhabited(rest)?)
    }

    /// Whether `a` and `b` share no member, under no assumption. Only this answer may justify a
    /// witness.
    pub(crate) fn surely_disjoint(&mut self, a: Set, b: Set) -> Result<bool, TooHard> {
        let shared = self.combine(Op::Intersection, a, b)?;
        Ok(!self.inhabited(shared)? && matches!(self.memo.status(shared), Status::Empty))
    }

    /// Also tells whether `search` relied on an assumption made before it began.
    pub(crate) fn noting_assumptions<T>(
        &mut self,
        search: impl FnOnce(&mut Sets) -> T,
    ) -> (T, bool) {
        let position = self.memo.trail.len();
        let outer = std::mem::replace(&mut self.memo.relied_on, position);
        let found = search(self);
        let relied_on = self.memo.relied_on;
        self.memo.relied_on = outer.min(relied_on);
        (found, relied_on < position)
    }

    /// Within another search, `false` may be provisional.
    pub(crate) fn inhabited(&mut self, set: Set) -> Result<bool, TooHard> {
        let set = self.algebra.normalise(set, &mut self.meter)?;
        match *self.memo.status(set) {
            Status::Inhabited(_) => Ok(true),
            Status::Empty => Ok(false),
            Status::Assumed(position) => {
                self.memo.relied_on = self.memo.relied_on.min(position);
                Ok(false)
            }
            Status::Unknown => deeper(|| self.decide(set)),
        }
    }

    fn decide(&mut self, set: Set) -> Result<bool, TooHard> {
        self.meter.spend(2)?;
        let position = self.memo.trail.len();
        self.memo.trail.push(set);
        *self.memo.status(set) = Status::Assumed(position);
        let outer = std::mem::replace(&mut self.memo.relied_on, position);
        self.memo.depth += 1;
        let found = if self.memo.depth > MAX_DEPTH {
            Err(TooHard)
        } else {
            self.search(set)
        };
        self.memo.depth -= 1;
        let relied_on = std::mem::replace(&mut self.memo.relied_on, outer);
        match found {
            Ok(None) if relied_on < position => self.memo.relied_on = outer.min(relied_on),
            Ok(None) => self.memo.settle_from(position, &Status::Empty),
            Ok(Some(_)) | Err(TooHard) => self.memo.settle_from(position, &Status::Unknown),
        }
        let Some(witness) = found? else {
            return Ok(false);
        };
        *self.memo.status(set) = Status::Inhabited(witness);
        Ok(true)
    }
}
