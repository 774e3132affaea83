//! Sets of values, hash-consed.
//!
//! Each is a finite tree. What could nest without end, the payload of a recursive type or a closure
//! in a closure, is kept in a *cell*: one set for all that a place in the code ever stores.

use super::range::Range;
use crate::stack::deep;
use confute_core::{ExprId, StatementId, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Set(u32);

pub const EMPTY: Set = Set(0);

/// The expression that stores, and which of its values it is.
pub type Cell = (ExprId, usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Code {
    /// A lambda, with this many of its arguments. They follow its captures.
    Lambda(ExprId, usize),
    /// The member of a `let rec` with this index.
    Member(ExprId, usize),
    /// Any function of this arrow type, from a caller or from opaque code.
    Foreign(ExprId),
    /// The definition of a constant.
    Statement(StatementId),
}

/// The parts of pairs, records, variants and closures are named, and in the order of their names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Part {
    First,
    Second,
    Field(Symbol),
    Payload(Symbol),
    /// Of a list or an array. The items are empty if it is.
    Items,
    Length,
    /// Any value, so that a closure with nothing in it has a part too.
    Code(Code),
    Held(Code, usize),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    Empty,
    Int(Range),
    Float(Range),
    /// Whether it can be false, and whether it can be true.
    Bool([bool; 2]),
    /// A string or `()`.
    Plain,
    /// Of a type that cannot be read.
    Unseen,
    Parts(Rc<[(Part, Set)]>),
    /// All that is in these cells, and in the set, which is not of this shape.
    Cells(Rc<[Cell]>, Set),
}

#[derive(Default)]
struct Contents {
    set: Option<Set>,
    is_read: bool,
}

pub struct Domain {
    /// With how deep closures nest in each, outside cells.
    shapes: Vec<(Shape, usize)>,
    ids: FxHashMap<Shape, Set>,
    unions: FxHashMap<(Set, Set, bool), Set>,
    cells: FxHashMap<Cell, Contents>,
    /// Something grew after it was read, so what was computed from it is too small.
    pub is_stale: bool,
    /// Values of different kinds were joined, and no shape holds both.
    pub is_lost: bool,
    pub work: usize,
}

impl std::ops::Index<Set> for Domain {
    type Output = Shape;

    fn index(&self, set: Set) -> &Shape {
        &self.shapes[set.0 as usize].0
    }
}

impl Domain {
    pub fn new() -> Domain {
        Domain {
            shapes: vec![(Shape::Empty, 0)],
            ids: FxHashMap::from_iter([(Shape::Empty, EMPTY)]),
            unions: FxHashMap::default(),
            cells: FxHashMap::default(),
            is_stale: false,
            is_lost: false,
            work: 0,
        }
    }

    pub fn set(&mut self, shape: Shape) -> Set {
        match &shape {
            Shape::Int(range) | Shape::Float(range) if range.is_empty() => return EMPTY,
            Shape::Bool([false, false]) => return EMPTY,
            Shape::Parts(parts) => self.work += parts.len(),
            _ => {}
        }
        if let Some(set) = self.ids.get(&shape) {
            return *set;
        }
        let nesting = match &shape {
            Shape::Cells(_, rest) => self.nesting(*rest),
            Shape::Parts(parts) => {
                let is_closure = matches!(parts.first(), Some((Part::Code(_), _)));
                let inner = parts.iter().map(|it| self.nesting(it.1)).max();
                inner.unwrap_or(0) + usize::from(is_closure)
            }
            _ => 0,
        };
        let set = Set(self.shapes.len() as u32);
        self.shapes.push((shape.clone(), nesting));
        self.ids.insert(shape, set);
        set
    }

    pub fn of_parts(&mut self, mut parts: Vec<(Part, Set)>) -> Set {
        parts.sort();
        self.set(Shape::Parts(parts.into()))
    }

    pub fn nesting(&self, set: Set) -> usize {
        self.shapes[set.0 as usize].1
    }

    pub fn join(&mut self, a: Set, b: Set) -> Set {
        self.union(a, b, false)
    }

    pub fn widen(&mut self, old: Set, new: Set) -> Set {
        self.union(old, new, true)
    }

    fn union(&mut self, a: Set, b: Set, widens: bool) -> Set {
        if a == b || b == EMPTY {
            return a;
        }
        if a == EMPTY {
            return b;
        }
        self.work += 1;
        if let Some(known) = self.unions.get(&(a, b, widens)) {
            return *known;
        }
        let hull = |x: Range, y| if widens { x.widen(y) } else { x.join(y) };
        let shape = match (self[a].clone(), self[b].clone()) {
            (Shape::Cells(..), _) | (_, Shape::Cells(..)) => {
                let ((mut cells, x), (more, y)) = (self.split(a), self.split(b));
                cells.extend(more);
                cells.sort();
                cells.dedup();
                Shape::Cells(cells.into(), deep(|| self.union(x, y, widens)))
            }
            (Shape::Int(x), Shape::Int(y)) => Shape::Int(hull(x, y).whole()),
            (Shape::Float(x), Shape::Float(y)) => Shape::Float(hull(x, y)),
            (Shape::Bool(x), Shape::Bool(y)) => Shape::Bool([x[0] || y[0], x[1] || y[1]]),
            (Shape::Parts(xs), Shape::Parts(ys)) => {
                let mut parts = xs.to_vec();
                for (part, y) in ys.iter() {
                    match xs.binary_search_by_key(part, |it| it.0) {
                        Ok(at) => parts[at].1 = deep(|| self.union(xs[at].1, *y, widens)),
                        Err(_) => parts.push((*part, *y)),
                    }
                }
                parts.sort();
                Shape::Parts(parts.into())
            }
            _ => {
                self.is_lost = true;
                Shape::Unseen
            }
        };
        let set = self.set(shape);
        self.unions.insert((a, b, widens), set);
        set
    }

    fn split(&self, set: Set) -> (Vec<Cell>, Set) {
        match &self[set] {
            Shape::Cells(cells, rest) => (cells.to_vec(), *rest),
            _ => (Vec::new(), set),
        }
    }

    /// All that is ever stored in the cell.
    pub fn reference(&mut self, cell: Cell) -> Set {
        self.set(Shape::Cells([cell].into(), EMPTY))
    }

    /// Adds the set to the cell, and gives a reference to that.
    pub fn store(&mut self, cell: Cell, set: Set) -> Set {
        let set = self.open(set);
        let old = self.cells.entry(cell).or_default().set.unwrap_or(EMPTY);
        let new = self.widen(old, set);
        let contents = self.cells.entry(cell).or_default();
        self.is_stale |= contents.is_read && new != old;
        contents.set = Some(new);
        self.reference(cell)
    }

    /// The same values, in a shape other than [`Shape::Cells`].
    pub fn open(&mut self, set: Set) -> Set {
        let (cells, mut all) = self.split(set);
        for cell in cells {
            let contents = self.cells.entry(cell).or_default();
            contents.is_read = true;
            let stored = contents.set.unwrap_or(EMPTY);
            all = self.join(all, stored);
        }
        all
    }

    /// Nothing has been read in the pass that starts now.
    pub fn start_pass(&mut self) {
        self.is_stale = false;
        self.cells.values_mut().for_each(|it| it.is_read = false);
    }

    pub fn may_hold_function(&mut self, set: Set) -> bool {
        let (mut pending, mut seen) = (vec![set], FxHashSet::default());
        while let Some(set) = pending.pop() {
            self.work += 1;
            let set = self.open(set);
            if self.nesting(set) > 0 {
                return true;
            }
            if let Shape::Parts(parts) = &self[set]
                && seen.insert(set)
            {
                pending.extend(parts.iter().map(|it| it.1));
            }
        }
        false
    }
}
