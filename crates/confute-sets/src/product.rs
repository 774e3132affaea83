//! A box with holes cut out of it: the one hard problem behind pairs, records and arrows.
//!
//! A box is a product of sets, its sides. Each hole splits it into disjoint boxes, and empty ones
//! are dropped at once. So the cost follows the number of regions that the holes really make, not
//! the number of subsets of holes.

use smallvec::SmallVec;

use crate::bdd::Op;
use crate::meter::{TooHard, deeper};
use crate::set::Set;
use crate::store::Sets;

/// A box given by the sides that it restricts, each with its position.
pub(crate) type Hole = SmallVec<[(usize, Set); 2]>;

impl Sets {
    /// Whether some of the box lies outside all the holes. If so, `sides` shrinks to an inhabited
    /// box that does.
    pub(crate) fn avoid(&mut self, sides: &mut [Set], holes: &[Hole]) -> Result<bool, TooHard> {
        for &side in sides.iter() {
            if !self.inhabited(side)? {
                return Ok(false);
            }
        }
        let mut touching: SmallVec<[&Hole; 8]> = SmallVec::new();
        for hole in holes {
            // One hole often takes the whole box, and splitting by the others first could take
            // exponentially long.
            if self.misses(sides, hole)? {
                continue;
            } else if self.covers(sides, hole)? {
                return Ok(false);
            }
            touching.push(hole);
        }
        self.split(sides, &touching)
    }

    fn misses(&mut self, sides: &[Set], hole: &Hole) -> Result<bool, TooHard> {
        self.meter.spend(hole.len().div_ceil(2))?;
        for &(position, set) in hole.iter().rev() {
            if self.surely_disjoint(sides[position], set)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn covers(&mut self, sides: &[Set], hole: &Hole) -> Result<bool, TooHard> {
        for &(position, set) in hole.iter().rev() {
            if !self.included(sides[position], set)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// As `avoid`, for inhabited sides. On `false` they are left as they were.
    fn split(&mut self, sides: &mut [Set], mut holes: &[&Hole]) -> Result<bool, TooHard> {
        let hole = loop {
            let Some((&hole, rest)) = holes.split_first() else {
                return Ok(true);
            };
            holes = rest;
            if !self.misses(sides, hole)? {
                break hole;
            }
        };
        let before: Hole = hole
            .iter()
            .map(|&(position, _)| (position, sides[position]))
            .collect();
        for &(position, set) in hole {
            let side = sides[position];
            sides[position] = self.combine(Op::Difference, side, set)?;
            if self.inhabited(sides[position])? && deeper(|| self.split(sides, holes))? {
                return Ok(true);
            }
            sides[position] = self.combine(Op::Intersection, side, set)?;
            if !self.inhabited(sides[position])? {
                break;
            }
        }
        for (position, side) in before {
            sides[position] = side;
        }
        Ok(false)
    }

    /// Adds to `shadow` each member of `kept` that, paired with some member of `dropped`, is
    /// outside all the holes. A hole lists its sides in the same order: dropped, then kept.
    pub(crate) fn project(
        &mut self,
        dropped: Set,
        kept: Set,
        mut holes: &[(Set, Set)],
        shadow: &mut Set,
    ) -> Result<(), TooHard> {
        if self.included(kept, *shadow)? || !self.inhabited(dropped)? {
            return Ok(());
        }
        while let Some((&(hole_dropped, hole_kept), rest)) = holes.split_first() {
            self.meter.spend(1)?;
            holes = rest;
            if self.surely_disjoint(kept, hole_kept)?
                || self.surely_disjoint(dropped, hole_dropped)?
            {
                continue;
            }
            let beside = self.combine(Op::Difference, dropped, hole_dropped)?;
            let over = self.combine(Op::Intersection, dropped, hole_dropped)?;
            let remaining = self.combine(Op::Difference, kept, hole_kept)?;
            return deeper(|| {
                self.project(beside, kept, holes, shadow)?;
                self.project(over, remaining, holes, shadow)
            });
        }
        *shadow = self.combine(Op::Union, *shadow, kept)?;
        Ok(())
    }
}
