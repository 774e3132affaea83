//! Turns names into slots while a front end lowers an expression.

use crate::{Captures, Slot, Symbol};
use rustc_hash::FxHashMap;

/// The local names in scope, frame by frame. A lambda, a `let rec` group, a signature and a `mu`
/// each open a frame.
#[derive(Debug, Default)]
pub struct Scope {
    /// Of all frames, oldest first, each with the meaning that it hides.
    locals: Vec<Option<(Symbol, Option<Meaning>)>>,
    /// The frames inside the outermost one.
    frames: Vec<Frame>,
    meanings: FxHashMap<Symbol, Meaning>,
    captured: usize,
}

#[derive(Debug)]
struct Frame {
    first_local: usize,
    /// Each with its meaning in the enclosing frame.
    captures: Vec<(Symbol, Meaning, Slot)>,
}

/// A local, as the innermost frame that has it sees it.
#[derive(Clone, Copy, Debug)]
struct Meaning {
    position: usize,
    depth: usize,
    capture: Option<u32>,
}

impl Scope {
    /// Adds a local to the current frame. `None` takes a slot that no name reaches.
    pub fn push(&mut self, name: Option<Symbol>) {
        let meaning = Meaning {
            position: self.locals.len(),
            depth: self.frames.len(),
            capture: None,
        };
        self.locals
            .push(name.map(|name| (name, self.meanings.insert(name, meaning))));
    }

    pub fn pop(&mut self, count: usize) {
        let first = self.frames.last().map_or(0, |frame| frame.first_local);
        let kept = self.locals.len().saturating_sub(count).max(first);
        for (name, hidden) in self.locals.drain(kept..).rev().flatten() {
            match hidden {
                Some(meaning) => self.meanings.insert(name, meaning),
                None => self.meanings.remove(&name),
            };
        }
    }

    pub fn enter_frame(&mut self) {
        self.frames.push(Frame {
            first_local: self.locals.len(),
            captures: Vec::new(),
        });
    }

    /// Drops the current frame with its locals, and tells what it needs from the enclosing one.
    pub fn leave_frame(&mut self) -> Captures {
        self.pop(usize::MAX);
        let captures = self
            .frames
            .pop()
            .map(|frame| frame.captures)
            .unwrap_or_default();
        self.meanings
            .extend(captures.iter().map(|capture| (capture.0, capture.1)));
        captures.iter().map(|capture| capture.2).collect()
    }

    /// The slot of a local name, captured through every frame in between.
    pub fn resolve(&mut self, name: Symbol) -> Option<Slot> {
        let meaning = self.meanings.get_mut(&name)?;
        loop {
            let end = self
                .frames
                .get(meaning.depth)
                .map_or(self.locals.len(), |inner| inner.first_local);
            let slot = meaning.capture.map_or_else(
                || Slot::Local((end - 1 - meaning.position) as u32),
                Slot::Captured,
            );
            let Some(inner) = self.frames.get_mut(meaning.depth) else {
                return Some(slot);
            };
            inner.captures.push((name, *meaning, slot));
            *meaning = Meaning {
                depth: meaning.depth + 1,
                capture: Some(inner.captures.len() as u32 - 1),
                ..*meaning
            };
            self.captured += 1;
        }
    }

    /// How many locals all frames have. It is the position that the next one gets.
    pub fn height(&self) -> usize {
        self.locals.len()
    }

    /// The position of the local that a name means. Unlike [`Scope::resolve`], it captures nothing.
    pub fn position(&self, name: Symbol) -> Option<usize> {
        self.meanings.get(&name).map(|meaning| meaning.position)
    }

    /// How many captures were made so far. It can grow with the square of a program's size.
    pub fn captured(&self) -> usize {
        self.captured
    }

    /// Every local name in scope, oldest first.
    pub fn names(&self) -> impl DoubleEndedIterator<Item = Symbol> {
        let named = self
            .locals
            .iter()
            .enumerate()
            .filter_map(|(position, local)| Some((position, local.as_ref()?.0)));
        named
            .filter(|(position, name)| self.position(*name) == Some(*position))
            .map(|found| found.1)
    }
}
