//! The paths that wait for their turn.
//!
//! Three orders take turns, so that none can starve a path. After a fork the same order follows one branch for a
//! while, since most failures are at the ends of paths.

use crate::data::Route;
use crate::machine::Task;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// How many forks one path is followed through before another order has its turn.
const MAX_RUN: u32 = 24;
/// What a path that used up its turn without a fork adds to its depth.
const PAUSE_COST: u32 = 2;

#[derive(Clone, Copy)]
enum Order {
    /// Finds small counterexamples.
    Simplest,
    /// Goes deep, along paths that mostly do at each place what they did there before.
    Steadiest,
    /// Reaches rare branches.
    Newest,
}

const ORDERS: [Order; 3] = [Order::Simplest, Order::Steadiest, Order::Newest];

#[derive(Default)]
pub struct Frontier<'a> {
    /// A slot is used again once its task is taken, so each task has a number of its own as well.
    slots: Vec<Option<(u32, Task<'a>)>>,
    free: Vec<u32>,
    pushed: u32,
    queues: [BinaryHeap<(Reverse<u64>, u32, u32)>; 3],
    /// How often each branch was followed.
    taken: FxHashMap<(u32, u8), u32>,
    turn: usize,
    run: u32,
    next: Option<Task<'a>>,
}

impl<'a> Frontier<'a> {
    pub fn memory(&self) -> usize {
        size_of_val(&self.slots[..]) + self.queues.iter().map(|queue| 16 * queue.len()).sum::<usize>()
    }

    pub fn is_empty(&self) -> bool {
        self.next.is_none() && self.free.len() == self.slots.len()
    }

    fn rank(&self, order: Order, route: Route) -> u64 {
        let depth = u64::from(route.depth);
        match order {
            Order::Simplest => 4 * u64::from(route.detours) + depth,
            Order::Steadiest => (depth + 4) << (2 * route.switches.min(16)),
            Order::Newest => u64::from(self.taken.get(&route.last).copied().unwrap_or(0)) << 24 | depth,
        }
    }

    /// Adds the ways in which the last task goes on.
    pub fn extend(&mut self, mut tasks: Vec<Task<'a>>) {
        self.run += 1;
        if let [paused] = &mut tasks[..] {
            paused.state.route.depth += PAUSE_COST;
        } else if self.run < MAX_RUN {
            let best = (0..tasks.len()).min_by_key(|index| self.rank(ORDERS[self.turn], tasks[*index].state.route));
            self.next = best.map(|index| tasks.remove(index));
        }
        tasks.into_iter().rev().for_each(|task| self.push(task));
    }

    fn push(&mut self, task: Task<'a>) {
        self.pushed += 1;
        let slot = self.free.pop().unwrap_or_else(|| {
            self.slots.push(None);
            self.slots.len() as u32 - 1
        });
        self.slots[slot as usize] = Some((self.pushed, task));
        for (index, order) in ORDERS.into_iter().enumerate() {
            self.queues[index].push((Reverse(self.rank(order, task.state.route)), self.pushed, slot));
        }
    }

    pub fn pop(&mut self) -> Option<Task<'a>> {
        let task = self.next.take().or_else(|| self.pop_queued())?;
        *self.taken.entry(task.state.route.last).or_default() += 1;
        Some(task)
    }

    fn pop_queued(&mut self) -> Option<Task<'a>> {
        // The first few paths are the simplest, so that an easy counterexample needs little shrinking.
        (self.turn, self.run) = (if self.pushed < 16 { 0 } else { (self.turn + 1) % ORDERS.len() }, 0);
        loop {
            let (_, number, slot) = self.queues[self.turn].pop()?;
            if let Some((_, task)) = self.slots[slot as usize].take_if(|entry| entry.0 == number) {
                self.free.push(slot);
                return Some(task);
            }
        }
    }
}
