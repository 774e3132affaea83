//! Pattern matching.

use crate::machine::{Machine, Run};
use crate::value::{Env, Shape, Value};
use confute_core::{Arm, ExprId, Fault, Pattern, RecordKind};

impl Machine<'_> {
    /// The body of the first arm that matches, with its bindings added to `env`.
    pub(super) fn choose_arm(
        &mut self,
        arms: &[Arm],
        value: &Value,
        env: Env,
    ) -> Run<(ExprId, Env)> {
        let start = self.operands.len();
        for arm in arms {
            self.operands
                .resize(start + arm.bindings as usize, Value::Absent);
            if self.matches(&arm.pattern, value, start)? {
                return Ok((arm.body, self.operands.drain(start..).fold(env, Env::with)));
            }
        }
        self.fail(Fault::Unmatched(self.snapshot(value)))
    }

    /// Writes the bindings to the operand stack, from `start` on.
    fn matches(&mut self, pattern: &Pattern, value: &Value, start: usize) -> Run<bool> {
        Ok(match (pattern, value.shape()) {
            (Pattern::Any, _) => true,
            (Pattern::Bind(index, inner), _) => {
                self.operands[start + *index as usize] = value.clone();
                self.part_matches(inner, value, start)?
            }
            (Pattern::Or(sides), _) => {
                self.part_matches(&sides.0, value, start)?
                    || self.part_matches(&sides.1, value, start)?
            }
            _ if matches!(value, Value::Token { .. }) => {
                return self.fail(Fault::InspectedAbstract(self.snapshot(value)));
            }
            (Pattern::Literal(literal), _) => value.scalar().as_ref() == Some(literal),
            (Pattern::Nil, _) => matches!(value, Value::Nil),
            (
                Pattern::Cons(parts),
                Some(Shape::Cons {
                    head: a, tail: b, ..
                }),
            )
            | (Pattern::Pair(parts), Some(Shape::Pair(a, b))) => {
                self.part_matches(&parts.0, a, start)? && self.part_matches(&parts.1, b, start)?
            }
            (Pattern::Variant(wanted, inner), Some(Shape::Variant(tag, payload))) => {
                wanted == tag && self.part_matches(inner, payload, start)?
            }
            (Pattern::Record(fields), Some(Shape::Record(record)))
                if record.kind == RecordKind::Record =>
            {
                for (label, inner) in fields {
                    let Some(field) = record.get(*label) else {
                        return Ok(false);
                    };
                    if !self.part_matches(inner, field, start)? {
                        return Ok(false);
                    }
                }
                true
            }
            _ => false,
        })
    }

    fn part_matches(&mut self, pattern: &Pattern, value: &Value, start: usize) -> Run<bool> {
        match pattern {
            Pattern::Any => Ok(true),
            _ => self.nested(|machine| machine.matches(pattern, value, start)),
        }
    }
}
