//! An assignment to the variables, and the values of terms under it.

use crate::number::{Int, MAX_BITS};
use crate::term::{MAX_TEXT, Node, Sort, Term, Terms, slice_text};
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Value {
    Bool(bool),
    Int(Int),
    Text(Arc<str>),
    /// Computing it would take too much memory. Such a value satisfies no constraint.
    TooLarge,
}

impl Value {
    fn initial(sort: Sort) -> Value {
        match sort {
            Sort::Bool => Value::Bool(false),
            Sort::Int => Value::Int(Int::ZERO),
            Sort::String => Value::Text(Arc::default()),
        }
    }

    pub fn heap_bytes(&self) -> usize {
        match self {
            Value::Int(value @ Int::Big(_)) => value.bits() / 8,
            Value::Text(text) => text.len(),
            _ => 0,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Change {
    pub variable: Term,
    pub old: Value,
    pub new: Value,
}

/// When a value was computed. Variables and constants never go stale.
type Time = u64;
const NEVER: Time = 0;
const ALWAYS: Time = Time::MAX;

#[derive(Default)]
pub(crate) struct Valuation {
    /// By term. For a variable this is the assignment, and for the rest a cache.
    values: Vec<(Time, Value)>,
    now: Time,
    /// Ascending in both parts: the oldest variable written since each time. A term older than that
    /// is unaffected.
    writes: Vec<(Time, usize)>,
    /// Tentative changes, until they are taken or rolled back.
    trail: Vec<Change>,
    stack: Vec<Term>,
    heap_bytes: usize,
}

impl Valuation {
    pub fn memory(&self) -> usize {
        self.values.capacity() * size_of::<(Time, Value)>() + self.heap_bytes
    }

    /// Assigns a variable for good.
    pub fn write(&mut self, variable: Term, value: Value) {
        let index = variable.index();
        self.now += 1;
        while self
            .writes
            .last()
            .is_some_and(|(_, written)| *written >= index)
        {
            self.writes.pop();
        }
        self.writes.push((self.now, index));
        self.store(index, ALWAYS, value);
    }

    /// Assigns a variable tentatively.
    pub fn set(&mut self, terms: &mut Terms, variable: Term, new: Value) {
        let old = self.value(terms, variable);
        if old != new {
            terms.meter.tick(3);
            self.write(variable, new.clone());
            self.trail.push(Change { variable, old, new });
        }
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn roll_back(&mut self, mark: usize) {
        while self.trail.len() > mark {
            let Some(change) = self.trail.pop() else {
                break;
            };
            self.write(change.variable, change.old);
        }
    }

    /// The net effect of the tentative changes.
    pub fn changes(&self) -> Vec<Change> {
        let mut changes = self.trail.clone();
        changes.sort_by_key(|change| change.variable);
        changes.dedup_by(|later, first| {
            let same = later.variable == first.variable;
            if same {
                first.new = later.new.clone();
            }
            same
        });
        changes.retain(|change| change.old != change.new);
        changes
    }

    /// Makes the tentative changes final.
    pub fn commit(&mut self) -> Vec<Change> {
        let changes = self.changes();
        self.trail.clear();
        changes
    }

    pub fn truth(&mut self, terms: &mut Terms, term: Term) -> Option<bool> {
        self.refresh(terms, term);
        self.cached_truth(term)
    }

    pub fn satisfies(&mut self, terms: &mut Terms, goals: &[Term]) -> bool {
        goals
            .iter()
            .all(|goal| self.truth(terms, *goal) == Some(true))
    }

    pub fn int(&mut self, terms: &mut Terms, term: Term) -> Option<Int> {
        self.refresh(terms, term);
        self.cached_int(term).cloned()
    }

    pub fn text(&mut self, terms: &mut Terms, term: Term) -> Option<Arc<str>> {
        self.refresh(terms, term);
        self.cached_text(term).cloned()
    }

    pub fn value(&mut self, terms: &mut Terms, term: Term) -> Value {
        self.refresh(terms, term);
        self.cached(term)
    }

    #[inline]
    fn is_fresh(&self, term: Term) -> bool {
        let time = self.values[term.index()].0;
        if time > self.now {
            return true;
        }
        time != NEVER && {
            let since = self.writes.partition_point(|(written, _)| *written < time);
            self.writes
                .get(since)
                .is_none_or(|(_, oldest)| *oldest > term.index())
        }
    }

    fn store(&mut self, index: usize, time: Time, value: Value) {
        self.heap_bytes = self.heap_bytes + value.heap_bytes() - self.values[index].1.heap_bytes();
        self.values[index] = (time, value);
    }

    fn refresh(&mut self, terms: &mut Terms, term: Term) {
        if self.values.len() < terms.count() {
            self.values.resize(terms.count(), (NEVER, Value::TooLarge));
        }
        if self.is_fresh(term) {
            return terms.meter.tick(1);
        }
        let mut stack = std::mem::take(&mut self.stack);
        let mut ticks = 0;
        stack.push(term);
        while let Some(&term) = stack.last() {
            let (node, height) = (terms.node(term), stack.len());
            if !self.is_fresh(term) {
                node.for_each_operand(|operand| {
                    ticks += 1;
                    if !self.is_fresh(operand) {
                        stack.push(operand);
                    }
                });
                if stack.len() > height {
                    continue;
                }
                let value = self
                    .compute(node, terms.sort(term))
                    .unwrap_or(Value::TooLarge);
                ticks += match &value {
                    Value::Int(value) => value.weight(),
                    Value::Text(text) => 4 + text.len() / 8,
                    _ => 1,
                };
                let is_leaf = node.is_constant() || matches!(node, Node::Variable);
                self.store(
                    term.index(),
                    if is_leaf { ALWAYS } else { self.now + 1 },
                    value,
                );
            }
            stack.pop();
        }
        terms.meter.tick(ticks);
        self.stack = stack;
    }

    fn cached(&self, term: Term) -> Value {
        match &self.values[term.index()].1 {
            Value::Bool(truth) => Value::Bool(*truth != term.is_negated()),
            value => value.clone(),
        }
    }

    fn cached_truth(&self, term: Term) -> Option<bool> {
        if let Value::Bool(truth) = self.values[term.index()].1 {
            Some(truth != term.is_negated())
        } else {
            None
        }
    }

    fn cached_int(&self, term: Term) -> Option<&Int> {
        if let Value::Int(value) = &self.values[term.index()].1 {
            Some(value)
        } else {
            None
        }
    }

    fn cached_text(&self, term: Term) -> Option<&Arc<str>> {
        if let Value::Text(text) = &self.values[term.index()].1 {
            Some(text)
        } else {
            None
        }
    }

    /// The meaning of every node, given fresh operands.
    fn compute(&self, node: &Node, sort: Sort) -> Option<Value> {
        let truth = |term: &Term| self.cached_truth(*term);
        let int = |term: &Term| self.cached_int(*term);
        let text = |term: &Term| self.cached_text(*term);
        Some(match node {
            Node::True => Value::Bool(true),
            Node::Int(value) => Value::Int(value.clone()),
            Node::Text(value) => Value::Text(value.clone()),
            Node::Variable => Value::initial(sort),
            Node::Group(inner) => self.cached(*inner),
            Node::Ite(condition, a, b) => self.cached(if truth(condition)? { *a } else { *b }),
            Node::Sum(constant, summands) => Value::Int(
                summands
                    .iter()
                    .try_fold(constant.clone(), |sum, (term, factor)| {
                        Some(&sum + &multiply(int(term)?, factor)?)
                    })?,
            ),
            Node::Product(factors)
                if factors
                    .iter()
                    .any(|factor| int(factor).is_some_and(Int::is_zero)) =>
            {
                Value::Int(Int::ZERO)
            }
            Node::Product(factors) => Value::Int(
                factors
                    .iter()
                    .try_fold(Int::ONE, |product, factor| multiply(&product, int(factor)?))?,
            ),
            Node::Quotient(a, b) => Value::Int(int(a)?.quotient(int(b)?)),
            Node::Remainder(a, b) => Value::Int(int(a)?.remainder(int(b)?)),
            Node::Indicator(condition) => Value::Int(Int::Small(truth(condition)?.into())),
            Node::Power(exponent) => Value::Int(
                Some(int(exponent)?.to_count())
                    .filter(|count| *count < MAX_BITS)
                    .map(Int::power_of_two)?,
            ),
            Node::ShiftRight(a, count) => Value::Int(int(a)?.shift_right(int(count)?.to_count())),
            Node::Bits(op, a, b) => Value::Int(op.apply(int(a)?, int(b)?)),
            Node::Length(a) => Value::Int(text(a)?.chars().count().into()),
            Node::And(a, b) if truth(a) == Some(false) || truth(b) == Some(false) => {
                Value::Bool(false)
            }
            Node::And(a, b) => Value::Bool(truth(a)? && truth(b)?),
            Node::AtMost(form, bound) => Value::Bool(int(form)? <= bound),
            Node::Equals(form, value) => Value::Bool(int(form)? == value),
            Node::TestBit(a, index) => Value::Bool(int(a)?.bit(*index)),
            Node::SameText(a, b) => Value::Bool(text(a)? == text(b)?),
            Node::Contains(a, part) => Value::Bool(text(a)?.contains(&**text(part)?)),
            Node::Concat(pieces) => {
                let pieces: Vec<&str> = pieces
                    .iter()
                    .map(|piece| Some(&**text(piece)?))
                    .collect::<Option<_>>()?;
                let fits = pieces.iter().map(|piece| piece.len()).sum::<usize>() <= MAX_TEXT;
                Value::Text(fits.then(|| pieces.concat())?.into())
            }
            Node::Digits(number) => Value::Text(int(number)?.to_string().into()),
            Node::Substring(a, start, length) => {
                Value::Text(slice_text(text(a)?, int(start)?, int(length)?).into())
            }
        })
    }
}

#[inline]
fn multiply(a: &Int, b: &Int) -> Option<Int> {
    let (x, y) = (a.bits(), b.bits());
    (x.min(y) <= 1 || x + y <= 2 * MAX_BITS).then(|| a * b)
}
