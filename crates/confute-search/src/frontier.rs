//! The paths that wait for their turn.
//!
//! Four orders share the work, so that none can starve a path. After a fork the same order follows
//! one branch for a while, since most failures are at the ends of paths.

use confute_kernel::{OpenPath, Route};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// How many forks one path is followed through before another order has its turn.
const MAX_RUN: u32 = 24;
/// What a path that used up its turn without a fork adds to its depth.
const PAUSE_COST: u32 = 2;
/// How many of the last forks of a path that reached new code are tried the other way.
const MAX_NEIGHBOURHOOD: usize = 48;
/// This many paths go to the simplest order alone, so that an easy counterexample needs little
/// shrinking.
const FIRST_PATHS: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Order {
    /// Finds small counterexamples.
    Simplest,
    /// Goes deep, along paths that mostly do at each place what they did there before.
    Steadiest,
    /// Takes rare branches.
    Rarest,
    /// Varies the paths that reached new code.
    Nearest,
}

const ORDERS: [Order; 4] = [
    Order::Simplest,
    Order::Steadiest,
    Order::Rarest,
    Order::Nearest,
];
/// What a unit of work counts for in each order's share.
const PRICES: [u64; 4] = [1, 3, 3, 1];

/// A path that is or was waiting, in the tree of forks.
#[derive(Clone, Copy, Default)]
struct Node {
    parent: u32,
    /// The first node of its fork. The others follow it.
    eldest: u32,
    /// Where its path waits, if it still does.
    slot: Option<u32>,
    /// If it is near new code: what to add to its size to rank it.
    nearness: Option<i32>,
}

#[derive(Default)]
pub struct Frontier {
    nodes: Vec<Node>,
    slots: Vec<Option<OpenPath>>,
    free: Vec<u32>,
    queues: [BinaryHeap<(Reverse<i64>, u32)>; 4],
    /// The work that each order has had, weighted.
    shares: [u64; 4],
    /// How often each branch was followed.
    taken: FxHashMap<(u32, u8), u32>,
    discoveries: i32,
    /// The node whose path is being run, for which order, and after how many forks.
    current: u32,
    turn: usize,
    run: u32,
    next: Option<(u32, OpenPath)>,
}

/// Grows with the inputs that a path has built.
fn size(route: Route) -> i64 {
    4 * i64::from(route.detours) + i64::from(route.depth)
}

impl Frontier {
    pub fn memory(&self) -> usize {
        size_of_val(&self.slots[..])
            + size_of_val(&self.nodes[..])
            + self
                .queues
                .iter()
                .map(|queue| 16 * queue.len())
                .sum::<usize>()
    }

    fn rank(&self, order: Order, route: Route) -> i64 {
        let depth = i64::from(route.depth);
        match order {
            Order::Simplest | Order::Nearest => size(route),
            Order::Steadiest => (depth + 4) << (2 * route.switches.min(14)),
            Order::Rarest => {
                i64::from(self.taken.get(&route.last).copied().unwrap_or(0)) << 24 | depth
            }
        }
    }

    /// Counts the work of the last path.
    pub fn charge(&mut self, work: u64) {
        self.shares[self.turn] += work * PRICES[self.turn];
    }

    /// The last path reached new code, so the branches that it passed over are worth trying soon.
    pub fn reward(&mut self) {
        self.discoveries += 1;
        let mut id = self.current;
        for _ in 0..MAX_NEIGHBOURHOOD {
            let Some(&Node { parent, eldest, .. }) = self.nodes.get(id as usize).filter(|_| id > 0)
            else {
                return;
            };
            for sibling in eldest as usize..self.nodes.len() {
                match self.nodes[sibling] {
                    node if node.eldest != eldest => break,
                    Node {
                        slot: Some(slot), ..
                    } if let Some(path) = &self.slots[slot as usize] => {
                        let (size, bonus) = (size(path.route), self.discoveries / 8);
                        self.nodes[sibling].nearness = Some(-(size as i32) - bonus);
                        self.queues[Order::Nearest as usize]
                            .push((Reverse(-i64::from(bonus)), sibling as u32));
                    }
                    _ => {}
                }
            }
            id = parent;
        }
    }

    /// Adds the ways in which the last path goes on.
    pub fn extend(&mut self, mut paths: Vec<OpenPath>) {
        self.run += 1;
        let mut followed = None;
        if let [paused] = &mut paths[..] {
            paused.route.depth += PAUSE_COST;
        } else if self.run < MAX_RUN {
            followed = (0..paths.len())
                .min_by_key(|index| self.rank(ORDERS[self.turn], paths[*index].route));
        }
        if self.nodes.is_empty() {
            self.nodes.push(Node::default());
        }
        let nearness = self.nodes[self.current as usize].nearness;
        let node = Node {
            parent: self.current,
            eldest: self.nodes.len() as u32,
            slot: None,
            nearness,
        };
        // Of equal ranks the newest node goes first, and that should be the simplest branch.
        for (index, path) in paths.into_iter().enumerate().rev() {
            let id = self.nodes.len() as u32;
            if Some(index) == followed {
                self.nodes.push(node);
                self.next = Some((id, path));
            } else {
                let slot = Some(self.enqueue(id, path, nearness));
                self.nodes.push(Node { slot, ..node });
            }
        }
    }

    fn enqueue(&mut self, id: u32, path: OpenPath, nearness: Option<i32>) -> u32 {
        for (index, order) in ORDERS.into_iter().enumerate() {
            let Some(offset) = (if order == Order::Nearest {
                nearness
            } else {
                Some(0)
            }) else {
                continue;
            };
            self.queues[index].push((
                Reverse(self.rank(order, path.route) + i64::from(offset)),
                id,
            ));
        }
        let slot = self.free.pop().unwrap_or(self.slots.len() as u32);
        match self.slots.get_mut(slot as usize) {
            Some(vacant) => *vacant = Some(path),
            None => self.slots.push(Some(path)),
        }
        slot
    }

    pub fn pop(&mut self) -> Option<OpenPath> {
        let (id, path) = self.next.take().or_else(|| self.pop_queued())?;
        *self.taken.entry(path.route.last).or_default() += 1;
        self.current = id;
        Some(path)
    }

    fn pop_queued(&mut self) -> Option<(u32, OpenPath)> {
        let count = if self.nodes.len() < FIRST_PATHS {
            1
        } else {
            ORDERS.len()
        };
        loop {
            let waiting = (0..count).filter(|order| !self.queues[*order].is_empty());
            self.turn = waiting.min_by_key(|order| self.shares[*order])?;
            self.run = 0;
            let (_, id) = self.queues[self.turn].pop()?;
            if let Some(slot) = self.nodes[id as usize].slot.take() {
                self.free.push(slot);
                return Some((id, self.slots[slot as usize].take()?));
            }
        }
    }
}
