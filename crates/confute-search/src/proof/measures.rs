//! The integers that inference finds in a value: its own, its lengths, and what the program's
//! functions give for it.

use crate::data::{Call, Checking, Closure, Form, Kinds, Predicate, Provenance, Ty, Value};
use crate::machine::{Machine, Step};
use confute_core::Traits;
use confute_core::{Expr, Lambda, Op, StatementId, Symbol};
use confute_solver::{Sort, Term};
use smallvec::{SmallVec, smallvec};
use std::collections::VecDeque;

/// The most measures of one kind: of the surroundings, the arguments or the result.
pub(super) const MAX_MEASURES: usize = 6;
const MAX_MEASURE_FNS: usize = 3;

#[derive(Clone, Copy)]
enum Part {
    First,
    Second,
    Field(Symbol),
}

/// A function that a predicate applies to data, such as a size or a sum. It always returns, or
/// fails.
#[derive(Clone, Copy)]
pub(super) struct MeasureFunction<'a> {
    function: Value<'a>,
    arguments: &'a [Value<'a>],
    /// The argument that is measured. The others are fixed.
    place: usize,
    kinds: Kinds,
    is_test: bool,
}

#[derive(Clone)]
pub(super) struct Measure<'a> {
    subject: usize,
    path: SmallVec<[Part; 2]>,
    measure_fn: Option<MeasureFunction<'a>>,
}

impl Measure<'_> {
    pub fn is_call(&self) -> bool {
        self.measure_fn.is_some()
    }

    pub fn is_whole_of(&self, subject: usize) -> bool {
        self.subject == subject && self.path.is_empty() && !self.is_call()
    }

    pub fn has_function_of(&self, other: &Self) -> bool {
        self.measure_fn
            .zip(other.measure_fn)
            .is_some_and(|(a, b)| std::ptr::eq(a.arguments, b.arguments))
    }
}

impl<'a> Machine<'a> {
    /// For a summary of this call: the functions that the predicates on this path, and the claim
    /// under proof, call.
    pub(super) fn measure_fns(
        &mut self,
        closure: &'a Closure<'a>,
        arguments: &'a [Value<'a>],
    ) -> &'a [MeasureFunction<'a>] {
        let (mut measure_fns, newest) = (Vec::new(), self.next_id());
        if self.state.context.type_depth > 0 {
            return &[];
        }
        self.gather_measure_fns(&mut measure_fns, newest);
        if let Some(probing) = self.state.context.probing.iter().next() {
            let member = move |m: &mut Self| {
                m.instantiate(probing.codomain, probing.argument, |m, ty| {
                    m.generate(ty, Provenance::COMPUTED)
                })
                .then(m, |m, _| m.refine_path(0))
            };
            let mut cases = 0;
            self.explore(
                self.share(8),
                move |m| m.assuming(member),
                |m, _| {
                    m.gather_measure_fns(&mut measure_fns, newest);
                    cases += 1;
                    cases < 4
                },
            );
        }
        measure_fns.retain(
            |measure_fn| !matches!(measure_fn.function, Value::Closure(own) if own.site == closure.site),
        );
        for id in self.unary_functions_in_target(closure) {
            let is_known = measure_fns
                .iter()
                .any(|measure_fn| matches!(measure_fn.function, Value::Closure(own) if own.site == self.program[id].value));
            if !is_known && measure_fns.len() < MAX_MEASURE_FNS {
                measure_fns.extend(
                    arguments
                        .iter()
                        .find_map(|argument| self.try_as_measure_fn(id, *argument)),
                );
            }
        }
        self.slice(&measure_fns)
    }

    /// A property states its claim in its body, and calls these after the call being summarised.
    fn unary_functions_in_target(&mut self, closure: &'a Closure<'a>) -> Vec<StatementId> {
        let (program, analysis) = (self.program, self.goal.analysis);
        let is_total = |id: &StatementId| {
            let (value, is_unary) = (program[*id].value, |lambda: &Lambda| {
                lambda.params.len() == 1 && lambda.recursive.is_some()
            });
            matches!(&program[value], Expr::Lambda(lambda) if is_unary(lambda) && value != closure.site)
                && !analysis.traits(value).contains(Traits::MAY_DIVERGE)
                && !analysis.effects.may_vary(value)
        };
        self.charge(50);
        confute_core::mentions(program, self.goal.target)
            .into_iter()
            .filter(is_total)
            .take(MAX_MEASURE_FNS)
            .collect()
    }

    fn try_as_measure_fn(
        &mut self,
        id: StatementId,
        argument: Value<'a>,
    ) -> Option<MeasureFunction<'a>> {
        let kinds = Some(self.kinds_of(argument) & (Kinds::LIST | Kinds::VARIANT))
            .filter(|kinds| !kinds.is_empty())?;
        let function = self.peek(move |m| m.global(id))?;
        let measure_fn = MeasureFunction {
            function,
            arguments: self.slice(&[argument]),
            place: 0,
            kinds,
            is_test: false,
        };
        let start = self.state;
        let result = self
            .try_value(move |m| m.apply_measure_fn(measure_fn, argument))
            .map(|result| self.kinds_of(result));
        self.state = start;
        result
            .filter(|kinds| [Kinds::INT, Kinds::BOOL].contains(kinds))
            .map(|kinds| MeasureFunction {
                is_test: kinds == Kinds::BOOL,
                ..measure_fn
            })
    }

    fn gather_measure_fns(&mut self, measure_fns: &mut Vec<MeasureFunction<'a>>, newest: u32) {
        for call in self.state.calls.iter().take(32) {
            let Some(measure_fn) = self
                .as_measure_fn(call, newest)
                .filter(|_| measure_fns.len() < MAX_MEASURE_FNS)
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
                self.alike(other.function, measure_fn.function)
                    && fixed.into_iter().all(|(_, (a, b))| self.alike(*a, *b))
            };
            if !measure_fns.iter().any(is_same) {
                measure_fns.push(measure_fn);
            }
        }
    }

    fn as_measure_fn(&mut self, call: &Call<'a>, newest: u32) -> Option<MeasureFunction<'a>> {
        let is_data =
            |value: &Value<'a>| (Kinds::LIST | Kinds::VARIANT).intersects(self.kinds_of(*value));
        let place = call.arguments.iter().rposition(is_data)?;
        let others = call
            .arguments
            .iter()
            .enumerate()
            .filter(|it| it.0 != place)
            .map(|it| *it.1);
        let held = self.contents(others.chain([call.function]));
        let is_test = self.kinds_of(call.result) == Kinds::BOOL;
        let is_number = is_test || self.kinds_of(call.result) == Kinds::INT;
        let is_recursive =
            matches!(call.function, Value::Closure(closure) if closure.lambda.recursive.is_some());
        let kinds = self.kinds_of(call.arguments[place]) & (Kinds::LIST | Kinds::VARIANT);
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
    pub(super) fn passing(&mut self, measure_fn: &MeasureFunction<'a>) -> Option<Ty<'a>> {
        let test = match measure_fn.function {
            _ if !measure_fn.is_test || measure_fn.place + 1 < measure_fn.arguments.len() => {
                return None;
            }
            Value::Closure(closure) if measure_fn.place > 0 => {
                Value::Closure(self.alloc(Closure {
                    given: &measure_fn.arguments[..measure_fn.place],
                    ..*closure
                }))
            }
            function => function,
        };
        Some(self.new_type(Form::Refine(
            self.new_type(Form::Kind(measure_fn.kinds)),
            Predicate::Code(test),
        )))
    }

    /// The measures of `subjects`, which are numbered from `first`.
    pub(super) fn measures_of(
        &mut self,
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
        while let Some((measure, value)) =
            pending.pop_front().filter(|_| found.len() < MAX_MEASURES)
        {
            let inside = |part, value| {
                (
                    Measure {
                        path: measure.path.iter().copied().chain([part]).collect(),
                        ..measure
                    },
                    value,
                )
            };
            let kinds = self.kinds_of(value);
            match self.resolve(value) {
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
                    found.extend(is_sized.then_some(measure));
                }
            }
        }
        found
    }

    pub(super) fn measure(
        &mut self,
        measure: &Measure<'a>,
        subjects: &[Value<'a>],
    ) -> Option<Term> {
        let mut value = *subjects.get(measure.subject)?;
        for part in &measure.path {
            value = match (self.try_value(move |m| m.force(value))?, part) {
                (Value::Pair(parts), Part::First) => parts.0,
                (Value::Pair(parts), Part::Second) => parts.1,
                (Value::Record(record), Part::Field(label)) => record.get(*label)?,
                _ => return None,
            };
        }
        if let Some(measure_fn) = measure.measure_fn {
            value = self.try_value(move |m| m.apply_measure_fn(measure_fn, value))?;
        }
        if self.kinds_of(value) == Kinds::LIST {
            let length = self.try_value(move |m| m.list_length(value))?;
            return Some(self.term(length));
        }
        let seen = self.try_value(move |m| m.force(value))?;
        let number = match (seen, seen.sort()) {
            (Value::Array(array), _) => array.length,
            (_, Some(Sort::Int)) => seen,
            (_, Some(Sort::String)) => self.build_term(Op::StringLength, &[seen]),
            (_, Some(Sort::Bool)) => {
                let truth = self.term(seen);
                self.choose_scalar(truth, Value::Int(1), Value::Int(0))
            }
            _ => return None,
        };
        Some(self.term(number))
    }

    /// The program does not make this call, so it has to be checked.
    fn apply_measure_fn(&mut self, measure_fn: MeasureFunction<'a>, value: Value<'a>) -> Step<'a> {
        let argument = |index| {
            if index == measure_fn.place {
                value
            } else {
                measure_fn.arguments[index]
            }
        };
        let arguments = self
            .arena
            .alloc_slice_fill_with(measure_fn.arguments.len(), argument);
        self.checking(Checking::Full, |m| {
            m.in_type(|m| m.call(measure_fn.function, arguments))
        })
    }
}
