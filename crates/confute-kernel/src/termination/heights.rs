//! How high a value is beside an argument of a recursion, from the way in which it was built. This
//! needs no solver.
//!
//! Where lists, pairs and records add nothing to a height, no way of filtering, joining or sorting
//! raises it. So it follows the children of a tree through any library function.

use super::state::{Guard, Interpreter, MAX_LAYERS, deep};
use super::values::{Node, Part, Val};
use rustc_hash::FxHashMap;

/// Margins and floors are kept within this, so that the search for a fixed point ends.
const RANGE: i8 = 6;

/// Which constructors add to a height.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scale {
    All,
    Variants,
}

/// The height is at most that of the anchor less `margin`, or else at most `floor`.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Bound {
    margin: i8,
    floor: Option<i8>,
}

impl Bound {
    /// Of a value that no run has.
    const NONE: Bound = Bound {
        margin: RANGE,
        floor: None,
    };
    const FLAT: Bound = Bound {
        margin: RANGE,
        floor: Some(0),
    };

    fn join(self, other: Bound) -> Bound {
        Bound {
            margin: self.margin.min(other.margin),
            floor: self.floor.max(other.floor),
        }
    }

    fn raised(self, by: i8) -> Option<Bound> {
        let (margin, floor) = (
            (self.margin - by).min(RANGE),
            self.floor.map(|it| (it + by).max(0)),
        );
        (margin > -RANGE && floor < Some(RANGE)).then_some(Bound { margin, floor })
    }
}

/// The heights of values beside one anchor.
pub struct Heights {
    anchor: Val,
    scale: Scale,
    /// For the varying arguments and the results of the recursions inside.
    assumed: FxHashMap<Val, Option<Bound>>,
    known: FxHashMap<Val, Option<Bound>>,
}

impl Interpreter<'_> {
    /// The parts of a call that are no functions, each with its place.
    pub fn slots(&self, call: Val) -> Vec<(Vec<Part>, Val)> {
        let (mut pending, mut found) = (vec![(Vec::new(), call)], Vec::new());
        while let Some((path, value)) = pending.pop() {
            match &self.values[value] {
                Node::Function(_, held) if path.len() <= MAX_LAYERS as usize => {
                    pending.extend(
                        held.iter()
                            .enumerate()
                            .map(|(index, it)| ([&path[..], &[Part::Held(index)]].concat(), *it)),
                    );
                }
                _ => found.push((path, value)),
            }
        }
        found
    }

    /// For each unknown value of the recursions from `first` on, the values that it may be.
    pub fn sources(&mut self, first: usize) -> Vec<(Val, Vec<Val>)> {
        let mut found = Vec::new();
        for recursion in first..self.clauses.recursions.len() {
            let own = &self.clauses.recursions[recursion];
            let (first, Some(later), result) =
                (own.first, own.later, own.result.as_ref().map(|it| it.1))
            else {
                continue;
            };
            let returned = self
                .clauses
                .hypotheses
                .iter()
                .filter(|it| it.recursion == recursion);
            let (calls, results): (Vec<Val>, Vec<Val>) =
                returned.filter_map(|it| it.returned).unzip();
            found.extend(results.into_iter().map(|it| (it, Vec::from_iter(result))));
            for (path, slot) in self.slots(later) {
                if self.follow(first, &path) != slot {
                    found.push((
                        slot,
                        calls
                            .iter()
                            .chain([&first])
                            .map(|it| self.follow(*it, &path))
                            .collect(),
                    ));
                }
            }
        }
        found
    }

    /// The bounds that hold by induction on the run.
    pub fn heights(&self, anchor: Val, scale: Scale, sources: &[(Val, Vec<Val>)]) -> Heights {
        let assumed = sources.iter().map(|it| (it.0, Some(Bound::NONE))).collect();
        let mut heights = Heights {
            anchor,
            scale,
            assumed,
            known: FxHashMap::default(),
        };
        loop {
            let mut has_changed = false;
            for (value, origins) in sources {
                let old = heights.assumed[value];
                let new = old.and_then(|old| self.bound_of_all(old, origins, &mut heights));
                has_changed |= new != old;
                heights.assumed.insert(*value, new);
            }
            if !has_changed {
                return heights;
            }
            heights.known.clear();
        }
    }

    /// Absent unless the value is no higher than the anchor, and then whether it is lower.
    pub fn compare_height(&self, value: Val, guard: &Guard, heights: &mut Heights) -> Option<bool> {
        let bound = self
            .bound(value, heights)
            .filter(|it| it.margin >= 0 && it.floor <= Some(0))?;
        let is_above_floor = bound.floor.is_none()
            || guard
                .opened
                .iter()
                .any(|it| self.is_within(*it, heights.anchor));
        Some(bound.margin > 0 && is_above_floor)
    }

    fn is_within(&self, mut part: Val, whole: Val) -> bool {
        while let (Node::Part(outer, ..), true) = (&self.values[part], part != whole) {
            part = *outer;
        }
        part == whole
    }

    fn bound_of_all(&self, start: Bound, values: &[Val], heights: &mut Heights) -> Option<Bound> {
        values
            .iter()
            .try_fold(start, |all, it| Some(all.join(self.bound(*it, heights)?)))
    }

    /// A part that is among the values of a run is really there.
    fn bound(&self, value: Val, heights: &mut Heights) -> Option<Bound> {
        if let Some(known) = heights.assumed.get(&value).or(heights.known.get(&value)) {
            return *known;
        }
        let (node, plain) = (&self.values[value], i8::from(heights.scale == Scale::All));
        let bound = deep(|| match node {
            _ if value == heights.anchor => Some(Bound {
                margin: 0,
                floor: None,
            }),
            Node::Absent => Some(Bound::NONE),
            Node::Unit
            | Node::Int(_)
            | Node::Bool(_)
            | Node::Text(_)
            | Node::Float(_)
            | Node::Nil => Some(Bound::FLAT),
            Node::Part(whole, Part::Payload(_), _) => self.bound(*whole, heights)?.raised(-1),
            Node::Part(_, Part::Held(_), _) => None,
            Node::Part(whole, ..) => self.bound(*whole, heights)?.raised(-plain),
            Node::Choice(..) => self.bound_of_all(Bound::NONE, &node.contents(), heights),
            Node::Variant(_, payload) => self.bound(*payload, heights)?.raised(1),
            Node::Cons(..) | Node::Pair(..) | Node::Record(_) => {
                let least = if node.contents().is_empty() {
                    Bound::FLAT
                } else {
                    Bound::NONE
                };
                self.bound_of_all(least, &node.contents(), heights)?
                    .raised(plain)
            }
            Node::Updated(record, _, field) => Some(
                self.bound(*record, heights)?
                    .join(self.bound(*field, heights)?.raised(plain)?),
            ),
            _ => None,
        });
        heights.known.insert(value, bound);
        bound
    }
}
