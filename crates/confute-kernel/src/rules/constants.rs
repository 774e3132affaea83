//! Constants: the values at the ends of long chains of statements are computed once for all searches.
//! Where each of many values is built from the one before, each search would take quadratic time.
//!
//! Side condition, [`Machine::as_constant`]: the value is small first-order data, is the same on every
//! path, and was computed with every check made and no lemma. `n` here is no constant:
//!
//! ```text
//! let n = input
//! let wrong : 0 = n
//! ```

use crate::analysis::Analysis;
use crate::data::{Identity, Record, Value};
use crate::machine::{Goal, Machine, NoAdvice, Strategy};
use crate::termination::Guide;
use bumpalo::Bump;
use confute_core::{Expr, Program, RecordKind, Sample, StatementId};
use rustc_hash::FxHashMap;

/// Shorter chains are cheap enough to evaluate again.
const LONG_CHAIN: u32 = 32;
const WORK_EACH: u64 = 8_000;
const MAX_PARTS: u32 = 64;

/// All that is known of a program before any search.
pub fn analyse<'a>(program: &'a Program, guide: &'static dyn Guide) -> Analysis<'a> {
    let mut analysis = Analysis::of(program, guide);
    analysis.constants = constants(&analysis);
    analysis
}

fn constants(analysis: &Analysis) -> FxHashMap<StatementId, Sample> {
    let ids = in_long_chains(analysis);
    let Some(&target) = ids.last() else {
        return FxHashMap::default();
    };
    // With no lemma, a value is known only if all the checks on its way passed.
    let goal = Goal {
        analysis,
        target,
        is_banned: &|_| true,
        external: None,
        auditor: None,
        traces: false,
        is_interrupted: &|| false,
    };
    let arena = Bump::new();
    let mut machine = Machine::new(&arena, goal, Strategy::default(), &NoAdvice);
    let constant = |id: StatementId| {
        machine.stop_at(machine.spent() + 4 * WORK_EACH);
        if machine.must_halt() {
            return None;
        }
        machine.peek(move |m| m.global(id));
        let value = *machine.globals.get(&id)?;
        let constant = machine.as_constant(value, &mut { MAX_PARTS })?;
        machine
            .findings
            .broken
            .get()
            .is_none()
            .then_some((id, constant))
    };
    ids.into_iter().filter_map(constant).collect()
}

fn in_long_chains(analysis: &Analysis) -> Vec<StatementId> {
    let program = analysis.program;
    let is_value = |id: &StatementId| !matches!(program[program[*id].value], Expr::Lambda(_));
    let all = (0..program.statements.len() as u32).map(StatementId);
    if all
        .clone()
        .filter(is_value)
        .nth(LONG_CHAIN as usize)
        .is_none()
    {
        return Vec::new();
    }
    let mut lengths = Vec::new();
    for id in all.clone() {
        let mentioned = confute_core::mentions(program, id);
        let longest = mentioned
            .iter()
            .filter_map(|other| lengths.get(other.0 as usize).copied())
            .max();
        lengths.push(longest.unwrap_or(0) + u32::from(is_value(&id)));
    }
    all.filter(|id| is_value(id) && lengths[id.0 as usize] > LONG_CHAIN)
        .collect()
}

impl<'a> Machine<'a> {
    /// The value of one of the [`constants`].
    pub(crate) fn value_of_constant(&mut self, constant: &Sample) -> Value<'a> {
        match constant {
            Sample::Scalar(scalar) => self.literal(scalar),
            Sample::Pair(parts) => Value::Pair(self.arena.alloc((
                self.value_of_constant(&parts.0),
                self.value_of_constant(&parts.1),
            ))),
            Sample::Variant(tag, payload) => {
                Value::Variant(*tag, self.arena.alloc(self.value_of_constant(payload)))
            }
            Sample::List(items) => {
                let items: Vec<Value<'a>> = items
                    .iter()
                    .map(|item| self.value_of_constant(item))
                    .collect();
                self.list_of(&items)
            }
            Sample::Record(kind, fields) => {
                let values: Vec<Value<'a>> = fields
                    .iter()
                    .map(|field| self.value_of_constant(&field.1))
                    .collect();
                Value::Record(self.alloc(Record {
                    kind: *kind,
                    fields: self.labelled(fields, &values),
                    rest: None,
                    identity: Identity::Unknown,
                }))
            }
            _ => {
                self.note_broken("a constant is no data");
                Value::Unit
            }
        }
    }

    fn as_constant(&self, value: Value<'a>, fuel: &mut u32) -> Option<Sample> {
        *fuel = fuel.checked_sub(1)?;
        match value {
            Value::Nil => Some(Sample::List(Vec::new())),
            Value::Cons((head, tail)) => {
                let head = self.as_constant(*head, fuel)?;
                let Sample::List(mut items) = self.as_constant(*tail, fuel)? else {
                    return None;
                };
                items.insert(0, head);
                Some(Sample::List(items))
            }
            Value::Pair((a, b)) => Some(Sample::Pair(Box::new((
                self.as_constant(*a, fuel)?,
                self.as_constant(*b, fuel)?,
            )))),
            Value::Variant(tag, payload) => Some(Sample::Variant(
                tag,
                Box::new(self.as_constant(*payload, fuel)?),
            )),
            Value::Record(record) if record.kind == RecordKind::Record => {
                let fields = record
                    .fields
                    .iter()
                    .map(|(label, field)| Some((*label, self.as_constant(*field, fuel)?)));
                Some(Sample::Record(record.kind, fields.collect::<Option<_>>()?))
            }
            _ => self.constant(value).map(Sample::Scalar),
        }
    }
}
