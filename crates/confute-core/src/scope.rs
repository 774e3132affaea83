//! Turns names into slots while a front end lowers an expression.

use crate::{Captures, Slot, Symbol};

/// The local names in scope, frame by frame. A lambda, a `let rec` group, a signature and a `mu` each open a frame.
#[derive(Debug, Default)]
pub struct Scope {
    outer: Vec<Frame>,
    current: Frame,
}

#[derive(Debug, Default)]
struct Frame {
    locals: Vec<Option<Symbol>>,
    captures: Vec<(Symbol, Slot)>,
}

impl Frame {
    fn find(&self, name: Symbol) -> Option<Slot> {
        let local = self.locals.iter().rev().position(|local| *local == Some(name));
        let captured = || self.captures.iter().position(|capture| capture.0 == name);
        local.map(|back| Slot::Local(back as u32)).or_else(|| captured().map(|index| Slot::Captured(index as u32)))
    }
}

impl Scope {
    /// Adds a local to the current frame. `None` takes a slot that no name reaches.
    pub fn push(&mut self, name: Option<Symbol>) {
        self.current.locals.push(name);
    }

    pub fn pop(&mut self, count: usize) {
        self.current.locals.truncate(self.current.locals.len().saturating_sub(count));
    }

    pub fn enter_frame(&mut self) {
        self.outer.push(std::mem::take(&mut self.current));
    }

    /// Drops the current frame with its locals, and tells what it needs from the enclosing one.
    pub fn leave_frame(&mut self) -> Captures {
        let left = std::mem::replace(&mut self.current, self.outer.pop().unwrap_or_default());
        left.captures.into_iter().map(|capture| capture.1).collect()
    }

    /// The slot of a local name, captured through every frame in between.
    pub fn resolve(&mut self, name: Symbol) -> Option<Slot> {
        if let Some(slot) = self.current.find(name) {
            return Some(slot);
        }
        let (depth, mut slot) =
            self.outer.iter().enumerate().rev().find_map(|(depth, frame)| Some((depth, frame.find(name)?)))?;
        for frame in self.outer[depth + 1..].iter_mut().chain([&mut self.current]) {
            frame.captures.push((name, slot));
            slot = Slot::Captured(frame.captures.len() as u32 - 1);
        }
        Some(slot)
    }

    /// Every local name in scope, for suggestions.
    pub fn names(&self) -> impl Iterator<Item = Symbol> {
        self.outer.iter().chain([&self.current]).flat_map(|frame| frame.locals.iter().flatten().copied())
    }
}
