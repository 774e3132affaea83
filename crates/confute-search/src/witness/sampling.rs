//! From the choices of a path, and a model of it, to a witness.

use super::aliases::Aliases;
use confute_core::{Call, FunctionSample, Probe, Sample, Scalar, Traits, Witness};
use confute_kernel::{
    Array, Choice, Dict, Fact, Form, Items, Machine, Record, Source, SymbolicVar, Value,
};
use confute_solver::{Sort, Term};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

const MAX_DEPTH: u32 = 1_000;
const MAX_PARTS: u32 = 200_000;

/// Where the scalars of a witness come from.
pub enum Scalars<'r> {
    /// From the model. This only lists the terms, so arrays are left short.
    Draft,
    Model,
    /// From the model, and a deterministic function lists its repeated calls too. The interpreter
    /// repeats calls at other times than the engine does, so either list may be the one that lines
    /// up.
    ModelWithRepeats,
    /// Some are drawn from these literals, as the solver knows nothing of floats and may have no
    /// model.
    Guessed(&'r mut fastrand::Rng, &'r [Scalar]),
}

struct Sampler<'m, 'r, 'a> {
    machine: &'m mut Machine<'a>,
    source: Scalars<'r>,
    aliases: Aliases<'a>,
    terms: Vec<Term>,
    guesses: FxHashMap<Term, Scalar>,
    functions: Vec<&'a SymbolicVar<'a>>,
    variables: Vec<u32>,
    tokens: Vec<&'a SymbolicVar<'a>>,
    fuel: u32,
}

/// The witness, and the terms in it, in order.
pub(super) fn witness<'a>(m: &mut Machine<'a>, source: Scalars) -> Option<(Witness, Vec<Term>)> {
    let mut sampler = sampler(m, source);
    let witness = sampler.witness();
    let Sampler { terms, fuel, .. } = sampler;
    m.charge(u64::from(MAX_PARTS - fuel));
    Some((witness?, terms))
}

fn sampler<'m, 'r, 'a>(m: &'m mut Machine<'a>, source: Scalars<'r>) -> Sampler<'m, 'r, 'a> {
    Sampler {
        aliases: Aliases::in_model(m),
        machine: m,
        source,
        terms: Vec::new(),
        guesses: FxHashMap::default(),
        functions: Vec::new(),
        variables: Vec::new(),
        tokens: Vec::new(),
        fuel: MAX_PARTS,
    }
}

impl<'a> Sampler<'_, '_, 'a> {
    fn witness(&mut self) -> Option<Witness> {
        let (mut witness, mut experiments) =
            (Witness::default(), Vec::<(usize, Vec<Sample>)>::new());
        let mut is_repeating = false;
        for choice in self
            .machine
            .state
            .path
            .choices
            .oldest_first(self.machine.arena)
        {
            match *choice {
                Choice::Probe(site, value) => witness.probes.push(Probe {
                    site,
                    value: self.sample(value, 0)?,
                    repeat: None,
                }),
                Choice::Repeat => {
                    witness.probes.last_mut()?.repeat = Some(Vec::new());
                    is_repeating = true;
                }
                Choice::Experiment(function) => {
                    experiments.push((self.function(function), Vec::new()));
                    is_repeating = false;
                }
                Choice::Argument(value) if is_repeating => witness
                    .probes
                    .last_mut()?
                    .repeat
                    .as_mut()?
                    .push(self.sample(value, 0)?),
                Choice::Argument(value) => experiments.last_mut()?.1.push(self.sample(value, 0)?),
                Choice::Pick(value) => witness.picks.push(self.sample(value, 0)?),
                Choice::Input(value) => match self.sample(value, 0)? {
                    Sample::Scalar(Scalar::Int(n)) => witness.inputs.push(n),
                    _ => return None,
                },
            }
        }
        // A function's results, or a type's members, may hold more functions and types.
        loop {
            if let Some(function) = self.functions.get(witness.functions.len()) {
                witness.functions.push(FunctionSample {
                    calls: self.calls_of(function)?,
                    experiments: Vec::new(),
                });
            } else if let Some(variable) = self.variables.get(witness.types.len()) {
                witness.types.push(self.known_members(*variable)?);
            } else {
                break;
            }
        }
        for (function, experiment) in experiments
            .into_iter()
            .filter(|experiment| !experiment.1.is_empty())
        {
            witness.functions[function].experiments.push(experiment);
        }
        for (members, variable) in witness.types.iter_mut().zip(self.variables.clone()) {
            for token in self.tokens.clone() {
                if self
                    .machine
                    .constraints(token)
                    .known
                    .iter()
                    .any(|fact| matches!(fact.ty.form, Form::Variable(id, _) if self.aliases.representative(id) == variable))
                {
                    members.push(self.token(token));
                }
            }
        }
        Some(witness)
    }

    fn calls_of(&mut self, function: &'a SymbolicVar<'a>) -> Option<Vec<Call>> {
        let Some(class) = self.aliases.class_of(function.id).map(<[Value]>::to_vec) else {
            return self.own_calls_of(function);
        };
        let mut calls = Vec::new();
        for alias in class {
            if let Value::Generated(alias) = alias {
                calls.extend(self.own_calls_of(alias)?);
            }
        }
        Some(calls)
    }

    fn own_calls_of(&mut self, function: &'a SymbolicVar<'a>) -> Option<Vec<Call>> {
        let constraints = self.machine.constraints(function);
        let entries: Vec<(Value<'a>, Value<'a>)> = match self.source {
            Scalars::ModelWithRepeats => constraints.log.iter().collect(),
            _ => constraints
                .entries
                .iter()
                .filter_map(|(argument, result)| Some((argument, result?)))
                .collect(),
        };
        let call = |(argument, result): &(Value<'a>, Value<'a>)| {
            // An argument is computed, so it changes with the guesses.
            let argument = if let Scalars::Guessed(..) = self.source {
                Sample::Given
            } else {
                self.sample(*argument, 0)?
            };
            Some(Call {
                argument,
                result: self.sample(*result, 0)?,
            })
        };
        entries.iter().rev().map(call).collect()
    }

    fn known_members(&mut self, variable: u32) -> Option<Vec<Sample>> {
        let mut members = Vec::new();
        for (value, id, truth) in self.machine.state.path.memberships.iter() {
            if self.aliases.representative(id) == variable
                && self.scalar(truth)? == Scalar::Bool(true)
            {
                members.push(self.sample(value, 0)?);
            }
        }
        Some(members)
    }

    fn function(&mut self, var: &'a SymbolicVar<'a>) -> usize {
        number(&mut self.functions, var, |a, b| {
            self.aliases.representative(a.id) == self.aliases.representative(b.id)
        })
    }

    fn token(&mut self, var: &'a SymbolicVar<'a>) -> Sample {
        let home = |fact: Fact| {
            if let Form::Variable(_, home) = fact.ty.form {
                home
            } else {
                None
            }
        };
        let id = number(&mut self.tokens, var, |a, b| a.id == b.id) as u32;
        Sample::Token {
            id,
            home: self.machine.constraints(var).known.iter().find_map(home),
        }
    }

    fn scalar(&mut self, value: Value<'a>) -> Option<Scalar> {
        if let Some(constant) = self.machine.constant(value) {
            return Some(constant);
        }
        let (key, plain) = match value {
            Value::SomeFloat(rank) => (rank, Scalar::Float(0.0)),
            Value::Term(Sort::Int, term) => (term, Scalar::Int(0.into())),
            Value::Term(Sort::Bool, term) => (term, Scalar::Bool(false)),
            _ => (value.as_term()?, Scalar::String("".into())),
        };
        let modelled = match (value, self.machine.in_model(key)) {
            // The float of the smallest rank is not the simplest, so ranks are not minimised.
            (Value::SomeFloat(_), Some(Scalar::Int(rank))) => {
                let float = i64::try_from(rank).map_or(f64::NAN, confute_kernel::float_of_rank);
                Some(Scalar::Float(float))
            }
            (_, modelled) => {
                self.terms.push(key);
                modelled
            }
        };
        let Scalars::Guessed(random, literals) = &mut self.source else {
            return Some(modelled.unwrap_or(plain));
        };
        let guess = || {
            let fitting: Vec<&Scalar> = literals
                .iter()
                .filter(|literal| literal.kind() == plain.kind())
                .collect();
            let kept =
                modelled.filter(|_| fitting.is_empty() || literals.len() > 1 && random.bool());
            kept.or_else(|| random.choice(fitting).cloned())
                .unwrap_or(plain)
        };
        Some(self.guesses.entry(key).or_insert_with(guess).clone())
    }

    fn sample(&mut self, value: Value<'a>, depth: u32) -> Option<Sample> {
        self.fuel = self.fuel.checked_sub(1).filter(|_| depth < MAX_DEPTH)?;
        if depth % 16 == 15 {
            stacker::maybe_grow(1 << 17, 1 << 21, || self.sample_shape(value, depth + 1))
        } else {
            self.sample_shape(value, depth + 1)
        }
    }

    fn sample_shape(&mut self, value: Value<'a>, depth: u32) -> Option<Sample> {
        // Only the program can make a twin, so the type's own value is offered.
        if let Value::Lazy(var) = value
            && matches!(var.ty.unrefined().form, Form::Singleton(_))
            && var.ty.has(Traits::TWINS)
        {
            return Some(Sample::Given);
        }
        Some(match self.machine.resolve(value) {
            Value::Lazy(SymbolicVar {
                source: Source::View(source, _),
                ..
            }) => self.sample(*source, depth)?,
            Value::Lazy(var) if self.machine.constraints(var).is_shapeless() => self.token(var),
            list @ (Value::Nil | Value::Cons(_)) => match self.machine.spine(list) {
                (items, Value::Nil) => Sample::List(self.samples(&items, depth)?),
                _ => Sample::Given,
            },
            Value::Pair(parts) => Sample::Pair(Box::new((
                self.sample(parts.0, depth)?,
                self.sample(parts.1, depth)?,
            ))),
            Value::Variant(tag, payload) => {
                Sample::Variant(tag, Box::new(self.sample(*payload, depth)?))
            }
            Value::Record(record) => self.record(record, depth)?,
            Value::Dict(dict) => self.dict(dict, depth)?,
            Value::Array(array) => self.array(array, depth)?,
            Value::Wrapped(wrapped) => self.sample(wrapped.inner, depth)?,
            Value::Generated(var) if !var.provenance.computed => {
                Sample::Function(self.function(var))
            }
            Value::Type(ty) if let Form::Variable(id, None) = ty.form => Sample::Type(number(
                &mut self.variables,
                self.aliases.representative(id),
                |a, b| a == b,
            )),
            other if other.is_function() || matches!(other, Value::Type(_) | Value::Lazy(_)) => {
                Sample::Given
            }
            scalar => Sample::Scalar(self.scalar(scalar)?),
        })
    }

    fn samples(&mut self, values: &[Value<'a>], depth: u32) -> Option<Vec<Sample>> {
        values
            .iter()
            .map(|value| self.sample(*value, depth))
            .collect()
    }

    /// A module that is given more than once has the members of all its aliases.
    fn record(&mut self, record: &'a Record<'a>, depth: u32) -> Option<Sample> {
        let (mut fields, id) = (
            self.machine.known_fields(record),
            Value::Record(record).input_id(),
        );
        let class = id.and_then(|id| self.aliases.class_of(id));
        for alias in class.unwrap_or_default() {
            let Value::Record(alias) = alias else {
                continue;
            };
            for field in self.machine.known_fields(alias) {
                if fields.iter().all(|own| own.0 != field.0) {
                    fields.push(field);
                }
            }
        }
        let shared = class.and_then(|class| class[0].input_id());
        let fields = fields
            .into_iter()
            .map(|(label, field)| Some((label, self.sample(field, depth)?)));
        let sample = Sample::Record(record.kind, fields.collect::<Option<_>>()?);
        Some(match shared {
            Some(id) => Sample::Shared(id, Box::new(sample)),
            None => sample,
        })
    }

    fn dict(&mut self, dict: &'a Dict<'a>, depth: u32) -> Option<Sample> {
        let mut entries = BTreeMap::new();
        for (key, bound) in self.machine.bindings(dict).0.into_iter().rev() {
            let Scalar::String(key) = self.scalar(Value::Term(Sort::String, key))? else {
                return None;
            };
            match bound {
                Some(bound) => entries.insert(key.to_string(), self.sample(bound, depth)?),
                None => entries.remove(&*key),
            };
        }
        Some(Sample::Dict(entries.into_iter().collect()))
    }

    fn index(&mut self, value: Value<'a>) -> Option<usize> {
        let Scalar::Int(n) = self.scalar(value)? else {
            return None;
        };
        Some(usize::try_from(&n).unwrap_or(usize::MAX))
    }

    fn array(&mut self, array: &'a Array<'a>, depth: u32) -> Option<Sample> {
        let var = match array.items {
            Items::Listed(items) => return Some(Sample::Array(self.samples(items, depth)?)),
            Items::Wrapped(inner, ..) => return self.sample(Value::Array(inner), depth),
            Items::Generated(var) => var,
            _ => return Some(Sample::Given),
        };
        let (length, mut read, mut filler) =
            (self.index(array.length)?, BTreeMap::new(), Sample::Given);
        for (index, item) in self
            .machine
            .constraints(var)
            .entries
            .oldest_first(self.machine.arena)
        {
            let fuel = self.fuel;
            match (index, self.sample((*item)?, depth)?) {
                (Value::Unit, item) if matches!(self.source, Scalars::Draft) => filler = item,
                (Value::Unit, item) => {
                    filler = item;
                    self.fuel = self.fuel.checked_sub(
                        (fuel - self.fuel).checked_mul(u32::try_from(length).ok()?)?,
                    )?;
                }
                (_, item) => _ = read.insert(self.index(*index)?, item),
            }
        }
        let length = if let Scalars::Draft = self.source {
            0
        } else {
            length
        };
        (length <= MAX_PARTS as usize).then(|| {
            Sample::Array(
                (0..length)
                    .map(|index| read.remove(&index).unwrap_or_else(|| filler.clone()))
                    .collect(),
            )
        })
    }
}

/// The place of `item` in `list`, to which it is added if it is new.
fn number<T: Copy>(list: &mut Vec<T>, item: T, is_same: impl Fn(T, T) -> bool) -> usize {
    list.iter()
        .position(|other| is_same(*other, item))
        .unwrap_or_else(|| {
            list.push(item);
            list.len() - 1
        })
}
