//! The values of statements at the ends of long chains, computed once.
//!
//! Each search evaluates the statements that it uses. Where each of many values is built from the
//! one before, that would take quadratic time.

use super::sampling::Scalars;
use crate::analysis::Analysis;
use crate::data::{Record, Value};
use crate::machine::{Goal, Machine, Strategy};
use bumpalo::Bump;
use confute_core::{Expr, RecordKind, Sample, StatementId};
use rustc_hash::FxHashMap;

/// Shorter chains are cheap enough to evaluate again.
const LONG_CHAIN: u32 = 32;
const WORK_EACH: u64 = 8_000;
const MAX_PARTS: u32 = 64;

pub fn constants(analysis: &Analysis) -> FxHashMap<StatementId, Sample> {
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
        is_interrupted: &|| false,
    };
    let arena = Bump::new();
    let mut machine = Machine::new(&arena, goal, Strategy::default());
    let constant = |id: StatementId| {
        machine.stop_at(machine.spent() + 4 * WORK_EACH);
        (!machine.must_halt()).then(|| machine.peek(move |m| m.global(id)))?;
        let value = *machine.globals.get(&id)?;
        is_small_data(value, &mut { MAX_PARTS })
            .then(|| Some((id, machine.sample(value, Scalars::Model)?)))?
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

fn is_small_data(value: Value, fuel: &mut u32) -> bool {
    *fuel = fuel.saturating_sub(1);
    match value {
        _ if *fuel == 0 => false,
        Value::Cons(parts) | Value::Pair(parts) => {
            is_small_data(parts.0, fuel) && is_small_data(parts.1, fuel)
        }
        Value::Variant(_, payload) => is_small_data(*payload, fuel),
        Value::Record(record) => {
            record.kind == RecordKind::Record
                && record
                    .fields
                    .iter()
                    .all(|field| is_small_data(field.1, fuel))
        }
        _ => value.sort().is_some() || matches!(value, Value::Unit | Value::Nil | Value::Float(_)),
    }
}

impl<'a> Machine<'a> {
    /// The value of one of the [`constants`].
    pub fn value_of_constant(&mut self, constant: &Sample) -> Value<'a> {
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
                    identity: None,
                }))
            }
            _ => Value::Unit,
        }
    }
}
