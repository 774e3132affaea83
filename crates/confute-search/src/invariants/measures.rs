//! Choosing the measures of a summary: integers, lengths, and what the program's functions give.

use confute_core::{Expr, Lambda, StatementId, Traits};
use confute_kernel::{
    Call, Closure, Form, Kinds, Machine, Measure, MeasureFunction, Part, Predicate, Provenance, Ty,
    Value,
};
use smallvec::smallvec;
use std::collections::VecDeque;

/// The most measures of one kind: of the surroundings, the arguments or the result.
pub(super) const MAX_MEASURES: usize = 6;
const MAX_MEASURE_FNS: usize = 3;

/// For a summary of this call: the functions that the predicates on this path, and the claim
/// under proof, call.
pub(super) fn measure_fns<'a>(
    m: &mut Machine<'a>,
    closure: &'a Closure<'a>,
    arguments: &'a [Value<'a>],
) -> &'a [MeasureFunction<'a>] {
    let (mut measure_fns, newest) = (Vec::new(), m.next_id());
    if m.state.context.type_depth > 0 {
        return &[];
    }
    gather_measure_fns(m, &mut measure_fns, newest);
    if let Some(probing) = m.state.context.probing.iter().next() {
        let member = move |m: &mut Machine<'a>| {
            m.instantiate(probing.codomain, probing.argument, |m, ty| {
                m.generate(ty, Provenance::COMPUTED)
            })
            .then(m, |m, _| m.refine_path(0))
        };
        let mut cases = 0;
        m.explore(
            m.share(8),
            move |m| m.assuming(member),
            |m, _| {
                gather_measure_fns(m, &mut measure_fns, newest);
                cases += 1;
                cases < 4
            },
        );
    }
    measure_fns.retain(
            |measure_fn| !matches!(measure_fn.function, Value::Closure(own) if own.site == closure.site),
        );
    for id in unary_functions_in_target(m, closure) {
        let is_known = measure_fns
                .iter()
                .any(|measure_fn| matches!(measure_fn.function, Value::Closure(own) if own.site == m.program()[id].value));
        if !is_known && measure_fns.len() < MAX_MEASURE_FNS {
            measure_fns.extend(
                arguments
                    .iter()
                    .find_map(|argument| try_as_measure_fn(m, id, *argument)),
            );
        }
    }
    m.slice(&measure_fns)
}

/// A property states its claim in its body, and calls these after the call being summarised.
fn unary_functions_in_target<'a>(
    m: &mut Machine<'a>,
    closure: &'a Closure<'a>,
) -> Vec<StatementId> {
    let (program, analysis) = (m.program(), m.goal().analysis);
    let is_total = |id: &StatementId| {
        let (value, is_unary) = (program[*id].value, |lambda: &Lambda| {
            lambda.params.len() == 1 && lambda.recursive.is_some()
        });
        matches!(&program[value], Expr::Lambda(lambda) if is_unary(lambda) && value != closure.site)
            && !analysis.traits(value).contains(Traits::MAY_DIVERGE)
            && !analysis.effects().may_vary(value)
    };
    m.charge(50);
    confute_core::mentions(program, m.goal().target)
        .into_iter()
        .filter(is_total)
        .take(MAX_MEASURE_FNS)
        .collect()
}

fn try_as_measure_fn<'a>(
    m: &mut Machine<'a>,
    id: StatementId,
    argument: Value<'a>,
) -> Option<MeasureFunction<'a>> {
    let kinds = Some(m.kinds_of(argument) & (Kinds::LIST | Kinds::VARIANT))
        .filter(|kinds| !kinds.is_empty())?;
    let function = m.peek(move |m| m.global(id))?;
    let measure_fn = MeasureFunction {
        function,
        arguments: m.slice(&[argument]),
        place: 0,
        kinds,
        is_test: false,
    };
    let start = m.state;
    let result = m
        .try_value(move |m| m.apply_measure_fn(measure_fn, argument))
        .map(|result| m.kinds_of(result));
    m.state = start;
    result
        .filter(|kinds| [Kinds::INT, Kinds::BOOL].contains(kinds))
        .map(|kinds| MeasureFunction {
            is_test: kinds == Kinds::BOOL,
            ..measure_fn
        })
}

fn gather_measure_fns<'a>(
    m: &mut Machine<'a>,
    measure_fns: &mut Vec<MeasureFunction<'a>>,
    newest: u32,
) {
    for call in m.state.path.calls.iter().take(32) {
        let Some(measure_fn) =
            as_measure_fn(m, call, newest).filter(|_| measure_fns.len() < MAX_MEASURE_FNS)
        else {
            continue;
        };
        let is_same = |other: &MeasureFunction<'a>| {
            let fixed = measure_fn
                .arguments
                .iter()
                .zip(other.arguments)
                .enumerate()
                .filter(|it| it.0 != measure_fn.place);
            m.alike(other.function, measure_fn.function)
                && fixed.into_iter().all(|(_, (a, b))| m.alike(*a, *b))
        };
        if !measure_fns.iter().any(is_same) {
            measure_fns.push(measure_fn);
        }
    }
}

fn as_measure_fn<'a>(
    m: &mut Machine<'a>,
    call: &Call<'a>,
    newest: u32,
) -> Option<MeasureFunction<'a>> {
    let is_data = |value: &Value<'a>| (Kinds::LIST | Kinds::VARIANT).intersects(m.kinds_of(*value));
    let place = call.arguments.iter().rposition(is_data)?;
    let others = call
        .arguments
        .iter()
        .enumerate()
        .filter(|it| it.0 != place)
        .map(|it| *it.1);
    let held = m.contents(others.chain([call.function]));
    let is_test = m.kinds_of(call.result) == Kinds::BOOL;
    let is_number = is_test || m.kinds_of(call.result) == Kinds::INT;
    let is_recursive =
        matches!(call.function, Value::Closure(closure) if closure.lambda.recursive.is_some());
    let kinds = m.kinds_of(call.arguments[place]) & (Kinds::LIST | Kinds::VARIANT);
    (is_number
        && is_recursive
        && call.deterministic
        && held.newest <= newest
        && !held.traits.contains(Traits::MAY_DIVERGE))
    .then_some(MeasureFunction {
        function: call.function,
        arguments: call.arguments,
        place,
        kinds,
        is_test,
    })
}

/// The values that pass a measure function, if it is a test of its last argument.
pub(super) fn passing<'a>(m: &mut Machine<'a>, measure_fn: &MeasureFunction<'a>) -> Option<Ty<'a>> {
    let test = match measure_fn.function {
        _ if !measure_fn.is_test || measure_fn.place + 1 < measure_fn.arguments.len() => {
            return None;
        }
        Value::Closure(closure) if measure_fn.place > 0 => Value::Closure(m.alloc(Closure {
            given: &measure_fn.arguments[..measure_fn.place],
            ..*closure
        })),
        function => function,
    };
    Some(m.new_type(Form::Refine(
        m.new_type(Form::Kind(measure_fn.kinds)),
        Predicate::Code(test),
    )))
}

/// The measures of `subjects`, which are numbered from `first`.
pub(super) fn measures_of<'a>(
    m: &mut Machine<'a>,
    subjects: &[Value<'a>],
    first: usize,
    measure_fns: &[MeasureFunction<'a>],
) -> Vec<Measure<'a>> {
    let start = |(index, value): (usize, &Value<'a>)| {
        (
            Measure {
                subject: first + index,
                path: smallvec![],
                measure_fn: None,
            },
            *value,
        )
    };
    let (mut pending, mut found): (VecDeque<_>, _) =
        (subjects.iter().enumerate().map(start).collect(), Vec::new());
    while let Some((measure, value)) = pending.pop_front().filter(|_| found.len() < MAX_MEASURES) {
        let inside = |part, value| {
            (
                Measure {
                    path: measure.path.iter().copied().chain([part]).collect(),
                    ..measure
                },
                value,
            )
        };
        let kinds = m.kinds_of(value);
        match m.resolve(value) {
            Value::Pair(parts) if measure.path.len() < 3 => {
                pending.extend([inside(Part::First, parts.0), inside(Part::Second, parts.1)]);
            }
            Value::Record(record) if measure.path.len() < 3 => {
                pending.extend(
                    record
                        .fields
                        .iter()
                        .take(16)
                        .map(|field| inside(Part::Field(field.0), field.1)),
                );
            }
            _ => {
                let fitting = measure_fns.iter().filter(|measure_fn| {
                    measure_fn.kinds.intersects(kinds)
                        && !(measure_fn.is_test && measure_fn.place == 0)
                });
                found.extend(fitting.map(|measure_fn| Measure {
                    measure_fn: Some(*measure_fn),
                    ..measure.clone()
                }));
                let is_sized = [
                    Kinds::INT,
                    Kinds::BOOL,
                    Kinds::LIST,
                    Kinds::ARRAY,
                    Kinds::STRING,
                ]
                .contains(&kinds);
                if is_sized {
                    found.push(measure);
                }
            }
        }
    }
    found
}
